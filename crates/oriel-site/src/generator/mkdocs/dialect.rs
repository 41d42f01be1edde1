//! The Markdown that MkDocs reads.

use oriel_markdown::Markdown;

use crate::project::Project;

pub(super) fn markdown(_project: &Project, markdown: Markdown) -> Markdown {
    markdown
}
