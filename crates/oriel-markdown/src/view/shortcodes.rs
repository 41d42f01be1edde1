//! `{{< name >}}` in a file of the view.
//!
//! The file is parsed once, with a stand-in on each side of a shortcode's body. Templates run for
//! each request, so they see its stash.

use oriel_view::{Render, Result, Source, Steering, Views};
use serde_json::Value;

use super::placeholders::Placeholders;
use crate::shortcodes::{
    Call, Expansion, MAX_NESTING, Missing, Part, Piece, Rendered, is_stand_in, scan, stand_ins,
    too_deep,
};

pub(super) struct Shortcodes {
    file: Source,
    /// What each stand-in stands for.
    marks: Vec<Mark>,
}

enum Mark {
    Opening { call: Call, body: Option<String> },
    Closing,
}

impl Shortcodes {
    /// The file with stand-ins for the shortcodes from `start` on.
    pub(super) fn extract(file: &Source, start: usize) -> Result<(Source, Option<Self>)> {
        let (tags, mut out) = (scan(file.text(), start), Expansion::new(file, start));
        let mut found = Self {
            file: file.clone(),
            marks: Vec::new(),
        };
        found.walk(tags.within(start..file.text().len()), 0, &mut out)?;
        let source = out.into_source();
        Ok((source, Some(found).filter(|found| !found.marks.is_empty())))
    }

    fn walk(&mut self, part: Part<'_>, depth: usize, out: &mut Expansion) -> Result<()> {
        let file = self.file.clone();
        for piece in part {
            let (call, inner) = match piece {
                Piece::Text(range) => {
                    out.copy(&file, range);
                    continue;
                }
                Piece::Call(call, _) if depth == MAX_NESTING => {
                    return Err(too_deep().at(file.place(call.offset)));
                }
                Piece::Call(call, inner) => (call, inner),
            };
            let body = (inner.as_ref()).map(|inner| &file.text()[inner.range.clone()]);
            self.marks.push(Mark::Opening {
                call: call.clone(),
                body: body.map(str::to_owned),
            });
            // What the template will write is not known, so the body's own shape decides.
            match inner.zip(body) {
                None => out.keep("<span>", &file, call.offset),
                Some((inner, body)) => {
                    let unknown = Rendered::around("<span>", "</span>");
                    let wrapper = out.open(unknown, body, &file, call.offset);
                    self.walk(inner, depth + 1, out)?;
                    out.close(wrapper, &file, call.offset);
                    self.marks.push(Mark::Closing);
                }
            }
        }
        Ok(())
    }

    /// Appends the HTML with each stand-in replaced by what its template writes.
    pub(super) fn fill(
        &self,
        html: &str,
        placeholders: Option<&Placeholders>,
        job: &Render<'_>,
        out: &mut String,
    ) -> Result<()> {
        // For each open shortcode: where its body starts, and what follows it if it is shown.
        let (mut open, mut copied) = (Vec::new(), 0);
        for (index, range) in stand_ins(html) {
            out.push_str(&html[copied..range.start]);
            copied = range.end;
            match self.marks.get(index) {
                Some(Mark::Opening { call, body }) => {
                    let rendered = render(call.clone(), body.clone(), placeholders, job)
                        .map_err(|error| error.at(self.file.place(call.offset)))?;
                    out.push_str(&rendered.before);
                    open.extend(body.as_ref().map(|_| (out.len(), rendered.after)));
                }
                Some(Mark::Closing) => match open.pop() {
                    Some((_, Some(after))) => out.push_str(&after),
                    Some((start, None)) => out.truncate(start),
                    None => {}
                },
                None => {}
            }
        }
        out.push_str(&html[copied..]);
        Ok(())
    }

    pub(super) fn count_missing(&self, views: &Views, missing: &mut Missing) {
        for mark in &self.marks {
            if let Mark::Opening { call, .. } = mark
                && let Ok(None) = views.find(&template_of(call), &Steering::new())
            {
                missing.count(&call.name, &self.file, call.offset);
            }
        }
    }
}

/// The text with no trace of the shortcodes that were in it.
pub(super) fn without_stand_ins(text: &str) -> String {
    text.replace(is_stand_in, "")
}

fn template_of(call: &Call) -> String {
    format!("shortcodes/{}", call.name)
}

fn render(
    mut call: Call,
    mut body: Option<String>,
    placeholders: Option<&Placeholders>,
    job: &Render<'_>,
) -> Result<Rendered> {
    let (template, mut steering) = (template_of(&call), job.steering().inherited());
    steering.fragment();
    if job.views().find(&template, &steering)?.is_none() {
        return Ok(Rendered::bare());
    }
    if let Some(placeholders) = placeholders {
        let arguments = &mut call.arguments;
        let values = (arguments.positional.iter_mut()).chain(arguments.named.values_mut());
        let texts = values.filter_map(|value| match value {
            Value::String(text) => Some(text),
            _ => None,
        });
        for text in texts.chain(&mut body) {
            *text = placeholders.fill_text(text, job.stash())?;
        }
    }
    let mut stash = job.stash().clone();
    call.fill(&mut stash, body.as_deref());
    let html = job.render(&template, &stash, &steering)?.into_string()?;
    Ok(Rendered::of(&html))
}
