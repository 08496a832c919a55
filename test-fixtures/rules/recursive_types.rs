// A type may hold values of itself, and not predicates over itself.
use creusot_std::{logic::Mapping, prelude::*};

struct Tree {
    children: Vec<Tree>,
    first: Option<Box<Tree>>,
}

enum Lent<'a> {
    End,
    More(&'a mut Lent<'a>),
}

struct Node {
    next: *const Node,
}

struct Russell(Mapping<Russell, bool>); //~ recursive-type

struct Members<T>(Mapping<T, bool>);

struct Indirect(Option<Members<Indirect>>); //~ recursive-type

enum Knot<'a> { //~ recursive-type
    Loose,
    Tied(Snapshot<&'a mut Knot<'a>>),
}

trait Family {
    type Member;
}

struct Wrapped<F: Family>(F::Member);

impl Family for u8 {
    type Member = Mapping<Wrapped<u8>, bool>; //~ recursive-type
}

impl Family for u16 {
    type Member = Mapping<Wrapped<u32>, bool>;
}

impl Family for u32 {
    type Member = bool;
}

trait SelfApplied { //~ recursive-type
    #[logic]
    fn apply<T: SelfApplied>(self, other: T) -> bool; //~ dependency
}

trait Ordinary {
    fn apply<T: Ordinary>(self, other: T) -> bool;
}
