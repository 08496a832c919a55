//! `Cell` and `OnceCell`: what survives a write through another name, a call, a drop and a loop.
// portent: no-infer
use std::cell::{Cell, OnceCell};
use std::rc::Rc;

pub trait Hook {
    fn run(&self);
}

pub struct Pair {
    left: Cell<u8>,
    right: Cell<u8>,
}

pub fn ok_methods() {
    let (a, b) = (Cell::new(1), Cell::new(2));
    a.swap(&b);
    assert_eq!(a.replace(5), 2);
    b.update(|n| n + 1);
    assert_eq!((a.take(), a.get(), b.get()), (5, 0, 2));
    let mut c = b.clone();
    *c.get_mut() += 1;
    assert_eq!((b.get(), c.into_inner()), (2, 3));
}

pub fn ok_fields(pair: &Pair) {
    pair.left.set(1);
    pair.right.set(2);
    assert!(pair.left.get() == 1);
}

pub fn bad_fields_of_two(one: &Pair, other: &Pair) {
    one.left.set(1);
    other.left.set(2);
    assert!(one.left.get() == 1); //~ assertion
}

pub fn ok_types_differ(a: &Cell<u8>, b: &Cell<u16>) {
    a.set(1);
    b.set(2);
    assert!(a.get() == 1);
}

pub fn bad_generic_unifies<T: Copy>(a: &Cell<u8>, b: &Cell<T>, value: T) {
    a.set(1);
    b.set(value);
    assert!(a.get() == 1); //~ assertion
}

pub fn bad_array_overlaps(a: &Cell<u8>, all: &Cell<[u8; 2]>) {
    a.set(1);
    all.set([0, 0]);
    assert!(a.get() == 1); //~ assertion
}

pub fn bad_element_overlaps(a: &Cell<u8>, all: &Cell<[u8; 1]>) {
    all.set([0]);
    a.set(1);
    assert!(all.get()[0] == 0); //~ assertion
}

pub fn ok_local_is_out_of_reach(other: &Cell<u8>, hook: &dyn Hook) {
    let own = Cell::new(1u8);
    let name = &own;
    hook.run();
    other.set(2);
    println!("{}", name.get());
    assert!(name.get() == 1);
}

pub fn bad_local_was_handed_out() {
    let own = Rc::new(Cell::new(1u8));
    let hidden: Box<dyn Hook> = Box::new(Writer(own.clone()));
    hidden.run();
    assert!(own.get() == 1); //~ assertion
}

pub fn bad_local_was_stored(slot: &Cell<Option<Rc<Cell<u8>>>>, hook: &dyn Hook) {
    let own = Rc::new(Cell::new(1u8));
    slot.set(Some(own.clone()));
    own.set(1);
    hook.run();
    assert!(own.get() == 1); //~ assertion
}

pub struct Writer(Rc<Cell<u8>>);

impl Hook for Writer {
    fn run(&self) {
        self.0.set(9);
    }
}

pub struct Resets<'a>(&'a Cell<u8>);

impl Drop for Resets<'_> {
    fn drop(&mut self) {
        self.0.set(0);
    }
}

pub fn bad_destructor_writes() {
    let cell = Cell::new(1);
    {
        let _resets = Resets(&cell);
        cell.set(2);
    }
    assert!(cell.get() == 2); //~ assertion
}

pub fn bad_set_drops_the_old_value<'a>(slot: &Cell<Option<Resets<'a>>>, cell: &'a Cell<u8>) {
    cell.set(1);
    slot.set(None);
    assert!(cell.get() == 1); //~ assertion
}

pub fn bad_generic_drop_comes_late<T>(cell: &Cell<u8>, value: T) {
    {
        let _kept = value;
        cell.set(1);
    }
    assert!(cell.get() == 1); //~ assertion
}

pub fn bad_overwriting_drops<T>(cell: &Cell<u8>, place: &mut T, value: T) {
    cell.set(1);
    *place = value;
    assert!(cell.get() == 1); //~ assertion
}

pub fn bad_clear_drops(cell: &Cell<u8>, all: &mut Vec<Resets>) {
    cell.set(1);
    all.clear();
    assert!(cell.get() == 1); //~ assertion
}

pub fn ok_push_drops_nothing<T>(cell: &Cell<u8>, all: &mut Vec<T>, value: T) {
    cell.set(1);
    all.push(value);
    assert!(cell.get() == 1);
}

pub fn bad_callback_writes(cell: &Cell<u8>, item: Option<u8>) {
    cell.set(1);
    let _ = item.map(|n| cell.set(n));
    assert!(cell.get() == 1); //~ assertion
}

pub fn bad_lazy_callback_writes(cell: &Cell<u8>) {
    let mut items = (0..3u8).map(|n| cell.set(n));
    cell.set(7);
    items.next();
    assert!(cell.get() == 7); //~ assertion
}

