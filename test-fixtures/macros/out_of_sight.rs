// What Portent cannot see or read affects only the functions that use it.
use creusot_std::prelude::*;
use rand::random;

#[derive(Clone, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Point {
    #[serde(skip)]
    pub x: u8,
}

#[ensures(result == point.x)]
pub fn unaffected(point: &Point) -> u8 {
    point.clone().x
}

pub fn unknown_function() -> u8 {
    random() //~ unsupported
}

pub fn unknown_macro() {
    log::info!("hello"); //~ unsupported
}

#[tracing::instrument] //~ unsupported
pub fn unknown_attribute() {}

#[ensure(false)] //~ unsupported
pub fn misspelt_contract() {}

pub fn bad_statement() {
    let = 1; //~ syntax
}

pub fn bad_signature(x: ) {} //~ syntax

#[requires(1 +)] //~ syntax
pub fn bad_contract() {}
