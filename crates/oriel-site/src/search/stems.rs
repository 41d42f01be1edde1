//! Stems, and rules that find the stem of a word which the site does not hold.
//!
//! Snowball stems the site's own words. A browser has no Snowball, so any other word of a query is
//! stemmed by rules that are learnt from it: from the site's words, and from made-up ones that have
//! the language's usual endings.

use std::cmp::Reverse;

use foldhash::HashMap;
use frostem::{Algorithm, Stemmer};
use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use super::words::fold;

const MOST_RULES: usize = 400;
/// Each line has a language, roots of growing length, and endings for them.
const ENDINGS: &str = include_str!("endings.txt");

/// The stemmer for a language tag, if there is one.
pub(super) fn algorithm(tag: &str) -> Option<Algorithm> {
    let language = tag.split(['-', '_']).next()?.to_ascii_lowercase();
    let name = match &*language {
        "nb" | "nn" => "no",
        "bs" | "hr" => "sr",
        other => other,
    };
    Algorithm::from_name(name).ok()
}

/// The folded stem of a word as it is written. Stemmers need its accents.
pub(super) fn stem(word: &str, algorithm: Option<Algorithm>) -> String {
    let Some(algorithm) = algorithm else {
        return fold(word);
    };
    let lower = match word.is_ascii() {
        true => word.to_ascii_lowercase(),
        false => word.to_lowercase().nfkc().collect(),
    };
    let stem = fold(&Stemmer::new(algorithm).stem(&lower));
    if stem.is_empty() { fold(word) } else { stem }
}

/// An ending, what a stem has in its place, and the fewest characters that must come before it.
#[derive(Serialize)]
pub(super) struct Rule(String, String, usize);

impl Rule {
    pub(super) fn apply(&self, word: &str) -> Option<String> {
        let Self(ending, replacement, shortest) = self;
        let root = word.strip_suffix(ending)?;
        (root.chars().count() >= *shortest).then(|| format!("{root}{replacement}"))
    }
}

/// For each ending and its replacement: how often it was seen, and on how short a root.
#[derive(Default)]
pub(super) struct Lessons(HashMap<(String, String), (usize, usize)>);

impl Lessons {
    /// Learns from a folded word and its stem.
    pub(super) fn learn(&mut self, word: &str, stem: &str) {
        self.learn_often(word, stem, 1);
    }

    /// Learns a language's usual endings, which outweigh those that only the site shows.
    pub(super) fn learn_language(&mut self, wanted: Algorithm) {
        for line in ENDINGS.lines() {
            if let [language, roots, endings] = *line.split(" | ").collect::<Vec<_>>()
                && algorithm(language) == Some(wanted)
            {
                for root in roots.split(' ') {
                    for word in endings.split(' ').map(|ending| format!("{root}{ending}")) {
                        self.learn_often(&fold(&word), &stem(&word, Some(wanted)), 1000);
                    }
                }
            }
        }
    }

    fn learn_often(&mut self, word: &str, stem: &str, times: usize) {
        let shared = word.chars().zip(stem.chars()).take_while(|(a, b)| a == b);
        let (root, at) = shared.fold((0, 0), |(count, at), (c, _)| (count + 1, at + c.len_utf8()));
        if root >= 2 && at < word.len() {
            let change = (word[at..].to_owned(), stem[at..].to_owned());
            let (seen, shortest) = self.0.entry(change).or_insert((0, root));
            (*seen, *shortest) = (*seen + times, root.min(*shortest));
        }
    }

    pub(super) fn rules(self) -> Vec<Rule> {
        let mut lessons = Vec::from_iter(self.0);
        lessons.sort_unstable();
        lessons.sort_by_key(|&(_, (seen, _))| Reverse(seen));
        let rule = |((ending, replacement), (_, root))| Rule(ending, replacement, root);
        lessons.into_iter().take(MOST_RULES).map(rule).collect()
    }
}
