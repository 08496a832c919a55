//! The Michael-Scott queue, with its validating re-reads, is a linearizable queue. `dequeue` gives `None` for the instant
//! at which it read a null link, but only if its later re-read of `head` agrees. A prophecy variable tells it then.
//! Nodes are never freed, so an address never comes back as another node.
use creusot_std::{
    cell::PermCell,
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Id,
    prelude::*,
    std::{
        sync::atomic_sc::AtomicPtr,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{AtomicExt, Read, Swap},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    monotone::{Grows, Monotone, Seen},
    prophecy::{Prophecy, Resolution},
};
use std::ptr::null_mut;

declare_namespace! { QUEUE }
declare_namespace! { CLIENT }

pub enum Op<T> {
    Enqueue(T),
    Dequeue,
}

impl<T> Model for Op<T> {
    /// The oldest item is first.
    type State = Seq<T>;
    type Answer = Option<T>;

    #[logic(open)]
    fn step(self, before: Seq<T>, after: Seq<T>, answer: Option<T>) -> bool {
        match (self, answer) {
            (Op::Enqueue(item), _) => after == before.push_back(item),
            (Op::Dequeue, Some(item)) => before.len() > 0 && before[0] == item && after == before.tail(),
            (Op::Dequeue, None) => before.len() == 0 && after == before,
        }
    }
}

struct Node<T> {
    item: PermCell<Option<T>>,
    next: AtomicPtr<Node<T>>,
}

type Link<T> = *mut Node<T>;
/// The right to read a node for ever, which can be copied.
type Published<T> = GhostShared<Box<Perm<*const Node<T>>>>;
/// Every node that was ever linked, and the positions of `head` and `tail` among them. All three only grow.
type Shape<T> = (Seq<Published<T>>, Int, Int);

#[logic]
fn leads<T>(pointer: Link<T>, node: Published<T>) -> bool {
    pearlite! { pointer as *const Node<T> == *node@.ward() }
}

/// What a thread knows of a pointer that it has read.
struct Place<T> {
    index: Int,
    node: Published<T>,
    seen: Seen<Shape<T>>,
}

impl<T> Place<T> {
    #[logic]
    fn is_of(self, shape: Id, pointer: Link<T>) -> bool {
        pearlite! { self.seen.id() == shape && self.seen@.0.get(self.index) == Some(self.node) && leads(pointer, self.node) }
    }
}

/// The permissions for a node that is not yet linked.
struct Fresh<T> {
    node: Box<Perm<*const Node<T>>>,
    item: Perm<PermCell<Option<T>>>,
    next: Perm<AtomicPtr<Node<T>>>,
}

impl<T> Fresh<T> {
    #[logic]
    fn holds(self, pointer: Link<T>, item: Option<T>) -> bool {
        *self.node.ward() == pointer as *const Node<T>
            && (*self.item.ward(), *self.item.val()) == (self.node.val().item, item)
            && *self.next.ward() == self.node.val().next
            && self.next.val().is_null_logic()
    }

    #[ensures(result.1.holds(result.0, value))]
    fn allocate(value: Option<T>) -> (Link<T>, Ghost<Self>) {
        let ((item, may_take), (next, may_link)) = (PermCell::new(value), AtomicPtr::new(null_mut()));
        let (pointer, node) = Perm::new(Node { item, next });
        (pointer, ghost!(Fresh { node: node.into_inner(), item: may_take.into_inner(), next: may_link.into_inner() }))
    }
}

struct List<T> {
    head: Perm<AtomicPtr<Node<T>>>,
    tail: Perm<AtomicPtr<Node<T>>>,
    shape: Monotone<Shape<T>>,
    nodes: Seq<Published<T>>,
    links: Seq<Perm<AtomicPtr<Node<T>>>>,
    /// For the nodes after `head`. Each goes to the one thread that moves `head` to its node.
    cells: Seq<Perm<PermCell<Option<T>>>>,
    items: Keeper<Seq<T>>,
}

impl<T> Protocol for List<T> {
    type Public = (AtomicPtr<Node<T>>, AtomicPtr<Node<T>>, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.head.ward(), *self.tail.ward(), self.shape.id(), self.items.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            let (nodes, head, tail) = self.shape@;
            nodes == self.nodes && 0 <= head && head <= tail && tail < nodes.len()
                && leads(self.head.val(), nodes[head]) && leads(self.tail.val(), nodes[tail])
                && self.links.len() == nodes.len()
                && self.cells.len() == nodes.len() - head - 1 && self.cells.len() == self.items@.len()
                && (forall<i> #[trigger(self.links[i])] 0 <= i && i < nodes.len() ==> *self.links[i].ward() == nodes[i]@.val().next
                    && if i + 1 < nodes.len() { leads(self.links[i].val(), nodes[i + 1]) } else { self.links[i].val().is_null_logic() })
                && forall<i> #[trigger(self.cells[i])] 0 <= i && i < self.cells.len() ==>
                    *self.cells[i].ward() == nodes[head + 1 + i]@.val().item && *self.cells[i].val() == Some(self.items@[i])
        }
    }
}

