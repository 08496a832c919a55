//! A lock-free skiplist of any height is a linearizable set, whatever its layout of nodes, its traversal, the heights
//! of its nodes and the order in which it maintains the upper levels. Nodes are never freed.
pub mod layouts;
pub mod picture;
pub mod steps;
pub mod towers;
pub mod traversals;

use self::{
    layouts::{Boxed, Layout, Tagged},
    picture::*,
    steps::*,
    traversals::*,
};
use crate::set::*;
use creusot_std::{ghost::invariant::Tokens, logic::Set, prelude::*};
use portent_std::{
    linearizable::Object,
    update::Update,
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use std::marker::PhantomData;

/// The choices that do not matter. Each call may choose anew, at random.
pub trait Policy {
    #[requires(limit@ > 0)]
    #[ensures(0 < result@ && result <= limit)]
    fn height(key: u32, limit: usize) -> usize;

    /// The levels above the bottom, in any order.
    #[ensures(is_order(result@, height@))]
    fn order(height: usize) -> Vec<usize>;
}

#[logic(open)]
pub fn is_order(order: Seq<usize>, height: Int) -> bool {
    pearlite! {
        (forall<i> 0 <= i && i < order.len() ==> 0 < order[i]@ && order[i]@ < height)
            && forall<level: Int> #[trigger(occurs(order, level))] 0 < level && level < height ==> occurs(order, level)
    }
}

#[logic(open)]
pub fn occurs(order: Seq<usize>, level: Int) -> bool {
    pearlite! { exists<i> 0 <= i && i < order.len() && order[i]@ == level }
}

/// The neighbours of a key at each level.
struct Path {
    before: Vec<Ptr>,
    after: Vec<Ptr>,
}

impl Path {
    #[logic]
    fn is_filled(self, now: Picture, key: Int, from: Int) -> bool {
        pearlite! {
            let (before, after) = (self.before@, self.after@);
            now.has(now.head, 0) && before.len() == now.height(now.head) && after.len() == before.len()
                && forall<i> #[trigger(before[i])] #[trigger(after[i])] from <= i && i < before.len() ==>
                    now.has(before[i], i) && now.has(after[i], i) && now.key(before[i]) < key && key <= now.key(after[i])
        }
    }
}

pub struct SkipList<L, T, P, R> {
    steps: Steps<L, R>,
    choices: PhantomData<(T, P)>,
}

impl<L: Layout, T: Traversal, P: Policy, R> SkipList<L, T, P, R> {
    #[requires(height@ > 0)]
    #[ensures(result.0.object() == Object::new(result.1.id(), SET()) && result.1@ == Set::empty())]
    pub fn new(height: usize) -> (Self, Ghost<Keys>) {
        let (steps, keys) = Steps::new(height);
        (SkipList { steps, choices: PhantomData }, keys)
    }

    /// Also gives whether the key was there, at some instant of the call.
    #[requires(self.steps.structure.has(thread.trail))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && result.0.is_filled((^*thread).trail.now(), key@, 0))]
    #[ensures(knew((^*thread).trail, key@, result.1) && was_listed((^*thread).trail, result.0.after@[0]))]
    #[ensures(result.1 == ((^*thread).trail.now().key(result.0.after@[0]) == key@))]
    fn traverse(&self, key: u32, mut thread: Ghost<&mut Thread>) -> (Path, bool) {
        let start = snapshot!(thread.trail);
        #[invariant(start.leads_to(thread.trail))]
        'search: loop {
            let mut p = self.steps.head(ghost!(&mut **thread));
            let height = self.steps.node(p, ghost!(&mut **thread)).words.len();
            let (mut path, mut level) = (Path { before: std::vec![p; height], after: std::vec![p; height] }, height - 1);
            #[invariant(start.leads_to(thread.trail) && is_before(thread.trail, p, level@, key@))]
            #[invariant(level@ < path.before@.len() && path.is_filled(thread.trail.now(), key@, level@ + 1))]
            loop {
                let Some((before, after)) = T::walk(&self.steps, p, level, key, ghost!(&mut **thread)) else {
                    continue 'search;
                };
                (path.before[level], path.after[level]) = (before, after);
                if level == 0 {
                    return (path, self.steps.node(after, ghost!(&mut **thread)).key == key as i64);
                }
                (p, level) = (before, level - 1);
            }
        }
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Contains(key))]
    #[ensures(update.promise()[(result.0, *result.1)])]
    pub fn contains(&self, key: u32, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        let (prophecy, call, mut thread) = self.steps.structure.begin(tokens, update);
        let (_, is_there) = self.traverse(key, thread.borrow_mut());
        self.steps.structure.answer(prophecy, is_there, call, thread)
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Insert(key))]
    #[ensures(update.promise()[(result.0, *result.1)])]
    pub fn insert(&self, key: u32, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        let (prophecy, call, mut thread) = self.steps.structure.begin(tokens, update);
        let mut call = ghost!(Some(call.into_inner()));
        let given = snapshot!(*call);
        #[invariant(*call == *given && is_pending(*call, Op::Insert(key), prophecy, thread.trail))]
        loop {
            let (path, is_there) = self.traverse(key, thread.borrow_mut());
            if is_there {
                return self.steps.structure.answer(prophecy, false, ghost!(call.into_inner().unwrap()), thread);
            }
            let height = P::height(key, path.after.len());
            let linked = self.steps.link_bottom(
                path.before[0],
                key,
                height,
                &path.after,
                prophecy,
                call.borrow_mut(),
                thread.borrow_mut(),
            );
            if let Some((new, receipt)) = linked {
                self.link_above(new, key, height, path, thread.borrow_mut());
                return (true, receipt);
            }
        }
    }

    #[requires(self.steps.structure.has(thread.trail) && thread.trail.now().has(new, height@ - 1))]
    #[requires(path.is_filled(thread.trail.now(), key@, 0) && height@ <= path.before@.len())]
    fn link_above(&self, new: Ptr, key: u32, height: usize, mut path: Path, mut thread: Ghost<&mut Thread>) {
        let (start, order, mut done) = (snapshot!(thread.trail), P::order(height), 0);
        #[invariant(start.leads_to(thread.trail) && path.is_filled(thread.trail.now(), key@, 0))]
        while done < order.len() {
            let level = order[done];
            if self.steps.change_next(
                path.before[level],
                level,
                path.after[level],
                (new, false),
                snapshot!(Seq::empty()),
                ghost!(&mut **thread),
            ) {
                done += 1;
            } else {
                path = self.traverse(key, ghost!(&mut **thread)).0;
            }
        }
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Remove(key))]
    #[ensures(update.promise()[(result.0, *result.1)])]
    pub fn remove(&self, key: u32, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        let (prophecy, call, mut thread) = self.steps.structure.begin(tokens, update);
        let (path, is_there) = self.traverse(key, thread.borrow_mut());
        if !is_there {
            return self.steps.structure.answer(prophecy, false, call, thread);
        }
        let victim = path.after[0];
        self.mark_above(victim, thread.borrow_mut());
        let mut call = ghost!(Some(call.into_inner()));
        let (given, start) = (snapshot!(*call), snapshot!(thread.trail));
        #[invariant(*call == *given && start.leads_to(thread.trail))]
        loop {
            let (next, is_marked) = self.steps.find_next(victim, 0, thread.borrow_mut());
            if is_marked {
                // Another thread has won. The key may be back by now, but it was absent just after that mark.
                return self.steps.structure.answer(prophecy, false, ghost!(call.into_inner().unwrap()), thread);
            }
            if let Some(receipt) =
                self.steps.mark_bottom(victim, next, snapshot!(key), prophecy, call.borrow_mut(), thread.borrow_mut())
            {
                self.traverse(key, thread.borrow_mut());
                return (true, receipt);
            }
        }
    }

    #[requires(self.steps.structure.has(thread.trail) && thread.trail.now().has(p, 0) && is_key(thread.trail.now().key(p)))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && (^*thread).trail.now().is_marked_above(p))]
    fn mark_above(&self, p: Ptr, mut thread: Ghost<&mut Thread>) {
        let (start, mut done) = (snapshot!(thread.trail), 0);
        let order = P::order(self.steps.node(p, ghost!(&mut **thread)).words.len());
        #[invariant(start.leads_to(thread.trail))]
        #[invariant(forall<i> #[trigger(order@[i])] 0 <= i && i < done@ && i < order@.len() ==>
            thread.trail.now().is_marked(p, order@[i]@))]
        while done < order.len() {
            let level = order[done];
            let (next, is_marked) = self.steps.find_next(p, level, ghost!(&mut **thread));
            if is_marked
                || self.steps.change_next(p, level, next, (next, true), snapshot!(Seq::empty()), ghost!(&mut **thread))
            {
                done += 1;
            }
        }
        proof_assert!(forall<level> 0 < level && level < start.now().height(p) ==>
            occurs(order@, level) && thread.trail.now().is_marked(p, level));
    }
}

