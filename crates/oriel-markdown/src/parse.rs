//! From text to events.

use std::borrow::Cow;

use oriel_view::{Result, Source};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::cross_references::CrossReferences;
use crate::depth::{first_excess, nests, too_deep};
use crate::engine::Dialect;
use crate::lower::{self, Pieces};
use crate::respell::{self, Shifts};
use crate::{Events, Markdown, shortcodes};

/// What follows a file's front matter, spelt as the parser needs it.
pub(crate) struct Body<'a> {
    source: &'a Source,
    start: usize,
    text: Cow<'a, str>,
    shifts: Vec<Shifts>,
    pub(crate) pieces: Pieces,
    /// Where it nests too deeply to be respelt.
    too_deep: Option<usize>,
}

impl<'a> Body<'a> {
    pub(crate) fn new(source: &'a Source, start: usize, markdown: &Markdown) -> Self {
        // Each round uncovers the `!!!` blocks one level further in, and costs a parse.
        const ROUNDS: usize = 6;
        let (syntax, options) = (&*markdown.syntax, options(markdown));
        let mut body = Self {
            source,
            start,
            text: Cow::Borrowed(&source.text()[start..]),
            shifts: Vec::new(),
            pieces: Pieces::default(),
            too_deep: None,
        };
        body.change(|text, _| respell::without_nul(text));
        if syntax.flavour.is_classic() {
            match lower::blocks(&body.text, syntax, markdown.max_depth, &mut body.pieces) {
                Ok(lowered) => _ = body.change(|_, _| Some(lowered)),
                Err(offset) => body.too_deep = Some(body.offset_in_file(offset)),
            }
        }
        let excess = first_excess(&body.text, options, markdown.max_depth);
        body.too_deep = body.too_deep.or(excess.map(|at| body.offset_in_file(at)));
        if body.too_deep.is_some() {
            return body;
        }
        let is_full = markdown.dialect == Dialect::Full;
        let next_round = |text: &str, _: &mut Pieces| {
            let fenced = (markdown.literal_shortcodes).then(|| shortcodes::fence(text, options));
            (fenced.flatten()).or_else(|| is_full.then(|| respell::once(text, options))?)
        };
        for _ in 0..ROUNDS {
            if !body.change(next_round) {
                break;
            }
        }
        body.change(|text, pieces| lower::spans(text, syntax, options, pieces));
        if markdown.literal_shortcodes {
            body.change(|text, _| shortcodes::escape(text, options));
        }
        body
    }

    /// Says whether `respell` had anything to change.
    fn change(
        &mut self,
        respell: impl FnOnce(&str, &mut Pieces) -> Option<(String, Shifts)>,
    ) -> bool {
        let Some((text, shifts)) = respell(&self.text, &mut self.pieces) else {
            return false;
        };
        self.text = text.into();
        self.shifts.push(shifts);
        true
    }

    /// The events, with neighbouring text joined, and the lines of an HTML block too.
    pub(crate) fn parse(&self, markdown: &Markdown) -> Result<Events<'_>> {
        if let Some(offset) = self.too_deep {
            return Err(too_deep(markdown.max_depth).at(self.source.place(offset)));
        }
        let mut options = options(markdown);
        options.set(
            Options::ENABLE_SMART_PUNCTUATION,
            markdown.smart_punctuation,
        );

        let mut events = Events::with_capacity(self.text.len() / 32);
        let mut depth = 0;
        // Text is always inside a block, whose end closes the last run.
        let mut run = String::new();
        let mut references = CrossReferences::default();
        let names = (markdown.syntax.cross_references)
            .then_some(|link| CrossReferences::accept(link, &self.text));
        let parser = Parser::new_with_broken_link_callback(&self.text, options, names);
        for (mut event, range) in parser.into_offset_iter() {
            let offset = self.offset_in_file(range.start);
            references.unlink(&mut event);
            match &event {
                Event::Start(tag) if nests(tag.to_end()) => depth += 1,
                Event::End(tag) if nests(*tag) => depth -= 1,
                // Hugo's `{{<name>}}` is no element.
                Event::InlineHtml(html)
                    if markdown.dialect == Dialect::Full
                        && self.text[..range.start].ends_with("{{") =>
                {
                    event = Event::Text(html.clone());
                }
                _ => {}
            }
            if depth > markdown.max_depth {
                return Err(too_deep(markdown.max_depth).at(self.source.place(offset)));
            }
            match (events.last_mut(), &event) {
                (Some((Event::Text(first), _)), Event::Text(more))
                | (Some((Event::Html(first), _)), Event::Html(more)) => {
                    if run.is_empty() {
                        run.push_str(first);
                    }
                    run.push_str(more);
                    continue;
                }
                (Some((Event::Text(first) | Event::Html(first), _)), _) if !run.is_empty() => {
                    *first = std::mem::take(&mut run).into();
                }
                _ => {}
            }
            events.push((event, offset));
        }
        Ok(events)
    }

    /// The text, and where in the file it starts.
    pub(crate) fn as_written(&self) -> (&str, usize) {
        (&self.source.text()[self.start..], self.start)
    }

    pub(crate) fn as_html(&self) -> Events<'_> {
        let html = self.source.text()[self.start..].trim_end();
        vec![(Event::Html(html.into()), self.start)]
    }

    fn offset_in_file(&self, offset: usize) -> usize {
        self.start + (self.shifts.iter().rev()).fold(offset, |at, shifts| shifts.undo(at))
    }
}

fn options(markdown: &Markdown) -> Options {
    let gfm = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let options = match markdown.dialect {
        Dialect::CommonMark => Options::empty(),
        Dialect::Gfm => gfm,
        Dialect::Full => {
            gfm | Options::ENABLE_GFM | Options::ENABLE_FOOTNOTES | Options::ENABLE_DEFINITION_LIST
        }
    };
    options - markdown.syntax.without.0
}

/// The offset of the first `{{ … }}` or `{% … %}` outside code.
pub(crate) fn first_shortcode(events: &Events<'_>) -> Option<usize> {
    let mut in_code = false;
    events.iter().find_map(|(event, offset)| {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Text(text) if !in_code => {
                let opens = |&at: &usize| text[at + 1..].starts_with(['{', '%']);
                return Some(offset + memchr::memchr_iter(b'{', text.as_bytes()).find(opens)?);
            }
            _ => {}
        }
        None
    })
}
