//! The tree at one instant, and the ways in which it changes. Each node is labelled with its inset, the range of keys
//! whose searches come to it, and each key with the node that decides it. So nothing here is recursive.
use crate::set::*;
use creusot_std::{
    cell::PermCell,
    logic::{Id, Mapping, Set},
    prelude::*,
    std::sync::atomic_sc::{AtomicBool, AtomicPtr},
};
use portent_std::{
    hindsight::{Shape, Trail},
    monotone::Grows,
};
#[cfg(creusot)]
use creusot_std::logic::such_that;

pub struct Node {
    pub key: i64,
    pub left: AtomicPtr<Node>,
    pub right: AtomicPtr<Node>,
    pub is_deleted: AtomicBool,
    pub is_locked: AtomicBool,
    /// Only the holder of the lock looks at it.
    pub is_removed: PermCell<bool>,
    pub id: Snapshot<Id>,
}

pub type Ptr = *mut Node;
/// Whether it is the right one.
pub type Side = bool;

/// What a search may read of a node.
#[derive(Clone, Copy)]
pub struct Fields {
    pub left: Ptr,
    pub right: Ptr,
    pub is_deleted: bool,
}

impl Fields {
    #[logic(open, inline)]
    pub fn child(self, side: Side) -> Ptr {
        if side { self.right } else { self.left }
    }

    #[logic(open, inline)]
    pub fn with_child(self, side: Side, child: Ptr) -> Self {
        if side { Fields { right: child, ..self } } else { Fields { left: child, ..self } }
    }
}

pub enum Status {
    Live,
    /// Halfway through a rotation: the node has this copy.
    Copied(Ptr),
    /// The copy, to which searches come only for the keys on this side of its own.
    Half(Side),
    Dead,
}

/// It takes the node's lock to change this.
pub type State = (Fields, Status);

pub struct Heap {
    pub root: Ptr,
    /// Every node that was ever linked.
    pub nodes: Mapping<Ptr, Option<Node>>,
    pub fields: Mapping<Ptr, Fields>,
    pub status: Mapping<Ptr, Status>,
}

impl Heap {
    #[logic(open, inline)]
    pub fn state(self, n: Ptr) -> State {
        (self.fields[n], self.status[n])
    }

    #[logic(open, inline)]
    pub fn with(self, n: Ptr, state: State) -> Self {
        Heap { fields: self.fields.set(n, state.0), status: self.status.set(n, state.1), ..self }
    }

    #[logic(open, inline)]
    pub fn with_new(self, n: Ptr, node: Node, state: State) -> Self {
        Heap { nodes: self.nodes.set(n, Some(node)), ..self.with(n, state) }
    }

    #[logic(open, inline)]
    pub fn with_child(self, n: Ptr, side: Side, child: Ptr) -> Self {
        self.with(n, (self.fields[n].with_child(side, child), self.status[n]))
    }

    #[logic(open, inline)]
    pub fn with_status(self, n: Ptr, status: Status) -> Self {
        self.with(n, (self.fields[n], status))
    }
}

/// The labels count in halves: key `k` lies at the point `2 * k`. So there is a point between any two keys.
pub struct Picture {
    pub heap: Heap,
    pub keys: Set<Int>,
    /// Without its two ends.
    pub inset: Mapping<Ptr, (Int, Int)>,
    pub decider: Mapping<Int, Ptr>,
    pub parent: Mapping<Ptr, Ptr>,
}

#[logic(open, inline)]
pub fn within(point: Int, range: (Int, Int)) -> bool {
    range.0 < point && point < range.1
}

/// The part of a range on one side of a point.
#[logic(open, inline)]
pub fn part(range: (Int, Int), point: Int, side: Side) -> (Int, Int) {
    if side { (point, range.1) } else { (range.0, point) }
}

impl Grows for Picture {
    /// Nodes stay, insets only grow, and a dead node never changes.
    #[logic(open)]
    fn precedes(self, later: Self) -> bool {
        pearlite! {
            later.heap.root == self.heap.root
                && forall<n: Ptr> #[trigger(self.heap.nodes[n])] #[trigger(later.heap.nodes[n])] self.has(n) ==>
                    later.heap.nodes[n] == self.heap.nodes[n] && later.inset[n].0 <= self.inset[n].0
                        && self.inset[n].1 <= later.inset[n].1
                        && (self.heap.status[n] == Status::Dead ==> later.heap.state(n) == self.heap.state(n))
        }
    }

