//! Which config files an application has.

use std::fs;
use std::path::Path;

use oriel_view::{Files, Home, Source};

use super::Environment;
use crate::{Error, Result};

pub(super) const EXTENSIONS: &[&str] = &["toml", "yaml", "yml", "json"];

/// The files, of which the later wins. `elsewhere` is a further file or folder, and
/// `extensions` are those that count in the home.
pub(super) fn read(
    home: &Home,
    environment: &Environment,
    extensions: &[&str],
    elsewhere: Option<&Path>,
) -> Result<Vec<Source>> {
    let mut folders = vec![home.files("config")];
    if home.is_embedded() {
        folders.push(Home::new(home.path()).files("config"));
    }
    let mut files = layers(&folders, environment, extensions)?;
    match elsewhere {
        Some(folder) if folder.is_dir() => {
            let name = folder.display().to_string();
            let more = layers(&[Home::default().files(&name)], environment, EXTENSIONS)?;
            if more.is_empty() {
                return Err(Error::internal(format!(
                    "ORIEL_CONFIG: `{name}` has neither `app.toml` nor `{environment}.toml`"
                )));
            }
            files.extend(more);
        }
        Some(file) => {
            let name = file.display().to_string();
            let bytes = fs::read(file).map_err(|cause| {
                Error::internal(format!("ORIEL_CONFIG: cannot read `{name}`: {cause}"))
            })?;
            files.push(Source::decode(name, &bytes)?);
        }
        None => {}
    }
    Ok(files)
}

fn layers(
    folders: &[Files],
    environment: &Environment,
    extensions: &[&str],
) -> Result<Vec<Source>> {
    // Tests must give the same result on every machine.
    let local = (!environment.is_test()).then_some("app.local");
    let mut files = Vec::new();
    for stem in ["app", environment.name()].into_iter().chain(local) {
        for folder in folders {
            files.extend(in_any_language(folder, stem, extensions)?);
        }
    }
    Ok(files)
}

fn in_any_language(folder: &Files, stem: &str, extensions: &[&str]) -> Result<Option<Source>> {
    let names = extensions
        .iter()
        .map(|extension| format!("{stem}.{extension}"));
    let mut present = names.filter(|name| folder.info(name).is_some());
    match (present.next(), present.next()) {
        (Some(one), Some(other)) => Err(Error::internal(format!(
            "{} and {} are the same layer of config; keep one",
            folder.display(&one),
            folder.display(&other)
        ))),
        (only, _) => Ok(only.map(|name| folder.source(&name)).transpose()?),
    }
}
