//! Flat combining makes any sequential object concurrent. A thread posts its request in a record of its own. Whichever
//! thread gets the lock runs every request that it finds, and leaves each answer in its record.
//!
//! Each request runs exactly once, at one instant of its call, and its caller gets its answer. As it may run on another
//! thread, it is a function of the state and of itself alone.
#[cfg(creusot)]
use crate::grow_stack::GROW_STACK;
use crate::grow_stack::{self, Stack};
use creusot_std::{
    cell::PermCell,
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::{Id, Mapping},
    prelude::*,
    std::{
        sync::atomic_sc::AtomicBool,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{AtomicExt, Read, Swap, Write},
    halves::{Holder, Keeper},
    linearizable::{Action, Model, Object, Step},
    update::Update,
};

declare_namespace! { COMBINER }
declare_namespace! { ROLL }
declare_namespace! { TALLY }

/// An operation with the sequential code that carries it out.
pub trait Request: Model {
    #[ensures(self.step(*state, ^state, result))]
    fn apply(self, state: &mut Self::State) -> Self::Answer;
}

enum Mail<M: Model> {
    Empty,
    Request(M),
    Answer(M::Answer),
}

type Promise<M, R> = Mapping<(<M as Model>::Answer, R), bool>;

enum Stage<M: Model, R> {
    Idle,
    Posted(Perm<PermCell<Mail<M>>>, Update<M, R>),
    /// The combiner leaves its badge, of which there is one. So no second combiner finds the record at this stage.
    Running(Holder<()>),
    Answered(Perm<PermCell<Mail<M>>>, R),
}

/// What the records of one combiner have in common: its object, and the `id` of its badge.
type Club = (Object, Id);

struct Desk<M: Model, R> {
    pending: Perm<AtomicBool>,
    stage: Stage<M, R>,
    /// The promise of the call that is under way. The record's owner has the other half.
    call: Keeper<Option<Promise<M, R>>>,
    /// The same, for the combiner, which has the other half while it runs the request.
    job: Keeper<Option<Promise<M, R>>>,
    job_holder: Option<Holder<Option<Promise<M, R>>>>,
    terms: Snapshot<(PermCell<Mail<M>>, Club)>,
}

impl<M: Model, R> Protocol for Desk<M, R> {
    type Public = (AtomicBool, PermCell<Mail<M>>, Club, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.pending.ward(), self.terms.0, self.terms.1, self.call.id(), self.job.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            let (cell, (object, badge)) = *self.terms;
            let (pending, has_job) = (self.pending.val(), self.job_holder != None && self.job_holder.unwrap_logic().id() == self.job.id());
            match self.stage {
                Stage::Idle => !pending && has_job && self.call@ == None,
                Stage::Posted(mail, update) => pending && has_job && self.call@ == Some(update.promise())
                    && *mail.ward() == cell && *mail.val() == Mail::Request(update.operation()) && update.object() == object,
                Stage::Running(left) => pending && left.id() == badge && self.call@ != None && self.job@ == self.call@,
                Stage::Answered(mail, receipt) => !pending && has_job && self.call@ != None && *mail.ward() == cell && match *mail.val() {
                    Mail::Answer(answer) => self.call@.unwrap_logic()[(answer, receipt)],
                    _ => false,
                },
            }
        }
    }
}

struct Record<M: Model, R> {
    pending: AtomicBool,
    mail: PermCell<Mail<M>>,
    desk: Ghost<AtomicInvariantSC<Desk<M, R>>>,
}

impl<M: Model, R> Invariant for Record<M, R> {
    #[logic]
    fn invariant(self) -> bool {
        self.desk.public().0 == self.pending && self.desk.public().1 == self.mail && self.desk.namespace() == COMBINER()
    }
}

/// What the combiner takes from a record.
struct Job<M: Model, R> {
    mail: Perm<PermCell<Mail<M>>>,
    update: Update<M, R>,
    holder: Holder<Option<Promise<M, R>>>,
}

impl<M: Model, R> Record<M, R> {
    #[logic]
    fn club(self) -> Club {
        self.desk.public().2
    }

