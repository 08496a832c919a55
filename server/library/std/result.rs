//! `Result`.

use std::fmt::Debug;
use std::hash::Hash;

pub enum Result<T, E> {
    Ok(T),
    Err(E),
}

#[logic(open, inline)]
fn succeeded<T, E>(outcome: Result<T, E>) -> bool {
    match outcome {
        Ok(_) => true,
        Err(_) => false,
    }
}

impl<T, E> Result<T, E> {
    #[check(ghost)]
    #[ensures(result == succeeded(*self))]
    pub const fn is_ok(&self) -> bool;

    #[check(ghost)]
    #[ensures(result == !succeeded(*self))]
    pub const fn is_err(&self) -> bool;

    #[requires(match self { Ok(x) => f.precondition((x,)), Err(_) => true })]
    #[ensures(match self { Ok(x) => f.postcondition_once((x,), result), Err(e) => !result && resolve((e, f)) })]
    pub fn is_ok_and<F: FnOnce(T) -> bool>(self, f: F) -> bool;

    #[requires(match self { Ok(_) => true, Err(e) => f.precondition((e,)) })]
    #[ensures(match self { Ok(x) => !result && resolve((x, f)), Err(e) => f.postcondition_once((e,), result) })]
    pub fn is_err_and<F: FnOnce(E) -> bool>(self, f: F) -> bool;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == Some(x), Err(e) => result == None && resolve(e) })]
    pub fn ok(self) -> Option<T>;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == None && resolve(x), Err(e) => result == Some(e) })]
    pub fn err(self) -> Option<E>;

    #[check(ghost)]
    #[ensures(match result { Ok(x) => *self == Ok(*x), Err(e) => *self == Err(*e) })]
    pub const fn as_ref(&self) -> Result<&T, &E>;

    #[check(ghost)]
    #[ensures(match result {
        Ok(x) => *self == Ok(*x) && ^self == Ok(^x),
        Err(e) => *self == Err(*e) && ^self == Err(^e),
    })]
    pub const fn as_mut(&mut self) -> Result<&mut T, &mut E>;

    #[requires(match self { Ok(x) => f.precondition((x,)), Err(_) => true })]
    #[ensures(match (self, result) {
        (Ok(x), Ok(y)) => f.postcondition_once((x,), y),
        (Err(e), Err(same)) => same == e && resolve(f),
        _ => false,
    })]
    pub fn map<U, F: FnOnce(T) -> U>(self, f: F) -> Result<U, E>;

    #[requires(match self { Ok(_) => true, Err(e) => f.precondition((e,)) })]
    #[ensures(match (self, result) {
        (Ok(x), Ok(same)) => same == x && resolve(f),
        (Err(e), Err(mapped)) => f.postcondition_once((e,), mapped),
        _ => false,
    })]
    pub fn map_err<G, F: FnOnce(E) -> G>(self, f: F) -> Result<T, G>;

    #[requires(match self { Ok(x) => f.precondition((x,)), Err(_) => true })]
    #[ensures(match self {
        Ok(x) => f.postcondition_once((x,), result) && resolve(default),
        Err(e) => result == default && resolve((e, f)),
    })]
    pub fn map_or<U, F: FnOnce(T) -> U>(self, default: U, f: F) -> U;

    #[requires(match self { Ok(x) => f.precondition((x,)), Err(e) => default.precondition((e,)) })]
    #[ensures(match self {
        Ok(x) => f.postcondition_once((x,), result) && resolve(default),
        Err(e) => default.postcondition_once((e,), result) && resolve(f),
    })]
    pub fn map_or_else<U, D: FnOnce(E) -> U, F: FnOnce(T) -> U>(self, default: D, f: F) -> U;

    #[check(ghost)]
    #[fails_as("unwrap", "this result may be an `Err`")]
    #[requires(succeeded(self))]
    #[ensures(self == Ok(result))]
    pub fn unwrap(self) -> T where E: Debug;

    #[check(ghost)]
    #[fails_as("unwrap", "this result may be an `Err`")]
    #[requires(succeeded(self))]
    #[ensures(self == Ok(result))]
    pub fn expect(self, message: &str) -> T where E: Debug;

    #[check(ghost)]
    #[fails_as("unwrap", "this result may be an `Err`")]
    #[requires(succeeded(self))]
    #[ensures(self == Ok(result))]
    pub unsafe fn unwrap_unchecked(self) -> T;

    #[check(ghost)]
    #[fails_as("unwrap", "this result may be `Ok`")]
    #[requires(!succeeded(self))]
    #[ensures(self == Err(result))]
    pub fn unwrap_err(self) -> E where T: Debug;

    #[check(ghost)]
    #[fails_as("unwrap", "this result may be `Ok`")]
    #[requires(!succeeded(self))]
    #[ensures(self == Err(result))]
    pub fn expect_err(self, message: &str) -> E where T: Debug;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == x && resolve(default), Err(e) => result == default && resolve(e) })]
    pub fn unwrap_or(self, default: T) -> T;

    #[requires(match self { Ok(_) => true, Err(e) => f.precondition((e,)) })]
    #[ensures(match self { Ok(x) => result == x && resolve(f), Err(e) => f.postcondition_once((e,), result) })]
    pub fn unwrap_or_else<F: FnOnce(E) -> T>(self, f: F) -> T;

    #[ensures(match self { Ok(x) => result == x, Err(e) => T::default.postcondition((), result) && resolve(e) })]
    pub fn unwrap_or_default(self) -> T where T: Default;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == other && resolve(x), Err(e) => result == Err(e) && resolve(other) })]
    pub fn and<U>(self, other: Result<U, E>) -> Result<U, E>;

    #[requires(match self { Ok(x) => f.precondition((x,)), Err(_) => true })]
    #[ensures(match self { Ok(x) => f.postcondition_once((x,), result), Err(e) => result == Err(e) && resolve(f) })]
    pub fn and_then<U, F: FnOnce(T) -> Result<U, E>>(self, f: F) -> Result<U, E>;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == Ok(x) && resolve(other), Err(e) => result == other && resolve(e) })]
    pub fn or<G>(self, other: Result<T, G>) -> Result<T, G>;

    #[requires(match self { Ok(_) => true, Err(e) => f.precondition((e,)) })]
    #[ensures(match self { Ok(x) => result == Ok(x) && resolve(f), Err(e) => f.postcondition_once((e,), result) })]
    pub fn or_else<G, F: FnOnce(E) -> Result<T, G>>(self, f: F) -> Result<T, G>;
}

