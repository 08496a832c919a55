//! Adding up the items of an iterator.

use super::{is_countable, yields};
use std::num::{Integer, fits};

pub trait Sum<A = Self>: Sized {
    #[requires(false)]
    fn sum<I: Iterator<Item = A>>(iter: I) -> Self;
}

/// The sum of the first `count` items.
#[logic(open)]
#[variant(count)]
pub fn total_of_first<T: DeepModel<DeepModelTy = Int>>(items: Seq<T>, count: Int) -> Int {
    if count <= 0 { 0 } else { total_of_first(items, count - 1) + items[count - 1].deep_model() }
}

#[logic(open, inline)]
pub fn total<T: DeepModel<DeepModelTy = Int>>(items: Seq<T>) -> Int {
    total_of_first(items, items.len())
}

/// Whether no partial sum overflows. The second way to show it, that no item exceeds its share, needs no induction.
#[logic(open, inline)]
fn can_sum<T: Integer>(items: Seq<T>) -> bool {
    pearlite! {
        (forall<count> 0 <= count && count <= items.len() ==> fits::<T>(total_of_first(items, count)))
            || forall<i> 0 <= i && i < items.len() ==> fits::<T>(items[i]@ * items.len())
    }
}

/// The bounds follow from the definition, but only by induction.
#[logic(open, inline)]
fn is_total<T: Integer>(items: Seq<T>, sum: Int) -> bool {
    pearlite! {
        sum == total(items) && (items.len() == 0
            || (exists<i> 0 <= i && i < items.len() && items.len() * items[i]@ <= sum)
                && exists<i> 0 <= i && i < items.len() && sum <= items.len() * items[i]@)
    }
}

/// Every run counts, and not only those that end: the sum may overflow before the iterator exits or hangs.
impl<T: Integer> Sum<T> for T {
    #[spec_where(I: IteratorSpec)]
    #[requires(is_countable(iter))]
    #[requires(forall<items: Seq<T>, after: I> iter.produces(items, after) ==> can_sum(items))]
    #[ensures(exists<items: Seq<T>> yields(iter, items) && is_total(items, result@))]
    fn sum<I: Iterator<Item = T>>(iter: I) -> T;
}

impl<'a, T: Integer> Sum<&'a T> for T {
    #[spec_where(I: IteratorSpec)]
    #[requires(is_countable(iter))]
    #[requires(forall<items: Seq<&'a T>, after: I> iter.produces(items, after) ==> can_sum(items.to_owned_seq()))]
    #[ensures(exists<items: Seq<&'a T>> yields(iter, items) && is_total(items.to_owned_seq(), result@))]
    fn sum<I: Iterator<Item = &'a T>>(iter: I) -> T;
}

macro_rules! float_sums {
    ($($type:ty: $Item:ty),+) => {$(
        impl<'a> Sum<$Item> for $type {
            #[requires(true)]
            fn sum<I: Iterator<Item = $Item>>(iter: I) -> $type;
        }
    )+};
}

float_sums!(f32: f32, f32: &'a f32, f64: f64, f64: &'a f64);
