//! One use of a shortcode, and the ways to answer it.

use oriel_markdown::shortcodes::{self, Call, Part, Piece, Rendered};
use oriel_view::{Error, Result, Source};

use super::{Expander, Job, Spot};

type Answer<'a> = &'a dyn Fn(&Use<'_>) -> Result<()>;

pub(crate) struct Use<'a> {
    pub(crate) job: &'a Job<'a>,
    pub(crate) call: &'a Call,
    pub(crate) at: Spot<'a>,
    pub(crate) body: Option<Part<'a>>,
    answer: Answer<'a>,
}

/// Shortcodes in Hugo's spelling, with none built in.
pub(crate) struct OnlyTemplates;

impl Expander for OnlyTemplates {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        let file = &job.page.source;
        let tags = shortcodes::scan(file.text(), job.body().start);
        job.walk(file, tags.within(job.body()), &|used| used.by_template())
    }
}

impl Job<'_> {
    /// Writes a part of a file, and has `answer` write each shortcode in it.
    pub(crate) fn walk(&self, file: &Source, mut part: Part<'_>, answer: Answer<'_>) -> Result<()> {
        part.try_for_each(|piece| self.write_piece(file, piece, answer))
    }

    pub(crate) fn write_piece(
        &self,
        file: &Source,
        piece: Piece<'_>,
        answer: Answer<'_>,
    ) -> Result<()> {
        match piece {
            Piece::Text(range) => self.copy(file, range),
            Piece::Call(call, body) => {
                let at = Spot::new(file, call.offset);
                let used = Use {
                    job: self,
                    call,
                    at,
                    body,
                    answer,
                };
                self.nested(at, || answer(&used))
            }
        }
    }

    /// What a call's template writes, else `None`, with the name noted as missing.
    pub(crate) fn or_missing(
        &self,
        call: &Call,
        body: Option<&str>,
        at: Spot<'_>,
    ) -> Option<Rendered> {
        let rendered = self.by_template(call, body);
        if let Ok(None) = rendered {
            self.note_missing(&call.name, at);
        }
        rendered.map_err(|error| self.fail(error, at)).ok()?
    }

    pub(crate) fn note_missing(&self, name: &str, at: Spot<'_>) {
        (self.report.borrow_mut().missing).count(name, at.file, at.offset);
    }
}

impl Use<'_> {
    /// What stands between its tags, as it is written.
    pub(crate) fn written_body(&self) -> Option<&str> {
        Some(&self.at.file.text()[self.body.as_ref()?.range.clone()])
    }

    /// The same, with the shortcodes in it worked out.
    pub(crate) fn expanded_body(&self) -> Result<String> {
        self.job.capture(|| self.write_body())
    }

    pub(crate) fn write_body(&self) -> Result<()> {
        (self.body.clone()).map_or(Ok(()), |body| {
            self.job.walk(self.at.file, body, self.answer)
        })
    }

    /// Writes what its template makes of it, else its inner text.
    pub(crate) fn by_template(&self) -> Result<()> {
        let rendered = self.job.or_missing(self.call, self.written_body(), self.at);
        self.show(rendered.unwrap_or_else(Rendered::bare))
    }

    /// Notes a fault, and writes its inner text.
    pub(crate) fn fail(&self, error: Error) -> Result<()> {
        self.job.fail(error, self.at);
        self.job.charge(0)?;
        self.show(Rendered::bare())
    }

    /// Writes a result, with the body in the place that the result leaves for it.
    pub(crate) fn show(&self, html: Rendered) -> Result<()> {
        let (job, Spot { file, offset }) = (self.job, self.at);
        let Some(body) = self.written_body().filter(|_| html.after.is_some()) else {
            let all = html.before + &html.after.unwrap_or_default();
            return match self.call.is_markdown && !all.starts_with('<') {
                true => job.write(&all, self.at),
                false => job.keep(&all, self.at),
            };
        };
        let wrapper = job.out().open(html, body, file, offset);
        self.write_body()?;
        job.out().close(wrapper, file, offset);
        Ok(())
    }
}

pub(crate) fn escape(text: &str) -> String {
    let mut html = String::new();
    oriel_view::escape::html(text, &mut html);
    html
}

/// An opening tag, with those of the attributes that have a value.
pub(crate) fn element<'a>(
    name: &str,
    attributes: impl IntoIterator<Item = (&'a str, Option<String>)>,
) -> String {
    let spell = |(name, value): (&str, Option<String>)| {
        let value = value?;
        let value = match name {
            "href" | "src" => oriel_view::escape::safe_url(&value),
            _ => &value,
        };
        Some(format!(" {name}=\"{}\"", escape(value)))
    };
    let attributes: String = attributes.into_iter().filter_map(spell).collect();
    format!("<{name}{attributes}>")
}