impl<T, E> Result<T, E> {
    #[requires(match self { Ok(x) => f.precondition((&x,)), Err(_) => true })]
    #[ensures(result == self && match self { Ok(x) => f.postcondition_once((&x,), ()), Err(_) => resolve(f) })]
    pub fn inspect<F: FnOnce(&T)>(self, f: F) -> Self;

    #[requires(match self { Ok(_) => true, Err(e) => f.precondition((&e,)) })]
    #[ensures(result == self && match self { Ok(_) => resolve(f), Err(e) => f.postcondition_once((&e,), ()) })]
    pub fn inspect_err<F: FnOnce(&E)>(self, f: F) -> Self;

    #[requires(match *self { Ok(x) => T::deref.precondition((&x,)), Err(_) => true })]
    #[ensures(match (*self, result) {
        (Ok(x), Ok(target)) => T::deref.postcondition((&x,), target),
        (Err(e), Err(same)) => *same == e,
        _ => false,
    })]
    pub fn as_deref(&self) -> Result<&T::Target, &E> where T: std::ops::Deref;

    #[ensures(result@ == match self { Ok(x) => Some(x), Err(_) => None })]
    pub const fn iter(&self) -> Iter<'_, T>;

    #[ensures(match (*self, result@) {
        (Ok(x), Some(item)) => *item == x && ^self == Ok(^item),
        (Err(_), None) => ^self == *self,
        _ => false,
    })]
    pub const fn iter_mut(&mut self) -> IterMut<'_, T>;
}

impl<T, E> Result<Result<T, E>, E> {
    #[ensures(result == match self { Ok(inner) => inner, Err(e) => Err(e) })]
    pub const fn flatten(self) -> Result<T, E>;
}

impl<T, E> Result<&T, E> {
    #[check(ghost)]
    #[ensures(result == match self { Ok(x) => Ok(*x), Err(e) => Err(e) })]
    pub const fn copied(self) -> Result<T, E> where T: Copy;

    #[ensures(match (self, result) {
        (Ok(x), Ok(copy)) => T::clone.postcondition((x,), copy),
        (Err(e), Err(same)) => same == e,
        _ => false,
    })]
    pub fn cloned(self) -> Result<T, E> where T: Clone;
}

impl<T, E> Result<&mut T, E> {
    #[check(ghost)]
    #[ensures(match self { Ok(x) => result == Ok(*x) && resolve(x), Err(e) => result == Err(e) })]
    pub const fn copied(self) -> Result<T, E> where T: Copy;

    #[ensures(match (self, result) {
        (Ok(x), Ok(copy)) => T::clone.postcondition((&*x,), copy) && resolve(x),
        (Err(e), Err(same)) => same == e,
        _ => false,
    })]
    pub fn cloned(self) -> Result<T, E> where T: Clone;
}

impl<T, E> Result<Option<T>, E> {
    #[check(ghost)]
    #[ensures(result == match self { Ok(Some(x)) => Some(Ok(x)), Ok(None) => None, Err(e) => Some(Err(e)) })]
    pub const fn transpose(self) -> Option<Result<T, E>>;
}

impl<T: Clone, E: Clone> Clone for Result<T, E> {
    #[ensures(match (*self, result) {
        (Ok(x), Ok(copy)) => T::clone.postcondition((&x,), copy),
        (Err(e), Err(copy)) => E::clone.postcondition((&e,), copy),
        _ => false,
    })]
    fn clone(&self) -> Self;
}

impl<T: Copy, E: Copy> Copy for Result<T, E> {}
impl<T: PartialEq, E: PartialEq> PartialEq for Result<T, E> {}
impl<T: Eq, E: Eq> Eq for Result<T, E> {}
impl<T: Hash, E: Hash> Hash for Result<T, E> {}
impl<T: Debug, E: Debug> Debug for Result<T, E> {}

impl<T: DeepModel, E: DeepModel> DeepModel for Result<T, E> {
    type DeepModelTy = Result<T::DeepModelTy, E::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        match self {
            Ok(x) => Ok(T::deep_model(x)),
            Err(e) => Err(E::deep_model(e)),
        }
    }
}

pub struct IntoIter<T>(Option<T>);
pub struct Iter<'a, T>(Option<&'a T>);
pub struct IterMut<'a, T>(Option<&'a mut T>);

std::option::optional_iterator!([T] IntoIter<T>, T);
std::option::optional_iterator!(['a, T] Iter<'a, T>, &'a T);
std::option::optional_iterator!(['a, T] IterMut<'a, T>, &'a mut T);

impl<T, E> IntoIterator for Result<T, E> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    #[check(ghost)]
    #[ensures(match self { Ok(x) => result@ == Some(x), Err(e) => result@ == None && resolve(e) })]
    fn into_iter(self) -> IntoIter<T>;
}
