use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use chrono_tz::Tz;
use foldhash::HashMap;
use oriel_view::locale::hook::{Language, Offer, Translator};
use oriel_view::locale::tag;
use oriel_view::{Config, Error, ErrorKind, Files, Home, Result, Watched};
use serde::{Deserialize, Serialize};

use crate::catalog::{Catalog, MOST_KEPT};
use crate::language::Tongue;
use crate::{check, rust_source};

/// The translator that reads the Fluent files in `locales`. Its config section is `i18n`.
#[derive(Default)]
pub struct Fluent(Option<Ready>);

struct Ready {
    catalog: Arc<Watched<Catalog>>,
    offered: Vec<String>,
    zone: Option<Tz>,
    development: bool,
    /// The application's Rust, if it is at hand.
    sources: Files,
    languages: Mutex<HashMap<String, Arc<Tongue>>>,
}

#[derive(Deserialize, Serialize)]
struct Settings {
    default: String,
    languages: Vec<String>,
    prefix: bool,
    time_zone: Option<String>,
    root: String,
}

impl Fluent {
    /// A translator with English as its default.
    pub fn new() -> Self {
        Self::default()
    }

    fn ready(&self) -> &Ready {
        (self.0.as_ref()).expect("`Views` sets its translator up before any other use")
    }
}

impl Translator for Fluent {
    fn setup(&mut self, home: &Home, config: &Config, development: bool) -> Result<Offer> {
        let mut settings = Settings {
            default: "en".to_owned(),
            languages: Vec::new(),
            prefix: false,
            time_zone: None,
            root: "locales".to_owned(),
        };
        config.apply("i18n", &mut settings)?;
        let default = configured_tag("default", &settings.default)?;
        let zone = settings.time_zone.as_deref().map(configured_zone);

        let fallback = default.clone();
        let catalog = Watched::new(vec![home.files(&settings.root)], move |roots| {
            Ok(Catalog::load(&roots[0], fallback.clone()))
        });
        let loaded = catalog.get()?;
        if !development && let Some(fault) = loaded.faults.first() {
            return Err(fault.clone());
        }

        let listed = (settings.languages.iter()).map(|tag| configured_tag("languages", tag));
        let mut tags = listed.collect::<Result<Vec<_>>>()?;
        if tags.is_empty() {
            tags.extend(loaded.tags().map(str::to_owned));
        }
        let mut offered = Vec::new();
        if !tags.is_empty() || default != "en" || settings.prefix {
            offered.push(default.clone());
        }
        for tag in tags {
            if !offered.contains(&tag) {
                offered.push(tag);
            }
        }
        self.0 = Some(Ready {
            catalog: Arc::new(catalog),
            offered: offered.clone(),
            zone: zone.transpose()?,
            development,
            sources: home.files("src"),
            languages: Mutex::default(),
        });
        Ok(Offer {
            default,
            tags: offered,
            has_prefix: settings.prefix,
        })
    }

    fn language(&self, tag: &str) -> Arc<dyn Language> {
        let ready = self.ready();
        let mut kept = (ready.languages.lock()).unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = kept.get(tag) {
            return known.clone();
        }
        let catalog = Arc::clone(&ready.catalog);
        let tongue = Arc::new(Tongue::new(tag, catalog, ready.zone, ready.development));
        if kept.len() < MOST_KEPT {
            kept.insert(tag.to_owned(), Arc::clone(&tongue));
        }
        tongue
    }

    fn refresh(&self) {
        let catalog = &self.ready().catalog;
        if catalog.refresh()
            && let Ok(loaded) = catalog.get()
        {
            (loaded.faults.iter()).for_each(|fault| tracing::warn!("{fault}"));
        }
    }

    fn check(&self) -> Vec<Error> {
        let ready = self.ready();
        let catalog = match ready.catalog.get() {
            Ok(catalog) => catalog,
            Err(error) => return vec![error],
        };
        let mut faults = catalog.faults.clone();
        faults.extend(check::files(&catalog, &ready.offered));
        // Without messages, a function called `t` is the application's own.
        if !ready.offered.is_empty() {
            faults.extend(rust_source::check(&ready.sources, &catalog));
        }
        faults
    }

    fn require(&self, id: &str, arguments: Option<&[&str]>) -> Result<()> {
        check::usage(&*self.ready().catalog.get()?, id, arguments)
    }
}

impl fmt::Debug for Fluent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fluent").finish_non_exhaustive()
    }
}

fn configured_tag(key: &str, given: &str) -> Result<String> {
    tag::canonical(given).ok_or_else(|| {
        let message = format!("`i18n.{key}`: {given:?} is not a language such as `es` or `pt-BR`");
        Error::new(ErrorKind::Config, message)
    })
}

fn configured_zone(given: &str) -> Result<Tz> {
    given.parse().map_err(|_| {
        let message = format!("`i18n.time_zone`: {given:?} is not a zone such as `Europe/Madrid`");
        Error::new(ErrorKind::Config, message)
    })
}
