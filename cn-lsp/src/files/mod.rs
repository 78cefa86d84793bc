//! Files on the disk. The command line shares `disk`, `names` and `walk`.
//!
//! One file can have many paths: through links, with `..`, or on Windows in another case. The
//! analysis knows it by one *key*, its canonical path. The user knows it by a *name*: the path by
//! which they reached it. So with `/tmp` a link to `/private/tmp`, the key `/private/tmp/lib.cn`
//! has the name `/tmp/lib.cn`, and only names are shown or sent to an editor.

mod cache;
mod disk;
pub(crate) mod library;
mod names;
mod uris;
mod walk;
mod watch;

pub use disk::DiskFiles;
pub(crate) use disk::{import_path, without_dots};
pub use names::NamedFiles;
pub(crate) use uris::{path_of, uri_of};
pub use walk::sources_in;
pub(crate) use walk::sources_near;
pub(crate) use watch::WatchedFiles;
