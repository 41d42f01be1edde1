//! Search by scanning every page's text, which needs no index to keep and finds words in any script.
//!
//! `theme/search.js` ranks in the same way for an exported site.

use std::ops::Range;

use memchr::memmem;
use oriel_markdown::Heading;
use oriel_view::{Error, Markup, Result, escape};
use serde::Serialize;

use crate::content::{Content, Item};
use crate::data::{Hit, Search};
use crate::{path, resource};

const MOST_WORDS: usize = 8;
const MOST_HITS: usize = 50;
/// Bytes of a snippet before its first match, and in all.
const SNIPPET: (usize, usize) = (60, 220);

pub(crate) fn run(content: &Content, query: &str) -> Search {
    let query = query.trim();
    let folded = fold(&path::normalise(query));
    let words = folded
        .split_whitespace()
        .map(|word| word.trim_matches(['"', '“', '”', ',', '?']));
    let words: Vec<_> = words
        .filter(|word| !word.is_empty())
        .take(MOST_WORDS)
        .collect();

    let pages = content
        .items
        .iter()
        .filter(|item| item.is_file && !words.is_empty());
    let mut ranked: Vec<_> = pages
        .filter_map(|item| Some((score(item, &words)?, item)))
        .collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    Search {
        query: query.to_owned(),
        total: ranked.len(),
        hits: ranked
            .iter()
            .take(MOST_HITS)
            .map(|(_, item)| hit(item, &words))
            .collect(),
        script_url: content.base.url(resource::SCRIPT),
    }
}

/// Lower case in which every character keeps its offset.
fn fold(text: &str) -> String {
    let lower = |c: char| match c {
        'ς' => 'σ',
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        _ => c
            .to_lowercase()
            .next()
            .filter(|lower| lower.len_utf8() == c.len_utf8())
            .unwrap_or(c),
    };
    text.chars().map(lower).collect()
}

fn folded(item: &Item) -> &str {
    item.folded.get_or_init(|| fold(&item.text))
}

/// Where `word` starts a word of `text`. In a script without spaces that is anywhere.
fn matches<'a>(text: &'a str, word: &'a str) -> impl Iterator<Item = usize> + 'a {
    let is_latin = word.starts_with(|c: char| c.is_ascii_alphanumeric());
    let starts_word =
        move |&at: &usize| !is_latin || at == 0 || !text.as_bytes()[at - 1].is_ascii_alphanumeric();
    memmem::find_iter(text.as_bytes(), word.as_bytes()).filter(starts_word)
}

fn has(text: &str, word: &str) -> bool {
    matches(text, word).next().is_some()
}

/// `None` unless the page has every word.
fn score(item: &Item, words: &[&str]) -> Option<f64> {
    let (text, title) = (folded(item), fold(&item.page.title));
    let of_word = |word: &&str| {
        let (count, in_title) = (matches(text, word).count(), has(&title, word));
        let in_heading = || {
            item.page
                .contents
                .iter()
                .any(|heading| has(&fold(heading.text()), word))
        };
        let place = if in_title {
            10.0
        } else if count > 0 && in_heading() {
            3.0
        } else {
            0.0
        };
        (count > 0 || in_title).then(|| place + (count as f64).ln_1p())
    };
    let sum: f64 = words.iter().map(of_word).sum::<Option<f64>>()?;
    let phrase = words.join(" ");
    let is_quoted = words.len() > 1 && (has(&title, &phrase) || has(text, &phrase));
    Some(sum + if title == phrase { 10.0 } else { 0.0 } + if is_quoted { 5.0 } else { 0.0 })
}

/// Each heading with the range of the text from it to the next. The text before the first has none.
fn sections(item: &Item) -> impl Iterator<Item = (Option<&Heading>, Range<usize>)> {
    let headings = &item.page.contents;
    let ends = headings
        .iter()
        .map(Heading::offset)
        .chain([item.text.len()]);
    let starts = std::iter::once(None).chain(headings.iter().map(Some));
    starts.zip(ends).map(|(heading, end)| {
        let is_title = |heading: &&Heading| heading.text() == item.page.title;
        (
            heading.filter(|heading| !is_title(heading)),
            heading.map_or(0, Heading::offset)..end,
        )
    })
}

fn hit(item: &Item, words: &[&str]) -> Hit {
    let (text, title) = (folded(item), fold(&item.page.title));
    let is_about_it = words.iter().all(|word| has(&title, word));
    let worth = |(heading, range): &(Option<&Heading>, Range<usize>)| {
        let heading = fold(heading.map_or("", Heading::text));
        let count = |text: &str| words.iter().filter(|word| has(text, word)).count();
        std::cmp::Reverse((count(&text[range.clone()]), count(&heading)))
    };
    let best = sections(item).min_by_key(worth).filter(|_| !is_about_it);
    let (heading, range) = best.unwrap_or((None, 0..text.len()));
    let anchor = heading.map(|heading| format!("#{}", path::encode(heading.id())));
    Hit {
        title: item.page.title.clone(),
        section: heading.map(|heading| heading.text().to_owned()),
        url: item.page.url.clone() + &anchor.unwrap_or_default(),
        snippet: snippet(&item.text[range.clone()], &text[range], words),
    }
}

fn snippet(text: &str, folded: &str, words: &[&str]) -> Markup {
    let first = words
        .iter()
        .filter_map(|word| matches(folded, word).next())
        .min()
        .unwrap_or(0);
    let mut start = text.floor_char_boundary(first.saturating_sub(SNIPPET.0));
    if start > 0 {
        start += text[start..first]
            .find([' ', '\n'])
            .map_or(0, |space| space + 1);
    }
    let mut end = text.floor_char_boundary(start + SNIPPET.1);
    if end < text.len() {
        end = text[..end]
            .rfind([' ', '\n'])
            .filter(|&space| space > first)
            .unwrap_or(end);
    }

    let (shown, folded) = (&text[start..end], &folded[start..end]);
    let mut marks: Vec<_> = words
        .iter()
        .flat_map(|word| matches(folded, word).map(|at| (at, at + word.len())))
        .collect();
    marks.sort_unstable();
    let (mut html, mut done) = (String::from(if start > 0 { "…" } else { "" }), 0);
    for (from, to) in marks {
        if from >= done {
            escape::html(&shown[done..from], &mut html);
            html.push_str("<mark>");
            escape::html(&shown[from..to], &mut html);
            html.push_str("</mark>");
            done = to;
        }
    }
    escape::html(shown[done..].trim_end(), &mut html);
    Markup::raw(html + if end < text.len() { "…" } else { "" })
}

/// Every page's text, for the script.
pub(crate) fn index(content: &Content) -> Result<String> {
    #[derive(Serialize)]
    struct Page<'a> {
        title: &'a str,
        url: &'a str,
        /// Id, heading and text.
        sections: Vec<(&'a str, &'a str, &'a str)>,
    }
    let pages: Vec<_> = (content.items.iter().filter(|item| item.is_file))
        .map(|item| Page {
            title: &item.page.title,
            url: &item.page.url,
            sections: sections(item)
                .map(|(heading, range)| {
                    (
                        heading.map_or("", Heading::id),
                        heading.map_or("", Heading::text),
                        &item.text[range],
                    )
                })
                .collect(),
        })
        .collect();
    serde_json::to_string(&pages).map_err(Error::other)
}
