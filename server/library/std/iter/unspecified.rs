//! Iterators of whose items nothing is known, and the product of integers.

use super::yields;
use std::num::{Integer, fits};

/// Makes `$type` an iterator whose `produces` and `completed` are not defined.
macro_rules! unspecified_iterator {
    ([$($generics:tt)*] $type:ty, $Item:ty) => {
        impl<$($generics)*> Iterator for $type {
            type Item = $Item;
        }

        impl<$($generics)*> IteratorSpec for $type {
            #[logic(opaque, prophetic)]
            fn produces(self, visited: Seq<$Item>, after: Self) -> bool;

            #[logic(opaque, prophetic)]
            fn completed(&mut self) -> bool;
        }
    };
}

/// Declares iterators over what comes from outside the program: any items, but fewer than a `usize` can count. What may
/// panic in one, such as an argument that is not Unicode, is charged to the call that makes it.
macro_rules! outside_iterators {
    ($($Name:ident $(<$($lifetime:lifetime)? $($T:ident: $Bound:ident)?>)? => $Item:ty;)+) => {$(
        pub struct $Name $(<$($lifetime)? $($T)?>)? (usize, $(std::marker::PhantomData<$(&$lifetime ())? $($T)?>)?);

        impl $(<$($lifetime)? $($T: $Bound)?>)? Iterator for $Name $(<$($lifetime)? $($T)?>)? {
            type Item = $Item;
        }

        impl $(<$($lifetime)? $($T: $Bound)?>)? IteratorSpec for $Name $(<$($lifetime)? $($T)?>)? {
            #[logic(open)]
            fn produces(self, visited: Seq<$Item>, after: Self) -> bool {
                after.0.view() == self.0.view() - visited.len()
            }

            #[logic(open, prophetic)]
            fn completed(&mut self) -> bool {
                pearlite! { (^self).0 == self.0 }
            }
        }
    )+};
}
pub(crate) use outside_iterators;

/// Whether `f` may be called on anything, whatever calls came before.
#[logic(open, prophetic, inline)]
pub(crate) fn accepts_all<Args: std::marker::Tuple, F: FnMut<Args>>(f: F) -> bool {
    pearlite! { forall<state: F, args: Args> inv(args) && inv(state) && f.hist_inv(state) ==> state.precondition(args) }
}

/// Stands for the part of an iterator's state that its other fields do not show.
#[opaque]
pub(crate) struct Progress;

pub struct Cycle<I>(I, Progress);
pub struct Scan<I, S, F>(I, S, F, Progress);
pub struct FromFn<F>(F, Progress);
pub struct RepeatWith<F>(F, Progress);
pub struct RepeatN<T>(Option<T>, Progress);
pub struct Successors<T, F>(Option<T>, F, Progress);

unspecified_iterator!([I: Iterator + Clone] Cycle<I>, I::Item);
unspecified_iterator!([B, I: Iterator, S, F: FnMut(&mut S, I::Item) -> Option<B>] Scan<I, S, F>, B);
unspecified_iterator!([T, F: FnMut() -> Option<T>] FromFn<F>, T);
unspecified_iterator!([T, F: FnMut() -> T] RepeatWith<F>, T);
unspecified_iterator!([T: Clone] RepeatN<T>, T);
unspecified_iterator!([T, F: FnMut(&T) -> Option<T>] Successors<T, F>, T);

#[requires(accepts_all::<(), F>(next))]
pub fn from_fn<T, F: FnMut() -> Option<T>>(next: F) -> FromFn<F>;

#[requires(accepts_all::<(), F>(next))]
pub fn repeat_with<T, F: FnMut() -> T>(next: F) -> RepeatWith<F>;

pub fn repeat_n<T: Clone>(item: T, count: usize) -> RepeatN<T>;

#[requires(accepts_all::<(&T,), F>(next))]
pub fn successors<T, F: FnMut(&T) -> Option<T>>(first: Option<T>, next: F) -> Successors<T, F>;

/// What `try_fold` and `try_for_each` stop at.
pub(crate) trait Try {
    type Output;
}

impl<T> Try for Option<T> {
    type Output = T;
}

impl<T, E> Try for Result<T, E> {
    type Output = T;
}

impl<B, C> Try for std::ops::ControlFlow<B, C> {
    type Output = C;
}

pub trait Product<A = Self>: Sized {
    #[requires(false)]
    fn product<I: Iterator<Item = A>>(iter: I) -> Self;
}

/// The product of the first `count` items.
#[logic(open)]
#[variant(count)]
pub fn product_of_first<T: DeepModel<DeepModelTy = Int>>(items: Seq<T>, count: Int) -> Int {
    if count <= 0 { 1 } else { product_of_first(items, count - 1) * items[count - 1].deep_model() }
}

macro_rules! products {
    ($([$($generics:tt)*] $Item:ty;)+) => {$(
        impl<$($generics)*> Product<$Item> for T {
            #[spec_where(I: IteratorSpec)]
            #[requires(forall<items: Seq<$Item>, after: I>
                iter.produces(items, after) ==> fits::<T>(product_of_first(items, items.len())))]
            #[ensures(exists<items: Seq<$Item>> yields(iter, items) && result@ == product_of_first(items, items.len()))]
            fn product<I: Iterator<Item = $Item>>(iter: I) -> T;
        }
    )+};
}

products! {
    [T: Integer] T;
    ['a, T: Integer] &'a T;
}

// The adaptors that hold a closure or a count are left out: what was checked of the original says nothing of a clone.
impl<I: Clone> Clone for super::Fuse<I> {}
impl<I: Clone> Clone for super::Rev<I> {}
impl<I: Clone> Clone for super::Take<I> {}
impl<I: Clone> Clone for super::Skip<I> {}
impl<I: Clone> Clone for super::Cloned<I> {}
impl<I: Clone> Clone for super::Copied<I> {}
impl<A: Clone, B: Clone> Clone for super::Zip<A, B> {}
impl<A: Clone, B: Clone> Clone for super::Chain<A, B> {}
impl<I: std::fmt::Debug> std::fmt::Debug for super::Fuse<I> {}
impl<I: std::fmt::Debug> std::fmt::Debug for super::Enumerate<I> {}
