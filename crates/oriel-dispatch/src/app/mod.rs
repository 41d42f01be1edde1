//! An application: described by [`App`], extended by [`Plugin`]s, run as an [`Application`].

mod application;
mod builder;
mod clock;
mod command;
mod config_files;
mod drain;
mod environment;
#[cfg(feature = "tls")]
mod https;
mod installer;
mod middleware;
mod plugin;
mod readings;
mod server;
mod service;
mod settings;
mod sockets;

pub use self::application::Application;
pub(crate) use self::application::Shared;
pub use self::builder::App;
pub use self::command::{Command, Commands, print};
pub use self::environment::Environment;
#[cfg(feature = "tls")]
pub use self::https::Https;
pub use self::installer::Installer;
pub use self::plugin::{Plugin, Shutdown};
pub use self::readings::{Observer, Reading, Readings};
pub use self::server::Server;
pub(crate) use self::settings::{Limits, Security, Serving, Settings, Sharing};
