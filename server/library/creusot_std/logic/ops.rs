//! The traits behind operators in logic.

macro_rules! binary_operators {
    ($($Op:ident $op:ident,)+) => {$(
        pub trait $Op<Rhs = Self> {
            type Output;

            #[logic]
            fn $op(self, other: Rhs) -> Self::Output;
        }
    )+};
}

binary_operators! {
    AddLogic add_logic,
    SubLogic sub_logic,
    MulLogic mul_logic,
    DivLogic div_logic,
    RemLogic rem_logic,
}

pub trait NegLogic {
    type Output;

    #[logic]
    fn neg_logic(self) -> Self::Output;
}

pub trait IndexLogic<I: ?Sized> {
    type Item;

    #[logic]
    fn index_logic(self, index: I) -> Self::Item;
}

pub trait NthBitLogic {
    /// Bit `n`, counted from the least significant. Outside the width of the type it is `false`.
    #[logic]
    fn nth_bit(self, n: Int) -> bool;
}

/// What `^` means.
pub trait Fin {
    type Target: ?Sized;

    #[logic(prophetic)]
    fn fin<'a>(self) -> &'a Self::Target;
}

impl<T: ?Sized> Fin for &mut T {
    type Target = T;

    #[logic(prophetic)]
    #[builtin("final")]
    fn fin<'a>(self) -> &'a T;
}
