fn main() {}

pub fn is_checked(n: u8) -> u8 {
    n - 1 //~ overflow
}
