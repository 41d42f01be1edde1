use chrono::NaiveDate;

pub(crate) const EXTENSIONS: [&str; 5] = ["md", "markdown", "mdown", "mkd", "mkdn"];

/// What the path of a Markdown file says about its page.
///
/// ```
/// let name = oriel_markdown::FileName::new("posts/2026-03-04-green-tea.md").unwrap();
/// assert_eq!((name.folder(), name.slug()), ("posts", "green-tea"));
/// assert_eq!(name.title(), "Green tea");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileName<'a> {
    folder: &'a str,
    stem: &'a str,
}

impl<'a> FileName<'a> {
    /// `None` unless the path ends in `.md`, `.markdown`, `.mdown`, `.mkd` or `.mkdn`, in any case.
    pub fn new(path: &'a str) -> Option<Self> {
        let (stem, extension) = path.rsplit_once('.')?;
        is_any(extension, &EXTENSIONS).then(|| Self::of_stem(stem))
    }

    /// The name of a folder, or of a file without its extension.
    pub fn of_stem(path: &'a str) -> Self {
        let (folder, stem) = path.rsplit_once('/').unwrap_or(("", path));
        Self { folder, stem }
    }

    /// The folder, without a closing slash.
    pub fn folder(self) -> &'a str {
        self.folder
    }

    /// The name, without folder or extension.
    pub fn stem(self) -> &'a str {
        self.stem
    }

    /// Whether it is its folder's page: `index`, `_index` or `README`.
    pub fn is_index(self) -> bool {
        is_any(self.stem, &["index", "_index", "readme"])
    }

    /// The stem, without the date in front of it.
    pub fn slug(self) -> &'a str {
        let undated = leading_date(self.stem).and_then(|_| self.stem.get("2026-03-04-".len()..));
        undated.filter(|slug| !slug.is_empty()).unwrap_or(self.stem)
    }

    /// The date that the name starts with. A folder's page has its folder's.
    pub fn date(self) -> Option<NaiveDate> {
        leading_date(self.owner().stem)
    }

    /// The slug as words. A folder's page has its folder's.
    pub fn title(self) -> String {
        let slug = self.owner().slug();
        match leading_date(slug) {
            Some(_) => slug.to_owned(),
            None => capitalise(&slug.replace(['-', '_'], " ")),
        }
    }

    fn owner(self) -> Self {
        match self.is_index() && !self.folder.is_empty() {
            true => Self::of_stem(self.folder),
            false => self,
        }
    }
}

fn is_any(name: &str, known: &[&str]) -> bool {
    known.iter().any(|known| known.eq_ignore_ascii_case(name))
}

pub(crate) fn capitalise(words: &str) -> String {
    let mut letters = words.trim().chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// The date in `2026-03-04-tea` or `2026/03/04/tea`.
fn leading_date(text: &str) -> Option<NaiveDate> {
    let (date, rest) = text.split_at_checked("2026-03-04".len())?;
    let is_date = date.as_bytes()[..4].iter().all(u8::is_ascii_digit)
        && (rest.is_empty() || rest.starts_with(['-', '_', '/', ' ']));
    let read = |format| NaiveDate::parse_from_str(date, format).ok();
    is_date.then(|| read("%Y-%m-%d").or_else(|| read("%Y/%m/%d")))?
}

/// The first date that starts a segment of a URL's path.
pub(crate) fn date_in_path(path: &str) -> Option<NaiveDate> {
    let later = path.match_indices('/').map(|(at, _)| &path[at + 1..]);
    std::iter::once(path).chain(later).find_map(leading_date)
}
