//! POD files as pages. Their HTML goes through the steps that an author's own HTML does.

use std::collections::HashMap;

use oriel_markdown::FrontMatter;
use oriel_pod::Pod;
use oriel_view::{Error, Files, Result, Source, Splice};

use crate::generator::Page;
use crate::path;
use crate::settings::Settings;

pub(crate) fn is_pod(name: &str) -> bool {
    Pod::stem(name).is_some()
}

/// Whether a file has POD, unlike a bare module or some other program's `.pod`. One in an unknown
/// encoding is a page, so that `check` names it.
pub(crate) fn is_page(files: &Files, stored: &str) -> bool {
    let Ok(bytes) = files.read(stored) else {
        return false;
    };
    let source = Pod::decode(stored, &bytes)
        .unwrap_or_else(|_| Source::new(stored, &String::from_utf8_lossy(&bytes)));
    !source.text().contains('\0') && Pod::is_in(&source)
}

pub(crate) fn read(files: &Files, stored: &str, settings: &Settings) -> Result<Source> {
    settings.pod.read(files, stored)
}

/// What its section `NAME` says.
pub(crate) fn front_matter(source: &Source, settings: &Settings) -> Result<FrontMatter> {
    let (document, mut front) = (settings.pod.render(source)?, FrontMatter::default());
    // In the menu, `Tea::Pot` is under `Tea`.
    let label = document.name().and_then(|name| name.rsplit("::").next());
    let values = [
        ("title", document.name()),
        ("linkTitle", label),
        ("description", document.description()),
    ];
    for (key, value) in values {
        (front.values_mut()).extend(value.map(|value| (key.to_owned(), value.into())));
    }
    Ok(front)
}

/// The file of each page of POD, by the names that a link may have for it.
pub(crate) struct Names(HashMap<String, String>);

impl Names {
    pub(crate) fn of(pages: &[Page]) -> Self {
        let pods = || pages.iter().filter(|page| is_pod(&page.name));
        let by_title = pods().filter_map(|page| Some((page.front.text("title")?, page)));
        let by_path = pods().map(|page| {
            let stem = path::without_extension(&page.name);
            (
                stem.strip_prefix("lib/").unwrap_or(stem).replace('/', "::"),
                page,
            )
        });
        let named = by_title.chain(by_path);
        Self(
            named
                .map(|(name, page)| (name, page.name.clone()))
                .collect(),
        )
    }

    /// A page's HTML, whose places are those of its POD, and what is malformed in it.
    pub(crate) fn html(&self, page: &Page, settings: &Settings) -> Result<(Source, Vec<Error>)> {
        let url_of = |name: &str| Some(format!("@/{}", path::encode(self.0.get(name)?)));
        let document = settings.pod.render_linked(&page.source, url_of)?;
        let (html, mut splice) = (document.html().as_str(), Splice::default());
        let (mut done, mut in_file) = (0, 0);
        for &(next, next_in_file) in document.link_offsets().iter().chain([&(html.len(), 0)]) {
            splice.write(&html[done..next], &page.source, in_file);
            (done, in_file) = (next, next_in_file);
        }
        Ok((splice.finish(&page.source), document.warnings()))
    }
}
