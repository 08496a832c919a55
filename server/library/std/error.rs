//! The `Error` trait.

use std::fmt::{Debug, Display};

pub trait Error: Debug + Display {
    fn description(&self) -> &str;
    fn source(&self) -> Option<&(dyn Error + 'static)>;
}

impl Error for std::fmt::Error {}

/// Declares errors that can be compared and cloned, and of which nothing else is known.
macro_rules! simple_errors {
    ($($Name:ident)+) => {$(
        #[opaque]
        pub struct $Name;

        impl DeepModel for $Name {
            type DeepModelTy = $Name;

            #[logic(open, inline)]
            fn deep_model(self) -> $Name { self }
        }

        std::clone::exact_clone!([] $Name);
        impl PartialEq for $Name {}
        impl Eq for $Name {}
        impl std::fmt::Debug for $Name {}
        impl std::fmt::Display for $Name {}
        impl std::error::Error for $Name {}
    )+};
}
pub(crate) use simple_errors;

impl<'a, E: Error + 'a> From<E> for Box<dyn Error + 'a> {}
impl<'a, E: Error + Send + Sync + 'a> From<E> for Box<dyn Error + Send + Sync + 'a> {}

macro_rules! messages {
    ($($Text:ty),+) => {$(
        impl<'a> From<$Text> for Box<dyn Error + 'a> {}
        impl<'a> From<$Text> for Box<dyn Error + Send + Sync + 'a> {}
    )+};
}

messages!(&str, String, std::borrow::Cow<'_, str>);
