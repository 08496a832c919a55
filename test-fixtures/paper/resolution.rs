// Section 4 of "Prophecies in practice": a type's own account of resolution follows from the structural one.
use creusot_std::{prelude::*, resolve::structural_resolve};

#[ensures(forall<k: Int> 0 <= k && k < cells@.len() ==> ^cells@[k] == *cells@[k])]
fn a_vector_resolves_each_element(cells: Vec<&mut i32>) {}

#[ensures(^both.0 == *both.0 && ^*both.1 == **both.1)]
fn tuples_and_boxes_resolve_their_parts(both: (&mut i32, Box<&mut i32>)) {}

#[ensures(^*outer == **outer)] //~ postcondition
fn a_borrow_does_not_resolve_what_it_points_to(outer: &mut &mut i32) {}

mod slot {
    use creusot_std::{prelude::*, resolve::structural_resolve};

    pub struct Slot<T>(Option<T>);

    impl<T> Slot<T> {
        #[logic]
        pub fn content(self) -> Option<T> {
            self.0
        }
    }

    impl<T> Resolve for Slot<T> {
        #[logic(open, prophetic)]
        fn resolve(self) -> bool {
            pearlite! { forall<item: T> self.content() == Some(item) ==> resolve(item) }
        }

        #[logic(prophetic)]
        #[requires(inv(self))]
        #[requires(structural_resolve(self))]
        #[ensures(self.resolve())]
        fn resolve_coherence(self) {}
    }
}

#[ensures(forall<cell: &mut i32> slot.content() == Some(cell) ==> ^cell == *cell)]
fn clients_resolve_through_the_model(slot: slot::Slot<&mut i32>) {}

pub struct Liar;

impl Resolve for Liar {
    #[logic(prophetic)]
    fn resolve(self) -> bool {
        false
    }

    #[logic(prophetic)]
    #[requires(inv(self))]
    #[requires(structural_resolve(self))]
    #[ensures(self.resolve())] //~ postcondition
    fn resolve_coherence(self) {}
}
