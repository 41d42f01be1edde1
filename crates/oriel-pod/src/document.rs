use oriel_view::{Error, ErrorKind, Heading, Markup, Source};

/// A rendered file, and all that is known about it.
#[derive(Clone, Debug)]
pub struct Document {
    pub(crate) source: Source,
    pub(crate) html: Markup,
    pub(crate) headings: Vec<Heading>,
    /// The first paragraph under the heading `NAME`.
    pub(crate) name: Option<String>,
    pub(crate) links: Vec<(usize, usize)>,
    pub(crate) faults: Faults,
    pub(crate) dead_ends: Faults,
}

impl Document {
    /// The page's HTML.
    pub fn html(&self) -> &Markup {
        &self.html
    }

    /// Its [name](Self::name), else its first heading.
    pub fn title(&self) -> Option<&str> {
        self.name().or(self.headings.first().map(Heading::text))
    }

    /// The `Tea` of `Tea - brews tea` under the heading `NAME`.
    pub fn name(&self) -> Option<&str> {
        Some(self.name_and_description()?.0)
    }

    /// The `brews tea` of that line.
    pub fn description(&self) -> Option<&str> {
        self.name_and_description()?.1
    }

    fn name_and_description(&self) -> Option<(&str, Option<&str>)> {
        let name = self.name.as_deref()?;
        let parts = [" - ", " -- ", " – ", " — "].map(|dash| name.split_once(dash));
        let first = (parts.into_iter().flatten()).min_by_key(|(title, _)| title.len());
        Some(first.map_or((name, None), |(title, rest)| (title, Some(rest))))
    }

    /// The headings, in order: a table of contents.
    pub fn headings(&self) -> &[Heading] {
        &self.headings
    }

    /// What is malformed, with file and line. It lists the first hundred faults that were found.
    pub fn warnings(&self) -> Vec<Error> {
        self.faults.errors(ErrorKind::Syntax, &self.source)
    }

    /// The links to sections of this page that it does not have, likewise.
    pub fn broken_links(&self) -> Vec<Error> {
        self.dead_ends.errors(ErrorKind::Url, &self.source)
    }

    /// Where each link and each piece of the author's HTML starts: in the HTML, and in the file.
    #[doc(hidden)]
    pub fn link_offsets(&self) -> &[(usize, usize)] {
        &self.links
    }
}

/// Messages, each with an offset in the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Faults(Vec<(usize, String)>);

impl Faults {
    /// More would tell an author nothing new.
    const MOST: usize = 100;

    pub(crate) fn add<M: Into<String>>(&mut self, at: usize, message: impl FnOnce() -> M) {
        if self.0.len() < Self::MOST {
            self.0.push((at, message().into()));
        }
    }

    fn errors(&self, kind: ErrorKind, source: &Source) -> Vec<Error> {
        let mut faults = Vec::from_iter(&self.0);
        faults.sort_by_key(|(at, _)| *at);
        let locate =
            |(at, message): &(usize, String)| Error::new(kind, message).at(source.place(*at));
        faults.into_iter().map(locate).collect()
    }
}

/// The offset at which lists or codes nest past the limit.
pub(crate) struct TooDeep(pub(crate) usize);
