//! RDCSS, the restricted double-compare single-swap: it writes the data cell only if both that and the control cell hold
//! what is expected. It puts a descriptor in the data cell, and any thread that finds one completes it.
//!
//! The operation takes effect when the control cell is read by the thread that will later win the race to remove the
//! descriptor. Each descriptor has a prophecy variable that names that thread. Descriptors are never freed.
use creusot_std::{
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::Id,
    prelude::*,
    std::{
        sync::atomic_sc::{AtomicPtr, AtomicU32},
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::{
    linearizable::has_all,
    tag::{tag_logic, with_tag_logic},
};
use portent_std::{
    atomic::{AtomicExt, Read, Swap, Write},
    halves::{Holder, Keeper},
    linearizable::{Commit, Model, Object, Step},
    monotone::{Monotone, Seen},
    offers::{Claim, Offers},
    prophecy::{Future, Prophecy, Resolution},
    tag::{is_untagged, tag, with_tag},
    update::Update,
};

declare_namespace! { RDCSS }
declare_namespace! { CLIENT }

pub enum Op {
    SetControl(u32),
    Read,
    Rdcss { control: u32, old: u32, new: u32 },
}

impl Model for Op {
    /// The control cell and the data cell.
    type State = (u32, u32);
    /// What the data cell held.
    type Answer = u32;

    #[logic(open)]
    fn step(self, before: (u32, u32), after: (u32, u32), answer: u32) -> bool {
        answer == before.1 && after == match self {
            Op::SetControl(value) => (value, before.1),
            Op::Read => before,
            Op::Rdcss { control, old, new } => if before == (control, old) { (control, new) } else { before },
        }
    }
}

/// A name for one attempt to complete a descriptor. It is never resolved, and its permission shows who made it.
type Attempt = Prophecy<()>;

struct Descriptor {
    control: u32,
    old: u32,
    new: u32,
    winner: Prophecy<Attempt>,
}

/// Twice a value, or a tagged pointer to a descriptor.
type Word = *mut Descriptor;

#[logic]
fn is_value(word: Word, value: u32) -> bool {
    pearlite! { word.addr_logic()@ == 2 * value@ }
}

#[ensures(is_value(result, value))]
fn word_of(value: u32) -> Word {
    std::ptr::without_provenance_mut(2 * value as usize)
}

/// The right to read a descriptor for ever, which can be copied.
type Published = GhostShared<Box<Perm<*const Descriptor>>>;

#[logic]
fn leads(word: Word, descriptor: Published) -> bool {
    pearlite! { tag_logic(word) && with_tag_logic(word, false) as *const Descriptor == *descriptor@.ward() }
}

/// Each descriptor that was put in, with its predicted winner; what each that has taken effect writes; and how many
/// have been taken out. All three only grow.
type Past = (Seq<(Published, Attempt)>, Seq<u32>, Int);

/// What a thread knows of a descriptor that it has found.
#[derive(Clone, Copy)]
struct Found {
    index: Int,
    descriptor: Published,
    seen: Seen<Past>,
}

impl Found {
    #[logic]
    fn is_of(self, past: Id, word: Word) -> bool {
        pearlite! {
            self.seen.id() == past && 0 <= self.index && self.index < self.seen@.0.len()
                && self.seen@.0[self.index].0 == self.descriptor && leads(word, self.descriptor)
        }
    }
}

struct Cells<R> {
    control: Perm<AtomicU32>,
    data: Perm<AtomicPtr<Descriptor>>,
    state: Keeper<(u32, u32)>,
    past: Monotone<Past>,
    /// Each of these three has an entry for each descriptor.
    descriptors: Seq<Published>,
    futures: Seq<Future<Attempt>>,
    offers: Offers<Op, R>,
    /// Left by the predicted winner, when it lets the present descriptor take effect.
    accepted_by: Option<Future<()>>,
}

impl<R> Protocol for Cells<R> {
    type Public = (AtomicU32, AtomicPtr<Descriptor>, Id, Id, Object);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.control.ward(), *self.data.ward(), self.past.id(), self.offers.id(), self.offers.object())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            let (entered, written, left) = self.past@;
            self.state.id() == self.offers.object().id && self.state@.0 == self.control.val()
                && 0 <= left && left <= written.len() && written.len() <= entered.len() && entered.len() <= left + 1
                && self.descriptors.len() == entered.len() && self.futures.len() == entered.len() && self.offers@.len() == entered.len()
                && (forall<i> 0 <= i && i < entered.len() ==> {
                    let Descriptor { control, old, new, winner } = *entered[i].0@.val();
                    self.descriptors[i] == entered[i].0 && *self.futures[i].ward() == winner
                        && self.offers@[i] == (Op::Rdcss { control, old, new }, if i < written.len() { Some(old) } else { None })
                })
                && if left == entered.len() {
                    is_value(self.data.val(), self.state@.1)
                } else {
                    leads(self.data.val(), entered[left].0) && self.futures[left].val()[0] == entered[left].1
                        && if left == written.len() {
                            self.state@.1 == entered[left].0@.val().old
                        } else {
                            self.state@.1 == written[left]
                                && self.accepted_by != None && *self.accepted_by.unwrap_logic().ward() == entered[left].1
                        }
                }
        }
    }
}

