//! More operations on the sequentially consistent atomics of `creusot-std`.

use super::prophecy::{Observable, Prophecy, Resolution};
use creusot_std::ghost::FnGhost;
use creusot_std::sync::atomic_sc::Atomic;
use creusot_std::sync::atomic_sc::ordering::{self, SeqCst};
use creusot_std::sync::committer::{Committer, commits};

/// The step of a load, or of a comparison that fails.
pub type Read<T> = Committer<Atomic<T>, T, SeqCst, ordering::None>;
/// The step of a store.
pub type Write<T> = Committer<Atomic<T>, T, ordering::None, SeqCst>;
/// The step of an operation that both reads and writes.
pub type Swap<T> = Committer<Atomic<T>, T, SeqCst, SeqCst>;

pub trait AtomicExt<T> {
    #[logic]
    fn atomic(self) -> Atomic<T>;

    #[requires(forall<step: &mut Swap<T>> step.writes(self.atomic(), value) ==> commits(*action, step, step))]
    #[ensures(exists<step: &mut Swap<T>>
        step.val_load() == result && step.writes(self.atomic(), value) && action.postcondition_once((step,), ()))]
    fn swap<F: FnGhost + FnOnce(&mut Swap<T>)>(&self, value: T, action: Ghost<F>) -> T;

    /// Resolves `name` to the value that is read, in the same step.
    #[requires(forall<step: &Read<T>, duty: &mut Resolution<T>>
        step.is_due_on(self.atomic()) && duty.is_due(*name, step.val_load()) ==> action.precondition((step, duty))
            && (action.postcondition_once((step, duty), ()) ==> (^duty).is_applied()))]
    #[ensures(exists<step: &Read<T>, duty: &mut Resolution<T>> step.is_due_on(self.atomic()) && step.val_load() == result
        && duty.is_due(*name, result) && action.postcondition_once((step, duty), ()))]
    fn load_resolving<F>(&self, name: &Prophecy<T>, action: Ghost<F>) -> T
    where
        T: Observable,
        F: FnGhost + FnOnce(&Read<T>, &mut Resolution<T>);

    /// If the exchange succeeds, resolves `name` to `value` in the same step.
    #[requires(forall<step: &mut Swap<T>, duty: &mut Resolution<P>>
        step.writes(self.atomic(), new) && step.finds(expected) && duty.is_due(*name, value)
            ==> action.precondition((Ok((step, duty)),))
                && (action.postcondition_once((Ok((step, duty)),), ()) ==> (^step).shot_store() && (^duty).is_applied()))]
    #[requires(forall<step: &Read<T>> step.is_due_on(self.atomic()) && !step.finds(expected) ==> action.precondition((Err(step),)))]
    #[ensures(match result {
        Ok(found) => exists<step: &mut Swap<T>, duty: &mut Resolution<P>> step.val_load() == found
            && step.writes(self.atomic(), new) && step.finds(expected) && duty.is_due(*name, value)
            && action.postcondition_once((Ok((step, duty)),), ()),
        Err(found) => exists<step: &Read<T>> step.val_load() == found
            && step.is_due_on(self.atomic()) && !step.finds(expected) && action.postcondition_once((Err(step),), ()),
    })]
    fn compare_exchange_resolving<P, F>(&self, expected: T, new: T, name: &Prophecy<P>, value: P, action: Ghost<F>) -> Result<T, T>
    where
        T: DeepModel,
        P: Observable,
        F: FnGhost + FnOnce(Result<(&mut Swap<T>, &mut Resolution<P>), &Read<T>>);
}

impl<T> AtomicExt<T> for Atomic<T> {
    #[logic(open, inline)]
    fn atomic(self) -> Atomic<T> {
        self
    }
}

pub trait AtomicIntegerExt<T: std::num::Integer>: AtomicExt<T> {
    /// The difference wraps around.
    #[requires(forall<step: &mut Swap<T>> step.writes(self.atomic(), step.val_load() - amount) ==> commits(*action, step, step))]
    #[ensures(exists<step: &mut Swap<T>>
        step.val_load() == result && step.writes(self.atomic(), result - amount) && action.postcondition_once((step,), ()))]
    fn fetch_sub<F: FnGhost + FnOnce(&mut Swap<T>)>(&self, amount: T, action: Ghost<F>) -> T;
}

impl<T: std::num::Integer> AtomicIntegerExt<T> for Atomic<T> {}
