//! Owning an element of a resource algebra. All the pieces with one `Id` always compose.

use creusot_std::ghost::Objective;
use creusot_std::logic::Id;
use creusot_std::logic::ra::auth::Auth;
use creusot_std::logic::ra::update::{LocalUpdate, Update};
use creusot_std::logic::ra::{RA, UnitRA};
use std::marker::PhantomData;

#[opaque]
pub struct Resource<R>(PhantomData<Snapshot<R>>);

/// The whole of an element, of which others own fragments.
#[opaque]
pub struct Authority<R: UnitRA>(PhantomData<Snapshot<R>>);

pub struct Fragment<R: UnitRA>(pub Resource<Auth<R>>);

unsafe impl<R> Send for Resource<R> {}
unsafe impl<R> Sync for Resource<R> {}
unsafe impl<R: UnitRA> Send for Authority<R> {}
unsafe impl<R: UnitRA> Sync for Authority<R> {}
unsafe impl<R: UnitRA> Send for Fragment<R> {}
unsafe impl<R: UnitRA> Sync for Fragment<R> {}
impl<R> Objective for Resource<R> {}
impl<R: UnitRA> Objective for Authority<R> {}

impl<R: RA> View for Resource<R> {
    type ViewTy = R;

    #[logic(open, inline)]
    fn view(self) -> R {
        self.val()
    }
}

impl<R: UnitRA> View for Authority<R> {
    type ViewTy = R;

    #[logic]
    fn view(self) -> R;
}

impl<R: UnitRA> View for Fragment<R> {
    type ViewTy = R;

    #[logic(open, inline)]
    fn view(self) -> R {
        self.0.val().frag()
    }
}

/// What can be done with any piece of an algebra.
macro_rules! pieces {
    ($name:ident, $bound:ident) => {
        impl<R: $bound> $name<R> {
            #[check(ghost)]
            #[ensures(result == self.id())]
            pub fn id_ghost(&self) -> Id;

            #[check(ghost)]
            #[ensures(result.id() == id && result@ == R::unit())]
            pub fn new_unit(id: Id) -> Self where R: UnitRA;

            /// Whatever is neither `left` nor `right` is lost.
            #[check(ghost)]
            #[requires(R::incl_eq_op(*left, *right, self@))]
            #[ensures(result.0.id() == self.id() && result.0@ == *left)]
            #[ensures(result.1.id() == self.id() && result.1@ == *right)]
            pub fn split(self, left: Snapshot<R>, right: Snapshot<R>) -> (Self, Self);

            #[check(ghost)]
            #[requires(R::incl_eq_op(*taken, *kept, self@))]
            #[ensures(result.id() == self.id() && result@ == *taken)]
            #[ensures((^self).id() == self.id() && (^self)@ == *kept)]
            pub fn split_off(&mut self, taken: Snapshot<R>, kept: Snapshot<R>) -> Self;

            #[check(ghost)]
            #[requires(other.id() == self.id())]
            #[ensures(result.id() == self.id() && self@.op(other@) == Some(result@))]
            pub fn join(self, other: Self) -> Self;

            #[check(ghost)]
            #[requires(other.id() == self.id())]
            #[ensures((^self).id() == self.id() && self@.op(other@) == Some((^self)@))]
            pub fn join_in(&mut self, other: Self);

            #[check(ghost)]
            #[requires(part.incl(self@))]
            #[ensures((^self).id() == self.id() && (^self)@ == *part)]
            pub fn weaken(&mut self, part: Snapshot<R>);

            /// The `&mut` shows that these are two pieces, and not one seen twice.
            #[check(ghost)]
            #[requires(other.id() == self.id())]
            #[ensures(self@.op(other@) != None && ^self == *self)]
            pub fn valid_op_lemma(&mut self, other: &Self);
        }
    };
}

pieces!(Resource, RA);
pieces!(Fragment, UnitRA);

impl<R: RA> Resource<R> {
    #[logic]
    pub fn id(self) -> Id;

    #[logic]
    pub fn val(self) -> R;

