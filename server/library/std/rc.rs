//! `Rc`. Two of them are equal in logic when they share an allocation, and the view is the content.

use std::cell::model::{Handle, Released, Shared, Witness, allocates, count, discards, name, sets};

/// Declares a reference-counted pointer. Nothing resolves its content, since another owner may outlive this one.
macro_rules! shared_pointer {
    ($Name:ident, $concurrent:literal) => {
        #[opaque]
        #[trusted(positive(T))]
        pub struct $Name<T: ?Sized>(std::marker::PhantomData<T>);

        #[opaque]
        #[trusted(positive(T))]
        pub struct Weak<T: ?Sized>(std::marker::PhantomData<T>);

        pub(crate) struct Strong;
        pub(crate) struct Weaks;

        /// How many strong handles share the allocation.
        #[logic(prophetic)]
        #[builtin("cell_read")]
        pub(crate) fn strong<C: ?Sized>(handle: &C) -> Int { count::<Strong>(name(handle)) }

        /// How many weak ones there are.
        #[logic(prophetic)]
        #[builtin("cell_read")]
        pub(crate) fn weaks<C: ?Sized>(handle: &C) -> Int { count::<Weaks>(name(handle)) }

        /// What upgrading gives, as long as it gives anything.
        #[logic]
        pub(crate) fn target<T: ?Sized>(weak: Weak<T>) -> $Name<T>;

        impl<T: ?Sized> Shared for $Name<T> {
            type Content = T;
            type Family = Self;
        }

        impl<T: ?Sized> Shared for Weak<T> {
            type Content = T;
            type Family = $Name<T>;
        }

        impl<T: ?Sized> Handle for $Name<T> {
            #[logic(prophetic)]
            #[builtin("cell_read")]
            fn is_unique(self) -> bool { strong(&self) == 1 && weaks(&self) == 0 }

            #[logic(prophetic)]
            #[builtin("cell_read")]
            fn is_shared(self) -> bool { strong(&self) >= 2 }
        }

        impl<T: ?Sized> Witness for $Name<T> {
            #[logic]
            #[ensures(strong(&self) >= 1 && weaks(&self) >= 0)]
            fn witness(self);
        }

        impl<T: ?Sized> Witness for Weak<T> {
            #[logic]
            #[ensures(strong(&self) >= 0 && (strong(&self) > 0 ==> weaks(&self) >= 1))]
            fn witness(self);
        }

        impl<T: ?Sized> Released for $Name<T> {
            #[logic]
            #[ensures(sets::<Strong>(name(&self), strong(&self) - 1))]
            #[ensures(strong(&self) <= 0 ==> discards(&*self@))]
            fn released(self);
        }

        impl<T: ?Sized> Released for Weak<T> {
            #[logic]
            #[ensures(sets::<Weaks>(name(&self), weaks(&self) - 1))]
            fn released(self);
        }

        impl<T> Weak<T> {
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 0))]
            pub const fn new() -> Self;
        }

        impl<T: ?Sized> Weak<T> {
            #[ensures(result == None || result == Some(target(*self)))]
            #[ensures(result != None ==> sets::<Strong>(name(self), strong(self) + 1))]
            #[ensures((result != None) == (old(strong(self)) > 0) && (result != None ==> name(&target(*self)) == name(self)))]
            pub fn upgrade(&self) -> Option<$Name<T>>;

            #[ensures(result@ == strong(self))]
            pub fn strong_count(&self) -> usize;

            /// That of an `Arc` reads two counts, one after the other.
            #[ensures(std::cell::model::is_alone(self) || !$concurrent ==> result@ == if strong(self) == 0 { 0 } else { weaks(self) })]
            pub fn weak_count(&self) -> usize;

            /// All that `Weak::new` makes are equal.
            #[ensures(name(self) == name(other) ==> result)]
            #[ensures(result && (strong(self) > 0 || strong(other) > 0) ==> name(self) == name(other))]
            pub fn ptr_eq(&self, other: &Self) -> bool;

            pub fn as_ptr(&self) -> *const T;
        }

        impl<T: ?Sized> Clone for Weak<T> {
            #[ensures(result == *self)]
            #[ensures(sets::<Weaks>(name(self), weaks(self) + 1))]
            fn clone(&self) -> Self;
        }

        impl<T> Default for Weak<T> {
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 0))]
            fn default() -> Self;
        }

        impl<T: ?Sized> std::fmt::Debug for Weak<T> {}

        impl<T: ?Sized> View for $Name<T> {
            type ViewTy = Box<T>;

            #[logic]
            fn view(self) -> Box<T>;
        }

        impl<T: DeepModel + ?Sized> DeepModel for $Name<T> {
            type DeepModelTy = T::DeepModelTy;

            #[logic(open, inline)]
            fn deep_model(self) -> T::DeepModelTy { T::deep_model(*self.view()) }
        }

        impl<T> $Name<T> {
            #[check(terminates)]
            #[ensures(*result@ == value)]
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 1))]
            #[ensures(sets::<Weaks>(name(&result), 0))]
            pub fn new(value: T) -> Self;

            #[ensures(match result { Ok(value) => value == *this@, Err(same) => same == this })]
            #[ensures(strong(&this) == 1 ==> sets::<Strong>(name(&this), 0))]
            #[ensures((result == Err(this)) == (old(strong(&this)) != 1))]
            pub fn try_unwrap(this: Self) -> Result<T, Self>;

            #[ensures(result == None || result == Some(*this@))]
            #[ensures(sets::<Strong>(name(&this), strong(&this) - 1))]
            #[ensures((result == None) == (old(strong(&this)) != 1))]
            pub fn into_inner(this: Self) -> Option<T>;

            #[ensures(result == *this@ || T::clone.postcondition((&*this@,), result))]
            pub fn unwrap_or_clone(this: Self) -> T where T: Clone;
        }

        impl<T: ?Sized> $Name<T> {
            #[logic]
            pub fn as_ptr_logic(self) -> *const T;

            #[check(ghost)]
            #[ensures(result == this.as_ptr_logic() && !result.is_null_logic())]
            pub fn as_ptr(this: &Self) -> *const T;

            #[check(ghost)]
            #[ensures(result == (*this == *other))]
            #[ensures(result == (this.as_ptr_logic().addr_logic() == other.as_ptr_logic().addr_logic()))]
            #[ensures(result == (name(this) == name(other)))]
            pub fn ptr_eq(this: &Self, other: &Self) -> bool;

            #[ensures(result@ >= 1)]
            #[ensures(result@ == strong(this))]
            pub fn strong_count(this: &Self) -> usize;

            #[ensures(std::cell::model::is_alone(this) || !$concurrent ==> result@ == weaks(this))]
            pub fn weak_count(this: &Self) -> usize;

            #[ensures(target(result) == *this)]
            #[ensures(sets::<Weaks>(name(this), weaks(this) + 1))]
            #[ensures(name(&result) == name(this))]
            pub fn downgrade(this: &Self) -> Weak<T>;

            /// The handle gets a new value, for its new content. No other handle has the old one.
            #[ensures(match result { Some(value) => *value == *(*this)@ && ^value == *(^this)@, None => ^this == *this })]
            #[ensures((result != None) == (strong(&*this) == 1 && weaks(&*this) == 0) && name(&^this) == name(&*this))]
            pub fn get_mut(this: &mut Self) -> Option<&mut T>;
        }

        impl<T: ?Sized> Clone for $Name<T> {
            #[check(terminates)]
            #[ensures(result == *self)]
            #[ensures(sets::<Strong>(name(self), strong(self) + 1))]
            fn clone(&self) -> Self;
        }

        impl<T: Clone> $Name<T> {
            /// With other strong handles it clones the content, and with only weak ones it moves it away from them.
            #[ensures(^result == *(^this)@ && (*result == *(*this)@ || T::clone.postcondition((&*(*this)@,), *result)))]
            #[ensures(old(strong(&*this) == 1 && weaks(&*this) == 0) ==> name(&^this) == name(&*this))]
            #[ensures(old(strong(&*this)) == 1 && (!$concurrent || old(weaks(&*this)) == 0) ==> *result == *(*this)@)]
            #[ensures(!old(strong(&*this) == 1 && weaks(&*this) == 0) ==> allocates(&^this))]
            #[ensures(old(strong(&*this)) != 1 ==> discards(&*this))]
            #[ensures(old(strong(&*this) == 1 && weaks(&*this) != 0) ==> sets::<Strong>(name(&*this), 0))]
            #[ensures(sets::<Strong>(name(&^this), 1))]
            #[ensures(sets::<Weaks>(name(&^this), 0))]
            pub fn make_mut(this: &mut Self) -> &mut T;
        }

        impl<T: ?Sized> std::ops::Deref for $Name<T> {
            type Target = T;

            #[check(ghost)]
            #[ensures(*result == *(*self)@)]
            fn deref(&self) -> &T;
        }

        impl<T: ?Sized> AsRef<T> for $Name<T> {
            #[check(ghost)]
            #[ensures(*result == *(*self)@)]
            fn as_ref(&self) -> &T;
        }

        impl<T> From<T> for $Name<T> {
            #[check(terminates)]
            #[ensures(*result@ == value)]
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 1))]
            #[ensures(sets::<Weaks>(name(&result), 0))]
            fn from(value: T) -> Self;
        }

        std::rc::made_from!([T: ?Sized] $Name<T>, Box<T>, |source, made| made == *source);
        std::rc::made_from!([T] $Name<[T]>, Vec<T>, |source, made| made.view() == source.view());
        std::rc::made_from!([T, const N: usize] $Name<[T]>, [T; N], |source, made| made.view() == source.view());
        std::rc::made_from!(['a, T: Clone] $Name<[T]>, &'a [T], |source, made| std::clone::clones(source.view(), made.view()));
        std::rc::made_from!(['a, T: Clone] $Name<[T]>, &'a mut [T], |source, made|
            std::clone::clones((*source).view(), made.view()) && resolve(source));
        std::rc::made_from!([] $Name<str>, String, |source, made| made.view() == source.view());
        std::rc::made_from!(['a] $Name<str>, &'a str, |source, made| made.view() == source.view());
        std::rc::made_from!(['a] $Name<str>, &'a mut str, |source, made| made.view() == (*source).view() && resolve(source));

        impl<T> FromIterator<T> for $Name<[T]> {
            #[spec_where(S::IntoIter: IteratorSpec)]
            #[ensures(std::iter::iterates(source, (*result@)@))]
            fn from_iter<S: IntoIterator<Item = T>>(source: S) -> Self;
        }

        impl<T: Default> Default for $Name<T> {
            #[ensures(T::default.postcondition((), *result@))]
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 1))]
            #[ensures(sets::<Weaks>(name(&result), 0))]
            fn default() -> Self;
        }

        impl<T: PartialEq + ?Sized> PartialEq for $Name<T> {}
        impl<T: Eq + ?Sized> Eq for $Name<T> {}
        impl<T: PartialOrd + ?Sized> PartialOrd for $Name<T> {}
        impl<T: Ord + ?Sized> Ord for $Name<T> {}
        impl<T: std::hash::Hash + ?Sized> std::hash::Hash for $Name<T> {}
        impl<T: std::fmt::Debug + ?Sized> std::fmt::Debug for $Name<T> {}
        impl<T: std::fmt::Display + ?Sized> std::fmt::Display for $Name<T> {}
    };
}
pub(crate) use shared_pointer;

