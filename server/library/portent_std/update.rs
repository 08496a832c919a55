//! Helping: a commit that an invariant can store, so that another thread can run it.

use super::halves::{Holder, Keeper};
use super::linearizable::{Model, Object, Step, applies};
use creusot_std::ghost::FnGhost;
use creusot_std::ghost::invariant::Tokens;
use creusot_std::logic::Mapping;
use std::marker::PhantomData;

/// A ghost closure whose type is forgotten. It runs once, and gives a receipt of type `R` for its owner.
#[opaque]
pub struct Update<M: Model, R>(PhantomData<*mut (M, R)>);

#[trusted]
unsafe impl<M: Model, R> Send for Update<M, R> {}

impl<M: Model, R> Update<M, R> {
    #[logic(opaque)]
    pub fn object(self) -> Object {
        dead
    }

    #[logic(opaque)]
    pub fn operation(self) -> M {
        dead
    }

    /// What holds of the answer and the receipt. It is a value, fixed before the update exists, and not the closure's
    /// postcondition: through `^`, that one could deny itself.
    #[logic(opaque)]
    pub fn promise(self) -> Mapping<(M::Answer, R), bool> {
        dead
    }

    #[check(ghost)]
    #[requires(applies(action, *object, *operation))]
    #[requires(forall<step: Step<M>, tokens: Tokens, receipt: R>
        step.is_of(*operation) && step.id() == object.id && object.leaves(tokens)
            && action.postcondition_once((step, tokens), receipt) ==> promise[(step.answer(), receipt)])]
    #[ensures(result.object() == *object && result.operation() == *operation && result.promise() == *promise)]
    pub fn new<F>(
        object: Snapshot<Object>,
        operation: Snapshot<M>,
        promise: Snapshot<Mapping<(M::Answer, R), bool>>,
        action: F,
    ) -> Self
    where
        F: FnGhost + FnOnce(Step<M>, Tokens) -> R + Send + 'static;

    /// `outcome` is the state after the operation, and its answer. The tokens are those of the thread that runs it.
    #[check(ghost)]
    #[requires(keeper.id() == self.object().id && self.object().leaves(tokens))]
    #[requires(self.operation().step(keeper@, (*outcome).0, (*outcome).1))]
    #[ensures((^keeper).id() == keeper.id() && (^keeper)@ == (*outcome).0 && self.promise()[((*outcome).1, result)])]
    pub fn run(self, keeper: &mut Keeper<M::State>, outcome: Snapshot<(M::State, M::Answer)>, tokens: Tokens) -> R;
}

impl<S: 'static, M: Model<State = S> + 'static> Update<M, Holder<S>> {
    /// For a client that has the holder to itself. It comes back as the receipt.
    #[check(ghost)]
    #[requires(holder.id() == object.id)]
    #[ensures(result.object() == *object && result.operation() == *operation)]
    #[ensures(forall<answer: M::Answer, after: Holder<S>> result.promise()[(answer, after)] ==
        (after.id() == holder.id() && operation.step(holder@, after@, answer)))]
    pub fn of_holder(holder: Ghost<Holder<S>>, object: Snapshot<Object>, operation: Snapshot<M>) -> Ghost<Self> {
        let promise = snapshot!(|end: (M::Answer, Holder<S>)| end.1.id() == holder.id() && operation.step(holder@, end.1@, end.0));
        ghost!(Update::new(object, operation, promise, move |step: Step<M>, _: Tokens| {
            let mut holder = holder.into_inner();
            step.apply(&mut holder);
            holder
        }))
    }
}
