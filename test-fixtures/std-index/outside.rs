// portent: no-infer
use std::error::Error;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

pub fn numbered(folder: &Path) -> Result<(), Box<dyn Error>> {
    let path: PathBuf = folder.join("input");
    if !path.exists() {
        return Err("no input".into());
    }
    for (number, line) in BufReader::new(std::fs::File::open(path.clone())?).lines().enumerate() {
        writeln!(std::io::stdout(), "{number} {}", line?)?;
    }
    Ok(())
}

pub fn any_result_may_come(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap() //~ unwrap
}

pub fn reading_changes_the_buffer() {
    let mut line = String::new();
    let _ = std::io::stdin().read_line(&mut line);
    assert!(line.is_empty()); //~ assertion
}

pub fn documented_panic() -> usize {
    std::env::args().count() //~ panic
}

pub fn undocumented_panic(path: &Path) -> PathBuf {
    path.with_extension("a/b") //~ panic
}

pub fn time_overflows(time: std::time::SystemTime) -> std::time::SystemTime {
    time + std::time::Duration::MAX //~ panic
}

pub fn an_unknown_stream_may_lie(out: &mut impl Write) -> std::io::Result<()> {
    out.write_all(b"a") //~ panic
}

pub fn also_behind_a_buffer(out: &mut std::io::BufWriter<Box<dyn Write>>) -> std::io::Result<()> {
    out.flush() //~ panic
}
