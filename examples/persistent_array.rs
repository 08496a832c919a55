//! Persistent arrays. Every version reads as an immutable sequence, but they all share one vector: the version that was
//! read last holds it, and each other one is a difference from a neighbour. Reading turns those links around.
//!
//! The design of the proof is that of Golfouse, Guéneau and Jourdan, "Using Ghost Ownership to Verify Union-Find and
//! Persistent Arrays in Rust" (CPP 2026).
// portent: slow
use creusot_std::{
    cell::PermCell,
    ghost::{
        GhostShared,
        invariant::{NonAtomicInvariant, Protocol, Tokens, declare_namespace},
        perm::Perm,
        resource::{Authority, Fragment},
    },
    logic::{
        FMap, Id,
        ra::{agree::Ag, fmap::FMapInsertLocalUpdate},
    },
    prelude::*,
};
use std::rc::Rc;

declare_namespace! { ARRAYS }

enum Version<T> {
    Whole(Vec<T>),
    Patch { base: Link<T>, index: usize, value: T },
}

type Link<T> = Rc<PermCell<Version<T>>>;
type Key<T> = Snapshot<PermCell<Version<T>>>;

/// The sequence that each version stands for. All who hold a piece of this agree on it for ever.
type Meanings<T> = FMap<Key<T>, Ag<Seq<T>>>;

#[logic]
fn key<T>(link: Link<T>) -> Key<T> {
    pearlite! { Snapshot::new(*link@) }
}

/// What the versions of one array share.
struct Family<T> {
    cells: FMap<Key<T>, Perm<PermCell<Version<T>>>>,
    meanings: Authority<Meanings<T>>,
}

impl<T> Protocol for Family<T> {
    type Public = Id;

    #[logic]
    fn public(self) -> Id {
        self.meanings.id()
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! {
            (forall<k> self.cells.contains(k) == self.meanings@.contains(k))
                && forall<k> #[trigger(self.cells.contains(k))] self.cells.contains(k) ==> self.represents(k)
        }
    }
}

impl<T> Family<T> {
    #[logic]
    fn meaning(self, k: Key<T>) -> Seq<T> {
        pearlite! { self.meanings@[k].0 }
    }

    #[logic]
    fn represents(self, k: Key<T>) -> bool {
        pearlite! {
            *self.cells[k].ward() == *k && match *self.cells[k].val() {
                Version::Whole(items) => items@ == self.meaning(k),
                Version::Patch { base, index, value } => self.cells.contains(key(base))
                    && index@ < self.meaning(key(base)).len()
                    && self.meaning(k) == self.meaning(key(base)).set(index@, value),
            }
        }
    }

    /// Takes in a new cell, and gives the lasting knowledge of what it stands for.
    #[check(ghost)]
    #[requires(self.protocol() && *permission.ward() == **k)]
    #[ensures(!self.cells.contains(*k) && (^self).cells == self.cells.insert(*k, permission))]
    #[ensures((^self).meanings@ == self.meanings@.insert(*k, Ag(*meaning)) && (^self).public() == self.public())]
    #[ensures(result.id() == self.public() && result@.get(*k) == Some(Ag(*meaning)))]
    fn adopt(
        &mut self,
        k: Snapshot<Key<T>>,
        mut permission: Perm<PermCell<Version<T>>>,
        meaning: Snapshot<Seq<T>>,
    ) -> Fragment<Meanings<T>> {
        if let Some(other) = self.cells.get_ghost(&snapshot!(**k)) {
            permission.disjoint_lemma(other);
        }
        self.cells.insert_ghost(snapshot!(**k), permission);
        let mut knowledge = Fragment::new_unit(self.meanings.id_ghost());
        self.meanings.update(&mut knowledge, FMapInsertLocalUpdate(k, snapshot!(Ag(*meaning))));
        knowledge
    }
}

