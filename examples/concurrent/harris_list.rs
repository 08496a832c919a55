//! Harris's list with a free list. A deleted node is marked, then joins the free list, and only then is unlinked, so every
//! node is always on one list or both. As in "Go with the Flow" there are no keys: the caller says roughly where to work.
use creusot_std::{
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::{FMap, FSet, Id, Mapping},
    prelude::*,
    std::{
        sync::atomic_sc::AtomicPtr,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::{
    linearizable::has_all,
    tag::{tag_logic, with_tag_logic},
};
use portent_std::{
    atomic::{Read, Swap, Write},
    flow::Chain,
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    monotone::{Grows, Monotone, Seen},
    tag::{is_untagged, with_tag},
};
use std::ptr::null_mut;

declare_namespace! { HARRIS }
declare_namespace! { CLIENT }

pub enum Status {
    Absent,
    Live,
    Deleted,
}

pub enum Op {
    Insert,
    Delete,
}

impl Model for Op {
    /// Of the node at each address.
    type State = Mapping<usize, Status>;
    type Answer = usize;

    #[logic(open)]
    fn step(self, before: Mapping<usize, Status>, after: Mapping<usize, Status>, node: usize) -> bool {
        match self {
            Op::Insert => before.get(node) == Status::Absent && after == before.set(node, Status::Live),
            Op::Delete => before.get(node) == Status::Live && after == before.set(node, Status::Deleted),
        }
    }
}

struct Node {
    /// Its tag marks this node as deleted.
    next: AtomicPtr<Node>,
    free_next: AtomicPtr<Node>,
}

type Link = *mut Node;
type MayLink = Perm<AtomicPtr<Node>>;

#[logic(inline)]
fn target(link: Link) -> Option<usize> {
    if link.is_null_logic() { None } else { Some(link.addr_logic()) }
}

/// The permissions for a node.
struct Entry {
    node: GhostShared<Box<Perm<*const Node>>>,
    next: MayLink,
    /// The thread that marks the node takes this, and gives it back when it adds the node to the free list. So only it can.
    free_next: Option<MayLink>,
}

impl Entry {
    #[logic(inline)]
    fn is_at(self, pointer: Link) -> bool {
        pearlite! { *self.node@.ward() == pointer as *const Node && !pointer.is_null_logic() && !tag_logic(pointer) }
    }

    #[logic(inline)]
    fn successor(self) -> Link {
        with_tag_logic(self.next.val(), false)
    }

    #[logic]
    fn is_new(self, pointer: Link, successor: Link) -> bool {
        pearlite! {
            self.is_at(pointer) && (*self.next.ward(), self.next.val()) == (self.node@.val().next, successor)
                && exists<link: MayLink> self.free_next == Some(link)
                    && *link.ward() == self.node@.val().free_next && link.val().is_null_logic()
        }
    }
}

/// The permissions for a node that is not yet linked.
struct Fresh {
    node: Box<Perm<*const Node>>,
    next: MayLink,
    free_next: MayLink,
}

impl Fresh {
    #[logic]
    fn holds(self, pointer: Link, next: Link) -> bool {
        *self.node.ward() == pointer as *const Node && !pointer.is_null_logic() && !tag_logic(pointer)
            && (*self.next.ward(), self.next.val()) == (self.node.val().next, next)
            && *self.free_next.ward() == self.node.val().free_next && self.free_next.val().is_null_logic()
    }

    #[ensures(result.1.holds(result.0, successor))]
    fn allocate(successor: Link) -> (Link, Ghost<Self>) {
        let ((next, may_link), (free_next, may_free)) = (AtomicPtr::new(successor), AtomicPtr::new(null_mut()));
        let (pointer, node) = Perm::new(Node { next, free_next });
        ghost!(is_untagged(&**node));
        (pointer, ghost!(Fresh { node: node.into_inner(), next: may_link.into_inner(), free_next: may_free.into_inner() }))
    }

    #[check(ghost)]
    #[ensures(result.node@ == fresh.node && result.next == fresh.next && result.free_next == Some(fresh.free_next))]
    fn share(fresh: Ghost<Self>) -> Ghost<Entry> {
        ghost! {
            let Fresh { node, next, free_next } = fresh.into_inner();
            Entry { node: GhostShared::new(Ghost::new(node)).into_inner(), next, free_next: Some(free_next) }
        }
    }
}

/// What a thread remembers: the nodes by address, and which were on the free list.
struct Heap(FMap<usize, Entry>, FSet<usize>);

impl Grows for Heap {
    /// A node stays, a marked link never changes, and no node leaves the free list.
    #[logic]
    fn precedes(self, later: Self) -> bool {
        pearlite! {
            forall<n: usize> #[trigger(self.0.get(n))] #[trigger(later.0.get(n))] self.0.contains(n) ==>
                later.0.contains(n) && later.0[n].node == self.0[n].node && (self.1.contains(n) ==> later.1.contains(n))
                    && (tag_logic(self.0[n].next.val()) ==> later.0[n].next.val() == self.0[n].next.val())
        }
    }

    #[logic]
    #[ensures(self.precedes(self) && (self.precedes(next) && next.precedes(last) ==> self.precedes(last)))]
    fn is_preorder(self, next: Self, last: Self) {}
}

impl Heap {
    #[logic(inline)]
    fn at(self, pointer: Link) -> Entry {
        self.0.lookup(pointer.addr_logic())
    }

    #[logic(inline)]
    fn has(self, pointer: Link) -> bool {
        self.0.contains(pointer.addr_logic()) && self.at(pointer).is_at(pointer)
    }

    #[logic(inline)]
    fn has_or_null(self, pointer: Link) -> bool {
        pointer.is_null_logic() || self.has(pointer)
    }

    #[logic(inline)]
    fn has_free(self, pointer: Link) -> bool {
        self.has(pointer) && self.1.contains(pointer.addr_logic())
    }
}

/// Two flows that count paths. They cannot share a rank: nodes join the free list in any order.
struct Lists {
    entries: FMap<usize, Entry>,
    main: Snapshot<Chain<usize>>,
    free: Snapshot<Chain<usize>>,
    status: Keeper<Mapping<usize, Status>>,
}

impl Lists {
    #[logic(inline)]
    fn heap(self) -> Heap {
        Heap(self.entries, self.free.nodes)
    }

    /// The invariant of one node.
    #[logic]
    fn is_good(self, n: usize) -> bool {
        pearlite! {
            let (entry, is_free) = (self.entries[n], self.free.has(n));
            let is_marked = tag_logic(entry.next.val());
            if self.entries.contains(n) {
                (self.main.has(n) || is_free) && (is_free ==> is_marked)
                    && entry.node@.ward().addr_logic() == n && *entry.next.ward() == entry.node@.val().next
                    && self.heap().has_or_null(entry.successor())
                    && self.main.next[n] == target(entry.successor()) && self.main.next[n] != Some(self.main.head)
                    && match entry.free_next {
                        Some(link) => *link.ward() == entry.node@.val().free_next && self.heap().has_or_null(link.val())
                            && if is_free { self.free.next[n] == target(link.val()) } else { !is_marked && link.val().is_null_logic() },
                        None => is_marked && !is_free,
                    }
                    && self.status@[n] == if n == self.main.head || n == self.free.head {
                        Status::Absent
                    } else if is_marked {
                        Status::Deleted
                    } else {
                        Status::Live
                    }
            } else {
                !self.main.has(n) && !is_free && self.status@[n] == Status::Absent
            }
        }
    }

    #[logic]
    fn are_good(self) -> bool {
        pearlite! { self.main.is_valid() && self.free.is_valid() && forall<n: usize> #[trigger(self.is_good(n))] self.is_good(n) }
    }

    #[check(ghost)]
    #[requires(self.is_good(at) && self.entries.contains(at) && step.ward() == self.entries[at].node@.val().next && !step.shot_store())]
    #[ensures((^step).shot_store() && step.val_load() == self.entries[at].next.val())]
    #[ensures(^self == Lists { entries: self.entries.insert(at, Entry { next: *result, ..self.entries[at] }), ..*self })]
    #[ensures(result.ward() == self.entries[at].next.ward() && result.val() == step.val_store())]
    fn swap_next(&mut self, at: usize, step: &mut Swap<Link>) -> Snapshot<MayLink> {
        let entry = self.entries.get_mut_ghost(&at).unwrap();
        step.shoot_load(&entry.next);
        step.shoot_store(&mut entry.next);
        snapshot!(entry.next)
    }

    #[check(ghost)]
    #[requires(self.are_good() && self.heap().has(*left) && at == left.addr_logic() && new == step.val_store().addr_logic())]
    #[requires(step.ward() == self.entries[at].node@.val().next && !step.shot_store() && step.val_load().addr_logic() == right.addr_logic())]
    #[requires(self.heap().has_or_null(*right) && !self.entries.contains(new) && entry.is_new(step.val_store(), *right))]
    #[requires(commit.allows(*object, Op::Insert) && object.id == self.status.id() && object.leaves(tokens))]
    #[ensures((^step).shot_store() && self.grows_to(^self) && commit.was_run(Op::Insert, new))]
    fn link<C: Commit<Op>>(
        &mut self,
        at: usize,
        new: usize,
        left: Snapshot<Link>,
        right: Snapshot<Link>,
        entry: Entry,
        step: &mut Swap<Link>,
        commit: C,
        object: Snapshot<Object>,
        tokens: Tokens,
    ) {
        let old = snapshot!(*self);
        proof_assert!(old.is_good(at) && old.is_good(new) && old.is_good(old.main.head) && old.is_good(old.free.head));
        self.swap_next(at, step);
        self.entries.insert_ghost(new, entry);
        self.main = Chain::insert_after(self.main, snapshot!(at), snapshot!(new));
        let event = snapshot!((*object, Op::Insert, self.status@.set(new, Status::Live), new));
        commit.run(&mut self.status, event, tokens);
        proof_assert!(self.is_good(at) && self.is_good(new));
        proof_assert!(forall<n: usize> #[trigger(self.is_good(n))] old.is_good(n) && self.is_good(n));
    }

    #[check(ghost)]
    #[requires(self.are_good() && self.entries.contains(at) && at != self.main.head && self.heap().has_or_null(*next))]
    #[requires(step.ward() == self.entries[at].node@.val().next && !step.shot_store())]
    #[requires(step.val_load().addr_logic() == next.addr_logic() && step.val_store() == with_tag_logic(*next, true))]
    #[requires(commit.allows(*object, Op::Delete) && object.id == self.status.id() && object.leaves(tokens))]
    #[ensures((^step).shot_store() && self.grows_to(^self) && commit.was_run(Op::Delete, at))]
    #[ensures((^self).entries[at].next.val() == step.val_store())]
    #[ensures(*result.ward() == self.entries[at].node@.val().free_next && result.val().is_null_logic())]
    fn mark<C: Commit<Op>>(
        &mut self,
        at: usize,
        next: Snapshot<Link>,
        step: &mut Swap<Link>,
        commit: C,
        object: Snapshot<Object>,
        tokens: Tokens,
    ) -> MayLink {
        let old = snapshot!(*self);
        proof_assert!(old.is_good(at) && with_tag_logic(*next, false) == *next);
        self.swap_next(at, step);
        let may_free = self.entries.get_mut_ghost(&at).unwrap().free_next.take().unwrap();
        let event = snapshot!((*object, Op::Delete, self.status@.set(at, Status::Deleted), at));
        commit.run(&mut self.status, event, tokens);
        proof_assert!(self.is_good(at));
        proof_assert!(forall<n: usize> #[trigger(self.is_good(n))] old.is_good(n) && self.is_good(n));
        may_free
    }

    #[check(ghost)]
    #[requires(self.are_good() && self.entries.contains(last) && self.free.has(last))]
    #[requires(step.ward() == self.entries[last].node@.val().free_next && !step.shot_store() && step.val_load().is_null_logic())]
    #[requires(self.heap().has(step.val_store()) && at == step.val_store().addr_logic())]
    #[requires(*may_free.ward() == self.entries[at].node@.val().free_next && may_free.val().is_null_logic())]
    #[ensures((^step).shot_store() && self.grows_to(^self) && (^self).free.has(at))]
    fn append(&mut self, last: usize, at: usize, mut may_free: MayLink, step: &mut Swap<Link>) {
        let old = snapshot!(*self);
        proof_assert!(old.is_good(last) && old.is_good(at));
        if let Some(other) = &self.entries[&at].free_next {
            may_free.disjoint_lemma(other);
        }
        let link = self.entries.get_mut_ghost(&last).unwrap().free_next.as_mut().unwrap();
        step.shoot_load(link);
        step.shoot_store(link);
        self.entries.get_mut_ghost(&at).unwrap().free_next = Some(may_free);
        self.free = Chain::insert_after(self.free, snapshot!(last), snapshot!(at));
        proof_assert!(self.is_good(last) && self.is_good(at));
        proof_assert!(forall<n: usize> #[trigger(self.is_good(n))] old.is_good(n) && self.is_good(n));
    }

    /// The predecessor is not marked, so it is on the main list. The node that leaves that list is on the other.
    #[check(ghost)]
    #[requires(self.are_good() && self.entries.contains(at) && self.heap().has_free(*gone))]
    #[requires(step.ward() == self.entries[at].node@.val().next && !step.shot_store())]
    #[requires(step.val_load().addr_logic() == gone.addr_logic() && step.val_store() == self.heap().at(*gone).successor())]
    #[ensures((^step).shot_store() && self.grows_to(^self))]
    fn unlink(&mut self, at: usize, gone: Snapshot<Link>, step: &mut Swap<Link>) {
        let old = snapshot!(*self);
        proof_assert!(old.is_good(at) && old.is_good(gone.addr_logic()));
        self.swap_next(at, step);
        self.main = Chain::remove_after(self.main, snapshot!(at), snapshot!(gone.addr_logic()));
        proof_assert!(self.is_good(at));
        proof_assert!(forall<n: usize> #[trigger(self.is_good(n))] old.is_good(n) && self.is_good(n));
    }

    #[logic(inline)]
    fn grows_to(self, later: Self) -> bool {
        later.are_good() && self.heap().precedes(later.heap())
            && (later.main.head, later.free.head, later.status.id()) == (self.main.head, self.free.head, self.status.id())
    }
}

struct Shared {
    lists: Lists,
    history: Monotone<Heap>,
    free_tail: MayLink,
    head: MayLink,
    free_head: MayLink,
}

impl Protocol for Shared {
    type Public = ((AtomicPtr<Node>, AtomicPtr<Node>, AtomicPtr<Node>), usize, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        let atomics = (*self.head.ward(), *self.free_head.ward(), *self.free_tail.ward());
        (atomics, self.lists.main.head, self.history.id(), self.lists.status.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            let (head, free_head, heap) = (self.head.val(), self.free_head.val(), self.lists.heap());
            self.lists.are_good() && self.history@ == heap && heap.has_free(self.free_tail.val())
                && heap.has(head) && self.lists.main.head == head.addr_logic()
                && heap.has(free_head) && self.lists.free.head == free_head.addr_logic()
        }
    }
}

impl Shared {
    /// Brings the history up to date, and shows it to a thread.
    #[check(ghost)]
    #[requires(self.history@.precedes(self.lists.heap()) && seen.id() == self.history.id())]
    #[ensures(^self == Shared { history: (^self).history, ..*self } && (^self).history.id() == self.history.id())]
    #[ensures((^self).history@ == self.lists.heap() && result@ == self.lists.heap() && is_later(seen, *result))]
    fn record(&mut self, seen: Seen<Heap>) -> Ghost<Seen<Heap>> {
        self.history.recall(seen);
        self.history.set(snapshot!(self.lists.heap()));
        self.history.see()
    }
}

#[logic(inline)]
fn is_later(before: Seen<Heap>, after: Seen<Heap>) -> bool {
    pearlite! { after.id() == before.id() && before@.precedes(after@) }
}

pub struct List {
    /// The two sentinels never change.
    head: AtomicPtr<Node>,
    free_head: AtomicPtr<Node>,
    free_tail: AtomicPtr<Node>,
    shared: Ghost<AtomicInvariantSC<Shared>>,
}

impl Invariant for List {
    #[logic]
    fn invariant(self) -> bool {
        self.shared.public().0 == (self.head, self.free_head, self.free_tail) && self.shared.namespace() == HARRIS()
    }
}

impl List {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.shared.public().3, HARRIS())
    }

    #[logic(inline)]
    fn sentinel(self) -> usize {
        self.shared.public().1
    }

    #[logic(inline)]
    fn knows(self, seen: Seen<Heap>, pointer: Link) -> bool {
        pearlite! { seen.id() == self.shared.public().2 && seen@.has(pointer) }
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), HARRIS()) && result.1@ == Mapping::cst(Status::Absent))]
    pub fn new() -> (Self, Ghost<Holder<Mapping<usize, Status>>>) {
        let ((head, mut first), (free_head, second)) = (Fresh::allocate(null_mut()), Fresh::allocate(with_tag(null_mut(), true)));
        let (free_tail, may_move) = AtomicPtr::new(free_head);
        let (status, holder) = Keeper::new(snapshot!(Mapping::cst(Status::Absent)));
        let (a, b) = (head.addr(), free_head.addr());
        let ((head, may_head), (free_head, may_free_head)) = (AtomicPtr::new(head), AtomicPtr::new(free_head));
        let shared = ghost! {
            first.node.disjoint_lemma(&second.node);
            let mut entries = FMap::new().into_inner();
            entries.insert_ghost(a, Fresh::share(first).into_inner());
            entries.insert_ghost(b, Fresh::share(second).into_inner());
            let lists = Lists { entries, main: snapshot!(Chain::new(a)), free: snapshot!(Chain::new(b)), status: status.into_inner() };
            proof_assert!(lists.is_good(a) && lists.is_good(b));
            let history = Monotone::new(snapshot!(lists.heap())).into_inner();
            Shared { lists, history, free_tail: may_move.into_inner(), head: may_head.into_inner(), free_head: may_free_head.into_inner() }
        };
        (List { head, free_head, free_tail, shared: AtomicInvariantSC::new(shared, snapshot!(HARRIS())) }, holder)
    }

    #[requires(has_all(*tokens) && self.knows(*seen, pointer))]
    #[ensures(*result == *seen@.at(pointer).node@.val())]
    fn node(&self, pointer: Link, seen: Ghost<Seen<Heap>>, tokens: Ghost<Tokens>) -> &Node {
        let at = pointer.addr();
        let node = ghost!(self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
            shared.history.recall(*seen);
            shared.lists.entries[&at].node
        }));
        unsafe { Perm::as_ref(pointer, ghost!(&**node.into_inner().to_ref())) }
    }

    /// The successor of any node, however long ago that was deleted.
    #[requires(has_all(*tokens) && self.knows(**seen, pointer))]
    #[ensures(is_later(**seen, ^*seen) && (^*seen)@.has_or_null(result) && result.addr_logic() != self.sentinel())]
    fn load_next(&self, pointer: Link, mut seen: Ghost<&mut Seen<Heap>>, mut tokens: Ghost<Tokens>) -> Link {
        let (node, at) = (self.node(pointer, ghost!(**seen), ghost!(tokens.reborrow())), pointer.addr());
        let link = node.next.load(ghost!(|step: &Read<Link>| {
            self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                **seen = *shared.record(**seen);
                proof_assert!(shared.lists.is_good(at));
                step.shoot_load(&shared.lists.entries[&at].next);
            })
        }));
        with_tag(link, false)
    }

    #[requires(has_all(*tokens))]
    #[ensures(self.knows(*result.1, result.0))]
    fn load_head(&self, tokens: Ghost<Tokens>) -> (Link, Ghost<Seen<Heap>>) {
        let mut seen = ghost!(None);
        let head = self.head.load(ghost!(|step: &Read<Link>| {
            *seen = Some(self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                step.shoot_load(&shared.head);
                shared.history.see().into_inner()
            }));
        }));
        (head, ghost!(seen.into_inner().unwrap()))
    }

    /// Goes up to `steps` links from the head, and gives that node and its successor.
    #[requires(has_all(*tokens))]
    #[ensures(self.knows(*result.2, result.0) && result.2@.has_or_null(result.1) && result.1.addr_logic() != self.sentinel())]
    fn walk(&self, mut steps: usize, mut tokens: Ghost<Tokens>) -> (Link, Link, Ghost<Seen<Heap>>) {
        let (mut left, mut seen) = self.load_head(ghost!(tokens.reborrow()));
        #[invariant(has_all(*tokens) && inv(seen) && self.knows(*seen, left))]
        loop {
            let right = self.load_next(left, seen.borrow_mut(), ghost!(tokens.reborrow()));
            if right.is_null() || steps == 0 {
                return (left, right, seen);
            }
            (left, steps) = (right, steps - 1);
        }
    }

    #[requires(has_all(*tokens) && self.knows(*seen, left) && seen@.has_or_null(right))]
    #[requires(**commit != None && commit.unwrap_logic().allows(self.object(), Op::Insert))]
    #[ensures(match result { Some(new) => commit.unwrap_logic().was_run(Op::Insert, new), None => ^*commit == **commit })]
    fn link<C: Commit<Op>>(
        &self,
        left: Link,
        right: Link,
        seen: Ghost<Seen<Heap>>,
        mut commit: Ghost<&mut Option<C>>,
        mut tokens: Ghost<Tokens>,
    ) -> Option<usize> {
        let node = self.node(left, ghost!(*seen), ghost!(tokens.reborrow()));
        let (new, fresh) = Fresh::allocate(right);
        let (mut fresh, at, address) = (ghost!(Some(fresh.into_inner())), left.addr(), new.addr());
        let step = ghost!(|step: Result<&mut Swap<Link>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(HARRIS()));
            self.shared.open(own, |shared: &mut Shared| {
                shared.history.recall(*seen);
                let (mut fresh, commit, object) = (fresh.take().unwrap(), commit.take().unwrap(), snapshot!(self.object()));
                if let Some(other) = shared.lists.entries.get_ghost(&address) {
                    proof_assert!(shared.lists.is_good(address));
                    fresh.node.disjoint_lemma(other.node.to_ref());
                }
                let entry = Fresh::share(Ghost::new(fresh)).into_inner();
                shared.lists.link(at, address, snapshot!(left), snapshot!(right), entry, step, commit, object, rest);
                shared.record(*seen);
            })
        });
        if node.next.compare_exchange(right, new, step).is_ok() {
            return Some(address);
        }
        unsafe { Perm::drop(new, ghost!(fresh.into_inner().unwrap().node)) };
        None
    }

    /// Adds a node at `position` or before it, and gives its address.
    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Insert))]
    #[ensures(commit.was_run(Op::Insert, result))]
    pub fn insert<C: Commit<Op>>(&self, mut position: usize, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> usize {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let (left, right, seen) = self.walk(position, ghost!(tokens.reborrow()));
            if let Some(new) = self.link(left, right, seen, commit.borrow_mut(), ghost!(tokens.reborrow())) {
                return new;
            }
            position = position.saturating_sub(1);
        }
    }

    #[requires(has_all(*tokens) && self.knows(**seen, victim) && victim.addr_logic() != self.sentinel() && seen@.has_or_null(next))]
    #[requires(**commit != None && commit.unwrap_logic().allows(self.object(), Op::Delete))]
    #[ensures(match result {
        Some(may_free) => commit.unwrap_logic().was_run(Op::Delete, victim.addr_logic()) && is_later(**seen, ^*seen)
            && (^*seen)@.at(victim).next.val() == with_tag_logic(next, true)
            && *may_free.ward() == seen@.at(victim).node@.val().free_next && may_free.val().is_null_logic(),
        None => ^*commit == **commit,
    })]
    fn mark<C: Commit<Op>>(
        &self,
        victim: Link,
        next: Link,
        mut seen: Ghost<&mut Seen<Heap>>,
        mut commit: Ghost<&mut Option<C>>,
        mut tokens: Ghost<Tokens>,
    ) -> Option<Ghost<MayLink>> {
        let (node, at) = (self.node(victim, ghost!(**seen), ghost!(tokens.reborrow())), victim.addr());
        let mut won = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<Link>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(HARRIS()));
            *won = Some(self.shared.open(own, |shared: &mut Shared| {
                shared.history.recall(**seen);
                let may_free = shared.lists.mark(at, snapshot!(next), step, commit.take().unwrap(), snapshot!(self.object()), rest);
                **seen = *shared.record(**seen);
                may_free
            }));
        });
        node.next.compare_exchange(next, with_tag(next, true), step).ok()?;
        Some(ghost!(won.into_inner().unwrap()))
    }

    #[requires(has_all(*tokens) && seen.id() == self.shared.public().2)]
    #[ensures(is_later(**seen, ^*seen) && (^*seen)@.has_free(result))]
    fn load_tail(&self, mut seen: Ghost<&mut Seen<Heap>>, tokens: Ghost<Tokens>) -> Link {
        self.free_tail.load(ghost!(|step: &Read<Link>| {
            self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                **seen = *shared.record(**seen);
                step.shoot_load(&shared.free_tail);
            })
        }))
    }

    #[requires(has_all(*tokens) && self.knows(**seen, victim) && seen@.has_free(last) && **may_free != None)]
    #[requires(*may_free.unwrap_logic().ward() == seen@.at(victim).node@.val().free_next && may_free.unwrap_logic().val().is_null_logic())]
    #[ensures(is_later(**seen, ^*seen) && if result { (^*seen)@.has_free(victim) } else { ^*may_free == **may_free })]
    fn append(
        &self,
        last: Link,
        victim: Link,
        mut may_free: Ghost<&mut Option<MayLink>>,
        mut seen: Ghost<&mut Seen<Heap>>,
        mut tokens: Ghost<Tokens>,
    ) -> bool {
        let (node, end, at) = (self.node(last, ghost!(**seen), ghost!(tokens.reborrow())), last.addr(), victim.addr());
        let step = ghost!(|step: Result<&mut Swap<Link>, &_>| {
            let Ok(step) = step else { return };
            self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                shared.history.recall(**seen);
                shared.lists.append(end, at, may_free.take().unwrap(), step);
                **seen = *shared.record(**seen);
            })
        });
        node.free_next.compare_exchange(null_mut(), victim, step).is_ok()
    }

    /// Adds a node that this thread has marked to the free list.
    #[requires(has_all(*tokens) && self.knows(**seen, victim))]
    #[requires(*may_free.ward() == seen@.at(victim).node@.val().free_next && may_free.val().is_null_logic())]
    #[ensures(is_later(**seen, ^*seen) && (^*seen)@.has_free(victim))]
    fn retire(&self, victim: Link, may_free: Ghost<MayLink>, mut seen: Ghost<&mut Seen<Heap>>, mut tokens: Ghost<Tokens>) {
        let mut may_free = ghost!(Some(may_free.into_inner()));
        let (given, mut now) = (snapshot!(*may_free), ghost!(**seen));
        #[invariant(has_all(*tokens) && *may_free == *given && inv(now) && is_later(**seen, *now))]
        loop {
            let last = self.load_tail(now.borrow_mut(), ghost!(tokens.reborrow()));
            if self.append(last, victim, may_free.borrow_mut(), now.borrow_mut(), ghost!(tokens.reborrow())) {
                break;
            }
        }
        self.free_tail.store(victim, ghost!(|step: &mut Write<Link>| {
            self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                shared.history.recall(*now);
                step.shoot_store(&mut shared.free_tail);
            })
        }));
        ghost!(**seen = *now);
    }

    /// If `left` has changed, the node stays on both lists.
    #[requires(has_all(*tokens) && self.knows(*seen, left) && seen@.has_free(victim))]
    #[requires(seen@.at(victim).next.val() == with_tag_logic(next, true) && !tag_logic(next))]
    fn unlink(&self, left: Link, victim: Link, next: Link, seen: Ghost<Seen<Heap>>, mut tokens: Ghost<Tokens>) {
        let (node, at) = (self.node(left, ghost!(*seen), ghost!(tokens.reborrow())), left.addr());
        proof_assert!(with_tag_logic(next, false) == next);
        let _ = node.next.compare_exchange(victim, next, ghost!(|step: Result<&mut Swap<Link>, &_>| {
            let Ok(step) = step else { return };
            self.shared.open(tokens.into_inner(), |shared: &mut Shared| {
                shared.history.recall(*seen);
                shared.lists.unlink(at, snapshot!(victim), step);
                shared.record(*seen);
            })
        }));
    }

    /// Deletes a live node, from `position` on if there is one, and gives its address. With no live node, it waits.
    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Delete))]
    #[ensures(commit.was_run(Op::Delete, result))]
    pub fn delete<C: Commit<Op>>(&self, mut position: usize, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> usize {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let (left, victim, mut seen) = self.walk(position, ghost!(tokens.reborrow()));
            if victim.is_null() {
                position = 0;
                continue;
            }
            let next = self.load_next(victim, seen.borrow_mut(), ghost!(tokens.reborrow()));
            if let Some(may_free) = self.mark(victim, next, seen.borrow_mut(), commit.borrow_mut(), ghost!(tokens.reborrow())) {
                self.retire(victim, may_free, seen.borrow_mut(), ghost!(tokens.reborrow()));
                self.unlink(left, victim, next, ghost!(*seen), ghost!(tokens.reborrow()));
                return victim.addr();
            }
            position = position.wrapping_add(1);
        }
    }

    /// **No node is lost.** Whether a walk of the main list meets the node, and whether one of the free list does.
    #[requires(status.id() == self.object().id)]
    #[ensures(status@[node] == Status::Live ==> result == (true, false))]
    #[ensures((status@[node] != Status::Absent) == (result.0 || result.1))]
    pub fn locate(self, node: usize, status: Ghost<&Holder<Mapping<usize, Status>>>) -> (bool, bool) {
        let List { head, free_head, shared, .. } = self;
        let shared = ghost!(shared.into_inner().into_inner());
        let lists = ghost!(&shared.lists);
        let head = head.load(ghost!(|step: &Read<Link>| step.shoot_load(&shared.head)));
        let free_head = free_head.load(ghost!(|step: &Read<Link>| step.shoot_load(&shared.free_head)));
        ghost!(lists.status.agrees_with(*status));
        proof_assert!(lists.is_good(node));
        if node == head.addr() || node == free_head.addr() {
            return (false, false);
        }
        (meets(head, false, node, lists), meets(free_head, true, node, lists))
    }
}

