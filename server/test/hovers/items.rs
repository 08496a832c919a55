use creusot_std::prelude::*;

pub fn numbered(v: &mut Vec<usize>, from: usize) {
    for (at, cell) in v.iter_mut().enumerate() {
        *cell = at;
    }
    for at in from..v.len() {
        v.push(at);
    }
}

// The positions are those of the part, and of what is left, so neither is given as one of `v`.
#[requires(v@.len() > 0)]
pub fn shifted(v: &mut [u8]) {
    for cell in v[1..].iter_mut() {
        *cell = 1;
    }
    let mut rest = v.iter_mut();
    rest.next();
    for other in rest {
        *other = 2;
    }
}

pub fn called(n: &mut u32, again: bool) {
    let mut set = |to: u32| *n = to;
    set(1);
    if again {
        set(2);
    }
}

pub fn called_in_loop(n: &mut u32, rounds: u32) {
    let mut set = |to: u32| *n = to;
    set(9);
    for round in 0..rounds {
        set(round);
    }
}

pub struct Link {
    pub next: Option<Box<Link>>,
    pub mark: bool,
}

#[ensures((^first).mark)]
pub fn mark_all(first: &mut Link) {
    let mut at = first;
    let start = snapshot!(at);
    #[invariant((^at).mark ==> (^*start).mark)]
    while at.next.is_some() {
        at.mark = true;
        at = at.next.as_mut().unwrap();
    }
    at.mark = true;
}
