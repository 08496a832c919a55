//! A reader-writer lock in one atomic word. Its client gives each reader a fraction of the permission for a cell.
use creusot_std::{
    cell::PermCell,
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::{Id, real::Real},
    prelude::*,
    std::{
        sync::atomic_sc::AtomicU32,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{AtomicIntegerExt, Swap, Write},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    share::Share,
};

declare_namespace! { RW_LOCK }
declare_namespace! { LENT }

pub const WRITER: u32 = u32::MAX;

pub enum Op {
    Read,
    EndRead,
    Write,
    EndWrite,
}

impl Model for Op {
    /// The number of readers, or `WRITER`.
    type State = u32;
    type Answer = ();

    #[logic(open)]
    fn step(self, before: u32, after: u32, _: ()) -> bool {
        pearlite! {
            match self {
                Op::Read => after@ == before@ + 1 && after != WRITER,
                Op::EndRead => before@ > 0 ==> after@ == before@ - 1,
                Op::Write => before@ == 0 && after == WRITER,
                Op::EndWrite => after@ == 0,
            }
        }
    }
}

struct Word {
    atomic: Perm<AtomicU32>,
    users: Keeper<u32>,
}

impl Protocol for Word {
    type Public = (AtomicU32, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.users.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.users@ == self.atomic.val() }
    }
}

pub struct RwLock {
    atomic: AtomicU32,
    word: Ghost<AtomicInvariantSC<Word>>,
}

impl Invariant for RwLock {
    #[logic]
    fn invariant(self) -> bool {
        self.word.public().0 == self.atomic && self.word.namespace() == RW_LOCK()
    }
}

impl RwLock {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.word.public().1, RW_LOCK())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), RW_LOCK()) && result.1@ == 0u32)]
    pub fn new() -> (Self, Ghost<Holder<u32>>) {
        let (atomic, permission) = AtomicU32::new(0);
        let (users, holder) = Keeper::new(snapshot!(0u32));
        let word = ghost!(Word { atomic: permission.into_inner(), users: users.into_inner() });
        (RwLock { atomic, word: AtomicInvariantSC::new(word, snapshot!(RW_LOCK())) }, holder)
    }

    /// The commit is run if the word goes from `seen` to `next`, and is left alone otherwise.
    #[requires(has_all(*tokens) && operation.step(seen, next, ()))]
    #[requires(**commit != None && commit.unwrap_logic().allows(self.object(), *operation))]
    #[ensures(if result { commit.unwrap_logic().was_run(*operation, ()) } else { ^*commit == **commit })]
    fn attempt<C: Commit<Op>>(
        &self,
        seen: u32,
        next: u32,
        operation: Snapshot<Op>,
        tokens: Ghost<Tokens>,
        mut commit: Ghost<&mut Option<C>>,
    ) -> bool {
        let step = ghost!(|step: Result<&mut Swap<u32>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(RW_LOCK()));
            self.word.open(own, |word: &mut Word| {
                step.shoot_load(&word.atomic);
                step.shoot_store(&mut word.atomic);
                commit.take().unwrap().run(&mut word.users, snapshot!((self.object(), *operation, next, ())), rest);
            })
        });
        self.atomic.compare_exchange(seen, next, step).is_ok()
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Read))]
    #[ensures(commit.was_run(Op::Read, ()))]
    pub fn read<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let seen = self.atomic.load(ghost!(|_: &_| {}));
            if seen < WRITER - 1 && self.attempt(seen, seen + 1, snapshot!(Op::Read), ghost!(tokens.reborrow()), commit.borrow_mut()) {
                return;
            }
        }
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Write))]
    #[ensures(commit.was_run(Op::Write, ()))]
    pub fn write<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        while !self.attempt(0, WRITER, snapshot!(Op::Write), ghost!(tokens.reborrow()), commit.borrow_mut()) {}
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::EndRead))]
    #[ensures(commit.was_run(Op::EndRead, ()))]
    pub fn end_read<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.atomic.fetch_sub(1, ghost!(|step: &mut Swap<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(RW_LOCK()));
            self.word.open(own, |word: &mut Word| {
                step.shoot_load(&word.atomic);
                step.shoot_store(&mut word.atomic);
                let event = snapshot!((self.object(), Op::EndRead, word.atomic.val(), ()));
                commit.into_inner().run(&mut word.users, event, rest);
            })
        }));
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::EndWrite))]
    #[ensures(commit.was_run(Op::EndWrite, ()))]
    pub fn end_write<C: Commit<Op>>(&self, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.atomic.store(0, ghost!(|step: &mut Write<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(RW_LOCK()));
            self.word.open(own, |word: &mut Word| {
                step.shoot_store(&mut word.atomic);
                commit.into_inner().run(&mut word.users, snapshot!((self.object(), Op::EndWrite, 0u32, ())), rest);
            })
        }));
    }
}

