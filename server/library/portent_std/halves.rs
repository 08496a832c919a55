//! A ghost variable in two halves. They always agree, and it takes both to change the value.

use creusot_std::ghost::resource::{Authority, Fragment};
use creusot_std::logic::Id;
use creusot_std::logic::ra::excl::Excl;

/// The half that an object or an invariant keeps.
pub struct Keeper<S>(Authority<Option<Excl<S>>>);

/// The half that its client holds.
pub struct Holder<S>(Fragment<Option<Excl<S>>>);

impl<S> View for Keeper<S> {
    type ViewTy = S;

    #[logic]
    fn view(self) -> S {
        self.0.view().unwrap_logic().0
    }
}

impl<S> View for Holder<S> {
    type ViewTy = S;

    #[logic]
    fn view(self) -> S {
        self.0.view().unwrap_logic().0
    }
}

impl<S> Invariant for Holder<S> {
    #[logic]
    fn invariant(self) -> bool {
        self.0.view() != None
    }
}

impl<S> Holder<S> {
    #[logic]
    pub fn id(self) -> Id {
        self.0.id()
    }

    /// A variable has one holder.
    #[check(ghost)]
    #[ensures(^self == *self && self.id() != other.id())]
    pub fn differs_from(&mut self, other: &Self) {
        if self.0.id_ghost() == other.0.id_ghost() {
            self.0.valid_op_lemma(&other.0);
        }
    }
}

impl<S> Keeper<S> {
    #[logic]
    pub fn id(self) -> Id {
        self.0.id()
    }

    #[check(ghost)]
    #[ensures(result.0.id() == result.1.id() && result.0@ == *value && result.1@ == *value)]
    pub fn new(value: Snapshot<S>) -> (Ghost<Self>, Ghost<Holder<S>>) {
        let mut whole = Authority::alloc();
        let holder = ghost!(Holder(whole.add_fragment(snapshot!(Some(Excl(*value))))));
        (ghost!(Keeper(whole.into_inner())), holder)
    }

    #[check(ghost)]
    #[requires(holder.id() == self.id())]
    #[ensures(holder@ == self@)]
    pub fn agrees_with(&self, holder: &Holder<S>) {
        self.0.frag_lemma(&holder.0);
    }

    #[check(ghost)]
    #[requires(holder.id() == self.id())]
    #[ensures(holder@ == self@ && (^self).id() == self.id() && (^holder).id() == self.id())]
    #[ensures((^self)@ == *value && (^holder)@ == *value)]
    pub fn set(&mut self, holder: &mut Holder<S>, value: Snapshot<S>) {
        self.0.update(&mut holder.0, snapshot!((Some(Excl(*value)), Some(Excl(*value)))));
    }
}
