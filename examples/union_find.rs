//! Union-find over raw pointers, with path compression and union by rank. The nodes point at each other freely. The
//! right to touch them is kept in one place: a ghost map of permissions, which takes no room at run time.
//!
//! The design of the proof is that of Golfouse, Guéneau and Jourdan, "Using Ghost Ownership to Verify Union-Find and
//! Persistent Arrays in Rust" (CPP 2026).
// portent: slow
use creusot_std::{
    ghost::perm::Perm,
    logic::{FMap, Mapping},
    prelude::*,
};

struct Node {
    parent: Option<Element>,
    rank: u8,
}

#[derive(Clone, Copy)]
pub struct Element(*const Node);

impl Element {
    #[logic]
    fn address(self) -> usize {
        self.0.addr_logic()
    }
}

pub struct Partition {
    /// By address, so that comparing addresses is enough to tell elements apart.
    nodes: Ghost<FMap<usize, Box<Perm<*const Node>>>>,
    leaders: Snapshot<Mapping<Element, Element>>,
}

impl Invariant for Partition {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            (forall<address> self.nodes.contains(address) ==> self.nodes[address].ward().addr_logic() == address)
                && forall<e> #[trigger(self.links_well(e))] self.has(e) ==> self.links_well(e)
        }
    }
}

impl Partition {
    #[logic]
    pub fn has(self, e: Element) -> bool {
        self.nodes.contains(e.address()) && *self.nodes[e.address()].ward() == e.0
    }

    /// The element that stands for the class of `e`.
    #[logic]
    pub fn leader(self, e: Element) -> Element {
        self.leaders[e]
    }

    #[logic]
    fn node(self, e: Element) -> Node {
        *self.nodes[e.address()].val()
    }

    #[logic]
    fn links_well(self, e: Element) -> bool {
        match self.node(e).parent {
            None => self.leader(e) == e,
            Some(parent) => self.has(parent) && self.leader(parent) == self.leader(e) && self.leader(e) != e,
        }
    }

    /// The invariant again, with a trigger that brings it up whenever a link of a `later` state is in doubt.
    #[logic]
    fn remembers_links(self) -> bool {
        pearlite! {
            forall<later: Self, e> #[trigger(later.links_well(e))]
                self.has(e) && !later.links_well(e) ==> self.links_well(e)
        }
    }

    #[logic(open)]
    pub fn same_elements(self, other: Self) -> bool {
        pearlite! { forall<e> self.has(e) == other.has(e) }
    }

    #[ensures(forall<e> !result.has(e))]
    pub fn new() -> Self {
        Partition { nodes: FMap::new(), leaders: snapshot!(|e: Element| e) }
    }

    /// Makes an element in a class of its own.
    #[ensures(!self.has(result) && (^self).leader(result) == result)]
    #[ensures(forall<e> (^self).has(e) == (self.has(e) || e == result))]
    #[ensures(forall<e> e != result ==> (^self).leader(e) == self.leader(e))]
    pub fn make(&mut self) -> Element {
        let (pointer, mut permission) = Perm::new(Node { parent: None, rank: 0 });
        let element = Element(pointer);
        proof_assert!(self.remembers_links());
        ghost! {
            // Nobody else can own that address, so it is new.
            if let Some(other) = self.nodes.get_ghost(&pointer.addr()) {
                permission.disjoint_lemma(other);
            }
            self.nodes.insert_ghost(pointer.addr(), permission.into_inner());
        };
        self.leaders = snapshot!(self.leaders.set(element, element));
        element
    }

    #[requires(self.has(e))]
    #[ensures(*result == self.node(e) && self.links_well(e))]
    fn read(&self, e: Element) -> &Node {
        unsafe { Perm::as_ref(e.0, ghost!(&**self.nodes.get_ghost(&e.0.addr()).unwrap())) }
    }

    #[requires(self.has(e))]
    #[ensures(result == self.leader(e) && self.has(result) && self.leader(result) == result)]
    #[ensures(self.same_elements(^self) && forall<e> (^self).leader(e) == self.leader(e))]
    pub fn find(&mut self, e: Element) -> Element {
        let Some(parent) = self.read(e).parent else { return e };
        let leader = self.find(parent);
        proof_assert!(self.remembers_links());
        write(e, self.nodes.borrow_mut()).parent = Some(leader);
        leader
    }

    #[requires(self.has(a) && self.has(b))]
    #[ensures(result == (self.leader(a) == self.leader(b)))]
    #[ensures(self.same_elements(^self) && forall<e> (^self).leader(e) == self.leader(e))]
    pub fn together(&mut self, a: Element, b: Element) -> bool {
        self.find(a).0.addr() == self.find(b).0.addr()
    }

    /// Merges two classes under one of their leaders, and leaves the others alone.
    #[requires(self.has(a) && self.has(b))]
    #[ensures(self.same_elements(^self) && (result == self.leader(a) || result == self.leader(b)))]
    #[ensures(forall<e> (^self).leader(e) ==
        if self.leader(e) == self.leader(a) || self.leader(e) == self.leader(b) { result } else { self.leader(e) })]
    pub fn union(&mut self, a: Element, b: Element) -> Element {
        let (a, b) = (self.find(a), self.find(b));
        if a.0.addr() == b.0.addr() {
            return a;
        }
        let (rank_a, rank_b) = (self.read(a).rank, self.read(b).rank);
        let (low, high) = if rank_a < rank_b { (a, b) } else { (b, a) };
        proof_assert!(self.remembers_links());
        if rank_a == rank_b {
            write(high, self.nodes.borrow_mut()).rank = rank_a.saturating_add(1);
        }
        write(low, self.nodes.borrow_mut()).parent = Some(high);
        self.leaders = snapshot!(|e: Element| if self.leaders[e] == low { high } else { self.leaders[e] });
        high
    }
}

/// It takes the permissions alone, so that a caller may break the partition's invariant for a while.
#[requires(nodes.contains(e.address()) && *nodes[e.address()].ward() == e.0)]
#[ensures(*result == *nodes[e.address()].val())]
#[ensures(*(^*nodes)[e.address()].val() == ^result && *(^*nodes)[e.address()].ward() == e.0)]
#[ensures(^*nodes == nodes.insert(e.address(), (^*nodes)[e.address()]))]
fn write(e: Element, nodes: Ghost<&mut FMap<usize, Box<Perm<*const Node>>>>) -> &mut Node {
    unsafe { Perm::as_mut(e.0.cast_mut(), ghost!(&mut **nodes.into_inner().get_mut_ghost(&e.0.addr()).unwrap())) }
}
