//! The one atomic of version 0.9, which is sequentially consistent. Its permission comes in a `Box`.

use creusot_std::ghost::FnGhost;
use creusot_std::ghost::perm::{Perm, PermTarget};

#[opaque]
pub struct AtomicI32(());

impl PermTarget for AtomicI32 {
    type Value<'a> = &'a i32;
    type PermPayload = ();
}

/// One atomic step, as ghost code sees it.
#[opaque]
pub struct Committer(());

impl Committer {
    #[logic]
    pub fn ward(self) -> AtomicI32;

    #[logic]
    pub fn old_value(self) -> i32;

    #[logic]
    pub fn new_value(self) -> i32;

    /// Whether the step has been recorded in the permission.
    #[logic]
    pub fn shot(self) -> bool;

    #[logic(open, inline)]
    fn writes(self, atomic: AtomicI32, value: i32) -> bool {
        self.ward() == atomic && self.new_value() == value && !self.shot()
    }

    #[check(ghost)]
    #[requires(self.ward() == *perm.ward() && !self.shot())]
    #[ensures((^self).shot() && (^perm).ward() == perm.ward())]
    #[ensures(*perm.val() == self.old_value() && *(^perm).val() == self.new_value())]
    pub fn shoot(&mut self, perm: &mut Perm<AtomicI32>);
}

#[logic(open, prophetic, inline)]
fn commits<A, F: FnOnce(&mut Committer) -> A>(action: F, step: &mut Committer) -> bool {
    pearlite! {
        action.precondition((step,)) && forall<outcome: A> action.postcondition_once((step,), outcome) ==> (^step).shot()
    }
}

impl AtomicI32 {
    #[check(terminates)]
    #[ensures(*result.1.ward() == result.0 && *result.1.val() == value)]
    pub fn new(value: i32) -> (Self, Ghost<Box<Perm<Self>>>);

    #[check(terminates)]
    #[requires(*perm.ward() == self)]
    #[ensures(result == *perm.val())]
    pub fn into_inner(self, perm: Ghost<Box<Perm<Self>>>) -> i32;

    #[requires(forall<step: &mut Committer> step.writes(*self, value) ==> commits(*action, step))]
    #[ensures(exists<step: &mut Committer> step.writes(*self, value) && action.postcondition_once((step,), *result))]
    pub fn store<A, F: FnGhost + FnOnce(&mut Committer) -> A>(&self, value: i32, action: Ghost<F>) -> Ghost<A>;

    /// The sum wraps around.
    #[requires(forall<step: &mut Committer> step.writes(*self, step.old_value() + amount) ==> commits(*action, step))]
    #[ensures(exists<step: &mut Committer> step.old_value() == result.0
        && step.writes(*self, result.0 + amount) && action.postcondition_once((step,), *result.1))]
    pub fn fetch_add<A, F: FnGhost + FnOnce(&mut Committer) -> A>(&self, amount: i32, action: Ghost<F>) -> (i32, Ghost<A>);
}
