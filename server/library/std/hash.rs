//! Hashing. Nothing is known of a hash.

use std::num::Integer;

pub trait Hash {
    fn hash<H: Hasher>(&self, state: &mut H);
}

pub trait Hasher {
    fn finish(&self) -> u64;
    fn write(&mut self, bytes: &[u8]);
    fn write_u8(&mut self, value: u8);
    fn write_u32(&mut self, value: u32);
    fn write_u64(&mut self, value: u64);
    fn write_usize(&mut self, value: usize);
    fn write_i32(&mut self, value: i32);
    fn write_i64(&mut self, value: i64);
}

pub trait BuildHasher {
    type Hasher: Hasher;

    fn build_hasher(&self) -> Self::Hasher;
    fn hash_one<T: Hash>(&self, value: T) -> u64 where Self: Sized;
}

#[opaque]
pub struct DefaultHasher;

impl DefaultHasher {
    pub fn new() -> DefaultHasher;
}

impl Default for DefaultHasher {}
impl Hasher for DefaultHasher {}

#[opaque]
pub struct RandomState;

impl RandomState {
    pub fn new() -> RandomState;
}

impl BuildHasher for RandomState {
    type Hasher = DefaultHasher;
}

impl Clone for RandomState {}
impl Default for RandomState {}

impl<T: Integer> Hash for T {}
impl Hash for bool {}
impl<T: Hash + ?Sized> Hash for &T {}
impl<T: Hash + ?Sized> Hash for &mut T {}
