//! Two ways to walk one level. They differ in when they unlink marked nodes.
use super::{
    layouts::Layout,
    picture::*,
    steps::*,
};
use crate::set::*;
use creusot_std::prelude::*;
use portent_std::hindsight::Trail;

/// Whether a search for the key may go on from `p`.
#[logic(open)]
pub fn is_before(trail: Trail<Picture>, p: Ptr, level: Int, key: Int) -> bool {
    trail.now().has(p, level) && trail.now().key(p) < key && was_listed(trail, p)
}

/// Whether the key belongs between the two nodes. At the bottom level, the second one gives the answer.
#[logic(open)]
pub fn is_around(trail: Trail<Picture>, ends: Option<(Ptr, Ptr)>, level: Int, key: Int) -> bool {
    pearlite! {
        match ends {
            Some((p, c)) => is_before(trail, p, level, key) && trail.now().has(c, level) && key <= trail.now().key(c)
                && was_listed(trail, c) && (level == 0 ==> knew(trail, key, trail.now().key(c) == key)),
            None => true,
        }
    }
}

#[logic]
fn is_after(trail: Trail<Picture>, p: Ptr, c: Ptr, level: Int) -> bool {
    pearlite! { trail.now().has(c, level) && (level == 0 ==> saw_gap(trail, p, c)) }
}

pub trait Traversal {
    /// With `None`, the search must start again from the head.
    #[requires(steps.structure.has(thread.trail) && is_before(thread.trail, from, level@, key@))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && is_around((^*thread).trail, result, level@, key@))]
    fn walk<L: Layout, R>(
        steps: &Steps<L, R>,
        from: Ptr,
        level: usize,
        key: u32,
        thread: Ghost<&mut Thread>,
    ) -> Option<(Ptr, Ptr)>;
}

/// Unlinks each marked node as it meets it, as Michael's set and the skiplist of Herlihy and Shavit do.
pub struct Eager;

impl Traversal for Eager {
    #[requires(steps.structure.has(thread.trail) && is_before(thread.trail, from, level@, key@))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && is_around((^*thread).trail, result, level@, key@))]
    fn walk<L: Layout, R>(
        steps: &Steps<L, R>,
        from: Ptr,
        level: usize,
        key: u32,
        mut thread: Ghost<&mut Thread>,
    ) -> Option<(Ptr, Ptr)> {
        let start = snapshot!(thread.trail);
        let (mut p, mut c) = (from, steps.find_next(from, level, ghost!(&mut **thread)).0);
        #[invariant(start.leads_to(thread.trail) && is_before(thread.trail, p, level@, key@)
            && is_after(thread.trail, p, c, level@))]
        loop {
            let (next, is_marked) = steps.find_next(c, level, ghost!(&mut **thread));
            if is_marked {
                let run = snapshot!(Seq::singleton(c).push_back(next));
                if !steps.change_next(p, level, c, (next, false), run, ghost!(&mut **thread)) {
                    return None;
                }
            } else if steps.node(c, ghost!(&mut **thread)).key < key as i64 {
                p = c;
            } else {
                return Some((p, c));
            }
            c = next;
        }
    }
}

/// Walks over marked nodes, and unlinks the last run of them in one step, as Harris's list does.
pub struct Lazy;

impl Traversal for Lazy {
    #[requires(steps.structure.has(thread.trail) && is_before(thread.trail, from, level@, key@))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && is_around((^*thread).trail, result, level@, key@))]
    fn walk<L: Layout, R>(
        steps: &Steps<L, R>,
        from: Ptr,
        level: usize,
        key: u32,
        mut thread: Ghost<&mut Thread>,
    ) -> Option<(Ptr, Ptr)> {
        let start = snapshot!(thread.trail);
        let (mut p, mut first) = (from, steps.find_next(from, level, ghost!(&mut **thread)).0);
        let (mut c, mut has_skipped, mut run) = (first, false, snapshot!(Seq::singleton(first)));
        #[invariant(start.leads_to(thread.trail) && is_before(thread.trail, p, level@, key@)
            && is_after(thread.trail, p, first, level@))]
        #[invariant(thread.trail.now().has(c, level@) && (has_skipped || c == first))]
        #[invariant(level@ == 0 ==> thread.trail.now().is_run(*run, first, c))]
        loop {
            let (next, is_marked) = steps.find_next(c, level, ghost!(&mut **thread));
            if is_marked {
                (has_skipped, run) = (true, snapshot!(run.push_back(next)));
            } else if steps.node(c, ghost!(&mut **thread)).key < key as i64 {
                (p, first, has_skipped, run) = (c, next, false, snapshot!(Seq::singleton(next)));
            } else {
                break;
            }
            c = next;
        }
        if has_skipped {
            let is_unlinked = steps.change_next(p, level, first, (c, false), run, ghost!(&mut **thread));
            if !is_unlinked || steps.find_next(c, level, ghost!(&mut **thread)).1 {
                return None;
            }
        }
        Some((p, c))
    }
}
