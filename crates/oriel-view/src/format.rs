use std::fmt;

/// A kind of output: its name, its URL extension and its media type.
///
/// Formats are equal when their names are.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Format {
    name: &'static str,
    extension: &'static str,
    content_type: &'static str,
    syntax: Syntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Syntax {
    Plain,
    Html,
    Xml,
}

impl Format {
    /// HTML5.
    pub const HTML: Self = Self::new("html", "text/html; charset=utf-8").written_in(Syntax::Html);
    /// HTML written as XML.
    pub const XHTML: Self = Self::xml("xhtml", "application/xhtml+xml; charset=utf-8");
    /// Any XML.
    pub const XML: Self = Self::xml("xml", "application/xml; charset=utf-8");
    /// An SVG image.
    pub const SVG: Self = Self::xml("svg", "image/svg+xml");
    /// Plain text.
    pub const TEXT: Self = Self::new("txt", "text/plain; charset=utf-8");
    /// Markdown source.
    pub const MARKDOWN: Self = Self::new("md", "text/markdown; charset=utf-8");
    /// JSON.
    pub const JSON: Self = Self::new("json", "application/json");
    /// An Atom feed.
    pub const ATOM: Self = Self::xml("atom", "application/atom+xml; charset=utf-8");
    /// An RSS 2.0 or 0.91 feed.
    pub const RSS: Self = Self::xml("rss", "application/rss+xml; charset=utf-8");
    /// An RSS 1.0 feed.
    pub const RDF: Self = Self::xml("rdf", "application/rdf+xml; charset=utf-8");
    /// A JSON Feed, which shares the extension `json` with [`Format::JSON`].
    pub const JSON_FEED: Self = Self {
        extension: "json",
        ..Self::new("jsonfeed", "application/feed+json")
    };
    /// Comma-separated values. [`Format::named`] does not know it, so a `.csv` file among the
    /// templates is not taken for one.
    pub const CSV: Self = Self::new("csv", "text/csv; charset=utf-8");
    /// A mail message.
    pub const MAIL: Self = Self::new("eml", "message/rfc822");

    const BUILT_IN: [Self; 12] = [
        Self::HTML,
        Self::XHTML,
        Self::XML,
        Self::SVG,
        Self::TEXT,
        Self::MARKDOWN,
        Self::JSON,
        Self::ATOM,
        Self::RSS,
        Self::RDF,
        Self::JSON_FEED,
        Self::MAIL,
    ];

    /// A format of your own, in which templates escape nothing. Its name is its extension.
    pub const fn new(extension: &'static str, content_type: &'static str) -> Self {
        Self {
            name: extension,
            extension,
            content_type,
            syntax: Syntax::Plain,
        }
    }

    /// An XML format of your own, in which templates escape their values.
    pub const fn xml(extension: &'static str, content_type: &'static str) -> Self {
        Self::new(extension, content_type).written_in(Syntax::Xml)
    }

    const fn written_in(self, syntax: Syntax) -> Self {
        Self { syntax, ..self }
    }

    /// The built-in format of this name or extension, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("htm") {
            return Some(Self::HTML);
        }
        let is_named = |format: &Self| format.name.eq_ignore_ascii_case(name);
        Self::BUILT_IN.into_iter().find(is_named)
    }

    /// The name, such as `html`.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The extension of URLs and template files, without its dot.
    pub const fn extension(self) -> &'static str {
        self.extension
    }

    /// The value of the `Content-Type` header.
    pub const fn content_type(self) -> &'static str {
        self.content_type
    }

    /// The media type, without parameters.
    pub fn media_type(self) -> &'static str {
        self.content_type
            .split_once(';')
            .map_or(self.content_type, |(media_type, _)| media_type.trim_end())
    }

    /// Whether text must be escaped in it: true of HTML and every XML format.
    pub const fn is_markup(self) -> bool {
        !matches!(self.syntax, Syntax::Plain)
    }

    /// Whether it must be well-formed XML.
    pub const fn is_xml(self) -> bool {
        matches!(self.syntax, Syntax::Xml)
    }
}

impl Default for Format {
    fn default() -> Self {
        Self::HTML
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
