//! Faults that the compiler cannot see.

use std::collections::HashSet;

use oriel_view::{Error, Format, Result, Steering, Views, asset};

use crate::support::{Mention, Template};

/// An error for each action, asset, partial or layout that the template at `path` names in vain.
pub(crate) fn mentions(path: &str, template: &Template, views: &Views) -> Vec<Error> {
    let check = |mention: &Mention| match *mention {
        Mention::Action(name) => views.urls().params(name).map(drop),
        Mention::Asset(name) => views.urls().build(&asset(name)).map(drop),
        Mention::Template(name) => exists(name, path, template.format(), views),
    };
    (template.mentions.iter())
        .filter_map(|(mention, at)| Some(check(mention).err()?.at(template.place_of(*at))))
        .collect()
}

fn exists(name: &str, caller: &str, format: Format, views: &Views) -> Result<()> {
    let require = |format| views.require(name, caller, Steering::new().format(format));
    // A partial may be in another format than its caller, as an icon in a page is.
    let others = [Format::HTML, Format::SVG, Format::XML];
    require(format).or_else(
        |error| match others.into_iter().any(|it| require(it).is_ok()) {
            true => Ok(()),
            false => Err(error),
        },
    )
}

/// The first id that two elements in `markup` share.
pub(crate) fn repeated_id(markup: &str) -> Option<&str> {
    let mut seen = HashSet::new();
    (markup.split('<').skip(1))
        .filter_map(|rest| {
            let (tag, _) = rest.split_once('>')?;
            Some(tag.split_once(" id=\"")?.1.split_once('"')?.0)
        })
        .find(|id| !seen.insert(*id))
}
