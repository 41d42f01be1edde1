//! The files that every site has beside its own, and their keys.

use oriel_view::Format;

use crate::data::FeedLink;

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
    Feed { name: &'static str, format: Format },
}

impl Resource {
    /// Those that a site has once, by their keys.
    pub(crate) const SHARED: [(&str, Self); 3] = [
        (STYLESHEET, Self::Stylesheet),
        ("oriel-search.json", Self::SearchIndex),
        ("sitemap.xml", Self::Sitemap),
    ];

    /// Those that each language has in its folder. A feed needs a date, and so needs posts.
    pub(crate) fn of_edition(has_posts: bool) -> impl Iterator<Item = (&'static str, Self)> {
        let feeds = FEEDS.into_iter().filter(move |_| has_posts);
        feeds
            .map(|(key, name, format)| (key, Self::Feed { name, format }))
            .chain([(SCRIPT, Self::Script)])
    }

    pub(crate) fn feed_link(self, url: String) -> Option<FeedLink> {
        let Self::Feed { name, format } = self else {
            return None;
        };
        Some(FeedLink {
            name,
            media_type: format.media_type(),
            url,
        })
    }
}
