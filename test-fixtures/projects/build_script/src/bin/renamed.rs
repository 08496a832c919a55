struct Lock;

#[cfg(has_wide)] //~ unsupported
mod inner {
    use std::ops::Drop as Release;
    type Same = super::Lock;

    impl Release for Same {
        fn drop(&mut self) { //~ unsupported
            panic!()
        }
    }
}

fn main() { //~ unsupported
    let _lock = Lock;
}
