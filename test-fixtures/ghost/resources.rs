// Owning resources, and opening invariants.
use creusot_std::cell::PermCell;
use creusot_std::ghost::invariant::{NonAtomicInvariant, NonAtomicInvariantExt, Protocol, Tokens, declare_namespace};
use creusot_std::ghost::perm::Perm;
use creusot_std::ghost::resource::{Authority, Fragment, Resource};
use creusot_std::logic::FMap;
use creusot_std::logic::ra::agree::Ag;
use creusot_std::logic::ra::excl::{Excl, ExclUpdate};
use creusot_std::logic::ra::fmap::FMapInsertLocalUpdate;
use creusot_std::prelude::*;

#[check(ghost)]
#[ensures(a.id() != b.id())]
pub fn exclusive_pieces_have_different_names(a: &mut Resource<Excl<()>>, b: &Resource<Excl<()>>) {
    if a.id_ghost() == b.id_ghost() {
        a.valid_op_lemma(b);
    }
}

#[check(ghost)]
#[requires(a.id() == b.id())]
#[ensures(false)] //~ postcondition
pub fn two_references_may_be_to_one_piece(a: &Resource<Excl<()>>, b: &Resource<Excl<()>>) {
    a.join_shared(b);
}

#[check(ghost)]
pub fn an_exclusive_piece_cannot_be_split(a: Resource<Excl<()>>) {
    a.split(snapshot!(Excl(())), snapshot!(Excl(()))); //~ precondition
}

#[check(ghost)]
#[ensures((^a)@ == Excl(7u8))]
pub fn but_can_be_changed(a: &mut Resource<Excl<u8>>) {
    a.update(ExclUpdate(snapshot!(7u8)));
}

#[check(ghost)]
#[requires(a@ == Ag(1u8))]
pub fn an_agreement_is_copied_and_never_changed(a: &mut Resource<Ag<u8>>) {
    let copy = a.core();
    proof_assert!(copy@ == Ag(1u8));
    a.update(snapshot!(Ag(2u8))); //~ precondition
}

#[check(ghost)]
#[requires(whole@ == FMap::empty())]
pub fn a_fragment_is_part_of_the_authority(mut whole: Authority<FMap<Int, Ag<u8>>>) {
    let mut part = Fragment::new_unit(whole.id_ghost());
    whole.update(&mut part, FMapInsertLocalUpdate(snapshot!(0), snapshot!(Ag(1u8))));
    proof_assert!(whole@.get(0) == Some(Ag(1u8)) && part@.get(0) == Some(Ag(1u8)));
    whole.update(&mut part, FMapInsertLocalUpdate(snapshot!(0), snapshot!(Ag(2u8)))); //~ precondition
}

#[check(ghost)]
#[requires(whole@ == Some(Excl(1u8)) && whole.id() == part.id())]
pub fn an_authority_needs_the_fragment_to_change(
    whole: &mut Authority<Option<Excl<u8>>>,
    part: &mut Fragment<Option<Excl<u8>>>,
) {
    whole.update(part, snapshot!((Some(Excl(2u8)), Some(Excl(2u8))))); //~ precondition
}

declare_namespace! { SMALL }
declare_namespace! { OTHER }

pub struct Small(Perm<PermCell<u8>>);

impl Protocol for Small {
    type Public = PermCell<u8>;

    #[logic]
    fn public(self) -> PermCell<u8> {
        *self.0.ward()
    }

    #[logic]
    fn protocol(self) -> bool {
        pearlite! { self.0.val()@ < 10 }
    }
}

#[requires(shared.public() == *cell && tokens.contains(shared.namespace()))]
#[ensures(result@ < 10)]
#[ensures(result@ < 9)] //~ postcondition
pub fn reads(cell: &PermCell<u8>, shared: Ghost<&NonAtomicInvariant<Small>>, tokens: Ghost<Tokens>) -> u8 {
    shared.open(tokens, |data| unsafe { cell.get(ghost!(&data.0)) })
}

#[requires(shared.public() == *cell && tokens.contains(shared.namespace()))]
pub fn breaks_the_protocol(cell: &PermCell<u8>, shared: Ghost<&NonAtomicInvariant<Small>>, tokens: Ghost<Tokens>) {
    shared.open(tokens, |data| unsafe { cell.set(ghost!(&mut data.into_inner().0), 10) }) //~ precondition
}

#[requires(shared.namespace() == SMALL() && tokens.contains(OTHER()))]
pub fn needs_its_own_token(shared: Ghost<&NonAtomicInvariant<Small>>, tokens: Ghost<Tokens>) {
    shared.open(tokens, |_| ()) //~ precondition
}

#[check(ghost)]
#[requires(tokens.contains(SMALL()) && tokens.contains(OTHER()))]
pub fn a_token_is_split_off_once(tokens: Tokens) {
    let (_, rest) = tokens.split(snapshot!(SMALL()));
    proof_assert!(rest.contains(OTHER()));
    rest.split(snapshot!(SMALL())); //~ precondition
}
