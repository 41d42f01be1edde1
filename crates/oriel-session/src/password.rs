use std::fmt;
use std::num::NonZero;
use std::sync::LazyLock;
use std::thread::available_parallelism;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use oriel_dispatch::{Error, Result};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use tokio::sync::Semaphore;
use unicode_normalization::UnicodeNormalization;
use validator::ValidateLength;

const HIDDEN: &str = "[hidden]";

/// Each hash takes a core and 19 MiB. Those belong to the process, and so does this bound.
static TURNS: LazyLock<Semaphore> =
    LazyLock::new(|| Semaphore::new(available_parallelism().map_or(1, NonZero::get)));

/// A password as it was typed, for a form's field. It prints and serialises as `[hidden]`.
///
/// It is normalised (NFKC), so that `é` is the same from every keyboard.
/// `#[validate(length(min = 12))]` counts its characters, and `must_match` compares two.
///
/// ```
/// # use oriel_session::Password;
/// # actix_web::rt::System::new().block_on(async {
/// let hash = Password::new("correct horse").hash().await?;
/// assert!(Password::new("correct horse").verify(Some(&hash)).await?);
/// assert!(!Password::new("wrong horse").verify(Some(&hash)).await?);
/// # Ok::<(), oriel_dispatch::Error>(()) }).unwrap();
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Password(String);

impl Password {
    /// A password from anywhere but a form.
    pub fn new(text: &str) -> Self {
        Self(text.nfkc().collect())
    }

    /// The text, for a check of your own.
    pub fn expose(&self) -> &str {
        &self.0
    }

    /// A salted Argon2id hash to store, as a PHC string. It is computed off the worker thread.
    pub async fn hash(&self) -> Result<String> {
        let password = self.clone();
        let hash = in_turn(move || Argon2::default().hash_password(password.0.as_bytes())).await?;
        hash.map(|hash| hash.to_string())
            .map_err(|cause| Error::internal(format!("cannot hash a password: {cause}")))
    }

    /// Whether this is the password that gave `hash`.
    ///
    /// Pass `None` if there is no such account: the answer is `false` and takes as long, so its
    /// timing does not tell who has an account. A `hash` that is not Argon2's is an error.
    pub async fn verify(&self, hash: Option<&str>) -> Result<bool> {
        let Some(hash) = hash else {
            return self.hash().await.map(|_| false);
        };
        let hash = PasswordHash::new(hash).map_err(unusable)?;
        let password = self.clone();
        let check = move || Argon2::default().verify_password(password.0.as_bytes(), &hash);
        match in_turn(check).await? {
            Ok(()) => Ok(true),
            Err(argon2::password_hash::Error::PasswordInvalid) => Ok(false),
            Err(cause) => Err(unusable(cause)),
        }
    }
}

fn unusable(cause: impl fmt::Display) -> Error {
    Error::internal(format!(
        "the stored password hash is not an Argon2 PHC string: {cause}"
    ))
}

async fn in_turn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let turn = TURNS.acquire().await?;
    // The thread holds the turn, since it works on even if the request is dropped.
    let thread = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        work()
    });
    Ok(thread.await?)
}

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HIDDEN)
    }
}

// Validation copies a refused value into its error, through this.
impl Serialize for Password {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(HIDDEN)
    }
}

impl<'de> Deserialize<'de> for Password {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(|text| Self::new(&text))
    }
}

impl ValidateLength<u64> for Password {
    fn length(&self) -> Option<u64> {
        self.0.length()
    }
}