    #[logic]
    #[ensures(self.precedes(self) && (self.precedes(next) && next.precedes(last) ==> self.precedes(last)))]
    fn is_preorder(self, next: Self, last: Self) {}
}

impl Shape for Picture {
    type Op = Op;

    #[logic(open, inline)]
    fn contents(self) -> Set<Int> {
        self.keys
    }

    #[logic]
    fn is_valid(self) -> bool {
        self.is_rooted()
            && self.is_closed()
            && self.is_ordered()
            && self.is_paired()
            && self.flows(false)
            && self.flows(true)
            && self.is_decided()
            && self.answers()
    }

    /// The step that unlinks a node does not change it.
    #[logic]
    fn becomes(self, next: Self) -> bool {
        pearlite! {
            forall<n: Ptr> #[trigger(next.heap.status[n])] self.is_linked(n) && !next.is_linked(n) ==>
                next.heap.fields[n] == self.heap.fields[n]
        }
    }
}

impl Picture {
    #[logic(open, inline)]
    pub fn has(self, n: Ptr) -> bool {
        self.heap.nodes[n] != None
    }

    #[logic(open, inline)]
    pub fn node(self, n: Ptr) -> Node {
        self.heap.nodes[n].unwrap_logic()
    }

    #[logic(open, inline)]
    pub fn key(self, n: Ptr) -> Int {
        pearlite! { self.node(n).key@ }
    }

    #[logic(open, inline)]
    pub fn point(self, n: Ptr) -> Int {
        2 * self.key(n)
    }

    #[logic(open, inline)]
    pub fn child(self, n: Ptr, side: Side) -> Ptr {
        self.heap.fields[n].child(side)
    }

    #[logic(open, inline)]
    pub fn is_null_or_node(self, n: Ptr) -> bool {
        n.is_null_logic() || self.has(n)
    }

    #[logic(open, inline)]
    pub fn is_linked(self, n: Ptr) -> bool {
        self.has(n) && self.heap.status[n] != Status::Dead
    }

    #[logic(open, inline)]
    pub fn is_live(self, n: Ptr) -> bool {
        self.has(n) && self.heap.status[n] == Status::Live
    }

    #[logic(open, inline)]
    pub fn covers(self, n: Ptr, key: Int) -> bool {
        self.has(n) && self.inset[n].0 + 1 < 2 * key && 2 * key + 1 < self.inset[n].1
    }

    #[logic(inline)]
    fn outset(self, n: Ptr, side: Side) -> (Int, Int) {
        part(self.inset[n], self.point(n), side)
    }

    /// The search for the point comes to `n`, and finds no child to go to.
    #[logic(inline)]
    fn ends(self, n: Ptr, point: Int) -> bool {
        self.is_linked(n)
            && within(point, self.inset[n])
            && point != self.point(n)
            && self.child(n, point > self.point(n)).is_null_logic()
    }

    /// A node decides its own key, unless it is a copy.
    #[logic(inline)]
    fn is_placed(self, n: Ptr) -> bool {
        let (point, inset) = (self.point(n), self.inset[n]);
        inset.0 + 1 < inset.1
            && match self.heap.status[n] {
                Status::Half(side) => inset == self.outset(n, side),
                _ => self.covers(n, self.key(n)) && self.decider[point] == n,
            }
    }

    /// The flow equation, for one edge.
    #[logic(inline)]
    fn passes_on(self, n: Ptr, side: Side) -> bool {
        let child = self.child(n, side);
        child.is_null_logic()
            || self.heap.status[n] == Status::Half(!side)
            || (self.is_linked(child) && self.parent[child] == n && self.inset[child] == self.outset(n, side))
    }

    #[logic]
    fn is_rooted(self) -> bool {
        let root = self.heap.root;
        pearlite! {
            self.is_linked(root) && !root.is_null_logic() && self.parent[root].is_null_logic() && self.covers(root, 0)
                && self.covers(root, u32::MAX@)
        }
    }

