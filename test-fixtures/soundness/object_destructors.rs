// Dropping a `dyn` runs the destructor of whatever is behind it, which may never return.
use creusot_std::prelude::*;

pub trait Task {}
pub struct Spinner;
impl Task for Spinner {}

impl Drop for Spinner {
    fn drop(&mut self) {
        loop {}
    }
}

pub struct Queue(pub Vec<Box<dyn Task>>);

#[check(terminates)]
pub fn looks(_queue: &Queue, _task: &dyn Task) {}

#[check(terminates)]
pub fn drops(_queue: Queue) {} //~ unsupported

#[check(terminates)]
pub fn drops_a_peeked_item(_tasks: std::iter::Peekable<&mut std::vec::IntoIter<Spinner>>) {} //~ unsupported

#[check(terminates)]
pub fn drops_a_peeked_number(_numbers: std::iter::Peekable<&mut std::vec::IntoIter<u8>>) {}

pub trait Kind {
    type Held;
}
impl Kind for u8 {
    type Held = u8;
}
impl Kind for bool {
    type Held = Box<dyn Task>;
}
pub struct Slot<K: Kind>(pub K::Held);

#[check(terminates)]
pub fn drops_the_second_instance(_slots: (Slot<u8>, Slot<bool>)) {} //~ unsupported
