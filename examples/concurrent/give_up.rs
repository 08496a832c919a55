//! The give-up template (Shasha and Goodman) is a linearizable set, for any kind of node. A search locks one node at a time,
//! so a split may move its key away between two nodes. It sees that from the node's range, and starts again at the root.
//! give_up_nodes.rs makes a B+ tree and a hash table of it.
use crate::locks::{Guarded, SpinLock};
use creusot_std::{
    cell::PermCell,
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::{FMap, FSet, Id, Mapping},
    prelude::*,
    std::thread::{self, JoinHandleExt},
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    flow::Search,
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

declare_namespace! { ATLAS }
declare_namespace! { CLIENT }

#[derive(Clone, Copy)]
pub enum Op {
    Contains,
    Insert,
    Remove,
}

impl Op {
    /// Whether the key is there afterwards.
    #[logic(open, inline)]
    pub fn leaves(self, was_there: bool) -> bool {
        match self {
            Op::Contains => was_there,
            Op::Insert => true,
            Op::Remove => false,
        }
    }
}

pub struct Call(pub Op, pub u32);

impl Model for Call {
    type State = Mapping<u32, bool>;
    /// Whether the key was there.
    type Answer = bool;

    #[logic(open)]
    fn step(self, before: Mapping<u32, bool>, after: Mapping<u32, bool>, answer: bool) -> bool {
        answer == before.get(self.1) && after == before.set(self.1, self.0.leaves(answer))
    }
}

/// What a node does with the search for one key.
pub enum Role {
    OutOfRange,
    Sends(usize),
    Decides(bool),
}

impl Role {
    #[logic(open, inline)]
    pub fn next(self) -> Option<usize> {
        match self {
            Role::Sends(next) => Some(next),
            _ => None,
        }
    }
}

/// A key takes the same way as before, or passes `new` in place of `child`. Each pair is a node's role before and after.
#[logic(open, inline)]
pub fn splits(parent: (Role, Role), child: (Role, Role), new: Role, at: usize, spare: usize) -> bool {
    if new == Role::OutOfRange {
        parent.1 == parent.0 && child.1 == child.0
    } else {
        parent == (Role::Sends(at), Role::Sends(spare)) && child == (new, Role::OutOfRange)
    }
}

/// Sequential code, which knows nothing of locks, flows or the rest of the graph.
pub trait Node: Sized + Send {
    #[logic]
    fn role(self, key: u32) -> Role;

    #[ensures(forall<key: u32> result.role(key) == Role::Decides(false))]
    fn empty() -> Self;

    #[ensures(forall<key: u32> result.role(key) == Role::OutOfRange)]
    fn spare() -> Self;

    #[ensures(forall<key: u32> result.role(key) == Role::Sends(child))]
    fn above(child: usize) -> Self;

    #[ensures(result ==> forall<key: u32> self.role(key) == Role::OutOfRange)]
    fn is_spare(&self) -> bool;

    fn is_full(&self) -> bool;

    #[ensures(result == (self.role(key) != Role::OutOfRange))]
    fn in_range(&self, key: u32) -> bool;

    #[requires(self.role(key) != Role::OutOfRange)]
    #[ensures(result == self.role(key).next())]
    fn find_next(&self, key: u32) -> Option<usize>;

    #[requires(self.role(key) != Role::OutOfRange && self.role(key).next() == None)]
    #[ensures(self.role(key) == Role::Decides(result))]
    #[ensures(forall<k: u32> (^self).role(k) == if k == key { Role::Decides(op.leaves(result)) } else { self.role(k) })]
    fn decide(&mut self, op: Op, key: u32) -> bool;

    /// Moves part of `child`, which lies at `at`, to a new node for the place `spare`. `self` may have ceased to be its parent.
    #[ensures(match result {
        Some(new) => forall<key: u32>
            splits(((*self).role(key), (^self).role(key)), ((*child).role(key), (^child).role(key)), new.role(key), at, spare),
        None => ^self == *self && ^child == *child,
    })]
    fn split(&mut self, child: &mut Self, at: usize, spare: usize) -> Option<Self>;
}

const ROOT: usize = 0;

