//! HTTPS and HTTP/2, with a certificate from files or from an ACME authority such as Let's
//! Encrypt. It is all config: with none, the server speaks plain HTTP.
//!
//! ```
//! use oriel_dispatch::App;
//! use oriel_tls::Tls;
//! use oriel_view::Home;
//!
//! let app = App::new(Home::default())
//!     .plugin(Tls::new())
//!     .set("tls.certificate", "fullchain.pem")
//!     .set("tls.key", "privkey.pem")
//!     .build()?;
//! assert!(app.views().urls().origin().starts_with("https://"));
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod acme;
mod crypto;
mod files;
mod pair;
mod plugin;
mod resolver;
mod settings;

pub use self::plugin::Tls;
