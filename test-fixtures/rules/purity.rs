// Programs and logic do not call each other, and only prophetic logic reads the future.
use creusot_std::{logic::Mapping, prelude::*};
use std::ops::Deref;

#[ensures(result@ == 1)]
fn runs() -> u8 {
    1
}

#[logic]
fn thinks() -> u8 {
    1u8
}

#[ensures(result == thinks())]
fn each_in_its_place() -> u8 {
    proof_assert!(thinks() == 1u8);
    runs()
}

#[logic]
fn logic_calls_a_program() -> u8 {
    runs() //~ purity
}

#[requires(runs() == 1u8)] //~ purity
fn a_contract_calls_a_program() {}

fn an_invariant_calls_a_program() {
    #[invariant(runs() == 1u8)] //~ purity
    loop {}
}

fn a_program_calls_logic() -> u8 {
    thinks() //~ purity
}

fn a_closure_calls_logic() {
    let _later = || thinks(); //~ purity
}

fn logic_as_a_value() -> u8 {
    let smuggled = thinks; //~ purity
    smuggled()
}

fn a_program_reads_a_snapshot(seen: Snapshot<u8>) -> u8 {
    *seen //~ purity
}

#[trusted]
fn read<P: Deref<Target = u8>>(pointer: P) -> u8 {
    *pointer
}

fn a_bound_reads_a_snapshot(seen: Snapshot<u8>) -> u8 {
    read(seen) //~ purity
}

fn a_bound_reads_a_box(boxed: Box<u8>) -> u8 {
    read(boxed)
}

fn an_opaque_type_hides_a_snapshot(seen: Snapshot<u8>) -> impl Deref<Target = u8> { //~ purity
    seen
}

#[logic]
fn final_value_in_plain_logic(cell: &mut u8) -> u8 {
    pearlite! { ^cell } //~ prophetic
}

#[logic]
fn final_value_under_a_mapping(cell: &mut u8) -> Mapping<u8, bool> {
    pearlite! { |value: u8| value == ^cell } //~ prophetic
}

#[logic]
fn resolution_in_plain_logic(cell: &mut u8) -> bool {
    resolve(cell) //~ prophetic
}

#[logic]
fn invariant_in_plain_logic<T>(value: T) -> bool {
    inv(value) //~ prophetic
}

#[logic]
#[requires(^cell == *cell)]
#[ensures(result == ^cell)]
fn plain_logic_may_specify_the_future(cell: &mut u8) -> u8 {
    proof_assert!(^cell == *cell);
    *cell
}

fn a_snapshot_may_reborrow(pair: &mut (u8, u8)) {
    let _part = snapshot!(&mut pair.0);
}

fn resolution_in_a_snapshot(cell: &mut u8) {
    let _seen = snapshot!(resolve(cell)); //~ prophetic
}

fn final_value_in_a_variant(cell: &mut u8) {
    #[variant((^cell)@ - cell@)] //~ prophetic
    while *cell < 9 {
        *cell += 1;
    }
}
