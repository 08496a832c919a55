//! Two counters behind one trait. One retries a compare-and-swap and the other takes a lock, and a client that is
//! verified against the trait cannot tell: each operation takes effect at one instant.
use crate::locks::{Guarded, Lock, SpinLock, TicketLock};
use creusot_std::{
    cell::PermCell,
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Id,
    prelude::*,
    std::{
        sync::atomic_sc::AtomicU32,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{Read, Swap},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
};

declare_namespace! { COUNTER }
declare_namespace! { TALLY }

pub enum Op {
    Increment,
    Read,
}

impl Model for Op {
    type State = u32;
    type Answer = u32;

    /// Both give the count that they find. It wraps around.
    #[logic(open)]
    fn step(self, before: u32, after: u32, answer: u32) -> bool {
        answer == before && after == match self {
            Op::Increment => before + 1u32,
            Op::Read => before,
        }
    }
}

pub trait Counter: Sized + Sync {
    #[logic]
    fn object(self) -> Object;

    #[ensures(result.0.object() == Object::new(result.1.id(), COUNTER()) && result.1@ == 0u32)]
    fn new() -> (Self, Ghost<Holder<u32>>);

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Increment))]
    #[ensures(commit.was_run(Op::Increment, result))]
    fn increment<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32;

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Read))]
    #[ensures(commit.was_run(Op::Read, result))]
    fn read<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32;
}

struct Mirror {
    atomic: Perm<AtomicU32>,
    count: Keeper<u32>,
}

impl Protocol for Mirror {
    type Public = (AtomicU32, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.count.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.count@ == self.atomic.val() }
    }
}

pub struct LockFree {
    atomic: AtomicU32,
    mirror: Ghost<AtomicInvariantSC<Mirror>>,
}

impl Invariant for LockFree {
    #[logic]
    fn invariant(self) -> bool {
        self.mirror.public().0 == self.atomic && self.mirror.namespace() == COUNTER()
    }
}

impl Counter for LockFree {
    #[logic]
    fn object(self) -> Object {
        Object::new(self.mirror.public().1, COUNTER())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), COUNTER()) && result.1@ == 0u32)]
    fn new() -> (Self, Ghost<Holder<u32>>) {
        let (atomic, permission) = AtomicU32::new(0);
        let (count, holder) = Keeper::new(snapshot!(0u32));
        let mirror = ghost!(Mirror { atomic: permission.into_inner(), count: count.into_inner() });
        (LockFree { atomic, mirror: AtomicInvariantSC::new(mirror, snapshot!(COUNTER())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Increment))]
    #[ensures(commit.was_run(Op::Increment, result))]
    fn increment<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32 {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let seen = self.atomic.load(ghost!(|_: &_| {}));
            let next = seen.wrapping_add(1);
            let step = ghost!(|step: Result<&mut Swap<u32>, &_>| {
                let Ok(step) = step else { return };
                let (own, rest) = tokens.reborrow().split(snapshot!(COUNTER()));
                self.mirror.open(own, |mirror: &mut Mirror| {
                    step.shoot_load(&mirror.atomic);
                    step.shoot_store(&mut mirror.atomic);
                    commit.take().unwrap().run(&mut mirror.count, snapshot!((self.object(), Op::Increment, next, seen)), rest);
                })
            });
            if self.atomic.compare_exchange(seen, next, step).is_ok() {
                return seen;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Read))]
    #[ensures(commit.was_run(Op::Read, result))]
    fn read<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32 {
        self.atomic.load(ghost!(|step: &Read<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(COUNTER()));
            self.mirror.open(own, |mirror: &mut Mirror| {
                step.shoot_load(&mirror.atomic);
                let event = snapshot!((self.object(), Op::Read, mirror.count@, mirror.count@));
                commit.into_inner().run(&mut mirror.count, event, rest);
            })
        }))
    }
}

struct Count {
    cell: Perm<PermCell<u32>>,
    count: Keeper<u32>,
}

impl Protocol for Count {
    type Public = (PermCell<u32>, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.cell.ward(), self.count.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.count@ == *self.cell.val() }
    }
}

pub struct Locked<L> {
    cell: PermCell<u32>,
    guarded: Guarded<L, Count>,
}

impl<L: Lock> Invariant for Locked<L> {
    #[logic]
    fn invariant(self) -> bool {
        self.guarded.public().0 == self.cell
    }
}