/// A conversion that makes a new allocation, whose content `$made` is as `$claim` says.
macro_rules! made_from {
    ([$($generics:tt)*] $Pointer:ty, $Source:ty, |$source:ident, $made:ident| $claim:expr) => {
        impl<$($generics)*> From<$Source> for $Pointer {
            #[ensures({ let $made = *result@; $claim })]
            #[ensures(allocates(&result))]
            #[ensures(sets::<Strong>(name(&result), 1))]
            #[ensures(sets::<Weaks>(name(&result), 0))]
            fn from($source: $Source) -> Self;
        }
    };
}
pub(crate) use made_from;

shared_pointer!(Rc, false);

/// How many `Rc`s share the allocation.
#[logic(prophetic)]
#[builtin("cell_read")]
pub fn strong_count<T: ?Sized>(handle: &Rc<T>) -> Int {
    strong(handle)
}

/// How many `Weak`s point to it.
#[logic(prophetic)]
#[builtin("cell_read")]
pub fn weak_count<T: ?Sized>(handle: &Rc<T>) -> Int {
    weaks(handle)
}

impl<T: ?Sized> !Send for Rc<T> {}
impl<T: ?Sized> !Sync for Rc<T> {}

/// The name under which `creusot-std` offers `as_ptr_logic`, which is inherent here.
pub trait RcExt {}
