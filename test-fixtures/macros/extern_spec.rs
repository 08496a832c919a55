// `extern_spec!` and `#[maintains]`.
use creusot_std::prelude::*;

mod vendor {
    pub struct Gauge<T>(pub T);

    impl<T> Gauge<T> {
        #[trusted]
        pub fn level(&self, limit: u8) -> u8 {
            limit / 2
        }
    }

    pub trait Tick {
        fn tick(&self) -> u8;
    }

    #[trusted]
    pub fn half(x: u32) -> u32 {
        x / 2
    }
}

extern_spec! {
    mod vendor {
        #[requires(x@ % 2 == 0)]
        #[ensures(2 * result@ == x@)]
        fn half(x: u32) -> u32;

        trait Tick {
            #[ensures(result@ > 0)]
            fn tick(&self) -> u8;
        }
    }

    impl<T> vendor::Gauge<T> {
        #[ensures(result <= limit)]
        fn level(&self, limit: u8) -> u8;
    }
}

#[ensures(result@ == 4)]
fn uses_the_postcondition() -> u32 {
    vendor::half(8)
}

fn owes_the_precondition() -> u32 {
    vendor::half(7) //~ precondition
}

#[ensures(result@ <= 9)]
fn method(gauge: vendor::Gauge<bool>) -> u8 {
    gauge.level(9)
}

#[ensures(result@ < 9)] //~ postcondition
fn method_promises_no_more(gauge: vendor::Gauge<bool>) -> u8 {
    gauge.level(9)
}

fn trait_method<T: vendor::Tick>(clock: &T) -> u8 {
    100 / clock.tick()
}

struct Even(u32);

impl Even {
    #[logic]
    fn holds(self) -> bool {
        pearlite! { self.0@ % 2 == 0 }
    }

    #[maintains((mut self).holds())]
    fn shrink(&mut self) {
        if self.0 > 0 {
            self.0 -= 2;
        }
    }

    #[maintains((mut self).holds())] //~ postcondition
    fn spoil(&mut self) {
        self.0 = 1;
    }
}
