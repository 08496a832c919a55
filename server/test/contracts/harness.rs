// Makes arguments for calls of std, and writes what goes in and comes out as JSON, in the shape of the library's models.
#![allow(warnings, invalid_reference_casting)]
use std::cell::{Cell, RefCell};
use std::collections::*;
use std::iter::*;
use std::mem::take;
use std::num::{NonZero, Wrapping};
use std::ops::*;

type Json = String;

/// The most items that are read from an iterator.
const LONGEST: usize = 8;

thread_local! {
    static SEED: Cell<u64> = Cell::new(0);
    /// Whether a `&mut` that is observed is then written through, so that its final value differs from its first.
    static WRITING: Cell<bool> = Cell::new(false);
    static DRAINED: RefCell<HashMap<usize, Json>> = RefCell::default();
    static ARGUMENTS: RefCell<Vec<Json>> = RefCell::default();
    /// For each closure, its calls.
    static CALLS: RefCell<Vec<Vec<Json>>> = RefCell::default();
    /// For each `&mut` that was made, a way to read its target at the end.
    static LENT: RefCell<Vec<Box<dyn Fn() -> Json>>> = RefCell::default();
}

/// SplitMix64.
fn random() -> u64 {
    SEED.set(SEED.get().wrapping_add(0x9e3779b97f4a7c15));
    let z = SEED.get();
    let z = (z ^ z >> 30).wrapping_mul(0xbf58476d1ce4e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d049bb133111eb);
    z ^ z >> 31
}

