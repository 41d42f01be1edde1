//! Hugo's shortcodes. Those that a project or a theme writes in Go's templates are not run.

mod embeds;
mod references;

use oriel_markdown::shortcodes::{self, Arguments, Call, Piece, Rendered, text_of};
use oriel_view::{Error, ErrorKind, Result};

use self::references::References;
use crate::Report;
use crate::generator::expansion::{Job, Spot, Use, element, escape};
use crate::generator::{Expander, Page, Published};

const DIVIDER: &str = "<!--more-->";

struct Shortcodes<'a> {
    references: References<'a>,
}

pub(super) fn expander<'a>(
    site: &'a Published<'a>,
    _report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    let references = References::new(site);
    Some(Box::new(Shortcodes { references }))
}

impl Expander for Shortcodes<'_> {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        let file = &job.page.source;
        let tags = shortcodes::scan(file.text(), job.body().start);
        let mut is_divided = false;
        for piece in tags.within(job.body()) {
            // As a comment, it would keep the rest of its line from being Markdown.
            if let Piece::Text(range) = &piece
                && let Some(len) = file.text()[range.clone()].find(DIVIDER)
                && !std::mem::replace(&mut is_divided, true)
            {
                let at = range.start + len;
                job.copy(file, range.start..at)?;
                job.keep(DIVIDER, Spot::new(file, at))?;
                job.copy(file, at + DIVIDER.len()..range.end)?;
            } else {
                job.write_piece(file, piece, &|used| self.answer(used))?;
            }
        }
        Ok(())
    }

    fn divider(&self, _page: &Page) -> Option<String> {
        Some(DIVIDER.to_owned())
    }
}

impl Shortcodes<'_> {
    fn answer(&self, used: &Use<'_>) -> Result<()> {
        let (job, call) = (used.job, used.call);
        match job.by_template(call, used.written_body()) {
            Ok(Some(html)) => return used.show(html),
            Ok(None) => {}
            Err(error) => return used.fail(error),
        }
        let arguments = &call.arguments;
        let html = match &*call.name {
            "ref" | "relref" => return self.references.write(used),
            "param" => return param(used),
            "details" => return used.show(details(job, arguments)?),
            "comment" => return Ok(()),
            "figure" => figure(job, arguments)?,
            "highlight" => highlight(job, arguments, &unindented_body(used)?)?,
            name => match embeds::html(used) {
                Some(Ok(html)) => html,
                Some(Err(error)) => return used.fail(error),
                None => {
                    job.note_missing(name, used.at);
                    // The body of an inline shortcode is its template.
                    return match name.ends_with(".inline") {
                        true => Ok(()),
                        false => used.show(Rendered::bare()),
                    };
                }
            },
        };
        job.keep(&html, used.at)
    }
}

fn required(call: &Call, name: &str, position: usize) -> Result<String> {
    call.arguments.text_or_at(name, position).ok_or_else(|| {
        let message = format!("the shortcode `{}` needs the argument `{name}`", call.name);
        Error::new(ErrorKind::Data, message)
    })
}

fn param(used: &Use<'_>) -> Result<()> {
    let (front, config) = (&used.job.page.front, &used.job.site.project.config);
    let value = required(used.call, "name", 0).and_then(|name| {
        let (key, language) = (format!("params.{name}"), &used.job.page.language);
        let translated = || config.get(&format!("languages.{}.{key}", language.as_ref()?));
        let value = (front.get(&key).or_else(|| front.get(&name)))
            .or_else(translated)
            .or_else(|| config.get(&key));
        value.ok_or_else(|| {
            let message =
                format!("neither the front matter nor the config's `params` has `{name}`");
            Error::new(ErrorKind::Data, message)
        })
    });
    let spell = |value: &serde_json::Value| {
        (value.as_str()).map_or_else(|| value.to_string(), str::to_owned)
    };
    let text = match value {
        Ok(serde_json::Value::Array(items)) => {
            format!("[{}]", Vec::from_iter(items.iter().map(spell)).join(" "))
        }
        Ok(value) => spell(value),
        Err(error) => return used.fail(error),
    };
    used.show(Rendered::of(&escape(&text)))
}

