use std::collections::BTreeMap;

use oriel_view::Result;
use serde::{Deserialize, Serialize};

use crate::header::Header;
use crate::mailbox::check;
use crate::{Mailbox, charset, data, dkim};

/// The config section `[views.mail]`.
#[derive(Debug, Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) from: Option<Mailbox>,
    pub(crate) reply_to: Option<Mailbox>,
    #[serde(deserialize_with = "data::mailboxes")]
    pub(crate) bcc: Vec<Mailbox>,
    pub(crate) envelope_from: Option<Mailbox>,
    pub(crate) headers: BTreeMap<String, String>,
    pub(crate) prefix: String,
    pub(crate) layout: Option<String>,
    pub(crate) default_view: Option<String>,
    pub(crate) charset: String,
    pub(crate) attachment_roots: Vec<String>,
    pub(crate) max_bytes: u64,
    pub(crate) dkim: dkim::Settings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            from: None,
            reply_to: None,
            bcc: Vec::new(),
            envelope_from: None,
            headers: BTreeMap::new(),
            prefix: String::new(),
            layout: None,
            default_view: None,
            charset: "utf-8".to_owned(),
            attachment_roots: Vec::new(),
            max_bytes: 25 << 20,
            dkim: dkim::Settings::default(),
        }
    }
}

impl Settings {
    pub(crate) fn prefixed(&self, template: &str) -> String {
        match (self.prefix.trim_matches('/'), template.strip_prefix('/')) {
            (_, Some(from_root)) => from_root.to_owned(),
            ("", None) => template.to_owned(),
            (prefix, None) => format!("{prefix}/{template}"),
        }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        check("from", &self.from)?;
        check("reply_to", &self.reply_to)?;
        check("bcc", &self.bcc)?;
        check("envelope_from", &self.envelope_from)?;
        charset::encode("", &self.charset)?;
        (self.headers.iter()).try_for_each(|(name, value)| Header::default().extra(name, value))
    }
}