impl<R> Cells<R> {
    /// A comparison sees only addresses. Two descriptors at one address would have one prophecy, with two permissions.
    #[check(ghost)]
    #[requires(self.protocol() && 0 <= i && i < self.descriptors.len() && 0 <= j && j < self.descriptors.len())]
    #[ensures(^self == *self && (i == j || self.descriptors[i]@.ward().addr_logic() != self.descriptors[j]@.ward().addr_logic()))]
    fn tell_apart(&mut self, i: Int, j: Int) {
        if i != j {
            self.descriptors[i].to_ref().disjoint_lemma_shared(self.descriptors[j].to_ref());
            let (one, other) = &mut self.futures[(i, j)];
            one.disjoint_lemma(other);
        }
    }

    /// The descriptor that is in the data cell.
    #[check(ghost)]
    #[requires(self.protocol() && tag_logic(self.data.val()) && index == self.past@.2)]
    #[ensures((^self).protocol() && (^self).public() == self.public())]
    #[ensures(result.is_of(self.past.id(), self.data.val()) && result.index == index)]
    fn present(&mut self, index: Int) -> Ghost<Found> {
        let (descriptor, seen) = (self.descriptors[index], self.past.see());
        ghost!(Found { index, descriptor, seen: seen.into_inner() })
    }
}

/// `R` is the type of the receipts that its clients' updates give.
pub struct Rdcss<R> {
    control: AtomicU32,
    data: AtomicPtr<Descriptor>,
    cells: Ghost<AtomicInvariantSC<Cells<R>>>,
}

impl<R> Invariant for Rdcss<R> {
    #[logic]
    fn invariant(self) -> bool {
        let (control, data, _, _, object) = self.cells.public();
        (control, data) == (self.control, self.data) && object == Object::new(object.id, RDCSS()) && self.cells.namespace() == RDCSS()
    }
}

/// What an attempt to put a descriptor in has come to.
enum Outcome<R> {
    Entered(Found, Claim<Op, R>),
    Blocked(Found),
    Mismatch(R),
}

/// A descriptor that is not yet in the data cell.
struct Fresh<R> {
    descriptor: Published,
    future: Future<Attempt>,
    update: Update<Op, R>,
}

impl<R> Rdcss<R> {
    #[logic]
    pub fn object(self) -> Object {
        self.cells.public().4
    }

    #[logic]
    fn past(self) -> Id {
        self.cells.public().2
    }

