//! Names that can only be compared.

use creusot_std::ghost::Plain;
use std::clone::exact_clone;

#[opaque]
pub struct Id(());

exact_clone!([] Id);
impl Copy for Id {}
impl Plain for Id {}
impl Eq for Id {}

impl PartialEq for Id {
    #[check(ghost)]
    fn eq(&self, other: &Self) -> bool;

    #[check(ghost)]
    fn ne(&self, other: &Self) -> bool;
}

impl DeepModel for Id {
    type DeepModelTy = Self;

    #[logic(open, inline)]
    fn deep_model(self) -> Self {
        self
    }
}
