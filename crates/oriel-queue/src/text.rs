//! Arguments and errors, as the tables hold them.

use std::any::Any;
use std::fmt::Display;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Arguments as JSON. What is not read back now, such as a NaN, would wait in a queue for ever.
pub fn to_json<T: Serialize + DeserializeOwned>(arguments: &T) -> Result<String, String> {
    serde_json::to_string(arguments)
        .and_then(|json| serde_json::from_str::<T>(&json).map(|_| json))
        .map_err(|cause| format!("its arguments do not survive JSON: {cause}"))
}

/// Arguments from JSON, which another release of the application may have written.
pub fn from_json<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|cause| {
        printable(format_args!(
            "this program cannot read its arguments: {cause}"
        ))
    })
}

/// An error as one line of at most 1,000 characters, fit for a terminal and for PostgreSQL, which
/// refuses NUL.
pub fn printable(error: impl Display) -> String {
    let line = error.to_string().replace(char::is_control, " ");
    line.trim().chars().take(1000).collect()
}

/// A panic as a [`printable`] error.
pub fn panicked(panic: Box<dyn Any + Send>) -> String {
    let message = panic.downcast_ref::<String>().map(String::as_str);
    let message = message.or_else(|| panic.downcast_ref::<&str>().copied());
    printable(format_args!(
        "it panicked: {}",
        message.unwrap_or("with no message")
    ))
}