    #[ensures(result.0.object() == Object::new(result.1.id(), RDCSS()) && result.1@ == (control, data))]
    pub fn new(control: u32, data: u32) -> (Self, Ghost<Holder<(u32, u32)>>) {
        let (state, holder) = Keeper::new(snapshot!((control, data)));
        let ((control, may_control), (data, may_data)) = (AtomicU32::new(control), AtomicPtr::new(word_of(data)));
        let cells = ghost!(Cells {
            control: may_control.into_inner(),
            data: may_data.into_inner(),
            offers: Offers::new(snapshot!(Object::new(state.id(), RDCSS()))).into_inner(),
            state: state.into_inner(),
            past: Monotone::new(snapshot!((Seq::empty(), Seq::empty(), 0))).into_inner(),
            descriptors: Seq::new().into_inner(),
            futures: Seq::new().into_inner(),
            accepted_by: None,
        });
        (Rdcss { control, data, cells: AtomicInvariantSC::new(cells, snapshot!(RDCSS())) }, holder)
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::SetControl(value)))]
    #[ensures(exists<data: u32> commit.was_run(Op::SetControl(value), data))]
    pub fn set_control<C: Commit<Op>>(&self, value: u32, tokens: Ghost<Tokens>, commit: Ghost<C>) {
        self.control.store(value, ghost!(|step: &mut Write<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(RDCSS()));
            self.cells.open(own, |cells: &mut Cells<R>| {
                step.shoot_store(&mut cells.control);
                let event = snapshot!((self.object(), Op::SetControl(value), (value, cells.state@.1), cells.state@.1));
                commit.into_inner().run(&mut cells.state, event, rest);
            })
        }));
    }

    /// Reads the control cell, and gives what the descriptor should be replaced with. If this attempt is the predicted
    /// winner, the operation takes effect now. If it is not, the guess must stand until the exchange refutes it.
    #[requires(has_all(*tokens) && exists<word: Word> found.is_of(self.past(), word))]
    #[requires(*descriptor == *found.descriptor@.val())]
    #[ensures(result.1.id() == self.past())]
    #[ensures(result.1@.2 > found.index || found.seen@.0[found.index].1 != *badge.ward() || result.1@.1.get(found.index) == Some(result.0))]
    fn decide(&self, descriptor: &Descriptor, found: Ghost<Found>, badge: Ghost<Future<()>>, tokens: Ghost<Tokens>) -> (u32, Ghost<Seen<Past>>) {
        let mut seen = ghost!(None);
        let control = self.control.load(ghost!(|step: &Read<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(RDCSS()));
            *seen = Some(self.cells.open(own, |cells: &mut Cells<R>| {
                step.shoot_load(&cells.control);
                cells.past.recall(found.seen);
                let mut badge = badge.into_inner();
                if *snapshot!(cells.past@.2 == found.index && cells.past@.0[found.index].1 == *badge.ward()).into_ghost() {
                    // Only this attempt has its badge, so nobody has been here before.
                    if let Some(other) = &cells.accepted_by {
                        badge.disjoint_lemma(other);
                    }
                    cells.accepted_by = Some(badge);
                    let value = snapshot!(if step.val_load() == descriptor.control { descriptor.new } else { descriptor.old });
                    cells.offers.serve(found.index, &mut cells.state, snapshot!(((step.val_load(), *value), descriptor.old)), rest);
                    let past = snapshot!((cells.past@.0, cells.past@.1.push_back(*value), cells.past@.2));
                    cells.past.set(past);
                }
                cells.past.see().into_inner()
            }));
        }));
        (if control == descriptor.control { descriptor.new } else { descriptor.old }, ghost!(seen.into_inner().unwrap()))
    }

    /// When this returns, the descriptor is out of the data cell, by this thread or another.
    #[requires(has_all(*tokens) && found.is_of(self.past(), word))]
    #[ensures(result.id() == self.past() && result@.2 > found.index)]
    fn complete(&self, word: Word, found: Ghost<Found>, mut tokens: Ghost<Tokens>) -> Ghost<Seen<Past>> {
        let descriptor = unsafe { Perm::as_ref(with_tag(word, false), ghost!(&**found.descriptor.to_ref())) };
        let (attempt, badge) = Attempt::new();
        let (value, decided) = self.decide(descriptor, found, badge, ghost!(tokens.reborrow()));
        let mut seen = ghost!(None);
        let step = ghost!(|step: Result<(&mut Swap<Word>, &mut Resolution<Attempt>), &Read<Word>>| {
            *seen = Some(self.cells.open(tokens.into_inner(), |cells: &mut Cells<R>| {
                cells.past.recall(found.seen);
                cells.past.recall(*decided);
                match step {
                    Ok((step, duty)) => {
                        step.shoot_load(&cells.data);
                        let present = *snapshot!(cells.past@.2).into_ghost();
                        cells.tell_apart(found.index, present);
                        duty.apply(&mut cells.futures[present]);
                        step.shoot_store(&mut cells.data);
                        let past = snapshot!((cells.past@.0, cells.past@.1, present + 1));
                        cells.past.set(past);
                    }
                    Err(step) => step.shoot_load(&cells.data),
                }
                cells.past.see().into_inner()
            }));
        });
        let _ = self.data.compare_exchange_resolving(word, word_of(value), &descriptor.winner, attempt, step);
        ghost!(seen.into_inner().unwrap())
    }

    #[requires(has_all(*tokens) && commit.allows(self.object(), Op::Read))]
    #[ensures(commit.was_run(Op::Read, result))]
    pub fn read<C: Commit<Op>>(&self, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> u32 {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let mut found = ghost!(None);
            let word = self.data.load(ghost!(|step: &Read<Word>| {
                let (own, rest) = tokens.reborrow().split(snapshot!(RDCSS()));
                *found = self.cells.open(own, |cells: &mut Cells<R>| {
                    step.shoot_load(&cells.data);
                    if *snapshot!(tag_logic(step.val_load())).into_ghost() {
                        let index = *snapshot!(cells.past@.2).into_ghost();
                        return Some(cells.present(index).into_inner());
                    }
                    let event = snapshot!((self.object(), Op::Read, cells.state@, cells.state@.1));
                    commit.take().unwrap().run(&mut cells.state, event, rest);
                    None
                });
            }));
            if !tag(word) {
                return (word.addr() / 2) as u32;
            }
            self.complete(word, ghost!(found.unwrap()), ghost!(tokens.reborrow()));
        }
    }

    /// Puts `word` in the data cell if that holds `old`, and gives what it held. With another value there, the operation
    /// takes effect at once.
    #[requires(has_all(*tokens) && **fresh != None && {
        let Fresh { descriptor, future, update } = fresh.unwrap_logic();
        let Descriptor { control, old: expected, new, winner } = *descriptor@.val();
        leads(word, descriptor) && expected == old && *future.ward() == winner
            && update.object() == self.object() && update.operation() == Op::Rdcss { control, old, new }
    })]
    #[ensures({
        let promise = fresh.unwrap_logic().update.promise();
        match *result.1 {
            Outcome::Entered(found, claim) => is_value(result.0, old) && found.is_of(self.past(), word) && found.descriptor@.val().old == old
                && claim.id() == self.cells.public().3 && claim.number() == found.index && claim.terms() == promise,
            Outcome::Blocked(found) => found.is_of(self.past(), result.0) && ^*fresh == **fresh,
            Outcome::Mismatch(receipt) => exists<value: u32> value != old && is_value(result.0, value) && promise[(value, receipt)],
        }
    })]
    fn enter(&self, word: Word, old: u32, mut fresh: Ghost<&mut Option<Fresh<R>>>, tokens: Ghost<Tokens>) -> (Word, Ghost<Outcome<R>>) {
        let mut outcome = ghost!(None);
        let step = ghost!(|step: Result<&mut Swap<Word>, &Read<Word>>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(RDCSS()));
            *outcome = Some(self.cells.open(own, |cells: &mut Cells<R>| {
                let index = *snapshot!(cells.past@.2).into_ghost();
                match step {
                    Ok(step) => {
                        step.shoot_load(&cells.data);
                        step.shoot_store(&mut cells.data);
                        let Fresh { descriptor, future, update } = fresh.take().unwrap();
                        let past = snapshot!((cells.past@.0.push_back((descriptor, future.val()[0])), cells.past@.1, index));
                        cells.past.set(past);
                        cells.descriptors.push_back_ghost(descriptor);
                        cells.futures.push_back_ghost(future);
                        let claim = cells.offers.offer(update);
                        Outcome::Entered(Found { index, descriptor, seen: cells.past.see().into_inner() }, claim)
                    }
                    Err(step) => {
                        step.shoot_load(&cells.data);
                        if *snapshot!(tag_logic(step.val_load())).into_ghost() {
                            return Outcome::Blocked(cells.present(index).into_inner());
                        }
                        let unchanged = snapshot!((cells.state@, cells.state@.1));
                        Outcome::Mismatch(fresh.take().unwrap().update.run(&mut cells.state, unchanged, rest))
                    }
                }
            }));
        });
        let (Ok(held) | Err(held)) = self.data.compare_exchange(word_of(old), word, step);
        (held, ghost!(outcome.into_inner().unwrap()))
    }

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == Op::Rdcss { control, old, new })]
    #[ensures(update.promise()[(result.0, *result.1)])]
    pub fn rdcss(&self, control: u32, old: u32, new: u32, mut tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (u32, Ghost<R>) {
        let (winner, future) = Prophecy::new();
        let (pointer, permission) = Perm::new(Descriptor { control, old, new, winner });
        ghost!(is_untagged(&permission));
        let (word, descriptor) = (with_tag(pointer, true), GhostShared::new(permission));
        let mut fresh = ghost!(Some(Fresh { descriptor: *descriptor, future: future.into_inner(), update: update.into_inner() }));
        let at_first = snapshot!(*fresh);
        #[invariant(has_all(*tokens) && *fresh == *at_first)]
        loop {
            let (held, outcome) = self.enter(word, old, fresh.borrow_mut(), ghost!(tokens.reborrow()));
            if tag(held) {
                let found = ghost!(match *outcome { Outcome::Blocked(found) => found, _ => unreachable!() });
                self.complete(held, found, ghost!(tokens.reborrow()));
                continue;
            }
            let value = (held.addr() / 2) as u32;
            if value != old {
                return (value, ghost!(match outcome.into_inner() { Outcome::Mismatch(receipt) => receipt, _ => unreachable!() }));
            }
            let entered = ghost!(match outcome.into_inner() { Outcome::Entered(found, claim) => (found, claim), _ => unreachable!() });
            let (found, claim) = entered.split();
            let gone = self.complete(word, found, ghost!(tokens.reborrow()));
            let receipt = ghost!(self.cells.open(tokens.into_inner(), |cells: &mut Cells<R>| {
                cells.past.recall(found.seen);
                cells.past.recall(*gone);
                cells.offers.collect(found.index, claim.into_inner())
            }));
            return (old, receipt);
        }
    }
}

