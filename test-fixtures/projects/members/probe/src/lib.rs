// A member only because a member's tests depend on it.
pub fn is_checked(n: u8) -> u8 {
    n - 1 //~ overflow
}
