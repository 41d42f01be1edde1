//! The tags of Jinja's family.

use std::ops::Range;

use oriel_markdown::shortcodes::{Arguments, Call, Tags};
use oriel_view::{Error, ErrorKind, Result};

/// The name of a call that is `{{ … }}`.
pub(crate) const EXPRESSION: &str = "{{";
/// The function that [`metered`] adds.
pub(crate) const STEP: &str = "oriel_step";

const BLOCKS: [&str; 7] = ["if", "for", "filter", "set", "with", "macro", "component"];

struct Tag<'a> {
    start: usize,
    end: usize,
    opening: &'static str,
    inside: &'a str,
    /// With the white space that a `-` at either end takes away.
    span: Range<usize>,
}

impl Tag<'_> {
    /// Its keyword, or `<name` and `</name` for a component.
    fn name(&self) -> &str {
        let is_end = |c: char| !c.is_alphanumeric() && !"_-.".contains(c);
        let word = self.inside.trim_start_matches(['<', '/']);
        let len = word.find(is_end).unwrap_or(word.len());
        &self.inside[..self.inside.len() - word.len() + len]
    }
}

/// The tags of a text from `at` on.
struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// A form whose ending is missing once is not looked for again.
    forms: Vec<(&'static str, &'static str)>,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a str, at: usize) -> Self {
        let forms = vec![("{{", "}}"), ("{%", "%}"), ("{#", "#}")];
        Self { text, at, forms }
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Tag<'a>;

    fn next(&mut self) -> Option<Tag<'a>> {
        loop {
            let start = self.at + self.text[self.at..].find('{')?;
            self.at = start + 1;
            let rest = &self.text[start..];
            let Some(form) = (self.forms.iter()).position(|(opening, _)| rest.starts_with(opening))
            else {
                continue;
            };
            let (opening, ending) = self.forms[form];
            let Some((inside, after)) = rest[2..].split_once(ending) else {
                self.forms.remove(form);
                continue;
            };
            // An ending inside a string is none.
            let is_in_string = opening == "{{" && inside.matches('"').count() % 2 == 1;
            let further = is_in_string.then(|| after.split_once(ending)).flatten();
            let after = match further {
                Some((more, after)) if more.contains('"') && !more.contains('\n') => after,
                _ => after,
            };
            self.at = self.text.len() - after.len();
            let inside = &self.text[start + 2..self.at - 2];
            let before = &self.text[..start];
            let before = if inside.starts_with('-') {
                before.trim_end()
            } else {
                before
            };
            let after = if inside.ends_with('-') {
                after.trim_start()
            } else {
                after
            };
            let tag = Tag {
                start,
                end: self.at,
                opening,
                inside: inside.trim_matches(['-', '+']).trim(),
                span: before.len()..self.text.len() - after.len(),
            };
            if opening == "{%" && tag.inside == "raw" {
                self.at = end_of_raw(self.text, self.at).unwrap_or(self.text.len());
            }
            return Some(tag);
        }
    }
}

/// A page's tags. Each call is named for its keyword, is `<name` for a component, or is an
/// [`EXPRESSION`]. Comments and the tags around `raw` text are left out.
pub(crate) fn scan(text: &str, start: usize) -> Tags {
    let (mut found, mut reached) = (Tags::default(), start);
    for tag in Lexer::new(text, start) {
        let (span, name) = (tag.span.start.max(reached)..tag.span.end, tag.name());
        reached = span.end;
        let is_statement = tag.opening == "{%";
        let closed = (name.strip_prefix("end").map(str::to_owned))
            .or_else(|| Some(format!("<{}", name.strip_prefix("</")?)));
        if tag.opening == "{#" || is_statement && name == "raw" {
            found.skip(span);
        } else if let Some(label) = closed.filter(|_| is_statement) {
            found.close(span, &label);
        } else {
            let is_component = name.starts_with('<');
            let has_body = is_component || BLOCKS.contains(&name);
            let has_body = has_body && is_statement && !(name == "set" && tag.inside.contains('='));
            let arguments = tag.inside[name.len()..].trim_end_matches(['/', '>']);
            let call = Call {
                name: (if is_statement || is_component {
                    name
                } else {
                    EXPRESSION
                })
                .to_owned(),
                arguments: Arguments::of(arguments),
                is_markdown: true,
                offset: tag.start,
                end: tag.end,
            };
            found.call(span, call, has_body.then_some(name));
        }
    }
    found
}

/// Where the `{% endraw %}` after `from` starts.
pub(crate) fn end_of_raw(text: &str, from: usize) -> Option<usize> {
    text[from..].match_indices("endraw").find_map(|(at, word)| {
        let before = text[from..from + at].trim_end().trim_end_matches('-');
        let after = text[from + at + word.len()..].trim_start();
        let opening = before.strip_suffix("{%")?;
        (after.starts_with("%}") || after.starts_with("-%}")).then_some(from + opening.len())
    })
}

/// Refuses a template that could overflow the stack: Tera goes a level deeper for each `elif`, and
/// for each operator in a row.
pub(crate) fn admit(template: &str) -> Result<()> {
    const MOST: usize = 64;
    let refuse = |message: String| Err(Error::new(ErrorKind::Limit, message));
    let (mut depth, mut outer) = (0, Vec::new());
    for tag in Lexer::new(template, 0).filter(|tag| tag.opening != "{#") {
        match (tag.opening, tag.name()) {
            ("{%", "if") => outer.push(depth),
            ("{%", "elif") => depth += 1,
            ("{%", "endif") => depth = outer.pop().unwrap_or(0),
            _ => {}
        }
        if depth > MOST {
            return refuse(format!("an `if` here has more than {MOST} `elif`s"));
        } else if most_operators(tag.inside) > MOST {
            return refuse(format!("an expression here has more than {MOST} operators"));
        }
    }
    Ok(())
}

/// The most operators between two commas, outside strings.
fn most_operators(code: &str) -> usize {
    let (mut quote, mut is_escaped) = (None, false);
    let outside = code.chars().filter(|&c| {
        match quote {
            Some(open) if c == open && !is_escaped => quote = None,
            None if matches!(c, '"' | '\'' | '`') => quote = Some(c),
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
        quote.is_none()
    });
    let count = |item: &str| {
        let words = item.split(|c: char| !c.is_alphanumeric());
        let words = words.filter(|word| matches!(*word, "and" | "or" | "if" | "is" | "in"));
        words.count()
            + item
                .matches(['+', '-', '*', '/', '%', '~', '|', '.'])
                .count()
    };
    String::from_iter(outside)
        .split(',')
        .map(count)
        .max()
        .unwrap_or(0)
}

/// A template whose includes, loops and macros count against the job's limits, of which Tera has none.
pub(crate) fn metered(template: &str) -> String {
    let (mut new, mut copied) = (String::new(), 0);
    for tag in Lexer::new(template, 0).filter(|tag| tag.opening == "{%") {
        let at = match tag.name() {
            "for" | "macro" | "component" => tag.span.end,
            "include" => tag.span.start.max(copied),
            _ => continue,
        };
        new += &format!("{}{{% set {STEP} = {STEP}() %}}", &template[copied..at]);
        copied = at;
    }
    new + &template[copied..]
}
