//! Folly's blocking queue for many producers and consumers, in its three layers. Each is proved from the contracts of the
//! one below: a turn sequencer, a slot that holds one item, and a queue of any number of slots.
//!
//! An operation takes effect when it draws its ticket, but for a dequeue that comes early. That one takes effect within
//! the enqueue that draws the same number.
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
        sync::atomic_sc::AtomicU64,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{Read, Swap, Write},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    monotone::{Monotone, Seen},
    offers::{Claim, Offers},
    tickets::{Dispenser, Ticket},
    update::Update,
};

declare_namespace! { TURNS }
declare_namespace! { SLOT }
declare_namespace! { QUEUE }
declare_namespace! { CLIENT }

pub enum TurnOp {
    Wait(u64),
    Complete(u64),
}

impl Model for TurnOp {
    /// The present turn.
    type State = u64;
    type Answer = ();

    #[logic(open)]
    fn step(self, before: u64, after: u64, _: ()) -> bool {
        pearlite! {
            match self {
                TurnOp::Wait(turn) => before == turn && after == turn,
                TurnOp::Complete(turn) => after@ == turn@ + 1,
            }
        }
    }
}

struct Clock {
    atomic: Perm<AtomicU64>,
    turn: Keeper<u64>,
}

impl Protocol for Clock {
    type Public = (AtomicU64, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.turn.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.turn@ == self.atomic.val() }
    }
}

pub struct Sequencer {
    atomic: AtomicU64,
    clock: Ghost<AtomicInvariantSC<Clock>>,
}

impl Invariant for Sequencer {
    #[logic]
    fn invariant(self) -> bool {
        self.clock.public().0 == self.atomic && self.clock.namespace() == TURNS()
    }
}

impl Sequencer {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.clock.public().1, TURNS())
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), TURNS()) && result.1@ == 0u64)]
    pub fn new() -> (Self, Ghost<Holder<u64>>) {
        let ((atomic, permission), (turn, holder)) = (AtomicU64::new(0), Keeper::new(snapshot!(0u64)));
        let clock = ghost!(Clock { atomic: permission.into_inner(), turn: turn.into_inner() });
        (Sequencer { atomic, clock: AtomicInvariantSC::new(clock, snapshot!(TURNS())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), TurnOp::Wait(turn)))]
    #[ensures(commit.was_run(TurnOp::Wait(turn), ()))]
    pub fn wait<C: Commit<TurnOp>>(&self, turn: u64, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let step = ghost!(|step: &Read<u64>| {
                if *snapshot!(step.val_load() == turn).into_ghost() {
                    let (own, rest) = tokens.reborrow().split(snapshot!(TURNS()));
                    self.clock.open(own, |clock: &mut Clock| {
                        step.shoot_load(&clock.atomic);
                        commit.take().unwrap().run(&mut clock.turn, snapshot!((self.object(), TurnOp::Wait(turn), turn, ())), rest);
                    })
                }
            });
            if self.atomic.load(step) == turn {
                return;
            }
        }
    }

    #[requires(turn < u64::MAX && has_all(*tokens) && commit.allows(self.object(), TurnOp::Complete(turn)))]
    #[ensures(commit.was_run(TurnOp::Complete(turn), ()))]
    pub fn complete<C: Commit<TurnOp>>(&self, turn: u64, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let next = turn + 1;
        self.atomic.store(next, ghost!(|step: &mut Write<u64>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(TURNS()));
            self.clock.open(own, |clock: &mut Clock| {
                step.shoot_store(&mut clock.atomic);
                commit.into_inner().run(&mut clock.turn, snapshot!((self.object(), TurnOp::Complete(turn), next, ())), rest);
            })
        }));
    }
}

/// No ticket has this number, so that no turn overflows.
const LIMIT: u64 = u64::MAX / 2;

/// What a slot's owner fixes: which tickets are for each round, and what may be put in with each.
pub struct Rules<T> {
    pub putters: Id,
    pub takers: Id,
    pub number: Mapping<Int, Int>,
    pub allows: Mapping<(Int, T), bool>,
}

