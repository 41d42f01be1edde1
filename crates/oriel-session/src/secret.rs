//! Where the secret key comes from.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use oriel_dispatch::{Environment, Error, Result};

use crate::keys::Keys;
use crate::random;
use crate::settings::Settings;

const MIN_LEN: usize = 32;
const ADVICE: &str = "make one with `openssl rand -hex 32`";

/// Refuses keys that are too short for production.
pub(crate) fn check(settings: &Settings, environment: &Environment) -> Result {
    let current = settings.secret_key.iter().map(|key| ("SECRET_KEY", key));
    let old =
        (settings.old_secret_keys.iter()).map(|key| ("one of `session.old_secret_keys`", key));
    match current
        .chain(old)
        .find(|(_, key)| key.trim().len() < MIN_LEN)
    {
        Some((name, _)) if environment.is_production() => Err(Error::internal(format!(
            "{name} is shorter than the {MIN_LEN} characters that `{environment}` needs: {ADVICE}"
        ))),
        _ => Ok(()),
    }
}

pub(crate) fn keys(settings: &Settings, environment: &Environment, folder: &Path) -> Result<Keys> {
    check(settings, environment)?;
    let current = match &settings.secret_key {
        Some(key) => key.clone(),
        None if environment.is_test() => random::text()?,
        None if environment.is_development() => kept_in(folder)?,
        None => return Err(Error::internal(format!("SECRET_KEY is not set: {ADVICE}"))),
    };
    Ok(Keys::new(&current, &settings.old_secret_keys))
}

fn kept_in(folder: &Path) -> Result<String> {
    let (path, fresh) = (folder.join("secret_key"), random::text()?);
    let key = match fs::read_to_string(&path) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => {
            create(folder, &path, &fresh).and_then(|()| fs::read_to_string(&path))
        }
        read => read,
    };
    let path = path.display();
    match key {
        Ok(key) if key.trim().len() >= MIN_LEN => Ok(key),
        Ok(_) => Err(Error::internal(format!(
            "{path} holds no usable key: delete it, and a new one is made"
        ))),
        Err(cause) => Err(Error::internal(format!(
            "cannot keep a secret key in {path}: {cause}; set SECRET_KEY instead"
        ))),
    }
}

/// The file appears whole and readable by its owner alone, and the first of two writers wins.
fn create(folder: &Path, path: &Path, key: &str) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{key}")?;
    match file.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != ErrorKind::AlreadyExists => Err(failure.error),
        _ => Ok(()),
    }
}
