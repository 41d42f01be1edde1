//! From paragraphs to HTML, with the elements that Perl's `Pod::Simple::XHTML` gives them.

mod contents;
mod inlines;
mod lists;
mod regions;
mod verbatim;

use std::iter::Peekable;

use oriel_view::{Markup, Source, did_you_mean};

use self::lists::List;
use self::regions::{Content, Region};
use crate::codes::{self, Inline};
use crate::document::{Faults, TooDeep};
use crate::ids::Ids;
use crate::paragraph::{self, Paragraph, Paragraphs, Span};
use crate::{Document, Heading, Pod};

const COMMANDS: [&str; 14] = [
    "back", "begin", "encoding", "end", "for", "head1", "head2", "head3", "head4", "head5",
    "head6", "item", "over", "pod",
];

type Written = Result<(), TooDeep>;

struct Writer<'a> {
    pod: &'a Pod,
    url_of: &'a dyn Fn(&str) -> Option<String>,
    paragraphs: Peekable<Paragraphs<'a>>,
    out: String,
    /// The outermost first.
    open: Vec<Open<'a>>,
    ids: Ids,
    headings: Vec<Heading>,
    name: Option<String>,
    encoding: Option<String>,
    links: Vec<(usize, usize)>,
    /// The text of each section of this page that a link names, and where that link is.
    wanted: Vec<(String, usize)>,
    faults: Faults,
}

enum Open<'a> {
    List(List),
    Region(Region<'a>),
}

pub(crate) fn write(
    pod: &Pod,
    source: &Source,
    url_of: &dyn Fn(&str) -> Option<String>,
) -> Result<Document, TooDeep> {
    let mut writer = Writer {
        pod,
        url_of,
        paragraphs: Paragraphs::of(source.text()).peekable(),
        out: String::new(),
        open: Vec::new(),
        ids: Ids::default(),
        headings: Vec::new(),
        name: None,
        encoding: None,
        links: Vec::new(),
        wanted: Vec::new(),
        faults: Faults::default(),
    };
    while let Some(paragraph) = writer.paragraphs.next() {
        writer.paragraph(paragraph)?;
    }
    Ok(writer.finish(source))
}

impl<'a> Writer<'a> {
    fn paragraph(&mut self, paragraph: Paragraph<'a>) -> Written {
        match (paragraph, self.content()) {
            (Paragraph::Command(name, text), _) => return self.command(name, text),
            (Paragraph::StrayCut(at), _) => self.faults.add(at, || "this `=cut` ends no POD"),
            (_, Content::Hidden) => {}
            (Paragraph::Ordinary(text) | Paragraph::Verbatim(text), Content::Html) => {
                self.raw(text)
            }
            (Paragraph::Ordinary(text), Content::Pod) => return self.ordinary(text),
            (Paragraph::Verbatim(text), Content::Pod) => {
                verbatim::write(text.text, self.pod.strip_indent, &mut self.out);
            }
        }
        Ok(())
    }

    fn command(&mut self, name: Span<'a>, text: Span<'a>) -> Written {
        let at = name.at - 1;
        match name.text {
            "begin" => self.begin(text, at)?,
            "end" => self.end(text, at),
            "encoding" => self.encoding(text, at),
            _ if self.content() == Content::Hidden => {}
            "for" => self.for_one(text, at)?,
            "over" => self.over(text, at)?,
            "item" => self.item(text, at)?,
            "back" => self.back(text, at),
            "head1" | "head2" | "head3" | "head4" | "head5" | "head6" => {
                self.heading(name.text.as_bytes()[4] - b'1', text, at)?;
            }
            "pod" if text.text.contains('\n') => {
                self.faults.add(
                    at,
                    || "the text after `=pod` is left out: put a blank line before it",
                );
            }
            "pod" => {}
            unknown => self.faults.add(at, || {
                let hint = did_you_mean(unknown, COMMANDS);
                format!("`={unknown}` is no command, so its paragraph is left out{hint}")
            }),
        }
        Ok(())
    }

