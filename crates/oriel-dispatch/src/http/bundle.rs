//! Several style sheets or scripts as one file.

use std::collections::BTreeMap;

use oriel_view::{Error, ErrorKind, Files, Result, Source, did_you_mean};

/// Each bundle's name, and the static files that it is made of.
pub(crate) type Bundles = BTreeMap<String, Vec<String>>;

pub(super) fn join_all(bundles: &Bundles, files: &Files) -> Result<Files> {
    let joined = bundles.iter().map(|(name, parts)| {
        let name = name.trim_start_matches('/');
        let text = join(name, parts, files);
        Ok((
            name,
            text.map_err(|error| error.context(format!("the bundle `{name}`")))?,
        ))
    });
    Ok(Files::memory(joined.collect::<Result<Vec<_>>>()?))
}

fn join(name: &str, parts: &[String], files: &Files) -> Result<String> {
    let extension = name.rsplit('.').next().unwrap_or_default();
    if !["css", "js"].contains(&extension) {
        return Err(refusal("its name must end in `.css` or `.js`".into()));
    } else if files.info(name).is_some() {
        return Err(refusal(format!(
            "`{}` has the same name",
            files.display(name)
        )));
    }
    let mut joined = String::new();
    for part in parts.iter().map(|part| part.trim_start_matches('/')) {
        let source = read(part, extension, files)?;
        match extension {
            "css" => joined.extend([&style_sheet(&source, &way(name, part))?, "\n"]),
            // A script may end in a comment, or without its semicolon.
            _ => joined.extend([source.text(), "\n;\n"]),
        }
    }
    Ok(joined)
}

fn read(part: &str, extension: &str, files: &Files) -> Result<Source> {
    let path = files.display(part);
    if files.info(part).is_none() {
        let hint = did_you_mean(part, files.list()?);
        return Err(refusal(format!("there is no static file `{path}`{hint}")));
    } else if !part.to_lowercase().ends_with(&format!(".{extension}")) {
        return Err(refusal(format!("`{path}` is not a `.{extension}` file")));
    }
    Source::transcode(path, &files.read(part)?)
}

/// The relative URL from the folder of one file to that of another.
fn way(from: &str, to: &str) -> String {
    let folder = |path: &str| path[..path.rfind('/').map_or(0, |at| at + 1)].to_owned();
    match (folder(from), folder(to)) {
        (from, to) if from == to => String::new(),
        (from, to) => "../".repeat(from.matches('/').count()) + &to.replace(' ', "%20"),
    }
}

/// The text, with `way` before each relative `url(…)`.
fn style_sheet(source: &Source, way: &str) -> Result<String> {
    let (text, lower) = (source.text(), source.text().to_ascii_lowercase());
    if let Some(at) = lower.find("@import") {
        let message = "`@import` works only at the top of a file; list that file in the bundle";
        return Err(refusal(message.into()).at(source.place(at)));
    }
    let (mut moved, mut copied) = (String::new(), 0);
    for (at, opening) in lower.match_indices("url(") {
        let rest = text[at + opening.len()..].trim_start();
        let url = rest.strip_prefix(['"', '\'']).unwrap_or(rest);
        let first_mark = url.chars().find(|c| ":/#?)\"'".contains(*c));
        if first_mark != Some(':') && !url.starts_with(['/', '#', ')', '"', '\'']) {
            let start = text.len() - url.len();
            moved.extend([&text[copied..start], way]);
            copied = start;
        }
    }
    Ok(moved + &text[copied..])
}

fn refusal(message: String) -> Error {
    Error::new(ErrorKind::Config, message)
}
