// A constructor or a transparent helper that is used as a value is called where no one wrote the call.
use creusot_std::prelude::*;

struct Even(u8);

impl Invariant for Even {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }
}

enum Range {
    Between(u8, u8),
}

impl Invariant for Range {
    #[logic]
    fn invariant(self) -> bool {
        match self {
            Range::Between(low, high) => low <= high,
        }
    }
}

fn even() -> Option<Even> {
    Some(2).map(Even)
}

fn odd() -> Option<Even> {
    Some(3).map(Even) //~ precondition
}

fn odd_by_closure() -> Option<Even> {
    Some(3).map(|n| Even(n)) //~ type-invariant
}

fn wrapped<T>(value: Option<T>) -> Option<Result<T, u8>> {
    value.map(Ok)
}

fn ordered() -> Range {
    let make = Range::Between;
    make(1, 2)
}

fn reversed() -> Range {
    let make = Range::Between;
    make(2, 1) //~ precondition
}

#[cfg_attr(portent, transparent)]
fn stays(n: u8) -> u8 {
    n - 1
}

fn in_sight() -> Option<u8> {
    Some(1).map(stays)
}

#[cfg_attr(portent, transparent)]
fn in_table(n: u8) -> u8 {
    n - 1 //~ overflow
}

pub const TABLE: [fn(u8) -> u8; 1] = [in_table];

#[cfg_attr(portent, transparent)]
fn returned(n: u8) -> u8 {
    n - 1 //~ overflow
}

pub fn opaque() -> impl Fn(u8) -> u8 {
    returned
}

#[cfg_attr(portent, transparent)]
fn in_closure(n: u8) -> u8 {
    n - 1 //~ overflow
}

pub fn object() -> Box<dyn Fn(u8) -> u8> {
    Box::new(|n| in_closure(n))
}

pub struct Handler(pub Box<dyn Fn(u8) -> u8>);

fn handler<F: Fn(u8) -> u8 + 'static>(f: F) -> Handler {
    Handler(Box::new(f))
}

#[cfg_attr(portent, transparent)]
fn handed_on(n: u8) -> u8 {
    n - 1 //~ overflow
}

pub fn registered() -> Handler {
    handler(handed_on)
}

#[cfg_attr(portent, transparent)]
fn by_address(n: u8) -> u8 {
    n - 1 //~ overflow
}

#[trusted]
pub fn address() -> usize {
    by_address as usize
}

#[cfg_attr(portent, transparent)]
fn main() {
    panic!() //~ panic
}
