//! A site's config section.

use std::collections::HashSet;

use oriel_dispatch::{Error, Result};
use oriel_view::locale::tag;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) folder: String,
    pub(crate) title: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) author: Option<String>,
    pub(crate) language: Option<String>,
    pub(crate) languages: Vec<String>,
    pub(crate) per_page: usize,
    pub(crate) feed_entries: usize,
    pub(crate) drafts: bool,
    pub(crate) shortcodes: bool,
    pub(crate) mermaid: Option<String>,
    #[cfg(feature = "pod")]
    pub(crate) pod: oriel_pod::Pod,
}

impl Settings {
    pub(crate) fn new(folder: String) -> Self {
        Self {
            folder,
            title: None,
            description: None,
            author: None,
            language: None,
            languages: Vec::new(),
            per_page: 20,
            feed_entries: 20,
            drafts: false,
            shortcodes: false,
            mermaid: None,
            #[cfg(feature = "pod")]
            pod: oriel_pod::Pod::new().top_level(2),
        }
    }

    pub(crate) fn verify(&self, section: &str) -> Result {
        let fault = |key, why: &str| Err(Error::internal(format!("`{section}.{key}` {why}")));
        if self.per_page == 0 {
            return fault("per_page", "must be at least 1");
        }
        let mut tags = HashSet::new();
        for code in &self.languages {
            match tag::canonical(code)
                .filter(|_| code.trim() == code)
                .map(|tag| tags.insert(tag))
            {
                Some(true) => {}
                Some(false) => return fault("languages", &format!("has `{code}` twice")),
                None => {
                    let why = format!("has `{code}`, which is no language such as `es` or `pt-BR`");
                    return fault("languages", &why);
                }
            }
        }
        Ok(())
    }
}
