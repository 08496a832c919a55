//! Salsa20, from the quarter round to one 64-byte block of key stream, against a specification in logic functions.
//! In logic, `+` on machine integers wraps.
// portent: slow
use creusot_std::prelude::*;

/// Only this module sees how a quarter round mixes its bits. To the rounds it is an unknown function, which spares the
/// solver from ever looking at 320 of them at once.
mod quarter {
    use creusot_std::prelude::*;

    #[logic]
    fn rotated(x: u32, by: u32) -> u32 {
        (x << by) | (x >> (32u32 - by))
    }

    #[logic]
    pub fn quarter(y0: u32, y1: u32, y2: u32, y3: u32) -> (u32, u32, u32, u32) {
        let z1 = y1 ^ rotated(y0 + y3, 7u32);
        let z2 = y2 ^ rotated(z1 + y0, 9u32);
        let z3 = y3 ^ rotated(z2 + z1, 13u32);
        let z0 = y0 ^ rotated(z3 + z2, 18u32);
        (z0, z1, z2, z3)
    }

    #[bitwise_proof]
    #[ensures(result == quarter(a, b, c, d))]
    pub fn quarter_round(mut a: u32, mut b: u32, mut c: u32, mut d: u32) -> (u32, u32, u32, u32) {
        b ^= a.wrapping_add(d).rotate_left(7);
        c ^= b.wrapping_add(a).rotate_left(9);
        d ^= c.wrapping_add(b).rotate_left(13);
        a ^= d.wrapping_add(c).rotate_left(18);
        (a, b, c, d)
    }

    /// A known answer, as a check on the specification.
    #[bitwise_proof]
    #[ensures(result == (0x0800_8145u32, 0x0000_0080u32, 0x0001_0200u32, 0x2050_0000u32))]
    pub fn known_answer() -> (u32, u32, u32, u32) {
        quarter_round(1, 0, 0, 0)
    }
}

/// Likewise, only this module sees the sixteen words of a round.
mod round {
    #[cfg(creusot)]
    use super::quarter::quarter;
    use super::quarter::quarter_round;
    use creusot_std::prelude::*;

    #[logic]
    fn columns(x: Seq<u32>) -> Seq<u32> {
        let (y0, y4, y8, y12) = quarter(x[0], x[4], x[8], x[12]);
        let (y5, y9, y13, y1) = quarter(x[5], x[9], x[13], x[1]);
        let (y10, y14, y2, y6) = quarter(x[10], x[14], x[2], x[6]);
        let (y15, y3, y7, y11) = quarter(x[15], x[3], x[7], x[11]);
        seq![y0, y1, y2, y3, y4, y5, y6, y7, y8, y9, y10, y11, y12, y13, y14, y15]
    }

    #[logic]
    fn rows(y: Seq<u32>) -> Seq<u32> {
        let (z0, z1, z2, z3) = quarter(y[0], y[1], y[2], y[3]);
        let (z5, z6, z7, z4) = quarter(y[5], y[6], y[7], y[4]);
        let (z10, z11, z8, z9) = quarter(y[10], y[11], y[8], y[9]);
        let (z15, z12, z13, z14) = quarter(y[15], y[12], y[13], y[14]);
        seq![z0, z1, z2, z3, z4, z5, z6, z7, z8, z9, z10, z11, z12, z13, z14, z15]
    }

    #[logic]
    pub fn double(x: Seq<u32>) -> Seq<u32> {
        rows(columns(x))
    }

    #[ensures((^x)@ == columns(x@))]
    fn column_round(x: &mut [u32; 16]) {
        (x[0], x[4], x[8], x[12]) = quarter_round(x[0], x[4], x[8], x[12]);
        (x[5], x[9], x[13], x[1]) = quarter_round(x[5], x[9], x[13], x[1]);
        (x[10], x[14], x[2], x[6]) = quarter_round(x[10], x[14], x[2], x[6]);
        (x[15], x[3], x[7], x[11]) = quarter_round(x[15], x[3], x[7], x[11]);
    }

    #[ensures((^x)@ == rows(x@))]
    fn row_round(x: &mut [u32; 16]) {
        (x[0], x[1], x[2], x[3]) = quarter_round(x[0], x[1], x[2], x[3]);
        (x[5], x[6], x[7], x[4]) = quarter_round(x[5], x[6], x[7], x[4]);
        (x[10], x[11], x[8], x[9]) = quarter_round(x[10], x[11], x[8], x[9]);
        (x[15], x[12], x[13], x[14]) = quarter_round(x[15], x[12], x[13], x[14]);
    }