    #[logic]
    fn is_closed(self) -> bool {
        pearlite! {
            forall<n: Ptr> #[trigger(self.heap.fields[n])] self.has(n) ==>
                !n.is_null_logic() && self.is_null_or_node(self.child(n, false))
                    && self.is_null_or_node(self.child(n, true))
        }
    }

    #[logic]
    fn is_ordered(self) -> bool {
        pearlite! { forall<n: Ptr> #[trigger(self.heap.status[n])] self.is_linked(n) ==> self.is_placed(n) }
    }

    /// The original of a copy still decides their key.
    #[logic]
    fn is_paired(self) -> bool {
        pearlite! {
            forall<n: Ptr, original: Ptr> #[trigger(self.heap.status[n], self.heap.status[original])]
                self.has(n) && self.decider[self.point(n)] == original ==> match self.heap.status[n] {
                    Status::Half(_) => self.has(original) && self.heap.status[original] == Status::Copied(n),
                    _ => true,
                }
        }
    }

    #[logic]
    fn flows(self, side: Side) -> bool {
        pearlite! { forall<n: Ptr> #[trigger(self.heap.fields[n])] self.is_linked(n) ==> self.passes_on(n, side) }
    }

    #[logic]
    fn is_decided(self) -> bool {
        pearlite! {
            forall<n: Ptr, point: Int> #[trigger(self.heap.fields[n], self.decider[point])] self.ends(n, point) ==>
                self.decider[point] == n
        }
    }

    /// The set has a key just if the node that decides it has it, and is not deleted.
    #[logic]
    fn answers(self) -> bool {
        pearlite! {
            forall<key: Int> #[trigger(self.keys.contains(key))] {
                let n = self.decider[2 * key];
                self.keys.contains(key) == (self.is_linked(n) && self.key(n) == key && !self.heap.fields[n].is_deleted)
            }
        }
    }

    #[logic(open, inline)]
    pub fn steps_to(self, next: Self) -> bool {
        next.is_valid() && self.precedes(next) && self.becomes(next)
    }

    #[logic]
    #[requires(forall<n: Ptr> (heap.nodes[n] != None) == (n == heap.root))]
    #[requires(heap.nodes[heap.root].unwrap_logic().key@ == -1 && !heap.root.is_null_logic())]
    #[requires(is_leaf(heap.state(heap.root), true))]
    #[ensures(result.heap == heap && result.keys == Set::empty() && result.is_valid())]
    pub fn start(heap: Heap) -> Self {
        pearlite! {
            Picture {
                heap,
                keys: Set::empty(),
                inset: Mapping::cst((-4, 2 * u32::MAX@ + 2)),
                decider: Mapping::cst(heap.root),
                parent: Mapping::cst(heap.fields[heap.root].left),
            }
        }
    }

    #[logic]
    #[requires(self.is_valid())]
    #[ensures(result == self.heap.root && self.is_linked(result) && self.covers(result, 0)
        && self.covers(result, u32::MAX@))]
    pub fn root(self) -> Ptr {
        self.heap.root
    }

    #[logic]
    #[requires(self.is_valid() && self.has(n))]
    #[ensures(result == self.child(n, side) && self.is_null_or_node(result) && !n.is_null_logic())]
    pub fn follow(self, n: Ptr, side: Side) -> Ptr {
        self.child(n, side)
    }

    #[logic]
    #[requires(self.is_valid() && self.is_live(n) && self.heap.fields[n].is_deleted != is_deleted)]
    #[ensures(result.heap == self.heap.with(n, (Fields { is_deleted, ..self.heap.fields[n] }, Status::Live)))]
    #[ensures(result.flows(false) && result.flows(true) && result.is_decided() && result.is_ordered())]
    #[ensures(result.answers() && result.is_paired() && result.is_rooted() && result.is_closed())]
    #[ensures(result.is_valid() && self.precedes(result) && self.becomes(result))]
    #[ensures(self.keys.contains(self.key(n)) == is_deleted)]
    #[ensures(result.keys == if is_deleted { self.keys.remove(self.key(n)) } else { self.keys.insert(self.key(n)) })]
    pub fn flagged(self, n: Ptr, is_deleted: bool) -> Self {
        Picture {
            heap: self.heap.with(n, (Fields { is_deleted, ..self.heap.fields[n] }, Status::Live)),
            keys: if is_deleted { self.keys.remove(self.key(n)) } else { self.keys.insert(self.key(n)) },
            ..self
        }
    }

    #[logic]
    #[requires(self.is_valid() && self.is_live(n) && self.covers(n, node.key@) && is_key(node.key@))]
    #[requires(node.key@ != self.key(n) && side == (node.key@ > self.key(n)) && self.child(n, side).is_null_logic())]
    #[requires(!self.has(leaf) && !leaf.is_null_logic() && is_leaf(state, false))]
    #[ensures(!self.keys.contains(node.key@) && result.keys == self.keys.insert(node.key@))]
    #[ensures(result.heap == self.heap.with_child(n, side, leaf).with_new(leaf, node, state))]
    #[ensures(result.flows(false) && result.flows(true) && result.is_decided() && result.is_ordered())]
    #[ensures(result.answers() && result.is_paired() && result.is_rooted() && result.is_closed())]
    #[ensures(result.is_valid() && self.precedes(result) && self.becomes(result))]
    pub fn inserted(self, n: Ptr, side: Side, leaf: Ptr, node: Node, state: State) -> Self {
        pearlite! {
            Picture {
                heap: self.heap.with_child(n, side, leaf).with_new(leaf, node, state),
                keys: self.keys.insert(node.key@),
                inset: self.inset.set(leaf, self.outset(n, side)),
                decider: |point: Int| {
                    let old = self.decider[point];
                    if old == n && within(point, self.outset(n, side)) { leaf } else { old }
                },
                parent: self.parent.set(leaf, n),
            }
        }
    }

    /// Unlinks the deleted node `y`, which has no child opposite to `inner`. Its keys go on down the near edge of the
    /// subtree that takes its place, so any number of insets grow: those that end at the key of `y`.
    #[logic]
    #[requires(self.is_valid() && self.is_live(p) && self.is_live(y) && self.child(p, side) == y)]
    #[requires(self.heap.fields[y].is_deleted && self.child(y, !inner).is_null_logic())]
    #[ensures(result.heap == self.heap.with_child(p, side, self.child(y, inner)).with_status(y, Status::Dead))]
    #[ensures(result.keys == self.keys)]
    #[ensures(result.flows(false) && result.flows(true) && result.is_decided() && result.is_ordered())]
    #[ensures(result.answers() && result.is_paired() && result.is_rooted() && result.is_closed())]
    #[ensures(result.is_valid() && self.precedes(result) && self.becomes(result))]
    pub fn unlinked(self, p: Ptr, side: Side, y: Ptr, inner: Side) -> Self {
        pearlite! {
            let (heir, at, whole) = (self.child(y, inner), self.point(y), self.inset[y]);
            let taker = if heir.is_null_logic() { p } else { self.decider[if inner { at + 1 } else { at - 1 }] };
            Picture {
                heap: self.heap.with_child(p, side, heir).with_status(y, Status::Dead),
                keys: self.keys,
                inset: |n: Ptr| {
                    let ((low, high), grows) = (self.inset[n], !heir.is_null_logic());
                    let low = if grows && inner && low == at { whole.0 } else { low };
                    (low, if grows && !inner && high == at { whole.1 } else { high })
                },
                decider: |point: Int| if self.decider[point] == y { taker } else { self.decider[point] },
                parent: self.parent.set(heir, p),
            }
        }
    }

    /// The first half of a rotation hangs a copy of `y` below its child `x`.
    #[logic]
    #[requires(self.is_valid() && self.is_live(y) && self.is_live(x) && self.child(y, inner) == x)]
    #[requires(!self.has(copy) && !copy.is_null_logic() && node.key@ == self.key(y))]
    #[requires(state == (self.heap.fields[y].with_child(inner, self.child(x, !inner)), Status::Half(inner)))]
    #[ensures(result.heap ==
        self.heap.with_child(x, !inner, copy).with_status(y, Status::Copied(copy)).with_new(copy, node, state))]
    #[ensures(result.keys == self.keys)]
    #[ensures(result.flows(false) && result.flows(true) && result.is_decided() && result.is_ordered())]
    #[ensures(result.answers() && result.is_paired() && result.is_rooted() && result.is_closed())]
    #[ensures(result.is_valid() && self.precedes(result) && self.becomes(result))]
    pub fn copied(self, y: Ptr, inner: Side, x: Ptr, copy: Ptr, node: Node, state: State) -> Self {
        pearlite! {
            let (middle, between) = (self.child(x, !inner), self.outset(x, !inner));
            Picture {
                heap: self.heap.with_child(x, !inner, copy).with_status(y, Status::Copied(copy)).with_new(copy, node, state),
                keys: self.keys,
                inset: self.inset.set(copy, between),
                decider: |point: Int| {
                    let old = self.decider[point];
                    if old == x && within(point, between) && middle.is_null_logic() { copy } else { old }
                },
                parent: self.parent.set(middle, copy).set(copy, x),
            }
        }
    }

    /// The second half puts `x` in the place of `y`.
    #[logic]
    #[requires(self.is_valid() && self.is_live(p) && self.is_live(x) && self.has(y) && self.has(copy)
        && self.key(copy) == self.key(y))]
    #[requires(self.child(p, side) == y && self.child(y, inner) == x && self.child(x, !inner) == copy)]
    #[requires(self.heap.state(y) == (self.heap.fields[copy].with_child(inner, x), Status::Copied(copy)))]
    #[requires(self.heap.status[copy] == Status::Half(inner))]
    #[ensures(result.heap == self.heap.with_child(p, side, x).with_status(y, Status::Dead).with_status(copy, Status::Live))]
    #[ensures(result.keys == self.keys)]
    #[ensures(result.flows(false) && result.flows(true) && result.is_decided() && result.is_ordered())]
    #[ensures(result.answers() && result.is_paired() && result.is_rooted() && result.is_closed())]
    #[ensures(result.is_valid() && self.precedes(result) && self.becomes(result))]
    pub fn lifted(self, p: Ptr, side: Side, y: Ptr, inner: Side, x: Ptr, copy: Ptr) -> Self {
        pearlite! {
            Picture {
                heap: self.heap.with_child(p, side, x).with_status(y, Status::Dead).with_status(copy, Status::Live),
                keys: self.keys,
                inset: self.inset.set(x, self.inset[y]).set(copy, part(self.inset[y], self.point(x), !inner)),
                decider: |point: Int| if self.decider[point] == y { copy } else { self.decider[point] },
                parent: self.parent.set(self.child(y, !inner), copy).set(x, p),
            }
        }
    }
}

