// Borrows against scopes and signatures. rustc gives each marked error too, and accepts the rest.
use creusot_std::prelude::*;

pub struct Reset<'a>(pub &'a mut u8);

impl Drop for Reset<'_> {
    fn drop(&mut self) {
        *self.0 = 0;
    }
}

pub struct Reader<'a>(pub &'a u8);
pub struct Slot<'s, 'a>(pub &'s mut &'a u8);

pub trait Source {
    type Item;
    fn get(self) -> Self::Item;
}

impl<'a> Source for Reader<'a> {
    type Item = &'a u8;
    fn get(self) -> &'a u8 {
        self.0
    }
}

pub trait Store<T> {
    fn store(&mut self, item: T);
}

impl<'a> Store<&'a u8> for Reader<'a> {
    fn store(&mut self, item: &'a u8) {
        self.0 = item;
    }
}

pub fn same<T>(value: T) -> T {
    value
}

pub fn keep<T: 'static>(_: T) {}

pub fn outlives_its_scope() -> u8 {
    let r;
    {
        let n = 1;
        r = &n; //~ E0597
    }
    *r
}

pub fn dropped_before_its_borrower() {
    let _reset;
    let mut n = 1;
    _reset = Reset(&mut n); //~ E0597
}

pub fn outlives_its_statement() -> u8 {
    let r = same(&same(1)); //~ E0716
    *r
}

pub fn extended_by_let() -> u8 {
    let pair = (&same(1), Reader(&same(2)));
    *pair.1.0
}

pub fn promoted() -> &'static Option<u8> {
    &Some(1 + 2)
}

pub fn not_promoted() -> &'static u8 {
    &same(3) //~ E0515
}

pub fn returns_a_local(n: u8, _: &u8) -> &u8 {
    &n //~ E0515
}

pub fn out_of_a_destructor<'a>(reset: Reset<'a>) -> &'a mut u8 {
    &mut *reset.0 //~ E0713
}

pub fn unrelated<'a, 'b>(_: &'a u8, b: &'b u8) -> &'a u8 {
    b //~ lifetime
}

pub fn related_by_a_bound<'a, 'b: 'a>(_: &'a u8, b: &'b u8) -> &'a u8 {
    b
}

pub fn related_by_nesting<'a, 'b>(r: &'a &'b u8) -> &'a u8 {
    *r
}

pub fn related_by_a_field<'s, 'a>(slot: Slot<'s, 'a>) -> &'s u8 {
    *slot.0
}

pub fn unnamed<'a>(_: &'a u8, b: &u8) -> &'a u8 {
    b //~ E0621
}

pub fn copied_out_of_a_shared_one<'a, 'b>(r: &'a &'b u8) -> &'b u8 {
    &**r
}

pub fn reborrowed_past_the_outer_one<'a, 'b>(r: &'a mut &'b mut u8) -> &'b mut u8 {
    &mut **r //~ lifetime
}

pub fn covariant<'a>(reader: Reader<'static>) -> Reader<'a> {
    reader
}

pub fn invariant<'s, 'a>(slot: Slot<'s, 'static>) -> Slot<'s, 'a> {
    slot //~ lifetime
}

pub fn stored_for_the_caller(out: &mut &u8) {
    let n = 1;
    *out = &n; //~ E0597
}

pub fn annotated() {
    let n = 1;
    let _r: &'static u8 = &n; //~ E0597
}

pub fn escapes_by_a_bound(r: &u8) {
    keep(r); //~ E0521
}

pub fn parameter_may_borrow<T>(value: T) {
    keep(value); //~ E0310
}

pub fn through_an_associated_type(mut n: u8) -> u8 {
    let r = Reader(&n).get();
    n = 1; //~ E0506
    *r
}

pub fn through_an_impl(mut n: u8) -> u8 {
    let mut reader = Reader(&0);
    reader.store(&n);
    n = 1; //~ E0506
    *reader.0
}

pub fn returned_on_one_path(pair: &mut (u8, u8)) -> &mut u8 {
    let first = &mut pair.0;
    if *first == 0 {
        return first;
    }
    &mut pair.0 //~ E0499
}

pub fn closure_outlives_its_capture(n: u8) -> impl Fn() -> u8 {
    || n //~ E0373
}

pub fn closure_returns_its_capture(mut n: u8) -> u8 {
    let shared = &n;
    let get = || shared;
    let r = get();
    n = 1; //~ E0506
    *r
}

pub fn closure_stores_its_argument() -> u8 {
    let mut kept = &0;
    let mut store = |r| kept = r;
    {
        let n = 1;
        store(&n); //~ E0597
    }
    *kept
}

pub fn lend<F: FnMut(&u8)>(_: F) {}

pub fn closure_keeps_a_short_borrow() -> u8 {
    let mut kept = &0;
    lend(|r| kept = r); //~ E0521
    *kept
}

pub fn closure_lends_its_capture(mut n: u8) {
    let mut get = || &mut n; //~ lifetime
    get();
}

pub fn choose<F: for<'a, 'b> Fn(&'a u8, &'b u8) -> &'a u8>(_: F) {}

pub fn closure_returns_the_promised_argument() {
    choose(|a, _| a);
}

pub fn closure_returns_the_other_argument() {
    choose(|_, b| b); //~ lifetime
}

pub fn closure_returns_a_capture_for_any_lifetime(n: u8) {
    let r = &n; //~ E0597
    choose(move |_, _| r);
}

pub fn with_slot<'a, F: for<'s> FnOnce(Slot<'s, 'a>) -> &'s u8>(_: F) {}

pub fn closure_relies_on_an_implied_bound(n: u8) {
    let r = &n;
    with_slot(move |_| r);
}

pub struct Mapped<S, F>(pub S, pub F);

impl<B, S: Source, F: FnOnce(S::Item) -> B> Source for Mapped<S, F> {
    type Item = B;
    #[trusted]
    fn get(self) -> B {
        (self.1)(self.0.get())
    }
}

pub fn result_of_a_stored_closure(mut n: u8) -> &'static u8 {
    let r = Mapped(Reader(&n), |_| &7).get();
    n = 1;
    r
}

pub fn argument_through_a_stored_closure(mut n: u8) -> u8 {
    let r = Mapped(Reader(&n), |r| r).get();
    n = 1; //~ E0506
    *r
}
