// Types that have no end are refused, and are no internal error.
pub enum Doubling<T> { Leaf(T), Node(Box<Doubling<(T, T)>>) } //~ unsupported

pub fn nested() -> impl Sized { //~ E0720
    (nested(), 1u8)
}
