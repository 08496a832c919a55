// Atomic steps, and what may cross between threads.
use creusot_std::cell::PermCell;
use creusot_std::ghost::invariant::{AtomicInvariant, NonAtomicInvariant, Protocol, Tokens};
use creusot_std::ghost::perm::Perm;
use creusot_std::prelude::*;
use creusot_std::std::sync::atomic::{self, ordering::Acquire, ordering::Release};
use creusot_std::std::sync::atomic_sc::{AtomicU8, ordering::SeqCst};
use creusot_std::std::sync::committer::Committer;
use creusot_std::std::sync::view::{AtView, SyncView};
use creusot_std::std::thread::{self, JoinHandleExt};

#[ensures(result == (255u8, 1u8))]
#[ensures(result.1@ == 255)] //~ postcondition
pub fn an_addition_wraps() -> (u8, u8) {
    let (counter, mut perm) = AtomicU8::new(255);
    let old = counter.fetch_add(
        2,
        ghost!(|step: &mut Committer<_, _, SeqCst, SeqCst>| {
            step.shoot_load(&perm);
            step.shoot_store(&mut perm);
        }),
    );
    (old, counter.into_inner(perm))
}

pub fn a_store_must_be_recorded(counter: &AtomicU8) {
    counter.store(1, ghost!(|_: &mut Committer<_, _, _, SeqCst>| {})); //~ precondition
}

pub fn in_the_permission_of_that_atomic(counter: &AtomicU8, mut perm: Ghost<Perm<AtomicU8>>) {
    counter.store(1, ghost!(|step: &mut Committer<_, _, _, SeqCst>| step.shoot_store(&mut perm))); //~ precondition
}

#[requires(*perm.ward() == *counter && perm.val()@ == 1)]
#[ensures(result)]
pub fn a_strong_exchange_succeeds(counter: &AtomicU8, mut perm: Ghost<Perm<AtomicU8>>) -> bool {
    let record = ghost!(|step: Result<&mut Committer<_, _, SeqCst, SeqCst>, &Committer<_, _, SeqCst, _>>| match step {
        Ok(step) => step.shoot_store(&mut perm),
        Err(step) => step.shoot_load(&perm),
    });
    counter.compare_exchange(1, 2, record).is_ok()
}

#[requires(*perm.ward() == *counter && perm.val()@ == 1)]
#[ensures(result)] //~ postcondition
pub fn a_weak_one_may_not(counter: &AtomicU8, mut perm: Ghost<Perm<AtomicU8>>) -> bool {
    let record = ghost!(|step: Result<&mut Committer<_, _, SeqCst, SeqCst>, &Committer<_, _, SeqCst, _>>| match step {
        Ok(step) => step.shoot_store(&mut perm),
        Err(step) => step.shoot_load(&perm),
    });
    counter.compare_exchange_weak(1, 2, record).is_ok()
}

#[ensures(result@ <= 1)]
#[ensures(result@ == 1)] //~ postcondition
pub fn a_load_may_be_stale_without_the_view_of_the_store() -> u8 {
    let (flag, mut perm) = atomic::AtomicU8::new(0, SyncView::new().borrow_mut());
    flag.store(1, ghost!(|step: &mut Committer<_, _, _, Release>| step.shoot_store(&mut perm, &mut SyncView::new())));
    flag.load(ghost!(|step: &Committer<_, _, Acquire, _>| step.shoot_load(&perm, &mut SyncView::new())))
}

pub fn a_value_is_taken_only_with_its_view(value: Ghost<u8>) {
    ghost! {
        let (seen, first) = AtView::new(value).into_inner();
        let (_, second) = AtView::new(value).into_inner();
        first.sync(seen);
        second.sync(*SyncView::new()); //~ precondition
    };
}

#[ensures(result@ == 3)]
#[ensures(result@ == 2)] //~ postcondition
pub fn joining_gives_the_outcome() -> u8 {
    let mut n = 0;
    let m = thread::scope(|threads| {
        let worker = threads.spawn(|_: Ghost<Tokens>| {
            n = 1;
            2
        });
        worker.join_unwrap()
    });
    n + m
}

pub fn a_thread_must_not_panic() {
    thread::spawn(|_: Ghost<Tokens>| assert!(false)); //~ assertion
}

pub struct Guarded(Perm<PermCell<u8>>);

impl Protocol for Guarded {
    type Public = ();

    #[logic]
    fn public(self) {}

    #[logic]
    fn protocol(self) -> bool {
        true
    }
}

fn shares<T: Sync>(_: &T) {}
fn sends<T: Send>(_: T) {}

pub fn tokens_stay_in_their_thread(tokens: Ghost<Tokens>) {
    sends(tokens) //~ E0277
}

pub fn so_does_a_non_atomic_invariant(shared: Ghost<NonAtomicInvariant<Guarded>>) {
    shares(&shared) //~ E0277
}

pub fn and_a_cell_permission_under_weak_memory(shared: Ghost<AtomicInvariant<Guarded>>) {
    shares(&shared) //~ E0277
}
