//! An application's public pages as files.

use std::collections::{BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use actix_web::body::to_bytes;
use actix_web::http::{Method, StatusCode, Uri, header};
use actix_web::test::TestRequest;
use oriel_view::{Markup, Urls};
use percent_encoding::{CONTROLS, percent_decode_str, utf8_percent_encode};

use crate::{Application, Error, Result};

/// What an export did.
#[derive(Debug, Default)]
pub struct Report {
    /// How many files.
    pub written: usize,
    /// URLs that a static site cannot hold, each with the reason.
    pub skipped: Vec<String>,
    /// URLs that answered with a server's error or could not be written, likewise.
    pub failed: Vec<String>,
}

/// Writes what a visitor with no cookies reaches from the routes without parameters, by links.
pub async fn export(app: &Application, out: &Path) -> Result<Report> {
    let urls = app.views().urls();
    let mut queue = VecDeque::from(starts(app)?);
    let (mut seen, mut report) = (BTreeSet::new(), Report::default());
    while let Some(url) = queue.pop_front() {
        if !seen.insert(url.clone()) {
            continue;
        }
        if url.contains('?') || url.parse::<Uri>().is_err() {
            report
                .skipped
                .push(format!("{url}: no file can have this address"));
            continue;
        }
        let response = app
            .respond(TestRequest::with_uri(&url).to_srv_request())
            .await;
        let text_of = |name| {
            response
                .headers()
                .get(name)
                .and_then(|value| value.to_str().ok())
        };
        let mut is_html =
            text_of(header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("text/html"));
        if text_of(header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("text/event-stream")) {
            report.skipped.push(format!("{url}: a stream of events"));
            continue;
        }
        let body = match (response.status(), text_of(header::LOCATION)) {
            (StatusCode::OK, _) => to_bytes(response.into_body())
                .await
                .map_err(|cause| Error::internal(cause.to_string()))?,
            (StatusCode::MOVED_PERMANENTLY | StatusCode::PERMANENT_REDIRECT, Some(target)) => {
                queue.extend(resolve(target, &url, urls));
                // Both forms of a trailing slash are the same file.
                if target.trim_end_matches('/') == url.trim_end_matches('/') {
                    continue;
                }
                is_html = true;
                redirect_page(target).into()
            }
            (status, _) => {
                let list = if status.is_server_error() {
                    &mut report.failed
                } else {
                    &mut report.skipped
                };
                list.push(format!("{url}: {status}"));
                continue;
            }
        };
        if is_html {
            let page = String::from_utf8_lossy(&body);
            queue.extend(links(&page).filter_map(|link| resolve(&link, &url, urls)));
        }
        let written = file_for(url.strip_prefix(urls.prefix()).unwrap_or(&url), is_html)
            .ok_or_else(|| std::io::Error::other("no file can have this name"))
            .and_then(|file| write(&out.join(file), &body));
        match written {
            Ok(()) => report.written += 1,
            Err(cause) => report.failed.push(format!("{url}: {cause}")),
        }
    }
    Ok(report)
}

fn starts(app: &Application) -> Result<Vec<String>> {
    let mut starts = app.pages()?;
    for route in app.routes() {
        let is_page = route.method == Some(Method::GET) && !route.action.starts_with("oriel/");
        if is_page && !route.path.contains('{') {
            let link = oriel_view::url(route.action);
            if route
                .formats
                .first()
                .is_none_or(|first| *first == oriel_view::Format::HTML)
            {
                starts.push(app.url(link.clone())?);
            }
            for format in route
                .formats
                .iter()
                .filter(|format| **format != oriel_view::Format::HTML)
            {
                starts.push(app.url(link.clone().extension(format.extension()))?);
            }
        }
    }
    Ok(starts)
}

/// The values of the quoted `href` and `src` attributes. Only tags are searched: text has its `<`
/// escaped, but a code sample may keep its quotes.
fn links(page: &str) -> impl Iterator<Item = String> {
    let tags = page
        .split('<')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once('>')?.0));
    tags.flat_map(|tag| {
        let openings = ["href=\"", "src=\"", "href='", "src='"];
        openings.into_iter().filter_map(|opening| {
            let (_, rest) = tag.split_once(opening)?;
            let (value, _) = rest.split_once(&opening[opening.len() - 1..])?;
            Some(value.replace("&amp;", "&"))
        })
    })
}

/// The path that `link` leads to from the page at `from`, if that is on this site.
fn resolve(link: &str, from: &str, urls: &Urls) -> Option<String> {
    let link = link
        .strip_prefix(urls.origin())
        .unwrap_or(link)
        .split('#')
        .next()?;
    let has_scheme = link.split(['/', '?']).next()?.contains(':');
    if link.is_empty() || has_scheme || link.starts_with("//") {
        return None;
    }
    let whole = match link.as_bytes()[0] {
        b'/' => link.to_owned(),
        b'?' => format!("{from}{link}"),
        _ => format!("{}{link}", &from[..=from.rfind('/')?]),
    };
    let mut segments = Vec::new();
    for segment in whole.split('/').skip(1) {
        match segment {
            "." => {}
            ".." => drop(segments.pop()),
            _ => segments.push(segment),
        }
    }
    let path = format!(
        "/{}",
        utf8_percent_encode(&segments.join("/"), &const { CONTROLS.add(b' ') })
    );
    path.starts_with(&format!("{}/", urls.prefix()))
        .then_some(path)
}

fn file_for(path: &str, is_html: bool) -> Option<PathBuf> {
    let mut file = PathBuf::new();
    for segment in path.split('/').filter(|segment| !segment.is_empty()) {
        let name = percent_decode_str(segment).decode_utf8().ok()?;
        if name == ".." || name.contains(['/', '\\']) {
            return None;
        }
        file.push(&*name);
    }
    if is_html && file.extension().is_none_or(|extension| extension != "html") {
        file.push("index.html");
    }
    Some(file)
}

fn write(file: &Path, body: &[u8]) -> std::io::Result<()> {
    file.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::write(file, body)
}

fn redirect_page(target: &str) -> String {
    // A refresh alone would lose the fragment.
    const FOLLOW: &str = "const to = new URL(document.querySelector('link').href); \
        if (/^http/.test(to.protocol)) { to.hash ||= location.hash; location.replace(to) }";
    let target = Markup::text(target);
    format!(
        "<!DOCTYPE html><html lang=\"en\"><meta charset=\"utf-8\"><title>Moved</title>\
         <link rel=\"canonical\" href=\"{target}\"><script>{FOLLOW}</script>\
         <meta http-equiv=\"refresh\" content=\"0; url={target}\"><a href=\"{target}\">Moved</a></html>"
    )
}
