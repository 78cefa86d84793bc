//! The files that `import NAME` brings in. They are written in CN, and built into this crate.

use std::sync::LazyLock;

use cn_syntax::{File, ItemKind, Name};

/// A file of the library. A [`Workspace`](crate::Workspace) reads it without asking its
/// [`Files`](crate::Files), and offers no edit of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LibraryFile {
    /// What follows `import`.
    pub name: &'static str,
    /// Its key in a workspace. It is no path of the disk.
    pub key: &'static str,
    /// Its text.
    pub text: &'static str,
}

macro_rules! library_file {
    ($name:literal) => {
        LibraryFile {
            name: $name,
            key: concat!("<library>/", $name, ".cn"),
            text: include_str!(concat!("../library/", $name, ".cn")),
        }
    };
}

impl LibraryFile {
    /// Every file. Each imports the one before it.
    pub const ALL: &[Self] = &[library_file!("arithmetic"), library_file!("numbers")];

    /// The file with this key, if it is one of the library's.
    pub fn with_key(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|file| file.key == key)
    }

    pub(crate) fn named(name: Name) -> Option<Self> {
        Self::ALL.iter().copied().find(|file| file.name == name.as_str())
    }

    /// The smallest file whose import brings in the function.
    pub(crate) fn providing(function: Name) -> Option<Self> {
        Self::ALL.iter().copied().find(|file| file.functions().any(|it| it == function))
    }

    /// All functions that importing it brings in, in the order of the text.
    pub(crate) fn functions(self) -> impl Iterator<Item = Name> {
        static DECLARED: LazyLock<Vec<Vec<Name>>> =
            LazyLock::new(|| LibraryFile::ALL.iter().map(|it| declared_in(it.text)).collect());
        let place = Self::ALL.iter().position(|file| file.key == self.key).unwrap_or(0);
        DECLARED[..=place].iter().flatten().copied()
    }
}

fn declared_in(text: &str) -> Vec<Name> {
    let file = File::parse(text);
    let declared = file.items().iter().filter_map(|item| match item.kind() {
        ItemKind::Declaration { function, .. } => Some(function.value),
        _ => None,
    });
    declared.collect()
}
