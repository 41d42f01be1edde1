use oriel_feed::{Enclosure, Entry, Feed, FeedFormat, FeedView};
use oriel_view::{Format, Output, Result, Stash, Steering, Urls, Views};
use serde_json::Value;

pub(crate) const FORMATS: [FeedFormat; 5] = [
    FeedFormat::Atom,
    FeedFormat::Rss2,
    FeedFormat::Rss1,
    FeedFormat::Rss091,
    FeedFormat::Json,
];

pub(crate) fn urls() -> Urls {
    Urls::new("https://example.com/shop")
        .unwrap()
        .route("books/show", "/books/{isbn}", [])
        .route("books/feed", "/books/feed", ["atom"])
}

/// A feed with only what every format requires.
pub(crate) fn blog() -> Feed {
    Feed::new("Notes").link("/blog/").language("en")
}

/// An entry with only what every format requires.
pub(crate) fn post(slug: &str) -> Entry {
    Entry::new(slug)
        .link(format!("{slug}/"))
        .issued("2026-01-02T03:04:05+01:00")
}

/// A feed with every field.
pub(crate) fn full() -> Feed {
    let entry = post("crème")
        .id("urn:isbn:9780000000002")
        .summary("1 < 2")
        .content("<p>Body</p>")
        .modified("2026-02-03T00:00:00Z")
        .author("Ann")
        .author("Bo")
        .category("food")
        .tags(["sweet", "food"])
        .enclosure(Enclosure::new("talk.mp3").length(12));
    blog()
        .id("tag:example.com,2026:notes")
        .self_link("feed")
        .description("On cooking")
        .author("Sam Doe <sam@example.com>")
        .copyright("© Sam")
        .generator("Oriel")
        .entry(entry)
}

pub(crate) fn try_write(feed: &Feed, format: FeedFormat) -> Result<String> {
    feed.clone()
        .format(format)
        .render(Format::HTML, &urls())?
        .into_string()
}

pub(crate) fn write(feed: &Feed, format: FeedFormat) -> String {
    try_write(feed, format).unwrap()
}

pub(crate) fn json(feed: &Feed) -> Value {
    serde_json::from_str(&write(feed, FeedFormat::Json)).unwrap()
}

pub(crate) fn show(stash: &Stash, format: Format) -> Result<Output> {
    let views = Views::builder()
        .view("feed", FeedView::new())
        .urls(urls())
        .build()?;
    views.render("books/feed", stash, Steering::new().format(format))
}

/// The text at a path such as `item/title` or `link/@href`, which may start at any depth.
pub(crate) fn select(xml: &str, path: &str) -> Vec<String> {
    let tree = roxmltree::Document::parse(xml).unwrap_or_else(|cause| panic!("{cause}: {xml}"));
    let (path, attribute) = path
        .split_once("/@")
        .map_or((path, None), |(path, name)| (path, Some(name)));
    let is_on_path = |node: &roxmltree::Node<'_, '_>| {
        path.rsplit('/')
            .zip(node.ancestors())
            .all(|(name, node)| node.tag_name().name() == name)
    };
    (tree.descendants().filter(is_on_path))
        .filter_map(|node| match attribute {
            Some(name) => node
                .attributes()
                .find(|found| found.name() == name)
                .map(|found| found.value()),
            None => node.text(),
        })
        .map(str::to_owned)
        .collect()
}

/// Checks paths against the texts found there, joined by ` | `.
#[track_caller]
pub(crate) fn assert_holds(xml: &str, expected: &[(&str, &str)]) {
    for (path, texts) in expected {
        assert_eq!(select(xml, path).join(" | "), *texts, "at {path} in {xml}");
    }
}
