//! Faults between languages, and between messages and their uses.

use std::collections::BTreeSet;

use oriel_view::locale::tag;
use oriel_view::{Error, ErrorKind, Result, did_you_mean};

use crate::catalog::Catalog;
use crate::file::{Definition, Definitions, definitions};
use crate::needs::Needs;
use crate::{built_in, functions};

/// Each offered language against the default.
pub(crate) fn files(catalog: &Catalog, offered: &[String]) -> Vec<Error> {
    let model = written(catalog, &catalog.default);
    let own_words = built_in::definitions(built_in::MODEL);
    let mut faults = Vec::new();
    for tag in offered {
        let own = written(catalog, tag);
        let known: Definitions<'_> = model.clone().into_iter().chain(own.clone()).collect();
        for (id, definition) in &own {
            // A region is not blamed for its language's file.
            if definition.file.tag != *tag && offered.contains(&definition.file.tag) {
                continue;
            }
            let needs = Needs::of(definition.pattern, &known);
            let mut messages = broken_references(&needs, &known);
            messages.extend(match (own_words.get(id), model.get(id)) {
                _ if id.starts_with('-') => None,
                (Some(original), _) => unknown_arguments(id, &needs, original, &own_words),
                (None, Some(original)) => differences(id, tag, &needs, original, &model),
                (None, None) => Some(format!(
                    "the default language `{}` lacks the message `{id}`{}",
                    catalog.default,
                    did_you_mean(id, model.keys().chain(own_words.keys()))
                )),
            });
            let fault = |message| Error::new(ErrorKind::Data, message).at(definition.place());
            faults.extend(messages.into_iter().map(fault));
        }
        let is_lacking = |id: &String| !own.contains_key(id) && !id.starts_with('-');
        for (id, original) in model.iter().filter(|(id, _)| is_lacking(id)) {
            if !own_words.contains_key(id) {
                let message = format!("the language `{tag}` lacks the message `{id}`");
                faults.push(Error::new(ErrorKind::NotFound, message).at(original.place()));
            }
        }
    }
    faults
}

/// The fault of a use of a message.
pub(crate) fn usage(catalog: &Catalog, id: &str, given: Option<&[&str]>) -> Result<()> {
    let known = written(catalog, &catalog.default);
    let Some(definition) = known.get(id).filter(|_| !id.starts_with('-')) else {
        if id.starts_with(built_in::PREFIX)
            && built_in::definitions(built_in::MODEL).contains_key(id)
        {
            return Ok(());
        }
        let (default, hint) = (&catalog.default, did_you_mean(id, known.keys()));
        let message =
            format!("there is no message `{id}` in the default language `{default}`{hint}");
        return Err(Error::new(ErrorKind::NotFound, message));
    };
    let needed = Needs::of(definition.pattern, &known).arguments;
    match given.and_then(|given| needed.into_iter().find(|name| !given.contains(name))) {
        Some(name) => {
            let message = format!("the message `{id}` needs the argument `{name}`");
            Err(Error::new(ErrorKind::Data, message))
        }
        None => Ok(()),
    }
}

/// What the application has written for a language, or for one that it is a region of.
fn written<'a>(catalog: &'a Catalog, tag: &str) -> Definitions<'a> {
    let lineage: Vec<_> = tag::lineage(tag).collect();
    let files = |tag| catalog.files.iter().filter(move |file| file.tag == tag);
    definitions(lineage.into_iter().rev().flat_map(files))
}

fn broken_references(needs: &Needs<'_>, known: &Definitions<'_>) -> Vec<String> {
    let references = needs
        .references
        .iter()
        .filter(|id| !known.contains_key(*id));
    let functions = (needs.functions.iter()).filter(|name| !functions::NAMES.contains(name));
    references
        .map(|id| {
            format!(
                "there is no `{id}` to refer to{}",
                did_you_mean(id, known.keys())
            )
        })
        .chain(
            functions.map(|name| format!("`{name}` is not a function: use `NUMBER` or `DATETIME`")),
        )
        .collect()
}

fn differences<'a>(
    id: &str,
    tag: &str,
    needs: &Needs<'_>,
    original: &Definition<'a>,
    known: &Definitions<'a>,
) -> Option<String> {
    let expected = Needs::of(original.pattern, known).arguments;
    (needs.arguments != expected).then(|| {
        format!(
            "the message `{id}` takes {} in `{tag}`, but {} in `{}`",
            listed(&needs.arguments),
            listed(&expected),
            original.file.tag
        )
    })
}

/// A replacement for one of Oriel's messages may leave arguments out, but gets no others.
fn unknown_arguments<'a>(
    id: &str,
    needs: &Needs<'_>,
    original: &Definition<'a>,
    known: &Definitions<'a>,
) -> Option<String> {
    let given = Needs::of(original.pattern, known).arguments;
    let unknown = needs.arguments.iter().find(|name| !given.contains(*name))?;
    Some(format!(
        "the message `{id}` is given {}, and not `${unknown}`",
        listed(&given)
    ))
}

fn listed(arguments: &BTreeSet<&str>) -> String {
    let names: Vec<_> = arguments.iter().map(|name| format!("`${name}`")).collect();
    match names.is_empty() {
        true => "no argument".to_owned(),
        false => names.join(", "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_of_oriels_languages_has_all_its_words_with_the_same_arguments() {
        let arguments = |tag| {
            let all = built_in::definitions(tag);
            let of = |it: &Definition<'static>| Needs::of(it.pattern, &all).arguments;
            (all.iter().map(|(id, it)| (id.clone(), of(it)))).collect::<Vec<_>>()
        };
        let model = arguments(built_in::MODEL);
        assert!(model.len() > 50);
        for tag in ["ar", "de", "fr", "ja", "pt"] {
            assert_eq!(arguments(tag), model, "{tag}");
        }
        let accounts = model
            .iter()
            .filter(|(id, _)| id.starts_with("oriel-account-"));
        assert!(accounts.eq(&arguments("en")));
        let is_the_themes = |(id, _): &(String, _)| id.starts_with("oriel-site-");
        let theme = Vec::from_iter(model.into_iter().filter(is_the_themes));
        for tag in ["he", "zh"] {
            assert_eq!(arguments(tag), theme, "{tag}");
        }
    }
}