fn below(limit: usize) -> usize { random() as usize % limit }
fn pick<T: Copy>(choices: &[T]) -> T { choices[below(choices.len())] }
fn list(items: &[Json]) -> Json { format!("[{}]", items.join(",")) }
fn variant(name: &str, fields: &[Json]) -> Json { format!(r#"{{"variant":"{name}","fields":{}}}"#, list(fields)) }
fn record(fields: &[Json]) -> Json { variant("", fields) }
fn viewed(identity: usize, view: Json) -> Json { format!(r#"{{"identity":"{identity}","view":{view}}}"#) }
fn borrow(now: Json, last: Json) -> Json { record(&[now, last, r#""0""#.into()]) }

pub trait Observe {
    fn observe(&mut self) -> Json;
    fn change(&mut self) {}
}

pub trait Sample: Sized {
    fn sample() -> (Self, Json);
}

trait Value: Sample + Observe + 'static {}
impl<T: Sample + Observe + 'static> Value for T {}

/// What can stand behind a pointer.
pub trait Boxed {
    fn boxed() -> (Box<Self>, Json);
}

/// Observing through a shared reference writes nothing, unless the value is an iterator.
fn peek<T: Observe + ?Sized>(value: &T) -> Json {
    let writing = WRITING.replace(false);
    let json = unsafe { (*(value as *const T as *mut T)).observe() };
    WRITING.set(writing);
    json
}

fn seen<T: Observe>(value: T) -> (T, Json) { let json = peek(&value); (value, json) }
fn any<T: Sample>() -> T { T::sample().0 }
fn some<T: Sample>(count: usize) -> (Vec<T>, Json) {
    let (items, models): (Vec<T>, Vec<Json>) = (0..count).map(|_| T::sample()).unzip();
    (items, list(&models))
}
fn each<T: Observe>(items: impl Iterator<Item = T>) -> Json { list(&items.map(|mut it| it.observe()).collect::<Vec<_>>()) }

fn drain<I: Iterator<Item: Observe>>(iter: &mut I) -> Json {
    let mut items = vec![];
    while items.len() <= LONGEST {
        let Some(mut item) = iter.next() else { return format!(r#"{{"yields":{}}}"#, list(&items)) };
        items.push(item.observe());
    }
    "null".into()
}

/// An iterator behind two borrows is looked at twice, and has its items only the first time.
fn drain_once<I: Iterator<Item: Observe>>(iter: &mut I) -> Json {
    if WRITING.get() { return drain(iter) }
    let address = (iter as *mut I).addr();
    let json = DRAINED.with_borrow(|known| known.get(&address).cloned()).unwrap_or_else(|| drain(iter));
    DRAINED.with_borrow_mut(|known| known.insert(address, json.clone()));
    json
}

macro_rules! observe {
    ($([$($generics:tt)*] $type:ty: |$it:ident| $json:expr $(, $change:expr)?;)+) => {$(
        impl<$($generics)*> Observe for $type {
            fn observe(&mut self) -> Json { let $it = self; $json }
            $(fn change(&mut self) { let $it = self; $change; })?
        }
    )+};
}

macro_rules! sample {
    ($([$($generics:tt)*] $type:ty: $made:expr;)+) => {$(
        impl<$($generics)*> Sample for $type {
            fn sample() -> (Self, Json) { $made }
        }
    )+};
}

macro_rules! integers {
    ($($type:ty)+) => {$(
        observe! {
            [] $type: |n| format!(r#""{n}""#), *n = n.wrapping_add(1 + below(3) as $type);
            [] NonZero<$type>: |n| record(&[n.get().observe()]);
        }
        sample! {
            [] $type: seen(match below(10) {
                0..=4 => below(5) as $type,
                5 => <$type>::MAX - below(2) as $type,
                6 => <$type>::MIN + below(2) as $type,
                7 => (below(3) as $type).wrapping_neg(),
                // As a length, a number in between would exhaust the memory.
                _ if stringify!($type) == "usize" => below(8) as $type,
                8 => pick(&[7u8, 8, 15, 16, 31, 32, 36, 37, 48, 63, 64, 65, 90, 97, 122, 127, 128]) as $type,
                _ => (((random() as u128) << 64 | random() as u128) as $type) >> below(<$type>::BITS as usize),
            });
            [] NonZero<$type>: seen(NonZero::new(any()).unwrap_or(NonZero::<$type>::MAX));
            [] Range<$type>: {
                let start: $type = any();
                let end = start.saturating_add(below(6) as $type).saturating_sub(below(2) as $type);
                (start..end, record(&[peek(&start), peek(&end)]))
            };
            [] RangeInclusive<$type>: {
                let Range { start, end } = any();
                let mut range = start..=end;
                let exhausted = below(4) == 0 && !range.is_empty();
                while exhausted && range.next().is_some() {}
                let json = record(&[peek(range.start()), peek(range.end()), peek(&exhausted)]);
                (range, json)
            };
            [] StepBy<Range<$type>>: {
                let ((range, json), step) = (Range::<$type>::sample(), any::<usize>().max(1));
                (range.step_by(step), record(&[json, peek(&step)]))
            };
        }
    )+};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

macro_rules! floats {
    ($($type:ident)+) => {$(
        observe! { [] $type: |x| format!(r#""{}""#, x.to_bits()), *x = any(); }
        sample! {
            [] $type: seen(pick(&[1.0, -1.0]) * pick(&[
                0.0, 1.0, 0.1, 2.5, $type::MAX, $type::MIN_POSITIVE, $type::INFINITY, $type::NAN, random() as $type,
            ]));
        }
    )+};
}

floats!(f32 f64);

macro_rules! tuples {
    ($(($($T:ident $i:tt)*))+) => {$(
        observe! { [$($T: Observe),*] ($($T,)*): |it| record(&[$(it.$i.observe()),*]), { $(it.$i.change();)* }; }
        sample! { [$($T: Sample),*] ($($T,)*): { let all = ($($T::sample(),)*); (($(all.$i.0,)*), record(&[$(all.$i.1),*])) }; }
    )+};
}

tuples!(() (A 0) (A 0 B 1) (A 0 B 1 C 2) (A 0 B 1 C 2 D 3) (A 0 B 1 C 2 D 3 E 4) (A 0 B 1 C 2 D 3 E 4 F 5));

macro_rules! enums {
    ($([$($T:ident)*] $Name:ident { $($Variant:ident $(($field:ident))?),+ })+) => {$(
        observe! {
            [$($T: Observe),*] $Name<$($T),*>: |it| match it {
                $($Name::$Variant $(($field))? => variant(stringify!($Variant), &[$($field.observe())?])),+
            }, match it { $($Name::$Variant $(($field))? => { $($field.change())? }),+ };
        }
        sample! {
            [$($T: Sample),*] $Name<$($T),*>: pick::<fn() -> (Self, Json)>(&[$(|| {
                $(let $field = Sample::sample();)?
                ($Name::$Variant $(($field.0))?, variant(stringify!($Variant), &[$($field.1)?]))
            }),+])();
        }
    )+};
}

use std::cmp::{Ordering, Reverse};
enums! {
    [T] Option { None, Some(value) }
    [T E] Result { Ok(value), Err(error) }
    [T] Bound { Included(value), Excluded(value), Unbounded }
    [] Ordering { Less, Equal, Greater }
}

/// A value of the model's struct with these fields, which `$made` builds from samples of them.
macro_rules! built {
    ($([$($generics:tt)*] $type:ty: |$($field:ident: $Field:ty),*| $made:expr $(, $model:expr)?;)+) => {$(
        sample! {
            [$($generics)*] $type: {
                $(let $field = <$Field>::sample();)*
                let fields: Vec<Json> = vec![$($field.1),*];
                $(let $field = $field.0;)*
                ($made, record(&$(($model as fn(Vec<Json>) -> Vec<Json>))?(fields)))
            };
        }
    )+};
}

fn present(fields: Vec<Json>) -> Vec<Json> { fields.into_iter().map(|it| variant("Some", &[it])).collect() }

/// The state of a closure is the number of its calls, so it starts at zero.
pub fn closure() -> (usize, Json) {
    let index = CALLS.with_borrow_mut(|calls| { calls.push(vec![]); calls.len() - 1 });
    (index, format!(r#"{{"closure":{index}}}"#))
}

pub fn called<A: Observe, R: Sample>(closure: usize, mut arguments: A) -> R {
    let writing = WRITING.replace(true);
    let (arguments, (result, json)) = (arguments.observe(), R::sample());
    WRITING.set(writing);
    CALLS.with_borrow_mut(|calls| calls[closure].push(list(&[arguments, json])));
    result
}

type Function<A, R> = Box<dyn FnMut(A) -> R>;
type Test<A> = Box<dyn FnMut(&A) -> bool>;

sample! {
    [] bool: seen(below(2) == 0);
    [] char: seen(match below(3) {
        0 => pick(&['a', 'b']),
        1 => below(128) as u8 as char,
        _ => pick(&['\0', ' ', '0', '9', 'Z', 'ß', '\u{7ff}', '\u{800}', '\u{d7ff}', '\u{e000}', '\u{10000}', char::MAX]),
    });
    [] String: {
        // Random characters would seldom repeat, or make lines, words or numbers.
        let alphabet = pick::<&[char]>(&[&[], &[], &['a', 'a', 'b'], &['a', ' ', '\n', '\r', '\u{85}'], &['1', '0', '7', '-', '+']]);
        seen((0..below(5)).map(|_| if alphabet.is_empty() { any() } else { pick(alphabet) }).collect())
    };
    [] std::time::Duration: seen(Self::new(any(), pick(&[0, 1, 999_999_999, random() as u32 % 1_000_000_000])));
    [T: Sample] Vec<T>: some(below(5));
    [T: Sample] LinkedList<T>: { let (items, json) = some(below(4)); (items.into_iter().collect(), json) };
    [T: Sample] VecDeque<T>: {
        let (mut items, json) = some(below(5));
        // Some go in from the front, so that the buffer wraps round.
        let mut deque = VecDeque::from(items.split_off(below(items.len() + 1)));
        items.into_iter().rev().for_each(|item| deque.push_front(item));
        (deque, json)
    };
    [T: Sample, const N: usize] [T; N]: { let (items, json) = some(N); (items.try_into().ok().unwrap(), json) };
    [T: Sample + Observe + Ord] BinaryHeap<T>: seen(any::<Vec<T>>().into());
    [T: Sample + Observe + Ord] BTreeSet<T>: seen(any::<Vec<T>>().into_iter().collect());
    [T: Sample + Observe + Eq + std::hash::Hash] HashSet<T>: seen(any::<Vec<T>>().into_iter().collect());
    [K: Sample + Observe + Ord, V: Sample + Observe] BTreeMap<K, V>: seen(any::<Vec<(K, V)>>().into_iter().collect());
    [K: Sample + Observe + Eq + std::hash::Hash, V: Sample + Observe] HashMap<K, V>:
        seen(any::<Vec<(K, V)>>().into_iter().collect());
    [T: Boxed + ?Sized] Box<T>: T::boxed();
    [T: Boxed + Observe + ?Sized] std::rc::Rc<T>: seen(T::boxed().0.into());
    [T: Boxed + Observe + ?Sized] std::sync::Arc<T>: seen(T::boxed().0.into());
    [T: Boxed + ?Sized] &'static T: { let (value, json) = T::boxed(); (Box::leak(value), json) };
    [T: Boxed + Observe + ?Sized] &'static mut T: {
        let (value, now) = T::boxed();
        let target = Box::into_raw(value);
        let index = LENT.with_borrow_mut(|lent| { lent.push(Box::new(move || peek(unsafe { &*target }))); lent.len() - 1 });
        (unsafe { &mut *target }, borrow(now, format!(r#"{{"final":{index}}}"#)))
    };
    [A: Observe + 'static, R: Sample + 'static] Function<A, R>:
        { let (index, json) = closure(); (Box::new(move |item| called(index, (item,))), json) };
}

impl<T: Sample> Boxed for T {
    fn boxed() -> (Box<T>, Json) { let (value, json) = T::sample(); (Box::new(value), json) }
}

impl<T: Sample> Boxed for [T] {
    fn boxed() -> (Box<[T]>, Json) { let (items, json) = Vec::sample(); (items.into(), json) }
}

impl Boxed for str {
    fn boxed() -> (Box<str>, Json) { let (text, json) = String::sample(); (text.into(), json) }
}

impl<I: Sample + Iterator<Item: Observe + 'static>> Sample for Filter<I, Test<I::Item>> {
    fn sample() -> (Self, Json) {
        let ((iter, json), (index, state)) = (I::sample(), closure());
        (iter.filter(Box::new(move |item: &I::Item| called(index, (item,)))), record(&[json, state]))
    }
}

built! {
    [] RangeFull: | | ..;
    [T: Sample] RangeFrom<T>: |start: T| start..;
    [T: Sample] RangeTo<T>: |end: T| ..end;
    [T: Sample] RangeToInclusive<T>: |end: T| ..=end;
    [T: Sample] Wrapping<T>: |value: T| Wrapping(value);
    [T: Sample] Reverse<T>: |value: T| Reverse(value);
    [T: Sample] Once<T>: |value: T| once(value), present;
    [T] Empty<T>: | | empty(), |_| vec!["null".into()];
    [T: Sample] std::vec::IntoIter<T>: |items: Vec<T>| items.into_iter();
    [T: Sample] vec_deque::IntoIter<T>: |items: Vec<T>| VecDeque::from(items).into_iter();
    [T: Sample, const N: usize] std::array::IntoIter<T, N>: |items: [T; N]| items.into_iter();
    [T: Sample] std::option::IntoIter<T>: |item: Option<T>| item.into_iter();
    [T: Sample] std::option::Iter<'static, T>: |item: &'static Option<T>| item.iter();
    [T: Sample] std::result::IntoIter<T>: |item: Option<T>| item.ok_or(()).into_iter();
    [T: Sample] std::slice::Iter<'static, T>: |items: &'static [T]| items.iter();
    [T: Sample + Observe] std::slice::IterMut<'static, T>: |items: &'static mut [T]| items.iter_mut();
    [] std::str::Chars<'static>: |text: &'static str| text.chars();
    [I: Sample + DoubleEndedIterator] Rev<I>: |iter: I| iter.rev();
    [I: Sample + Iterator] Skip<I>: |iter: I, n: usize| iter.skip(n);
    [I: Sample + Iterator] Peekable<I>: |iter: I| iter.peekable(), |fields| vec![fields[0].clone(), variant("None", &[])];
    [I: Sample + Iterator] Take<I>: |iter: I, n: usize| iter.take(n);
    [I: Sample + Iterator] Fuse<I>: |iter: I| iter.fuse(), present;
    [I: Sample + Iterator] Enumerate<I>: |iter: I| iter.enumerate(), |fields| vec![fields[0].clone(), peek(&0u8)];
    [T: Copy + 'static, I: Sample + Iterator<Item = &'static T>] Copied<I>: |iter: I| iter.copied();
    [T: Clone + 'static, I: Sample + Iterator<Item = &'static T>] Cloned<I>: |iter: I| iter.cloned();
    [A: Sample + Iterator, B: Sample + Iterator] Zip<A, B>: |a: A, b: B| a.zip(b);
    [A: Sample + Iterator, B: Sample + Iterator<Item = A::Item>] Chain<A, B>: |a: A, b: B| a.chain(b), present;
    [I: Sample + Iterator<Item: Observe + 'static>, R: Sample + 'static] Map<I, Function<I::Item, R>>:
        |iter: I, f: Function<I::Item, R>| iter.map(f);
    [I: Sample + Iterator<Item: Observe + 'static>, R: Sample + 'static] FilterMap<I, Function<I::Item, Option<R>>>:
        |iter: I, f: Function<I::Item, Option<R>>| iter.filter_map(f);
}

/// An iterator whose model is the list of its items. It is made twice from one seed, and one of the two is read.
macro_rules! listed {
    ($([$($generics:tt)*] $type:ty: $made:expr;)+) => {$(
        sample! {
            [$($generics)*] $type: {
                let seed = SEED.get();
                let twin: Self = $made;
                let items = peek(&twin.collect::<Vec<_>>());
                SEED.set(seed);
                ($made, items)
            };
        }
        observe! { [$($generics)*] $type: |it| drain_once(it); }
    )+};
}

listed! {
    [T: Sample + Observe] std::slice::Windows<'static, T>: any::<&[T]>().windows(1 + below(3));
    [T: Sample + Observe] std::slice::Chunks<'static, T>: any::<&[T]>().chunks(1 + below(3));
    [T: Sample + Observe] std::slice::ChunksExact<'static, T>: any::<&[T]>().chunks_exact(1 + below(3));
    [T: Sample + Observe] linked_list::Iter<'static, T>: any::<&LinkedList<T>>().iter();
    [] std::str::Bytes<'static>: any::<&str>().bytes();
    [T: Sample + Observe] std::slice::ChunksMut<'static, T>: any::<&mut [T]>().chunks_mut(1 + below(3));
    [T: Sample + Observe] std::slice::ChunksExactMut<'static, T>: any::<&mut [T]>().chunks_exact_mut(1 + below(3));
    [T: Sample + Observe] vec_deque::Iter<'static, T>: any::<&VecDeque<T>>().iter();
    [T: Sample + Observe] vec_deque::IterMut<'static, T>: any::<&mut VecDeque<T>>().iter_mut();
    [T: Sample + Observe] std::vec::Drain<'static, T>: any::<&mut Vec<T>>().drain(..);
}

/// Two hash tables list their keys in the same order only when they have at most one.
fn tiny<T: Sample, C: FromIterator<T>>() -> &'static mut C { Box::leak(Box::new(any::<Option<T>>().into_iter().collect())) }

macro_rules! tables {
    ($($map:ident $Map:ident $set:ident $Set:ident [$($Key:tt)+] $make:ident;)+) => {$(
        listed! {
            [K: Value + $($Key)+, V: Value] $map::Iter<'static, K, V>: $make::<(K, V), $Map<K, V>>().iter();
            [K: Value + $($Key)+, V: Value] $map::IterMut<'static, K, V>: $make::<(K, V), $Map<K, V>>().iter_mut();
            [K: Value + $($Key)+, V: Value] $map::Keys<'static, K, V>: $make::<(K, V), $Map<K, V>>().keys();
            [K: Value + $($Key)+, V: Value] $map::Values<'static, K, V>: $make::<(K, V), $Map<K, V>>().values();
            [K: Value + $($Key)+, V: Value] $map::ValuesMut<'static, K, V>: $make::<(K, V), $Map<K, V>>().values_mut();
            [K: Value + $($Key)+, V: Value] $map::IntoIter<K, V>: take($make::<(K, V), $Map<K, V>>()).into_iter();
            [K: Value + $($Key)+] $set::Iter<'static, K>: $make::<K, $Set<K>>().iter();
            [K: Value + $($Key)+] $set::IntoIter<K>: take($make::<K, $Set<K>>()).into_iter();
        }
    )+};
}

fn small<T: Sample, C: FromIterator<T>>() -> &'static mut C { Box::leak(Box::new(any::<Vec<T>>().into_iter().collect())) }

tables! {
    hash_map HashMap hash_set HashSet [Eq + std::hash::Hash] tiny;
    btree_map BTreeMap btree_set BTreeSet [Ord] small;
}

observe! {
    [] bool: |it| it.to_string(), *it = !*it;
    [] char: |it| (*it as u32).observe(), *it = any();
    [] str: |it| each(it.chars());
    [] String: |it| each(it.chars()), it.push('!');
    [] std::time::Duration: |it| viewed(0, it.as_nanos().observe());
    [T: Observe] [T]: |it| list(&it.iter_mut().map(T::observe).collect::<Vec<_>>()), it.iter_mut().for_each(T::change);
    [T: Observe, const N: usize] [T; N]: |it| it[..].observe(), it[..].change();
    [T: Observe] Vec<T>: |it| it[..].observe(), it[..].change();
    [T: Observe] VecDeque<T>: |it| list(&it.iter_mut().map(T::observe).collect::<Vec<_>>());
    [T: Observe] LinkedList<T>: |it| each(it.iter());
    [T: Observe + Ord] BinaryHeap<T>: |it| { let mut items = Vec::from_iter(it.iter()); items.sort(); items.observe() };
    [T: Observe] BTreeSet<T>: |it| viewed(0, each(it.iter()));
    [T: Observe] HashSet<T>: |it| viewed(0, each(it.iter()));
    [K: Observe, V: Observe] BTreeMap<K, V>: |it| viewed(0, each(it.iter()));
    [K: Observe, V: Observe] HashMap<K, V>: |it| viewed(0, each(it.iter()));
    [T: Observe + ?Sized] Box<T>: |it| (**it).observe(), (**it).change();
    [T: Observe + ?Sized] std::rc::Rc<T>: |it| viewed(Self::as_ptr(it).addr(), peek(&**it));
    [T: Observe + ?Sized] std::sync::Arc<T>: |it| viewed(Self::as_ptr(it).addr(), peek(&**it));
    [T: Observe + ?Sized] &T: |it| peek(*it);
    [T: Observe + ?Sized] &mut T: |it| {
        let now = peek(*it);
        if !WRITING.get() { return borrow(now, "null".into()) }
        (**it).change();
        borrow(now, peek(*it))
    };
    [T: Observe] Wrapping<T>: |it| record(&[it.0.observe()]);
    [T: Observe] Reverse<T>: |it| record(&[it.0.observe()]);
    [T: Observe] Range<T>: |it| record(&[it.start.observe(), it.end.observe()]);
    [T: Observe] RangeInclusive<T>: |it| record(&[peek(it.start()), peek(it.end()), "null".into()]);
    [T: Observe] RangeFrom<T>: |it| record(&[it.start.observe()]);
    [T: Observe] RangeTo<T>: |it| record(&[it.end.observe()]);
    [T: Observe] RangeToInclusive<T>: |it| record(&[it.end.observe()]);
    [] RangeFull: |_it| record(&[]);
}

macro_rules! unknown {
    ($($type:ty),+) => { observe! { $([] $type: |_it| "null".into();)+ } };
}

unknown!(std::convert::Infallible, std::num::TryFromIntError, std::num::ParseIntError, std::num::ParseFloatError);
unknown!(std::str::Utf8Error, std::string::FromUtf8Error, std::array::TryFromSliceError, std::str::ParseBoolError);
unknown!(std::char::ParseCharError, std::char::CharTryFromError, std::char::TryFromCharError, TryReserveError, std::fmt::Error);

impl<B: ToOwned<Owned: Observe> + Observe + ?Sized> Observe for std::borrow::Cow<'_, B> {
    fn observe(&mut self) -> Json {
        match self {
            Self::Borrowed(borrowed) => variant("Borrowed", &[borrowed.observe()]),
            Self::Owned(owned) => variant("Owned", &[owned.observe()]),
        }
    }
}

impl<B: ToOwned<Owned: Sample> + Boxed + ?Sized> Sample for std::borrow::Cow<'static, B> {
    fn sample() -> (Self, Json) {
        let ((borrowed, first), (owned, second)) = (<&B>::sample(), B::Owned::sample());
        if below(2) == 0 { (Self::Borrowed(borrowed), variant("Borrowed", &[first])) } else { (Self::Owned(owned), variant("Owned", &[second])) }
    }
}

/// The state of these cannot be read, only the items that they go on to give.
macro_rules! drained {
    ($([$($generics:tt)*] $type:ty,)+) => {$(
        impl<$($generics)*> Observe for $type where Self: Iterator<Item: Observe> {
            fn observe(&mut self) -> Json { drain_once(self) }
        }
    )+};
}

drained! {
    [T] Once<T>, [T] Empty<T>, [T] std::vec::IntoIter<T>, [T] vec_deque::IntoIter<T>, [T] std::option::IntoIter<T>,
    [T, const N: usize] std::array::IntoIter<T, N>, ['a, T] std::slice::Iter<'a, T>, ['a, T] std::slice::IterMut<'a, T>,
    ['a, T] std::option::Iter<'a, T>, ['a, T] std::option::IterMut<'a, T>, [T] std::result::IntoIter<T>,
    ['a] std::str::Chars<'a>, [I: Iterator] Peekable<I>,
    [I] Rev<I>, [I] Skip<I>, [I] Take<I>, [I] Fuse<I>, [I] Enumerate<I>, [I] Copied<I>, [I] Cloned<I>, [I] StepBy<I>,
    [A, B] Zip<A, B>, [A, B] Chain<A, B>, [I, F] Map<I, F>, [I, F] Filter<I, F>, [I, F] FilterMap<I, F>,
}

pub fn argument<T: Sample>() -> T { noted(T::sample()) }

pub fn noted<T>((value, json): (T, Json)) -> T {
    ARGUMENTS.with_borrow_mut(|all| all.push(json));
    value
}

pub fn result<T: Observe>(mut value: T) -> Json {
    WRITING.set(true);
    value.observe()
}

pub fn unobserved<T>(_: T) -> Json { "null".into() }

pub fn iterator<I: Iterator<Item: Observe>>(mut iter: I) -> Json {
    WRITING.set(true);
    drain(&mut iter)
}

/// Prints one line for each run of each probe, from the first that the command line names.
pub fn run(probes: &[(usize, fn() -> Json)]) {
    std::panic::set_hook(Box::new(|_| {}));
    let [first, seed, runs] = [1, 2, 3].map(|i| std::env::args().nth(i).unwrap().parse::<u64>().unwrap());
    for (&(probe, call), run) in probes[first as usize..].iter().flat_map(|probe| repeat(probe).zip(0..runs)) {
        SEED.set(seed << 40 ^ (probe as u64) << 20 ^ run);
        WRITING.set(false);
        DRAINED.take();
        let outcome = match std::panic::catch_unwind(call) {
            Ok(json) => format!(r#""result":{json}"#),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
                format!(r#""panic":"{}""#, text.unwrap_or("").replace(|c: char| !c.is_ascii_alphanumeric(), " "))
            }
        };
        let finals: Vec<Json> = LENT.take().iter().map(|read| read()).collect();
        let calls: Vec<Json> = CALLS.take().iter().map(|calls| list(calls)).collect();
        let (arguments, finals, calls) = (list(&ARGUMENTS.take()), list(&finals), list(&calls));
        println!(r#"{{"probe":{probe},"args":{arguments},"finals":{finals},"calls":{calls},{outcome}}}"#);
    }
}
