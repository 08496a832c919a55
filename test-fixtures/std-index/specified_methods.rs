// `extern_spec!` can give a contract to a method of std, inherent or of a trait.
use creusot_std::prelude::*;
use std::collections::VecDeque;
use std::path::PathBuf;

extern_spec! {
    impl<T> VecDeque<T> {
        #[ensures(result@ >= self@.len())]
        fn capacity(&self) -> usize;
    }

    impl Clone for PathBuf {
        #[ensures(result == *self)]
        fn clone(&self) -> PathBuf;
    }
}

pub fn room(queue: &VecDeque<u8>) -> usize {
    queue.capacity() - queue.len()
}

pub fn room_but_one(queue: &VecDeque<u8>) -> usize {
    queue.capacity() - 1 //~ overflow
}

#[ensures(result == *path)]
pub fn copy(path: &PathBuf) -> PathBuf {
    path.clone()
}

#[ensures(result != *path)] //~ postcondition
pub fn another(path: &PathBuf) -> PathBuf {
    path.clone()
}
