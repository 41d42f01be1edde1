//! A template's text, and the tags that Jekyll and its plugins add.

use std::io::Write;
use std::sync::{Arc, PoisonError};

use liquid_core::{Object, Value};
use oriel_markdown::shortcodes::{Call, Rendered};
use oriel_view::{Error, ErrorKind, Result};

use super::lexer::Tag;
use super::markup::Markup;
use super::program::{Compiler, Program};
use super::run::Run;
use crate::generator::expansion::Spot;
use crate::path;

/// A variable that no template can name.
pub(super) const SCRATCH: &str = "v_-scratch";

pub(super) enum Piece {
    /// Only tells where the next tag is.
    Place,
    /// So many bytes of the file.
    Text(usize),
    /// It is given the file's name, and then a value for each parameter that has no text.
    Include {
        is_relative: bool,
        parameters: Vec<(String, Option<String>)>,
    },
    Link {
        is_post: bool,
    },
    Highlight(String),
    /// It leaves in [`SCRATCH`] whether its body is to be shown.
    Plugin {
        call: Call,
        has_body: bool,
    },
    EndOfPlugin,
}

/// Compiles `{% include name a="text" b=variable %}`, whose name may hold `{{ … }}`.
pub(super) fn include(compiler: &mut Compiler<'_>, tag: &Tag<'_>) {
    let mut is_inside = false;
    let is_end = |&(at, c): &(usize, char)| {
        let rest = &tag.markup[at..];
        is_inside = rest.starts_with("{{") || is_inside && !rest.starts_with("}}");
        c.is_whitespace() && !is_inside
    };
    let end = tag.markup.char_indices().find(is_end);
    let (name, rest) = tag
        .markup
        .split_at(end.map_or(tag.markup.len(), |(at, _)| at));
    compiler.capture(name);

    let (mut markup, mut parameters, mut values) = (Markup(rest), Vec::new(), SCRATCH.to_owned());
    while let key = markup.word()
        && markup.take("=")
    {
        let quote = ["\"", "'"].into_iter().find(|quote| markup.take(quote));
        let text = quote.map(|quote| {
            let inside = markup.0;
            let mut ends = inside.match_indices(quote).map(|(at, _)| at);
            let end = ends.find(|&at| !inside[..at].ends_with('\\'));
            markup.0 = end.map_or("", |end| &inside[end + 1..]);
            inside[..end.unwrap_or(inside.len())].replace(&format!("\\{quote}"), quote)
        });
        if text.is_none() {
            values += &format!(" {}", markup.value());
        }
        parameters.push((key.to_owned(), text));
    }
    let piece = Piece::Include {
        is_relative: tag.name == "include_relative",
        parameters,
    };
    compiler.piece(piece, tag.offset, &values);
}

impl Piece {
    pub(super) fn run(
        &self,
        run: &Run<'_>,
        values: &[Value],
        at: Spot<'_>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let job = run.job;
        let first = || {
            values
                .first()
                .map_or(Ok(String::new()), |value| run.text(value))
        };
        let text = match self {
            Self::Place => return Ok(()),
            Self::Text(len) => return run.copy(&at.file.text()[at.offset..][..*len], out),
            Self::Include {
                is_relative,
                parameters,
            } => {
                let mut given = values.iter().skip(1).cloned();
                let mut include = Object::new();
                for (name, text) in parameters {
                    let value = text.clone().map(Value::scalar).or_else(|| given.next());
                    include.insert(name.clone().into(), value.unwrap_or_default());
                }
                let name = first()?;
                return run.with_variable("include", Value::Object(include), || {
                    run_file(run, name.trim_matches('\''), *is_relative, at, out)
                });
            }
            Self::Link { is_post } => {
                link(run, first()?.trim(), *is_post).unwrap_or_else(|error| {
                    job.fail(error, at);
                    String::new()
                })
            }
            Self::Highlight(markup) => {
                let language = markup.split_whitespace().next().unwrap_or_default();
                let html = job.code(language, &first()?)?;
                job.out().stand_in(&html)
            }
            Self::Plugin { call, has_body } => {
                let html = job.or_missing(call, has_body.then_some(""), at);
                let Rendered { before, after } = html.unwrap_or_else(Rendered::bare);
                run.set(&SCRATCH[2..], Value::scalar(after.is_some()));
                run.endings
                    .borrow_mut()
                    .extend(has_body.then(|| after.unwrap_or_default()));
                apart(run, &before, *has_body)
            }
            Self::EndOfPlugin => {
                let after = run.endings.borrow_mut().pop();
                apart(run, &after.unwrap_or_default(), true)
            }
        };
        run.write(&text, out)
    }
}

/// HTML that is kept from being Markdown, and from being in a paragraph of a body.
fn apart(run: &Run<'_>, html: &str, has_body: bool) -> String {
    let gap = if has_body && !html.is_empty() {
        "\n\n"
    } else {
        ""
    };
    format!("{gap}{}{gap}", run.job.out().stand_in(html))
}

fn run_file(
    run: &Run<'_>,
    name: &str,
    is_relative: bool,
    at: Spot<'_>,
    out: &mut dyn Write,
) -> Result<()> {
    let (job, project) = (run.job, run.job.site.project);
    let folder = match is_relative {
        true => path::parent(&job.page.stored).to_owned(),
        false => project.folder("source", "") + &project.folder("includes_dir", "_includes"),
    };
    // An include may call itself, as for the levels of a menu, so only its depth shows a cycle.
    let stored = match job.find(&[&folder], name.trim_start_matches('/')) {
        Ok(stored) => stored,
        Err(error) => {
            job.fail(error, at);
            return Ok(());
        }
    };
    let includes = || run.includes.lock().unwrap_or_else(PoisonError::into_inner);
    let known = includes().get(&stored).cloned();
    let compile = || {
        let file = job.read(&stored)?;
        Program::compile(&file, 0..file.text().len()).map(Arc::new)
    };
    match known.map_or_else(compile, Ok) {
        Ok(program) => {
            includes().insert(stored, Arc::clone(&program));
            job.nested(at, || run.program(program, out))
        }
        Err(error) => {
            job.fail(error, at);
            Ok(())
        }
    }
}

fn link(run: &Run<'_>, name: &str, is_post: bool) -> Result<String> {
    let (site, name) = (run.job.site, name.trim_start_matches('/'));
    let key = match is_post {
        true => run.site.post_key(name),
        false => (site.page_named(name).map(|page| &*page.key)).or(site.files.get(name).copied()),
    };
    let kind = if is_post { "post" } else { "page or file" };
    let url =
        site.base.url(key.ok_or_else(|| {
            Error::new(ErrorKind::Url, format!("`{name}` is no published {kind}"))
        })?);
    // Before Jekyll 4, these tags needed `{{ site.baseurl }}` in front.
    let root = site.root_path();
    let is_rooted = run.job.out().text().ends_with(&root);
    Ok(url[if is_rooted { root.len() } else { 0 }..].to_owned())
}
