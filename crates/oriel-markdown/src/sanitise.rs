//! Makes a stranger's rendered Markdown safe to show.

use std::borrow::Cow;
use std::sync::LazyLock;

use ammonia::Builder;
use oriel_view::{Error, ErrorKind, Result};

use crate::depth::too_deep;
use crate::tags::{self, Token};

/// Keeps an id from standing in for one of the page's, or for a script's global.
const ID_PREFIX: &str = "user-content-";

static CLEANER: LazyLock<Builder<'static>> = LazyLock::new(cleaner);

/// MathML's elements and attributes of layout, and none that embeds or links to anything.
static CLEANER_WITH_MATH: LazyLock<Builder<'static>> = LazyLock::new(|| {
    const ELEMENTS: &str = "math semantics annotation mi mn mo mtext mspace mrow mfrac msqrt mroot \
        msub msup msubsup munder mover munderover mmultiscripts mprescripts mtable mtr mtd mpadded \
        mphantom mstyle";
    const ATTRIBUTES: &str = "display displaystyle scriptlevel mathvariant stretchy symmetric form \
        largeop movablelimits accent accentunder lspace rspace minsize maxsize linethickness";
    let mut cleaner = cleaner();
    for element in ELEMENTS.split(' ') {
        (cleaner.add_tags([element])).add_tag_attributes(element, ATTRIBUTES.split(' '));
    }
    cleaner
});

fn cleaner() -> Builder<'static> {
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
}

/// Any other class would let the text dress up as part of the application.
fn is_our_class(class: &str) -> bool {
    ["hl-", "language-", "align-", "callout", "footnote"]
        .iter()
        .any(|ours| class.starts_with(ours))
}

pub(crate) fn clean(html: &str, max_depth: usize, has_math: bool) -> Result<String> {
    check_depth(html, max_depth)?;
    let cleaner = if has_math {
        &CLEANER_WITH_MATH
    } else {
        &CLEANER
    };
    Ok(cleaner.clean(html).to_string())
}

/// An HTML parser takes quadratic time over deep nesting, which raw tags reach unseen by Markdown.
///
/// Where a browser would forgive tags that close out of order, they count as still open here.
fn check_depth(html: &str, max_depth: usize) -> Result<()> {
    const VOID: [&str; 8] = ["br", "hr", "img", "input", "wbr", "col", "area", "source"];
    const END_OPTIONAL: [&str; 7] = ["p", "li", "dd", "dt", "tr", "td", "th"];
    const CONTAINERS: [&str; 8] = [
        "ul",
        "ol",
        "dl",
        "table",
        "tbody",
        "div",
        "blockquote",
        "details",
    ];
    let is_any = |name: &str, known: &[&str]| known.iter().any(|it| it.eq_ignore_ascii_case(name));
    // A level of a list is two elements, and the last may hold a table or a link around code.
    let limit = max_depth.saturating_mul(2).saturating_add(8);
    let mut open: Vec<&str> = Vec::new();
    for token in tags::scan(html) {
        if let Token::Open(tags::Tag { name, .. }) | Token::Close(name) = token {
            check_attributes(html, name)?;
        }
        match token {
            Token::Open(tag) if !is_any(tag.name, &VOID) => {
                open.pop_if(|last| tag.is(last) && is_any(last, &END_OPTIONAL));
                open.push(tag.name);
            }
            Token::Close(name) => {
                while open
                    .pop_if(|last| is_any(name, &CONTAINERS) && is_any(last, &END_OPTIONAL))
                    .is_some()
                {}
                open.pop_if(|last| last.eq_ignore_ascii_case(name));
            }
            _ => {}
        }
        if open.len() > limit {
            return Err(too_deep(max_depth));
        }
    }
    Ok(())
}

/// An HTML parser also compares each attribute of a tag with all those before it.
fn check_attributes(html: &str, name: &str) -> Result<()> {
    const MOST: usize = 256;
    if tags::has_more_attributes(html, name, MOST) {
        let message = format!("a tag in the Markdown has more than {MOST} attributes");
        return Err(Error::new(ErrorKind::Limit, message));
    }
    Ok(())
}
