//! The skiplist at one instant, and the three ways in which it changes. Only the bottom level is ordered in the proof:
//! the levels above it are hints, and need only lead to nodes.
use crate::set::*;
use creusot_std::{
    logic::{Mapping, Set},
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
use portent_std::{
    hindsight::{Shape, Trail},
    monotone::Grows,
};
#[cfg(creusot)]
use portent_std::tag::tag_logic;
#[cfg(creusot)]
use creusot_std::logic::such_that;

pub struct Node {
    pub key: i64,
    /// One word for each level, which holds the successor and a mark in the way that the `Layout` chooses.
    pub words: Vec<AtomicPtr<Node>>,
}

pub type Ptr = *mut Node;
/// A successor, and whether the node that points to it is marked at that level.
pub type Link = (Ptr, bool);
pub type Nodes = Mapping<Ptr, Option<Node>>;
pub type Links = Mapping<(Ptr, Int), Link>;

/// The key of the tail. That of the head is -1.
pub const TOP: i64 = 0x1_0000_0000;

pub struct Picture {
    pub head: Ptr,
    /// Every node that was ever linked.
    pub nodes: Nodes,
    pub links: Links,
    /// The nodes on the bottom list.
    pub listed: Mapping<Ptr, bool>,
    pub keys: Set<Int>,
}

/// Gives a new node its links.
#[logic(open)]
pub fn graft(links: Links, new: Ptr, successors: Seq<Ptr>) -> Links {
    pearlite! { |at: (Ptr, Int)| if at.0 == new { (successors[at.1], false) } else { links[at] } }
}

impl Grows for Picture {
    /// Nodes stay, and a marked link never changes.
    #[logic(open)]
    fn precedes(self, later: Self) -> bool {
        pearlite! {
            later.head == self.head
                && (forall<p: Ptr> #[trigger(self.nodes[p])] #[trigger(later.nodes[p])]
                    self.nodes[p] != None ==> later.nodes[p] == self.nodes[p])
                && forall<p: Ptr, level: Int> #[trigger(self.links[(p, level)])] #[trigger(later.links[(p, level)])]
                    self.has(p, level) && self.is_marked(p, level) ==> later.links[(p, level)] == self.links[(p, level)]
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
        pearlite! {
            self.has(self.head, 0) && self.key(self.head) == -1
                && (forall<p: Ptr> #[trigger(self.listed[p])] self.listed[p] ==> self.has(p, 0) && self.key(p) <= TOP@)
                && (forall<p: Ptr, level: Int> #[trigger(self.links[(p, level)])] self.has(p, level) ==>
                    (self.key(p) < TOP@ ==> self.has(self.next(p, level), level))
                        && if self.is_marked(p, level) { is_key(self.key(p)) } else { !self.is_marked(p, 0)
                        && self.listed[p] })
                && (forall<p: Ptr> #[trigger(self.links[(p, 0)])] self.listed[p] && self.key(p) < TOP@ ==>
                    self.listed[self.next(p, 0)] && self.key(p) < self.key(self.next(p, 0))
                        && (is_key(self.key(p)) ==> self.keys.contains(self.key(p)) != self.is_marked(p, 0)))
                && (forall<p: Ptr, key: Int> #[trigger(self.links[(p, 0)], self.keys.contains(key))]
                    self.listed[p] && self.key(p) < key && key < self.key(self.next(p, 0)) && self.key(p) < TOP@ ==>
                        !self.keys.contains(key))
                && forall<p: Ptr, q: Ptr> #[trigger(self.links[(p, 0)], self.listed[q])]
                    self.listed[p] && self.listed[q] && p != q && self.key(p) <= self.key(q) ==>
                        self.key(p) < self.key(q) && self.key(self.next(p, 0)) <= self.key(q)
        }
    }

    /// A node is marked before it leaves the list.
    #[logic]
    fn becomes(self, next: Self) -> bool {
        pearlite! { forall<p: Ptr> #[trigger(next.listed[p])] self.listed[p] && !next.listed[p] ==> self.is_marked(p, 0) }
    }
}

impl Picture {
    #[logic(open, inline)]
    pub fn node(self, p: Ptr) -> Node {
        self.nodes[p].unwrap_logic()
    }

    #[logic(open, inline)]
    pub fn key(self, p: Ptr) -> Int {
        pearlite! { self.node(p).key@ }
    }

    #[logic(open, inline)]
    pub fn height(self, p: Ptr) -> Int {
        pearlite! { self.node(p).words@.len() }
    }

    /// Whether `p` is a node that reaches this level.
    #[logic(open)]
    pub fn has(self, p: Ptr, level: Int) -> bool {
        self.nodes[p] != None && 0 <= level && level < self.height(p) && !tag_logic(p)
    }

    #[logic(open, inline)]
    pub fn next(self, p: Ptr, level: Int) -> Ptr {
        self.links[(p, level)].0
    }

    #[logic(open, inline)]
    pub fn is_marked(self, p: Ptr, level: Int) -> bool {
        self.links[(p, level)].1
    }

    /// Whether the bottom level leads from `from` to `to` through these nodes, of which all but the last are marked.
    #[logic(open)]
    pub fn is_run(self, run: Seq<Ptr>, from: Ptr, to: Ptr) -> bool {
        pearlite! {
            run.len() > 0 && run[0] == from && run[run.len() - 1] == to
                && forall<i, j> #[trigger(run[i], run[j])] 0 <= i && j == i + 1 && j < run.len() ==>
                    self.has(run[i], 0) && self.links[(run[i], 0)] == (run[j], true)
        }
    }

    #[logic(open)]
    pub fn is_marked_above(self, p: Ptr) -> bool {
        pearlite! { forall<level> #[trigger(self.links[(p, level)])] 0 < level && level < self.height(p) ==>
            self.is_marked(p, level) }
    }

    /// Whether `node` may point to these successors.
    #[logic(open)]
    pub fn may_hold(self, node: Node, successors: Seq<Ptr>) -> bool {
        pearlite! {
            is_key(node.key@) && node.words@.len() > 0 && node.key@ < self.key(successors[0])
                && forall<level> #[trigger(successors[level])] 0 <= level && level < node.words@.len() ==>
                self.has(successors[level], level)
        }
    }

    #[logic(open, inline)]
    pub fn steps_to(self, next: Self) -> bool {
        next.is_valid() && self.precedes(next) && self.becomes(next)
    }

    #[logic]
    #[requires(self.head != tail && self.keys == Set::empty()
        && forall<p: Ptr> self.listed[p] == (p == self.head || p == tail))]
    #[requires(forall<p: Ptr> (self.nodes[p] != None) == self.listed[p])]
    #[requires(self.has(self.head, 0) && self.has(tail, self.height(self.head) - 1) && self.key(self.head) == -1
        && self.key(tail) == TOP@)]
    #[requires(forall<p: Ptr, level: Int> self.has(p, level) ==>
        !self.is_marked(p, level) && (p == self.head ==> self.next(p, level) == tail))]
    #[ensures(result == self && self.is_valid())]
    pub fn started(self, tail: Ptr) -> Self {
        self
    }

    /// What one link shows.
    #[logic]
    #[requires(self.is_valid() && self.has(p, level))]
    #[ensures(result == self.links[(p, level)] && (self.key(p) < TOP@ ==> self.has(result.0, level)))]
    #[ensures(if result.1 { is_key(self.key(p)) } else { self.listed[p] })]
    pub fn link(self, p: Ptr, level: Int) -> Link {
        self.links[(p, level)]
    }

    #[logic]
    #[requires(self.is_valid())]
    #[ensures(result == self.head && self.has(result, 0) && self.key(result) == -1 && self.listed[result])]
    pub fn first(self) -> Ptr {
        proof_assert!(!self.is_marked(self.head, 0));
        self.head
    }

    /// A run that starts on the list is a stretch of it, and holds no key.
    #[logic]
    #[requires(self.is_valid() && self.is_run(run, run[0], run[run.len() - 1]) && self.listed[run[0]] && 0 <= end
        && end < run.len())]
    #[ensures(result == run[end] && self.listed[result] && self.key(run[0]) <= self.key(result))]
    #[ensures(forall<p: Ptr> #[trigger(self.links[(p, 0)])]
        self.listed[p] && self.key(run[0]) <= self.key(p) && self.key(p) < self.key(result) ==> self.is_marked(p, 0))]
    #[ensures(forall<key: Int> #[trigger(self.keys.contains(key))] self.key(run[0]) <= key && key < self.key(result) ==>
        !self.keys.contains(key))]
    #[variant(end)]
    fn swept(self, run: Seq<Ptr>, end: Int) -> Ptr {
        if end == 0 { run[0] } else { self.next(self.swept(run, end - 1), 0) }
    }

    /// Points `p` elsewhere. At the bottom level that unlinks a run, of any length.
    #[logic]
    #[requires(self.is_valid() && self.has(p, level) && self.key(p) < TOP@ && !self.is_marked(p, level)
        && self.has(to, level))]
    #[requires(level == 0 ==> self.is_run(run, self.next(p, 0), to))]
    #[ensures(result == Picture { links: self.links.set((p, level), (to, false)), listed: result.listed, ..self })]
    #[ensures(self.steps_to(result))]
    pub fn relinked(self, p: Ptr, level: Int, to: Ptr, run: Seq<Ptr>) -> Self {
        pearlite! {
            let end = if level == 0 { self.swept(run, run.len() - 1) } else { p };
            let listed = |q: Ptr| self.listed[q] && (self.key(q) <= self.key(p) || self.key(end) <= self.key(q));
            Picture { links: self.links.set((p, level), (to, false)), listed, ..self }
        }
    }

    /// The bottom level is marked last, which removes the key.
    #[logic]
    #[requires(self.is_valid() && self.has(p, level) && is_key(self.key(p)) && !self.is_marked(p, level))]
    #[requires(level == 0 ==> self.is_marked_above(p))]
    #[ensures(result == Picture { links: self.links.set((p, level), (self.next(p, level), true)), keys: result.keys, ..self })]
    #[ensures(self.keys.contains(self.key(p))
        && result.keys == if level == 0 { self.keys.remove(self.key(p)) } else { self.keys })]
    #[ensures(self.steps_to(result))]
    pub fn marked(self, p: Ptr, level: Int) -> Self {
        let keys = if level == 0 { self.keys.remove(self.key(p)) } else { self.keys };
        Picture { links: self.links.set((p, level), (self.next(p, level), true)), keys, ..self }
    }

    #[logic]
    #[requires(self.is_valid() && self.has(p, 0) && self.links[(p, 0)] == (successors[0], false)
        && self.key(p) < node.key@)]
    #[requires(self.nodes[new] == None && !tag_logic(new) && self.may_hold(node, successors))]
    #[ensures(result.nodes == self.nodes.set(new, Some(node))
        && result.links == graft(self.links.set((p, 0), (new, false)), new, successors))]
    #[ensures(!self.keys.contains(node.key@) && result.keys == self.keys.insert(node.key@) && self.steps_to(result))]
    pub fn inserted(self, p: Ptr, new: Ptr, node: Node, successors: Seq<Ptr>) -> Self {
        pearlite! {
            Picture {
                head: self.head,
                nodes: self.nodes.set(new, Some(node)),
                links: graft(self.links.set((p, 0), (new, false)), new, successors),
                listed: self.listed.set(new, true),
                keys: self.keys.insert(node.key@),
            }
        }
    }

    #[logic(open)]
    pub fn lacks(self, low: Int, high: Int) -> bool {
        pearlite! { forall<key: Int> #[trigger(self.keys.contains(key))] low < key && key < high ==>
            !self.keys.contains(key) }
    }
}

