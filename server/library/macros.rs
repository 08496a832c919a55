//! The macros of `std` and `creusot_std`. Assertions mean what they do in a debug build, as overflow does.

#[macro_export]
macro_rules! vec {
    () => { $crate::std::vec::Vec::new() };
    ($element:expr; $count:expr) => { $crate::std::vec::from_elem($element, $count) };
    ($($element:expr),+ $(,)?) => { $crate::std::vec::from_array([$($element),+]) };
}

#[macro_export]
macro_rules! seq {
    () => { $crate::creusot_std::logic::Seq::empty() };
    ($first:expr $(, $next:expr)* $(,)?) => { $crate::creusot_std::logic::Seq::singleton($first)$(.push_back($next))* };
}

#[macro_export]
macro_rules! matches {
    ($value:expr, $pattern:pat $(if $guard:expr)? $(,)?) => {
        match $value {
            $pattern $(if $guard)? => true,
            _ => false,
        }
    };
}

#[macro_export]
macro_rules! panic {
    () => { $crate::std::rt::panic(()) };
    ($($message:tt)+) => { $crate::std::rt::panic(panic_args!($($message)+)) };
}

#[macro_export]
macro_rules! unreachable {
    () => { $crate::std::rt::unreachable(()) };
    ($($message:tt)+) => { $crate::std::rt::unreachable(panic_args!($($message)+)) };
}

#[macro_export]
macro_rules! todo {
    () => { $crate::std::rt::unfinished(()) };
    ($($message:tt)+) => { $crate::std::rt::unfinished(format_args!($($message)+)) };
}

#[macro_export]
macro_rules! unimplemented {
    ($($message:tt)*) => { $crate::todo!($($message)*) };
}

#[macro_export]
macro_rules! assert {
    ($condition:expr $(,)?) => {
        if !$condition { $crate::std::rt::assertion_failed(()) }
    };
    ($condition:expr, $($message:tt)+) => {
        if !$condition { $crate::std::rt::assertion_failed(panic_args!($($message)+)) }
    };
}

#[macro_export]
macro_rules! assert_eq {
    ($left:expr, $right:expr $(, $($message:tt)*)?) => {
        match (&$left, &$right) {
            (left, right) => $crate::assert!(*left == *right $(, $($message)*)?),
        }
    };
}

#[macro_export]
macro_rules! assert_ne {
    ($left:expr, $right:expr $(, $($message:tt)*)?) => {
        match (&$left, &$right) {
            (left, right) => $crate::assert!(!(*left == *right) $(, $($message)*)?),
        }
    };
}

#[macro_export]
macro_rules! debug_assert {
    ($($input:tt)*) => { { $crate::assert!($($input)*); } };
}

#[macro_export]
macro_rules! debug_assert_eq {
    ($($input:tt)*) => { { $crate::assert_eq!($($input)*); } };
}

#[macro_export]
macro_rules! debug_assert_ne {
    ($($input:tt)*) => { { $crate::assert_ne!($($input)*); } };
}

#[macro_export]
macro_rules! print {
    ($($text:tt)+) => { { $crate::std::io::print(format_args!($($text)+)); } };
}

#[macro_export]
macro_rules! println {
    () => { $crate::print!("") };
    ($($text:tt)+) => { $crate::print!($($text)+) };
}

#[macro_export]
macro_rules! eprint {
    ($($text:tt)+) => { $crate::print!($($text)+) };
}

#[macro_export]
macro_rules! eprintln {
    ($($text:tt)*) => { $crate::println!($($text)*) };
}

#[macro_export]
macro_rules! dbg {
    () => { () };
    ($value:expr $(,)?) => {
        match $value {
            value => {
                $crate::print!("{:?}", &value);
                value
            }
        }
    };
    ($($value:expr),+ $(,)?) => { ($($crate::dbg!($value),)+) };
}

#[macro_export]
macro_rules! format {
    ($($text:tt)+) => { $crate::std::convert::identity({ $crate::std::fmt::format(format_args!($($text)+)) }) };
}

#[macro_export]
macro_rules! write {
    ($sink:expr, $($text:tt)+) => { $sink.write_fmt(format_args!($($text)+)) };
}

#[macro_export]
macro_rules! writeln {
    ($sink:expr $(,)?) => { $crate::write!($sink, "\n") };
    ($sink:expr, $($text:tt)+) => { $sink.write_fmt($crate::std::fmt::line(format_args!($($text)+))) };
}

/// Declares the three laws of `PartialOrdLogic` in an impl, each proved with the help of the given statements.
#[macro_export]
macro_rules! partial_ord_laws_impl {
    ($($hint:tt)*) => {
        #[logic(law)]
        #[ensures(!(self < self))]
        fn irreflexive(self) { $($hint)* }

        #[logic(law)]
        #[requires(x < y && y < z)]
        #[ensures(x < z)]
        fn transitive(x: Self, y: Self, z: Self) { $($hint)* }

        #[logic(law)]
        #[ensures((self <= other) == (self < other || self == other))]
        fn le_lt_log(self, other: Self) { $($hint)* }
    };
}

#[macro_export]
macro_rules! thread_local {
    () => {};
    ($(#[$attribute:meta])* $visibility:vis static $name:ident: $type:ty = const $init:block $(; $($rest:tt)*)?) => {
        $crate::thread_local! { $(#[$attribute])* $visibility static $name: $type = $init $(; $($rest)*)? }
    };
    ($(#[$attribute:meta])* $visibility:vis static $name:ident: $type:ty = $init:expr $(; $($rest:tt)*)?) => {
        $(#[$attribute])* $visibility static $name: $crate::std::thread::LocalKey<$type> =
            $crate::std::rt::local_key::<$type>(|| $init);
        $($crate::thread_local! { $($rest)* })?
    };
}

#[macro_export]
macro_rules! is_x86_feature_detected {
    ($feature:tt $(,)?) => { $crate::std::rt::build_constant::<bool>() };
}