#[logic(inline)]
fn chain(lists: Lists, is_free: bool) -> Chain<usize> {
    if is_free { *lists.free } else { *lists.main }
}

#[requires(lists.are_good() && lists.heap().has(head) && head.addr_logic() == chain(**lists, is_free).head)]
#[ensures(result == chain(**lists, is_free).has(wanted))]
fn meets(head: Link, is_free: bool, wanted: usize, lists: Ghost<&Lists>) -> bool {
    let (list, mut passed) = (snapshot!(chain(**lists, is_free)), snapshot!(Mapping::<usize, bool>::cst(false)));
    let mut pointer = head;
    #[invariant(pointer.is_null_logic() || lists.heap().has(pointer) && list.has(pointer.addr_logic()))]
    #[invariant(!passed[wanted] && (passed[list.head] || target(pointer) == Some(list.head)))]
    #[invariant(forall<n: usize> #[trigger(list.next[n])] passed[n] ==>
        match list.next[n] { Some(next) => passed[next] || target(pointer) == Some(next), None => true })]
    while !pointer.is_null() {
        let at = pointer.addr();
        if at == wanted {
            return true;
        }
        proof_assert!(lists.is_good(at) && list.follow(at) == list.next[at]);
        let entry = ghost!(&lists.entries[&at]);
        let node = unsafe { Perm::as_ref(pointer, ghost!(&**entry.node.to_ref())) };
        pointer = if is_free {
            node.free_next.load(ghost!(|step: &Read<Link>| step.shoot_load(entry.free_next.as_ref().unwrap())))
        } else {
            with_tag(node.next.load(ghost!(|step: &Read<Link>| step.shoot_load(&entry.next))), false)
        };
        passed = snapshot!(passed.set(at, true));
    }
    proof_assert!(list.has(wanted) ==> !list.induction(*passed, wanted));
    false
}

