//! What `Vec` and `VecDeque` have in common beyond pushing and popping.

/// Declares the methods that change only the capacity, which is not modelled.
macro_rules! reserving {
    ([$($generics:tt)*] $type:ty: $($plain:ident)*, $($fallible:ident)*, $($shrink:ident)?) => {
        impl<$($generics)*> $type {
            $(#[ensures(^self == *self)]
            pub fn $plain(&mut self, capacity: usize);)*

            $(#[ensures(^self == *self)]
            pub fn $fallible(&mut self, additional: usize) -> Result<(), std::collections::TryReserveError>;)*

            $(#[ensures(^self == *self)]
            pub fn $shrink(&mut self);)?
        }
    };
}
pub(crate) use reserving;

macro_rules! editing {
    ($type:ty, $pop_if:ident) => {
        impl<T> $type {
            #[requires(forall<state: F, item: &mut T> self@.contains(*item) && inv((state, item)) && keep.hist_inv(state)
                ==> state.precondition((item,)))]
            #[ensures(exists<parts: Seq<&mut T>, after: Seq<T>, flags: Seq<bool>, last: F>
                std::slice::lends_all(self@, after, parts) && std::ops::function::calls(keep, parts, flags, last)
                    && resolve(last) && (^self)@ == std::iter::picked(after, flags, true))]
            pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, keep: F);

            #[requires(length@ > self@.len() ==> std::iter::accepts_all::<(), F>(make))]
            #[ensures((^self)@.len() == length@)]
            #[ensures(if length@ <= self@.len() {
                (^self)@ == self@[..length@]
            } else {
                exists<made: Seq<T>> std::iter::splits((^self)@, self@, made) && std::slice::makes(make, made)
            })]
            pub fn resize_with<F: FnMut() -> T>(&mut self, length: usize, make: F);

            #[requires(forall<last: &mut T> self@.len() > 0 && *last == self@[self@.len() - 1] && inv(last)
                ==> test.precondition((last,)))]
            #[ensures(if self@.len() == 0 { result == None && ^self == *self && resolve(test) } else {
                exists<last: &mut T> *last == self@[self@.len() - 1] && test.postcondition_once((last,), result != None)
                    && match result {
                        Some(item) => item == ^last && (^self)@ == self@.pop_back(),
                        None => (^self)@ == self@.set(self@.len() - 1, ^last),
                    }
            })]
            pub fn $pop_if<F: FnOnce(&mut T) -> bool>(&mut self, test: F) -> Option<T>;

            #[fails_as("bounds", "this position may be past the end")]
            #[requires(index@ <= self@.len())]
            #[ensures(*result == value && (^self)@ == self@.insert(index@, ^result))]
            pub fn insert_mut(&mut self, index: usize, value: T) -> &mut T;
        }
    };
}
pub(crate) use editing;
