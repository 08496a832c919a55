// Each proof here depends on the type that inference picks.
use creusot_std::prelude::*;

pub fn literal_defaults_to_i32() {
    let x = 2_000_000_000;
    let _ = x + x; //~ overflow
}

pub fn later_use_decides_the_literal() -> u64 {
    let x = 2_000_000_000;
    x + x
}

pub fn cast_decides_only_a_literal() {
    let x = 300;
    assert!(x as u8 == 44);
    assert!((if x > 0 { 300 } else { 0 }) as u8 == 44);
    assert!(4_000_000_000 as u32 > 0);
    assert!(97 as char == 'a');
}

pub fn cast_does_not_reach_into_a_shift() -> u64 {
    (1 << 40) as u64 //~ shift
}

pub fn index_makes_usize(a: [u8; 3]) -> u8 {
    let i = 0;
    let _ = i - 1; //~ overflow
    a[i]
}

pub fn smallest_literal() {
    let x: i8 = -128;
    assert!(x == i8::MIN);
}

pub fn element_from_a_later_push() {
    let mut v = Vec::new();
    v.push(255);
    let last: u8 = v[0];
    let _ = last + 1; //~ overflow
}

pub fn through_references(a: &u8) -> u8 {
    a / 2 + 1
}

pub fn through_references_overflows(a: &u8) -> u8 {
    a + 1 //~ overflow
}

#[ensures(result@ == 3)]
pub fn branches_that_leave(b: bool) -> u16 {
    let x = if b { return 3 } else { 1 };
    let y = match x {
        1 => 2,
        _ => unreachable!(),
    };
    x + y
}

#[ensures(result@ == if b { 1 } else { 2 })]
pub fn labelled_values(b: bool) -> u8 {
    let x = 'found: {
        if b {
            break 'found 1;
        }
        2
    };
    loop {
        break x;
    }
}

pub fn destructuring_assignment() {
    struct Pair {
        a: u8,
        b: u8,
    }
    let (mut x, mut y) = (1, 2);
    (x, y) = (y, x);
    assert!(x == 2 && y == 1);
    Pair { a: x, .. } = Pair { a: 7, b: 8 };
    [_, y] = [3, 4];
    assert!(x == 7);
    assert!(y == 3); //~ assertion
}

const WIDTH: usize = 2;
const AREA: usize = WIDTH * (WIDTH + 1);
const fn twice(n: usize) -> usize {
    n * 2 //~ overflow
}

pub fn lengths_are_evaluated() {
    let a = [0u8; AREA];
    let b: [u8; twice(3)] = a;
    let _ = b[5];
    let i = 6;
    let _ = b[i]; //~ bounds
}

#[ensures(result == (n@ >= 2 && n@ < 6))]
pub fn constants_in_patterns(n: usize) -> bool {
    match n {
        WIDTH => true,
        WIDTH..AREA => true,
        _ => false,
    }
}

pub enum Level {
    Low = -1,
    Middle,
    High = 1 << 4,
}

pub fn discriminants() {
    assert!(Level::Middle as i32 == 0);
    assert!(Level::High as i32 == 16);
    assert!(Level::Low as u8 == 1); //~ assertion
}

type Table<T = u8> = [T; 2];

#[ensures(result@ == N@)]
fn length<T, const N: usize>(_: &[T; N]) -> usize {
    N
}

pub fn const_arguments(t: Table) {
    assert!(length(&t) == 2);
    assert!(length::<_, { 1 + 2 }>(&[1, 2, 3]) == 2); //~ assertion
}

pub struct Narrow(pub u8);
pub struct Wide(pub u16);

impl From<Narrow> for Wide {
    #[ensures(result.0@ == narrow.0@ + 1)]
    fn from(narrow: Narrow) -> Wide {
        Wide(narrow.0 as u16 + 1)
    }
}

#[ensures(match (r, result) { (Ok(a), Ok(b)) => a == b, (Err(a), Err(b)) => b.0@ == a.0@ + 1, _ => false })]
pub fn question_mark_converts(r: Result<u8, Narrow>) -> Result<u8, Wide> {
    Ok(r?)
}

#[ensures(result != None)] //~ postcondition
pub fn question_mark_returns(o: Option<u8>) -> Option<u8> {
    Some(o?)
}

pub fn macros_keep_their_variables() {
    let x = 1;
    macro_rules! first {
        () => {
            x
        };
    }
    macro_rules! shadow {
        ($e:expr) => {{
            let x = 5;
            $e + x
        }};
    }
    let x = 2;
    assert!(first!() == 1);
    assert!(shadow!(x) == 7);
    assert!(first!() == x); //~ assertion
}

#[ensures(result == match o { Some(x) => x / 2u8, None => 9u8 })]
pub fn try_blocks_catch_the_question_mark(o: Option<u8>) -> u8 {
    let half = try { o? / 2 };
    half.unwrap_or(9)
}
