//! The atomic steps on the nodes. Each contract speaks only of the caller's trail and of its guards.
use super::{
    nodes::*,
    picture::*,
};
use crate::set::*;
use creusot_std::{
    ghost::perm::Perm,
    logic::{Mapping, Set},
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
use portent_std::{
    atomic::{Read, Swap, Write},
    hindsight::{self, Call, Structure, Trail},
    linearizable::Object,
};
use std::ptr::null_mut;

pub type Thread<'a> = hindsight::Thread<'a, Picture>;
type Shared<R> = hindsight::Shared<Picture, Nodes, R>;

pub struct Steps<R> {
    root: AtomicPtr<Node>,
    pub structure: Structure<Picture, Nodes, R>,
}

impl<R> Invariant for Steps<R> {
    #[logic]
    fn invariant(self) -> bool {
        self.structure.shared.public().0 == self.root
    }
}

/// Whether the caller has locked `n`, and it is in the tree.
#[logic(open, inline)]
pub fn holds(trail: Trail<Picture>, n: Ptr, guard: Guard) -> bool {
    is_guard(trail.now().heap, n, guard) && guard.state.view().1 == Status::Live && guard.is_at_rest()
}

#[logic(open, inline)]
pub fn fields_of(guard: Guard) -> Fields {
    guard.state.view().0
}

/// Whether the call has said that it will change the set by this operation.
#[logic(open, inline)]
pub fn is_announced<R>(call: Call<Op, R>, operation: Op, trail: Trail<Picture>) -> bool {
    call.outcome() == Some((true, true)) && call.terms().operation == operation && call.terms().origin == trail.origin()
}

impl<R> Steps<R> {
    /// The root has a key below all others.
    #[ensures(result.0.structure.object() == Object::new(result.1.id(), SET()) && result.1@ == Set::empty())]
    pub fn new() -> (Self, Ghost<Keys>) {
        let fields = Fields { left: null_mut(), right: null_mut(), is_deleted: true };
        let (first, fresh, _) = Fresh::allocate(-1, fields, snapshot!(Status::Live), false);
        let (root, may_load) = AtomicPtr::new(first);
        let empty = snapshot!(Heap {
            root: first,
            nodes: Mapping::cst(None),
            fields: Mapping::cst(fields),
            status: Mapping::cst(Status::Live)
        });
        let picture = snapshot!(Picture::start(empty.with_new(first, fresh.node(), (fields, Status::Live))));
        let mut nodes = Nodes::new(may_load, empty);
        ghost!(nodes.publish(first, fresh.into_inner(), snapshot!((fields, Status::Live)), empty));
        let (structure, keys) = Structure::new(nodes, picture, snapshot!(SET()));
        (Steps { root, structure }, keys)
    }

    #[requires(self.structure.has(thread.trail))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && reached((^*thread).trail, result, key@))]
    pub fn root(&self, key: Snapshot<u32>, mut thread: Ghost<&mut Thread>) -> Ptr {
        self.root.load(ghost!(|step: &Read<Ptr>| {
            let Thread { tokens, trail } = &mut **thread;
            self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                step.shoot_load(&shared.memory.root);
                shared.history.observe(trail);
                snapshot!(trail.now().root());
            })
        }))
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[ensures((^*thread).trail == thread.trail && *result == thread.trail.now().node(n))]
    pub fn node(&self, n: Ptr, mut thread: Ghost<&mut Thread>) -> &Node {
        let permission = ghost! {
            let Thread { tokens, trail } = &mut **thread;
            &**self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                shared.history.recall(trail);
                shared.memory.node(n, snapshot!(shared.history.now().heap))
            }).to_ref()
        };
        unsafe { Perm::as_ref(n, permission) }
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[ensures((^*thread).trail == thread.trail && *result == thread.trail.now().node(n).link(side))]
    fn link(&self, n: Ptr, side: Side, thread: Ghost<&mut Thread>) -> &AtomicPtr<Node> {
        let node = self.node(n, thread);
        if side { &node.right } else { &node.left }
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[requires(*guard != None ==> is_guard(thread.trail.now().heap, n, *guard.unwrap_logic()))]
    #[ensures(thread.trail.leads_to((^*thread).trail))]
    #[ensures(result == (^*thread).trail.now().child(n, side) && (^*thread).trail.now().is_null_or_node(result))]
    #[ensures(*guard != None ==> result == fields_of(*guard.unwrap_logic()).child(side))]
    pub fn child(&self, n: Ptr, side: Side, guard: Ghost<Option<&Guard>>, mut thread: Ghost<&mut Thread>) -> Ptr {
        self.link(n, side, ghost!(&mut **thread)).load(ghost!(|step: &Read<Ptr>| {
            let Thread { tokens, trail } = &mut **thread;
            self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                shared.history.observe(trail);
                snapshot!(trail.now().follow(n, side));
                shared.memory.read_child(step, n, side, snapshot!(trail.now().heap));
                if let Some(guard) = *guard {
                    shared.memory.agree(n, guard, snapshot!(trail.now().heap));
                }
            })
        }))
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[requires(*guard != None ==> is_guard(thread.trail.now().heap, n, *guard.unwrap_logic()))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && result == (^*thread).trail.now().heap.fields[n].is_deleted)]
    #[ensures(*guard != None ==> result == fields_of(*guard.unwrap_logic()).is_deleted)]
    pub fn is_deleted(&self, n: Ptr, guard: Ghost<Option<&Guard>>, mut thread: Ghost<&mut Thread>) -> bool {
        self.node(n, ghost!(&mut **thread)).is_deleted.load(ghost!(|step: &Read<bool>| {
            let Thread { tokens, trail } = &mut **thread;
            self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                shared.history.observe(trail);
                shared.memory.read_flag(step, n, snapshot!(trail.now().heap));
                if let Some(guard) = *guard {
                    shared.memory.agree(n, guard, snapshot!(trail.now().heap));
                }
            })
        }))
    }

    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[ensures((^*thread).trail == thread.trail)]
    #[ensures(match result { Some(guard) => is_guard(thread.trail.now().heap, n, *guard)
        && guard.is_at_rest(), None => true })]
    fn try_lock(&self, n: Ptr, mut thread: Ghost<&mut Thread>) -> Option<Ghost<Guard>> {
        let (node, mut won) = (self.node(n, ghost!(&mut **thread)), ghost!(None));
        let step = ghost!(|step: Result<&mut Swap<bool>, &_>| {
            let Ok(step) = step else { return };
            let Thread { tokens, trail } = &mut **thread;
            *won = Some(self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                shared.history.recall(trail);
                shared.memory.acquire(step, n, snapshot!(shared.history.now().heap))
            }));
        });
        node.is_locked.compare_exchange(false, true, step).ok()?;
        Some(ghost!(won.into_inner().unwrap()))
    }

    /// With `None`, the node has been removed and is not locked.
    #[requires(self.structure.has(thread.trail) && thread.trail.now().has(n))]
    #[ensures((^*thread).trail == thread.trail && (result != None ==> holds(thread.trail, n, *result.unwrap_logic())))]
    pub fn lock(&self, n: Ptr, mut thread: Ghost<&mut Thread>) -> Option<Ghost<Guard>> {
        let start = snapshot!(thread.trail);
        #[invariant(thread.trail == *start)]
        loop {
            let Some(guard) = self.try_lock(n, ghost!(&mut **thread)) else { continue };
            if unsafe { !self.node(n, ghost!(&mut **thread)).is_removed.get(ghost!(&guard.is_removed)) } {
                return Some(guard);
            }
            self.unlock(n, guard, thread);
            return None;
        }
    }

    #[requires(self.structure.has(thread.trail) && is_guard(thread.trail.now().heap, n, *guard) && guard.is_at_rest())]
    #[ensures((^*thread).trail == thread.trail)]
    pub fn unlock(&self, n: Ptr, guard: Ghost<Guard>, mut thread: Ghost<&mut Thread>) {
        self.node(n, ghost!(&mut **thread)).is_locked.store(
            false,
            ghost!(|step: &mut Write<bool>| {
                let Thread { tokens, trail } = &mut **thread;
                self.structure.shared.open(tokens.reborrow(), |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    shared.memory.release(step, n, guard.into_inner(), snapshot!(shared.history.now().heap))
                })
            }),
        )
    }

    /// The instant of `remove`, or of an `insert` that revives a node.
    #[requires(self.structure.has(thread.trail) && holds(thread.trail, n, **guard)
        && fields_of(**guard).is_deleted != is_deleted)]
    #[requires(thread.trail.now().key(n) == key@
        && is_announced(*call, if is_deleted { Op::Remove(*key) } else { Op::Insert(*key) }, thread.trail))]
    #[ensures((^*thread).trail == thread.trail && holds(thread.trail, n, ^*guard) && call.terms().promise[(true, *result)])]
    pub fn set_flag(
        &self,
        n: Ptr,
        is_deleted: bool,
        key: Snapshot<u32>,
        guard: Ghost<&mut Guard>,
        call: Ghost<Call<Op, R>>,
        mut thread: Ghost<&mut Thread>,
    ) -> Ghost<R> {
        let mut receipt = ghost!(None);
        self.node(n, ghost!(&mut **thread)).is_deleted.store(
            is_deleted,
            ghost!(|step: &mut Write<bool>| {
                let Thread { tokens, trail } = &mut **thread;
                let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
                *receipt = Some(self.structure.shared.open(own, |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    let now = snapshot!(shared.history.now());
                    shared.memory.write_flag(step, n, guard.into_inner(), snapshot!(now.heap));
                    shared.history.commit(
                        call,
                        snapshot!(now.flagged(n, is_deleted)),
                        snapshot!(true),
                        Ghost::new(rest),
                    )
                }));
            }),
        );
        ghost!(receipt.into_inner().unwrap().into_inner())
    }

    /// The instant of an `insert` that makes a node.
    #[requires(self.structure.has(thread.trail) && holds(thread.trail, n, **guard)
        && fields_of(**guard).child(side).is_null_logic())]
    #[requires({ let now = thread.trail.now(); now.covers(n, key@) && key@ != now.key(n) && side == (key@ > now.key(n)) })]
    #[requires(is_announced(*call, Op::Insert(key), thread.trail))]
    #[ensures((^*thread).trail == thread.trail && holds(thread.trail, n, ^*guard) && call.terms().promise[(true, *result)])]
    pub fn add_leaf(
        &self,
        n: Ptr,
        side: Side,
        key: u32,
        guard: Ghost<&mut Guard>,
        call: Ghost<Call<Op, R>>,
        mut thread: Ghost<&mut Thread>,
    ) -> Ghost<R> {
        let fields = Fields { left: null_mut(), right: null_mut(), is_deleted: false };
        let (leaf, fresh, _) = Fresh::allocate(key as i64, fields, snapshot!(Status::Live), false);
        let (node, state, mut receipt) = (snapshot!(fresh.node()), snapshot!((fields, Status::Live)), ghost!(None));
        self.link(n, side, ghost!(&mut **thread)).store(
            leaf,
            ghost!(|step: &mut Write<Ptr>| {
                let Thread { tokens, trail } = &mut **thread;
                let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
                *receipt = Some(self.structure.shared.open(own, |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    let now = snapshot!(shared.history.now());
                    shared.memory.write_child(step, n, side, guard.into_inner(), snapshot!(now.heap));
                    shared.memory.publish(
                        leaf,
                        fresh.into_inner(),
                        state,
                        snapshot!(now.heap.with_child(n, side, leaf)),
                    );
                    shared.history.commit(
                        call,
                        snapshot!(now.inserted(n, side, leaf, *node, *state)),
                        snapshot!(true),
                        Ghost::new(rest),
                    )
                }));
            }),
        );
        ghost!(receipt.into_inner().unwrap().into_inner())
    }

    /// Ends the life of a node that has been unlinked. Whoever locks it next will search again.
    #[requires(self.structure.has(thread.trail) && is_guard(thread.trail.now().heap, n, *guard)
        && guard.state@.1 == Status::Dead)]
    #[ensures((^*thread).trail == thread.trail)]
    fn retire(&self, n: Ptr, mut guard: Ghost<Guard>, mut thread: Ghost<&mut Thread>) {
        unsafe { self.node(n, ghost!(&mut **thread)).is_removed.set(ghost!(&mut guard.is_removed), true) };
        self.unlock(n, guard, thread);
    }

    /// Puts `heir` in the place of `y`, its deleted parent, which has no other child. Unlocks `y`.
    #[requires(self.structure.has(thread.trail) && holds(thread.trail, p, **above) && holds(thread.trail, y, *guard))]
    #[requires(fields_of(**above).child(side) == y && fields_of(*guard).child(*inner) == heir)]
    #[requires(fields_of(*guard).is_deleted && fields_of(*guard).child(!*inner).is_null_logic())]
    #[ensures((^*thread).trail == thread.trail && holds(thread.trail, p, ^*above))]
    pub fn bypass(
        &self,
        (p, side): (Ptr, Side),
        (y, heir): (Ptr, Ptr),
        inner: Snapshot<Side>,
        above: Ghost<&mut Guard>,
        mut guard: Ghost<Guard>,
        mut thread: Ghost<&mut Thread>,
    ) {
        self.link(p, side, ghost!(&mut **thread)).store(
            heir,
            ghost!(|step: &mut Write<Ptr>| {
                let Thread { tokens, trail } = &mut **thread;
                let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
                self.structure.shared.open(own, |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    let now = snapshot!(shared.history.now());
                    shared.memory.agree(y, &guard, snapshot!(now.heap));
                    shared.memory.write_child(step, p, side, above.into_inner(), snapshot!(now.heap));
                    shared.memory.set_status(
                        y,
                        snapshot!(Status::Dead),
                        &mut guard,
                        snapshot!(now.heap.with_child(p, side, heir)),
                    );
                    shared.history.record(snapshot!(now.unlinked(p, side, y, *inner)), Ghost::new(rest))
                })
            }),
        );
        self.retire(y, guard, thread);
    }

    /// Hangs a locked copy of `y` below its child `x`, in the place of the subtree that lies between their keys.
    #[requires(self.structure.has(thread.trail) && holds(thread.trail, y, **top) && holds(thread.trail, x, **low))]
    #[requires(fields_of(**top).child(inner) == x
        && fields == fields_of(**top).with_child(inner, fields_of(**low).child(!inner)))]
    #[ensures(thread.trail.leads_to((^*thread).trail) && is_guard((^*thread).trail.now().heap, result.0, *result.1))]
    #[ensures(result.1.state@ == (fields, Status::Half(inner)) && !*result.1.is_removed.val())]
    #[ensures((^*thread).trail.now().key(result.0) == thread.trail.now().key(y))]
    #[ensures(top.becomes(^*top, (fields_of(**top), Status::Copied(result.0))))]
    #[ensures(low.becomes(^*low, (fields_of(**low).with_child(!inner, result.0), Status::Live)))]
    pub fn hang_copy(
        &self,
        y: Ptr,
        inner: Side,
        x: Ptr,
        fields: Fields,
        top: Ghost<&mut Guard>,
        low: Ghost<&mut Guard>,
        mut thread: Ghost<&mut Thread>,
    ) -> (Ptr, Ghost<Guard>) {
        let key = self.node(y, ghost!(&mut **thread)).key;
        let (copy, fresh, guard) = Fresh::allocate(key, fields, snapshot!(Status::Half(inner)), true);
        let (node, state) = (snapshot!(fresh.node()), snapshot!((fields, Status::Half(inner))));
        self.link(x, !inner, ghost!(&mut **thread)).store(
            copy,
            ghost!(|step: &mut Write<Ptr>| {
                let Thread { tokens, trail } = &mut **thread;
                let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
                self.structure.shared.open(own, |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    let (now, status) = (snapshot!(shared.history.now()), snapshot!(Status::Copied(copy)));
                    let hung = snapshot!(now.heap.with_child(x, !inner, copy));
                    shared.memory.agree(y, &top, snapshot!(now.heap));
                    shared.memory.write_child(step, x, !inner, low.into_inner(), snapshot!(now.heap));
                    shared.memory.set_status(y, status, top.into_inner(), hung);
                    shared.memory.publish(copy, fresh.into_inner(), state, snapshot!(hung.with_status(y, *status)));
                    shared.history.record(snapshot!(now.copied(y, inner, x, copy, *node, *state)), Ghost::new(rest));
                    shared.history.observe(trail);
                })
            }),
        );
        (copy, ghost!(guard.into_inner().unwrap()))
    }

    /// Puts `x` in the place of `y`, whose copy takes over. Unlocks `y` and the copy.
    #[requires(self.structure.has(thread.trail) && holds(thread.trail, p, **above) && holds(thread.trail, x, **low))]
    #[requires({ let now = thread.trail.now(); is_guard(now.heap, y, *top) && is_guard(now.heap, copy, *new)
        && now.key(copy) == now.key(y) })]
    #[requires(fields_of(**above).child(side) == y && fields_of(**low).child(!*inner) == copy)]
    #[requires(top.state@ == (fields_of(*new).with_child(*inner, x), Status::Copied(copy)))]
    #[requires(new.state@.1 == Status::Half(*inner) && !*new.is_removed.val())]
    #[ensures((^*thread).trail == thread.trail && holds(thread.trail, p, ^*above))]
    pub fn lift(
        &self,
        (p, side): (Ptr, Side),
        (y, x, copy): (Ptr, Ptr, Ptr),
        inner: Snapshot<Side>,
        (above, low): (Ghost<&mut Guard>, Ghost<&Guard>),
        (mut top, mut new): (Ghost<Guard>, Ghost<Guard>),
        mut thread: Ghost<&mut Thread>,
    ) {
        self.link(p, side, ghost!(&mut **thread)).store(
            x,
            ghost!(|step: &mut Write<Ptr>| {
                let Thread { tokens, trail } = &mut **thread;
                let (own, rest) = tokens.reborrow().split(snapshot!(self.structure.shared.namespace()));
                self.structure.shared.open(own, |shared: &mut Shared<R>| {
                    shared.history.recall(trail);
                    let now = snapshot!(shared.history.now());
                    let lifted = snapshot!(now.heap.with_child(p, side, x));
                    shared.memory.agree(x, *low, snapshot!(now.heap));
                    shared.memory.agree(y, &top, snapshot!(now.heap));
                    shared.memory.agree(copy, &new, snapshot!(now.heap));
                    shared.memory.write_child(step, p, side, above.into_inner(), snapshot!(now.heap));
                    shared.memory.set_status(y, snapshot!(Status::Dead), &mut top, lifted);
                    shared.memory.set_status(
                        copy,
                        snapshot!(Status::Live),
                        &mut new,
                        snapshot!(lifted.with_status(y, Status::Dead)),
                    );
                    shared.history.record(snapshot!(now.lifted(p, side, y, *inner, x, copy)), Ghost::new(rest))
                })
            }),
        );
        self.retire(y, top, ghost!(&mut **thread));
        self.unlock(copy, new, thread);
    }
}
