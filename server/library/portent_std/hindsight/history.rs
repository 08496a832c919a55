//! The log of an object's states, and the calls that wait for a state to answer from. A call that is going to change
//! nothing leaves its update here, with the answer that it is going to give. The first state that allows that answer
//! runs it.

use super::super::halves::{Holder, Keeper};
use super::super::linearizable::{Model, Object};
use super::super::monotone::{Grows, Monotone, Seen};
use super::super::offers::{Claim, Offers};
use super::super::prophecy::{Future, Prophecy, Resolution};
use super::super::update::Update;
use super::trail::{Answer, Name, Shape, State, Trail, is_chain};
use creusot_std::ghost::invariant::{Namespace, Tokens};
use creusot_std::logic::Mapping;

/// Whether a call changes the state, and its answer.
pub type Outcome<M> = (bool, <M as Model>::Answer);

/// The start of a waiting call, its operation, and its predicted answer.
type Wish<M> = (Int, M, <M as Model>::Answer);

#[logic]
fn grants<M: Model>(state: M::State, wish: Wish<M>) -> bool {
    wish.1.step(state, state, wish.2)
}

/// What stays the same during a call.
pub struct Terms<M: Model, R> {
    pub origin: (Name, Int),
    pub operation: M,
    pub promise: Mapping<(M::Answer, R), bool>,
    pub prophecy: Prophecy<Outcome<M>>,
}

enum Stage<M: Model, R> {
    Kept(Update<M, R>),
    Offered(Claim<M, R>, Seen<Seq<Wish<M>>>),
}

/// A call that has yet to get its receipt.
pub struct Call<M: Model, R> {
    terms: Snapshot<Terms<M, R>>,
    guess: Snapshot<Outcome<M>>,
    future: Option<Future<Outcome<M>>>,
    stage: Stage<M, R>,
}

impl<M: Model, R> Invariant for Call<M, R> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            let (Terms { origin, operation, promise, prophecy }, (changes, answer)) = (*self.terms, *self.guess);
            let is_guessed = match self.future {
                Some(future) => *future.ward() == prophecy && future.val()[0] == *self.guess,
                None => true,
            };
            is_guessed && match self.stage {
                Stage::Kept(update) =>
                    changes && update.object() == origin.0.object && update.operation() == operation
                        && update.promise() == promise,
                Stage::Offered(claim, wishes) => !changes && claim.id() == origin.0.offers && claim.terms() == promise
                    && wishes.id() == origin.0.wishes && wishes@.get(claim.number()) == Some((origin.1, operation, answer)),
            }
        }
    }
}

impl<M: Model, R> Call<M, R> {
    #[logic]
    pub fn terms(self) -> Terms<M, R> {
        *self.terms
    }

    /// Known once the program has resolved the call's prophecy.
    #[logic]
    pub fn outcome(self) -> Option<Outcome<M>> {
        if self.future == None { Some(*self.guess) } else { None }
    }

    #[check(ghost)]
    #[requires(self.outcome() == None && !duty.is_applied() && duty.ward() == self.terms().prophecy)]
    #[ensures((^duty).is_applied() && result.terms() == self.terms() && result.outcome() == Some(duty.value()))]
    pub fn settle(self, duty: &mut Resolution<Outcome<M>>) -> Self {
        let Call { terms, guess, future, stage } = self;
        duty.apply(&mut future.unwrap());
        Call { terms, guess, future: None, stage }
    }
}

pub struct History<S: Shape, R> {
    log: Ghost<Monotone<Seq<S>>>,
    state: Ghost<Keeper<State<S>>>,
    wishes: Ghost<Monotone<Seq<Wish<S::Op>>>>,
    offers: Ghost<Offers<S::Op, R>>,
}

impl<S: Shape, R> Invariant for History<S, R> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            let (log, wishes, offers) = (self.log@, self.wishes@, self.offers@);
            log.len() > 0 && is_chain(log) && self.state@ == self.now().contents()
                && self.state.id() == self.offers.object().id && agree(offers, wishes)
                && forall<n, t> #[trigger(offers[n], log[t])] 0 <= n && n < offers.len() && offers[n].1 == None
                    && 0 <= t && wishes[n].0 <= t && t < log.len() ==> !grants(log[t].contents(), wishes[n])
        }
    }
}

#[logic]
fn agree<M: Model>(offers: Seq<(M, Option<M::Answer>)>, wishes: Seq<Wish<M>>) -> bool {
    pearlite! {
        offers.len() == wishes.len() && forall<n> #[trigger(offers[n])] 0 <= n && n < offers.len() ==>
            offers[n].0 == wishes[n].1 && (offers[n].1 == None || offers[n].1 == Some(wishes[n].2))
    }
}

