mod shapes;

pub use shapes::square::perimeter;

pub fn rolls() -> u8 {
    rand::random() //~ unsupported
}

pub fn forgot_a_dependency() -> u8 {
    dice::roll() //~ E0433
}
