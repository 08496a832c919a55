extern crate halve;

pub mod sums {
    // A crate has no name among the values.
    use halve;

    pub fn halve(x: u8) -> u8 { x / halve::BY }
}

pub trait Shape {
    fn sides(&self) -> u8;
}

pub fn bare_object(shape: Box<Shape>, other: &Shape) -> u8 {
    shape.sides() + other.sides() //~ overflow
}
