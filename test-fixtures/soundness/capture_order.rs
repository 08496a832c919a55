// A closure drops its captures in the order in which rustc meets their uses. The comparison with rustc's MIR checks
// that order here.
use creusot_std::prelude::*;

pub struct First(u8);
pub struct Second(u8);

impl Drop for First {
    fn drop(&mut self) {}
}

impl Drop for Second {
    fn drop(&mut self) {}
}

impl First {
    fn holds(&self) -> bool {
        self.0 > 0
    }
}

pub fn the_target_of_an_assignment_comes_before_the_value(second: Second, first: &mut Option<Second>) {
    let _store = || *first = Some(second);
}

pub fn an_arm_comes_before_the_pattern_of_the_next(second: Option<Second>, first: First) {
    let _choose = move || match second {
        _ if first.holds() => 0,
        Some(_) => 1,
        None => 2,
    };
}
