//! Prints the HTML of each file that is named, and a NUL after each. `make pod-comparison` runs it.

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::{env, fs};

use oriel_pod::Pod;

fn main() -> Result<(), Box<dyn Error>> {
    let pod = Pod::new().man_url("man:{section}/{name}");
    let mut out = BufWriter::new(io::stdout().lock());
    for path in env::args().skip(1) {
        let page = Pod::decode(&*path, &fs::read(&path)?).and_then(|source| pod.render(&source));
        match page {
            Ok(page) => out.write_all(page.html().as_str().as_bytes())?,
            Err(error) => eprintln!("{error}"),
        }
        out.write_all(b"\0")?;
    }
    Ok(out.flush()?)
}
