// Attempts to get two owners, a longer loan or a paradox out of the ghost library.
use creusot_std::{
    cell::PermCell,
    ghost::{GhostShared, Objective, Plain, invariant::*, perm::Perm},
    logic::{Mapping, ra::view::{View, ViewRel}},
    prelude::*,
    sync::{atomic::AtomicBool, view::SyncView},
};

struct Sets;

impl ViewRel for Sets {
    type Auth = Mapping<View<Sets>, bool>; //~ recursive-type
    type Frag = Int;

    #[logic]
    fn rel(authority: Option<Self::Auth>, fragment: Int) -> bool { true } //~ dependency
    #[logic(law)]
    fn rel_mono(authority: Option<Self::Auth>, larger: Int, smaller: Int) {} //~ dependency
    #[logic(law)]
    fn rel_none(authority: Option<Self::Auth>, fragment: Int) {} //~ dependency
    #[logic(law)]
    fn rel_unit(authority: Option<Self::Auth>) {} //~ dependency
}

struct Seen(SyncView);

impl Objective for Seen {} //~ trusted

struct Guarded(Perm<PermCell<u8>>);

impl Protocol for Guarded {
    type Public = ();

    #[logic]
    fn public(self) {}

    #[logic]
    fn protocol(self) -> bool {
        true
    }
}

declare_namespace! { MAIL }

fn weak_flag() {
    let mut view = SyncView::new();
    AtomicBool::new(false, view.borrow_mut());
}

fn beside_weak_flag(data: Ghost<Guarded>) {
    AtomicInvariantSC::new(data, snapshot!(MAIL())); //~ unsupported
}

#[requires(tokens.contains(shared.namespace()))]
fn kept_open<'a>(shared: Ghost<&'a AtomicInvariant<Guarded>>, tokens: Ghost<Tokens<'a>>) -> Ghost<&'a mut Guarded> {
    ghost! { shared.open(tokens.into_inner(), |data: &mut Guarded| data) } //~ E0521
}

fn longer_content<'a>(perm: Ghost<Perm<PermCell<&'a u8>>>) -> Ghost<Perm<PermCell<&'static u8>>> {
    ghost! { perm.into_inner() } //~ lifetime
}

fn longer_share<'a>(shared: Ghost<GhostShared<&'a u8>>) -> Ghost<&'static u8> {
    ghost! { *shared.into_inner().to_ref() } //~ lifetime
}

#[derive(Clone, Copy)]
struct Positive(u8);

impl Invariant for Positive {
    #[logic]
    fn invariant(self) -> bool {
        self.0 > 0u8
    }
}

impl Plain for Positive {
    #[check(ghost)]
    fn into_ghost(any: Snapshot<Self>) -> Ghost<Self> {
        ghost! { Positive(*snapshot!(any.0).into_ghost()) } //~ type-invariant
    }
}
