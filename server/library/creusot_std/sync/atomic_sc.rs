//! Sequentially consistent atomics. The permission for one holds its present value.

use super::committer::{Committer, commits};
use super::{Word, atomic_names, atomic_operations};
use creusot_std::ghost::FnGhost;
use creusot_std::ghost::perm::{Perm, PermTarget};
use self::ordering::SeqCst;

pub mod ordering {
    pub use creusot_std::sync::atomic::ordering::None;

    pub struct SeqCst;
}

atomic_names!();

impl<T> PermTarget for Atomic<T> {
    type Value<'a>
        = T
    where
        Self: 'a;
    type PermPayload = ();
}

impl<T> Atomic<T> {
    #[check(terminates)]
    #[ensures(*result.1.ward() == result.0 && result.1.val() == value)]
    pub fn new(value: T) -> (Self, Ghost<Perm<Self>>) where T: Word;

    #[check(terminates)]
    #[requires(*perm.ward() == self)]
    #[ensures(result == perm.val())]
    pub fn into_inner(self, perm: Ghost<Perm<Self>>) -> T;
}

atomic_operations!(load: [] SeqCst, store: [] SeqCst, add: [] SeqCst, SeqCst, exchange: [] SeqCst, SeqCst, SeqCst);

impl<T, Store> Committer<Atomic<T>, T, SeqCst, Store> {
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(perm.val() == self.val_load())]
    pub fn shoot_load(&self, perm: &Perm<Atomic<T>>);
}

impl<T, Load> Committer<Atomic<T>, T, Load, SeqCst> {
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(self.is_shot_as(^self))]
    #[ensures((^perm).ward() == perm.ward() && (^perm).val() == self.val_store())]
    pub fn shoot_store(&mut self, perm: &mut Perm<Atomic<T>>);
}