impl<T> Rules<T> {
    /// Round `n` has two turns: `2 * n` to put an item in, and the next to take it out.
    #[logic(open)]
    pub fn admits(self, ticket: Ticket<()>, turn: Int) -> bool {
        ticket.id() == (if turn % 2 == 0 { self.putters } else { self.takers }) && ticket.number() == self.number[turn / 2]
    }

    #[logic]
    fn fits(self, content: Option<T>, turn: Int) -> bool {
        turn % 2 == 0 || content != None && self.allows[(self.number[turn / 2], content.unwrap_logic())]
    }
}

/// The thread whose turn it is trades its ticket for the permission.
enum Door<T> {
    Open(Perm<PermCell<Option<T>>>),
    Shut(Ticket<()>),
}

struct Booth<T> {
    turn: Holder<u64>,
    door: Door<T>,
    terms: Snapshot<(PermCell<Option<T>>, Rules<T>)>,
}

impl<T> Protocol for Booth<T> {
    type Public = (Id, PermCell<Option<T>>, Rules<T>);

    #[logic]
    fn public(self) -> Self::Public {
        (self.turn.id(), self.terms.0, self.terms.1)
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            match self.door {
                Door::Open(permission) => *permission.ward() == self.terms.0 && self.terms.1.fits(*permission.val(), self.turn@@),
                Door::Shut(ticket) => self.terms.1.admits(ticket, self.turn@@),
            }
        }
    }
}

pub struct Slot<T> {
    turns: Sequencer,
    cell: PermCell<Option<T>>,
    booth: Ghost<AtomicInvariantSC<Booth<T>>>,
}

impl<T> Invariant for Slot<T> {
    #[logic]
    fn invariant(self) -> bool {
        let (turn, cell, _) = self.booth.public();
        self.turns.object() == Object::new(turn, TURNS()) && cell == self.cell && self.booth.namespace() == SLOT()
    }
}

impl<T> Slot<T> {
    #[logic]
    pub fn rules(self) -> Rules<T> {
        self.booth.public().2
    }

    #[ensures(result.rules() == *rules)]
    pub fn new(rules: Snapshot<Rules<T>>) -> Self {
        let ((turns, turn), (cell, permission)) = (Sequencer::new(), PermCell::new(None));
        let booth = ghost!(Booth { turn: turn.into_inner(), door: Door::Open(permission.into_inner()), terms: snapshot!((cell, *rules)) });
        Slot { turns, cell, booth: AtomicInvariantSC::new(booth, snapshot!(SLOT())) }
    }

    #[requires(has_all(*tokens) && self.rules().admits(*ticket, turn@))]
    #[ensures(*result.ward() == self.cell && self.rules().fits(*result.val(), turn@))]
    fn enter(&self, turn: u64, ticket: Ghost<Ticket<()>>, tokens: Ghost<Tokens>) -> Ghost<Perm<PermCell<Option<T>>>> {
        let mut ours = ghost!(Door::Shut(ticket.into_inner()));
        self.turns.wait(turn, tokens, ghost!(Action(|step: Step<TurnOp>, tokens: Tokens| {
            self.booth.open(tokens, |booth: &mut Booth<T>| {
                step.apply(&mut booth.turn);
                // Were the door shut, there would be two tickets with one number.
                if let (Door::Shut(ours), Door::Shut(theirs)) = (&mut *ours, &booth.door) {
                    ours.differs_from(theirs);
                }
                std::mem::swap(&mut *ours, &mut booth.door);
            })
        })));
        ghost!(match ours.into_inner() {
            Door::Open(permission) => permission,
            Door::Shut(_) => unreachable!(),
        })
    }

