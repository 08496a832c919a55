// Guards after alternatives, trusted assertions, and what is trusted although Portent cannot read it.
use creusot_std::prelude::*;

#[logic]
fn positive(pair: (Int, Int), other: Option<Int>) -> Int {
    match (pair, other) {
        ((n, _) | (_, n), _) | (_, Some(n)) if n > 0 => n,
        _ => 0,
    }
}

#[ensures(positive((1, 2), None) == 1 && positive((0, 2), Some(3)) == 2)]
#[ensures(positive((0, 0), Some(3)) == 3 && positive((0, 0), None) == 0)]
#[ensures(positive((0, 2), None) == 0)] //~ postcondition
fn each_alternative() {}

#[ensures(match pair { (n, _) | (_, n) if n == 0u8 => false, _ => true })] //~ postcondition
#[requires(pair.0 != 0u8)]
fn in_a_clause(pair: (u8, u8)) {}

fn assumed(n: u8, m: u8) -> u8 {
    #[trusted]
    proof_assert!(n@ > 0);
    proof_assert!(m@ > 0); //~ assertion
    m / n
}

#[logic]
#[ensures(n > 5 ==> n % 2 == 0)]
#[ensures(n % 2 == 0)] //~ postcondition
fn only_on_its_branch(n: Int) {
    if n > 5 {
        #[trusted]
        proof_assert!(n % 2 == 0);
    }
}

#[trusted]
#[ensures(false)]
async fn later() {}

fn starts() {
    later(); //~ unsupported
}

struct Once<T>(T);

impl<T> Iterator for Once<T> {
    type Item = bool;

    #[ensures(result == None)]
    fn next(&mut self) -> Option<bool> { //~ refinement
        None
    }
}

impl IteratorSpec for Once<u8> {
    #[logic]
    fn produces(self, visited: Seq<bool>, after: Self) -> bool {
        true
    }

    #[logic]
    fn completed(&mut self) -> bool {
        false
    }

    #[logic(law)]
    fn produces_refl(self) {}

    #[logic(law)]
    fn produces_trans(a: Self, ab: Seq<bool>, b: Self, bc: Seq<bool>, c: Self) {}
}

/// Creusot's prelude is not imported here, so its traits hide nothing.
mod plain {
    trait Lookup {
        fn resolve(&self) -> u8;
    }

    impl Lookup for Vec<u8> {
        fn resolve(&self) -> u8 {
            0
        }
    }

    fn own_method(names: Vec<u8>) -> u8 {
        names.resolve()
    }
}
