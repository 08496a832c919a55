// Bugs that take some rounds to show. rustc judges their counterexamples in `server/test/slow/run-oracle.test.ts`.
use creusot_std::prelude::*;

#[ensures(forall<k> 0 <= k && k < v@.len() - 1 ==> (^v)@[k] == v@[k + 1])] //~ postcondition
pub fn shift_rev(v: &mut [u8]) {
    for i in (1..v.len()).rev() {
        v[i - 1] = v[i];
    }
}

#[ensures(forall<a, b> 0 <= a && a < b && b < (^v)@.len() ==> (^v)@[a]@ <= (^v)@[b]@)] //~ postcondition
pub fn bubble(v: &mut [i32]) {
    let n = v.len();
    for i in 2..n {
        for j in 0..n - i + 1 {
            if v[j] > v[j + 1] {
                v.swap(j, j + 1);
            }
        }
    }
}

#[ensures(forall<k> 0 <= k && k < v@.len() ==> (^v)@[k]@ <= cap@)] //~ postcondition
pub fn clamp_once(v: &mut Vec<u32>, cap: u32) {
    let mut hits = 0usize;
    for x in v.iter_mut() {
        if *x > cap && hits < 2 {
            *x = cap;
            hits += 1;
        }
    }
}

#[ensures(forall<k> 0 <= k && k < (^v)@.len() ==> (^v)@[k]@ != 0)] //~ postcondition
pub fn remove_zeros(v: &mut Vec<u8>) {
    let mut i = 0;
    while i < v.len() {
        if v[i] == 0 {
            v.remove(i);
        }
        i += 1;
    }
}

pub fn ring(n: u8) -> [u8; 5] {
    let mut buf = [0u8; 5];
    let mut at = 0;
    let mut i = 0;
    while i < n {
        buf[at] = i; //~ bounds
        at += 1;
        if at > 5 {
            at = 0;
        }
        i += 1;
    }
    buf
}

pub fn magic(v: &[u32]) {
    let mut state = 0;
    for i in 0..v.len() {
        state = if state == 0 && v[i] == 7411 {
            1
        } else if state == 1 && v[i] == v[0] / 3 {
            2
        } else if state == 2 && v[i] == 90001 {
            3
        } else {
            0
        };
        assert!(state != 3); //~ assertion
    }
}

pub fn stack_machine(code: &[u8]) -> u8 {
    let mut stack: Vec<u8> = vec![0];
    for op in code {
        if *op == 200 {
            stack.push(1);
        } else if *op == 201 && stack.len() > 1 {
            stack.pop();
            stack.pop();
        }
    }
    stack.pop().unwrap() //~ unwrap
}

#[ensures(result@.len() == a@.len() + b@.len())] //~ postcondition
pub fn merge(a: &[i32], b: &[i32]) -> Vec<i32> {
    let (mut out, mut i, mut j) = (Vec::new(), 0, 0);
    while i < a.len() && j < b.len() {
        if a[i] < b[j] {
            out.push(a[i]);
            i += 1;
        } else if a[i] > b[j] {
            out.push(b[j]);
            j += 1;
        } else {
            out.push(a[i]);
            i += 1;
            j += 1;
        }
    }
    while i < a.len() {
        out.push(a[i]);
        i += 1;
    }
    while j < b.len() {
        out.push(b[j]);
        j += 1;
    }
    out
}

pub fn matrix(m: &Vec<Vec<u8>>) -> u8 {
    let mut best = 0;
    for i in 0..m.len() {
        for j in 0..m[0].len() {
            if m[i][j] > best { //~ bounds
                best = m[i][j];
            }
        }
    }
    best
}

#[requires(n@ <= 200)]
pub fn invariant_late(n: u32) {
    let mut i = 0u32;
    let mut x = 0u32;
    #[invariant(x@ <= 3 * i@ + 6 && i <= n)] //~ invariant-preserved
    while i < n {
        x += i;
        i += 1;
    }
}

#[ensures(result@.len() == v@.len())] //~ postcondition
pub fn into_iter(v: Vec<u8>) -> Vec<u8> {
    let mut out = Vec::new();
    let mut last = None;
    for x in v {
        if last != Some(x) {
            out.push(x);
        }
        last = Some(x);
    }
    out
}

#[requires(n@ <= 100)]
pub fn round_forty(n: u8) -> u8 {
    let mut x = 20u8;
    for _ in 0..n {
        x += 6; //~ overflow
    }
    x
}

pub fn rev_inclusive(n: u8) {
    let mut c = 0u8;
    for _ in (0..=n).rev() {
        c += 1;
        assert!(c != 4); //~ assertion
    }
}

pub fn mut_enumerate(v: &mut [u8]) {
    for (i, x) in v.iter_mut().enumerate() {
        *x = 0;
        assert!(i != 3); //~ assertion
    }
}

pub fn chunks(v: &[u8]) -> u8 {
    let mut c = 0u8;
    let mut first = true;
    for w in v.chunks(2) {
        if !first {
            c = w[1]; //~ bounds
        }
        first = false;
    }
    c
}

#[ensures(result ==> exists<k> 0 <= k && k < v@.len() && v@[k] == x)] //~ postcondition
pub fn generic<T: Copy>(v: &[T], x: T) -> bool {
    let mut n = 0usize;
    while n < v.len() {
        n += 1;
    }
    n == 3
}
