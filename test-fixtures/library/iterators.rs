use creusot_std::prelude::*;
use creusot_std::std::iter::total;

#[ensures(result@ == (end@ - start@).max(0))]
pub fn length_of_a_range(start: u8, end: u8) -> u32 {
    let mut count = 0;
    #[invariant(count@ == produced.len())]
    for _ in start..end {
        count += 1;
    }
    count
}

pub fn inclusive_range_reaches_the_maximum() {
    for n in 0..=u8::MAX {
        let _ = n + 1; //~ overflow
    }
}

pub fn backwards_and_in_steps(s: &[u8]) {
    for i in (0..s.len()).rev() {
        let _ = s[i];
    }
    for i in (1..s.len()).step_by(2) {
        assert!(i % 2 == 1 && s[i] == s[i]);
    }
    assert!((1..4).rev().next() == Some(3) && (1..=4).next_back() == Some(4) && (3..7usize).len() == 4);
}

pub fn skipping_moves_a_backward_range() {
    let mut range = 5..3;
    range.nth(0);
    assert!(range.start == 5); //~ assertion
}

pub fn step_of_zero(step: usize) {
    (0..9).step_by(step); //~ panic
}

#[ensures((^v)@.len() == v@.len() && forall<i> 0 <= i && i < v@.len() ==> (^v)[i]@ == v[i]@ / 2)]
pub fn halve(v: &mut Vec<u8>) {
    #[invariant(forall<i> 0 <= i && i < produced.len() ==> (^produced[i])@ == produced[i]@ / 2)]
    for n in v {
        *n /= 2;
    }
}

#[requires(s@.len() == 3)]
#[ensures((^s)[0]@ == 0 && (^s)[2] == s[2])]
pub fn unvisited_elements_stay(s: &mut [u8]) {
    *s.iter_mut().next().unwrap() = 0;
}

#[requires(s@.len() == 3)]
#[ensures((^s)[0] == s[0])] //~ postcondition
pub fn visited_elements_change(s: &mut [u8]) {
    *s.iter_mut().next().unwrap() = 0;
}

pub fn indices_and_pairs(a: &[u8], b: &[u8]) {
    for (i, n) in a.iter().enumerate() {
        assert!(a[i] == *n);
    }
    for (i, n) in a.iter().enumerate().rev() {
        assert!(a[i] == *n);
    }
    for (i, (x, y)) in a.iter().zip(b).enumerate() {
        assert!(a[i] == *x && b[i] == *y);
    }
}

pub fn indices_of_one_do_not_fit_another(a: &[u8], b: &[u8]) {
    for (i, _) in a.iter().enumerate() {
        let _ = b[i] == 0; //~ bounds
    }
}

pub fn endless_indices() {
    std::iter::repeat(0).enumerate(); //~ overflow
}

#[ensures(result@.len() == s@.len() && forall<i> 0 <= i && i < s@.len() ==> result[i]@ == s[i]@ + 1)]
pub fn successors(s: &[u8]) -> Vec<u32> {
    s.iter().map(|n| *n as u32 + 1).collect()
}

pub fn mapping_may_overflow(s: &[u8]) -> Vec<u8> {
    s.iter().map(|n| n + 1).collect() //~ overflow
}

#[requires(s@.len() > 1 && s[0]@ == 0)]
pub fn later_items_are_checked_too(s: &[u8]) -> Vec<u8> {
    s.iter().map(|n| n + 1).collect() //~ overflow
}

#[ensures(forall<i> 0 <= i && i < result@.len() ==> result[i]@ % 2 == 0)]
#[ensures(forall<i> 0 <= i && i < s@.len() && s[i]@ % 2 == 0 ==> result@.contains(s[i]))]
pub fn even(s: &[u8]) -> Vec<u8> {
    s.iter().copied().filter(|n| n % 2 == 0).collect()
}

#[ensures(result@.len() == s@.len())] //~ postcondition
pub fn filter_drops_some(s: &[u8]) -> Vec<u8> {
    s.iter().copied().filter(|n| n % 2 == 0).collect()
}

#[ensures(forall<i> 0 <= i && i < result@.len() ==> result[i]@ < 255)]
pub fn predecessors(s: &[u8]) -> Vec<u8> {
    s.iter().filter_map(|n| n.checked_sub(1)).collect()
}

#[ensures(result@ == s@.reverse())]
pub fn reversed(s: &[u8]) -> Vec<u8> {
    s.iter().rev().cloned().collect()
}

#[ensures(result@ == a@.concat(b@))]
pub fn joined(a: Vec<u8>, b: Vec<u8>) -> Vec<u8> {
    a.into_iter().chain(b).collect()
}

