//! Changing a piece that is owned, in ways that no other owner can notice.

use super::RA;
use creusot_std::logic::Mapping;

/// A change that keeps the piece fitting with every frame. It may pick among several outcomes to do so.
pub trait Update<R: RA> {
    type Choice;

    #[logic]
    fn premise(self, from: R) -> bool;

    #[logic]
    #[requires(self.premise(from))]
    fn update(self, from: R, choice: Self::Choice) -> R;

    #[logic]
    #[requires(self.premise(from) && from.op(frame) != None)]
    #[ensures(self.update(from, result).op(frame) != None)]
    fn frame_preserving(self, from: R, frame: R) -> Self::Choice;
}

/// A change of a whole and of one fragment of it, which leaves the rest as it is.
pub trait LocalUpdate<R: RA>: Sized {
    #[logic]
    fn premise(self, whole: R, fragment: R) -> bool;

    #[logic]
    fn update(self, whole: R, fragment: R) -> (R, R);

    #[logic]
    #[requires(self.premise(whole, fragment) && completes(rest, fragment, whole))]
    #[ensures(completes(rest, self.update(whole, fragment).1, self.update(whole, fragment).0))]
    fn frame_preserving(self, whole: R, fragment: R, rest: Option<R>);
}

/// Whether `rest` is what `fragment` lacks of `whole`.
#[logic(open, inline)]
fn completes<R: RA>(rest: Option<R>, fragment: R, whole: R) -> bool {
    Some(fragment).op(rest) == Some(Some(whole))
}

impl<R: RA> Update<R> for () {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: R) -> bool {
        true
    }

    #[logic(open, inline)]
    fn update(self, from: R, choice: ()) -> R {
        from
    }
}

/// To the given piece.
impl<R: RA> Update<R> for Snapshot<R> {
    type Choice = ();

    #[logic(open, inline)]
    fn premise(self, from: R) -> bool {
        RA::update(from, *self)
    }

    #[logic(open, inline)]
    fn update(self, from: R, choice: ()) -> R {
        *self
    }
}

/// To one of a family of pieces.
impl<R: RA, C> Update<R> for Snapshot<Mapping<C, R>> {
    type Choice = C;

    #[logic(open, inline)]
    fn premise(self, from: R) -> bool {
        pearlite! { forall<frame: R> from.op(frame) == None || exists<choice: C> self.get(choice).op(frame) != None }
    }

    #[logic(open, inline)]
    fn update(self, from: R, choice: C) -> R {
        self.get(choice)
    }
}

impl<R: RA> LocalUpdate<R> for () {
    #[logic(open, inline)]
    fn premise(self, whole: R, fragment: R) -> bool {
        true
    }

    #[logic(open, inline)]
    fn update(self, whole: R, fragment: R) -> (R, R) {
        (whole, fragment)
    }
}

/// To the given whole and fragment.
impl<R: RA> LocalUpdate<R> for Snapshot<(R, R)> {
    #[logic(open, inline)]
    fn premise(self, whole: R, fragment: R) -> bool {
        pearlite! { forall<rest: Option<R>> completes(rest, fragment, whole) ==> completes(rest, (*self).1, (*self).0) }
    }

    #[logic(open, inline)]
    fn update(self, whole: R, fragment: R) -> (R, R) {
        *self
    }
}
