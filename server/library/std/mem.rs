//! Moving values in and out of places, and the layout of types.

#[check(ghost)]
#[ensures(^x == *y && ^y == *x)]
pub fn swap<T>(x: &mut T, y: &mut T);

#[check(ghost)]
#[ensures(result == *dest && ^dest == src)]
pub fn replace<T>(dest: &mut T, src: T) -> T;

#[ensures(result == *dest && T::default.postcondition((), ^dest))]
pub fn take<T: Default>(dest: &mut T) -> T;

#[check(ghost)]
#[ensures(resolve(value))]
#[ensures(std::cell::model::discards(&value))]
pub fn drop<T>(value: T);

/// Resolves nothing, because resolving a value means that its destructor has run.
#[check(ghost)]
pub fn forget<T>(value: T);

#[logic]
#[builtin("size_of")]
pub fn size_of_logic<T>() -> Int;

#[logic]
#[builtin("size_of_val")]
pub fn size_of_val_logic<T: ?Sized>(value: T) -> Int;

#[logic]
#[ensures(result@ > 0 && result & (result - 1usize) == 0usize && size_of_logic::<T>() % result@ == 0)]
#[ensures(result@ == alignment::<T>())]
pub fn align_of_logic<T>() -> usize;

#[logic]
#[builtin("align_of")]
fn alignment<T>() -> Int;

#[check(terminates)]
#[ensures(result@ == size_of_logic::<T>())]
pub const fn size_of<T>() -> usize;

#[check(terminates)]
#[ensures(result@ == size_of_val_logic::<T>(*value))]
pub const fn size_of_val<T: ?Sized>(value: &T) -> usize;

#[check(terminates)]
#[ensures(result == align_of_logic::<T>())]
pub const fn align_of<T>() -> usize;

pub trait SizedTypeProperties: Sized {
    const IS_ZST: bool;
}

impl<T> SizedTypeProperties for T {
    /// It has no initialiser, since logic may ask it of a type so large that `size_of` could not return.
    #[ensures(result == (size_of_logic::<T>() == 0))]
    const IS_ZST: bool;
}

/// Its view is `Some` once it is known to be initialised. It never drops its content.
#[opaque]
pub struct MaybeUninit<T>(std::marker::PhantomData<T>);

impl<T> View for MaybeUninit<T> {
    type ViewTy = Option<T>;

    #[logic]
    fn view(self) -> Option<T>;
}

impl<T> MaybeUninit<T> {
    #[check(ghost)]
    #[ensures(result@ == Some(value))]
    pub const fn new(value: T) -> Self;

    #[check(ghost)]
    #[ensures(result@ == None)]
    pub const fn uninit() -> Self;

    #[check(ghost)]
    #[ensures(*result == value && (^self)@ == Some(^result))]
    pub fn write(&mut self, value: T) -> &mut T;

    #[check(ghost)]
    #[requires(self@ != None)]
    #[ensures(self@ == Some(result))]
    pub unsafe fn assume_init(self) -> T;

    #[check(ghost)]
    #[requires(self@ != None)]
    #[ensures(self@ == Some(*result))]
    pub unsafe fn assume_init_ref(&self) -> &T;

    #[check(ghost)]
    #[requires(self@ != None)]
    #[ensures(self@ == Some(*result) && (^self)@ == Some(^result))]
    pub unsafe fn assume_init_mut(&mut self) -> &mut T;

    #[check(ghost)]
    #[requires(self@ != None)]
    #[ensures((^self)@ == None && resolve(self@))]
    pub unsafe fn assume_init_drop(&mut self);
}

impl<T: Copy> Clone for MaybeUninit<T> {}
impl<T: Copy> Copy for MaybeUninit<T> {}
