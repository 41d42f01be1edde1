//! The table of contents.

use oriel_view::escape;

use crate::Heading;

/// Nested lists, in which each heading is under the nearest one before it of a higher level.
pub(super) fn of(headings: &[Heading]) -> String {
    let mut out = String::new();
    if !headings.is_empty() {
        out.push_str("<nav class=\"pod-contents\">");
        list(headings, &mut out);
        out.push_str("</nav>\n");
    }
    out
}

fn list(mut headings: &[Heading], out: &mut String) {
    out.push_str("<ul>\n");
    while let [first, rest @ ..] = headings {
        out.extend(["<li><a href=\"#", first.id(), "\">"]);
        escape::html(first.text(), out);
        out.push_str("</a>");
        let below = rest
            .iter()
            .take_while(|it| it.level() > first.level())
            .count();
        if below > 0 {
            list(&rest[..below], out);
        }
        out.push_str("</li>\n");
        headings = &rest[below..];
    }
    out.push_str("</ul>");
}