    #[requires(has_all(*tokens) && **badge != None && badge.unwrap_logic().id() == self.club().1)]
    #[ensures(match result {
        Some(job) => *job.mail.ward() == self.mail && *job.mail.val() == Mail::Request(job.update.operation())
            && job.update.object() == self.club().0
            && job.holder.id() == self.desk.public().4 && job.holder@ == Some(job.update.promise()),
        None => ^*badge == **badge,
    })]
    fn take_job(&self, mut badge: Ghost<&mut Option<Holder<()>>>, tokens: Ghost<Tokens>) -> Option<Ghost<Job<M, R>>> {
        let mut job = ghost!(None);
        let is_pending = self.pending.load(ghost!(|step: &Read<bool>| {
            if *snapshot!(step.val_load()).into_ghost() {
                *job = Some(self.desk.open(tokens.into_inner(), |desk: &mut Desk<M, R>| {
                    step.shoot_load(&desk.pending);
                    let mut badge = badge.take().unwrap();
                    if let Stage::Running(other) = &desk.stage {
                        badge.differs_from(other);
                    }
                    let Stage::Posted(mail, update) = std::mem::replace(&mut desk.stage, Stage::Running(badge)) else { unreachable!() };
                    let (mut holder, promise) = (desk.job_holder.take().unwrap(), snapshot!(desk.call@));
                    desk.job.set(&mut holder, promise);
                    Job { mail, update, holder }
                }));
            }
        }));
        if is_pending { Some(ghost!(job.into_inner().unwrap())) } else { None }
    }

    /// Gives the combiner's badge back.
    #[requires(has_all(*tokens) && *mail.ward() == self.mail && holder.id() == self.desk.public().4 && holder@ != None)]
    #[requires(exists<answer: M::Answer> *mail.val() == Mail::Answer(answer) && holder@.unwrap_logic()[(answer, *receipt)])]
    #[ensures(result.id() == self.club().1)]
    fn deliver(
        &self,
        mail: Ghost<Perm<PermCell<Mail<M>>>>,
        receipt: Ghost<R>,
        holder: Ghost<Holder<Option<Promise<M, R>>>>,
        tokens: Ghost<Tokens>,
    ) -> Ghost<Holder<()>> {
        let mut badge = ghost!(None);
        self.pending.store(false, ghost!(|step: &mut Write<bool>| {
            *badge = Some(self.desk.open(tokens.into_inner(), |desk: &mut Desk<M, R>| {
                step.shoot_store(&mut desk.pending);
                let mut holder = holder.into_inner();
                if let Some(other) = &desk.job_holder {
                    holder.differs_from(other);
                }
                desk.job.agrees_with(&holder);
                desk.job_holder = Some(holder);
                let answered = Stage::Answered(mail.into_inner(), receipt.into_inner());
                let Stage::Running(badge) = std::mem::replace(&mut desk.stage, answered) else { unreachable!() };
                badge
            }));
        }));
        ghost!(badge.into_inner().unwrap())
    }
}

/// What the combiner has to itself.
struct Office<S> {
    cell: Perm<PermCell<S>>,
    state: Keeper<S>,
    badge: Option<Holder<()>>,
}

impl<S> Office<S> {
    #[logic]
    fn is_of(self, cell: PermCell<S>, club: Club) -> bool {
        pearlite! {
            *self.cell.ward() == cell && self.state.id() == club.0.id && self.state@ == *self.cell.val()
                && self.badge != None && self.badge.unwrap_logic().id() == club.1
        }
    }
}

struct Lock<S> {
    held: Perm<AtomicBool>,
    office: Option<Office<S>>,
    terms: Snapshot<(PermCell<S>, Club)>,
}

impl<S> Protocol for Lock<S> {
    type Public = (AtomicBool, PermCell<S>, Club);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.held.ward(), self.terms.0, self.terms.1)
    }

    #[logic]
    fn protocol(self) -> bool {
        self.held.val() || self.office != None && self.office.unwrap_logic().is_of(self.terms.0, self.terms.1)
    }
}

/// Only the records of this combiner are on its stack.
struct Roll<M: Model, R> {
    records: Holder<Seq<Record<M, R>>>,
    club: Snapshot<Club>,
}

#[logic]
fn all_belong<M: Model, R>(records: Seq<Record<M, R>>, club: Club) -> bool {
    pearlite! { forall<i> 0 <= i && i < records.len() ==> records[i].club() == club }
}

