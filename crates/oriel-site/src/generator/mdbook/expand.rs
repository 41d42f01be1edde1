//! mdBook's `{{#include …}}` and its relatives.

use std::ops::Range;

use oriel_markdown::shortcodes::{Arguments, Call};
use oriel_view::{Error, ErrorKind, Result, Source};

use crate::generator::expansion::{Job, Spot, lines_of};
use crate::generator::{Expander, Published};
use crate::{Report, path};

struct Links;

pub(super) fn expander<'a>(
    _site: &'a Published<'a>,
    _report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    Some(Box::new(Links))
}

impl Expander for Links {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        expand(job, &job.page.stored, &job.page.source, job.body())
    }
}

/// Writes a range of the file `stored`.
fn expand(job: &Job<'_>, stored: &str, file: &Source, range: Range<usize>) -> Result<()> {
    let text = &file.text()[..range.end];
    let (mut copied, mut at, mut looked_to) = (range.start, range.start, 0);
    while let Some(start) = text[at..].find("{{").map(|found| at + found) {
        at = start + 1;
        // An escape covers all up to the last `}}` of its line.
        if text[copied..start].ends_with('\\')
            && text[start..].starts_with("{{#")
            && start >= looked_to
        {
            let line = text[start..].lines().next().unwrap_or_default();
            looked_to = start + line.len();
            if let Some(end) = line.rfind("}}") {
                job.copy(file, copied..start - 1)?;
                (copied, at) = (start, start + end);
                continue;
            }
        }
        let Some(inside) = text[start + 2..].trim_start().strip_prefix('#') else {
            continue;
        };
        let Some((inside, after)) = inside.split_once('}') else {
            break;
        };
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let rest = inside.trim_start_matches(is_word);
        let kind = &inside[..inside.len() - rest.len()];
        at = text.len() - after.len();
        let is_known = [
            "include",
            "rustdoc_include",
            "playground",
            "playpen",
            "title",
        ]
        .contains(&kind)
            && rest.starts_with(char::is_whitespace)
            && !rest.trim().is_empty();
        if after.starts_with('}') && (is_known || is_of_a_preprocessor(job, kind)) {
            job.copy(file, copied..start)?;
            follow(job, kind, rest.trim(), stored, Spot::new(file, start))?;
            at += 1;
            copied = at;
        }
    }
    job.copy(file, copied..range.end)
}

/// `[preprocessor.quiz]` reads `{{#quiz …}}`, and `[preprocessor.tabs]` `{{#endtab }}`.
fn is_of_a_preprocessor(job: &Job<'_>, kind: &str) -> bool {
    let kind = kind.strip_prefix("end").unwrap_or(kind).replace('_', "-");
    let is_set =
        |name: &str| (job.site.project.config.get(&format!("preprocessor.{name}"))).is_some();
    is_set(&kind) || is_set(&format!("{kind}s"))
}

fn follow(job: &Job<'_>, kind: &str, rest: &str, from: &str, at: Spot<'_>) -> Result<()> {
    let (folder, mut words) = ([path::parent(from)], rest.split_whitespace());
    let target = words.next().unwrap_or_default();
    match kind {
        "title" => {
            job.title.set(Some(rest.to_owned()));
            Ok(())
        }
        "playground" | "playpen" => job.include(&folder, target, "", at, |stored, file| {
            let info = Vec::from_iter(["rust"].into_iter().chain(words)).join(",");
            job.write(&format!("```{info}\n"), at)?;
            let code = file.text().strip_suffix('\n').unwrap_or(file.text());
            expand(job, stored, file, 0..code.len())?;
            job.write("\n```\n", at)
        }),
        "include" | "rustdoc_include" => {
            let (name, part) = target.split_once(':').unwrap_or((target, ""));
            job.include(&folder, name, part, at, |stored, file| {
                let lines = select(file.text(), part, kind == "include");
                let lines = lines.unwrap_or_else(|| {
                    let message = format!("`{stored}` has no line with `ANCHOR: {part}`");
                    job.fail(Error::new(ErrorKind::NotFound, message), at);
                    Vec::new()
                });
                write_lines(job, stored, file, &lines)
            })
        }
        _ => {
            let call = Call::new(kind, Arguments::of(rest), at.offset);
            (job.or_missing(&call, None, at)).map_or(Ok(()), |html| job.keep(&html.before, at))
        }
    }
}

/// A line, and whether it is one that was asked for.
type Line = (Range<usize>, bool);

/// The lines to write for `2`, `2:5`, `:5`, `2:` or an anchor's name. `None` for a missing anchor.
fn select(text: &str, part: &str, is_cut: bool) -> Option<Vec<Line>> {
    let mut lines = lines_of(text, 0..text.len());
    lines.pop_if(|line| line.start == line.end);
    let mut bounds = part.split(':');
    let (first, last) = (bounds.next().unwrap_or_default(), bounds.next());
    let mut lines: Vec<Line> = match first.parse::<usize>() {
        Err(_) if !first.is_empty() => anchored(text, lines, first, is_cut)?,
        first => {
            let first = first.ok().map(|first| first.max(1));
            let last = last.map_or(first, |last| last.parse().ok());
            let wanted = first.unwrap_or(1)..=last.unwrap_or(usize::MAX);
            let mark = |(line, number)| (line, wanted.contains(&number));
            lines.into_iter().zip(1..).map(mark).collect()
        }
    };
    lines.retain(|&(_, is_wanted)| is_wanted || !is_cut);
    Some(lines)
}

/// All lines but the anchors' own. A cut takes only the first stretch with this name.
fn anchored(text: &str, lines: Vec<Range<usize>>, name: &str, is_cut: bool) -> Option<Vec<Line>> {
    let (mut kept, mut is_inside, mut is_found) = (Vec::new(), false, false);
    for line in lines {
        let named = |mark| {
            let after = text[line.clone()].split_once(mark)?.1.trim_start();
            let mut words = after.split(|c: char| !c.is_alphanumeric() && !"_-".contains(c));
            words.next().filter(|word| !word.is_empty())
        };
        match (named("ANCHOR:"), named("ANCHOR_END:")) {
            (_, Some(ended)) if is_inside && ended == name && is_cut => break,
            (_, Some(ended)) if is_inside => is_inside = ended != name,
            (Some(started), _) if started == name => (is_inside, is_found) = (true, true),
            (None, None) => kept.push((line, is_inside)),
            _ => {}
        }
    }
    is_found.then_some(kept)
}

/// The lines that were not asked for are marked as hidden.
fn write_lines(job: &Job<'_>, stored: &str, file: &Source, lines: &[Line]) -> Result<()> {
    let runs =
        lines.chunk_by(|(a, is_wanted), (b, too)| *is_wanted && *too && a.end + 1 == b.start);
    for (index, run) in runs.enumerate() {
        let ((first, is_wanted), (last, _)) = (&run[0], &run[run.len() - 1]);
        let gap = if index == 0 { "" } else { "\n" };
        let mark = if *is_wanted { "" } else { "# " };
        job.write(&format!("{gap}{mark}"), Spot::new(file, first.start))?;
        expand(job, stored, file, first.start..last.end)?;
    }
    Ok(())
}
