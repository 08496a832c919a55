//! Locks, channels, atomics and threads, with no ghost code.
// portent: no-infer
use creusot_std::prelude::*;
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Arc, Condvar, Mutex, Once, OnceLock, RwLock, mpsc};
use std::thread;

pub struct Small(u8);

impl Invariant for Small {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.0@ < 10 }
    }
}

pub fn ok_lock_has_the_invariant(lock: &Mutex<Small>) {
    let mut guard = lock.lock().unwrap();
    guard.0 = (guard.0 + 1) % 10;
}

pub fn bad_lock_keeps_the_invariant(lock: &Mutex<Small>) {
    lock.lock().unwrap().0 += 1; //~ type-invariant
}

pub fn bad_poison_is_checked_when_handled(lock: &Mutex<u8>) {
    if lock.lock().is_err() {
        panic!(); //~ panic
    }
}

pub fn ok_private_lock() {
    let lock = Mutex::new(1);
    {
        let mut guard = lock.lock().unwrap();
        *guard += 1;
        assert!(lock.try_lock().is_err());
    }
    assert!(*lock.try_lock().unwrap() == 2 && !lock.is_poisoned());
}

pub fn bad_locked_twice() {
    let lock = Mutex::new(1);
    let _first = lock.lock().unwrap();
    let _second = lock.lock().unwrap(); //~ panic
}

pub fn ok_exclusive_lock(lock: &mut Mutex<u8>) {
    *lock.lock().unwrap() = 1;
    assert!(*lock.lock().unwrap() == 1);
}

pub fn ok_readers_agree(lock: Arc<RwLock<Vec<u8>>>) {
    let first = lock.read().unwrap();
    if let Ok(second) = lock.try_read() {
        assert!(first.len() == second.len() && lock.try_write().is_err());
    }
}

pub fn bad_readers_in_turn(lock: Arc<RwLock<Vec<u8>>>) {
    let length = lock.read().unwrap().len();
    assert!(lock.read().unwrap().len() == length); //~ assertion
}

pub fn bad_a_writer_may_wait(lock: &RwLock<u8>) {
    let _first = lock.read().unwrap();
    assert!(lock.try_read().is_ok()); //~ assertion
}

pub fn bad_cell_in_a_lock(lock: &Mutex<Cell<u8>>) {
    lock.lock().unwrap().set(1);
    assert!(lock.lock().unwrap().get() == 1); //~ assertion
}

pub fn ok_condvar(lock: &Mutex<u8>, changed: &Condvar) -> u8 {
    let mut guard = lock.lock().unwrap();
    while *guard == 0 {
        guard = changed.wait(guard).unwrap();
    }
    *guard - 1
}

pub fn ok_wait_while(lock: &Mutex<u8>, changed: &Condvar) -> u8 {
    *changed.wait_while(lock.lock().unwrap(), |n| *n == 0).unwrap() - 1
}

pub fn bad_wait_lets_others_in(lock: &Mutex<u8>, changed: &Condvar) {
    let mut guard = lock.lock().unwrap();
    *guard = 1;
    assert!(*changed.wait(guard).unwrap() == 1); //~ assertion
}

pub fn ok_channel_has_the_invariant(input: mpsc::Receiver<Small>, output: mpsc::Sender<Small>) {
    for item in input {
        let _ = output.send(Small(9 - item.0));
    }
}

pub fn bad_channel_keeps_the_invariant(output: mpsc::Sender<Small>) {
    let _ = output.send(Small(10)); //~ type-invariant
}

pub fn bad_senders_may_be_gone(input: mpsc::Receiver<u8>) {
    input.recv().unwrap(); //~ unwrap
}

pub fn bad_sent_away(output: mpsc::Sender<Arc<AtomicU8>>) {
    let own = Arc::new(AtomicU8::new(1));
    let _ = output.send(own.clone());
    own.store(1, Ordering::SeqCst);
    assert!(own.load(Ordering::SeqCst) == 1); //~ assertion
}

