// A destructor's contract holds where it has run, and nowhere else.
use creusot_std::prelude::*;

pub struct Mark<'a>(&'a mut u8);

impl Drop for Mark<'_> {
    #[ensures((*(^self).0)@ == 1 && ^(^self).0 == ^(*self).0)]
    fn drop(&mut self) {
        *self.0 = 1;
    }
}

#[ensures(result@ == 1)]
#[ensures(result@ == 0)] //~ postcondition
pub fn runs_inside_a_container() -> u8 {
    let mut n = 0;
    drop(Some(Box::new(Mark(&mut n))));
    n
}

#[ensures(result@ == 1)] //~ postcondition
pub fn does_not_run_when_forgotten() -> u8 {
    let mut n = 0;
    std::mem::forget(Mark(&mut n));
    n
}

pub struct Hang;

impl Drop for Hang {
    #[ensures(false)]
    fn drop(&mut self) {
        loop {}
    }
}

#[ensures(false)]
pub fn never_returns() {
    let _hang = Hang;
}

pub fn runs_only_at_the_end_of_the_scope() {
    let _hang = Hang;
    panic!() //~ panic
}

#[requires(!resolve(value))]
pub fn panics_before_dropping<T>(value: T) {
    panic!()
}

pub fn an_endless_destructor_is_no_excuse() {
    panics_before_dropping(Hang) //~ precondition
}

#[ensures(result@ == if mark { 1 } else { 0 })]
#[ensures(result@ == 1)] //~ postcondition
pub fn runs_only_where_there_is_a_value(mark: bool) -> u8 {
    let mut n = 0;
    {
        let _guard;
        if mark {
            _guard = Mark(&mut n);
        }
    }
    n
}
