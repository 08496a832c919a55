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
