use std::cell::Cell;

use actix_multipart::{Field, Multipart};
use actix_web::HttpRequest;
use encoding_rs::{Encoding, UTF_8};
use futures_util::StreamExt;

use super::{Allowance, Reader, collect, unknown_charset, unreadable};
use crate::app::Limits;
use crate::form::{Refusal, Upload, Value, memory};

impl Reader {
    pub(super) async fn add_parts(
        &mut self,
        request: &HttpRequest,
        mut parts: Multipart,
        length: usize,
        limits: &Limits,
        takes_file: fn(&str) -> bool,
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
                let text = self.text_of(part).await?;
                self.add(&name, Value::Text(text));
                continue;
            };
            let left = files.left;
            let value = if takes_file(name.strip_suffix("[]").unwrap_or(&name)) {
                let content_type = part.content_type().map(ToString::to_string);
                let spend = |bytes| {
                    files
                        .spend(bytes)
                        .and_then(|()| memory::hold(request, bytes))
                };
                let bytes = collect(part, spend).await?;
                Value::File(Upload::new(&file_name, content_type, bytes))
            } else {
                skip(part, &mut files).await?;
                Value::Unread(Cell::new(false))
            };
            // A file input with nothing chosen is sent as a nameless, empty file.
            if !(file_name.is_empty() && files.left == left) {
                self.add(&name, value);
            }
        }
        Ok(())
    }

    async fn text_of(&mut self, part: Field) -> Result<String, Refusal> {
        let encoding = match part
            .content_type()
            .and_then(|kind| kind.get_param("charset"))
        {
            Some(label) => Encoding::for_label_no_replacement(label.as_str().as_bytes())
                .ok_or_else(unknown_charset)?,
            None => UTF_8,
        };
        let bytes = collect(part, |bytes| self.text.spend(bytes)).await?;
        Ok(encoding.decode_without_bom_handling(&bytes).0.into_owned())
    }
}

async fn skip(mut part: Field, allowance: &mut Allowance) -> Result<(), Refusal> {
    while let Some(chunk) = part.next().await {
        allowance.spend(chunk.map_err(unreadable)?.len())?;
    }
    Ok(())
}
