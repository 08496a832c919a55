//! A binary search tree in a `Vec`, proved with flows: nothing here is recursive, not even in the logic.
//! docs/flows.md walks through it.
// portent: slow
use creusot_std::{
    logic::{FSet, Mapping},
    prelude::{vec, *},
};
use portent_std::flow::Search;
use std::cmp::Ordering;

#[derive(Clone, Copy)]
pub struct Node {
    key: i64,
    left: Option<usize>,
    right: Option<usize>,
}

/// Holds no key, and sends every search to its left. So each node with a key has a parent.
const HEAD: usize = 0;

pub struct Tree {
    nodes: Vec<Node>,
    search: Snapshot<Search<usize, i64>>,
    parent: Snapshot<Mapping<usize, usize>>,
}

#[logic(inline)]
fn route(at: usize, node: Node, key: i64) -> Option<usize> {
    pearlite! { if at == HEAD || key < node.key { node.left } else if key > node.key { node.right } else { None } }
}

/// Where each node sends the search for each key.
#[logic]
fn routes(nodes: Seq<Node>) -> Mapping<(usize, i64), Option<usize>> {
    pearlite! { |(n, key): (usize, i64)| route(n, nodes[n@], key) }
}

impl View for Tree {
    type ViewTy = Mapping<i64, bool>;

    /// Whether the tree holds a key.
    #[logic]
    fn view(self) -> Mapping<i64, bool> {
        pearlite! { |key: i64| exists<n: usize> self.holds(n, key) }
    }
}

impl Invariant for Tree {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.search.is_valid() && self.is_shaped() }
    }
}

impl Tree {
    #[logic(inline)]
    fn is_live(self, n: usize) -> bool {
        self.search.nodes.contains(n)
    }

    #[logic]
    fn holds(self, n: usize, key: i64) -> bool {
        pearlite! { self.is_live(n) && n != HEAD && self.nodes@[n@].key == key }
    }

    #[logic(inline)]
    fn is_below(self, child: Option<usize>, n: usize) -> bool {
        pearlite! {
            match child {
                Some(c) => {
                    self.is_live(c) && c != HEAD && self.parent[c] == n && self.search.rank[n] < self.search.rank[c]
                }
                None => true,
            }
        }
    }

    #[logic]
    fn is_linked(self, n: usize) -> bool {
        let Node { left, right, .. } = self.nodes[n];
        self.is_below(left, n) && self.is_below(right, n) && (left == None || left != right)
    }

    /// The search for the node's own key ends at it. That the tree is ordered follows from this.
    #[logic]
    fn is_found(self, n: usize) -> bool {
        n == HEAD || self.search.decides(n, self.nodes[n].key)
    }

