//! Spawning and joining. A new thread starts with the tokens of every namespace.

use creusot_std::ghost::invariant::Tokens;
use std::marker::PhantomData;
use std::thread::{JoinHandle, ScopedJoinHandle};

pub trait JoinHandleExt<T>: Sized {
    /// Whether the thread may end with `outcome`.
    #[logic(prophetic)]
    fn valid_result(self, outcome: T) -> bool;

    /// A verified thread does not panic, so joining it cannot fail.
    #[ensures(self.valid_result(result))]
    fn join_unwrap(self) -> T;
}

impl<T> JoinHandleExt<T> for JoinHandle<T> {}
impl<T> JoinHandleExt<T> for ScopedJoinHandle<'_, T> {}

#[logic(open, prophetic, inline)]
fn may_start<'a, T, F: FnOnce(Ghost<Tokens<'a>>) -> T>(work: F) -> bool {
    pearlite! { forall<tokens: Ghost<Tokens<'a>>> tokens.has_all() ==> work.precondition((tokens,)) }
}

#[logic(open, prophetic, inline)]
fn runs<'a, T, H: JoinHandleExt<T>, F: FnOnce(Ghost<Tokens<'a>>) -> T>(handle: H, work: F) -> bool {
    pearlite! {
        exists<tokens: Ghost<Tokens<'a>>> tokens.has_all()
            && forall<outcome: T> #[trigger(handle.valid_result(outcome))]
                handle.valid_result(outcome) ==> work.postcondition_once((tokens,), outcome)
    }
}

#[requires(may_start(work))]
#[ensures(runs(result, work))]
pub fn spawn<F, T>(work: F) -> JoinHandle<T>
where
    F: FnOnce(Ghost<Tokens>) -> T + Send + 'static,
    T: Send + 'static;

#[opaque]
pub struct Scope<'scope, 'env: 'scope>(PhantomData<(&'scope mut &'scope (), &'env mut &'env ())>);

impl<'scope, 'env: 'scope> Scope<'scope, 'env> {
    #[requires(may_start(work))]
    #[ensures(runs(result, work))]
    pub fn spawn<F, T>(&mut self, work: F) -> ScopedJoinHandle<'scope, T>
    where
        F: FnOnce(Ghost<Tokens>) -> T + Send + 'scope,
        T: Send + 'scope;
}

/// Waits for every thread that `body` has spawned.
#[requires(forall<threads: &mut Scope> body.precondition((threads,)))]
#[ensures(exists<threads: &mut Scope> body.postcondition_once((threads,), result))]
pub fn scope<'env, F, T>(body: F) -> T
where
    F: for<'scope> FnOnce(&mut Scope<'scope, 'env>) -> T;
