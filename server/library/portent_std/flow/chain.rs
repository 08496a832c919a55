//! Linked lists, as a flow that counts the paths from the head to each node.

use super::Graph;
use creusot_std::logic::{FSet, Mapping};

/// One list among nodes that may have other links. A node off the list may point anywhere, also round a cycle.
pub struct Chain<N> {
    pub head: N,
    pub next: Mapping<N, Option<N>>,
    /// The nodes with one path from the head. All others have none.
    pub nodes: FSet<N>,
    pub rank: Mapping<N, Int>,
}

impl<N> Chain<N> {
    #[logic(open, inline)]
    pub fn has(self, n: N) -> bool {
        self.nodes.contains(n)
    }

    #[logic]
    pub fn graph(self) -> Graph<N, Int> {
        pearlite! {
            Graph {
                nodes: self.nodes,
                source: |n: N| if n == self.head { 1 } else { 0 },
                edge: |(m, n, paths): (N, N, Int)| if self.next[m] == Some(n) { paths } else { 0 },
                flow: |n: N| if self.has(n) { 1 } else { 0 },
                rank: self.rank,
            }
        }
    }

    #[logic]
    #[ensures(result ==> self.has(self.head))]
    pub fn is_valid(self) -> bool {
        self.has(self.head) && self.graph().is_valid()
    }

    /// The head alone.
    #[logic]
    #[ensures(result.is_valid() && result.head == head)]
    #[ensures(result.nodes == FSet::singleton(head) && result.next == Mapping::cst(None))]
    pub fn new(head: N) -> Self {
        let chain = Chain { head, next: Mapping::cst(None), nodes: FSet::singleton(head), rank: Mapping::cst(0) };
        chain.graph().has_sender(chain.nodes);
        chain
    }

    /// Where a node of the list points.
    #[logic]
    #[requires(self.is_valid() && self.has(n))]
    #[ensures(result == self.next[n])]
    #[ensures(match result { Some(next) => self.has(next) && self.rank[n] < self.rank[next], None => true })]
    pub fn follow(self, n: N) -> Option<N> {
        proof_assert!(match self.next[n] { Some(next) => self.graph().sent(n, next) == 1, None => true });
        self.next.get(n)
    }

    /// Links `new` after `n`: the replacement lemma, for those two.
    #[check(ghost)]
    #[requires(before.is_valid() && before.has(*n) && !before.has(*new))]
    #[ensures(result.is_valid() && result.head == before.head && result.nodes == before.nodes.insert(*new))]
    #[ensures(result.next == before.next.set(*new, before.next[*n]).set(*n, Some(*new)))]
    pub fn insert_after(before: Snapshot<Self>, n: Snapshot<N>, new: Snapshot<N>) -> Snapshot<Self> {
        let after = snapshot!(Chain {
            head: before.head,
            next: before.next.set(*new, before.next[*n]).set(*n, Some(*new)),
            nodes: before.nodes.insert(*new),
            rank: |m: N| if m == *new { 2 * before.rank[*n] + 1 } else { 2 * before.rank[m] },
        });
        proof_assert!(forall<a: N, b: N> after.graph().sent(a, b) ==
            if a == *n { if b == *new { 1 } else { 0 } } else { before.graph().sent(if a == *new { *n } else { a }, b) });
        proof_assert!(before.graph().sent(*n, *n) == 0 && before.graph().sent(*n, *new) == 0);
        Self::replace(before, after, n, new)
    }

    /// Points `n` past its successor, which keeps its own link.
    #[check(ghost)]
    #[requires(before.is_valid() && before.has(*n) && before.next[*n] == Some(*gone))]
    #[ensures(result.is_valid() && result.head == before.head && result.nodes == before.nodes.remove(*gone))]
    #[ensures(result.next == before.next.set(*n, before.next[*gone]) && *n != *gone)]
    pub fn remove_after(before: Snapshot<Self>, n: Snapshot<N>, gone: Snapshot<N>) -> Snapshot<Self> {
        let after =
            snapshot!(Chain { next: before.next.set(*n, before.next[*gone]), nodes: before.nodes.remove(*gone), ..*before });
        proof_assert!(before.graph().sent(*n, *gone) == 1 && before.has(*gone) && before.rank[*n] < before.rank[*gone]);
        proof_assert!(before.graph().sent(*gone, *n) == 0 && before.graph().sent(*gone, *gone) == 0);
        proof_assert!(forall<a: N, b: N> after.graph().sent(a, b) ==
            if a == *gone { 0 } else { before.graph().sent(if a == *n { *gone } else { a }, b) });
        // A second way in would be a second path.
        proof_assert!(forall<a: N> before.graph().solves(*gone)
            && before.at_least(before.nodes, *n, a, *gone) <= before.graph().received(before.nodes, *gone)
            && *gone != before.head && (a == *n || before.graph().sent(a, *gone) == 0));
        Self::replace(before, after, n, gone)
    }

    /// What two senders contribute.
    #[logic]
    #[ensures(result <= self.graph().received(senders, to))]
    #[ensures(result == if senders.contains(a) { self.graph().sent(a, to) } else { 0 }
        + if senders.contains(b) && b != a { self.graph().sent(b, to) } else { 0 })]
    #[variant(senders.len())]
    fn at_least(self, senders: FSet<N>, a: N, b: N, to: N) -> Int {
        if senders.is_empty() {
            0
        } else {
            let first = senders.peek();
            let rest = self.at_least(senders.remove(first), a, b, to);
            if first == a || first == b { rest + self.graph().sent(first, to) } else { rest }
        }
    }

    #[check(ghost)]
    #[requires(before.is_valid() && after.head == before.head && after.has(after.head) && *a != *b)]
    #[requires(after.graph().is_ranked())]
    #[requires(forall<m: N> m != *a && m != *b ==> after.has(m) == before.has(m) && after.next[m] == before.next[m])]
    #[requires(forall<m: N> after.graph().flow[m] - after.graph().sent(*a, m) - after.graph().sent(*b, m)
        == before.graph().flow[m] - before.graph().sent(*a, m) - before.graph().sent(*b, m))]
    #[ensures(result == after && after.is_valid())]
    fn replace(before: Snapshot<Self>, after: Snapshot<Self>, a: Snapshot<N>, b: Snapshot<N>) -> Snapshot<Self> {
        let (old, new) = (snapshot!(before.graph()), snapshot!(after.graph()));
        let region = snapshot!(old.region(*a, *b, *b, *b));
        proof_assert!(new.region(*a, *b, *b, *b) == *region && old.agrees_outside(*new, *region));
        proof_assert!(forall<m: N> new.flow[m] - new.received(*region, m) == old.flow[m] - old.received(*region, m));
        snapshot!(old.split(*region));
        snapshot!(old.replace(*new, *region));
        after
    }

    /// What holds of the head, and passes along each link of the list, holds of each of its nodes.
    #[logic]
    #[requires(self.is_valid() && self.has(n) && holds[self.head])]
    #[requires(forall<m: N, next: N> self.has(m) && holds[m] && self.next[m] == Some(next) ==> holds[next])]
    #[ensures(result && holds[n])]
    #[variant(self.rank[n])]
    pub fn induction(self, holds: Mapping<N, bool>, n: N) -> bool {
        pearlite! {
            if n == self.head {
                true
            } else {
                self.graph().has_sender(self.nodes);
                proof_assert!(self.graph().solves(n));
                self.induction(holds, creusot_std::logic::such_that(|m: N| self.graph().sent(m, n) != 0))
            }
        }
    }
}
