//! PyMdown's snippets: `--8<-- "file"`, or a block of names between two such marks.

use std::ops::Range;

use oriel_view::{Error, ErrorKind, Result, Source};

use super::{Stage, extension, indentation, texts};
use crate::generator::expansion::{Job, Spot, lines_of};
use crate::project::Project;
use crate::{Report, path};

/// In a base path, the folder of the page.
const BESIDE: &str = "$page";

pub(super) struct Snippets {
    folders: Vec<String>,
    appended: Vec<String>,
    dedents: bool,
}

/// A mark such as `--8<--`, as it divides a line.
struct Mark<'a> {
    before: &'a str,
    after: &'a str,
    /// Whether a `;` comes right before it.
    is_escaped: bool,
}

impl Snippets {
    pub(super) fn of(project: &Project, report: &mut Report) -> Option<Self> {
        let settings = extension(project, "pymdownx.snippets")?;
        let docs = project.folder("docs_dir", "docs");
        let folder = |base: &str| {
            let base = base.replace("$config_dir", ".").replace("$docs_dir", &docs);
            let base = path::join("", if base.is_empty() { BESIDE } else { &base })?;
            // A base path may be one file.
            Some(if project.has(&base) {
                path::parent(&base).to_owned()
            } else {
                base
            })
        };
        let mut folders: Vec<_> = texts(&settings["base_path"])
            .into_iter()
            .filter_map(folder)
            .collect();
        if folders.is_empty() {
            folders.push(settings.get("base_path").map_or("", |_| BESIDE).to_owned());
        }

        // Told once, and not for every page.
        let is_there = |target: &&str| {
            let name = split_target(target).0;
            let mut stored = folders.iter().filter_map(|folder| path::join(folder, name));
            stored.any(|stored| project.files.info(&stored).is_some())
        };
        let (appended, lost): (Vec<_>, _) = texts(&settings["auto_append"])
            .into_iter()
            .partition(is_there);
        let fault = |name| {
            project.fault(format!(
                "`auto_append` names `{name}`, which is no file in the project"
            ))
        };
        report.errors.extend(lost.into_iter().map(fault));
        Some(Self {
            appended: appended.into_iter().map(str::to_owned).collect(),
            dedents: settings["dedent_subsections"] == true,
            folders,
        })
    }

    fn write(
        &self,
        job: &Job<'_>,
        file: &Source,
        lines: &[Range<usize>],
        margin: &str,
    ) -> Result<()> {
        let mut in_block = false;
        for range in lines {
            let (line, at) = (&file.text()[range.clone()], Spot::new(file, range.start));
            let mark = Mark::find(line).filter(|mark| mark.is_alone() || mark.section().is_some());
            let insert = |target: &str| {
                let margin = format!("{margin}{}", indentation(line).replace('\t', "    "));
                self.insert(job, target.trim(), &margin, at)
            };
            let cut = match mark {
                Some(mark) if mark.is_escaped => Some(range.start + mark.before.len()),
                Some(mark) => {
                    match mark.quoted() {
                        Some(target) if !in_block => insert(target)?,
                        _ => in_block ^= mark.after.is_empty(),
                    }
                    continue;
                }
                None if in_block && !line.trim().is_empty() => {
                    insert(line)?;
                    continue;
                }
                None => None,
            };
            job.write(margin, at)?;
            job.copy(file, range.start..cut.unwrap_or(range.end))?;
            job.copy(file, cut.map_or(range.end, |cut| cut + 1)..range.end)?;
            match file.text()[range.end..].starts_with('\n') {
                true => job.copy(file, range.end..range.end + 1)?,
                false => job.write("\n", at)?,
            }
        }
        Ok(())
    }

    fn insert(&self, job: &Job<'_>, target: &str, margin: &str, at: Spot<'_>) -> Result<()> {
        if target.starts_with(';') {
            return Ok(());
        }
        let beside = path::parent(&job.page.stored);
        let folders =
            (self.folders.iter()).map(|folder| if folder == BESIDE { beside } else { folder });
        let (name, part) = split_target(target);
        job.include(&Vec::from_iter(folders), name, part, at, |stored, file| {
            let text = file.text();
            let all = lines_of(text, 0..text.len());
            let mut lines = match part.chars().next() {
                _ if text.is_empty() => Vec::new(),
                None => all,
                Some(letter) if letter.is_alphabetic() => {
                    section(text, all, part).unwrap_or_else(|| {
                        let message = format!("`{stored}` has no section `{part}`");
                        job.fail(Error::new(ErrorKind::NotFound, message), at);
                        Vec::new()
                    })
                }
                Some(_) => {
                    job.charge(
                        part.len()
                            .saturating_mul(all.len() * size_of::<Range<usize>>()),
                    )?;
                    (part
                        .split(',')
                        .flat_map(|span| numbered(&all, span))
                        .cloned())
                    .collect()
                }
            };
            if self.dedents && !part.is_empty() {
                dedent(text, &mut lines);
            }
            self.write(job, file, &lines, margin)
        })
    }
}

