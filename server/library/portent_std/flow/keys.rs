//! The flow of a search structure: the keys whose searches pass a node.

use super::{Flow, Graph, Tolerance};
use creusot_std::logic::{FSet, Mapping};

/// A set of keys, which may be infinite.
pub struct Keys<K>(pub Mapping<K, bool>);

impl<K> Keys<K> {
    #[logic(open, inline)]
    pub fn has(self, key: K) -> bool {
        self.0.get(key)
    }
}

impl<K> Flow for Keys<K> {
    #[logic(open, inline)]
    fn zero() -> Self {
        Keys(Mapping::cst(false))
    }

    #[logic]
    #[ensures(forall<key: K> #[trigger(result.has(key))] result.has(key) == (self.has(key) || other.has(key)))]
    fn plus(self, other: Self) -> Self {
        pearlite! { Keys(|key: K| self.has(key) || other.has(key)) }
    }

    #[logic]
    #[ensures(a.plus(Self::zero()) == a)]
    #[ensures(a.plus(b) == b.plus(a))]
    #[ensures(a.plus(b.plus(c)) == a.plus(b).plus(c))]
    fn laws(a: Self, b: Self, c: Self) {}
}

impl<N, K> Graph<N, Keys<K>> {
    #[logic]
    #[ensures(forall<n: N, key: K> #[trigger(self.received(senders, n).has(key))]
        self.received(senders, n).has(key) == exists<m: N> senders.contains(m) && self.sent(m, n).has(key))]
    #[variant(senders.len())]
    pub fn received_keys(self, senders: FSet<N>) {
        if !senders.is_empty() {
            self.received_keys(senders.remove(senders.peek()))
        }
    }
}

/// These keys may come to a node or leave it, and no others.
pub struct Free<N, K>(pub Mapping<(N, K), bool>);

impl<N, K> Tolerance<N, Keys<K>> for Free<N, K> {
    #[logic(open)]
    fn allows(self, node: N, before: Keys<K>, after: Keys<K>) -> bool {
        pearlite! {
            forall<key: K> #[trigger(after.has(key))] #[trigger(before.has(key))]
                self.0[(node, key)] || after.has(key) == before.has(key)
        }
    }

    #[logic]
    #[ensures(self.allows(node, a, a))]
    #[ensures(self.allows(node, a, b) && self.allows(node, c, d) ==> self.allows(node, a.plus(c), b.plus(d)))]
    fn laws(self, node: N, a: Keys<K>, b: Keys<K>, c: Keys<K>, d: Keys<K>) {}
}
