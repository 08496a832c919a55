//! A spin lock and a ticket lock behind one trait: `acquire` turns free into held at one instant, and `release` frees it.
use creusot_std::{
    cell::PermCell,
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Id,
    prelude::*,
    std::{
        sync::atomic_sc::{AtomicBool, AtomicU64},
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{AtomicExt, Read, Swap, Write},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    tickets::{Dispenser, Ticket},
};

declare_namespace! { LOCK }
declare_namespace! { GUARDED }

pub enum Op {
    Acquire,
    Release,
}

impl Model for Op {
    /// Whether the lock is held.
    type State = bool;
    type Answer = ();

    #[logic(open)]
    fn step(self, before: bool, after: bool, _: ()) -> bool {
        match self {
            Op::Acquire => !before && after,
            Op::Release => !after,
        }
    }
}

pub trait Lock: Sized + Sync {
    #[logic]
    fn object(self) -> Object;

    #[ensures(result.0.object() == Object::new(result.1.id(), LOCK()) && !result.1@)]
    fn new() -> (Self, Ghost<Holder<bool>>);

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Acquire))]
    #[ensures(commit.was_run(Op::Acquire, ()))]
    fn acquire<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>);

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Release))]
    #[ensures(commit.was_run(Op::Release, ()))]
    fn release<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>);
}

struct Flag {
    atomic: Perm<AtomicBool>,
    held: Keeper<bool>,
}

impl Protocol for Flag {
    type Public = (AtomicBool, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.held.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.held@ == self.atomic.val() }
    }
}

pub struct SpinLock {
    atomic: AtomicBool,
    flag: Ghost<AtomicInvariantSC<Flag>>,
}

impl Invariant for SpinLock {
    #[logic]
    fn invariant(self) -> bool {
        self.flag.public().0 == self.atomic && self.flag.namespace() == LOCK()
    }
}

impl Lock for SpinLock {
    #[logic]
    fn object(self) -> Object {
        Object::new(self.flag.public().1, LOCK())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), LOCK()) && !result.1@)]
    fn new() -> (Self, Ghost<Holder<bool>>) {
        let (atomic, permission) = AtomicBool::new(false);
        let (held, holder) = Keeper::new(snapshot!(false));
        let flag = ghost!(Flag { atomic: permission.into_inner(), held: held.into_inner() });
        (SpinLock { atomic, flag: AtomicInvariantSC::new(flag, snapshot!(LOCK())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Acquire))]
    #[ensures(commit.was_run(Op::Acquire, ()))]
    fn acquire<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let step = ghost!(|step: &mut Swap<bool>| {
                let (own, rest) = tokens.reborrow().split(snapshot!(LOCK()));
                self.flag.open(own, |flag: &mut Flag| {
                    step.shoot_load(&flag.atomic);
                    step.shoot_store(&mut flag.atomic);
                    let held: Snapshot<bool> = snapshot!(flag.held@);
                    if !*held.into_ghost() {
                        commit.take().unwrap().run(&mut flag.held, snapshot!((self.object(), Op::Acquire, true, ())), rest);
                    }
                })
            });
            if !self.atomic.swap(true, step) {
                return;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Release))]
    #[ensures(commit.was_run(Op::Release, ()))]
    fn release<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.atomic.store(false, ghost!(|step: &mut Write<bool>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(LOCK()));
            self.flag.open(own, |flag: &mut Flag| {
                step.shoot_store(&mut flag.atomic);
                commit.into_inner().run(&mut flag.held, snapshot!((self.object(), Op::Release, false, ())), rest);
            })
        }));
    }
}

struct Shop {
    next: Perm<AtomicU64>,
    serving: Perm<AtomicU64>,
    drawn: Dispenser<()>,
    /// The thread that is served hands in its ticket.
    handed_in: Option<Ticket<()>>,
    held: Keeper<bool>,
}

impl Protocol for Shop {
    type Public = (AtomicU64, AtomicU64, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.next.ward(), *self.serving.ward(), self.drawn.id(), self.held.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            self.drawn@.len() == self.next.val()@ && match self.handed_in {
                Some(ticket) => ticket.id() == self.drawn.id() && ticket.number() == self.serving.val()@,
                None => !self.held@,
            }
        }
    }
}

