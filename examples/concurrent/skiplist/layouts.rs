//! Two ways to keep a successor and a mark in one word, so that one compare-and-swap changes both.
use super::picture::{Link, Node, Ptr};
use creusot_std::{
    ghost::{GhostShared, perm::Perm, resource::Resource},
    logic::ra::agree::Ag,
    prelude::*,
    std::sync::atomic_sc::AtomicPtr,
};
use portent_std::{
    atomic::Read,
    tag::{tag, with_tag},
};
#[cfg(creusot)]
use portent_std::tag::tag_logic;
#[cfg(creusot)]
use portent_std::tag::with_tag_logic;

/// A value of this type is ghost: the knowledge of what one word means.
pub trait Layout: Copy {
    #[logic]
    fn word(self) -> Ptr;

    #[logic]
    fn link(self) -> Link;

    #[requires(!tag_logic(link.0))]
    #[ensures(result.1.word() == result.0 && result.1.link() == link)]
    fn pack(link: Link) -> (Ptr, Ghost<Self>);

    #[requires(meaning.word() == word)]
    #[ensures(result == meaning.link())]
    fn unpack(word: Ptr, meaning: Ghost<Self>) -> Link;

    /// A compare-and-swap sees only addresses.
    #[check(ghost)]
    #[requires(self.word().addr_logic() == other.word().addr_logic())]
    #[ensures(self.link().0.addr_logic() == other.link().0.addr_logic() && self.link().1 == other.link().1)]
    fn compare(self, other: Self);
}

/// The mark is the lowest bit of the pointer. A resource remembers the word, since a snapshot of a pointer is not
/// `Send`.
#[derive(Clone, Copy)]
pub struct Tagged(GhostShared<Resource<Ag<Ptr>>>);

impl Layout for Tagged {
    #[logic]
    fn word(self) -> Ptr {
        self.0.val().val().0
    }

    #[logic]
    fn link(self) -> Link {
        (with_tag_logic(self.word(), false), tag_logic(self.word()))
    }

    #[requires(!tag_logic(link.0))]
    #[ensures(result.1.word() == result.0 && result.1.link() == link)]
    fn pack(link: Link) -> (Ptr, Ghost<Self>) {
        proof_assert!(with_tag_logic(link.0, false) == link.0);
        let word = with_tag(link.0, link.1);
        (word, ghost!(Tagged(*GhostShared::new(Resource::alloc(snapshot!(Ag(word)))))))
    }

    #[requires(meaning.word() == word)]
    #[ensures(result == meaning.link())]
    fn unpack(word: Ptr, meaning: Ghost<Self>) -> Link {
        (with_tag(word, false), tag(word))
    }

    #[check(ghost)]
    #[requires(self.word().addr_logic() == other.word().addr_logic())]
    #[ensures(self.link().0.addr_logic() == other.link().0.addr_logic() && self.link().1 == other.link().1)]
    fn compare(self, other: Self) {}
}

/// It never changes. The pointer is atomic only so that threads may share it.
struct Pair {
    next: AtomicPtr<Node>,
    is_marked: bool,
}

/// The word points to a pair, and each change allocates a new one, as Java's `AtomicMarkableReference` does.
#[derive(Clone, Copy)]
pub struct Boxed {
    pair: GhostShared<Box<Perm<*const Pair>>>,
    next: GhostShared<Perm<AtomicPtr<Node>>>,
}

impl Invariant for Boxed {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { *self.next@.ward() == self.pair@.val().next }
    }
}

impl Layout for Boxed {
    #[logic]
    fn word(self) -> Ptr {
        pearlite! { *self.pair@.ward() as Ptr }
    }

    #[logic]
    fn link(self) -> Link {
        pearlite! { (self.next@.val(), self.pair@.val().is_marked) }
    }

    #[requires(!tag_logic(link.0))]
    #[ensures(result.1.word() == result.0 && result.1.link() == link)]
    fn pack(link: Link) -> (Ptr, Ghost<Self>) {
        let (next, may_load) = AtomicPtr::new(link.0);
        let (pointer, pair) = Perm::new(Pair { next, is_marked: link.1 });
        let (pair, next) = (GhostShared::new(pair), GhostShared::new(may_load));
        (pointer as Ptr, ghost!(Boxed { pair: *pair, next: *next }))
    }

    #[requires(meaning.word() == word)]
    #[ensures(result == meaning.link())]
    fn unpack(word: Ptr, meaning: Ghost<Self>) -> Link {
        let pair = unsafe { Perm::as_ref(word as *const Pair, ghost!(&**meaning.pair.to_ref())) };
        (pair.next.load(ghost!(|step: &Read<Ptr>| step.shoot_load(meaning.next.to_ref()))), pair.is_marked)
    }

    #[check(ghost)]
    #[requires(self.word().addr_logic() == other.word().addr_logic())]
    #[ensures(self.link().0.addr_logic() == other.link().0.addr_logic() && self.link().1 == other.link().1)]
    fn compare(self, other: Self) {
        self.pair.to_ref().disjoint_lemma_shared(other.pair.to_ref());
        self.next.to_ref().disjoint_lemma_shared(other.next.to_ref());
    }
}
