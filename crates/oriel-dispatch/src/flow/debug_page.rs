//! The error page for the developer's own browser.

use oriel_view::{Markup, Place};

use super::Answer;
use crate::trace::{Frame, Trace};
use crate::{Context, Error};

const LINES_AROUND: usize = 4;

pub(super) fn body(c: &Context, error: &Error) -> String {
    let cause = Markup::text(&error.to_string());
    let mut body = format!(
        "<h1>{}</h1><pre class=\"cause\">{cause}</pre>",
        error.status()
    );
    let trace = error.0.trace.as_ref();
    let frames = trace.map(Trace::frames).unwrap_or_default();
    let in_template = error
        .cause::<oriel_view::Error>()
        .and_then(oriel_view::Error::place);
    let in_code = trace.and_then(|trace| trace.place.as_ref());
    let place = in_template.or(in_code.filter(|_| frames.iter().any(Frame::is_own)));
    body.extend(place.and_then(|place| excerpt(c, place)));
    body.extend(backtrace(&frames));

    let request = format!("{} {}", c.request.method(), c.request.path());
    let mut facts = vec![("Request", request), ("Action", c.action().to_owned())];
    if let Some(answer) = c.response.extensions().get::<Answer>() {
        facts.extend([
            ("View", answer.view.to_owned()),
            ("Template", answer.template.clone()),
        ]);
    }
    body += &table("Request", facts);
    body += &table(
        "Stash",
        c.stash.iter().map(|(key, value)| (key, value.type_name())),
    );
    body + "<p><small>This page is shown in development only.</small></p>"
}

fn excerpt(c: &Context, place: &Place) -> Option<String> {
    let line = place.line()?;
    let text = match place.text() {
        Some(text) => text.to_owned(),
        // Rust: the compiler names the file from the workspace, at or above the home.
        None => (c.app.home().path().ancestors())
            .find_map(|folder| std::fs::read_to_string(folder.join(place.file())).ok())?,
    };
    let mut html = format!(
        "<h2>{}</h2><pre class=\"source\">",
        Markup::text(place.file())
    );
    for (number, text) in (1..).zip(text.lines()) {
        if line.abs_diff(number) <= LINES_AROUND {
            let tag = if number == line { "mark" } else { "span" };
            html += &format!("<{tag}><i>{number:>4}</i>  {}</{tag}>", Markup::text(text));
        }
    }
    Some(html + "</pre>")
}

/// The application's own frames, and all of them behind a click.
fn backtrace(frames: &[Frame]) -> Option<String> {
    let item = |frame: &Frame| {
        let place = Markup::text(frame.place.as_deref().unwrap_or_default());
        format!(
            "<li>{} <small>{place}</small></li>",
            Markup::text(&frame.function)
        )
    };
    let own: String = frames.iter().filter(|it| it.is_own()).map(item).collect();
    let all: String = frames.iter().map(item).collect();
    (!frames.is_empty()).then(|| {
        format!(
            "<h2>Backtrace</h2><ol class=\"frames\">{own}</ol>\
             <details><summary>All {} frames</summary><ol class=\"frames\">{all}</ol></details>",
            frames.len()
        )
    })
}

fn table<'a>(title: &str, rows: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let rows = rows.into_iter().map(|(name, value)| {
        format!(
            "<tr><th scope=\"row\">{}</th><td>{}</td></tr>",
            Markup::text(name),
            Markup::text(&value)
        )
    });
    match rows.collect::<String>() {
        rows if rows.is_empty() => format!("<h2>{title}</h2><p>Empty.</p>"),
        rows => format!("<h2>{title}</h2><table>{rows}</table>"),
    }
}
