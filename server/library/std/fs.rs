//! Listing a folder.

std::iter::outside_iterators! {
    ReadDir => std::io::Result<DirEntry>;
}
