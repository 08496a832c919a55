// The declarations that all generated programs share. Each attribute of a contract is a line of its own.

/**
 * When a destructor runs is seen through `ran`: the compiled `D` logs its number, and Portent's promises `ran(number)`.
 * So at any point of a run, Portent should know `ran` of just the numbers that were logged before it.
 */
export const FOR_PORTENT = `
#[logic(opaque)]
pub fn ran(id: Int) -> bool { dead }
#[logic(opaque)]
pub fn excused(point: Int) -> bool { dead }
impl Drop for D {
    #[trusted]
    #[check(terminates)]
    #[ensures(ran((*self).0@))]
    fn drop(&mut self) {}
}
`;

export const FOR_RUSTC = `
impl Drop for D {
    fn drop(&mut self) { if !std::thread::panicking() { print!("d{} ", self.0); } }
}
pub fn at(point: u32) -> u32 { print!("a{} ", point); point }
pub fn show(run: fn(u32) -> Option<u32>, input: u32) {
    match std::panic::catch_unwind(|| run(input)) { Ok(value) => println!("={:?}", value), _ => println!("=panic") }
}
`;

/** The argument of each program, which keeps some of its values from being folded to constants. */
export const INPUT = 5;

/** A function with a contract, so that it can be used as a value too. */
export function mixer(name: string, number: number): string {
  return `\n#[ensures(result@ == (a@ * 31 + ${number}) % 1009)]\npub fn ${name}(a: u32) -> u32 { crate::mix(a, ${number}) }\n`;
}

export const SHARED = `
#[ensures(result@ == (a@ * 31 + b@) % 1009)]
pub fn mix(a: u32, b: u32) -> u32 { ((a as u64 * 31 + b as u64) % 1009) as u32 }
${mixer("f", 1)}${mixer("g", 2)}
mod other { ${mixer("f", 3)} pub const K: u32 = 2; }
const K: u32 = 1;

pub struct D(pub u32);
impl D {
    fn get(&self) -> u32 { self.0 }
    fn bump(&mut self) -> u32 { self.0 % 7 }
    fn eat(self) -> u32 { self.0 }
    fn me(&self) -> &D { self }
    fn view(&self) -> View<'_> { View(self) }
}
pub struct View<'a>(pub &'a D);
impl Drop for View<'_> { fn drop(&mut self) {} }
impl View<'_> { fn get(&self) -> u32 { self.0.0 } }
pub struct Guard<'a>(pub &'a mut u32);
impl Drop for Guard<'_> {
    #[ensures(^(^self).0 == ^(*self).0 && (*(^self).0)@ == (*(*self).0)@ / 2)]
    fn drop(&mut self) { *self.0 /= 2; }
}
impl Guard<'_> { fn get(&self) -> u32 { *self.0 } }
pub struct Pair { pub l: D, pub r: D, pub n: u32 }
#[repr(packed)]
pub struct Packed { pub l: D, pub r: D, pub n: u32 }
pub enum One { Only(D, D) }
pub struct Wrap(pub D);
impl std::ops::Deref for Wrap {
    type Target = D;
    #[ensures(*result == self.0)]
    fn deref(&self) -> &D { &self.0 }
}
fn pass<T>(value: T) -> T { value }
fn first<T>(kept: T, _dropped: D) -> T { kept }

#[derive(Clone, Copy)]
pub struct N(pub u32);
impl std::ops::Add for N {
    type Output = N;
    #[ensures(result.0@ == (self.0@ * 31 + other.0@) % 1009)]
    fn add(self, other: N) -> N { N(mix(self.0, other.0)) }
}
impl std::ops::AddAssign for N {
    #[ensures((^self).0@ == ((*self).0@ * 31 + other.0@) % 1009)]
    fn add_assign(&mut self, other: N) { self.0 = mix(self.0, other.0); }
}
#[derive(Clone, Copy)]
pub enum E { A, B(u32), C(u32, u32), R { x: u32, y: u32 } }

fn as_once<F: FnOnce() -> u32>(f: F) -> F { f }
fn as_mut<F: FnMut() -> u32>(f: F) -> F { f }
// A helper that calls a closure cannot be verified by itself, so its goals are stated at each call.
#[cfg_attr(portent, transparent)]
fn call_once<F: FnOnce() -> u32>(f: F) -> u32 { f() }
#[cfg_attr(portent, transparent)]
fn call_twice<F: FnMut() -> u32>(mut f: F) -> u32 { mix(f(), f()) }

macro_rules! m { ($e:expr) => { mix($e, 4) }; }
macro_rules! twice { ($e:expr) => { mix($e, $e) }; }
macro_rules! backwards { ($a:expr) => { $a }; ($a:expr, $($rest:expr),+) => { mix(backwards!($($rest),+), $a) }; }
macro_rules! scoped { ($e:expr) => {{ let a = 7; let h = $e; mix(a, h) }}; }
macro_rules! bind { ($name:ident = $e:expr) => { let a = $e; let mut $name = mix(a, 5); }; }
macro_rules! triple { ($e:expr) => { 3 * $e }; }
macro_rules! triple_tokens { ($($t:tt)*) => { 3 * $($t)* }; }
macro_rules! sort { (a) => { 1u32 }; (1) => { 2u32 }; ($i:ident) => { 3u32 }; ($l:literal) => { 4u32 }; ($t:tt) => { 5u32 }; ($($t:tt)*) => { 6u32 }; }
macro_rules! sort_expr { ($e:expr) => { sort!($e) }; }
macro_rules! sort_ident { ($i:ident) => { sort!($i) }; }
macro_rules! sort_tokens { ($($t:tt)*) => { sort!($($t)*) }; }
macro_rules! escape { ($e:expr) => { 'l0: loop { break 'l0 $e; } }; }
`;
