//! Where std does not run an iterator by calls of `next`, and it shows. Both facts depend on the type alone.

use super::*;

/// Whether `last` may be called. That of `Repeat` panics, and some adaptors hand the call on.
#[logic]
#[builtin("where_bounded")]
#[spec_where(I: OwnLast)]
#[ensures(<I as OwnLast>::returns())]
pub fn has_last<I: ?Sized>() -> bool;

pub(crate) trait OwnLast {
    #[logic]
    fn returns() -> bool;
}

/// Whether passing over the items of `I` is sure to call its closures. std may instead read it by position.
#[logic]
#[builtin("where_bounded")]
#[spec_where(I: ReadByPosition)]
#[ensures(<I as ReadByPosition>::calls_nothing())]
pub fn is_never_bypassed<I: ?Sized>() -> bool;

pub(crate) trait ReadByPosition {
    #[logic]
    fn calls_nothing() -> bool;
}

macro_rules! facts {
    ($Trait:ident::$name:ident { $([$($generics:tt)*] $type:ty => $holds:expr;)+ }) => {$(
        impl<$($generics)*> $Trait for $type {
            #[logic(open, inline)]
            fn $name() -> bool { $holds }
        }
    )+};
}

facts!(OwnLast::returns {
    [T] Repeat<T> => false;
    [A, B] Chain<A, B> => has_last::<A>() && has_last::<B>();
    [I] Copied<I> => has_last::<I>();
    [I] Fuse<I> => has_last::<I>();
    [I] Skip<I> => has_last::<I>();
    [I: Iterator] Peekable<I> => has_last::<I>();
    [I: Iterator<Item: IntoIterator>] Flatten<I> => has_last::<<I::Item as IntoIterator>::IntoIter>();
    [I, U: IntoIterator, F] FlatMap<I, U, F> => has_last::<U::IntoIter>();
    [I] Box<I> => has_last::<I>();
});

facts!(ReadByPosition::calls_nothing {
    [I, F] Map<I, F> => false;
    [I] Cloned<I> => false;
    [A, B] Zip<A, B> => is_never_bypassed::<A>() && is_never_bypassed::<B>();
    [I] Copied<I> => is_never_bypassed::<I>();
    [I] Enumerate<I> => is_never_bypassed::<I>();
    [I] Fuse<I> => is_never_bypassed::<I>();
    [I] Skip<I> => is_never_bypassed::<I>();
});
