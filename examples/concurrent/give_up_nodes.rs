//! Two kinds of node for the template in give_up.rs: a B+ tree, and a hash table whose buckets split. All here is sequential.
#[cfg(creusot)]
use crate::give_up::splits;
use crate::give_up::{Node, Op, Role, found_during_a_split};
use creusot_std::{ghost::invariant::Tokens, logic::Mapping, prelude::{vec, *}};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use std::marker::PhantomData;

const FULL: usize = 8;
const ALL_KEYS: u64 = 1 << 32;
const HASHES: u64 = 61;

/// Where a key belongs.
pub trait Order: Send {
    #[logic]
    fn place_logic(key: u32) -> Int;

    #[ensures(result@ == Self::place_logic(key))]
    fn place(key: u32) -> u64;
}

pub struct ByKey;

impl Order for ByKey {
    #[logic(open, inline)]
    fn place_logic(key: u32) -> Int {
        pearlite! { key@ }
    }

    #[ensures(result@ == Self::place_logic(key))]
    fn place(key: u32) -> u64 {
        key as u64
    }
}

pub struct ByHash;

impl Order for ByHash {
    #[logic]
    #[ensures(0 <= result && result < HASHES@)]
    fn place_logic(key: u32) -> Int {
        pearlite! { key@ % HASHES@ }
    }

    #[ensures(result@ == Self::place_logic(key))]
    fn place(key: u32) -> u64 {
        key as u64 % HASHES
    }
}

/// A leaf or a bucket, for the places `low..high`. Its keys are in no order.
pub struct Leaf<O> {
    low: u64,
    high: u64,
    keys: Vec<u32>,
    order: PhantomData<O>,
}

#[logic(inline)]
fn is_within<O: Order>(low: u64, high: u64, key: u32) -> bool {
    pearlite! { low@ <= O::place_logic(key) && O::place_logic(key) < high@ }
}

impl<O: Order> Leaf<O> {
    #[logic]
    fn has(self, key: u32) -> bool {
        pearlite! { self.keys@.contains(key) }
    }

    #[logic(inline)]
    fn role(self, key: u32) -> Role {
        if is_within::<O>(self.low, self.high, key) { Role::Decides(self.has(key)) } else { Role::OutOfRange }
    }

    #[ensures(result.low == low && result.high == high && forall<key: u32> !result.has(key))]
    fn new(low: u64, high: u64) -> Self {
        Leaf { low, high, keys: Vec::new(), order: PhantomData }
    }

    #[ensures(result == is_within::<O>(self.low, self.high, key))]
    fn in_range(&self, key: u32) -> bool {
        self.low <= O::place(key) && O::place(key) < self.high
    }

    #[ensures((^self).low == self.low && (^self).high == self.high && forall<k: u32> (^self).has(k) == (self.has(k) || k == key))]
    fn push(&mut self, key: u32) {
        let old = snapshot!(self.keys@);
        self.keys.push(key);
        proof_assert!(self.keys@[old.len()] == key && forall<i> 0 <= i && i < old.len() ==> old[i] == self.keys@[i]);
    }

