//! Sharing ghost values: for ever within a thread, and between threads under weak memory.

use std::clone::exact_clone;
use std::marker::PhantomData;
use std::ops::Deref;

/// A ghost value that means the same to every thread, whatever each has seen of memory.
#[trusted]
pub auto trait Objective {}

/// Keeps what holds it from being `Objective`.
pub struct NotObjective {}

impl !Objective for NotObjective {}
impl<T: ?Sized> Objective for Snapshot<T> {}
impl<T: Objective + ?Sized> Objective for PhantomData<T> {}

/// A ghost value that has been given up for good, and so may be read by anyone at any time.
#[opaque]
pub struct GhostShared<T>(PhantomData<*mut T>);

exact_clone!([T] GhostShared<T>);
impl<T> Copy for GhostShared<T> {}
unsafe impl<T: Sync> Send for GhostShared<T> {}
unsafe impl<T: Sync> Sync for GhostShared<T> {}

impl<T> View for GhostShared<T> {
    type ViewTy = T;

    #[logic(open, inline)]
    fn view(self) -> T {
        self.val()
    }
}

impl<T> Invariant for GhostShared<T> {
    #[logic(open, prophetic, inline)]
    fn invariant(self) -> bool {
        inv(self.val())
    }
}

impl<T> GhostShared<T> {
    #[logic]
    pub fn val(self) -> T;

    #[check(ghost)]
    #[ensures(result.val() == *value)]
    pub fn new(value: Ghost<T>) -> Ghost<Self>;

    #[check(ghost)]
    #[ensures(*result == self.val())]
    pub fn to_ref<'a>(self) -> &'a T where T: 'a;
}

impl<T> Deref for GhostShared<T> {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == self.val())]
    fn deref(&self) -> &T;
}

impl<T> AsRef<T> for GhostShared<T> {
    #[check(ghost)]
    #[ensures(*result == self.val())]
    fn as_ref(&self) -> &T;
}
