use std::cell::Cell;

use actix_multipart::{Field, Multipart};
use actix_web::http::StatusCode;
use actix_web::{HttpMessage, HttpRequest};
use encoding_rs::{Encoding, UTF_8};
use futures_util::future::ready;
use futures_util::{StreamExt, TryStreamExt};

use super::{Allowance, Reader, collect, unknown_charset, unreadable};
use crate::Error;
use crate::app::Limits;
use crate::form::decode::Shape;
use crate::form::streamed::{FILE, IMAGE, Intake, Part, Progress, Receipt};
use crate::form::{Refusal, Upload, Value, memory};

impl Reader {
    pub(super) async fn add_parts(
        &mut self,
        request: &HttpRequest,
        mut parts: Multipart,
        length: usize,
        limits: &Limits,
        shape: Shape,
    ) -> Result<(), Refusal> {
        let unit = "bytes (`limits.upload_bytes`)";
        let mut files = Allowance::new(limits.upload_bytes, "The upload", unit);
        let intake = request.extensions().get::<Intake>().cloned();
        let limit = intake.as_ref().map_or(0, |intake| intake.receiver.limit);
        let mut streamed = Allowance::new(limit, "The upload", "bytes (`storage.file_bytes`)");

        let announced = length.saturating_sub(limits.form_bytes);
        if let Err(refusal) = files.clone().spend(announced) {
            let names = (shape.field_names)().iter();
            let types: Vec<_> = names.filter_map(|name| (shape.file_type)(name)).collect();
            if intake.is_none() || types.iter().all(|name| *name == Upload::SERDE_NAME) {
                return Err(refusal);
            }
            let in_memory = usize::from(types.contains(&Upload::SERDE_NAME)) * files.limit;
            (streamed.clone()).spend(announced.saturating_sub(in_memory))?;
        }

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
            let file_type = (shape.file_type)(name.strip_suffix("[]").unwrap_or(&name));
            if let Some(kind @ (FILE | IMAGE)) = file_type {
                let intake = intake.as_ref().ok_or_else(|| no_store(&name))?;
                let receipt = stream(request, intake, kind, part, &mut streamed).await?;
                if let Some(receipt) = receipt {
                    self.add(&name, Value::Streamed(receipt));
                }
                continue;
            }
            let left = files.left;
            let value = if file_type.is_some() {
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
                Value::Unread(Cell::new(None))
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

/// Hands a file to the plugin as it arrives. `None` if no file was chosen.
async fn stream(
    request: &HttpRequest,
    intake: &Intake,
    kind: &'static str,
    part: Field,
    allowance: &mut Allowance,
) -> Result<Option<Receipt>, Refusal> {
    let file_name = part.content_disposition().and_then(|disposition| {
        let extended = disposition.get_filename_ext();
        let extended = extended.and_then(|name| str::from_utf8(&name.value).ok());
        extended.or(disposition.get_filename()).map(str::to_owned)
    });
    let file_name = &file_name.unwrap_or_default();
    let counted = part.map(|chunk| {
        let chunk = chunk.map_err(unreadable)?;
        allowance.spend(chunk.len())?;
        Progress::note(request, chunk.len());
        Ok::<_, Refusal>(chunk)
    });
    let mut chunks = counted.try_filter(|chunk| ready(!chunk.is_empty())).fuse();
    let first = chunks.try_next().await?;
    if first.is_none() && file_name.is_empty() {
        return Ok(None);
    }
    let all = futures_util::stream::iter(first.map(Ok)).chain(&mut chunks);
    let part = Part {
        kind,
        file_name,
        chunks: all.map_err(Error::from_actix).boxed_local(),
    };
    let receipt = (intake.receiver.receive)(&intake.app, part).await;
    let receipt =
        receipt.map_err(|error| Refusal::Unreadable(error.status(), error.to_string().into()))?;
    while chunks.try_next().await?.is_some() {}
    Ok(Some(receipt))
}

fn no_store(field: &str) -> Refusal {
    let why = format!("the form's field `{field}` needs `.plugin(Storage::new())` on the app");
    Refusal::Unreadable(StatusCode::INTERNAL_SERVER_ERROR, why.into())
}