impl<T> List<T> {
    /// A comparison sees only addresses. Two nodes at one address would be one node, with two permissions for its link.
    #[check(ghost)]
    #[requires(self.protocol() && 0 <= i && i < self.nodes.len() && 0 <= j && j < self.nodes.len())]
    #[ensures(^self == *self && (i == j || self.nodes[i]@.ward().addr_logic() != self.nodes[j]@.ward().addr_logic()))]
    fn tell_apart(&mut self, i: Int, j: Int) {
        if i != j {
            self.nodes[i].to_ref().disjoint_lemma_shared(self.nodes[j].to_ref());
            let (one, other) = &mut self.links[(i, j)];
            one.disjoint_lemma(other);
        }
    }

    #[check(ghost)]
    #[requires(self.protocol() && 0 <= index && index < self.nodes.len())]
    #[ensures((^self).protocol() && (^self).public() == self.public())]
    #[ensures(result.index == index && result.node == self.nodes[index] && result.seen.id() == self.shape.id() && result.seen@ == self.shape@)]
    fn place(&mut self, index: Int) -> Ghost<Place<T>> {
        let (node, seen) = (self.nodes[index], self.shape.see());
        ghost!(Place { index, node, seen: seen.into_inner() })
    }
}

pub struct Queue<T> {
    head: AtomicPtr<Node<T>>,
    tail: AtomicPtr<Node<T>>,
    list: Ghost<AtomicInvariantSC<List<T>>>,
}

impl<T> Invariant for Queue<T> {
    #[logic]
    fn invariant(self) -> bool {
        self.list.public().0 == self.head && self.list.public().1 == self.tail && self.list.namespace() == QUEUE()
    }
}

