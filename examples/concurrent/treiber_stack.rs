//! Treiber's lock-free stack is linearizable: each operation takes effect at one instant, on a sequence.
//! Nodes are never freed, so any thread may read one at any time, and an address never comes back as another node.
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
    atomic::{Read, Swap},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
};

declare_namespace! { STACK }
declare_namespace! { CLIENT }

pub enum Op<T> {
    Push(T),
    Pop,
}

impl<T> Model for Op<T> {
    /// From the bottom up.
    type State = Seq<T>;
    type Answer = Option<T>;

    #[logic(open)]
    fn step(self, before: Seq<T>, after: Seq<T>, answer: Option<T>) -> bool {
        match (self, answer) {
            (Op::Push(item), _) => after == before.push_back(item),
            (Op::Pop, Some(item)) => before == after.push_back(item),
            (Op::Pop, None) => before.len() == 0 && after == before,
        }
    }
}

struct Node<T> {
    item: PermCell<Option<T>>,
    below: *mut Node<T>,
}

// A node's pointer is of no use without a permission, and the permissions decide what crosses threads.
#[trusted]
unsafe impl<T> Sync for Node<T> {}

/// The right to read a node for ever, which can be copied.
type Published<T> = GhostShared<Box<Perm<*const Node<T>>>>;
type Link<T> = *mut Node<T>;

#[logic]
fn leads<T>(pointer: Link<T>, node: Published<T>) -> bool {
    pearlite! { pointer as *const Node<T> == *node@.ward() }
}

/// What a thread knows of a pointer that it has read from the top of the stack.
#[logic]
fn backs<T>(pointer: Link<T>, node: Option<Published<T>>) -> bool {
    match node {
        Some(node) => leads(pointer, node),
        None => pointer.is_null_logic(),
    }
}

/// A node on the stack. The right to its item goes to the one thread that pops it.
struct Entry<T> {
    node: Published<T>,
    item: Perm<PermCell<Option<T>>>,
}

struct Chain<T> {
    top: Perm<AtomicPtr<Node<T>>>,
    entries: Seq<Entry<T>>,
    items: Keeper<Seq<T>>,
}

impl<T> Chain<T> {
    /// `pointer` leads to the lowest `count` entries.
    #[logic]
    fn leads_to(self, pointer: Link<T>, count: Int) -> bool {
        if count == 0 { pointer.is_null_logic() } else { leads(pointer, self.entries[count - 1].node) }
    }

    #[logic]
    fn is_linked(self) -> bool {
        pearlite! {
            self.items@.len() == self.entries.len() && forall<i> 0 <= i && i < self.entries.len() ==> {
                let Entry { node, item } = self.entries[i];
                *item.ward() == node@.val().item && *item.val() == Some(self.items@[i]) && self.leads_to(node@.val().below, i)
            }
        }
    }

    #[check(ghost)]
    #[requires(self.protocol())]
    #[ensures(backs(self.top.val(), result) && (result == None) == (self.items@.len() == 0))]
    fn top_node(&self) -> Option<Published<T>> {
        let mut last = self.entries.len_ghost();
        last.decr_ghost();
        Some(self.entries.get_ghost(last)?.node)
    }

    /// A swap compares addresses only. As nodes are never freed, the node that was `seen` there is still the top.
    #[check(ghost)]
    #[requires(self.protocol() && backs(*seen, node) && seen.addr_logic() == self.top.val().addr_logic())]
    #[ensures((^self).top == self.top && (^self).items == self.items && (^self).is_linked())]
    #[ensures((^self).leads_to(*seen, self.entries.len()))]
    #[ensures(forall<known> node == Some(known) ==> self.entries.len() > 0 && (^self).entries[self.entries.len() - 1].node == known)]
    fn recognise(&mut self, seen: Snapshot<Link<T>>, node: Option<Published<T>>) {
        if let Some(Entry { node: top, item }) = self.entries.pop_back_ghost() {
            let node = node.unwrap();
            node.to_ref().disjoint_lemma_shared(top.to_ref());
            self.entries.push_back_ghost(Entry { node, item });
        }
    }
}

impl<T> Protocol for Chain<T> {
    type Public = (AtomicPtr<Node<T>>, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.top.ward(), self.items.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        self.is_linked() && self.leads_to(self.top.val(), self.entries.len())
    }
}

pub struct Stack<T> {
    top: AtomicPtr<Node<T>>,
    chain: Ghost<AtomicInvariantSC<Chain<T>>>,
}

impl<T> Invariant for Stack<T> {
    #[logic]
    fn invariant(self) -> bool {
        self.chain.public().0 == self.top && self.chain.namespace() == STACK()
    }
}

