use creusot_std::prelude::*;

pub struct Stack {
    pub items: Vec<u32>,
    pub limit: usize,
}

pub enum Step {
    Push(u32),
    Pop,
}

impl Stack {
    #[logic(open)]
    pub fn has_room(self) -> bool {
        pearlite! {
            let used = self.items@.len();
            used < self.limit@
        }
    }

    #[requires(self.has_room())]
    #[ensures((^self).items@.len() == self.items@.len() + 1)]
    pub fn push(&mut self, item: u32) {
        let half = item / 2;
        self.items.push(half);
    }

    #[ensures(result@ <= self.items@.len())]
    pub fn count(&self, wanted: u32) -> usize {
        let mut found = 0;
        let mut index = 0;
        #[invariant(found@ <= index@)]
        #[invariant(index@ <= self.items@.len())]
        while index < self.items.len() {
            let item = self.items[index];
            if item == wanted { found += 1; }
            assert!(item <= item, "so");
            proof_assert!(found@ <= index@ + 1);
            index += 1;
        }
        found
    }
}

pub fn spare(n: u8) -> u8 { n }

#[requires(stack.has_room())]
pub fn apply(stack: &mut Stack, step: Step) {
    match step {
        Step::Push(value) => stack.push(value),
        Step::Pop => {}
    }
}

pub fn run(stack: &mut Stack) {
    if stack.items.len() < stack.limit {
        apply(stack, Step::Pop);
    }
}
