//! `cn examples`.

use std::io::Write;
use std::path::Path;

use crate::summary::count;
use crate::{Status, output};

macro_rules! examples {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../examples/", $name, ".cn")))),*] };
}

type Example = (&'static str, &'static str);

const EXAMPLES: &[Example] = &examples![
    "arithmetic",
    "confluence",
    "detour",
    "doubling",
    "multiplication",
    "sorting",
    "two_additions"
];

pub(crate) fn examples(name: Option<&str>, folder: Option<&Path>) -> Result<Status, String> {
    let chosen = name.map(find).transpose()?;
    match (chosen, folder) {
        (_, Some(folder)) => return write_out(chosen, folder),
        (Some((_, text)), None) => output::write(text.as_bytes()),
        (None, None) => EXAMPLES.iter().for_each(|(name, text)| output::summary_line(name, text)),
    }
    Ok(Status::Success)
}

fn find(name: &str) -> Result<Example, String> {
    let found = EXAMPLES.iter().find(|example| example.0 == name.trim_end_matches(".cn"));
    found.copied().ok_or_else(|| {
        let names: Vec<&str> = EXAMPLES.iter().map(|example| example.0).collect();
        format!("there is no example `{name}`; there are {}", names.join(", "))
    })
}

/// Writes the chosen example, or all examples if none is chosen.
fn write_out(chosen: Option<Example>, folder: &Path) -> Result<Status, String> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot make {}: {error}", folder.display()))?;

    let (mut status, mut present) = (Status::Success, 0);
    for (name, text) in EXAMPLES.iter().filter(|example| chosen.is_none_or(|it| it.0 == example.0))
    {
        let path = folder.join(format!("{name}.cn"));
        match std::fs::File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()))
        {
            Ok(()) => present += 1,
            Err(_)
                if path.is_file() && std::fs::read(&path).is_ok_and(|it| it == text.as_bytes()) =>
            {
                present += 1
            }
            Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => {
                status = output::unusable(format!(
                    "{} exists with another text, and is kept",
                    path.display()
                ));
            }
            Err(error) => {
                status = output::unusable(format!("cannot write {}: {error}", path.display()))
            }
        }
    }
    output::note(&format!("{} in {}", count(present, "example"), folder.display()));
    Ok(status)
}
