pub fn as_cargo_builds_it() {
    assert!(units::METRIC && units::EXACT && !units::IMPERIAL);
    assert!(cfg!(all(feature = "units", feature = "labels")));
    assert!(cfg!(all(lab, bench = "north", not(bench), not(overruled), panic = "abort")));
}

pub fn with_a_feature_of_another_build() {
    assert!(units::IMPERIAL); //~ assertion
}

pub fn without_the_flags() {
    assert!(!cfg!(lab)); //~ assertion
}
