//! The modules that hold only ghost state. A function that gives a `Ghost` may be called by the program, and does nothing.

pub mod halves {
    use crate::Erased;
    use creusot_std::prelude::*;

    pub struct Keeper<S>(Erased<S>);
    pub struct Holder<S>(Erased<S>);

    impl<S> Holder<S> {
        pub fn differs_from(&mut self, other: &Self) {}
    }

    impl<S> Keeper<S> {
        pub fn new(value: Snapshot<S>) -> (Ghost<Self>, Ghost<Holder<S>>) {
            (Ghost::conjure(), Ghost::conjure())
        }

        pub fn agrees_with(&self, holder: &Holder<S>) {}

        pub fn set(&mut self, holder: &mut Holder<S>, value: Snapshot<S>) {}
    }

    impl<S> View for Keeper<S> {
        type ViewTy = S;
    }

    impl<S> View for Holder<S> {
        type ViewTy = S;
    }
}

pub mod monotone {
    use crate::Erased;
    use creusot_std::prelude::*;

    pub trait Grows: Sized {}

    impl Grows for Int {}
    impl<T> Grows for Seq<T> {}
    impl<A: Grows, B: Grows> Grows for (A, B) {}
    impl<A: Grows, B: Grows, C: Grows> Grows for (A, B, C) {}

    pub struct Monotone<S>(Erased<S>);
    pub struct Seen<S>(Erased<S>);

    impl<S> Clone for Seen<S> {
        fn clone(&self) -> Self {
            *self
        }
    }

    impl<S> Copy for Seen<S> {}

    impl<S: Grows> Monotone<S> {
        pub fn new(value: Snapshot<S>) -> Ghost<Self> {
            Ghost::conjure()
        }

        pub fn set(&mut self, value: Snapshot<S>) {}

        pub fn see(&mut self) -> Ghost<Seen<S>> {
            Ghost::conjure()
        }

        pub fn recall(&self, seen: Seen<S>) {}
    }

    impl<S> View for Monotone<S> {
        type ViewTy = S;
    }

    impl<S> View for Seen<S> {
        type ViewTy = S;
    }
}

pub mod tickets {
    use crate::{Erased, ghost_only};
    use creusot_std::prelude::*;

    pub struct Dispenser<S>(Erased<S>);
    pub struct Ticket<S>(Erased<S>);

    impl<S> Ticket<S> {
        pub fn differs_from(&mut self, other: &Self) {}
    }

    impl<S> Dispenser<S> {
        pub fn new() -> Ghost<Self> {
            Ghost::conjure()
        }

        pub fn draw(&mut self, terms: Snapshot<S>) -> Ticket<S> {
            ghost_only()
        }

        pub fn recognise(&self, ticket: &Ticket<S>) {}
    }

    impl<S> View for Dispenser<S> {
        type ViewTy = Seq<S>;
    }
}

pub mod share {
    use crate::{Erased, ghost_only};
    use creusot_std::{logic::real::Real, prelude::*};

    pub struct Share<T>(Erased<T>);

    impl<T> Share<T> {
        pub fn new(value: T) -> Self {
            ghost_only()
        }

        pub fn get(&self) -> &T {
            ghost_only()
        }

        pub fn get_mut(&mut self) -> &mut T {
            ghost_only()
        }

        pub fn agrees_with(&self, other: &Self) {}

        pub fn split_off(&mut self, fraction: Snapshot<Real>) -> Self {
            ghost_only()
        }

        pub fn join(&mut self, other: Self) {}
    }
}

pub mod update {
    use super::halves::{Holder, Keeper};
    use crate::linearizable::{Model, Object, Step};
    use crate::{Erased, ghost_only};
    use creusot_std::{ghost::invariant::Tokens, logic::Mapping, prelude::*};

    pub struct Update<M: Model, R>(Erased<(M, R)>);

    impl<M: Model, R> Update<M, R> {
        pub fn new<F: FnOnce(Step<M>, Tokens) -> R>(
            object: Snapshot<Object>,
            operation: Snapshot<M>,
            promise: Snapshot<Mapping<(M::Answer, R), bool>>,
            action: F,
        ) -> Self {
            ghost_only()
        }

        pub fn run(self, keeper: &mut Keeper<M::State>, outcome: Snapshot<(M::State, M::Answer)>, tokens: Tokens) -> R {
            ghost_only()
        }
    }

    impl<S, M: Model<State = S>> Update<M, Holder<S>> {
        pub fn of_holder(holder: Ghost<Holder<S>>, object: Snapshot<Object>, operation: Snapshot<M>) -> Ghost<Self> {
            Ghost::conjure()
        }
    }
}

pub mod offers {
    use super::{halves::Keeper, tickets::Ticket, update::Update};
    use crate::linearizable::{Model, Object};
    use crate::{Erased, ghost_only};
    use creusot_std::{ghost::invariant::Tokens, logic::Mapping, prelude::*};

    pub type Claim<M, R> = Ticket<Mapping<(<M as Model>::Answer, R), bool>>;

    pub struct Offers<M: Model, R>(Erased<(M, R)>);

    impl<M: Model, R> Offers<M, R> {
        pub fn new(object: Snapshot<Object>) -> Ghost<Self> {
            Ghost::conjure()
        }

        pub fn offer(&mut self, update: Update<M, R>) -> Claim<M, R> {
            ghost_only()
        }

        pub fn recognise(&self, claim: &Claim<M, R>) {}

        pub fn serve(&mut self, n: Int, keeper: &mut Keeper<M::State>, outcome: Snapshot<(M::State, M::Answer)>, tokens: Tokens) {}

        pub fn collect(&mut self, n: Int, claim: Claim<M, R>) -> R {
            ghost_only()
        }
    }

    impl<M: Model, R> View for Offers<M, R> {
        type ViewTy = Seq<(M, Option<M::Answer>)>;
    }
}
