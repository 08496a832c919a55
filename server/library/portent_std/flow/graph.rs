//! Labelled graphs, the flow equation, and the replacement lemma.

use super::Flow;
use creusot_std::logic::{FSet, Mapping};

/// A node `N` is anything that names one: an index into an arena, or a pointer.
pub struct Graph<N, F> {
    pub nodes: FSet<N>,
    /// What enters each node from outside the graph.
    pub source: Mapping<N, F>,
    /// `edge[(m, n, x)]` is what `m` passes to `n` when `x` reaches `m`.
    pub edge: Mapping<(N, N, F), F>,
    /// What reaches each node.
    pub flow: Mapping<N, F>,
    /// Rises along every edge that carries something. Without it, a cycle that nothing enters could feed itself.
    pub rank: Mapping<N, Int>,
}

impl<N, F: Flow> Graph<N, F> {
    #[logic(open)]
    pub fn sent(self, from: N, to: N) -> F {
        pearlite! { if self.nodes.contains(from) { self.edge[(from, to, self.flow[from])] } else { F::zero() } }
    }

    /// The sum of what the `senders` pass to `to`.
    #[logic(open(super))]
    #[variant(senders.len())]
    pub fn received(self, senders: FSet<N>, to: N) -> F {
        if senders.is_empty() {
            F::zero()
        } else {
            self.sent(senders.peek(), to).plus(self.received(senders.remove(senders.peek()), to))
        }
    }

    /// The flow equation.
    #[logic(open)]
    pub fn solves(self, n: N) -> bool {
        pearlite! { self.flow[n] == self.source[n].plus(self.received(self.nodes, n)) }
    }

    #[logic(open)]
    pub fn is_ranked(self) -> bool {
        pearlite! {
            (forall<n: N> self.nodes.contains(n) ==> 0 <= self.rank[n])
                && forall<m: N, n: N> #[trigger(self.sent(m, n))]
                    self.sent(m, n) != F::zero() ==> self.nodes.contains(n) && self.rank[m] < self.rank[n]
        }
    }

