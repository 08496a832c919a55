use creusot_std::prelude::*;

pub fn clamp(n: &mut u8, limit: u8) {
    if *n > limit {
        *n = limit;
    }
}

pub fn both(n: &mut u8, a: bool, b: bool) {
    if a && !b {
        *n = 1;
    } else if b {
        *n = 2;
    }
}

pub fn pick<'a>(left: &'a mut u8, right: &'a mut u8, first: bool) -> &'a mut u8 {
    if first { left } else { right }
}

pub fn chosen(left: &mut u8, right: &mut u8, first: bool) {
    let target;
    if first {
        target = left;
    } else {
        target = right;
    }
    *target = 9;
}

pub fn arms(n: &mut u8, key: Option<u8>) {
    match key {
        Some(0) => {}
        Some(k) => *n = k,
        None => {
            *n = 0;
        }
    }
}

pub fn early(n: &mut u8, key: Option<u8>) {
    let Some(k) = key else {
        return;
    };
    *n = k;
}

pub fn retarget<'a>(mut r: &'a mut u8, other: &'a mut u8) {
    *r = 1;
    r = other;
    *r = 2;
}
