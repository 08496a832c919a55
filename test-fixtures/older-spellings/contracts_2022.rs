// Early Pearlite: prefix `@`, `===`, named invariants, `ghost!` for snapshots, and no `open` or `prophetic`.
use creusot_contracts::*;

pub struct Counter(pub u32);

impl Model for Counter {
    type ModelTy = Int;

    #[logic]
    fn model(self) -> Self::ModelTy {
        pearlite! { @self.0 }
    }
}

mod specs {
    use super::*;

    #[predicate]
    pub fn grows(counter: &mut Counter, by: Int) -> bool {
        pearlite! { @^counter === @*counter + by }
    }

    #[predicate]
    pub fn grows_by_one(counter: &mut Counter) -> bool {
        grows(counter, 1)
    }
}

#[requires(@*counter + @n <= 1000)]
#[ensures(specs::grows(counter, @n))]
pub fn add(counter: &mut Counter, n: u32) {
    let start: Ghost<u32> = ghost! { counter.0 };
    let mut i = 0;
    #[invariant(bounded, @i <= @n)]
    #[invariant(progress, @*counter === @*start + @i)]
    while i < n {
        counter.0 += 1;
        i += 1;
    }
}

#[ensures(specs::grows_by_one(counter))] //~ postcondition
pub fn forgets(counter: &mut Counter) {}

pub struct Loan<'a>(pub &'a mut u8);

#[trusted]
impl Resolve for Loan<'_> {
    #[predicate]
    fn resolve(self) -> bool {
        self.0.resolve()
    }
}

#[ensures(^loan.0 === *loan.0)]
pub fn gives_back(loan: Loan) {}