/// Runs each waiting update whose answer the present state allows.
#[check(ghost)]
#[requires(agree(offers@, *wishes) && state.id() == offers.object().id && offers.object().leaves(*tokens))]
#[ensures((^*offers).id() == offers.id() && (^*offers).object() == offers.object() && agree((^*offers)@, *wishes))]
#[ensures((^*state).id() == state.id() && (^*state)@ == state@)]
#[ensures(forall<n> #[trigger((^*offers)@[n])] 0 <= n && n < wishes.len() && (^*offers)@[n].1 == None ==>
    offers@[n].1 == None && !grants(state@, wishes[n]))]
fn serve_all<M: Model, R>(
    mut offers: Ghost<&mut Offers<M, R>>,
    wishes: Snapshot<Seq<Wish<M>>>,
    mut state: Ghost<&mut Keeper<M::State>>,
    mut tokens: Ghost<Tokens>,
) {
    let (before, value, id) = (snapshot!(**offers), snapshot!(state@), snapshot!(state.id()));
    ghost! {
        let mut next: Int = *snapshot!(wishes.len()).into_ghost();
        #[variant(next)]
        #[invariant(0 <= next && next <= wishes.len() && before.object().leaves(*tokens) && state.id() == *id
            && state@ == *value)]
        #[invariant(offers.id() == before.id() && offers.object() == before.object() && agree(offers@, *wishes))]
        #[invariant(forall<n> #[trigger(offers@[n])] 0 <= n && n < wishes.len() && offers@[n].1 == None ==>
            before@[n].1 == None && (n < next || !grants(*value, wishes[n])))]
        while next > 0int {
            next = next - 1int;
            if *snapshot!(offers@[next].1 == None && grants(*value, wishes[next])).into_ghost() {
                offers.serve(next, &mut **state, snapshot!((*value, wishes[next].2)), tokens.reborrow());
            }
        }
    };
}

#[logic]
#[requires(is_chain(log) && log.len() > 0 && next.is_valid() && log[log.len() - 1].precedes(next)
    && log[log.len() - 1].becomes(next))]
#[ensures(result == log.push_back(next) && is_chain(result))]
fn extend<S: Shape>(log: Seq<S>, next: S) -> Seq<S> {
    next.is_preorder(next, next);
    proof_assert!(forall<t> 0 <= t && t < log.len() ==>
        { log[t].is_preorder(log[log.len() - 1], next); log[t].precedes(next) });
    log.push_back(next)
}

impl<S: Shape, R> History<S, R> {
    #[logic]
    pub fn name(self) -> Name {
        Name { object: self.offers.object(), log: self.log.id(), wishes: self.wishes.id(), offers: self.offers.id() }
    }

    #[logic]
    pub fn now(self) -> S {
        pearlite! { self.log@[self.time()] }
    }

    #[logic]
    pub(super) fn time(self) -> Int {
        pearlite! { self.log@.len() - 1 }
    }

    #[logic(open, inline)]
    pub fn may_record(self, next: S) -> bool {
        next.is_valid() && self.now().precedes(next) && self.now().becomes(next)
    }

    #[logic(open, inline)]
    pub fn becomes(self, later: Self, now: S) -> bool {
        later.name() == self.name() && later.now() == now
    }

