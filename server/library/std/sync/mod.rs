//! Sharing between threads.

pub mod atomic;
mod locks;
pub mod mpsc;
mod once;

pub use self::locks::{Barrier, BarrierWaitResult, Condvar, LockResult, Mutex, MutexGuard, PoisonError, RwLock};
pub use self::locks::{RwLockReadGuard, RwLockWriteGuard, TryLockError, TryLockResult, WaitTimeoutResult};
pub use self::once::{Once, OnceLock};

use std::cell::model::{Concurrent, Handle, Released, Shared, Witness, allocates, count, discards, name, sets};

std::rc::shared_pointer!(Arc, true);

impl<T: ?Sized> Concurrent for Arc<T> {}
impl<T: ?Sized> Concurrent for Weak<T> {}
impl Concurrent for Strong {}
impl Concurrent for Weaks {}

unsafe impl<T: Send + Sync + ?Sized> Send for Arc<T> {}
unsafe impl<T: Send + Sync + ?Sized> Sync for Arc<T> {}

/// The name under which `creusot-std` offers `as_ptr_logic`, which is inherent here.
pub trait ArcExt {}
