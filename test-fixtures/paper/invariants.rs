// Section 3 of "Prophecies in practice": type invariants, also of a borrow's final value.
use creusot_std::prelude::*;

pub struct Odd(u32);

impl Invariant for Odd {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 1 }
    }
}

fn structural(maybe: Option<Odd>, pair: (Odd, Odd), boxed: Box<Odd>) {
    proof_assert!(match maybe { Some(odd) => odd.0@ % 2 == 1, None => true });
    proof_assert!(pair.0.0@ % 2 == 1 && pair.1.0@ % 2 == 1);
    proof_assert!(boxed.0@ % 2 == 1);
}

fn wraps_an_odd_number() -> Option<Odd> {
    Some(Odd(5))
}

fn wraps_an_even_number() -> Option<Odd> {
    Some(Odd(4)) //~ type-invariant
}

fn broken_for_a_moment(odd: &mut Odd) {
    odd.0 = 2;
    odd.0 += 1;
}

fn left_broken(odd: &mut Odd) {
    odd.0 = 2; //~ type-invariant
}

fn the_lender_keeps_its_invariant() {
    let mut odd = Odd(1);
    let lent = &mut odd;
    broken_for_a_moment(lent);
    proof_assert!(odd.0@ % 2 == 1);
}

fn pick<'a, T>(both: (&'a mut T, &'a mut T), first: bool) -> &'a mut T {
    if first { both.0 } else { both.1 }
}

fn both_lenders_keep_theirs(mut a: Odd, mut b: Odd) {
    let _picked = pick((&mut a, &mut b), false);
    proof_assert!(a.0@ % 2 == 1 && b.0@ % 2 == 1);
}

fn the_picked_borrow_must_restore_it(mut a: Odd, mut b: Odd) {
    let picked = pick((&mut a, &mut b), false);
    picked.0 = 0; //~ type-invariant
}

pub struct Impossible;

impl Invariant for Impossible {
    #[logic]
    fn invariant(self) -> bool {
        false
    }
}

fn borrowing_does_not_prove_an_invariant() {
    let mut nothing = Impossible;
    let _lent = &mut nothing; //~ type-invariant
}
