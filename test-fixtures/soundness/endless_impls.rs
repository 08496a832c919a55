// Generic code runs the `Drop` and `Clone` impls of what it is given, which may never return.
use creusot_std::prelude::*;

pub struct Spinner(u8);

impl Drop for Spinner {
    fn drop(&mut self) {
        loop {}
    }
}

pub struct Stuck(u8);

impl Clone for Stuck {
    fn clone(&self) -> Self {
        self.clone()
    }
}

#[derive(Clone)]
pub struct Holder(Stuck);

#[derive(Clone)]
pub struct Tree(Vec<Tree>);

#[check(terminates)]
pub fn clears(items: &mut Vec<Spinner>) {
    items.clear() //~ unsupported
}

#[check(terminates)]
pub fn empty<T>(items: &mut Vec<T>) {
    items.clear()
}

#[check(terminates)]
pub fn clears_generically(items: &mut Vec<Spinner>) {
    empty(items) //~ unsupported
}

#[check(terminates)]
pub fn counts(items: &mut Vec<Spinner>) -> usize {
    items.len()
}

#[check(terminates)]
pub fn repeats(item: Stuck) -> Vec<Stuck> {
    vec![item; 2] //~ unsupported
}

#[check(terminates)]
pub fn clones(items: &Vec<Holder>) -> Vec<Holder> {
    items.clone() //~ unsupported
}

#[check(terminates)]
pub fn clones_trees(items: &Vec<Tree>) -> Vec<Tree> {
    items.clone()
}
