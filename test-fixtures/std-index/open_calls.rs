// A call of std without a contract leaves one goal open, and the other goals of its function are decided.
use creusot_std::prelude::*;
use std::alloc::Layout;
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::pin::Pin;
use std::process::Child;
use std::sync::{Arc, Mutex};

#[ensures(result@ <= 255)]
pub fn any_value_of_its_type(text: &str) -> u32 {
    let [first, _] = *text.as_bytes().as_array().unwrap_or(&[0, 0]); //~ panic
    assert!(first == 0); //~ assertion
    first as u32
}

pub fn writes_what_it_can_reach(mut reader: impl Read) {
    let (mut passed, kept) = ([0u8; 2], [0u8; 2]);
    let _ = reader.read(&mut passed); //~ panic
    assert!(kept[0] == 0);
    assert!(passed[0] == 0); //~ assertion
}

pub fn writes_through_a_closure(bytes: &mut [u8]) {
    let mut was_called = false;
    let mark = |byte: &u8| {
        was_called = true;
        *byte
    };
    bytes.select_nth_unstable_by_key(0, mark); //~ panic
    assert!(!was_called); //~ assertion
}

pub fn two_calls_may_differ() {
    let first = std::env::args().count(); //~ panic
    let second = std::env::args().count(); //~ panic
    assert!(first == second); //~ assertion
}

#[cfg_attr(portent, transparent)]
fn helper(layout: &Layout) -> bool {
    layout.pad_to_align().size() > 0
}

pub fn through_a_helper(layout: &Layout) -> bool {
    helper(layout) //~ panic
}

pub fn through_a_closure(layout: Option<&Layout>) -> Option<bool> {
    layout.map(|layout| layout.pad_to_align().size() > 0) //~ panic
}

pub struct Even(u8);

impl Invariant for Even {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }
}

pub fn invariants_come_back(pinned: Pin<&Even>) {
    let old = pinned.get_ref(); //~ panic
    assert!(old.0 != 1);
}

pub fn invariants_go_in() {
    let odd = Even(1);
    Box::pin(odd); //~ type-invariant panic
}

pub fn a_field_may_break_an_invariant(even: &mut Even, mut reader: impl Read) {
    let _ = reader.read(std::slice::from_mut(&mut even.0)); //~ panic type-invariant
}

pub fn same<T: PartialEq>(value: &T) -> bool {
    value == value
}

pub fn an_impl_behind_a_bound(layout: &Layout) -> bool {
    same(layout) //~ panic
}

pub fn an_impl_behind_a_result(bytes: &[u8]) -> impl Iterator<Item = &[u8]> { //~ panic
    bytes.rchunks_exact(2) //~ panic
}

pub fn an_impl_behind_dyn(bytes: &[u8]) -> Box<dyn Iterator<Item = &[u8]> + '_> {
    let parts = bytes.rchunks_exact(2); //~ panic
    Box::new(parts) //~ panic
}

pub fn as_a_value(room: Option<usize>) {
    let path = room.map(PathBuf::with_capacity); //~ panic
    assert!(path.is_some() == room.is_some());
    assert!(path.is_some()); //~ assertion
}

pub fn as_a_value_with_no_arguments(args: Option<std::env::Args>) -> std::env::Args {
    args.unwrap_or_else(std::env::args) //~ panic
}

pub fn its_precondition_is_not_known() {
    proof_assert!(std::env::args.precondition(())); //~ assertion
}

#[check(terminates)]
pub fn may_not_end(child: &mut Child) {
    let _ = child.wait(); //~ unsupported
}

pub fn not_in_ghost_code() {
    ghost! { std::process::id() }; //~ unsupported
}

pub fn unsafe_code_may_do_anything(bytes: Box<[u8]>) -> Box<str> {
    unsafe { std::str::from_boxed_utf8_unchecked(bytes) } //~ panic
}

pub fn a_write_may_reach_anything(target: *mut u8) {
    unsafe { target.write_volatile(1) } //~ unsupported
}

extern_spec! {
    mod std {
        mod thread {
            #[ensures(true)]
            fn panicking() -> bool;
        }
    }
}

pub fn with_a_contract() -> bool {
    std::thread::panicking()
}

pub struct Node {
    next: Option<Arc<Mutex<Node>>>,
}

#[ensures(result == (node.next == None))]
pub fn types_need_no_contract(node: &Node) -> bool {
    node.next.is_none()
}

pub fn more_variants_may_come(kind: ErrorKind) {
    if let ErrorKind::NotFound = kind {
        return;
    }
    assert!(matches!(kind, ErrorKind::Other)); //~ assertion
}

pub fn a_constant_has_any_value() {
    assert!(std::path::MAIN_SEPARATOR == 'a'); //~ assertion
}