    #[logic(open)]
    pub fn is_valid(self) -> bool {
        pearlite! { self.is_ranked() && forall<n: N> #[trigger(self.solves(n))] self.solves(n) }
    }

    /// What enters the node `n` of a region from outside that region.
    #[logic(open)]
    pub fn inflow(self, region: FSet<N>, n: N) -> F {
        pearlite! { self.source[n].plus(self.received(self.nodes.difference(region), n)) }
    }

    /// Nothing outside the region has changed, but perhaps for its rank.
    #[logic(open)]
    pub fn agrees_outside(self, after: Self, region: FSet<N>) -> bool {
        pearlite! {
            after.source == self.source
                && (forall<m: N> !region.contains(m) ==>
                    after.nodes.contains(m) == self.nodes.contains(m) && after.flow[m] == self.flow[m])
                && forall<m: N, n: N> #[trigger(after.sent(m, n))] #[trigger(self.sent(m, n))]
                    !region.contains(m) ==> after.sent(m, n) == self.sent(m, n)
        }
    }

    /// **The replacement lemma.** A region that takes in and passes on what it did before leaves all other labels
    /// right.
    #[logic]
    #[requires(self.is_valid() && after.is_ranked() && self.agrees_outside(after, region))]
    #[requires(forall<n: N> region.contains(n) ==>
        after.flow[n] == self.inflow(region, n).plus(after.received(region, n)))]
    #[requires(forall<n: N> !region.contains(n) ==> after.received(region, n) == self.received(region, n))]
    #[ensures(after.is_valid())]
    pub fn replace(self, after: Self, region: FSet<N>) {
        proof_assert!(self.nodes.difference(region).ext_eq(after.nodes.difference(region)));
        self.same_senders(after, self.nodes.difference(region));
        self.split(region);
        after.split(region);
        proof_assert!(forall<n: N> self.solves(n) && after.inflow(region, n) == self.inflow(region, n));
    }

    /// The flow equation, as a region sees it.
    #[logic]
    #[ensures(forall<n: N> #[trigger(self.solves(n))] #[trigger(self.inflow(region, n))]
        self.solves(n) == (self.flow[n] == self.inflow(region, n).plus(self.received(region, n))))]
    pub fn split(self, region: FSet<N>) {
        let outside = self.nodes.difference(region);
        self.divide(self.nodes, region);
        proof_assert!(forall<n: N> {
            F::laws(self.source[n], self.received(outside, n), self.received(region, n));
            self.source[n].plus(self.received(self.nodes, n)) == self.inflow(region, n).plus(self.received(region, n))
        });
    }

    #[logic]
    #[requires(forall<n: N> self.nodes.contains(n) && part.contains(n) ==> all.contains(n))]
    #[ensures(forall<n: N> #[trigger(self.received(all, n))]
        self.received(all, n) == self.received(all.difference(part), n).plus(self.received(part, n)))]
    #[variant(part.len())]
    fn divide(self, all: FSet<N>, part: FSet<N>) {
        if part.is_empty() {
            proof_assert!(all.difference(part).ext_eq(all));
            proof_assert!(forall<x: F> { F::laws(x, x, x); x.plus(F::zero()) == x });
        } else {
            let m = part.peek();
            let (others, rest, outside) = (all.remove(m), part.remove(m), all.difference(part));
            self.divide(others, rest);
            self.take_out(all, m);
            proof_assert!(others.difference(rest).ext_eq(outside));
            proof_assert!(forall<n: N> {
                let (a, b, c) = (self.sent(m, n), self.received(outside, n), self.received(rest, n));
                swap(a, b, c);
                F::laws(self.received(others, n), F::zero(), a);
                self.received(all, n) == b.plus(a.plus(c))
            });
        }
    }

    /// Any one sender can be taken out of the sum.
    #[logic]
    #[ensures(forall<n: N> #[trigger(self.received(senders, n))] self.received(senders, n) ==
        if senders.contains(m) { self.sent(m, n).plus(self.received(senders.remove(m), n)) }
            else { self.received(senders.remove(m), n) })]
    #[variant(senders.len())]
    pub fn take_out(self, senders: FSet<N>, m: N) {
        if senders.contains(m) && senders.peek() != m {
            let first = senders.peek();
            let rest = senders.remove(first).remove(m);
            self.take_out(senders.remove(first), m);
            self.take_out(senders.remove(m), first);
            proof_assert!(senders.remove(m).remove(first).ext_eq(rest));
            proof_assert!(forall<n: N> {
                swap(self.sent(first, n), self.sent(m, n), self.received(rest, n));
                self.received(senders, n) == self.sent(m, n).plus(self.received(senders.remove(m), n))
            });
        }
    }

    #[logic]
    #[ensures(forall<n: N> #[trigger(after.received(senders, n))] #[trigger(self.received(senders, n))]
        (forall<m: N> senders.contains(m) ==> after.sent(m, n) == self.sent(m, n))
            ==> after.received(senders, n) == self.received(senders, n))]
    #[variant(senders.len())]
    pub fn same_senders(self, after: Self, senders: FSet<N>) {
        if !senders.is_empty() {
            self.same_senders(after, senders.remove(senders.peek()))
        }
    }

    /// What is received comes from some sender.
    #[logic]
    #[ensures(forall<n: N> #[trigger(self.received(senders, n))] self.received(senders, n) != F::zero() ==>
        exists<m: N> senders.contains(m) && self.sent(m, n) != F::zero())]
    #[variant(senders.len())]
    pub fn has_sender(self, senders: FSet<N>) {
        if !senders.is_empty() {
            F::laws(F::zero(), F::zero(), F::zero());
            self.has_sender(senders.remove(senders.peek()))
        }
    }

    /// `received`, spelt out for a region of up to four nodes. Name a node twice if there are fewer.
    #[logic(open)]
    pub fn received_from(self, a: N, b: N, c: N, d: N, n: N) -> F {
        let from_d = if d == a || d == b || d == c { F::zero() } else { self.sent(d, n) };
        let from_c = if c == a || c == b { from_d } else { self.sent(c, n).plus(from_d) };
        self.sent(a, n).plus(if b == a { from_c } else { self.sent(b, n).plus(from_c) })
    }

    /// That region.
    #[logic]
    #[ensures(forall<n: N> #[trigger(result.contains(n))] result.contains(n) == (n == a || n == b || n == c || n == d))]
    #[ensures(forall<n: N> #[trigger(self.received(result, n))]
        self.received(result, n) == self.received_from(a, b, c, d, n))]
    #[ensures(result == FSet::singleton(a).insert(b).insert(c).insert(d))]
    pub fn region(self, a: N, b: N, c: N, d: N) -> FSet<N> {
        let all = FSet::singleton(a).insert(b).insert(c).insert(d);
        let (after_a, after_b) = (all.remove(a), all.remove(a).remove(b));
        let (after_c, none) = (after_b.remove(c), after_b.remove(c).remove(d));
        self.take_out(all, a);
        self.take_out(after_a, b);
        self.take_out(after_b, c);
        self.take_out(after_c, d);
        proof_assert!(none.ext_eq(FSet::empty()));
        proof_assert!(forall<n: N> self.received(none, n) == F::zero());
        proof_assert!(forall<n: N> {
            F::laws(self.sent(d, n), F::zero(), F::zero());
            self.received(after_c, n) == if after_c.contains(d) { self.sent(d, n) } else { F::zero() }
        });
        all
    }
}

#[logic]
#[ensures(a.plus(b.plus(c)) == b.plus(a.plus(c)))]
fn swap<F: Flow>(a: F, b: F, c: F) {
    F::laws(a, b, c);
    F::laws(b, a, c)
}
