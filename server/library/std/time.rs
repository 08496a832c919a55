//! `Duration` and `Instant`, whose views count nanoseconds.

use std::clone::exact_clone;
use std::cmp::total_order;
use std::fmt::Debug;
use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

#[logic(open, inline)]
pub fn nanos_to_micros(nanos: Int) -> Int {
    nanos / 1_000
}

#[logic(open, inline)]
pub fn nanos_to_millis(nanos: Int) -> Int {
    nanos / 1_000_000
}

#[logic(open, inline)]
pub fn nanos_to_secs(nanos: Int) -> Int {
    nanos / 1_000_000_000
}

#[logic(open, inline)]
pub fn secs_to_nanos(secs: Int) -> Int {
    secs * 1_000_000_000
}

/// The nanoseconds of `Duration::MAX`.
#[logic(open, inline)]
fn longest() -> Int {
    pearlite! { secs_to_nanos(u64::MAX@ + 1) - 1 }
}

/// Whether `outcome` lasts `nanos` when a duration can, and is `None` otherwise.
#[logic(open, inline)]
fn is_checked(nanos: Int, outcome: Option<Duration>) -> bool {
    match outcome {
        Some(duration) => duration.view() == nanos,
        None => nanos < 0 || nanos > longest(),
    }
}

#[opaque]
pub struct Duration(());

impl View for Duration {
    type ViewTy = Int;

    #[logic]
    #[ensures(0 <= result && result <= longest())]
    fn view(self) -> Int;
}

impl Duration {
    pub const ZERO: Duration = Duration::from_secs(0);
    pub const MAX: Duration = Duration::new(u64::MAX, 999_999_999);

    #[check(ghost)]
    #[fails_as("overflow", "this duration may overflow")]
    #[requires(secs_to_nanos(secs@) + nanos@ <= longest())]
    #[ensures(result@ == secs_to_nanos(secs@) + nanos@)]
    pub const fn new(secs: u64, nanos: u32) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == secs_to_nanos(secs@))]
    pub const fn from_secs(secs: u64) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == 1_000_000 * millis@)]
    pub const fn from_millis(millis: u64) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == 1_000 * micros@)]
    pub const fn from_micros(micros: u64) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == nanos@)]
    pub const fn from_nanos(nanos: u64) -> Duration;

    #[check(ghost)]
    #[ensures(result == (self@ == 0))]
    pub const fn is_zero(&self) -> bool;

    #[check(ghost)]
    #[ensures(result@ == nanos_to_secs(self@))]
    pub const fn as_secs(&self) -> u64;

    #[check(ghost)]
    #[ensures(result@ == nanos_to_millis(self@))]
    pub const fn as_millis(&self) -> u128;

    #[check(ghost)]
    #[ensures(result@ == nanos_to_micros(self@))]
    pub const fn as_micros(&self) -> u128;

    #[check(ghost)]
    #[ensures(result@ == self@)]
    pub const fn as_nanos(&self) -> u128;

    #[ensures(!(result < 0.0f64) && result < 1e20f64)]
    pub const fn as_secs_f64(&self) -> f64;

    #[check(ghost)]
    #[ensures(result@ == nanos_to_millis(self@ % secs_to_nanos(1)))]
    pub const fn subsec_millis(&self) -> u32;

    #[check(ghost)]
    #[ensures(result@ == nanos_to_micros(self@ % secs_to_nanos(1)))]
    pub const fn subsec_micros(&self) -> u32;

    #[check(ghost)]
    #[ensures(result@ == self@ % secs_to_nanos(1))]
    pub const fn subsec_nanos(&self) -> u32;

    #[check(ghost)]
    #[ensures(is_checked(self@ + rhs@, result))]
    pub const fn checked_add(self, rhs: Duration) -> Option<Duration>;

    #[check(ghost)]
    #[ensures(is_checked(self@ - rhs@, result))]
    pub const fn checked_sub(self, rhs: Duration) -> Option<Duration>;

    #[check(ghost)]
    #[ensures(is_checked(self@ * rhs@, result))]
    pub const fn checked_mul(self, rhs: u32) -> Option<Duration>;

    #[check(ghost)]
    #[ensures(match result { Some(share) => rhs@ != 0 && share@ == self@ / rhs@, None => rhs@ == 0 })]
    pub const fn checked_div(self, rhs: u32) -> Option<Duration>;

    #[check(ghost)]
    #[ensures(result@ == (self@ + rhs@).min(longest()))]
    pub const fn saturating_add(self, rhs: Duration) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == (self@ - rhs@).max(0))]
    pub const fn saturating_sub(self, rhs: Duration) -> Duration;

    #[ensures(result@ == (self@ * rhs@).min(longest()))]
    pub const fn saturating_mul(self, rhs: u32) -> Duration;

    #[ensures(result@ == self@.abs_diff(other@))]
    pub const fn abs_diff(self, other: Duration) -> Duration;

    #[fails_as("overflow", "this duration may overflow")]
    #[requires(nanos@ <= longest())]
    #[ensures(result@ == nanos@)]
    pub const fn from_nanos_u128(nanos: u128) -> Duration;

    #[fails_as("overflow", "this duration may overflow")]
    #[requires(secs_to_nanos(60 * minutes@) <= longest())]
    #[ensures(result@ == secs_to_nanos(60 * minutes@))]
    pub const fn from_mins(minutes: u64) -> Duration;

    #[fails_as("overflow", "this duration may overflow")]
    #[requires(secs_to_nanos(3600 * hours@) <= longest())]
    #[ensures(result@ == secs_to_nanos(3600 * hours@))]
    pub const fn from_hours(hours: u64) -> Duration;

    #[fails_as("panic", "these seconds may be negative, too many, or NaN")]
    #[requires(!(secs < 0.0f32) && secs < 18446744073709551616.0f32)]
    pub fn from_secs_f32(secs: f32) -> Duration;

    #[fails_as("panic", "these seconds may be negative, too many, or NaN")]
    #[requires(!(secs < 0.0f64) && secs < 18446744073709551616.0f64)]
    pub fn from_secs_f64(secs: f64) -> Duration;

    #[ensures(!(result < 0.0f32) && result < 1e20f32)]
    pub const fn as_secs_f32(&self) -> f32;

    pub const fn div_duration_f32(self, rhs: Duration) -> f32;
    pub const fn div_duration_f64(self, rhs: Duration) -> f64;
}

