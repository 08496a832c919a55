pub struct Guard;

#[cfg(loud)]
impl Drop for Guard {
    fn drop(&mut self) {
        panic!()
    }
}
