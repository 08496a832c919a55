//! A counter that is incremented by compare-and-swap, with a logically atomic contract: however often it retries, its
//! caller sees one instant at which the count goes up by one, and may open its own invariants at that instant.
// portent: slow
use creusot_std::{
    ghost::{
        FnGhost,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
        resource::{Authority, Fragment},
    },
    logic::{Id, ra::excl::Excl},
    prelude::*,
    std::{
        sync::{
            atomic_sc::{AtomicU32, ordering::SeqCst},
            committer::Committer,
        },
        thread::{self, JoinHandleExt},
    },
};

declare_namespace! { COUNTER }
declare_namespace! { TALLY }

/// A ghost number in two halves. They always agree, and it takes both to change it.
pub type Keeper = Authority<Option<Excl<u32>>>;
pub type Holder = Fragment<Option<Excl<u32>>>;

#[check(ghost)]
#[ensures(result.0.id() == result.1.id() && result.0@ == Some(Excl(0u32)) && result.1@ == result.0@)]
fn zero() -> (Ghost<Keeper>, Ghost<Holder>) {
    let mut keeper = Authority::alloc();
    let holder = ghost!(keeper.add_fragment(snapshot!(Some(Excl(0u32)))));
    (keeper, holder)
}

#[logic(open)]
pub fn number(half: Option<Excl<u32>>) -> u32 {
    half.unwrap_logic().0
}

#[check(ghost)]
#[requires(keeper.id() == holder.id() && holder@ != None)]
#[ensures(keeper@ == holder@ && (^keeper).id() == keeper.id() && (^holder).id() == holder.id())]
#[ensures((^keeper)@ == Some(Excl(number(holder@) + 1u32)) && (^holder)@ == (^keeper)@)]
fn advance(keeper: &mut Keeper, holder: &mut Holder) {
    let next = snapshot!(Some(Excl(number(holder@) + 1u32)));
    keeper.update(holder, snapshot!((*next, *next)));
}

struct Mirror {
    atomic: Perm<AtomicU32>,
    count: Keeper,
}

impl Protocol for Mirror {
    type Public = (AtomicU32, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.count.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.count@ == Some(Excl(self.atomic.val())) }
    }
}

pub struct Counter {
    atomic: AtomicU32,
    mirror: Ghost<AtomicInvariantSC<Mirror>>,
}

impl Invariant for Counter {
    #[logic]
    fn invariant(self) -> bool {
        self.mirror.public().0 == self.atomic && self.mirror.namespace() == COUNTER()
    }
}

type Swap = Committer<AtomicU32, u32, SeqCst, SeqCst>;

impl Counter {
    #[logic]
    pub fn id(self) -> Id {
        self.mirror.public().1
    }

    /// Whoever has the holder knows the count.
    #[ensures(result.1.id() == result.0.id() && result.1@ == Some(Excl(0u32)))]
    pub fn new() -> (Counter, Ghost<Holder>) {
        let (atomic, permission) = AtomicU32::new(0);
        let (count, holder) = zero();
        let mirror = ghost!(Mirror { atomic: permission.into_inner(), count: count.into_inner() });
        (Counter { atomic, mirror: AtomicInvariantSC::new(mirror, snapshot!(COUNTER())) }, holder)
    }

    /// `commit` runs once, at the instant of the increment, and must advance the count. The count wraps around.
    #[requires(tokens.contains(COUNTER()))]
    #[requires(forall<count: &mut Keeper> count.id() == self.id() && count@ != None ==> commit.precondition((count,)))]
    #[requires(forall<count: &mut Keeper> count.id() == self.id() && commit.postcondition_once((count,), ()) ==>
        (^count).id() == self.id() && (^count)@ == Some(Excl(number(count@) + 1u32)))]
    #[ensures(exists<count: &mut Keeper> count@ == Some(Excl(result)) && commit.postcondition_once((count,), ()))]
    pub fn increment<F: FnGhost + FnOnce(&mut Keeper)>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<F>) -> u32 {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(*commit == Some(*given) && tokens.contains(COUNTER()))]
        loop {
            let seen = self.atomic.load(ghost!(|_: &_| {}));
            let step = ghost!(|step: Result<&mut Swap, &_>| {
                let Ok(step) = step else { return };
                self.mirror.open(tokens.reborrow(), |mirror: &mut Mirror| {
                    step.shoot_load(&mirror.atomic);
                    step.shoot_store(&mut mirror.atomic);
                    commit.take().unwrap()(&mut mirror.count);
                })
            });
            if self.atomic.compare_exchange(seen, seen.wrapping_add(1), step).is_ok() {
                return seen;
            }
        }
    }

    #[requires(holder.id() == self.id() && holder@ != None)]
    #[ensures(result == number(holder@))]
    pub fn finish(self, holder: Ghost<Holder>) -> u32 {
        let permission = ghost! {
            let mirror = self.mirror.into_inner().into_inner();
            mirror.count.frag_lemma(&holder);
            mirror.atomic
        };
        self.atomic.into_inner(permission)
    }
}

/// A client's own invariant: the count is the sum of what two threads have added.
struct Tally {
    total: Holder,
    shares: (Keeper, Keeper),
}

impl Protocol for Tally {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.total.id(), self.shares.0.id(), self.shares.1.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.total@ == Some(Excl(number(self.shares.0@) + number(self.shares.1@))) }
    }
}

#[requires(tokens.contains(COUNTER()) && tokens.contains(TALLY()))]
#[requires(tally.namespace() == TALLY() && tally.public().0 == counter.id())]
#[requires(share@ == Some(Excl(0u32)) && share.id() == if left { tally.public().1 } else { tally.public().2 })]
#[ensures(result@ == Some(Excl(1u32)) && result.id() == share.id())]
fn add_one(
    counter: &Counter,
    tally: Ghost<&AtomicInvariantSC<Tally>>,
    left: bool,
    mut share: Ghost<Holder>,
    tokens: Ghost<Tokens>,
) -> Ghost<Holder> {
    let (for_counter, for_tally) = ghost!(tokens.into_inner().split(snapshot!(COUNTER()))).split();
    let commit = ghost!(|count: &mut Keeper| {
        tally.open(for_tally.into_inner(), |tally: &mut Tally| {
            advance(count, &mut tally.total);
            advance(if left { &mut tally.shares.0 } else { &mut tally.shares.1 }, &mut share);
        })
    });
    counter.increment(for_counter, commit);
    share
}

/// No increment is lost.
#[ensures(result == 2u32)]
pub fn count_in_two_threads() -> u32 {
    let (counter, total) = Counter::new();
    let ((kept_left, left), (kept_right, right)) = (zero(), zero());
    let tally = ghost!(Tally { total: total.into_inner(), shares: (kept_left.into_inner(), kept_right.into_inner()) });
    let tally = AtomicInvariantSC::new(tally, snapshot!(TALLY()));
    let (left, right) = thread::scope(|threads| {
        let (counter, tally) = (&counter, tally.borrow());
        let left = threads.spawn(move |tokens| add_one(counter, tally, true, left, tokens));
        let right = threads.spawn(move |tokens| add_one(counter, tally, false, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    counter.finish(ghost! {
        let tally = tally.into_inner().into_inner();
        tally.shares.0.frag_lemma(&left);
        tally.shares.1.frag_lemma(&right);
        tally.total
    })
}
