//! `cn fmt` and `cn latex`, which need only the syntax.

use std::path::{Path, PathBuf};

use cn_syntax::{File, ItemKind};

use crate::rewrite::rewrite;
use crate::{Status, inputs, output};

pub(crate) fn format(paths: &[PathBuf], only_check: bool) -> Result<Status, String> {
    let statuses = inputs::expand(paths)?
        .into_iter()
        .map(|path| format_file(&path, only_check).unwrap_or_else(output::unusable));
    Ok(statuses.max().unwrap_or(Status::Success))
}

fn format_file(path: &Path, only_check: bool) -> Result<Status, String> {
    let (text, encoding) = inputs::read(path)?;
    let formatted = cn_syntax::format(&File::parse(&text));
    if only_check && formatted != text {
        output::line(&format!("{} is not formatted", path.display()));
        return Ok(Status::Failure);
    }
    if inputs::is_standard_input(path) && !only_check {
        output::write(&encoding.encode(&formatted));
    } else if formatted != text {
        rewrite(path, &encoding.encode(&formatted))?;
    }
    Ok(Status::Success)
}

pub(crate) fn latex(path: &Path, standalone: bool) -> Result<Status, String> {
    let file = File::parse(&inputs::read(path)?.0);
    if file.items().iter().any(|item| matches!(item.kind(), ItemKind::Broken(_))) {
        output::note(&format!(
            "error: {} has a syntax error, which `cn check` shows",
            path.display()
        ));
        return Ok(Status::Failure);
    }
    let rules = cn_core::latex_of_rules(&file);
    output::write(if standalone { cn_core::latex_document(&rules) } else { rules }.as_bytes());
    Ok(Status::Success)
}
