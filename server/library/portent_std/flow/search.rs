//! Search structures, and keysets (Shasha and Goodman, 1988). The lemmas of flows are restated here without sums.

use super::{Flow, Graph, Keys, keys::Free};
use creusot_std::logic::{FSet, Mapping};

/// A graph in which every search starts at the root, and each node sends it on to at most one other.
pub struct Search<N, K> {
    pub nodes: FSet<N>,
    pub root: N,
    /// Where a node sends the search for a key. With `None`, the search ends there.
    pub next: Mapping<(N, K), Option<N>>,
    /// The flow: whether the search for a key comes to a node.
    pub inset: Mapping<(N, K), bool>,
    pub rank: Mapping<N, Int>,
}

impl<N, K> Search<N, K> {
    #[logic(open, inline)]
    pub fn has(self, n: N, key: K) -> bool {
        self.inset.get((n, key))
    }

    #[logic(open, inline)]
    pub fn sends(self, m: N, n: N, key: K) -> bool {
        pearlite! { self.has(m, key) && self.next[(m, key)] == Some(n) }
    }

    /// The key is in the node's keyset: its search ends there.
    #[logic(open, inline)]
    pub fn decides(self, n: N, key: K) -> bool {
        pearlite! { self.has(n, key) && self.next[(n, key)] == None }
    }

