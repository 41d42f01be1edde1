//! A site's frame is drawn once, but never at the price of showing one visitor another's page.

use oriel::prelude::*;
use oriel_test::{Client, Response};

use crate::site::{File, app};

const PAGE: File = ("manual/intro.md", "# Intro\n\nWelcome.");
const LAYOUT: File = (
    "outer.html",
    "<!DOCTYPE html><title>{{ slot(name='title') }}</title><b>{{ user }}</b>{{ content() }}",
);

fn client(more: &[File]) -> Client {
    let by_query = async |c: &mut Context| {
        for key in ["user", "title"] {
            if let Some(value) = c.query(key) {
                c.stash().set(key, value);
            }
        }
        Ok(())
    };
    let site = Site::new("templates/manual").at("/manual");
    let app = app(&[&[PAGE, LAYOUT], more].concat())
        .layout("outer")
        .plugin(site);
    Client::new(app.controller(Controller::root().end(by_query)))
}

fn intro(client: &Client, query: &str) -> Response {
    let page = client.get(&format!("/manual/intro/?{query}"));
    page.assert_status(200);
    page
}

#[test]
fn the_layout_and_the_tag_follow_the_visitor() {
    let client = client(&[]);
    let [ada, bob, again] = ["user=Ada", "user=Bob", "user=Ada"].map(|it| intro(&client, it));
    assert_eq!(bob.text(), ada.text().replace("Ada", "Bob"));
    assert!(ada.text().contains("Welcome.") && ada.text().contains("<title>Intro<"));
    assert_ne!(ada.header("etag"), bob.header("etag"));
    assert_eq!(
        (again.text(), again.header("etag")),
        (ada.text(), ada.header("etag"))
    );
}

#[test]
fn a_value_that_a_hook_changes_shows_for_that_request_alone() {
    let client = client(&[]);
    for (query, title) in [
        ("&title=Mine", "Mine"),
        ("", "Intro"),
        ("&title=Own", "Own"),
    ] {
        let page = intro(&client, &format!("user=Ada{query}"));
        assert_eq!(page.css("title").texts(), [title]);
    }
}

#[test]
fn an_applications_own_part_of_the_frame_is_drawn_for_each_visitor() {
    let client = client(&[("oriel/site/navigation.html", "<nav>{{ user }}</nav>")]);
    for user in ["Ada", "Bob"] {
        let page = intro(&client, &format!("user={user}"));
        assert_eq!(page.css("nav").texts(), [user]);
    }
}
