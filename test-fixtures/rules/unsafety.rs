// Unsafe calls need `unsafe`, and memory behind a raw pointer needs a permission.
use creusot_std::prelude::*;

unsafe fn sharp() {}

fn careful() {
    unsafe { sharp() }
}

unsafe fn passes_it_on() {
    sharp()
}

fn careless() {
    sharp() //~ E0133
}

fn reads_without_a_permission(pointer: *const u8) -> u8 {
    unsafe { *pointer } //~ raw-pointer
}

fn writes_without_a_permission(pointer: *mut u8) {
    unsafe { *pointer = 1 } //~ raw-pointer
}

struct Guard;

impl Drop for Guard {
    fn drop(&mut self) {}
}

fn drops_by_hand(mut guard: Guard) {
    guard.drop(); //~ E0040
}
