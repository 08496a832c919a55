//! Threads. Spawning proves the closure's precondition, and joining gives its postcondition. The threads of
//! `creusot_std::std::thread` also take invariant tokens.

use creusot_std::sync::thread::JoinHandleExt;
use std::cell::model::meets_others;
use std::marker::PhantomData;

#[opaque]
pub struct JoinHandle<T>(PhantomData<T>);

#[opaque]
pub struct ScopedJoinHandle<'scope, T>(PhantomData<(&'scope (), T)>);

#[requires(work.precondition(()))]
#[ensures(forall<outcome: T> #[trigger(result.valid_result(outcome))]
    result.valid_result(outcome) ==> work.postcondition_once((), outcome))]
#[ensures(meets_others())]
pub fn spawn<F, T>(work: F) -> JoinHandle<T>
where
    F: FnOnce() -> T + Send + 'static,
    T: Send + 'static;

#[opaque]
pub struct Scope<'scope, 'env: 'scope>(PhantomData<(&'scope mut &'scope (), &'env mut &'env ())>);

/// Whether all the threads of the scope will end. Only `scope` learns that they have, so a thread that runs for ever
/// teaches its parent nothing.
#[logic(prophetic)]
fn ends(threads: Scope<'_, '_>) -> bool;

#[requires(forall<threads: &Scope> body.precondition((threads,)))]
#[ensures(exists<threads: &Scope> ends(*threads) && body.postcondition_once((threads,), result))]
#[ensures(meets_others())]
pub fn scope<'env, F, T>(body: F) -> T
where
    F: for<'scope> FnOnce(&'scope Scope<'scope, 'env>) -> T;

impl<'scope, 'env> Scope<'scope, 'env> {
    #[requires(work.precondition(()))]
    #[ensures(forall<outcome: T> #[trigger(result.valid_result(outcome))]
        result.valid_result(outcome) ==> work.postcondition_once((), outcome))]
    #[ensures(ends(*self) ==> exists<outcome: T> work.postcondition_once((), outcome))]
    #[ensures(meets_others())]
    pub fn spawn<F, T>(&'scope self, work: F) -> ScopedJoinHandle<'scope, T>
    where
        F: FnOnce() -> T + Send + 'scope,
        T: Send + 'scope;
}

impl<T> JoinHandle<T> {
    #[assumes("a thread that is joined is another thread, and has not panicked")]
    #[ensures(match result { Ok(outcome) => self.valid_result(outcome), Err(_) => false })]
    #[ensures(meets_others())]
    pub fn join(self) -> std::thread::Result<T>;

    pub fn thread(&self) -> &Thread;
    pub fn is_finished(&self) -> bool;
}

impl<T> ScopedJoinHandle<'_, T> {
    #[assumes("a thread that is joined is another thread, and has not panicked")]
    #[ensures(match result { Ok(outcome) => self.valid_result(outcome), Err(_) => false })]
    #[ensures(meets_others())]
    pub fn join(self) -> std::thread::Result<T>;

    pub fn thread(&self) -> &Thread;
    pub fn is_finished(&self) -> bool;
}

#[opaque]
pub struct Thread;

impl Thread {
    pub fn unpark(&self);
    pub fn id(&self) -> std::thread::ThreadId;
    pub fn name(&self) -> Option<&str>;
}

impl Clone for Thread {}

pub fn yield_now();
pub fn sleep(time: std::time::Duration);
pub fn park();
pub fn park_timeout(limit: std::time::Duration);
pub fn current() -> Thread;
pub fn panicking() -> bool;

/// Using a key panics once its thread has begun to drop it. Only a user's destructor could do that, and
/// `rules/library/thread-locals.ts` keeps those out of every key.
#[opaque]
pub struct LocalKey<T: 'static>(PhantomData<fn() -> T>);

impl<T: 'static> LocalKey<T> {
    #[requires(forall<value: &T> inv(value) ==> f.precondition((value,)))]
    #[ensures(exists<value: &T> inv(value) && f.postcondition_once((value,), result))]
    pub fn with<F, R>(&'static self, f: F) -> R where F: FnOnce(&T) -> R;
}
