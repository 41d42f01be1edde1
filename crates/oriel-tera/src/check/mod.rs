//! Faults that show in a template's source.

mod calls;

use oriel_view::{Error, Format, Views};

use crate::file::File;
use crate::syntax;

pub(crate) fn file(file: &File, views: &Views, has_own_t: bool) -> Vec<Error> {
    let (template, extension) = file.split_name();
    let format = extension.map_or(Some(Format::HTML), Format::named);
    let pieces = syntax::pieces(file.source.text());
    let caller = calls::Caller {
        views,
        template,
        format,
        has_own_t,
    };
    let mut faults = caller.check(&pieces);
    faults.sort_by_key(|(offset, _)| *offset);
    let locate = |(offset, fault): (usize, Error)| fault.at(file.source.place(offset));
    faults.into_iter().map(locate).collect()
}
