// Coercions, autoderef, autoref and default binding modes.
use creusot_std::prelude::*;

#[ensures(result@ == s@.len())]
fn count(s: &[u8]) -> usize {
    s.len()
}

#[ensures(^x == 1u8)]
fn set(x: &mut u8) {
    *x = 1;
}

pub fn unsizing_and_deref(v: Vec<u8>, b: Box<Box<[u8; 4]>>) {
    assert!(count(&[1, 2]) == 2);
    assert!(count(&v) == v.len());
    assert!(count(&**b) == 4);
    assert!(b.len() == 3); //~ assertion
}

pub fn branches_coerce_separately(b: bool) {
    let s: &[u8] = if b { &[1] } else { &[1, 2] };
    assert!(s.len() >= 1);
    assert!(s.len() == 1); //~ assertion
}

pub fn coerced_temporaries_live_on() {
    let s: &[u8] = &vec![1, 2];
    let t: &Vec<u8> = &mut vec![3];
    let u: &mut [u8] = &mut [s[0], t[0]];
    u[0] += 1;
    assert!(u[0] == 2 && u[1] == 3);
}

#[ensures(^x == 2u8)]
pub fn implicit_reborrows(x: &mut u8) {
    set(x);
    let y: &mut u8 = x;
    *y += 1;
    let z: &u8 = x;
    assert!(*z == 2);
}

pub fn no_reborrow_without_a_type(x: &mut u8) {
    let y = x;
    *y = 0;
    *x = 1; //~ E0382
}

#[requires(v@.len() == 0)]
pub fn two_phase(mut v: Vec<usize>) {
    v.push(v.len());
    assert!(v[0] == 0);
}

#[requires(grid@.len() == 1 && grid@[0]@.len() == 1)]
#[ensures((^grid)@[0]@[0] == (1u8, 2u8))]
pub fn writes_through_indexing(grid: &mut Vec<Vec<(u8, u8)>>) {
    set(&mut grid[0][0].0);
    let (_, ref mut second) = grid[0][0];
    *second = 2;
}

#[ensures(match (*pair, ^pair) { ((Some(_), b), (Some(x), y)) => x == b && y == b, (before, after) => before == after })]
pub fn binding_modes(pair: &mut (Option<u8>, u8)) {
    if let (Some(a), b) = pair {
        *a = *b;
    }
}

#[ensures(result == **pair.0)]
pub fn reference_patterns(pair: (&&u8, u8)) -> u8 {
    let (&&a, _) = pair;
    a
}

#[ensures(result@ == if s@.len() < 2 { 0 } else { s@.len() - 2 })]
pub fn slice_patterns(s: &&[u8]) -> usize {
    match s {
        [] | [_] => 0,
        [_, middle @ .., _] => middle.len(),
    }
}

pub struct Meters(pub u8);

impl std::ops::Deref for Meters {
    type Target = u8;

    #[ensures(*result == self.0)]
    fn deref(&self) -> &u8 {
        &self.0
    }
}

impl std::ops::DerefMut for Meters {
    #[ensures(*result == self.0 && ^result == (^self).0)]
    fn deref_mut(&mut self) -> &mut u8 {
        &mut self.0
    }
}

pub fn overloaded_deref() {
    let mut m = Meters(5);
    set(&mut m);
    *m += 1;
    assert!(m.0 == 2);
    assert!(m.saturating_add(1) == 2); //~ assertion
}