    /// All that is said of the tree is said of one node at a time.
    #[logic]
    fn is_shaped(self) -> bool {
        pearlite! {
            self.search.root == HEAD && self.is_live(HEAD) && self.nodes@[0].right == None
                && self.search.next == routes(self.nodes@)
                && (forall<n: usize> #[trigger(self.is_live(n))] self.is_live(n) ==> n@ < self.nodes@.len())
                && forall<n: usize> #[trigger(self.nodes@[n@])]
                    self.is_live(n) ==> self.is_linked(n) && self.is_found(n)
        }
    }

    /// A lemma: a node gets its keys from its parent alone.
    #[logic]
    #[requires(self.invariant() && self.is_live(n) && n != HEAD)]
    #[ensures(result == self.parent[n] && forall<key: i64> #[trigger(self.search.has(n, key))]
        self.search.has(n, key) ==> self.search.sends(result, n, key))]
    fn parent_of(self, n: usize) -> usize {
        proof_assert!(forall<key: i64> self.search.has(n, key) ==> self.search.sender(n, key) == self.parent[n]);
        self.parent.get(n)
    }

    #[ensures(forall<key: i64> !result@[key])]
    pub fn new() -> Tree {
        let nodes = vec![Node { key: 0, left: None, right: None }];
        let search = snapshot!(Search {
            nodes: FSet::singleton(HEAD),
            root: HEAD,
            next: routes(nodes@),
            inset: |(n, _): (usize, i64)| n == HEAD,
            rank: Mapping::cst(0),
        });
        snapshot!(search.start());
        Tree { nodes, search, parent: snapshot!(Mapping::cst(HEAD)) }
    }

    /// The node at which the search for the key ends, and its parent. No other node can hold that key.
    #[ensures(self.search.decides(result.0, key) && self@[key] == self.holds(result.0, key))]
    #[ensures(result.0 != HEAD ==> self.search.sends(result.1, result.0, key))]
    fn find(&self, key: i64) -> (usize, usize) {
        let (mut at, mut parent) = (HEAD, HEAD);
        #[invariant(self.search.has(at, key) && (at != HEAD ==> self.search.sends(parent, at, key)))]
        loop {
            let node = self.nodes[at];
            let next = match key.cmp(&node.key) {
                _ if at == HEAD => node.left,
                Ordering::Less => node.left,
                Ordering::Greater => node.right,
                Ordering::Equal => None,
            };
            proof_assert!(next == self.search.next[(at, key)]);
            let Some(child) = next else { break };
            (at, parent) = (child, at);
        }
        snapshot!(self.search.keysets());
        (at, parent)
    }

    #[ensures(result == self@[key])]
    pub fn contains(&self, key: i64) -> bool {
        let (at, _) = self.find(key);
        at != HEAD && self.nodes[at].key == key
    }

    /// The new leaf takes over keys that its parent decided, and no other label changes: the replacement lemma.
    #[ensures(forall<other: i64> (^self)@[other] == (self@[other] || other == key))]
    pub fn insert(&mut self, key: i64) {
        let (at, _) = self.find(key);
        if at != HEAD && self.nodes[at].key == key {
            return;
        }
        let (old, leaf) = (snapshot!(*self), self.nodes.len());
        self.nodes.push(Node { key, left: None, right: None });
        if at == HEAD || key < self.nodes[at].key {
            self.nodes[at].left = Some(leaf);
        } else {
            self.nodes[at].right = Some(leaf);
        }
        self.parent = snapshot!(self.parent.set(leaf, at));
        let search = snapshot!(Search {
            nodes: old.search.nodes.insert(leaf),
            root: HEAD,
            next: routes(self.nodes@),
            inset: |(n, k): (usize, i64)| {
                old.search.has(if n == leaf { at } else { n }, k)
                    && (n == leaf ==> routes(self.nodes@)[(at, k)] == Some(leaf))
            },
            rank: old.search.rank.set(leaf, old.search.rank[at] + 1),
        });
        self.search = Search::replace(self.search, search, snapshot!((at, leaf, leaf, leaf)));
        proof_assert!(forall<n: usize, k: i64> self.holds(n, k) == (old.holds(n, k) || (n == leaf && k == key)));
        proof_assert!(self.holds(leaf, key));
    }

    /// Lifts the left child of the key's node above it, if there are both. Only those two nodes get other keys.
    #[ensures(forall<other: i64> (^self)@[other] == self@[other])]
    pub fn rotate_right(&mut self, key: i64) {
        let (top, parent) = self.find(key);
        let (Some(lifted), true) = (self.nodes[top].left, top != HEAD) else { return };
        let (old, middle) = (snapshot!(*self), self.nodes[lifted].right);
        snapshot!(old.parent_of(top));
        snapshot!(old.parent_of(lifted));
        proof_assert!(parent == HEAD ==> old.nodes@[0].left == Some(top));
        self.nodes[top].left = middle;
        self.nodes[lifted].right = Some(top);
        self.nodes[parent].relink(top, Some(lifted));
        self.parent = snapshot!(adopt(old.parent.set(top, lifted).set(lifted, parent), middle, top));
        let search = snapshot!(Search {
            next: routes(self.nodes@),
            inset: |(n, k): (usize, i64)| {
                old.search.has(if n == lifted { top } else { n }, k) && (n == top ==> k > old.nodes[lifted].key)
            },
            rank: |n: usize| if n == lifted { 2 * old.search.rank[top] - 1 } else { 2 * old.search.rank[n] },
            ..*old.search
        });
        let new = snapshot!(Tree { search, ..*self });
        proof_assert!(forall<n: usize> new.is_live(n) ==> new.is_linked(n) && new.is_found(n));
        proof_assert!(new.nodes@[0].right == None && new.is_shaped());
        self.search = Search::replace(self.search, search, snapshot!((parent, top, lifted, lifted)));
        proof_assert!(forall<n: usize, k: i64> self.holds(n, k) == old.holds(n, k));
    }

    /// A node with two children takes the key of its successor, which is taken out in its stead.
    #[ensures(forall<other: i64> (^self)@[other] == (self@[other] && other != key))]
    pub fn remove(&mut self, key: i64) {
        let (at, mut parent) = self.find(key);
        let node = self.nodes[at];
        if at == HEAD || node.key != key {
            return;
        }
        let mut donor = at;
        if let (Some(_), Some(right)) = (node.left, node.right) {
            (donor, parent) = (right, at);
            snapshot!(self.parent_of(donor));
            #[invariant(self.follows(donor, at) && self.search.sends(parent, donor, self.nodes[donor].key))]
            while let Some(left) = self.nodes[donor].left {
                (donor, parent) = (left, donor);
                snapshot!(self.parent_of(donor));
            }
        }
        self.take_out(at, donor, parent);
    }

    /// Up to its own key, `n` gets just those keys of `at` that lie past the key of `at`.
    #[logic]
    fn follows(self, n: usize, at: usize) -> bool {
        pearlite! {
            self.is_live(n) && self.search.rank[at] < self.search.rank[n]
                && forall<k: i64> #[trigger(self.search.has(n, k))] #[trigger(self.search.has(at, k))]
                    k <= self.nodes@[n@].key
                        ==> self.search.has(n, k) == (self.search.has(at, k) && self.nodes[at].key < k)
        }
    }

    /// The keys that the two nodes decided now take other ways down, through any number of nodes. The context lemma
    /// labels those again, and none of them can mind, as none decided such a key.
    #[requires(at != HEAD && self.is_live(at) && self.search.sends(parent, donor, self.nodes[donor].key))]
    #[requires(self.nodes[donor].left == None || (donor == at && self.nodes[donor].right == None))]
    #[requires(donor == at || self.follows(donor, at))]
    #[ensures(forall<other: i64> (^self)@[other] == (self@[other] && other != self.nodes[at].key))]
    fn take_out(&mut self, at: usize, donor: usize, parent: usize) {
        let old = snapshot!(*self);
        snapshot!(old.search.keysets());
        snapshot!(old.parent_of(donor));
        let Node { key, left, right } = self.nodes[donor];
        let child = left.or(right);
        self.nodes[at].key = key;
        let passing = Search::relabel(
            self.search,
            snapshot!(|(n, k): (usize, i64)| if n == donor { child } else { routes(self.nodes@)[(n, k)] }),
            snapshot!(|(n, k): (usize, i64)| {
                old.search.rank[at] < old.search.rank[n] && (old.search.decides(at, k) || old.search.decides(donor, k))
            }),
        );
        proof_assert!(forall<k: i64> passing.has(donor, k) ==> passing.sender(donor, k) == parent);
        proof_assert!(forall<k: i64> passing.has(donor, k) == passing.sends(parent, donor, k));

        // The donor now passes everything on, so it can be bypassed.
        self.nodes[parent].relink(donor, child);
        self.parent = snapshot!(adopt(*old.parent, child, parent));
        let search = snapshot!(Search {
            nodes: passing.nodes.remove(donor),
            next: routes(self.nodes@),
            inset: |(n, k): (usize, i64)| n != donor && passing.has(n, k),
            ..*passing
        });
        let new = snapshot!(Tree { search, ..*self });
        proof_assert!(forall<n: usize> new.is_live(n) ==> new.is_linked(n) && new.is_found(n));
        proof_assert!(forall<k: i64> search.next[(parent, k)] ==
            if passing.next[(parent, k)] == Some(donor) { passing.next[(donor, k)] } else { passing.next[(parent, k)]
                });
        self.search = Search::replace(passing, search, snapshot!((parent, donor, donor, donor)));
        proof_assert!(forall<n: usize, k: i64>
            self.holds(n, k) == (n != donor && old.holds(if n == at { donor } else { n }, k)));
        proof_assert!(forall<n: usize, k: i64>
            old.holds(n, k) && n != at ==> self.holds(if n == donor { at } else { n }, k));
    }
}

#[logic(inline)]
fn adopt(parents: Mapping<usize, usize>, child: Option<usize>, parent: usize) -> Mapping<usize, usize> {
    match child {
        Some(child) => parents.set(child, parent),
        None => parents,
    }
}

impl Node {
    fn relink(&mut self, old: usize, new: Option<usize>) {
        if self.left == Some(old) {
            self.left = new;
        } else {
            self.right = new;
        }
    }
}

pub fn client() {
    let mut tree = Tree::new();
    tree.insert(5);
    tree.insert(2);
    tree.insert(9);
    tree.insert(7);
    tree.remove(5);
    tree.rotate_right(7);
    assert!(tree.contains(7) && tree.contains(2) && !tree.contains(5) && !tree.contains(6));
}
