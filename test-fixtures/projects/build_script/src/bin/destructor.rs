struct Lock;

#[cfg(has_wide)] //~ unsupported
impl Drop for Lock {
    fn drop(&mut self) { //~ unsupported
        panic!()
    }
}

fn main() { //~ unsupported
    let _lock = Lock;
}
