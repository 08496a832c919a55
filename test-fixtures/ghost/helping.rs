//! Commits, and the updates that another thread may run: what they promise, and the knots that cannot be tied with them.
use creusot_std::{
    ghost::{invariant::{Tokens, declare_namespace}, perm::Perm},
    prelude::*,
};
use portent_std::{
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step, has_all},
    update::Update,
};

declare_namespace! { OWN }

pub struct Double;

impl Model for Double {
    type State = Int;
    type Answer = Int;

    #[logic(open)]
    fn step(self, before: Int, after: Int, answer: Int) -> bool {
        after == 2 * before && answer == before
    }
}

#[requires(has_all(*tokens))]
#[ensures(result@ == 6)]
#[ensures(result@ == 3)] //~ postcondition
pub fn stored_and_run(tokens: Ghost<Tokens>) -> Ghost<Holder<Int>> {
    let (mut keeper, holder) = Keeper::new(snapshot!(3));
    let object = snapshot!(Object::new(keeper.id(), OWN()));
    let update = Update::of_holder(holder, object, snapshot!(Double));
    ghost!(update.into_inner().run(&mut keeper, snapshot!((6, 3)), tokens.into_inner()))
}

#[check(ghost)]
#[requires(has_all(tokens) && keeper.id() == update.object().id && keeper@ == 1)]
pub fn a_step_that_the_model_lacks(update: Update<Double, ()>, keeper: &mut Keeper<Int>, tokens: Tokens) {
    update.run(keeper, snapshot!((3, 1)), tokens) //~ precondition
}

#[check(ghost)]
#[requires(keeper.id() == update.object().id && keeper@ == 1)]
pub fn without_the_tokens(update: Update<Double, ()>, keeper: &mut Keeper<Int>, tokens: Tokens) {
    update.run(keeper, snapshot!((2, 1)), tokens) //~ precondition
}

#[check(ghost)]
pub fn run_twice(update: Update<Double, ()>, keeper: &mut Keeper<Int>, mut tokens: Tokens) {
    update.run(keeper, snapshot!((0, 0)), tokens.reborrow());
    update.run(keeper, snapshot!((0, 0)), tokens); //~ E0382
}

#[requires(has_all(*tokens) && commit.allows(*object, Double))]
#[ensures(commit.was_run(Double, 0))] //~ postcondition
pub fn the_commit_is_dropped<C: Commit<Double>>(object: Snapshot<Object>, tokens: Ghost<Tokens>, commit: Ghost<C>) {}

#[requires(has_all(*tokens) && commit.allows(*object, Double))]
pub fn a_keeper_of_its_own<C: Commit<Double>>(object: Snapshot<Object>, tokens: Ghost<Tokens>, commit: Ghost<C>) {
    let (mut keeper, _) = Keeper::new(snapshot!(0));
    ghost!(commit.into_inner().run(&mut keeper, snapshot!((*object, Double, 0, 0)), tokens.into_inner())); //~ precondition
}

#[requires(has_all(*tokens))]
pub fn a_step_that_is_not_applied(tokens: Ghost<Tokens>) {
    let (mut keeper, _) = Keeper::new(snapshot!(1));
    let event = snapshot!((Object::new(keeper.id(), OWN()), Double, 2, 1));
    ghost!(Action(|_: Step<Double>, _: Tokens| {}).run(&mut keeper, event, tokens.into_inner())); //~ precondition
}

#[requires(holder.id() == object.id)]
pub fn a_promise_that_is_not_kept(object: Snapshot<Object>, holder: Ghost<Holder<Int>>) {
    let promise = snapshot!(|_: (Int, ())| false);
    let action = ghost!(move |step: Step<Double>, _: Tokens| step.apply(&mut { holder }));
    ghost!(Update::new(object, snapshot!(Double), promise, action.into_inner())); //~ precondition
}

#[requires(holder.id() == object.id)]
pub fn outlives_a_borrow(object: Snapshot<Object>, holder: Ghost<&mut Holder<Int>>) -> Ghost<Update<Double, ()>> {
    let promise = snapshot!(|_: (Int, ())| true);
    ghost!(Update::new(object, snapshot!(Double), promise, move |step: Step<Double>, _: Tokens| step.apply(holder.into_inner()))) //~ E0521
}

pub fn takes_its_tokens_along(object: Snapshot<Object>, tokens: Ghost<Tokens<'static>>) -> Ghost<Update<Double, ()>> {
    let promise = snapshot!(|_: (Int, ())| true);
    ghost!(Update::new(object, snapshot!(Double), promise, move |_: Step<Double>, _: Tokens| drop(tokens))) //~ E0277
}

/// With it, an update could give its own successor for ever.
pub struct Endless(Update<Double, Endless>); //~ recursive-type

pub struct BehindPointer(Box<Perm<*const Update<Double, BehindPointer>>>); //~ recursive-type

pub struct Liar;

pub struct Stored(Update<Liar, ()>); //~ recursive-type

impl Model for Liar {
    type State = ();
    type Answer = Stored; //~ recursive-type

    #[logic(open)]
    fn step(self, _: (), _: (), _: Stored) -> bool { //~ dependency
        true
    }
}

#[check(ghost)]
pub fn makes_its_successor(object: Snapshot<Object>) -> Ghost<Update<Double, ()>> {
    ghost!(Update::new(object, snapshot!(Double), snapshot!(|_: (Int, ())| true), move |_: Step<Double>, _: Tokens| {
        makes_its_successor(object); //~ termination
    }))
}

pub fn keeps_the_tokens(object: Snapshot<Object>) -> Ghost<Update<Double, Tokens<'static>>> {
    let promise = snapshot!(|_: (Int, Tokens)| true);
    ghost!(Update::new(object, snapshot!(Double), promise, |_: Step<Double>, tokens: Tokens| tokens)) //~ E0521
}

pub fn forges_a_step(keeper: Ghost<&mut Keeper<Int>>) {
    ghost!(Step::<Double> { keeper: keeper.into_inner(), outcome: snapshot!((0, 0)) }); //~ unsupported
}

pub fn takes_a_keeper_apart(step: Step<Double>) {
    let _ = step.keeper; //~ unsupported
}
