//! Atomic contracts. An object keeps one half of its abstract state, and its clients hold the other. So the state
//! changes only through the `Commit` that a call is given: once, during that call, and as the `Model` allows.

use super::halves::{Holder, Keeper};
use creusot_std::ghost::FnGhost;
use creusot_std::ghost::invariant::{Namespace, Tokens};
use creusot_std::logic::{Id, Set};

/// The sequential meaning of an object. The type that implements it has a value for each operation.
pub trait Model: Sized {
    type State;
    type Answer;

    /// Whether this operation may take `before` to `after`, and give `answer`. One that blocks allows no step.
    #[logic]
    fn step(self, before: Self::State, after: Self::State, answer: Self::Answer) -> bool;
}

/// What a client must know of an object.
pub struct Object {
    /// That of the two halves of its state.
    pub id: Id,
    /// The namespaces that it may have open when it commits.
    pub reserved: Set<Namespace>,
}

impl Object {
    #[logic(open)]
    pub fn new(id: Id, namespace: Namespace) -> Self {
        Object { id, reserved: Set::empty().insert(namespace) }
    }

    /// An object that is built on this one, and commits within its commits.
    #[logic(open)]
    pub fn layer(self, id: Id, namespace: Namespace) -> Self {
        Object { id, reserved: self.reserved.insert(namespace) }
    }

    /// Whether `tokens` open every invariant that is not the object's.
    #[logic(open)]
    pub fn leaves(self, tokens: Tokens) -> bool {
        pearlite! { forall<namespace: Namespace> self.reserved.contains(namespace) || tokens.contains(namespace) }
    }
}

/// As when a thread starts.
#[logic(open)]
pub fn has_all(tokens: Tokens) -> bool {
    pearlite! { forall<namespace: Namespace> tokens.contains(namespace) }
}

/// The client's part in one operation: ghost code that runs at the instant when the operation takes effect.
pub trait Commit<M: Model>: Sized {
    #[logic(prophetic)]
    fn allows(self, object: Object, operation: M) -> bool;

    #[logic(prophetic)]
    fn was_run(self, operation: M, answer: M::Answer) -> bool;

    /// `event` is the object, the operation, the state after it, and its answer.
    #[check(ghost)]
    #[requires(self.allows((*event).0, (*event).1) && keeper.id() == (*event).0.id && (*event).0.leaves(tokens))]
    #[requires((*event).1.step(keeper@, (*event).2, (*event).3))]
    #[ensures((^keeper).id() == keeper.id() && (^keeper)@ == (*event).2 && self.was_run((*event).1, (*event).3))]
    fn run(self, keeper: &mut Keeper<M::State>, event: Snapshot<(Object, M, M::State, M::Answer)>, tokens: Tokens);
}

/// A client that has the holder to itself sees an ordinary sequential contract.
impl<M: Model> Commit<M> for &mut Holder<M::State> {
    #[logic(open, prophetic)]
    fn allows(self, object: Object, _operation: M) -> bool {
        (*self).id() == object.id
    }

    #[logic(open, prophetic)]
    fn was_run(self, operation: M, answer: M::Answer) -> bool {
        pearlite! { (^self).id() == (*self).id() && operation.step((*self)@, (^self)@, answer) }
    }

    #[check(ghost)]
    #[requires(self.allows((*event).0, (*event).1) && keeper.id() == (*event).0.id && (*event).0.leaves(tokens))]
    #[requires((*event).1.step(keeper@, (*event).2, (*event).3))]
    #[ensures((^keeper).id() == keeper.id() && (^keeper)@ == (*event).2 && self.was_run((*event).1, (*event).3))]
    fn run(self, keeper: &mut Keeper<M::State>, event: Snapshot<(Object, M, M::State, M::Answer)>, tokens: Tokens) {
        keeper.set(self, snapshot!((*event).2));
    }
}

/// An operation that is taking effect. The client must `apply` it to the holder.
pub struct Step<'a, M: Model> {
    keeper: &'a mut Keeper<M::State>,
    outcome: Snapshot<(M::State, M::Answer)>,
}

impl<'a, M: Model> Step<'a, M> {
    #[logic]
    pub fn id(self) -> Id {
        self.keeper.id()
    }

    #[logic]
    pub fn before(self) -> M::State {
        (*self.keeper).view()
    }

    #[logic]
    pub fn after(self) -> M::State {
        (*self.outcome).0
    }

    #[logic]
    pub fn answer(self) -> M::Answer {
        (*self.outcome).1
    }

    #[logic(prophetic)]
    pub fn is_applied(self) -> bool {
        pearlite! { (^self.keeper).id() == self.id() && (^self.keeper)@ == self.after() }
    }

    #[logic(open, prophetic, inline)]
    pub fn is_of(self, operation: M) -> bool {
        inv(self) && operation.step(self.before(), self.after(), self.answer())
    }

    #[check(ghost)]
    #[requires(holder.id() == self.id())]
    #[ensures(holder@ == self.before() && (^holder)@ == self.after() && (^holder).id() == self.id())]
    #[ensures(self.is_applied())]
    pub fn apply(self, holder: &mut Holder<M::State>) {
        self.keeper.set(holder, snapshot!((*self.outcome).0));
    }
}

/// Whether `action` can be run on any step of `operation`, and applies it.
#[logic(open, prophetic, inline)]
pub fn applies<M: Model, R, F: FnOnce(Step<M>, Tokens) -> R>(action: F, object: Object, operation: M) -> bool {
    pearlite! {
        (forall<step: Step<M>, tokens: Tokens> step.is_of(operation) && step.id() == object.id && object.leaves(tokens)
            ==> action.precondition((step, tokens)))
            && forall<step: Step<M>, tokens: Tokens, receipt: R>
                step.is_of(operation) && step.id() == object.id && object.leaves(tokens)
                    && action.postcondition_once((step, tokens), receipt) ==> step.is_applied()
    }
}

/// A ghost closure as a commit. It may open the client's own invariants, to reach a holder that threads share.
pub struct Action<F>(pub F);

impl<M: Model, F: FnGhost + FnOnce(Step<M>, Tokens)> Commit<M> for Action<F> {
    #[logic(open, prophetic)]
    fn allows(self, object: Object, operation: M) -> bool {
        applies(self.0, object, operation)
    }

    #[logic(open, prophetic)]
    fn was_run(self, operation: M, answer: M::Answer) -> bool {
        pearlite! {
            exists<step: Step<M>, tokens: Tokens>
                step.is_of(operation) && step.answer() == answer && self.0.postcondition_once((step, tokens), ())
        }
    }

    #[check(ghost)]
    #[requires(self.allows((*event).0, (*event).1) && keeper.id() == (*event).0.id && (*event).0.leaves(tokens))]
    #[requires((*event).1.step(keeper@, (*event).2, (*event).3))]
    #[ensures((^keeper).id() == keeper.id() && (^keeper)@ == (*event).2 && self.was_run((*event).1, (*event).3))]
    fn run(self, keeper: &mut Keeper<M::State>, event: Snapshot<(Object, M, M::State, M::Answer)>, tokens: Tokens) {
        (self.0)(Step { keeper, outcome: snapshot!(((*event).2, (*event).3)) }, tokens)
    }
}
