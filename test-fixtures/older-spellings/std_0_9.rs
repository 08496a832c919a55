// creusot-std 0.9: boxed permissions, a protocol that is given its public part, and the first atomic.
use creusot_std::cell::PermCell;
use creusot_std::ghost::invariant::{AtomicInvariant, NonAtomicInvariant, NonAtomicInvariantExt, Protocol, Tokens, declare_namespace};
use creusot_std::ghost::{Committer, perm::Perm};
use creusot_std::{prelude::*, std::sync::AtomicI32};

declare_namespace! { EVEN }

#[ensures(*result.1.val() == 1u8)]
pub fn boxed() -> (PermCell<u8>, Ghost<Box<Perm<PermCell<u8>>>>) {
    let (cell, mut perm) = PermCell::new(0);
    unsafe { cell.set(ghost!(&mut **perm), 1) };
    (cell, perm)
}

struct Even(Box<Perm<AtomicI32>>);

impl Protocol for Even {
    type Public = AtomicI32;

    #[logic]
    fn protocol(self, atomic: AtomicI32) -> bool {
        pearlite! { *self.0.ward() == atomic && self.0.val()@ % 2 == 0 }
    }
}

#[requires(tokens.contains(EVEN()))]
fn stays_even(tokens: Ghost<Tokens>) {
    let (atomic, own) = AtomicI32::new(0);
    let shared = AtomicInvariant::new(ghost!(Even(own.into_inner())), snapshot!(atomic), snapshot!(EVEN()));
    atomic.store(4, ghost!(|step: &mut Committer| shared.open(tokens.into_inner(), |even: &mut Even| step.shoot(&mut even.0))));
    let last = atomic.into_inner(ghost!(shared.into_inner().into_inner().0));
    proof_assert!(last@ % 2 == 0);
    proof_assert!(last@ == 0); //~ assertion
}

#[requires(tokens.contains(shared.namespace()) && shared.public() == *atomic)]
fn turns_odd(atomic: &AtomicI32, shared: Ghost<&AtomicInvariant<Even>>, tokens: Ghost<Tokens>) {
    atomic.store(1, ghost!(|step: &mut Committer| shared.open(tokens.into_inner(), |even: &mut Even| step.shoot(&mut even.0)))); //~ precondition
}

fn unrecorded(atomic: &AtomicI32) {
    atomic.fetch_add(1, ghost!(|_: &mut Committer| ())); //~ precondition
}

struct Below(u8);

impl Protocol for Below {
    type Public = u8;

    #[logic]
    fn protocol(self, limit: u8) -> bool { self.0 < limit }
}

#[requires(tokens.contains(local.namespace()))]
fn lowered(local: Ghost<&NonAtomicInvariant<Below>>, tokens: Ghost<Tokens>) {
    local.open(tokens, |mut below| { ghost!(below.0 = 0); });
}

#[requires(tokens.contains(local.namespace()))]
fn raised(local: Ghost<&NonAtomicInvariant<Below>>, tokens: Ghost<Tokens>) {
    local.open(tokens, |mut below| { ghost!(below.0 = 9); }); //~ precondition
}
