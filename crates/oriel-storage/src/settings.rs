use oriel_dispatch::{Error, Installer, Result, Seconds};
use serde::{Deserialize, Serialize};

/// The config section `[storage]`. It holds secrets, and so is not `Debug`.
#[derive(Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) url: Option<String>,
    pub(crate) file_bytes: usize,
    pub(crate) image_bytes: u64,
    pub(crate) image_pixels: u64,
    pub(crate) image_threads: u8,
    pub(crate) keep_seconds: Seconds,
    pub(crate) sweep_seconds: Seconds,
    pub(crate) endpoint: Option<String>,
    pub(crate) region: Option<String>,
    pub(crate) access_key_id: Option<String>,
    pub(crate) secret_access_key: Option<String>,
    pub(crate) session_token: Option<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            url: None,
            file_bytes: 1 << 30,
            image_bytes: 100 << 20,
            image_pixels: 50_000_000,
            image_threads: 2,
            keep_seconds: Seconds::new(3600),
            sweep_seconds: Seconds::new(600),
            endpoint: None,
            region: None,
            access_key_id: None,
            secret_access_key: None,
            session_token: None,
        }
    }
}

impl Settings {
    pub(crate) fn read(app: &Installer) -> Result<Self> {
        let mut settings = Self::default();
        app.config().apply("storage", &mut settings)?;
        if settings.image_threads == 0 {
            return Err(Error::internal(
                "`storage.image_threads` must be at least 1",
            ));
        }
        Ok(settings)
    }
}

/// A text setting, unless it is blank, as a platform's unset variable often is.
pub(crate) fn given(setting: &Option<String>) -> Option<&str> {
    let text = setting.as_deref()?.trim();
    (!text.is_empty()).then_some(text)
}
