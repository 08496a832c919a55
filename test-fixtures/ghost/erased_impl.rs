// The compiled program has no inherent `level`, and calls the trait's.
use creusot_std::prelude::*;

struct Gauge;

trait Level {
    fn level(&self) -> u8 { //~ unsupported
        0
    }
}

impl Level for Gauge {}

fn reads() -> u8 {
    ghost! {
        impl Gauge { //~ unsupported
            fn level(&self) -> u8 { //~ unsupported
                1
            }
        }
    };
    1 / Gauge.level()
}
