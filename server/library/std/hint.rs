//! Hints to the compiler.

#[check(ghost)]
#[ensures(result == value)]
pub const fn black_box<T>(value: T) -> T;

#[check(ghost)]
#[ensures(result == value)]
pub const fn must_use<T>(value: T) -> T;

#[check(ghost)]
#[ensures(if condition { result == yes && resolve(no) } else { result == no && resolve(yes) })]
pub fn select_unpredictable<T>(condition: bool, yes: T, no: T) -> T;

#[check(ghost)]
pub fn spin_loop();

#[check(ghost)]
#[fails_as("assertion", "this unchecked assertion may be false")]
#[requires(condition)]
pub const unsafe fn assert_unchecked(condition: bool);

#[check(ghost)]
#[fails_as("panic", "this `unreachable_unchecked` may be reached")]
#[requires(false)]
pub const unsafe fn unreachable_unchecked() -> !;
