//! Oriel's own words. The English of the core's stands where they are used, so that it needs no
//! translator.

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
