//! The books of an object that helps: the updates that wait for a helper, and the receipts that wait for their owners.

use super::halves::Keeper;
use super::linearizable::{Model, Object};
use super::tickets::{Dispenser, Ticket};
use super::update::Update;
use creusot_std::ghost::invariant::Tokens;
use creusot_std::logic::{Id, Mapping};

/// The right to the receipt of one offer. Its terms are the promise of the update.
pub type Claim<M, R> = Ticket<Mapping<(<M as Model>::Answer, R), bool>>;

enum Slot<M: Model, R> {
    Waiting(Update<M, R>),
    Served(R),
    Collected(Claim<M, R>),
}

/// Its view has each operation that was offered, with its answer once it has taken effect.
pub struct Offers<M: Model, R> {
    slots: Seq<Option<Slot<M, R>>>,
    claims: Dispenser<Mapping<(M::Answer, R), bool>>,
    calls: Snapshot<Seq<(M, Option<M::Answer>)>>,
    object: Snapshot<Object>,
}

impl<M: Model, R> View for Offers<M, R> {
    type ViewTy = Seq<(M, Option<M::Answer>)>;

    #[logic]
    fn view(self) -> Self::ViewTy {
        *self.calls
    }
}

impl<M: Model, R> Invariant for Offers<M, R> {
    #[logic]
    fn invariant(self) -> bool {
        pearlite! {
            self.slots.len() == self@.len() && self.claims@.len() == self@.len()
                && forall<n> 0 <= n && n < self@.len() ==> match (self.slots[n], self@[n].1) {
                    (Some(Slot::Waiting(update)), None) =>
                        update.object() == self.object() && update.operation() == self@[n].0 && update.promise() == self.claims@[n],
                    (Some(Slot::Served(receipt)), Some(answer)) => self.claims@[n][(answer, receipt)],
                    (Some(Slot::Collected(claim)), Some(_)) => claim.id() == self.id() && claim.number() == n,
                    _ => false,
                }
        }
    }
}

impl<M: Model, R> Offers<M, R> {
    /// That of its claims.
    #[logic]
    pub fn id(self) -> Id {
        self.claims.id()
    }

    #[logic]
    pub fn object(self) -> Object {
        *self.object
    }

    #[logic(open, inline)]
    pub fn becomes(self, later: Self, calls: Seq<(M, Option<M::Answer>)>) -> bool {
        later.id() == self.id() && later.object() == self.object() && later.view() == calls
    }

    #[check(ghost)]
    #[ensures(result.object() == *object && result@ == Seq::empty())]
    pub fn new(object: Snapshot<Object>) -> Ghost<Self> {
        let (slots, claims) = (Seq::new(), Dispenser::new());
        ghost!(Offers { slots: slots.into_inner(), claims: claims.into_inner(), calls: snapshot!(Seq::empty()), object })
    }

    #[check(ghost)]
    #[requires(update.object() == self.object())]
    #[ensures(self.becomes(^self, self@.push_back((update.operation(), None))))]
    #[ensures(result.id() == self.id() && result.number() == self@.len() && result.terms() == update.promise())]
    pub fn offer(&mut self, update: Update<M, R>) -> Claim<M, R> {
        let claim = self.claims.draw(snapshot!(update.promise()));
        self.calls = snapshot!(self.calls.push_back((update.operation(), None)));
        self.slots.push_back_ghost(Some(Slot::Waiting(update)));
        claim
    }

    #[check(ghost)]
    #[requires(claim.id() == self.id())]
    #[ensures(0 <= claim.number() && claim.number() < self@.len())]
    pub fn recognise(&self, claim: &Claim<M, R>) {
        self.claims.recognise(claim);
    }

    /// Lets offer number `n` take effect. `outcome` is the state after it, and its answer.
    #[check(ghost)]
    #[requires(0 <= n && n < self@.len() && self@[n].1 == None && self@[n].0.step(keeper@, (*outcome).0, (*outcome).1))]
    #[requires(keeper.id() == self.object().id && self.object().leaves(tokens))]
    #[ensures(self.becomes(^self, self@.set(n, (self@[n].0, Some((*outcome).1)))))]
    #[ensures((^keeper).id() == keeper.id() && (^keeper)@ == (*outcome).0)]
    pub fn serve(&mut self, n: Int, keeper: &mut Keeper<M::State>, outcome: Snapshot<(M::State, M::Answer)>, tokens: Tokens) {
        let Some(Slot::Waiting(update)) = self.slots[n].take() else { unreachable!() };
        self.slots[n] = Some(Slot::Served(update.run(keeper, outcome, tokens)));
        self.calls = snapshot!(self.calls.set(n, (self.calls[n].0, Some((*outcome).1))));
    }

    #[check(ghost)]
    #[requires(claim.id() == self.id() && claim.number() == n && 0 <= n && n < self@.len() && self@[n].1 != None)]
    #[ensures(self.becomes(^self, self@) && claim.terms()[(self@[n].1.unwrap_logic(), result)])]
    pub fn collect(&mut self, n: Int, mut claim: Claim<M, R>) -> R {
        self.claims.recognise(&claim);
        if let Some(Slot::Collected(other)) = &self.slots[n] {
            claim.differs_from(other);
        }
        let Some(Slot::Served(receipt)) = self.slots[n].take() else { unreachable!() };
        self.slots[n] = Some(Slot::Collected(claim));
        receipt
    }
}
