//! What other generators do unasked, and their sites rely on.

use oriel_markdown::pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use oriel_markdown::{Events, FileName};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::entry::Entry;
use super::{Route, Routes};
use crate::path;

/// Redirects from the URLs that Zola and Hugo would give the pages, where those are free.
pub(super) fn redirect_their_urls(entries: &[Entry], routes: &mut Routes) {
    for entry in entries {
        let front = entry.document.front_matter();
        if ["path", "url"].iter().any(|key| front.get(key).is_some()) {
            continue;
        }
        let in_zola = (!entry.is_section).then(|| zola_key(&entry.key));
        let spellings = in_zola.into_iter().chain([hugo_key(&entry.key)]);
        for key in spellings.filter_map(|key| path::page_key(&key)) {
            routes.add(&key, Route::Redirect(entry.key.clone()));
        }
    }
}

/// The last part loses its date, its accents and its punctuation.
fn zola_key(key: &str) -> String {
    let name = FileName::of_stem(key.trim_end_matches('/')).slug();
    let plain: String = name.nfd().filter(|&c| !is_combining_mark(c)).collect();
    let words = plain.split(|c: char| !c.is_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    format!("{}{}", path::parent(key), words.join("-").to_lowercase())
}

/// All parts are in lower case, with hyphens for spaces and with little punctuation.
pub(super) fn hugo_key(key: &str) -> String {
    let is_kept = |c: char| c.is_alphanumeric() || is_combining_mark(c) || " /._-+~@#".contains(c);
    let kept = key.to_lowercase().replace(|c| !is_kept(c), "");
    let words: Vec<_> = kept.split_whitespace().collect();
    words.join("-").replace("---", "-")
}

/// mdBook shows no line of Rust that starts with `# `, and `##` as `#`.
pub(super) fn hide_rust_lines(events: &mut Events<'_>) {
    let mut in_rust = false;
    for (event, _) in events {
        match event {
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                in_rust = info.split([',', ' ']).next() == Some("rust");
            }
            Event::End(TagEnd::CodeBlock) => in_rust = false,
            Event::Text(code) if in_rust => {
                let shown = |line: &str| match line.trim() {
                    inner if inner == "#" || inner.starts_with("# ") => String::new(),
                    inner if inner.starts_with("##") => line.replacen('#', "", 1),
                    _ => line.to_owned(),
                };
                let lines: String = code.split_inclusive('\n').map(shown).collect();
                *code = lines.into();
            }
            _ => {}
        }
    }
}