    #[ensures(result.low == low && result.high == high)]
    #[ensures(forall<k: u32> result.has(k) == (self.has(k) && is_within::<O>(low, high, k) && Some(k) != without))]
    fn part(&self, low: u64, high: u64, without: Option<u32>) -> Self {
        let mut part = Self::new(low, high);
        #[invariant(part.low == low && part.high == high)]
        #[invariant(forall<k: u32> part.has(k) ==> self.has(k) && is_within::<O>(low, high, k) && Some(k) != without)]
        #[invariant(forall<j> 0 <= j && j < produced.len() && is_within::<O>(low, high, self.keys@[j]) && Some(self.keys@[j]) != without
            ==> part.has(self.keys@[j]))]
        for i in 0..self.keys.len() {
            let key = self.keys[i];
            if part.in_range(key) && Some(key) != without {
                part.push(key);
            }
        }
        part
    }

    #[requires(self.role(key) != Role::OutOfRange)]
    #[ensures(self.role(key) == Role::Decides(result))]
    #[ensures(forall<k: u32> (^self).role(k) == if k == key { Role::Decides(op.leaves(result)) } else { self.role(k) })]
    fn decide(&mut self, op: Op, key: u32) -> bool {
        let found = self.keys.contains(&key);
        match op {
            Op::Insert if !found => self.push(key),
            Op::Remove if found => *self = self.part(self.low, self.high, Some(key)),
            _ => {}
        }
        found
    }

    /// Where to split, if anywhere.
    #[ensures(match result { Some(pivot) => self.low < pivot && pivot < self.high, None => true })]
    fn pivot(&self) -> Option<u64> {
        let pivot = O::place(*self.keys.get(self.keys.len() / 2)?);
        let pivot = if pivot == self.low { pivot.checked_add(1)? } else { pivot };
        if self.low < pivot && pivot < self.high { Some(pivot) } else { None }
    }

    #[requires(self.low <= pivot && pivot <= self.high)]
    #[ensures(forall<k: u32> (result.role(k), (^self).role(k)) ==
        if is_within::<O>(pivot, self.high, k) { (self.role(k), Role::OutOfRange) } else { (Role::OutOfRange, self.role(k)) })]
    fn split_off(&mut self, pivot: u64) -> Self {
        let upper = self.part(pivot, self.high, None);
        *self = self.part(self.low, pivot, None);
        upper
    }
}

/// `children[i]` gets the keys `bounds[i]..bounds[i + 1]`.
pub struct Inner {
    bounds: Vec<u64>,
    children: Vec<usize>,
    route: Snapshot<Mapping<u32, usize>>,
}

impl Invariant for Inner {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            self.children@.len() > 0 && self.bounds@.len() == self.children@.len() + 1
                && (forall<i, j> #[trigger(self.bounds@[i], self.bounds@[j])]
                    0 <= i && i <= j && j < self.bounds@.len() ==> self.bounds@[i] <= self.bounds@[j])
                && forall<i, key: u32> #[trigger(self.children@[i], self.route[key])]
                    0 <= i && i < self.children@.len() && is_within::<ByKey>(self.bounds@[i], self.bounds@[i + 1], key)
                        ==> self.route[key] == self.children@[i]
        }
    }
}

impl Inner {
    #[logic(inline)]
    fn high(self) -> u64 {
        pearlite! { self.bounds@[self.children@.len()] }
    }

    #[logic(inline)]
    fn role(self, key: u32) -> Role {
        pearlite! { if is_within::<ByKey>(self.bounds@[0], self.high(), key) { Role::Sends(self.route[key]) } else { Role::OutOfRange } }
    }

    #[ensures(match result {
        Some(i) => i@ < self.children@.len() && self.bounds@[i@] <= place && place < self.bounds@[i@ + 1],
        None => place < self.bounds@[0] || self.high() <= place,
    })]
    fn position(&self, place: u64) -> Option<usize> {
        if place < self.bounds[0] {
            return None;
        }
        #[invariant(self.bounds@[produced.len()] <= place)]
        for i in 0..self.children.len() {
            if place < self.bounds[i + 1] {
                return Some(i);
            }
        }
        None
    }

    /// Sends `pivot..high` to `new`, if that is the end of what `old` gets.
    #[ensures(!result ==> ^self == *self)]
    #[ensures(result ==> forall<k: u32> if is_within::<ByKey>(pivot, high, k) {
        self.role(k) == Role::Sends(old) && (^self).role(k) == Role::Sends(new)
    } else {
        (^self).role(k) == self.role(k)
    })]
    fn redirect(&mut self, pivot: u64, high: u64, old: usize, new: usize) -> bool {
        let Some(i) = self.position(pivot) else { return false };
        if self.children[i] != old || self.bounds[i + 1] != high {
            return false;
        }
        self.bounds.insert(i + 1, pivot);
        self.children.insert(i + 1, new);
        self.route = snapshot!(|k: u32| if is_within::<ByKey>(pivot, high, k) { new } else { self.route[k] });
        true
    }

    #[requires(0 < middle@ && middle@ < self.children@.len())]
    #[ensures(forall<k: u32> (result.role(k), (^self).role(k)) ==
        if is_within::<ByKey>(self.bounds@[middle@], self.high(), k) { (self.role(k), Role::OutOfRange) } else { (Role::OutOfRange, self.role(k)) })]
    fn split_off(&mut self, middle: usize) -> Self {
        let (bounds, children) = (self.bounds.split_off(middle), self.children.split_off(middle));
        self.bounds.push(bounds[0]);
        Inner { bounds, children, route: self.route }
    }
}

