//! Oriel's own words. The English of the core's stands where they are used, so that it needs no
//! translator.

use std::sync::LazyLock;

use oriel_view::Source;

use crate::file::{self, Definitions, File};

macro_rules! files {
    ($($tag:literal / $name:literal),* $(,)?) => {
        &[$(($tag, include_str!(concat!("../locales/", $tag, "/", $name, ".ftl")))),*]
    };
}

/// Each file's language and text.
pub(crate) const FILES: &[(&str, &str)] = files![
    "ar" / "accounts",
    "ar" / "oriel",
    "ar" / "site",
    "de" / "accounts",
    "de" / "oriel",
    "de" / "site",
    "en" / "accounts",
    "es" / "accounts",
    "es" / "oriel",
    "es" / "site",
    "fr" / "accounts",
    "fr" / "oriel",
    "fr" / "site",
    "he" / "site",
    "ja" / "accounts",
    "ja" / "oriel",
    "ja" / "site",
    "pt" / "accounts",
    "pt" / "oriel",
    "pt" / "site",
    "zh" / "site",
];

/// What their ids start with.
pub(crate) const PREFIX: &str = "oriel-";

/// The language by which an application's replacements for them are judged.
pub(crate) const MODEL: &str = "es";

pub(crate) static PARSED: LazyLock<Vec<File>> = LazyLock::new(|| {
    let parse = |(tag, text): &(&str, &str)| {
        let (file, faults) = File::parse(tag, Source::new(format!("oriel-i18n/{tag}"), text));
        debug_assert!(faults.is_empty(), "{faults:?}");
        file
    };
    FILES.iter().map(parse).collect()
});

/// Oriel's own messages in one language.
pub(crate) fn definitions(tag: &str) -> Definitions<'static> {
    file::definitions(files(tag))
}

pub(crate) fn files(tag: &str) -> Vec<&'static File> {
    PARSED.iter().filter(|file| file.tag == tag).collect()
}
