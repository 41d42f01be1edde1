//! Which pages are on show.

use std::collections::HashSet;

use chrono::{DateTime, FixedOffset};
use oriel_view::Error;
use rayon::prelude::*;

use super::schedule::Schedule;
use crate::generator::{Generator, Inventory, Page, Stems, Visibility};
use crate::project::Project;
use crate::site::Options;
use crate::{Report, path};

#[derive(Default)]
pub(super) struct Selection {
    pub(super) shown: Vec<Page>,
    /// The names of drafts, and of pages that are not due or have expired.
    pub(super) hidden: HashSet<String>,
    /// The folders that those are the pages of.
    pub(super) hidden_folders: HashSet<String>,
    /// The key that each unreadable file would have had.
    pub(super) broken: Vec<(String, Error)>,
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

impl Selection {
    pub(super) fn read(
        generator: &dyn Generator,
        project: &Project,
        inventory: &Inventory,
        options: &Options,
        report: &mut Report,
    ) -> Self {
        let stems = Stems::of(inventory);
        let read: Vec<_> = (inventory.pages.par_iter())
            .map(|file| Page::read(&project.files, file, &options.markdown, &stems))
            .collect();
        let (mut selection, mut pages) = (Self::default(), Vec::new());
        for (file, page) in inventory.pages.iter().zip(read) {
            match page {
                Ok(page) => pages.push(page),
                Err(error) => {
                    let (home, _) = stems.home_and_parent(&file.name);
                    selection.broken.push((home, error));
                }
            }
        }
        generator.arrange(project, &mut pages, report);
        for page in pages {
            match &page.visibility {
                Visibility::Broken(error) => selection.broken.push((page.home, error.clone())),
                _ if options.settings.drafts => selection.shown.push(page),
                Visibility::Draft => selection.hide(page),
                Visibility::Shown => selection.show_if_due(page, report),
            }
        }
        let folders = &selection.hidden_folders;
        let is_hidden = |page: &mut Page| {
            path::lineage(path::parent(&page.name)).any(|folder| folders.contains(folder))
        };
        let hidden = selection.shown.extract_if(.., is_hidden);
        selection.hidden.extend(hidden.map(|page| page.name));
        selection
    }

    fn show_if_due(&mut self, page: Page, report: &mut Report) {
        let schedule = Schedule::of(&page, &mut report.warnings);
        let changes = self.next_change.into_iter().chain(schedule.next_change);
        self.next_change = changes.min();
        match schedule.hidden {
            Some(why) => {
                report.warnings.push(why);
                self.hide(page);
            }
            None => self.shown.push(page),
        }
    }

    fn hide(&mut self, page: Page) {
        let folder = page.own_folder().filter(|folder| !folder.is_empty());
        self.hidden_folders.extend(folder.map(str::to_owned));
        self.hidden.insert(page.name);
    }
}
