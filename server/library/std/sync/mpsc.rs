//! Channels. What is sent meets its type invariant, and so does what is received. Nothing else is known of it, nor
//! whether the other end is still there.

use std::cell::model::exchanges;
use std::marker::PhantomData;

#[opaque]
pub struct Sender<T>(PhantomData<T>);

#[opaque]
pub struct SyncSender<T>(PhantomData<T>);

#[opaque]
pub struct Receiver<T>(PhantomData<T>);

pub struct SendError<T>(pub T);
pub struct RecvError;

pub enum TryRecvError {
    Empty,
    Disconnected,
}

pub enum RecvTimeoutError {
    Timeout,
    Disconnected,
}

pub enum TrySendError<T> {
    Full(T),
    Disconnected(T),
}

pub fn channel<T>() -> (Sender<T>, Receiver<T>);

/// Its buffer is taken to fit in memory.
pub fn sync_channel<T>(bound: usize) -> (SyncSender<T>, Receiver<T>);

impl<T> Sender<T> {
    #[ensures(exchanges::<T>())]
    #[ensures(result == Ok(()) || result == Err(SendError(value)))]
    pub fn send(&self, value: T) -> Result<(), SendError<T>>;
}

impl<T> SyncSender<T> {
    #[ensures(exchanges::<T>())]
    #[ensures(result == Ok(()) || result == Err(SendError(value)))]
    pub fn send(&self, value: T) -> Result<(), SendError<T>>;

    #[ensures(exchanges::<T>())]
    #[ensures(result == Ok(()) || result == Err(TrySendError::Full(value)) || result == Err(TrySendError::Disconnected(value)))]
    pub fn try_send(&self, value: T) -> Result<(), TrySendError<T>>;
}

impl<T> Receiver<T> {
    #[ensures(exchanges::<T>())]
    pub fn recv(&self) -> Result<T, RecvError>;

    #[ensures(exchanges::<T>())]
    pub fn try_recv(&self) -> Result<T, TryRecvError>;

    #[ensures(exchanges::<T>())]
    pub fn recv_timeout(&self, limit: std::time::Duration) -> Result<T, RecvTimeoutError>;

    pub fn iter(&self) -> Iter<'_, T>;
    pub fn try_iter(&self) -> TryIter<'_, T>;
}

#[opaque]
pub struct Iter<'a, T: 'a>(PhantomData<&'a Receiver<T>>);

#[opaque]
pub struct TryIter<'a, T: 'a>(PhantomData<&'a Receiver<T>>);

#[opaque]
pub struct IntoIter<T>(PhantomData<T>);

macro_rules! receiving {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Iterator for $type {
            type Item = T;

            #[ensures(exchanges::<T>())]
            #[ensures(match result { None => self.completed(), Some(item) => (*self).produces(Seq::singleton(item), ^self) })]
            fn next(&mut self) -> Option<T>;
        }

        impl<$($generics)*> IteratorSpec for $type {
            #[logic(open, prophetic, inline)]
            fn produces(self, visited: Seq<T>, after: Self) -> bool {
                true
            }

            #[logic(open, prophetic, inline)]
            fn completed(&mut self) -> bool {
                true
            }
        }
    };
}

receiving!(['a, T] Iter<'a, T>);
receiving!(['a, T] TryIter<'a, T>);
receiving!([T] IntoIter<T>);

impl<T> IntoIterator for Receiver<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T>;
}

impl<'a, T> IntoIterator for &'a Receiver<T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T>;
}

impl<T> Clone for Sender<T> {}
impl<T> Clone for SyncSender<T> {}
impl<T> std::fmt::Debug for SendError<T> {}
impl<T> std::fmt::Debug for TrySendError<T> {}
