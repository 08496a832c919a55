//! One authoritative value, and fragments that a relation ties to it.

use super::basic::algebra;
use super::update::Update;
use super::{RA, UnitRA, laws_by_definition};
use creusot_std::logic::Mapping;
use std::marker::PhantomData;

pub trait ViewRel {
    type Auth;
    type Frag: UnitRA;

    /// Whether `fragment` may be owned beside `authority`, or beside none.
    #[logic]
    fn rel(authority: Option<Self::Auth>, fragment: Self::Frag) -> bool;

    #[logic(law)]
    #[requires(Self::rel(authority, larger) && smaller.incl(larger))]
    #[ensures(#[trigger(Self::rel(authority, larger), Self::rel(authority, smaller))] Self::rel(authority, smaller))]
    fn rel_mono(authority: Option<Self::Auth>, larger: Self::Frag, smaller: Self::Frag);

    #[logic(law)]
    #[requires(Self::rel(authority, fragment))]
    #[ensures(#[trigger(Self::rel(authority, fragment))] Self::rel(None, fragment))]
    fn rel_none(authority: Option<Self::Auth>, fragment: Self::Frag);

    #[logic(law)]
    #[ensures(Self::rel(authority, Self::Frag::unit()))]
    fn rel_unit(authority: Option<Self::Auth>);
}

/// The pairs that the relation allows. There is one at least, by `rel_unit`.
#[opaque]
pub struct View<R: ViewRel>(PhantomData<R>);

impl<R: ViewRel> View<R> {
    #[logic]
    pub fn auth(self) -> Option<R::Auth>;

    #[logic]
    #[ensures(R::rel(self.auth(), result) && Self::of(self.auth(), result) == self)]
    pub fn frag(self) -> R::Frag;

    #[logic]
    #[ensures(R::rel(authority, fragment) ==> result.auth() == authority && result.frag() == fragment)]
    fn of(authority: Option<R::Auth>, fragment: R::Frag) -> Self;

    #[logic(open)]
    #[requires(R::rel(authority, fragment))]
    pub fn new(authority: Option<R::Auth>, fragment: R::Frag) -> Self {
        Self::of(authority, fragment)
    }

    #[logic(open, inline)]
    pub fn new_auth(authority: R::Auth) -> Self {
        Self::of(Some(authority), R::Frag::unit())
    }

    #[logic(open)]
    #[requires(R::rel(None, fragment))]
    pub fn new_frag(fragment: R::Frag) -> Self {
        Self::of(None, fragment)
    }
}

/// Whether `a` and `b` fit, and may be owned beside `authority`.
#[logic(open, inline)]
fn allows<R: ViewRel>(authority: Option<R::Auth>, a: R::Frag, b: R::Frag) -> bool {
    a.op(b) != None && R::rel(authority, a.op(b).unwrap_logic())
}

algebra!([R: ViewRel] View<R>, |a, b|
    op: {
        let authority = if a.auth() == None { b.auth() } else { a.auth() };
        if (a.auth() == None || b.auth() == None) && allows::<R>(authority, a.frag(), b.frag()) {
            Some(View::of(authority, a.frag().op(b.frag()).unwrap_logic()))
        } else {
            None
        }
    },
    incl: a.frag().incl(b.frag()) && (a.auth() == b.auth() || a.auth() == None),
    core: Some(View::of(None, a.frag().core_total()))
);

impl<R: ViewRel> UnitRA for View<R> {
    #[logic(open, inline)]
    fn unit() -> Self {
        Self::of(None, R::Frag::unit())
    }

    laws_by_definition!(unit);
}

/// To one of a family of authorities and fragments.
pub struct ViewUpdate<R: ViewRel, C>(pub Snapshot<Mapping<C, (R::Auth, R::Frag)>>);

impl<R: ViewRel, C> Update<View<R>> for ViewUpdate<R, C> {
    type Choice = C;

    #[logic(open, inline)]
    fn premise(self, from: View<R>) -> bool {
        pearlite! {
            from.auth() != None
                && (forall<choice: C> R::rel(Some(self.0[choice].0), self.0[choice].1))
                && forall<frame: R::Frag> allows::<R>(from.auth(), from.frag(), frame) ==>
                    exists<choice: C> allows::<R>(Some(self.0[choice].0), self.0[choice].1, frame)
        }
    }

    #[logic(open, inline)]
    fn update(self, from: View<R>, choice: C) -> View<R> {
        View::of(Some(self.0[choice].0), self.0[choice].1)
    }
}

/// To a new authority, with a new fragment that fits with all that others may own.
pub struct ViewUpdateInsert<R: ViewRel>(pub Snapshot<R::Auth>, pub Snapshot<R::Frag>);

impl<R: ViewRel> Update<View<R>> for ViewUpdateInsert<R> {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: View<R>) -> bool {
        pearlite! {
            from.auth() != None
                && forall<frame: R::Frag> R::rel(from.auth(), frame) ==> allows::<R>(Some(*self.0), *self.1, frame)
        }
    }

    #[logic(open, inline)]
    fn update(self, from: View<R>, choice: ()) -> View<R> {
        View::of(Some(*self.0), *self.1)
    }
}

/// To a new authority, giving up the fragment.
pub struct ViewUpdateRemove<R: ViewRel>(pub Snapshot<R::Auth>);

impl<R: ViewRel> Update<View<R>> for ViewUpdateRemove<R> {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: View<R>) -> bool {
        pearlite! {
            from.auth() != None
                && forall<frame: R::Frag> allows::<R>(from.auth(), from.frag(), frame) ==> R::rel(Some(*self.0), frame)
        }
    }

    #[logic(open, inline)]
    fn update(self, from: View<R>, choice: ()) -> View<R> {
        View::new_auth(*self.0)
    }
}
