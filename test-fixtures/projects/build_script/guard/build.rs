fn main() {
    let name = "loud";
    println!("cargo::rustc-cfg={name}");
}
