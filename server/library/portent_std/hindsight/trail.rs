//! What one call knows of the past: the states that the object has had since the call began.

use super::super::linearizable::{Model, Object};
use super::super::monotone::{Grows, Seen};
use creusot_std::logic::{Id, Mapping};

/// A picture of a whole structure at one instant. `precedes` says what stays true over any length of time.
pub trait Shape: Grows {
    type Op: Model;

    /// The abstract state.
    #[logic]
    fn contents(self) -> <Self::Op as Model>::State;

    #[logic]
    fn is_valid(self) -> bool;

    /// What else holds of a single step. It need not be transitive.
    #[logic]
    fn becomes(self, next: Self) -> bool;
}

pub type State<S> = <<S as Shape>::Op as Model>::State;
pub type Answer<S> = <<S as Shape>::Op as Model>::Answer;

/// Tells one history from another.
pub struct Name {
    pub object: Object,
    pub log: Id,
    pub wishes: Id,
    pub offers: Id,
}

#[logic(open(super))]
pub(super) fn is_chain<S: Shape>(log: Seq<S>) -> bool {
    pearlite! {
        (forall<t> #[trigger(log[t])] 0 <= t && t < log.len() ==> log[t].is_valid())
            && forall<t, u> #[trigger(log[t], log[u])] 0 <= t && t <= u && u < log.len() ==>
                log[t].precedes(log[u]) && (u == t + 1 ==> log[t].becomes(log[u]))
    }
}

/// The log from the start of a call up to the last time that the call looked, with the states that it slept through.
pub struct Trail<S> {
    pub(super) log: Ghost<Seen<Seq<S>>>,
    pub(super) origin: Snapshot<(Name, Int)>,
}

impl<S: Shape> Invariant for Trail<S> {
    #[logic(open(super))]
    fn invariant(self) -> bool {
        pearlite! {
            self.log.id() == self.origin().0.log && 0 <= self.origin().1 && self.origin().1 < self.log@.len()
                && is_chain(self.log@)
        }
    }
}

impl<S: Shape> Trail<S> {
    /// The history, and the time at which the call began.
    #[logic(open(super))]
    pub fn origin(self) -> (Name, Int) {
        *self.origin
    }

    #[logic(open(super))]
    pub fn now(self) -> S {
        pearlite! { self.log@[self.log@.len() - 1] }
    }

    /// Whether the object had this state at some instant of the call.
    #[logic(open(super))]
    pub fn saw(self, state: S) -> bool {
        pearlite! { exists<t> self.origin().1 <= t && t < self.log@.len() && self.log@[t] == state }
    }

    /// Whether `later` is the same call, further on.
    #[logic(open)]
    pub fn leads_to(self, later: Self) -> bool {
        pearlite! {
            later.origin() == self.origin() && self.now().precedes(later.now())
                && forall<state: S> #[trigger(self.saw(state))] self.saw(state) ==> later.saw(state)
        }
    }

    /// Whether there was an instant at which the operation could give this answer and change nothing.
    #[logic(open)]
    pub fn justifies(self, operation: S::Op, answer: Answer<S>) -> bool {
        pearlite! { exists<state: S> self.saw(state) && operation.step(state.contents(), state.contents(), answer) }
    }

    /// **Hindsight.** A property that held once holds now, or some step of the call ended it. The result is the state
    /// before that step and the state after it, or the present state twice.
    #[logic]
    #[requires(self.invariant() && self.saw(once) && property[once])]
    #[ensures(self.saw(result.0) && result.0.is_valid() && property[result.0] && result.0.precedes(self.now()))]
    #[ensures(result.0.precedes(result.1) && result.1.precedes(self.now()))]
    #[ensures(result.0 == self.now() || (result.0.becomes(result.1) && !property[result.1]))]
    pub fn last(self, once: S, property: Mapping<S, bool>) -> (S, S) {
        pearlite! {
            let from = creusot_std::logic::such_that(|t: Int| self.origin().1 <= t && t < self.log@.len()
                && self.log@[t] == once);
            let t = end_of(self.log@, from, property);
            (self.log@[t], if t + 1 < self.log@.len() { self.log@[t + 1] } else { self.log@[t] })
        }
    }
}

/// The induction between two times.
#[logic]
#[requires(0 <= from && from < log.len() && property[log[from]])]
#[ensures(from <= result && result < log.len() && property[log[result]])]
#[ensures(result + 1 == log.len() || !property[log[result + 1]])]
#[variant(log.len() - from)]
fn end_of<S>(log: Seq<S>, from: Int, property: Mapping<S, bool>) -> Int {
    pearlite! { if from + 1 < log.len() && property[log[from + 1]] { end_of(log, from + 1, property) } else { from } }
}
