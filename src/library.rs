//! `cn library`, and the library as the scope of a term without a file.

use cn_core::{LibraryFile, Workspace};
use cn_syntax::Keyword;

use crate::{Status, output};

pub(crate) fn library(name: Option<&str>) -> Result<Status, String> {
    let Some(name) = name else {
        LibraryFile::ALL.iter().for_each(|file| output::summary_line(file.name, file.text));
        return Ok(Status::Success);
    };
    let found = LibraryFile::ALL.iter().find(|file| file.name == name.trim_end_matches(".cn"));
    let file = found.ok_or_else(|| {
        let names: Vec<&str> = LibraryFile::ALL.iter().map(|file| file.name).collect();
        format!("the library has no `{name}`; it has {}", names.join(", "))
    })?;
    output::write(file.text.as_bytes());
    Ok(Status::Success)
}

/// Opens a text that imports the whole library, and gives its key.
pub(crate) fn open_all(workspace: &mut Workspace) -> String {
    let key = "<term>";
    let imports = LibraryFile::ALL.iter().map(|it| format!("{} {}\n", Keyword::Import, it.name));
    workspace.open(key, &imports.collect::<String>());
    key.to_owned()
}
