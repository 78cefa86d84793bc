mod checks;
mod editing;
mod editor;
mod explanations;
mod incremental;
mod laws;
mod naive;

use cn_core::{Files, Workspace};

struct NoFiles;

impl Files for NoFiles {
    fn resolve(&self, _importer: &str, path: &str) -> Result<String, String> {
        Ok(path.to_owned())
    }

    fn read(&self, _key: &str) -> Result<String, String> {
        Err("no such file".to_owned())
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
