//! Gnome sort of any ordered type. The gnome steps forward while the two items behind it are in order, and otherwise
//! swaps them and steps back.
use creusot_std::prelude::*;

/// The first `count` items are in order.
#[logic(open)]
pub fn ascending<T: OrdLogic>(items: Seq<T>, count: Int) -> bool {
    pearlite! { forall<a, b> 0 <= a && a < b && b < count ==> items[a] <= items[b] }
}

/// The program's `<=` compares deep models, so the order is stated on them.
#[ensures((^items)@.permutation_of(items@))]
#[ensures(ascending((^items).deep_model(), items@.len()))]
pub fn sort<T>(items: &mut [T])
where
    T: Ord + DeepModel<DeepModelTy: OrdLogic>,
{
    let unsorted = snapshot!(items@);
    let mut gnome = 1;
    #[invariant(1 <= gnome@)]
    #[invariant(items@.permutation_of(*unsorted))]
    #[invariant(ascending((*items).deep_model(), gnome@))]
    while gnome < items.len() {
        if items[gnome - 1] <= items[gnome] {
            gnome += 1;
        } else {
            items.swap(gnome - 1, gnome);
            if gnome > 1 {
                gnome -= 1;
            }
        }
    }
}
