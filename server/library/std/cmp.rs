//! Comparisons. They agree with the deep models of their operands, and promise nothing for a type that has none.

use std::clone::exact_clone;
use std::fmt::Debug;
use std::hash::Hash;
use std::num::Integer;

pub trait PartialEq<Rhs: ?Sized = Self> {
    #[spec_where(Self: DeepModel, Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() == (*other).deep_model()))]
    fn eq(&self, other: &Rhs) -> bool;

    #[spec_where(Self: DeepModel, Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() != (*other).deep_model()))]
    fn ne(&self, other: &Rhs) -> bool;
}

pub trait Eq: PartialEq {}

pub trait PartialOrd<Rhs: ?Sized = Self>: PartialEq<Rhs> {
    #[spec_where(Self: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[spec_where(Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == (*self).deep_model().partial_cmp_log((*other).deep_model()))]
    fn partial_cmp(&self, other: &Rhs) -> Option<Ordering>;

    #[spec_where(Self: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[spec_where(Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() < (*other).deep_model()))]
    fn lt(&self, other: &Rhs) -> bool;

    #[spec_where(Self: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[spec_where(Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() <= (*other).deep_model()))]
    fn le(&self, other: &Rhs) -> bool;

    #[spec_where(Self: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[spec_where(Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() > (*other).deep_model()))]
    fn gt(&self, other: &Rhs) -> bool;

    #[spec_where(Self: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[spec_where(Rhs: DeepModel<DeepModelTy = <Self as DeepModel>::DeepModelTy>)]
    #[ensures(result == ((*self).deep_model() >= (*other).deep_model()))]
    fn ge(&self, other: &Rhs) -> bool;
}

pub trait Ord: Eq + PartialOrd {
    #[spec_where(Self: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(result == (*self).deep_model().cmp_log((*other).deep_model()))]
    fn cmp(&self, other: &Self) -> Ordering;

    #[spec_where(Self: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(is_max(self, other, result))]
    fn max(self, other: Self) -> Self where Self: Sized;

    #[spec_where(Self: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(is_min(self, other, result))]
    fn min(self, other: Self) -> Self where Self: Sized;

    #[spec_where(Self: DeepModel<DeepModelTy: OrdLogic>)]
    #[fails_as("panic", "the lower limit of `clamp` may exceed the upper")]
    #[requires(min.deep_model() <= max.deep_model())]
    #[ensures(min.deep_model() <= result.deep_model() && result.deep_model() <= max.deep_model())]
    #[ensures(result == if self.deep_model() < min.deep_model() {
        min
    } else if max.deep_model() < self.deep_model() {
        max
    } else {
        self
    })]
    fn clamp(self, min: Self, max: Self) -> Self where Self: Sized;
}

/// Of two that compare equal, the maximum is the second.
#[logic(open, inline)]
pub fn is_max<T: DeepModel<DeepModelTy: OrdLogic>>(a: T, b: T, chosen: T) -> bool {
    chosen == (if b.deep_model() < a.deep_model() { a } else { b })
        && a.deep_model() <= chosen.deep_model()
        && b.deep_model() <= chosen.deep_model()
}

/// Of two that compare equal, the minimum is the first.
#[logic(open, inline)]
pub fn is_min<T: DeepModel<DeepModelTy: OrdLogic>>(a: T, b: T, chosen: T) -> bool {
    chosen == (if b.deep_model() < a.deep_model() { b } else { a })
        && chosen.deep_model() <= a.deep_model()
        && chosen.deep_model() <= b.deep_model()
}

#[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(is_max(a, b, result))]
pub fn max<T: Ord>(a: T, b: T) -> T;

#[spec_where(T: DeepModel<DeepModelTy: OrdLogic>)]
#[ensures(is_min(a, b, result))]
pub fn min<T: Ord>(a: T, b: T) -> T;

/// Implements the comparison traits for a type whose comparisons always terminate, so that ghost code may use them.
macro_rules! total_order {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> PartialEq for $type {
            #[check(ghost)]
            fn eq(&self, other: &Self) -> bool;
            #[check(ghost)]
            fn ne(&self, other: &Self) -> bool;
        }

        impl<$($generics)*> Eq for $type {}

        impl<$($generics)*> PartialOrd for $type {
            #[check(ghost)]
            fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering>;
            #[check(ghost)]
            fn lt(&self, other: &Self) -> bool;
            #[check(ghost)]
            fn le(&self, other: &Self) -> bool;
            #[check(ghost)]
            fn gt(&self, other: &Self) -> bool;
            #[check(ghost)]
            fn ge(&self, other: &Self) -> bool;
        }

        impl<$($generics)*> Ord for $type {
            #[check(ghost)]
            fn cmp(&self, other: &Self) -> std::cmp::Ordering;
            #[check(ghost)]
            fn max(self, other: Self) -> Self;
            #[check(ghost)]
            fn min(self, other: Self) -> Self;
        }
    };
}
pub(crate) use total_order;

