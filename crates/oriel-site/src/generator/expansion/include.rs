//! Other files in a page.

use std::ops::Range;

use oriel_view::{Error, ErrorKind, Result, Source};

use super::{Job, Spot};
use crate::path;

/// What looking for a file counts for, in bytes.
const LOOK_UP: usize = 4096;

impl Job<'_> {
    /// The stored name of `name` in the first of these folders that has it. No name leads out of
    /// the project, by `..` or by a link.
    pub(crate) fn find(&self, folders: &[&str], name: &str) -> Result<String> {
        let (files, mut missing) = (&self.site.project.files, None);
        let inside = folders.iter().filter_map(|folder| path::join(folder, name));
        for stored in inside.filter(|_| !name.starts_with('/')) {
            self.charge(LOOK_UP)?;
            self.reads.borrow_mut().files.insert(stored.clone());
            if files.info(&stored).is_some() {
                return Ok(stored);
            }
            missing.get_or_insert(stored);
        }
        let message = match missing {
            _ if name.contains("://") => format!("`{name}` is not fetched: keep a copy instead"),
            Some(stored) => format!("there is no file `{stored}` inside the project to include"),
            None => format!("`{name}` is outside the project, so it is not included"),
        };
        Err(Error::new(ErrorKind::NotFound, message))
    }

    /// Reads a file that [`find`](Self::find) has found.
    pub(crate) fn read(&self, stored: &str) -> Result<Source> {
        let file = self.site.markdown.read(&self.site.project.files, stored)?;
        self.charge(file.text().len())?;
        Ok(file)
    }

    /// Finds and reads a file, and has `expand` write the `part` of it that is asked for. A missing
    /// file, a cycle and too many levels are faults of the page, which goes on without it.
    pub(crate) fn include(
        &self,
        folders: &[&str],
        name: &str,
        part: &str,
        at: Spot<'_>,
        expand: impl FnOnce(&str, &Source) -> Result<()>,
    ) -> Result<()> {
        let found = self.find(folders, name).and_then(|stored| {
            let label = match part {
                "" => stored.clone(),
                _ => format!("{stored}:{part}"),
            };
            self.refuse_cycle(&label)?;
            Ok((self.read(&stored)?, stored, label))
        });
        let (file, stored, label) = match found {
            Ok(found) => found,
            Err(error) => {
                self.fail(error, at);
                return self.charge(0).map_err(|error| at.locate(error));
            }
        };
        self.including.borrow_mut().push(label);
        let result = self.nested(at, || expand(&stored, &file));
        self.including.borrow_mut().pop();
        result
    }

    fn refuse_cycle(&self, label: &str) -> Result<()> {
        let including = self.including.borrow();
        let outer = std::iter::once(&self.page.stored).chain(&*including);
        let chain = outer
            .map(String::as_str)
            .skip_while(|&outer| outer != label);
        match Vec::from_iter(chain).join(" → ") {
            chain if chain.is_empty() => Ok(()),
            chain => {
                let message = format!("this include makes a cycle: {chain} → {label}");
                Err(Error::new(ErrorKind::Limit, message))
            }
        }
    }
}

/// The lines in a range of a text, without their ends. A final line end starts an empty line.
pub(crate) fn lines_of(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let mut start = range.start;
    let locate = |line: &str| {
        start += line.len() + 1;
        start - line.len() - 1..start - 1
    };
    text[range].split('\n').map(locate).collect()
}
