// Invariants of structs that are inferred from the writes, and the ways in which a write can break one.

pub struct Parser<'a> {
    input: &'a [u8],
    pos: usize,
}
impl<'a> Parser<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        Parser { input, pos: 0 }
    }
    fn ok_advance(&mut self) -> u8 {
        let c = self.input[self.pos];
        self.pos += 1;
        c
    }
    pub fn ok_rest(&self) -> &'a [u8] {
        &self.input[self.pos..]
    }
    pub fn ok_left(&self) -> usize {
        self.input.len() - self.pos
    }
    pub fn ok_skip(&mut self) -> usize {
        while self.pos < self.input.len() && self.input[self.pos] == b' ' {
            self.pos += 1;
        }
        self.input.len() - self.pos
    }
    pub fn ok_next(&mut self) -> Option<u8> {
        if self.pos < self.input.len() { Some(self.ok_advance()) } else { None }
    }
}
#[derive(Clone, Debug)]
pub struct Table<T> {
    keys: Vec<u32>,
    values: Vec<T>,
}
impl<T> Table<T> {
    pub fn new() -> Self {
        Table { keys: Vec::new(), values: Vec::new() }
    }
    pub fn ok_add(&mut self, k: u32, v: T) {
        self.keys.push(k);
        self.values.push(v);
    }
    pub fn ok_get(&self, k: u32) -> Option<&T> {
        for i in 0..self.keys.len() {
            if self.keys[i] == k {
                return Some(&self.values[i]);
            }
        }
        None
    }
}

pub struct Grid {
    cells: Vec<u8>,
    w: usize,
    h: usize,
}
impl Grid {
    pub fn new(w: usize, h: usize) -> Option<Grid> {
        let n = w.checked_mul(h)?;
        Some(Grid { cells: vec![0; n], w, h })
    }
    pub fn ok_at(&self, x: usize, y: usize) -> Option<u8> {
        if x < self.w && y < self.h { Some(self.cells[y * self.w + x]) } else { None }
    }
}

pub struct Leaky {
    v: Vec<u8>,
    i: usize,
}
impl Leaky {
    pub fn new() -> Leaky {
        Leaky { v: vec![1], i: 0 }
    }
    pub fn index(&mut self) -> &mut usize {
        &mut self.i
    }
    pub fn bad_get(&self) -> u8 {
        self.v[self.i] //~ bounds
    }
}

mod lent_by_pattern {
    pub struct A {
        v: Vec<u8>,
        i: usize,
    }
    impl A {
        pub fn new() -> A {
            A { v: vec![1], i: 0 }
        }
        pub fn bad_pattern(&self) -> u8 {
            self.v[self.i] //~ bounds
        }
    }
    pub fn w(A { i, .. }: &mut A) {
        *i = 5;
    }
}

mod derived_default {
    #[derive(Default)]
    pub struct A {
        v: Vec<u8>,
        i: usize,
    }
    impl A {
        pub fn new() -> A {
            A { v: vec![1], i: 0 }
        }
        pub fn bad_derived(&self) -> u8 {
            self.v[self.i] //~ bounds
        }
    }
}

mod public_field {
    pub struct A {
        pub v: Vec<u8>,
        i: usize,
    }
    impl A {
        pub fn new() -> A {
            A { v: vec![1], i: 0 }
        }
        pub fn bad_public(&self) -> u8 {
            self.v[self.i] //~ bounds
        }
    }
}

mod child_module {
    pub struct A {
        v: Vec<u8>,
        i: usize,
    }
    impl A {
        pub fn new() -> A {
            A { v: vec![1], i: 0 }
        }
        pub fn bad_child(&self) -> u8 {
            self.v[self.i] //~ bounds
        }
    }
    pub mod c {
        pub fn w(a: Vec<super::A>) -> Vec<super::A> {
            let mut a = a;
            if a.len() > 0 {
                a[0].v.clear();
            }
            a
        }
    }
}

mod constructor_as_value {
    pub struct A(u8);
    impl A {
        pub fn new() -> A {
            A(1)
        }
        pub fn bad_ctor(&self) -> u8 {
            1 / self.0 //~ division
        }
        pub fn of(o: Option<u8>) -> Option<A> {
            o.map(A)
        }
    }
}

mod constant {
    pub struct A {
        n: u8,
    }
    pub const Z: A = A { n: 0 };
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_const(&self) -> u8 {
            1 / self.n //~ division
        }
    }
}

mod seen_midway {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_midway(&self) -> u8 {
            1 / self.n //~ division
        }
        pub fn w(&mut self, f: impl Fn(&A)) {
            self.n = 0;
            f(self); //~ precondition
            self.n = 1;
        }
    }
}

mod writing_closure {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_closure(&self) -> u8 {
            1 / self.n //~ division
        }
        pub fn w(&mut self) -> impl FnMut() + '_ {
            || self.n = 0
        }
    }
}

mod lemma_about_inv {
    use creusot_std::prelude::*;
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_lemma(&self, x: u8) -> u8 {
            proof_assert!({
                l();
                inv(A { n: 0u8 })
            });
            x / self.n + 1 //~ division overflow
        }
    }
    #[logic]
    #[ensures(forall<a: A> inv(a))]
    fn l() {}
}

mod forgotten_field {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_forgot(&self) -> u8 {
            1 / self.n //~ division
        }
        pub fn w(&mut self) {
            let r = &mut self.n;
            *r = 0;
            std::mem::forget(r);
        }
    }
}

mod forgotten_borrow {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_forgot_whole(&self) -> u8 {
            1 / self.n //~ division
        }
        pub fn w(&mut self) {
            self.n = 0;
            std::mem::forget(self);
        }
    }
}

mod dropped {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_dropped(&self) -> u8 {
            1 / self.n //~ division
        }
        pub fn w(mut self) {
            self.n = 0;
        }
    }
    impl Drop for A {
        fn drop(&mut self) {
            self.bad_dropped();
        }
    }
}

mod opaque_result {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_opaque(&self) -> u8 {
            1 / self.n //~ division
        }
    }
    pub trait G {
        fn g(&self) -> u8;
    }
    impl G for A {
        fn g(&self) -> u8 {
            self.bad_opaque()
        }
    }
    pub fn w() -> impl G {
        A { n: 0 }
    }
}

mod captured {
    pub struct A {
        n: u8,
    }
    impl A {
        pub fn new() -> A {
            A { n: 1 }
        }
        pub fn bad_captured(&self) -> u8 {
            1 / self.n //~ division
        }
    }
    pub fn w() -> impl Fn() -> u8 {
        let a = A { n: 0 };
        move || a.bad_captured()
    }
}
