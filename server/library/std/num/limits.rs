//! What differs between the integer types. `usize` and `isize` have 64 bits.

use super::{Integer, Signed, Unsigned};

macro_rules! integers {
    ($($name:ident: $Sign:ident, $unsigned:ident $signed:ident, $bits:literal $bytes:literal,
       $min:expr, $max:expr;)+) => {$(
        impl $name {
            pub const MIN: $name = $min;
            pub const MAX: $name = $max;
            pub const BITS: u32 = $bits;
        }

        impl Integer for $name {
            type Unsigned = $unsigned;
            type Signed = $signed;
            type Bytes = [u8; $bytes];

            #[logic(open, inline)]
            fn lowest() -> Int { $min }

            #[logic(open, inline)]
            fn highest() -> Int { $max }

            #[logic(open, inline)]
            fn width() -> Int { $bits }
        }

        impl $Sign for $name {}
    )+

        /// The modules `std::u8`, `std::i32` and so on.
        pub mod modules {$(
            pub mod $name {
                pub const MIN: $name = $min;
                pub const MAX: $name = $max;
            }
        )+}
    };
}

integers! {
    u8: Unsigned, u8 i8, 8 1, 0, 0xff;
    u16: Unsigned, u16 i16, 16 2, 0, 0xffff;
    u32: Unsigned, u32 i32, 32 4, 0, 0xffff_ffff;
    u64: Unsigned, u64 i64, 64 8, 0, 0xffff_ffff_ffff_ffff;
    usize: Unsigned, usize isize, 64 8, 0, 0xffff_ffff_ffff_ffff;
    u128: Unsigned, u128 i128, 128 16, 0, 0xffff_ffff_ffff_ffff_ffff_ffff_ffff_ffff;
    i8: Signed, u8 i8, 8 1, -0x80, 0x7f;
    i16: Signed, u16 i16, 16 2, -0x8000, 0x7fff;
    i32: Signed, u32 i32, 32 4, -0x8000_0000, 0x7fff_ffff;
    i64: Signed, u64 i64, 64 8, -0x8000_0000_0000_0000, 0x7fff_ffff_ffff_ffff;
    isize: Signed, usize isize, 64 8, -0x8000_0000_0000_0000, 0x7fff_ffff_ffff_ffff;
    i128: Signed, u128 i128, 128 16,
        -0x8000_0000_0000_0000_0000_0000_0000_0000, 0x7fff_ffff_ffff_ffff_ffff_ffff_ffff_ffff;
}