impl<M: Model, R> Protocol for Roll<M, R> {
    type Public = (Id, Club);

    #[logic]
    fn public(self) -> Self::Public {
        (self.records.id(), *self.club)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { all_belong(self.records@, *self.club) }
    }
}

/// `R` is the type of the receipts that its clients' updates give.
pub struct Combiner<M: Model, R> {
    held: AtomicBool,
    cell: PermCell<M::State>,
    records: Stack<Record<M, R>>,
    lock: Ghost<AtomicInvariantSC<Lock<M::State>>>,
    roll: Ghost<AtomicInvariantSC<Roll<M, R>>>,
}

impl<M: Model, R> Invariant for Combiner<M, R> {
    #[logic]
    fn invariant(self) -> bool {
        let (records, club) = self.roll.public();
        self.lock.public() == (self.held, self.cell, club) && self.records.object() == Object::new(records, GROW_STACK())
            && self.lock.namespace() == COMBINER() && self.roll.namespace() == ROLL()
    }
}

impl<M: Request, R> Combiner<M, R> {
    #[logic]
    fn club(self) -> Club {
        self.roll.public().1
    }

    #[logic]
    pub fn object(self) -> Object {
        self.club().0
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), COMBINER()) && result.1@ == initial)]
    pub fn new(initial: M::State) -> (Self, Ghost<Holder<M::State>>) {
        let ((state, holder), (_, badge)) = (Keeper::new(snapshot!(initial)), Keeper::new(snapshot!(())));
        let ((held, may_lock), (cell, may_write), (records, listed)) = (AtomicBool::new(false), PermCell::new(initial), Stack::new());
        let club = snapshot!((Object::new(state.id(), COMBINER()), badge.id()));
        let lock = ghost! {
            let office = Office { cell: may_write.into_inner(), state: state.into_inner(), badge: Some(badge.into_inner()) };
            Lock { held: may_lock.into_inner(), office: Some(office), terms: snapshot!((cell, *club)) }
        };
        let lock = AtomicInvariantSC::new(lock, snapshot!(COMBINER()));
        let roll = AtomicInvariantSC::new(ghost!(Roll { records: listed.into_inner(), club }), snapshot!(ROLL()));
        (Combiner { held, cell, records, lock, roll }, holder)
    }

    /// A thread enrols once, and uses its record for all its calls.
    #[requires(has_all(*tokens))]
    #[ensures(result.object() == self.object())]
    pub fn enrol(&self, tokens: Ghost<Tokens>) -> Member<'_, M, R> {
        let ((pending, may_post), (mail, may_write)) = (AtomicBool::new(false), PermCell::new(Mail::Empty));
        let ((call, call_holder), (job, job_holder)) = (Keeper::new(snapshot!(None)), Keeper::new(snapshot!(None)));
        let desk = ghost!(Desk {
            pending: may_post.into_inner(),
            stage: Stage::Idle,
            call: call.into_inner(),
            job: job.into_inner(),
            job_holder: Some(job_holder.into_inner()),
            terms: snapshot!((mail, self.club())),
        });
        let record = Record { pending, mail, desk: AtomicInvariantSC::new(desk, snapshot!(COMBINER())) };
        let record = self.records.push(record, tokens, ghost!(Action(|step: Step<grow_stack::Op<Record<M, R>>>, tokens: Tokens| {
            self.roll.open(tokens, |roll: &mut Roll<M, R>| step.apply(&mut roll.records))
        })));
        Member { combiner: self, record, call: call_holder, mail: ghost!(Some(may_write.into_inner())) }
    }

    /// Runs the request in `record`, if there is one. That is its instant.
    #[requires(has_all(*tokens) && record.club() == self.club() && office.is_of(self.cell, self.club()))]
    #[ensures((^*office).is_of(self.cell, self.club()))]
    fn serve(&self, record: &Record<M, R>, mut office: Ghost<&mut Office<M::State>>, mut tokens: Ghost<Tokens>) {
        let Some(job) = record.take_job(ghost!(&mut office.badge), ghost!(tokens.reborrow())) else { return };
        let (mut mail, update, holder) = ghost! {
            let Job { mail, update, holder } = job.into_inner();
            (mail, update, holder)
        }
        .split();
        let Mail::Request(request) = (unsafe { record.mail.replace(mail.borrow_mut(), Mail::Empty) }) else { unreachable!() };
        let answer = request.apply(unsafe { self.cell.borrow_mut(ghost!(&mut office.cell)) });
        let outcome = snapshot!((*office.cell.val(), answer));
        let receipt = ghost!(update.into_inner().run(&mut office.state, outcome, tokens.reborrow()));
        unsafe { record.mail.set(mail.borrow_mut(), Mail::Answer(answer)) };
        let badge = record.deliver(mail, receipt, holder, tokens);
        ghost!(office.badge = Some(badge.into_inner()));
    }

    /// Serves every record, unless another thread has the lock.
    #[requires(has_all(*tokens))]
    fn try_to_combine(&self, mut tokens: Ghost<Tokens>) {
        let mut office = ghost!(None);
        let was_held = self.held.load(ghost!(|_: &_| {})) || self.held.swap(true, ghost!(|step: &mut Swap<bool>| {
            *office = self.lock.open(tokens.reborrow(), |lock: &mut Lock<M::State>| {
                step.shoot_load(&lock.held);
                step.shoot_store(&mut lock.held);
                lock.office.take()
            });
        }));
        if was_held {
            return;
        }
        let mut office = ghost!(office.into_inner().unwrap());
        let mut records = self.records.iter(ghost!(tokens.reborrow()), ghost!(Action(|step: Step<grow_stack::Op<Record<M, R>>>, tokens: Tokens| {
            self.roll.open(tokens, |roll: &mut Roll<M, R>| step.apply(&mut roll.records))
        })));
        #[invariant(has_all(*tokens) && office.is_of(self.cell, self.club()) && all_belong(records@, self.club()))]
        while let Some(record) = records.next() {
            self.serve(record, office.borrow_mut(), ghost!(tokens.reborrow()));
        }
        self.held.store(false, ghost!(|step: &mut Write<bool>| {
            self.lock.open(tokens.into_inner(), |lock: &mut Lock<M::State>| {
                step.shoot_store(&mut lock.held);
                lock.office = Some(office.into_inner());
            })
        }));
    }
}

