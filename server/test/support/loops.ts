// Simple loops with contracts and no invariants, for the quick fix that finds them.
export const LOOPS: Readonly<Record<string, string>> = {
  count: `
#[ensures(result == n)]
fn count(n: u32) -> u32 {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    i
}`,
  double: `
#[requires(n@ <= 1000)]
#[ensures(result@ == 2 * n@)]
fn double(n: u32) -> u32 {
    let mut total = 0;
    for _ in 0..n {
        total += 2;
    }
    total
}`,
  add: `
#[requires(a@ + b@ <= u32::MAX@)]
#[ensures(result@ == a@ + b@)]
fn add(a: u32, mut b: u32) -> u32 {
    let mut sum = a;
    while b > 0 {
        sum += 1;
        b -= 1;
    }
    sum
}`,
  multiply: `
#[requires(a@ <= 1000 && b@ <= 1000)]
#[ensures(result@ == a@ * b@)]
fn multiply(a: u32, b: u32) -> u32 {
    let mut product = 0;
    let mut i = 0;
    while i < b {
        product += a;
        i += 1;
    }
    product
}`,
  triangle: `
#[requires(n@ <= 1000)]
#[ensures(2 * result@ == n@ * (n@ + 1))]
fn triangle(n: u32) -> u32 {
    let mut sum = 0;
    let mut i = 0;
    while i < n {
        i += 1;
        sum += i;
    }
    sum
}`,
  divide: `
#[requires(d@ > 0)]
#[ensures(result.0@ * d@ + result.1@ == n@ && result.1 < d)]
fn divide(n: u32, d: u32) -> (u32, u32) {
    let mut quotient = 0;
    let mut rest = n;
    while rest >= d {
        rest -= d;
        quotient += 1;
    }
    (quotient, rest)
}`,
  fill: `
#[ensures((^v)@.len() == v@.len())]
#[ensures(forall<j: Int> 0 <= j && j < v@.len() ==> (^v)@[j] == x)]
fn fill(v: &mut Vec<u32>, x: u32) {
    let mut i = 0;
    while i < v.len() {
        v[i] = x;
        i += 1;
    }
}`,
  clear: `
#[ensures(forall<j: Int> 0 <= j && j < s@.len() ==> (^s)@[j]@ == 0)]
fn clear(s: &mut [u8]) {
    for i in 0..s.len() {
        s[i] = 0;
    }
}`,
  clear_backwards: `
#[ensures(forall<j: Int> 0 <= j && j < s@.len() ==> (^s)@[j]@ == 0)]
fn clear_backwards(s: &mut [u8]) {
    let mut i = s.len();
    while i > 0 {
        i -= 1;
        s[i] = 0;
    }
}`,
  increment: `
#[requires(forall<j: Int> 0 <= j && j < s@.len() ==> s@[j]@ < 200)]
#[ensures(forall<j: Int> 0 <= j && j < s@.len() ==> (^s)@[j]@ == s@[j]@ + 1)]
fn increment(s: &mut [u8]) {
    for i in 0..s.len() {
        s[i] += 1;
    }
}`,
  copy: `
#[requires(from@.len() == to@.len())]
#[ensures(forall<j: Int> 0 <= j && j < from@.len() ==> (^to)@[j] == from@[j])]
fn copy(from: &[u32], to: &mut [u32]) {
    for i in 0..from.len() {
        to[i] = from[i];
    }
}`,
  iota: `
#[ensures(result@.len() == n@)]
#[ensures(forall<j: Int> 0 <= j && j < n@ ==> result@[j]@ == j)]
fn iota(n: usize) -> Vec<usize> {
    let mut out = Vec::new();
    for i in 0..n {
        out.push(i);
    }
    out
}`,
  sum: `
#[logic]
#[variant(n)]
fn sum_to(s: Seq<u8>, n: Int) -> Int {
    pearlite! { if n <= 0 { 0 } else { sum_to(s, n - 1) + s[n - 1]@ } }
}

#[requires(s@.len() <= 1000)]
#[ensures(result@ == sum_to(s@, s@.len()))]
fn sum(s: &[u8]) -> u64 {
    let mut total = 0;
    for i in 0..s.len() {
        total += s[i] as u64;
    }
    total
}`,
  count_zeros: `
#[ensures(result@ <= s@.len())]
fn count_zeros(s: &[u8]) -> usize {
    let mut zeros = 0;
    for x in s.iter() {
        if *x == 0 {
            zeros += 1;
        }
    }
    zeros
}`,
  find: `
#[ensures(match result {
    Some(at) => s@[at@] == x,
    None => forall<j: Int> 0 <= j && j < s@.len() ==> s@[j] != x,
})]
fn find(s: &[u32], x: u32) -> Option<usize> {
    let mut i = 0;
    while i < s.len() {
        if s[i] == x {
            return Some(i);
        }
        i += 1;
    }
    None
}`,
  contains: `
#[ensures(result == exists<j: Int> 0 <= j && j < s@.len() && s@[j] == x)]
fn contains(s: &[u32], x: u32) -> bool {
    for i in 0..s.len() {
        if s[i] == x {
            return true;
        }
    }
    false
}`,
  all_even: `
#[ensures(result == forall<j: Int> 0 <= j && j < s@.len() ==> s@[j]@ % 2 == 0)]
fn all_even(s: &[u32]) -> bool {
    let mut even = true;
    for i in 0..s.len() {
        even = even && s[i] % 2 == 0;
    }
    even
}`,
  maximum: `
#[requires(s@.len() > 0)]
#[ensures(forall<j: Int> 0 <= j && j < s@.len() ==> s@[j] <= result)]
#[ensures(exists<j: Int> 0 <= j && j < s@.len() && s@[j] == result)]
fn maximum(s: &[i32]) -> i32 {
    let mut best = s[0];
    for i in 1..s.len() {
        if s[i] > best {
            best = s[i];
        }
    }
    best
}`,
  position_of_least: `
#[requires(s@.len() > 0)]
#[ensures(result@ < s@.len())]
#[ensures(forall<j: Int> 0 <= j && j < s@.len() ==> s@[result@] <= s@[j])]
fn position_of_least(s: &[i32]) -> usize {
    let mut best = 0;
    let mut i = 1;
    while i < s.len() {
        if s[i] < s[best] {
            best = i;
        }
        i += 1;
    }
    best
}`,
  reverse: `
#[ensures((^v)@.len() == v@.len())]
#[ensures(forall<j: Int> 0 <= j && j < v@.len() ==> (^v)@[j] == v@[v@.len() - 1 - j])]
fn reverse(v: &mut Vec<u32>) {
    let n = v.len();
    for i in 0..n / 2 {
        v.swap(i, n - 1 - i);
    }
}`,
};
