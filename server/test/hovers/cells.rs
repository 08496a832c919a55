use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub fn local(x: u8) -> u8 {
    let c = Cell::new(1);
    let other = Cell::new(2);
    c.set(x);
    other.set(3);
    let seen = c.get();
    seen
}

pub fn arguments(a: &Cell<u8>, b: &Cell<u8>) -> u8 {
    let first = a.get();
    a.set(1);
    b.set(2);
    let seen = a.get();
    seen.max(first)
}

pub fn guards(x: u8) -> u8 {
    let c = RefCell::new((1, 2));
    let mut guard = c.borrow_mut();
    let part = &mut guard.0;
    *part = x;
    guard.1 = 5;
    drop(guard);
    let reader = c.borrow();
    let seen = reader.0;
    seen
}

pub trait Hook {
    fn run(&self);
}

pub struct Counter {
    pub hits: Cell<u8>,
}

pub fn around_unseen_code(counter: &Counter, hook: &dyn Hook) -> u8 {
    counter.hits.set(0);
    hook.run();
    counter.hits.get()
}

pub struct Reset<'a>(pub &'a Cell<u8>);

impl Drop for Reset<'_> {
    fn drop(&mut self) {
        self.0.set(0);
    }
}

pub fn around_a_destructor() -> u8 {
    let c = Cell::new(1);
    let _ = Reset(&c);
    c.get()
}

pub fn shared(n: u8) -> usize {
    let list = Rc::new(RefCell::new(Vec::new()));
    let alias = Rc::clone(&list);
    alias.borrow_mut().push(1);
    let before = list.borrow().len();
    for i in 0..n {
        alias.borrow_mut().push(i);
    }
    let after = list.borrow().len();
    after.max(before)
}
