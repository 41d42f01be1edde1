//! POD, as text that goes in and HTML that comes out.

mod blocks;
mod codes;
mod faults;
mod files;
mod view;

use oriel_pod::{Document, Pod};
use oriel_view::Source;

fn document(pod: &Pod, text: &str) -> Document {
    pod.render(&Source::new("a.pod", text)).unwrap()
}

/// The HTML of well-formed POD, without the line ends after its tags.
#[track_caller]
fn html_with(pod: &Pod, text: &str) -> String {
    let page = document(pod, text);
    assert_eq!(messages(&page.warnings()), [""; 0], "{text}");
    flat(&page)
}

#[track_caller]
fn html(text: &str) -> String {
    html_with(&Pod::new(), text)
}

fn flat(page: &Document) -> String {
    page.html().as_str().replace(">\n", ">")
}

fn messages(faults: &[oriel_view::Error]) -> Vec<String> {
    faults.iter().map(ToString::to_string).collect()
}
