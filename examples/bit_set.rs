//! A set of the numbers below a fixed bound, with one bit for each. Contracts see it as a mathematical set.
use creusot_std::{
    logic::Set,
    prelude::{vec, *},
};

/// Only this module reasons about bits.
mod word {
    use creusot_std::prelude::*;

    #[logic]
    pub fn has(word: u32, bit: u32) -> bool {
        word & (1u32 << bit) != 0u32
    }

    #[bitwise_proof]
    #[ensures(forall<bit: u32> !has(result, bit))]
    pub fn empty() -> u32 {
        0
    }

    #[bitwise_proof]
    #[requires(bit < 32u32)]
    #[ensures(result == has(word, bit))]
    pub fn test(word: u32, bit: u32) -> bool {
        (word >> bit) & 1 == 1
    }

    #[bitwise_proof]
    #[requires(bit < 32u32)]
    #[ensures(forall<other: u32> other < 32u32 ==>
        has(result, other) == if other == bit { on } else { has(word, other) })]
    pub fn with(word: u32, bit: u32, on: bool) -> u32 {
        if on { word | (1 << bit) } else { word & !(1 << bit) }
    }
}

pub struct BitSet {
    words: Vec<u32>,
    bound: usize,
}

impl Invariant for BitSet {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.bound@ <= 32 * self.words@.len() }
    }
}

impl View for BitSet {
    type ViewTy = Set<usize>;

    #[logic]
    fn view(self) -> Set<usize> {
        pearlite! {
            Set::from_predicate(|n: usize| n < self.bound && word::has(self.words@[n@ / 32], (n % 32usize) as u32))
        }
    }
}

impl BitSet {
    #[logic]
    pub fn bound(self) -> usize {
        self.bound
    }

    #[ensures(result.bound() == bound && result@ == Set::empty())]
    pub fn new(bound: usize) -> BitSet {
        BitSet { words: vec![word::empty(); bound / 32 + 1], bound }
    }

    #[ensures(result == self@.contains(n))]
    pub fn contains(&self, n: usize) -> bool {
        n < self.bound && word::test(self.words[n / 32], (n % 32) as u32)
    }

    #[requires(n < self.bound())]
    #[ensures((^self).bound() == self.bound() && (^self)@ == self@.insert(n))]
    pub fn insert(&mut self, n: usize) {
        self.words[n / 32] = word::with(self.words[n / 32], (n % 32) as u32, true);
    }

    #[requires(n < self.bound())]
    #[ensures((^self).bound() == self.bound() && (^self)@ == self@.remove(n))]
    pub fn remove(&mut self, n: usize) {
        self.words[n / 32] = word::with(self.words[n / 32], (n % 32) as u32, false);
    }
}