#[requires(v@.len() >= 5)]
#[ensures(result@ == v@.subsequence(2, 5))]
pub fn middle(v: Vec<u8>) -> Vec<u8> {
    v.into_iter().skip(2).take(3).collect()
}

#[ensures(result@.len() == 3)] //~ postcondition
pub fn take_may_fall_short(v: Vec<u8>) -> Vec<u8> {
    v.into_iter().take(3).collect()
}

#[ensures(result == exists<i> 0 <= i && i < s@.len() && s[i]@ == 0)]
pub fn has_zero(s: &[u8]) -> bool {
    s.iter().any(|n| *n == 0)
}

#[ensures(result == forall<i> 0 <= i && i < s@.len() ==> s[i]@ == 0)]
pub fn only_zeros(s: &[u8]) -> bool {
    s.iter().all(|n| *n == 0)
}

#[ensures(result ==> s@.len() > 0)] //~ postcondition
pub fn all_holds_of_nothing(s: &[u8]) -> bool {
    s.iter().all(|n| *n == 0)
}

#[ensures(match result {
    Some(at) => s[at]@ == 0 && forall<i> 0 <= i && i < at@ ==> s[i]@ != 0,
    None => forall<i> 0 <= i && i < s@.len() ==> s[i]@ != 0,
})]
pub fn first_zero(s: &[u8]) -> Option<usize> {
    s.iter().position(|n| *n == 0)
}

#[ensures(match result { Some(n) => n@ > 9 && s@.contains(*n), None => true })]
pub fn some_large(s: &[u8]) -> Option<&u8> {
    s.iter().find(|n| **n > 9)
}

#[requires(s@.len() > 0)]
#[ensures(forall<i> 0 <= i && i < s@.len() ==> result.0 <= s[i] && s[i] <= result.1)]
pub fn extremes(s: &[u8]) -> (u8, u8) {
    (*s.iter().min().unwrap(), *s.iter().max().unwrap())
}

pub fn nothing_has_no_maximum(s: &[u8]) -> u8 {
    *s.iter().max().unwrap() //~ unwrap
}

#[requires(s@.len() > 2)]
pub fn counting(s: &[u8]) {
    assert!(s.iter().count() == s.len() && s.iter().last() == s.last() && s.iter().nth(2) == Some(&s[2]));
}

#[requires(s@.len() <= 100 && forall<i> 0 <= i && i < s@.len() ==> s[i]@ <= 1000)]
#[ensures(result@ == total(s@))]
pub fn sum(s: &[u32]) -> u32 {
    s.iter().sum()
}

pub fn sum_may_overflow(s: &[u32]) -> u32 {
    s.iter().sum() //~ overflow
}

#[ensures(result@ < 10)]
pub fn last_digit(s: &[u8]) -> u8 {
    s.iter().fold(0, |_, n| n % 10)
}

pub fn fold_may_overflow(s: &[u8]) -> u8 {
    s.iter().fold(0, |sum, n| sum + n) //~ overflow
}

#[ensures(forall<i> 0 <= i && i < s@.len() ==> (^s)[i]@ == 0)]
pub fn clear_each(s: &mut [u8]) {
    s.iter_mut().for_each(|n| *n = 0);
}

#[ensures(result ==> forall<i> 0 <= i && i + 1 < s@.len() ==> s[i] <= s[i + 1])]
pub fn ascends(s: &[u8]) -> bool {
    s.windows(2).all(|pair| pair[0] <= pair[1])
}

pub fn whole_chunks(s: &[u8]) {
    for chunk in s.chunks_exact(2) {
        let _ = chunk[1] == 0;
    }
    for chunk in s.chunks(2) {
        let _ = chunk[0] == 0;
    }
}

pub fn last_chunk_may_be_short(s: &[u8]) {
    for chunk in s.chunks(2) {
        let _ = chunk[1] == 0; //~ bounds
    }
}

pub fn writing_to_chunks(s: &mut [u8]) {
    for (_, chunk) in s.chunks_mut(2).enumerate() {
        chunk[0] = 0;
    }
    for chunk in s.chunks_exact_mut(2) {
        chunk[1] = 0;
    }
}

pub fn writing_past_a_short_chunk(s: &mut [u8]) {
    for chunk in s.chunks_mut(2) {
        chunk[1] = 0; //~ bounds
    }
}

pub fn lines_can_be_numbered(text: &str) -> usize {
    text.lines().enumerate().count()
}

pub fn there_may_be_no_line(text: &str) -> &str {
    text.lines().next().unwrap() //~ unwrap
}

pub fn small_sources() {
    let mut once = std::iter::once(1).fuse();
    assert!(once.next() == Some(1) && once.next().is_none() && once.next().is_none());
    assert!(std::iter::empty::<u8>().next().is_none() && std::iter::repeat(4).next() == Some(4));
    assert!(Some(2).into_iter().len() == 1);
}