pub struct Loud<'a>(&'a Cell<u8>);

impl std::fmt::Display for Loud<'_> {
    fn fmt(&self, _: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.set(0);
        Ok(())
    }
}

impl PartialEq for Loud<'_> {
    fn eq(&self, _: &Self) -> bool {
        self.0.set(0);
        true
    }
}

pub fn bad_printing_writes() {
    let cell = Cell::new(1);
    println!("{}", Loud(&cell));
    assert!(cell.get() == 1); //~ assertion
}

pub fn bad_comparing_writes() {
    let cell = Cell::new(1);
    let _ = Some(Loud(&cell)) == Some(Loud(&cell));
    assert!(cell.get() == 1); //~ assertion
}

pub fn ok_closure() {
    let calls = Cell::new(0);
    let note = || calls.set(calls.get() + 1);
    note();
    note();
    assert!(calls.get() == 2);
}

pub fn half(n: u8) -> u8 {
    n / 2
}

pub fn reset(cell: &Cell<u8>) {
    cell.set(0);
}

pub fn ok_callee_has_no_cells(cell: &Cell<u8>) {
    cell.set(1);
    half(3);
    assert!(cell.get() == 1);
}

pub fn bad_callee_writes(cell: &Cell<u8>, other: &Cell<u8>) {
    cell.set(1);
    reset(other);
    assert!(cell.get() == 1); //~ assertion
}

pub fn ok_loop_only_reads(cell: &Cell<u8>, items: &[u8]) {
    cell.set(1);
    for item in items {
        assert!(*item / cell.get() == *item);
    }
}

pub fn bad_loop_writes(items: &[u8]) {
    let cell = Cell::new(1);
    for item in items {
        assert!(cell.get() == 1); //~ assertion
        cell.set(*item);
    }
}

pub fn bad_loop_hands_out_later(items: &[u8], slot: &Cell<Option<Rc<Cell<u8>>>>, hook: &dyn Hook) {
    let own = Rc::new(Cell::new(1u8));
    for _ in items {
        own.set(1);
        hook.run();
        assert!(own.get() == 1); //~ assertion
        slot.set(Some(own.clone()));
    }
}

const FRESH: Cell<u8> = Cell::new(0);

pub fn bad_constant_is_two_cells() {
    let (a, b) = (FRESH, FRESH);
    a.set(1);
    assert!(b.get() == 1); //~ assertion
}

pub fn bad_repeated_constant_is_two_cells() {
    let all = [FRESH; 2];
    all[0].set(1);
    assert!(all[1].get() == 1); //~ assertion
}

pub fn ok_once(value: u8) {
    let cell = OnceCell::new();
    assert!(cell.get().is_none());
    assert!(*cell.get_or_init(|| value) == value);
    assert!(cell.set(3).is_err());
    assert!(cell.into_inner() == Some(value));
}

pub fn bad_once_fills_itself() {
    let cell = OnceCell::new();
    cell.get_or_init(|| { //~ panic
        let _ = cell.set(1u8);
        2
    });
}

/// The closure is checked where the adaptor is made, and runs later.
pub fn bad_closure_runs_in_another_state() {
    let cell = Cell::new(1u8);
    let mut items = (0..3u8).map(|n| n / cell.get()); //~ division
    cell.set(0);
    items.next();
}

pub struct Flag(std::sync::atomic::AtomicBool);

const UNSET: Flag = Flag(std::sync::atomic::AtomicBool::new(false));
static FLAGS: (Flag, Flag) = (UNSET, UNSET);

pub fn bad_static_of_one_constant_twice() {
    let flags = &FLAGS;
    flags.0.0.load(std::sync::atomic::Ordering::SeqCst);
    flags.1.0.load(std::sync::atomic::Ordering::SeqCst);
    panic!(); //~ panic
}

pub trait Start {
    const START: Self;
}

impl Start for Cell<u8> {
    const START: Self = Cell::new(0); //~ unsupported
}

thread_local!(static LEVEL: Cell<u8> = Cell::new(0));

pub fn raise() {
    LEVEL.with(|level| level.set(5));
}

pub fn bad_callee_without_arguments_writes() {
    LEVEL.with(|level| {
        level.set(1);
        raise();
        assert!(level.get() == 1); //~ assertion
    })
}

pub fn hide(cell: Rc<Cell<u8>>) -> impl Hook {
    Writer(cell)
}

pub fn bad_hidden_in_an_opaque_type() {
    let cell = Rc::new(Cell::new(1));
    let hidden = hide(cell.clone());
    cell.set(1);
    hidden.run();
    assert!(cell.get() == 1); //~ assertion
}
