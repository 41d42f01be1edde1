use std::path::{Path, PathBuf};

use oriel_view::{Bytes, Error, ErrorKind, Files, Home, Result};
use serde::{Deserialize, Serialize};

use crate::data::{self, Named};
use crate::header::one_line;
use crate::invalid;
use crate::mime::ContentType;

/// A file that goes with a mail.
///
/// If the HTML refers to it as `cid:` and its file name or [id](Self::cid), it is shown there
/// and not listed as an attachment.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
#[serde(expecting = "an attachment: a path, or a table with `path` or `base64`")]
#[must_use]
pub struct Attachment {
    path: Option<PathBuf>,
    #[serde(rename = "base64", with = "data::base64")]
    bytes: Option<Bytes>,
    #[serde(alias = "filename")]
    name: Option<String>,
    content_type: Option<String>,
    cid: Option<String>,
}

/// An attachment that has been read.
#[derive(Debug)]
pub(crate) struct File {
    pub(crate) name: String,
    pub(crate) cid: String,
    pub(crate) content_type: ContentType,
    pub(crate) bytes: Bytes,
}

/// The folders that attachments may come from.
#[derive(Debug)]
pub(crate) struct Folders<'a> {
    pub(crate) home: &'a Home,
    pub(crate) roots: Vec<String>,
    pub(crate) max_bytes: u64,
}

impl Attachment {
    /// A file in the application's home, its templates or the view's `attachment_roots`. It is
    /// read when the mail is rendered.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self {
            path: Some(path.into()),
            ..Self::default()
        }
    }

    /// A file with this name and content.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Bytes>) -> Self {
        Self {
            name: Some(name.into()),
            bytes: Some(bytes.into()),
            ..Self::default()
        }
    }

    /// Sets the file name that the reader sees.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets the type, which is otherwise guessed from the name.
    pub fn content_type(mut self, content_type: impl Into<String>) -> Self {
        self.content_type = Some(content_type.into());
        self
    }

    /// Sets what follows `cid:` in the HTML, in place of the file name.
    pub fn cid(mut self, id: impl Into<String>) -> Self {
        self.cid = Some(id.into());
        self
    }

    pub(crate) fn load(&self, folders: &Folders<'_>) -> Result<File> {
        let own_name = self.path.as_deref().and_then(Path::file_name);
        let own_name = own_name.unwrap_or_default().to_string_lossy();
        let name = match one_line(self.name.as_deref().unwrap_or(&own_name)) {
            name if name.is_empty() => "attachment".to_owned(),
            name => name,
        };
        let bytes = match (&self.path, &self.bytes) {
            (Some(path), None) => folders.read(path)?,
            (None, Some(bytes)) => bytes.clone(),
            _ => {
                return Err(invalid(format!(
                    "the attachment `{name}` needs `path` or `base64`, and not both"
                )));
            }
        };
        let guess = || {
            [&*name, &own_name]
                .into_iter()
                .find_map(|name| mime_guess::from_path(name).first_raw())
        };
        let content_type = self.content_type.as_deref().or_else(guess);
        Ok(File {
            content_type: ContentType::of_file(content_type, &bytes)?,
            cid: self.cid.clone().unwrap_or_else(|| name.clone()),
            name,
            bytes,
        })
    }
}

impl Named for Attachment {
    fn named(path: String) -> Self {
        Self::path(path)
    }
}

impl Folders<'_> {
    fn read(&self, path: &Path) -> Result<Bytes> {
        let shown = path.display();
        let mut candidates = self.candidates(path);
        let found =
            candidates.find_map(|(files, name)| Some((files.info(&name)?.len, files, name)));
        match found {
            Some((len, files, name)) if len <= self.max_bytes => files.read(&name),
            Some((len, ..)) => Err(too_large(
                &format!("the attachment `{shown}`"),
                len,
                self.max_bytes,
            )),
            None => Err(Error::new(
                ErrorKind::NotFound,
                format!(
                    "the attachment `{shown}` is not in any of the folders `{}`; the mail view's \
                     `attachment_roots` adds others",
                    self.roots.join("`, `")
                ),
            )),
        }
    }

    fn candidates(&self, path: &Path) -> impl Iterator<Item = (Files, String)> {
        let in_root = move |root: &String| {
            let name = match path.is_absolute() {
                false => path.to_owned(),
                true => {
                    let root = self.home.path().join(root).canonicalize().ok()?;
                    path.canonicalize()
                        .ok()?
                        .strip_prefix(root)
                        .ok()?
                        .to_owned()
                }
            };
            let name = name.to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
            Some((self.home.files(root), name))
        };
        // The home as a whole is always on disk, but a folder in it may be embedded.
        let embedded = (path.to_str().and_then(|path| path.split_once('/')))
            .filter(|(folder, _)| {
                self.home.is_embedded() && folder.starts_with(char::is_alphanumeric)
            })
            .map(|(folder, name)| (self.home.files(folder), name.to_owned()));
        self.roots.iter().filter_map(in_root).chain(embedded)
    }
}

pub(crate) fn too_large(what: &str, len: u64, limit: u64) -> Error {
    let message = format!("{what} has {len} bytes, but the mail view's `max_bytes` is {limit}");
    Error::new(ErrorKind::Limit, message)
}
