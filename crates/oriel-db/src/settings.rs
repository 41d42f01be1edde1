use std::{num::NonZeroU16, time::Duration};

use serde::{Deserialize, Serialize};

/// What to do about a pooled connection that may have died.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mode {
    /// Trust it. Work on a dead connection fails, and the next gets a new one.
    #[default]
    NoPing,
    /// Check it first, and replace it if it is dead.
    Ping,
    /// Trust it, and if it turns out dead, reconnect and run the query or the
    /// [`run`](crate::Db::run) block once more. Nothing that may have committed is run again.
    /// A write or a transaction on its own cannot be repeated, so it checks first.
    Fixup,
}

/// What stands between the application and PostgreSQL.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Pooler {
    /// Find out on connecting. A pooler is taken for the [`Transaction`](Self::Transaction) kind.
    #[default]
    Auto,
    /// A pooler that leaves each connection a backend of its own.
    Session,
    /// A pooler that may give each transaction another backend, as PgBouncer does with
    /// `pool_mode = transaction`.
    Transaction,
}

/// How a [`Db`](crate::Db) pools connections. Deserialises from a table with a key for each
/// method below, all optional. The keys of durations end in `_seconds`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
#[must_use]
pub struct Settings {
    pub(crate) pool_size: NonZeroU16,
    #[serde(rename = "acquire_timeout_seconds", with = "seconds")]
    pub(crate) acquire_timeout: Duration,
    #[serde(rename = "busy_timeout_seconds", with = "seconds")]
    pub(crate) busy_timeout: Duration,
    #[serde(rename = "ping_after_idle_seconds", with = "seconds")]
    pub(crate) ping_after_idle: Duration,
    #[serde(rename = "max_lifetime_seconds", with = "seconds")]
    pub(crate) max_lifetime: Duration,
    pub(crate) mode: Mode,
    pub(crate) pooler: Pooler,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            pool_size: const { NonZeroU16::new(10).unwrap() },
            acquire_timeout: Duration::from_secs(5),
            busy_timeout: Duration::from_secs(30),
            ping_after_idle: Duration::from_secs(1),
            max_lifetime: Duration::from_secs(30 * 60),
            mode: Mode::default(),
            pooler: Pooler::default(),
        }
    }
}

impl Settings {
    /// How many connections may be open, at least 1. SQLite has one more, for the writer.
    /// Default: 10.
    pub fn pool_size(mut self, size: u16) -> Self {
        self.pool_size = NonZeroU16::new(size).unwrap_or(NonZeroU16::MIN);
        self
    }

    /// How long to wait for a connection. Default: 5 s.
    pub fn acquire_timeout(mut self, timeout: Duration) -> Self {
        self.acquire_timeout = timeout;
        self
    }

    /// How long an SQLite writer waits for its turn. Default: 30 s.
    pub fn busy_timeout(mut self, timeout: Duration) -> Self {
        self.busy_timeout = timeout;
        self
    }

    /// How long a connection may lie idle before it is checked in every mode. Default: 1 s.
    pub fn ping_after_idle(mut self, idle: Duration) -> Self {
        self.ping_after_idle = idle;
        self
    }

    /// The age past which a connection to a server is not used again. Default: 30 min.
    pub fn max_lifetime(mut self, lifetime: Duration) -> Self {
        self.max_lifetime = lifetime;
        self
    }

    /// The kind of pooler in front of PostgreSQL. Default: [`Pooler::Auto`].
    pub fn pooler(mut self, pooler: Pooler) -> Self {
        self.pooler = pooler;
        self
    }

    /// The handle's mode. Default: [`Mode::NoPing`].
    pub fn mode(mut self, mode: Mode) -> Self {
        self.mode = mode;
        self
    }
}

mod seconds {
    use std::time::Duration;

    use serde::{Deserialize, Deserializer, Serializer, de::Error as _};

    pub(super) fn serialize<S: Serializer>(time: &Duration, out: S) -> Result<S::Ok, S::Error> {
        out.serialize_f64(time.as_secs_f64())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Duration, D::Error> {
        let seconds = f64::deserialize(input)?;
        Duration::try_from_secs_f64(seconds)
            .map_err(|_| D::Error::custom(format!("{seconds} is not a number of seconds")))
    }
}
