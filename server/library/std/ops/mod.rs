//! The traits behind operators.
//!
//! An operator may panic, so these traits require `false`: each impl states its own precondition, and generic code
//! asks for it by name, as in `T::add.precondition((a, b))`.

pub(crate) mod function;
pub(crate) mod range;

pub use self::function::{Fn, FnMut, FnOnce};
pub use self::range::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

macro_rules! binary_operators {
    ($($Op:ident $op:ident $Assign:ident $assign:ident,)+) => {$(
        pub trait $Op<Rhs = Self> {
            type Output;

            #[requires(false)]
            fn $op(self, rhs: Rhs) -> Self::Output;
        }

        pub trait $Assign<Rhs = Self> {
            #[requires(false)]
            fn $assign(&mut self, rhs: Rhs);
        }
    )+};
}

binary_operators! {
    Add add AddAssign add_assign,
    Sub sub SubAssign sub_assign,
    Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign,
    Rem rem RemAssign rem_assign,
    BitAnd bitand BitAndAssign bitand_assign,
    BitOr bitor BitOrAssign bitor_assign,
    BitXor bitxor BitXorAssign bitxor_assign,
    Shl shl ShlAssign shl_assign,
    Shr shr ShrAssign shr_assign,
}

pub trait Neg {
    type Output;

    #[requires(false)]
    fn neg(self) -> Self::Output;
}

pub trait Not {
    type Output;

    #[requires(false)]
    fn not(self) -> Self::Output;
}

pub trait Index<Idx: ?Sized> {
    type Output: ?Sized;

    #[requires(false)]
    fn index(&self, index: Idx) -> &Self::Output;
}

pub trait IndexMut<Idx: ?Sized>: Index<Idx> {
    #[requires(false)]
    fn index_mut(&mut self, index: Idx) -> &mut Self::Output;
}

pub trait Deref {
    type Target: ?Sized;

    #[requires(false)]
    fn deref(&self) -> &Self::Target;
}

pub trait DerefMut: Deref {
    #[requires(false)]
    fn deref_mut(&mut self) -> &mut Self::Target;
}

pub trait Drop {
    fn drop(&mut self);
}

impl<T: ?Sized> Deref for &T {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == **self)]
    fn deref(&self) -> &T;
}

impl<T: ?Sized> Deref for &mut T {
    type Target = T;

    #[check(ghost)]
    #[ensures(*result == **self)]
    fn deref(&self) -> &T;
}

impl<T: ?Sized> DerefMut for &mut T {
    #[check(ghost)]
    #[ensures(*result == **self && ^result == *^self && ^^self == ^*self)]
    fn deref_mut(&mut self) -> &mut T;
}

pub enum ControlFlow<B, C = ()> {
    Continue(C),
    Break(B),
}

impl<B: Clone, C: Clone> Clone for ControlFlow<B, C> {}
impl<B: Copy, C: Copy> Copy for ControlFlow<B, C> {}
