//! The permission for a pointer as it was until 0.8, when it had a size. It is today's in a `Box`.

use creusot_std::ghost::perm::{Perm, PermTarget};

pub type RawPtr<T> = *const T;

#[trusted(positive(T))]
pub struct OldPtrOwn<T: ?Sized>(Box<Perm<*const T>>);

impl<T: ?Sized> OldPtrOwn<T> {
    #[logic(open, inline)]
    pub fn ptr(self) -> *const T {
        self.0.ptr()
    }

    #[logic(open, inline)]
    pub fn val<'a>(self) -> &'a T {
        self.0.val()
    }

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 as *const T && *result.1.val() == value)]
    pub fn new(value: T) -> (*mut T, Ghost<Self>) where T: Sized;

    #[check(terminates)]
    #[ensures(result.1.ptr() == result.0 as *const T && *result.1.val() == *boxed)]
    pub fn from_box(boxed: Box<T>) -> (*mut T, Ghost<Self>);

    #[check(terminates)]
    #[requires(perm.ptr() == pointer)]
    #[ensures(*result == *perm.val())]
    pub unsafe fn as_ref(pointer: *const T, perm: Ghost<&Self>) -> &T;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer)]
    #[ensures(*result == *perm.val())]
    #[ensures((^*perm).ptr() == pointer && *(^*perm).val() == ^result)]
    pub unsafe fn as_mut(pointer: *const T, perm: Ghost<&mut Self>) -> &mut T;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer)]
    #[ensures(*result == *perm.val())]
    pub unsafe fn to_box(pointer: *const T, perm: Ghost<Self>) -> Box<T>;

    #[check(terminates)]
    #[requires(perm.ptr() == pointer)]
    pub unsafe fn drop(pointer: *const T, perm: Ghost<Self>);

    #[check(ghost)]
    #[ensures(^this == *this && this.ptr().is_disjoint(this.val(), &other.ptr(), other.val()))]
    pub fn disjoint_lemma(this: &mut Self, other: &Self);
}
