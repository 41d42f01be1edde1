use std::time::Duration;

use oriel_dispatch::{Error, Result};
use oriel_queue::to_json;

use crate::Job;
use crate::job::Kind;

/// PostgreSQL cannot index much more.
const LONGEST_KEY: usize = 1000;

/// The row to be.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) kind: Kind,
    pub(crate) arguments: String,
    pub(crate) key: Option<String>,
    pub(crate) priority: i8,
    pub(crate) wait: Duration,
}

impl Draft {
    pub(crate) fn new<J: Job>(job: &J) -> Result<Self> {
        Ok(Self {
            kind: Kind::of::<J>(),
            arguments: to_json(job).map_err(|why| refusal(J::NAME, why))?,
            key: None,
            priority: J::OPTIONS.priority,
            wait: Duration::ZERO,
        })
    }

    pub(crate) fn check(&self, kinds: &[Kind], limit: usize) -> Result {
        let (kind, size) = (&self.kind, self.arguments.len());
        let known = kinds.iter().find(|known| known.name == kind.name);
        let fault = if known.is_none_or(|known| known.type_id != kind.type_id) {
            format!("add `.job::<{}>()` to the `Jobs` plugin", kind.type_name)
        } else if size > limit {
            format!("its arguments take {size} bytes, more than {limit} (`jobs.argument_bytes`)")
        } else if self.key.as_ref().is_some_and(|key| key.len() > LONGEST_KEY) {
            format!("its key is longer than {LONGEST_KEY} bytes")
        } else {
            return Ok(());
        };
        Err(refusal(kind.name, fault))
    }
}

fn refusal(name: &str, why: String) -> Error {
    Error::internal(format!("the job `{name}` cannot be queued: {why}"))
}