    #[requires(has_all(*tokens) && turn < u64::MAX)]
    #[requires(*permission.ward() == self.cell && self.rules().fits(*permission.val(), turn@ + 1))]
    fn leave(&self, turn: u64, permission: Ghost<Perm<PermCell<Option<T>>>>, tokens: Ghost<Tokens>) {
        self.turns.complete(turn, tokens, ghost!(Action(|step: Step<TurnOp>, tokens: Tokens| {
            self.booth.open(tokens, |booth: &mut Booth<T>| {
                step.apply(&mut booth.turn);
                booth.door = Door::Open(permission.into_inner());
            })
        })));
    }

    #[requires(has_all(*tokens) && round < LIMIT && self.rules().admits(*ticket, 2 * round@))]
    #[requires(self.rules().allows[(ticket.number(), item)])]
    pub fn put(&self, round: u64, item: T, ticket: Ghost<Ticket<()>>, mut tokens: Ghost<Tokens>) {
        let turn = 2 * round;
        let mut permission = self.enter(turn, ticket, ghost!(tokens.reborrow()));
        unsafe { self.cell.set(permission.borrow_mut(), Some(item)) };
        self.leave(turn, permission, tokens);
    }

    #[requires(has_all(*tokens) && round < LIMIT && self.rules().admits(*ticket, 2 * round@ + 1))]
    #[ensures(self.rules().allows[(ticket.number(), result)])]
    pub fn take(&self, round: u64, ticket: Ghost<Ticket<()>>, mut tokens: Ghost<Tokens>) -> T {
        let turn = 2 * round + 1;
        let mut permission = self.enter(turn, ticket, ghost!(tokens.reborrow()));
        let item = unsafe { self.cell.replace(permission.borrow_mut(), None) };
        self.leave(turn, permission, tokens);
        item.unwrap()
    }
}

pub enum Op<T> {
    Enqueue(T),
    Dequeue,
}

impl<T> Model for Op<T> {
    /// The oldest item is first. It includes the items of enqueues that still wait for a slot.
    type State = Seq<T>;
    type Answer = Option<T>;

    #[logic(open)]
    fn step(self, before: Seq<T>, after: Seq<T>, answer: Option<T>) -> bool {
        match self {
            Op::Enqueue(item) => after == before.push_back(item),
            Op::Dequeue => before.len() > 0 && answer == Some(before[0]) && after == before.tail(),
        }
    }
}

/// An item, with the evidence that it was enqueued.
struct Parcel<T>(T, Ghost<Seen<Seq<T>>>);

struct Ledger<T, R> {
    pushed: Perm<AtomicU64>,
    popped: Perm<AtomicU64>,
    putters: Dispenser<()>,
    takers: Dispenser<()>,
    /// Every item that was ever enqueued, by the number of its ticket.
    history: Monotone<Seq<T>>,
    /// Every dequeue, likewise.
    offers: Offers<Op<T>, R>,
    items: Keeper<Seq<T>>,
}

/// The parts of a ledger that never change.
struct Names {
    pushed: AtomicU64,
    popped: AtomicU64,
    putters: Id,
    takers: Id,
    history: Id,
    offers: Id,
    object: Object,
}

impl<T, R> Protocol for Ledger<T, R> {
    type Public = Names;

    #[logic]
    fn public(self) -> Names {
        Names {
            pushed: *self.pushed.ward(),
            popped: *self.popped.ward(),
            putters: self.putters.id(),
            takers: self.takers.id(),
            history: self.history.id(),
            offers: self.offers.id(),
            object: self.offers.object(),
        }
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            let (pushed, popped) = (self.pushed.val()@, self.popped.val()@);
            self.putters@.len() == pushed && self.history@.len() == pushed
                && self.takers@.len() == popped && self.offers@.len() == popped
                && self.items.id() == self.offers.object().id && self.items@.len() == (pushed - popped).max(0)
                && (forall<i> #[trigger(self.items@[i])] 0 <= i && i < self.items@.len() ==> self.items@[i] == self.history@[popped + i])
                && forall<n> #[trigger(self.offers@[n])] 0 <= n && n < popped ==>
                    self.offers@[n] == (Op::Dequeue, if n < pushed { Some(Some(self.history@[n])) } else { None })
        }
    }
}