total_order!([T: Integer] T);
total_order!([] bool);
total_order!([] Ordering);

impl<A: PartialEq<B> + ?Sized, B: ?Sized> PartialEq<&B> for &A {}
impl<A: PartialEq<B> + ?Sized, B: ?Sized> PartialEq<&mut B> for &A {}
impl<A: PartialEq<B> + ?Sized, B: ?Sized> PartialEq<&B> for &mut A {}
impl<A: PartialEq<B> + ?Sized, B: ?Sized> PartialEq<&mut B> for &mut A {}
impl<A: Eq + ?Sized> Eq for &A {}
impl<A: Eq + ?Sized> Eq for &mut A {}
impl<A: PartialOrd<B> + ?Sized, B: ?Sized> PartialOrd<&B> for &A {}
impl<A: PartialOrd<B> + ?Sized, B: ?Sized> PartialOrd<&mut B> for &mut A {}
impl<A: Ord + ?Sized> Ord for &A {}
impl<A: Ord + ?Sized> Ord for &mut A {}

pub enum Ordering {
    Less = -1,
    Equal = 0,
    Greater = 1,
}

impl Ordering {
    #[check(ghost)]
    #[ensures(result == (self == Ordering::Equal))]
    pub fn is_eq(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self != Ordering::Equal))]
    pub fn is_ne(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self == Ordering::Less))]
    pub fn is_lt(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self != Ordering::Greater))]
    pub fn is_le(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self == Ordering::Greater))]
    pub fn is_gt(self) -> bool;

    #[check(ghost)]
    #[ensures(result == (self != Ordering::Less))]
    pub fn is_ge(self) -> bool;

    #[check(ghost)]
    #[ensures(result.rank() == -self.rank())]
    pub fn reverse(self) -> Ordering;

    #[check(ghost)]
    #[ensures(result == if self == Ordering::Equal { other } else { self })]
    pub fn then(self, other: Ordering) -> Ordering;

    #[requires(self == Ordering::Equal ==> f.precondition(()))]
    #[ensures(if self == Ordering::Equal { f.postcondition_once((), result) } else { result == self && resolve(f) })]
    pub fn then_with<F: FnOnce() -> Ordering>(self, f: F) -> Ordering;

    #[logic(open, inline)]
    pub(crate) fn rank(self) -> Int {
        match self {
            Ordering::Less => -1,
            Ordering::Equal => 0,
            Ordering::Greater => 1,
        }
    }
}

exact_clone!([] Ordering);
impl Copy for Ordering {}
impl Debug for Ordering {}
impl Hash for Ordering {}

impl DeepModel for Ordering {
    type DeepModelTy = Ordering;

    #[logic(open, inline)]
    fn deep_model(self) -> Ordering {
        self
    }
}

impl PartialOrdLogic for Ordering {
    #[logic(open)]
    fn lt_log(self, other: Self) -> bool {
        self.rank() < other.rank()
    }
}

impl OrdLogic for Ordering {}

pub struct Reverse<T>(pub T);

impl<T: Clone> Clone for Reverse<T> {
    #[ensures(T::clone.postcondition((&self.0,), result.0))]
    fn clone(&self) -> Self;
}

impl<T: Copy> Copy for Reverse<T> {}
impl<T: Debug> Debug for Reverse<T> {}
impl<T: PartialEq> PartialEq for Reverse<T> {}
impl<T: Eq> Eq for Reverse<T> {}
impl<T: PartialOrd> PartialOrd for Reverse<T> {}
impl<T: Ord> Ord for Reverse<T> {}

impl<T: DeepModel> DeepModel for Reverse<T> {
    type DeepModelTy = Reverse<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        Reverse(self.0.deep_model())
    }
}

impl<T: PartialOrdLogic> PartialOrdLogic for Reverse<T> {
    #[logic(open)]
    fn lt_log(self, other: Self) -> bool {
        other.0 < self.0
    }
}

impl<T: OrdLogic> OrdLogic for Reverse<T> {}
