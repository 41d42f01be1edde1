//! The parts of other generators' Markdown, each off until it is turned on.

use std::ops::RangeInclusive;

use pulldown_cmark::Options;

use crate::FrontMatter;

/// What a [`Markdown`](crate::Markdown) reads beyond its dialect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Syntax {
    /// Whose rules hold where parsers differ.
    pub flavour: Flavour,
    /// The parser's options that are turned off.
    pub without: Without,
    /// Whether `www.example.com` stays text.
    pub no_bare_links: bool,
    /// Whether raw HTML is left out.
    pub no_html: bool,
    /// Whether a `</div>` or the like that closes nothing in the page is left out.
    pub no_stray_end_tags: bool,
    /// Whether every line end in a paragraph is a break.
    pub hard_breaks: bool,
    /// Whether `#Title` is a heading.
    pub tight_headings: bool,

    /// `# Title {.class}`
    pub heading_attributes: bool,
    /// `{.class}` on the line after a block.
    pub block_attributes: bool,
    /// `*span*{.class}`
    pub span_attributes: bool,

    /// `=== "Tab"`
    pub tabs: bool,
    /// The names that may follow `///`.
    pub named_blocks: Vec<String>,
    /// `<div markdown="1">`
    pub markdown_in_html: bool,
    /// Whether every block of HTML is taken to have that attribute.
    pub markdown_in_all_html: bool,
    /// `*[HTML]: Its meaning`
    pub abbreviations: bool,
    /// The line that stands for a table of contents.
    pub contents_marker: Option<String>,
    /// The levels of the headings in it, if not all.
    pub contents_levels: Option<RangeInclusive<u8>>,

    /// Marks such as `==`, each with the element that a pair of them makes.
    pub pairs: Vec<(&'static str, &'static str)>,
    /// `++ctrl+c++`
    pub keys: bool,
    /// `[text][some.name]`, for a name that the page does not define.
    pub cross_references: bool,
    /// `:smile:`
    pub emoji: bool,
    /// `:material-check:`
    pub icons: bool,

    /// What encloses a formula. The first that fits is taken.
    pub math: Vec<Delimiters>,
    /// Whether `\begin{…}` at the start of a line opens a formula.
    pub math_environments: bool,
    /// Whether `math: true` in a page's front matter turns math on.
    pub(crate) math_by_page: bool,

    /// Whether a fence's title, line numbers and marked lines are read.
    pub fence_notes: bool,
    /// Whether lines are numbered unless the fence says otherwise.
    pub line_numbers: bool,
    /// `` `#!python code` ``
    pub inline_highlight: bool,
    /// Languages, each with the prefix that hides a line of it. Rust's follows rustdoc's rules.
    pub hidden_lines: Vec<(String, String)>,
    /// The URL of a script, for which a `mermaid` fence is left to draw.
    pub diagram_script: Option<String>,

    /// How a heading's id is made.
    pub ids: Ids,
    /// What goes before each id that is made.
    pub id_prefix: String,
    /// Whether the terms of a definition list get ids too.
    pub term_ids: bool,
}

impl Syntax {
    /// Turns math on where themes load a script for it: everywhere if these `settings` ask for
    /// that, and else on the pages whose front matter does.
    pub fn follow_theme_math(&mut self, settings: &FrontMatter) {
        self.math_by_page = !asks_for_math(settings);
        if !self.math_by_page {
            self.math.extend(Delimiters::dollars());
            self.math.extend(Delimiters::escaped());
        }
    }
}

pub(crate) fn asks_for_math(settings: &FrontMatter) -> bool {
    ["", "params.", "extra."].iter().any(|table| {
        (["math", "katex", "mathjax"].iter())
            .any(|key| settings.flag(&format!("{table}{key}")) == Some(true))
    })
}

/// A set of the parser's options.
#[derive(Clone, Copy, Debug)]
pub struct Without(pub Options);

impl Default for Without {
    fn default() -> Self {
        Self(Options::empty())
    }
}

/// A family of Markdown parsers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flavour {
    /// Ours, which mdBook and Zola use too.
    #[default]
    Pulldown,
    /// Hugo's.
    Goldmark,
    /// Jekyll's.
    Kramdown,
    /// MkDocs'.
    Python,
}

impl Flavour {
    /// Whether it is older than CommonMark, and finds blocks by other rules.
    pub(crate) fn is_classic(self) -> bool {
        matches!(self, Self::Kramdown | Self::Python)
    }
}

/// A rule that makes an id from a heading's text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ids {
    /// GitHub's, which kramdown's GFM parser follows.
    #[default]
    GitHub,
    /// Hugo's `github`.
    Hugo,
    /// Hugo's `github-ascii`.
    HugoAscii,
    /// Hugo's `blackfriday`.
    Blackfriday,
    /// kramdown's own.
    Kramdown,
    /// mdBook's.
    MdBook,
    /// Python-Markdown's `slugify`, or its `slugify_unicode`.
    Python {
        /// What stands between words.
        separator: String,
        /// Whether letters outside ASCII are kept.
        unicode: bool,
    },
    /// pymdownx's `slugify`.
    Pymdownx {
        /// What stands for each space.
        separator: String,
        /// Whether letters are put in lower case.
        lower: bool,
    },
    /// Zola's `on`.
    Zola,
    /// Zola's `safe` and `off`.
    ZolaVerbatim,
}

/// What stands before and after a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Delimiters {
    pub(crate) open: String,
    pub(crate) close: String,
    pub(crate) display: Display,
    pub(crate) is_escaped: bool,
}

/// When a formula is set apart from the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Display {
    /// It never is.
    Never,
    /// It always is.
    Always,
    /// It is when nothing else stands on its lines.
    Alone,
    /// It always is, and is no formula if anything else stands on its lines.
    OnlyAlone,
}

impl Delimiters {
    /// Those of a formula that is taken as it is written.
    pub fn new(open: &str, close: &str, display: Display) -> Self {
        Self {
            open: open.into(),
            close: close.into(),
            display,
            is_escaped: false,
        }
    }

    /// `$$…$$` and `$…$`.
    pub fn dollars() -> [Self; 2] {
        [
            Self::new("$$", "$$", Display::Always),
            Self::new("$", "$", Display::Never),
        ]
    }

    /// `\(…\)`, and `\[…\]` on lines of its own: within a line those are escaped brackets.
    pub fn brackets() -> [Self; 2] {
        [
            Self::new(r"\[", r"\]", Display::OnlyAlone),
            Self::new(r"\(", r"\)", Display::Never),
        ]
    }

    /// `\\[…\\]`, `\\(…\\)` and `$$…$$`, as written for a script that reads the finished page:
    /// with Markdown's escapes in the formula.
    pub fn escaped() -> [Self; 3] {
        [
            (r"\\[", r"\\]", Display::Always),
            (r"\\(", r"\\)", Display::Never),
            ("$$", "$$", Display::Always),
        ]
        .map(|(open, close, display)| Self {
            is_escaped: true,
            ..Self::new(open, close, display)
        })
    }
}