/// Ticket `n` is for slot `n % capacity`, in round `n / capacity`. Only the item with that number may go in with it.
#[logic]
fn rules_of<T>(names: Names, capacity: Int, slot: Int) -> Rules<Parcel<T>> {
    pearlite! {
        Rules {
            putters: names.putters,
            takers: names.takers,
            number: |round: Int| round * capacity + slot,
            allows: |entry: (Int, Parcel<T>)| entry.1.1.id() == names.history && entry.1.1@.get(entry.0) == Some(entry.1.0),
        }
    }
}

/// `R` is the type of the receipts that its clients' updates give.
pub struct Queue<T, R> {
    slots: Vec<Slot<Parcel<T>>>,
    pushed: AtomicU64,
    popped: AtomicU64,
    ledger: Ghost<AtomicInvariantSC<Ledger<T, R>>>,
}

impl<T, R> Invariant for Queue<T, R> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            let names = self.ledger.public();
            (names.pushed, names.popped) == (self.pushed, self.popped) && self.slots@.len() > 0
                && names.object == Object::new(names.object.id, QUEUE()) && self.ledger.namespace() == QUEUE()
                && forall<i> 0 <= i && i < self.slots@.len() ==> self.slots@[i].rules() == rules_of(names, self.slots@.len(), i)
        }
    }
}

impl<T, R> Queue<T, R> {
    #[logic]
    pub fn object(self) -> Object {
        self.ledger.public().object
    }

    #[requires(capacity@ > 0)]
    #[ensures(result.0.object() == Object::new(result.1.id(), QUEUE()) && result.1@ == Seq::empty())]
    pub fn new(capacity: usize) -> (Self, Ghost<Holder<Seq<T>>>) {
        let ((pushed, may_push), (popped, may_pop)) = (AtomicU64::new(0), AtomicU64::new(0));
        let (items, holder) = Keeper::new(snapshot!(Seq::empty()));
        let ledger = ghost!(Ledger {
            pushed: may_push.into_inner(),
            popped: may_pop.into_inner(),
            putters: Dispenser::new().into_inner(),
            takers: Dispenser::new().into_inner(),
            history: Monotone::new(snapshot!(Seq::empty())).into_inner(),
            offers: Offers::new(snapshot!(Object::new(items.id(), QUEUE()))).into_inner(),
            items: items.into_inner(),
        });
        let ledger = AtomicInvariantSC::new(ledger, snapshot!(QUEUE()));
        let mut slots: Vec<Slot<Parcel<T>>> = Vec::new();
        #[invariant(slots@.len() <= capacity@)]
        #[invariant(forall<i> 0 <= i && i < slots@.len() ==> slots@[i].rules() == rules_of(ledger.public(), capacity@, i))]
        while slots.len() < capacity {
            let rules = snapshot!(rules_of(ledger.public(), capacity@, slots@.len()));
            slots.push(Slot::new(rules));
        }
        (Queue { slots, pushed, popped, ledger }, holder)
    }

