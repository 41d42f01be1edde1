//! `::: name`, for which mkdocstrings and its like would document some Python.

use oriel_markdown::shortcodes::{Arguments, Call};
use oriel_view::{Result, Source};

use super::{Stage, extension, indentation, plugin};
use crate::generator::expansion::{Job, Spot, escape};
use crate::project::Project;

pub(super) struct Markers {
    /// The shortcode that stands in for the plugin.
    name: &'static str,
}

impl Markers {
    pub(super) fn of(project: &Project) -> Option<Self> {
        let names = [
            "mkdocstrings",
            "mkdocs-click",
            "mkdocs-typer",
            "mkautodoc",
            "mkapi",
        ];
        let is_set =
            |name: &&str| plugin(project, name).is_some() || extension(project, name).is_some();
        names.into_iter().find(is_set).map(|name| Self { name })
    }

    fn write(&self, job: &Job<'_>, target: &str, at: Spot<'_>) -> Result<()> {
        let call = Call::new(self.name, Arguments::of(target), at.offset);
        let named = || format!("<p><code>{}</code></p>", escape(target));
        let html = job.or_missing(&call, None, at);
        job.keep(&html.map_or_else(named, |html| html.before), at)?;
        job.write("\n\n", at)
    }
}

impl Stage for Markers {
    fn expand(&self, job: &Job<'_>, file: &Source) -> Result<()> {
        let mut start = job.body().start;
        if !file.text().contains(":::") {
            return job.copy(file, start..file.text().len());
        }
        // The run of marks that opened a block of code, and how far in a marker's options are.
        let (mut fence, mut options) = (None::<&str>, None);
        for line in file.text()[start..].split_inclusive('\n') {
            let (margin, text) = (indentation(line).len(), line.trim());
            let range = start..start + line.len();
            start = range.end;
            options = options.filter(|&outer| margin > outer && !text.is_empty());
            if options.is_some() {
                continue;
            }

            let marks = &text[..text.len() - text.trim_start_matches(['`', '~']).len()];
            let target = text.trim_start_matches(['#', ' ']).strip_prefix(":::");
            let target = target.map(str::trim).filter(|name| !name.is_empty());
            match (fence, target) {
                (Some(opening), _) if marks == text && marks.starts_with(opening) => fence = None,
                (None, _) if marks.len() >= 3 && !text[marks.len()..].contains('`') => {
                    fence = Some(marks)
                }
                (None, Some(target)) if !target.contains([' ', ':']) => {
                    let at = Spot::new(file, range.start + margin);
                    job.write("\n", at)?;
                    job.copy(file, range.start..at.offset)?;
                    self.write(job, target, at)?;
                    options = Some(margin);
                    continue;
                }
                _ => {}
            }
            job.copy(file, range)?;
        }
        Ok(())
    }
}
