#! /* This is an attribute, and no shebang. */ [cfg(any())]

pub fn never_compiled() { panic!() }