pub fn ok_private_atomic() {
    let n = AtomicU8::new(255);
    assert!(n.fetch_add(2, Ordering::Relaxed) == 255);
    assert!(n.compare_exchange(1, 6, Ordering::AcqRel, Ordering::Acquire) == Ok(1));
    assert!(n.fetch_max(3, Ordering::SeqCst) == 6 && n.into_inner() == 6);
}

pub fn bad_weak_exchange_may_fail() {
    let n = AtomicU8::new(1);
    n.compare_exchange_weak(1, 2, Ordering::SeqCst, Ordering::SeqCst).unwrap(); //~ unwrap
}

pub fn bad_shared_atomic(flag: &AtomicBool) {
    flag.store(true, Ordering::SeqCst);
    assert!(flag.load(Ordering::SeqCst)); //~ assertion
}

static TOTAL: AtomicU8 = AtomicU8::new(0);

pub fn bad_static_starts_at_zero() {
    assert!(TOTAL.load(Ordering::SeqCst) == 0); //~ assertion
}

pub fn bad_static_is_shared() {
    TOTAL.store(1, Ordering::SeqCst);
    assert!(TOTAL.load(Ordering::SeqCst) == 1); //~ assertion
}

pub fn bad_ordering(flag: &AtomicBool) {
    flag.load(Ordering::Release); //~ panic
}

#[ensures(result@ == n@ + 1)]
pub fn ok_join(n: u8) -> u16 {
    thread::spawn(move || n as u16 + 1).join().unwrap()
}

pub fn bad_thread_may_panic(n: u8) {
    thread::spawn(move || n + 1); //~ overflow
}

pub fn ok_workers(shared: Arc<Mutex<Small>>, count: usize) {
    let mut handles = Vec::new();
    for _ in 0..count {
        let shared = Arc::clone(&shared);
        handles.push(thread::spawn(move || {
            let mut guard = shared.lock().unwrap();
            guard.0 = 9 - guard.0;
        }));
    }
    for handle in handles {
        handle.join().unwrap();
    }
}

pub fn ok_scope() {
    let (mut a, mut b) = (0, 0);
    thread::scope(|s| {
        s.spawn(|| a = 1);
        s.spawn(|| b = 2);
    });
    assert!(a + b == 3);
}

pub fn bad_scoped_thread_may_panic(items: &[u8]) {
    thread::scope(|s| {
        s.spawn(|| items[0]); //~ bounds
    });
}

pub fn bad_endless_thread_teaches_nothing() {
    thread::scope(|s| {
        s.spawn(|| loop {});
        panic!(); //~ panic
    });
}

pub fn bad_scoped_thread_writes() {
    let n = AtomicU8::new(0);
    thread::scope(|s| {
        s.spawn(|| n.store(1, Ordering::SeqCst));
    });
    assert!(n.load(Ordering::SeqCst) == 0); //~ assertion
}

pub fn bad_scoped_thread_runs_meanwhile(n: &mut AtomicU8) {
    thread::scope(move |s| {
        let n = &*n;
        s.spawn(move || n.store(1, Ordering::SeqCst));
        n.store(2, Ordering::SeqCst);
        assert!(n.load(Ordering::SeqCst) == 2); //~ assertion
    });
}

pub fn ok_once_lock(slot: &OnceLock<Small>) -> u8 {
    9 - slot.get_or_init(|| Small(3)).0
}

pub fn bad_once_lock_may_be_filled(slot: &OnceLock<u8>) {
    assert!(*slot.get_or_init(|| 3) == 3); //~ assertion
}

pub fn bad_once_may_have_run(once: &Once) {
    let mut ran = false;
    once.call_once(|| ran = true);
    assert!(ran); //~ assertion
}

pub fn updates_within_bounds(count: &std::sync::atomic::AtomicU8) {
    use std::sync::atomic::Ordering::SeqCst;
    let _ = count.fetch_update(SeqCst, SeqCst, |n| n.checked_add(1));
}

pub fn updates_past_the_limit(count: &std::sync::atomic::AtomicU8) {
    use std::sync::atomic::Ordering::SeqCst;
    let _ = count.fetch_update(SeqCst, SeqCst, |n| Some(n + 1)); //~ overflow
}
