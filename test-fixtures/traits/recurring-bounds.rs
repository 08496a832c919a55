// Bounds that would lead on for ever if they were taken in the wrong order, or followed with their variables open.
use std::ops::DerefMut;

pub trait Source { fn draw(&mut self) -> u8; }
impl<T: DerefMut> Source for T where T::Target: Source {
    fn draw(&mut self) -> u8 { 0 }
}

pub struct Fixed;
impl Source for Fixed {
    fn draw(&mut self) -> u8 { 4 }
}

pub fn drawn(mut source: Fixed) -> u8 {
    source.draw() + 1 //~ overflow
}

pub trait Like<T: ?Sized> { fn like(&self, other: &T) -> bool; }
impl Like<u8> for Fixed {
    fn like(&self, _: &u8) -> bool { true }
}
impl<T: ?Sized> Like<&T> for Fixed where Fixed: Like<T> {
    fn like(&self, other: &&T) -> bool { Like::<T>::like(self, *other) }
}

pub fn compared() -> bool { Fixed.like(&&1u8) }
