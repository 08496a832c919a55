//! The counts of `Rc` and `Arc`.
// portent: no-infer
use std::cell::Cell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

pub trait Hook {
    fn run(&self);
}

pub fn ok_counts_follow_scopes() {
    let mut a = Rc::new(1);
    {
        let pair = (a.clone(), Some(a.clone()));
        assert!(Rc::strong_count(&a) == 3 && Rc::get_mut(&mut a).is_none());
        drop(pair.0);
    }
    *Rc::get_mut(&mut a).unwrap() = 2;
    assert!(Rc::try_unwrap(a).ok() == Some(2));
}

pub fn bad_count_before_the_scope_ends() {
    let a = Rc::new(1);
    let _b = a.clone();
    assert!(Rc::strong_count(&a) == 1); //~ assertion
}

pub fn ok_weak() {
    let a = Rc::new(5);
    let weak = Rc::downgrade(&a);
    assert!(Rc::weak_count(&a) == 1 && *weak.upgrade().unwrap() == 5);
    drop(a);
    assert!(weak.upgrade().is_none() && Weak::<u8>::new().upgrade().is_none());
}

pub fn bad_weak_blocks_get_mut() {
    let mut a = Rc::new(5);
    let _weak = Rc::downgrade(&a);
    Rc::get_mut(&mut a).unwrap(); //~ unwrap
}

pub fn bad_weak_reaches_the_cell(a: Rc<Cell<u8>>, hook: &dyn Hook) {
    if Rc::strong_count(&a) == 1 {
        a.set(1);
        hook.run();
        assert!(a.get() == 1); //~ assertion
    }
}

pub fn ok_sole_handle_keeps_the_cell(a: Rc<Cell<u8>>, hook: &dyn Hook) {
    if Rc::strong_count(&a) == 1 && Rc::weak_count(&a) == 0 {
        a.set(1);
        hook.run();
        assert!(a.get() == 1);
    }
}

pub fn bad_lent_handle_may_be_cloned(a: &Rc<u8>, hook: &dyn Hook) {
    if Rc::strong_count(a) == 1 && Rc::weak_count(a) == 0 {
        hook.run();
        assert!(Rc::strong_count(a) == 1); //~ assertion
    }
}

pub fn ok_make_mut() {
    let mut a = Rc::new(1);
    let b = a.clone();
    *Rc::make_mut(&mut a) += 1;
    assert!(*a == 2 && *b == 1 && Rc::strong_count(&b) == 1);
    let weak = Rc::downgrade(&a);
    *Rc::make_mut(&mut a) += 1;
    assert!(*a == 3 && weak.upgrade().is_none());
}

pub fn bad_generic_clone_counts() {
    let a = Some(Rc::new(1));
    let _b = a.clone();
    assert!(Rc::strong_count(a.as_ref().unwrap()) == 1); //~ assertion
}

#[derive(Clone)]
pub struct Holder(Rc<u8>);

pub fn bad_derived_clone_counts() {
    let a = Holder(Rc::new(1));
    let _all = vec![a.clone(); 2];
    assert!(Rc::strong_count(&a.0) <= 2); //~ assertion
}

pub fn bad_vector_drops() {
    let a = Rc::new(1);
    let mut all = Vec::new();
    all.push(a.clone());
    all.truncate(0);
    assert!(Rc::strong_count(&a) == 2); //~ assertion
}

pub fn ok_inner_handle_goes_with_the_outer() {
    let a = Rc::new(1);
    let outer = Rc::new(a.clone());
    let again = outer.clone();
    drop(outer);
    assert!(Rc::strong_count(&a) == 2);
    drop(again);
    assert!(Rc::strong_count(&a) == 1);
}

pub fn ok_two_handles(a: Rc<u8>, b: Rc<u8>) {
    if Rc::ptr_eq(&a, &b) {
        assert!(Rc::strong_count(&a) >= 2);
    }
}

pub fn bad_two_references(a: &Rc<u8>, b: &Rc<u8>) {
    if Rc::ptr_eq(a, b) {
        assert!(Rc::strong_count(a) >= 2); //~ assertion
    }
}

pub fn ok_private_arc() {
    let a = Arc::new(1);
    let b = Arc::clone(&a);
    assert!(Arc::strong_count(&a) == 2);
    drop(b);
    assert!(Arc::try_unwrap(a).is_ok());
}

pub fn bad_arc_with_a_weak(a: Arc<u8>) {
    if Arc::strong_count(&a) == 1 {
        assert!(Arc::strong_count(&a) == 1); //~ assertion
    }
}

/// Between the two reads, another thread may upgrade its `Weak` and drop it.
pub fn bad_arc_counts_are_read_apart(mut a: Arc<u8>) {
    if Arc::strong_count(&a) == 1 && Arc::weak_count(&a) == 0 {
        Arc::get_mut(&mut a).unwrap(); //~ unwrap
    }
}

pub fn bad_arc_in_a_thread() {
    let a = Arc::new(1);
    let b = a.clone();
    std::thread::spawn(move || drop(b));
    assert!(Arc::strong_count(&a) == 2); //~ assertion
}

pub fn ok_converted() {
    let items: Rc<[u8]> = Rc::from(vec![1, 2]);
    let text: Arc<str> = Arc::from("ab");
    assert!(items[1] == 2 && text.len() == 2 && Rc::strong_count(&items) == 1);
}

pub fn bad_converted() {
    let items: Rc<[u8]> = Rc::from(&[1, 2][..]);
    assert!(items[0] == 2); //~ assertion
}
