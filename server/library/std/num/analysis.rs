//! More of `f32` and `f64`. None of these panics, and nothing is stated of their results.

use super::float::Float;

impl<F: Float> F {
    pub fn log2(self) -> F;
    pub fn log10(self) -> F;
    pub fn exp2(self) -> F;
    pub fn exp_m1(self) -> F;
    pub fn ln_1p(self) -> F;
    pub fn cbrt(self) -> F;
    pub fn tan(self) -> F;
    pub fn asin(self) -> F;
    pub fn acos(self) -> F;
    pub fn atan(self) -> F;
    pub fn sinh(self) -> F;
    pub fn cosh(self) -> F;
    pub fn tanh(self) -> F;
    pub fn fract(self) -> F;
    pub fn signum(self) -> F;
    pub fn recip(self) -> F;
    pub fn to_degrees(self) -> F;
    pub fn to_radians(self) -> F;
    pub fn atan2(self, other: F) -> F;
    pub fn hypot(self, other: F) -> F;
    pub fn log(self, other: F) -> F;
    pub fn copysign(self, other: F) -> F;
    pub fn midpoint(self, other: F) -> F;
    pub fn rem_euclid(self, other: F) -> F;
    pub fn div_euclid(self, other: F) -> F;
    pub fn mul_add(self, factor: F, addend: F) -> F;
    pub fn sin_cos(self) -> (F, F);
    pub const fn is_sign_positive(self) -> bool;
    pub const fn is_sign_negative(self) -> bool;
    pub fn total_cmp(&self, other: &F) -> std::cmp::Ordering;
}

impl<F: Float> std::ops::Neg for &F {
    type Output = F;

    #[requires(true)]
    fn neg(self) -> F;
}

macro_rules! floats {
    ($($name:ident $Bits:ident: $($Source:ident)+;)+) => {$(
        pub mod $name {
            pub const MAX: $name = <$name>::MAX;
            pub const MIN: $name = <$name>::MIN;
            pub const EPSILON: $name = <$name>::EPSILON;
            pub const INFINITY: $name = <$name>::INFINITY;
            pub const NEG_INFINITY: $name = <$name>::NEG_INFINITY;
            pub const NAN: $name = <$name>::NAN;

            pub mod consts {
                pub const PI: $name = 3.141592653589793;
                pub const TAU: $name = 6.283185307179586;
                pub const E: $name = 2.718281828459045;
                pub const FRAC_PI_2: $name = 1.5707963267948966;
                pub const FRAC_PI_4: $name = 0.7853981633974483;
                pub const SQRT_2: $name = 1.4142135623730951;
                pub const LN_2: $name = 0.6931471805599453;
                pub const LN_10: $name = 2.302585092994046;
            }
        }

        impl $name {
            pub const fn to_bits(self) -> $Bits;
            pub const fn from_bits(bits: $Bits) -> $name;
        }

        $(impl From<$Source> for $name {})+
    )+};
}

floats! {
    f32 u32: u8 u16 i8 i16;
    f64 u64: u8 u16 u32 i8 i16 i32 f32;
}