/// One thread's way to a combiner.
pub struct Member<'a, M: Model, R> {
    combiner: &'a Combiner<M, R>,
    record: &'a Record<M, R>,
    call: Ghost<Holder<Option<Promise<M, R>>>>,
    mail: Ghost<Option<Perm<PermCell<Mail<M>>>>>,
}

impl<M: Request, R> Invariant for Member<'_, M, R> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            self.record.club() == self.combiner.club() && self.call.id() == self.record.desk.public().3 && self.call@ == None
                && *self.mail != None && *self.mail.unwrap_logic().ward() == self.record.mail
        }
    }
}

impl<M: Request, R> Member<'_, M, R> {
    #[logic]
    pub fn object(self) -> Object {
        self.combiner.object()
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == request)]
    #[ensures(update.promise()[(result.0, *result.1)] && (^self).object() == self.object())]
    pub fn call(&mut self, request: M, mut tokens: Ghost<Tokens>, update: Ghost<Update<M, R>>) -> (M::Answer, Ghost<R>) {
        let Member { combiner, record, call, mail } = self;
        let (combiner, record, promise) = (*combiner, *record, snapshot!(Some(update.promise())));
        unsafe { record.mail.set(ghost!(mail.as_mut().unwrap()), Mail::Request(request)) };
        record.pending.store(true, ghost!(|step: &mut Write<bool>| {
            record.desk.open(tokens.reborrow(), |desk: &mut Desk<M, R>| {
                step.shoot_store(&mut desk.pending);
                desk.call.set(&mut **call, promise);
                desk.stage = Stage::Posted(mail.take().unwrap(), update.into_inner());
            })
        }));
        let posted = snapshot!(**call);
        #[invariant(has_all(*tokens) && **call == *posted)]
        loop {
            let mut receipt = ghost!(None);
            let is_pending = record.pending.load(ghost!(|step: &Read<bool>| {
                if *snapshot!(!step.val_load()).into_ghost() {
                    record.desk.open(tokens.reborrow(), |desk: &mut Desk<M, R>| {
                        step.shoot_load(&desk.pending);
                        desk.call.set(&mut **call, snapshot!(None));
                        let Stage::Answered(answer, left) = std::mem::replace(&mut desk.stage, Stage::Idle) else { unreachable!() };
                        (**mail, *receipt) = (Some(answer), Some(left));
                    })
                }
            }));
            if !is_pending {
                let Mail::Answer(answer) = (unsafe { record.mail.replace(ghost!(mail.as_mut().unwrap()), Mail::Empty) }) else { unreachable!() };
                return (answer, ghost!(receipt.into_inner().unwrap()));
            }
            combiner.try_to_combine(ghost!(tokens.reborrow()));
        }
    }
}

