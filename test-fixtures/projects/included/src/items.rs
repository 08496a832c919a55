macro_rules! limit { () => { 252 } }

fn one() -> u8 { 1 }

pub fn next(x: u8) -> u8 {
    x + 1 //~ overflow
}
