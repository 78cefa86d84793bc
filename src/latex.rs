//! `cn latex`.

use std::path::Path;

use cn_core::{Notation, Options, Workspace};
use cn_syntax::{File, Keyword};

use crate::{Status, inputs, output, report};

/// Rules with an error must not end up in a paper.
pub(crate) fn latex(path: &Path, standalone: bool, proofs: bool) -> Result<Status, String> {
    let mut workspace = inputs::workspace();
    let key = inputs::open(&mut workspace, path)?;
    workspace.update();
    if report::note_errors(&workspace) > 0 {
        return Ok(Status::Failure);
    }
    let Some(file) = workspace.file(&key) else { return Ok(Status::Failure) };
    let (latex, status) = match proofs {
        true => latex_of_proofs(&workspace, &key, file, path),
        false => (cn_core::latex_of_rules(file), Status::Success),
    };
    output::write(if standalone { cn_core::latex_document(&latex) } else { latex }.as_bytes());
    Ok(status)
}

/// A `#prove` without a proof is reported and left out.
fn latex_of_proofs(workspace: &Workspace, key: &str, file: &File, path: &Path) -> (String, Status) {
    let (mut options, mut latex, mut status) = (Options::default(), String::new(), Status::Success);
    options.notation = Notation::Latex;
    let is_to_prove = |offset| {
        file.index_at(offset)
            .is_some_and(|it| file.items()[it].first_keyword() == Some(Keyword::Prove))
    };
    for (span, query) in workspace.queries(key).filter(|it| is_to_prove(it.0.start)) {
        match query.and_then(|query| query.export_proof(&options)) {
            Ok(proof) => latex += &proof,
            Err(cause) => {
                output::note(&format!(
                    "{}:{}: {cause}",
                    path.display(),
                    report::place(file, span.start).0
                ));
                status = Status::Failure;
            }
        }
    }
    if latex.is_empty() && status == Status::Success {
        output::note(&format!("warning: {} has no `#prove`", path.display()));
    }
    (latex, status)
}
