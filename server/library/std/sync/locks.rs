//! `Mutex`, `RwLock` and `Condvar`. Whoever takes a lock finds the invariant of its content, and must leave it.

use std::cell::model::{Concurrent, Holders, Poison, allocates, changes, count, exchanges, guard, held, holds};
use std::cell::model::{is_alone, is_private, name, sets, stores};
use std::marker::PhantomData;

#[assumes("no lock is poisoned, or taken by a thread that holds it")]
pub struct PoisonError<T> {
    data: T,
}

pub enum TryLockError<T> {
    Poisoned(PoisonError<T>),
    WouldBlock,
}

pub type LockResult<T> = Result<T, PoisonError<T>>;
pub type TryLockResult<Guard> = Result<Guard, TryLockError<Guard>>;

impl<T> PoisonError<T> {
    #[ensures(result == self.data)]
    pub fn into_inner(self) -> T;

    #[ensures(*result == self.data)]
    pub fn get_ref(&self) -> &T;

    #[ensures(*result == (*self).data && ^result == (^self).data)]
    pub fn get_mut(&mut self) -> &mut T;
}

impl<T> std::fmt::Debug for PoisonError<T> {}
impl<T> std::fmt::Display for PoisonError<T> {}
impl<T> std::fmt::Debug for TryLockError<T> {}
impl<T> std::fmt::Display for TryLockError<T> {}

/// What a lock gives, poisoned or not.
#[logic(open, inline)]
pub(crate) fn given<T>(outcome: LockResult<T>) -> T {
    match outcome {
        Ok(value) => value,
        Err(error) => error.data,
    }
}

#[logic(open, inline)]
pub(crate) fn is_ok<T, E>(outcome: Result<T, E>) -> bool {
    match outcome {
        Ok(_) => true,
        Err(_) => false,
    }
}

#[logic(open, inline)]
pub(crate) fn taken<T>(outcome: TryLockResult<T>) -> Option<T> {
    match outcome {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(error)) => Some(error.data),
        Err(TryLockError::WouldBlock) => None,
    }
}

#[logic(prophetic)]
#[builtin("cell_read")]
fn holders<C: ?Sized>(lock: &C) -> Int {
    count::<Holders>(name(lock))
}

#[logic(prophetic)]
#[builtin("cell_read")]
fn is_clean<C: ?Sized>(lock: &C) -> bool {
    count::<Poison>(name(lock)) == 0
}

/// What both locks have. `$lock` and `$try_lock` take it for writing.
macro_rules! lock {
    ($Name:ident, $Guard:ident, $lock:ident, $try_lock:ident) => {
        #[opaque]
        pub struct $Name<T: ?Sized>(PhantomData<T>);

        holds!([T: ?Sized] $Name<T>, T, [T]);
        impl<T: ?Sized> Concurrent for $Name<T> {}

        pub struct $Guard<'a, T: ?Sized + 'a> {
            pub(crate) cell: Int,
            pub(crate) value: &'a mut T,
        }

        guard!(mut $Guard, Holders);

        impl<T: ?Sized> Drop for $Guard<'_, T> {
            #[ensures(^self == *self)]
            fn drop(&mut self);
        }

        impl<T> $Name<T> {
            #[check(terminates)]
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &value))]
            #[ensures(sets::<Holders>(name(&result), 0))]
            #[ensures(sets::<Poison>(name(&result), 0))]
            pub const fn new(value: T) -> Self;

            #[assumes("no lock is poisoned, or taken by a thread that holds it")]
            #[ensures(given(result) == *held(&self) && (is_clean(&self) ==> is_ok(result)))]
            pub fn into_inner(self) -> LockResult<T>;
        }

        impl<T: ?Sized> $Name<T> {
            #[assumes("no lock is poisoned, or taken by a thread that holds it")]
            #[fails_as("panic", "this thread may already hold this lock")]
            #[requires(is_private(self) ==> holders(self) == 0)]
            #[ensures(!is_private(self) ==> exchanges::<T>())]
            #[ensures(sets::<Holders>(name(self), -1))]
            #[ensures(stores(self, &^given(result).value))]
            #[ensures(given(result).cell == name(self) && *given(result).value == *old(held(self)))]
            #[ensures(is_clean(self) ==> is_ok(result))]
            pub fn $lock(&self) -> LockResult<$Guard<'_, T>>;

            #[assumes("no lock is poisoned, or taken by a thread that holds it")]
            #[ensures(!is_private(self) ==> exchanges::<T>())]
            #[ensures(taken(result) != None ==> sets::<Holders>(name(self), -1))]
            #[ensures(taken(result) != None ==> changes(self))]
            #[ensures(match taken(result) {
                Some(guard) => old(holders(self)) == 0 && (is_clean(self) ==> is_ok(result))
                    && guard.cell == name(self) && *guard.value == *old(held(self)) && ^guard.value == *held(self),
                None => old(is_alone(self) ==> holders(self) != 0),
            })]
            pub fn $try_lock(&self) -> TryLockResult<$Guard<'_, T>>;

            #[assumes("no lock is poisoned, or taken by a thread that holds it")]
            #[ensures(^self == *self)]
            #[ensures(stores(&*self, &^given(result)))]
            #[ensures(*given(result) == *old(held(&*self)) && (is_clean(&*self) ==> is_ok(result)))]
            pub fn get_mut(&mut self) -> LockResult<&mut T>;

            #[ensures(is_clean(self) ==> !result)]
            pub fn is_poisoned(&self) -> bool;

            #[ensures(sets::<Poison>(name(self), 0))]
            pub fn clear_poison(&self);
        }

        impl<T: Default> Default for $Name<T> {
            #[ensures(allocates(&result))]
            #[ensures(changes(&result))]
            #[ensures(sets::<Holders>(name(&result), 0))]
            #[ensures(sets::<Poison>(name(&result), 0))]
            #[ensures(T::default.postcondition((), *held(&result)))]
            fn default() -> Self;
        }

        impl<T> From<T> for $Name<T> {
            #[ensures(allocates(&result))]
            #[ensures(stores(&result, &value))]
            #[ensures(sets::<Holders>(name(&result), 0))]
            #[ensures(sets::<Poison>(name(&result), 0))]
            fn from(value: T) -> Self;
        }

        impl<T: std::fmt::Debug + ?Sized> std::fmt::Debug for $Name<T> {}
    };
}

