//! The Markdown that mdBook reads.

use oriel_markdown::pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};
use oriel_markdown::{Events, Markdown};

use crate::project::Project;

pub(super) fn markdown(_project: &Project, markdown: Markdown) -> Markdown {
    markdown.extension(hide_rust_lines)
}

/// mdBook shows no line of Rust that starts with `# `, and `##` as `#`.
fn hide_rust_lines(events: &mut Events<'_>) {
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
