//! The permissions for the nodes, how they match a picture, and what the lock of a node guards.
use super::picture::{Fields, Heap, Node, Picture, Ptr, Side, State, Status};
use creusot_std::{
    cell::PermCell,
    ghost::{GhostShared, perm::Perm},
    logic::FMap,
    prelude::*,
    std::sync::atomic_sc::{AtomicBool, AtomicPtr},
};
use portent_std::{
    atomic::{Read, Swap, Write},
    halves::{Holder, Keeper},
    hindsight::Memory,
};

/// The right to read a node for ever, which can be copied.
pub type Published = GhostShared<Box<Perm<*const Node>>>;

/// The holder of a lock knows the node's state, since nobody can change it without this half.
pub struct Guard {
    pub state: Holder<State>,
    pub is_removed: Perm<PermCell<bool>>,
}

impl Guard {
    #[logic(open, inline)]
    pub fn is_of(self, node: Node) -> bool {
        self.state.id() == *node.id && *self.is_removed.ward() == node.is_removed
    }

    /// Whether the lock may be released.
    #[logic(open, inline)]
    pub fn is_at_rest(self) -> bool {
        self.state.view().1 == if *self.is_removed.val() { Status::Dead } else { Status::Live }
    }

    #[logic(open, inline)]
    pub fn becomes(self, later: Self, state: State) -> bool {
        later.state.id() == self.state.id() && later.is_removed == self.is_removed && later.state.view() == state
    }
}

impl Node {
    #[logic(open, inline)]
    pub fn link(self, side: Side) -> AtomicPtr<Node> {
        if side { self.right } else { self.left }
    }
}

struct Rights {
    left: Perm<AtomicPtr<Node>>,
    right: Perm<AtomicPtr<Node>>,
    is_deleted: Perm<AtomicBool>,
    is_locked: Perm<AtomicBool>,
    state: Keeper<State>,
    guard: Option<Guard>,
}

impl Rights {
    #[logic]
    fn are_for(self, node: Node, state: State) -> bool {
        (*self.left.ward(), *self.right.ward(), *self.is_deleted.ward()) == (node.left, node.right, node.is_deleted)
            && state.0 == Fields { left: self.left.val(), right: self.right.val(), is_deleted: self.is_deleted.val() }
            && (self.state.id(), self.state.view(), *self.is_locked.ward()) == (*node.id, state, node.is_locked)
            && match self.guard {
                Some(guard) => guard.is_of(node) && guard.is_at_rest(),
                None => self.is_locked.val(),
            }
    }
}

/// The permissions for a node that is not yet linked.
pub struct Fresh {
    node: Ghost<Box<Perm<*const Node>>>,
    rights: Rights,
}

impl Fresh {
    #[logic]
    pub fn node(self) -> Node {
        *self.node.val()
    }

    #[logic]
    pub fn is_at(self, n: Ptr, state: State) -> bool {
        *self.node.ward() == n as *const Node && self.rights.are_for(self.node(), state)
    }

    /// The caller gets the guard if the node starts locked.
    #[requires(is_locked || *status == Status::Live)]
    #[ensures(result.1.is_at(result.0, (fields, *status)) && result.1.node().key == key && !result.0.is_null_logic())]
    #[ensures(match *result.2 {
        Some(guard) => guard.is_of(result.1.node()) && guard.state@ == (fields, *status) && !*guard.is_removed.val(),
        None => !is_locked,
    })]
    pub fn allocate(
        key: i64,
        fields: Fields,
        status: Snapshot<Status>,
        is_locked: bool,
    ) -> (Ptr, Ghost<Self>, Ghost<Option<Guard>>) {
        let (left, right, removed) = (AtomicPtr::new(fields.left), AtomicPtr::new(fields.right), PermCell::new(false));
        let (deleted, locked, state) =
            (AtomicBool::new(fields.is_deleted), AtomicBool::new(is_locked), Keeper::new(snapshot!((fields, *status))));
        let id = snapshot!(state.0.id());
        let (n, node) = Perm::new(Node {
            key,
            left: left.0,
            right: right.0,
            is_deleted: deleted.0,
            is_locked: locked.0,
            is_removed: removed.0,
            id,
        });
        let mut guard = ghost!(Some(Guard { state: state.1.into_inner(), is_removed: removed.1.into_inner() }));
        let rights = ghost!(Rights {
            left: left.1.into_inner(),
            right: right.1.into_inner(),
            is_deleted: deleted.1.into_inner(),
            is_locked: locked.1.into_inner(),
            state: state.0.into_inner(),
            guard: if is_locked { None } else { guard.take() },
        });
        (n, ghost!(Fresh { node, rights: rights.into_inner() }), guard)
    }
}