impl Stage for Snippets {
    fn expand(&self, job: &Job<'_>, file: &Source) -> Result<()> {
        let body = job.body().start..file.text().len();
        match file.text().contains("8<-") {
            true => self.write(job, file, &lines_of(file.text(), body.clone()), "")?,
            false => job.copy(file, body.clone())?,
        }
        let at = Spot::new(file, body.end);
        self.appended.iter().try_for_each(|target| {
            job.write("\n\n", at)?;
            self.insert(job, target, "", at)
        })
    }
}

impl<'a> Mark<'a> {
    fn find(line: &'a str) -> Option<Self> {
        let (before, after) = line.split_once("-8<-")?;
        let before = before.trim_end_matches('-');
        Some(Self {
            before: before.trim_end_matches(';'),
            after: after.trim_start_matches('-'),
            is_escaped: before.ends_with(';'),
        })
    }

    /// Whether its line has nothing else but a name in quotes.
    fn is_alone(&self) -> bool {
        self.before.trim().is_empty() && (self.after.is_empty() || self.quoted().is_some())
    }

    fn quoted(&self) -> Option<&'a str> {
        let text = self.after.strip_prefix([' ', '\t'])?.trim_start();
        (['"', '\''].into_iter()).find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
    }

    /// Whether it starts a section or ends one, and that section's name.
    fn section(&self) -> Option<(bool, &'a str)> {
        let inside = self
            .after
            .strip_prefix([' ', '\t'])?
            .trim_start()
            .strip_prefix('[')?;
        let (kind, name) = inside.split_once(']')?.0.split_once(':')?;
        let starts = kind.trim().eq_ignore_ascii_case("start");
        (starts || kind.trim().eq_ignore_ascii_case("end")).then_some((starts, name.trim()))
    }
}

/// A file's name, and the lines or the section after its colon.
fn split_target(target: &str) -> (&str, &str) {
    let is_part =
        |part: &str| (part.chars()).all(|c| c.is_ascii_alphanumeric() || "-_:,".contains(c));
    let (name, part) =
        (target.split_once(':').filter(|(_, part)| is_part(part))).unwrap_or((target, ""));
    (name.trim(), part)
}

fn section(text: &str, lines: Vec<Range<usize>>, name: &str) -> Option<Vec<Range<usize>>> {
    let marks = |line: &Range<usize>, starts| {
        let mark = Mark::find(&text[line.clone()]).filter(|mark| !mark.is_escaped);
        mark.and_then(|mark| mark.section()) == Some((starts, name))
    };
    let mut lines = lines.into_iter();
    lines.find(|line| marks(line, true))?;
    Some(lines.take_while(|line| !marks(line, false)).collect())
}

/// The lines for `3`, which means from there on, `3:5` or `:5`. A negative number counts from the end.
fn numbered<'a>(lines: &'a [Range<usize>], span: &str) -> &'a [Range<usize>] {
    let (first, last) = span.split_once(':').unwrap_or((span, ""));
    let number = |text: &str| match text.parse::<isize>().ok()? {
        back @ ..0 => Some((lines.len() + 1).saturating_sub(back.unsigned_abs())),
        number => Some(number.unsigned_abs()),
    };
    let end = number(last).map_or(lines.len(), |last| last.min(lines.len()));
    let start = number(first).unwrap_or(1).saturating_sub(1);
    lines.get(start..end).unwrap_or_default()
}

pub(super) fn dedent(text: &str, lines: &mut [Range<usize>]) {
    let filled =
        (lines.iter().map(|line| &text[line.clone()])).filter(|line| !line.trim().is_empty());
    let least = filled
        .map(|line| indentation(line).len())
        .min()
        .unwrap_or(0);
    for line in lines {
        line.start += indentation(&text[line.clone()]).len().min(least);
    }
}
