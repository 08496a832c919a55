trait Job {
    fn run(&self) {}
}

impl Job for u8 {
    #[cfg(has_wide)] //~ unsupported
    fn run(&self) {
        panic!()
    }
}

fn start(job: impl Job) {
    job.run()
}

fn main() { //~ unsupported
    start(1u8)
}
