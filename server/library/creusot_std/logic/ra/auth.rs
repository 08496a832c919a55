//! The view in which fragments are parts of the authority.

use super::UnitRA;
use super::update::{LocalUpdate, Update};
use super::view::{View, ViewRel};
use std::marker::PhantomData;

pub type Auth<R> = View<AuthViewRel<R>>;

pub struct AuthViewRel<R>(PhantomData<R>);

impl<R: UnitRA> ViewRel for AuthViewRel<R> {
    type Auth = R;
    type Frag = R;

    #[logic(open, inline)]
    fn rel(authority: Option<R>, fragment: R) -> bool {
        authority == None || fragment.incl(authority.unwrap_logic())
    }
}

/// A local update, as an update of the authority and the fragment together.
pub struct AuthUpdate<U>(pub U);

impl<R: UnitRA, U: LocalUpdate<R>> Update<Auth<R>> for AuthUpdate<U> {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: Auth<R>) -> bool {
        from.auth() != None && self.0.premise(from.auth().unwrap_logic(), from.frag())
    }

    #[logic]
    #[requires(self.premise(from))]
    #[ensures({
        let next = self.0.update(from.auth().unwrap_logic(), from.frag());
        result.auth() == Some(next.0) && result.frag() == next.1
    })]
    fn update(self, from: Auth<R>, choice: ()) -> Auth<R>;
}

/// Adds one piece to both.
pub struct OpLocalUpdate<R>(pub Snapshot<R>);

impl<R: UnitRA> LocalUpdate<R> for OpLocalUpdate<R> {
    #[logic(open, inline)]
    fn premise(self, whole: R, fragment: R) -> bool {
        whole.op(*self.0) != None
    }

    #[logic(open, inline)]
    fn update(self, whole: R, fragment: R) -> (R, R) {
        (whole.op(*self.0).unwrap_logic(), fragment.op(*self.0).unwrap_logic())
    }
}

/// Takes the fragment out of both.
pub struct CancelLocalUpdateUnit;

impl<R: UnitRA> LocalUpdate<R> for CancelLocalUpdateUnit {
    #[logic(open, inline)]
    fn premise(self, whole: R, fragment: R) -> bool {
        fragment.cancelable()
    }

    #[logic(open, inline)]
    fn update(self, whole: R, fragment: R) -> (R, R) {
        (whole.factor(fragment), R::unit())
    }
}
