//! Ranges as values. `iter/range.rs` iterates over them, and `slice/index.rs` indexes with them.

use std::clone::exact_clone;
use std::fmt::Debug;

pub struct Range<Idx> {
    pub start: Idx,
    pub end: Idx,
}

pub struct RangeFrom<Idx> {
    pub start: Idx,
}

pub struct RangeTo<Idx> {
    pub end: Idx,
}

pub struct RangeToInclusive<Idx> {
    pub end: Idx,
}

pub struct RangeFull;

pub struct RangeInclusive<Idx> {
    pub(crate) start: Idx,
    pub(crate) end: Idx,
    /// Set when iteration has given the last value, since `start` may have no successor.
    pub(crate) exhausted: bool,
}

pub enum Bound<T> {
    Included(T),
    Excluded(T),
    Unbounded,
}

impl<Idx> Range<Idx> {
    #[spec_where(Idx: DeepModel<DeepModelTy: PartialOrdLogic>, U: DeepModel<DeepModelTy = Idx::DeepModelTy>)]
    #[ensures(result == (self.start.deep_model() <= item.deep_model() && item.deep_model() < self.end.deep_model()))]
    pub fn contains<U: PartialOrd<Idx> + ?Sized>(&self, item: &U) -> bool where Idx: PartialOrd + PartialOrd<U>;

    #[spec_where(Idx: DeepModel<DeepModelTy: PartialOrdLogic>)]
    #[ensures(result == !(self.start.deep_model() < self.end.deep_model()))]
    pub fn is_empty(&self) -> bool where Idx: PartialOrd;
}

/// The ranges with one end.
macro_rules! contains {
    ($($Range:ident: $end:ident $order:tt;)+) => {$(
        impl<Idx: PartialOrd> $Range<Idx> {
            #[spec_where(Idx: DeepModel<DeepModelTy: PartialOrdLogic>, U: DeepModel<DeepModelTy = Idx::DeepModelTy>)]
            #[ensures(result == (item.deep_model() $order self.$end.deep_model()))]
            pub fn contains<U: PartialOrd<Idx> + ?Sized>(&self, item: &U) -> bool where Idx: PartialOrd<U>;
        }
    )+};
}

contains! {
    RangeFrom: start >=;
    RangeTo: end <;
    RangeToInclusive: end <=;
}

impl<Idx> RangeInclusive<Idx> {
    #[check(ghost)]
    #[ensures(result == RangeInclusive { start, end, exhausted: false })]
    pub const fn new(start: Idx, end: Idx) -> Self;

    #[check(ghost)]
    #[ensures(*result == self.start)]
    pub const fn start(&self) -> &Idx;

    #[check(ghost)]
    #[ensures(*result == self.end)]
    pub const fn end(&self) -> &Idx;

    #[check(ghost)]
    #[ensures(result == (self.start, self.end))]
    pub fn into_inner(self) -> (Idx, Idx);

    #[spec_where(Idx: DeepModel<DeepModelTy: PartialOrdLogic>, U: DeepModel<DeepModelTy = Idx::DeepModelTy>)]
    #[ensures(result == (self.start.deep_model() <= item.deep_model() && item.deep_model() <= self.end.deep_model()
        && !(self.exhausted && item.deep_model() == self.end.deep_model())))]
    pub fn contains<U: PartialOrd<Idx> + ?Sized>(&self, item: &U) -> bool where Idx: PartialOrd + PartialOrd<U>;

    #[spec_where(Idx: DeepModel<DeepModelTy: OrdLogic>)]
    #[ensures(result == self.is_empty_log())]
    pub fn is_empty(&self) -> bool where Idx: PartialOrd;
}

pub trait RangeInclusiveExt<Idx> {
    #[logic]
    fn new_log(start: Idx, end: Idx) -> Self;

    #[logic]
    fn start_log(self) -> Idx;

    #[logic]
    fn end_log(self) -> Idx;

    #[logic]
    fn is_empty_log(self) -> bool where Idx: DeepModel<DeepModelTy: OrdLogic>;
}

impl<Idx> RangeInclusiveExt<Idx> for RangeInclusive<Idx> {
    #[logic(open, inline)]
    fn new_log(start: Idx, end: Idx) -> Self {
        RangeInclusive { start, end, exhausted: false }
    }

