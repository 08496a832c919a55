//! `Real`: the real numbers, in logic.

use super::natural::restricted;
use super::ops::{AddLogic, DivLogic, MulLogic, NegLogic, SubLogic};

#[builtin("real")]
pub struct Real(());

impl Real {
    #[logic]
    #[builtin("toReal")]
    pub fn from_int(n: Int) -> Real;
}

macro_rules! operators {
    ($($Op:ident $op:ident $builtin:tt,)+) => {$(
        impl $Op for Real {
            type Output = Real;

            #[logic]
            #[builtin($builtin)]
            fn $op(self, other: Real) -> Real;
        }
    )+};
}

operators! {
    AddLogic add_logic "add",
    SubLogic sub_logic "sub",
    MulLogic mul_logic "mul",
    DivLogic div_logic "div",
}

impl NegLogic for Real {
    type Output = Real;

    #[logic]
    #[builtin("neg")]
    fn neg_logic(self) -> Real;
}

impl PartialOrdLogic for Real {
    #[logic]
    #[builtin("lt")]
    fn lt_log(self, other: Real) -> bool;

    #[logic]
    #[builtin("le")]
    fn le_log(self, other: Real) -> bool;
}

impl OrdLogic for Real {}

restricted!(PositiveReal, to_real: Real, |x| x > Real::from_int(0));

impl PositiveReal {
    #[logic(open, inline)]
    pub fn from_int(n: Int) -> Self {
        Self::new(Real::from_int(n))
    }
}

impl DivLogic for PositiveReal {
    type Output = Self;

    #[logic(open, inline)]
    fn div_logic(self, other: Self) -> Self {
        Self::new(self.to_real() / other.to_real())
    }
}
