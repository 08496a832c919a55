use creusot_std::prelude::*;

#[ensures((^v)@.len() <= most@)]
pub fn shrink(v: &mut Vec<u8>, most: usize) {
    let start = snapshot!(v@.len());
    #[invariant(v@.len() <= *start)]
    while v.len() > most {
        v.pop();
    }
}

pub fn fill(v: &mut [u8]) {
    for cell in v.iter_mut() {
        *cell = 7;
    }
}

pub fn count_down(n: &mut u8, stop: u8) -> bool {
    loop {
        if *n == 0 {
            return false;
        }
        *n -= 1;
        if *n == stop {
            break;
        }
    }
    true
}

pub fn unrolled(n: &mut u8) {
    for _ in 0..3 {
        *n /= 2;
    }
}

pub struct Link {
    pub next: Option<Box<Link>>,
    pub mark: bool,
}

pub fn mark_last(first: &mut Link) {
    let mut at = first;
    while at.next.is_some() {
        at = at.next.as_mut().unwrap();
    }
    at.mark = true;
}