#[logic(open, inline)]
pub fn is_leaf(state: State, is_deleted: bool) -> bool {
    state.0.left.is_null_logic()
        && state.0.right.is_null_logic()
        && state.0.is_deleted == is_deleted
        && state.1 == Status::Live
}

/// Whether the search for the key came to `n` at some instant of the call.
#[logic(open)]
pub fn reached(trail: Trail<Picture>, n: Ptr, key: Int) -> bool {
    pearlite! { trail.now().covers(n, key) && exists<state: Picture> trail.saw(state) && state.is_linked(n)
        && state.covers(n, key) }
}

/// **Hindsight.** If the search came to a node during the call, it did so when the node had the fields that it has now.
#[logic]
#[requires(trail.invariant() && reached(trail, n, key))]
#[ensures(result == trail.now().heap.fields[n])]
#[ensures({
    let (own, child) = (trail.now().key(n), result.child(key > trail.now().key(n)));
    if key == own {
        knew(trail, key, !result.is_deleted)
    } else if child.is_null_logic() {
        knew(trail, key, false)
    } else {
        reached(trail, child, key)
    }
})]
pub fn look_back(trail: Trail<Picture>, n: Ptr, key: Int) -> Fields {
    pearlite! {
        let once = such_that(|state: Picture| trail.saw(state) && state.is_linked(n) && state.covers(n, key));
        let (then, _) = trail.last(once, |state: Picture| state.is_linked(n) && state.covers(n, key));
        proof_assert!(then.ends(n, 2 * key) ==> !then.keys.contains(key));
        then.heap.fields[n]
    }
}
