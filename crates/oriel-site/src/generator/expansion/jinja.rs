//! Pages that are templates in Jinja's family, run by Tera one tag or block at a time, so that the
//! text between keeps its lines and one unknown name does not cost the page.

use std::cell::RefCell;

use oriel_markdown::shortcodes::{Arguments, Call, Tags};
use oriel_view::{Error, ErrorKind, Result};
use scoped_tls_hkt::scoped_thread_local;
use tera::{Context, Kwargs, State, Tera};

use super::{Job, Use};

/// The name of a call that is `{{ … }}`.
pub(crate) const EXPRESSION: &str = "{{";
/// The function that [`metered`] adds.
pub(crate) const STEP: &str = "oriel_step";

const BLOCKS: [&str; 7] = ["if", "for", "filter", "set", "with", "macro", "component"];

scoped_thread_local!(static JOB: for<'a> &'a Job<'a>);

/// Lends the job to a function or filter of a template that is [running](run).
pub(crate) fn with_job<T>(helper: impl FnOnce(&Job<'_>) -> Result<T>) -> Result<T> {
    JOB.with(|job| job.charge(0).and_then(|()| helper(job)))
}

/// Runs a template, which writes to the buffer that it is given.
pub(crate) fn run<E: std::error::Error>(
    job: &Job<'_>,
    render: impl FnOnce(&mut dyn std::io::Write) -> Result<(), E>,
) -> Result<String> {
    let mut out = Bounded(job, Vec::new());
    JOB.set(job, || render(&mut out)).map_err(explain)?;
    Ok(String::from_utf8_lossy(&out.1).into_owned())
}

/// Tera keeps the reason at the end of a chain of causes.
pub(crate) fn explain(error: impl std::error::Error) -> Error {
    let causes = std::iter::successors(error.source(), |&cause| cause.source());
    let message = causes.fold(error.to_string(), |all, cause| format!("{all}: {cause}"));
    let words: Vec<_> = message.split_whitespace().collect();
    Error::new(ErrorKind::Render, words.join(" "))
}

struct Bounded<'a>(&'a Job<'a>, Vec<u8>);

impl std::io::Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        (self.0.admit(self.1.len() + bytes.len())).map_err(std::io::Error::other)?;
        self.1.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A template whose start, loops and macros count against the job's limits, of which Tera has none.
pub(crate) fn metered(template: &str) -> String {
    let step = |trim| format!("{{% set {STEP} = {STEP}() {trim}%}}");
    let (mut new, mut copied) = (String::new(), 0);
    for tag in Lexer::new(template, 0).filter(|tag| tag.opening == "{%") {
        match tag.name() {
            "for" | "macro" | "component" => {
                let trim = if tag.trims_after { "-" } else { "" };
                new.extend([&template[copied..tag.end], &step(trim)]);
                copied = tag.end;
            }
            "include" => {
                let is_trimmed = template[tag.start..].starts_with("{%-");
                let before = &template[copied..tag.start];
                new.extend([
                    if is_trimmed {
                        before.trim_end()
                    } else {
                        before
                    },
                    &step(""),
                ]);
                copied = tag.start;
            }
            _ => {}
        }
    }
    new + &template[copied..]
}

/// Tera with the function that [`metered`] needs.
pub(crate) fn engine() -> Tera {
    let mut tera = Tera::new();
    tera.register_function(STEP, |_: Kwargs, _: &State| {
        with_job(|_| Ok(true)).map_err(tera::Error::message)
    });
    tera
}

struct Tag<'a> {
    start: usize,
    end: usize,
    opening: &'static str,
    inside: &'a str,
    trims_after: bool,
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
            self.at = self.text.len() - after.len();
            let tag = Tag {
                start,
                end: self.at,
                opening,
                inside: inside.trim_matches(['-', '+']).trim(),
                trims_after: inside.ends_with('-'),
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
    let mut found = Tags::default();
    for tag in Lexer::new(text, start) {
        let (span, name) = (tag.start..tag.end, tag.name());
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

/// Runs the tags of one page.
pub(crate) struct Runner<'a> {
    tera: &'a Tera,
    context: Context,
    /// The statements so far that set a variable.
    assignments: RefCell<String>,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(tera: &'a Tera, variables: &serde_json::Value) -> Result<Self> {
        Ok(Self {
            tera,
            context: Context::from_serialize(variables).map_err(explain)?,
            assignments: RefCell::default(),
        })
    }

    /// What a tag writes, with its block if it has one. A component is given `body`.
    pub(crate) fn run(&self, used: &Use<'_>, body: Option<String>) -> Result<String> {
        let (name, mut code) = (&used.call.name, opening_tag(used).to_owned());
        let mut context = std::borrow::Cow::Borrowed(&self.context);
        if let (Some(component), Some(body)) = (name.strip_prefix('<'), body) {
            context.to_mut().insert("oriel_body", &body);
            code += &format!("{{{{ oriel_body | safe }}}}{{% </{component}> %}}");
        } else if let Some(body) = used.written_body() {
            code += &format!("{body}{{% end{name} %}}");
        }
        let template = metered(&format!("{}{code}", self.assignments.borrow()));
        used.job.charge(template.len().saturating_mul(16))?;
        let text = run(used.job, |out| {
            self.tera.render_str_to(&template, &context, false, out)
        })?;
        if matches!(&**name, "set" | "set_global" | "component") {
            self.assignments.borrow_mut().push_str(&code);
        }
        Ok(text)
    }
}

/// A call's opening tag, as it is written.
pub(crate) fn opening_tag<'a>(used: &Use<'a>) -> &'a str {
    &used.at.file.text()[used.call.offset..used.call.end]
}
