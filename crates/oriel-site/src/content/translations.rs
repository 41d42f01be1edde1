//! Which pages are one page in several languages.

use std::collections::HashMap;
use std::sync::Arc;

use super::entry::Entry;
use super::{Content, Edition, Routes};
use crate::data::Language;

/// For each entry: itself and its translations, in the order of the languages, if it has any.
pub(super) fn group(entries: &[Entry], routes: &Routes) -> Vec<Arc<[usize]>> {
    let mut all = vec![Arc::from([]); entries.len()];
    if entries.iter().all(|entry| entry.edition == 0) {
        return all;
    }
    let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, entry) in entries.iter().enumerate() {
        if routes.item(&entry.key) == Some(index) {
            let given = entry.document.front_matter().text("translationKey");
            let identity = given.ok_or(entry.untranslated_home());
            groups.entry(identity).or_default().push(index);
        }
    }
    for mut group in groups.into_values() {
        group.sort_by_key(|&index| entries[index].edition);
        group.dedup_by_key(|index| entries[*index].edition);
        if group.len() > 1 {
            let shared = Arc::<[usize]>::from(group);
            (shared.iter()).for_each(|&index| all[index] = Arc::clone(&shared));
        }
    }
    all
}

impl Content {
    /// Where each language leads from a page. A site in one language has none to list.
    pub(super) fn switcher(&self, current: &Edition, item: Option<usize>) -> Vec<Language> {
        if self.editions.len() == 1 {
            return Vec::new();
        }
        let translations = item.map_or(&[][..], |item| &self.items[item].translations);
        let language = |(number, edition): (usize, &Edition)| {
            let mut pages = translations.iter().map(|&it| &self.items[it]);
            let url = pages
                .find(|it| it.edition == number)
                .map(|it| &it.teaser.url);
            let about = &edition.about;
            Language {
                tag: about.language.clone(),
                name: about.language_name.clone(),
                direction: about.direction,
                url: url.unwrap_or(&about.url).clone(),
                translation: url.map(|url| format!("{}{url}", self.base.origin)),
                is_current: edition.folder == current.folder,
            }
        };
        self.editions.iter().enumerate().map(language).collect()
    }
}
