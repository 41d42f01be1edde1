use futures_util::{Stream, StreamExt, stream};
use oriel_dispatch::{Context, Error, Result};
use oriel_view::Format;
use serde::Serialize;

use crate::sheet::{Columns, Sheet, to_value};

/// The most rows in one chunk of a stream.
const BATCH: usize = 128;

/// CSV for an action.
pub trait CsvExt: sealed::Sealed {
    /// Chooses the fields to show, in order, each with its heading. Otherwise every field is
    /// shown, under its name.
    fn csv_columns(
        &mut self,
        columns: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> &mut Self;

    /// Answers with these rows as CSV, in little memory however many there are. See
    /// [`Context::stream`] for what happens when they fail.
    fn stream_csv<T: Serialize + 'static, E: Into<Error> + 'static>(
        &mut self,
        rows: impl Stream<Item = Result<T, E>> + 'static,
    ) -> impl Future<Output = Result>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for oriel_dispatch::Context {}
}

impl CsvExt for Context {
    fn csv_columns(
        &mut self,
        columns: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> &mut Self {
        let columns = columns.into_iter();
        let columns = Columns(
            columns
                .map(|(name, heading)| (name.into(), heading.into()))
                .collect(),
        );
        self.steering().option(columns.clone());
        self.locals_mut().insert(columns);
        self
    }

    async fn stream_csv<T: Serialize + 'static, E: Into<Error> + 'static>(
        &mut self,
        rows: impl Stream<Item = Result<T, E>> + 'static,
    ) -> Result {
        let mut sheet = Sheet::new(self.locals().get());
        let rows = rows.map(|row| -> Result<_> { Ok(to_value(&row.map_err(E::into)?)?) });
        // With no rows there are still the headings to write.
        let batches = rows.ready_chunks(BATCH).chain(stream::iter([Vec::new()]));
        let chunks = batches.map(move |batch| -> Result<_> {
            Ok(sheet.write(&batch.into_iter().collect::<Result<Vec<_>>>()?)?)
        });
        self.stream(Format::CSV, chunks).await
    }
}
