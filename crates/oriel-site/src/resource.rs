//! The documents that a site makes: its pages as whole files, its feeds, its sitemap and the rest.

use std::io::Write;
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;
use oriel_view::{Error, ErrorKind, Format, Output, Result, Stash, Steering, Views};

use crate::built_in::Resource;
use crate::content::{Content, Route};
use crate::{feeds, search, sitemap, theme};

/// What a route answers when no application's layout goes around it.
pub(crate) fn render(key: &str, route: &Route, content: &Content, views: &Views) -> Result<Output> {
    let (edition, mut steering) = (content.edition_at(key), Steering::new());
    steering.locale(edition.about.locale.clone());
    let whole = |format, body: String| {
        let mut output = Output::new(format);
        output.set_bytes(body);
        Ok(output)
    };
    let moved = |url: String| {
        let mut stash = Stash::new();
        stash
            .set("site", Arc::clone(&edition.about))
            .set("url", url);
        views.render(theme::REDIRECT, &stash, &steering)
    };
    match route {
        Route::Screen(screen) => {
            views.render(theme::FRAME, &content.stash(screen, edition), &steering)
        }
        Route::Redirect(key) => moved(content.base.url(key)),
        Route::Away(url) => moved(url.clone()),
        Route::Feed(old) => feeds::old(content, edition, key, old).render(old.format, views.urls()),
        Route::Robots(rules) => {
            let sitemap = content.base.absolute("sitemap.xml");
            whole(
                Format::new("txt", "text/plain; charset=utf-8"),
                format!("{rules}\nSitemap: {sitemap}\n"),
            )
        }
        Route::Resource(Resource::PackedSitemap) => {
            let mut packer = GzEncoder::new(Vec::new(), Compression::default());
            let packed = packer
                .write_all(sitemap::of(content).as_bytes())
                .and_then(|()| packer.finish());
            let mut output = Output::new(Format::new("gz", "application/gzip"));
            output.set_bytes(packed.map_err(Error::other)?);
            Ok(output)
        }
        Route::Resource(Resource::Stylesheet) => {
            let css = [oriel_markdown::STYLESHEET, include_str!("theme/site.css")].join("\n");
            whole(Format::new("css", "text/css; charset=utf-8"), css)
        }
        Route::Resource(Resource::Script) => whole(
            Format::new("js", "text/javascript; charset=utf-8"),
            search::SCRIPT.into(),
        ),
        Route::Resource(Resource::SearchIndex) => whole(Format::JSON, search::all_text(content)?),
        Route::Index(file) => file.render(content, edition),
        Route::Resource(Resource::Sitemap) => whole(Format::XML, sitemap::of(content)),
        Route::Resource(Resource::Feed { format, .. }) => {
            feeds::own(content, edition, key).render(*format, views.urls())
        }
        Route::File(name) => Err(Error::new(
            ErrorKind::Render,
            format!("`{name}` is copied, not rendered"),
        )),
        Route::Broken(error) => Err(error.clone()),
    }
}
