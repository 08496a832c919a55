struct Lock;

fn holder() {
    #[cfg(has_wide)] //~ unsupported
    impl Drop for Lock {
        fn drop(&mut self) {
            panic!()
        }
    }
}

fn main() { //~ unsupported
    let _lock = Lock;
}
