use std::io::{IsTerminal, stderr};

use serde::{Deserialize, Serialize};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::{self, TestWriter};
use tracing_subscriber::prelude::*;

use crate::{Error, Installer, Plugin, Result};

/// Writes `tracing` events to standard error, as the config section `log` says. It leaves alone a
/// subscriber that the program has already set.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Logging;

#[derive(Serialize, Deserialize)]
struct Settings {
    level: String,
    format: Style,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Style {
    Text,
    Json,
}

impl Logging {
    /// The plugin.
    pub fn new() -> Self {
        Self
    }
}

impl Plugin for Logging {
    fn install(&mut self, app: &mut Installer) -> Result {
        let is_test = app.environment().is_test();
        let mut settings = Settings {
            level: if is_test { "warn" } else { "info" }.into(),
            format: Style::Text,
        };
        app.config().apply("log", &mut settings)?;
        // actix-web announces each worker, which buries the one line that says where to go.
        let filter: Targets = format!("actix_server=warn,{}", settings.level)
            .parse()
            .map_err(|cause| {
                Error::internal(format!(
                    "`log.level` must look like `info` or `warn,my_app=debug`: {cause}"
                ))
            })?;

        let layer = fmt::layer()
            .with_writer(stderr)
            .with_ansi(stderr().is_terminal());
        let layer = match settings.format {
            Style::Json => layer
                .json()
                .flatten_event(true)
                .with_span_list(false)
                .boxed(),
            Style::Text if is_test => layer.with_writer(TestWriter::with_stderr()).boxed(),
            Style::Text => layer.with_target(false).boxed(),
        };
        let _ = tracing_subscriber::registry()
            .with(layer.with_filter(filter))
            .try_init();
        Ok(())
    }
}
