// The target is x86_64 Linux, with all that rustc sets for it.
pub fn as_rustc_has_it() {
    assert!(cfg!(all(target_feature = "fxsr", target_feature = "sse", target_vendor = "unknown", target_abi = "")));
    assert!(!cfg!(any(target_feature = "avx", target_feature, unix = "", r#true, false)));
}

pub fn without_sse() {
    assert!(!cfg!(target_feature = "sse")); //~ assertion
}

pub fn on_nightly() {
    assert!(!cfg!(overflow_checks)); //~ unsupported
}
