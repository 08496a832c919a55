#[cfg(has_wide)] //~ unsupported
const zero: u8 = 0;

fn main() { //~ unsupported
    match 1u8 {
        zero => {}
        _ => panic!(),
    }
}
