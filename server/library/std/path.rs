//! The parts of a path.

std::iter::outside_iterators! {
    Components<'a> => Component<'a>;
    Ancestors<'a> => &'a Path;
    Iter<'a> => &'a std::ffi::OsStr;
}
