//! `Peekable`.

use super::ends;

pub struct Peekable<I: Iterator> {
    pub(super) iter: I,
    /// What `iter` gave to a `peek`, until `next` passes it on.
    pub(super) peeked: Option<Option<I::Item>>,
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
}

impl<I: IteratorSpec> IteratorSpec for Peekable<I> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            if visited.len() == 0 {
                after == self
            } else {
                after.peeked == None && match self.peeked {
                    None => self.iter.produces(visited, after.iter),
                    Some(Some(item)) => visited[0] == item && self.iter.produces(visited.tail(), after.iter)
                        && forall<i> #[trigger(visited[i])] 0 < i && i < visited.len() ==> visited[i] == visited.tail()[i - 1],
                    Some(None) => false,
                }
            }
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            (^self).peeked == None && match self.peeked {
                None => ends(self.iter, (^self).iter),
                Some(item) => item == None && (^self).iter == self.iter,
            }
        }
    }
}

/// Whether looking at the next item finds `item`, and takes the inner iterator to `after`.
#[logic(prophetic)]
#[builtin("where_bounded")]
#[spec_where(I: IteratorSpec)]
#[ensures(match (before.peeked, item) {
    (Some(earlier), _) => item == earlier && after == before.iter,
    (None, Some(fresh)) => exists<inner: &mut I> *inner == before.iter && ^inner == after
        && I::next.postcondition((inner,), item) && before.iter.produces(Seq::singleton(fresh), after),
    (None, None) => ends(before.iter, after),
})]
fn looks<I: Iterator>(before: Peekable<I>, item: Option<I::Item>, after: I) -> bool;

impl<I: Iterator> Peekable<I> {
    #[ensures({
        let item = match result { Some(item) => Some(*item), None => None };
        looks(*self, item, (^self).iter) && (^self).peeked == Some(item)
    })]
    pub fn peek(&mut self) -> Option<&I::Item>;

    #[ensures(match result {
        Some(item) => looks(*self, Some(*item), (^self).iter) && (^self).peeked == Some(Some(^item)),
        None => looks(*self, None, (^self).iter) && (^self).peeked == Some(None),
    })]
    pub fn peek_mut(&mut self) -> Option<&mut I::Item>;

    #[requires(forall<item: &I::Item> inv(item) ==> test.precondition((item,)))]
    #[ensures(exists<item: Option<I::Item>> looks(*self, item, (^self).iter) && match (item, result) {
        (Some(next), Some(_)) => result == item && test.postcondition_once((&next,), true) && (^self).peeked == None,
        (Some(next), None) => test.postcondition_once((&next,), false) && (^self).peeked == Some(item),
        (None, _) => result == None && resolve(test) && (^self).peeked == Some(None),
    })]
    pub fn next_if<F: FnOnce(&I::Item) -> bool>(&mut self, test: F) -> Option<I::Item>;

    #[spec_where(I::Item: DeepModel, T: DeepModel<DeepModelTy = <I::Item as DeepModel>::DeepModelTy>)]
    #[ensures(exists<item: Option<I::Item>> looks(*self, item, (^self).iter) && {
        let is_wanted = match item { Some(next) => next.deep_model() == wanted.deep_model(), None => false };
        if is_wanted { result == item && (^self).peeked == None } else { result == None && (^self).peeked == Some(item) }
    })]
    pub fn next_if_eq<T: ?Sized>(&mut self, wanted: &T) -> Option<I::Item> where I::Item: PartialEq<T>;
}

impl<I: Iterator<Item: Clone> + Clone> Clone for Peekable<I> {}
impl<I: Iterator<Item: std::fmt::Debug> + std::fmt::Debug> std::fmt::Debug for Peekable<I> {}
