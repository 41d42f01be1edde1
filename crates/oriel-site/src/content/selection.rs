//! Which pages and files are on show.

use std::collections::HashSet;

use chrono::{DateTime, FixedOffset, Utc};
use oriel_markdown::FileName;
use oriel_view::{Error, ErrorKind, Result};

use super::assets::{self, Asset};
use super::readings::Readings;
use crate::Report;
use crate::generator::{Address, Addresses, File, Generator, Inventory, Page, Stems, Visibility};
use crate::options::Options;
use crate::path::{self, Base};
use crate::project::Project;

#[derive(Default)]
pub(super) struct Selection {
    pub(super) shown: Vec<Page>,
    /// Pages that have no URL, but may be read by others.
    pub(super) data: Vec<Page>,
    /// The names of the pages that are left out.
    pub(super) hidden: HashSet<String>,
    /// The `home` of each folder that is to have no page, not even a listing.
    pub(super) absent: HashSet<String>,
    /// The key that each unreadable file would have had.
    pub(super) broken: Vec<(String, Error)>,
    pub(super) assets: Vec<Asset>,
    pub(super) addresses: Vec<(String, Address)>,
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

impl Selection {
    pub(super) fn read(
        generator: &dyn Generator,
        project: &Project,
        inventory: &Inventory,
        options: &Options,
        base: &Base,
        readings: &mut Readings,
        report: &mut Report,
    ) -> Self {
        let stems = Stems::of(inventory);
        let place = |file: &File, source, front| Page::new(file, source, front, &stems);
        let read = readings.read(&project.files, &inventory.pages, options, place);
        let (mut selection, mut pages) = (Self::default(), Vec::new());
        let mut closed = HashSet::new();
        for (file, page) in inventory.pages.iter().zip(read) {
            match page {
                Ok(page) => pages.push(page),
                Err(mut error) => {
                    if let Some(folder) = folder_in_doubt(project, file) {
                        closed.insert(folder.to_owned());
                        error = error.context("all in this folder is hidden");
                    }
                    let (home, _) = stems.home_and_parent(&file.path);
                    selection.broken.push((home, error));
                }
            }
        }
        generator.arrange(project, &mut pages, report);
        for page in &mut pages {
            if options.settings.drafts {
                if matches!(page.visibility, Visibility::Draft) {
                    page.visibility = Visibility::Shown;
                }
            } else if selection.is_withheld(generator, page, report) {
                page.visibility = Visibility::Draft;
                closed.extend(page.governed_folder().map(str::to_owned));
            }
        }
        let is_closed =
            |name: &str| path::lineage(path::parent(name)).any(|folder| closed.contains(folder));
        for page in pages
            .iter_mut()
            .filter(|page| is_closed(&page.name) || is_closed(&page.path))
        {
            page.visibility = Visibility::Draft;
        }
        selection.assets = assets::place(inventory, &pages, is_closed);
        pages.into_iter().for_each(|page| selection.sort_in(page));

        let mut addresses = Addresses::new(base, selection.absent.clone());
        generator.addresses(project, &selection.shown, &selection.data, &mut addresses);
        selection.addresses.extend(addresses.by_key);
        selection
    }

    /// Whether a page is a draft, is outside its time, or may be either.
    fn is_withheld(&mut self, generator: &dyn Generator, page: &Page, report: &mut Report) -> bool {
        match page.visibility {
            Visibility::Draft => true,
            Visibility::Excluded => false,
            _ => (self.is_draft_or_not_due(generator, page, report)).unwrap_or_else(|doubt| {
                report.warnings.push(doubt.context("this page is hidden"));
                true
            }),
        }
    }

    fn is_draft_or_not_due(
        &mut self,
        generator: &dyn Generator,
        page: &Page,
        report: &mut Report,
    ) -> Result<bool> {
        if generator.is_draft(page)? {
            return Ok(true);
        }
        let (schedule, now) = (generator.schedule(page)?, Utc::now());
        let (hidden, next_change) = match (&schedule.start, &schedule.end) {
            (_, Some(end)) if end.0 <= now => (Some(("since it expired", end)), None),
            (Some(start), _) if start.0 > now => (Some(("until its date", start)), Some(start.0)),
            (_, end) => (None, end.as_ref().map(|(date, _)| *date)),
        };
        self.next_change = self.next_change.into_iter().chain(next_change).min();
        report.warnings.extend(hidden.map(|(why, (date, key))| {
            let message = format!("this page is hidden {why}, {}", date.to_rfc3339());
            Error::new(ErrorKind::Data, message).at(page.place_of(key))
        }));
        Ok(hidden.is_some())
    }

    fn sort_in(&mut self, page: Page) {
        if page.is_index
            && !page.home.is_empty()
            && !matches!(page.visibility, Visibility::Shown | Visibility::Broken(_))
        {
            self.absent.insert(page.home.clone());
        }
        match &page.visibility {
            Visibility::Shown => self.shown.push(page),
            Visibility::Broken(error) => self.broken.push((page.home, error.clone())),
            Visibility::Draft | Visibility::Excluded => drop(self.hidden.insert(page.name)),
            Visibility::Data => {
                self.hidden.insert(page.name.clone());
                self.data.push(page);
            }
            Visibility::Moved(url) => {
                let aliases = page
                    .aliases
                    .iter()
                    .filter_map(|(_, alias)| path::page_key(alias));
                let own = [&page.key]
                    .into_iter()
                    .chain(&page.former_key)
                    .chain(&page.other_keys);
                let keys = own.cloned().chain(aliases);
                self.addresses
                    .extend(keys.map(|key| (key, Address::Redirect(url.clone()))));
                self.data.push(page);
            }
        }
    }
}

/// The folder of an index that cannot be read, if that may have been meant to hide it.
fn folder_in_doubt<'a>(project: &Project, file: &'a File) -> Option<&'a str> {
    FileName::of_stem(path::without_extension(&file.path))
        .is_index()
        .then_some(())?;
    let text = project.files.read(&file.stored).unwrap_or_default();
    let head = String::from_utf8_lossy(&text[..text.len().min(4096)]).to_lowercase();
    let folder = path::parent(&file.name);
    let hides_own = !folder.is_empty()
        && ["draft", "publish", "expiry"]
            .iter()
            .any(|word| head.contains(word));
    (hides_own || head.contains("cascade")).then_some(folder)
}
