// An impl may promise more than its trait, and never less.
use creusot_std::prelude::*;

trait Shape {
    #[logic]
    fn area(self) -> Int;
    fn draw(self);
    #[check(terminates)]
    fn measure(self);
    #[check(ghost)]
    fn imagine(self);
    #[logic(open, sealed)]
    fn twice(self) -> Int {
        2 * self.area()
    }
}

impl Shape for u8 {
    #[logic]
    fn area(self) -> Int {
        1
    }
    #[check(ghost)]
    fn draw(self) {}
    #[check(ghost)]
    fn measure(self) {}
    #[check(ghost)]
    fn imagine(self) {}
}

impl Shape for u16 {
    #[logic(law)]
    fn area(self) -> Int { //~ law
        1
    }
    #[logic]
    fn draw(self) {} //~ purity
    fn measure(self) {} //~ termination
    #[check(terminates)]
    fn imagine(self) {} //~ ghost
    #[logic]
    fn twice(self) -> Int { //~ sealed
        3
    }
}

#[logic(law)]
fn a_law_of_nothing() {} //~ law

#[logic]
#[check(terminates)]
fn both_logic_and_program() {} //~ purity

#[trusted]
trait Vouched {}

#[trusted]
impl Vouched for u8 {}

impl Vouched for u16 {} //~ trusted
