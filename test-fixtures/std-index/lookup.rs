// Lookup finds what rustc finds, also where the library has no contract for it. Each wrong claim here would be proved
// if the lookup passed over std's item and settled on the one that is declared beside it.
use creusot_std::prelude::*;
use std::collections::{BTreeMap, HashMap, HashSet, VecDeque, btree_map, hash_map, hash_set, vec_deque};
use std::convert::Infallible;
use std::num::TryFromIntError;

pub trait Measure {
    #[ensures(result@ == 0)]
    fn capacity(&self) -> usize {
        0
    }
}

impl Measure for VecDeque<u8> {}
impl Measure for u8 {}

pub fn inherent_comes_first(queue: &VecDeque<u8>) {
    let room = queue.capacity();
    assert!(room == 0); //~ assertion
}

pub fn nothing_comes_first(n: u8) {
    assert!(n.capacity() == 0);
}

pub trait Edges {
    #[ensures(result@ == 7)]
    fn partition_dedup(&self) -> u8 {
        7
    }
}

impl Edges for [u8] {}

pub fn unstable_comes_last(bytes: &mut [u8]) {
    assert!(bytes.partition_dedup() == 7);
}

#[ensures(result)]
fn chain(_: [u8; 1], _: [u8; 1]) -> bool {
    true
}

pub fn a_glob_brings_what_has_no_contract() {
    use std::iter::*;
    let _: Chain<_, _> = chain([1], [2]); //~ panic
}

#[ensures(result@ == 3)]
fn line(_: std::fmt::Arguments) -> u8 {
    3
}

pub fn a_glob_brings_only_what_std_has() {
    use std::fmt::*;
    assert!(line(format_args!("")) == 3);
}

/// `(&Probe(x)).answer()` is true when the type of `x` meets the bound, and false otherwise.
macro_rules! probe {
    ($module:ident: $($bound:tt)+) => {
        pub mod $module {
            use creusot_std::prelude::*;

            pub struct Probe<'a, T: ?Sized>(pub &'a T);

            pub trait Yes {
                #[ensures(result)]
                fn answer(&self) -> bool {
                    true
                }
            }

            pub trait No {
                #[ensures(!result)]
                fn answer(&self) -> bool {
                    false
                }
            }

            impl<T: ?Sized + $($bound)+> Yes for Probe<'_, T> {}
            impl<T: ?Sized> No for &Probe<'_, T> {}
        }
    };
}

probe!(backwards: DoubleEndedIterator);
probe!(defaulted: Default);
probe!(sized: Sized);
probe!(sent: Send);

pub fn only_a_tree_is_read_backwards(tree: &btree_map::Keys<u8, u8>, table: &hash_map::Keys<u8, u8>) {
    use backwards::*;
    assert!((&Probe(tree)).answer());
    assert!((&Probe(table)).answer()); //~ assertion
}

pub fn long_arrays_have_no_default(short: &[u8; 32], long: &[u8; 33]) {
    use defaulted::*;
    assert!((&Probe(short)).answer());
    assert!((&Probe(long)).answer()); //~ assertion
}

pub fn hidden_fields_decide_the_size(path: &std::path::Path, cell: &std::cell::RefCell<[u8]>, lock: &std::sync::Mutex<u8>) {
    use sized::*;
    assert!((&Probe(lock)).answer() && !(&Probe(cell)).answer());
    assert!((&Probe(path)).answer()); //~ assertion
}

pub fn a_guard_stays_in_its_thread(guard: &std::sync::MutexGuard<u8>, file: &std::fs::File) {
    use sent::*;
    assert!((&Probe(file)).answer());
    assert!((&Probe(guard)).answer()); //~ assertion
}

pub trait Tag {
    fn tag(&self) -> u8;
}

macro_rules! tags {
    ($($ty:ty => $tag:literal,)+) => {$(
        impl<'a> Tag for $ty {
            #[ensures(result@ == $tag)]
            fn tag(&self) -> u8 {
                $tag
            }
        }
    )+};
}

tags! {
    hash_map::Iter<'a, u8, u8> => 1,
    btree_map::Iter<'a, u8, u8> => 2,
    hash_set::Iter<'a, u8> => 3,
    hash_set::IntoIter<&'a u8> => 4,
    vec_deque::Iter<'a, u8> => 5,
    vec_deque::IntoIter<&'a u8> => 6,
    Result<i64, Infallible> => 7,
    Result<i64, TryFromIntError> => 8,
}

pub fn each_collection_has_its_own_iterators(
    table: &HashMap<u8, u8>,
    tree: &BTreeMap<u8, u8>,
    set: &HashSet<u8>,
    queue: &VecDeque<u8>,
) {
    assert!(table.iter().tag() == 1 && tree.iter().tag() == 2 && set.iter().tag() == 3 && queue.iter().tag() == 5);
}

pub fn a_widening_conversion_has_no_error(small: u32, large: u64) {
    assert!(i64::try_from(small).tag() == 7 && i64::try_from(large).tag() == 8);
    assert!(i64::try_from(small).unwrap() == small as i64);
    assert!(i64::try_from(large).is_ok()); //~ assertion
}

pub fn a_range_with_one_end(n: u8) {
    assert!((3..).contains(&n) == (n >= 3) && (..3).contains(&n) == (n < 3) && (..=3).contains(&n) == (n <= 3));
    assert!((..3).contains(&n) == (n <= 3)); //~ assertion
}

pub fn text_keeps_its_contents(text: &str, owned: &String, twice: &&str) {
    assert!(text.to_string() == *text && owned.to_string() == *owned);
    assert!(twice.to_string().is_empty()); //~ assertion
}

pub fn unsized_by_expectation() -> std::borrow::Cow<'static, [u8]> {
    std::borrow::Cow::Borrowed(&[1, 2])
}

pub fn any_outlives_its_reference(value: &dyn std::any::Any) -> bool {
    value.is::<u8>() //~ panic
}

pub fn a_private_bound(bytes: &[u8]) -> Option<&[u8]> {
    bytes.strip_prefix(b"ab")
}