/// What a node's lock guards. The node may differ from what the atlas has of it only while the lock is held.
struct Guard<N> {
    cell: Perm<PermCell<N>>,
    published: Holder<N>,
}

impl<N> Protocol for Guard<N> {
    type Public = (PermCell<N>, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.cell.ward(), self.published.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.published@ == *self.cell.val() }
    }
}

/// The one global invariant: each node's range is its inset, and the node that decides a key is right about it.
struct Atlas<N> {
    nodes: FMap<usize, Keeper<N>>,
    ids: Snapshot<Mapping<usize, Option<Id>>>,
    search: Snapshot<Search<usize, u32>>,
    keys: Keeper<Mapping<u32, bool>>,
}

#[logic]
fn role<N: Node>(nodes: FMap<usize, Keeper<N>>, n: usize, key: u32) -> Role {
    pearlite! { match nodes.get(n) { Some(node) => node@.role(key), None => Role::OutOfRange } }
}

#[logic]
fn search_of<N: Node>(nodes: FMap<usize, Keeper<N>>, used: FSet<usize>, rank: Mapping<usize, Int>) -> Search<usize, u32> {
    pearlite! {
        Search {
            nodes: used,
            root: ROOT,
            next: |(n, key): (usize, u32)| role(nodes, n, key).next(),
            inset: |(n, key): (usize, u32)| role(nodes, n, key) != Role::OutOfRange,
            rank,
        }
    }
}

impl<N: Node> Protocol for Atlas<N> {
    type Public = (Mapping<usize, Option<Id>>, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.ids, self.keys.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            self.has_ids() && self.search.is_valid() && self.search.root == ROOT
                && (forall<n: usize, key: u32> #[trigger(self.search.has(n, key))]
                    self.search.has(n, key) == (role(self.nodes, n, key) != Role::OutOfRange))
                && (forall<n: usize, key: u32> #[trigger(self.search.next[(n, key)])]
                    self.search.next[(n, key)] == role(self.nodes, n, key).next())
                && forall<n: usize, key: u32> #[trigger(role(self.nodes, n, key))]
                    role(self.nodes, n, key) != Role::Decides(!self.keys@[key])
        }
    }
}

impl<N: Node> Atlas<N> {
    #[logic]
    fn has_ids(self) -> bool {
        pearlite! {
            forall<n: usize> #[trigger(self.nodes.get(n))]
                self.ids[n] == match self.nodes.get(n) { Some(node) => Some(node.id()), None => None }
        }
    }

