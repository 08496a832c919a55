//! What the iterators over a known sequence of items have in common.

/// Whether `whole` is `front` followed by `rest`. The last two clauses follow from the first, and guide the solver.
#[logic(open, inline)]
pub fn splits<T>(whole: Seq<T>, front: Seq<T>, rest: Seq<T>) -> bool {
    pearlite! {
        whole == front.concat(rest)
            && (rest.len() == 0 ==> front == whole)
            && forall<i> #[trigger(front[i])] #[trigger(whole[i])] 0 <= i && i < front.len() ==> front[i] == whole[i]
    }
}

/// Makes `$type` an iterator over the sequence `$remaining`. Iterating leaves the `$kept` fields alone.
macro_rules! listed_iterator {
    (
        $(#[$check:meta])? [$($generics:tt)*] $type:ty, $Item:ty, |$it:ident| $remaining:expr $(, $kept:ident)*
        $(; $($members:tt)*)?
    ) => {
        impl<$($generics)*> $type {
            #[logic(open, inline)]
            pub(crate) fn remaining(self) -> Seq<$Item> {
                let $it = self;
                $remaining
            }
        }

        impl<$($generics)*> Iterator for $type {
            type Item = $Item;

            $(#[$check])?
            #[ensures(match result {
                Some(item) => item == (*self).remaining()[0] && (*self).produces(Seq::singleton(item), ^self),
                None => self.completed(),
            })]
            fn next(&mut self) -> Option<$Item>;

            $($($members)*)?
        }

        impl<$($generics)*> IteratorSpec for $type {
            #[logic(open)]
            fn produces(self, visited: Seq<$Item>, after: Self) -> bool {
                std::iter::splits(self.remaining(), visited, after.remaining()) $(&& after.$kept == self.$kept)*
            }

            #[logic(open, prophetic)]
            fn completed(&mut self) -> bool {
                resolve(self) && (*self).remaining().len() == 0
            }
        }
    };
}
pub(crate) use listed_iterator;

/// A `listed_iterator!` that knows its length.
macro_rules! forward_iterator {
    ([$($generics:tt)*] $type:ty, $Item:ty, |$it:ident| $remaining:expr $(, $kept:ident)*) => {
        std::iter::listed_iterator!(#[check(ghost)] [$($generics)*] $type, $Item, |$it| $remaining $(, $kept)*;
            #[check(ghost)]
            #[ensures(std::iter::is_exactly(result, (*self).remaining().len()))]
            fn size_hint(&self) -> (usize, Option<usize>);
        );

        impl<$($generics)*> ExactSizeIterator for $type {
            #[check(ghost)]
            #[ensures(result@ == (*self).remaining().len())]
            fn len(&self) -> usize;
        }

        impl<$($generics)*> std::iter::ExactSizeIteratorSpec for $type {}
    };
}
pub(crate) use forward_iterator;

/// Lets a `listed_iterator!` be read from the back.
macro_rules! reversible {
    ($(#[$check:meta])? [$($generics:tt)*] $type:ty, $Item:ty $(, $kept:ident)*) => {
        impl<$($generics)*> std::iter::Reversible for $type {}

        impl<$($generics)*> DoubleEndedIterator for $type {
            $(#[$check])?
            fn next_back(&mut self) -> Option<$Item>;
        }

        impl<$($generics)*> DoubleEndedIteratorSpec for $type {
            #[logic(open)]
            fn produces_back(self, visited: Seq<$Item>, after: Self) -> bool {
                self.remaining() == after.remaining().concat(visited.reverse())
                    && std::iter::is_reversed_end(self.remaining(), visited)
                    $(&& after.$kept == self.$kept)*
            }

            #[logic(open, prophetic)]
            fn completed_back(&mut self) -> bool {
                self.completed()
            }
        }
    };
}
pub(crate) use reversible;

/// A `forward_iterator!` that can also be read from the back.
macro_rules! sequence_iterator {
    ([$($generics:tt)*] $type:ty, $Item:ty, |$it:ident| $remaining:expr $(, $kept:ident)*) => {
        std::iter::forward_iterator!([$($generics)*] $type, $Item, |$it| $remaining $(, $kept)*);
        std::iter::reversible!(#[check(ghost)] [$($generics)*] $type, $Item $(, $kept)*);

        impl<$($generics)*> std::iter::Counted for $type {
            #[logic(open, inline)]
            fn items_left(self) -> Int { self.remaining().len() }
        }
    };
}
pub(crate) use sequence_iterator;

/// Whether `visited` is the end of `whole`, read backwards.
#[logic(open, inline)]
pub(crate) fn is_reversed_end<T>(whole: Seq<T>, visited: Seq<T>) -> bool {
    pearlite! {
        forall<i> #[trigger(visited[i])] 0 <= i && i < visited.len() ==> visited[i] == whole[whole.len() - 1 - i]
    }
}

/// The `items` whose flag is `wanted`, in order.
#[logic(open)]
#[variant(items.len())]
#[ensures(result.len() <= items.len())]
#[ensures(forall<j> #[trigger(result[j])] 0 <= j && j < result.len() ==>
    exists<i> j <= i && i < items.len() && flags[i] == wanted && result[j] == items[i])]
#[ensures(forall<i> #[trigger(flags[i])] 0 <= i && i < items.len() && flags[i] == wanted ==> result.contains(items[i]))]
pub fn picked<T>(items: Seq<T>, flags: Seq<bool>, wanted: bool) -> Seq<T> {
    if items.len() == 0 {
        Seq::empty()
    } else if flags[items.len() - 1] == wanted {
        picked(items.pop_back(), flags, wanted).push_back(items[items.len() - 1])
    } else {
        picked(items.pop_back(), flags, wanted)
    }
}
