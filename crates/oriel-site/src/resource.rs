//! The documents that a site makes: its pages as whole files, its feeds, its sitemap and the rest.

use std::io::Write;
use std::sync::Arc;

use flate2::Compression;
use flate2::write::GzEncoder;
use oriel_view::{Error, ErrorKind, Format, Output, Result, Stash, Steering, Views, escape};

use crate::content::{Content, Route, Screen};
use crate::data::FeedLink;
use crate::feeds;
use crate::{search, theme};

pub(crate) const STYLESHEET: &str = "oriel-site.css";
pub(crate) const SCRIPT: &str = "oriel-search.js";

const FEEDS: [(&str, &str, Format); 4] = [
    ("feed.atom", "Atom", Format::ATOM),
    ("feed.rss", "RSS", Format::RSS),
    ("feed.rdf", "RSS 1.0", Format::RDF),
    ("feed.json", "JSON Feed", Format::JSON_FEED),
];

#[derive(Clone, Copy)]
pub(crate) enum Resource {
    Stylesheet,
    Script,
    SearchIndex,
    Sitemap,
    PackedSitemap,
    Feed {
        key: &'static str,
        name: &'static str,
        format: Format,
    },
}

impl Resource {
    /// A feed needs a date, so a site without posts has none.
    pub(crate) fn all(has_posts: bool) -> impl Iterator<Item = (&'static str, Self)> {
        let feeds = FEEDS.into_iter().filter(move |_| has_posts);
        let always = [
            (STYLESHEET, Self::Stylesheet),
            (SCRIPT, Self::Script),
            ("oriel-search.json", Self::SearchIndex),
            ("sitemap.xml", Self::Sitemap),
        ];
        feeds
            .map(|(key, name, format)| (key, Self::Feed { key, name, format }))
            .chain(always)
    }

    pub(crate) fn feed_link(self, url: String) -> Option<FeedLink> {
        let Self::Feed { name, format, .. } = self else {
            return None;
        };
        Some(FeedLink {
            name,
            media_type: format.media_type(),
            url,
        })
    }
}

/// What a route answers when no application's layout goes around it.
pub(crate) fn render(route: &Route, content: &Content, views: &Views) -> Result<Output> {
    let whole = |format, body: String| {
        let mut output = Output::new(format);
        output.set_bytes(body);
        Ok(output)
    };
    let moved = |url: String| {
        let mut stash = Stash::new();
        stash
            .set("site", Arc::clone(&content.about))
            .set("url", url);
        views.render(theme::REDIRECT, &stash, &Steering::new())
    };
    match route {
        Route::Screen(screen) => {
            views.render(theme::FRAME, &content.stash(screen), &Steering::new())
        }
        Route::Redirect(key) => moved(content.base.url(key)),
        Route::Away(url) => moved(url.clone()),
        Route::Feed(key, old) => feeds::old(content, key, old).render(old.format, views.urls()),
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
                .write_all(sitemap(content).as_bytes())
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
        Route::Index(file) => file.render(content),
        Route::Resource(Resource::Sitemap) => whole(Format::XML, sitemap(content)),
        Route::Resource(Resource::Feed { key, format, .. }) => {
            feeds::own(content, key).render(*format, views.urls())
        }
        Route::File(name) => Err(Error::new(
            ErrorKind::Render,
            format!("`{name}` is copied, not rendered"),
        )),
        Route::Broken(error) => Err(error.clone()),
    }
}

fn sitemap(content: &Content) -> String {
    let mut pages: Vec<_> = (content.published())
        .filter_map(|(key, route)| match route {
            Route::Screen(Screen::Page { item, .. }) if content.items[*item].reach.in_sitemap => {
                let item = &content.items[*item];
                Some((key, item.updated().or_else(|| item.teaser.date.clone())))
            }
            Route::Screen(Screen::Tags | Screen::Terms { .. }) => Some((key, None)),
            Route::Screen(Screen::Listing { listing, .. }) if listing.page == 1 => {
                Some((key, None))
            }
            _ => None,
        })
        .collect();
    pages.sort_unstable_by_key(|(key, _)| *key);

    let mut xml = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n",
    );
    for (key, date) in pages {
        xml.push_str("<url><loc>");
        escape::xml(&content.base.absolute(key), &mut xml);
        xml.push_str("</loc>");
        xml.extend(date.map(|date| format!("<lastmod>{}</lastmod>", date.day)));
        xml.push_str("</url>\n");
    }
    xml + "</urlset>\n"
}