pub struct TicketLock {
    next: AtomicU64,
    serving: AtomicU64,
    shop: Ghost<AtomicInvariantSC<Shop>>,
}

impl Invariant for TicketLock {
    #[logic]
    fn invariant(self) -> bool {
        self.shop.public().0 == self.next && self.shop.public().1 == self.serving && self.shop.namespace() == LOCK()
    }
}

impl TicketLock {
    /// Numbers must not wrap around, so once they run out this waits for ever.
    #[requires(has_all(*tokens))]
    #[ensures(result.1.id() == self.shop.public().2 && result.1.number() == result.0@)]
    fn draw(&self, mut tokens: Ghost<Tokens>) -> (u64, Ghost<Ticket<()>>) {
        #[invariant(has_all(*tokens))]
        loop {
            let number = self.next.load(ghost!(|_: &_| {}));
            let Some(following) = number.checked_add(1) else { continue };
            let mut ticket = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap<u64>, &_>| {
                let Ok(step) = step else { return };
                *ticket = Some(self.shop.open(tokens.reborrow(), |shop: &mut Shop| {
                    step.shoot_load(&shop.next);
                    step.shoot_store(&mut shop.next);
                    shop.drawn.draw(snapshot!(()))
                }));
            });
            if self.next.compare_exchange(number, following, step).is_ok() {
                return (number, ghost!(ticket.into_inner().unwrap()));
            }
        }
    }
}

impl Lock for TicketLock {
    #[logic]
    fn object(self) -> Object {
        Object::new(self.shop.public().3, LOCK())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), LOCK()) && !result.1@)]
    fn new() -> (Self, Ghost<Holder<bool>>) {
        let ((next, may_draw), (serving, may_serve)) = (AtomicU64::new(0), AtomicU64::new(0));
        let (held, holder) = Keeper::new(snapshot!(false));
        let shop = ghost! {
            let (drawn, held) = (Dispenser::new().into_inner(), held.into_inner());
            Shop { next: may_draw.into_inner(), serving: may_serve.into_inner(), drawn, handed_in: None, held }
        };
        (TicketLock { next, serving, shop: AtomicInvariantSC::new(shop, snapshot!(LOCK())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Acquire))]
    #[ensures(commit.was_run(Op::Acquire, ()))]
    fn acquire<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let (number, ticket) = self.draw(ghost!(tokens.reborrow()));
        let mut waiting = ghost!(Some((ticket.into_inner(), commit.into_inner())));
        let at_first = snapshot!(*waiting);
        #[invariant(has_all(*tokens) && *waiting == *at_first)]
        loop {
            let step = ghost!(|step: &Read<u64>| {
                if *snapshot!(step.val_load() == number).into_ghost() {
                    let (own, rest) = tokens.reborrow().split(snapshot!(LOCK()));
                    let (mut ticket, commit) = waiting.take().unwrap();
                    self.shop.open(own, |shop: &mut Shop| {
                        step.shoot_load(&shop.serving);
                        // Were the lock held, there would be two tickets with one number.
                        if let Some(other) = &shop.handed_in {
                            ticket.differs_from(other);
                        }
                        shop.handed_in = Some(ticket);
                        commit.run(&mut shop.held, snapshot!((self.object(), Op::Acquire, true, ())), rest);
                    })
                }
            });
            if self.serving.load(step) == number {
                return;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Release))]
    #[ensures(commit.was_run(Op::Release, ()))]
    fn release<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.serving.fetch_add(1, ghost!(|step: &mut Swap<u64>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(LOCK()));
            self.shop.open(own, |shop: &mut Shop| {
                step.shoot_store(&mut shop.serving);
                shop.handed_in = None;
                commit.into_inner().run(&mut shop.held, snapshot!((self.object(), Op::Release, false, ())), rest);
            })
        }));
    }
}

/// Any lock opens again. That two acquisitions cannot both return would also hold of one that never does.
#[requires(has_all(*tokens))]
#[ensures(!result@)]
pub fn opens_again<L: Lock>(mut tokens: Ghost<Tokens>) -> Ghost<Holder<bool>> {
    let (lock, mut held) = L::new();
    lock.acquire(ghost!(tokens.reborrow()), held.borrow_mut());
    proof_assert!(held@);
    lock.release(tokens, held.borrow_mut());
    held
}

