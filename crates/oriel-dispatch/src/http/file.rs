//! Files as responses. actix-files reads only from disk, and an embedded file must be served alike.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Take};
use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

use actix_web::body::{BoxBody, MessageBody, SizedStream};
use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{Method, StatusCode};
use actix_web::rt::task::spawn_blocking;
use bytes::Bytes;
use futures_util::stream::try_unfold;
use oriel_view::{FileInfo, Files, Source};
use xxhash_rust::xxh3::xxh3_64;

use super::compress::{LONGEST_KEPT, is_text};
use super::conditional::{is_expected, is_fresh};
use crate::{Context, Error, Found, Result};

const CHUNK: u64 = 256 * 1024;
const BYTES: HeaderValue = HeaderValue::from_static("bytes");

pub(crate) async fn send_file(c: &mut Context, files: &Files, name: &str) -> Result {
    let info = (files.info(name).filter(|_| !is_hidden(name))).or_not_found()?;
    let Some(path) = info.path.clone() else {
        return HeldFile::new(files, name)?.send(c);
    };
    let modified = info.modified.unwrap_or(SystemTime::UNIX_EPOCH);
    let version = modified.duration_since(SystemTime::UNIX_EPOCH);
    let version = version.unwrap_or_default().as_nanos() as u64;
    let content_type = content_type(files, name, &info)?;
    let would_compress =
        is_text(content_type.as_bytes()) && c.header(header::ACCEPT_ENCODING).is_some();
    c.put_header(header::ETAG, file_tag(info.len, version)?);
    c.set_header((header::CONTENT_TYPE, content_type))?;
    c.revalidate_by_default();

    let range = c.answer_for_file(info.len, modified)?;
    // Only a body that is all there can be compressed once for everybody.
    let is_read_whole = would_compress
        && info.len <= LONGEST_KEPT as u64
        && !is_fresh(c.request.headers(), c.response.headers());
    c.set_body(match is_read_whole {
        true => read(path, range).await?.boxed(),
        false => stream(path, range).await?,
    });
    Ok(())
}

pub(super) fn is_hidden(name: &str) -> bool {
    (name.split('/')).any(|part| part.starts_with('.') && part != ".well-known")
}

fn file_tag(len: u64, version: u64) -> Result<HeaderValue> {
    Ok(format!("\"{len:x}-{version:x}\"").try_into()?)
}

/// A file in memory, with the headers that describe it.
pub(super) struct HeldFile {
    body: Bytes,
    tag: HeaderValue,
    content_type: HeaderValue,
}

impl HeldFile {
    pub(super) fn new(files: &Files, name: &str) -> Result<Self> {
        let (info, body) = (files.info(name).or_not_found()?, files.read(name)?);
        Ok(Self {
            tag: file_tag(info.len, xxh3_64(&body))?,
            content_type: content_type(files, name, &info)?.try_into()?,
            body,
        })
    }

    pub(super) fn send(&self, c: &mut Context) -> Result {
        c.put_header(header::ETAG, self.tag.clone());
        c.put_header(header::CONTENT_TYPE, self.content_type.clone());
        c.put_header(header::ACCEPT_RANGES, BYTES);
        c.revalidate_by_default();
        let range = select_range(c.set_status(StatusCode::OK), self.body.len() as u64)?;
        let body = self.body.slice(range.start as usize..range.end as usize);
        c.set_body(body.boxed());
        Ok(())
    }
}

fn content_type(files: &Files, name: &str, info: &FileInfo) -> Result<String> {
    let guess = mime_guess::from_path(name).first_or_octet_stream();
    let charset = match (guess.type_().as_str(), guess.subtype().as_str()) {
        ("text", "css" | "html" | "xml") => declared_charset(files, name, info)?,
        ("text", _) => None,
        _ => return Ok(guess.to_string()),
    };
    Ok(format!(
        "{guess}; charset={}",
        charset.unwrap_or("UTF-8").to_ascii_lowercase()
    ))
}

/// A browser believes the header over the file's own declaration, so the two must agree.
fn declared_charset(files: &Files, name: &str, info: &FileInfo) -> Result<Option<&'static str>> {
    // Browsers look no further either.
    let mut start = [0; 1024];
    let len = match &info.path {
        Some(path) => File::open(path)?.read(&mut start)?,
        None => (&files.read(name)?[..]).read(&mut start)?,
    };
    Ok(match Source::declares_encoding(&start[..len]) {
        true => Source::encoding_of(&files.read(name)?),
        false => None,
    })
}

impl Context {
    /// Makes the response one for a file that has its `ETag` set, and gives the bytes to send.
    #[doc(hidden)]
    pub fn answer_for_file(&mut self, len: u64, modified: SystemTime) -> Result<Range<u64>> {
        self.set_modified(modified)?;
        self.put_header(header::ACCEPT_RANGES, BYTES);
        select_range(self.set_status(StatusCode::OK), len)
    }
}

/// The bytes to send. Several ranges, or a malformed one, get the whole file, as HTTP allows.
fn select_range(c: &mut Context, len: u64) -> Result<Range<u64>> {
    let (request, response) = (c.request.headers(), c.response.headers());
    if !request.contains_key(header::RANGE) {
        return Ok(0..len);
    }
    let unchanged = request.get(header::IF_RANGE).is_none_or(|known| {
        [header::ETAG, header::LAST_MODIFIED]
            .iter()
            .any(|name| response.get(name) == Some(known))
    });
    // Only GET has ranges, and a 412 or a 304 comes before any.
    let wanted = c.header(header::RANGE).filter(|_| {
        let is_due = is_expected(request, response) && !is_fresh(request, response);
        c.request.method() == Method::GET && unchanged && is_due
    });
    let Some(Ok(header::Range::Bytes(ranges))) = wanted.map(str::parse) else {
        return Ok(0..len);
    };
    let [range] = &ranges[..] else {
        return Ok(0..len);
    };
    let Some((first, last)) = range.to_satisfiable_range(len) else {
        let error = Error::new(
            StatusCode::RANGE_NOT_SATISFIABLE,
            "The range is outside the file.",
        );
        return Err(error.with_header(
            header::CONTENT_RANGE,
            HeaderValue::try_from(format!("bytes */{len}"))?,
        ));
    };
    c.set_status(StatusCode::PARTIAL_CONTENT)
        .set_header((header::CONTENT_RANGE, format!("bytes {first}-{last}/{len}")))?;
    Ok(first..last + 1)
}

fn open(path: PathBuf, range: Range<u64>) -> io::Result<Take<File>> {
    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(range.start))?;
    Ok(file.take(range.end - range.start))
}

fn next_chunk(rest: &mut Take<File>, longest: u64) -> io::Result<Bytes> {
    let mut chunk = vec![0; rest.limit().min(longest) as usize];
    rest.read_exact(&mut chunk)?;
    Ok(chunk.into())
}

async fn read(path: PathBuf, range: Range<u64>) -> io::Result<Bytes> {
    spawn_blocking(move || next_chunk(&mut open(path, range)?, u64::MAX)).await?
}

async fn stream(path: PathBuf, range: Range<u64>) -> io::Result<BoxBody> {
    let len = range.end - range.start;
    let file = spawn_blocking(move || open(path, range)).await??;
    let chunks = try_unfold(file, |mut rest| async move {
        if rest.limit() == 0 {
            return Ok(None);
        }
        let read = move || io::Result::Ok(Some((next_chunk(&mut rest, CHUNK)?, rest)));
        spawn_blocking(read).await?
    });
    Ok(SizedStream::new(len, chunks).boxed())
}
