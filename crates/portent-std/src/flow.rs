//! The types and traits of flows. Their lemmas are logic, but for those that the program calls on snapshots.

use creusot_std::logic::{FSet, Mapping};
use creusot_std::prelude::*;

pub trait Flow: Sized {}

impl Flow for Int {}
impl<A: Flow, B: Flow> Flow for (A, B) {}
impl<K> Flow for Keys<K> {}

pub trait Tolerance<N, F: Flow>: Sized {}

pub struct Keys<K>(pub Mapping<K, bool>);

pub struct Graph<N, F> {
    pub nodes: FSet<N>,
    pub source: Mapping<N, F>,
    pub edge: Mapping<(N, N, F), F>,
    pub flow: Mapping<N, F>,
    pub rank: Mapping<N, Int>,
}

pub struct Search<N, K> {
    pub nodes: FSet<N>,
    pub root: N,
    pub next: Mapping<(N, K), Option<N>>,
    pub inset: Mapping<(N, K), bool>,
    pub rank: Mapping<N, Int>,
}

impl<N, K> Search<N, K> {
    pub fn replace(before: Snapshot<Self>, after: Snapshot<Self>, region: Snapshot<(N, N, N, N)>) -> Snapshot<Self> {
        after
    }

    pub fn relabel(
        before: Snapshot<Self>,
        next: Snapshot<Mapping<(N, K), Option<N>>>,
        free: Snapshot<Mapping<(N, K), bool>>,
    ) -> Snapshot<Self> {
        before
    }
}

pub struct Chain<N> {
    pub head: N,
    pub next: Mapping<N, Option<N>>,
    pub nodes: FSet<N>,
    pub rank: Mapping<N, Int>,
}

impl<N> Chain<N> {
    pub fn insert_after(before: Snapshot<Self>, n: Snapshot<N>, new: Snapshot<N>) -> Snapshot<Self> {
        before
    }

    pub fn remove_after(before: Snapshot<Self>, n: Snapshot<N>, gone: Snapshot<N>) -> Snapshot<Self> {
        before
    }
}
