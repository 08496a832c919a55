include!("items.rs");

fn width(index: usize) -> u8 {
    let widths = include!("widths.in");
    widths[index % 2]
}

pub fn fits() -> u8 { width(1) + limit!() + one() }

pub fn too_much() -> u8 {
    width(1) + limit!() + 2 //~ overflow
}
