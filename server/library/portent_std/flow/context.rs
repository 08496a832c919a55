//! The context lemma (Meyer, Wies and Wolff, 2023), for a change that alters the labels of unboundedly many nodes.

use super::{Flow, Graph};
use creusot_std::logic::{FSet, Mapping};

/// How the label of each node may change without harm to it: a relation that survives adding up.
pub trait Tolerance<N, F: Flow>: Sized {
    #[logic]
    fn allows(self, node: N, before: F, after: F) -> bool;

    #[logic]
    #[ensures(self.allows(node, a, a))]
    #[ensures(self.allows(node, a, b) && self.allows(node, c, d) ==> self.allows(node, a.plus(c), b.plus(d)))]
    fn laws(self, node: N, a: F, b: F, c: F, d: F);
}

impl<N, F: Flow> Graph<N, F> {
    /// Given a label that is tolerably changed, the node's new edges pass on what is tolerably changed, to higher
    /// ranks.
    #[logic(open)]
    pub fn passes_on<T: Tolerance<N, F>>(self, edge: Mapping<(N, N, F), F>, tolerance: T, m: N) -> bool {
        pearlite! {
            forall<n: N, x: F> #[trigger(edge[(m, n, x)])] tolerance.allows(m, self.flow[m], x) ==>
                tolerance.allows(n, self.sent(m, n), edge[(m, n, x)])
                    && (edge[(m, n, x)] != F::zero() ==> self.nodes.contains(n) && self.rank[m] < self.rank[n])
        }
    }

    /// **The context lemma.** If the new edges change what is sent only tolerably, the graph can be labelled again, and
    /// every label changes only tolerably.
    #[logic]
    #[requires(self.is_valid())]
    #[requires(forall<m: N> self.nodes.contains(m) ==> self.passes_on(edge, tolerance, m))]
    #[ensures(result.is_valid() && result == Graph { edge, flow: result.flow, ..self })]
    #[ensures(forall<n: N> #[trigger(result.flow[n])] tolerance.allows(n, self.flow[n], result.flow[n]))]
    pub fn relabel<T: Tolerance<N, F>>(self, edge: Mapping<(N, N, F), F>, tolerance: T) -> Self {
        let after = self.relabel_below(edge, tolerance, self.height(self.nodes));
        self.has_sender(self.nodes);
        after.has_sender(self.nodes);
        proof_assert!(after.is_ranked());
        proof_assert!(forall<n: N> !self.nodes.contains(n) ==> self.solves(n) && after.solves(n));
        after
    }

    /// Rank by rank, as a node hears only from lower ones.
    #[logic]
    #[requires(self.is_valid() && 0 <= level)]
    #[requires(forall<m: N> self.nodes.contains(m) ==> self.passes_on(edge, tolerance, m))]
    #[ensures(result == Graph { edge, flow: result.flow, ..self })]
    #[ensures(forall<n: N> #[trigger(result.flow[n])] tolerance.allows(n, self.flow[n], result.flow[n])
        && (!self.nodes.contains(n) ==> result.flow[n] == self.flow[n]))]
    #[ensures(forall<n: N> #[trigger(result.solves(n))] self.nodes.contains(n) && self.rank[n] < level
        ==> result.solves(n))]
    #[variant(level)]
    fn relabel_below<T: Tolerance<N, F>>(self, edge: Mapping<(N, N, F), F>, tolerance: T, level: Int) -> Self {
        pearlite! {
            proof_assert!(forall<n: N, x: F> { tolerance.laws(n, x, x, x, x); tolerance.allows(n, x, x) });
            if level == 0 {
                Graph { edge, ..self }
            } else {
                let lower = self.relabel_below(edge, tolerance, level - 1);
                let is_due = |n: N| self.nodes.contains(n) && self.rank[n] == level - 1;
                let due = |n: N| self.source[n].plus(lower.received(self.nodes, n));
                let after = Graph { flow: |n: N| if is_due[n] { due[n] } else { lower.flow[n] }, ..lower };
                self.tolerates(lower, tolerance, self.nodes);
                proof_assert!(forall<n: N> {
                    tolerance.laws(n, self.source[n], self.source[n], self.received(self.nodes, n),
                        lower.received(self.nodes, n));
                    self.solves(n) && tolerance.allows(n, self.flow[n], after.flow[n])
                });
                lower.same_senders(after, self.nodes);
                proof_assert!(forall<m: N, n: N> self.rank[n] < level ==> after.sent(m, n) == lower.sent(m, n));
                proof_assert!(forall<n: N> self.nodes.contains(n) && self.rank[n] < level - 1
                    ==> lower.solves(n) && after.solves(n));
                after
            }
        }
    }

    #[logic]
    #[requires(forall<m: N, n: N> senders.contains(m) ==> tolerance.allows(n, self.sent(m, n), after.sent(m, n)))]
    #[ensures(forall<n: N> tolerance.allows(n, self.received(senders, n), after.received(senders, n)))]
    #[variant(senders.len())]
    fn tolerates<T: Tolerance<N, F>>(self, after: Self, tolerance: T, senders: FSet<N>) {
        if senders.is_empty() {
            let zero = F::zero();
            proof_assert!(forall<n: N> { tolerance.laws(n, zero, zero, zero, zero); tolerance.allows(n, zero, zero) });
        } else {
            let (m, rest) = (senders.peek(), senders.remove(senders.peek()));
            self.tolerates(after, tolerance, rest);
            proof_assert!(forall<n: N> {
                tolerance.laws(n, self.sent(m, n), after.sent(m, n), self.received(rest, n), after.received(rest, n));
                tolerance.allows(n, self.received(senders, n), after.received(senders, n))
            });
        }
    }

    /// A rank above those of all these nodes.
    #[logic]
    #[ensures(0 <= result && forall<n: N> nodes.contains(n) ==> self.rank[n] < result)]
    #[variant(nodes.len())]
    pub fn height(self, nodes: FSet<N>) -> Int {
        pearlite! {
            if nodes.is_empty() { 0 } else { self.height(nodes.remove(nodes.peek())).max(self.rank[nodes.peek()] + 1) }
        }
    }
}
