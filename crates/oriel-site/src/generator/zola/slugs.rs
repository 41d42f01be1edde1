//! How Zola makes names into parts of URLs.

use std::sync::LazyLock;

use regex::Regex;

use crate::generator::Page;
use crate::path;
use crate::project::Project;

static DATED: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r"^([0-9]{4}-[0-9]{2}-[0-9]{2}(?:T[0-9:.]+(?:Z|[+-][0-9]{2}:[0-9]{2}))?)\s?[_-](.+)$",
    )
    .expect("the expression is valid")
});

#[derive(Clone, Copy)]
pub(super) enum Slugs {
    /// Latin letters in lower case, digits and hyphens.
    On,
    /// All but what Windows forbids in a file's name.
    Safe,
    Off,
}

impl Slugs {
    pub(super) fn of(project: &Project, key: &str) -> Self {
        match project.config.text(&format!("slugify.{key}")).as_deref() {
            Some("safe") => Self::Safe,
            Some("off") => Self::Off,
            _ => Self::On,
        }
    }

    pub(super) fn make(self, name: &str) -> String {
        match self {
            Self::On => {
                let latin: String = name
                    .chars()
                    .map(|c| deunicode::deunicode_char(c).unwrap_or("-"))
                    .collect();
                let words = latin.split(|c: char| !c.is_ascii_alphanumeric());
                let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
                words.join("-").to_ascii_lowercase()
            }
            Self::Safe => name
                .trim_end_matches([' ', '.'])
                .replace(|c| "<>:\"/\\|?*".contains(c), ""),
            Self::Off => name.to_owned(),
        }
    }

    pub(super) fn place(self, page: &mut Page, keeps_dates: bool) {
        let own = match page.is_index {
            true => path::parent(&page.path).trim_end_matches('/'),
            false => path::without_extension(&page.path),
        };
        let (folder, name) = own.split_at(path::parent(own).len());
        let dated = DATED.captures(name);
        page.date = page
            .date
            .or_else(|| oriel_view::date::parse(&dated.as_ref()?[1]).ok());
        let name = dated
            .as_ref()
            .filter(|_| !keeps_dates)
            .map_or(name, |parts| &parts[2]);
        let (setting, wanted) = match (page.front.text("path"), page.front.text("slug")) {
            (Some(path), _) => ("path", path),
            _ if page.is_index && path::parent(&page.name).is_empty() => ("path", own.to_owned()),
            (_, slug) => (
                "slug",
                format!("{folder}{}", self.make(slug.as_deref().unwrap_or(name))),
            ),
        };
        page.move_to(path::file_key(&path::folder(&wanted)), &wanted, setting);
    }
}