/// With the wrong control value nothing is written, although the data matches. With the right one it is.
#[requires(has_all(*tokens))]
#[ensures(result == (5u32, 6u32))]
pub fn writes_only_if_both_match(mut tokens: Ghost<Tokens>) -> (u32, u32) {
    let (cells, state) = Rdcss::new(0, 5);
    let object = snapshot!(cells.object());
    let operation = snapshot!(Op::Rdcss { control: 1u32, old: 5u32, new: 6u32 });
    let (_, mut state) = cells.rdcss(1, 5, 6, ghost!(tokens.reborrow()), Update::of_holder(state, object, operation));
    let before = cells.read(ghost!(tokens.reborrow()), state.borrow_mut());
    cells.set_control(1, ghost!(tokens.reborrow()), state.borrow_mut());
    let (_, mut state) = cells.rdcss(1, 5, 6, ghost!(tokens.reborrow()), Update::of_holder(state, object, operation));
    (before, cells.read(tokens, state.borrow_mut()))
}

/// A client's invariant: whether each of two threads has found the 5 that the data cell starts with.
struct Race {
    state: Holder<(u32, u32)>,
    left: Keeper<Option<bool>>,
    right: Keeper<Option<bool>>,
}

impl Protocol for Race {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.state.id(), self.left.id(), self.right.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        match (self.left.view(), self.right.view()) {
            (None, None) => self.state.view() == (0u32, 5u32),
            (Some(won), None) | (None, Some(won)) => self.state.view() == (0u32, 6u32) && won,
            (Some(left), Some(right)) => left != right,
        }
    }
}

