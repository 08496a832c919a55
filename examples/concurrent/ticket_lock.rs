//! A ticket lock. A thread draws a number, and waits until that number is served. It then gets the permission for the
//! protected value, of which there is only one, and must give it back with the value in a good state.
// portent: slow
use creusot_std::{
    cell::PermCell,
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
        resource::{Authority, Fragment},
    },
    logic::{
        FMap, Id, Mapping,
        ra::{excl::Excl, fmap::FMapInsertLocalUpdate},
    },
    prelude::*,
    std::{
        sync::{
            atomic_sc::{AtomicU64, ordering::SeqCst},
            committer::Committer,
        },
        thread::{self, JoinHandleExt},
    },
};

declare_namespace! { LOCK }

/// Numbers, each of which has at most one owner.
type Tickets = FMap<u64, Excl<()>>;
type Swap = Committer<AtomicU64, u64, SeqCst, SeqCst>;

/// The thread that is served trades its ticket for the permission.
enum Counter<T> {
    Free(Perm<PermCell<T>>),
    Taken(Fragment<Tickets>),
}

struct Shop<T> {
    next: Perm<AtomicU64>,
    serving: Perm<AtomicU64>,
    drawn: Authority<Tickets>,
    counter: Counter<T>,
    cell: Snapshot<PermCell<T>>,
    good: Snapshot<Mapping<T, bool>>,
}

impl<T> Protocol for Shop<T> {
    type Public = (AtomicU64, AtomicU64, PermCell<T>, Id, Mapping<T, bool>);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.next.ward(), *self.serving.ward(), *self.cell, self.drawn.id(), *self.good)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            (forall<n: u64> self.drawn@.contains(n) ==> n < self.next.val()) && match self.counter {
                Counter::Free(permission) => *permission.ward() == *self.cell && self.good[*permission.val()],
                Counter::Taken(ticket) => ticket.id() == self.drawn.id() && ticket@.contains(self.serving.val()),
            }
        }
    }
}

pub struct Lock<T> {
    next: AtomicU64,
    serving: AtomicU64,
    pub cell: PermCell<T>,
    shop: Ghost<AtomicInvariantSC<Shop<T>>>,
}

impl<T> Invariant for Lock<T> {
    #[logic]
    fn invariant(self) -> bool {
        let (next, serving, cell, _, _) = self.shop.public();
        (next, serving, cell) == (self.next, self.serving, self.cell) && self.shop.namespace() == LOCK()
    }
}

impl<T> Lock<T> {
    /// What holds of the value whenever the lock is free.
    #[logic]
    pub fn good(self) -> Mapping<T, bool> {
        self.shop.public().4
    }

    #[requires(good[value])]
    #[ensures(result.good() == *good)]
    pub fn new(value: T, good: Snapshot<Mapping<T, bool>>) -> Self {
        let ((next, may_draw), (serving, may_serve)) = (AtomicU64::new(0), AtomicU64::new(0));
        let (cell, permission) = PermCell::new(value);
        let shop = ghost!(Shop {
            next: may_draw.into_inner(),
            serving: may_serve.into_inner(),
            drawn: Authority::alloc().into_inner(),
            counter: Counter::Free(permission.into_inner()),
            cell: snapshot!(cell),
            good,
        });
        Lock { next, serving, cell, shop: AtomicInvariantSC::new(shop, snapshot!(LOCK())) }
    }

