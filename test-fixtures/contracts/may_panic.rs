// portent: no-infer
// A documented panic. It excuses the steps of the function's own body that stop the program, and nothing else.

#[cfg_attr(portent, may_panic(i@ >= v@.len()))]
#[ensures(i@ < v@.len() && result == v@[i@])]
pub fn at(v: &Vec<u8>, i: usize) -> u8 { v[i] }

#[cfg_attr(portent, may_panic(i@ > v@.len()))]
pub fn too_narrow(v: &[u8], i: usize) -> u8 { v[i] } //~ bounds

#[cfg_attr(portent, may_panic(b@ == 0))]
#[cfg_attr(portent, may_panic(a == None))]
#[ensures(b@ > 0 && a != None)]
pub fn two_conditions(a: Option<u8>, b: u8) -> u8 {
    assert!(b != 0, "no divisor");
    a.unwrap() / b
}

#[cfg_attr(portent, may_panic(x@ == 255))]
#[ensures(result@ == x@ + 1)]
pub fn next(x: u8) -> u8 { x + 1 }

// The condition is about the values on entry.
#[cfg_attr(portent, may_panic((*x)@ == 0))]
pub fn after_a_write(x: &mut u8) {
    *x /= 2;
    assert!(*x != 0); //~ assertion
}

// It need not panic, so its postcondition has to hold there too.
#[cfg_attr(portent, may_panic(x@ == 0))]
#[ensures(result@ > 0)] //~ postcondition
pub fn returns_anyway(x: u8) -> u8 { x }

#[cfg_attr(portent, may_panic(x@ == 0))]
pub fn lenient(x: u8) {}

#[cfg_attr(portent, may_panic(x@ == 0))]
#[ensures(x@ > 0)] //~ postcondition
pub fn learns_nothing(x: u8) { lenient(x) }

pub fn excludes(v: &Vec<u8>) -> u8 { if v.len() > 2 { at(v, 2) } else { 0 } }

pub fn ignores(v: &Vec<u8>) -> u8 { at(v, 2) } //~ panic

#[cfg_attr(portent, may_panic(v@.len() < 3))]
#[ensures(result == v@[2])]
pub fn declares(v: &Vec<u8>) -> u8 { at(v, 2) }

#[cfg_attr(portent, may_panic(v@.len() < 2))]
pub fn declares_too_little(v: &Vec<u8>) -> u8 { at(v, 2) } //~ panic

pub fn as_a_value(x: Option<u8>) -> Option<u8> { x.map(next) } //~ precondition

#[requires(x@ > 0)]
pub fn needs(x: u8) {}

#[cfg_attr(portent, may_panic(true))]
pub fn not_a_precondition(x: u8) { needs(x) } //~ precondition

#[cfg_attr(portent, may_panic(true))]
pub fn not_undefined_behaviour(v: &[u8]) -> u8 { unsafe { *v.get_unchecked(0) } } //~ bounds

#[cfg_attr(portent, may_panic(true))]
pub fn not_a_proof(x: u8) { proof_assert!(x@ > 0); } //~ assertion

// The closure may be called later, or never.
#[cfg_attr(portent, may_panic(true))]
pub fn not_a_closure(v: &[u8]) { let _lazy = v.iter().map(|x| *x + 1); } //~ overflow

#[cfg_attr(portent, may_panic(true))]
#[ensures(false)]
pub fn not_ghost_code() { ghost! { panic!() }; } //~ unsupported

#[logic] //~ attribute
#[cfg_attr(portent, may_panic(true))]
pub fn not_logic() -> bool { true }

pub trait Halve {
    #[cfg_attr(portent, may_panic(x@ == 0))]
    #[ensures(result@ > 0)]
    fn halve(x: u8) -> u8;
}

impl Halve for u8 {
    #[cfg_attr(portent, may_panic(x@ == 0))]
    #[ensures(result@ > 0)]
    fn halve(x: u8) -> u8 { assert!(x > 0); x }
}

impl Halve for u16 {
    #[cfg_attr(portent, may_panic(x@ < 2))]
    #[ensures(result@ > 0)]
    fn halve(x: u8) -> u8 { assert!(x > 1); x } //~ refinement
}

impl Halve for u32 {
    #[requires(x@ > 0)]
    #[ensures(result@ > 0)]
    fn halve(x: u8) -> u8 { x } //~ refinement
}

impl Halve for u64 {
    #[ensures(result == x)]
    fn halve(x: u8) -> u8 { x } //~ refinement
}

#[cfg_attr(portent, may_panic(x@ == 0))]
#[ensures(result@ > 0)]
pub fn generic<T: Halve>(x: u8) -> u8 { T::halve(x) }

pub struct Bomb(bool);

impl Drop for Bomb {
    #[cfg_attr(portent, may_panic(self.0))]
    fn drop(&mut self) { assert!(!self.0) } //~ refinement
}