impl<T> Queue<T> {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.list.public().3, QUEUE())
    }

    #[logic]
    fn shape(self) -> Id {
        self.list.public().2
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), QUEUE()) && result.1@ == Seq::empty())]
    pub fn new() -> (Self, Ghost<Holder<Seq<T>>>) {
        let (sentinel, fresh) = Fresh::allocate(None);
        let ((head, may_head), (tail, may_tail)) = (AtomicPtr::new(sentinel), AtomicPtr::new(sentinel));
        let (items, holder) = Keeper::new(snapshot!(Seq::empty()));
        let list = ghost! {
            let Fresh { node, next, .. } = fresh.into_inner();
            let (mut nodes, mut links) = (Seq::new().into_inner(), Seq::new().into_inner());
            nodes.push_back_ghost(GhostShared::new(Ghost::new(node)).into_inner());
            links.push_back_ghost(next);
            let shape = Monotone::new(snapshot!((nodes, 0, 0))).into_inner();
            let cells = Seq::new().into_inner();
            List { head: may_head.into_inner(), tail: may_tail.into_inner(), shape, nodes, links, cells, items: items.into_inner() }
        };
        (Queue { head, tail, list: AtomicInvariantSC::new(list, snapshot!(QUEUE())) }, holder)
    }

    #[requires(has_all(*tokens))]
    #[ensures(result.1.is_of(self.shape(), result.0) && result.1.index == result.1.seen@.1)]
    fn load_head(&self, tokens: Ghost<Tokens>) -> (Link<T>, Ghost<Place<T>>) {
        let mut place = ghost!(None);
        let head = self.head.load(ghost!(|step: &Read<Link<T>>| {
            *place = Some(self.list.open(tokens.into_inner(), |list: &mut List<T>| {
                step.shoot_load(&list.head);
                let index = *snapshot!(list.shape@.1).into_ghost();
                list.place(index).into_inner()
            }));
        }));
        (head, ghost!(place.into_inner().unwrap()))
    }

    /// `tail` is not behind a `head` that was read earlier, and is at its address only if it is that node.
    #[requires(has_all(*tokens) && forall<head: &Place<T>> *earlier == Some(head) ==>
        head.is_of(self.shape(), *head.node@.ward() as Link<T>) && head.index == head.seen@.1)]
    #[ensures(result.1.is_of(self.shape(), result.0) && result.1.index == result.1.seen@.2)]
    #[ensures(forall<head: &Place<T>> *earlier == Some(head) ==> head.seen@.precedes(result.1.seen@) &&
        if head.node@.ward().addr_logic() == result.0.addr_logic() { head.index == result.1.index } else { head.index < result.1.index })]
    fn load_tail(&self, earlier: Ghost<Option<&Place<T>>>, tokens: Ghost<Tokens>) -> (Link<T>, Ghost<Place<T>>) {
        let mut place = ghost!(None);
        let tail = self.tail.load(ghost!(|step: &Read<Link<T>>| {
            *place = Some(self.list.open(tokens.into_inner(), |list: &mut List<T>| {
                step.shoot_load(&list.tail);
                let index = *snapshot!(list.shape@.2).into_ghost();
                if let Some(head) = *earlier {
                    list.shape.recall(head.seen);
                    list.tell_apart(head.index, index);
                }
                list.place(index).into_inner()
            }));
        }));
        (tail, ghost!(place.into_inner().unwrap()))
    }

    /// Moves `tail` on by one node, unless another thread has.
    #[requires(has_all(*tokens) && from.is_of(self.shape(), tail) && to.is_of(self.shape(), next) && to.index == from.index + 1)]
    fn swing(&self, tail: Link<T>, from: Ghost<&Place<T>>, next: Link<T>, to: Ghost<&Place<T>>, tokens: Ghost<Tokens>) {
        let _ = self.tail.compare_exchange(tail, next, ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
            let Ok(step) = step else { return };
            self.list.open(tokens.into_inner(), |list: &mut List<T>| {
                step.shoot_load(&list.tail);
                list.shape.recall(from.seen);
                list.shape.recall(to.seen);
                let index = *snapshot!(list.shape@.2).into_ghost();
                list.tell_apart(from.index, index);
                step.shoot_store(&mut list.tail);
                let shape = snapshot!((list.nodes, list.shape@.1, to.index));
                list.shape.set(shape);
            })
        }));
    }

    /// Links `new` after `tail` if that is the last node, which is the instant of `enqueue`.
    #[requires(has_all(*tokens) && last.is_of(self.shape(), tail))]
    #[requires(exists<fresh: Fresh<T>, commit: C> **ours == Some((fresh, commit))
        && fresh.holds(new, Some(*value)) && commit.allows(self.object(), Op::Enqueue(*value)))]
    #[ensures(match result {
        Some(place) => place.is_of(self.shape(), new) && place.index == last.index + 1
            && ours.unwrap_logic().1.was_run(Op::Enqueue(*value), None),
        None => ^*ours == **ours,
    })]
    fn link<C: Commit<Op<T>>>(
        &self,
        tail: Link<T>,
        last: Ghost<&Place<T>>,
        new: Link<T>,
        value: Snapshot<T>,
        mut ours: Ghost<&mut Option<(Fresh<T>, C)>>,
        tokens: Ghost<Tokens>,
    ) -> Option<Ghost<Place<T>>> {
        let node = unsafe { Perm::as_ref(tail, ghost!(&**last.node.to_ref())) };
        let mut place = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(QUEUE()));
            *place = Some(self.list.open(own, |list: &mut List<T>| {
                list.shape.recall(last.seen);
                step.shoot_load(&list.links[last.index]);
                proof_assert!(last.index + 1 == list.nodes.len());
                step.shoot_store(&mut list.links[last.index]);
                let (Fresh { node, item, next }, commit) = ours.take().unwrap();
                list.nodes.push_back_ghost(GhostShared::new(Ghost::new(node)).into_inner());
                list.links.push_back_ghost(next);
                list.cells.push_back_ghost(item);
                let shape = snapshot!((list.nodes, list.shape@.1, list.shape@.2));
                list.shape.set(shape);
                let event = snapshot!((self.object(), Op::Enqueue(*value), list.items@.push_back(*value), None));
                commit.run(&mut list.items, event, rest);
                list.place(last.index + 1int).into_inner()
            }));
        });
        node.next.compare_exchange(null_mut(), new, step).ok()?;
        Some(ghost!(place.into_inner().unwrap()))
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Enqueue(value)))]
    #[ensures(commit.was_run(Op::Enqueue(value), None))]
    pub fn enqueue<C: Commit<Op<T>>>(&self, value: T, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let item = snapshot!(value);
        let (new, fresh) = Fresh::allocate(Some(value));
        let mut ours = ghost!(Some((fresh.into_inner(), commit.into_inner())));
        let at_first = snapshot!(*ours);
        #[invariant(has_all(*tokens) && *ours == *at_first)]
        loop {
            let (tail, last) = self.load_tail(ghost!(None), ghost!(tokens.reborrow()));
            let (next, after) = self.load_next::<C>(tail, last.borrow(), ghost!(None), ghost!(tokens.reborrow()));
            if tail != self.tail.load(ghost!(|_: &_| {})) {
                continue;
            }
            if !next.is_null() {
                self.swing(tail, last.borrow(), next, ghost!(after.as_ref().unwrap()), ghost!(tokens.reborrow()));
            } else if let Some(place) = self.link(tail, last.borrow(), new, item, ours.borrow_mut(), ghost!(tokens.reborrow())) {
                return self.swing(tail, last.borrow(), new, place.borrow(), tokens);
            }
        }
    }

    /// Reads the link of a node. If that is null and `head` has reached the node, the queue is empty at this instant, and
    /// a dequeue that has offered its commit takes effect.
    #[requires(has_all(*tokens) && place.is_of(self.shape(), pointer))]
    #[requires(forall<slot: &mut Option<C>> *if_empty == Some(slot) ==>
        place.index <= place.seen@.1 && *slot != None && slot.unwrap_logic().allows(self.object(), Op::Dequeue))]
    #[ensures(match *result.1 {
        Some(after) => after.is_of(self.shape(), result.0) && after.index == place.index + 1 && !result.0.is_null_logic(),
        None => result.0.is_null_logic() && place.seen@.0.len() == place.index + 1,
    })]
    #[ensures(forall<slot: &mut Option<C>> *if_empty == Some(slot) ==>
        if result.0.is_null_logic() { slot.unwrap_logic().was_run(Op::Dequeue, None) } else { ^slot == *slot })]
    fn load_next<C: Commit<Op<T>>>(
        &self,
        pointer: Link<T>,
        place: Ghost<&Place<T>>,
        if_empty: Ghost<Option<&mut Option<C>>>,
        tokens: Ghost<Tokens>,
    ) -> (Link<T>, Ghost<Option<Place<T>>>) {
        let node = unsafe { Perm::as_ref(pointer, ghost!(&**place.node.to_ref())) };
        let mut after = ghost!(None);
        let next = node.next.load(ghost!(|step: &Read<Link<T>>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(QUEUE()));
            *after = self.list.open(own, |list: &mut List<T>| {
                list.shape.recall(place.seen);
                step.shoot_load(&list.links[place.index]);
                if place.index + 1int < list.nodes.len_ghost() {
                    return Some(list.place(place.index + 1int).into_inner());
                }
                if let Some(commit) = if_empty.into_inner() {
                    let event = snapshot!((self.object(), Op::Dequeue, list.items@, None));
                    commit.take().unwrap().run(&mut list.items, event, rest);
                }
                None
            });
        }));
        (next, after)
    }

    /// Moves `head` on by one node and takes that node's item, unless another thread has.
    #[requires(has_all(*tokens) && from.is_of(self.shape(), head) && to.is_of(self.shape(), next) && to.index == from.index + 1)]
    #[requires(passed.id() == self.shape() && from.index < passed@.2)]
    #[requires(**commit != None && commit.unwrap_logic().allows(self.object(), Op::Dequeue))]
    #[ensures(if result == None { ^*commit == **commit } else { commit.unwrap_logic().was_run(Op::Dequeue, result) })]
    fn advance<C: Commit<Op<T>>>(
        &self,
        head: Link<T>,
        from: Ghost<&Place<T>>,
        next: Link<T>,
        to: Ghost<&Place<T>>,
        passed: Ghost<Seen<Shape<T>>>,
        mut commit: Ghost<&mut Option<C>>,
        tokens: Ghost<Tokens>,
    ) -> Option<T> {
        let mut won = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(QUEUE()));
            *won = Some(self.list.open(own, |list: &mut List<T>| {
                step.shoot_load(&list.head);
                list.shape.recall(from.seen);
                list.shape.recall(to.seen);
                list.shape.recall(*passed);
                let index = *snapshot!(list.shape@.1).into_ghost();
                list.tell_apart(from.index, index);
                step.shoot_store(&mut list.head);
                let shape = snapshot!((list.nodes, to.index, list.shape@.2));
                list.shape.set(shape);
                let cell = list.cells.pop_front_ghost().unwrap();
                proof_assert!(*cell.ward() == to.node@.val().item && *cell.val() == Some(list.items@[0]));
                let event = snapshot!((self.object(), Op::Dequeue, list.items@.tail(), *cell.val()));
                commit.take().unwrap().run(&mut list.items, event, rest);
                cell
            }));
        });
        self.head.compare_exchange(head, next, step).ok()?;
        unsafe { Perm::as_ref(next, ghost!(&**to.node.to_ref())).item.borrow_mut(ghost!(won.as_mut().unwrap())) }.take()
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Dequeue))]
    #[ensures(commit.was_run(Op::Dequeue, result))]
    pub fn dequeue<C: Commit<Op<T>>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> Option<T> {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let (head, first) = self.load_head(ghost!(tokens.reborrow()));
            let (tail, last) = self.load_tail(ghost!(Some(&*first)), ghost!(tokens.reborrow()));
            let (name, mut future) = Prophecy::<Link<T>>::new();
            let will_agree = snapshot!(future.val()[0].addr_logic() == head.addr_logic()).into_ghost();
            let if_empty = ghost!(if *will_agree { Some(&mut *commit) } else { None });
            // `last` was seen later than `first`, so it knows of every node up to `tail`.
            let known = ghost!(Place { index: first.index, node: first.node, seen: last.seen });
            let (next, second) = self.load_next(head, known.borrow(), if_empty, ghost!(tokens.reborrow()));
            let again = self.head.load_resolving(&name, ghost!(|_: &_, duty: &mut Resolution<Link<T>>| duty.apply(&mut future)));
            if head != again {
                continue;
            }
            if head != tail {
                let (second, passed) = (ghost!(second.as_ref().unwrap()), ghost!(last.seen));
                let item = self.advance(head, first.borrow(), next, second, passed, commit.borrow_mut(), ghost!(tokens.reborrow()));
                if item.is_some() {
                    return item;
                }
            } else if next.is_null() {
                return None;
            } else {
                self.swing(tail, last.borrow(), next, ghost!(second.as_ref().unwrap()), ghost!(tokens.reborrow()));
            }
        }
    }
}

