// A field whose type is out of sight spoils only the code that names it.
use creusot_std::prelude::*;

pub struct Job<'a, T> { tries: u8, task: other::Task<'a, T> }

#[ensures((^job).tries == 1u8)]
pub fn restart<T>(job: &mut Job<'_, T>) { let Job { tries, .. } = job; *tries = 1; }

#[requires(a.tries == b.tries)]
#[ensures(a == b)] //~ postcondition
pub fn not_all_there_is(a: Job<u8>, b: Job<u8>) {}

pub fn takes(job: Job<u8>) {
    let _task = job.task; //~ unsupported
}

pub fn binds(job: &Job<u8>) {
    let Job { task, .. } = job; //~ unsupported
}

pub enum Event { Key(u8), Other(other::Event) }

pub fn cleared(event: Event) -> Event { match event { Event::Key(_) => Event::Key(0), Event::Other(_) => event } }
