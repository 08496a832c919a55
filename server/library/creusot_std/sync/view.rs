//! What a thread has seen of memory. Owning a view is evidence that this thread has seen at least that much.

use creusot_std::ghost::{NotObjective, Objective};
use std::clone::exact_clone;
use std::marker::PhantomData;

pub type Timestamp = Int;

pub trait HasTimestamp {
    /// The time of the last write to this location that `view` has seen.
    #[logic]
    fn get_timestamp(self, view: SyncView) -> Timestamp;

    #[logic(law)]
    #[requires(earlier <= later)]
    #[ensures(self.get_timestamp(earlier) <= self.get_timestamp(later))]
    fn get_timestamp_monotonic(self, earlier: SyncView, later: SyncView);
}

#[opaque]
pub struct SyncView(NotObjective);

exact_clone!([] SyncView);
impl Copy for SyncView {}

impl PartialOrdLogic for SyncView {
    #[logic]
    fn lt_log(self, other: Self) -> bool;
}

impl SyncView {
    #[check(ghost)]
    pub fn new() -> Ghost<Self>;

    #[check(ghost)]
    #[requires(*less <= *self)]
    #[ensures(^self == *less)]
    pub fn weaken(&mut self, less: Snapshot<Self>);

    /// What both have seen.
    #[logic]
    #[ensures(forall<view: Self> (view <= result) == (view <= self && view <= other))]
    #[ensures(result <= self && result <= other)]
    pub fn meet(self, other: Self) -> Self;
}

/// A view that is tied to a fence of its own thread, and so cannot leave it.
macro_rules! fenced_view {
    ($name:ident) => {
        #[opaque]
        pub struct $name(*mut ());

        exact_clone!([] $name);
        impl Copy for $name {}

        impl View for $name {
            type ViewTy = SyncView;

            #[logic]
            fn view(self) -> SyncView;
        }

        impl $name {
            #[check(ghost)]
            pub fn new() -> Ghost<Self>;

            #[check(ghost)]
            #[requires(*less <= (*self)@)]
            #[ensures((^self)@ == *less)]
            pub fn weaken(&mut self, less: Snapshot<SyncView>);
        }
    };
}

// What the thread had seen at its last release fence, and what it will have seen after its next acquire fence.
fenced_view!(ReleaseSyncView);
fenced_view!(AcquireSyncView);

impl From<ReleaseSyncView> for SyncView {
    #[check(ghost)]
    #[ensures(result == released@)]
    fn from(released: ReleaseSyncView) -> Self;
}

impl From<SyncView> for AcquireSyncView {
    #[check(ghost)]
    #[ensures(result@ == seen)]
    fn from(seen: SyncView) -> Self;
}

/// A ghost value, for whichever thread comes to have seen `view`.
#[opaque]
pub struct AtView<T>(PhantomData<T>);

impl<T> Objective for AtView<T> {}

impl<T> AtView<T> {
    #[logic]
    pub fn view(&self) -> SyncView;

    #[logic]
    pub fn val(&self) -> T;

    #[check(ghost)]
    #[ensures((*result).1.val() == *value && (*result).1.view() == (*result).0)]
    pub fn new(value: Ghost<T>) -> Ghost<(SyncView, Self)>;

    #[check(ghost)]
    #[requires(self.view() <= seen)]
    #[ensures(result == self.val())]
    pub fn sync(self, seen: SyncView) -> T;

    #[check(ghost)]
    #[requires(self.view() <= *later)]
    #[ensures((^self).val() == (*self).val() && (^self).view() == *later)]
    pub fn weaken(&mut self, later: Snapshot<SyncView>);
}