/// A sequential object: it gives out the numbers in order.
pub struct Next;

impl Model for Next {
    type State = u32;
    type Answer = u32;

    #[logic(open)]
    fn step(self, before: u32, after: u32, answer: u32) -> bool {
        answer == before && after == before + 1u32
    }
}

impl Request for Next {
    #[ensures(self.step(*state, ^state, result))]
    fn apply(self, state: &mut u32) -> u32 {
        std::mem::replace(state, state.wrapping_add(1))
    }
}

/// A client's invariant: the number that each of two threads has got.
struct Tally {
    next: Holder<u32>,
    left: Keeper<Option<u32>>,
    right: Keeper<Option<u32>>,
}

impl Protocol for Tally {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.next.id(), self.left.id(), self.right.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        match (self.left.view(), self.right.view()) {
            (None, None) => self.next.view() == 0u32,
            (Some(got), None) | (None, Some(got)) => self.next.view() == 1u32 && got == 0u32,
            (Some(left), Some(right)) => (left, right) == (0u32, 1u32) || (left, right) == (1u32, 0u32),
        }
    }
}

type Got = Holder<Option<u32>>;

#[requires(has_all(*tokens) && tally@.namespace() == TALLY() && combiner.object() == Object::new(tally@.public().0, COMBINER()))]
#[requires(got@ == None && got.id() == if is_left { tally@.public().1 } else { tally@.public().2 })]
#[ensures(result.1@ == Some(result.0) && result.1.id() == got.id())]
fn get_a_number(
    combiner: &Combiner<Next, Got>,
    tally: Ghost<GhostShared<AtomicInvariantSC<Tally>>>,
    is_left: bool,
    got: Ghost<Got>,
    mut tokens: Ghost<Tokens>,
) -> (u32, Ghost<Got>) {
    let (object, promise) = (snapshot!(combiner.object()), snapshot!(|end: (u32, Got)| end.1@ == Some(end.0) && end.1.id() == got.id()));
    let update = ghost!(Update::new(object, snapshot!(Next), promise, move |step: Step<Next>, tokens: Tokens| {
        let mut got = got.into_inner();
        tally.to_ref().open(tokens, |tally: &mut Tally| {
            (if is_left { &mut tally.left } else { &mut tally.right }).set(&mut got, snapshot!(Some(step.answer())));
            step.apply(&mut tally.next);
        });
        got
    }));
    combiner.enrol(ghost!(tokens.reborrow())).call(Next, tokens, update)
}

/// Each request runs once, and each thread gets its own answer, whichever of them combines.
#[requires(has_all(*tokens))]
#[ensures(result == (0u32, 1u32) || result == (1u32, 0u32))]
pub fn two_threads_get_two_numbers(tokens: Ghost<Tokens>) -> (u32, u32) {
    let (combiner, next) = Combiner::new(0);
    let ((kept_left, left), (kept_right, right)) = (Keeper::new(snapshot!(None)), Keeper::new(snapshot!(None)));
    let tally = ghost!(Tally { next: next.into_inner(), left: kept_left.into_inner(), right: kept_right.into_inner() });
    let (combiner, tally) = (&combiner, GhostShared::new(AtomicInvariantSC::new(tally, snapshot!(TALLY()))));
    let (left, right) = thread::scope(|threads| {
        let left = threads.spawn(move |tokens| get_a_number(combiner, tally, true, left, tokens));
        let right = threads.spawn(move |tokens| get_a_number(combiner, tally, false, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    ghost!(tally.to_ref().open(tokens.into_inner(), |tally: &mut Tally| {
        tally.left.agrees_with(&left.1);
        tally.right.agrees_with(&right.1);
    }));
    (left.0, right.0)
}