    /// Records what the holder of a lock has made of its node.
    #[check(ghost)]
    #[requires(self.has_ids() && self.ids[at] == Some(guard.published.id()))]
    #[ensures((^self).has_ids() && ^self == Atlas { nodes: (^self).nodes, ..*self })]
    #[ensures((^guard).protocol() && (^guard).public() == guard.public())]
    #[ensures(forall<key: u32> #[trigger(role(self.nodes, at, key))] role(self.nodes, at, key) == guard.published@.role(key))]
    #[ensures(forall<n: usize, key: u32> #[trigger(role((^self).nodes, n, key))] #[trigger(role(self.nodes, n, key))]
        role((^self).nodes, n, key) == if n == at { guard.cell.val().role(key) } else { role(self.nodes, n, key) })]
    fn publish(&mut self, at: usize, guard: &mut Guard<N>) {
        let node = snapshot!(*guard.cell.val());
        self.nodes.get_mut_ghost(&at).unwrap().set(&mut guard.published, node);
    }

    /// No other node decides the key, so this one speaks for the set.
    #[check(ghost)]
    #[requires(self.protocol() && self.ids[at] == Some(guard.published.id()) && guard.published@.role(key) == Role::Decides(found))]
    #[requires(forall<k: u32> guard.cell.val().role(k) == if k == key { Role::Decides(op.leaves(found)) } else { guard.published@.role(k) })]
    #[requires(commit.allows(*object, Call(op, key)) && object.id == self.keys.id() && object.leaves(tokens))]
    #[ensures((^self).protocol() && (^self).public() == self.public() && (^guard).protocol() && (^guard).public() == guard.public())]
    #[ensures(commit.was_run(Call(op, key), found))]
    fn decide<C: Commit<Call>>(
        &mut self,
        at: usize,
        guard: &mut Guard<N>,
        op: Op,
        key: u32,
        found: bool,
        commit: C,
        object: Snapshot<Object>,
        tokens: Tokens,
    ) {
        self.publish(at, guard);
        snapshot!(self.search.keysets());
        proof_assert!(self.search.decides(at, key) && self.keys@[key] == found);
        proof_assert!(forall<n: usize> n != at ==> !self.search.decides(n, key) && role(self.nodes, n, key) != Role::Decides(found));
        let event = snapshot!((*object, Call(op, key), self.keys@.set(key, op.leaves(found)), found));
        commit.run(&mut self.keys, event, tokens);
    }

    /// The replacement lemma, for the three nodes of a split.
    #[check(ghost)]
    #[requires(self.protocol() && above != at && above != spare && at != spare && self.ids[above] == Some(parent.published.id()))]
    #[requires(self.ids[at] == Some(child.published.id()) && self.ids[spare] == Some(new.published.id()))]
    #[requires(forall<key: u32> new.published@.role(key) == Role::OutOfRange)]
    #[requires(forall<key: u32> splits((parent.published@.role(key), parent.cell.val().role(key)),
        (child.published@.role(key), child.cell.val().role(key)), new.cell.val().role(key), at, spare))]
    #[ensures((^self).protocol() && (^self).public() == self.public() && (^new).protocol() && (^new).public() == new.public())]
    #[ensures((^parent).protocol() && (^parent).public() == parent.public() && (^child).protocol() && (^child).public() == child.public())]
    fn split(&mut self, above: usize, parent: &mut Guard<N>, at: usize, child: &mut Guard<N>, spare: usize, new: &mut Guard<N>) {
        let old = self.search;
        self.publish(above, parent);
        self.publish(at, child);
        self.publish(spare, new);
        let search = snapshot!(search_of(self.nodes, old.nodes.insert(spare), old.rank.set(spare, old.rank[at].max(0))));
        proof_assert!(forall<key: u32> #[trigger(role(self.nodes, spare, key))] !old.has(spare, key) && (search.has(spare, key) ==>
            old.sends(above, at, key) && old.has(at, key) && search.next[(spare, key)] == old.next[(at, key)]));
        proof_assert!(forall<m: usize, n: usize, key: u32> search.sends(m, n, key) ==>
            old.sends(if m == spare { at } else { m }, if n == spare { at } else { n }, key));
        self.search = Search::replace(old, search, snapshot!((above, at, spare, spare)));
    }

    /// And for a root that has moved down.
    #[check(ghost)]
    #[requires(self.protocol() && spare != ROOT && self.ids[ROOT] == Some(root.published.id()) && self.ids[spare] == Some(new.published.id()))]
    #[requires(*new.cell.val() == root.published@)]
    #[requires(forall<key: u32> new.published@.role(key) == Role::OutOfRange)]
    #[requires(forall<key: u32> root.cell.val().role(key) == Role::Sends(spare))]
    #[ensures((^self).protocol() && (^self).public() == self.public() && (^new).protocol() && (^new).public() == new.public())]
    #[ensures((^root).protocol() && (^root).public() == root.public())]
    fn grow(&mut self, root: &mut Guard<N>, spare: usize, new: &mut Guard<N>) {
        let old = self.search;
        self.publish(ROOT, root);
        self.publish(spare, new);
        let rank = snapshot!(|n: usize| if n == spare { 2 * old.rank[ROOT] + 1 } else { 2 * old.rank[n] });
        let search = snapshot!(search_of(self.nodes, old.nodes.insert(spare), *rank));
        proof_assert!(old.has(ROOT, 0u32));
        proof_assert!(forall<key: u32> #[trigger(role(self.nodes, spare, key))] !old.has(spare, key) && old.has(ROOT, key)
            && search.has(spare, key) && search.next[(spare, key)] == old.next[(ROOT, key)]);
        proof_assert!(forall<m: usize, n: usize, key: u32> search.sends(m, n, key) ==>
            if m == ROOT { n == spare } else { old.sends(if m == spare { ROOT } else { m }, n, key) && n != spare });
        self.search = Search::replace(old, search, snapshot!((ROOT, spare, spare, spare)));
    }
}