pub struct Nodes {
    pub root: Perm<AtomicPtr<Node>>,
    /// By address. Nodes are never freed, so an address never comes back as another node.
    entries: FMap<usize, (Ghost<Published>, Rights)>,
}

impl Memory<Picture> for Nodes {
    type Public = AtomicPtr<Node>;

    #[logic(open, inline)]
    fn public(self) -> AtomicPtr<Node> {
        *self.root.ward()
    }

    #[logic(open, inline)]
    fn shows(self, picture: Picture) -> bool {
        self.root.val() == picture.heap.root && self.hold(picture.heap)
    }
}

impl Nodes {
    #[logic]
    pub fn hold(self, heap: Heap) -> bool {
        pearlite! {
            forall<n: Ptr> #[trigger(heap.nodes[n])] heap.nodes[n] != None ==> match self.entries.get(n.addr_logic()) {
                Some((node, rights)) =>
                    *node@.ward() == n as *const Node && Some(*node@.val()) == heap.nodes[n]
                        && rights.are_for(*node@.val(), heap.state(n)),
                None => false,
            }
        }
    }

    #[logic(open, inline)]
    pub fn turn_into(self, later: Self, heap: Heap) -> bool {
        later.root == self.root && later.hold(heap)
    }

    #[check(ghost)]
    #[requires(forall<n: Ptr> heap.nodes[n] == None)]
    #[ensures(result.root == *root && result.hold(*heap))]
    pub fn new(root: Ghost<Perm<AtomicPtr<Node>>>, heap: Snapshot<Heap>) -> Ghost<Self> {
        ghost!(Nodes { root: root.into_inner(), entries: FMap::new().into_inner() })
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && fresh.is_at(n, *state))]
    #[ensures(heap.nodes[n] == None && self.turn_into(^self, heap.with_new(n, fresh.node(), *state)))]
    pub fn publish(&mut self, n: Ptr, fresh: Fresh, state: Snapshot<State>, heap: Snapshot<Heap>) {
        let Fresh { mut node, rights } = fresh;
        if let Some(other) = self.entries.get_ghost(&n.addr()) {
            ghost!(node.disjoint_lemma(other.0.to_ref()));
        }
        self.entries.insert_ghost(n.addr(), (GhostShared::new(node), rights));
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && heap.nodes[n] != None)]
    #[ensures(*result@.ward() == n as *const Node && Some(*result@.val()) == heap.nodes[n])]
    pub fn node(&self, n: Ptr, heap: Snapshot<Heap>) -> Ghost<Published> {
        self.entries.get_ghost(&n.addr()).unwrap().0
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && is_guard(*heap, n, *guard))]
    #[ensures(guard.state@ == heap.state(n))]
    pub fn agree(&self, n: Ptr, guard: &Guard, heap: Snapshot<Heap>) {
        self.entries.get_ghost(&n.addr()).unwrap().1.state.agrees_with(&guard.state);
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && heap.nodes[n] != None && step.ward() == node_at(*heap, n).link(side)
        && !step.shot_store())]
    #[ensures(step.val_load() == heap.fields[n].child(side))]
    pub fn read_child(&self, step: &Read<Ptr>, n: Ptr, side: Side, heap: Snapshot<Heap>) {
        let rights = &self.entries.get_ghost(&n.addr()).unwrap().1;
        step.shoot_load(if side { &rights.right } else { &rights.left });
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && heap.nodes[n] != None && step.ward() == node_at(*heap, n).is_deleted
        && !step.shot_store())]
    #[ensures(step.val_load() == heap.fields[n].is_deleted)]
    pub fn read_flag(&self, step: &Read<bool>, n: Ptr, heap: Snapshot<Heap>) {
        step.shoot_load(&self.entries.get_ghost(&n.addr()).unwrap().1.is_deleted);
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && is_guard(*heap, n, *guard) && step.ward() == node_at(*heap, n).link(side)
        && !step.shot_store())]
    #[ensures(guard.state@ == heap.state(n)
        && guard.becomes(^guard, (heap.fields[n].with_child(side, step.val_store()), heap.status[n])))]
    #[ensures((^step).shot_store() && self.turn_into(^self, heap.with_child(n, side, step.val_store())))]
    pub fn write_child(&mut self, step: &mut Write<Ptr>, n: Ptr, side: Side, guard: &mut Guard, heap: Snapshot<Heap>) {
        let rights = &mut self.entries.get_mut_ghost(&n.addr()).unwrap().1;
        rights
            .state
            .set(&mut guard.state, snapshot!((heap.fields[n].with_child(side, step.val_store()), heap.status[n])));
        step.shoot_store(if side { &mut rights.right } else { &mut rights.left });
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && is_guard(*heap, n, *guard) && step.ward() == node_at(*heap, n).is_deleted
        && !step.shot_store())]
    #[ensures(guard.state@ == heap.state(n)
        && guard.becomes(^guard, (Fields { is_deleted: step.val_store(), ..heap.fields[n] }, heap.status[n])))]
    #[ensures((^step).shot_store() && self.turn_into(^self, heap.with(n, (^guard).state@)))]
    pub fn write_flag(&mut self, step: &mut Write<bool>, n: Ptr, guard: &mut Guard, heap: Snapshot<Heap>) {
        let rights = &mut self.entries.get_mut_ghost(&n.addr()).unwrap().1;
        rights.state.set(
            &mut guard.state,
            snapshot!((Fields { is_deleted: step.val_store(), ..heap.fields[n] }, heap.status[n])),
        );
        step.shoot_store(&mut rights.is_deleted);
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && is_guard(*heap, n, *guard))]
    #[ensures(guard.state@ == heap.state(n) && guard.becomes(^guard, (heap.fields[n], *status)))]
    #[ensures(self.turn_into(^self, heap.with_status(n, *status)))]
    pub fn set_status(&mut self, n: Ptr, status: Snapshot<Status>, guard: &mut Guard, heap: Snapshot<Heap>) {
        self.entries
            .get_mut_ghost(&n.addr())
            .unwrap()
            .1
            .state
            .set(&mut guard.state, snapshot!((heap.fields[n], *status)));
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && heap.nodes[n] != None && step.ward() == node_at(*heap, n).is_locked
        && !step.shot_store())]
    #[requires(!step.val_load() && step.val_store())]
    #[ensures((^step).shot_store() && self.turn_into(^self, *heap) && is_guard(*heap, n, result) && result.is_at_rest())]
    pub fn acquire(&mut self, step: &mut Swap<bool>, n: Ptr, heap: Snapshot<Heap>) -> Guard {
        let rights = &mut self.entries.get_mut_ghost(&n.addr()).unwrap().1;
        step.shoot_load(&rights.is_locked);
        step.shoot_store(&mut rights.is_locked);
        rights.guard.take().unwrap()
    }

    #[check(ghost)]
    #[requires(self.hold(*heap) && is_guard(*heap, n, guard) && guard.is_at_rest())]
    #[requires(step.ward() == node_at(*heap, n).is_locked && !step.shot_store())]
    #[ensures((^step).shot_store() && self.turn_into(^self, *heap))]
    pub fn release(&mut self, step: &mut Write<bool>, n: Ptr, guard: Guard, heap: Snapshot<Heap>) {
        let rights = &mut self.entries.get_mut_ghost(&n.addr()).unwrap().1;
        step.shoot_store(&mut rights.is_locked);
        rights.guard = Some(guard);
    }
}

#[logic(open, inline)]
pub fn node_at(heap: Heap, n: Ptr) -> Node {
    heap.nodes[n].unwrap_logic()
}

#[logic(open, inline)]
pub fn is_guard(heap: Heap, n: Ptr, guard: Guard) -> bool {
    heap.nodes[n] != None && guard.is_of(node_at(heap, n))
}
