//! `Mapping`: a total function. A closure in logic has this type.

use super::ops::IndexLogic;

#[builtin("map")]
#[trusted(positive(B))]
pub struct Mapping<A: ?Sized, B>(std::marker::PhantomData<fn(&A) -> B>);

impl<A: ?Sized, B> Mapping<A, B> {
    #[logic]
    #[builtin("get")]
    pub fn get(self, key: A) -> B;

    #[logic]
    #[builtin("set")]
    pub fn set(self, key: A, value: B) -> Self;

    /// The function that is `value` everywhere.
    #[logic(open, inline)]
    pub fn cst(value: B) -> Self {
        |_: A| value
    }

    #[logic(open, inline)]
    pub fn ext_eq(self, other: Self) -> bool {
        self == other
    }
}

impl<A: ?Sized, B> IndexLogic<A> for Mapping<A, B> {
    type Item = B;

    #[logic(open, inline)]
    fn index_logic(self, key: A) -> B {
        self.get(key)
    }
}
