// Bugs behind recursion, and in recursive types.
use creusot_std::prelude::*;

pub enum Tree {
    Leaf,
    Node(Box<Tree>, u8, Box<Tree>),
}
#[logic]
pub fn height(t: Tree) -> Int {
    match t {
        Tree::Leaf => 0,
        Tree::Node(l, _, r) => 1 + height(*l).max(height(*r)),
    }
}
#[logic]
pub fn holds(t: Tree, x: u8) -> bool {
    match t {
        Tree::Leaf => false,
        Tree::Node(l, y, r) => y == x || holds(*l, x) || holds(*r, x),
    }
}

pub fn depth(n: u8) -> u8 {
    if n == 0 { 0 } else { depth(n - 1).wrapping_add(50) }
}

pub fn recursive_callee(n: u8) {
    if n < 20 {
        assert!(depth(n) != 250); //~ assertion
    }
}

#[ensures(result@ == height(*t))] //~ postcondition
pub fn measure(t: &Tree) -> u64 {
    match t {
        Tree::Leaf => 0,
        Tree::Node(l, _, r) => {
            let (a, b) = (measure(l), measure(r));
            (if a > 0 { a } else { b }).saturating_add(1)
        }
    }
}

#[ensures(holds(^t, x))]
#[ensures(forall<y: u8> holds(*t, y) ==> holds(^t, y))] //~ postcondition
pub fn insert_cursor(t: &mut Tree, x: u8) {
    let mut at = t;
    let mut steps = 0u8;
    while steps < 2 {
        match at {
            Tree::Node(l, y, r) => {
                at = if x < *y { &mut **l } else { &mut **r };
            }
            Tree::Leaf => break,
        }
        steps += 1;
    }
    *at = Tree::Node(Box::new(Tree::Leaf), x, Box::new(Tree::Leaf));
}

pub fn even(n: u8) -> bool {
    if n == 0 { true } else { odd(n - 1) }
}

pub fn odd(n: u8) -> bool {
    if n == 0 {
        false
    } else if n == 4 {
        true
    } else {
        even(n - 1)
    }
}

#[ensures(result == (n@ % 2 == 0))] //~ postcondition
pub fn mutual(n: u8) -> bool {
    even(n)
}

#[ensures((^v)@.len() == v@.len() + n@)] //~ postcondition
pub fn recursive_push(v: &mut Vec<u8>, n: u8) {
    if n > 0 {
        if n != 3 {
            v.push(n);
        }
        recursive_push(v, n - 1);
    }
}