    /// The half of the flow equation that looks forwards: what a node sends arrives, at a higher rank.
    #[logic(open)]
    pub fn delivers(self) -> bool {
        pearlite! {
            (forall<key: K> #[trigger(self.has(self.root, key))] self.has(self.root, key))
                && (forall<n: N> #[trigger(self.nodes.contains(n))] self.nodes.contains(n) ==> 0 <= self.rank[n])
                && (forall<n: N, key: K> #[trigger(self.has(n, key))] self.has(n, key) ==> self.nodes.contains(n))
                && forall<m: N, key: K> #[trigger(self.next[(m, key)])] self.has(m, key) ==> match self.next[(m, key)] {
                    Some(n) => self.has(n, key) && self.rank[m] < self.rank[n],
                    None => true,
                }
        }
    }

    #[logic]
    fn is_fed(self, n: N, key: K) -> bool {
        pearlite! { self.has(n, key) && n != self.root ==> exists<m: N> self.sends(m, n, key) }
    }

    /// The other half, that what arrives was sent, is known through the lemmas alone, which keeps proofs quick.
    #[logic]
    #[ensures(result ==> self.delivers())]
    pub fn is_valid(self) -> bool {
        pearlite! { self.delivers() && forall<n: N, key: K> #[trigger(self.is_fed(n, key))] self.is_fed(n, key) }
    }

    /// One node, which decides every key.
    #[logic]
    #[requires(self.nodes.contains(self.root) && forall<n: N> self.nodes.contains(n) ==> 0 <= self.rank[n])]
    #[requires(forall<n: N, key: K> self.has(n, key) == (n == self.root))]
    #[requires(forall<key: K> self.next[(self.root, key)] == None)]
    #[ensures(self.is_valid())]
    pub fn start(self) {}

    /// The node that a search comes from.
    #[logic]
    #[requires(self.is_valid() && self.has(n, key) && n != self.root)]
    #[ensures(self.sends(result, n, key))]
    pub fn sender(self, n: N, key: K) -> N {
        proof_assert!(self.is_fed(n, key));
        creusot_std::logic::such_that(|m: N| self.sends(m, n, key))
    }

    /// The nodes that have a key lie on one path, in the order of their ranks.
    #[logic]
    #[requires(self.is_valid() && self.has(a, key) && self.has(b, key) && a != b && self.rank[a] <= self.rank[b])]
    #[ensures(match self.next[(a, key)] { Some(n) => n == b || self.rank[n] < self.rank[b], None => false })]
    #[variant(self.rank[a] + self.rank[b])]
    pub fn on_one_path(self, a: N, b: N, key: K) {
        pearlite! {
            if b == self.root {
                self.root_is_first(a, key)
            } else {
                let before = self.sender(b, key);
                if before == a {
                } else if self.rank[a] <= self.rank[before] {
                    self.on_one_path(a, before, key)
                } else {
                    self.on_one_path(before, a, key)
                }
            }
        }
    }

    #[logic]
    #[requires(self.is_valid() && self.has(n, key))]
    #[ensures(n == self.root || self.rank[self.root] < self.rank[n])]
    #[variant(self.rank[n])]
    fn root_is_first(self, n: N, key: K) {
        if n != self.root {
            self.root_is_first(self.sender(n, key), key)
        }
    }

    /// **Keysets.** One node decides each key, and no node sends a key to where another does.
    #[logic]
    #[requires(self.is_valid())]
    #[ensures(forall<a: N, b: N, key: K> #[trigger(self.next[(a, key)], self.next[(b, key)])]
        self.has(a, key) && self.has(b, key) && self.next[(a, key)] == self.next[(b, key)] ==> a == b)]
    pub fn keysets(self) {
        proof_assert!(forall<a: N, b: N, key: K>
            self.has(a, key) && self.has(b, key) && a != b && self.rank[a] <= self.rank[b] ==> {
            self.on_one_path(a, b, key);
            self.next[(a, key)] != self.next[(b, key)]
        });
    }

    /// The node that decides the key.
    #[logic]
    #[requires(self.is_valid())]
    #[ensures(self.decides(result, key))]
    pub fn decider(self, key: K) -> N {
        self.end_of_search(self.root, key)
    }

    #[logic]
    #[requires(self.is_valid() && self.has(from, key))]
    #[ensures(self.decides(result, key))]
    #[variant(self.graph().height(self.nodes) - self.rank[from])]
    fn end_of_search(self, from: N, key: K) -> N {
        match self.next.get((from, key)) {
            Some(n) => self.end_of_search(n, key),
            None => from,
        }
    }

    /// Whether one of up to four nodes sends the key to `n`.
    #[logic(open, inline)]
    pub fn sent_by(self, region: (N, N, N, N), n: N, key: K) -> bool {
        self.sends(region.0, n, key) || self.sends(region.1, n, key) || self.sends(region.2, n, key)
            || self.sends(region.3, n, key)
    }

    /// **The replacement lemma,** for a region of up to four nodes. Name a node twice if there are fewer. Within the
    /// region a node has what comes from outside, as before, and what the region now sends it.
    ///
    /// This and `relabel` are ghost functions, so that each condition is a goal of its own where they are called.
    #[check(ghost)]
    #[requires(before.is_valid() && after.root == before.root)]
    #[requires(forall<n: N, key: K> !is_in(*region, n) ==> after.has(n, key) == before.has(n, key))]
    #[requires(forall<n: N, key: K> after.has(n, key) ==
        (after.sent_by(*region, n, key) || (before.has(n, key) && !before.sent_by(*region, n, key))))]
    #[requires(forall<n: N> after.nodes.contains(n) ==> 0 <= after.rank[n])]
    #[requires(forall<n: N, key: K> after.has(n, key) ==> after.nodes.contains(n))]
    #[requires(forall<m: N, n: N, key: K> after.sends(m, n, key) ==> after.rank[m] < after.rank[n])]
    #[requires(forall<n: N, key: K> #[trigger(before.next[(n, key)])] #[trigger(after.next[(n, key)])]
        before.has(n, key) && !is_in(*region, n) ==> after.next[(n, key)] == before.next[(n, key)])]
    #[ensures(result == after && after.is_valid())]
    pub fn replace(before: Snapshot<Self>, after: Snapshot<Self>, region: Snapshot<(N, N, N, N)>) -> Snapshot<Self> {
        snapshot!(before.keysets());
        proof_assert!(forall<m: N, key: K> before.sends(m, before.root, key)
            ==> { before.root_is_first(m, key); false });
        proof_assert!(forall<m: N, n: N, key: K> after.sends(m, n, key) && !is_in(*region, m)
            ==> before.sends(m, n, key) && after.has(n, key));
        proof_assert!(after.delivers());
        proof_assert!(forall<n: N, key: K> before.is_fed(n, key) && after.is_fed(n, key));
        after
    }

    /// **The context lemma.** The searches can be sent elsewhere, along rising ranks. Where `free` holds, a key may
    /// come to a node or leave it, and all else stays.
    #[check(ghost)]
    #[requires(before.is_valid() && before.nodes.contains(before.root))]
    #[requires(forall<m: N, n: N, key: K> before.nodes.contains(m) && next[(m, key)] == Some(n) ==>
        before.nodes.contains(n) && before.rank[m] < before.rank[n])]
    #[requires(forall<m: N, n: N, key: K> before.nodes.contains(m) && !free[(n, key)] ==>
        before.sends(m, n, key) == ((before.has(m, key) || free[(m, key)]) && next[(m, key)] == Some(n))
            && (free[(m, key)] ==> next[(m, key)] != Some(n)))]
    #[ensures(result.is_valid() && *result == Search { next: *next, inset: result.inset, ..*before })]
    #[ensures(forall<n: N, key: K> #[trigger(result.has(n, key))] free[(n, key)]
        || result.has(n, key) == before.has(n, key))]
    pub fn relabel(
        before: Snapshot<Self>,
        next: Snapshot<Mapping<(N, K), Option<N>>>,
        free: Snapshot<Mapping<(N, K), bool>>,
    ) -> Snapshot<Self> {
        let (graph, edge) = (snapshot!(before.graph()), snapshot!(Self::edges(*next)));
        snapshot!(before.to_graph());
        proof_assert!(forall<m: N, n: N, x: Keys<K>> edge[(m, n, x)] != Keys::zero()
            ==> exists<key: K> edge[(m, n, x)].has(key));
        proof_assert!(forall<m: N> graph.nodes.contains(m) ==> graph.passes_on(*edge, Free(*free), m));
        let graph = snapshot!(graph.relabel(*edge, Free(*free)));
        let after = snapshot!(Search { next: *next, inset: |(n, key): (N, K)| graph.flow[n].has(key), ..*before });
        proof_assert!(after.is_graph(*graph));
        snapshot!(after.from_graph(*graph));
        after
    }

    #[logic]
    #[ensures(forall<m: N, n: N, x: Keys<K>, key: K> #[trigger(result[(m, n, x)].has(key))]
        result[(m, n, x)].has(key) == (x.has(key) && next[(m, key)] == Some(n)))]
    fn edges(next: Mapping<(N, K), Option<N>>) -> Mapping<(N, N, Keys<K>), Keys<K>> {
        pearlite! { |(m, n, x): (N, N, Keys<K>)| Keys(|key: K| x.has(key) && next[(m, key)] == Some(n)) }
    }

    /// The same structure as a flow of sets of keys.
    #[logic]
    #[ensures(self.is_graph(result))]
    pub fn graph(self) -> Graph<N, Keys<K>> {
        pearlite! {
            Graph {
                nodes: self.nodes,
                source: |n: N| Keys(Mapping::cst(n == self.root)),
                edge: Self::edges(self.next),
                flow: |n: N| Keys(|key: K| self.has(n, key)),
                rank: self.rank,
            }
        }
    }

    #[logic]
    fn is_graph(self, graph: Graph<N, Keys<K>>) -> bool {
        pearlite! {
            graph.nodes == self.nodes && graph.rank == self.rank && graph.edge == Self::edges(self.next)
                && (forall<n: N, key: K> #[trigger(graph.source[n].has(key))]
                    graph.source[n].has(key) == (n == self.root))
                && forall<n: N, key: K> #[trigger(graph.flow[n].has(key))] #[trigger(self.has(n, key))]
                    graph.flow[n].has(key) == self.has(n, key)
        }
    }

    #[logic]
    #[requires(self.is_valid())]
    #[ensures(self.graph().is_valid())]
    pub fn to_graph(self) {
        let graph = self.graph();
        graph.received_keys(self.nodes);
        proof_assert!(forall<m: N, n: N, key: K> #[trigger(graph.sent(m, n).has(key))]
            #[trigger(self.next[(m, key)], self.has(n, key))] graph.sent(m, n).has(key) == self.sends(m, n, key));
        proof_assert!(forall<m: N, n: N> graph.sent(m, n) != Keys::zero() ==> exists<key: K> graph.sent(m, n).has(key));
        proof_assert!(forall<n: N, key: K>
            self.is_fed(n, key)
            && graph.flow[n].has(key) == graph.source[n].plus(graph.received(self.nodes, n)).has(key));
    }

    #[logic]
    #[requires(self.is_graph(graph) && graph.is_valid() && self.nodes.contains(self.root))]
    #[ensures(self.is_valid())]
    fn from_graph(self, graph: Graph<N, Keys<K>>) {
        graph.received_keys(self.nodes);
        proof_assert!(forall<n: N, key: K> #[trigger(self.has(n, key))] graph.solves(n) &&
            self.has(n, key) == (n == self.root || graph.received(self.nodes, n).has(key)));
        proof_assert!(forall<m: N, n: N, key: K> self.nodes.contains(m) && self.sends(m, n, key)
            ==> graph.sent(m, n).has(key) && self.has(n, key) && self.rank[m] < self.rank[n]);
    }
}

#[logic(open, inline)]
pub fn is_in<N>(region: (N, N, N, N), n: N) -> bool {
    n == region.0 || n == region.1 || n == region.2 || n == region.3
}
