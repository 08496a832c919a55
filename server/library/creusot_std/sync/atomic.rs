//! Atomics with relaxed, acquire and release orderings. The permission for one holds every write so far, by its time,
//! with the view of memory that a thread gains by acquiring it.

use self::ordering::{Acquire, LoadOrdering, Relaxed, Release, StoreOrdering, UpdateOrdering};
use super::committer::{Committer, commits};
use super::view::{AcquireSyncView, HasTimestamp, ReleaseSyncView, SyncView, Timestamp};
use super::{Word, atomic_names, atomic_operations};
use creusot_std::ghost::FnGhost;
use creusot_std::ghost::perm::{Perm, PermTarget};
use creusot_std::logic::FMap;

pub mod ordering {
    /// For the half of an operation that it does not have.
    pub struct None;
    pub struct Relaxed;
    pub struct Acquire;
    pub struct Release;
    pub struct AcqRel;

    pub trait Ordering {}
    pub trait LoadOrdering: Ordering {}
    pub trait StoreOrdering: Ordering {}

    pub trait UpdateOrdering: Ordering {
        type Load: LoadOrdering;
        type Store: StoreOrdering;
    }

    macro_rules! halves {
        ($($both:ident = $load:ident + $store:ident;)+) => {$(
            impl Ordering for $both {}

            impl UpdateOrdering for $both {
                type Load = $load;
                type Store = $store;
            }
        )+};
    }

    halves! {
        Relaxed = Relaxed + Relaxed;
        Acquire = Acquire + Relaxed;
        Release = Relaxed + Release;
        AcqRel = Acquire + Release;
    }

    impl LoadOrdering for Relaxed {}
    impl LoadOrdering for Acquire {}
    impl StoreOrdering for Relaxed {}
    impl StoreOrdering for Release {}
}

atomic_names!();

type History<T> = FMap<Timestamp, (T, SyncView)>;

impl<T> PermTarget for Atomic<T> {
    type Value<'a>
        = History<T>
    where
        Self: 'a;
    type PermPayload = ();
}

impl<T> HasTimestamp for Atomic<T> {
    #[logic]
    fn get_timestamp(self, view: SyncView) -> Timestamp;
}

impl<T> Atomic<T> {
    /// Whether a thread with `view` has seen all of `history`, whose last write is of `value`.
    #[logic(open, inline)]
    fn is_seen(self, history: History<T>, view: SyncView, value: T) -> bool {
        pearlite! {
            let last = self.get_timestamp(view);
            history.contains(last) && history[last].0 == value
                && forall<time: Timestamp> history.contains(time) ==> time <= last && history[time].1 <= view
        }
    }

    #[check(terminates)]
    #[ensures(*result.1.ward() == result.0 && **view <= ^*view)]
    #[ensures(result.1.val() == FMap::singleton(result.0.get_timestamp(^*view), (value, ^*view)))]
    pub fn new(value: T, view: Ghost<&mut SyncView>) -> (Self, Ghost<Perm<Self>>) where T: Word;

    /// Owning the atomic means that all its writers have finished.
    #[check(terminates)]
    #[requires(*perm.ward() == self)]
    #[ensures(self.is_seen(perm.val(), *result.1, result.0))]
    pub fn into_inner(self, perm: Ghost<Perm<Self>>) -> (T, Ghost<SyncView>);

    /// Forgets all writes but the last.
    #[check(terminates)]
    #[requires(*perm.ward() == *self)]
    #[ensures(^self == *self && (^*perm).ward() == perm.ward() && **view <= ^*view)]
    #[ensures({
        let last = self.get_timestamp(^*view);
        let value = perm.val()[last].0;
        self.is_seen(perm.val(), ^*view, value) && (^*perm).val() == FMap::singleton(last, (value, **view))
    })]
    pub fn refresh(&mut self, perm: Ghost<&mut Perm<Self>>, view: Ghost<&mut SyncView>);
}

atomic_operations!(
    load: [Load: LoadOrdering] Load,
    store: [Store: StoreOrdering] Store,
    add: [Both: UpdateOrdering] Both::Load, Both::Store,
    exchange: [Success: UpdateOrdering, Failure: LoadOrdering] Success::Load, Success::Store, Failure
);

impl<T, Load, Store> Committer<Atomic<T>, T, Load, Store> {
    /// A thread never touches a write older than one that it has seen, and has seen up to `latest` afterwards.
    #[logic(open, prophetic, inline)]
    fn advances(self, view: &mut SyncView, latest: Timestamp) -> bool {
        pearlite! {
            *view <= ^view
                && self.ward().get_timestamp(*view) <= self.timestamp()
                && latest <= self.ward().get_timestamp(^view)
        }
    }

    /// The new write goes right after the one that was touched, where there was none.
    #[logic(open, prophetic, inline)]
    fn appends(self, perm: &mut Perm<Atomic<T>>, released: SyncView) -> bool {
        pearlite! {
            let time = self.timestamp() + 1;
            (^perm).ward() == perm.ward()
                && !perm.val().contains(time)
                && (^perm).val() == perm.val().insert(time, (self.val_store(), released))
        }
    }
}

impl<T, Store> Committer<Atomic<T>, T, Relaxed, Store> {
    /// The view of the write is gained only at the next acquire fence.
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(self.advances(view, self.timestamp()))]
    #[ensures(perm.val().get(self.timestamp()) == Some((self.val_load(), result@)))]
    pub fn shoot_load(&self, perm: &Perm<Atomic<T>>, view: &mut SyncView) -> AcquireSyncView;
}

impl<T, Store> Committer<Atomic<T>, T, Acquire, Store> {
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(self.advances(view, self.timestamp()) && perm.val().contains(self.timestamp()))]
    #[ensures(perm.val()[self.timestamp()].0 == self.val_load() && perm.val()[self.timestamp()].1 <= ^view)]
    pub fn shoot_load(&self, perm: &Perm<Atomic<T>>, view: &mut SyncView);
}

impl<T, Load> Committer<Atomic<T>, T, Load, Relaxed> {
    /// Only what was seen before the last release fence is handed on.
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(self.is_shot_as(^self) && self.advances(view, self.timestamp() + 1) && self.appends(perm, fenced@))]
    pub fn shoot_store(&mut self, perm: &mut Perm<Atomic<T>>, view: &mut SyncView, fenced: ReleaseSyncView);
}

impl<T, Load> Committer<Atomic<T>, T, Load, Release> {
    #[check(ghost)]
    #[requires(self.is_due_on(*perm.ward()))]
    #[ensures(self.is_shot_as(^self) && self.advances(view, self.timestamp() + 1) && self.appends(perm, ^view))]
    pub fn shoot_store(&mut self, perm: &mut Perm<Atomic<T>>, view: &mut SyncView);
}

#[ensures(result@ == *seen)]
pub fn fence_release(seen: Ghost<SyncView>) -> Ghost<ReleaseSyncView>;

#[ensures(*result == pending@)]
pub fn fence_acquire(pending: Ghost<AcquireSyncView>) -> Ghost<SyncView>;

#[ensures(result@ == pending@)]
pub fn fence_acqrel(pending: Ghost<AcquireSyncView>) -> Ghost<ReleaseSyncView>;
