//! The patterns with which Hugo gives pages their URLs.

use oriel_view::Error;
use unicode_normalization::char::is_combining_mark;

use crate::generator::Page;
use crate::path;
use crate::project::Project;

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
pub(super) fn of(project: &Project, page: &Page) -> Option<String> {
    let home = &page.home;
    let title = page
        .front
        .text("title")
        .unwrap_or_else(|| page.file_name().title());
    let folder = path::parent(home);
    let section = folder.split('/').next()?;
    let is_ours = |name: &str| name.trim_matches('/').eq_ignore_ascii_case(section);
    let (_, pattern) = hugo_patterns(project).find(|(name, _)| is_ours(name))?;
    let file_name = home[folder.len()..].trim_end_matches('/');
    let slug = page.front.text("slug");
    let filled = fill(pattern, |part| {
        Some(match part {
            Part::Date(format) => page.date?.format(format).to_string(),
            Part::Title => title.clone(),
            Part::SlugOrTitle => slug.as_deref().unwrap_or(&title).into(),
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
pub(super) fn unread(project: &Project) -> impl Iterator<Item = Error> {
    let is_unread = |pattern| fill(pattern, |_| Some(String::new())).is_none();
    let unread = hugo_patterns(project).filter(move |(_, pattern)| is_unread(pattern));
    unread.map(|(section, pattern)| {
        let known = HUGO_PARTS.map(|(name, _)| name).join(", :");
        let message = format!(
            "the permalink `{pattern}` of `{section}` is ignored: the known parts are :{known}"
        );
        project.fault(message)
    })
}

/// Each section's name and pattern.
fn hugo_patterns(project: &Project) -> impl Iterator<Item = (&str, &str)> {
    let tables = ["permalinks.page", "permalinks"].into_iter();
    tables
        .filter_map(move |key| project.config.get(key)?.as_object())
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

/// All parts are in lower case, with hyphens for spaces and with little punctuation.
pub(in crate::generator) fn hugo_key(key: &str) -> String {
    let is_kept = |c: char| c.is_alphanumeric() || is_combining_mark(c) || " /._-+~@#".contains(c);
    let kept = key.to_lowercase().replace(|c| !is_kept(c), "");
    let words: Vec<_> = kept.split_whitespace().collect();
    words.join("-").replace("---", "-")
}
