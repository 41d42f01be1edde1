//! Users' files: uploads that stream to a folder or an S3 bucket, and named sizes of images.
//!
//! A file lives for as long as a column that `REFERENCES oriel_files` holds it.
//!
//! ```
//! use oriel_db::Db;
//! use oriel_dispatch::{App, Context, Controller, Form, Result, post};
//! use oriel_storage::{NewImage, Storage, StorageExt};
//!
//! #[derive(serde::Deserialize, validator::Validate)]
//! struct Portrait {
//!     photo: NewImage,
//! }
//!
//! async fn create(c: &mut Context, Form(form): Form<Portrait>) -> Result {
//!     let photo = c.attach("portraits.photo", form.photo).await?;
//!     let insert = c.state::<Db>()?.query("INSERT INTO portraits (photo) VALUES ($1)");
//!     insert.bind(&photo).execute().await?;
//!     c.redirect_to(photo.sized("thumb"))
//! }
//!
//! let app = App::new(Default::default())
//!     .state(Db::open("sqlite::memory:")?)
//!     .plugin(Storage::new())
//!     .controller(Controller::new("portraits").action(post("new", create)))
//!     .build()?;
//! assert_eq!(app.url("portraits/new")?, "/portraits/new");
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod attach;
mod context;
mod file_store;
mod holders;
mod label;
mod media_type;
mod new_file;
mod pass;
mod picture;
mod plugin;
mod receive;
mod serve;
mod settings;
mod sizes;
mod store;
mod stored_file;
mod sweep;

pub use self::attach::{Attach, Attachable};
pub use self::context::StorageExt;
pub use self::file_store::FileStore;
pub use self::new_file::{NewFile, NewImage};
pub use self::plugin::Storage;
pub use self::sizes::Size;
#[doc(hidden)]
pub use self::store::Archive;
pub use self::stored_file::StoredFile;
