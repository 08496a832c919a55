//! The terms in which contracts speak of shared state. `server/src/goals/cells/` gives them their meaning.
//!
//! Each cell, lock, atomic and `Rc` allocation has a name. The memory maps a name to a content and to some counts.
//! A clause that is a step, or `condition ==> step`, changes the memory. Steps are taken in order, and the other
//! clauses hold after them. `old(..)` reads the memory before the first.

/// A type whose values name a cell.
pub trait Shared {
    type Content: ?Sized;
    /// The type that stands for all that name the same cells.
    type Family: ?Sized;
}

/// A cell or a count that other threads may change between any two steps.
pub trait Concurrent {}

/// A cell of one thread, whose content a user's contract may speak of.
pub trait Readable: Shared {}

/// A struct whose first field names a cell, whose content no one else can change while it lives; or the count of such.
pub trait Guard {}

/// An owner of a counted allocation.
pub trait Handle: View + Sized {
    #[logic(open, inline)]
    fn pointee(self) -> <Self as View>::ViewTy {
        self.view()
    }

    /// There is no other handle, strong or weak.
    #[logic(prophetic)]
    fn is_unique(self) -> bool;

    /// There is another strong handle.
    #[logic(prophetic)]
    fn is_shared(self) -> bool;
}

pub trait Released: Sized {
    /// Its steps are what dropping the value does.
    #[logic]
    fn released(self);
}

pub trait Witness: Sized {
    /// Its postconditions hold as long as the value lives.
    #[logic]
    fn witness(self);
}

/// Of a `RefCell`: positive for readers, negative for writers.
pub struct Borrows;

/// The same for a lock.
pub struct Holders;

/// Of a lock: zero if it is surely not poisoned.
pub struct Poison;

impl Guard for Borrows {}
impl Guard for Holders {}
impl Concurrent for Holders {}
impl Concurrent for Poison {}

#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn name<C: ?Sized>(cell: &C) -> Int;

/// While a guard may write it, this is what the guard will leave.
#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn held<C: Shared + ?Sized>(cell: &C) -> &C::Content;

#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn count<Kind>(name: Int) -> Int;

/// The running function made it, and no other code has had a way to it.
#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn is_private<C: ?Sized>(cell: &C) -> bool;

/// No other thread has a way to it.
#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn is_alone<C: ?Sized>(cell: &C) -> bool;

/// Whether calling an `F` may write a cell of the type `C`.
#[logic(prophetic)]
#[builtin("cell_read")]
pub(crate) fn may_write<F, C>() -> bool;

#[logic]
#[builtin("cell_step")]
pub(crate) fn allocates<C: ?Sized>(cell: &C) -> bool;

#[logic]
#[builtin("cell_step")]
pub(crate) fn stores<C: Shared + ?Sized>(cell: &C, value: &C::Content) -> bool;

/// Stores some value, of which later clauses say more.
#[logic]
#[builtin("cell_step")]
pub(crate) fn changes<C: ?Sized>(cell: &C) -> bool;

#[logic]
#[builtin("cell_step")]
pub(crate) fn sets<Kind>(name: Int, count: Int) -> bool;

/// Drops the value.
#[logic]
#[builtin("cell_step")]
pub(crate) fn discards<T: ?Sized>(value: &T) -> bool;

/// A `T` goes to or comes from another thread, with the cells within it.
#[logic]
#[builtin("cell_step")]
pub(crate) fn exchanges<T: ?Sized>() -> bool;

/// Code out of sight may run, and is given the arguments.
#[logic]
#[builtin("cell_step")]
pub(crate) fn meets_others() -> bool;

/// What a `Cell`, a `RefCell` or a `OnceCell` holds. While a `RefMut` is alive, it is what that will leave.
#[logic(prophetic)]
#[builtin("cell_read")]
pub fn content<C: Readable + ?Sized>(cell: &C) -> &C::Content {
    held(cell)
}

/// Zero when it is not borrowed, the number of its `Ref`s, or negative when it is borrowed mutably.
#[logic(prophetic)]
#[builtin("cell_read")]
pub fn borrows<T: ?Sized>(cell: &std::cell::RefCell<T>) -> Int {
    count::<Borrows>(name(cell))
}

/// Makes `$type` a cell that holds a `$Content`. The second form also drops it.
macro_rules! holds {
    ([$($generics:tt)*] $type:ty, $Content:ty) => {
        impl<$($generics)*> std::cell::model::Shared for $type {
            type Content = $Content;
            type Family = Self;
        }
    };
    ([$($generics:tt)*] $type:ty, $Content:ty, [$($sized:tt)*]) => {
        std::cell::model::holds!([$($generics)*] $type, $Content);

        impl<$($sized)*> std::cell::model::Released for $type {
            #[logic]
            #[ensures(std::cell::model::discards(std::cell::model::held(&self)))]
            fn released(self);
        }
    };
}
pub(crate) use holds;

/// The impls of a guard with the fields `cell` and `value`, which adds `$step` to a count while it lives.
macro_rules! guard {
    ($Name:ident, $Count:ty, $step:expr) => {
        impl<T: ?Sized> std::cell::model::Guard for $Name<'_, T> {}

        impl<T: ?Sized> std::cell::model::Witness for $Name<'_, T> {
            #[logic]
            #[ensures(std::cell::model::count::<$Count>(self.cell) * $step > 0)]
            fn witness(self);
        }

        impl<T: ?Sized> std::cell::model::Released for $Name<'_, T> {
            #[logic]
            #[ensures(std::cell::model::sets::<$Count>(self.cell, std::cell::model::count::<$Count>(self.cell) - $step))]
            fn released(self);
        }

        impl<T: ?Sized> std::ops::Deref for $Name<'_, T> {
            type Target = T;

            #[check(ghost)]
            #[ensures(*result == *self.value)]
            fn deref(&self) -> &T;
        }

        impl<T: View + ?Sized> View for $Name<'_, T> {
            type ViewTy = T::ViewTy;

            #[logic(open, inline)]
            fn view(self) -> T::ViewTy {
                T::view(*self.value)
            }
        }

        impl<T: std::fmt::Debug + ?Sized> std::fmt::Debug for $Name<'_, T> {}
        impl<T: std::fmt::Display + ?Sized> std::fmt::Display for $Name<'_, T> {}
    };
    (mut $Name:ident, $Count:ty) => {
        std::cell::model::guard!($Name, $Count, -1);

        impl<T: ?Sized> std::ops::DerefMut for $Name<'_, T> {
            #[check(terminates)]
            #[ensures(*result == *(*self).value && ^result == *(^self).value)]
            #[ensures(^(^self).value == ^(*self).value && (^self).cell == (*self).cell)]
            fn deref_mut(&mut self) -> &mut T;
        }
    };
}
pub(crate) use guard;
