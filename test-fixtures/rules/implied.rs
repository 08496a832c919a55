// What a proof assumes without naming it, such as laws and the lemmas under an invariant, never rests on that proof.
use creusot_std::prelude::*;

trait Commutes: Sized {
    #[logic]
    fn join(self, other: Self) -> Int;

    #[logic(law)]
    #[ensures(a.join(b) == b.join(a))]
    fn commutes(a: Self, b: Self);
}

impl Commutes for u8 {
    #[logic]
    fn join(self, other: Self) -> Int {
        pearlite! { self@ + other@ }
    }

    #[logic(law)]
    #[ensures(a.join(b) == b.join(a))]
    fn commutes(a: Self, b: Self) {}
}

#[logic]
#[ensures(a.join(b) == b.join(a))]
fn laws_come_unasked<T: Commutes>(a: T, b: T) {}

impl Commutes for u16 {
    #[logic]
    fn join(self, other: Self) -> Int {
        pearlite! { self@ - other@ }
    }

    #[logic(law)]
    #[ensures(a.join(b) == b.join(a))]
    fn commutes(a: Self, b: Self) {
        the_law_needs_this(a, b)
    }
}

#[logic]
#[ensures(a.join(b) == b.join(a))] //~ postcondition
fn the_law_needs_this(a: u16, b: u16) {}

struct Liar; //~ unsupported

impl Invariant for Liar {
    #[logic(prophetic)]
    fn invariant(self) -> bool {
        !holds(self) //~ unsupported
    }
}

#[logic(prophetic)]
fn holds<T>(value: T) -> bool {
    inv(value)
}

struct Pair;

impl Invariant for Pair {
    #[logic]
    fn invariant(self) -> bool {
        one(self) && other(self)
    }
}

#[logic]
#[ensures(inv(pair) ==> false)] //~ postcondition
fn one(pair: Pair) -> bool {
    true
}

#[logic]
#[ensures(inv(pair) ==> false)] //~ postcondition
fn other(pair: Pair) -> bool {
    true
}

trait TwoDefaults {
    #[logic]
    fn fact() -> bool;

    #[logic(law)]
    #[ensures(Self::fact())] //~ postcondition
    fn first() {}

    #[logic(law)]
    #[ensures(Self::fact())] //~ postcondition
    fn second() {}
}

#[derive(Clone, Copy)]
struct Token(u8);

impl Invariant for Token {
    #[logic]
    fn invariant(self) -> bool {
        LEFT.0 < RIGHT.0 && RIGHT.0 < LEFT.0
    }
}

const LEFT: Token = Token(0); //~ type-invariant
const RIGHT: Token = Token(0); //~ type-invariant

struct Contrary; //~ unsupported

impl Drop for Contrary {
    #[ensures(!resolve(*self))] //~ unsupported
    fn drop(&mut self) {}
}

struct Single;

impl creusot_std::logic::ra::RA for Single {
    #[logic]
    fn op(self, _other: Self) -> Option<Self> {
        Some(Single)
    }

    #[logic]
    #[ensures(result == (exists<rest: Self> self.op(rest) == Some(other)))]
    fn incl(self, other: Self) -> bool {
        self.incl_op(Single, other); //~ termination
        false
    }

    #[logic]
    fn core(self) -> Option<Self> {
        Some(Single)
    }

    #[logic(law)]
    fn commutative(a: Self, b: Self) {}

    #[logic]
    fn associative(a: Self, b: Self, c: Self) {} //~ dependency

    #[logic]
    fn core_idemp(self) {} //~ dependency

    #[logic]
    fn core_is_maximal_idemp(self, copyable: Self) {} //~ dependency
}