    fn ordinary(&mut self, text: Span<'a>) -> Written {
        let inlines = self.parse(text)?;
        let is_name = |heading: &Heading| heading.text().eq_ignore_ascii_case("name");
        if self.name.is_none() && self.headings.last().is_some_and(is_name) {
            self.name = Some(codes::plain(&inlines)).filter(|name| !name.is_empty());
        }
        self.element("p", None, &inlines);
        Ok(())
    }

    fn heading(&mut self, depth: u8, text: Span<'a>, at: usize) -> Written {
        self.close_lists(at, "this heading");
        let inlines = self.parse(text)?;
        let level = (self.pod.top_level.clamp(1, 6) + depth).min(6);
        let text = codes::plain(&inlines);
        let id = self.ids.claim(&text);
        self.element(&format!("h{level}"), Some(&id), &inlines);
        self.headings.push(Heading::new(level, id, text, 0));
        Ok(())
    }

    /// The file is decoded by now, so there is only something to check.
    fn encoding(&mut self, text: Span<'a>, at: usize) {
        let name = text.text.to_lowercase().replace(['-', '_'], "");
        if name.is_empty() || text.first_word() != text.text {
            self.faults
                .add(at, || "`=encoding` takes one name, such as `utf8`");
        } else if *self.encoding.get_or_insert_with(|| name.clone()) != name {
            self.faults
                .add(at, || "an earlier `=encoding` names another encoding");
        }
    }

    fn parse(&mut self, text: Span<'a>) -> Result<Vec<Inline<'a>>, TooDeep> {
        let signs = memchr::memchr_iter(b'=', text.text.as_bytes());
        for at in signs.filter(|&at| text.text[..at].ends_with('\n')) {
            if let Some(name) =
                paragraph::command(&text.text[at..]).filter(|it| COMMANDS.contains(it))
            {
                self.faults.add(text.at + at, || {
                    format!("this `={name}` is taken for text: put a blank line before it")
                });
            }
        }
        codes::parse(text, self.pod.max_depth, &mut self.faults)
    }

    /// An id has no character that needs escaping.
    fn element(&mut self, name: &str, id: Option<&str>, inlines: &[Inline<'a>]) {
        self.out.extend(["<", name]);
        self.out
            .extend(id.into_iter().flat_map(|id| [" id=\"", id, "\""]));
        self.out.push('>');
        self.inlines(inlines);
        self.out.truncate(self.out.trim_ascii_end().len());
        self.out.extend(["</", name, ">\n"]);
    }

    fn enter(&mut self, open: Open<'a>, at: usize) -> Written {
        self.open.push(open);
        match self.open.len() > self.pod.max_depth {
            true => Err(TooDeep(at)),
            false => Ok(()),
        }
    }

    fn finish(mut self, source: &Source) -> Document {
        while let Some(open) = self.open.pop() {
            match open {
                Open::List(list) => {
                    self.faults.add(list.at, || "this list has no `=back`");
                    list.close(&mut self.out);
                }
                Open::Region(Region { name, at, .. }) => {
                    self.faults
                        .add(at, || format!("`=begin {name}` has no `=end {name}`"));
                }
            }
        }
        let mut dead_ends = Faults::default();
        for (section, at) in self.wanted {
            if !self.ids.has(&crate::ids::of(&section)) {
                dead_ends.add(at, || {
                    format!("this page has no heading or item `{section}` to link to")
                });
            }
        }
        if self.pod.contents {
            let contents = contents::of(&self.headings);
            self.out.insert_str(0, &contents);
            (self.links.iter_mut()).for_each(|(in_html, _)| *in_html += contents.len());
        }
        Document {
            source: source.clone(),
            html: Markup::raw(self.out),
            headings: self.headings,
            name: self.name,
            links: self.links,
            faults: self.faults,
            dead_ends,
        }
    }
}
