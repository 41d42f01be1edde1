//! Syntax highlighting by CSS class: one pass over the code, steered by a table for each language.

mod code;
mod languages;
mod markup;
mod php;
mod powershell;

use oriel_view::escape;

use self::code::Syntax;

/// The code as HTML, if the language is one of ours.
#[doc(hidden)]
pub fn highlighted(language: &str, code: &str) -> Option<String> {
    let language = languages::language(language)?;
    let mut html = String::with_capacity(code.len() * 2);
    language.highlight(code, &mut html);
    Some(html)
}

#[derive(Clone, Copy)]
pub(crate) enum Language {
    Code(&'static Syntax),
    /// HTML or XML, perhaps with a template language's tags.
    Markup,
    /// PHP, perhaps inside HTML.
    Php,
    PowerShell,
    Diff,
    /// Commands after a `$` prompt, and their output.
    Console,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Comment,
    String,
    Number,
    Keyword,
    Type,
    Function,
    Key,
    Meta,
    Inserted,
    Deleted,
}

impl Language {
    pub(crate) fn highlight(self, code: &str, out: &mut String) {
        let mut painter = Painter { code, out, done: 0 };
        match self {
            Self::Code(syntax) => syntax.paint(&mut painter, 0..code.len()),
            Self::Markup => markup::paint(&mut painter, 0..code.len(), &mut false),
            Self::Php => php::paint(&mut painter),
            Self::PowerShell => powershell::paint(&mut painter),
            Self::Diff | Self::Console => {
                let mut start = 0;
                for line in code.split('\n') {
                    self.paint_line(&mut painter, line, start);
                    start += line.len() + 1;
                }
            }
        }
        escape::html(&code[painter.done..], painter.out);
    }

    fn paint_line(self, painter: &mut Painter<'_>, line: &str, start: usize) {
        let end = start + line.len();
        match (self, line.as_bytes()) {
            (Self::Diff, [b'@', b'@', ..] | [b'+', b'+', b'+', ..] | [b'-', b'-', b'-', ..]) => {
                painter.paint(Class::Meta, start, end);
            }
            (Self::Diff, [b'+', ..]) => painter.paint(Class::Inserted, start, end),
            (Self::Diff, [b'-', ..]) => painter.paint(Class::Deleted, start, end),
            (Self::Console, [b'$', b' ', ..]) => {
                painter.paint(Class::Meta, start, start + 1);
                languages::SHELL.paint(painter, start + 1..end);
            }
            _ => {}
        }
    }
}

/// Writes the code out, in order, with spans around the parts that it is told of.
struct Painter<'a> {
    code: &'a str,
    out: &'a mut String,
    done: usize,
}

impl Painter<'_> {
    /// Paints from `at` on, for as long as `token` finds a class and a length at each offset.
    fn tokens(
        &mut self,
        mut at: usize,
        token: impl Fn(&str, &str, char) -> Option<(Option<Class>, usize)>,
    ) -> usize {
        let code = self.code;
        while let Some(first) = code[at..].chars().next()
            && let Some((class, len)) = token(&code[..at], &code[at..], first)
        {
            if let Some(class) = class {
                self.paint(class, at, at + len);
            }
            at += len;
        }
        at
    }

    fn paint(&mut self, class: Class, start: usize, end: usize) {
        escape::html(&self.code[self.done..start], self.out);
        self.out.push_str(match class {
            Class::Comment => "<span class=\"hl-comment\">",
            Class::String => "<span class=\"hl-string\">",
            Class::Number => "<span class=\"hl-number\">",
            Class::Keyword => "<span class=\"hl-keyword\">",
            Class::Type => "<span class=\"hl-type\">",
            Class::Function => "<span class=\"hl-function\">",
            Class::Key => "<span class=\"hl-key\">",
            Class::Meta => "<span class=\"hl-meta\">",
            Class::Inserted => "<span class=\"hl-inserted\">",
            Class::Deleted => "<span class=\"hl-deleted\">",
        });
        escape::html(&self.code[start..end], self.out);
        self.out.push_str("</span>");
        self.done = end;
    }
}

/// The length of the string that `text` starts with, in which `escape` spares the next character.
fn quoted(text: &str, escape: Option<char>) -> usize {
    let mut chars = text.char_indices();
    let quote = chars.next().map(|(_, quote)| quote);
    while let Some((at, c)) = chars.next() {
        if Some(c) == escape {
            chars.next();
        } else if Some(c) == quote {
            return at + 1;
        }
    }
    text.len()
}

/// Whether a word, in any letter case, is among those that a text parts with spaces.
fn is_among(words: &str, word: &str) -> bool {
    words
        .split(' ')
        .any(|known| known.eq_ignore_ascii_case(word))
}

/// The length of `text` up to and including the first `end` after `skip` bytes, or all of it.
fn through(text: &str, skip: usize, end: &str) -> usize {
    text[skip..]
        .find(end)
        .map_or(text.len(), |at| skip + at + end.len())
}
