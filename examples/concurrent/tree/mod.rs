//! The search tree of Feldman, Enea, Morrison, Rinetzky and Shoham is a linearizable set, even while other threads
//! unlink and rotate its nodes. A search takes no lock, so it may walk through nodes that have left the tree. Nodes are
//! never freed.
pub mod nodes;
pub mod picture;
pub mod steps;

use self::{
    nodes::Guard,
    picture::*,
    steps::*,
};
use crate::set::*;
use creusot_std::{ghost::invariant::Tokens, logic::Set, prelude::*, std::thread};
use portent_std::{
    linearizable::Object,
    update::Update,
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;

pub struct Tree<R> {
    steps: Steps<R>,
}

impl<R> Tree<R> {
    #[ensures(result.0.object() == Object::new(result.1.id(), SET()) && result.1@ == Set::empty())]
    pub fn new() -> (Self, Ghost<Keys>) {
        let (steps, keys) = Steps::new();
        (Tree { steps }, keys)
    }

    /// The node that has the key. Or else the last one on the way, and the side on which it had no child.
    #[requires(self.steps.structure.has(thread.trail))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && reached((^*thread).trail, result.0, key@))]
    #[ensures({
        let own = (^*thread).trail.now().key(result.0);
        match result.1 { Some(side) => key@ != own && side == (key@ > own)
            && knew((^*thread).trail, key@, false), None => key@ == own }
    })]
    fn locate(&self, key: u32, mut thread: Ghost<&mut Thread>) -> (Ptr, Option<Side>) {
        let start = snapshot!(thread.trail);
        let mut n = self.steps.root(snapshot!(key), ghost!(&mut **thread));
        #[invariant(start.leads_to(thread.trail) && reached(thread.trail, n, key@))]
        loop {
            let own = self.steps.node(n, ghost!(&mut **thread)).key;
            if own == key as i64 {
                return (n, None);
            }
            let side = own < key as i64;
            let child = self.steps.child(n, side, ghost!(None), ghost!(&mut **thread));
            snapshot!(look_back(thread.trail, n, key@));
            if child.is_null() {
                return (n, Some(side));
            }
            n = child;
        }
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Contains(key))]
    #[ensures(update.promise()[(result.0, *result.1)])]
    pub fn contains(&self, key: u32, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        let (prophecy, call, mut thread) = self.steps.structure.begin(tokens, update);
        let (n, gap) = self.locate(key, thread.borrow_mut());
        let is_there = gap.is_none() && !self.steps.is_deleted(n, ghost!(None), thread.borrow_mut());
        snapshot!(look_back(thread.trail, n, key@));
        self.steps.structure.answer(prophecy, is_there, call, thread)
    }

    /// `insert` and `remove` differ only where the key has no node.
    #[requires(has_all(*tokens) && update.object() == self.object())]
    #[requires(update.operation() == if removes { Op::Remove(key) } else { Op::Insert(key) })]
    #[ensures(update.promise()[(result.0, *result.1)])]
    fn change(&self, key: u32, removes: bool, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        let (steps, structure) = (&self.steps, &self.steps.structure);
        let (prophecy, call, mut thread) = structure.begin(tokens, update);
        #[invariant(thread.trail.origin() == call.terms().origin)]
        loop {
            let (n, gap) = self.locate(key, thread.borrow_mut());
            if removes && gap.is_some() {
                return structure.answer(prophecy, false, call, thread);
            }
            let Some(mut guard) = steps.lock(n, thread.borrow_mut()) else { continue };
            let receipt = if let Some(side) = gap {
                if !steps.child(n, side, ghost!(Some(&*guard)), thread.borrow_mut()).is_null() {
                    steps.unlock(n, guard, thread.borrow_mut());
                    continue;
                }
                steps.add_leaf(
                    n,
                    side,
                    key,
                    guard.borrow_mut(),
                    structure.announce(prophecy, (true, true), call),
                    thread.borrow_mut(),
                )
            } else {
                if steps.is_deleted(n, ghost!(Some(&*guard)), thread.borrow_mut()) == removes {
                    snapshot!(look_back(thread.trail, n, key@));
                    steps.unlock(n, guard, thread.borrow_mut());
                    return structure.answer(prophecy, false, call, thread);
                }
                let call = structure.announce(prophecy, (true, true), call);
                steps.set_flag(n, removes, snapshot!(key), guard.borrow_mut(), call, thread.borrow_mut())
            };
            steps.unlock(n, guard, thread.borrow_mut());
            return (true, receipt);
        }
    }

    #[requires(self.steps.structure.has(thread.trail) && holds(thread.trail, n, **guard))]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(match result { Some((child, below)) => child == fields_of(**guard).child(side)
        && holds((^*thread).trail, child, *below), None => true })]
    fn lock_child(
        &self,
        n: Ptr,
        side: Side,
        guard: Ghost<&Guard>,
        mut thread: Ghost<&mut Thread>,
    ) -> Option<(Ptr, Ghost<Guard>)> {
        let child = self.steps.child(n, side, ghost!(Some(*guard)), ghost!(&mut **thread));
        if child.is_null() { None } else { Some((child, self.steps.lock(child, thread)?)) }
    }

    #[requires(self.steps.structure.has(thread.trail) && holds(thread.trail, n, **guard))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && result == fields_of(**guard))]
    fn fields(&self, n: Ptr, guard: Ghost<&Guard>, mut thread: Ghost<&mut Thread>) -> Fields {
        let left = self.steps.child(n, false, ghost!(Some(*guard)), ghost!(&mut **thread));
        let right = self.steps.child(n, true, ghost!(Some(*guard)), ghost!(&mut **thread));
        Fields { left, right, is_deleted: self.steps.is_deleted(n, ghost!(Some(*guard)), thread) }
    }

    /// Takes a child of the node at which the search for `near` ends, and unlinks it if it is deleted and has one child
    /// at most. Like `rotate`, this gets no update, so it cannot change the set.
    #[requires(has_all(*tokens))]
    pub fn unlink(&self, near: u32, side: Side, tokens: Ghost<Tokens>) {
        let mut thread = self.steps.structure.enter(tokens);
        let (p, _) = self.locate(near, thread.borrow_mut());
        let Some(mut above) = self.steps.lock(p, thread.borrow_mut()) else { return };
        if let Some((y, guard)) = self.lock_child(p, side, above.borrow(), thread.borrow_mut()) {
            let Fields { left, right, is_deleted } = self.fields(y, guard.borrow(), thread.borrow_mut());
            if is_deleted && (left.is_null() || right.is_null()) {
                let heir = if left.is_null() { right } else { left };
                self.steps.bypass(
                    (p, side),
                    (y, heir),
                    snapshot!(left.is_null_logic()),
                    above.borrow_mut(),
                    guard,
                    thread.borrow_mut(),
                );
            } else {
                self.steps.unlock(y, guard, thread.borrow_mut());
            }
        }
        self.steps.unlock(p, above, thread.borrow_mut());
    }

    /// Takes such a child too, and lifts its child on the side `inner` above it. The node that goes down is replaced by
    /// a copy, so that a search that stands on it still finds its way.
    #[requires(has_all(*tokens))]
    pub fn rotate(&self, near: u32, side: Side, inner: Side, tokens: Ghost<Tokens>) {
        let mut thread = self.steps.structure.enter(tokens);
        let (p, _) = self.locate(near, thread.borrow_mut());
        let Some(mut above) = self.steps.lock(p, thread.borrow_mut()) else { return };
        if let Some((y, mut top)) = self.lock_child(p, side, above.borrow(), thread.borrow_mut()) {
            if let Some((x, mut low)) = self.lock_child(y, inner, top.borrow(), thread.borrow_mut()) {
                let middle = self.steps.child(x, !inner, ghost!(Some(&*low)), thread.borrow_mut());
                let old = self.fields(y, top.borrow(), thread.borrow_mut());
                let fields = if inner { Fields { right: middle, ..old } } else { Fields { left: middle, ..old } };
                let (copy, new) =
                    self.steps.hang_copy(y, inner, x, fields, top.borrow_mut(), low.borrow_mut(), thread.borrow_mut());
                self.steps.lift(
                    (p, side),
                    (y, x, copy),
                    snapshot!(inner),
                    (above.borrow_mut(), low.borrow()),
                    (top, new),
                    thread.borrow_mut(),
                );
                self.steps.unlock(x, low, thread.borrow_mut());
            } else {
                self.steps.unlock(y, top, thread.borrow_mut());
            }
        }
        self.steps.unlock(p, above, thread.borrow_mut());
    }
}

