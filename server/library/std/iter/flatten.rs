//! `Flatten` and `FlatMap`. The outer iterator becomes `None` when it has ended; `front` is the inner one being read.

use super::adaptors::may_produce;
use super::{Map, iterates, yields};

pub struct Flatten<I: Iterator<Item: IntoIterator>> {
    pub(super) iter: Option<I>,
    pub(super) front: Option<<I::Item as IntoIterator>::IntoIter>,
}

pub struct FlatMap<I, U: IntoIterator, F> {
    pub(super) iter: Option<Map<I, F>>,
    pub(super) front: Option<U::IntoIter>,
}

/// The `parts` one after another.
#[logic(open)]
#[variant(parts.len())]
#[ensures((forall<i> 0 <= i && i < parts.len() ==> parts[i].len() <= 1) ==> result.len() <= parts.len())]
#[ensures(forall<k> #[trigger(result[k])] 0 <= k && k < result.len() ==>
    exists<i, j> 0 <= i && i < parts.len() && 0 <= j && j < parts[i].len() && result[k] == parts[i][j])]
fn joined<T>(parts: Seq<Seq<T>>) -> Seq<T> {
    if parts.len() == 0 { Seq::empty() } else { joined(parts.pop_back()).concat(parts[parts.len() - 1]) }
}

#[logic(open, prophetic, inline)]
fn drains<I: IteratorSpec>(iter: Option<I>, items: Seq<I::Item>) -> bool {
    match iter {
        Some(iter) => yields(iter, items),
        None => items.len() == 0,
    }
}

#[logic(open, prophetic, inline)]
fn flattens<U: IntoIterator<IntoIter: IteratorSpec>, I: IteratorSpec<Item = U>>(
    (iter, front): (Option<I>, Option<U::IntoIter>),
    visited: Seq<U::Item>,
    after: (Option<I>, Option<U::IntoIter>),
) -> bool {
    pearlite! {
        if visited.len() == 0 {
            after == (iter, front)
        } else {
            exists<sources: Seq<U>> may_produce(iter, sources, after.0) && if sources.len() == 0 {
                may_produce(front, visited, after.1)
            } else {
                let last = sources.len() - 1;
                exists<head: Seq<U::Item>, parts: Seq<Seq<U::Item>>, inner: U::IntoIter>
                    drains(front, head) && parts.len() == sources.len() && visited == head.concat(joined(parts))
                        && (forall<i> #[trigger(parts[i])] 0 <= i && i < last ==> iterates(sources[i], parts[i]))
                        && U::into_iter.postcondition((sources[last],), inner) && parts[last].len() > 0
                        && may_produce(Some(inner), parts[last], after.1)
            }
        }
    }
}

#[logic(open, prophetic, inline)]
fn is_spent<U: IntoIterator<IntoIter: IteratorSpec>, I: IteratorSpec<Item = U>>(
    iter: Option<I>,
    front: Option<U::IntoIter>,
) -> bool {
    pearlite! {
        drains(front, Seq::empty()) && exists<sources: Seq<U>> drains(iter, sources)
            && forall<i> #[trigger(sources[i])] 0 <= i && i < sources.len() ==> iterates(sources[i], Seq::empty())
    }
}

macro_rules! flatteners {
    ($($type:ty, $Item:ty, [$($plain:tt)+] [$($specified:tt)+];)+) => {$(
        impl<$($plain)+> Iterator for $type {
            type Item = $Item;
        }

        impl<$($specified)+> IteratorSpec for $type {
            #[logic(open, prophetic)]
            fn produces(self, visited: Seq<$Item>, after: Self) -> bool {
                flattens((self.iter, self.front), visited, (after.iter, after.front))
            }

            #[logic(open, prophetic)]
            fn completed(&mut self) -> bool {
                pearlite! { (^self).iter == None && (^self).front == None && is_spent(self.iter, self.front) }
            }
        }
    )+};
}

flatteners! {
    Flatten<I>, <I::Item as IntoIterator>::Item,
        [I: Iterator<Item: IntoIterator>] [I: IteratorSpec<Item: IntoIterator<IntoIter: IteratorSpec>>];
    FlatMap<I, U, F>, U::Item, [I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U]
        [I: IteratorSpec, U: IntoIterator<IntoIter: IteratorSpec>, F: FnMut(I::Item) -> U];
}
