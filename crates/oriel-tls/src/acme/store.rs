//! The account and the certificates, in files that only their owner can read.

use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use oriel_dispatch::{Error, Result};
use rustls::pki_types::ServerName;
use tempfile::NamedTempFile;
use url::Url;

/// A folder for each authority, so that one's certificate is not taken for another's.
#[derive(Debug)]
pub(super) struct Store(PathBuf);

impl Store {
    pub(super) fn new(data_folder: &Path, directory: &Url) -> Self {
        let authority = format!("{}{}", directory.authority(), directory.path());
        Self(data_folder.join("tls").join(file_name(&authority)))
    }

    /// Makes sure that what is ordered can be kept, since authorities limit how often one may ask.
    pub(super) fn prepare(&self) -> Result {
        let mut folders = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        let made = folders.recursive(true).create(&self.0);
        let probe = made.and_then(|()| NamedTempFile::new_in(&self.0));
        probe.map(drop).map_err(failure("write to", &self.0))
    }

    pub(super) fn account(&self) -> PathBuf {
        self.0.join("account.json")
    }

    pub(super) fn certificate(&self, host: &ServerName<'_>) -> PathBuf {
        self.0.join(file_name(&host.to_str()) + ".pem")
    }

    pub(super) fn read(path: &Path) -> Result<Option<Vec<u8>>> {
        match fs::read(path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            other => other.map(Some).map_err(failure("read", path)),
        }
    }

    /// Replaces the file whole or not at all.
    pub(super) fn write(path: &Path, bytes: &[u8]) -> Result {
        let write = || {
            // Such a file is its owner's alone from the start.
            let mut file = NamedTempFile::new_in(path.parent().unwrap_or(path))?;
            file.write_all(bytes)?;
            file.as_file().sync_all()?;
            file.persist(path)?;
            io::Result::Ok(())
        };
        write().map_err(failure("write", path))
    }
}

fn file_name(text: &str) -> String {
    text.replace(
        |c: char| !c.is_ascii_alphanumeric() && !".-".contains(c),
        "_",
    )
}

fn failure(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| Error::internal(format!("cannot {verb} `{}`: {cause}", path.display()))
}
