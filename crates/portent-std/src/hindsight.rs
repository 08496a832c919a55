//! The types of hindsight. All of it is bookkeeping for the proof, so at run time it only hands an answer back.

use crate::halves::Holder;
use crate::linearizable::{Model, Object};
use crate::monotone::Grows;
use crate::prophecy::{Prophecy, Resolution};
use crate::update::Update;
use crate::{Erased, ghost_only};
use creusot_std::ghost::invariant::{AtomicInvariantSC, Namespace, Protocol, Tokens};
use creusot_std::logic::{Id, Mapping};
use creusot_std::prelude::*;
use std::marker::PhantomData;

pub trait Shape: Grows {
    type Op: Model;
}

pub trait Memory<S>: Sized {
    type Public;
}

pub type State<S> = <<S as Shape>::Op as Model>::State;
pub type Answer<S> = <<S as Shape>::Op as Model>::Answer;
pub type Outcome<M> = (bool, <M as Model>::Answer);

pub struct Name {
    pub object: Object,
    pub log: Id,
    pub wishes: Id,
    pub offers: Id,
}

pub struct Terms<M: Model, R> {
    pub origin: (Name, Int),
    pub operation: M,
    pub promise: Mapping<(M::Answer, R), bool>,
    pub prophecy: Prophecy<Outcome<M>>,
}

pub struct Trail<S>(Erased<S>);
pub struct Call<M: Model, R>(Erased<(M, R)>);
pub struct History<S: Shape, R>(Erased<(S, R)>);

impl<M: Model, R> Call<M, R> {
    pub fn settle(self, duty: &mut Resolution<Outcome<M>>) -> Self {
        self
    }
}

impl<S: Shape, R> History<S, R> {
    pub fn new(first: Snapshot<S>, namespace: Snapshot<Namespace>) -> (Self, Ghost<Holder<State<S>>>) {
        (History(PhantomData), Ghost::conjure())
    }

    pub fn recall(&self, trail: &Trail<S>) {}

    pub fn observe(&mut self, trail: &mut Trail<S>) {}

    pub fn record(&mut self, next: Snapshot<S>, tokens: Ghost<Tokens>) {}

    pub fn commit(
        &mut self,
        call: Ghost<Call<S::Op, R>>,
        next: Snapshot<S>,
        answer: Snapshot<Answer<S>>,
        tokens: Ghost<Tokens>,
    ) -> Ghost<R> {
        Ghost::conjure()
    }
}

pub struct Shared<S: Shape, H, R> {
    pub memory: H,
    pub history: History<S, R>,
}

impl<S: Shape, H: Memory<S>, R> Protocol for Shared<S, H, R> {
    type Public = (H::Public, Name);
}

pub struct AllTokens<'a>(Erased<&'a ()>);

impl AllTokens<'_> {
    pub fn reborrow(&mut self) -> Tokens<'_> {
        ghost_only()
    }
}

pub struct Thread<'a, S> {
    pub tokens: AllTokens<'a>,
    pub trail: Trail<S>,
}

pub struct Structure<S: Shape, H, R> {
    pub shared: Ghost<AtomicInvariantSC<Shared<S, H, R>>>,
}

impl<S: Shape, H: Memory<S>, R> Structure<S, H, R> {
    pub fn new(memory: Ghost<H>, first: Snapshot<S>, namespace: Snapshot<Namespace>) -> (Self, Ghost<Holder<State<S>>>) {
        (Structure { shared: Ghost::conjure() }, Ghost::conjure())
    }

    pub fn begin<'a>(
        &self,
        tokens: Ghost<Tokens<'a>>,
        update: Ghost<Update<S::Op, R>>,
    ) -> (Prophecy<Outcome<S::Op>>, Ghost<Call<S::Op, R>>, Ghost<Thread<'a, S>>) {
        (Prophecy::new().0, Ghost::conjure(), Ghost::conjure())
    }

    pub fn enter<'a>(&self, tokens: Ghost<Tokens<'a>>) -> Ghost<Thread<'a, S>> {
        Ghost::conjure()
    }

    pub fn announce(
        &self,
        prophecy: Prophecy<Outcome<S::Op>>,
        outcome: Outcome<S::Op>,
        call: Ghost<Call<S::Op, R>>,
    ) -> Ghost<Call<S::Op, R>> {
        call
    }

    pub fn answer(
        &self,
        prophecy: Prophecy<Outcome<S::Op>>,
        answer: Answer<S>,
        call: Ghost<Call<S::Op, R>>,
        thread: Ghost<Thread<S>>,
    ) -> (Answer<S>, Ghost<R>) {
        (answer, Ghost::conjure())
    }
}
