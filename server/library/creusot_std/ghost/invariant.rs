//! Invariants: ghost data that many may reach, each for a moment, and must leave as its protocol says. A token for the
//! invariant's namespace is given up meanwhile, so that nobody opens it twice at once.

use creusot_std::ghost::{FnGhost, GhostShared, Objective, Plain};
use creusot_std::logic::Set;
use std::clone::exact_clone;
use std::marker::PhantomData;
use std::rc::Rc;

pub use creusot_std::macros::declare_namespace;
pub use creusot_std::older::invariant::{OldAtomicInvariant, OldNonAtomicInvariant, OldProtocol};

pub struct Namespace(Int);

exact_clone!([] Namespace);
impl Copy for Namespace {}
impl Plain for Namespace {}

impl Namespace {
    /// What `declare_namespace!` expands to, each time with another number.
    #[logic(open, inline)]
    pub fn numbered(number: Int) -> Self {
        Namespace(number)
    }
}

/// The right to open the invariants of some namespaces. Each thread has its own, which never leave it.
#[opaque]
pub struct Tokens<'a>(PhantomData<(&'a (), *mut ())>);

impl View for Tokens<'_> {
    type ViewTy = Set<Namespace>;

    #[logic(open, inline)]
    fn view(self) -> Set<Namespace> {
        self.namespaces()
    }
}

impl<'a> Tokens<'a> {
    #[logic]
    pub fn namespaces(self) -> Set<Namespace>;

    #[logic(open)]
    pub fn contains(self, namespace: Namespace) -> bool {
        self.namespaces().contains(namespace)
    }

    #[logic(open, inline)]
    pub(crate) fn has_all(self) -> bool {
        pearlite! { forall<namespace: Namespace> self.contains(namespace) }
    }

    /// For `main` to call, once.
    #[check(ghost)]
    #[ensures(result.has_all())]
    pub fn new() -> Ghost<Self>;

    #[check(ghost)]
    #[ensures(^self == *self && result == *self)]
    pub fn reborrow<'b>(&'b mut self) -> Tokens<'b>;

    #[check(ghost)]
    #[requires(self.contains(*namespace))]
    #[ensures(result.0.contains(*namespace))]
    #[ensures(result.1.namespaces() == self.namespaces().remove(*namespace))]
    pub fn split(self, namespace: Snapshot<Namespace>) -> (Self, Self);
}

pub trait Protocol {
    /// What is known of the data from outside. It never changes.
    type Public;

    #[logic]
    fn public(self) -> Self::Public;

    #[logic(prophetic)]
    fn protocol(self) -> bool;
}

/// Whether `data` may be the content of a closed invariant.
#[logic(open, prophetic, inline)]
fn closed<T: Protocol>(data: T, public: T::Public) -> bool {
    data.protocol() && data.public() == public
}

/// Whether `data` may be what opening an invariant lends.
#[logic(open, prophetic, inline)]
fn lent<T: Protocol>(data: &mut T, public: T::Public) -> bool {
    closed(*data, public) && inv(data)
}

macro_rules! invariant_type {
    ($name:ident) => {
        #[opaque]
        pub struct $name<T>(PhantomData<*mut T>);

        unsafe impl<T: Send> Send for $name<T> {}

        impl<T: Protocol> $name<T> {
            #[logic]
            pub fn namespace(self) -> Namespace;

            #[logic]
            pub fn public(self) -> T::Public;

            #[check(ghost)]
            #[requires(data.protocol())]
            #[ensures(result.namespace() == *namespace && result.public() == data.public())]
            pub fn new(data: Ghost<T>, namespace: Snapshot<Namespace>) -> Ghost<Self>;

            #[check(ghost)]
            #[ensures(closed(result, self.public()))]
            pub fn into_inner(self) -> T;
        }
    };
}

/// Threads share such an invariant, so only ghost code, which takes no time, may have it open.
macro_rules! atomic_invariant {
    ($name:ident) => {
        invariant_type!($name);

        impl<T: Protocol> $name<T> {
            #[check(ghost)]
            #[requires(tokens.contains(self.namespace()))]
            #[requires(forall<data: &mut T> lent(data, self.public()) ==> action.precondition((data,)))]
            #[requires(forall<data: &mut T, outcome: A>
                lent(data, self.public()) && action.postcondition_once((data,), outcome) ==> closed(^data, self.public()))]
            #[ensures(exists<data: &mut T> lent(data, self.public()) && action.postcondition_once((data,), result))]
            pub fn open<A>(&self, tokens: Tokens, action: impl FnGhost + FnOnce(&mut T) -> A) -> A;
        }
    };
}

