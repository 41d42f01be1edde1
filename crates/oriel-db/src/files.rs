//! Reading migrations and fixtures as editors save them.

use std::{fs, io, path::Path};

use encoding_rs::{Encoding, UTF_8};

use crate::{Error, ErrorKind, Result};

/// The files of `folder` with this extension, as (name, text). Errors are of the given kind.
pub(crate) fn read_folder(
    folder: &Path,
    extension: &str,
    kind: ErrorKind,
) -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(failure(kind, folder))? {
        let entry = entry.map_err(failure(kind, folder))?;
        let (name, path) = (
            entry.file_name().to_string_lossy().into_owned(),
            entry.path(),
        );
        if path.is_dir() && !name.starts_with('.') {
            let inside = read_folder(&path, extension, kind)?.into_iter();
            files.extend(inside.map(|(file, text)| (format!("{name}/{file}"), text)));
        } else if stem(&name, extension).is_some() {
            let text = fs::read(&path).and_then(|bytes| decode(&bytes));
            files.push((name, text.map_err(failure(kind, &path))?));
        }
    }
    Ok(files)
}

/// The name without its extension, unless it has another one or is a hidden file.
pub(crate) fn stem<'a>(name: &'a str, extension: &str) -> Option<&'a str> {
    let (stem, found) = name.rsplit_once('.')?;
    let hidden = name.split(['/', '\\']).any(|part| part.starts_with('.'));
    (found.eq_ignore_ascii_case(extension) && !hidden).then_some(stem)
}

/// Removes what differs between checkouts of one file: a byte-order mark and line ends.
pub(crate) fn normalise(text: &str) -> String {
    text.trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

pub(crate) fn failure(kind: ErrorKind, path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::new(kind, format!("{}: {cause}", path.display()))
}

/// Every text that these bytes could be in an encoding that a file does not declare.
pub(crate) fn readings(bytes: &[u8]) -> impl Iterator<Item = String> {
    const LABELS: &str = "cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 tis-620 \
                          l2 l4 cyrillic arabic greek hebrew iso-8859-13 koi8-u cp866 gbk big5 \
                          euc-jp sjis euc-kr utf-16le utf-16be";
    let encodings = LABELS
        .split(' ')
        .filter_map(|label| Encoding::for_label(label.as_bytes()));
    encodings.map(|encoding| normalise(&encoding.decode_without_bom_handling(bytes).0))
}

/// Takes UTF-8, or UTF-16 with a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> io::Result<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // A guessed code page could put wrong letters into the database for good.
    match text.find(|c| c == '\0' || (malformed && c == char::REPLACEMENT_CHARACTER)) {
        None => Ok(text.into_owned()),
        Some(at) => Err(io::Error::other(format!(
            "line {} is not {} text; save the file as UTF-8",
            text[..at].matches('\n').count() + 1,
            encoding.name(),
        ))),
    }
}
