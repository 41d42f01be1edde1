//! Which pages have every word, and how good each is. Scores are whole numbers, so that a browser's
//! are the same.

use std::cmp::Reverse;

use super::index::Index;
use super::lookup::Meaning;
use super::postings::Use;

const IN_TITLE: u32 = 1000;
const IN_HEADING: u32 = 300;
const IS_TITLE: u32 = 1000;
const IN_ONE_PART: u32 = 200;
pub(super) const AS_PHRASE: u32 = 500;

pub(super) struct Ranked {
    pub(super) score: u32,
    /// The part to show.
    pub(super) part: usize,
    /// Whether its title has every word.
    pub(super) is_about_it: bool,
}

/// How a part uses some terms.
#[derive(Clone, Copy, Default)]
struct Tally {
    count: u32,
    in_heading: bool,
    in_title: bool,
}

impl Tally {
    fn and(self, other: Self) -> Self {
        Self {
            count: self.count + other.count,
            in_heading: self.in_heading || other.in_heading,
            in_title: self.in_title || other.in_title,
        }
    }

    fn score(self) -> u32 {
        let place = match self {
            Self { in_title: true, .. } => IN_TITLE,
            Self {
                in_heading: true, ..
            } => IN_HEADING,
            _ => 0,
        };
        place + (100.0 * f64::from(self.count).ln_1p()).round() as u32
    }
}

/// One for each part of the site.
fn tallies(terms: &[usize], index: &Index) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); index.parts.len()];
    for (part, used) in (terms.iter()).flat_map(|&term| index.terms[term].postings.iter()) {
        tallies[part] = tallies[part].and(Tally {
            count: used.count().into(),
            in_heading: used.is(Use::IN_HEADING),
            in_title: used.is(Use::IN_TITLE),
        });
    }
    tallies
}

/// The best first. `as_title` are the terms of the pages that have the query as their title.
pub(super) fn pages(meanings: &[Meaning], as_title: &[usize], index: &Index) -> Vec<Ranked> {
    let of_word = |it: &Meaning| [tallies(&it.exact, index), tallies(&it.loose, index)];
    let words = Vec::from_iter(meanings.iter().map(of_word));
    let titles = tallies(as_title, index);

    let rank = |parts: std::ops::Range<usize>| {
        let (mut score, mut is_about_it) = (0, true);
        for word in &words {
            let [exact, loose] = (word.each_ref())
                .map(|it| (it[parts.clone()].iter().copied()).fold(Tally::default(), Tally::and));
            score += Some(exact.score().max(loose.score() / 2)).filter(|&it| it > 0)?;
            is_about_it &= exact.in_title || loose.in_title;
        }
        let worth = |part: usize| {
            let all = || {
                words
                    .iter()
                    .map(|[exact, loose]| exact[part].and(loose[part]))
            };
            let in_text = all().filter(|it| it.count > 0).count();
            (in_text, all().filter(|it| it.in_heading).count())
        };
        let best = parts.clone().min_by_key(|&part| Reverse(worth(part)))?;
        score += IN_ONE_PART * u32::from(is_about_it || worth(best).0 == words.len());
        Some(Ranked {
            score: score + IS_TITLE * u32::from(titles[parts.start].in_title),
            part: if is_about_it { parts.start } else { best },
            is_about_it,
        })
    };
    let pages = (index.parts.chunk_by(|a, b| a.item == b.item)).scan(0, |start, parts| {
        *start += parts.len();
        Some(*start - parts.len()..*start)
    });
    let mut ranked = Vec::from_iter(pages.filter_map(rank));
    ranked.sort_by_key(|page| Reverse(page.score));
    ranked
}
