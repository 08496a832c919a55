//! What it means to be a linearizable set, and two clients that serve for any such set.
use creusot_std::{
    ghost::{
        GhostShared,
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
    },
    logic::{Id, Set},
    prelude::*,
    std::thread::{self, JoinHandleExt},
};
use portent_std::{
    halves::{Holder, Keeper},
    hindsight::{Shape, Trail},
    linearizable::{Model, Object, Step},
    update::Update,
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;

declare_namespace! { SET }
declare_namespace! { CLIENT }

#[derive(Clone, Copy)]
pub enum Op {
    Contains(u32),
    Insert(u32),
    Remove(u32),
}

impl Model for Op {
    type State = Set<Int>;
    type Answer = bool;

    #[logic(open)]
    fn step(self, before: Set<Int>, after: Set<Int>, answer: bool) -> bool {
        pearlite! {
            match self {
                Op::Contains(key) => answer == before.contains(key@) && after == before,
                Op::Insert(key) => answer != before.contains(key@)
                    && after == if answer { before.insert(key@) } else { before },
                Op::Remove(key) => answer == before.contains(key@)
                    && after == if answer { before.remove(key@) } else { before },
            }
        }
    }
}

/// Whether the key was in the set, or was not, at some instant of the call.
#[logic(open)]
pub fn knew<S: Shape<Op = Op>>(trail: Trail<S>, key: Int, is_in: bool) -> bool {
    pearlite! { exists<state: S> trail.saw(state) && state.contents().contains(key) == is_in }
}

/// The keys of the sentinels lie outside this range.
#[logic(open, inline)]
pub fn is_key(key: Int) -> bool {
    pearlite! { 0 <= key && key <= u32::MAX@ }
}

pub trait AtomicSet<R> {
    #[logic]
    fn object(self) -> Object;

    #[requires(has_all(*tokens) && update.object() == self.object() && update.operation() == operation)]
    #[ensures(update.promise()[(result.0, *result.1)])]
    fn apply(&self, operation: Op, tokens: Ghost<Tokens>, update: Ghost<Update<Op, R>>) -> (bool, Ghost<R>);
}

pub type Keys = Holder<Set<Int>>;

#[requires(has_all(*tokens) && set.object().id == keys.id())]
#[ensures(result.1.id() == keys.id() && operation.step(keys@, result.1@, result.0))]
fn alone(set: &impl AtomicSet<Keys>, operation: Op, keys: Ghost<Keys>, tokens: Ghost<Tokens>) -> (bool, Ghost<Keys>) {
    set.apply(operation, tokens, Update::of_holder(keys, snapshot!(set.object()), snapshot!(operation)))
}

#[requires(has_all(*tokens) && set.object().id == keys.id() && keys@ == Set::empty())]
#[ensures(result == (true, false, true, false))]
pub fn comes_and_goes(
    set: &impl AtomicSet<Keys>,
    keys: Ghost<Keys>,
    mut tokens: Ghost<Tokens>,
) -> (bool, bool, bool, bool) {
    let (_, keys) = alone(set, Op::Insert(7), keys, ghost!(tokens.reborrow()));
    let (is_there, keys) = alone(set, Op::Contains(7), keys, ghost!(tokens.reborrow()));
    let (is_new, keys) = alone(set, Op::Insert(7), keys, ghost!(tokens.reborrow()));
    let (was_there, keys) = alone(set, Op::Remove(7), keys, ghost!(tokens.reborrow()));
    (is_there, is_new, was_there, alone(set, Op::Contains(7), keys, tokens).0)
}

/// A client's invariant: what each of two threads was told when it inserted 7.
struct Race {
    keys: Keys,
    left: Keeper<Option<bool>>,
    right: Keeper<Option<bool>>,
}

impl Protocol for Race {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.keys.id(), self.left.id(), self.right.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        match (self.left.view(), self.right.view()) {
            (None, None) => !self.keys.view().contains(7),
            (Some(won), None) | (None, Some(won)) => self.keys.view().contains(7) && won,
            (Some(left), Some(right)) => left != right,
        }
    }
}

pub type Won = Holder<Option<bool>>;

#[requires(has_all(*tokens) && race@.namespace() == CLIENT() && set.object() == Object::new(race@.public().0, SET()))]
#[requires(won@ == None && won.id() == if is_left { race@.public().1 } else { race@.public().2 })]
#[ensures(result.1@ == Some(result.0) && result.1.id() == won.id())]
fn compete(
    set: &impl AtomicSet<Won>,
    race: Ghost<GhostShared<AtomicInvariantSC<Race>>>,
    is_left: bool,
    won: Ghost<Won>,
    tokens: Ghost<Tokens>,
) -> (bool, Ghost<Won>) {
    let (object, operation) = (snapshot!(set.object()), snapshot!(Op::Insert(7u32)));
    let promise = snapshot!(|end: (bool, Won)| end.1@ == Some(end.0) && end.1.id() == won.id());
    let update = ghost!(Update::new(object, operation, promise, move |step: Step<Op>, tokens: Tokens| {
        let mut won = won.into_inner();
        race.to_ref().open(tokens, |race: &mut Race| {
            (if is_left { &mut race.left } else { &mut race.right }).set(&mut won, snapshot!(Some(step.answer())));
            step.apply(&mut race.keys);
        });
        won
    }));
    set.apply(Op::Insert(7), tokens, update)
}

/// Two threads insert one key, and exactly one is told that it was new.
#[requires(has_all(*tokens) && set.object() == Object::new(keys.id(), SET()) && keys@ == Set::empty())]
#[ensures(result.0 != result.1)]
pub fn one_of_two_inserts<S: AtomicSet<Won> + Sync>(set: &S, keys: Ghost<Keys>, tokens: Ghost<Tokens>) -> (bool, bool) {
    let ((kept_left, left), (kept_right, right)) = (Keeper::new(snapshot!(None)), Keeper::new(snapshot!(None)));
    let race = ghost!(Race { keys: keys.into_inner(), left: kept_left.into_inner(), right: kept_right.into_inner() });
    let race = GhostShared::new(AtomicInvariantSC::new(race, snapshot!(CLIENT())));
    let (left, right) = thread::scope(|threads| {
        let left = threads.spawn(move |tokens| compete(set, race, true, left, tokens));
        let right = threads.spawn(move |tokens| compete(set, race, false, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    ghost!(race.to_ref().open(tokens.into_inner(), |race: &mut Race| {
        race.left.agrees_with(&left.1);
        race.right.agrees_with(&right.1);
    }));
    (left.0, right.0)
}
