//! What is learnt when a value is dropped.

pub trait Resolve {
    #[logic(prophetic)]
    fn resolve(self) -> bool;

    /// Shows that `resolve` says no more than the fields justify.
    #[logic(prophetic)]
    #[requires(inv(self) && structural_resolve(self))]
    #[ensures(self.resolve())]
    fn resolve_coherence(self);
}

/// Holds of a value that has been dropped. For a mutable borrow, it says that the final value is the current one.
#[logic(prophetic)]
#[builtin("resolve")]
pub fn resolve<T: ?Sized>(value: T) -> bool;

/// Whether every field is resolved.
#[logic(prophetic)]
#[builtin("structural_resolve")]
pub fn structural_resolve<T: ?Sized>(value: T) -> bool;