    #[check(ghost)]
    #[ensures(result@ == *element)]
    pub fn alloc(element: Snapshot<R>) -> Ghost<Self>;

    /// The part that can be copied.
    #[check(ghost)]
    #[requires(self@.core() != None)]
    #[ensures(result.id() == self.id() && self@.core() == Some(result@))]
    pub fn core(&self) -> Self;

    #[check(ghost)]
    #[ensures(result.id() == self.id() && result@ == self@)]
    #[ensures((^self).id() == self.id() && (^self)@ == R::unit())]
    pub fn take(&mut self) -> Self where R: UnitRA;

    #[check(ghost)]
    #[requires(R::incl_eq_op(*left, *right, self@))]
    #[ensures(result.0.id() == self.id() && result.0@ == *left)]
    #[ensures(result.1.id() == self.id() && result.1@ == *right)]
    #[ensures((^result.0).id() != self.id() || (^result.1).id() != self.id()
        || (^self).id() == self.id() && (^result.0)@.op((^result.1)@) == Some((^self)@))]
    pub fn split_mut(&mut self, left: Snapshot<R>, right: Snapshot<R>) -> (&mut Self, &mut Self);

    /// The two may overlap, so all that follows is that something includes both.
    #[check(ghost)]
    #[requires(other.id() == self.id())]
    #[ensures(result.id() == self.id() && self@.incl_eq(result@) && other@.incl_eq(result@))]
    pub fn join_shared<'a>(&'a self, other: &'a Self) -> &'a Self;

    #[check(ghost)]
    #[requires(step.premise(self@))]
    #[ensures((^self).id() == self.id() && (^self)@ == step.update(self@, *result))]
    pub fn update<U: Update<R>>(&mut self, step: U) -> Snapshot<U::Choice>;
}

impl<R: UnitRA> Fragment<R> {
    #[logic(open, inline)]
    pub fn id(self) -> Id {
        self.0.id()
    }

    #[check(ghost)]
    #[ensures(result.id() == self.id() && result@ == self@.core_total())]
    pub fn core(&self) -> Self;
}

impl<R: UnitRA> From<Resource<Auth<R>>> for Fragment<R> {
    #[check(ghost)]
    #[ensures(result.0 == resource)]
    fn from(resource: Resource<Auth<R>>) -> Self;
}

impl<R: UnitRA> Authority<R> {
    #[logic]
    pub fn id(self) -> Id;

    #[check(ghost)]
    #[ensures(result == self.id())]
    pub fn id_ghost(&self) -> Id;

    #[check(ghost)]
    #[ensures(result@ == R::unit())]
    pub fn alloc() -> Ghost<Self>;

    #[check(ghost)]
    #[requires(both@.auth() != None)]
    #[ensures(result.0.id() == both.id() && both@.auth() == Some(result.0@))]
    #[ensures(result.1.id() == both.id() && both@.frag() == result.1@)]
    pub fn from_resource(both: Resource<Auth<R>>) -> (Self, Fragment<R>);

    #[check(ghost)]
    #[requires(fragment.id() == self.id())]
    #[ensures(fragment@.incl(self@))]
    pub fn frag_lemma(&self, fragment: &Fragment<R>);

    #[check(ghost)]
    #[requires(fragment.id() == self.id())]
    #[requires(step.premise(self@, fragment@))]
    #[ensures(fragment@.incl(self@) && (^self).id() == self.id() && (^fragment).id() == self.id())]
    #[ensures(step.update(self@, fragment@) == ((^self)@, (^fragment)@))]
    pub fn update<U: LocalUpdate<R>>(&mut self, fragment: &mut Fragment<R>, step: U);

    #[check(ghost)]
    #[requires(self@.op(*extra) != None)]
    #[ensures((^self).id() == self.id() && self@.op(*extra) == Some((^self)@))]
    #[ensures(result.id() == self.id() && result@ == *extra)]
    pub fn add_fragment(&mut self, extra: Snapshot<R>) -> Fragment<R>;
}
