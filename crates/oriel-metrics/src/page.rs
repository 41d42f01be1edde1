//! The text at `/metrics`.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use actix_web::HttpResponse;
use futures_util::future::join_all;
use oriel_dispatch::{Application, Error, Reading, Readings, Result};
use prometheus_client::collector::Collector;
use prometheus_client::encoding::{DescriptorEncoder, MetricEncoder, NoLabelSet, text};
use prometheus_client::metrics::MetricType;
use prometheus_client::registry::Registry;
use tokio::time::timeout;

use crate::timings::Timings;

const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
/// Prometheus waits for 10 s. A database that is down must not take the other numbers with it.
const PATIENCE: Duration = Duration::from_secs(4);

/// The metrics that are counted as things happen.
#[derive(Default)]
pub(crate) struct Registered(Mutex<(Registry, BTreeSet<String>)>);

impl Registered {
    fn lock(&self) -> MutexGuard<'_, (Registry, BTreeSet<String>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn add_timings(&self, timings: Arc<Timings>) {
        self.lock().0.register_collector(Box::new(timings));
    }

    /// Whether the name was free.
    pub(crate) fn add(&self, name: &str, register: impl FnOnce(&mut Registry)) -> bool {
        let (registry, names) = &mut *self.lock();
        register(registry);
        names.insert(name.to_owned())
    }
}

pub(crate) async fn answer(app: Application) -> HttpResponse {
    match text_of(&app).await {
        Ok(text) => HttpResponse::Ok().content_type(CONTENT_TYPE).body(text),
        Err(error) => HttpResponse::InternalServerError().body(error.to_string()),
    }
}

async fn text_of(app: &Application) -> Result<String> {
    let mut read = Registry::default();
    read.register_collector(Box::new(Measured::of(app).await));
    let mut page = String::new();
    text::encode_registry(&mut page, &app.state::<Arc<Registered>>()?.lock().0)?;
    text::encode(&mut page, &read)?;
    Ok(page)
}

/// What the plugins have just read, sorted by name.
#[derive(Debug)]
struct Measured(Vec<Reading>);

impl Measured {
    async fn of(app: &Application) -> Self {
        let measurings = app.measurings().map(async |measuring| {
            let late = |_| Error::internal(format!("it took over {PATIENCE:?}"));
            well_named(timeout(PATIENCE, measuring).await.map_err(late)??)
        });
        let (mut all, mut failures) = (Vec::new(), 0.0);
        for result in join_all(measurings).await {
            match result {
                Ok(readings) => all.extend(readings),
                Err(error) => {
                    tracing::warn!("a plugin's metrics are left out: {error}");
                    failures += 1.0;
                }
            }
        }
        let mut own = Readings::default();
        let help = "Plugins whose numbers could not be read this time";
        own.gauge("oriel_unmeasured_plugins", help, &[], failures);
        all.extend(own.into_vec());
        all.sort_by_key(|reading| reading.name);
        Self(all)
    }
}

impl Collector for Measured {
    fn encode(&self, mut encoder: DescriptorEncoder<'_>) -> fmt::Result {
        for readings in self.0.chunk_by(|one, other| one.name == other.name) {
            let first = &readings[0];
            let kind = match first.only_grows {
                true => MetricType::Counter,
                false => MetricType::Gauge,
            };
            let help = format!("{}.", first.help);
            let mut family = encoder.encode_descriptor(first.name, &help, None, kind)?;
            for Reading { labels, value, .. } in readings {
                let write = |metric: &mut MetricEncoder<'_>| match first.only_grows {
                    true => metric.encode_counter::<NoLabelSet, _, f64>(value, None),
                    false => metric.encode_gauge(value),
                };
                match labels.is_empty() {
                    true => write(&mut family)?,
                    false => write(&mut family.encode_family(labels)?)?,
                }
            }
        }
        Ok(())
    }
}

/// Prometheus would refuse the whole page for one bad name.
fn well_named(readings: Readings) -> Result<Vec<Reading>> {
    let readings = readings.into_vec();
    for Reading { name, labels, .. } in &readings {
        let mut names = labels.iter().map(|(label, _)| label).chain([name]);
        if let Some(name) = names.find(|name| !is_name(name)) {
            let message = format!("`{name}` is not a name of letters, digits and `_`");
            return Err(Error::internal(message));
        }
    }
    Ok(readings)
}

pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}
