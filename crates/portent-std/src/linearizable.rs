//! The types and traits of atomic contracts.

use crate::Erased;
use crate::halves::{Holder, Keeper};
use creusot_std::ghost::invariant::{Namespace, Tokens};
use creusot_std::logic::{Id, Set};
use creusot_std::prelude::*;

pub trait Model: Sized {
    type State;
    type Answer;
}

pub struct Object {
    pub id: Id,
    pub reserved: Set<Namespace>,
}

pub trait Commit<M: Model>: Sized {
    fn run(self, keeper: &mut Keeper<M::State>, event: Snapshot<(Object, M, M::State, M::Answer)>, tokens: Tokens) {}
}

impl<M: Model> Commit<M> for &mut Holder<M::State> {}

pub struct Step<'a, M: Model>(Erased<(&'a (), M)>);

impl<M: Model> Step<'_, M> {
    pub fn apply(self, holder: &mut Holder<M::State>) {}
}

pub struct Action<F>(pub F);

impl<M: Model, F: FnOnce(Step<M>, Tokens)> Commit<M> for Action<F> {}