struct Slot<N> {
    cell: PermCell<N>,
    lock: Guarded<SpinLock, Guard<N>>,
}

pub struct Set<N: Node> {
    slots: Vec<Slot<N>>,
    /// The first spare slot. Only a hint: the proof assumes nothing of it.
    used: AtomicUsize,
    atlas: Ghost<AtomicInvariantSC<Atlas<N>>>,
}

#[logic(inline)]
fn are_named<N>(slots: Seq<Slot<N>>, ids: Mapping<usize, Option<Id>>) -> bool {
    pearlite! {
        forall<n: usize> #[trigger(ids[n])] if n@ < slots.len() {
            slots[n@].lock.public().0 == slots[n@].cell && ids[n] == Some(slots[n@].lock.public().1)
        } else {
            ids[n] == None
        }
    }
}

impl<N: Node> Invariant for Set<N> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.atlas.namespace() == ATLAS() && self.slots@.len() > 0 && are_named(self.slots@, self.atlas.public().0) }
    }
}

impl<N: Node> Set<N> {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.atlas.public().1, ATLAS())
    }

    #[logic(inline)]
    fn is_guard(self, at: usize, guard: Guard<N>) -> bool {
        pearlite! {
            at@ < self.slots@.len() && *guard.cell.ward() == self.slots@[at@].cell && self.atlas.public().0[at] == Some(guard.published.id())
        }
    }

    /// With room for `capacity` nodes. Once they are used up, nodes grow in place of splitting.
    #[requires(capacity@ > 0)]
    #[ensures(result.0.object() == Object::new(result.1.id(), ATLAS()) && result.1@ == Mapping::cst(false))]
    pub fn new(capacity: usize) -> (Self, Ghost<Holder<Mapping<u32, bool>>>) {
        let mut slots: Vec<Slot<N>> = Vec::new();
        let mut nodes = FMap::<usize, Keeper<N>>::new();
        let mut ids = snapshot!(Mapping::<usize, Option<Id>>::cst(None));
        #[invariant(inv(slots) && inv(nodes) && are_named(slots@, *ids))]
        #[invariant(forall<n: usize> #[trigger(nodes.get(n))] ids[n] == match nodes.get(n) { Some(node) => Some(node.id()), None => None })]
        #[invariant(forall<n: usize, key: u32> #[trigger(role(*nodes, n, key))]
            role(*nodes, n, key) == if n == ROOT && slots@.len() > 0 { Role::Decides(false) } else { Role::OutOfRange })]
        while slots.len() < capacity {
            let (at, before) = (slots.len(), snapshot!(*nodes));
            let node = if at == ROOT { N::empty() } else { N::spare() };
            let (keeper, published) = Keeper::new(snapshot!(node));
            let (cell, permission) = PermCell::new(node);
            ids = snapshot!(ids.set(at, Some(keeper.id())));
            ghost!(nodes.insert_ghost(at, keeper.into_inner()));
            proof_assert!(forall<n: usize, key: u32> n != at ==> role(*nodes, n, key) == role(*before, n, key));
            let lock = Guarded::new(ghost!(Guard { cell: permission.into_inner(), published: published.into_inner() }));
            slots.push(Slot { cell, lock });
        }
        let search = snapshot!(search_of(*nodes, FSet::singleton(ROOT), Mapping::cst(0)));
        snapshot!(search.start());
        let (keys, holder) = Keeper::new(snapshot!(Mapping::cst(false)));
        let atlas = ghost!(Atlas { nodes: nodes.into_inner(), ids, search, keys: keys.into_inner() });
        (Set { slots, used: AtomicUsize::new(1), atlas: AtomicInvariantSC::new(atlas, snapshot!(ATLAS())) }, holder)
    }

    #[requires(has_all(*tokens) && at@ < self.slots@.len())]
    #[ensures(self.is_guard(at, *result) && result.protocol())]
    fn lock(&self, at: usize, tokens: Ghost<Tokens>) -> Ghost<Guard<N>> {
        self.slots[at].lock.take(tokens)
    }

    #[requires(has_all(*tokens) && self.is_guard(at, *guard) && guard.protocol())]
    fn unlock(&self, at: usize, guard: Ghost<Guard<N>>, tokens: Ghost<Tokens>) {
        self.slots[at].lock.give_back(guard, tokens)
    }

    #[requires(self.is_guard(at, **guard))]
    #[ensures(*result == *guard.cell.val() && ^result == *(^*guard).cell.val())]
    #[ensures((^*guard).cell.ward() == guard.cell.ward() && (^*guard).published == guard.published)]
    fn node<'a>(&'a self, at: usize, guard: Ghost<&'a mut Guard<N>>) -> &'a mut N {
        unsafe { self.slots[at].cell.borrow_mut(ghost!(&mut guard.into_inner().cell)) }
    }

    /// A node sends keys only to nodes.
    #[check(ghost)]
    #[requires(has_all(*tokens) && self.is_guard(at, **guard) && guard.published@.role(key) == Role::Sends(next))]
    #[ensures(next@ < self.slots@.len())]
    fn follow(&self, at: usize, guard: Ghost<&Guard<N>>, key: u32, next: usize, tokens: Ghost<Tokens>) {
        ghost!(self.atlas.open(tokens.into_inner(), |atlas: &mut Atlas<N>| {
            atlas.nodes[&at].agrees_with(&guard.published);
            proof_assert!(atlas.search.sends(at, next, key) && atlas.search.has(next, key));
        }));
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Call(op, key)))]
    #[ensures(commit.was_run(Call(op, key), result))]
    pub fn apply<C: Commit<Call>>(&self, op: Op, key: u32, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> bool {
        let (mut above, mut at) = (ROOT, ROOT);
        #[invariant(has_all(*tokens) && above@ < self.slots@.len() && at@ < self.slots@.len())]
        loop {
            let mut guard = self.lock(at, ghost!(tokens.reborrow()));
            let node = self.node(at, guard.borrow_mut());
            let is_full = node.is_full();
            let next = if !node.in_range(key) {
                ROOT
            } else if let Some(next) = node.find_next(key) {
                self.follow(at, guard.borrow(), key, next, ghost!(tokens.reborrow()));
                next
            } else {
                let found = node.decide(op, key);
                ghost! {
                    let (own, rest) = tokens.reborrow().split(snapshot!(ATLAS()));
                    self.atlas.open(own, |atlas: &mut Atlas<N>| {
                        atlas.decide(at, &mut guard, op, key, found, commit.into_inner(), snapshot!(self.object()), rest)
                    })
                };
                self.unlock(at, guard, ghost!(tokens.reborrow()));
                if is_full {
                    self.relieve(above, at, tokens);
                }
                return found;
            };
            self.unlock(at, guard, ghost!(tokens.reborrow()));
            if is_full {
                self.relieve(above, at, ghost!(tokens.reborrow()));
            }
            (above, at) = (at, next);
        }
    }

    /// Splits a full node, or moves a full root down. It has no commit, so it cannot change the set.
    #[requires(has_all(*tokens) && above@ < self.slots@.len() && at@ < self.slots@.len())]
    fn relieve(&self, above: usize, at: usize, mut tokens: Ghost<Tokens>) {
        let spare = self.used.load(SeqCst);
        if spare >= self.slots.len() || spare == above || spare == at {
            return;
        }
        let mut new = self.lock(spare, ghost!(tokens.reborrow()));
        if self.node(spare, new.borrow_mut()).is_spare() {
            let is_taken = if at == ROOT {
                self.grow(spare, new.borrow_mut(), ghost!(tokens.reborrow()))
            } else {
                above != at && self.split(above, at, spare, new.borrow_mut(), ghost!(tokens.reborrow()))
            };
            if is_taken {
                self.used.store(spare + 1, SeqCst);
            }
        }
        self.unlock(spare, new, tokens);
    }

    #[requires(has_all(*tokens) && spare != ROOT && self.is_guard(spare, **new) && new.protocol())]
    #[requires(forall<key: u32> new.published@.role(key) == Role::OutOfRange)]
    #[ensures(self.is_guard(spare, ^*new) && (^*new).protocol())]
    fn grow(&self, spare: usize, mut new: Ghost<&mut Guard<N>>, mut tokens: Ghost<Tokens>) -> bool {
        let mut root = self.lock(ROOT, ghost!(tokens.reborrow()));
        let node = self.node(ROOT, root.borrow_mut());
        let is_full = node.is_full();
        if is_full {
            *self.node(spare, ghost!(&mut **new)) = std::mem::replace(node, N::above(spare));
            ghost!(self.atlas.open(tokens.reborrow(), |atlas: &mut Atlas<N>| atlas.grow(&mut root, spare, &mut **new)));
        }
        self.unlock(ROOT, root, tokens);
        is_full
    }

    #[requires(has_all(*tokens) && above@ < self.slots@.len() && at@ < self.slots@.len() && above != at && above != spare && at != spare)]
    #[requires(self.is_guard(spare, **new) && new.protocol() && forall<key: u32> new.published@.role(key) == Role::OutOfRange)]
    #[ensures(self.is_guard(spare, ^*new) && (^*new).protocol())]
    fn split(&self, above: usize, at: usize, spare: usize, mut new: Ghost<&mut Guard<N>>, mut tokens: Ghost<Tokens>) -> bool {
        let mut parent = self.lock(above, ghost!(tokens.reborrow()));
        let mut child = self.lock(at, ghost!(tokens.reborrow()));
        let half = self.node(above, parent.borrow_mut()).split(self.node(at, child.borrow_mut()), at, spare);
        let is_split = half.is_some();
        if let Some(half) = half {
            *self.node(spare, ghost!(&mut **new)) = half;
            ghost!(self.atlas.open(tokens.reborrow(), |atlas: &mut Atlas<N>| {
                atlas.split(above, &mut parent, at, &mut child, spare, &mut **new)
            }));
        }
        self.unlock(at, child, ghost!(tokens.reborrow()));
        self.unlock(above, parent, tokens);
        is_split
    }
}

