//! A reference count. Each reference is a fraction of the permission for a value on the heap. The one `release` that
//! takes the count to zero has the whole again, and frees it. The count itself lies outside that allocation.
#[cfg(creusot)]
use crate::rw_lock::portion;
use creusot_std::{
    ghost::{
        invariant::{AtomicInvariantSC, Protocol, Tokens, declare_namespace},
        perm::Perm,
    },
    logic::{Id, real::Real},
    prelude::*,
    std::{
        sync::atomic_sc::AtomicU32,
        thread::{self, JoinHandleExt},
    },
};
#[cfg(creusot)]
use portent_std::linearizable::has_all;
use portent_std::{
    atomic::{AtomicIntegerExt, Swap},
    halves::{Holder, Keeper},
    linearizable::{Action, Commit, Model, Object, Step},
    share::Share,
};

declare_namespace! { COUNT }
declare_namespace! { RACE }

pub enum Op {
    Retain,
    Release,
}

impl Model for Op {
    /// The number of references.
    type State = u32;
    /// Whether the call frees the value.
    type Answer = bool;

    #[logic(open)]
    fn step(self, before: u32, after: u32, frees: bool) -> bool {
        pearlite! {
            before@ > 0 && frees == (after@ == 0) && after@ == match self {
                Op::Retain => before@ + 1,
                Op::Release => before@ - 1,
            }
        }
    }
}

/// It holds `None` once the value is freed.
pub type Reference<T> = Share<Option<Box<Perm<*const T>>>>;

struct Books<T> {
    atomic: Perm<AtomicU32>,
    count: Keeper<u32>,
    rest: Reference<T>,
}

impl<T> Protocol for Books<T> {
    type Public = (AtomicU32, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (*self.atomic.ward(), self.count.id(), self.rest.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            self.count@ == self.atomic.val()
                && self.rest.fraction() + portion(self.count@@) == Real::from_int(1)
                && (self.count@ == 0u32 ==> self.rest.val() == None)
        }
    }
}

pub struct Counted<T> {
    atomic: AtomicU32,
    pointer: *mut T,
    value: Snapshot<T>,
    books: Ghost<AtomicInvariantSC<Books<T>>>,
}

// The pointer is of no use without a `Reference`, which crosses threads only if `T` may.
#[trusted]
unsafe impl<T: Send + Sync> Sync for Counted<T> {}

impl<T> Invariant for Counted<T> {
    #[logic]
    fn invariant(self) -> bool {
        self.books.public().0 == self.atomic && self.books.namespace() == COUNT()
    }
}

impl<T> Counted<T> {
    #[logic]
    pub fn object(self) -> Object {
        Object::new(self.books.public().1, COUNT())
    }

    #[logic]
    pub fn value(self) -> T {
        *self.value
    }

    #[logic]
    pub fn counts(self, reference: Reference<T>) -> bool {
        reference.id() == self.books.public().2 && reference.fraction() == portion(1) && match reference.val() {
            Some(permission) => *permission.ward() == self.pointer as *const T && *permission.val() == *self.value,
            None => false,
        }
    }

    #[ensures(result.0.object() == Object::new(result.2.id(), COUNT()) && result.2@ == 1u32)]
    #[ensures(result.0.counts(*result.1) && result.0.value() == content)]
    pub fn new(content: T) -> (Self, Ghost<Reference<T>>, Ghost<Holder<u32>>) {
        let value = snapshot!(content);
        let ((pointer, permission), (atomic, may_count)) = (Perm::new(content), AtomicU32::new(1));
        let (count, holder) = Keeper::new(snapshot!(1u32));
        let mut rest = ghost!(Share::new(Some(permission.into_inner())));
        let first = ghost!(rest.split_off(snapshot!(portion(1))));
        let books = ghost!(Books { atomic: may_count.into_inner(), count: count.into_inner(), rest: rest.into_inner() });
        (Counted { atomic, pointer, value, books: AtomicInvariantSC::new(books, snapshot!(COUNT())) }, first, holder)
    }