lock!(Mutex, MutexGuard, lock, try_lock);
lock!(RwLock, RwLockWriteGuard, write, try_write);

pub struct RwLockReadGuard<'a, T: ?Sized + 'a> {
    pub(crate) cell: Int,
    pub(crate) value: &'a T,
}

guard!(RwLockReadGuard, Holders, 1);

impl<T: ?Sized> Drop for RwLockReadGuard<'_, T> {
    #[ensures(^self == *self)]
    fn drop(&mut self);
}

impl<T: ?Sized> RwLock<T> {
    #[assumes("no lock is poisoned, or taken by a thread that holds it")]
    #[fails_as("panic", "this thread may already hold this lock for writing")]
    #[requires(is_private(self) ==> holders(self) >= 0)]
    #[ensures(!is_private(self) ==> exchanges::<T>())]
    #[ensures(sets::<Holders>(name(self), holders(self).max(0) + 1))]
    #[ensures(given(result).cell == name(self) && *given(result).value == *held(self))]
    #[ensures(is_clean(self) ==> is_ok(result))]
    pub fn read(&self) -> LockResult<RwLockReadGuard<'_, T>>;

    /// A waiting writer may keep readers out, so it is sure to succeed only where there is no other thread.
    #[assumes("no lock is poisoned, or taken by a thread that holds it")]
    #[ensures(!is_private(self) ==> exchanges::<T>())]
    #[ensures(taken(result) != None ==> sets::<Holders>(name(self), holders(self) + 1))]
    #[ensures(match taken(result) {
        Some(guard) => old(holders(self)) >= 0 && (is_clean(self) ==> is_ok(result))
            && guard.cell == name(self) && *guard.value == *held(self),
        None => old(is_alone(self) ==> holders(self) < 0),
    })]
    pub fn try_read(&self) -> TryLockResult<RwLockReadGuard<'_, T>>;
}

#[opaque]
pub struct Condvar;

impl Condvar {
    pub const fn new() -> Self;
    pub fn notify_one(&self);
    pub fn notify_all(&self);

    /// Others have had the lock meanwhile, so of the content only its invariant is known.
    #[assumes("a `Condvar` is used with one `Mutex` only")]
    #[ensures(exchanges::<T>())]
    #[ensures(given(result).cell == guard.cell && ^given(result).value == ^guard.value)]
    pub fn wait<'a, T>(&self, guard: MutexGuard<'a, T>) -> LockResult<MutexGuard<'a, T>>;

    #[assumes("a `Condvar` is used with one `Mutex` only")]
    #[requires(forall<state: F, lent: &mut T> inv(lent) && inv(state) && waits.hist_inv(state) ==> state.precondition((lent,)))]
    #[ensures(exchanges::<T>())]
    #[ensures(given(result).cell == guard.cell && ^given(result).value == ^guard.value)]
    #[ensures(is_ok(result) ==> exists<before: F, after: F, lent: &mut T>
        waits.hist_inv(before) && before.postcondition_mut((lent,), after, false) && ^lent == *given(result).value)]
    pub fn wait_while<'a, T, F>(&self, guard: MutexGuard<'a, T>, waits: F) -> LockResult<MutexGuard<'a, T>>
    where
        F: FnMut(&mut T) -> bool;

    #[assumes("a `Condvar` is used with one `Mutex` only")]
    #[ensures(exchanges::<T>())]
    #[ensures(given(result).0.cell == guard.cell && ^given(result).0.value == ^guard.value)]
    pub fn wait_timeout<'a, T>(
        &self,
        guard: MutexGuard<'a, T>,
        limit: std::time::Duration,
    ) -> LockResult<(MutexGuard<'a, T>, WaitTimeoutResult)>;
}

impl Default for Condvar {}

#[opaque]
pub struct WaitTimeoutResult;

impl WaitTimeoutResult {
    pub fn timed_out(&self) -> bool;
}

#[opaque]
pub struct Barrier;

#[opaque]
pub struct BarrierWaitResult;

impl Barrier {
    pub const fn new(threads: usize) -> Self;
    pub fn wait(&self) -> BarrierWaitResult;
}

impl BarrierWaitResult {
    pub fn is_leader(&self) -> bool;
}
