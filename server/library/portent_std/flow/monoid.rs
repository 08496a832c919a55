//! What can flow.

/// A commutative monoid. What reaches a node by several edges is added up.
pub trait Flow: Sized {
    #[logic]
    fn zero() -> Self;

    #[logic]
    fn plus(self, other: Self) -> Self;

    #[logic]
    #[ensures(a.plus(Self::zero()) == a)]
    #[ensures(a.plus(b) == b.plus(a))]
    #[ensures(a.plus(b.plus(c)) == a.plus(b).plus(c))]
    fn laws(a: Self, b: Self, c: Self);
}

/// Counts paths.
impl Flow for Int {
    #[logic(open, inline)]
    fn zero() -> Int {
        0
    }

    #[logic(open, inline)]
    fn plus(self, other: Int) -> Int {
        self + other
    }

    #[logic]
    #[ensures(a.plus(Self::zero()) == a)]
    #[ensures(a.plus(b) == b.plus(a))]
    #[ensures(a.plus(b.plus(c)) == a.plus(b).plus(c))]
    fn laws(a: Self, b: Self, c: Self) {}
}

/// Two flows over the same nodes.
impl<A: Flow, B: Flow> Flow for (A, B) {
    #[logic(open, inline)]
    fn zero() -> Self {
        (A::zero(), B::zero())
    }

    #[logic(open, inline)]
    fn plus(self, other: Self) -> Self {
        (self.0.plus(other.0), self.1.plus(other.1))
    }

    #[logic]
    #[ensures(a.plus(Self::zero()) == a)]
    #[ensures(a.plus(b) == b.plus(a))]
    #[ensures(a.plus(b.plus(c)) == a.plus(b).plus(c))]
    fn laws(a: Self, b: Self, c: Self) {
        A::laws(a.0, b.0, c.0);
        B::laws(a.1, b.1, c.1)
    }
}
