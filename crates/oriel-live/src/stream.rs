//! One client's response: what it missed, from the store, and then what the hub is fed.

use std::convert::Infallible;
use std::future::poll_fn;
use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use actix_web::body::BodyStream;
use actix_web::http::header::CACHE_CONTROL;
use bytes::Bytes;
use futures_util::stream::unfold;
use oriel_dispatch::{Application, Context, Error, Result};
use oriel_view::{Format, Locale};
use tokio::time::timeout;

use crate::hub::Member;
use crate::shared::Shared;
use crate::store::{Entry, Place, Store};
use crate::{versions, wire};

const EVENTS: Format = Format::new("events", "text/event-stream");
/// actix-web copies each piece into the connection's own buffer.
const PIECE: usize = 16 << 10;

pub(crate) async fn answer(c: &mut Context, topic: &str) -> Result {
    let known = c.header("last-event-id").map(str::to_owned);
    let known = known.or_else(|| c.query("last_event_id"));
    let opened = Stream::open(
        c.app(),
        topic,
        c.locale(),
        known.filter(|id| !id.is_empty()),
    )
    .await;

    c.set_header((CACHE_CONTROL, "no-store"))?;
    c.set_header(("x-accel-buffering", "no"))?;
    match opened {
        Ok(stream) => {
            let pieces = unfold(stream, async |mut stream| {
                Some((Ok::<_, Infallible>(stream.next_piece().await?), stream))
            });
            c.set_endless();
            c.send(EVENTS, BodyStream::new(pieces))
        }
        // After any other status than 200, an `EventSource` never tries again.
        Err(error) if is_passing(&error) => {
            tracing::warn!(id = c.request_id(), "the client must come back: {error}");
            c.send(EVENTS, wire::retry(retry_delay()))
        }
        Err(error) => Err(error),
    }
}

#[cfg(feature = "db")]
fn is_passing(error: &Error) -> bool {
    let cause = error.cause::<oriel_db::Error>();
    cause.is_some_and(|cause| cause.kind() == oriel_db::ErrorKind::Unavailable)
}

#[cfg(not(feature = "db"))]
fn is_passing(_: &Error) -> bool {
    false
}

/// Different for each client, so that they do not all come back at once.
fn retry_delay() -> Duration {
    Duration::from_millis(500 + RandomState::new().hash_one(0) % 2000)
}

struct Stream {
    app: Application,
    member: Member,
    locale: Locale,
    /// The client has all of its topic up to here, once `unsent` is sent.
    place: Place,
    unsent: Bytes,
    heartbeat: Duration,
    ends_at: Instant,
}

impl Stream {
    async fn open(
        app: &Application,
        topic: &str,
        locale: &Locale,
        known: Option<String>,
    ) -> Result<Self> {
        let Shared {
            settings,
            hub,
            bell,
            ..
        } = Shared::of(app)?;
        let head = Store::of(app)?.head().await?;
        let member = hub.join(topic, head);
        bell.notify_one();

        let place = match known {
            Some(id) => id.parse().ok().filter(|place| *place <= head),
            None => Some(head),
        };
        let start = place.map_or_else(|| wire::missed(head), wire::place);
        Ok(Self {
            app: app.clone(),
            member,
            locale: locale.clone(),
            place: place.unwrap_or(head),
            unsent: (wire::retry(retry_delay()) + &start).into(),
            heartbeat: settings.heartbeat_seconds.get(),
            ends_at: Instant::now() + settings.stream_seconds.get(),
        })
    }

    async fn next_piece(&mut self) -> Option<Bytes> {
        if self.unsent.is_empty() {
            self.unsent = self.next_events().await?;
        }
        Some(match self.unsent.len() > PIECE {
            true => self.unsent.split_to(PIECE),
            false => std::mem::take(&mut self.unsent),
        })
    }

    async fn next_events(&mut self) -> Option<Bytes> {
        let time_left = self.ends_at.checked_duration_since(Instant::now())?;
        if self.place < self.member.joined_at {
            // Boxed, since every open stream would otherwise have room for a query.
            let replayed = Box::pin(self.replay()).await;
            let failed = |error: &Error| tracing::warn!("cannot replay live updates: {error}");
            return replayed.inspect_err(failed).ok().map(Bytes::from);
        }
        loop {
            let next = poll_fn(|cx| self.member.poll(cx, self.locale.tag()));
            let Ok(next) = timeout(self.heartbeat.min(time_left), next).await else {
                // With the id, so that a quiet topic's client does not seem to have missed anything.
                self.place = self.place.max(self.member.caught_up_to().unwrap_or(0));
                return Some(wire::place(self.place).into());
            };
            let (place, frame) = next?;
            if place > self.place {
                self.place = place;
                return Some(frame);
            }
        }
    }

    async fn replay(&mut self) -> Result<String> {
        let store = Store::of(&self.app)?;
        let page = store.page(self.place, Some(&self.member.topic)).await?;
        // Asked second, in case something is forgotten between the two.
        let is_whole = store.floor().await? <= self.place;
        self.place = match page.last() {
            Some(last) if is_whole => last.place,
            _ => self.member.joined_at,
        };
        Ok(match (is_whole, page.is_empty()) {
            (false, _) => wire::missed(self.place),
            (true, true) => wire::place(self.place),
            (true, false) => page.iter().filter_map(|entry| self.frame(entry)).collect(),
        })
    }

    fn frame(&self, entry: &Entry) -> Option<String> {
        let all = versions::unpack(&entry.data);
        Some(wire::update(
            entry,
            versions::choose(&all, self.locale.tag())?,
        ))
    }
}
