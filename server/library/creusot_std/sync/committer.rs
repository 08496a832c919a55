//! One atomic step, as ghost code sees it. `shoot_load` and `shoot_store` are declared beside each kind of atomic.

use super::view::Timestamp;
use creusot_std::ghost::perm::PermTarget;
use std::marker::PhantomData;

#[opaque]
pub struct Committer<C: PermTarget, T, Load, Store>(PhantomData<(C, T, Load, Store)>);

impl<C: PermTarget, T, Load, Store> Committer<C, T, Load, Store> {
    /// The atomic.
    #[logic]
    pub fn ward(self) -> C;

    #[logic]
    pub fn val_load(self) -> T;

    #[logic]
    pub fn val_store(self) -> T;

    /// Under weak memory, the time of the write that is read or written after.
    #[logic]
    pub fn timestamp(self) -> Timestamp;

    /// Whether the write has been recorded in the permission.
    #[logic]
    pub fn shot_store(self) -> bool;

    /// Whether both are the same step.
    #[logic(open, inline)]
    pub fn hist_inv(self, later: Self) -> bool {
        (later.ward(), later.timestamp(), later.val_load(), later.val_store())
            == (self.ward(), self.timestamp(), self.val_load(), self.val_store())
    }

    #[logic(open, inline)]
    pub(crate) fn is_due_on(self, atomic: C) -> bool {
        self.ward() == atomic && !self.shot_store()
    }

    #[logic(open, inline)]
    pub(crate) fn writes(self, atomic: C, value: T) -> bool {
        self.is_due_on(atomic) && self.val_store() == value
    }

    #[logic(open, inline)]
    pub(crate) fn finds(self, expected: T) -> bool where T: DeepModel {
        self.val_load().deep_model() == expected.deep_model()
    }

    #[logic(open, inline)]
    pub(crate) fn is_shot_as(self, later: Self) -> bool {
        self.hist_inv(later) && later.shot_store()
    }
}

/// Whether `action` may be given `argument`, which holds `step`, and then records the write.
#[logic(open, prophetic, inline)]
pub(crate) fn commits<A, F: FnOnce(A), C: PermTarget, T, Load, Store>(
    action: F,
    argument: A,
    step: &mut Committer<C, T, Load, Store>,
) -> bool {
    pearlite! { action.precondition((argument,)) && (action.postcondition_once((argument,), ()) ==> (^step).shot_store()) }
}
