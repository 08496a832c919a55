//! Atomics and threads with contracts. An atomic operation runs a ghost closure at the very instant that it takes
//! effect, and hands it a committer: the evidence of what is read, and the duty to record what is written.

pub mod atomic;
pub mod atomic_sc;
pub mod committer;
pub mod thread;
pub mod view;

pub use creusot_std::older::atomic::AtomicI32;

/// What an atomic may hold. Comparing values of a user's type by its `DeepModel` would let a program read a snapshot.
pub(crate) trait Word {}

impl Word for bool {}
impl<T> Word for *mut T {}
impl<T: std::num::Integer> Word for T {}

/// The names of the atomic types, for a module that defines `Atomic<T>`.
macro_rules! atomic_names {
    () => {
        pub type AtomicBool = Atomic<bool>;
        pub type AtomicPtr<T> = Atomic<*mut T>;
        pub type AtomicI8 = Atomic<i8>;
        pub type AtomicI16 = Atomic<i16>;
        pub type AtomicI32 = Atomic<i32>;
        pub type AtomicI64 = Atomic<i64>;
        pub type AtomicIsize = Atomic<isize>;
        pub type AtomicU8 = Atomic<u8>;
        pub type AtomicU16 = Atomic<u16>;
        pub type AtomicU32 = Atomic<u32>;
        pub type AtomicU64 = Atomic<u64>;
        pub type AtomicUsize = Atomic<usize>;

        #[opaque]
        pub struct Atomic<T>(std::marker::PhantomData<fn(T) -> T>);

        unsafe impl<T> Send for Atomic<T> {}
        unsafe impl<T> Sync for Atomic<T> {}
    };
}
pub(crate) use atomic_names;

/// The operations. Each gets its extra type parameters, then the orderings of what it loads and stores.
macro_rules! atomic_operations {
    (
        load: [$($load_params:tt)*] $load:ty,
        store: [$($store_params:tt)*] $store:ty,
        add: [$($add_params:tt)*] $add_load:ty, $add_store:ty,
        exchange: [$($exchange_params:tt)*] $won_load:ty, $won_store:ty, $lost_load:ty
    ) => {
        impl<T: DeepModel> Atomic<T> {
            #[requires(forall<step: &Committer<Self, T, $load, ordering::None>>
                step.is_due_on(*self) ==> action.precondition((step,)))]
            #[ensures(exists<step: &Committer<Self, T, $load, ordering::None>>
                step.is_due_on(*self) && step.val_load() == result && action.postcondition_once((step,), ()))]
            pub fn load<F, $($load_params)*>(&self, action: Ghost<F>) -> T
            where
                F: FnGhost + FnOnce(&Committer<Self, T, $load, ordering::None>);

            #[requires(forall<step: &mut Committer<Self, T, ordering::None, $store>>
                step.writes(*self, value) ==> commits(*action, step, step))]
            #[ensures(exists<step: &mut Committer<Self, T, ordering::None, $store>>
                step.writes(*self, value) && action.postcondition_once((step,), ()))]
            pub fn store<F, $($store_params)*>(&self, value: T, action: Ghost<F>)
            where
                F: FnGhost + FnOnce(&mut Committer<Self, T, ordering::None, $store>);

            atomic_operations!(compare_exchange, false, [$($exchange_params)*] $won_load, $won_store, $lost_load);
            atomic_operations!(compare_exchange_weak, true, [$($exchange_params)*] $won_load, $won_store, $lost_load);
        }

        impl<T: std::num::Integer> Atomic<T> {
            /// The sum wraps around.
            #[requires(forall<step: &mut Committer<Self, T, $add_load, $add_store>>
                step.writes(*self, step.val_load() + amount) ==> commits(*action, step, step))]
            #[ensures(exists<step: &mut Committer<Self, T, $add_load, $add_store>> step.val_load() == result
                && step.writes(*self, result + amount) && action.postcondition_once((step,), ()))]
            pub fn fetch_add<F, $($add_params)*>(&self, amount: T, action: Ghost<F>) -> T
            where
                F: FnGhost + FnOnce(&mut Committer<Self, T, $add_load, $add_store>);
        }
    };
    ($name:ident, $spurious:literal, [$($params:tt)*] $won_load:ty, $won_store:ty, $lost_load:ty) => {
        #[requires(forall<step: &mut Committer<Self, T, $won_load, $won_store>>
            step.writes(*self, new) && step.finds(expected) ==> commits(*action, Ok(step), step))]
        #[requires(forall<step: &Committer<Self, T, $lost_load, ordering::None>>
            step.is_due_on(*self) && ($spurious || !step.finds(expected)) ==> action.precondition((Err(step),)))]
        #[ensures(match result {
            Ok(found) => exists<step: &mut Committer<Self, T, $won_load, $won_store>> step.val_load() == found
                && step.writes(*self, new) && step.finds(expected) && action.postcondition_once((Ok(step),), ()),
            Err(found) => exists<step: &Committer<Self, T, $lost_load, ordering::None>> step.val_load() == found
                && step.is_due_on(*self) && ($spurious || !step.finds(expected))
                && action.postcondition_once((Err(step),), ()),
        })]
        pub fn $name<F, $($params)*>(&self, expected: T, new: T, action: Ghost<F>) -> Result<T, T>
        where
            F: FnGhost
                + FnOnce(Result<&mut Committer<Self, T, $won_load, $won_store>, &Committer<Self, T, $lost_load, ordering::None>>);
    };
}
pub(crate) use atomic_operations;
