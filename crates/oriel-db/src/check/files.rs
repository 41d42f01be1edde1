//! The Rust files of an application.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use proc_macro2::TokenStream;

use super::{
    calls::{Call, Search},
    text::Constants,
};
use crate::{Dialect, ErrorKind, Result, files::failure};

/// The calls of `query` outside tests, each with its file's path from `home`.
pub(super) fn calls_in(home: &Path, dialect: Dialect) -> Result<Vec<(String, Call)>> {
    let (source, mut paths) = (home.join("src"), Vec::new());
    list(&source, &mut paths).map_err(failure(ErrorKind::Other, &source))?;
    paths.sort();

    let (mut files, mut constants) = (Vec::new(), Constants::default());
    for path in paths {
        let bytes = fs::read(&path).map_err(failure(ErrorKind::Other, &path))?;
        let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
        let tokens = text
            .parse::<TokenStream>()
            .map_err(|cause| cause.span().start().line);
        if let Ok(tokens) = &tokens {
            constants.collect(tokens.clone(), &path);
        }
        files.push((path, tokens));
    }

    let (mut calls, mut tests) = (Vec::new(), Vec::new());
    for (path, tokens) in &files {
        let found = match tokens {
            Ok(tokens) => Search::run(tokens.clone(), path, &constants, dialect, &mut tests),
            Err(line) => vec![Call {
                line: *line,
                sql: Err("the file is not valid Rust"),
                bound: None,
            }],
        };
        calls.extend(found.into_iter().map(|call| (path, call)));
    }
    calls.retain(|(path, _)| {
        !tests
            .iter()
            .any(|it| path.with_extension("").starts_with(it))
    });
    let from_home = |path: &Path| {
        path.strip_prefix(home)
            .unwrap_or(path)
            .display()
            .to_string()
    };
    Ok(calls
        .into_iter()
        .map(|(path, call)| (from_home(path), call))
        .collect())
}

fn list(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if entry.file_type()?.is_dir() {
            list(&path, paths)?;
        } else if path.extension().is_some_and(|it| it == "rs") && path.is_file() {
            paths.push(path);
        }
    }
    Ok(())
}