    /// The slot and the round for a ticket. Nothing else needs to know how they are computed.
    #[ensures(result.1 <= number && result.0.rules().number[result.1@] == number@)]
    #[ensures(result.0.rules().putters == self.ledger.public().putters && result.0.rules().takers == self.ledger.public().takers)]
    #[ensures(forall<parcel: Parcel<T>> result.0.rules().allows[(number@, parcel)] ==
        (parcel.1.id() == self.ledger.public().history && parcel.1@.get(number@) == Some(parcel.0)))]
    fn locate(&self, number: u64) -> (&Slot<Parcel<T>>, u64) {
        let capacity = self.slots.len() as u64;
        (&self.slots[(number % capacity) as usize], number / capacity)
    }

    /// Draws the ticket `number`, unless another thread has. That is the instant of this enqueue, and of a dequeue
    /// that is waiting with the same number.
    #[requires(has_all(*tokens) && number < LIMIT)]
    #[requires(**commit != None && commit.unwrap_logic().allows(self.object(), Op::Enqueue(*item)))]
    #[ensures(match result {
        Some(drawn) => drawn.0.id() == self.ledger.public().putters && drawn.0.number() == number@
            && drawn.1.id() == self.ledger.public().history && drawn.1@.get(number@) == Some(*item)
            && commit.unwrap_logic().was_run(Op::Enqueue(*item), None),
        None => ^*commit == **commit,
    })]
    fn draw_to_put<C: Commit<Op<T>>>(
        &self,
        number: u64,
        item: Snapshot<T>,
        mut commit: Ghost<&mut Option<C>>,
        tokens: Ghost<Tokens>,
    ) -> Option<Ghost<(Ticket<()>, Seen<Seq<T>>)>> {
        let mut drawn = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<u64>, &_>| {
            let Ok(step) = step else { return };
            let (own, mut rest) = tokens.into_inner().split(snapshot!(QUEUE()));
            *drawn = Some(self.ledger.open(own, |ledger: &mut Ledger<T, R>| {
                step.shoot_load(&ledger.pushed);
                step.shoot_store(&mut ledger.pushed);
                let history = snapshot!(ledger.history@.push_back(*item));
                ledger.history.set(history);
                let event = snapshot!((self.object(), Op::Enqueue(*item), ledger.items@.push_back(*item), None));
                commit.take().unwrap().run(&mut ledger.items, event, rest.reborrow());
                if *snapshot!(number < ledger.popped.val()).into_ghost() {
                    let outcome = snapshot!((ledger.items@.tail(), Some(*item)));
                    ledger.offers.serve(*snapshot!(number@).into_ghost(), &mut ledger.items, outcome, rest);
                }
                (ledger.putters.draw(snapshot!(())), ledger.history.see().into_inner())
            }));
        });
        self.pushed.compare_exchange(number, number + 1, step).ok()?;
        Some(ghost!(drawn.into_inner().unwrap()))
    }

    /// Tickets must not wrap around, so they are drawn by compare-and-swap. Once they run out, this waits for ever.
    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Enqueue(item)))]
    #[ensures(commit.was_run(Op::Enqueue(item), None))]
    pub fn enqueue<C: Commit<Op<T>>>(&self, item: T, mut tokens: Ghost<Tokens>, commit: Ghost<C>) {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let number = self.pushed.load(ghost!(|_: &_| {}));
            if number >= LIMIT {
                continue;
            }
            if let Some(drawn) = self.draw_to_put(number, snapshot!(item), commit.borrow_mut(), ghost!(tokens.reborrow())) {
                let ((slot, round), (ticket, seen)) = (self.locate(number), drawn.split());
                return slot.put(round, Parcel(item, seen), ticket, tokens);
            }
        }
    }

    /// Draws the ticket `number`, unless another thread has. If its item is there, the dequeue takes effect.
    #[requires(has_all(*tokens) && number < LIMIT && **update != None)]
    #[requires(update.unwrap_logic().object() == self.object() && update.unwrap_logic().operation() == Op::Dequeue)]
    #[ensures(match result {
        Some(drawn) => drawn.0.id() == self.ledger.public().takers && drawn.0.number() == number@
            && drawn.1.id() == self.ledger.public().offers && drawn.1.number() == number@
            && drawn.1.terms() == update.unwrap_logic().promise(),
        None => ^*update == **update,
    })]
    fn draw_to_take(
        &self,
        number: u64,
        mut update: Ghost<&mut Option<Update<Op<T>, R>>>,
        tokens: Ghost<Tokens>,
    ) -> Option<Ghost<(Ticket<()>, Claim<Op<T>, R>)>> {
        let mut drawn = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<u64>, &_>| {
            let Ok(step) = step else { return };
            let (own, rest) = tokens.into_inner().split(snapshot!(QUEUE()));
            *drawn = Some(self.ledger.open(own, |ledger: &mut Ledger<T, R>| {
                step.shoot_load(&ledger.popped);
                step.shoot_store(&mut ledger.popped);
                let claim = ledger.offers.offer(update.take().unwrap());
                if *snapshot!(number < ledger.pushed.val()).into_ghost() {
                    let outcome = snapshot!((ledger.items@.tail(), Some(ledger.items@[0])));
                    ledger.offers.serve(*snapshot!(number@).into_ghost(), &mut ledger.items, outcome, rest);
                }
                (ledger.takers.draw(snapshot!(())), claim)
            }));
        });
        self.popped.compare_exchange(number, number + 1, step).ok()?;
        Some(ghost!(drawn.into_inner().unwrap()))
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Dequeue)]
    #[ensures(update.promise()[(Some(result.0), *result.1)])]
    pub fn dequeue(&self, mut tokens: Ghost<Tokens>, update: Ghost<Update<Op<T>, R>>) -> (T, Ghost<R>) {
        let given = snapshot!(*update);
        let mut update = ghost!(Some(update.into_inner()));
        #[invariant(has_all(*tokens) && *update == Some(*given))]
        loop {
            let number = self.popped.load(ghost!(|_: &_| {}));
            if number >= LIMIT {
                continue;
            }
            if let Some(drawn) = self.draw_to_take(number, update.borrow_mut(), ghost!(tokens.reborrow())) {
                let ((slot, round), (ticket, claim)) = (self.locate(number), drawn.split());
                let Parcel(item, seen) = slot.take(round, ticket, ghost!(tokens.reborrow()));
                // The item was enqueued, so by now one thread or the other has served the offer.
                let receipt = ghost!(self.ledger.open(tokens.into_inner(), |ledger: &mut Ledger<T, R>| {
                    ledger.history.recall(*seen);
                    ledger.offers.recognise(&claim);
                    ledger.offers.collect(*snapshot!(number@).into_ghost(), claim.into_inner())
                }));
                return (item, receipt);
            }
        }
    }
}

