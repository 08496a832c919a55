// Type errors, each with rustc's code.

mod closed {
    pub struct Secret {
        pub open: u8,
        hidden: u8,
    }

    impl Secret {
        fn peek(&self) -> u8 {
            self.hidden
        }
    }
}

pub struct Point {
    x: u8,
    y: u8,
}

fn takes(_: u8) {}

pub fn mismatch() -> u8 {
    true //~ E0308
}

pub fn mixed_widths(a: u8, b: u16) {
    let _ = a + b; //~ E0308
}

pub fn branches_differ(b: bool) {
    let _ = if b { 1u8 } else { 'x' }; //~ E0308
}

pub fn no_else(b: bool) -> u8 {
    if b { 1 } //~ E0317
}

pub fn shared_is_not_mutable(x: &u8) -> &mut u8 {
    x //~ E0308
}

pub fn infinite_type() {
    let mut x = None;
    x = Some(Box::new(x)); //~ E0308
}

pub fn arity() {
    takes(1, 2); //~ E0061
}

pub fn closure_arity() {
    let f = |x: u8| x;
    f(); //~ E0057
}

pub fn unknown_field(p: Point) -> u8 {
    p.z //~ E0609
}

pub fn missing_field() -> Point {
    Point { x: 1 } //~ E0063
}

pub fn extra_field() -> Point {
    Point { x: 1, y: 2, z: 3 } //~ E0560
}

pub fn private_field(s: closed::Secret) -> u8 {
    s.hidden //~ E0616
}

pub fn private_field_in_a_pattern(s: closed::Secret) {
    let closed::Secret { hidden, .. } = s; //~ E0451
}

pub fn private_field_from_a_base(s: closed::Secret) -> closed::Secret {
    closed::Secret { open: 1, ..s } //~ E0451
}

pub fn private_method(s: closed::Secret) -> u8 {
    s.peek() //~ E0624
}

pub fn unknown_method(p: Point) {
    p.shift(); //~ E0599
}

pub fn misspelt_method(mut v: Vec<u8>) {
    v.psuh(1); //~ E0599
}

pub fn no_pointer(x: u8) -> u8 {
    *x //~ E0614
}

pub fn no_index(p: Point) -> u8 {
    p[0] //~ E0608
}

pub fn signed_index(a: [u8; 2], i: i32) -> u8 {
    a[i] //~ E0277
}

pub fn no_operator<T>(a: T, b: T) -> bool {
    a < b //~ E0369
}

pub fn negated_unsigned(x: u8) -> u8 {
    -x //~ E0600
}

pub fn bad_cast(x: u32) -> char {
    x as char //~ E0604
}

pub fn no_place() {
    1 = 2; //~ E0070
}

pub fn repeated_value_must_be_copy(p: Point) -> [Point; 2] {
    [p; 2] //~ E0277
}

pub fn uneven_alternatives(o: Option<u8>) {
    let (Some(x) | None) = o; //~ E0408
}

pub fn bound_twice(p: (u8, u8)) {
    let (a, a) = p; //~ E0416
}

pub fn too_few_subpatterns(o: Option<u8>) {
    if let Some() = o {} //~ E0023
}

pub fn break_from_a_closure() {
    loop {
        let _ = || break; //~ E0267
    }
}

pub fn value_from_while() {
    while true {
        break 1; //~ E0571
    }
}

pub fn question_mark_needs_a_result(o: Option<u8>) -> u8 {
    o? //~ E0277
}

pub fn let_else_must_leave(o: Option<u8>) {
    let Some(_) = o else {}; //~ E0308
}

pub fn unsized_variable(s: &[u8]) {
    let all = *s; //~ E0277
}

pub fn which_lifetime(a: &u8, b: &u8) -> &u8 { //~ E0106
    a
}

pub fn undeclared_lifetime(a: &'a u8) {} //~ E0261

pub fn extra_argument(p: Point<u8>) {} //~ E0107

pub struct Endless(Option<Endless>); //~ E0072

pub fn nothing_decides() {
    let _v = Vec::new(); //~ unsupported
}

pub fn caller_of_a_broken_signature() {
    extra_argument(Point { x: 1, y: 2 }); //~ unsupported
}

mod sealed {
    pub struct Even(u8);
}

pub fn private_constructor_as_a_value() {
    let _ = sealed::Even; //~ E0603
}

pub fn slices_cannot_be_moved(a: &mut [u8], b: &mut [u8]) {
    std::mem::swap(a, b); //~ E0277
}

pub fn unsizing_within_a_cell(c: std::rc::Rc<std::cell::RefCell<[u8; 2]>>) -> std::rc::Rc<std::cell::RefCell<[u8]>> {
    c //~ unsupported
}
