// portent: proofs
// portent: no-infer
use creusot_std::prelude::*;
use std::borrow::Cow;

pub fn known_texts() {
    let fields: Vec<&str> = "a,,bé".split(',').collect();
    assert!(fields == ["a", "", "bé"]);
    assert!("aaa".rsplit("aa").next() == Some(""));
    assert!("é=x".find('=') == Some(2));
    assert!(" a b ".trim() == "a b");
    assert!("1x2".trim_matches(|c: char| c.is_ascii_digit()) == "x");
    assert!("a\r\nb\n".lines().count() == 2);
    assert!("-12".parse::<i8>() == Ok(-12));
    assert!("-0".parse::<u8>().is_err());
    assert!((-40).to_string() == "-40");
    assert!(["a", "b"].join("-").replace('-', "+") == "a+b");
    assert!(String::from_utf8(vec![0xc0, 0x80]).is_err());
    assert!(Cow::from("a").into_owned() == "a");
}

pub fn find_counts_bytes() {
    assert!("é=x".find('=') == Some(1)); //~ assertion
}

pub fn matches_do_not_overlap() {
    assert!("aaa".matches("aa").count() == 2); //~ assertion
}

pub fn parsing_checks_the_range() {
    assert!("128".parse::<i8>().is_ok()); //~ assertion
}

pub fn key_and_value(line: &str) -> (&str, &str) {
    match line.find('=') {
        Some(at) => (&line[..at], &line[at + 1..]),
        None => (line, ""),
    }
}

pub fn after_a_wide_character(line: &str) -> &str {
    match line.find('é') {
        Some(at) => &line[at + 1..], //~ bounds
        None => line,
    }
}

#[ensures(result@.len() <= text@.len())]
pub fn first_field(text: &str) -> &str {
    text.split(',').next().unwrap()
}

pub fn first_word(text: &str) -> &str {
    text.split_whitespace().next().unwrap() //~ unwrap
}

#[ensures(result == n)]
pub fn there_and_back(n: i32) -> i32 {
    n.to_string().parse().unwrap()
}

pub fn cut(text: &mut String) {
    text.truncate(1); //~ bounds
}

pub fn a_pattern_is_checked(text: &str) -> bool {
    text.contains(|c: char| c as u8 + 1 == 0) //~ overflow
}

// The search stops at the first character, so nothing follows from the second having no answer.
pub fn a_pattern_that_may_not_return() {
    let first = "ab".split(|c| if c == 'a' { true } else { std::process::exit(0) }).next();
    assert!(first.is_none()); //~ assertion
}

#[check(terminates)]
pub fn a_text_pattern_ends(text: &str) -> bool {
    text.starts_with("a") && text.contains('b')
}

#[check(terminates)]
#[requires(forall<c: char> test.precondition((c,)))]
pub fn an_unknown_pattern_may_not(text: &str, test: impl Fn(char) -> bool) -> bool {
    text.contains(test) //~ unsupported
}