    #[check(ghost)]
    #[requires(first.is_valid())]
    #[ensures(result.0.now() == *first && result.0.name().object == Object::new(result.1.id(), *namespace)
        && result.1@ == first.contents())]
    pub fn new(first: Snapshot<S>, namespace: Snapshot<Namespace>) -> (Self, Ghost<Holder<State<S>>>) {
        snapshot!(first.is_preorder(*first, *first));
        let (state, holder) = Keeper::new(snapshot!(first.contents()));
        let (log, wishes) = (Monotone::new(snapshot!(Seq::singleton(*first))), Monotone::new(snapshot!(Seq::empty())));
        let offers = Offers::new(snapshot!(Object::new(holder.id(), *namespace)));
        (History { log, state, wishes, offers }, holder)
    }

    /// The start is read from the log here, after the call has handed in its update. An older one would justify stale
    /// answers.
    #[check(ghost)]
    #[requires(update.object() == self.name().object && self.name().object.leaves(*tokens))]
    #[ensures(self.becomes(^self, self.now()) && result.1.origin().0 == self.name() && result.0.outcome() == None)]
    #[ensures(result.0.terms() ==
        Terms { origin: result.1.origin(), operation: update.operation(), promise: update.promise(), prophecy: *future.ward() })]
    pub(super) fn begin(
        &mut self,
        update: Ghost<Update<S::Op, R>>,
        future: Ghost<Future<Outcome<S::Op>>>,
        tokens: Ghost<Tokens>,
    ) -> (Ghost<Call<S::Op, R>>, Trail<S>) {
        let (origin, guess) = (snapshot!((self.name(), self.time())), snapshot!(future.val()[0]));
        let terms = snapshot!(Terms {
            origin: *origin,
            operation: update.operation(),
            promise: update.promise(),
            prophecy: *future.ward()
        });
        let call = ghost! {
            let stage = if *snapshot!((*guess).0).into_ghost() {
                Stage::Kept(update.into_inner())
            } else {
                let wishes = snapshot!(self.wishes@.push_back(((*origin).1, update.operation(), (*guess).1)));
                self.wishes.set(wishes);
                let claim = self.offers.offer(update.into_inner());
                serve_all(self.offers.borrow_mut(), wishes, self.state.borrow_mut(), tokens);
                Stage::Offered(claim, self.wishes.see().into_inner())
            };
            Call { terms, guess, future: Some(future.into_inner()), stage }
        };
        (call, self.trail())
    }

    /// A trail that starts now.
    #[check(ghost)]
    #[ensures(self.becomes(^self, self.now()) && result.origin() == (self.name(), self.time()))]
    pub(super) fn trail(&mut self) -> Trail<S> {
        Trail { log: ghost!(self.log.see().into_inner()), origin: snapshot!((self.name(), self.time())) }
    }

    #[check(ghost)]
    #[requires(trail.origin().0 == self.name())]
    #[ensures(trail.now().precedes(self.now()) && self.now().is_valid())]
    pub fn recall(&self, trail: &Trail<S>) {
        ghost!(self.log.recall(*trail.log));
    }

    /// Brings a trail up to the present.
    #[check(ghost)]
    #[requires(trail.origin().0 == self.name())]
    #[ensures(self.becomes(^self, self.now()) && trail.leads_to(^trail))]
    #[ensures((^trail).now() == self.now() && (^trail).saw(self.now()) && self.now().is_valid())]
    pub fn observe(&mut self, trail: &mut Trail<S>) {
        ghost!(self.log.recall(*trail.log));
        trail.log = ghost!(self.log.see().into_inner());
    }

    /// A step that leaves the abstract state as it is.
    #[check(ghost)]
    #[requires(self.may_record(*next) && next.contents() == self.now().contents() && self.name().object.leaves(*tokens))]
    #[ensures(self.becomes(^self, *next))]
    pub fn record(&mut self, next: Snapshot<S>, tokens: Ghost<Tokens>) {
        let (log, wishes) = (snapshot!(extend(self.log@, *next)), snapshot!(self.wishes@));
        ghost!(self.log.set(log));
        serve_all(self.offers.borrow_mut(), wishes, self.state.borrow_mut(), tokens);
    }

    /// The step at which a call changes the abstract state. The waiting calls that can answer from the new one do so
    /// next.
    #[check(ghost)]
    #[requires(call.terms().origin.0 == self.name() && call.outcome() == Some((true, *answer))
        && self.name().object.leaves(*tokens))]
    #[requires(self.may_record(*next) && call.terms().operation.step(self.now().contents(), next.contents(), *answer))]
    #[ensures(self.becomes(^self, *next) && call.terms().promise[(*answer, *result)])]
    pub fn commit(
        &mut self,
        call: Ghost<Call<S::Op, R>>,
        next: Snapshot<S>,
        answer: Snapshot<Answer<S>>,
        mut tokens: Ghost<Tokens>,
    ) -> Ghost<R> {
        let (log, wishes) = (snapshot!(extend(self.log@, *next)), snapshot!(self.wishes@));
        let receipt = ghost! {
            let Stage::Kept(update) = call.into_inner().stage else { unreachable!() };
            self.log.set(log);
            update.run(&mut *self.state, snapshot!((next.contents(), *answer)), tokens.reborrow())
        };
        serve_all(self.offers.borrow_mut(), wishes, self.state.borrow_mut(), tokens);
        receipt
    }

    /// Some state of the trail allows the answer, so the update has been run.
    #[check(ghost)]
    #[requires(call.terms().origin == trail.origin() && trail.origin().0 == self.name()
        && call.outcome() == Some((false, *answer)))]
    #[requires(trail.justifies(call.terms().operation, *answer))]
    #[ensures(self.becomes(^self, self.now()) && call.terms().promise[(*answer, *result)])]
    pub(super) fn collect(
        &mut self,
        call: Ghost<Call<S::Op, R>>,
        trail: &Trail<S>,
        answer: Snapshot<Answer<S>>,
    ) -> Ghost<R> {
        ghost! {
            let Stage::Offered(claim, wishes) = call.into_inner().stage else { unreachable!() };
            self.log.recall(*trail.log);
            self.wishes.recall(wishes);
            let number = *snapshot!(claim.number()).into_ghost();
            self.offers.collect(number, claim)
        }
    }
}
