use std::sync::Arc;

use encoding_rs::WINDOWS_1252;
use oriel_view::{Error, ErrorKind, Files, Place, Result, Source};
use serde::{Deserialize, Serialize};

use crate::document::TooDeep;
use crate::paragraph::{Paragraph, Paragraphs};
use crate::{Document, html};

/// How POD is rendered. It serialises as its config keys, which have the names of its methods.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[must_use]
pub struct Pod {
    pub(crate) link_base: String,
    pub(crate) man_url: String,
    pub(crate) contents: bool,
    pub(crate) strip_indent: bool,
    pub(crate) top_level: u8,
    pub(crate) max_bytes: usize,
    pub(crate) max_depth: usize,
}

impl Pod {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            link_base: "https://metacpan.org/pod/".to_owned(),
            man_url: "https://manpages.debian.org/{name}.{section}".to_owned(),
            contents: false,
            strip_indent: false,
            top_level: 1,
            max_bytes: 10 << 20,
            max_depth: 100,
        }
    }

    /// Sets what goes before the name in `L<Foo::Bar>`. The default is MetaCPAN's address.
    pub fn link_base(mut self, base: impl Into<String>) -> Self {
        self.link_base = base.into();
        self
    }

    /// Sets the URL for `L<crontab(5)>`, in which `{name}` and `{section}` are filled in. The
    /// default leads to Debian's manual pages.
    pub fn man_url(mut self, pattern: impl Into<String>) -> Self {
        self.man_url = pattern.into();
        self
    }

    /// Sets whether the HTML opens with a table of contents. It does not by default.
    pub fn contents(self, contents: bool) -> Self {
        Self { contents, ..self }
    }

    /// Sets whether a verbatim block loses the indent that its lines share. It does not by default.
    pub fn strip_indent(mut self, on: bool) -> Self {
        self.strip_indent = on;
        self
    }

    /// Sets the level of the element for `=head1`, from 1 to 6. The default is 1.
    pub fn top_level(self, top_level: u8) -> Self {
        Self { top_level, ..self }
    }

    /// Sets the size, in bytes, above which a file is refused. The default is 10 MiB.
    pub fn max_bytes(self, max_bytes: usize) -> Self {
        Self { max_bytes, ..self }
    }

    /// Sets how deep lists and regions may nest, and formatting codes too. The default is 100.
    pub fn max_depth(self, max_depth: usize) -> Self {
        Self { max_depth, ..self }
    }

    /// Renders a file that you trust: its `=begin html` passes through.
    ///
    /// Only a file that is past a limit is an error. Any other renders, with
    /// [warnings](Document::warnings) for what is malformed.
    pub fn render(&self, source: &Source) -> Result<Document> {
        self.render_linked(source, |_| None)
    }

    /// The same, with the URLs that `url_of` gives for the names of pages, such as `Foo::Bar`.
    #[doc(hidden)]
    pub fn render_linked(
        &self,
        source: &Source,
        url_of: impl Fn(&str) -> Option<String>,
    ) -> Result<Document> {
        self.admit(source.path(), source.text().len() as u64)?;
        html::write(self, source, &url_of).map_err(|TooDeep(at)| {
            let limit = self.max_depth;
            let message = format!("the POD nests more than {limit} levels deep (`max_depth`)");
            Error::new(ErrorKind::Limit, message).at(source.place(at))
        })
    }

    /// Reads and [decodes](Self::decode) a file. One that is over the size limit is refused unread.
    pub fn read(&self, folder: &Files, name: &str) -> Result<Source> {
        let path = folder.display(name);
        self.admit(&path, folder.info(name).map_or(0, |info| info.len))?;
        Self::decode(path, &folder.read(name)?)
    }

    /// Decodes as [`Source::decode`] does, which heeds `=encoding`. Where that is in doubt, a file
    /// that names no encoding is Windows-1252, as perlpodspec has it.
    pub fn decode(path: impl Into<Arc<str>>, bytes: &[u8]) -> Result<Source> {
        let path = path.into();
        Source::decode(Arc::clone(&path), bytes).or_else(|doubt| {
            let source = Source::new(path, &WINDOWS_1252.decode_without_bom_handling(bytes).0);
            let names_encoding =
                |it| matches!(it, Paragraph::Command(name, _) if name.text == "encoding");
            // Unicode with a mark, or in wide units, is damaged and not Western.
            let is_unicode = bytes.starts_with(b"\xef\xbb\xbf") || bytes.contains(&0);
            match is_unicode || Paragraphs::of(source.text()).any(names_encoding) {
                true => Err(doubt),
                false => Ok(source),
            }
        })
    }

    /// A path without its `.pod` or `.pm`, in any letter case. `None` if it has neither.
    #[doc(hidden)]
    pub fn stem(path: &str) -> Option<&str> {
        let (stem, extension) = path.rsplit_once('.')?;
        (extension.eq_ignore_ascii_case("pod") || extension.eq_ignore_ascii_case("pm"))
            .then_some(stem)
    }

    /// Whether a file has any POD in it.
    #[doc(hidden)]
    pub fn is_in(source: &Source) -> bool {
        Paragraphs::of(source.text()).any(|it| matches!(it, Paragraph::Command(..)))
    }

    fn admit(&self, file: &str, len: u64) -> Result<()> {
        let limit = self.max_bytes;
        if len <= limit as u64 {
            return Ok(());
        }
        let message = format!("{len} bytes of POD are over the limit of {limit} (`max_bytes`)");
        Err(Error::new(ErrorKind::Limit, message).at(Place::new(file)))
    }
}

impl Default for Pod {
    fn default() -> Self {
        Self::new()
    }
}
