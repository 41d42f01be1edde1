//! Files as responses. actix-files reads only from disk, and an embedded file must be served alike.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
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

use super::conditional::{is_expected, is_fresh};
use crate::{Context, Error, Found, Result};

const CHUNK: u64 = 256 * 1024;

pub(crate) async fn send_file(c: &mut Context, files: &Files, name: &str) -> Result {
    if name
        .split('/')
        .any(|part| part.starts_with('.') && part != ".well-known")
    {
        return Err(Error::not_found());
    }
    let info = files.info(name).or_not_found()?;
    let version = match info.modified {
        Some(time) => {
            c.set_modified(time)?;
            time.duration_since(SystemTime::UNIX_EPOCH)
                .unwrap_or_default()
                .as_nanos() as u64
        }
        None => xxh3_64(&files.read(name)?),
    };
    c.set_header((header::ETAG, format!("\"{:x}-{version:x}\"", info.len)))?;
    c.set_header((header::CONTENT_TYPE, content_type(files, name, &info)?))?;
    c.put_header(header::ACCEPT_RANGES, HeaderValue::from_static("bytes"));
    c.revalidate_by_default();

    c.set_status(StatusCode::OK);
    let range = select_range(c, info.len)?;
    let body = match info.path {
        Some(path) => stream(path, range).await?,
        None => files
            .read(name)?
            .slice(range.start as usize..range.end as usize)
            .boxed(),
    };
    c.set_body(body);
    Ok(())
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
        self.put_header(header::ACCEPT_RANGES, HeaderValue::from_static("bytes"));
        select_range(self.set_status(StatusCode::OK), len)
    }
}

/// The bytes to send. Several ranges, or a malformed one, get the whole file, as HTTP allows.
fn select_range(c: &mut Context, len: u64) -> Result<Range<u64>> {
    let (request, response) = (c.request.headers(), c.response.headers());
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

async fn stream(path: PathBuf, range: Range<u64>) -> io::Result<BoxBody> {
    let len = range.end - range.start;
    let open = move || {
        let mut file = File::open(path)?;
        file.seek(SeekFrom::Start(range.start))?;
        io::Result::Ok(file.take(len))
    };
    let chunks = try_unfold(spawn_blocking(open).await??, |mut rest| async move {
        if rest.limit() == 0 {
            return Ok(None);
        }
        let read = move || {
            let mut chunk = vec![0; rest.limit().min(CHUNK) as usize];
            rest.read_exact(&mut chunk)?;
            io::Result::Ok(Some((Bytes::from(chunk), rest)))
        };
        spawn_blocking(read).await?
    });
    Ok(SizedStream::new(len, chunks).boxed())
}
