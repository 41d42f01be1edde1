//! Metrics for Oriel, as Prometheus reads them.