type Won = Holder<Option<bool>>;

#[requires(has_all(*tokens) && race@.namespace() == CLIENT() && cells.object() == Object::new(race@.public().0, RDCSS()))]
#[requires(won@ == None && won.id() == if is_left { race@.public().1 } else { race@.public().2 })]
#[ensures(result.1@ == Some(result.0 == 5u32) && result.1.id() == won.id())]
fn compete(
    cells: &Rdcss<Won>,
    race: Ghost<GhostShared<AtomicInvariantSC<Race>>>,
    is_left: bool,
    won: Ghost<Won>,
    tokens: Ghost<Tokens>,
) -> (u32, Ghost<Won>) {
    let (object, operation) = (snapshot!(cells.object()), snapshot!(Op::Rdcss { control: 0u32, old: 5u32, new: 6u32 }));
    let promise = snapshot!(|end: (u32, Won)| end.1@ == Some(end.0 == 5u32) && end.1.id() == won.id());
    let update = ghost!(Update::new(object, operation, promise, move |step: Step<Op>, tokens: Tokens| {
        let mut won = won.into_inner();
        race.to_ref().open(tokens, |race: &mut Race| {
            (if is_left { &mut race.left } else { &mut race.right }).set(&mut won, snapshot!(Some(step.answer() == 5u32)));
            step.apply(&mut race.state);
        });
        won
    }));
    cells.rdcss(0, 5, 6, tokens, update)
}

/// Exactly one of two threads swaps, although either may complete the other's descriptor.
#[requires(has_all(*tokens))]
#[ensures((result.0 == 5u32) != (result.1 == 5u32))]
pub fn one_of_two_threads_wins(tokens: Ghost<Tokens>) -> (u32, u32) {
    let (cells, state) = Rdcss::new(0, 5);
    let ((kept_left, left), (kept_right, right)) = (Keeper::new(snapshot!(None)), Keeper::new(snapshot!(None)));
    let race = ghost!(Race { state: state.into_inner(), left: kept_left.into_inner(), right: kept_right.into_inner() });
    let (cells, race) = (&cells, GhostShared::new(AtomicInvariantSC::new(race, snapshot!(CLIENT()))));
    let (left, right) = thread::scope(|threads| {
        let left = threads.spawn(move |tokens| compete(cells, race, true, left, tokens));
        let right = threads.spawn(move |tokens| compete(cells, race, false, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    ghost!(race.to_ref().open(tokens.into_inner(), |race: &mut Race| {
        race.left.agrees_with(&left.1);
        race.right.agrees_with(&right.1);
    }));
    (left.0, right.0)
}
