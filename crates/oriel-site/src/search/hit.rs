//! Shows a page that matches: its best section, and the text around the words.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::ops::Range;

use oriel_view::{Markup, escape};

use super::parts::{Excerpt, Section};
use super::words::{self, Signs};
use crate::data::Hit;

/// Characters of a snippet before its first match, and in all.
const SNIPPET: (usize, usize) = (60, 220);
const SPACES: [char; 2] = [' ', '\n'];

/// For each word of a query, the folded words that answer it.
pub(super) struct Wanted<'a>(pub(super) Vec<HashSet<&'a str>>);

impl Wanted<'_> {
    /// Whether the words stand next to each other, in the query's order.
    pub(super) fn is_phrase_in(&self, excerpt: &Excerpt<'_>) -> bool {
        let has_phrase = |text| {
            let fits =
                |run: &[String]| run.iter().zip(&self.0).all(|(it, set)| set.contains(&**it));
            words::of(text).windows(self.0.len()).any(fits)
        };
        let texts = excerpt.sections.iter().map(|section| section.text);
        self.0.len() > 1 && texts.chain([excerpt.title]).any(has_phrase)
    }

    pub(super) fn hit(&self, excerpt: &Excerpt<'_>, is_about_it: bool) -> Hit {
        let sections = &excerpt.sections;
        let worth = |it: &Section<'_>| Reverse((self.count_in(it.text), self.count_in(it.heading)));
        let best = (0..sections.len()).filter(|_| !is_about_it);
        let best = best.min_by_key(|&at| worth(&sections[at]));
        let shown = best.map_or(0..sections.len(), |at| at..at + 1);
        let is_cut = [
            excerpt.is_cut[0] && shown.start == 0,
            excerpt.is_cut[1] && shown.end == sections.len(),
        ];
        let text: String = sections[shown].iter().map(|it| it.text).collect();
        let section = best.map(|at| &sections[at]);
        Hit {
            title: excerpt.title.to_owned(),
            section: (section.filter(|it| !it.heading.is_empty())).map(|it| it.heading.to_owned()),
            url: format!("{}{}", excerpt.url, section.map_or("", |it| &it.anchor)),
            snippet: snippet(&text, &self.marks(&text), is_cut),
        }
    }

    /// How many of the query's words a text has.
    fn count_in(&self, text: &str) -> usize {
        let mut found = Vec::new();
        words::split(text, Signs::AlsoSingle, |it| {
            found.push(words::fold(&text[it]))
        });
        let is_found = |set: &&HashSet<&str>| found.iter().any(|word| set.contains(&**word));
        self.0.iter().filter(is_found).count()
    }

    /// Where the words are. Pairs of signs that overlap are one mark.
    fn marks(&self, text: &str) -> Vec<Range<usize>> {
        let mut marks: Vec<Range<usize>> = Vec::new();
        words::split(text, Signs::AlsoSingle, |range| {
            let word = words::fold(&text[range.clone()]);
            if self.0.iter().any(|set| set.contains(&*word)) {
                match marks.last_mut().filter(|last| range.start < last.end) {
                    Some(last) => last.end = range.end,
                    None => marks.push(range),
                }
            }
        });
        marks
    }
}

fn snippet(text: &str, marks: &[Range<usize>], is_cut: [bool; 2]) -> Markup {
    let first = marks.first().map_or(0, |mark| mark.start);
    let before = text[..first].char_indices().nth_back(SNIPPET.0 - 1);
    let mut start = before.map_or(0, |(at, _)| at);
    if start > 0 {
        start += text[start..first].find(SPACES).map_or(0, |space| space + 1);
    }
    let text = text.trim_end_matches(SPACES);
    let after = text[start..].char_indices().nth(SNIPPET.1);
    let mut end = after.map_or(text.len(), |(at, _)| start + at);
    if end < text.len() {
        end = text[..end]
            .rfind(SPACES)
            .filter(|&space| space > first)
            .unwrap_or(end);
    }

    let dots = |is_shown| if is_shown { "…" } else { "" };
    let (mut html, mut done) = (dots(start > 0 || is_cut[0]).to_owned(), start);
    for mark in marks.iter().take_while(|mark| mark.start < end) {
        escape::html(&text[done..mark.start], &mut html);
        done = mark.end.min(end);
        html.push_str("<mark>");
        escape::html(&text[mark.start..done], &mut html);
        html.push_str("</mark>");
    }
    escape::html(text[done..end].trim_end_matches(SPACES), &mut html);
    Markup::raw(html + dots(end < text.len() || is_cut[1]))
}
