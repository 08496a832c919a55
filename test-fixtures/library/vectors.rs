use creusot_std::prelude::*;
use std::collections::VecDeque;

pub fn growing_and_shrinking() {
    let mut v = vec![1, 2, 3];
    v.push(4);
    v.insert(0, 0);
    assert!(v.len() == 5 && v[0] == 0 && v[1] == 1 && v[4] == 4);
    assert!(v.pop() == Some(4) && v.remove(1) == 1 && v[1] == 2);
    assert!(v.swap_remove(0) == 0 && v[0] == 3);
    v.truncate(1);
    v.resize(3, 9);
    assert!(v[0] == 3 && v[2] == 9);
    v.clear();
    assert!(v.is_empty() && v.pop().is_none());
}

pub fn insertion_past_the_end(v: &mut Vec<u8>) {
    v.insert(1, 0); //~ bounds
}

pub fn removal_from_nothing(v: &mut Vec<u8>) {
    v.remove(0); //~ bounds
}

pub fn joining() {
    let (mut v, mut w) = (vec![1], vec![2, 3]);
    v.append(&mut w);
    v.extend_from_slice(&[4]);
    v.extend(vec![5]);
    assert!(w.is_empty() && v.len() == 5 && v[1] == 2 && v[3] == 4 && v[4] == 5);
    let back = v.split_off(3);
    assert!(v.len() == 3 && back[0] == 4);
}

pub fn split_past_the_end(v: &mut Vec<u8>) {
    v.split_off(1); //~ bounds
}

#[ensures(result@ == v@)]
pub fn copy_of_numbers(v: &Vec<u8>) -> Vec<u8> {
    v.clone()
}

#[ensures(result@ == v@)] //~ postcondition
pub fn clones_may_differ<T: Clone>(v: &Vec<T>) -> Vec<T> {
    v.clone()
}

#[ensures(result@.len() == 3 && result[1]@.len() == 2 && result[1][0]@ == 7)]
pub fn grid() -> Vec<Vec<u8>> {
    vec![vec![7; 2]; 3]
}

#[ensures(result[0] == value)] //~ postcondition
pub fn filling_clones_too<T: Clone>(value: T) -> Vec<T> {
    vec![value; 2]
}

#[ensures(forall<i> 0 <= i && i < (^v)@.len() ==> (^v)[i]@ > 0)]
#[ensures(forall<i> 0 <= i && i < v@.len() && v[i]@ > 0 ==> (^v)@.contains(v[i]))]
pub fn keep_positive(v: &mut Vec<i32>) {
    v.retain(|n| *n > 0);
}

#[ensures((^v)@.len() == v@.len())] //~ postcondition
pub fn retain_removes(v: &mut Vec<i32>) {
    v.retain(|n| *n > 0);
}

pub fn draining() {
    let mut v = vec![1, 2, 3];
    let taken: Vec<i32> = v.drain(..2).collect();
    assert!(taken.len() == 2 && taken[1] == 2 && v.len() == 1 && v[0] == 3);
}

pub fn a_forgotten_drain_loses_the_rest() {
    let mut v = vec![1, 2, 3];
    std::mem::forget(v.drain(..2));
    assert!(v.len() == 1); //~ assertion
}

pub fn ranges() {
    let mut a = [0, 1, 2, 3, 4];
    assert!(a[1..3].len() == 2 && a[2..][0] == 2 && a[..=1][1] == 1 && a[5..].is_empty());
    assert!(a.get(5).is_none() && a.get(3..2).is_none() && a.get(1) == Some(&1));
    a[1..3][0] = 9;
    assert!(a[0] == 0 && a[1] == 9 && a[2] == 2 && a[3] == 3);
}

pub fn range_past_the_end(s: &[u8]) -> &[u8] {
    &s[1..] //~ bounds
}

#[requires(s@.len() == 3)]
pub fn inclusive_range_past_the_end(s: &[u8]) -> &[u8] {
    &s[1..=3] //~ bounds
}

pub fn ends_and_halves() {
    let mut a = [1, 2, 3, 4];
    assert!(a.first() == Some(&1) && a.last() == Some(&4) && a.split_first().unwrap().1[0] == 2);
    *a.last_mut().unwrap() = 8;
    let (left, right) = a.split_at_mut(2);
    left[1] = right[1];
    right[0] = 0;
    assert!(a[0] == 1 && a[1] == 8 && a[2] == 0 && a[3] == 8);
}

