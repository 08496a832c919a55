#[macro_export]
macro_rules! define_alternatives {
    () => { macro_rules! alternatives { ($one:pat) => { 1 }; ($one:tt | $two:tt) => { 2 } } };
}

#[macro_export]
macro_rules! items { ($array:ident) => { $array.into_iter() } }

#[macro_export]
macro_rules! dbg { ($value:expr) => { 0 } }

#[macro_export]
macro_rules! insist { ($claim:expr) => { assert!($claim, "{not_a_variable}") } }
