//! Slices that are made from others: joined, repeated, stripped or changed in case.

use std::char::{ascii_lower, ascii_upper, is_ascii_space};
use std::clone::clones;

/// Whether `whole` is `count` times `items`.
#[logic(open, inline)]
pub(crate) fn repeats<T>(items: Seq<T>, count: Int, whole: Seq<T>) -> bool {
    pearlite! {
        whole.len() == items.len() * count
            && forall<i> #[trigger(whole[i])] 0 <= i && i < whole.len() ==> whole[i] == items[i % items.len()]
    }
}

/// The views of `parts`, with `separator` between them.
#[logic(open)]
#[variant(parts.len())]
pub fn joined<T, V: View<ViewTy = Seq<T>>>(parts: Seq<V>, separator: Seq<T>) -> Seq<T> {
    if parts.len() == 0 {
        Seq::empty()
    } else if parts.len() == 1 {
        parts[0].view()
    } else if parts.len() == 2 {
        parts[0].view().concat(separator).concat(parts[1].view())
    } else {
        joined(parts.pop_back(), separator).concat(separator).concat(parts[parts.len() - 1].view())
    }
}

macro_rules! texts {
    ($($Part:ty),+) => {$(
        impl [$Part] {
            #[ensures(result@ == joined(self@, separator@))]
            pub fn join(&self, separator: &str) -> String;

            #[ensures(result@ == joined(self@, Seq::empty()))]
            pub fn concat(&self) -> String;
        }
    )+};
}

texts!(String, &str);

macro_rules! lists {
    ($([$($generics:tt)*] $Part:ty;)+) => {$(
        impl<T: Clone, $($generics)*> [$Part] {
            #[ensures(clones(joined(self@, Seq::empty()), result@))]
            pub fn concat(&self) -> Vec<T>;
        }
    )+};
}

lists! {
    [] Vec<T>;
    [] &[T];
    [const N: usize] [T; N];
}

/// The deep models of the elements from `start` on begin with those of `part`.
#[logic(open, inline)]
fn occurs_at<T: DeepModel>(part: Seq<T>, items: Seq<T>, start: Int) -> bool {
    pearlite! {
        0 <= start && start + part.len() <= items.len()
            && forall<i> 0 <= i && i < part.len() ==> items[start + i].deep_model() == part[i].deep_model()
    }
}

/// What `strip_prefix` and `strip_suffix` take.
trait Listed<T>: View<ViewTy = Seq<T>> {}

impl<T> Listed<T> for [T] {}
impl<T, const N: usize> Listed<T> for [T; N] {}

impl<T> [T] {
    #[fails_as("overflow", "the length of the vector may overflow")]
    #[requires(std::mem::size_of_logic::<T>().max(1) * self@.len() * count@ <= isize::MAX@)]
    #[ensures(repeats(self@, count@, result@))]
    pub fn repeat(&self, count: usize) -> Vec<T> where T: Copy;

    #[requires(std::iter::accepts_all::<(), F>(make))]
    #[ensures((^self)@.len() == self@.len() && makes(make, (^self)@))]
    pub fn fill_with<F: FnMut() -> T>(&mut self, make: F);

    #[spec_where(T: DeepModel, P: Listed<T>)]
    #[ensures(match result {
        Some(rest) => occurs_at(prefix@, self@, 0) && rest@ == self@[prefix@.len()..],
        None => !occurs_at(prefix@, self@, 0),
    })]
    pub fn strip_prefix<P: AsRef<[T]> + ?Sized>(&self, prefix: &P) -> Option<&[T]> where T: PartialEq;

    #[spec_where(T: DeepModel, P: Listed<T>)]
    #[ensures(match result {
        Some(rest) => occurs_at(suffix@, self@, self@.len() - suffix@.len()) && rest@ == self@[..self@.len() - suffix@.len()],
        None => !occurs_at(suffix@, self@, self@.len() - suffix@.len()),
    })]
    pub fn strip_suffix<P: AsRef<[T]> + ?Sized>(&self, suffix: &P) -> Option<&[T]> where T: PartialEq;
}

/// Whether calls of `make` can give `items`, after which it is dropped.
#[logic(open, prophetic, inline)]
pub(crate) fn makes<T, F: FnMut() -> T>(make: F, items: Seq<T>) -> bool {
    pearlite! {
        exists<states: Seq<F>> states[0] == make && make.hist_inv(states[items.len()]) && resolve(states[items.len()])
            && forall<i> #[trigger(items[i])] 0 <= i && i < items.len() ==>
                make.hist_inv(states[i]) && states[i].postcondition_mut((), states[i + 1], items[i])
    }
}

#[logic(open, inline)]
fn has_case(bytes: Seq<u8>, upper: bool, changed: Seq<u8>) -> bool {
    pearlite! {
        changed.len() == bytes.len() && forall<i> #[trigger(changed[i])] 0 <= i && i < bytes.len() ==>
            changed[i]@ == if upper { ascii_upper(bytes[i]@) } else { ascii_lower(bytes[i]@) }
    }
}

/// Whether `part` is `bytes` without the spaces at its `front`, its `back` or both.
#[logic(open, inline)]
fn trims(bytes: Seq<u8>, front: bool, back: bool, part: Seq<u8>) -> bool {
    pearlite! {
        exists<start, end> 0 <= start && start <= end && end <= bytes.len() && part == bytes.subsequence(start, end)
            && (if front { start == end || !is_ascii_space(bytes[start]@) } else { start == 0 })
            && (if back { start == end || !is_ascii_space(bytes[end - 1]@) } else { end == bytes.len() })
            && forall<i> #[trigger(bytes[i])] 0 <= i && i < bytes.len() && (i < start || end <= i) ==> is_ascii_space(bytes[i]@)
    }
}

impl [u8] {
    #[ensures(result == forall<i> 0 <= i && i < self@.len() ==> self@[i]@ < 0x80)]
    pub const fn is_ascii(&self) -> bool;

    #[ensures(result == (self@.len() == other@.len()
        && forall<i> 0 <= i && i < self@.len() ==> ascii_lower(self@[i]@) == ascii_lower(other@[i]@)))]
    pub const fn eq_ignore_ascii_case(&self, other: &[u8]) -> bool;

    #[ensures(has_case(self@, true, result@))]
    pub fn to_ascii_uppercase(&self) -> Vec<u8>;

    #[ensures(has_case(self@, false, result@))]
    pub fn to_ascii_lowercase(&self) -> Vec<u8>;

    #[ensures(has_case(self@, true, (^self)@))]
    pub const fn make_ascii_uppercase(&mut self);

    #[ensures(has_case(self@, false, (^self)@))]
    pub const fn make_ascii_lowercase(&mut self);

    #[ensures(trims(self@, true, true, result@))]
    pub const fn trim_ascii(&self) -> &[u8];

    #[ensures(trims(self@, true, false, result@))]
    pub const fn trim_ascii_start(&self) -> &[u8];

    #[ensures(trims(self@, false, true, result@))]
    pub const fn trim_ascii_end(&self) -> &[u8];
}
