//! A shared structure with a history: its invariant, and how each operation begins and ends.

use super::super::halves::Holder;
use super::super::linearizable::{Object, has_all};
use super::super::prophecy::{Observable, Prophecy, Resolution};
use super::super::update::Update;
use super::history::{Call, History, Outcome, Terms};
use super::trail::{Answer, Name, Shape, State, Trail};
use creusot_std::ghost::invariant::{AtomicInvariantSC, Namespace, Protocol, Tokens};

/// The permissions for a structure whose pictures are of type `S`.
pub trait Memory<S>: Sized {
    type Public;

    #[logic]
    fn public(self) -> Self::Public;

    /// Whether the picture is true of the memory.
    #[logic]
    fn shows(self, shape: S) -> bool;
}

pub struct Shared<S: Shape, H, R> {
    pub memory: H,
    pub history: History<S, R>,
}

impl<S: Shape, H: Memory<S>, R> Protocol for Shared<S, H, R> {
    type Public = (H::Public, Name);

    #[logic(open, inline)]
    fn public(self) -> Self::Public {
        (self.memory.public(), self.history.name())
    }

    #[logic(open, inline)]
    fn protocol(self) -> bool {
        self.memory.shows(self.history.now())
    }
}

/// The tokens for every namespace.
pub struct AllTokens<'a>(Tokens<'a>);

impl Invariant for AllTokens<'_> {
    #[logic]
    fn invariant(self) -> bool {
        has_all(self.0)
    }
}

impl AllTokens<'_> {
    #[check(ghost)]
    #[ensures(^self == *self && has_all(result))]
    pub fn reborrow(&mut self) -> Tokens<'_> {
        self.0.reborrow()
    }
}

/// What a call carries from step to step.
pub struct Thread<'a, S> {
    pub tokens: AllTokens<'a>,
    pub trail: Trail<S>,
}

pub struct Structure<S: Shape, H, R> {
    pub shared: Ghost<AtomicInvariantSC<Shared<S, H, R>>>,
}

impl<S: Shape, H: Memory<S>, R> Invariant for Structure<S, H, R> {
    #[logic(open, inline)]
    fn invariant(self) -> bool {
        self.object() == Object::new(self.object().id, self.shared.namespace())
    }
}

impl<S: Shape, H: Memory<S>, R> Structure<S, H, R> {
    #[logic(open, inline)]
    pub fn object(self) -> Object {
        self.shared.public().1.object
    }

    /// Whether the trail is of a call on this structure.
    #[logic(open, inline)]
    pub fn has(self, trail: Trail<S>) -> bool {
        trail.origin().0 == self.shared.public().1
    }

    #[requires(first.is_valid() && memory.shows(*first))]
    #[ensures(result.0.object() == Object::new(result.1.id(), *namespace) && result.1@ == first.contents())]
    #[ensures(result.0.shared.public().0 == memory.public())]
    pub fn new(
        memory: Ghost<H>,
        first: Snapshot<S>,
        namespace: Snapshot<Namespace>,
    ) -> (Self, Ghost<Holder<State<S>>>) {
        let made = ghost! {
            let (history, holder) = History::new(first, namespace);
            (Shared { memory: memory.into_inner(), history }, holder.into_inner())
        };
        let (shared, holder) = made.split();
        (Structure { shared: AtomicInvariantSC::new(shared, namespace) }, holder)
    }

    /// The program must resolve the prophecy to the call's outcome: by `answer`, or no later than the step that
    /// commits.
    #[requires(has_all(*tokens) && update.object() == self.object())]
    #[ensures(self.has(result.2.trail) && result.1.outcome() == None)]
    #[ensures(result.1.terms() ==
        Terms { origin: result.2.trail.origin(), operation: update.operation(), promise: update.promise(), prophecy: result.0 })]
    pub fn begin<'a>(
        &self,
        mut tokens: Ghost<Tokens<'a>>,
        update: Ghost<Update<S::Op, R>>,
    ) -> (Prophecy<Outcome<S::Op>>, Ghost<Call<S::Op, R>>, Ghost<Thread<'a, S>>)
    where
        Answer<S>: Observable,
    {
        let (prophecy, future) = Prophecy::new();
        let begun = ghost! {
            let (own, rest) = tokens.reborrow().split(snapshot!(self.shared.namespace()));
            let (call, trail) = self.shared.open(own, |shared: &mut Shared<S, H, R>| {
                shared.history.begin(update, future, Ghost::new(rest))
            });
            (call.into_inner(), Thread { tokens: AllTokens(tokens.into_inner()), trail })
        };
        let (call, thread) = begun.split();
        (prophecy, call, thread)
    }

    /// Begins work that has no update, and so cannot change the abstract state.
    #[requires(has_all(*tokens))]
    #[ensures(self.has(result.trail))]
    pub fn enter<'a>(&self, mut tokens: Ghost<Tokens<'a>>) -> Ghost<Thread<'a, S>> {
        ghost! {
            let trail = self.shared.open(tokens.reborrow(), |shared: &mut Shared<S, H, R>| shared.history.trail());
            Thread { tokens: AllTokens(tokens.into_inner()), trail }
        }
    }

    /// Resolves the prophecy in a step of its own. That serves a call that holds a lock, and so knows what it will do.
    #[requires(call.outcome() == None && call.terms().prophecy == prophecy)]
    #[ensures(result.terms() == call.terms() && result.outcome() == Some(outcome))]
    pub fn announce(
        &self,
        prophecy: Prophecy<Outcome<S::Op>>,
        outcome: Outcome<S::Op>,
        call: Ghost<Call<S::Op, R>>,
    ) -> Ghost<Call<S::Op, R>>
    where
        Answer<S>: Observable,
    {
        let mut settled = ghost!(None);
        prophecy.resolve_with(
            outcome,
            ghost!(|duty: &mut Resolution<Outcome<S::Op>>| *settled = Some(call.into_inner().settle(duty))),
        );
        ghost!(settled.into_inner().unwrap())
    }

    /// Ends a call that has changed nothing.
    #[requires(call.outcome() == None && call.terms().prophecy == prophecy && call.terms().origin == thread.trail.origin())]
    #[requires(self.has(thread.trail) && thread.trail.justifies(call.terms().operation, answer))]
    #[ensures(result.0 == answer && call.terms().promise[(answer, *result.1)])]
    pub fn answer(
        &self,
        prophecy: Prophecy<Outcome<S::Op>>,
        answer: Answer<S>,
        call: Ghost<Call<S::Op, R>>,
        thread: Ghost<Thread<S>>,
    ) -> (Answer<S>, Ghost<R>)
    where
        Answer<S>: Observable,
    {
        let call = self.announce(prophecy, (false, answer), call);
        let receipt = ghost! {
            let Thread { tokens, trail } = thread.into_inner();
            self.shared.open(tokens.0, |shared: &mut Shared<S, H, R>| {
                shared.history.collect(call, &trail, snapshot!(answer)).into_inner()
            })
        };
        (answer, receipt)
    }
}
