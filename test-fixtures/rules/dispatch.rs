// Recursion that hides behind traits: bounds, supertraits, associated types, defaults and `dyn`.
use creusot_std::{logic::{Mapping, WellFounded}, prelude::*};

trait Weigh {
    #[logic]
    fn weight(self) -> Int;
}

#[logic]
fn heavier<T: Weigh>(item: T) -> Int {
    item.weight() + 1
}

impl Weigh for u8 {
    #[logic]
    fn weight(self) -> Int {
        1
    }
}

impl<T: Weigh> Weigh for (T,) {
    #[logic]
    fn weight(self) -> Int {
        heavier(self.0)
    }
}

#[ensures(((1u8,),).weight() == 3)]
fn nesting_is_no_cycle() {}

impl Weigh for u16 {
    #[logic]
    fn weight(self) -> Int {
        heavier(self) //~ termination
    }
}

trait Freight: Weigh {}

#[logic]
fn as_freight<T: Freight>(item: T) -> Int {
    item.weight() + 1
}

impl Freight for u32 {}

impl Weigh for u32 {
    #[logic]
    fn weight(self) -> Int {
        as_freight(self) //~ termination
    }
}

trait Holder {
    type Held: Weigh;
}

#[logic]
fn as_held<H: Holder>(item: H::Held) -> Int {
    item.weight() + 1
}

impl Holder for bool {
    type Held = u64;
}

impl Weigh for u64 {
    #[logic]
    fn weight(self) -> Int {
        as_held::<bool>(self) //~ termination
    }
}

trait Opposites {
    #[logic(open)]
    fn yes() -> bool {
        !Self::no()
    }
    #[logic(open)]
    fn no() -> bool {
        Self::yes()
    }
}

impl Opposites for u8 {
    #[logic(open)]
    fn no() -> bool {
        false
    }
}

impl Opposites for u16 {} //~ termination

trait Step {
    #[check(terminates)]
    fn step(&self, next: &dyn Step);
}

impl Step for u8 {
    #[check(terminates)]
    fn step(&self, next: &dyn Step) {
        next.step(next) //~ termination
    }
}

trait Absurd {
    #[logic]
    #[ensures(false)]
    fn boom(&self);
}

#[logic]
#[ensures(false)]
fn through_dyn(thing: &dyn Absurd) {
    thing.boom() //~ dyn
}

trait Lazy {
    #[logic(open)]
    #[ensures(false)]
    fn defer() {
        <u8 as Lazy>::defer() //~ termination
    }
}

impl Lazy for u8 {} //~ termination

struct Circle;

impl WellFounded for Circle {
    #[logic]
    fn well_founded_relation(self, _other: Self) -> bool {
        true
    }

    #[logic]
    #[ensures(result >= 0 && !Self::well_founded_relation(steps[result], steps[result + 1]))]
    #[variant(Circle)] //~ termination
    fn no_infinite_decreasing_sequence(steps: Mapping<Int, Self>) -> Int {
        Self::no_infinite_decreasing_sequence(steps)
    }
}

trait Cargo = Weigh + Copy;

#[logic]
fn as_cargo<T: Cargo>(item: T) -> Int {
    item.weight() + 1
}

impl Weigh for char {
    #[logic]
    fn weight(self) -> Int {
        as_cargo(self) //~ termination
    }
}
