//! Escaping by place.
//!
//! Tera escapes every value as text, and keeps its syntax tree private. So each template is read
//! once more when it loads, and a value that stands anywhere else gets a filter for its place:
//! `href="{{ v }}"` becomes `href="{{ (v) | __html_0 }}"`. A file or component that needs filters
//! is added to Tera again as a variant, once for each set of filters that its uses call for.

mod analysis;
mod call;
mod capture;
mod escaper;
mod expression;
mod flow;
mod forest;
mod origin;
mod output;
mod repeat;
mod site;
mod tree;
mod variant;
mod walk;

use std::collections::HashMap;

use oriel_escape::Dialect;
use oriel_view::{Error, ErrorKind, Format, Result};
use tera::Tera;

use self::analysis::Analysis;
use self::forest::Forest;
pub(crate) use self::variant::Variants;
use crate::file::{File, Library};
use crate::{report, scope};

/// A Tera that escapes for one kind of document.
pub(crate) struct Engine {
    pub(crate) tera: Tera,
    pub(crate) variants: Variants,
    /// For each file that needs one, the variant to render it by.
    entries: HashMap<String, String>,
    /// Where a value's place could not be worked out.
    pub(crate) warnings: Vec<Error>,
}

impl Engine {
    /// `tera` already has every sound file of `library`.
    pub(crate) fn new(mut tera: Tera, library: &Library, dialect: Dialect) -> Result<Self> {
        scope::with_fresh_stack(move || {
            let forest = Forest::of(library);
            let mut analysis = Analysis::new(&forest, dialect);
            let mut entries = HashMap::new();
            // Any file can be rendered by itself and in any format, but only what it is for is
            // worth a warning.
            for is_own in [true, false] {
                for (id, tree) in forest.trees.iter().enumerate() {
                    let is_page = !forest.is_part_of_another(id);
                    if is_own == (is_page && dialect_of_file(tree.file) == Some(dialect))
                        && let Some(variant) = analysis.entry(id, is_own)
                    {
                        entries.insert(tree.key.to_owned(), variant);
                    }
                }
            }
            let (mut variants, warnings) = analysis.finish();
            if let Err(refusal) = variants.add_to(&mut tera) {
                return Err(refused(&refusal, &variants, library));
            }
            Ok(Self {
                tera,
                variants,
                entries,
                warnings,
            })
        })
    }

    /// One that writes every value as it is.
    pub(crate) fn verbatim(mut tera: Tera) -> Self {
        tera.autoescape_on(std::iter::empty::<&str>());
        Self {
            tera,
            variants: Variants::default(),
            entries: HashMap::new(),
            warnings: Vec::new(),
        }
    }

    /// The name by which to render the file `key`.
    pub(crate) fn entry<'a>(&'a self, key: &'a str) -> &'a str {
        self.entries.get(key).map_or(key, String::as_str)
    }
}

/// `None` for a format that is not markup.
pub(crate) fn dialect(format: Format) -> Option<Dialect> {
    format.is_markup().then(|| match format.is_xml() {
        false => Dialect::Html,
        true if format == Format::XHTML || format == Format::SVG => Dialect::Xhtml,
        true => Dialect::Xml,
    })
}

pub(crate) fn dialect_of_file(file: &File) -> Option<Dialect> {
    let (_, extension) = file.split_name();
    dialect(extension.map_or(Some(Format::HTML), Format::named)?)
}

/// An expression at the very limit of what Tera parses has no room for a filter.
fn refused(refusal: &tera::Error, variants: &Variants, library: &Library) -> Error {
    let tera::ErrorKind::SyntaxError(report) = refusal.kind() else {
        return Error::new(ErrorKind::Syntax, refusal);
    };
    let (key, span) = variants.original(report);
    Error::new(ErrorKind::Syntax, report::sentence(report.message()))
        .at(library.place(key, span.start))
}
