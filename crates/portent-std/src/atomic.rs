//! More operations on the sequentially consistent atomics of `creusot-std`. Those hide the atomic of std that they wrap, so
//! `swap` and `fetch_sub` are made of the operations that they do have.

use crate::prophecy::{Prophecy, Resolution};
use creusot_std::prelude::*;
use creusot_std::std::sync::atomic_sc::{self, ordering, ordering::SeqCst};
use creusot_std::std::sync::committer::Committer;

/// A type that has an atomic.
pub trait Word {
    type Atomic;
}

pub type Read<T> = Committer<<T as Word>::Atomic, T, SeqCst, ordering::None>;
pub type Write<T> = Committer<<T as Word>::Atomic, T, ordering::None, SeqCst>;
pub type Swap<T> = Committer<<T as Word>::Atomic, T, SeqCst, SeqCst>;

pub trait AtomicExt<T: Word> {
    fn swap<F: FnOnce(&mut Swap<T>)>(&self, value: T, action: Ghost<F>) -> T;

    fn load_resolving<F: FnOnce(&Read<T>, &mut Resolution<T>)>(&self, name: &Prophecy<T>, action: Ghost<F>) -> T;

    fn compare_exchange_resolving<P, F>(&self, expected: T, new: T, name: &Prophecy<P>, value: P, action: Ghost<F>) -> Result<T, T>
    where
        F: FnOnce(Result<(&mut Swap<T>, &mut Resolution<P>), &Read<T>>);
}

pub trait AtomicIntegerExt<T: Word>: AtomicExt<T> {
    fn fetch_sub<F: FnOnce(&mut Swap<T>)>(&self, amount: T, action: Ghost<F>) -> T;
}

macro_rules! word {
    ([$($generics:tt)*] $word:ty, $atomic:ty) => {
        impl<$($generics)*> Word for $word {
            type Atomic = $atomic;
        }

        impl<$($generics)*> AtomicExt<$word> for $atomic {
            /// It takes effect at the one exchange that succeeds.
            fn swap<F: FnOnce(&mut Swap<$word>)>(&self, value: $word, _: Ghost<F>) -> $word {
                let mut seen = self.load(ghost!(|_: &Read<$word>| ()));
                loop {
                    match self.compare_exchange_weak(seen, value, ghost!(|_: Result<&mut Swap<$word>, &Read<$word>>| ())) {
                        Ok(old) => return old,
                        Err(found) => seen = found,
                    }
                }
            }

            fn load_resolving<F>(&self, _: &Prophecy<$word>, _: Ghost<F>) -> $word {
                self.load(ghost!(|_: &Read<$word>| ()))
            }

            fn compare_exchange_resolving<P, F>(
                &self,
                expected: $word,
                new: $word,
                _: &Prophecy<P>,
                _: P,
                _: Ghost<F>,
            ) -> Result<$word, $word> {
                self.compare_exchange(expected, new, ghost!(|_: Result<&mut Swap<$word>, &Read<$word>>| ()))
            }
        }
    };
}

macro_rules! integers {
    ($($word:ty: $atomic:ident),+) => {$(
        word!([] $word, atomic_sc::$atomic);

        impl AtomicIntegerExt<$word> for atomic_sc::$atomic {
            fn fetch_sub<F: FnOnce(&mut Swap<$word>)>(&self, amount: $word, action: Ghost<F>) -> $word {
                self.fetch_add(amount.wrapping_neg(), action)
            }
        }
    )+};
}

word!([] bool, atomic_sc::AtomicBool);
word!([T] *mut T, atomic_sc::AtomicPtr<T>);
integers!(i8: AtomicI8, i16: AtomicI16, i32: AtomicI32, i64: AtomicI64, isize: AtomicIsize);
integers!(u8: AtomicU8, u16: AtomicU16, u32: AtomicU32, u64: AtomicU64, usize: AtomicUsize);
