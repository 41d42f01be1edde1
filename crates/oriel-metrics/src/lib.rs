//! An application's metrics, at `/metrics` on a listener of their own: the config key
//! `metrics.address`. Without that key nothing is measured.
//!
//! ```
//! use oriel_dispatch::App;
//! use oriel_metrics::Metrics;
//! use oriel_metrics::prometheus_client::metrics::counter::Counter;
//! use oriel_view::Home;
//!
//! let orders: Counter = Counter::default();
//! let metrics = Metrics::new().register("shop_orders", "Orders placed", orders.clone());
//! App::new(Home::default()).plugin(metrics).build()?;
//! orders.inc();
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod page;
mod plugin;
mod timings;

/// For the types of an application's own metrics.
pub use prometheus_client;

pub use self::plugin::Metrics;