    #[requires(self.counts(**reference))]
    #[ensures(*result == self.value())]
    pub fn get<'a>(&self, reference: Ghost<&'a Reference<T>>) -> &'a T {
        unsafe { Perm::as_ref(self.pointer, ghost!(&**reference.into_inner().get().as_ref().unwrap())) }
    }

    /// The count must not wrap around, so at its limit this waits.
    #[requires(self.counts(**reference) && has_all(*tokens) && commit.allows(self.object(), Op::Retain))]
    #[ensures(self.counts(*result) && commit.was_run(Op::Retain, false))]
    pub fn retain<C: Commit<Op>>(&self, reference: Ghost<&Reference<T>>, mut tokens: Ghost<Tokens>, commit: Ghost<C>) -> Ghost<Reference<T>> {
        let given = snapshot!(*commit);
        let mut commit = ghost!(Some(commit.into_inner()));
        #[invariant(has_all(*tokens) && *commit == Some(*given))]
        loop {
            let seen = self.atomic.load(ghost!(|_: &_| {}));
            let Some(next) = seen.checked_add(1) else { continue };
            let mut made = ghost!(None);
            let step = ghost!(|step: Result<&mut Swap<u32>, &_>| {
                let Ok(step) = step else { return };
                let (own, rest) = tokens.reborrow().split(snapshot!(COUNT()));
                *made = Some(self.books.open(own, |books: &mut Books<T>| {
                    step.shoot_load(&books.atomic);
                    step.shoot_store(&mut books.atomic);
                    books.rest.agrees_with(*reference);
                    commit.take().unwrap().run(&mut books.count, snapshot!((self.object(), Op::Retain, next, false)), rest);
                    books.rest.split_off(snapshot!(portion(1)))
                }));
            });
            if self.atomic.compare_exchange(seen, next, step).is_ok() {
                return ghost!(made.into_inner().unwrap());
            }
        }
    }

    #[requires(self.counts(*reference) && has_all(*tokens) && commit.allows(self.object(), Op::Release))]
    #[ensures(commit.was_run(Op::Release, result != None) && (result == None || result == Some(self.value())))]
    pub fn release<C: Commit<Op>>(&self, reference: Ghost<Reference<T>>, tokens: Ghost<Tokens>, commit: Ghost<C>) -> Option<T> {
        let mut whole = ghost!(None);
        let before = self.atomic.fetch_sub(1, ghost!(|step: &mut Swap<u32>| {
            let (own, rest) = tokens.into_inner().split(snapshot!(COUNT()));
            *whole = self.books.open(own, |books: &mut Books<T>| {
                step.shoot_load(&books.atomic);
                step.shoot_store(&mut books.atomic);
                books.rest.join(reference.into_inner());
                let after: Snapshot<u32> = snapshot!(books.atomic.val());
                let after = after.into_ghost().into_inner();
                commit.into_inner().run(&mut books.count, snapshot!((self.object(), Op::Release, after, after == 0u32)), rest);
                if after == 0 { books.rest.get_mut().take() } else { None }
            });
        }));
        if before != 1 {
            return None;
        }
        Some(*unsafe { Perm::to_box(self.pointer, ghost!(whole.into_inner().unwrap())) })
    }
}

/// A client's invariant: whether each of two threads has freed the value, or `None` while it has its reference.
struct Race {
    count: Holder<u32>,
    left: Keeper<Option<bool>>,
    right: Keeper<Option<bool>>,
}

impl Protocol for Race {
    type Public = (Id, Id, Id);

    #[logic]
    fn public(self) -> Self::Public {
        (self.count.id(), self.left.id(), self.right.id())
    }

    #[logic]
    fn protocol(self) -> bool {
        match (self.left.view(), self.right.view()) {
            (None, None) => self.count.view() == 2u32,
            (Some(freed), None) | (None, Some(freed)) => self.count.view() == 1u32 && !freed,
            (Some(left), Some(right)) => left != right,
        }
    }
}

#[requires(has_all(*tokens) && race.namespace() == RACE() && counted.object() == Object::new(race.public().0, COUNT()))]
#[requires(counted.counts(*reference) && counted.value() == 7u8)]
#[requires(freed@ == None && freed.id() == if is_left { race.public().1 } else { race.public().2 })]
#[ensures(result.1@ == Some(result.0) && result.1.id() == freed.id())]
fn read_and_release(
    counted: &Counted<u8>,
    race: Ghost<&AtomicInvariantSC<Race>>,
    is_left: bool,
    reference: Ghost<Reference<u8>>,
    mut freed: Ghost<Holder<Option<bool>>>,
    tokens: Ghost<Tokens>,
) -> (bool, Ghost<Holder<Option<bool>>>) {
    assert!(*counted.get(reference.borrow()) == 7);
    let value = counted.release(reference, tokens, ghost!(Action(|step: Step<Op>, tokens: Tokens| {
        race.open(tokens, |race: &mut Race| {
            (if is_left { &mut race.left } else { &mut race.right }).set(&mut freed, snapshot!(Some(step.answer())));
            step.apply(&mut race.count);
        })
    })));
    (value.is_some(), freed)
}

/// Exactly one of two threads frees the value.
#[requires(has_all(*tokens))]
#[ensures(result.0 != result.1)]
pub fn freed_once(tokens: Ghost<Tokens>) -> (bool, bool) {
    let (counted, first, mut count) = Counted::new(7u8);
    let second = counted.retain(first.borrow(), tokens, count.borrow_mut());
    let ((kept_left, left), (kept_right, right)) = (Keeper::new(snapshot!(None)), Keeper::new(snapshot!(None)));
    let race = ghost!(Race { count: count.into_inner(), left: kept_left.into_inner(), right: kept_right.into_inner() });
    let race = AtomicInvariantSC::new(race, snapshot!(RACE()));
    let (left, right) = thread::scope(|threads| {
        let (counted, race) = (&counted, race.borrow());
        let left = threads.spawn(move |tokens| read_and_release(counted, race, true, first, left, tokens));
        let right = threads.spawn(move |tokens| read_and_release(counted, race, false, second, right, tokens));
        (left.join_unwrap(), right.join_unwrap())
    });
    ghost! {
        let race = race.into_inner().into_inner();
        race.left.agrees_with(&left.1);
        race.right.agrees_with(&right.1);
    };
    (left.0, right.0)
}
