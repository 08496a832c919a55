// Moves, initialisation and mutability. rustc gives each marked error too, and accepts the rest.
use creusot_std::prelude::*;

pub struct Parcel {
    pub label: Box<u8>,
    pub weight: u8,
}

pub struct Sealed(pub Box<u8>);

impl Drop for Sealed {
    fn drop(&mut self) {}
}

pub fn take<T>(_: T) {}

pub fn moved_twice(b: Box<u8>) {
    take(b);
    take(b); //~ E0382
}

pub fn moved_in_one_call(b: Box<u8>) {
    take((b, b)); //~ E0382
}

pub fn moved_on_one_path(b: Box<u8>, c: bool) -> u8 {
    if c {
        take(b);
    }
    *b //~ E0382
}

pub fn moved_in_a_loop(b: Box<u8>, c: bool) {
    while c {
        take(b); //~ E0382
    }
}

pub fn refilled_in_a_loop(mut b: Box<u8>, c: bool) {
    while c {
        take(b);
        b = Box::new(1);
    }
}

pub fn rest_of_a_partial_move(p: Parcel) -> u8 {
    take(p.label);
    p.weight
}

pub fn whole_after_a_partial_move(p: Parcel) -> Parcel {
    take(p.label);
    p //~ E0382
}

pub fn part_put_back(mut p: Parcel) -> Parcel {
    take(p.label);
    p.label = Box::new(0);
    p
}

pub fn part_of_a_moved_whole(mut p: Parcel) {
    take(p);
    p.weight = 1; //~ E0382
}

pub fn box_refilled(mut b: Box<Box<u8>>) -> Box<Box<u8>> {
    take(*b);
    *b = Box::new(2);
    b
}

pub fn array_taken_apart(all: [Box<u8>; 3]) {
    let [first, ..] = all;
    let [_, rest @ ..] = all;
    take((first, rest));
}

pub fn array_parts_overlap(all: [Box<u8>; 3]) {
    let [.., _last] = all;
    let [_, _rest @ ..] = all; //~ E0382
}

pub fn wildcard_moves_nothing(b: Box<u8>) -> Box<u8> {
    let _ = b;
    b
}

pub fn failed_guard_moves_nothing(o: Option<Box<u8>>) -> Option<Box<u8>> {
    match o {
        Some(b) if *b == 0 => Some(b),
        other => other,
    }
}

pub fn moved_in_a_guard(o: Option<Box<u8>>) {
    match o {
        Some(b) if { take(b); true } => {} //~ E0507
        _ => {}
    }
}

pub fn never_assigned() -> u8 {
    let n: u8;
    n //~ E0381
}

pub fn assigned_on_one_path(c: bool) -> u8 {
    let n;
    if c {
        n = 1;
    }
    n //~ E0381
}

pub fn assigned_within_a_condition(c: bool) -> u8 {
    let n;
    if c && { n = 1; true } { n } else { 0 }
}

pub fn assigned_twice() -> u8 {
    let n = 1;
    n = 2; //~ E0384
    n
}

pub fn assigned_in_a_loop(c: bool) {
    let n;
    while c {
        n = 1; //~ E0384
    }
}

pub fn out_of_a_reference(p: &Parcel) -> Box<u8> {
    p.label //~ E0507
}

pub fn out_of_an_array(all: [Box<u8>; 2]) -> Box<u8> {
    all[0] //~ E0508
}

pub fn out_of_a_destructor(s: Sealed) -> Box<u8> {
    s.0 //~ E0509
}

pub fn field_of_an_immutable(p: Parcel) {
    p.weight = 1; //~ E0594
}

pub fn through_a_shared_reference(r: &&mut u8) {
    **r = 1; //~ E0594
}

pub fn through_an_immutable_borrow(r: &mut u8) {
    *r = 1;
}

pub fn borrowed_though_immutable(n: u8) {
    take(&mut n); //~ E0596
}

pub fn captured_though_immutable(n: u8) {
    let mut set = || n = 1; //~ E0594
    set();
}