/// A client's invariant: while the lock is free, the data lies here.
struct Shelf<D: Protocol> {
    held: Holder<bool>,
    data: Option<D>,
    public: Snapshot<D::Public>,
}

impl<D: Protocol> Protocol for Shelf<D> {
    type Public = (Id, D::Public);

    #[logic]
    fn public(self) -> Self::Public {
        (self.held.id(), *self.public)
    }

    #[logic(prophetic)]
    fn protocol(self) -> bool {
        pearlite! { self.held@ || exists<data: D> self.data == Some(data) && data.protocol() && data.public() == *self.public }
    }
}

/// Any lock can guard ghost data. Whoever holds it has the data, and must give it back as its protocol says.
pub struct Guarded<L, D: Protocol> {
    lock: L,
    shelf: Ghost<AtomicInvariantSC<Shelf<D>>>,
}

impl<L: Lock, D: Protocol> Invariant for Guarded<L, D> {
    #[logic]
    fn invariant(self) -> bool {
        self.lock.object() == Object::new(self.shelf.public().0, LOCK()) && self.shelf.namespace() == GUARDED()
    }
}

impl<L: Lock, D: Protocol> Guarded<L, D> {
    #[logic]
    pub fn public(self) -> D::Public {
        self.shelf.public().1
    }

    #[requires(data.protocol())]
    #[ensures(result.public() == data.public())]
    pub fn new(data: Ghost<D>) -> Self {
        let (lock, held) = L::new();
        let public = snapshot!(data.public());
        let shelf = ghost!(Shelf { held: held.into_inner(), data: Some(data.into_inner()), public });
        Guarded { lock, shelf: AtomicInvariantSC::new(shelf, snapshot!(GUARDED())) }
    }

    #[requires(has_all(*tokens))]
    #[ensures(result.protocol() && result.public() == self.public())]
    pub fn take(&self, tokens: Ghost<Tokens>) -> Ghost<D> {
        let mut taken = ghost!(None);
        self.lock.acquire(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            *taken = self.shelf.open(tokens, |shelf: &mut Shelf<D>| {
                step.apply(&mut shelf.held);
                shelf.data.take()
            });
        })));
        ghost!(taken.into_inner().unwrap())
    }

    #[requires(has_all(*tokens) && data.protocol() && data.public() == self.public())]
    pub fn give_back(&self, data: Ghost<D>, tokens: Ghost<Tokens>) {
        self.lock.release(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            self.shelf.open(tokens, |shelf: &mut Shelf<D>| {
                step.apply(&mut shelf.held);
                shelf.data = Some(data.into_inner());
            })
        })));
    }
}

struct Equal(Perm<PermCell<(u8, u8)>>);

impl Protocol for Equal {
    type Public = PermCell<(u8, u8)>;

    #[logic]
    fn public(self) -> Self::Public {
        *self.0.ward()
    }

    #[logic]
    fn protocol(self) -> bool {
        self.0.val().0 == self.0.val().1
    }
}

/// The pair is unequal for a moment, which no other thread can see.
#[requires(has_all(*tokens) && guarded.public() == *cell)]
fn set_both<L: Lock>(guarded: &Guarded<L, Equal>, cell: &PermCell<(u8, u8)>, value: u8, mut tokens: Ghost<Tokens>) {
    let mut permission = guarded.take(ghost!(tokens.reborrow()));
    let pair = unsafe { cell.borrow_mut(ghost!(&mut permission.0)) };
    assert!(pair.0 == pair.1);
    pair.0 = value;
    pair.1 = value;
    guarded.give_back(permission, tokens);
}

pub fn share_a_pair<L: Lock>() {
    let (cell, permission) = PermCell::new((0, 0));
    let (cell, guarded) = (&cell, &Guarded::<L, _>::new(ghost!(Equal(permission.into_inner()))));
    thread::scope(|threads| {
        let first = threads.spawn(move |tokens| set_both(guarded, cell, 1, tokens));
        let second = threads.spawn(move |tokens| set_both(guarded, cell, 2, tokens));
        first.join_unwrap();
        second.join_unwrap();
    });
}

pub fn with_either_lock() {
    share_a_pair::<SpinLock>();
    share_a_pair::<TicketLock>();
}
