//! Generated templates and values, judged by html5ever.

use dom_query::Document;
use percent_encoding::percent_decode_str;

use super::generated::{ATTACKS, Found, Generated, value};
use super::{page, views};
use crate::harness::{Dice, holds};

#[test]
fn no_value_changes_the_tree_and_each_comes_back_whole() {
    let make = |dice: &mut Dice| {
        let places = dice.list(6, |dice| dice.below(Generated::all_places().end));
        (dice.roll(), places, dice.list(12, value))
    };
    holds(120, make, |(seed, places, values)| {
        judge(&Generated::new(*seed, "c", places.clone()), values);
    });
}

#[test]
fn no_known_attack_works_in_any_place() {
    let attacks: Vec<_> = ATTACKS.iter().map(ToString::to_string).collect();
    judge(&Generated::new(0, "c", Generated::all_places()), &attacks);
}

#[test]
fn a_value_from_a_block_adds_no_attribute_to_a_name_of_the_pages_own() {
    let source = "{% set n %}{{ v }}{% endset %}<p data-a{{ n }}='a'>";
    let views = views(&[("page.html", source)]);
    assert_eq!(page(&views, "-b"), "<p data-a-b='a'>");
    assert_eq!(page(&views, " id"), "<p data-ax-blocked='a'>");
}

fn judge(generated: &Generated, values: &[String]) {
    let views = views(&generated.files);
    let page = |value: &str| page(&views, value);
    let expected = shape(&Document::from(page("a")));
    for value in values {
        let html = page(value);
        let document = Document::from(&*html);
        let story = || format!("{value:?} in\n{html}\nfrom {:#?}", generated.files);
        assert_eq!(shape(&document), expected, "{}", story());
        for (at, found) in generated.cases.iter().enumerate() {
            assert!(
                is_intact(&document, at, *found, value),
                "c{at}, {found:?}: {}",
                story()
            );
        }
    }
}

/// Each element and comment, with its depth and how many attributes it has.
pub(crate) fn shape(document: &Document) -> Vec<String> {
    let nodes = document
        .root()
        .descendants()
        .into_iter()
        .filter(|node| !node.is_text());
    let describe = |node: dom_query::NodeRef<'_>| {
        format!(
            "{} {:?} {}",
            node.ancestors(None).len(),
            node.node_name(),
            node.attrs().len()
        )
    };
    nodes.map(describe).collect()
}

fn is_intact(document: &Document, at: usize, found: Found, value: &str) -> bool {
    let element = document.select(&format!("#c{at}"));
    let read = |name: Option<&str>| {
        name.map_or(element.text(), |name| element.attr(name).unwrap())
            .to_string()
    };
    // An empty value that may not be all of an unquoted attribute is written as a space.
    let is_value = |text: &str| text == value || (value.is_empty() && text == " ");
    match found {
        Found::Text => read(None) == value,
        Found::Attribute(name) => is_value(&read(Some(name))),
        Found::Url(name) => {
            let url = read(Some(name));
            let could_run = ["script", "js", "data", "java"]
                .iter()
                .any(|word| value.to_lowercase().contains(word));
            // In a loop, it could complete the scheme that it began on the last pass.
            let could_complete = value.split_once(':').is_some_and(|(start, _)| {
                "data".ends_with(&start.replace(|c: char| !c.is_ascii_graphic(), ""))
            });
            let is_blocked = url == "about:invalid#blocked" && (could_run || could_complete);
            let is_same = is_value(&url) || percent_decode_str(&url).eq(percent_decode_str(value));
            is_blocked || (is_same && !url.split(|c| c == ';' && name == "values").any(runs))
        }
        Found::Query => {
            let url = read(Some("href"));
            let query = url
                .strip_prefix("/find?a=1&q=")
                .and_then(|url| url.strip_suffix("&z=1#top"));
            query.is_some_and(|q| {
                !q.contains(['&', '#', '+', '\n'])
                    && percent_decode_str(q).decode_utf8_lossy() == value
            })
        }
        Found::Script(name) => {
            let mut code = read(name);
            if name == Some("href") {
                code = percent_decode_str(&code).decode_utf8_lossy().into_owned();
            }
            let (_, arguments) = code.split_once("got(").unwrap();
            let literal = arguments.split_once(',').unwrap().1.trim_start();
            script_literal(literal).is_some_and(|(text, rest)| rest == ")" && text == value)
        }
        Found::Json(name) => serde_json::from_str::<serde_json::Value>(&read(name))
            .is_ok_and(|json| json == serde_json::json!({ "a": value })),
        Found::Css(name) => {
            let css = read(name);
            let css = css.split_once("font-family: ").unwrap().1;
            css_value(name.map_or_else(|| css.strip_suffix(" }").unwrap(), |_| css)).as_deref()
                == Some(value)
        }
        Found::Inner => {
            let inner = Document::from(read(Some("srcdoc")));
            let paragraph = inner.select("p");
            inner.select("body *").length() == 1
                && *paragraph.attr("title").unwrap_or(paragraph.text()) == *value
        }
        Found::Hidden => !element.attr("href").is_some_and(|url| runs(&url)),
    }
}

fn runs(url: &str) -> bool {
    let url = url.replace(['\n', '\t'], "").to_lowercase();
    ["javascript:", "js:", "data:text/html"]
        .iter()
        .any(|scheme| url.trim_start_matches(' ').starts_with(scheme))
}

/// The text that a string or a pattern without operators stands for, and the code after it.
fn script_literal(code: &str) -> Option<(String, &str)> {
    if let Some(rest) = code.strip_prefix("/(?:)/") {
        return Some((String::new(), rest));
    }
    let mut chars = code.chars();
    let (quote, mut text) = (
        chars.next().filter(|c| "\"'`/".contains(*c))?,
        String::new(),
    );
    loop {
        text.push(match chars.next()? {
            c if c == quote => return Some((text, chars.as_str())),
            '\n' => return None,
            '$' if quote == '`' && chars.as_str().starts_with('{') => return None,
            c if quote == '/' && "^$.*+?()[]{}|".contains(c) => return None,
            '\\' => match chars.next()? {
                'u' => char::from_u32(
                    u32::from_str_radix(&chars.by_ref().take(4).collect::<String>(), 16).ok()?,
                )?,
                'n' => '\n',
                't' => '\t',
                c => c,
            },
            c => c,
        });
    }
}

/// The text that one string, or one run of words, stands for.
fn css_value(css: &str) -> Option<String> {
    let (css, breakers) = match css.chars().next() {
        Some(quote @ ('"' | '\'')) => (css[1..].strip_suffix(quote)?, format!("{quote}\n")),
        _ => (css, ";:{}()\"'!".to_owned()),
    };
    if css.contains(|c| breakers.contains(c)) {
        return None;
    }
    let mut parts = css.split('\\');
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (hex, rest) = part.split_once(' ')?;
        text.push(char::from_u32(u32::from_str_radix(hex, 16).ok()?)?);
        text.push_str(rest);
    }
    Some(text)
}
