//! A call may answer only from a state that the object had during that call.
use creusot_std::{ghost::invariant::Tokens, prelude::*};
use portent_std::{
    hindsight::{Memory, Shape, Structure, Thread},
    linearizable::{Model, has_all},
    monotone::Seen,
    update::Update,
};

#[requires(has_all(*tokens) && update.object() == structure.object())]
#[requires(forall<state: S> update.operation().step(state.contents(), state.contents(), true))]
#[ensures(update.promise()[(result.0, *result.1)])]
pub fn answers_from_the_present<S: Shape<Op = M>, M: Model<Answer = bool>, H: Memory<S>, R>(
    structure: &Structure<S, H, R>,
    tokens: Ghost<Tokens>,
    update: Ghost<Update<M, R>>,
) -> (bool, Ghost<R>) {
    let (prophecy, call, mut thread) = structure.begin(tokens, update);
    ghost! {
        let Thread { tokens, trail } = &mut *thread;
        structure.shared.open(tokens.reborrow(), |shared: &mut portent_std::hindsight::Shared<S, H, R>| shared.history.observe(trail));
    };
    structure.answer(prophecy, true, call, thread)
}

#[requires(has_all(*tokens) && update.object() == structure.object())]
#[requires(structure.has(earlier.trail) && earlier.trail.justifies(update.operation(), true))]
pub fn answers_from_before_the_call<S: Shape<Op = M>, M: Model<Answer = bool>, H: Memory<S>, R>(
    structure: &Structure<S, H, R>,
    earlier: Ghost<Thread<S>>,
    tokens: Ghost<Tokens>,
    update: Ghost<Update<M, R>>,
) -> (bool, Ghost<R>) {
    let (prophecy, call, _) = structure.begin(tokens, update);
    structure.answer(prophecy, true, call, earlier) //~ precondition
}

/// The invariants of `portent_std` count even where the type arguments have none.
#[ensures(sighting.invariant())]
pub fn is_genuine(sighting: Seen<u8>) {}
