use creusot_std::logic::{FMap, FSet, Mapping, Nat, Set, such_that};
use creusot_std::prelude::*;

#[requires(s.len() > 1)]
pub fn sequences(s: Snapshot<Seq<Int>>) {
    proof_assert!(s.push_back(1).pop_back() == *s && s.push_front(1).tail() == *s);
    proof_assert!(s.reverse().reverse() == *s && s.insert(1, 7).removed(1) == *s);
    proof_assert!(s.get(-1) == None && s.contains(s[1]) && s[..1].concat(s[1..]) == *s);
    proof_assert!(s.map(|n| n + 1)[0] == s[0] + 1 && Seq::create(3, |i| 2 * i)[2] == 4);
    proof_assert!(seq![1, 2].exchange(seq![2, 1], 0, 1) && seq![1, 2].sorted() && seq![1, 2] < seq![1, 3]);
}

pub fn reversal_changes_a_sequence(s: Snapshot<Seq<Int>>) {
    proof_assert!(s.reverse() == *s); //~ assertion
}

pub fn negative_lengths_prove_nothing() {
    proof_assert!(Seq::create(-1, |i| i).len() == -1); //~ assertion
}

#[requires(!s.contains(1))]
pub fn finite_sets(s: Snapshot<FSet<Int>>, t: Snapshot<FSet<Int>>) {
    proof_assert!(s.insert(1).len() == s.len() + 1 && s.insert(1).remove(1).ext_eq(*s));
    proof_assert!(s.intersection(*t).is_subset(s.union(*t)) && s.difference(*t).disjoint(*t));
    proof_assert!(s.is_empty() || s.contains(s.peek()));
    proof_assert!(FSet::interval(2, 5).len() == 3 && !s.filter(|n| n > 0).contains(0));
    proof_assert!(s.union(*t) == t.union(*s));
}

pub fn members_may_be_shared(s: Snapshot<FSet<Int>>, t: Snapshot<FSet<Int>>) {
    proof_assert!(s.union(*t).len() == s.len() + t.len()); //~ assertion
}

pub fn the_empty_set_has_nothing_to_peek(s: Snapshot<FSet<Int>>) {
    proof_assert!(s.contains(s.peek())); //~ assertion
}

#[requires(!m.contains(1))]
pub fn finite_maps(m: Snapshot<FMap<Int, bool>>) {
    proof_assert!(m.insert(1, true)[1] && m.insert(1, true).len() == m.len() + 1);
    proof_assert!(m.insert(1, true).remove(1) == *m && m.subset(m.insert(1, true)));
    proof_assert!(m.union(FMap::singleton(1, false)).get(1) == Some(false) && !m.keys().contains(1));
    proof_assert!(m.contains(2) ==> !m.is_empty() && m.map(|(_, b): (Int, bool)| !b)[2] != m[2]);
}

pub fn overlapping_union_is_unspecified() {
    proof_assert!(FMap::singleton(1, true).union(FMap::singleton(1, true)).len() == 2); //~ assertion
}

pub fn sets_and_mappings() {
    proof_assert!(Set::empty().insert(1).union(Set::from_predicate(|n| n > 5)).contains(9));
    proof_assert!(Mapping::cst(0).set(1, 2)[3] == 0 && such_that(|n: Int| n + 1 == 3) == 2);
}

pub fn no_value_meets_a_false_predicate() {
    proof_assert!(such_that(|n: Int| n < n) < 0); //~ assertion
}

pub fn numbers(n: Snapshot<Nat>) {
    proof_assert!(10.pow2() == 1024 && 64.pow2() == u64::MAX@ + 1 && 3.pow(2) == 9);
    proof_assert!((-7).div_euclid(2) == -4 && (-7).rem_euclid(2) == 1 && 3.abs_diff(5).max(1) == 2);
    proof_assert!((*n + Nat::new(1))@ > 0);
}

pub fn no_natural_is_negative() {
    proof_assert!(Nat::new(-1)@ == -1); //~ assertion
}

pub fn ghost_containers() {
    ghost! {
        let mut s = Seq::new().into_inner();
        s.push_back_ghost(1u8);
        s[0int] = 2;
        let mut m = FMap::new().into_inner();
        m.insert_ghost(1u8, s.pop_front_ghost().unwrap());
        *m.get_mut_ghost(&1).unwrap() += 1;
        let mut set = FSet::new().into_inner();
        set.insert_ghost(m[&1]);
        proof_assert!(s.len() == 0 && m.len() == 1 && set.contains(3u8));
    };
}

pub fn ghost_index_out_of_bounds(s: Ghost<Seq<u8>>) {
    ghost! { s[0int] }; //~ bounds
}
