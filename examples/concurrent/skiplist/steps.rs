//! The atomic steps on the nodes, for any layout. Each contract speaks only of the caller's trail.
use super::{
    layouts::Layout,
    picture::*,
    towers::*,
};
use crate::set::*;
use creusot_std::{
    ghost::perm::Perm,
    logic::{Mapping, Set},
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
use portent_std::{
    atomic::{AtomicExt, Read, Swap},
    hindsight::{self, Call, Outcome, Structure, Trail},
    linearizable::Object,
    prophecy::{Prophecy, Resolution},
};
use std::ptr::null_mut;

pub type Thread<'a> = hindsight::Thread<'a, Picture>;
type Shared<L, R> = hindsight::Shared<Picture, Towers<L>, R>;
type Exchange<'a, 'b, 'c> = Result<(&'a mut Swap<Ptr>, &'b mut Resolution<Outcome<Op>>), &'c Read<Ptr>>;

pub struct Steps<L, R> {
    head: AtomicPtr<Node>,
    pub structure: Structure<Picture, Towers<L>, R>,
}

impl<L: Layout, R> Invariant for Steps<L, R> {
    #[logic]
    fn invariant(self) -> bool {
        self.structure.shared.public().0 == self.head
    }
}

/// Whether `call` has yet to do this operation, and belongs to this trail and prophecy.
#[logic(open, inline)]
pub fn is_pending<R>(
    call: Option<Call<Op, R>>,
    operation: Op,
    prophecy: Prophecy<Outcome<Op>>,
    trail: Trail<Picture>,
) -> bool {
    let terms = call.unwrap_logic().terms();
    call != None
        && call.unwrap_logic().outcome() == None
        && (terms.operation, terms.prophecy, terms.origin) == (operation, prophecy, trail.origin())
}

impl<L: Layout, R> Steps<L, R> {
    #[requires(height@ > 0)]
    #[ensures(result.0.structure.object() == Object::new(result.1.id(), SET()) && result.1@ == Set::empty())]
    pub fn new(height: usize) -> (Self, Ghost<Keys>) {
        let nowhere = std::vec![null_mut(); height];
        let (tail, last) = Fresh::<L>::allocate(TOP, height, &nowhere);
        let tails = std::vec![tail; height];
        let (first, fresh) = Fresh::<L>::allocate(-1, height, &tails);
        let (head, may_load) = AtomicPtr::new(first);
        let (no_nodes, no_links) = (snapshot!(Mapping::cst(None)), snapshot!(Mapping::cst((tail, false))));
        let (nodes, links) =
            (snapshot!(no_nodes.set(tail, Some(last.node()))), snapshot!(graft(*no_links, tail, nowhere@)));
        let picture = snapshot!(Picture {
            head: first,
            nodes: nodes.set(first, Some(fresh.node())),
            links: graft(*links, first, tails@),
            listed: |p: Ptr| p == first || p == tail,
            keys: Set::empty(),
        });
        let towers = ghost! {
            let mut towers = Towers::new(may_load, no_nodes, no_links).into_inner();
            towers.publish(tail, last.into_inner(), snapshot!(nowhere@), no_nodes, no_links);
            towers.publish(first, fresh.into_inner(), snapshot!(tails@), nodes, links);
            towers
        };
        let (structure, keys) = Structure::new(towers, snapshot!(picture.started(tail)), snapshot!(SET()));
        (Steps { head, structure }, keys)
    }

    #[requires(self.structure.has(thread.trail))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && was_listed((^*thread).trail, result))]
    #[ensures({ let now = (^*thread).trail.now(); result == now.head && now.has(result, 0) && now.key(result) == -1 })]
    pub fn head(&self, mut thread: Ghost<&mut Thread>) -> Ptr {
        self.head.load(ghost!(|step: &Read<Ptr>| {
            let Thread { tokens, trail } = &mut **thread;
            self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<L, R>| {
                step.shoot_load(&shared.memory.head);
                shared.history.observe(trail);
                snapshot!(trail.now().first());
            })
        }))
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().nodes[p] != None)]
    #[ensures((^*thread).trail == thread.trail && *result == thread.trail.now().node(p))]
    pub fn node(&self, p: Ptr, mut thread: Ghost<&mut Thread>) -> &Node {
        let permission = ghost! {
            let Thread { tokens, trail } = &mut **thread;
            &**self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<L, R>| {
                shared.history.recall(trail);
                shared.memory.node(p, snapshot!(shared.history.now()))
            }).to_ref()
        };
        unsafe { Perm::as_ref(p, permission) }
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(p, level@))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && result.1.word() == result.0)]
    #[ensures(shows((^*thread).trail, p, level@, result.1.link()))]
    fn load(&self, p: Ptr, level: usize, mut thread: Ghost<&mut Thread>) -> (Ptr, Ghost<L>) {
        let mut meaning = ghost!(None);
        let word = self.node(p, ghost!(&mut **thread)).words[level].load(ghost!(|step: &Read<Ptr>| {
            let Thread { tokens, trail } = &mut **thread;
            *meaning = Some(self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<L, R>| {
                shared.history.observe(trail);
                snapshot!(trail.now().link(p, level@));
                shared.memory.load(step, p, *Int::new(level as i128), snapshot!(trail.now()))
            }));
        }));
        snapshot!(if was_listed(thread.trail, p) && thread.trail.now().key(p) < TOP@ { look_back(thread.trail, p); });
        (word, ghost!(meaning.unwrap()))
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(p, level@))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && shows((^*thread).trail, p, level@, result))]
    pub fn find_next(&self, p: Ptr, level: usize, thread: Ghost<&mut Thread>) -> Link {
        let (word, meaning) = self.load(p, level, thread);
        L::unpack(word, meaning)
    }

    /// The word at this level, if it is unmarked and leads to `expected`.
    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(p, level@))]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(match result { Some((word, meaning)) => meaning.word() == word
        && is_like(*meaning, expected), None => true })]
    fn expect(&self, p: Ptr, level: usize, expected: Ptr, thread: Ghost<&mut Thread>) -> Option<(Ptr, Ghost<L>)> {
        let (word, meaning) = self.load(p, level, thread);
        let (next, is_marked) = L::unpack(word, meaning);
        if next == expected && !is_marked { Some((word, meaning)) } else { None }
    }

    /// Maintenance: replaces an unmarked link to `expected`. It may mark an upper level, point one anywhere, or skip a
    /// run.
    #[requires(self.structure.has(thread.trail))]
    #[requires({ let now = thread.trail.now(); now.has(p, level@) && now.key(p) < TOP@ && now.has(expected, level@)
        && now.has(new.0, level@) })]
    #[requires(new.1 ==> level@ > 0 && new.0 == expected && is_key(thread.trail.now().key(p)))]
    #[requires(level@ == 0 ==> thread.trail.now().is_run(*run, expected, new.0))]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(result ==> (^*thread).trail.now().links[(p, level@)] == new
        && (level@ == 0 ==> saw_gap((^*thread).trail, p, new.0)))]
    pub fn change_next(
        &self,
        p: Ptr,
        level: usize,
        expected: Ptr,
        new: Link,
        run: Snapshot<Seq<Ptr>>,
        mut thread: Ghost<&mut Thread>,
    ) -> bool {
        let Some((found, old)) = self.expect(p, level, expected, ghost!(&mut **thread)) else { return false };
        let (word, meaning) = L::pack(new);
        let atomic = &self.node(p, ghost!(&mut **thread)).words[level];
        let step = ghost!(|step: Result<&mut Swap<Ptr>, &_>| {
            let Ok(step) = step else { return };
            let Thread { tokens, trail } = &mut **thread;
            let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
            self.structure.shared.open(own, |shared: &mut Shared<L, R>| {
                shared.history.recall(trail);
                let now = snapshot!(shared.history.now());
                shared.memory.swap(step, p, *Int::new(level as i128), expected, *old, *meaning, now);
                let next = snapshot!(if new.1 { now.marked(p, level@) } else { now.relinked(p, level@, new.0, *run) });
                shared.history.record(next, Ghost::new(rest));
                shared.history.observe(trail);
                snapshot!(if level@ == 0 { next.link(p, 0); look_back(*trail, p); });
            })
        });
        atomic.compare_exchange(found, word, step).is_ok()
    }

    /// Marks the bottom level if it still leads to `expected`, which is the instant of `remove`.
    #[requires(self.structure.has(thread.trail) && is_pending(**call, Op::Remove(*key), prophecy, thread.trail))]
    #[requires({ let now = thread.trail.now(); now.has(p, 0) && now.key(p) == key@ && now.is_marked_above(p)
        && now.has(expected, 0) })]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(match result {
        Some(receipt) => call.unwrap_logic().terms().promise[(true, *receipt)],
        None => ^*call == **call,
    })]
    pub fn mark_bottom(
        &self,
        p: Ptr,
        expected: Ptr,
        key: Snapshot<u32>,
        prophecy: Prophecy<Outcome<Op>>,
        mut call: Ghost<&mut Option<Call<Op, R>>>,
        mut thread: Ghost<&mut Thread>,
    ) -> Option<Ghost<R>> {
        let (found, old) = self.expect(p, 0, expected, ghost!(&mut **thread))?;
        let (word, meaning) = L::pack((expected, true));
        let atomic = &self.node(p, ghost!(&mut **thread)).words[0];
        let mut receipt = ghost!(None);
        let step = ghost!(|step: Exchange| {
            let Ok((step, duty)) = step else { return };
            let Thread { tokens, trail } = &mut **thread;
            let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
            let call = Ghost::new(call.take().unwrap().settle(duty));
            *receipt = Some(self.structure.shared.open(own, |shared: &mut Shared<L, R>| {
                shared.history.recall(trail);
                let now = snapshot!(shared.history.now());
                shared.memory.swap(step, p, 0int, expected, *old, *meaning, now);
                shared.history.commit(call, snapshot!(now.marked(p, 0)), snapshot!(true), Ghost::new(rest))
            }));
        });
        atomic.compare_exchange_resolving(found, word, &prophecy, (true, true), step).ok()?;
        Some(ghost!(receipt.into_inner().unwrap().into_inner()))
    }

    /// Makes a node, and links it at the bottom level if `p` still leads to its successor. That is the instant of
    /// `insert`.
    #[requires(self.structure.has(thread.trail) && is_pending(**call, Op::Insert(key), prophecy, thread.trail))]
    #[requires({ let now = thread.trail.now(); now.has(p, 0) && now.key(p) < key@ && key@ < now.key(successors@[0]) })]
    #[requires(0 < height@ && height@ <= successors@.len())]
    #[requires(forall<level> 0 <= level && level < height@ ==> thread.trail.now().has(successors@[level], level))]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(match result {
        Some((new, receipt)) => call.unwrap_logic().terms().promise[(true, *receipt)]
            && (^*thread).trail.now().has(new, height@ - 1),
        None => ^*call == **call,
    })]
    pub fn link_bottom(
        &self,
        p: Ptr,
        key: u32,
        height: usize,
        successors: &[Ptr],
        prophecy: Prophecy<Outcome<Op>>,
        mut call: Ghost<&mut Option<Call<Op, R>>>,
        mut thread: Ghost<&mut Thread>,
    ) -> Option<(Ptr, Ghost<R>)> {
        let (new, fresh) = Fresh::<L>::allocate(key as i64, height, successors);
        let (expected, node, tower) = (successors[0], snapshot!(fresh.node()), snapshot!(successors@));
        let (found, old) = self.expect(p, 0, expected, ghost!(&mut **thread))?;
        let (word, meaning) = L::pack((new, false));
        let atomic = &self.node(p, ghost!(&mut **thread)).words[0];
        let mut receipt = ghost!(None);
        let step = ghost!(|step: Exchange| {
            let Ok((step, duty)) = step else { return };
            let Thread { tokens, trail } = &mut **thread;
            let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
            let call = Ghost::new(call.take().unwrap().settle(duty));
            *receipt = Some(self.structure.shared.open(own, |shared: &mut Shared<L, R>| {
                shared.history.recall(trail);
                let now = snapshot!(shared.history.now());
                shared.memory.swap(step, p, 0int, expected, *old, *meaning, now);
                shared.memory.publish(
                    new,
                    fresh.into_inner(),
                    tower,
                    snapshot!(now.nodes),
                    snapshot!(now.links.set((p, 0), (new, false))),
                );
                let receipt = shared.history.commit(
                    call,
                    snapshot!(now.inserted(p, new, *node, *tower)),
                    snapshot!(true),
                    Ghost::new(rest),
                );
                shared.history.observe(trail);
                receipt
            }));
        });
        atomic.compare_exchange_resolving(found, word, &prophecy, (true, true), step).ok()?;
        Some((new, ghost!(receipt.into_inner().unwrap().into_inner())))
    }
}

/// What a call knows once it has read `link`.
#[logic(open)]
pub fn shows(trail: Trail<Picture>, p: Ptr, level: Int, link: Link) -> bool {
    pearlite! {
        let (now, key) = (trail.now(), trail.now().key(p));
        link == now.links[(p, level)] && (if link.1 { is_key(key) } else { was_listed(trail, p) })
            && (key < TOP@ ==> now.has(link.0, level))
            && (level == 0 && key < TOP@ && was_listed(trail, p) ==>
            saw_gap(trail, p, link.0) && (is_key(key) ==> knew(trail, key, !link.1)))
    }
}
