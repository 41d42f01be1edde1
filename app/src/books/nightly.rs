use oriel::prelude::*;
use serde::{Deserialize, Serialize};

/// Deletes the authors whose last book has gone.
#[derive(Serialize, Deserialize)]
pub(crate) struct ForgetAuthors;

impl Job for ForgetAuthors {
    const NAME: &str = "forget_authors";

    async fn run(self, job: &JobContext) -> Result {
        let sql = "DELETE FROM authors \
                   WHERE id IN (SELECT id FROM authors EXCEPT SELECT author_id FROM book_author)";
        job.db().query(sql).execute().await?;
        Ok(())
    }
}