/// Arguments as the attributes of the same names.
fn passed<const N: usize>(
    arguments: &Arguments,
    names: [&'static str; N],
) -> [(&'static str, Option<String>); N] {
    names.map(|name| (name, arguments.text(name)))
}

fn details(job: &Job<'_>, arguments: &Arguments) -> Result<Rendered> {
    let open = [("open", arguments.is_on("open").then(String::new))];
    let attributes = passed(arguments, ["class", "name", "title"]);
    let tag = element("details", attributes.into_iter().chain(open));
    // Themes' versions of it take the summary without a name.
    let summary = (arguments.text_or_at("summary", 0)).unwrap_or_else(|| "Details".to_owned());
    let before = format!("{tag}<summary>{}</summary>", job.inline_html(&summary)?);
    Ok(Rendered::around(before, "</details>"))
}

fn figure(job: &Job<'_>, arguments: &Arguments) -> Result<String> {
    let html_of = |name| job.inline_html(&arguments.text(name).unwrap_or_default());
    let linked = |html: String, name, more: &[(&'static str, Option<String>)]| {
        let Some(href) = arguments.text(name) else {
            return html;
        };
        let attributes = [("href", Some(href))].into_iter().chain(more.to_vec());
        format!("{}{html}</a>", element("a", attributes))
    };
    let (caption, credit) = (html_of("caption")?, html_of("attr")?);
    let alt = arguments.text("alt").unwrap_or_else(|| text_of(&caption));
    let own = [("src", arguments.text_or_at("src", 0)), ("alt", Some(alt))];
    let size = passed(arguments, ["width", "height", "loading"]);
    let image = element("img", own.into_iter().chain(size));
    let image = linked(image, "link", &passed(arguments, ["target", "rel"]));

    let title = arguments.text("title");
    let mut below = title.map_or_else(String::new, |title| format!("<h4>{}</h4>", escape(&title)));
    if !caption.is_empty() || !credit.is_empty() {
        below += &format!("<p>{caption} {}</p>", linked(credit, "attrlink", &[]));
    }
    if !below.is_empty() {
        below = format!("<figcaption>{below}</figcaption>");
    }
    let tag = element("figure", passed(arguments, ["class"]));
    Ok(format!("{tag}{image}{below}</figure>"))
}

/// The body, without the margin that its tags have in a list or a quote.
fn unindented_body(used: &Use<'_>) -> Result<String> {
    let before = &used.at.file.text()[..used.at.offset];
    let earlier = before.trim_end_matches([' ', '\t', '>']);
    let margin = if earlier.ends_with('\n') {
        &before[earlier.len()..]
    } else {
        ""
    };
    let body = used.expanded_body()?;
    let lines = body.split('\n').map(|line| {
        let is_blank = line.trim_end() == margin.trim_end();
        if is_blank {
            ""
        } else {
            line.strip_prefix(margin).unwrap_or(line)
        }
    });
    Ok(Vec::from_iter(lines).join("\n"))
}

fn highlight(job: &Job<'_>, arguments: &Arguments, code: &str) -> Result<String> {
    let language = arguments.text_or_at("lang", 0).unwrap_or_default();
    let options = arguments.text_or_at("options", 1).unwrap_or_default();
    let options = options
        .split(',')
        .filter_map(|option| option.split_once('='));
    let options: Vec<_> = options
        .map(|(name, value)| format!("{}=\"{}\"", name.trim(), value.trim()))
        .collect();
    if options.iter().any(|option| option == "hl_inline=\"true\"") {
        let tag = element("code", [("class", Some(format!("language-{language}")))]);
        return Ok(format!("{tag}{}</code>", escape(code)));
    }
    match options.is_empty() {
        true => job.code(&language, code),
        false => job.code(&format!("{language} {{{}}}", options.join(" ")), code),
    }
}
