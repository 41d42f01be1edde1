//! The includes of the plugin `include-markdown` and of the extension `markdown_include`.

use std::ops::Range;

use oriel_view::{Result, Source};

use super::snippets::dedent;
use super::{Stage, arguments, extension, indentation, plugin};
use crate::generator::expansion::{Job, Spot, lines_of};
use crate::path;
use crate::project::Project;

/// `{% include-markdown "file" start="…" end="…" %}`
pub(super) struct ByTag {
    docs: String,
}

/// `{!file!}`
pub(super) struct ByBraces {
    folder: String,
}

impl ByTag {
    pub(super) fn of(project: &Project) -> Option<Self> {
        let docs = project.folder("docs_dir", "docs");
        plugin(project, "include-markdown").map(|_| Self { docs })
    }

    fn write(&self, job: &Job<'_>, stored: &str, file: &Source, range: Range<usize>) -> Result<()> {
        each_between(job, file, range, ["{%", "%}"], |inside, at| {
            let (_, rest) = (inside.trim_start().split_once(char::is_whitespace))
                .filter(|(tag, _)| ["include", "include-markdown"].contains(tag))?;
            let arguments = arguments(rest);
            let name = arguments.text_or_at("file", 0)?;
            let [start, end] = ["start", "end"].map(|key| arguments.text(key).unwrap_or_default());
            let [start, end] = [start, end].map(|mark| mark.replace("\\n", "\n"));
            let folders = [path::parent(stored), &self.docs];
            Some(job.include(&folders, &name, &start, at, |stored, file| {
                let text = file.text();
                let from = text.find(&start).map_or(0, |at| at + start.len());
                let len = text[from..].find(&end).filter(|_| !end.is_empty());
                let mut lines = lines_of(text, from..len.map_or(text.len(), |len| from + len));
                if arguments.is_on("dedent") {
                    dedent(text, &mut lines);
                }
                write_indented(job, file, &lines, at, |range| {
                    self.write(job, stored, file, range)
                })
            }))
        })
    }
}

impl Stage for ByTag {
    fn expand(&self, job: &Job<'_>, file: &Source) -> Result<()> {
        self.write(
            job,
            &job.page.stored,
            file,
            job.body().start..file.text().len(),
        )
    }
}

impl ByBraces {
    pub(super) fn of(project: &Project) -> Option<Self> {
        let settings = (extension(project, "markdown_include.include"))
            .or_else(|| extension(project, "mdx_include"))?;
        let folder = settings["base_path"].as_str().unwrap_or("").to_owned();
        Some(Self { folder })
    }

    fn write(&self, job: &Job<'_>, file: &Source, range: Range<usize>) -> Result<()> {
        each_between(job, file, range, ["{!", "!}"], |inside, at| {
            let name = inside.trim_start_matches(['>', '+', '-']).trim();
            let name = name
                .split([' ', '!'])
                .next()
                .filter(|_| !inside.contains('\n'))?;
            Some(job.include(&[&self.folder], name, "", at, |_, file| {
                let lines = lines_of(file.text(), 0..file.text().trim_end().len());
                write_indented(job, file, &lines, at, |range| self.write(job, file, range))
            }))
        })
    }
}

impl Stage for ByBraces {
    fn expand(&self, job: &Job<'_>, file: &Source) -> Result<()> {
        self.write(job, file, job.body().start..file.text().len())
    }
}

/// Writes a range of a file, but for what `replace` takes on, from between two marks.
fn each_between(
    job: &Job<'_>,
    file: &Source,
    range: Range<usize>,
    [opening, ending]: [&str; 2],
    replace: impl Fn(&str, Spot<'_>) -> Option<Result<()>>,
) -> Result<()> {
    let (text, mut copied) = (&file.text()[..range.end], range.start);
    while let Some((before, rest)) = text[copied..].split_once(opening)
        && let Some((inside, after)) = rest.split_once(ending)
    {
        let start = copied + before.len();
        job.copy(file, copied..start)?;
        copied = text.len() - after.len();
        replace(inside, Spot::new(file, start)).unwrap_or_else(|| job.copy(file, start..copied))?;
    }
    job.copy(file, copied..range.end)
}

/// Has `write` write the lines, each as far in as the include at `at` is.
fn write_indented(
    job: &Job<'_>,
    file: &Source,
    lines: &[Range<usize>],
    at: Spot<'_>,
    write: impl Fn(Range<usize>) -> Result<()>,
) -> Result<()> {
    let before = &at.file.text()[..at.offset];
    let line = &before[before.trim_end_matches([' ', '\t']).len()..];
    let opens_line = before[..before.len() - line.len()].ends_with('\n');
    let margin = if opens_line { indentation(line) } else { "" };
    let runs = lines.chunk_by(|a, b| margin.is_empty() && a.end + 1 == b.start);
    for (index, run) in runs.enumerate() {
        if index > 0 {
            job.write(&format!("\n{margin}"), Spot::new(file, run[0].start))?;
        }
        write(run[0].start..run[run.len() - 1].end)?;
    }
    Ok(())
}