    #[logic(open, inline)]
    fn start_log(self) -> Idx {
        self.start
    }

    #[logic(open, inline)]
    fn end_log(self) -> Idx {
        self.end
    }

    #[logic(open, inline)]
    fn is_empty_log(self) -> bool where Idx: DeepModel<DeepModelTy: OrdLogic> {
        self.exhausted || !(self.start.deep_model() <= self.end.deep_model())
    }
}

impl<Idx: Clone> Clone for Range<Idx> {
    #[ensures(Idx::clone.postcondition((&self.start,), result.start))]
    #[ensures(Idx::clone.postcondition((&self.end,), result.end))]
    fn clone(&self) -> Self;
}

impl<Idx: Clone> Clone for RangeInclusive<Idx> {
    #[ensures(Idx::clone.postcondition((&self.start,), result.start))]
    #[ensures(Idx::clone.postcondition((&self.end,), result.end) && result.exhausted == self.exhausted)]
    fn clone(&self) -> Self;
}

impl<Idx: DeepModel> DeepModel for Range<Idx> {
    type DeepModelTy = Range<Idx::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        Range { start: self.start.deep_model(), end: self.end.deep_model() }
    }
}

impl<Idx: DeepModel> DeepModel for RangeInclusive<Idx> {
    type DeepModelTy = RangeInclusive<Idx::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        RangeInclusive { start: self.start.deep_model(), end: self.end.deep_model(), exhausted: self.exhausted }
    }
}

exact_clone!([] RangeFull);
impl Copy for RangeFull {}
impl<Idx: PartialEq> PartialEq for Range<Idx> {}
impl<Idx: Eq> Eq for Range<Idx> {}
impl<Idx: PartialEq> PartialEq for RangeInclusive<Idx> {}
impl<Idx: Eq> Eq for RangeInclusive<Idx> {}
impl<Idx: Debug> Debug for Range<Idx> {}
impl<Idx: Debug> Debug for RangeInclusive<Idx> {}

impl<T> Bound<T> {
    #[check(ghost)]
    #[ensures(result == borrowed(self))]
    pub fn as_ref(&self) -> Bound<&T>;
}

impl<T: Copy> Bound<&T> {
    #[check(ghost)]
    #[ensures(borrowed(&result) == self)]
    #[unstable(bound_copied)]
    pub fn copied(self) -> Bound<T>;
}

#[logic(open, inline)]
pub fn borrowed<T>(bound: &Bound<T>) -> Bound<&T> {
    match bound {
        Bound::Included(value) => Bound::Included(value),
        Bound::Excluded(value) => Bound::Excluded(value),
        Bound::Unbounded => Bound::Unbounded,
    }
}

impl<T: Clone> Clone for Bound<T> {
    #[ensures(match (*self, result) {
        (Bound::Included(a), Bound::Included(b)) => T::clone.postcondition((&a,), b),
        (Bound::Excluded(a), Bound::Excluded(b)) => T::clone.postcondition((&a,), b),
        (Bound::Unbounded, Bound::Unbounded) => true,
        _ => false,
    })]
    fn clone(&self) -> Self;
}

impl<T: Copy> Copy for Bound<T> {}
impl<T: PartialEq> PartialEq for Bound<T> {}
impl<T: Eq> Eq for Bound<T> {}
impl<T: Debug> Debug for Bound<T> {}

impl<T: DeepModel> DeepModel for Bound<T> {
    type DeepModelTy = Bound<T::DeepModelTy>;

    #[logic(open, inline)]
    fn deep_model(self) -> Self::DeepModelTy {
        match self {
            Bound::Included(value) => Bound::Included(value.deep_model()),
            Bound::Excluded(value) => Bound::Excluded(value.deep_model()),
            Bound::Unbounded => Bound::Unbounded,
        }
    }
}

pub trait RangeBounds<T: ?Sized> {
    #[spec_where(Self: RangeBoundsSpec<T>)]
    #[ensures(result == self.start_bound_logic())]
    fn start_bound(&self) -> Bound<&T>;

    #[spec_where(Self: RangeBoundsSpec<T>)]
    #[ensures(result == self.end_bound_logic())]
    fn end_bound(&self) -> Bound<&T>;