impl<L: Layout, T: Traversal, P: Policy, R> AtomicSet<R> for SkipList<L, T, P, R> {
    #[logic]
    fn object(self) -> Object {
        self.steps.structure.object()
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == operation)]
    #[ensures(update.promise()[(result.0, *result.1)])]
    fn apply(&self, operation: Op, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>) {
        match operation {
            Op::Contains(key) => self.contains(key, tokens, update),
            Op::Insert(key) => self.insert(key, tokens, update),
            Op::Remove(key) => self.remove(key, tokens, update),
        }
    }
}

/// Takes the height from the key's low bits, and goes through the levels from the bottom up.
pub struct Upward;

impl Policy for Upward {
    #[requires(limit@ > 0)]
    #[ensures(0 < result@ && result <= limit)]
    fn height(key: u32, limit: usize) -> usize {
        (key.trailing_zeros() as usize).min(limit - 1) + 1
    }

    #[ensures(is_order(result@, height@))]
    fn order(height: usize) -> Vec<usize> {
        let mut order = Vec::new();
        #[invariant(order@.len() == produced.len() && forall<i> 0 <= i && i < order@.len() ==> order@[i]@ == i + 1)]
        for level in 1..height {
            order.push(level);
        }
        proof_assert!(forall<level> 0 < level && level < height@ ==> order@[level - 1]@ == level && occurs(order@, level));
        order
    }
}

#[requires(has_all(*tokens) && height@ > 0)]
#[ensures(result == (true, false, true, false))]
pub fn in_one_thread(height: usize, tokens: Ghost<Tokens>) -> (bool, bool, bool, bool) {
    let (list, keys) = SkipList::<Tagged, Eager, Upward, _>::new(height);
    comes_and_goes(&list, keys, tokens)
}

#[requires(has_all(*tokens) && height@ > 0)]
#[ensures(result.0 != result.1)]
pub fn in_two_threads(height: usize, tokens: Ghost<Tokens>) -> (bool, bool) {
    let (list, keys) = SkipList::<Boxed, Lazy, Upward, _>::new(height);
    one_of_two_inserts(&list, keys, tokens)
}