impl<T> Stack<T> {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.chain.public().1, STACK())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), STACK()) && result.1@ == Seq::empty())]
    pub fn new() -> (Self, Ghost<Holder<Seq<T>>>) {
        let (items, holder) = Keeper::new(snapshot!(Seq::empty()));
        let (top, permission) = AtomicPtr::new(std::ptr::null_mut());
        let chain = ghost!(Chain { top: permission.into_inner(), entries: Seq::new().into_inner(), items: items.into_inner() });
        (Stack { top, chain: AtomicInvariantSC::new(chain, snapshot!(STACK())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Push(value)))]
    #[ensures(commit.was_run(Op::Push(value), None))]
    pub fn push<C: Commit<Op<T>>>(&self, value: T, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let (given, pushed) = (snapshot!(*commit), snapshot!(value));
        let (item, may_take) = PermCell::new(Some(value));
        let (pointer, may_write) = Perm::new(Node { item, below: std::ptr::null_mut() });
        let mut ours = ghost!(Some((may_write.into_inner(), may_take.into_inner(), commit.into_inner())));
        #[invariant(has_all(*tokens) && match *ours {
            Some((node, item, commit)) => *node.ward() == pointer as *const Node<T>
                && *item.ward() == node.val().item && *item.val() == Some(value) && commit == *given,
            None => false,
        })]
        loop {
            let mut known = ghost!(None);
            let seen = self.top.load(ghost!(|step: &Read<Link<T>>| {
                *known = self.chain.open(tokens.reborrow(), |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    chain.top_node()
                });
            }));
            unsafe { Perm::as_mut(pointer, ghost!(&mut *ours.as_mut().unwrap().0)) }.below = seen;
            let step = ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
                let Ok(step) = step else { return };
                let (own, rest) = tokens.reborrow().split(snapshot!(STACK()));
                self.chain.open(own, |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    chain.recognise(snapshot!(seen), *known);
                    step.shoot_store(&mut chain.top);
                    let (node, item, commit) = ours.take().unwrap();
                    chain.entries.push_back_ghost(Entry { node: GhostShared::new(Ghost::new(node)).into_inner(), item });
                    let event = snapshot!((self.object(), Op::Push(*pushed), chain.items@.push_back(*pushed), None));
                    commit.run(&mut chain.items, event, rest);
                })
            });
            if self.top.compare_exchange(seen, pointer, step).is_ok() {
                return;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Pop))]
    #[ensures(commit.was_run(Op::Pop, result))]
    pub fn pop<C: Commit<Op<T>>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> Option<T> {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let mut known = ghost!(None);
            let seen = self.top.load(ghost!(|step: &Read<Link<T>>| {
                let (own, rest) = tokens.reborrow().split(snapshot!(STACK()));
                *known = self.chain.open(own, |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    let node = chain.top_node();
                    if node.is_none() {
                        let event = snapshot!((self.object(), Op::Pop, chain.items@, None));
                        commit.take().unwrap().run(&mut chain.items, event, rest);
                    }
                    node
                });
            }));
            if seen.is_null() {
                return None;
            }
            let node = unsafe { Perm::as_ref(seen, ghost!(&**known.unwrap().to_ref())) };
            let mut won = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap<Link<T>>, &_>| {
                let Ok(step) = step else { return };
                let (own, rest) = tokens.reborrow().split(snapshot!(STACK()));
                *won = self.chain.open(own, |chain: &mut Chain<T>| {
                    step.shoot_load(&chain.top);
                    chain.recognise(snapshot!(seen), *known);
                    step.shoot_store(&mut chain.top);
                    let item = chain.entries.pop_back_ghost().unwrap().item;
                    let event = snapshot!((self.object(), Op::Pop, chain.items@.pop_back(), *item.val()));
                    commit.take().unwrap().run(&mut chain.items, event, rest);
                    Some(item)
                });
            });
            if self.top.compare_exchange(seen, node.below, step).is_ok() {
                return unsafe { node.item.borrow_mut(ghost!(won.as_mut().unwrap())) }.take();
            }
        }
    }
}

#[requires(has_all(*tokens))]
#[ensures(result == (Some(2u32), Some(1u32), None))]
pub fn last_in_first_out(mut tokens: Ghost<Tokens>) -> (Option<u32>, Option<u32>, Option<u32>) {
    let (stack, mut items) = Stack::new();
    stack.push(1, ghost!(tokens.reborrow()), items.borrow_mut());
    stack.push(2, ghost!(tokens.reborrow()), items.borrow_mut());
    let first = stack.pop(ghost!(tokens.reborrow()), items.borrow_mut());
    let second = stack.pop(ghost!(tokens.reborrow()), items.borrow_mut());
    (first, second, stack.pop(tokens, items.borrow_mut()))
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
    let (stack, items) = Stack::new();
    let sevens = AtomicInvariantSC::new(ghost!(Sevens(items.into_inner())), snapshot!(CLIENT()));
    let (stack, sevens) = (&stack, sevens.borrow());
    let commit = ghost!(move |step: Step<Op<u32>>, tokens: Tokens| {
        sevens.open(tokens, |sevens: &mut Sevens| step.apply(&mut sevens.0))
    });
    thread::scope(|threads| {
        threads.spawn(move |tokens| stack.push(7, tokens, ghost!(Action(*commit))));
        threads.spawn(move |tokens| stack.pop(tokens, ghost!(Action(*commit)))).join_unwrap()
    })
}
