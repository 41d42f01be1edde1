//! Retells what went wrong in a render, in the terms of the stash.

use std::ops::Range;

use oriel_view::{Error, ErrorKind, Render, Source, did_you_mean};
use tera::Context;

use crate::escaping::Variants;
use crate::file::Library;

/// `cause` is the latest error of a helper. If that is what stopped Tera, it keeps its kind, and
/// its place if it has one.
#[cold]
pub(crate) fn explain(
    error: &tera::Error,
    cause: Option<Error>,
    job: &Render<'_>,
    context: &Context,
    library: &Library,
    variants: &Variants,
) -> Error {
    let tera::ErrorKind::RenderingError(report) = error.kind() else {
        return Error::new(ErrorKind::Render, sentence(&error.to_string()));
    };
    let (key, span) = variants.original(report);
    let source = library.files.get(key).map(|file| &file.source);
    (cause.filter(|cause| cause.message() == report.message()))
        .or_else(|| undefined(report.message(), &span, source?, job, context))
        .unwrap_or_else(|| Error::new(ErrorKind::Render, sentence(report.message())))
        .at(library.place(key, span.start))
}

/// Tera has many ways to say that a path such as `book.title` leads nowhere.
fn undefined(
    message: &str,
    span: &Range<usize>,
    source: &Source,
    job: &Render<'_>,
    context: &Context,
) -> Option<Error> {
    let signs = [
        "is not defined",
        "`undefined`",
        "is undefined",
        "an undefined",
    ];
    if !signs.iter().any(|sign| message.contains(sign)) {
        return None;
    }
    let in_path = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '?');
    let start = (source.text().get(..span.start)?.trim_end_matches(in_path)).len();
    let mut after = source.text().get(span.end..)?;
    // Unless Tera names the step that failed, it points only at the first.
    if !message.contains("is not defined") {
        after = after.trim_start_matches(in_path);
    }
    let path = source.text().strip_suffix(after)?;
    let path = path.get(start..)?;
    if path.starts_with(['.', '?']) || !path.chars().all(in_path) || after.starts_with('(') {
        return None;
    }

    let plain = path.replace('?', "");
    let listed = (message.split_once(" Available ")).and_then(|(_, list)| list.split_once(": "));
    let listed = listed.into_iter().flat_map(|(_, names)| names.split(", "));
    let keys = job.stash().iter().map(|(key, _)| key);
    let root = plain.split('.').next()?;
    let hint = match plain.rsplit_once('.') {
        None if context.contains_key(root) => format!(
            " as this component sees it: pass it as an argument, or declare it as `@{root}`"
        ),
        None => did_you_mean(root, listed.chain(keys)),
        Some((parent, field)) => {
            let parent = context
                .get(root)
                .and_then(|value| match parent.split_once('.') {
                    Some((_, rest)) => value.get_from_path(rest)?.as_map(),
                    None => value.as_map(),
                });
            let fields = parent.into_iter().flatten();
            did_you_mean(
                field,
                listed.chain(fields.filter_map(|(key, _)| key.as_str())),
            )
        }
    };
    let error = Error::new(
        ErrorKind::Data,
        format!("`{path}` is not in the stash{hint}"),
    );
    Some(error.at(source.place(start)))
}

/// One of Tera's messages, to stand after a colon.
pub(crate) fn sentence(message: &str) -> String {
    let mut sentence = message.trim_end_matches('.').to_owned();
    if message.chars().nth(1).is_some_and(char::is_lowercase)
        && let Some(first) = sentence.get_mut(..1)
    {
        first.make_ascii_lowercase();
    }
    sentence
}

pub(crate) fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(before)?;
    Some(rest.split_once(after)?.0)
}
