// Uses of a place while it is borrowed. rustc gives each marked error too, and accepts the rest.
use creusot_std::prelude::*;

pub struct Reset<'a>(pub &'a mut u8);

impl Drop for Reset<'_> {
    fn drop(&mut self) {
        *self.0 = 0;
    }
}

pub struct Node {
    pub value: u8,
    pub next: Option<Box<Node>>,
}

pub fn take<T>(_: T) {}

pub fn two_mutable(mut n: u8) {
    let a = &mut n;
    let b = &mut n; //~ E0499
    take((a, b));
}

pub fn one_after_the_other(mut n: u8) {
    let a = &mut n;
    *a = 1;
    let b = &mut n;
    *b = 2;
}

pub fn shared_while_mutable(mut n: u8) {
    let a = &mut n;
    take(&n); //~ E0502
    *a = 1;
}

pub fn mutable_while_shared(v: &mut Vec<u8>) {
    let all = &*v;
    v.push(1); //~ E0502
    take(all);
}

pub fn read_while_mutable(mut n: u8) {
    let a = &mut n;
    take(n); //~ E0503
    *a = 1;
}

pub fn moved_while_borrowed(b: Box<u8>) -> u8 {
    let r = &*b;
    take(b); //~ E0505
    *r
}

pub fn assigned_while_borrowed(mut n: u8) -> u8 {
    let r = &n;
    n = 1; //~ E0506
    *r
}

pub fn box_replaced_while_borrowed(mut b: Box<u8>) -> u8 {
    let r = &*b;
    b = Box::new(1); //~ E0506
    *r
}

pub fn reference_replaced_while_reborrowed<'a>(mut a: &'a mut u8, b: &'a mut u8) {
    let old = &mut *a;
    a = b;
    *a = 1;
    *old = 2;
}

pub fn distinct_fields(pair: &mut (u8, u8)) {
    take((&mut pair.0, &mut pair.1));
}

pub fn indices_may_be_equal(all: &mut [u8; 2]) {
    take((&mut all[0], &mut all[1])); //~ E0499
}

pub fn ends_of_a_slice(all: &mut [u8]) {
    if let [first, middle @ .., last] = all {
        take((first, middle, last));
    }
}

pub fn ends_of_a_slice_may_meet(all: &mut [u8]) {
    if let [first, ..] = all {
        if let [.., last] = all { //~ E0499
            take((first, last));
        }
    }
}

pub fn borrow_from_the_last_round(mut n: u8, c: bool) {
    let mut all = Vec::new();
    while c {
        all.push(&mut n); //~ E0499
    }
}

pub fn walks_down_a_list(mut node: &mut Node) {
    while let Some(next) = &mut node.next {
        node = next;
        node.value = 0;
    }
}

pub fn two_phase(v: &mut Vec<usize>) {
    v.push(v.len());
}

pub fn two_phase_is_still_exclusive(v: &mut Vec<Option<u8>>) {
    v.push({ v.clear(); None }); //~ E0499
}

pub fn explicit_borrow_is_not_two_phase(mut v: Vec<usize>) {
    Vec::push(&mut v, v.len()); //~ E0502
}

pub fn destructor_is_a_use(mut n: u8) -> u8 {
    let _reset = Reset(&mut n);
    n //~ E0503
}

pub fn destructor_has_run(mut n: u8) -> u8 {
    let reset = Reset(&mut n);
    take(reset);
    n
}

pub fn container_is_no_use(mut n: u8) -> u8 {
    let _all = vec![&mut n];
    n
}

pub fn guard_changes_the_scrutinee(mut o: Option<u8>) -> u8 {
    match o {
        None => 0,
        _ if { o = None; false } => 1, //~ E0510
        Some(n) => n,
    }
}

pub fn index_changes_the_slice<'a>(mut rows: &'a [[u8; 1]], other: &'a [[u8; 1]]) -> u8 {
    rows[0][{ rows = other; 0 }] //~ E0510
}

pub fn closure_holds_its_capture(mut n: u8) {
    let mut set = || n = 1;
    take(n); //~ E0503
    set();
}

pub fn closure_needs_it_alone(r: &mut u8) {
    let seen = &*r;
    let mut set = || *r = 1; //~ E0500
    set();
    take(seen);
}

pub fn borrowed_past_a_closure(r: &mut u8) {
    let mut set = || *r = 1;
    take(&*r); //~ E0501
    set();
}

pub fn two_closures(r: &mut u8) {
    let mut one = || *r = 1;
    let mut two = || *r = 2; //~ E0524
    one();
    two();
}

pub fn read_before_the_write(mut n: u8) {
    let pair = (&mut n, 1);
    n = pair.1;
}
