//! A paragraph's text as a tree of formatting codes.

use crate::document::{Faults, TooDeep};
use crate::entity;
use crate::paragraph::Span;

#[derive(Clone)]
pub(crate) enum Inline<'a> {
    Text(&'a str),
    Code(Code<'a>),
}

#[derive(Clone)]
pub(crate) struct Code<'a> {
    pub(crate) letter: u8,
    pub(crate) content: Vec<Inline<'a>>,
    /// The offset of its letter in the file.
    pub(crate) at: usize,
}

/// A code whose end is yet to come.
struct Open<'a> {
    letter: u8,
    brackets: usize,
    /// In the paragraph.
    start: usize,
    /// What came before it, in the code around it.
    before: Vec<Inline<'a>>,
}

struct Parser<'a> {
    paragraph: Span<'a>,
    open: Vec<Open<'a>>,
    /// What the innermost open code holds so far.
    content: Vec<Inline<'a>>,
    /// How much of the paragraph is in the tree.
    done: usize,
}

pub(crate) fn parse<'a>(
    paragraph: Span<'a>,
    max_depth: usize,
    faults: &mut Faults,
) -> Result<Vec<Inline<'a>>, TooDeep> {
    let mut parser = Parser {
        paragraph,
        open: Vec::new(),
        content: Vec::new(),
        done: 0,
    };
    let (bytes, mut next) = (paragraph.text.as_bytes(), 0);
    while let Some(found) = memchr::memchr2(b'<', b'>', &bytes[next..]) {
        let at = next + found;
        next = match bytes[at] {
            b'<' => parser.opening(at),
            _ => parser.closing(at),
        };
        if parser.open.len() > max_depth {
            return Err(TooDeep(paragraph.at + at));
        }
    }
    parser.take_text(bytes.len(), bytes.len());
    if let Some(open) = parser.open.first() {
        let (opening, closing) = ("<".repeat(open.brackets), ">".repeat(open.brackets));
        faults.add(paragraph.at + open.start, || {
            let letter = char::from(open.letter);
            format!("`{letter}{opening}` has no `{closing}` in its paragraph")
        });
    }
    while !parser.open.is_empty() {
        parser.close();
    }
    Ok(parser.content)
}

impl Parser<'_> {
    /// Reads the `<` at `at`, and says where to go on.
    fn opening(&mut self, at: usize) -> usize {
        let bytes = self.paragraph.text.as_bytes();
        if at == self.done || !bytes[at - 1].is_ascii_uppercase() {
            return at + 1;
        }
        let run = count(&bytes[at..], |&byte| byte == b'<');
        let (brackets, spaces) = match count(&bytes[at + run..], u8::is_ascii_whitespace) {
            spaces @ 1.. if run > 1 => (run, spaces),
            _ => (1, 0),
        };
        self.take_text(at - 1, at + brackets + spaces);
        self.open.push(Open {
            letter: bytes[at - 1],
            brackets,
            start: at - 1,
            before: std::mem::take(&mut self.content),
        });
        self.done
    }

    /// Reads the `>` at `at`, and says where to go on.
    fn closing(&mut self, at: usize) -> usize {
        let Some(&Open {
            brackets, start, ..
        }) = self.open.last()
        else {
            return at + 1;
        };
        let mut end = at;
        if brackets > 1 {
            let bytes = self.paragraph.text.as_bytes();
            // The space after the opening brackets is theirs, so `C<< >> >>` holds `>>`.
            let is_spaced = bytes[at - 1].is_ascii_whitespace() && at > start + brackets + 2;
            if !is_spaced || count(&bytes[at..], |&byte| byte == b'>') < brackets {
                return at + 1;
            }
            end = self.done + bytes[self.done..at].trim_ascii_end().len();
        }
        self.take_text(end, at + brackets);
        self.close();
        self.done
    }

    /// Takes the text up to `end`, and passes over what is between that and `next`.
    fn take_text(&mut self, end: usize, next: usize) {
        if end > self.done {
            let text = &self.paragraph.text[self.done..end];
            self.content.push(Inline::Text(text));
        }
        self.done = next;
    }

    fn close(&mut self) {
        if let Some(open) = self.open.pop() {
            let code = Code {
                letter: open.letter,
                content: std::mem::replace(&mut self.content, open.before),
                at: self.paragraph.at + open.start,
            };
            self.content.push(Inline::Code(code));
        }
    }
}

fn count(bytes: &[u8], is_counted: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| is_counted(byte)).count()
}

impl Code<'_> {
    /// What an `E<…>` stands for.
    pub(crate) fn escaped(&self) -> Option<String> {
        match self.content[..] {
            [Inline::Text(name)] => entity::named(name.trim_ascii()),
            _ => None,
        }
    }
}

/// The text without its codes, on one line.
pub(crate) fn plain(inlines: &[Inline<'_>]) -> String {
    fn write(inlines: &[Inline<'_>], out: &mut String) {
        for inline in inlines {
            match inline {
                Inline::Text(text) => out.push_str(text),
                Inline::Code(code) => match code.letter {
                    b'X' | b'Z' => {}
                    b'E' => out.extend(code.escaped()),
                    b'L' => write(&crate::link::Link::of(&code.content).label, out),
                    _ => write(&code.content, out),
                },
            }
        }
    }
    let mut text = String::new();
    write(inlines, &mut text);
    Vec::from_iter(text.split_ascii_whitespace()).join(" ")
}
