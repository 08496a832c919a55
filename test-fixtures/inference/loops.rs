// Loops with no invariant, or too weak a one. Each that must verify has a twin with a fault that no guess may cover.
use creusot_std::prelude::*;

#[logic]
#[variant(n)]
pub fn pow2(n: Int) -> Int {
    if n <= 0 { 1 } else { 2 * pow2(n - 1) }
}

pub fn keeps_length(n: usize) -> Vec<bool> {
    let mut marks = vec![false; n];
    for i in 0..n {
        marks[i] = true;
    }
    marks
}

pub fn loses_length(n: usize) -> Vec<bool> {
    let mut marks = vec![false; n];
    for i in 0..n {
        marks[i] = true; //~ bounds
        marks.pop();
    }
    marks
}

#[requires(bytes@.len() <= 500)]
pub fn bounded_sum(bytes: &[u8]) -> u32 {
    let mut sum = 0;
    for byte in bytes {
        sum += *byte as u32;
    }
    sum
}

// Every small run is fine, so only the proof can tell.
#[requires(bytes@.len() <= 500)]
pub fn overflowing_sum(bytes: &[u8]) -> u16 {
    let mut sum = 0;
    for byte in bytes {
        sum += *byte as u16; //~ overflow
    }
    sum
}

#[ensures(result == n)]
pub fn counts(n: u64) -> u64 {
    let mut seen = 0;
    for _ in 0..n {
        seen += 1;
    }
    seen
}

#[ensures(result == n)] //~ postcondition
pub fn miscounts_late(n: u64) -> u64 {
    let mut seen = 0;
    for i in 0..n {
        if i != 70_000 {
            seen += 1;
        }
    }
    seen
}

#[ensures(forall<i: Int> 0 <= i && i < v@.len() ==> (^v)@[i]@ == v@[i]@.min(9))]
pub fn beside_a_written_one(v: &mut [u8]) {
    let mut i = 0;
    #[invariant(i@ <= v@.len())]
    while i < v.len() {
        if v[i] > 9 {
            v[i] = 9;
        }
        i += 1;
    }
}

pub fn a_written_one_is_still_proved(n: u8) {
    let mut i = 0;
    #[invariant(i@ < 200)] //~ invariant-preserved
    while i < n {
        i += 1;
    }
}

#[ensures(result == forall<i: Int, j: Int> 0 <= i && i < a@.len() && 0 <= j && j < b@.len() ==> a@[i] != b@[j])]
pub fn disjoint(a: &[u8], b: &[u8]) -> bool {
    for i in 0..a.len() {
        for j in 0..b.len() {
            if a[i] == b[j] {
                return false;
            }
        }
    }
    true
}

#[requires(pow2(n@) <= u64::MAX@ && forall<k: Int> 0 <= k && k <= n@ ==> pow2(k) <= pow2(n@))]
#[ensures(result@ == pow2(n@))]
pub fn power(n: u8) -> u64 {
    let mut product = 1;
    for _ in 1..=n {
        proof_assert!(pow2(produced.len()) == 2 * product@);
        product *= 2;
    }
    product
}

pub struct Node {
    pub next: Option<Box<Node>>,
}

#[logic]
pub fn depth(link: Option<Box<Node>>) -> Int {
    match link {
        None => 0,
        Some(node) => 1 + depth(node.next),
    }
}

#[ensures(depth(^link) == depth(*link) + 1)]
pub fn append(link: &mut Option<Box<Node>>) {
    let mut end = link;
    while let Some(node) = end {
        end = &mut node.next;
    }
    *end = Some(Box::new(Node { next: None }));
}

#[ensures(depth(^link) == depth(*link))] //~ postcondition
pub fn append_is_seen(link: &mut Option<Box<Node>>) {
    let mut end = link;
    while let Some(node) = end {
        end = &mut node.next;
    }
    *end = Some(Box::new(Node { next: None }));
}

pub fn inclusive_steps() {
    let mut range = 254u8..=255;
    assert!(range.next() == Some(254) && range.next() == Some(255) && range.next().is_none());
}

pub fn inclusive_does_not_end_early() {
    let mut range = 254u8..=255;
    range.next();
    assert!(range.next().is_none()); //~ assertion
}
