//! What a page holds, read from its finished HTML, so that raw HTML counts like Markdown.

use oriel_view::Heading;

use crate::passes;
use crate::tags::{self, Attribute, Token};

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) text: String,
    pub(crate) ids: Vec<String>,
    pub(crate) headings: Vec<Heading>,
    pub(crate) first_heading: Option<String>,
    pub(crate) opens_with_h1: bool,
    pub(crate) first_paragraph: String,
}

impl Outline {
    pub(crate) fn of<'a>(html: &'a str, mut on_reference: impl FnMut(Attribute<'a>)) -> Self {
        let mut outline = Self::default();
        outline.text.reserve(html.len());
        let (mut heading, mut paragraph) = (None, None);
        // A footnote's number would run into the word before it.
        let mut in_citation = false;
        // A formula's text is its source, which is in its annotation.
        let mut in_math = false;
        for token in tags::scan(html) {
            match token {
                Token::Text(_) if in_citation || in_math => {}
                Token::Text(text) => outline.text.push_str(&tags::decode(text)),
                Token::Open(tag) => {
                    in_citation |= html[tag.span.clone()] == *passes::CITATION;
                    in_math = (in_math || tag.is("semantics")) && !tag.is("annotation");
                    let mut id = None;
                    for attribute in tag.attributes() {
                        if attribute.is("id") || (attribute.is("name") && tag.is("a")) {
                            id = Some(tags::decode(attribute.value).into_owned());
                            outline.ids.extend(id.clone());
                        } else if attribute.is("href")
                            || attribute.is("src")
                            || attribute.is("poster")
                        {
                            on_reference(attribute);
                        }
                    }
                    outline.separate(tag.name);
                    if let Some(level) = heading_level(tag.name) {
                        heading = Some((level, id, outline.text.len()));
                    } else if tag.name == "p" && tag.attributes().next().is_none() {
                        paragraph = Some(outline.text.len());
                    }
                }
                Token::Close(name) => {
                    in_citation = false;
                    in_math &= name != "semantics";
                    if let Some((level, id, offset)) =
                        heading.take_if(|_| heading_level(name).is_some())
                    {
                        outline.add_heading(level, id, offset);
                    } else if let Some(start) = paragraph.take_if(|_| name == "p")
                        && outline.first_paragraph.is_empty()
                    {
                        outline.first_paragraph = one_line(&outline.text[start..]);
                    }
                    outline.separate(name);
                }
                Token::Hidden(_) => {}
            }
        }
        outline
    }

    fn separate(&mut self, element: &str) {
        if tags::is_block(element) && !self.text.is_empty() && !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }

    fn add_heading(&mut self, level: u8, id: Option<String>, offset: usize) {
        let text = one_line(&self.text[offset..]);
        if text.is_empty() {
            return;
        }
        if self.first_heading.is_none() {
            self.first_heading = Some(text.clone());
            self.opens_with_h1 = level == 1;
        }
        self.headings
            .extend(id.map(|id| Heading::new(level, id, text, offset)));
    }
}

fn heading_level(element: &str) -> Option<u8> {
    match element.as_bytes() {
        [b'h' | b'H', digit @ b'1'..=b'6'] => Some(digit - b'0'),
        _ => None,
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
