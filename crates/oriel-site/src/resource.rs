//! The documents that a site makes: its pages as whole files, its feeds, its sitemap and the rest.

use std::sync::Arc;

use oriel_feed::{Author, Entry, Feed};
use oriel_view::{Error, ErrorKind, Format, Output, Result, Stash, Steering, Views, escape};

use crate::content::{Content, Route, Screen};
use crate::data::FeedLink;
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
    match route {
        Route::Screen(screen) => {
            views.render(theme::FRAME, &content.stash(screen), &Steering::new())
        }
        Route::Redirect(key) => {
            let mut stash = Stash::new();
            stash
                .set("site", Arc::clone(&content.about))
                .set("url", content.base.url(key));
            views.render(theme::REDIRECT, &stash, &Steering::new())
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
            feed(content, key).render(*format, views.urls())
        }
        Route::File(name) => Err(Error::new(
            ErrorKind::Render,
            format!("`{name}` is copied, not rendered"),
        )),
        Route::Broken(error) => Err(error.clone()),
    }
}

fn feed(content: &Content, key: &str) -> Feed {
    let (about, base) = (&content.about, &content.base);
    let absolute = |url: &str| format!("{}{url}", base.origin);
    let entries = content.latest.iter().map(|&index| {
        let item = &content.items[index];
        let page = &item.page;
        let mut entry = Entry::new(&page.title)
            .link(absolute(&page.url))
            .content(page.content.as_str())
            .summary(&item.teaser.summary)
            .tags(page.tags.iter().map(|tag| &tag.name));
        if let Some(date) = &page.date {
            entry = entry.issued(date.time);
        }
        if let Some(date) = &page.updated {
            entry = entry.modified(date.time);
        }
        page.authors
            .iter()
            .map(Author::new)
            .fold(entry, Entry::author)
    });
    Feed::new(&about.title)
        .link(absolute(&about.url))
        .self_link(absolute(&base.url(key)))
        .description(about.description.as_deref().unwrap_or(""))
        .author(Author::new(&content.author))
        .language(&about.language)
        .entries(entries)
}

fn sitemap(content: &Content) -> String {
    let mut pages: Vec<_> = (content.published())
        .filter_map(|(key, route)| match route {
            Route::Screen(Screen::Page { item, .. }) => {
                let page = &content.items[*item].page;
                Some((key, page.updated.as_ref().or(page.date.as_ref())))
            }
            Route::Screen(Screen::Tags) => Some((key, None)),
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
        escape::xml(
            &format!("{}{}", content.base.origin, content.base.url(key)),
            &mut xml,
        );
        xml.push_str("</loc>");
        xml.extend(date.map(|date| format!("<lastmod>{}</lastmod>", date.day)));
        xml.push_str("</url>\n");
    }
    xml + "</urlset>\n"
}
