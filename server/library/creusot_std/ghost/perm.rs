//! Permissions. Ghost code owns the right to use a location, and the borrow checker keeps that right unique.

use creusot_std::ghost::{NotObjective, Objective};
use std::marker::PhantomData;
use std::mem::size_of_val_logic;
use std::ptr::PtrLive;

/// Something that names a location: a pointer, a cell or an atomic.
pub trait PermTarget {
    type Value<'a>
    where
        Self: 'a;

    /// Decides whether the permission is `Sized`, `Send`, `Sync` and `Objective`.
    type PermPayload: ?Sized;

    /// What follows from holding a permission for each of two locations.
    #[logic(open, inline)]
    fn is_disjoint(&self, value: Self::Value<'_>, other: &Self, other_value: Self::Value<'_>) -> bool {
        *self != *other
    }

    /// Whether shared permissions that hold these two values may be for one location, although the values differ.
    #[logic(open, inline)]
    fn may_overlap(value: Self::Value<'_>, other_value: Self::Value<'_>) -> bool {
        false
    }
}

#[opaque]
#[trusted(positive(C))]
pub struct Perm<C: ?Sized + PermTarget>(C::PermPayload);

unsafe impl<C: ?Sized + PermTarget<PermPayload: Send>> Send for Perm<C> {}
unsafe impl<C: ?Sized + PermTarget<PermPayload: Sync>> Sync for Perm<C> {}
impl<C: ?Sized + PermTarget<PermPayload: Objective>> Objective for Perm<C> {}

impl<C: ?Sized + PermTarget> Perm<C> {
    /// The location.
    #[logic]
    pub fn ward<'a>(self) -> &'a C;

    /// What it holds.
    #[logic]
    pub fn val<'a>(self) -> C::Value<'a>;

    #[check(ghost)]
    #[ensures(^self == *self)]
    #[ensures(self.ward().is_disjoint(self.val(), other.ward(), other.val()))]
    pub fn disjoint_lemma(&mut self, other: &Self);

    /// Two shared references may be to one permission, but not if the values differ.
    #[check(ghost)]
    #[ensures(self.val() == other.val() || C::may_overlap(self.val(), other.val())
        || self.ward().is_disjoint(self.val(), other.ward(), other.val()))]
    pub fn disjoint_lemma_shared(&self, other: &Self);
}

/// The name that the paper on ghost ownership uses.
pub type PtrOwn<T> = Perm<*const T>;

/// Whether values of `T` may be of different types underneath, as those of a `dyn` are.
#[logic]
#[builtin("hides_type")]
fn hides_type<T: ?Sized>() -> bool;

/// The permission is unsized, so that a borrowed one cannot be swapped for another and kept past its loan.
impl<T: ?Sized> PermTarget for *const T {
    type Value<'a>
        = &'a T
    where
        Self: 'a;
    type PermPayload = (NotObjective, PhantomData<T>, [()]);

    /// Values of no size take no room, and may share an address.
    #[logic(open, inline)]
    fn is_disjoint(&self, value: &T, other: &Self, other_value: &T) -> bool {
        size_of_val_logic(*value) == 0
            || size_of_val_logic(*other_value) == 0
            || self.addr_logic() != other.addr_logic()
    }

    /// A slice starts where each of its prefixes does, and a struct, seen as `dyn`, where its only field does.
    #[logic(open, inline)]
    fn may_overlap(value: &T, other_value: &T) -> bool {
        size_of_val_logic(*value) != size_of_val_logic(*other_value) || hides_type::<T>()
    }
}

#[builtin("always_invariant")]
impl<T: ?Sized> Invariant for Perm<*const T> {
    #[logic(open, prophetic, inline)]
    fn invariant(self) -> bool {
        inv(*self.val()) && !self.ward().is_null_logic()
    }
}