pub fn half_past_the_end(s: &[u8]) {
    s.split_at(1); //~ bounds
}

pub fn rearranging() {
    let mut a = [1, 2, 3];
    a.swap(0, 1);
    a.reverse();
    assert!(a[0] == 3 && a[1] == 1 && a[2] == 2);
    a.rotate_left(1);
    assert!(a[0] == 1 && a[2] == 3 && a.contains(&3));
    a.fill(7);
    assert!(a[1] == 7 && !a.contains(&3));
    a.copy_from_slice(&[4, 5, 6]);
    assert!(a == [4, 5, 6] && a.starts_with(&[4]));
}

pub fn copying_within() {
    let mut a = [1, 2, 3, 4];
    a.copy_within(..2, 1);
    assert!(a[0] == 1 && a[1] == 1 && a[2] == 2 && a[3] == 4);
}

pub fn copying_past_the_end(a: &mut [u8; 4]) {
    a.copy_within(..2, 3); //~ bounds
}

pub fn swap_out_of_bounds(s: &mut [u8]) {
    s.swap(0, 0); //~ bounds
}

pub fn copy_of_another_length(s: &mut [u8]) {
    s.copy_from_slice(&[1]); //~ panic
}

#[ensures((^v)@.permutation_of(v@))]
#[ensures(forall<i, j> 0 <= i && i < j && j < v@.len() ==> (^v)[i] <= (^v)[j])]
pub fn sorting(v: &mut Vec<u32>) {
    v.sort();
}

#[ensures(forall<i, j> 0 <= i && i < j && j < v@.len() ==> (^v)[i] < (^v)[j])] //~ postcondition
pub fn sorting_keeps_duplicates(v: &mut Vec<u32>) {
    v.sort_unstable();
}

#[ensures(forall<i, j> 0 <= i && i < j && j < v@.len() ==> (^v)[i] >= (^v)[j])]
pub fn sorting_downwards(v: &mut [u32]) {
    v.sort_by(|a, b| b.cmp(a));
}

pub fn comparator_is_not_an_order(v: &mut [u32]) {
    v.sort_by(|_, _| std::cmp::Ordering::Less); //~ precondition
}

#[ensures(forall<i, j> 0 <= i && i < j && j < v@.len() ==> (^v)[i].1 <= (^v)[j].1)]
pub fn sorting_by_key(v: &mut [(u8, u8)]) {
    v.sort_by_key(|pair| pair.1);
}

#[requires(s.deep_model().sorted())]
#[ensures(result == exists<i> 0 <= i && i < s@.len() && s[i] == n)]
pub fn search(s: &[u32], n: u32) -> bool {
    s.binary_search(&n).is_ok()
}

#[ensures(result == exists<i> 0 <= i && i < s@.len() && s[i] == n)] //~ postcondition
pub fn search_needs_order(s: &[u32], n: u32) -> bool {
    s.binary_search(&n).is_ok()
}

#[requires(forall<i, j> 0 <= i && i <= j && j < s@.len() ==> s[i].0 <= s[j].0)]
#[ensures(result == exists<i> 0 <= i && i < s@.len() && s[i].0 == key)]
pub fn search_by(s: &[(u8, u8)], key: u8) -> bool {
    s.binary_search_by(|pair| pair.0.cmp(&key)).is_ok()
}

#[ensures(result == exists<i> 0 <= i && i < s@.len() && s[i].0 == key)] //~ postcondition
pub fn search_by_needs_order(s: &[(u8, u8)], key: u8) -> bool {
    s.binary_search_by(|pair| pair.0.cmp(&key)).is_ok()
}

#[requires(forall<i, j> 0 <= i && i <= j && j < s@.len() ==> s[i] <= s[j])]
#[ensures(forall<i> 0 <= i && i < s@.len() ==> (s[i] < n) == (i < result@))]
pub fn count_below(s: &[u8], n: u8) -> usize {
    s.partition_point(|item| *item < n)
}

pub fn queue() {
    let mut queue = VecDeque::new();
    queue.push_back(2);
    queue.push_front(1);
    queue.push_back(3);
    queue[1] = 5;
    assert!(queue.front() == Some(&1) && queue.pop_back() == Some(3) && queue.pop_front() == Some(1) && queue[0] == 5);
}

pub fn queue_index_out_of_bounds(queue: &VecDeque<u8>) -> u8 {
    queue[0] //~ bounds
}
