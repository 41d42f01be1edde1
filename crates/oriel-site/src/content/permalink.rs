//! The patterns with which Jekyll and Hugo give pages their URLs.

use oriel_markdown::{Document, FileName};
use oriel_view::{Error, ErrorKind, Place};

use super::habits::hugo_key;
use crate::path;
use crate::project::{Generator, Project};

#[derive(Clone, Copy)]
enum Part {
    /// With this `strftime` format.
    Date(&'static str),
    Title,
    SlugOrTitle,
    FileName,
    SlugOrFileName,
    Section,
    Sections,
}

const HUGO_PARTS: [(&str, Part); 19] = [
    ("year", Part::Date("%Y")),
    ("2006", Part::Date("%Y")),
    ("06", Part::Date("%y")),
    ("month", Part::Date("%m")),
    ("01", Part::Date("%m")),
    ("monthname", Part::Date("%B")),
    ("day", Part::Date("%d")),
    ("02", Part::Date("%d")),
    ("weekday", Part::Date("%w")),
    ("weekdayname", Part::Date("%A")),
    ("yearday", Part::Date("%-j")),
    ("title", Part::Title),
    ("slug", Part::SlugOrTitle),
    ("filename", Part::FileName),
    ("contentbasename", Part::FileName),
    ("slugorfilename", Part::SlugOrFileName),
    ("slugorcontentbasename", Part::SlugOrFileName),
    ("section", Part::Section),
    ("sections", Part::Sections),
];

/// The path that Hugo's `permalinks` gives the page at `home`. A page that lacks a date which its
/// pattern asks for gets none.
pub(super) fn hugo(project: &Project, home: &str, document: &Document) -> Option<String> {
    let folder = path::parent(home);
    let section = folder.split('/').next()?;
    let is_ours = |name: &str| name.trim_matches('/').eq_ignore_ascii_case(section);
    let (_, pattern) = hugo_patterns(project).find(|(name, _)| is_ours(name))?;
    let file_name = home[folder.len()..].trim_end_matches('/');
    let slug = document.front_matter().text("slug");
    let filled = fill(pattern, |part| {
        Some(match part {
            Part::Date(format) => document.date()?.format(format).to_string(),
            Part::Title => document.title().into(),
            Part::SlugOrTitle => slug.as_deref().unwrap_or(document.title()).into(),
            Part::FileName => file_name.into(),
            Part::SlugOrFileName => slug.as_deref().unwrap_or(file_name).into(),
            Part::Section => section.into(),
            Part::Sections => folder.into(),
        })
    })?;
    // Hugo decodes the result as it would a query, so `C++` becomes `c`.
    Some(hugo_key(&filled.replace('+', " ")))
}

/// A warning for each pattern that has a part we do not know.
pub(super) fn unread_in_hugo(project: &Project) -> impl Iterator<Item = Error> {
    let is_unread = |pattern| fill(pattern, |_| Some(String::new())).is_none();
    let unread = hugo_patterns(project).filter(move |(_, pattern)| is_unread(pattern));
    unread.map(|(section, pattern)| {
        let known = HUGO_PARTS.map(|(name, _)| name).join(", :");
        let message = format!(
            "the permalink `{pattern}` of `{section}` is ignored: the known parts are :{known}"
        );
        Error::new(ErrorKind::Config, message).at(Place::new(&project.config_file))
    })
}

/// Each section's name and pattern.
fn hugo_patterns(project: &Project) -> impl Iterator<Item = (&str, &str)> {
    let is_hugo = project.generator == Some(Generator::HugoOrZola);
    let tables = ["permalinks.page", "permalinks"].into_iter();
    tables
        .filter_map(move |key| project.config.get(key).filter(|_| is_hugo)?.as_object())
        .flatten()
        .filter_map(|(section, pattern)| Some((&**section, pattern.as_str()?)))
}

fn fill(pattern: &str, value: impl Fn(Part) -> Option<String>) -> Option<String> {
    let mut pieces = pattern.split(':');
    let start = pieces.next()?.to_owned();
    pieces.try_fold(start, |path, piece| {
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '[';
        let rest = piece.trim_start_matches(is_in_name);
        let name = piece.strip_suffix(rest)?;
        let (_, part) = HUGO_PARTS.into_iter().find(|(known, _)| *known == name)?;
        Some(path + &value(part)? + rest)
    })
}

/// Fills in one of Jekyll's patterns for a permalink.
pub(super) fn jekyll(pattern: &str, file: FileName<'_>, document: &Document) -> String {
    let mut path = match pattern {
        "date" => "/:categories/:year/:month/:day/:title.html",
        "pretty" => "/:categories/:year/:month/:day/:title/",
        "ordinal" => "/:categories/:year/:y_day/:title.html",
        "none" => "/:categories/:title.html",
        other if !other.contains(':') => return other.to_owned(),
        other => other,
    }
    .to_owned();
    let front = document.front_matter();
    let slug = front.text("slug").unwrap_or_else(|| file.slug().to_owned());
    let categories = [front.list("category"), front.list("categories")]
        .concat()
        .join("/");
    for (name, value) in [
        (":categories", &*categories.to_lowercase().replace(' ', "/")),
        (":output_ext", ".html"),
        (":basename", file.stem()),
        (":title", &slug),
        (":slug", &slug),
        (":name", &slug),
    ] {
        path = path.replace(name, value);
    }
    let parts = [
        (":year", "%Y"),
        (":short_year", "%y"),
        (":month", "%m"),
        (":i_month", "%-m"),
        (":day", "%d"),
        (":i_day", "%-d"),
        (":y_day", "%j"),
    ];
    for (name, format) in parts {
        let value = document.date().map(|date| date.format(format).to_string());
        path = path.replace(name, &value.unwrap_or_default());
    }
    path
}
