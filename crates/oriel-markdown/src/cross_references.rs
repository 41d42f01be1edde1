//! `[text][package.name]`, which mkdocstrings links to what it finds in a project's Python.
//!
//! There is nothing to link to, so the text stands alone, with the name as its tooltip.

use oriel_view::escape;
use pulldown_cmark::{BrokenLink, CowStr, Event, LinkType, Tag, TagEnd};

#[derive(Default)]
pub(crate) struct CrossReferences {
    is_open: bool,
}

impl CrossReferences {
    /// Has the parser take a reference that the page does not define for a link, if it is one.
    pub(crate) fn accept<'a>(link: BrokenLink<'a>, page: &str) -> Option<(CowStr<'a>, CowStr<'a>)> {
        let (name, (before, own)) = (
            link.reference.trim_matches('`'),
            page.split_at(link.span.start),
        );
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name
                .chars()
                .all(|c| c.is_alphanumeric() || "_.-".contains(c));
        // `rows[i][j]` is none, and nor is an image.
        let stands_alone = own.starts_with('[')
            && !before.ends_with(|c: char| c.is_alphanumeric() || "!])".contains(c));
        let has_two_parts = matches!(link.link_type, LinkType::Reference | LinkType::Collapsed);
        (is_name && stands_alone && has_two_parts).then(|| ("".into(), name.to_owned().into()))
    }

    /// Turns each end of such a link into that of a `<span>`.
    pub(crate) fn unlink(&mut self, event: &mut Event<'_>) {
        match event {
            Event::Start(Tag::Link {
                link_type: LinkType::ReferenceUnknown | LinkType::CollapsedUnknown,
                title,
                ..
            }) => {
                let mut html = String::from("<span title=\"");
                escape::html(title, &mut html);
                (*event, self.is_open) = (Event::InlineHtml((html + "\">").into()), true);
            }
            Event::End(TagEnd::Link) if self.is_open => {
                (*event, self.is_open) = (Event::InlineHtml("</span>".into()), false);
            }
            _ => {}
        }
    }
}
