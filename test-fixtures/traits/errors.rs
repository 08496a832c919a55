// Impls and bounds that Rust refuses. Proofs rely on these rules.

pub trait Shape {
    type Unit: Copy;
    const SIDES: u8;
    fn area(&self) -> u8;
}

pub struct Plain;
pub struct Missing;
pub struct Wrong;

impl Shape for Missing { //~ E0046
    type Unit = u8;
    const SIDES: u8 = 1; //~ dependency
}

impl Shape for Wrong {
    type Unit = Plain; //~ E0277
    const SIDES: u16 = 1; //~ E0326

    fn area(&self) -> u16 { //~ E0053
        0
    }

    fn volume(&self) {} //~ E0407
}

pub trait Marker {}
pub trait Special: Marker {}

impl Special for Plain {} //~ E0277

fn needs_marker<T: Marker>(_: T) {}

pub fn bound_of_a_call() {
    needs_marker(Plain); //~ E0277
}

pub fn bound_of_a_parameter<T>(x: T) {
    needs_marker(x); //~ E0277
}

pub trait Overlapping {}

impl<T: Copy> Overlapping for T {} //~ E0119
impl Overlapping for u8 {} //~ E0119
impl Overlapping for Plain {}

pub trait Circular {}

impl<T: Circular> Circular for T {}

fn needs_circular<T: Circular>() {}

pub fn a_cycle_proves_nothing() {
    needs_circular::<Plain>(); //~ E0277
}

pub trait Generic {
    fn take<T>(x: T);
}

impl Generic for Plain {
    fn take<T: Copy>(_: T) {} //~ E0276
}

impl Generic for Wrong {
    fn take(_: u8) {} //~ E0049
}

pub trait First {
    fn first<'a, 'b>(a: &'a mut u8, b: &'b mut u8) -> &'a mut u8;
}

impl First for Plain {
    fn first<'x, 'y>(a: &'x mut u8, _: &'y mut u8) -> &'x mut u8 {
        a
    }
}

impl First for Wrong {
    fn first<'a>(_: &'a mut u8, b: &'a mut u8) -> &'a mut u8 { //~ unsupported
        b
    }
}

#[derive(Clone)] //~ dependency
pub struct Shared<T>(T);

impl<T: Clone> Copy for Shared<T> {} //~ E0204

pub struct Guard<T>(T);

impl Drop for Guard<u8> { //~ E0366
    fn drop(&mut self) {} //~ dependency
}

impl<T> Plain {} //~ E0207

impl Default for Option<Plain> { //~ E0117
    fn default() -> Self { //~ dependency
        None
    }
}

pub fn wrong_item(items: impl Iterator<Item = u8>) -> impl Iterator<Item = u16> { //~ E0271
    items
}

fn call_twice(_: impl Fn()) {}

pub fn closure_of_the_wrong_kind(p: Plain) {
    let once = || drop(p);
    call_twice(once); //~ E0525
}

pub fn closure_that_holds_a_borrow_is_not_copy(x: &mut u8) {
    fn copy<T: Copy>(_: T) {}
    copy(|| *x = 1); //~ E0277
}

impl Iterator for Plain { //~ E0046
    type Item = u8;
}

impl std::ops::AddAssign<u8> for Wrong {} //~ E0046

pub trait Endless: Endless {} //~ E0391
