//! What a code fence says after its backticks, in any generator's spelling:
//!
//! | Generator | Example |
//! |---|---|
//! | Hugo | `go {linenos=table, hl_lines=[2, "4-5"], linenostart=10}` |
//! | mdBook | `python,hidelines=!!!` |
//! | MkDocs | `py title="a.py" linenums="10" hl_lines="2 4-5"`, or `{ .py #id }` |
//! | Zola | `rust,linenos,linenostart=10,hl_lines=2 4-5,hide_lines=1,name=a.rs` |

use std::ops::RangeInclusive;

use crate::attributes::{Attributes, Words};
use crate::syntax::Syntax;

#[derive(Default)]
pub(super) struct Fence {
    pub(super) language: String,
    pub(super) title: Option<String>,
    /// The number of the first line, if they are numbered.
    pub(super) first_number: Option<usize>,
    pub(super) marked: Lines,
    pub(super) hidden: Lines,
    /// What starts a line that is not shown.
    pub(super) hiding_prefix: Option<String>,
    pub(super) attributes: Attributes,
}

impl Fence {
    pub(super) fn read(info: &str, syntax: &Syntax) -> Self {
        let words = info.split([' ', '\t', ',', '{', '}', ':', '?']);
        let first = words
            .into_iter()
            .find(|word| !word.is_empty())
            .unwrap_or("");
        let mut fence = Self {
            language: first.trim_start_matches('.').to_owned(),
            ..Self::default()
        };
        if syntax.fence_notes {
            if first.contains('=') || first.starts_with('#') {
                fence.language.clear();
            }
            fence.read_notes(info, syntax);
        }
        fence
    }

    fn read_notes(&mut self, info: &str, syntax: &Syntax) {
        const MOST_NOTES: usize = 256;
        let (mut is_numbered, mut first_number, mut last_key) = (syntax.line_numbers, 1, "");
        let mut hiding = syntax.hidden_lines.iter();
        let hiding = hiding.find(|(language, _)| *language == self.language);
        self.hiding_prefix = hiding.map(|(_, prefix)| prefix.clone());
        let (before, inside) = info.split_once('{').unwrap_or((info, ""));
        for (key, value) in Words(before).chain(Words(inside)).take(MOST_NOTES) {
            // Zola parts the ranges of one key with spaces.
            let continues = value.is_none() && key.starts_with(|c: char| c.is_ascii_digit());
            let (key, value) = if continues {
                (last_key, Some(key))
            } else {
                (key, value)
            };
            last_key = key;
            let number = || value?.split(' ').next()?.parse::<u32>().ok();
            match (&*key.to_ascii_lowercase(), value) {
                ("title" | "name", Some(title)) => self.title = Some(title.to_owned()),
                ("linenos", _) => is_numbered = value != Some("false"),
                ("linenums", _) => {
                    first_number = number().unwrap_or(1);
                    is_numbered = first_number > 0;
                }
                ("linenostart", _) => first_number = number().unwrap_or(1),
                ("hl_lines", Some(lines)) => self.marked.add(lines),
                ("hide_lines", Some(lines)) => self.hidden.add(lines),
                ("hidelines", Some(prefix)) => self.hiding_prefix = Some(prefix.to_owned()),
                ("id" | "class", Some(_)) => self.attributes.set(key, value),
                (_, None) if key.starts_with('#') => self.attributes.set("id", Some(&key[1..])),
                (_, None) if key.starts_with('.') && key[1..] != self.language => {
                    self.attributes.set("class", Some(&key[1..]));
                }
                _ => {}
            }
        }
        self.first_number = is_numbered.then_some(first_number as usize);
    }

    /// The code without its hidden lines, and the index that each line of it had.
    pub(super) fn shown(&self, code: &str) -> (String, Vec<usize>) {
        let (mut shown, mut indices) = (String::with_capacity(code.len()), Vec::new());
        let prefix = self.hiding_prefix.as_deref().filter(|it| !it.is_empty());
        for (index, line) in code.split_inclusive('\n').enumerate() {
            let inner = line.trim();
            match prefix {
                _ if self.hidden.has(index) => continue,
                Some(_) if self.language == "rust" => match inner.strip_prefix('#') {
                    Some(rest) if rest.is_empty() || rest.starts_with(' ') => continue,
                    Some(rest) if rest.starts_with('#') => shown += &line.replacen('#', "", 1),
                    _ => shown += line,
                },
                Some(prefix) if inner.starts_with(prefix) => continue,
                _ => shown += line,
            }
            indices.push(index);
        }
        (shown, indices)
    }
}

/// Ranges of lines, counted from 1.
#[derive(Default)]
pub(super) struct Lines(Vec<RangeInclusive<usize>>);

impl Lines {
    fn add(&mut self, text: &str) {
        const MOST: usize = 256;
        let ranges = text.split([' ', ',', '"', '\'']).filter_map(|word| {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            Some(first.parse().ok()?..=last.parse().ok()?)
        });
        self.0.extend(ranges);
        self.0.truncate(MOST);
    }

    pub(super) fn has(&self, index: usize) -> bool {
        self.0.iter().any(|range| range.contains(&(index + 1)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
