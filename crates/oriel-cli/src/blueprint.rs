//! The texts that generated files are made from.
//!
//! They are Tera templates with `[= value =]` and `[% tag %]`, so that they can hold Tera's usual
//! syntax as text.

use std::io::Write;
use std::process::{Command, Stdio};

use serde::Serialize;
use tera::{Context, Delimiters, Tera};

use crate::Result;

const FILES: &[(&str, &[u8])] = oriel::embed!["blueprints"];

/// The names of the blueprints in a folder, which is given with its last slash.
pub(crate) fn names_in(folder: &str) -> impl Iterator<Item = &'static str> {
    FILES.iter().filter_map(move |(path, _)| {
        let name = path.strip_prefix("blueprints/")?.strip_prefix(folder)?;
        name.strip_suffix(".tera")
    })
}

/// Renders `blueprints/NAME.tera`.
pub(crate) fn render(name: &str, values: &impl Serialize) -> Result<String> {
    let path = format!("blueprints/{name}.tera");
    let (_, bytes) = (FILES.iter().find(|(known, _)| *known == path))
        .ok_or_else(|| format!("this program lacks `{path}`"))?;

    // A tag on a line of its own leaves no blank line behind.
    let mut source = String::new();
    for line in str::from_utf8(bytes)?.lines() {
        let tag = line.trim();
        match tag.starts_with("[%") && tag.ends_with("%]") && tag.matches("[%").count() == 1 {
            true => source.push_str(tag),
            false => source.extend([line, "\n"]),
        }
    }

    let mut tera = Tera::default();
    tera.set_delimiters(Delimiters {
        block_start: "[%".into(),
        block_end: "%]".into(),
        variable_start: "[=".into(),
        variable_end: "=]".into(),
        comment_start: "[#".into(),
        comment_end: "#]".into(),
    })?;
    Ok(tera.render_str(&source, &Context::from_serialize(values)?, false)?)
}

/// The code as rustfmt writes it, or as it is if rustfmt is not installed.
pub(crate) fn formatted(code: String) -> String {
    let format = || {
        let mut rustfmt = Command::new("rustfmt")
            .args(["--edition", "2024"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        // It reads all before it writes, so neither pipe can fill up and block the other.
        let written = rustfmt.stdin.take()?.write_all(code.as_bytes());
        let output = rustfmt.wait_with_output().ok()?;
        (written.is_ok() && output.status.success()).then_some(())?;
        String::from_utf8(output.stdout).ok()
    };
    format().unwrap_or(code)
}
