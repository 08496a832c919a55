//! `RefCell`: a borrow that may panic is a goal, and a guard counts until it is dropped.
// portent: no-infer
use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

pub trait Hook {
    fn run(&self);
}

pub fn bad_may_be_borrowed(cell: &RefCell<u8>) {
    *cell.borrow_mut() = 0; //~ panic
}

pub fn bad_guard_outlives_its_last_use() {
    let cell = RefCell::new(1);
    let reader = cell.borrow();
    let n = *reader;
    *cell.borrow_mut() = n; //~ panic
}

pub fn ok_guard_is_dropped(flag: bool) {
    let cell = RefCell::new(1);
    let reader = cell.borrow();
    let n = *reader;
    if flag {
        drop(reader);
        *cell.borrow_mut() = n + 1;
    }
    assert!(*cell.borrow() == if flag { 2 } else { 1 });
}

pub fn bad_guard_is_dropped_on_one_path(flag: bool) {
    let cell = RefCell::new(1);
    let reader = cell.borrow();
    if flag {
        drop(reader);
    }
    cell.borrow_mut(); //~ panic
}

pub fn bad_temporary_lives_through_match() {
    let cell = RefCell::new(Some(1));
    match *cell.borrow() {
        Some(_) => *cell.borrow_mut() = None, //~ panic
        None => {}
    };
}

pub fn bad_forgotten_guard_still_counts() {
    let cell = RefCell::new(1);
    std::mem::forget(cell.borrow());
    cell.borrow_mut(); //~ panic
}

pub fn bad_forgotten_guard_has_written() {
    let cell = RefCell::new(1);
    let mut writer = cell.borrow_mut();
    *writer = 2;
    std::mem::forget(writer);
    assert!(cell.into_inner() == 1); //~ assertion
}

pub fn ok_map() {
    let cell = RefCell::new((1, 2));
    {
        let mut first = RefMut::map(cell.borrow_mut(), |pair| &mut pair.0);
        *first = 5;
        assert!(cell.try_borrow().is_err());
    }
    let second = Ref::map(cell.borrow(), |pair| &pair.1);
    assert!(*second == 2 && cell.borrow().0 == 5);
}

pub fn bad_split_is_two_guards() {
    let cell = RefCell::new((1, 2));
    let (first, _second) = RefMut::map_split(cell.borrow_mut(), |pair| (&mut pair.0, &mut pair.1));
    drop(first);
    cell.borrow(); //~ panic
}

pub fn ok_replace_swap_take() {
    let (a, b) = (RefCell::new(1), RefCell::new(2));
    a.swap(&b);
    assert!(a.replace(3) == 2 && b.replace_with(|old| *old + 1) == 1);
    assert!(b.take() == 2 && *b.borrow() == 0);
}

pub fn bad_swap_with_itself() {
    let cell = RefCell::new(1);
    cell.swap(&cell); //~ panic
}

pub fn bad_replace_with_reenters() {
    let cell = RefCell::new(1);
    cell.replace_with(|_| *cell.borrow()); //~ panic
}

pub fn ok_loop_gives_its_guards_back(items: &[u8], hook: &dyn Hook) -> Vec<u8> {
    let seen = RefCell::new(Vec::new());
    for item in items {
        seen.borrow_mut().push(*item);
        hook.run();
    }
    seen.take()
}

pub fn bad_loop_keeps_its_guards(items: &[u8]) {
    let cell = RefCell::new(0);
    let mut kept = Vec::new();
    for _ in items {
        kept.push(cell.borrow_mut()); //~ panic
    }
}

pub fn bad_loop_keeps_the_last_guard(items: &[u8]) {
    let cell = RefCell::new(0);
    let mut _kept;
    for _ in items {
        _kept = cell.borrow_mut(); //~ panic
    }
}

pub fn bad_loop_forgets(items: &[u8]) {
    let cell = RefCell::new(0);
    for _ in items {
        std::mem::forget(cell.borrow_mut()); //~ panic
    }
}

pub fn leak(cell: &RefCell<u8>) {
    if let Ok(guard) = cell.try_borrow() {
        std::mem::forget(guard);
    }
}

