// What the names in a macro mean. Each marked assertion panics when it is compiled.
macro_rules! remember {
    ($name:ident, $value:expr) => {
        let kept = $value;
        macro_rules! $name { () => { kept } }
        let kept = 0u8;
    };
}

pub fn variable_at_the_definition() {
    remember!(first, 3u8);
    remember!(second, 4u8);
    assert!(first!() == 3 && second!() == 4);
    assert!(first!() == 0); //~ assertion
}

pub fn label_at_the_definition() {
    let reached = 'out: {
        macro_rules! leave { () => { break 'out 1u8 } }
        let _: u8 = 'out: { leave!() };
        2
    };
    assert!(reached == 1);
    assert!(reached == 2); //~ assertion
}

macro_rules! define_left {
    ($dollar:tt $other:ident) => {
        macro_rules! left { ($dollar a:expr, $dollar $other:expr) => { $dollar a } }
    };
}
define_left!($ a);

pub fn variables_of_two_expansions() {
    assert!(left!(1, 2) == 1);
    assert!(left!(1, 2) == 2); //~ assertion
}

pub mod own_format_args {
    macro_rules! format_args { ($($any:tt)*) => { return } }

    pub fn std_keeps_its_own() {
        assert!(1 > 2, "no"); //~ assertion
    }
}

macro_rules! newline { () => { 10 } }

pub fn cast_reaches_the_literal() {
    assert!(newline!() as char == '\n' && ({ 10 }) as char == '\n');
}
