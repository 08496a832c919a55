//! Raw pointers. A pointer is only an address with its provenance: what it points to is known through a `Perm`.

use std::clone::exact_clone;
use std::mem::{align_of_logic, size_of_logic};

#[logic]
fn address(pointer: *const ()) -> usize;

#[logic]
fn slice_length<T>(pointer: *const [T]) -> usize;

/// What comparing two pointers looks at.
pub struct PtrDeepModel {
    pub addr: usize,
    metadata: usize,
}

/// A pointer to a type with a size is just an address.
#[logic]
#[spec_where(T: Sized)]
#[ensures(result == 0usize)]
fn metadata_of<T: ?Sized>(pointer: *const T) -> usize;

#[logic]
#[ensures(result.addr == pointer.addr_logic() && result.metadata == metadata_of(pointer))]
fn compared<T: ?Sized>(pointer: *const T) -> PtrDeepModel;

pub trait PointerExt<T: ?Sized>: Sized {
    #[logic]
    fn addr_logic(self) -> usize;

    #[logic(open, inline, sealed)]
    fn is_null_logic(self) -> bool {
        self.addr_logic() == 0usize
    }

    /// `align` is a power of two.
    #[logic(open, sealed)]
    fn is_aligned_to_logic(self, align: usize) -> bool {
        self.addr_logic() & (align - 1usize) == 0usize
    }

    #[logic]
    fn is_aligned_logic(self) -> bool;
}

#[logic]
pub fn is_aligned_logic<T: ?Sized>(pointer: *const T) -> bool;

pub trait SizedPointerExt<T>: PointerExt<T> {
    /// The pointer `count` elements further on.
    #[logic]
    fn offset_logic(self, count: Int) -> Self;

    /// How many elements lie from `origin` to this pointer.
    #[logic]
    fn sub_logic(self, origin: Self) -> Int;

    #[logic]
    #[ensures(self.offset_logic(0) == self)]
    fn offset_logic_zero(self);

    #[logic]
    #[ensures(self.offset_logic(first).offset_logic(second) == self.offset_logic(first + second))]
    fn offset_logic_assoc(self, first: Int, second: Int);
}

#[logic]
#[ensures(count == 0 ==> result == pointer)]
#[ensures(distance(result, pointer) == count && distance(pointer, result) == -count)]
#[ensures({
    let moved = pointer.addr_logic()@ + count * size_of_logic::<T>();
    0 <= moved && moved <= usize::MAX@ ==> result.addr_logic()@ == moved
})]
#[ensures(forall<origin: *const T, earlier: Int> #[trigger(shifted(origin, earlier))]
    pointer == shifted(origin, earlier) ==> result == shifted_once(origin, earlier + count))]
#[ensures(result == shifted_once(pointer, count))]
fn shifted<T>(pointer: *const T, count: Int) -> *const T;

/// `shifted` under a name that triggers nothing, so that composing two shifts does not go on for ever.
#[logic]
fn shifted_once<T>(pointer: *const T, count: Int) -> *const T;

#[logic]
#[ensures(pointer == origin ==> result == 0)]
fn distance<T>(pointer: *const T, origin: *const T) -> Int;

pub trait SlicePointerExt<T>: PointerExt<[T]> {
    /// The pointer to the first element.
    #[logic]
    fn thin(self) -> *const T;

    #[logic]
    fn len_logic(self) -> usize;

    #[logic(law)]
    #[requires(self.thin() == other.thin() && self.len_logic() == other.len_logic())]
    #[ensures(self == other)]
    fn slice_ptr_ext(self, other: Self);
}

/// Evidence that `len` elements from `ward` lie within one allocation, for as long as `'a` lasts.
#[opaque]
pub struct PtrLive<'a, T>(std::marker::PhantomData<&'a T>);