/// Two may read at once, and once they are gone the lock is free for a writer.
#[requires(has_all(*tokens))]
#[ensures(result@ == 0u32)]
pub fn readers_come_and_go(mut tokens: Ghost<Tokens>) -> Ghost<Holder<u32>> {
    let (lock, mut users) = RwLock::new();
    lock.read(ghost!(tokens.reborrow()), users.borrow_mut());
    lock.read(ghost!(tokens.reborrow()), users.borrow_mut());
    proof_assert!(users@ == 2u32);
    lock.end_read(ghost!(tokens.reborrow()), users.borrow_mut());
    lock.end_read(ghost!(tokens.reborrow()), users.borrow_mut());
    lock.write(ghost!(tokens.reborrow()), users.borrow_mut());
    lock.end_write(tokens, users.borrow_mut());
    users
}

/// The fraction that so many readers have. Something is left over however many a `u32` counts.
#[logic(open)]
pub fn portion(readers: Int) -> Real {
    Real::from_int(readers) / Real::from_int(0x1_0000_0000)
}

type Pair = PermCell<(u8, u8)>;

#[logic]
fn is_equal(permission: Option<Perm<Pair>>, cell: Pair) -> bool {
    match permission {
        Some(permission) => *permission.ward() == cell && permission.val().0 == permission.val().1,
        None => false,
    }
}

/// A client's invariant. It has what the readers do not, and a writer takes the permission out of that.
struct Lent {
    users: Holder<u32>,
    rest: Share<Option<Perm<Pair>>>,
    cell: Snapshot<Pair>,
}

impl Protocol for Lent {
    type Public = (Id, Id, Pair);

    #[logic]
    fn public(self) -> Self::Public {
        (self.users.id(), self.rest.id(), *self.cell)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            if self.users@ == WRITER {
                self.rest.fraction() == Real::from_int(1)
            } else {
                self.rest.fraction() + portion(self.users@@) == Real::from_int(1) && is_equal(self.rest.val(), *self.cell)
            }
        }
    }
}

/// A pair that readers only ever see equal.
pub struct Twins {
    lock: RwLock,
    cell: Pair,
    lent: Ghost<AtomicInvariantSC<Lent>>,
}

impl Invariant for Twins {
    #[logic]
    fn invariant(self) -> bool {
        let (users, _, cell) = self.lent.public();
        self.lock.object() == Object::new(users, RW_LOCK()) && cell == self.cell && self.lent.namespace() == LENT()
    }
}

impl Twins {
    pub fn new() -> Self {
        let ((lock, users), (cell, permission)) = (RwLock::new(), PermCell::new((0, 0)));
        let lent = ghost!(Lent { users: users.into_inner(), rest: Share::new(Some(permission.into_inner())), cell: snapshot!(cell) });
        Twins { lock, cell, lent: AtomicInvariantSC::new(lent, snapshot!(LENT())) }
    }

    #[requires(has_all(*tokens))]
    #[ensures(result.0 == result.1)]
    pub fn get(&self, mut tokens: Ghost<Tokens>) -> (u8, u8) {
        let mut share = ghost!(None);
        self.lock.read(ghost!(tokens.reborrow()), ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            *share = Some(self.lent.open(tokens, |lent: &mut Lent| {
                step.apply(&mut lent.users);
                lent.rest.split_off(snapshot!(portion(1)))
            }));
        })));
        let share = ghost!(share.into_inner().unwrap());
        let pair = unsafe { self.cell.get(ghost!(share.get().as_ref().unwrap())) };
        self.lock.end_read(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            self.lent.open(tokens, |lent: &mut Lent| {
                step.apply(&mut lent.users);
                lent.rest.join(share.into_inner());
            })
        })));
        pair
    }

    #[requires(has_all(*tokens))]
    pub fn set(&self, value: u8, mut tokens: Ghost<Tokens>) {
        let mut permission = ghost!(None);
        self.lock.write(ghost!(tokens.reborrow()), ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            *permission = self.lent.open(tokens, |lent: &mut Lent| {
                step.apply(&mut lent.users);
                lent.rest.get_mut().take()
            });
        })));
        let mut permission = ghost!(permission.into_inner().unwrap());
        let pair = unsafe { self.cell.borrow_mut(permission.borrow_mut()) };
        pair.0 = value;
        pair.1 = value;
        self.lock.end_write(tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
            self.lent.open(tokens, |lent: &mut Lent| {
                step.apply(&mut lent.users);
                let mut permission = permission.into_inner();
                // There is one permission, so the readers have none.
                if let Some(other) = lent.rest.get() {
                    permission.disjoint_lemma(other);
                }
                *lent.rest.get_mut() = Some(permission);
            })
        })));
    }
}

#[ensures(result.0 == result.1)]
pub fn read_while_another_writes() -> (u8, u8) {
    let twins = &Twins::new();
    thread::scope(|threads| {
        let writer = threads.spawn(move |tokens| twins.set(7, tokens));
        let reader = threads.spawn(move |tokens| twins.get(tokens));
        writer.join_unwrap();
        reader.join_unwrap()
    })
}
