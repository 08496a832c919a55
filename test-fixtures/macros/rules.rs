// `macro_rules!` in each position, and hygiene.
use creusot_std::prelude::*;

macro_rules! double {
    ($value:expr) => { $value * 2 };
}

#[ensures(result@ == 6)]
fn fragments_keep_their_precedence() -> u32 {
    double!(1 + 2)
}

#[ensures(result@ == 5)] //~ postcondition
fn fragments_are_not_pasted() -> u32 {
    double!(1 + 2)
}

fn failure_is_shown_at_the_call(x: u8) -> u8 {
    double!(x) //~ overflow
}

macro_rules! plus_ten {
    ($value:expr) => {{
        let x = 10;
        x + $value
    }};
}

#[ensures(result@ == 11)]
fn locals_of_a_macro_are_its_own() -> u32 {
    let x = 1;
    plus_ten!(x)
}

#[ensures(result@ == 20)] //~ postcondition
fn locals_of_a_macro_capture_nothing() -> u32 {
    let x = 1;
    plus_ten!(x)
}

#[ensures(result@ == 1)]
fn a_macro_sees_the_locals_of_its_definition() -> u32 {
    let x = 1;
    macro_rules! read {
        () => { x };
    }
    let x = 2;
    read!()
}

#[ensures(result@ == 2)] //~ postcondition
fn a_macro_sees_no_later_local() -> u32 {
    let x = 1;
    macro_rules! read {
        () => { x };
    }
    let x = 2;
    read!()
}

macro_rules! read_x {
    () => { x };
}

fn a_macro_of_a_module_sees_no_local(x: u32) -> u32 {
    read_x!() //~ E0425
}

macro_rules! once {
    ($body:expr) => {
        'outer: loop {
            $body;
            break 'outer;
        }
    };
}

#[ensures(result@ == 0)]
fn labels_are_hygienic() -> u32 {
    let mut x = 0;
    'outer: {
        once!(break 'outer);
        x = 1;
    }
    x
}

macro_rules! declare {
    ($name:ident: $type:ty = $value:expr) => {
        let mut $name: $type = $value;
        $name += 1;
    };
}

macro_rules! pair {
    ($first:pat) => { ($first, _) };
}

macro_rules! both {
    ($type:ty) => { ($type, $type) };
}

#[ensures(result@ == 4)]
fn statements_patterns_and_types() -> u8 {
    declare!(x: u8 = 3);
    let pair!(y): both!(u8) = (x, 0);
    y
}

macro_rules! successor {
    ($($name:ident: $type:ty),*) => {$(
        #[requires(x < <$type>::MAX)]
        #[ensures(result@ == x@ + 1)]
        fn $name(x: $type) -> $type {
            x + 1
        }
    )*};
}

successor!(next_u8: u8, next_i64: i64);

macro_rules! unchecked_successor {
    ($name:ident) => {
        fn $name(x: u8) -> u8 {
            x + 1 //~ overflow
        }
    };
}

unchecked_successor!(next_unchecked);

struct Counter(u8);

macro_rules! getter {
    ($name:ident, $field:tt) => {
        #[ensures(result == self.$field)]
        fn $name(&self) -> u8 {
            self.$field
        }
    };
}

impl Counter {
    getter!(count, 0);
}

#[ensures(result@ == 3)]
fn generated_functions_have_contracts() -> u8 {
    next_u8(Counter(2).count())
}

#[ensures(result@ == 2)]
fn disabled_code_is_gone() -> u8 {
    #[cfg(not(creusot))]
    panic!();
    #[cfg(portent)]
    {
        if cfg!(test) { 1 } else { 2 }
    }
    #[cfg(not(portent))]
    {
        3
    }
}

#[ensures(result@ == 0)] //~ postcondition
fn nothing_is_known_of_a_line_number() -> u32 {
    line!()
}
