//! Options that older Markdown engines have, and a way to use another engine altogether.

use std::sync::Arc;

use pulldown_cmark::{Event, Tag, TagEnd};
use serde::{Deserialize, Serialize};

use crate::respell::Edit;
use crate::tags::{self, Token};
use crate::{Events, Markdown};

type Engine = dyn Fn(&str) -> String + Send + Sync;

const VOID: [&str; 13] = [
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track",
    "wbr",
];

/// How the tags of elements without content end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EmptyElements {
    /// `<br>`
    Html,
    /// `<br />`
    Xhtml,
}

#[derive(Clone)]
pub(crate) struct Classic {
    pub(crate) empty_elements: Option<EmptyElements>,
    pub(crate) tab_width: u8,
    pub(crate) list_start: bool,
    pub(crate) engine: Option<Arc<Engine>>,
}

impl Default for Classic {
    fn default() -> Self {
        Self {
            empty_elements: None,
            tab_width: 0,
            list_start: true,
            engine: None,
        }
    }
}

impl Markdown {
    /// Has every empty element end in one way, those in an author's own HTML too.
    pub fn empty_elements(mut self, style: EmptyElements) -> Self {
        self.classic.empty_elements = Some(style);
        self
    }

    /// Turns tabs in code blocks into spaces, with a stop every `width` columns. The default, 0,
    /// keeps them.
    pub fn tab_width(mut self, width: u8) -> Self {
        self.classic.tab_width = width;
        self
    }

    /// Sets whether a list counts from its first item's number, as by default, or from 1.
    pub fn list_start(mut self, counts: bool) -> Self {
        self.classic.list_start = counts;
        self
    }

    /// Has another engine make the HTML of what follows the front matter. Limits, placeholders,
    /// layouts and the sanitising of untrusted text still apply; plain text is still ours.
    ///
    /// ```
    /// use oriel_markdown::Markdown;
    ///
    /// let shouting = Markdown::new().engine(|text| format!("<p>{}</p>", text.to_uppercase()));
    /// assert_eq!(shouting.render_untrusted("hi")?.as_str(), "<p>HI</p>");
    /// # Ok::<(), oriel_view::Error>(())
    /// ```
    pub fn engine(mut self, to_html: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        self.classic.engine = Some(Arc::new(to_html));
        self
    }
}

impl Classic {
    pub(crate) fn adjust(&self, events: &mut Events<'_>) {
        if self.tab_width == 0 && self.list_start {
            return;
        }
        let mut expands = false;
        for (event, _) in events {
            match event {
                Event::Start(Tag::List(Some(start))) if !self.list_start => *start = 1,
                Event::Start(Tag::CodeBlock(_)) => expands = self.tab_width > 0,
                Event::End(TagEnd::CodeBlock) => expands = false,
                Event::Text(code) if expands => {
                    *code = without_tabs(code, self.tab_width.into()).into()
                }
                _ => {}
            }
        }
    }

    /// The changes that make empty elements end as they should.
    pub(crate) fn endings(&self, html: &str) -> Vec<Edit> {
        let ending = match self.empty_elements {
            Some(EmptyElements::Html) => ">",
            Some(EmptyElements::Xhtml) => " />",
            None => return Vec::new(),
        };
        let edits = tags::scan(html).filter_map(|token| match token {
            Token::Open(tag) if VOID.iter().any(|name| tag.is(name)) => {
                let inside = html[..tag.span.end].strip_suffix('>')?;
                // A slash may be the end of a value without quotes.
                let last_value = tag.attributes().last().map_or(0, |it| it.span.end);
                let kept = inside.trim_end_matches(['/', ' ', '\n', '\t']).len();
                Some((kept.max(last_value)..tag.span.end, ending.to_owned()))
            }
            _ => None,
        });
        edits.collect()
    }
}

fn without_tabs(code: &str, width: usize) -> String {
    let (mut spaced, mut column) = (String::with_capacity(code.len()), 0);
    for c in code.chars() {
        let (written, count) = match c {
            '\t' => (' ', width - column % width),
            _ => (c, 1),
        };
        spaced.extend(std::iter::repeat_n(written, count));
        column = if c == '\n' { 0 } else { column + count };
    }
    spaced
}
