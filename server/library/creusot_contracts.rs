//! The crate that `creusot-std` was called before, with the paths and names that it had. It adds no assumption: each
//! item is another name for one of today's, or is defined in terms of them. What needs more is in `creusot_std::older`.

pub use creusot_std::logic::ops::IndexLogic;
pub use creusot_std::model::{View as Model, View as ShallowModel};
pub use creusot_std::prelude::*;
pub use creusot_std::logic::{WellFounded, such_that};
pub use creusot_std::older::pointer as ptr_own;
pub use creusot_std::resolve::structural_resolve;
pub use creusot_std::{cell as pcell, logic::real as num_rational};
pub use creusot_std::{cell, ghost, invariant, macros, peano, resolve, snapshot};

pub use self::extensions::{IsDefault as _, MakeSized as _, OldFMap as _, OldSeq as _};

pub mod prelude {
    pub use creusot_std::prelude::*;
}

pub mod logic {
    pub use creusot_std::logic::ops::IndexLogic;
    pub use creusot_std::logic::*;
}

pub mod model {
    pub use creusot_std::model::{View as Model, View as ShallowModel, *};
}

pub mod derive {
    pub use std::clone::Clone;
    pub use std::cmp::PartialEq;
}

pub mod well_founded {
    pub use creusot_std::logic::WellFounded;
}

pub mod util {
    pub use creusot_std::logic::such_that;

    pub use super::extensions::MakeSized;

    pub type SizedW<T> = Box<T>;

    #[logic(open)]
    #[requires(false)]
    pub fn unreachable<T>() -> T {
        creusot_std::logic::any()
    }

    #[logic(open)]
    #[requires(option != None)]
    pub fn unwrap<T>(option: Option<T>) -> T {
        match option {
            Some(value) => value,
            None => unreachable(),
        }
    }
}

pub mod std {
    pub use ::std::*;

    pub mod ops {
        pub use ::creusot_std::std::ops::*;
        pub use ::std::ops::*;
    }
}

pub mod extensions {
    use std::num::Integer;

    /// What `creusot_contracts::Default` was.
    pub trait IsDefault {
        #[logic(prophetic)]
        fn is_default(self) -> bool;
    }

    impl<T: Integer> IsDefault for T {
        #[logic(open)]
        fn is_default(self) -> bool {
            pearlite! { self@ == 0 }
        }
    }

    impl IsDefault for bool {
        #[logic(open)]
        fn is_default(self) -> bool {
            !self
        }
    }

    pub trait MakeSized {
        #[logic]
        fn make_sized(&self) -> Box<Self>;
    }

    impl<T: ?Sized> MakeSized for T {
        #[logic(open, inline)]
        fn make_sized(&self) -> Box<T> {
            Box::new(*self)
        }
    }

    pub trait OldFMap<K, V> {
        #[logic]
        fn get_unsized(self, key: K) -> Option<Box<V>>;

        #[logic]
        fn lookup_unsized(self, key: K) -> Box<V>;
    }

    impl<K, V> OldFMap<K, V> for creusot_std::logic::FMap<K, V> {
        #[logic(open, inline)]
        fn get_unsized(self, key: K) -> Option<Box<V>> {
            match self.get(key) {
                Some(value) => Some(Box::new(value)),
                None => None,
            }
        }

        #[logic(open, inline)]
        fn lookup_unsized(self, key: K) -> Box<V> {
            Box::new(self.lookup(key))
        }
    }

    pub trait OldSeq<T> {
        #[logic]
        fn push(self, item: T) -> Seq<T>;
    }

    impl<T> OldSeq<T> for Seq<T> {
        #[logic(open, inline)]
        fn push(self, item: T) -> Seq<T> {
            self.push_back(item)
        }
    }
}
