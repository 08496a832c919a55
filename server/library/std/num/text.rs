//! Reading and writing integers as text.

use super::{Integer, ParseIntError, fits};
use std::char::{digit_character, digit_value};

/// The number that the characters from `start` up to `end` spell, if all are digits.
#[logic(open)]
#[variant(end - start)]
#[ensures(match result { Some(n) => n >= 0, None => true })]
#[requires(radix >= 2)]
fn digits_value(text: Seq<char>, start: Int, end: Int, radix: Int) -> Option<Int> {
    if end <= start {
        Some(0)
    } else {
        let digit = digit_value(text[end - 1].view());
        match digits_value(text, start, end - 1, radix) {
            Some(n) => if digit < radix { Some(n * radix + digit) } else { None },
            None => None,
        }
    }
}

/// The value of one or more digits after an optional sign.
#[logic(open)]
pub fn numeral(text: Seq<char>, radix: Int) -> Option<Int> {
    let start = if text.len() > 0 && (text[0] == '+' || text[0] == '-') { 1 } else { 0 };
    if text.len() == start {
        None
    } else {
        match digits_value(text, start, text.len(), radix) {
            Some(n) => Some(if text[0] == '-' { -n } else { n }),
            None => None,
        }
    }
}

/// An unsigned type takes no minus sign, even before zero.
#[logic(open, inline)]
fn is_parsed<T: Integer>(text: Seq<char>, radix: Int, outcome: Result<T, ParseIntError>) -> bool {
    let written = if T::lowest() == 0 && text.len() > 0 && text[0] == '-' { None } else { numeral(text, radix) };
    match (outcome, written) {
        (Ok(n), _) => written == Some(n.view()),
        (Err(_), Some(n)) => !fits::<T>(n),
        (Err(_), None) => true,
    }
}

#[logic(open)]
#[variant(n)]
#[ensures(result.len() >= 1)]
fn digits(n: Int) -> Seq<char> {
    if n < 10 { Seq::singleton(digit_character(n)) } else { digits(n / 10).push_back(digit_character(n % 10)) }
}

/// What `to_string` makes of an integer.
#[logic(open)]
#[ensures(result.len() >= 1 && numeral(result, 10) == Some(n) && (result[0] == '-') == (n < 0))]
#[ensures(forall<i> #[trigger(result[i])]
    0 <= i && i < result.len() ==> digit_value(result[i]@) < 10 || i == 0 && result[i] == '-')]
pub fn decimal(n: Int) -> Seq<char> {
    if n < 0 { digits(-n).push_front('-') } else { digits(n) }
}

impl<T: Integer> T {
    #[fails_as("panic", "the radix may be outside 2 to 36")]
    #[requires(2 <= radix@ && radix@ <= 36)]
    #[ensures(is_parsed(text@, radix@, result))]
    pub const fn from_str_radix(text: &str, radix: u32) -> Result<T, ParseIntError>;
}

impl<T: Integer> std::str::FromStr for T {
    type Err = ParseIntError;

    #[ensures(is_parsed(text@, 10, result))]
    fn from_str(text: &str) -> Result<T, ParseIntError>;
}

impl<T: Integer> ToString for T {
    #[check(terminates)]
    #[ensures(result@ == decimal(self@))]
    fn to_string(&self) -> String;
}