#[requires(has_all(*tokens))]
#[ensures(result == (true, false))]
pub fn keeps_the_other_key<N: Node>(mut tokens: Ghost<Tokens>) -> (bool, bool) {
    let (set, mut keys) = Set::<N>::new(100);
    set.apply(Op::Insert, 1, ghost!(tokens.reborrow()), keys.borrow_mut());
    set.apply(Op::Insert, 2, ghost!(tokens.reborrow()), keys.borrow_mut());
    set.apply(Op::Remove, 2, ghost!(tokens.reborrow()), keys.borrow_mut());
    let one = set.apply(Op::Contains, 1, ghost!(tokens.reborrow()), keys.borrow_mut());
    (one, set.apply(Op::Contains, 2, tokens, keys.borrow_mut()))
}

/// A client's invariant: 7 is in the set.
struct HasSeven(Holder<Mapping<u32, bool>>);

impl Protocol for HasSeven {
    type Public = Id;

    #[logic]
    fn public(self) -> Id {
        self.0.id()
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.0@[7u32] }
    }
}

/// A key is found, whichever nodes another thread's insertion splits meanwhile.
#[requires(has_all(*tokens))]
#[ensures(result)]
pub fn found_during_a_split<N: Node>(other: u32, tokens: Ghost<Tokens>) -> bool {
    let (set, mut keys) = Set::<N>::new(100);
    set.apply(Op::Insert, 7, tokens, keys.borrow_mut());
    let seven = AtomicInvariantSC::new(ghost!(HasSeven(keys.into_inner())), snapshot!(CLIENT()));
    let (set, seven) = (&set, seven.borrow());
    let commit = ghost!(move |step: Step<Call>, tokens: Tokens| seven.open(tokens, |seven: &mut HasSeven| step.apply(&mut seven.0)));
    thread::scope(|threads| {
        threads.spawn(move |tokens| set.apply(Op::Insert, other, tokens, ghost!(Action(*commit))));
        threads.spawn(move |tokens| set.apply(Op::Contains, 7, tokens, ghost!(Action(*commit)))).join_unwrap()
    })
}
