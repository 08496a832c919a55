//! The adaptors whose closure says where the items start or stop, and `inspect`.

use super::ends;
use std::ops::function::calls;

/// Whether `test`, going from `before` to `after`, says `verdict` of each of `items`.
#[logic(open, prophetic, inline)]
fn agrees<T, P: FnMut(&T) -> bool>(before: P, items: Seq<T>, verdict: bool, after: P) -> bool {
    pearlite! {
        exists<verdicts: Seq<bool>> calls(before, items.to_refs(), verdicts, after)
            && forall<i> #[trigger(verdicts[i])] 0 <= i && i < items.len() ==> verdicts[i] == verdict
    }
}

pub struct TakeWhile<I, P> {
    pub(super) iter: I,
    pub(super) test: P,
    pub(super) stopped: bool,
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for TakeWhile<I, P> {
    type Item = I::Item;
}

impl<I: IteratorSpec, P: FnMut(&I::Item) -> bool> IteratorSpec for TakeWhile<I, P> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        if self.stopped {
            visited.len() == 0 && after == self
        } else {
            !after.stopped && self.iter.produces(visited, after.iter) && agrees(self.test, visited, true, after.test)
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            if self.stopped {
                ^self == *self
            } else if (^self).stopped {
                exists<item: I::Item> self.iter.produces(Seq::singleton(item), (^self).iter) && resolve(item)
                    && self.test.postcondition_mut((&item,), (^self).test, false)
            } else {
                (^self).test == self.test && ends(self.iter, (^self).iter)
            }
        }
    }
}

pub struct SkipWhile<I, P> {
    pub(super) iter: I,
    pub(super) test: P,
    pub(super) started: bool,
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for SkipWhile<I, P> {
    type Item = I::Item;
}

impl<I: IteratorSpec, P: FnMut(&I::Item) -> bool> IteratorSpec for SkipWhile<I, P> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            if self.started {
                after.started && after.test == self.test && self.iter.produces(visited, after.iter)
            } else if visited.len() == 0 {
                after == self
            } else {
                after.started && exists<skipped: Seq<I::Item>, test: P>
                    self.iter.produces(skipped.concat(visited), after.iter) && resolve(skipped)
                        && agrees(self.test, skipped, true, test) && test.postcondition_mut((&visited[0],), after.test, false)
                        && forall<i> #[trigger(visited[i])]
                            0 <= i && i < visited.len() ==> visited[i] == skipped.concat(visited)[skipped.len() + i]
            }
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            (^self).started == self.started && if self.started {
                (^self).test == self.test && ends(self.iter, (^self).iter)
            } else {
                exists<skipped: Seq<I::Item>, last: I> self.iter.produces(skipped, last) && ends(last, (^self).iter)
                    && resolve(skipped) && agrees(self.test, skipped, true, (^self).test)
            }
        }
    }
}

pub struct MapWhile<I, F> {
    pub(super) iter: I,
    pub(super) func: F,
}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for MapWhile<I, F> {
    type Item = B;
}

impl<B, I: IteratorSpec, F: FnMut(I::Item) -> Option<B>> IteratorSpec for MapWhile<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<B>, after: Self) -> bool {
        pearlite! {
            exists<items: Seq<I::Item>, options: Seq<Option<B>>> self.iter.produces(items, after.iter)
                && calls(self.func, items, options, after.func) && options.len() == visited.len()
                && forall<i> #[trigger(options[i])] #[trigger(visited[i])]
                    0 <= i && i < visited.len() ==> options[i] == Some(visited[i])
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! {
            (^self).func == self.func && ends(self.iter, (^self).iter)
                || exists<item: I::Item> self.iter.produces(Seq::singleton(item), (^self).iter)
                    && self.func.postcondition_mut((item,), (^self).func, None)
        }
    }
}

pub struct Inspect<I, F> {
    pub(super) iter: I,
    pub(super) func: F,
}

impl<I: Iterator, F: FnMut(&I::Item)> Iterator for Inspect<I, F> {
    type Item = I::Item;
}

impl<I: IteratorSpec, F: FnMut(&I::Item)> IteratorSpec for Inspect<I, F> {
    #[logic(open, prophetic)]
    fn produces(self, visited: Seq<I::Item>, after: Self) -> bool {
        pearlite! {
            self.iter.produces(visited, after.iter)
                && exists<units: Seq<()>> calls(self.func, visited.to_refs(), units, after.func)
        }
    }

    #[logic(open, prophetic)]
    fn completed(&mut self) -> bool {
        pearlite! { (^self).func == self.func && ends(self.iter, (^self).iter) }
    }
}
