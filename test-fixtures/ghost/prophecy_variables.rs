//! Each rule of prophecy variables, with the proof of `false` that it stops.
use creusot_std::{
    ghost::perm::Perm,
    prelude::*,
    std::sync::atomic_sc::AtomicU8,
};
use portent_std::{
    atomic::{AtomicExt, Read, Swap},
    prophecy::{Future, Observable, Prophecy, Resolution},
};

#[ensures(*result.1 == result.0)]
pub fn knows_the_sum_early(a: u8, b: u8) -> (u8, Ghost<u8>) {
    let (name, mut future) = Prophecy::<(u8, bool)>::new();
    let early = snapshot!(future.val()[1].0).into_ghost();
    name.resolve(future.borrow_mut(), (a, false));
    name.resolve(future.borrow_mut(), (a.wrapping_add(b), true));
    (a.wrapping_add(b), early)
}

#[ensures(*result == 4u8)] //~ postcondition
pub fn knows_the_wrong_value() -> Ghost<u8> {
    let (name, mut future) = Prophecy::<u8>::new();
    let early = snapshot!(future.val()[1]).into_ghost();
    name.resolve(future.borrow_mut(), 4);
    early
}

#[ensures(false)]
pub fn ghost_code_resolves() {
    let (name, mut future) = Prophecy::<bool>::new();
    let opposite = snapshot!(!future.val()[0]).into_ghost();
    ghost!(name.resolve(future.borrow_mut(), *opposite)); //~ ghost
}

#[ensures(false)]
pub fn the_program_reads_the_prediction() {
    let (name, mut future) = Prophecy::<bool>::new();
    let opposite = snapshot!(!future.val()[0]).into_ghost();
    name.resolve(future.borrow_mut(), *opposite); //~ ghost
}

#[ensures(false)]
pub fn a_snapshot_is_the_value() {
    let (name, mut future) = Prophecy::<Snapshot<bool>>::new(); //~ E0277
    let opposite = snapshot!(!*future.val()[0]);
    name.resolve(future.borrow_mut(), opposite);
}

#[ensures(false)]
pub fn a_ghost_is_part_of_the_value() {
    let (name, mut future) = Prophecy::<(u8, Ghost<bool>)>::new(); //~ E0277
    let opposite = snapshot!(!*future.val()[0].1).into_ghost();
    name.resolve(future.borrow_mut(), (0, opposite));
}

pub fn a_borrow_is_the_value() {
    Prophecy::<&mut bool>::new(); //~ E0277
}

#[derive(Clone, Copy)]
pub struct Smuggled(Snapshot<bool>);

impl Observable for Smuggled {} //~ E0277

#[ensures(false)]
pub fn ghost_code_picks_the_permission() {
    let ((left, mut one), (right, mut other)) = (Prophecy::<bool>::new(), Prophecy::<bool>::new());
    let is_true = snapshot!(one.val()[0]).into_ghost();
    ghost!(if *is_true { std::mem::swap(&mut *one, &mut *other) });
    left.resolve(one.borrow_mut(), true); //~ precondition
    right.resolve(other.borrow_mut(), false);
}

#[ensures(false)] //~ postcondition
pub fn two_values_are_two_predictions() {
    let (name, mut future) = Prophecy::<bool>::new();
    name.resolve(future.borrow_mut(), true);
    name.resolve(future.borrow_mut(), false);
}

#[ensures(false)]
pub fn the_permission_is_copied() {
    let (name, mut future) = Prophecy::<bool>::new();
    let mut copy: Ghost<Future<bool>> = ghost!(*future); //~ E0507
    name.resolve(future.borrow_mut(), true);
    name.resolve(copy.borrow_mut(), false);
}

#[check(terminates)]
#[ensures(false)]
pub fn the_future_is_a_variant() {
    let (name, mut future) = Prophecy::<()>::new();
    #[invariant(*future.ward() == name)]
    #[variant(future.val().len())]
    loop {
        name.resolve(future.borrow_mut(), ()); //~ termination
    }
}

#[ensures(false)]
pub fn ghost_code_skips_a_resolution() {
    let (name, mut future) = Prophecy::<bool>::new();
    let is_true = snapshot!(future.val()[0]).into_ghost();
    let action = ghost!(|duty: &mut Resolution<bool>| if !*is_true { duty.apply(&mut future) });
    name.resolve_with(true, action); //~ precondition
    name.resolve(future.borrow_mut(), false);
}

pub fn one_resolution_is_applied_twice() {
    let (name, mut future) = Prophecy::<u8>::new();
    let action = ghost!(|duty: &mut Resolution<u8>| {
        duty.apply(&mut future);
        duty.apply(&mut future); //~ precondition
    });
    name.resolve_with(1, action);
}

#[ensures(*result.1 == result.0)]
pub fn foresees_a_load(atomic: &AtomicU8) -> (u8, Ghost<u8>) {
    let (name, mut future) = Prophecy::<u8>::new();
    let early = snapshot!(future.val()[0]).into_ghost();
    (atomic.load_resolving(&name, ghost!(|_: &Read<u8>, duty: &mut Resolution<u8>| duty.apply(&mut future))), early)
}

#[requires(permission.ward() == atomic)]
#[ensures(permission.val() == 1u8 ==> *result == 7u8)]
#[ensures(*result == 7u8)] //~ postcondition
pub fn only_an_exchange_that_succeeds_resolves(atomic: &AtomicU8, mut permission: Ghost<Perm<AtomicU8>>) -> Ghost<u8> {
    let (name, mut future) = Prophecy::<u8>::new();
    let early = snapshot!(future.val()[0]).into_ghost();
    let action = ghost!(|step: Result<(&mut Swap<u8>, &mut Resolution<u8>), &Read<u8>>| match step {
        Ok((step, duty)) => {
            step.shoot_store(&mut permission);
            duty.apply(&mut future);
        }
        Err(step) => step.shoot_load(&permission),
    });
    let _ = atomic.compare_exchange_resolving(1, 2, &name, 7, action);
    early
}

impl DeepModel for Smuggled {
    type DeepModelTy = bool;

    #[logic]
    fn deep_model(self) -> bool {
        *self.0
    }
}

/// Whether an exchange succeeds would tell the program what is predicted.
pub fn an_atomic_holds_the_prediction(future: Ghost<Future<bool>>) {
    creusot_std::std::sync::atomic_sc::Atomic::new(Smuggled(snapshot!(future.val()[0]))); //~ unsupported
}

pub struct Resolver<'a>(Prophecy<bool>, Ghost<&'a mut Future<bool>>, bool);

impl Drop for Resolver<'_> {
    fn drop(&mut self) {
        self.0.resolve(ghost!(&mut **self.1), self.2); //~ precondition
    }
}

pub fn a_destructor_resolves_in_ghost_code() {
    let (name, mut future) = Prophecy::<bool>::new();
    let opposite = snapshot!(!future.val()[0]).into_ghost();
    ghost!(drop(Resolver(name, future.borrow_mut(), *opposite))); //~ unsupported
}