/// Moves the vector to `link`, and changes no version's meaning.
#[requires(family.protocol() && family.cells.contains(key(*link)))]
#[ensures((^*family).protocol() && (^*family).meanings == family.meanings)]
#[ensures(exists<items> *(^*family).cells[key(*link)].val() == Version::Whole(items))]
fn fetch<T: Copy>(link: &Link<T>, mut family: Ghost<&mut Family<T>>) {
    let here = snapshot!(*key(*link));
    let (base, index, value) = match unsafe { PermCell::borrow(link, ghost!(family.cells.get_ghost(&here).unwrap())) } {
        Version::Whole(_) => return,
        Version::Patch { base, index, value } => (base.clone(), *index, *value),
    };
    fetch(&base, ghost!(&mut **family));
    let there = snapshot!(*key(base));
    let holder = unsafe { PermCell::borrow_mut(&base, ghost!(family.cells.get_mut_ghost(&there).unwrap())) };
    let Version::Whole(items) = holder else { unreachable!() };
    let mut items = std::mem::take(items);
    let undone = std::mem::replace(&mut items[index], value);
    *holder = Version::Patch { base: link.clone(), index, value: undone };
    unsafe { *PermCell::borrow_mut(link, ghost!(family.cells.get_mut_ghost(&here).unwrap())) = Version::Whole(items) };
}

pub struct Array<T> {
    link: Link<T>,
    knowledge: Ghost<Fragment<Meanings<T>>>,
    family: Ghost<GhostShared<NonAtomicInvariant<Family<T>>>>,
}

impl<T> Invariant for Array<T> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            self.knowledge@.contains(key(self.link))
                && self.family@.public() == self.knowledge.id()
                && self.family@.namespace() == ARRAYS()
        }
    }
}

impl<T> View for Array<T> {
    type ViewTy = Seq<T>;

    #[logic]
    fn view(self) -> Seq<T> {
        pearlite! { self.knowledge@[key(self.link)].0 }
    }
}

impl<T: Copy> Array<T> {
    #[ensures(result@ == items@)]
    pub fn new(items: Vec<T>) -> Self {
        let meaning = snapshot!(items@);
        let (cell, permission) = PermCell::new(Version::Whole(items));
        let link = Rc::new(cell);
        let mut family = ghost!(Family { cells: FMap::new().into_inner(), meanings: Authority::alloc().into_inner() });
        let knowledge = ghost!(family.adopt(snapshot!(key(link)), permission.into_inner(), meaning));
        Array { link, knowledge, family: GhostShared::new(NonAtomicInvariant::new(family, snapshot!(ARRAYS()))) }
    }

    /// Gives a new version. This one stays as it is.
    #[requires(index@ < self@.len() && tokens.contains(ARRAYS()))]
    #[ensures(result@ == self@.set(index@, value))]
    pub fn set(&self, index: usize, value: T, tokens: Ghost<Tokens>) -> Self {
        let (cell, permission) = PermCell::new(Version::Patch { base: self.link.clone(), index, value });
        let link = Rc::new(cell);
        let (k, meaning) = (snapshot!(key(link)), snapshot!(self@.set(index@, value)));
        let knowledge = NonAtomicInvariant::open(ghost!(self.family.to_ref()), tokens, |mut family| {
            ghost! {
                family.meanings.frag_lemma(&self.knowledge);
                family.adopt(k, permission.into_inner(), meaning)
            }
        });
        Array { link, knowledge, family: self.family }
    }

    #[requires(index@ < self@.len() && tokens.contains(ARRAYS()))]
    #[ensures(result == self@[index@])]
    pub fn get(&self, index: usize, tokens: Ghost<Tokens>) -> T {
        NonAtomicInvariant::open(ghost!(self.family.to_ref()), tokens, |mut family| {
            ghost!(family.meanings.frag_lemma(&self.knowledge));
            fetch(&self.link, ghost!(&mut **family));
            let here = snapshot!(*key(self.link));
            match unsafe { PermCell::borrow(&self.link, ghost!(family.cells.get_ghost(&here).unwrap())) } {
                Version::Whole(items) => items[index],
                Version::Patch { .. } => unreachable!(),
            }
        })
    }
}

#[requires(first@.len() > 0 && tokens.contains(ARRAYS()))]
#[ensures(result == (7u8, first@[0]))]
pub fn old_versions_last(first: Array<u8>, mut tokens: Ghost<Tokens>) -> (u8, u8) {
    let second = first.set(0, 7, ghost!(tokens.reborrow()));
    (second.get(0, ghost!(tokens.reborrow())), first.get(0, tokens))
}
