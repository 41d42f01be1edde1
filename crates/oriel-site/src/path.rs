//! Paths inside a site.
//!
//! A *key* is a decoded URL path below the site's root: empty, `guide/intro/` or `logo.png`.

use std::borrow::Cow;

use oriel_view::Urls;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use unicode_normalization::{UnicodeNormalization, is_nfc};

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'@')
    .remove(b':');

/// Files of these kinds are served even if no page links to them, since a stylesheet or a script
/// may. Any other might be a project's source or settings.
const WEB_FILES: [&str; 25] = [
    "avif",
    "css",
    "gif",
    "htm",
    "html",
    "ico",
    "jpeg",
    "jpg",
    "js",
    "mjs",
    "mp3",
    "mp4",
    "ogg",
    "otf",
    "pdf",
    "png",
    "svg",
    "ttf",
    "wasm",
    "wav",
    "webm",
    "webmanifest",
    "webp",
    "woff",
    "woff2",
];

/// Where a site is.
#[derive(Clone, Debug)]
pub(crate) struct Base {
    pub(crate) origin: String,
    /// The path of the application's base URL.
    pub(crate) prefix: String,
    /// The site's path in the application, as a key.
    pub(crate) at: String,
}

impl Base {
    pub(crate) fn new(urls: &Urls, at: &str) -> Self {
        Self {
            origin: urls.origin().to_owned(),
            prefix: urls.prefix().to_owned(),
            at: folder(at),
        }
    }

    /// With the scheme and the host.
    pub(crate) fn absolute(&self, key: &str) -> String {
        format!("{}{}", self.origin, self.url(key))
    }

    pub(crate) fn url(&self, key: &str) -> String {
        format!("{}/{}{}", self.prefix, encode(&self.at), encode(key))
    }
}

pub(crate) fn encode(text: &str) -> Cow<'_, str> {
    utf8_percent_encode(text, ENCODED).into()
}

/// macOS saves `é` in a file's name as two characters, where a link has one.
pub(crate) fn normalise(text: &str) -> Cow<'_, str> {
    match text.is_ascii() || is_nfc(text) {
        true => text.into(),
        false => text.nfc().collect(),
    }
}

/// The path with one closing slash, unless it is empty.
pub(crate) fn folder(path: &str) -> String {
    match path.trim_end_matches('/') {
        "" => String::new(),
        path => format!("{path}/"),
    }
}

/// The folder that a file or a folder is in.
pub(crate) fn parent(path: &str) -> &str {
    &path[..path.trim_end_matches('/').rfind('/').map_or(0, |at| at + 1)]
}

/// The folder and all above it, up to the root.
pub(crate) fn lineage(folder: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder), |path| {
        (!path.is_empty()).then(|| parent(path))
    })
}

/// `relative` as seen from `folder`, without a closing slash. `None` if it leaves the root.
pub(crate) fn join(folder: &str, relative: &str) -> Option<String> {
    let mut segments = Vec::new();
    for segment in folder.split('/').chain(relative.split('/')) {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop()?),
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

/// The key for a path that an author has given a page. `None` if it cannot be one.
pub(crate) fn page_key(given: &str) -> Option<String> {
    let given = percent_encoding::percent_decode_str(given)
        .decode_utf8()
        .ok()?;
    let key = file_key(&given).filter(|_| !given.contains(':'))?;
    let bare = key.trim_end_matches('/');
    Some(match bare.ends_with(".html") || bare.ends_with(".htm") {
        true => bare.to_owned(),
        false => folder(bare),
    })
}

/// Orders names as people do: without regard to case, and `2` before `10`.
pub(crate) fn natural_order(name: &str) -> String {
    let lower: Vec<char> = name.trim_end_matches('/').to_lowercase().chars().collect();
    let runs = lower.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| match run[0].is_ascii_digit() {
        true => format!("{:0>20}", String::from_iter(run)),
        false => String::from_iter(run),
    })
    .collect()
}

pub(crate) fn without_extension(name: &str) -> &str {
    let stem = name
        .rsplit_once('.')
        .filter(|(_, extension)| !extension.contains('/'));
    stem.map_or(name, |(stem, _)| stem)
}

pub(crate) fn in_folder(name: &str, folder: &str) -> bool {
    name.split('/').any(|segment| segment == folder)
}

/// In lower case.
pub(crate) fn extension(name: &str) -> String {
    let own = &name[parent(name).len()..];
    own.rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .to_ascii_lowercase()
}

/// Whether a file is of a kind that browsers ask for unprompted, or through a stylesheet or a script.
pub(crate) fn is_for_browsers(name: &str) -> bool {
    WEB_FILES.contains(&&*extension(name))
        || ["CNAME", "robots.txt"].contains(&name)
        || name.starts_with(".well-known/")
}

/// The key for a path that needs no decoding: a folder's if it ends in a slash, else a file's.
pub(crate) fn file_key(given: &str) -> Option<String> {
    if given.contains(|c: char| c.is_control() || c == '\\') {
        return None;
    }
    let path = join("", &normalise(given))?;
    Some(match path.rsplit('/').next() {
        Some("index.html") => parent(&path).to_owned(),
        _ if given.ends_with('/') => folder(&path),
        _ => path,
    })
}