pub enum BPlus {
    Leaf(Leaf<ByKey>),
    Inner(Inner),
}

impl Node for BPlus {
    #[logic]
    fn role(self, key: u32) -> Role {
        match self {
            BPlus::Leaf(leaf) => leaf.role(key),
            BPlus::Inner(inner) => inner.role(key),
        }
    }

    #[ensures(forall<key: u32> result.role(key) == Role::Decides(false))]
    fn empty() -> Self {
        BPlus::Leaf(Leaf::new(0, ALL_KEYS))
    }

    #[ensures(forall<key: u32> result.role(key) == Role::OutOfRange)]
    fn spare() -> Self {
        BPlus::Leaf(Leaf::new(0, 0))
    }

    #[ensures(forall<key: u32> result.role(key) == Role::Sends(child))]
    fn above(child: usize) -> Self {
        BPlus::Inner(Inner { bounds: vec![0, ALL_KEYS], children: vec![child], route: snapshot!(Mapping::cst(child)) })
    }

    #[ensures(result ==> forall<key: u32> self.role(key) == Role::OutOfRange)]
    fn is_spare(&self) -> bool {
        matches!(self, BPlus::Leaf(leaf) if leaf.high == 0)
    }

    fn is_full(&self) -> bool {
        match self {
            BPlus::Leaf(leaf) => leaf.keys.len() >= FULL,
            BPlus::Inner(inner) => inner.children.len() >= FULL,
        }
    }

    #[ensures(result == (self.role(key) != Role::OutOfRange))]
    fn in_range(&self, key: u32) -> bool {
        match self {
            BPlus::Leaf(leaf) => leaf.in_range(key),
            BPlus::Inner(inner) => inner.bounds[0] <= key as u64 && (key as u64) < inner.bounds[inner.children.len()],
        }
    }

    #[requires(self.role(key) != Role::OutOfRange)]
    #[ensures(result == self.role(key).next())]
    fn find_next(&self, key: u32) -> Option<usize> {
        let BPlus::Inner(inner) = self else { return None };
        Some(inner.children[inner.position(key as u64).unwrap()])
    }

    #[requires(self.role(key) != Role::OutOfRange && self.role(key).next() == None)]
    #[ensures(self.role(key) == Role::Decides(result))]
    #[ensures(forall<k: u32> (^self).role(k) == if k == key { Role::Decides(op.leaves(result)) } else { self.role(k) })]
    fn decide(&mut self, op: Op, key: u32) -> bool {
        let BPlus::Leaf(leaf) = self else { unreachable!() };
        leaf.decide(op, key)
    }

    #[ensures(match result {
        Some(new) => forall<key: u32>
            splits(((*self).role(key), (^self).role(key)), ((*child).role(key), (^child).role(key)), new.role(key), at, spare),
        None => ^self == *self && ^child == *child,
    })]
    fn split(&mut self, child: &mut Self, at: usize, spare: usize) -> Option<Self> {
        let (BPlus::Inner(parent), true) = (self, child.is_full()) else { return None };
        match child {
            BPlus::Leaf(leaf) => {
                let pivot = leaf.pivot()?;
                if parent.redirect(pivot, leaf.high, at, spare) { Some(BPlus::Leaf(leaf.split_off(pivot))) } else { None }
            }
            BPlus::Inner(inner) => {
                let (middle, high) = (inner.children.len() / 2, inner.bounds[inner.children.len()]);
                if middle > 0 && parent.redirect(inner.bounds[middle], high, at, spare) {
                    Some(BPlus::Inner(inner.split_off(middle)))
                } else {
                    None
                }
            }
        }
    }
}

/// The bucket for each hash. Neighbouring hashes share one until it splits.
pub struct Directory([usize; HASHES as usize]);

