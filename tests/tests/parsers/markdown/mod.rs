//! What Oriel reads in Markdown beside pulldown-cmark.

mod dialects;
mod front_matter;
mod highlight;
mod placeholders;
mod shortcodes;
mod text;

use oriel::markdown::{Document, Markdown};
use oriel::view::{ErrorKind, Source};

use crate::harness::Grammar;

pub(crate) const MARKS: &str = "\n¦\n\n¦    ¦# ¦> ¦- ¦1. ¦*¦**¦_¦`¦```¦```rust\n¦[¦]¦(¦)¦![¦[^a]¦\
    [^a]: ¦<¦>¦</¦<a href=¦<div>¦<!--¦<script>¦&¦&amp;¦;¦:¦: ¦|¦|-|¦{¦}¦{#i}¦!!! note\n¦\
    ??? tip \"t\"\n¦www.a.b¦http://¦a@b.c¦javascript:¦word¦---\n¦+++\n¦r#¦//";
const MARKDOWN: Grammar = Grammar(&[MARKS]);

/// `None` if it is past a limit, which is the only reason to refuse a text without front matter.
fn render(markdown: &Markdown, text: &str) -> Option<Document> {
    let page = markdown.render(&Source::new("a.md", text));
    let is_limit =
        |error: &oriel::view::Error| assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    page.inspect_err(is_limit).ok()
}

fn has(html: &str, selector: &str) -> bool {
    dom_query::Document::from(html).select(selector).exists()
}
