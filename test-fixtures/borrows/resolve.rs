// Where borrows are resolved: each case of section 5 of "Prophecies in practice", and a twin that claims too much.
use creusot_std::prelude::*;

pub struct Even {
    pub n: u32,
}

impl Invariant for Even {
    #[logic(open)]
    fn invariant(self) -> bool {
        pearlite! { self.n@ % 2 == 0 }
    }
}

#[ensures((^*cell)@ == 9)]
pub fn fill(cell: Box<&mut u32>) {
    **cell = 9;
}

// The lifetime of a borrow may be shorter than its scope.

pub fn ends_before_its_scope() {
    let mut n = 1u32;
    let _unused = &mut n;
    n += 1;
    proof_assert!(n@ == 2);
}

pub fn not_before_its_last_use() {
    let mut n = 1u32;
    let r = &mut n;
    proof_assert!(^r == *r); //~ assertion
    *r = 2;
}

#[ensures(^a == *a)]
pub fn dead_argument(a: &mut u32) {}

#[ensures(^a == *a)]
pub fn unused_result(a: &mut u32) {
    std::convert::identity(a);
}

// A place that was moved on one path is resolved on the other.

#[ensures(if go { (^*cell)@ == 9 } else { ^*cell == **cell })]
pub fn moved_on_one_path(cell: Box<&mut u32>, go: bool) {
    if go {
        fill(cell);
    }
}

#[ensures(^*cell == **cell)] //~ postcondition
pub fn moved_path_is_not_resolved(cell: Box<&mut u32>, go: bool) {
    if go {
        fill(cell);
    }
}

#[ensures(result@ == if go { 4 } else { 0 })]
pub fn initialised_on_one_path(go: bool) -> u32 {
    let mut n = 0;
    let r;
    if go {
        r = &mut n;
        *r = 4;
    }
    n
}

// Places are resolved one by one.

#[ensures(^pair.0 == *pair.0 && result == pair.1)]
pub fn partial_move<'a>(pair: (&mut u32, Box<&'a mut u32>)) -> Box<&'a mut u32> {
    pair.1
}

#[ensures(^*pair.1 == **pair.1)] //~ postcondition
pub fn moved_part_is_not_resolved<'a>(pair: (&mut u32, Box<&'a mut u32>)) -> Box<&'a mut u32> {
    pair.1
}

pub enum Choice<'a, 'b> {
    Both(&'a mut u32, &'b mut u32),
    One(&'b mut u32),
}

#[ensures(match choice { Choice::Both(a, b) => result == Some(a) && ^b == *b, Choice::One(b) => ^b == *b })]
pub fn rest_of_a_variant<'a>(choice: Choice<'a, '_>) -> Option<&'a mut u32> {
    match choice {
        Choice::Both(a, _) => Some(a),
        _ => None,
    }
}

#[ensures(match choice { Choice::Both(a, _) => ^a == *a, _ => true })] //~ postcondition
pub fn moved_field_of_a_variant<'a>(choice: Choice<'a, '_>) -> Option<&'a mut u32> {
    match choice {
        Choice::Both(a, _) => Some(a),
        _ => None,
    }
}

#[ensures(result == (1u32, 2u32))]
pub fn sibling_of_a_frozen_part() -> (u32, u32) {
    let (mut p, mut q) = (0, 0);
    let pair = (&mut p, &mut q);
    let first = &mut *pair.0;
    *pair.1 = 2;
    assert!(q == 2);
    *first = 1;
    (p, q)
}

// Overwriting gives up the old value.

#[ensures(^a == *a && (^b)@ == 1)]
pub fn overwritten<'a>(mut a: &'a mut u32, b: &'a mut u32) {
    a = b;
    *a = 1;
}

#[ensures(^*slot == **slot && ^slot == b)]
pub fn overwritten_behind_a_borrow<'a>(slot: &mut &'a mut u32, b: &'a mut u32) {
    *slot = b;
}

#[ensures(^b == *b)] //~ postcondition
pub fn new_value_is_not_resolved<'a>(slot: &mut &'a mut u32, b: &'a mut u32) {
    *slot = b;
}

#[ensures(result == (0u32, 5u32))]
pub fn overwritten_element() -> (u32, u32) {
    let (mut p, mut q) = (0, 0);
    let mut all = [&mut p];
    all[0] = &mut q;
    *all[0] = 5;
    (p, q)
}

// A frozen place waits for its borrow, unless its scope ends first.

pub fn frozen_place_waits(e: &mut Even) {
    let n = &mut e.n;
    *n = 2;
}

pub fn frozen_place_is_checked(e: &mut Even) {
    let n = &mut e.n;
    *n = 3; //~ type-invariant
}

pub fn borrows_end_before_their_lenders(e: &mut Even) {
    let whole = &mut *e;
    let n = &mut whole.n;
    *n = 4;
}

pub fn frozen_past_its_scope(e: &mut Even) -> &mut u32 {
    &mut e.n //~ type-invariant
}

pub fn frozen_and_overwritten<'a>(mut e: &'a mut Even, other: &'a mut Even) {
    let n = &mut e.n;
    e = other; //~ type-invariant
    *n = 1;
}

// Loops.

#[ensures(^a == *a)]
pub fn dead_at_a_loop_head(a: &mut u32, mut rounds: u32) {
    #[invariant(^a == *a)]
    while rounds > 0 {
        rounds -= 1;
    }
}

pub fn live_at_a_loop_head(a: &mut u32, mut rounds: u32) {
    #[invariant(^a == *a)] //~ invariant-entry invariant-preserved
    while rounds > 0 {
        *a = rounds;
        rounds -= 1;
    }
}

#[ensures((^a)@ == 7)]
pub fn given_up_by_a_break(a: &mut u32, mut rounds: u32) {
    #[invariant(true)]
    loop {
        let r = &mut *a;
        *r = 7;
        if rounds == 0 {
            break;
        }
        rounds -= 1;
        *r = 0;
    }
}

// No borrow gets away unresolved.

pub fn cast_to_a_pointer(e: &mut Even) -> *mut Even {
    e.n = 2;
    e as *mut Even
}

pub fn cast_with_a_broken_invariant(e: &mut Even) -> *mut Even {
    e.n = 1;
    ({ e }) as *mut Even //~ type-invariant
}

pub fn repeated_zero_times(e: &mut Even) {
    e.n = 1;
    let _none = [e; 0]; //~ unsupported
}
