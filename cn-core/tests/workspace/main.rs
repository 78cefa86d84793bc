mod answers;
mod checks;
mod completion;
mod editor;
mod export;
mod facts;
mod fixes;
mod hints;
mod hover;
mod incremental;
mod kernel;
mod large_questions;
mod laws;
mod layers;
mod library;
mod model;
mod navigation;
mod panel;
mod plain_values;
mod proofs;
mod refactorings;
mod sharing;
mod shortcuts;
mod snapshot;
mod spelling;
mod structure;
mod termination;
mod typing;

use cn_core::{Budget, Edit, Files, Options, Workspace};
use cn_syntax::Span;

struct NoFiles;

impl Files for NoFiles {
    fn resolve(&self, _importer: &str, path: &str) -> Result<String, String> {
        Ok(path.to_owned())
    }

    fn read(&self, _key: &str) -> Result<String, String> {
        Err("no such file".to_owned())
    }

    fn list(&self, _importer: &str, folder: &str) -> Vec<String> {
        vec![format!("in_{}.cn", folder.replace('/', "")), "more/".to_owned()]
    }
}

const ARITHMETIC: &str = "/// Adds *two* numbers.
(X suc)x + y -> (X suc)(x + y)
(X, Y ann)x + y -> (X, Y ann)(x + y)
X 0 + (Y suc)y -> (Y suc)(X 0 + y)
X 0 + (Y, Z ann)y -> (Y, Z ann)(X 0 + y)
X 0 + Y 0 -> <X Y> 0
(X suc)x - (Y suc)y -> (X, Y ann)(x - y)
x - (Y, Z ann)y -> (Z, Y ann)(x - y)
(X suc)x - Y 0 -> (X suc)(x - Y 0)
X 0 - Y 0 -> <X Y^-> 0
(X, Y ann)x - y -> (X, Y ann)(x - y)
";

fn workspace(files: &[(&str, &str)]) -> Workspace {
    let mut workspace = Workspace::new(Box::new(NoFiles));
    files.iter().for_each(|(key, text)| workspace.open(key, text));
    workspace.update();
    workspace
}

/// The file `main`, which sees `+` and `-`.
fn with_arithmetic(text: &str) -> Workspace {
    workspace(&[("lib", ARITHMETIC), ("main", &format!("{text}\nimport \"lib\"\n"))])
}

/// The workspace, the text and the selection of a source in which `$` is the cursor, or each end
/// of the selection.
fn marked(source: &str) -> (Workspace, String, Span) {
    let (text, start) = (source.replace('$', ""), source.find('$').unwrap());
    let end = source.rfind('$').unwrap().saturating_sub(1).max(start);
    (with_arithmetic(&text), text, Span::new(start, end))
}

fn applied(text: &str, key: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    for edit in edits.iter().rev().filter(|edit| edit.key == key) {
        text.replace_range(edit.span.range(), &edit.text);
    }
    text
}

/// Does for a file's queries what the server does.
fn answer_queries(workspace: &mut Workspace, key: &str) {
    let mut options = Options::default();
    options.budget = Budget::new(Some(200), Some(2000), None);
    for offset in workspace.unanswered_queries(key) {
        if let Some(query) = workspace.query_to_run(key, offset) {
            let answer = workspace
                .earlier_answer(key, &query)
                .map_or_else(|| query.answer(&options), |it| it.0);
            workspace.record_answer(key, &query, answer, options.budget);
        }
    }
}