#[requires(has_all(*tokens))]
#[ensures(result == (Some(1u32), Some(2u32), None))]
pub fn first_in_first_out(mut tokens: Ghost<Tokens>) -> (Option<u32>, Option<u32>, Option<u32>) {
    let (queue, mut items) = Queue::new();
    queue.enqueue(1, ghost!(tokens.reborrow()), items.borrow_mut());
    queue.enqueue(2, ghost!(tokens.reborrow()), items.borrow_mut());
    let first = queue.dequeue(ghost!(tokens.reborrow()), items.borrow_mut());
    let second = queue.dequeue(ghost!(tokens.reborrow()), items.borrow_mut());
    (first, second, queue.dequeue(tokens, items.borrow_mut()))
}

/// A client's invariant: every item is 7.
struct Sevens(Holder<Seq<u32>>);

impl Protocol for Sevens {
    type Public = Id;

    #[logic]
    fn public(self) -> Id {
        self.0.id()
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { forall<i> 0 <= i && i < self.0@.len() ==> self.0@[i] == 7u32 }
    }
}

#[ensures(result == None || result == Some(7u32))]
pub fn between_two_threads() -> Option<u32> {
    let (queue, items) = Queue::new();
    let sevens = AtomicInvariantSC::new(ghost!(Sevens(items.into_inner())), snapshot!(CLIENT()));
    let (queue, sevens) = (&queue, sevens.borrow());
    let commit = ghost!(move |step: Step<Op<u32>>, tokens: Tokens| {
        sevens.open(tokens, |sevens: &mut Sevens| step.apply(&mut sevens.0))
    });
    thread::scope(|threads| {
        threads.spawn(move |tokens| queue.enqueue(7, tokens, ghost!(Action(*commit))));
        threads.spawn(move |tokens| queue.dequeue(tokens, ghost!(Action(*commit)))).join_unwrap()
    })
}
