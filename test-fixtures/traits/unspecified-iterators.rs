// An iterator without `IteratorSpec`: its own methods are proved for all arguments, and std's leave an open goal.
pub struct Countdown(pub usize);

impl Iterator for Countdown {
    type Item = usize;
    fn next(&mut self) -> Option<usize> { self.0 = self.0.checked_sub(1)?; Some(self.0) }
    fn count(self) -> usize {
        self.0 + 1 //~ overflow
    }
}

pub fn own(items: Countdown) -> usize { items.count() }

pub fn provided(items: Countdown, step: u8) -> u8 {
    items.for_each(|_| panic!()); //~ panic
    step + 1 //~ overflow
}