    #[spec_where(Self: RangeBoundsSpec<T>, T: DeepModel<DeepModelTy: OrdLogic>)]
    #[spec_where(U: DeepModel<DeepModelTy = T::DeepModelTy>)]
    #[ensures(result == between(
        self.start_bound_logic().deep_model(), item.deep_model(), self.end_bound_logic().deep_model()))]
    fn contains<U: PartialOrd<T> + ?Sized>(&self, item: &U) -> bool where T: PartialOrd<U>;
}

pub trait RangeBoundsSpec<T: ?Sized>: RangeBounds<T> {
    #[logic]
    fn start_bound_logic(&self) -> Bound<&T>;

    #[logic]
    fn end_bound_logic(&self) -> Bound<&T>;
}

#[logic(open)]
pub fn lower_bound<T: OrdLogic>(low: Bound<T>, item: T) -> bool {
    match low {
        Bound::Included(limit) => limit <= item,
        Bound::Excluded(limit) => limit < item,
        Bound::Unbounded => true,
    }
}

#[logic(open)]
pub fn upper_bound<T: OrdLogic>(item: T, high: Bound<T>) -> bool {
    match high {
        Bound::Included(limit) => item <= limit,
        Bound::Excluded(limit) => item < limit,
        Bound::Unbounded => true,
    }
}

#[logic(open)]
pub fn between<T: OrdLogic>(low: Bound<T>, item: T, high: Bound<T>) -> bool {
    lower_bound(low, item) && upper_bound(item, high)
}

macro_rules! bounds {
    ($($type:ty: |$self:ident| $start:expr, $end:expr;)+) => {$(
        impl<T> RangeBounds<T> for $type {}

        impl<T> RangeBoundsSpec<T> for $type {
            #[logic(open, inline)]
            fn start_bound_logic(&$self) -> Bound<&T> { $start }

            #[logic(open, inline)]
            fn end_bound_logic(&$self) -> Bound<&T> { $end }
        }
    )+};
}

bounds! {
    Range<T>: |self| Bound::Included(&self.start), Bound::Excluded(&self.end);
    RangeFrom<T>: |self| Bound::Included(&self.start), Bound::Unbounded;
    RangeTo<T>: |self| Bound::Unbounded, Bound::Excluded(&self.end);
    RangeToInclusive<T>: |self| Bound::Unbounded, Bound::Included(&self.end);
    RangeFull: |self| Bound::Unbounded, Bound::Unbounded;
    RangeInclusive<T>: |self|
        Bound::Included(&self.start),
        if self.exhausted { Bound::Excluded(&self.end) } else { Bound::Included(&self.end) };
    (Bound<T>, Bound<T>): |self| borrowed(&self.0), borrowed(&self.1);
}

impl<'a, T: ?Sized + 'a> RangeBounds<T> for (Bound<&'a T>, Bound<&'a T>) {}

impl<'a, T: ?Sized + 'a> RangeBoundsSpec<T> for (Bound<&'a T>, Bound<&'a T>) {
    #[logic(open, inline)]
    fn start_bound_logic(&self) -> Bound<&T> {
        self.0
    }

    #[logic(open, inline)]
    fn end_bound_logic(&self) -> Bound<&T> {
        self.1
    }
}

/// The first position that a range of indices covers.
#[logic(open, inline)]
pub fn first_index<R: RangeBoundsSpec<usize>>(range: R) -> Int {
    pearlite! {
        match range.start_bound_logic() {
            Bound::Included(i) => i@,
            Bound::Excluded(i) => i@ + 1,
            Bound::Unbounded => 0,
        }
    }
}

/// The position after the last that a range of indices covers, in a sequence of the given length.
#[logic(open, inline)]
pub fn end_index<R: RangeBoundsSpec<usize>>(range: R, length: Int) -> Int {
    pearlite! {
        match range.end_bound_logic() {
            Bound::Included(i) => i@ + 1,
            Bound::Excluded(i) => i@,
            Bound::Unbounded => length,
        }
    }
}

impl<Idx: Clone> Clone for RangeTo<Idx> {}
impl<Idx: Copy> Copy for RangeTo<Idx> {}
impl<Idx: Clone> Clone for RangeToInclusive<Idx> {}
impl<Idx: Copy> Copy for RangeToInclusive<Idx> {}