#[logic(open)]
pub fn was_listed(trail: Trail<Picture>, p: Ptr) -> bool {
    pearlite! { exists<state: Picture> trail.saw(state) && state.listed[p] }
}

/// Whether at some instant of the call the set had no key between those of the two nodes.
#[logic(open)]
pub fn saw_gap(trail: Trail<Picture>, p: Ptr, next: Ptr) -> bool {
    pearlite! { exists<state: Picture> trail.saw(state) && state.lacks(trail.now().key(p), trail.now().key(next)) }
}

/// **Hindsight.** A node that was on the list during the call was there with the bottom link that it has now.
#[logic]
#[requires(trail.invariant() && was_listed(trail, p) && trail.now().key(p) < TOP@)]
#[ensures(result == trail.now().links[(p, 0)] && saw_gap(trail, p, result.0))]
#[ensures(is_key(trail.now().key(p)) ==> knew(trail, trail.now().key(p), !result.1))]
pub fn look_back(trail: Trail<Picture>, p: Ptr) -> Link {
    pearlite! {
        let once = such_that(|state: Picture| trail.saw(state) && state.listed[p]);
        let (then, _) = trail.last(once, |state: Picture| state.listed[p]);
        proof_assert!(then.lacks(trail.now().key(p), trail.now().key(trail.now().next(p, 0))));
        then.links[(p, 0)]
    }
}
