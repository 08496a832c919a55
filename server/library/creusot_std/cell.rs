//! Interior mutability: a cell whose content is tracked by a permission, and one whose content keeps a predicate.

use creusot_std::ghost::NotObjective;
use creusot_std::ghost::perm::{Perm, PermTarget};
use creusot_std::logic::Mapping;
use std::marker::PhantomData;

/// Its logical value is its identity, which never changes.
#[opaque]
#[trusted(positive(T))]
pub struct PermCell<T: ?Sized>(PhantomData<*mut T>);

/// The names that the paper on ghost ownership uses.
pub type PCell<T> = PermCell<T>;
pub type PCellOwn<T> = Perm<PermCell<T>>;
pub type PermCellOwn<T> = Perm<PermCell<T>>;

/// Until 0.8, a cell and its permission shared an identity. The cell's value is one.
impl<T: ?Sized> PermCell<T> {
    #[logic(open, inline)]
    pub fn id(self) -> Box<Self> {
        Box::new(self)
    }
}

impl<T: ?Sized> Perm<PermCell<T>> {
    #[logic(open, inline)]
    pub fn id(self) -> Box<PermCell<T>> {
        self.ward().id()
    }
}

impl<T> View for Perm<PermCell<T>> {
    type ViewTy = T;

    #[logic(open, inline)]
    fn view(self) -> T {
        *self.val()
    }
}

// The permission, and not the cell, decides which threads reach the content.
unsafe impl<T: ?Sized> Send for PermCell<T> {}
unsafe impl<T: ?Sized> Sync for PermCell<T> {}

impl<T: ?Sized> PermTarget for PermCell<T> {
    type Value<'a>
        = &'a T
    where
        Self: 'a;
    type PermPayload = (NotObjective, PhantomData<T>);
}

#[builtin("always_invariant")]
impl<T: ?Sized> Invariant for Perm<PermCell<T>> {
    #[logic(open, prophetic, inline)]
    fn invariant(self) -> bool {
        inv(*self.val())
    }
}

impl<T: ?Sized> PermCell<T> {
    /// Whether `perm` is for this cell, and says that it holds `value`.
    #[logic(open, inline)]
    fn holds(&self, perm: Perm<Self>, value: T) -> bool {
        perm.ward() == self && *perm.val() == value
    }

    #[check(terminates)]
    #[ensures(result.0.holds(*result.1, value))]
    pub fn new(value: T) -> (Self, Ghost<Perm<Self>>) where T: Sized;

    /// The lender sees what the cell ends with, unless the permission was swapped for another.
    #[check(terminates)]
    #[ensures(result.0.holds(**result.1, *target))]
    #[ensures((^*result.1).ward() == result.0 ==> *(^*result.1).val() == ^target)]
    pub fn from_mut(target: &mut T) -> (&Self, Ghost<&mut Perm<Self>>);

    #[check(terminates)]
    #[requires(*perm.ward() == self)]
    #[ensures(result == *perm.val())]
    pub fn into_inner(self, perm: Ghost<Perm<Self>>) -> T where T: Sized;

    #[check(terminates)]
    #[requires(perm.ward() == self)]
    #[ensures(*result == *perm.val())]
    pub unsafe fn borrow<'a>(&'a self, perm: Ghost<&'a Perm<Self>>) -> &'a T;

    #[check(terminates)]
    #[requires(perm.ward() == self)]
    #[ensures(*result == *perm.val() && self.holds(^*perm, ^result))]
    pub unsafe fn borrow_mut<'a>(&'a self, perm: Ghost<&'a mut Perm<Self>>) -> &'a mut T;

    #[check(terminates)]
    #[requires(perm.ward() == self)]
    #[ensures(result == *perm.val())]
    pub unsafe fn get(&self, perm: Ghost<&Perm<Self>>) -> T where T: Copy;

    #[check(terminates)]
    #[requires(perm.ward() == self)]
    #[ensures(self.holds(^*perm, value) && resolve(*perm.val()))]
    pub unsafe fn set(&self, perm: Ghost<&mut Perm<Self>>, value: T) where T: Sized;

    #[check(terminates)]
    #[requires(perm.ward() == self)]
    #[ensures(self.holds(^*perm, value) && result == *perm.val())]
    pub unsafe fn replace(&self, perm: Ghost<&mut Perm<Self>>, value: T) -> T where T: Sized;

    #[requires(perm.ward() == self)]
    #[ensures((^*perm).ward() == self && result == *perm.val())]
    #[ensures(T::default.postcondition((), *(^*perm).val()))]
    pub unsafe fn take(&self, perm: Ghost<&mut Perm<Self>>) -> T where T: Default;

    pub fn as_ptr(&self) -> *mut T;
}

/// Its view is the set of values that it may hold.
#[opaque]
pub struct PredCell<T: ?Sized>(PhantomData<*mut T>);

unsafe impl<T: Send + ?Sized> Send for PredCell<T> {}

impl<T: ?Sized> View for PredCell<T> {
    type ViewTy = Mapping<T, bool>;

    #[logic]
    fn view(self) -> Mapping<T, bool>;
}

impl<T: ?Sized> PredCell<T> {
    #[requires(allowed[*target])]
    #[ensures(result@ == *allowed && allowed[^target])]
    pub const fn from_mut(target: &mut T, allowed: Snapshot<Mapping<T, bool>>) -> &Self;
}

impl<T> PredCell<T> {
    #[requires(allowed[value])]
    #[ensures(result@ == *allowed)]
    pub const fn new(value: T, allowed: Snapshot<Mapping<T, bool>>) -> Self;

    #[ensures(self@[result])]
    pub const fn get(&self) -> T where T: Copy;

    #[ensures(self@[result])]
    pub fn into_inner(self) -> T;

    #[requires(self@[value])]
    pub fn set(&self, value: T);

    #[requires(self@[value])]
    #[ensures(self@[result])]
    pub const fn replace(&self, value: T) -> T;

    #[requires(forall<value: T> T::default.postcondition((), value) ==> self@[value])]
    #[ensures(self@[result])]
    pub fn take(&self) -> T where T: Default;

    #[requires(self@ == other@)]
    pub fn swap(&self, other: &Self);

    #[requires(forall<old: T> self@[old] ==>
        change.precondition((old,)) && forall<new: T> change.postcondition_once((old,), new) ==> self@[new])]
    #[ensures(exists<old: T, new: T> self@[old] && change.postcondition_once((old,), new))]
    pub fn update<F: FnOnce(T) -> T>(&self, change: F) where T: Copy;
}

impl<T> PredCell<[T]> {
    /// The predicate of the whole must be that of each element, taken separately.
    #[requires(forall<items: [T]> self@[items] ==
        (items@.len() == each.len() && forall<i> 0 <= i && i < each.len() ==> each[i][items@[i]]))]
    #[ensures(result@.len() == each.len() && forall<i> 0 <= i && i < each.len() ==> result@[i]@ == each[i])]
    pub const fn as_slice_of_cells(&self, each: Snapshot<Seq<Mapping<T, bool>>>) -> &[PredCell<T>];
}