impl Default for Duration {
    #[check(ghost)]
    #[ensures(result@ == 0)]
    fn default() -> Duration;
}

/// Implements an operator whose outcome must lie between zero and `$limit`.
macro_rules! operators {
    ($($Op:ident $op:ident: $L:ident $symbol:tt $R:ident, $limit:ident;)+) => {$(
        impl $Op<$R> for $L {
            type Output = $L;

            #[check(ghost)]
            #[fails_as("overflow", "this time may be out of range")]
            #[requires(0 <= self@ $symbol rhs@ && self@ $symbol rhs@ <= $limit())]
            #[ensures(result@ == self@ $symbol rhs@)]
            fn $op(self, rhs: $R) -> $L;
        }
    )+};
}

operators! {
    Add add: Duration + Duration, longest;
    Sub sub: Duration - Duration, longest;
    Mul mul: Duration * u32, longest;
    Add add: Instant + Duration, latest;
    Sub sub: Instant - Duration, latest;
}

impl Div<u32> for Duration {
    type Output = Duration;

    #[check(ghost)]
    #[fails_as("division", "this division may be by zero")]
    #[requires(rhs@ != 0)]
    #[ensures(result@ == self@ / rhs@)]
    fn div(self, rhs: u32) -> Duration;
}

impl AddAssign for Duration {
    #[check(ghost)]
    #[fails_as("overflow", "this time may be out of range")]
    #[requires(self@ + rhs@ <= longest())]
    #[ensures((^self)@ == self@ + rhs@)]
    fn add_assign(&mut self, rhs: Duration);
}

impl SubAssign for Duration {
    #[check(ghost)]
    #[fails_as("overflow", "this time may be out of range")]
    #[requires(rhs@ <= self@)]
    #[ensures((^self)@ == self@ - rhs@)]
    fn sub_assign(&mut self, rhs: Duration);
}

/// The range of an instant depends on the platform. It is taken to reach from the start of the clock to 2^63
/// nanoseconds, about 292 years, and the present to lie in the first half.
#[opaque]
pub struct Instant(());

#[logic(open, inline)]
fn latest() -> Int {
    pearlite! { i64::MAX@ }
}

impl View for Instant {
    type ViewTy = Int;

    #[logic]
    fn view(self) -> Int;
}

impl Instant {
    #[ensures(0 <= result@ && result@ <= latest() / 2)]
    pub fn now() -> Instant;

    pub fn elapsed(&self) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == (self@ - earlier@).max(0))]
    pub fn duration_since(&self, earlier: Instant) -> Duration;

    #[check(ghost)]
    #[ensures(result@ == (self@ - earlier@).max(0))]
    pub fn saturating_duration_since(&self, earlier: Instant) -> Duration;

    #[check(ghost)]
    #[ensures(match result { Some(gap) => gap@ == self@ - earlier@, None => self@ < earlier@ })]
    pub fn checked_duration_since(&self, earlier: Instant) -> Option<Duration>;

    #[check(ghost)]
    #[ensures(match result { Some(later) => later@ == self@ + by@, None => by@ > 0 && self@ + by@ > latest() })]
    pub fn checked_add(&self, by: Duration) -> Option<Instant>;

    #[check(ghost)]
    #[ensures(match result { Some(earlier) => earlier@ == self@ - by@, None => by@ > 0 && self@ - by@ < 0 })]
    pub fn checked_sub(&self, by: Duration) -> Option<Instant>;
}

impl Sub<Instant> for Instant {
    type Output = Duration;

    #[check(ghost)]
    #[ensures(result@ == (self@ - earlier@).max(0))]
    fn sub(self, earlier: Instant) -> Duration;
}

macro_rules! times {
    ($($Name:ident),+) => {$(
        impl DeepModel for $Name {
            type DeepModelTy = Int;

            #[logic(open, inline)]
            fn deep_model(self) -> Int { self.view() }
        }

        exact_clone!([] $Name);
        total_order!([] $Name);
        impl Copy for $Name {}
        impl Debug for $Name {}
        impl std::hash::Hash for $Name {}
    )+};
}

times!(Duration, Instant);
