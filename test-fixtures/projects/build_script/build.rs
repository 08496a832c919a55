fn main() {
    if std::path::Path::new("wide.h").exists() {
        println!("cargo::rustc-cfg=has_wide");
        println!("cargo::rustc-cfg=feature=\"nightly\"");
    }
    println!("cargo::rustc-cfg=has_clock");
    if std::env::var("RADIO").is_ok() {
        println!("cargo::rustc-cfg=has_radio");
    }
}
