//! A ghost variable that only grows. What a thread has seen of it stays a lower bound, whatever others do.

use creusot_std::ghost::GhostShared;
use creusot_std::ghost::resource::{Authority, Fragment, Resource};
use creusot_std::logic::ra::agree::Ag;
use creusot_std::logic::ra::fmap::FMapInsertLocalUpdate;
use creusot_std::logic::{FMap, Id};

/// A preorder: the ways in which a value may change.
pub trait Grows: Sized {
    #[logic]
    fn precedes(self, later: Self) -> bool;

    #[logic]
    #[ensures(self.precedes(self) && (self.precedes(next) && next.precedes(last) ==> self.precedes(last)))]
    fn is_preorder(self, next: Self, last: Self);
}

macro_rules! grows {
    ([$($generics:tt)*] $type:ty, |$a:ident, $b:ident| $precedes:expr, parts: $($part:tt)*) => {
        impl<$($generics)*> Grows for $type {
            #[logic(open)]
            fn precedes(self, $b: Self) -> bool {
                let $a = self;
                $precedes
            }

            #[logic]
            #[ensures(self.precedes(self) && (self.precedes(next) && next.precedes(last) ==> self.precedes(last)))]
            fn is_preorder(self, next: Self, last: Self) {
                $(self.$part.is_preorder(next.$part, last.$part);)*
            }
        }
    };
}

grows!([] Int, |a, b| a <= b, parts:);
// A sequence grows at its end.
grows!([T] Seq<T>, |a, b| pearlite! { a.len() <= b.len() && forall<i> 0 <= i && i < a.len() ==> a[i] == b[i] }, parts:);
grows!([A: Grows, B: Grows] (A, B), |a, b| a.0.precedes(b.0) && a.1.precedes(b.1), parts: 0 1);
grows!([A: Grows, B: Grows, C: Grows] (A, B, C), |a, b| a.0.precedes(b.0) && a.1.precedes(b.1) && a.2.precedes(b.2), parts: 0 1 2);

/// Each value that somebody has seen, under a number of its own.
type Sightings<S> = FMap<Int, Ag<S>>;

pub struct Monotone<S> {
    sightings: Authority<Sightings<S>>,
    count: Snapshot<Int>,
    /// Unlike a snapshot, a resource is `Send` even if the value has a raw pointer in it.
    value: Ghost<Resource<Ag<S>>>,
}

/// A value that the variable once had. It can be copied.
pub struct Seen<S> {
    sighting: GhostShared<Fragment<Sightings<S>>>,
    entry: Snapshot<(Int, S)>,
}

impl<S> Clone for Seen<S> {
    #[check(ghost)]
    #[ensures(result == *self)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Seen<S> {}

impl<S> View for Monotone<S> {
    type ViewTy = S;

    #[logic]
    fn view(self) -> S {
        self.value.val().0
    }
}

impl<S> View for Seen<S> {
    type ViewTy = S;

    #[logic]
    fn view(self) -> S {
        (*self.entry).1
    }
}

impl<S: Grows> Invariant for Monotone<S> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            forall<n: Int> self.sightings@.contains(n) ==> n < *self.count && self.sightings@[n].0.precedes(self@)
        }
    }
}

impl<S> Invariant for Seen<S> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.sighting.val()@.get((*self.entry).0) == Some(Ag(self@)) }
    }
}

impl<S> Seen<S> {
    #[logic]
    pub fn id(self) -> Id {
        self.sighting.val().id()
    }
}

impl<S: Grows> Monotone<S> {
    #[logic]
    pub fn id(self) -> Id {
        self.sightings.id()
    }

    #[check(ghost)]
    #[ensures(result@ == *value)]
    pub fn new(value: Snapshot<S>) -> Ghost<Self> {
        ghost!(Monotone { sightings: Authority::alloc().into_inner(), count: snapshot!(0), value: Resource::alloc(snapshot!(Ag(*value))) })
    }

    #[check(ghost)]
    #[requires(self@.precedes(*value))]
    #[ensures((^self).id() == self.id() && (^self)@ == *value)]
    pub fn set(&mut self, value: Snapshot<S>) {
        proof_assert!(forall<earlier: S> { earlier.is_preorder(self@, *value); earlier.precedes(self@) ==> earlier.precedes(*value) });
        self.value = Resource::alloc(snapshot!(Ag(*value)));
    }

    #[check(ghost)]
    #[ensures((^self).id() == self.id() && (^self)@ == self@ && result.id() == self.id() && result@ == self@)]
    pub fn see(&mut self) -> Ghost<Seen<S>> {
        let (count, value) = (self.count, snapshot!(self@));
        proof_assert!({ (*value).is_preorder(*value, *value); (*value).precedes(*value) });
        let mut sighting = Fragment::new_unit(self.sightings.id_ghost());
        self.sightings.update(&mut sighting, FMapInsertLocalUpdate(count, snapshot!(Ag(*value))));
        self.count = snapshot!(*count + 1);
        let copy = GhostShared::new(ghost!(sighting.core()));
        ghost!(Seen { sighting: copy.into_inner(), entry: snapshot!((*count, *value)) })
    }

    #[check(ghost)]
    #[requires(seen.id() == self.id())]
    #[ensures(seen@.precedes(self@))]
    pub fn recall(&self, seen: Seen<S>) {
        self.sightings.frag_lemma(seen.sighting.to_ref());
    }
}
