//! Formatting codes.

use oriel_view::escape;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::Writer;
use crate::codes::{Code, Inline};
use crate::ids;
use crate::link::{Link, Target};

const IN_NAME: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b':')
    .remove(b'_');

/// The codes around a text that change how it is written.
#[derive(Clone, Copy, Default)]
struct Within {
    link: bool,
    unbroken: bool,
}

impl<'a> Writer<'a> {
    pub(super) fn inlines(&mut self, inlines: &[Inline<'a>]) {
        self.run(inlines, Within::default());
    }

    fn run(&mut self, inlines: &[Inline<'a>], within: Within) {
        for inline in inlines {
            match inline {
                Inline::Text(text) if within.unbroken => self.unbroken(text),
                Inline::Text(text) => escape::html(text, &mut self.out),
                Inline::Code(code) => self.code(code, within),
            }
        }
    }

    /// A style would do, if a content security policy let it.
    fn unbroken(&mut self, text: &str) {
        let runs =
            (text.as_bytes()).chunk_by(|a, b| a.is_ascii_whitespace() == b.is_ascii_whitespace());
        let mut at = 0;
        for run in runs {
            match run[0].is_ascii_whitespace() {
                true => self.out.push('\u{a0}'),
                false => escape::html(&text[at..at + run.len()], &mut self.out),
            }
            at += run.len();
        }
    }

    fn code(&mut self, code: &Code<'a>, mut within: Within) {
        let (opening, closing) = match code.letter {
            b'B' => ("<b>", "</b>"),
            b'C' => ("<code>", "</code>"),
            b'F' | b'I' => ("<i>", "</i>"),
            b'U' => ("<u>", "</u>"),
            b'S' => {
                within.unbroken = true;
                ("<span class=\"pod-unbroken\">", "</span>")
            }
            b'E' => match code.escaped() {
                Some(text) => return escape::html(&text, &mut self.out),
                None => {
                    self.faults
                        .add(code.at, || "this `E<…>` names no character");
                    ("E&lt;", "&gt;")
                }
            },
            b'L' if within.link => {
                self.faults.add(code.at, || "a link cannot hold another");
                ("", "")
            }
            b'L' => return self.link(code, within),
            b'Z' if !code.content.is_empty() => {
                return self.faults.add(code.at, || "what is in `Z<…>` is left out");
            }
            b'X' | b'Z' => return,
            letter => {
                self.faults.add(code.at, || {
                    let letter = char::from(letter);
                    format!("`{letter}<…>` is no formatting code: for text, write `{letter}E<lt>`")
                });
                ("", "")
            }
        };
        self.out.push_str(opening);
        self.run(&code.content, within);
        self.out.push_str(closing);
    }

    fn link(&mut self, code: &Code<'a>, within: Within) {
        let (link, within) = (
            Link::of(&code.content),
            Within {
                link: true,
                ..within
            },
        );
        let Some(url) = self.url(link.target(), code.at) else {
            self.faults
                .add(code.at, || "this link names no page, section or URL");
            self.out.push_str("L&lt;");
            self.run(&code.content, within);
            return self.out.push_str("&gt;");
        };
        self.links.push((self.out.len(), code.at));
        self.out.push_str("<a href=\"");
        escape::html(escape::safe_url(&url), &mut self.out);
        self.out.push_str("\">");
        self.run(&link.label, within);
        self.out.push_str("</a>");
    }

    fn url(&mut self, target: Target, at: usize) -> Option<String> {
        let encode = |name: &str| utf8_percent_encode(name, IN_NAME).to_string();
        let fragment = |section: &str| match section {
            "" => String::new(),
            _ => format!("#{}", ids::of(section)),
        };
        Some(match target {
            Target::Url(url) => url,
            Target::Manual(name, section) => {
                (self.pod.man_url.replace("{name}", &encode(&name))).replace("{section}", &section)
            }
            Target::Page(name, section) => {
                let usual = || format!("{}{}", self.pod.link_base, encode(&name));
                (self.url_of)(&name).unwrap_or_else(usual) + &fragment(&section)
            }
            Target::Section(section) => {
                let url = fragment(&section);
                self.wanted.push((section, at));
                url
            }
            Target::Nowhere => return None,
        })
    }
}
