//! How the analysis reads the files that are not open.

/// The host's file system. A file is known by a key, such as its canonical path.
pub trait Files: Send + Sync {
    /// The key of the file that `importer` imports as `path`, whether or not it exists.
    fn resolve(&self, importer: &str, path: &str) -> Result<String, String>;

    /// The text, or in words why there is none.
    fn read(&self, key: &str) -> Result<String, String>;

    /// The `.cn` files and the folders, with a final `/`, that `importer` finds in `folder`.
    fn list(&self, _importer: &str, _folder: &str) -> Vec<String> {
        Vec::new()
    }
}
