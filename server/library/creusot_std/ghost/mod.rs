//! `Ghost`: an owned value that exists only for the proof.

pub mod invariant;
pub mod perm;
pub mod resource;
mod shared;

pub use self::perm::{Perm, PtrOwn};
pub use self::shared::{GhostShared, NotObjective, Objective};
use std::clone::exact_clone;
use std::ops::{Deref, DerefMut};

#[builtin("ghost")]
#[trusted(positive(T))]
pub struct Ghost<T: ?Sized>(std::marker::PhantomData<T>);

impl<T: ?Sized> Ghost<T> {
    #[check(ghost)]
    #[ensures(*result == value)]
    pub fn new(value: T) -> Self where T: Sized;

    #[check(ghost)]
    #[ensures(result == *self)]
    pub fn into_inner(self) -> T where T: Sized;

    #[logic]
    #[builtin("identity")]
    pub fn new_logic(value: T) -> Self;

    #[logic]
    #[builtin("identity")]
    pub fn inner_logic(self) -> T;

    #[check(ghost)]
    #[ensures(**result == **self)]
    pub fn borrow(&self) -> Ghost<&T>;

    #[check(ghost)]
    #[ensures(*result == &mut **self)]
    pub fn borrow_mut(&mut self) -> Ghost<&mut T>;

    /// For trusted code, which needs no proof of the precondition.
    #[check(ghost)]
    #[requires(false)]
    pub fn conjure() -> Self;
}

impl<T: ?Sized> Deref for Ghost<T> {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == **self)]
    fn deref(&self) -> &T;
}

impl<T: ?Sized> DerefMut for Ghost<T> {
    #[check(ghost)]
    #[ensures(result == &mut **self)]
    fn deref_mut(&mut self) -> &mut T;
}

exact_clone!([T: Copy] Ghost<T>);
impl<T: Copy> Copy for Ghost<T> {}

macro_rules! split {
    ($($T:ident $field:tt)+) => {
        impl<$($T),+> Ghost<($($T),+)> {
            #[check(ghost)]
            #[ensures($(*result.$field == (*self).$field)&&+)]
            pub fn split(self) -> ($(Ghost<$T>),+);
        }
    };
}

split!(A 0 B 1);
split!(A 0 B 1 C 2);
split!(A 0 B 1 C 2 D 3);
split!(A 0 B 1 C 2 D 3 E 4);
split!(A 0 B 1 C 2 D 3 E 4 F 5);

/// A type that owns nothing, so that ghost code may have any of its values.
pub trait Plain: Copy {
    #[check(ghost)]
    #[ensures(*result == *snapshot)]
    fn into_ghost(snapshot: Snapshot<Self>) -> Ghost<Self>;
}

impl<T> Plain for *const T {}
impl<T> Plain for *mut T {}

/// A function or closure that ghost code may call.
pub trait FnGhost {}

// Paths of earlier versions.
pub use self::invariant as local_invariant;
pub use self::perm::PermTarget as Container;
pub use creusot_std::older::{atomic::Committer, pointer as ptr_own};
