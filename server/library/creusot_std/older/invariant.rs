//! Invariants as they were until 0.11: the public part is given beside the data, and is no function of it.

use creusot_std::ghost::FnGhost;
use creusot_std::ghost::invariant::{Namespace, Tokens};
use std::marker::PhantomData;

pub trait OldProtocol {
    type Public;

    #[logic(prophetic)]
    fn protocol(self, public: Self::Public) -> bool;
}

/// Whether `data` may be what opening an invariant lends.
#[logic(open, prophetic, inline)]
fn lent<T: OldProtocol>(data: &mut T, public: T::Public) -> bool {
    (*data).protocol(public) && inv(data)
}

macro_rules! old_invariant_type {
    ($name:ident) => {
        #[opaque]
        pub struct $name<T>(PhantomData<*mut T>);

        unsafe impl<T: Send> Send for $name<T> {}

        impl<T: OldProtocol> $name<T> {
            #[logic]
            pub fn namespace(self) -> Namespace;

            #[logic]
            pub fn public(self) -> T::Public;

            #[check(ghost)]
            #[requires(data.protocol(*public))]
            #[ensures(result.namespace() == *namespace && result.public() == *public)]
            pub fn new(data: Ghost<T>, public: Snapshot<T::Public>, namespace: Snapshot<Namespace>) -> Ghost<Self>;

            #[check(ghost)]
            #[ensures(result.protocol(self.public()))]
            pub fn into_inner(self) -> T;
        }
    };
}

old_invariant_type!(OldAtomicInvariant);
old_invariant_type!(OldNonAtomicInvariant);

// As for `AtomicInvariantSC`, and under the same rule: the program has no weak atomic.
unsafe impl<T: Send> Sync for OldAtomicInvariant<T> {}

impl<T: OldProtocol> OldAtomicInvariant<T> {
    #[check(ghost)]
    #[requires(tokens.contains(self.namespace()))]
    #[requires(forall<data: &mut T> lent(data, self.public()) ==> action.precondition((data,)))]
    #[requires(forall<data: &mut T, outcome: A>
        lent(data, self.public()) && action.postcondition_once((data,), outcome) ==> (^data).protocol(self.public()))]
    #[ensures(exists<data: &mut T> lent(data, self.public()) && action.postcondition_once((data,), result))]
    pub fn open<A>(&self, tokens: Tokens, action: impl FnGhost + FnOnce(&mut T) -> A) -> A;
}

impl<T: OldProtocol> OldNonAtomicInvariant<T> {
    #[requires(this.may_open(*tokens, action))]
    #[ensures(this.was_opened(action, result))]
    pub fn open<'a, A>(this: Ghost<&'a Self>, tokens: Ghost<Tokens<'a>>, action: impl FnOnce(Ghost<&'a mut T>) -> A) -> A;

    #[check(ghost)]
    #[requires(tokens.contains(self.namespace()))]
    #[ensures((*result).protocol(self.public()))]
    pub fn open_const<'a>(&'a self, tokens: &'a Tokens) -> &'a T;

    #[logic(open, prophetic, inline)]
    fn may_open<'a, A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, tokens: Tokens, action: F) -> bool where T: 'a {
        pearlite! {
            tokens.contains(self.namespace())
                && (forall<data: Ghost<&'a mut T>> lent(*data, self.public()) ==> action.precondition((data,)))
                && forall<data: Ghost<&'a mut T>, outcome: A> lent(*data, self.public())
                    && action.postcondition_once((data,), outcome) ==> (^*data).protocol(self.public())
        }
    }

    #[logic(open, prophetic, inline)]
    fn was_opened<'a, A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, action: F, outcome: A) -> bool where T: 'a {
        pearlite! {
            exists<data: Ghost<&'a mut T>> lent(*data, self.public()) && action.postcondition_once((data,), outcome)
        }
    }
}

macro_rules! old_open_through {
    ($holder:ty, |$this:ident| $invariant:expr) => {
        impl<'a, T: OldProtocol + 'a> creusot_std::ghost::invariant::NonAtomicInvariantExt<'a> for $holder {
            type Inner = T;

            #[requires({ let $this = self; OldNonAtomicInvariant::may_open($invariant, *tokens, action) })]
            #[ensures({ let $this = self; OldNonAtomicInvariant::was_opened($invariant, action, result) })]
            fn open<A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, tokens: Ghost<Tokens<'a>>, action: F) -> A;
        }
    };
}

old_open_through!(Ghost<&'a OldNonAtomicInvariant<T>>, |this| **this);
old_open_through!(&'a Ghost<OldNonAtomicInvariant<T>>, |this| **this);
old_open_through!(Ghost<&'a std::rc::Rc<OldNonAtomicInvariant<T>>>, |this| *(**this).view());
old_open_through!(&'a Ghost<std::rc::Rc<OldNonAtomicInvariant<T>>>, |this| *(**this).view());
