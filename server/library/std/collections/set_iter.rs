//! The iterators over a set. Each holds the list of what it has yet to give.

/// The view of such an iterator is the set of those items.
macro_rules! set_view {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> View for $type where T: DeepModel {
            type ViewTy = creusot_std::logic::FSet<T::DeepModelTy>;

            #[logic]
            #[ensures(super::set::inserts(creusot_std::logic::FSet::empty(), self.0@, result))]
            fn view(self) -> Self::ViewTy;
        }
    };
}
pub(super) use set_view;

/// Each kind of set has its own iterators. `$iterator` says whether they can be read from the back.
macro_rules! set_iterators {
    ($iterator:ident) => {
        pub struct IntoIter<T>(pub(super) Vec<T>);
        pub struct Iter<'a, T>(pub(super) Vec<&'a T>);

        std::iter::$iterator!([T] IntoIter<T>, T, |it| it.0.view());
        std::iter::$iterator!(['a, T] Iter<'a, T>, &'a T, |it| it.0.view());
        super::set_iter::set_view!([T] IntoIter<T>);
        super::set_iter::set_view!(['a, T] Iter<'a, T>);
    };
}
pub(super) use set_iterators;

/// The members of an intersection, a difference or a union, whose number it does not know.
macro_rules! selection {
    ($Name:ident [$($S:ident)?] $($Key:tt)+) => {
        pub struct $Name<'a, T, $($S)?>(pub(super) Vec<&'a T>, $(std::marker::PhantomData<&'a $S>)?);

        std::iter::listed_iterator!(['a, T: $($Key)+, $($S: std::hash::BuildHasher)?] $Name<'a, T, $($S)?>, &'a T, |it| it.0.view());
        super::set_iter::set_view!(['a, T, $($S)?] $Name<'a, T, $($S)?>);
    };
}
pub(super) use selection;
