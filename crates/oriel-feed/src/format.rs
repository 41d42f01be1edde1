use std::fmt;
use std::str::FromStr;

use oriel_view::{Error, Format, Result};
use serde::{Serialize, Serializer};

use crate::invalid;

/// A specification that a feed is written to. It parses from its name, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FeedFormat {
    /// `Atom`, version 1.0.
    Atom,
    /// `RSS 2.0`, or plain `RSS`.
    Rss2,
    /// `RSS 1.0`, which is RDF.
    Rss1,
    /// `RSS 0.91`.
    Rss091,
    /// `JSON Feed`, version 1.1.
    Json,
}

impl FeedFormat {
    pub(crate) fn answering(asked: Format) -> Self {
        match asked {
            _ if asked == Format::RSS => Self::Rss2,
            _ if asked == Format::RDF => Self::Rss1,
            _ if asked == Format::JSON_FEED || asked == Format::JSON => Self::Json,
            _ => Self::Atom,
        }
    }

    pub(crate) fn output(self) -> Format {
        match self {
            Self::Atom => Format::ATOM,
            Self::Rss2 | Self::Rss091 => Format::RSS,
            Self::Rss1 => Format::RDF,
            Self::Json => Format::JSON_FEED,
        }
    }
}

impl FromStr for FeedFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match &*name.to_ascii_lowercase().replace([' ', '-', '_'], "") {
            "atom" | "atom1.0" => Ok(Self::Atom),
            "rss" | "rss2" | "rss2.0" => Ok(Self::Rss2),
            "rdf" | "rss1" | "rss1.0" => Ok(Self::Rss1),
            "rss0.91" => Ok(Self::Rss091),
            "json" | "jsonfeed" | "jsonfeed1.1" => Ok(Self::Json),
            _ => Err(invalid(format!(
                "`{name}` is not a feed format: write `Atom`, `RSS 2.0`, `RSS 1.0`, `RSS 0.91` or \
                 `JSON Feed`"
            ))),
        }
    }
}

impl fmt::Display for FeedFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Atom => "Atom",
            Self::Rss2 => "RSS 2.0",
            Self::Rss1 => "RSS 1.0",
            Self::Rss091 => "RSS 0.91",
            Self::Json => "JSON Feed",
        })
    }
}

impl Serialize for FeedFormat {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