/// One of two nodes is deleted, and can still be found.
#[requires(has_all(*tokens))]
#[ensures(result)]
pub fn nothing_is_lost(mut tokens: Ghost<Tokens>) -> bool {
    let (list, mut status) = List::new();
    let first = list.insert(0, ghost!(tokens.reborrow()), status.borrow_mut());
    let second = list.insert(1, ghost!(tokens.reborrow()), status.borrow_mut());
    let deleted = list.delete(0, tokens, status.borrow_mut());
    assert!(first != second && (deleted == first || deleted == second));
    let (on_main, on_free) = list.locate(deleted, status.borrow());
    on_main || on_free
}

/// A client's invariant: this node has been inserted.
struct Inserted(Holder<Mapping<usize, Status>>, usize);

impl Protocol for Inserted {
    type Public = (Id, usize);

    #[logic]
    fn public(self) -> (Id, usize) {
        (self.0.id(), self.1)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.0@[self.1] != Status::Absent }
    }
}

/// Nor is a node lost when an insertion races with a deletion.
#[requires(has_all(*tokens))]
#[ensures(result)]
pub fn nothing_is_lost_in_a_race(tokens: Ghost<Tokens>) -> bool {
    let (list, mut status) = List::new();
    let node = list.insert(0, tokens, status.borrow_mut());
    let inserted = AtomicInvariantSC::new(ghost!(Inserted(status.into_inner(), node)), snapshot!(CLIENT()));
    let (shared, known) = (&list, inserted.borrow());
    let commit = ghost!(move |step: Step<Op>, tokens: Tokens| known.open(tokens, |known: &mut Inserted| step.apply(&mut known.0)));
    thread::scope(|threads| {
        threads.spawn(move |tokens| shared.insert(1, tokens, ghost!(Action(*commit))));
        threads.spawn(move |tokens| shared.delete(0, tokens, ghost!(Action(*commit)))).join_unwrap()
    });
    let status = ghost!(inserted.into_inner().into_inner().0);
    let (on_main, on_free) = list.locate(node, status.borrow());
    on_main || on_free
}
