//! `cn latex`.

use std::path::Path;

use crate::{Status, inputs, output, report};

/// Rules with an error must not end up in a paper.
pub(crate) fn latex(path: &Path, standalone: bool) -> Result<Status, String> {
    let mut workspace = inputs::workspace();
    let key = inputs::open(&mut workspace, path)?;
    workspace.update();
    if report::note_errors(&workspace) > 0 {
        return Ok(Status::Failure);
    }
    let Some(file) = workspace.file(&key) else { return Ok(Status::Failure) };
    let rules = cn_core::latex_of_rules(file);
    output::write(if standalone { cn_core::latex_document(&rules) } else { rules }.as_bytes());
    Ok(Status::Success)
}