atomic_invariant!(AtomicInvariantSC);
atomic_invariant!(AtomicInvariant);
invariant_type!(NonAtomicInvariant);

unsafe impl<T: Send> Sync for AtomicInvariantSC<T> {}
// Under weak memory, opening an invariant does not synchronise, so it may hold only what needs no synchronisation.
unsafe impl<T: Send + Objective> Sync for AtomicInvariant<T> {}

/// The names that the paper on ghost ownership uses.
pub type LocalInvariant<T> = NonAtomicInvariant<T>;
pub use self::NonAtomicInvariantExt as LocalInvariantExt;

/// It stays within one thread, so program code may run while it is open.
impl<T: Protocol> NonAtomicInvariant<T> {
    #[requires(this.may_open(*tokens, action))]
    #[ensures(this.was_opened(action, result))]
    pub fn open<'a, A>(this: Ghost<&'a Self>, tokens: Ghost<Tokens<'a>>, action: impl FnOnce(Ghost<&'a mut T>) -> A) -> A;

    #[check(ghost)]
    #[requires(tokens.contains(self.namespace()))]
    #[ensures(closed(*result, self.public()))]
    pub fn open_const<'a>(&'a self, tokens: &'a Tokens) -> &'a T;

    /// With no other reference to the invariant, no token is needed and the public part may change.
    #[requires(forall<data: Ghost<&mut T>> lent(*data, this.public()) ==> action.precondition((data,)))]
    #[requires(forall<data: Ghost<&mut T>, outcome: A>
        lent(*data, this.public()) && action.postcondition_once((data,), outcome) ==> (^*data).protocol())]
    #[ensures((^*this).namespace() == this.namespace())]
    #[ensures(exists<data: Ghost<&mut T>> lent(*data, this.public())
        && action.postcondition_once((data,), result) && (^*this).public() == (^*data).public())]
    pub fn open_mut<'a, A>(this: Ghost<&'a mut Self>, action: impl FnOnce(Ghost<&'a mut T>) -> A) -> A;

    #[logic(open, prophetic, inline)]
    fn may_open<'a, A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, tokens: Tokens, action: F) -> bool where T: 'a {
        pearlite! {
            tokens.contains(self.namespace())
                && (forall<data: Ghost<&'a mut T>> lent(*data, self.public()) ==> action.precondition((data,)))
                && forall<data: Ghost<&'a mut T>, outcome: A> lent(*data, self.public())
                    && action.postcondition_once((data,), outcome) ==> closed(^*data, self.public())
        }
    }

    #[logic(open, prophetic, inline)]
    fn was_opened<'a, A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, action: F, outcome: A) -> bool where T: 'a {
        pearlite! {
            exists<data: Ghost<&'a mut T>> lent(*data, self.public()) && action.postcondition_once((data,), outcome)
        }
    }
}

/// `open` as a method.
pub trait NonAtomicInvariantExt<'a>: Sized {
    type Inner: 'a;

    #[requires(false)]
    fn open<A, F: FnOnce(Ghost<&'a mut Self::Inner>) -> A>(self, tokens: Ghost<Tokens<'a>>, action: F) -> A;
}

macro_rules! open_through {
    ([$($generics:tt)*] $holder:ty, |$this:ident| $invariant:expr) => {
        impl<'a, $($generics)*> NonAtomicInvariantExt<'a> for $holder {
            type Inner = T;

            #[requires({ let $this = self; NonAtomicInvariant::may_open($invariant, *tokens, action) })]
            #[ensures({ let $this = self; NonAtomicInvariant::was_opened($invariant, action, result) })]
            fn open<A, F: FnOnce(Ghost<&'a mut T>) -> A>(self, tokens: Ghost<Tokens<'a>>, action: F) -> A;
        }
    };
    ($pointer:ty, |$this:ident| $invariant:expr) => {
        open_through!([T: Protocol + 'a] Ghost<&'a $pointer>, |$this| $invariant);
        open_through!([T: Protocol + 'a] &'a Ghost<$pointer>, |$this| $invariant);
    };
}

open_through!(NonAtomicInvariant<T>, |this| **this);
open_through!(Box<NonAtomicInvariant<T>>, |this| ***this);
open_through!(GhostShared<NonAtomicInvariant<T>>, |this| (**this).val());
open_through!(Rc<NonAtomicInvariant<T>>, |this| *(**this).view());
open_through!([T: Protocol + 'a] &'a Ghost<&'a NonAtomicInvariant<T>>, |this| ***this);