impl<R> AtomicSet<R> for Tree<R> {
    #[logic]
    fn object(self) -> Object {
        self.steps.structure.object()
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == operation)]
    #[ensures(update.promise()[(result.0, *result.1)])]
    fn apply(&self, operation: Op, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        match operation {
            Op::Contains(key) => self.contains(key, tokens, update),
            Op::Insert(key) => self.change(key, false, tokens, update),
            Op::Remove(key) => self.change(key, true, tokens, update),
        }
    }
}

/// The answers are those of a set, although two other threads restructure the tree meanwhile.
#[requires(has_all(*tokens))]
#[ensures(result == (true, false, true, false))]
pub fn during_maintenance(tokens: Ghost<Tokens>) -> (bool, bool, bool, bool) {
    let (tree, keys) = Tree::new();
    let tree = &tree;
    thread::scope(move |threads| {
        threads.spawn(move |tokens| tree.unlink(0, true, tokens));
        threads.spawn(move |tokens| tree.rotate(0, true, false, tokens));
        comes_and_goes(tree, keys, tokens)
    })
}

#[requires(has_all(*tokens))]
#[ensures(result.0 != result.1)]
pub fn in_two_threads(tokens: Ghost<Tokens>) -> (bool, bool) {
    let (tree, keys) = Tree::new();
    one_of_two_inserts(&tree, keys, tokens)
}
