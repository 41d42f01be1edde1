//! Makes a stranger's rendered Markdown safe to show.

use std::borrow::Cow;
use std::sync::LazyLock;

use ammonia::Builder;
use oriel_view::Result;

use crate::parse::too_deep;
use crate::tags::{self, Token};

/// Keeps an id from standing in for one of the page's, or for a script's global.
const ID_PREFIX: &str = "user-content-";

static CLEANER: LazyLock<Builder<'static>> = LazyLock::new(|| {
    let mut cleaner = Builder::default();
    cleaner
        .add_tags(["input", "section"])
        .add_tag_attributes("input", ["checked"])
        .add_tag_attributes("details", ["open"])
        .set_tag_attribute_value("input", "type", "checkbox")
        .set_tag_attribute_value("input", "disabled", "")
        .add_generic_attributes(["class", "id"])
        .id_prefix(Some(ID_PREFIX))
        .link_rel(Some("nofollow ugc noopener noreferrer"))
        .attribute_filter(
            |_, attribute, value| match (attribute, value.strip_prefix('#')) {
                ("class", _) => value.split(' ').all(is_our_class).then_some(value.into()),
                ("href", Some(id)) if !id.is_empty() && !id.starts_with(ID_PREFIX) => {
                    Some(format!("#{ID_PREFIX}{id}").into())
                }
                _ => Some(Cow::Borrowed(value)),
            },
        );
    cleaner
});

/// Any other class would let the text dress up as part of the application.
fn is_our_class(class: &str) -> bool {
    ["hl-", "language-", "align-", "callout", "footnote"]
        .iter()
        .any(|ours| class.starts_with(ours))
}

pub(crate) fn clean(html: &str, max_depth: usize) -> Result<String> {
    check_depth(html, max_depth)?;
    Ok(CLEANER.clean(html).to_string())
}

/// An HTML parser takes quadratic time over deep nesting, which raw tags reach unseen by Markdown.
fn check_depth(html: &str, max_depth: usize) -> Result<()> {
    const UNCOUNTED: [&str; 18] = [
        "p", "li", "dd", "dt", "tr", "td", "th", "thead", "tbody", "br", "hr", "img", "input",
        "wbr", "col", "area", "source", "option",
    ];
    // Room for what a level of Markdown holds, such as a link around code.
    let limit = max_depth.saturating_add(8);
    let mut open: Vec<&str> = Vec::new();
    for token in tags::scan(html) {
        match token {
            Token::Open(tag) if !UNCOUNTED.iter().any(|name| tag.is(name)) => open.push(tag.name),
            Token::Close(name) => {
                let at = open
                    .iter()
                    .rposition(|known| known.eq_ignore_ascii_case(name));
                at.map(|at| open.remove(at));
            }
            _ => {}
        }
        if open.len() > limit {
            return Err(too_deep(max_depth));
        }
    }
    Ok(())
}