/// Allocating is not allowed in ghost code: addresses are finite, so endless ghost allocation would prove `false`.
impl<T: ?Sized> Perm<*const T> {
    #[logic(open, inline)]
    pub fn ptr(self) -> *const T {
        *self.ward()
    }

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 as *const T && *result.1.val() == value)]
    pub fn new(value: T) -> (*mut T, Ghost<Box<Self>>) where T: Sized;

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 as *const T && *result.1.val() == *boxed)]
    pub fn from_box(boxed: Box<T>) -> (*mut T, Ghost<Box<Self>>);

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 && *result.1.val() == *target)]
    pub fn from_ref(target: &T) -> (*const T, Ghost<&Self>);

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 as *const T && *result.1.val() == *target)]
    #[ensures(^target == *(^*result.1).val())]
    pub fn from_mut(target: &mut T) -> (*mut T, Ghost<&mut Self>);

    #[check(terminates)]
    #[requires(perm.ptr() == pointer)]
    #[ensures(*result == *perm.val())]
    pub unsafe fn as_ref(pointer: *const T, perm: Ghost<&Self>) -> &T;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer as *const T)]
    #[ensures(*result == *perm.val())]
    #[ensures((^*perm).ptr() == perm.ptr() && *(^*perm).val() == ^result)]
    pub unsafe fn as_mut(pointer: *mut T, perm: Ghost<&mut Self>) -> &mut T;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer as *const T)]
    #[ensures(*result == *perm.val())]
    pub unsafe fn to_box(pointer: *mut T, perm: Ghost<Box<Self>>) -> Box<T>;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer as *const T)]
    pub unsafe fn drop(pointer: *mut T, perm: Ghost<Box<Self>>);
}

impl<T> Perm<*const [T]> {
    #[logic(open, inline)]
    pub fn len(self) -> Int {
        pearlite! { self.val()@.len() }
    }

    /// The pointer to the element at `index`.
    #[logic(open, inline)]
    fn slot(self, index: Int) -> *const T {
        self.ward().thin().offset_logic(index)
    }

    #[logic(open, inline)]
    fn has_element(self, index: Int, part: &Perm<*const T>) -> bool {
        pearlite! { part.ptr() == self.slot(index) && *part.val() == self.val()@[index] }
    }

    #[logic(open, inline)]
    fn has_range(self, from: Int, to: Int, part: &Self) -> bool {
        pearlite! {
            part.ward().thin() == self.slot(from)
                && part.ward().len_logic()@ == to - from
                && part.val()@ == self.val()@.subsequence(from, to)
        }
    }

    #[check(ghost)]
    #[requires(0 <= middle && middle <= self.len())]
    #[ensures(self.has_range(0, middle, result.0) && self.has_range(middle, self.len(), result.1))]
    pub fn split_at(&self, middle: Int) -> (&Self, &Self);

    #[check(ghost)]
    #[requires(0 <= middle && middle <= self.len())]
    #[ensures(self.has_range(0, middle, &*result.0) && self.has_range(middle, self.len(), &*result.1))]
    #[ensures((^self).ptr() == self.ptr() && (^self).len() == self.len() && (^result.0).len() == middle)]
    #[ensures((^self).val()@ == (^result.0).val()@.concat((^result.1).val()@))]
    pub fn split_at_mut(&mut self, middle: Int) -> (&mut Self, &mut Self);

    #[check(ghost)]
    #[requires(0 <= index && index < self.len())]
    #[ensures(self.has_element(index, result))]
    pub fn index(&self, index: Int) -> &Perm<*const T>;

    #[check(ghost)]
    #[requires(0 <= index && index < self.len())]
    #[ensures(self.has_element(index, &*result))]
    #[ensures((^self).ptr() == self.ptr() && (^self).val()@ == self.val()@.set(index, *(^result).val()))]
    pub fn index_mut(&mut self, index: Int) -> &mut Perm<*const T>;

    #[check(ghost)]
    #[ensures(result.len() == self.len())]
    #[ensures(forall<i> 0 <= i && i < result.len() ==> self.has_element(i, result[i]))]
    pub fn elements(&self) -> Seq<&Perm<*const T>>;

    #[check(ghost)]
    #[ensures(result.len() == self.len() && (^self).len() == self.len() && (^self).ptr() == self.ptr())]
    #[ensures(forall<i> 0 <= i && i < result.len() ==> self.has_element(i, &*result[i]))]
    #[ensures(forall<i> 0 <= i && i < result.len() ==> (^self).val()@[i] == *(^result[i]).val())]
    pub fn elements_mut(&mut self) -> Seq<&mut Perm<*const T>>;

    #[check(ghost)]
    #[ensures(result.len()@ == self.len() && result.ward() == self.ward().thin())]
    pub fn live(&self) -> PtrLive<'_, T>;

    #[check(ghost)]
    #[ensures(result.len()@ == self.len() && result.ward() == self.ward().thin())]
    pub fn live_mut<'a>(self: &&'a mut Self) -> PtrLive<'a, T>;
}

/// Its name until 0.11.
pub use self::PermTarget as Container;
