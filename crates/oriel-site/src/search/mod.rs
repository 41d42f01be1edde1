//! Search, from an index that is built when it is first needed.
//!
//! An exported site searches in the browser. `theme/search/` does there what the modules of the
//! same names do here, and a test holds the two to the same results.

mod build;
mod files;
mod hit;
mod index;
mod lookup;
mod parts;
mod postings;
mod rank;
mod stems;
mod typos;
mod words;

use std::cmp::Reverse;

pub(crate) use self::files::{IndexFile, all_text};
use self::hit::Wanted;
pub(crate) use self::index::Index;
use self::lookup::Meaning;
use self::parts::Excerpt;
use self::rank::Ranked;
use crate::content::{Content, Edition};
use crate::data::{Hit, Search};
use crate::{built_in, heap};

const MOST_WORDS: usize = 8;
const MOST_HITS: usize = 50;

/// The browser's search.
pub(crate) const SCRIPT: &str = concat!(
    "(() => {\n",
    include_str!("../theme/search/words.js"),
    include_str!("../theme/search/files.js"),
    include_str!("../theme/search/typos.js"),
    include_str!("../theme/search/lookup.js"),
    include_str!("../theme/search/rank.js"),
    include_str!("../theme/search/hit.js"),
    include_str!("../theme/search.js"),
    "})();\n",
);

impl Edition {
    /// Not for a thread of rayon's, which could take up another call while it waits in this one.
    fn index(&self, content: &Content) -> &Index {
        self.index.get_or_init(|| Index::of(content, self))
    }
}

pub(crate) fn run(content: &Content, edition: &Edition, query: &str) -> Search {
    let mut words = words::of(query);
    words.truncate(MOST_WORDS);
    let had_index = edition.index.get().is_some();
    let (total, hits) = match words.is_empty() {
        true => (0, Vec::new()),
        false => find(&words, edition.index(content), content),
    };
    if !had_index && !words.is_empty() {
        heap::release(());
    }
    Search {
        query: query.trim().to_owned(),
        total,
        hits,
        script_url: content
            .base
            .url(&format!("{}{}", edition.folder, built_in::SCRIPT)),
    }
}

/// How many pages match, and the best of them.
fn find(words: &[String], index: &Index, content: &Content) -> (usize, Vec<Hit>) {
    let meanings = Vec::from_iter(words.iter().map(|it| Meaning::of(it, words.len(), index)));
    let as_title = Vec::from_iter(index.exactly(&words::as_title(words)).map(|it| it.1));
    let ranked = rank::pages(&meanings, &as_title, index);

    let answers = |it: &Meaning| it.terms().flat_map(|term| index.words_of(term)).collect();
    let wanted = Wanted(meanings.iter().map(answers).collect());
    // The index keeps no positions, so a phrase counts only among the pages that are shown.
    let show = |page: &Ranked| {
        let part = &index.parts[page.part];
        let item = &content.items[part.item];
        let text = item.text();
        let excerpt = Excerpt::new(item, &text, &part.range);
        let score = page.score + rank::AS_PHRASE * u32::from(wanted.is_phrase_in(&excerpt));
        (score, wanted.hit(&excerpt, page.is_about_it))
    };
    let mut hits = Vec::from_iter(ranked.iter().take(MOST_HITS).map(show));
    hits.sort_by_key(|&(score, _)| Reverse(score));
    (ranked.len(), hits.into_iter().map(|(_, hit)| hit).collect())
}
