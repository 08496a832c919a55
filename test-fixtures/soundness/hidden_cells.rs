//! Cells, guards and counts that change, or stay, where the types do not show it.
// portent: no-infer
use creusot_std::prelude::*;
use std::cell::{Ref, RefCell};
use std::rc::Rc;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

pub trait Reset: Sync {
    fn reset(&self);
}

impl Reset for AtomicU32 {
    fn reset(&self) {
        self.store(0, SeqCst)
    }
}

static WATCHED: Mutex<Option<&'static dyn Reset>> = Mutex::new(None);

#[ensures(true)]
pub fn watch(counter: &'static AtomicU32) {
    *WATCHED.lock().unwrap() = Some(counter);
}

#[ensures(true)]
pub fn reset_watched() {
    if let Some(watched) = *WATCHED.lock().unwrap() {
        watched.reset()
    }
}

pub fn a_callee_makes_the_object() {
    let counter: &'static AtomicU32 = Box::leak(Box::new(AtomicU32::new(1)));
    watch(counter);
    counter.store(1, SeqCst);
    reset_watched();
    assert!(counter.load(SeqCst) == 1); //~ assertion
}

pub fn a_lent_guard_is_cloned() {
    let cell = RefCell::new(1u32);
    let first = cell.borrow();
    let _second = Some(&first).map(Ref::clone);
    drop(first);
    cell.borrow_mut(); //~ panic
}

pub struct Holder(Rc<u8>);

impl Clone for Holder {
    fn clone(&self) -> Self {
        loop {}
    }
}

pub fn content_that_leaves_its_weak_handles_is_not_dropped() {
    let inner = Rc::new(1);
    let mut outer = Rc::new(Holder(inner.clone()));
    let weak = Rc::downgrade(&outer);
    Rc::make_mut(&mut outer);
    assert!(weak.upgrade().is_none());
    assert!(Rc::strong_count(&inner) == 1); //~ assertion
}
