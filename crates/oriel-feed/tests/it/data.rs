use oriel_feed::FeedFormat;
use oriel_view::{Format, Result, Stash};
use serde::Serialize;
use serde_json::json;

use crate::support::{FORMATS, assert_holds, full, show, write};

fn from_data(data: impl Serialize + Send + Sync + 'static) -> Result<String> {
    show(Stash::new().set("feed", data), Format::ATOM)?.into_string()
}

#[test]
fn a_serialised_feed_renders_as_the_feed_does() {
    for format in FORMATS {
        let data = serde_json::to_value(full().format(format)).unwrap();
        assert_eq!(from_data(data).unwrap(), write(&full(), format));
    }
}

#[test]
fn data_may_take_the_short_forms() {
    let data = json!({
        "title": "Notes", "link": "/", "author": "Sam", "description": null, "modified": "",
        "entries": [{
            "id": 7, "title": "a", "link": "a", "category": "x", "tags": ["y", 2026],
            "issued": "March 4, 2021",
            "modified": {"$__toml_private_datetime": "2021-03-05"},
            "enclosure": "a.pdf",
        }],
    });
    assert_holds(
        &from_data(data).unwrap(),
        &[
            ("author/name", "Sam"),
            ("entry/id", "https://example.com/#7"),
            ("category/@term", "x | y | 2026"),
            ("published", "2021-03-04T00:00:00+00:00"),
            ("feed/updated", "2021-03-05T00:00:00+00:00"),
            ("entry/link/@type", "application/pdf"),
        ],
    );
}

#[test]
fn any_serialisable_type_of_the_right_shape_is_a_feed() {
    #[derive(Serialize)]
    struct News {
        title: &'static str,
        link: &'static str,
        format: &'static str,
    }
    let xml = from_data(News {
        title: "News",
        link: "/",
        format: "RSS",
    })
    .unwrap();
    assert_holds(&xml, &[("rss/@version", "2.0"), ("title", "News")]);
}

#[test]
fn a_format_parses_from_its_name_in_any_case() {
    for (name, format) in ["Atom", "rss 2.0", "RSS 1.0", "RSS 0.91", "JSON Feed"]
        .iter()
        .zip(FORMATS)
    {
        assert_eq!(name.parse::<FeedFormat>().unwrap(), format);
    }
}

#[test]
fn a_wrong_field_is_named_with_its_entry() {
    let second = |entry| json!({"title": "x", "entries": [{"title": "a"}, entry]});
    for (data, start) in [
        (json!([]), "feed: expected a map, found a list"),
        (json!({}), "feed: `title` is missing"),
        (
            json!({"titel": "x"}),
            "feed: there is no field `titel` (did you mean `title`?)",
        ),
        (
            json!({"format": "RSS 3"}),
            "feed: `format`: `RSS 3` is not a feed format",
        ),
        (
            json!({"entries": {}}),
            "feed: `entries`: expected a list, found a map",
        ),
        (
            second(json!("b")),
            "feed entry 2: expected a map, found text",
        ),
        (
            second(json!({"title": true})),
            "feed entry 2: `title`: expected text, found `true`",
        ),
        (
            second(json!({"title": "b", "sumary": ""})),
            "feed entry 2 (\"b\"): there is no field `sumary` (did you mean `summary`?)",
        ),
        (
            second(json!({"issued": 5})),
            "feed entry 2: `issued`: expected a date",
        ),
        (
            second(json!({"issued": "03/04/2021"})),
            "feed entry 2: `issued`: the date `03/04/2021` is ambiguous",
        ),
        (
            second(json!({"enclosure": {"length": 1}})),
            "feed entry 2: `enclosure`: `url` is missing",
        ),
        (
            second(json!({"enclosure": {"length": -1}})),
            "feed entry 2: `enclosure`: `length`: expected a whole",
        ),
    ] {
        let message = from_data(data).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
}