impl<L: Lock> Counter for Locked<L> {
    #[logic]
    fn object(self) -> Object {
        Object::new(self.guarded.public().1, COUNTER())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), COUNTER()) && result.1@ == 0u32)]
    fn new() -> (Self, Ghost<Holder<u32>>) {
        let (cell, permission) = PermCell::new(0);
        let (count, holder) = Keeper::new(snapshot!(0u32));
        let guarded = Guarded::new(ghost!(Count { cell: permission.into_inner(), count: count.into_inner() }));
        (Locked { cell, guarded }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Increment))]
    #[ensures(commit.was_run(Op::Increment, result))]
    fn increment<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32 {
        let mut data = self.guarded.take(ghost!(tokens.reborrow()));
        let found = unsafe { self.cell.get(ghost!(&data.cell)) };
        unsafe { self.cell.set(ghost!(&mut data.cell), found.wrapping_add(1)) };
        let event = snapshot!((self.object(), Op::Increment, found + 1u32, found));
        ghost!(commit.into_inner().run(&mut data.count, event, tokens.reborrow()));
        self.guarded.give_back(data, tokens);
        found
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Read))]
    #[ensures(commit.was_run(Op::Read, result))]
    fn read<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32 {
        let mut data = self.guarded.take(ghost!(tokens.reborrow()));
        let found = unsafe { self.cell.get(ghost!(&data.cell)) };
        let event = snapshot!((self.object(), Op::Read, found, found));
        ghost!(commit.into_inner().run(&mut data.count, event, tokens.reborrow()));
        self.guarded.give_back(data, tokens);
        found
    }
}

/// A client's own invariant: the count is the sum of what two threads have added.
struct Tally {
    total: Holder<u32>,
    left: Keeper<u32>,
    right: Keeper<u32>,
}

impl Protocol for Tally {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.total.id(), self.left.id(), self.right.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.total@ == self.left@ + self.right@ }
    }
}

#[requires(has_all(*tokens) && tally.namespace() == TALLY() && counter.object() == Object::new(tally.public().0, COUNTER()))]
#[requires(added@ == 0u32 && added.id() == if is_left { tally.public().1 } else { tally.public().2 })]
#[ensures(result@ == 1u32 && result.id() == added.id())]
fn add_one<C: Counter>(
    counter: &C,
    tally: Ghost<&AtomicInvariantSC<Tally>>,
    is_left: bool,
    mut added: Ghost<Holder<u32>>,
    tokens: Ghost<Tokens>,
) -> Ghost<Holder<u32>> {
    counter.increment(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
        tally.open(tokens, |tally: &mut Tally| {
            step.apply(&mut tally.total);
            (if is_left { &mut tally.left } else { &mut tally.right }).set(&mut added, snapshot!(1u32));
        })
    })));
    added
}

/// No increment is lost, whichever counter it is.
#[requires(has_all(*tokens))]
#[ensures(result == 2u32)]
pub fn count_in_two_threads<C: Counter>(tokens: Ghost<Tokens>) -> u32 {
    let (counter, total) = C::new();
    let ((kept_left, left), (kept_right, right)) = (Keeper::new(snapshot!(0u32)), Keeper::new(snapshot!(0u32)));
    let tally = ghost!(Tally { total: total.into_inner(), left: kept_left.into_inner(), right: kept_right.into_inner() });
    let tally = AtomicInvariantSC::new(tally, snapshot!(TALLY()));
    let (left, right) = thread::scope(|threads| {
        let (counter, tally) = (&counter, tally.borrow());
        let left = threads.spawn(move |tokens| add_one(counter, tally, true, left, tokens));
        let right = threads.spawn(move |tokens| add_one(counter, tally, false, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    let mut total = ghost! {
        let tally = tally.into_inner().into_inner();
        tally.left.agrees_with(&left);
        tally.right.agrees_with(&right);
        tally.total
    };
    counter.read(tokens, total.borrow_mut())
}

#[requires(has_all(*tokens))]
#[ensures(result == 6u32)]
pub fn with_each_counter(mut tokens: Ghost<Tokens>) -> u32 {
    count_in_two_threads::<LockFree>(ghost!(tokens.reborrow()))
        + count_in_two_threads::<Locked<SpinLock>>(ghost!(tokens.reborrow()))
        + count_in_two_threads::<Locked<TicketLock>>(tokens)
}
