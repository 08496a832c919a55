// `GhostBox`, `resolve` of a reference, orders by `cmp_log`, and Creusot's own `Iterator`.
use creusot_contracts::{logic::FMap, util::unwrap, *};
use ::std::cmp::Ordering;

#[ensures(*result == 1u8)]
pub fn token() -> GhostBox<u8> { ghost!(1u8) }

pub struct Lent<'a>(pub &'a mut u8);

impl Resolve for Lent<'_> {
    #[predicate(prophetic)]
    #[open]
    fn resolve(self) -> bool { resolve(&self.0) }

    #[logic(prophetic)]
    #[open(self)]
    #[requires(structural_resolve(self))]
    #[ensures((*self).resolve())]
    fn resolve_coherence(&self) {}
}

#[ensures(resolve(&x))]
pub fn leaves(x: &mut u8) {}

#[ensures(resolve(&x))] //~ postcondition
pub fn writes(x: &mut u8) { *x = 1 }

#[ensures(Seq::new(3, |i: Int| 2 * i)[2] == unwrap(Some(4)))]
#[ensures(*FMap::empty().insert(1, 2).lookup_unsized(1) == 2)]
pub fn renamed() {}

pub struct Reversed(pub u8);

impl OrdLogic for Reversed {
    #[logic]
    #[open]
    fn cmp_log(self, other: Self) -> Ordering { other.0.cmp_log(self.0) }

    ord_laws_impl! {}
}

#[ensures(Reversed(2u8) < Reversed(1u8) && Reversed(1u8).cmp_log(Reversed(2u8)) == Ordering::Greater)]
pub fn ordered() {}

pub struct Flat(pub u8);

impl OrdLogic for Flat { //~ postcondition
    #[logic]
    #[open]
    fn cmp_log(self, _: Self) -> Ordering { Ordering::Equal }

    ord_laws_impl! {}
}

pub struct Nothing;

impl ::std::iter::Iterator for Nothing {
    type Item = u8;

    #[ensures(result == None)]
    fn next(&mut self) -> Option<u8> { None }
}

impl Iterator for Nothing {
    #[predicate(prophetic)]
    #[open]
    fn completed(&mut self) -> bool { true }

    #[predicate]
    #[open]
    fn produces(self, visited: Seq<u8>, _: Self) -> bool { visited == Seq::EMPTY }

    #[law]
    #[open]
    #[ensures(self.produces(Seq::EMPTY, self))]
    fn produces_refl(self) {}

    #[law]
    #[open]
    #[requires(a.produces(ab, b) && b.produces(bc, c))]
    #[ensures(a.produces(ab.concat(bc), c))]
    fn produces_trans(a: Self, ab: Seq<u8>, b: Self, bc: Seq<u8>, c: Self) {}
}

pub fn never_entered() { for _ in Nothing { panic!() } }
