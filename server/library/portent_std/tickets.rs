//! Numbered ghost tickets. A dispenser gives out each number once, with some terms written on the ticket.

use creusot_std::ghost::resource::{Authority, Fragment};
use creusot_std::logic::ra::excl::Excl;
use creusot_std::logic::ra::fmap::FMapInsertLocalUpdate;
use creusot_std::logic::{FMap, Id};

/// Its view is the terms of the tickets that it has given out, from number 0 on.
pub struct Dispenser<S> {
    issued: Authority<FMap<Int, Excl<S>>>,
    terms: Snapshot<Seq<S>>,
}

pub struct Ticket<S> {
    stub: Fragment<FMap<Int, Excl<S>>>,
    entry: Snapshot<(Int, S)>,
}

impl<S> View for Dispenser<S> {
    type ViewTy = Seq<S>;

    #[logic]
    fn view(self) -> Seq<S> {
        *self.terms
    }
}

impl<S> Invariant for Dispenser<S> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { forall<n: Int> self.issued@.contains(n) ==> self@.get(n) == Some(self.issued@[n].0) }
    }
}

impl<S> Invariant for Ticket<S> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! { self.stub@.get(self.number()) == Some(Excl(self.terms())) }
    }
}

impl<S> Ticket<S> {
    /// That of its dispenser.
    #[logic]
    pub fn id(self) -> Id {
        self.stub.id()
    }

    #[logic]
    pub fn number(self) -> Int {
        (*self.entry).0
    }

    #[logic]
    pub fn terms(self) -> S {
        (*self.entry).1
    }

    #[check(ghost)]
    #[ensures(^self == *self && (self.id() != other.id() || self.number() != other.number()))]
    pub fn differs_from(&mut self, other: &Self) {
        if self.stub.id_ghost() == other.stub.id_ghost() {
            self.stub.valid_op_lemma(&other.stub);
        }
    }
}

impl<S> Dispenser<S> {
    #[logic]
    pub fn id(self) -> Id {
        self.issued.id()
    }

    #[check(ghost)]
    #[ensures(result@ == Seq::empty())]
    pub fn new() -> Ghost<Self> {
        ghost!(Dispenser { issued: Authority::alloc().into_inner(), terms: snapshot!(Seq::empty()) })
    }

    #[check(ghost)]
    #[ensures((^self).id() == self.id() && (^self)@ == self@.push_back(*terms))]
    #[ensures(result.id() == self.id() && result.number() == self@.len() && result.terms() == *terms)]
    pub fn draw(&mut self, terms: Snapshot<S>) -> Ticket<S> {
        let number = snapshot!(self@.len());
        let mut stub = Fragment::new_unit(self.issued.id_ghost());
        self.issued.update(&mut stub, FMapInsertLocalUpdate(number, snapshot!(Excl(*terms))));
        self.terms = snapshot!(self.terms.push_back(*terms));
        Ticket { stub, entry: snapshot!((*number, *terms)) }
    }

    #[check(ghost)]
    #[requires(ticket.id() == self.id())]
    #[ensures(0 <= ticket.number() && ticket.number() < self@.len() && self@[ticket.number()] == ticket.terms())]
    pub fn recognise(&self, ticket: &Ticket<S>) {
        self.issued.frag_lemma(&ticket.stub);
    }
}