impl Directory {
    /// Sends the hashes `pivot..high` to `new`, if `old` gets them all.
    #[ensures(!result ==> ^self == *self)]
    #[ensures(result ==> forall<h> 0 <= h && h < HASHES@ ==>
        if pivot@ <= h && h < high@ { self.0@[h] == old && (^self).0@[h] == new } else { (^self).0@[h] == self.0@[h] })]
    fn redirect(&mut self, pivot: u64, high: u64, old: usize, new: usize) -> bool {
        let mut buckets = self.0;
        #[invariant(forall<h> 0 <= h && h < HASHES@ ==>
            if pivot@ <= h && h < high@ && h < produced.len() { self.0@[h] == old && buckets@[h] == new } else { buckets@[h] == self.0@[h] })]
        for hash in 0..HASHES {
            if pivot <= hash && hash < high {
                if buckets[hash as usize] != old {
                    return false;
                }
                buckets[hash as usize] = new;
            }
        }
        self.0 = buckets;
        true
    }
}

pub enum Hashed {
    Bucket(Leaf<ByHash>),
    Directory(Directory),
}

impl Node for Hashed {
    #[logic]
    fn role(self, key: u32) -> Role {
        match self {
            Hashed::Bucket(bucket) => bucket.role(key),
            Hashed::Directory(directory) => pearlite! { Role::Sends(directory.0@[ByHash::place_logic(key)]) },
        }
    }

    #[ensures(forall<key: u32> result.role(key) == Role::Decides(false))]
    fn empty() -> Self {
        Hashed::Bucket(Leaf::new(0, HASHES))
    }

    #[ensures(forall<key: u32> result.role(key) == Role::OutOfRange)]
    fn spare() -> Self {
        Hashed::Bucket(Leaf::new(0, 0))
    }

    #[ensures(forall<key: u32> result.role(key) == Role::Sends(child))]
    fn above(child: usize) -> Self {
        Hashed::Directory(Directory([child; HASHES as usize]))
    }

    #[ensures(result ==> forall<key: u32> self.role(key) == Role::OutOfRange)]
    fn is_spare(&self) -> bool {
        matches!(self, Hashed::Bucket(bucket) if bucket.high == 0)
    }

    fn is_full(&self) -> bool {
        matches!(self, Hashed::Bucket(bucket) if bucket.keys.len() >= FULL)
    }

    #[ensures(result == (self.role(key) != Role::OutOfRange))]
    fn in_range(&self, key: u32) -> bool {
        match self {
            Hashed::Bucket(bucket) => bucket.in_range(key),
            Hashed::Directory(_) => true,
        }
    }

    #[requires(self.role(key) != Role::OutOfRange)]
    #[ensures(result == self.role(key).next())]
    fn find_next(&self, key: u32) -> Option<usize> {
        let Hashed::Directory(directory) = self else { return None };
        Some(directory.0[ByHash::place(key) as usize])
    }

    #[requires(self.role(key) != Role::OutOfRange && self.role(key).next() == None)]
    #[ensures(self.role(key) == Role::Decides(result))]
    #[ensures(forall<k: u32> (^self).role(k) == if k == key { Role::Decides(op.leaves(result)) } else { self.role(k) })]
    fn decide(&mut self, op: Op, key: u32) -> bool {
        let Hashed::Bucket(bucket) = self else { unreachable!() };
        bucket.decide(op, key)
    }

    #[ensures(match result {
        Some(new) => forall<key: u32>
            splits(((*self).role(key), (^self).role(key)), ((*child).role(key), (^child).role(key)), new.role(key), at, spare),
        None => ^self == *self && ^child == *child,
    })]
    fn split(&mut self, child: &mut Self, at: usize, spare: usize) -> Option<Self> {
        let (true, Hashed::Directory(directory), Hashed::Bucket(bucket)) = (child.is_full(), self, child) else { return None };
        let pivot = bucket.pivot()?;
        if directory.redirect(pivot, bucket.high, at, spare) { Some(Hashed::Bucket(bucket.split_off(pivot))) } else { None }
    }
}

#[requires(has_all(*tokens))]
#[ensures(result)]
pub fn with_either_node(other: u32, mut tokens: Ghost<Tokens>) -> bool {
    found_during_a_split::<BPlus>(other, ghost!(tokens.reborrow())) && found_during_a_split::<Hashed>(other, tokens)
}
