//! `BinaryHeap`, whose view holds its items in no particular order. Which of them comes out first is not stated.

pub struct BinaryHeap<T>(Vec<T>);

impl<T> View for BinaryHeap<T> {
    type ViewTy = Seq<T>;

    #[logic(open, inline)]
    fn view(self) -> Seq<T> {
        self.0.view()
    }
}

impl<T> BinaryHeap<T> {
    #[ensures(result@.len() == 0)]
    pub const fn new() -> Self;

    #[ensures(result@.len() == 0)]
    pub fn with_capacity(capacity: usize) -> Self;

    #[ensures(result@ == self@.len())]
    pub fn len(&self) -> usize;

    #[ensures(result == (self@.len() == 0))]
    pub fn is_empty(&self) -> bool;

    #[ensures(match result { Some(item) => self@.contains(*item), None => self@.len() == 0 })]
    pub fn peek(&self) -> Option<&T>;

    #[ensures((^self)@.len() == self@.len() + 1 && (^self)@.permutation_of(self@.push_back(item)))]
    pub fn push(&mut self, item: T) where T: Ord;

    #[ensures(match result {
        Some(item) => (^self)@.len() == self@.len() - 1 && self@.permutation_of((^self)@.push_back(item)),
        None => self@.len() == 0 && ^self == *self,
    })]
    pub fn pop(&mut self) -> Option<T> where T: Ord;

    #[ensures((^self)@.len() == 0)]
    pub fn clear(&mut self);

    #[ensures(result@.permutation_of(self@))]
    pub fn into_vec(self) -> Vec<T>;

    #[ensures(result@.permutation_of(self@))]
    pub fn into_sorted_vec(self) -> Vec<T> where T: Ord;
}

impl<T: Ord> Default for BinaryHeap<T> {
    #[ensures(result@.len() == 0)]
    fn default() -> Self;
}

impl<T: Clone> Clone for BinaryHeap<T> {}
impl<T: std::fmt::Debug> std::fmt::Debug for BinaryHeap<T> {}
