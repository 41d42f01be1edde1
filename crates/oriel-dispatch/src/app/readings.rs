//! What an application tells about itself, for whichever plugin publishes it.

use std::time::Duration;

/// The numbers that plugins give in [`measure`](crate::Plugin::measure).
///
/// Names and the names of labels are made of letters, digits and `_`. A label's values should be
/// few, and never a visitor's text.
#[derive(Debug, Default)]
pub struct Readings(Vec<Reading>);

#[doc(hidden)]
#[derive(Debug)]
#[non_exhaustive]
pub struct Reading {
    pub name: &'static str,
    pub help: &'static str,
    pub labels: Vec<(&'static str, String)>,
    pub value: f64,
    pub only_grows: bool,
}

type Labels<'a> = &'a [(&'static str, &'a str)];

impl Readings {
    /// Adds a number that may go up or down.
    pub fn gauge(
        &mut self,
        name: &'static str,
        help: &'static str,
        labels: Labels<'_>,
        value: f64,
    ) {
        self.0.push(Reading::new(name, help, labels, value));
    }

    /// Adds a number that only grows while the process runs. Its name gets `_total` at the end.
    pub fn counter(
        &mut self,
        name: &'static str,
        help: &'static str,
        labels: Labels<'_>,
        value: f64,
    ) {
        self.0.push(Reading {
            only_grows: true,
            ..Reading::new(name, help, labels, value)
        });
    }

    #[doc(hidden)]
    pub fn into_vec(self) -> Vec<Reading> {
        self.0
    }
}

impl Reading {
    fn new(name: &'static str, help: &'static str, labels: Labels<'_>, value: f64) -> Self {
        let labels = labels.iter().map(|&(name, value)| (name, value.to_owned()));
        Self {
            name,
            help,
            labels: labels.collect(),
            value,
            only_grows: false,
        }
    }
}

/// Hears how long each request and each render took.
#[doc(hidden)]
pub trait Observer: Send + Sync + 'static {
    fn answered(&self, action: &str, status: u16, took: Duration);
    fn rendered(&self, view: &'static str, took: Duration);
}
