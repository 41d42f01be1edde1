//! The front matter that the config and the sections hand down.

use std::collections::{HashMap, HashSet};

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use serde_json::Value;

use super::Hugo;
use super::target::Target;
use crate::generator::{Page, Visibility, settings};
use crate::{Report, path};

pub(super) struct Cascade {
    target: Target,
    values: FrontMatter,
}

impl Cascade {
    pub(super) fn all(owner: &FrontMatter) -> Result<Vec<Self>> {
        let cascade = |mut values: FrontMatter| {
            let target = Target::new(&settings::table(
                values.get("target").or(values.get("_target")),
            ))?;
            values
                .values_mut()
                .retain(|key, _| !["target", "_target"].contains(&&**key));
            Ok(Self { target, values })
        };
        settings::tables(owner.get("cascade"))
            .into_iter()
            .map(cascade)
            .collect()
    }

    fn add_to(&self, front: &mut FrontMatter) {
        let own = front.values_mut();
        if let (Some(Value::Object(params)), Some(Value::Object(more))) =
            (own.get_mut("params"), self.values.get("params"))
        {
            settings::complete(params, more);
        }
        settings::complete(own, self.values.values());
    }
}

impl Hugo {
    /// A page's own front matter counts most, then that of the nearest section.
    pub(super) fn cascade(&self, pages: &mut [Page], report: &mut Report) {
        let (mut by_folder, mut unreadable) = (HashMap::new(), HashSet::new());
        for page in pages.iter().filter(|page| page.is_index) {
            let folder = path::parent(&page.path).to_lowercase();
            match Cascade::all(&page.front) {
                Ok(cascades) => drop(by_folder.insert(folder, cascades)),
                Err(error) => {
                    report.errors.push(
                        error
                            .context("this section is hidden")
                            .at(page.place_of("cascade")),
                    );
                    unreadable.insert(folder);
                }
            }
        }
        for page in pages {
            let language = self.language_of(page);
            let (kind, logical) = (language.kind(page), language.logical_path(page).to_owned());
            let own = path::parent(&page.path).to_lowercase();
            let folders =
                || path::lineage(&own).filter(|folder| folder.starts_with(&language.folder));
            let cascades = folders()
                .filter_map(|folder| by_folder.get(folder))
                .flatten();
            for cascade in cascades.chain(&language.cascade) {
                if cascade.target.covers(kind, &logical, &language.code) {
                    cascade.add_to(&mut page.front);
                }
            }
            if folders().any(|folder| unreadable.contains(folder)) {
                page.visibility = Visibility::Draft;
            }
        }
    }
}