#[requires(has_all(*tokens) && capacity@ >= 2)]
#[ensures(result == (1u32, 2u32))]
pub fn first_in_first_out(capacity: usize, mut tokens: Ghost<Tokens>) -> (u32, u32) {
    let (queue, mut items) = Queue::new(capacity);
    let (object, dequeue) = (snapshot!(queue.object()), snapshot!(Op::Dequeue));
    queue.enqueue(1, ghost!(tokens.reborrow()), items.borrow_mut());
    queue.enqueue(2, ghost!(tokens.reborrow()), items.borrow_mut());
    let (first, items) = queue.dequeue(ghost!(tokens.reborrow()), Update::of_holder(items, object, dequeue));
    (first, queue.dequeue(tokens, Update::of_holder(items, object, dequeue)).0)
}

/// A client's invariant: every item is 7.
struct Sevens(Holder<Seq<u32>>);

impl Protocol for Sevens {
    type Public = Id;

    #[logic]
    fn public(self) -> Id {
        self.0.id()
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { forall<i> 0 <= i && i < self.0@.len() ==> self.0@[i] == 7u32 }
    }
}

/// The dequeue may come first. Its update then runs in the other thread.
#[requires(capacity@ > 0)]
#[ensures(result == 7u32)]
pub fn between_two_threads(capacity: usize) -> u32 {
    let (queue, items) = Queue::new(capacity);
    let sevens = GhostShared::new(AtomicInvariantSC::new(ghost!(Sevens(items.into_inner())), snapshot!(CLIENT())));
    let commit = ghost!(move |step: Step<Op<u32>>, tokens: Tokens| {
        sevens.to_ref().open(tokens, |sevens: &mut Sevens| step.apply(&mut sevens.0))
    });
    let promise = snapshot!(|end: (Option<u32>, ())| end.0 == Some(7u32));
    let (queue, update) = (&queue, ghost!(Update::new(snapshot!(queue.object()), snapshot!(Op::Dequeue), promise, *commit)));
    thread::scope(|threads| {
        let consumer = threads.spawn(move |tokens| queue.dequeue(tokens, update).0);
        threads.spawn(move |tokens| queue.enqueue(7, tokens, ghost!(Action(*commit))));
        consumer.join_unwrap()
    })
}
