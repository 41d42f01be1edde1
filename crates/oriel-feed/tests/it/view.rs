use std::time::{Duration, SystemTime};

use oriel_feed::{Entry, Feed, FeedFormat, FeedView, ToEntry, ToFeed};
use oriel_view::{Format, Output, Stash, Steering, Views};

use crate::support::{blog, full, post, select, show, urls};

fn shown(feed: Feed, format: Format) -> Output {
    show(Stash::new().set("feed", feed), format).unwrap()
}

#[test]
fn the_request_chooses_the_format_and_its_content_type() {
    for (format, media_type, mark) in [
        (Format::ATOM, "application/atom+xml", "<feed "),
        (Format::RSS, "application/rss+xml", "<rss version=\"2.0\""),
        (Format::RDF, "application/rdf+xml", "<rdf:RDF "),
        (Format::JSON_FEED, "application/feed+json", "jsonfeed.org"),
    ] {
        let out = shown(full(), format);
        assert!(out.content_type().starts_with(media_type));
        assert_eq!(
            out.as_bytes(),
            full().render(format, &urls()).unwrap().as_bytes()
        );
        assert!(out.into_string().unwrap().contains(mark));
    }
}

#[test]
fn the_feeds_own_format_wins() {
    assert_eq!(
        shown(full().format(FeedFormat::Rss091), Format::ATOM).format(),
        Format::RSS
    );
}

#[test]
fn named_for_a_page_it_writes_atom_in_no_layout() {
    let views = Views::builder()
        .view("feed", FeedView::new())
        .build()
        .unwrap();
    let mut steering = Steering::new();
    steering.view("feed").default_layout("layout");
    let out = views
        .render("any", Stash::new().set("feed", full()), &steering)
        .unwrap();
    assert_eq!(out.format(), Format::ATOM);
}

#[test]
fn the_entity_tag_follows_the_body() {
    let etag = |feed| shown(feed, Format::ATOM).etag().unwrap();
    assert_eq!(etag(full()), etag(full()));
    assert_ne!(etag(full()), etag(full().copyright("Other")));
}

#[test]
fn it_was_last_modified_at_its_latest_date() {
    let modified = |feed| shown(feed, Format::RSS).modified();
    let day_two = Some(SystemTime::UNIX_EPOCH + Duration::from_secs(86_400));
    assert_eq!(modified(blog().modified("1970-01-02")), day_two);
    assert_eq!(
        modified(
            blog()
                .modified("1970-01-01")
                .entry(post("a").issued("1970-01-02"))
        ),
        day_two
    );
    assert_eq!(modified(blog()), None);
    assert_eq!(modified(blog().modified("1969-07-20")), None);
}

struct Book(&'static str);

impl ToEntry for Book {
    fn to_entry(&self) -> Entry {
        post(self.0)
    }
}

struct Shelf(Vec<Book>);

impl ToFeed for Shelf {
    fn to_feed(&self) -> Feed {
        blog().entries(&self.0)
    }
}

#[test]
fn an_applications_own_type_is_a_feed_once_accepted() {
    let mut stash = Stash::new();
    stash.set_opaque("feed", Shelf(vec![Book("Emma"), Book("Kim")]));
    let message = show(&stash, Format::ATOM).unwrap_err().to_string();
    assert!(message.contains("accept::<Shelf>()"), "{message}");

    let views = Views::builder()
        .view("feed", FeedView::new().accept::<Shelf>())
        .build()
        .unwrap();
    let out = views
        .render("any", &stash, Steering::new().format(Format::ATOM))
        .unwrap();
    assert_eq!(
        select(&out.into_string().unwrap(), "entry/title"),
        ["Emma", "Kim"]
    );
}

#[test]
fn a_missing_feed_is_an_error() {
    assert_eq!(
        show(Stash::new().set("feeds", 1), Format::ATOM)
            .unwrap_err()
            .to_string(),
        "`feed` is not in the stash, but the feed view needs it (did you mean `feeds`?)"
    );
}
