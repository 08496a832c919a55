// A crate may implement a trait for a reference to its own type, or a box of it. The methods are still those of std.
use creusot_std::prelude::*;

#[derive(PartialEq)]
pub struct Tag(pub u8);

impl DeepModel for &Tag { //~ unsupported
    type DeepModelTy = bool;
    #[logic(open)]
    fn deep_model(self) -> bool { true } //~ unsupported
}

pub fn all_alike(a: &Tag, b: &Tag) { //~ unsupported
    assert!(<&Tag as PartialEq>::eq(&a, &b));
}
