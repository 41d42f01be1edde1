use actix_multipart::Multipart;
use futures_util::StreamExt;

use super::{Allowance, Reader, collect, unreadable};
use crate::app::Limits;
use crate::form::{Refusal, Upload, Value};

impl Reader {
    pub(super) async fn add_parts(
        &mut self,
        mut parts: Multipart,
        length: usize,
        limits: &Limits,
    ) -> Result<(), Refusal> {
        let unit = "bytes (`limits.upload_bytes`)";
        let mut files = Allowance::new(limits.upload_bytes, "The upload", unit);
        files
            .clone()
            .spend(length.saturating_sub(limits.form_bytes))?;

        while let Some(part) = parts.next().await {
            let part = part.map_err(unreadable)?;
            let name = part.name().unwrap_or_default().to_owned();
            let file_name = part
                .content_disposition()
                .and_then(|d| d.get_filename())
                .map(str::to_owned);
            self.count.spend(1)?;
            self.text
                .spend(name.len() + file_name.as_ref().map_or(0, String::len))?;
            let Some(file_name) = file_name else {
                let text = collect(part, &mut self.text).await?;
                self.add(
                    &name,
                    Value::Text(String::from_utf8_lossy(&text).into_owned()),
                );
                continue;
            };
            let content_type = part.content_type().map(ToString::to_string);
            let bytes = collect(part, &mut files).await?;
            // A file input with nothing chosen is sent as a nameless, empty file.
            if !(file_name.is_empty() && bytes.is_empty()) {
                self.add(
                    &name,
                    Value::File(Upload::new(&file_name, content_type, bytes)),
                );
            }
        }
        Ok(())
    }
}