    /// Numbers must not wrap around, so once they run out this waits for ever.
    #[requires(tokens.contains(LOCK()))]
    #[ensures(result.1.id() == self.shop.public().3 && result.1@.contains(result.0))]
    fn draw(&self, mut tokens: Ghost<Tokens>) -> (u64, Ghost<Fragment<Tickets>>) {
        #[invariant(tokens.contains(LOCK()))]
        loop {
            let number = self.next.load(ghost!(|_: &_| {}));
            let Some(following) = number.checked_add(1) else { continue };
            let mut ticket = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap, &_>| {
                let Ok(step) = step else { return };
                *ticket = Some(self.shop.open(tokens.reborrow(), |shop: &mut Shop<T>| {
                    step.shoot_load(&shop.next);
                    step.shoot_store(&mut shop.next);
                    let mut ticket = Fragment::new_unit(shop.drawn.id_ghost());
                    shop.drawn.update(&mut ticket, FMapInsertLocalUpdate(snapshot!(number), snapshot!(Excl(()))));
                    ticket
                }));
            });
            if self.next.compare_exchange(number, following, step).is_ok() {
                return (number, ghost!(ticket.into_inner().unwrap()));
            }
        }
    }

    #[requires(tokens.contains(LOCK()))]
    #[ensures(*result.ward() == self.cell && self.good()[*result.val()])]
    pub fn acquire(&self, mut tokens: Ghost<Tokens>) -> Ghost<Perm<PermCell<T>>> {
        let (number, ticket) = self.draw(ghost!(tokens.reborrow()));
        let mut mine = ghost!(Counter::Taken(ticket.into_inner()));
        let waiting = snapshot!(*mine);
        #[invariant(*mine == *waiting && tokens.contains(LOCK()))]
        loop {
            let step = ghost!(|step: &Committer<_, u64, SeqCst, _>| {
                if *snapshot!(step.val_load() == number).into_ghost() {
                    self.shop.open(tokens.reborrow(), |shop: &mut Shop<T>| {
                        step.shoot_load(&shop.serving);
                        // Had another thread been served, there would be two tickets with one number.
                        if let (Counter::Taken(ours), Counter::Taken(theirs)) = (&mut *mine, &shop.counter) {
                            ours.valid_op_lemma(theirs);
                        }
                        std::mem::swap(&mut *mine, &mut shop.counter);
                    })
                }
            });
            if self.serving.load(step) == number {
                return ghost!(match mine.into_inner() {
                    Counter::Free(permission) => permission,
                    Counter::Taken(_) => unreachable!(),
                });
            }
        }
    }

    #[requires(tokens.contains(LOCK()))]
    #[requires(*permission.ward() == self.cell && self.good()[*permission.val()])]
    pub fn release(&self, permission: Ghost<Perm<PermCell<T>>>, tokens: Ghost<Tokens>) {
        let step = ghost!(|step: &mut Swap| {
            self.shop.open(tokens.into_inner(), |shop: &mut Shop<T>| {
                step.shoot_store(&mut shop.serving);
                shop.counter = Counter::Free(permission.into_inner());
            })
        });
        self.serving.fetch_add(1, step);
    }
}

/// Mutual exclusion: while the lock is held, no other call of `acquire` returns.
#[requires(tokens.contains(LOCK()))]
#[ensures(false)]
pub fn acquire_twice<T>(lock: &Lock<T>, mut tokens: Ghost<Tokens>) {
    let mut first = lock.acquire(ghost!(tokens.reborrow()));
    let second = lock.acquire(tokens);
    ghost!(first.disjoint_lemma(&second));
}

/// The pair is unequal for a moment, which no other thread can see.
#[requires(tokens.contains(LOCK()) && forall<pair: (u8, u8)> lock.good()[pair] == (pair.0 == pair.1))]
fn set_both(lock: &Lock<(u8, u8)>, value: u8, mut tokens: Ghost<Tokens>) {
    let mut permission = lock.acquire(ghost!(tokens.reborrow()));
    let pair = unsafe { lock.cell.borrow_mut(permission.borrow_mut()) };
    assert!(pair.0 == pair.1);
    pair.0 = value;
    pair.1 = value;
    lock.release(permission, tokens);
}

pub fn share_between_threads() {
    let lock = &Lock::new((0, 0), snapshot!(|pair: (u8, u8)| pair.0 == pair.1));
    thread::scope(|threads| {
        let first = threads.spawn(move |tokens| set_both(lock, 1, tokens));
        let second = threads.spawn(move |tokens| set_both(lock, 2, tokens));
        first.join_unwrap();
        second.join_unwrap();
    });
}
