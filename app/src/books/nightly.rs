use oriel::prelude::*;
use serde::{Deserialize, Serialize};

use super::shelf;

/// Deletes the authors whose last book has gone.
#[derive(Serialize, Deserialize)]
pub(crate) struct ForgetAuthors;

impl Job for ForgetAuthors {
    const NAME: &str = "forget_authors";

    async fn run(self, job: &JobContext) -> Result {
        Ok(shelf::forget_authors(job.db()).await?)
    }
}
