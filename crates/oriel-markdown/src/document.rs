use std::mem::take;
use std::ops::Range;

use chrono::{DateTime, FixedOffset};
use oriel_view::{Error, ErrorKind, Markup, Place, Source, escape};

use crate::front_matter::{PUBLISHED, UPDATED};
use crate::outline::Outline;
use crate::passes::Html;
use crate::{FileName, FrontMatter, Heading, tags};

/// A rendered file, and all that is known about it.
#[derive(Clone, Debug)]
pub struct Document {
    source: Source,
    front_matter: FrontMatter,
    html: Markup,
    outline: Outline,
    references: Vec<Reference>,
    title: String,
    date: Option<DateTime<FixedOffset>>,
    updated: Option<DateTime<FixedOffset>>,
    shortcode: Option<usize>,
    diagram_script: Option<String>,
    warnings: Vec<Error>,
}

/// The target of a link, an image or any other `href`, `src` or `poster` in a [`Document`].
#[derive(Clone, Debug)]
pub struct Reference {
    url: String,
    /// The attribute's value in the HTML, with any quotes.
    span: Range<usize>,
    source: Source,
    offset: usize,
}

impl Reference {
    /// The URL, as a browser would read it from the page.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Where it stands in the file.
    pub fn place(&self) -> Place {
        self.source.place(self.offset)
    }
}

impl Document {
    pub(crate) fn new(
        source: &Source,
        front_matter: FrontMatter,
        mut html: Html,
        shortcode: Option<usize>,
    ) -> Self {
        html.drop_stray_end_tags();
        let mut references = Vec::new();
        let outline = Outline::of(&html.text, |attribute| {
            references.push(Reference {
                url: tags::decode(attribute.value).trim().to_owned(),
                offset: html.offset_in_file(attribute.span.start),
                span: attribute.span,
                source: source.clone(),
            });
        });

        // The first few say enough.
        const MOST_FAULTS: usize = 20;
        let faults = html.faults.iter().take(MOST_FAULTS);
        let mut warnings: Vec<_> = faults
            .map(|(why, offset)| {
                Error::new(ErrorKind::Syntax, why.clone()).at(source.place(*offset))
            })
            .collect();
        let mut dated = |keys| {
            front_matter
                .date(keys, source)?
                .map_err(|why| warnings.push(why))
                .ok()
        };
        let name = FileName::new(source.path()).unwrap_or(FileName::of_stem(source.path()));
        let date = dated(PUBLISHED).or_else(|| front_matter.published(source));
        let updated = dated(UPDATED);
        let title = (front_matter.text("title"))
            .or_else(|| outline.first_heading.clone())
            .unwrap_or_else(|| name.title());
        Self {
            source: source.clone(),
            diagram_script: (html.diagram_script).filter(|_| html.text.contains("class=\"mermaid")),
            html: Markup::raw(html.text),
            front_matter,
            outline,
            references,
            title,
            date,
            updated,
            shortcode,
            warnings,
        }
    }

    /// The page's HTML.
    pub fn html(&self) -> &Markup {
        &self.html
    }

    /// The page's HTML, with each reference for which `rewrite` gives a URL pointing there.
    pub fn html_with_links(&self, rewrite: impl FnMut(&Reference) -> Option<String>) -> Markup {
        self.relink(&self.html, rewrite)
    }

    /// The same, for the HTML that it has [shed](Self::shed).
    #[doc(hidden)]
    pub fn relink(
        &self,
        html: &Markup,
        mut rewrite: impl FnMut(&Reference) -> Option<String>,
    ) -> Markup {
        let (old, mut new, mut copied) = (html.as_str(), String::new(), 0);
        for reference in &self.references {
            if let Some(url) = rewrite(reference) {
                new.push_str(&old[copied..reference.span.start]);
                new.push('"');
                escape::html(&url, &mut new);
                new.push('"');
                copied = reference.span.end;
            }
        }
        match copied {
            0 => html.clone(),
            _ => Markup::raw(new + &old[copied..]),
        }
    }

    /// Gives up its HTML and its text, and forgets the references that are not `wanted`.
    #[doc(hidden)]
    pub fn shed(&mut self, wanted: impl FnMut(&Reference) -> bool) -> (Markup, String) {
        self.references.retain(wanted);
        self.references.shrink_to_fit();
        (take(&mut self.html), take(&mut self.outline.text))
    }

    /// The [text](Self::text) of a document that has this HTML.
    #[doc(hidden)]
    pub fn text_in(html: &Markup) -> String {
        Outline::of(html.as_str(), drop).text
    }

    /// The Markdown that it was rendered from.
    #[doc(hidden)]
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The front matter, which may be empty.
    pub fn front_matter(&self) -> &FrontMatter {
        &self.front_matter
    }

    /// The line that sets a key of the front matter, or else the first line.
    #[doc(hidden)]
    pub fn place_of(&self, key: &str) -> Place {
        self.front_matter.place_of(key, &self.source)
    }

    /// The `title` of the front matter, else the first heading, else the file's name.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The text of the first `<h1>`, if no other heading comes before it.
    pub fn headline(&self) -> Option<&str> {
        self.outline
            .first_heading
            .as_deref()
            .filter(|_| self.outline.opens_with_h1)
    }

    pub(crate) fn is_titled(&self) -> bool {
        self.outline.first_heading.is_some() || self.front_matter.text("title").is_some()
    }

    /// The `date` of the front matter, else the one in the file's name, else the one in `path`.
    pub fn date(&self) -> Option<DateTime<FixedOffset>> {
        self.date
    }

    /// The `updated`, `lastmod` or `last_modified_at` of the front matter.
    pub fn updated(&self) -> Option<DateTime<FixedOffset>> {
        self.updated
    }

    /// The text of the first paragraph that has any.
    pub fn first_paragraph(&self) -> &str {
        &self.outline.first_paragraph
    }

    /// The headings that have an id, in order: a table of contents.
    pub fn headings(&self) -> &[Heading] {
        &self.outline.headings
    }

    /// The text without markup, for searching. See [`Heading::offset`].
    pub fn text(&self) -> &str {
        &self.outline.text
    }

    /// Everything that the page links to or embeds, in order.
    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    /// Every name that a link's `#fragment` can reach.
    #[doc(hidden)]
    pub fn ids(&self) -> &[String] {
        &self.outline.ids
    }

    /// The first `{{ … }}` or `{% … %}` outside code: another generator's shortcode, left as text.
    #[doc(hidden)]
    pub fn shortcode(&self) -> Option<Place> {
        self.shortcode.map(|offset| self.source.place(offset))
    }

    /// The script that draws the page's diagrams, if it has any.
    #[doc(hidden)]
    pub fn diagram_script(&self) -> Option<&str> {
        self.diagram_script.as_deref()
    }

    /// Faults that did not stop the page, such as a malformed date.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }
}
