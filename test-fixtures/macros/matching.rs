// Which rule a call takes. Each marked assertion panics when it is compiled.
macro_rules! spelt { (1000) => { true }; ('A') => { true }; (kind) => { true }; ($any:tt) => { false } }

pub fn tokens_by_spelling() {
    assert!(spelt!(1000) && spelt!('A') && spelt!(kind));
    assert!(!spelt!('\x41') && !spelt!(r#kind) && !spelt!("text"suffix));
    assert!(spelt!(1_000)); //~ assertion
}

macro_rules! count { () => { 0 }; ($first:tt $($rest:tt)*) => { 1 + count!($($rest)*) } }
macro_rules! count_item { ($it:item) => { count!($it) } }
macro_rules! count_vis { ($v:vis x) => { count!($v x) } }
macro_rules! count_stmt { ($s:stmt) => { count!($s) } }
macro_rules! count_meta { ($m:meta) => { count!($m) } }
macro_rules! count_apart { ($a:tt -) => { count!($a =) } }

pub fn what_one_token_is() {
    assert!(count_item!(struct Unit;) == 1 && count_vis!(x) == 2 && count_stmt!(let a = 1) == 1 && count_meta!(a(b)) == 1);
    assert!(count!(a <- b) == 3 && count!(pair.0.1) == 3 && count!(.1e3) == 2 && count_apart!(=-) == 2);
    assert!(count!(/** A doc comment is an attribute. */) == 2);
    assert!(count!(/** Not nothing. */) == 0); //~ assertion
}

macro_rules! is_empty { ({}) => { true }; ($other:tt) => { false } }
macro_rules! block_is_empty { ($b:block) => { is_empty!($b) } }
macro_rules! is_expr { ($e:expr) => { true }; ($($other:tt)*) => { false } }
macro_rules! path_is_expr { ($p:path) => { is_expr!($p) } }
macro_rules! type_is_expr { ($t:ty) => { is_expr!($t) } }

pub fn fragments_are_opaque() {
    assert!(is_empty!({}) && path_is_expr!(a::b) && !type_is_expr!(a::b));
    assert!(block_is_empty!({})); //~ assertion
}

macro_rules! ends_well { ($(go $(;)?)* ; stop) => { true }; ($($other:tt)*) => { false } }

pub fn inner_repetition_gives_back() {
    assert!(ends_well!(go; go; stop));
    assert!(!ends_well!(go; stop)); //~ assertion
}

macro_rules! run { ($($s:stmt)*) => {{ $($s)* }} }
macro_rules! then_negate { ($e:expr) => {{ $e - 1 }} }
macro_rules! field { ($path:tt) => { ((1, 2), 3).$path } }
macro_rules! drop_first { ($first:item $second:item) => { #[cfg(any())] $first $second } }
macro_rules! function { ($(#[$m:meta])* $v:vis $name:ident $body:block) => { $(#[$m])* $v fn $name() -> u8 $body } }

drop_first! { fn pick() -> u8 { 1 } fn pick() -> u8 { 2 } }
function! { /** Documented. */ #[inline] pub(self) seven { 7 } }

pub fn fragments_are_substituted() {
    assert!(run!(let mut n = 1; n += 2; n) == 3);
    assert!(then_negate!({}) == -1 && field!(0.1) == 2 && seven() == 7 && pick() == 2);
    assert!(run!(((4, 5), 6).0.1) == 5 && run!((7u8,).0. min(9)) == 7);
    assert!(pick() == 1); //~ assertion
}