exact_clone!(['a, T] PtrLive<'a, T>);
impl<T> Copy for PtrLive<'_, T> {}

#[builtin("always_invariant")]
impl<T> Invariant for PtrLive<'_, T> {
    #[logic(open, prophetic)]
    fn invariant(self) -> bool {
        pearlite! {
            let bytes = self.len()@ * size_of_logic::<T>();
            self.ward().is_aligned_logic() && bytes <= isize::MAX@ && bytes <= usize::MAX@ - self.ward().addr_logic()@
        }
    }
}

impl<T> PtrLive<'_, T> {
    #[logic]
    pub fn ward(self) -> *const T;

    #[logic]
    pub fn len(self) -> usize;

    /// Whether both `start` and the pointer `count` elements from it lie in the allocation, or just past its end.
    #[logic(open, inline)]
    pub fn contains_range(self, start: *const T, count: Int) -> bool {
        pearlite! {
            let from = start.sub_logic(self.ward());
            self.ward().offset_logic(from) == start
                && 0 <= from.min(from + count)
                && from.max(from + count) <= self.len()@
        }
    }
}

pub trait PtrAddExt<'a, T>: Sized {
    #[requires(false)]
    unsafe fn add_live(self, count: usize, live: Ghost<PtrLive<'a, T>>) -> Self;

    #[requires(false)]
    unsafe fn offset_live(self, count: isize, live: Ghost<PtrLive<'a, T>>) -> Self;
}

macro_rules! pointers {
    ($kind:tt, $flip:ident, $other:tt) => {
        impl<T: ?Sized> *$kind T {
            #[check(ghost)]
            #[ensures(result == self.addr_logic())]
            pub fn addr(self) -> usize;

            #[check(ghost)]
            #[ensures(result == self.is_null_logic())]
            pub const fn is_null(self) -> bool;

            #[check(ghost)]
            #[ensures(result == self as *$kind U)]
            pub const fn cast<U>(self) -> *$kind U;

            #[check(ghost)]
            #[ensures(result == self as *$other T)]
            pub const fn $flip(self) -> *$other T;

            #[check(ghost)]
            #[ensures(result == self.is_aligned_logic())]
            #[ensures(result == self.is_aligned_to_logic(align_of_logic::<T>()))]
            pub fn is_aligned(self) -> bool where T: Sized;
        }

        impl<T> *$kind [T] {
            #[check(ghost)]
            #[ensures(result == self.len_logic())]
            pub const fn len(self) -> usize;
        }

        impl<T: ?Sized> PartialEq for *$kind T {
            #[check(ghost)]
            #[ensures(result == (self.deep_model() == other.deep_model()))]
            fn eq(&self, other: &Self) -> bool;
        }

        impl<T: ?Sized> Eq for *$kind T {}

        impl<T: ?Sized> DeepModel for *$kind T {
            type DeepModelTy = PtrDeepModel;

            #[logic(open, inline)]
            fn deep_model(self) -> PtrDeepModel {
                compared(self as *const T)
            }
        }

        impl<T: ?Sized> PointerExt<T> for *$kind T {
            #[logic(open, inline)]
            fn addr_logic(self) -> usize {
                address(self as *const ())
            }

            #[logic(open, inline)]
            fn is_aligned_logic(self) -> bool {
                is_aligned_logic(self as *const T)
            }
        }

        impl<T> SizedPointerExt<T> for *$kind T {
            #[logic(open, inline)]
            fn offset_logic(self, count: Int) -> Self {
                shifted(self as *const T, count) as *$kind T
            }

            #[logic(open, inline)]
            fn sub_logic(self, origin: Self) -> Int {
                distance(self as *const T, origin as *const T)
            }
        }

        impl<T> SlicePointerExt<T> for *$kind [T] {
            #[logic(open, inline)]
            fn thin(self) -> *const T {
                self as *const T
            }

            #[logic(open, inline)]
            fn len_logic(self) -> usize {
                slice_length(self as *const [T])
            }
        }

        impl<'a, T> PtrAddExt<'a, T> for *$kind T {
            #[check(terminates)]
            #[requires(live.contains_range(self as *const T, count@))]
            #[ensures(result == self.offset_logic(count@))]
            unsafe fn add_live(self, count: usize, live: Ghost<PtrLive<'a, T>>) -> Self;

            #[check(terminates)]
            #[requires(live.contains_range(self as *const T, count@))]
            #[ensures(result == self.offset_logic(count@))]
            unsafe fn offset_live(self, count: isize, live: Ghost<PtrLive<'a, T>>) -> Self;
        }
    };
}

pointers!(const, cast_mut, mut);
pointers!(mut, cast_const, const);

#[check(ghost)]
#[ensures(result.is_null_logic())]
pub const fn null<T>() -> *const T;

#[check(ghost)]
#[ensures(result.is_null_logic())]
pub const fn null_mut<T>() -> *mut T;

#[check(ghost)]
#[ensures(result.addr_logic() == addr)]
pub const fn without_provenance<T>(addr: usize) -> *const T;

#[check(ghost)]
#[ensures(result.addr_logic() == addr)]
pub const fn without_provenance_mut<T>(addr: usize) -> *mut T;

#[check(ghost)]
#[ensures(result == (a.addr_logic() == b.addr_logic()))]
pub fn addr_eq<T: ?Sized, U: ?Sized>(a: *const T, b: *const U) -> bool;

#[check(ghost)]
#[ensures(result == (a.deep_model() == b.deep_model()))]
pub fn eq<T: ?Sized>(a: *const T, b: *const T) -> bool;

#[check(ghost)]
#[ensures(result.thin() == first && result.len_logic() == len)]
pub const fn slice_from_raw_parts<T>(first: *const T, len: usize) -> *const [T];

#[check(ghost)]
#[ensures(result.thin() == first as *const T && result.len_logic() == len)]
pub const fn slice_from_raw_parts_mut<T>(first: *mut T, len: usize) -> *mut [T];

#[opaque]
pub struct NonNull<T: ?Sized>(*const T);

exact_clone!([T: ?Sized] NonNull<T>);
impl<T: ?Sized> Copy for NonNull<T> {}
impl<T: ?Sized> PartialEq for NonNull<T> {}
impl<T: ?Sized> Eq for NonNull<T> {}

#[logic]
fn non_null<T: ?Sized>(pointer: *mut T) -> NonNull<T>;

impl<T: ?Sized> View for NonNull<T> {
    type ViewTy = *mut T;

    #[logic]
    #[ensures(!result.is_null_logic() && non_null(result) == self)]
    fn view(self) -> *mut T;
}

impl<T: ?Sized> DeepModel for NonNull<T> {
    type DeepModelTy = PtrDeepModel;

    #[logic(open, inline)]
    fn deep_model(self) -> PtrDeepModel {
        self.view().deep_model()
    }
}

impl<T: ?Sized> PointerExt<T> for NonNull<T> {
    #[logic(open, inline)]
    fn addr_logic(self) -> usize {
        self.view().addr_logic()
    }

    #[logic(open, inline)]
    fn is_aligned_logic(self) -> bool {
        self.view().is_aligned_logic()
    }
}

impl<T: ?Sized> NonNull<T> {
    #[check(ghost)]
    #[ensures(match result { Some(wrapped) => wrapped@ == pointer, None => pointer.is_null_logic() })]
    pub const fn new(pointer: *mut T) -> Option<Self>;

    #[check(ghost)]
    #[requires(!pointer.is_null_logic())]
    #[ensures(result@ == pointer)]
    pub const unsafe fn new_unchecked(pointer: *mut T) -> Self;

    #[check(ghost)]
    #[ensures(result.is_aligned_logic())]
    pub const fn dangling() -> Self where T: Sized;

    #[check(ghost)]
    #[ensures(result == self@)]
    pub const fn as_ptr(self) -> *mut T;

    #[check(ghost)]
    #[ensures(result@ == self@ as *mut U)]
    pub const fn cast<U>(self) -> NonNull<U>;
}
