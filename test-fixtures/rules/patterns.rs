// A `match` covers every value, and other patterns cannot fail.
use creusot_std::prelude::*;

enum Light {
    Red,
    Amber,
    Green(bool),
}

enum Void {}

fn covers_all(light: &Light, byte: u8, items: &[bool], letter: char) {
    match light {
        Light::Red | Light::Amber => {}
        Light::Green(true) => {}
        Light::Green(false) => {}
    }
    match byte {
        0..=99 => {}
        100..=255 => {}
    }
    match items {
        [] | [true, ..] => {}
        [.., false] | [false, .., true] => {}
    }
    match letter {
        '\0'..='\u{d7ff}' | '\u{e000}'..='\u{10ffff}' => {}
    }
}

fn an_empty_case_needs_no_arm(sure: Result<u8, Void>) -> u8 {
    let Ok(value) = sure;
    value
}

fn misses_a_variant(light: Light) {
    match light { //~ E0004
        Light::Red | Light::Amber | Light::Green(true) => {}
    }
}

fn misses_a_number(byte: u8) {
    match byte { //~ E0004
        0..=99 | 101..=255 => {}
    }
}

fn misses_a_length(items: &[u8]) {
    match items { //~ E0004
        [] | [_, _, ..] => {}
    }
}

fn misses_a_combination(a: bool, b: bool) {
    match (a, b) { //~ E0004
        (true, _) | (_, true) => {}
    }
}

fn a_guard_covers_nothing(flag: bool) {
    match flag { //~ E0004
        true => {}
        false if flag => {}
    }
}

fn a_let_may_fail(maybe: Option<u8>) {
    let Some(_value) = maybe; //~ E0005
}

fn a_closure_parameter_may_fail() {
    let _get = |Some(value): Option<u8>| value; //~ E0005
}

#[logic]
fn misses_in_logic(maybe: Option<u8>) -> u8 {
    match maybe { //~ E0004
        Some(value) => value,
    }
}

#[ensures(match result { Some(_) => true })] //~ E0004
fn misses_in_a_contract() -> Option<u8> {
    None
}

#[logic]
#[ensures(false)] //~ postcondition
fn every_type_has_values_in_logic(void: Void) {
    match void {}
}
