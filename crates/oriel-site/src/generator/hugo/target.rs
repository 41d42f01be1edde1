//! Which pages a cascade or a permalink is for.

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use regex::Regex;

use crate::generator::patterns::{self, Star};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Home,
    Page,
    Section,
    Taxonomy,
    Term,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Home => "home",
            Self::Page => "page",
            Self::Section => "section",
            Self::Taxonomy => "taxonomy",
            Self::Term => "term",
        }
    }
}

pub(super) struct Target {
    path: Filter,
    kind: Filter,
    language: Filter,
    environment: Filter,
}

/// Globs, each with whether it admits what it matches. The first that matches decides.
pub(super) struct Filter(Vec<(Regex, bool)>);

impl Target {
    pub(super) fn new(table: &FrontMatter) -> Result<Self> {
        let filter = |keys: &[&str], start: &str| {
            let patterns = keys.iter().flat_map(|key| table.list(key));
            Filter::new(patterns.map(|pattern| pattern.to_lowercase()), start)
        };
        Ok(Self {
            path: filter(&["path"], "{,/}")?,
            kind: filter(&["kind"], "")?,
            language: filter(&["lang", "sites.matrix.languages"], "")?,
            environment: filter(&["environment"], "")?,
        })
    }

    pub(super) fn covers(&self, kind: Kind, logical_path: &str, language: &str) -> bool {
        self.kind.admits(kind.name())
            && self.language.admits(language)
            && self.environment.admits("production")
            && self.path.admits(&format!(
                "/{}",
                logical_path.to_lowercase().replace(' ', "-")
            ))
    }
}

impl Filter {
    /// Each pattern gets `start` in front. One that opens with `! ` refuses what it matches.
    pub(super) fn new(patterns: impl IntoIterator<Item = String>, start: &str) -> Result<Self> {
        let rule = |pattern: String| {
            let (pattern, admits) = pattern
                .strip_prefix("! ")
                .map_or((&*pattern, true), |rest| (rest, false));
            Ok((
                patterns::glob(&format!("{start}{pattern}"), Star::InOneFolder)?,
                admits,
            ))
        };
        patterns
            .into_iter()
            .map(rule)
            .collect::<Result<_>>()
            .map(Self)
    }

    pub(super) fn admits(&self, name: &str) -> bool {
        match self.0.iter().find(|(pattern, _)| pattern.is_match(name)) {
            Some((_, admits)) => *admits,
            None => self.0.iter().all(|(_, admits)| !admits),
        }
    }
}