    #[ensures((^x)@ == double(x@))]
    pub fn double_round(x: &mut [u32; 16]) {
        column_round(x);
        row_round(x);
    }
}

#[logic]
#[variant(count)]
pub fn doubled(x: Seq<u32>, count: Int) -> Seq<u32> {
    if count <= 0 { x } else { round::double(doubled(x, count - 1)) }
}

/// The little-endian word at index `i`.
#[logic]
pub fn word(bytes: Seq<u8>, i: Int) -> Int {
    pearlite! {
        bytes[4 * i]@ + 0x100 * bytes[4 * i + 1]@ + 0x1_0000 * bytes[4 * i + 2]@ + 0x100_0000 * bytes[4 * i + 3]@
    }
}

#[requires(4 * i@ + 4 <= bytes@.len())]
#[ensures(result@ == word(bytes@, i@))]
fn load(bytes: &[u8], i: usize) -> u32 {
    u32::from_le_bytes([bytes[4 * i], bytes[4 * i + 1], bytes[4 * i + 2], bytes[4 * i + 3]])
}

#[requires(i@ < 16)]
#[ensures(word((^bytes)@, i@) == value@)]
#[ensures(forall<j> 0 <= j && j < i@ ==> word((^bytes)@, j) == word(bytes@, j))]
fn store(bytes: &mut [u8; 64], i: usize, value: u32) {
    [bytes[4 * i], bytes[4 * i + 1], bytes[4 * i + 2], bytes[4 * i + 3]] = value.to_le_bytes();
}

/// `output` is the Salsa20 hash of the words `x`.
#[logic]
pub fn is_hash(x: Seq<u32>, output: Seq<u8>) -> bool {
    pearlite! { forall<i> 0 <= i && i < 16 ==> word(output, i) == (doubled(x, 10)[i] + x[i])@ }
}

#[ensures(is_hash(x@, result@))]
pub fn hash(x: [u32; 16]) -> [u8; 64] {
    let mut z = x;
    #[invariant(z@ == doubled(x@, produced.len()))]
    for _ in 0..10 {
        round::double_round(&mut z);
    }
    let mut output = [0; 64];
    #[invariant(forall<j> 0 <= j && j < produced.len() ==> word(output@, j) == (z@[j] + x@[j])@)]
    for i in 0..16 {
        store(&mut output, i, z[i].wrapping_add(x[i]));
    }
    output
}

/// `x` holds "expand 32-byte k" on its diagonal, and between those words the key, the nonce and the block's number.
#[logic]
pub fn is_expansion(x: Seq<u32>, key: Seq<u8>, nonce: Seq<u8>, number: Int) -> bool {
    pearlite! {
        x.len() == 16
            && x[0]@ == 0x6170_7865 && x[5]@ == 0x3320_646e && x[10]@ == 0x7962_2d32 && x[15]@ == 0x6b20_6574
            && x[1]@ == word(key, 0) && x[2]@ == word(key, 1) && x[3]@ == word(key, 2) && x[4]@ == word(key, 3)
            && x[11]@ == word(key, 4) && x[12]@ == word(key, 5) && x[13]@ == word(key, 6) && x[14]@ == word(key, 7)
            && x[6]@ == word(nonce, 0) && x[7]@ == word(nonce, 1)
            && x[8]@ + 0x1_0000_0000 * x[9]@ == number
    }
}

#[ensures(is_expansion(result@, key@, nonce@, number@))]
#[rustfmt::skip]
fn expand(key: &[u8; 32], nonce: &[u8; 8], number: u64) -> [u32; 16] {
    let (low, high) = ((number % 0x1_0000_0000) as u32, (number / 0x1_0000_0000) as u32);
    [
        0x6170_7865,  load(key, 0), load(key, 1),   load(key, 2),
        load(key, 3), 0x3320_646e,  load(nonce, 0), load(nonce, 1),
        low,          high,         0x7962_2d32,    load(key, 4),
        load(key, 5), load(key, 6), load(key, 7),   0x6b20_6574,
    ]
}

#[ensures(exists<x> is_expansion(x, key@, nonce@, number@) && is_hash(x, result@))]
pub fn block(key: &[u8; 32], nonce: &[u8; 8], number: u64) -> [u8; 64] {
    hash(expand(key, nonce, number))
}
