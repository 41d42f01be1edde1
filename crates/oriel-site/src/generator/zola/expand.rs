//! What Zola does to a page before it reads the Markdown.

use crate::Report;
use crate::generator::{Expander, Published};

pub(super) fn expander<'a>(
    _site: &'a Published<'a>,
    _report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    None
}
