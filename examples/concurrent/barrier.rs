//! A barrier for one use: `wait` returns only at an instant when every thread has arrived. Its client has two threads
//! that each write a cell, and then read the other's.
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
    atomic::{AtomicIntegerExt, Read, Swap},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
};

declare_namespace! { BARRIER }
declare_namespace! { TABLE }

pub enum Op {
    Arrive,
    Wait,
}

impl Model for Op {
    /// How many threads have yet to arrive.
    type State = u32;
    type Answer = ();

    #[logic(open)]
    fn step(self, before: u32, after: u32, _: ()) -> bool {
        pearlite! {
            match self {
                Op::Arrive => before@ > 0 ==> after@ == before@ - 1,
                Op::Wait => before@ == 0 && after@ == 0,
            }
        }
    }
}

struct Countdown {
    atomic: Perm<AtomicU32>,
    missing: Keeper<u32>,
}

impl Protocol for Countdown {
    type Public = (AtomicU32, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.missing.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.missing@ == self.atomic.val() }
    }
}

pub struct Barrier {
    atomic: AtomicU32,
    countdown: Ghost<AtomicInvariantSC<Countdown>>,
}

impl Invariant for Barrier {
    #[logic]
    fn invariant(self) -> bool {
        self.countdown.public().0 == self.atomic && self.countdown.namespace() == BARRIER()
    }
}

impl Barrier {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.countdown.public().1, BARRIER())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), BARRIER()) && result.1@ == threads)]
    pub fn new(threads: u32) -> (Self, Ghost<Holder<u32>>) {
        let (atomic, permission) = AtomicU32::new(threads);
        let (missing, holder) = Keeper::new(snapshot!(threads));
        let countdown = ghost!(Countdown { atomic: permission.into_inner(), missing: missing.into_inner() });
        (Barrier { atomic, countdown: AtomicInvariantSC::new(countdown, snapshot!(BARRIER())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Arrive))]
    #[ensures(commit.was_run(Op::Arrive, ()))]
    pub fn arrive<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.atomic.fetch_sub(1, ghost!(|step: &mut Swap<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(BARRIER()));
            self.countdown.open(own, |countdown: &mut Countdown| {
                step.shoot_load(&countdown.atomic);
                step.shoot_store(&mut countdown.atomic);
                let event = snapshot!((self.object(), Op::Arrive, countdown.atomic.val(), ()));
                commit.into_inner().run(&mut countdown.missing, event, rest);
            })
        }));
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Wait))]
    #[ensures(commit.was_run(Op::Wait, ()))]
    pub fn wait<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let step = ghost!(|step: &Read<u32>| {
                if *snapshot!(step.val_load() == 0u32).into_ghost() {
                    let (own, rest) = tokens.reborrow().split(snapshot!(BARRIER()));
                    self.countdown.open(own, |countdown: &mut Countdown| {
                        step.shoot_load(&countdown.atomic);
                        let event = snapshot!((self.object(), Op::Wait, 0u32, ()));
                        commit.take().unwrap().run(&mut countdown.missing, event, rest);
                    })
                }
            });
            if self.atomic.load(step) == 0 {
                return;
            }
        }
    }
}

enum Stage {
    Writing,
    Arrived,
    Passed,
}

/// How far one thread is, and the permission that it has put down.
struct Seat {
    stage: Keeper<Stage>,
    cell: Snapshot<PermCell<u8>>,
    gift: Option<Perm<PermCell<u8>>>,
}

impl Seat {
    #[logic]
    fn public(self) -> (Id, PermCell<u8>) {
        (self.stage.id(), *self.cell)
    }

    #[logic]
    fn missing(self) -> Int {
        pearlite! { if self.stage@ == Stage::Writing { 1 } else { 0 } }
    }

    #[logic]
    fn serves(self, other: Seat) -> bool {
        pearlite! {
            self.stage@ != Stage::Writing && other.stage@ != Stage::Passed ==>
                self.gift != None && *self.gift.unwrap_logic().ward() == *self.cell && *self.gift.unwrap_logic().val() == 1u8
        }
    }
}

struct Table {
    missing: Holder<u32>,
    left: Seat,
    right: Seat,
}

impl Protocol for Table {
    type Public = (Id, (Id, PermCell<u8>), (Id, PermCell<u8>));

    #[logic]
    fn public(self) -> Self::Public {
        (self.missing.id(), self.left.public(), self.right.public())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            self.missing@@ == self.left.missing() + self.right.missing() && self.left.serves(self.right) && self.right.serves(self.left)
        }
    }
}

#[requires(has_all(*tokens) && table.namespace() == TABLE() && barrier.object() == Object::new(table.public().0, BARRIER()))]
#[requires(stage@ == Stage::Writing && permission.ward() == own)]
#[requires((stage.id(), *own) == if is_left { table.public().1 } else { table.public().2 })]
#[requires(*other == if is_left { table.public().2.1 } else { table.public().1.1 })]
#[ensures(result == 1u8)]
fn write_then_read(
    barrier: &Barrier,
    table: Ghost<&AtomicInvariantSC<Table>>,
    is_left: bool,
    own: &PermCell<u8>,
    other: &PermCell<u8>,
    mut permission: Ghost<Perm<PermCell<u8>>>,
    mut stage: Ghost<Holder<Stage>>,
    mut tokens: Ghost<Tokens>,
) -> u8 {
    unsafe { own.set(permission.borrow_mut(), 1) };
    barrier.arrive(ghost!(tokens.reborrow()), ghost!(Action(|step: Step<Op>, tokens: Tokens| {
        table.open(tokens, |table: &mut Table| {
            step.apply(&mut table.missing);
            let ours = if is_left { &mut table.left } else { &mut table.right };
            ours.stage.set(&mut stage, snapshot!(Stage::Arrived));
            ours.gift = Some(permission.into_inner());
        })
    })));
    let mut gift = ghost!(None);
    barrier.wait(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
        *gift = table.open(tokens, |table: &mut Table| {
            step.apply(&mut table.missing);
            let (ours, theirs) = if is_left { (&mut table.left, &mut table.right) } else { (&mut table.right, &mut table.left) };
            ours.stage.set(&mut stage, snapshot!(Stage::Passed));
            theirs.gift.take()
        });
    })));
    unsafe { other.get(ghost!(gift.as_ref().unwrap())) }
}

/// Neither thread reads the 0 that the cells start with.
#[ensures(result == (1u8, 1u8))]
pub fn each_sees_the_other() -> (u8, u8) {
    let (barrier, missing) = Barrier::new(2);
    let ((a, may_write_a), (b, may_write_b)) = (PermCell::new(0), PermCell::new(0));
    let ((kept_a, stage_a), (kept_b, stage_b)) = (Keeper::new(snapshot!(Stage::Writing)), Keeper::new(snapshot!(Stage::Writing)));
    let table = ghost!(Table {
        missing: missing.into_inner(),
        left: Seat { stage: kept_a.into_inner(), cell: snapshot!(a), gift: None },
        right: Seat { stage: kept_b.into_inner(), cell: snapshot!(b), gift: None },
    });
    let table = AtomicInvariantSC::new(table, snapshot!(TABLE()));
    let (barrier, table, a, b) = (&barrier, table.borrow(), &a, &b);
    thread::scope(|threads| {
        let left = threads.spawn(move |tokens| write_then_read(barrier, table, true, a, b, may_write_a, stage_a, tokens));
        let right = threads.spawn(move |tokens| write_then_read(barrier, table, false, b, a, may_write_b, stage_b, tokens));
        (left.join_unwrap(), right.join_unwrap())
    })
}
