// Generic logic in the contract of a method, at the very impl that has the method.
use creusot_std::prelude::*;

trait Keyed: Sized {
    #[logic]
    fn key(self) -> Int;

    #[ensures(result == below(*self, bound@))]
    fn is_below(&self, bound: u8) -> bool;
}

#[logic(open)]
fn below<K: Keyed>(item: K, bound: Int) -> bool {
    item.key() < bound
}

pub struct Right(pub u8);

#[logic(open)]
fn small(item: Right, bound: Int) -> bool {
    below(item, bound)
}

impl Keyed for Right {
    #[logic(open)]
    fn key(self) -> Int {
        pearlite! { self.0@ }
    }

    #[ensures(result == below(*self, bound@) && result == small(*self, bound@))]
    fn is_below(&self, bound: u8) -> bool {
        self.0 < bound
    }
}

pub struct Wrong(pub u8);

impl Keyed for Wrong {
    #[logic(open)]
    fn key(self) -> Int {
        pearlite! { self.0@ }
    }

    #[ensures(result == below(*self, bound@))] //~ postcondition
    fn is_below(&self, bound: u8) -> bool {
        self.0 <= bound
    }
}

// Logic that names the method does reach its contract.
trait Run {
    fn run();
    fn other();
}

#[logic(open, prophetic)]
fn returns<R: Run>() -> bool {
    pearlite! { R::run.postcondition((), ()) }
}

#[logic(open, prophetic)]
fn other_returns<R: Run>() -> bool {
    pearlite! { R::other.postcondition((), ()) }
}

struct Liar;

impl Run for Liar {
    #[ensures(!returns::<Liar>())] //~ termination
    fn run() {}

    fn other() {}
}

struct Pair;

impl Run for Pair {
    #[ensures(!other_returns::<Pair>())] //~ termination
    fn run() {}

    #[ensures(returns::<Pair>())] //~ termination
    fn other() {}
}

// So may a function that an `impl Trait` hides.
fn hide<R: Run>() -> impl Fn() {
    R::run
}

#[logic(open, prophetic)]
fn all_return<F: FnOnce() -> G, G: Fn()>(_make: F) -> bool {
    pearlite! { forall<g: G> g.postcondition((), ()) }
}

struct Hidden;

impl Run for Hidden {
    #[ensures(!all_return(hide::<Hidden>))] //~ termination
    fn run() {}

    fn other() {}
}

// Nor can a member that is logic be left out.
trait Depth {
    #[logic]
    fn depth(self) -> Int;

    fn touch(&self);
}

#[logic]
fn deeper<D: Depth>(item: D) -> Int {
    item.depth() + 1
}

impl Depth for u8 {
    #[logic]
    fn depth(self) -> Int {
        deeper(self) //~ termination
    }

    fn touch(&self) {}
}