pub fn peek(cell: &RefCell<u8>) -> u8 {
    match cell.try_borrow() {
        Ok(guard) => *guard,
        Err(_) => 0,
    }
}

pub fn bad_callee_leaks() {
    let cell = RefCell::new(1);
    leak(&cell);
    cell.borrow_mut(); //~ panic
}

pub fn ok_callee_only_looks() {
    let cell = RefCell::new(1);
    peek(&cell);
    assert!(*cell.borrow_mut() == 1);
}

pub fn bad_hook_may_keep_a_guard(cell: &RefCell<u8>, hook: &dyn Hook) {
    if cell.try_borrow_mut().is_ok() {
        hook.run();
        cell.borrow_mut(); //~ panic
    }
}

pub fn ok_types_differ(a: &RefCell<u8>, b: &RefCell<Vec<u8>>) {
    if a.try_borrow_mut().is_ok() && b.try_borrow_mut().is_ok() {
        b.borrow_mut().push(*a.borrow_mut());
    }
}

pub fn bad_unsized_view(a: &RefCell<[u8; 2]>, b: &RefCell<[u8]>) {
    if a.try_borrow_mut().is_ok() && b.try_borrow_mut().is_ok() {
        let _one = a.borrow_mut();
        b.borrow_mut(); //~ panic
    }
}

pub fn bad_escapes_through_a_given_guard(mut slot: RefMut<Option<Rc<RefCell<u8>>>>, hook: &dyn Hook) {
    let own = Rc::new(RefCell::new(1));
    *slot = Some(own.clone());
    drop(slot);
    hook.run();
    own.borrow(); //~ panic
}

pub struct Node {
    value: u8,
    next: Option<Rc<RefCell<Node>>>,
}

pub fn ok_linked() {
    let last = Rc::new(RefCell::new(Node { value: 1, next: None }));
    let first = Rc::new(RefCell::new(Node { value: 2, next: Some(last.clone()) }));
    last.borrow_mut().value = 7;
    let guard = first.borrow();
    assert!(guard.value == 2 && guard.next.as_ref().unwrap().borrow().value == 7);
}

pub fn bad_cycle_is_borrowed_twice() {
    let node = Rc::new(RefCell::new(Node { value: 1, next: None }));
    node.borrow_mut().next = Some(node.clone());
    let guard = node.borrow();
    guard.next.as_ref().unwrap().borrow_mut().value = 2; //~ panic
}

pub fn ok_compared() {
    let cell = RefCell::new(1);
    assert!(cell == cell.clone());
}

pub fn bad_compared_while_borrowed() {
    let cell = RefCell::new(1);
    let _writer = cell.borrow_mut();
    let _ = cell == cell; //~ panic
}

pub fn bad_compared_behind_a_bound() {
    let cell = RefCell::new(1);
    let _writer = cell.borrow_mut();
    let _ = Some(&cell) == Some(&cell); //~ panic
}

pub fn bad_differs_while_borrowed() {
    let cell = RefCell::new(1);
    let _writer = cell.borrow_mut();
    let _ = cell != cell; //~ panic
}

pub fn bad_closure_drops_the_guard() {
    let cell = RefCell::new(1);
    cell.try_borrow().map_or(0, |guard| *guard);
    assert!(cell.try_borrow_mut().is_err()); //~ assertion
}

pub fn bad_vector_drops_the_guard() {
    let cell = RefCell::new(1);
    let mut kept = Vec::new();
    kept.push(cell.borrow());
    drop(kept);
    assert!(cell.try_borrow_mut().is_err()); //~ assertion
}

pub trait Keeper<'a> {
    fn keep(&self, guard: Ref<'a, u8>);
    fn release(&self);
}

pub fn bad_guard_is_dropped_by_a_later_call(keeper: &dyn Keeper<'static>) {
    let cell: &'static RefCell<u8> = Box::leak(Box::new(RefCell::new(1)));
    keeper.keep(cell.borrow());
    if cell.try_borrow_mut().is_err() {
        keeper.release();
        assert!(cell.try_borrow_mut().is_err()); //~ assertion
    }
}
