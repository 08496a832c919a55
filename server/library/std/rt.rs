//! What the panicking macros call. No call can meet the precondition, so each must be unreachable.

#[check(ghost)]
#[fails_as("panic", "this `panic!` may be reached")]
#[requires(false)]
pub fn panic<M>(message: M) -> !;

#[check(ghost)]
#[fails_as("panic", "this `unreachable!` may be reached")]
#[requires(false)]
pub fn unreachable<M>(message: M) -> !;

#[check(ghost)]
#[fails_as("panic", "this unfinished code may be reached")]
#[requires(false)]
pub fn unfinished<M>(message: M) -> !;

#[check(ghost)]
#[fails_as("assertion", "this assertion may fail")]
#[requires(false)]
pub fn assertion_failed<M>(message: M) -> !;

/// What `line!`, `file!` and `env!` call: a value that is fixed when the program is built.
#[check(ghost)]
pub const fn build_constant<T: BuildConstant>() -> T;

/// The types of those values. Given any type, `build_constant` could forge a permission.
pub(crate) trait BuildConstant {}

impl BuildConstant for u32 {}
impl BuildConstant for &str {}
impl BuildConstant for Option<&str> {}
impl BuildConstant for bool {}

/// Stands for the type of a field that Portent cannot read. `T` lists the parameters that it may depend on.
#[opaque]
pub struct Unread<T>(std::marker::PhantomData<*mut T>);

/// What `thread_local!` calls. Each thread runs `init` when it first uses the key.
#[check(ghost)]
#[requires(init.precondition(()))]
pub const fn local_key<T: 'static>(init: impl Fn() -> T) -> std::thread::LocalKey<T>;
