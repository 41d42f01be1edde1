//! Template files, on disk or embedded, behind one interface.

mod catalogs;
mod declaration;
mod encoding;
mod folder;
mod home;
mod milestones;
mod mojibake;
mod roots;
mod source;
mod splice;
mod survey;
mod watched;

pub use self::catalogs::Catalogs;
pub use self::folder::{FileInfo, Files};
pub use self::home::Home;
pub use self::roots::Roots;
pub use self::source::Source;
pub use self::splice::Splice;
pub use self::survey::Stamp;
pub use self::watched::Watched;
