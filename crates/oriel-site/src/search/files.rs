//! The index as the files that `theme/search/` reads.

use std::hash::{DefaultHasher, Hash, Hasher};

use oriel_view::{Error, Result};
use serde::Serialize;
use serde_json::json;

use super::index::{Entry, Index};
use super::parts::{self, Excerpt};
use super::typos;
use crate::content::{Content, Route};

const FOLDER: &str = "oriel-index";
/// The words in a file of typos, on average.
const BUCKET: usize = 100;

pub(crate) enum IndexFile {
    /// Which of the others holds what.
    Contents {
        buckets: usize,
    },
    Words(usize),
    Terms(usize),
    /// Entries that have a key of [`typos::keys`] in common.
    Typos(Vec<usize>),
    Part(usize),
}

/// Each file, by its key.
pub(crate) fn index_files(content: &Content) -> Vec<(String, Route)> {
    let index = content.index();
    let (typos, mut files) = (buckets(index), Vec::new());
    let mut add = |name: String, file| files.push((format!("{FOLDER}/{name}"), Route::Index(file)));
    let buckets = typos.len();
    add("contents.json".into(), IndexFile::Contents { buckets });
    for number in 0..index.word_shards.len() {
        add(format!("words/{number}.json"), IndexFile::Words(number));
    }
    for number in 0..index.term_shards.len() {
        add(format!("terms/{number}.bin"), IndexFile::Terms(number));
    }
    for (number, entries) in typos.into_iter().enumerate() {
        add(format!("typos/{number}.json"), IndexFile::Typos(entries));
    }
    for number in 0..index.parts.len() {
        add(format!("parts/{number}.json"), IndexFile::Part(number));
    }
    files
}

fn buckets(index: &Index) -> Vec<Vec<usize>> {
    let entries = index.entries.iter().enumerate();
    let keyed = Vec::from_iter(entries.filter_map(|(at, it)| Some((at, typos::keys(&it.0)?))));
    // An odd number, since the lowest bits of a key are poorly mixed.
    let count = (keyed.len() * 2 / BUCKET) | 1;
    let mut buckets = vec![Vec::new(); count];
    for (at, keys) in keyed {
        for key in keys {
            buckets[key as usize % count].push(at);
        }
    }
    buckets.iter_mut().for_each(Vec::dedup);
    buckets
}

impl IndexFile {
    pub(crate) fn bytes(&self, content: &Content) -> Result<Vec<u8>> {
        let index = content.index();
        match self {
            Self::Contents { buckets } => to_json(&json!({
                "version": version(index),
                "words": Vec::from_iter(index.word_shards.iter().map(|it| &it.from)),
                "terms": Vec::from_iter(index.term_shards.iter().map(|it| [it.terms.len(), it.size])),
                "buckets": buckets,
                "rules": index.rules,
                "parts": index.parts.len(),
                "openings": openings(index),
            })),
            Self::Words(shard) => {
                to_json(&index.entries[index.word_shards[*shard].entries.clone()])
            }
            // A line of JSON with each term's words and the length of its postings, then those.
            Self::Terms(shard) => {
                let terms = index.term_shards[*shard].terms.clone();
                let postings = |term: usize| index.terms[term].postings.bytes();
                let head = |term| (Vec::from_iter(index.words_of(term)), postings(term).len());
                let mut bytes = to_json(&Vec::from_iter(terms.clone().map(head)))?;
                bytes.push(b'\n');
                bytes.extend(terms.flat_map(postings));
                Ok(bytes)
            }
            Self::Typos(entries) => to_json(&Vec::from_iter(entries.iter().map(|&at| {
                let Entry(word, term) = &index.entries[at];
                (word, term, index.terms[*term].postings.len())
            }))),
            Self::Part(number) => {
                let part = &index.parts[*number];
                let item = &content.items[part.item];
                to_json(&Excerpt::new(item, &item.text(), &part.range))
            }
        }
    }
}

/// Goes in the other files' URLs, so that a cache cannot mix two exports.
fn version(index: &Index) -> String {
    let mut hasher = DefaultHasher::new();
    (index.entries.iter()).for_each(|it| (&it.0, it.1).hash(&mut hasher));
    (index.terms.iter()).for_each(|it| it.postings.bytes().hash(&mut hasher));
    (index.parts.iter()).for_each(|it| it.range.hash(&mut hasher));
    format!("{:x}", hasher.finish())
}

/// A bit for each part, set if it opens a page: in hexadecimal digits, the lowest bit first.
fn openings(index: &Index) -> String {
    let digit = |parts: &[parts::Part]| {
        let bits = (parts.iter()).rfold(0, |bits, it| bits << 1 | u32::from(it.range.start == 0));
        char::from_digit(bits, 16)
    };
    index.parts.chunks(4).filter_map(digit).collect()
}

/// Every page's text in one document, for other programs to index.
pub(crate) fn all_text(content: &Content) -> Result<String> {
    #[derive(Serialize)]
    struct Page<'a> {
        title: &'a str,
        url: &'a str,
        /// Id, heading and text.
        sections: Vec<(&'a str, &'a str, &'a str)>,
    }
    let mut json = vec![b'['];
    for (number, item) in content.items.iter().filter(|it| it.is_file).enumerate() {
        let text = item.text();
        let sections = parts::sections(item, &(0..text.len())).map(|(heading, range)| {
            let (id, heading) = heading.map_or(("", ""), |it| (it.id(), it.text()));
            (id, heading, &text[range])
        });
        let page = Page {
            title: &item.teaser.title,
            url: &item.teaser.url,
            sections: sections.collect(),
        };
        json.extend((number > 0).then_some(b','));
        serde_json::to_writer(&mut json, &page).map_err(Error::other)?;
    }
    json.push(b']');
    String::from_utf8(json).map_err(Error::other)
}

fn to_json(value: &(impl Serialize + ?Sized)) -> Result<Vec<u8>> {
    serde_json::to_vec(value).map_err(Error::other)
}
