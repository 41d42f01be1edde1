use actix_ws::{AggregatedMessage, CloseCode};
use oriel::actix_web::{rt, web::Payload};
use oriel::prelude::*;

pub(crate) async fn echo(c: &mut Context, body: Payload) -> Result {
    // Any site's script may open a socket here, and the browser may add the visitor's cookies.
    if c.is_cross_site() {
        return Err(Error::forbidden());
    }
    let (response, mut socket, messages) =
        actix_ws::handle(c.request(), body).map_err(Error::from_actix)?;
    let (mut messages, closing) = (messages.aggregate_continuations(), c.app().closing());
    rt::spawn(async move {
        let reason = loop {
            let message = tokio::select! {
                message = messages.recv() => message,
                () = closing.due() => break CloseCode::Restart,
            };
            // A send fails only once the connection is gone, and then the messages end too.
            let _ = match message {
                Some(Ok(AggregatedMessage::Text(text))) => socket.text(text).await,
                Some(Ok(AggregatedMessage::Ping(bytes))) => socket.pong(&bytes).await,
                Some(Ok(AggregatedMessage::Close(_)) | Err(_)) | None => break CloseCode::Normal,
                Some(Ok(_)) => continue,
            };
        };
        let _ = socket.close(Some(reason.into())).await;
    });
    c.respond(response)
}
