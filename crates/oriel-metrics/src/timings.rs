//! How long requests and renders take.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{PoisonError, RwLock};
use std::time::Duration;

use oriel_dispatch::Observer;
use prometheus_client::collector::Collector;
use prometheus_client::encoding::{DescriptorEncoder, EncodeMetric};
use prometheus_client::metrics::MetricType;
use prometheus_client::metrics::histogram::Histogram;

/// In seconds, from a kept page to the limit on a request.
const BUCKETS: [f64; 14] = [
    0.0001, 0.000_25, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 2.5, 10.0, 30.0,
];

#[derive(Debug, Default)]
pub(crate) struct Timings {
    /// By action and status.
    requests: Histograms,
    /// By view.
    renders: Histograms,
}

/// The library's own `Family` would need an owned name for every look-up.
#[derive(Debug, Default)]
struct Histograms(RwLock<BTreeMap<String, BTreeMap<Option<u16>, Histogram>>>);

impl Histograms {
    fn observe(&self, name: &str, status: Option<u16>, took: Duration) {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(histogram) = known.get(name).and_then(|named| named.get(&status)) {
            return histogram.observe(took.as_secs_f64());
        }
        drop(known);
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let place = known.entry(name.to_owned()).or_default().entry(status);
        (place.or_insert_with(|| Histogram::new(BUCKETS))).observe(took.as_secs_f64());
    }

    fn encode(
        &self,
        [metric, help, label]: [&str; 3],
        encoder: &mut DescriptorEncoder<'_>,
    ) -> fmt::Result {
        let mut family = encoder.encode_descriptor(metric, help, None, MetricType::Histogram)?;
        for (name, named) in self.0.read().unwrap_or_else(PoisonError::into_inner).iter() {
            for (status, histogram) in named {
                let mut labels = vec![(label, name.clone())];
                labels.extend(status.map(|status| ("status", status.to_string())));
                histogram.encode(family.encode_family(&labels)?)?;
            }
        }
        Ok(())
    }
}

impl Observer for Timings {
    fn answered(&self, action: &str, status: u16, took: Duration) {
        self.requests.observe(action, Some(status), took);
    }

    fn rendered(&self, view: &'static str, took: Duration) {
        self.renders.observe(view, None, took);
    }
}

impl Collector for Timings {
    fn encode(&self, mut encoder: DescriptorEncoder<'_>) -> fmt::Result {
        let help = "Requests, and the time until each had its answer.";
        (self.requests).encode(["oriel_request_seconds", help, "action"], &mut encoder)?;
        let help = "Pages, and the time that each took with its layouts.";
        (self.renders).encode(["oriel_render_seconds", help, "view"], &mut encoder)
    }
}
