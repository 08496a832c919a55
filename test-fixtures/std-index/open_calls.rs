// A call of std without a contract leaves one goal open, and the other goals of its function are decided.
use creusot_std::prelude::*;
use std::io::{ErrorKind, Read};
use std::path::PathBuf;
use std::pin::Pin;
use std::process::Child;
use std::sync::{Arc, Mutex};

#[ensures(result@ <= 255)]
pub fn any_value_of_its_type(text: &str) -> u32 {
    let [first, _] = *text.as_bytes().first_chunk().unwrap_or(&[0, 0]); //~ panic
    assert!(first == 0); //~ assertion
    first as u32
}

pub fn writes_what_it_can_reach(mut reader: std::fs::File) {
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
    bytes.sort_by_cached_key(mark); //~ panic
    assert!(!was_called); //~ assertion
}

pub fn two_calls_may_differ() {
    let first = std::process::id(); //~ panic
    let second = std::process::id(); //~ panic
    assert!(first == second); //~ assertion
}

#[cfg_attr(portent, transparent)]
fn helper(path: &PathBuf) -> bool {
    path.capacity() > 0
}

pub fn through_a_helper(path: &PathBuf) -> bool {
    helper(path) //~ panic
}

pub fn through_a_closure(path: Option<&PathBuf>) -> Option<bool> {
    path.map(|path| path.capacity() > 0) //~ panic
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

pub fn a_field_may_break_an_invariant(even: &mut Even) {
    let _ = std::io::empty().read(std::slice::from_mut(&mut even.0)); //~ panic type-invariant
}

pub fn copies<T: Clone>(value: &T) -> T {
    value.clone()
}

pub fn an_impl_behind_a_bound(path: &PathBuf) -> PathBuf {
    copies(path) //~ panic
}

pub fn an_impl_behind_a_result(text: &str) -> impl Iterator<Item = &str> { //~ panic
    text.rsplit('/') //~ panic
}

pub fn an_impl_behind_dyn(text: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    let parts = text.rsplit('/'); //~ panic
    Box::new(parts) //~ panic
}

pub fn as_a_value(text: Option<&str>) {
    let path = text.map(PathBuf::from); //~ panic
    assert!(path.is_some() == text.is_some());
    assert!(path.is_some()); //~ assertion
}

pub fn as_a_value_with_no_arguments(path: Option<PathBuf>) -> PathBuf {
    path.unwrap_or_else(PathBuf::new) //~ panic
}

pub fn its_precondition_is_not_known() {
    proof_assert!(std::process::id.precondition(())); //~ assertion
}

pub fn a_closure_as_a_pattern(text: &str) {
    assert!("ab".starts_with('a'));
    let found = text.starts_with(|_: char| false); //~ panic
    assert!(found || !text.is_empty()); //~ assertion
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
