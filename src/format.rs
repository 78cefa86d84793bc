//! `cn fmt`.

use std::path::Path;
use std::time::Duration;

use cn_syntax::{File, ItemKind};

use crate::arguments::Fmt;
use crate::report::place;
use crate::rewrite::rewrite;
use crate::summary::count;
use crate::{Status, inputs, output};

/// After this, a diff is still right but no longer the shortest.
const LONGEST_DIFFING: Duration = Duration::from_secs(2);

#[derive(Default)]
struct Tally {
    changed: usize,
    unchanged: usize,
    failed: usize,
    broken_items: usize,
}

pub(crate) fn format(arguments: &Fmt) -> Status {
    let (mut tally, writes) = (Tally::default(), arguments.writes());
    for path in inputs::expand(&arguments.paths) {
        match path.and_then(|path| format_file(&path, arguments, &mut tally.broken_items)) {
            Ok(true) => tally.changed += 1,
            Ok(false) => tally.unchanged += 1,
            Err(message) => {
                output::unusable(message);
                tally.failed += 1;
            }
        }
    }
    // An editor that filters its text through this may take standard error for part of the text.
    let is_filter = writes && arguments.paths.iter().any(|path| inputs::is_stream(path));
    if !is_filter {
        output::note(&tally.summary(if writes { "reformatted" } else { "would be reformatted" }));
    }
    match tally {
        Tally { failed: 1.., .. } => Status::Unusable,
        Tally { changed: 1.., .. } if !writes => Status::Failure,
        _ => Status::Success,
    }
}

impl Tally {
    fn summary(&self, change: &str) -> String {
        let Self { changed, unchanged, failed, broken_items } = *self;
        let files = count(changed + unchanged + failed, "file");
        let mut summary = format!("{files}: {changed} {change}, {unchanged} unchanged");
        summary.extend((failed > 0).then(|| format!(", {}", count(failed, "error"))));
        summary.extend(
            (broken_items > 0)
                .then(|| format!("; {} left alone", count(broken_items, "broken item"))),
        );
        summary
    }
}

/// Says whether the formatted text differs.
fn format_file(path: &Path, arguments: &Fmt, broken_items: &mut usize) -> Result<bool, String> {
    let ((text, encoding), name) = (inputs::read(path)?, path.display().to_string());
    let mut file = File::parse(&text);
    let formatted = cn_syntax::format(&file);
    let (differs, writes) = (formatted != text, arguments.writes());
    if differs && arguments.diff {
        let diff =
            similar::TextDiff::configure().timeout(LONGEST_DIFFING).diff_lines(&text, &formatted);
        output::write(diff.unified_diff().header(&name, &name).to_string().as_bytes());
    } else if differs && arguments.check {
        output::line(&format!("{name} is not formatted"));
    } else if writes && inputs::is_stream(path) {
        output::write(&encoding.encode(&formatted));
    } else if differs {
        rewrite(path, &encoding.encode(&formatted))?;
    }
    // Formatting may have moved the broken items.
    if writes && differs {
        file = File::parse(&formatted);
    }
    *broken_items += tell_of_broken_items(&name, &file);
    Ok(differs)
}

fn tell_of_broken_items(name: &str, file: &File) -> usize {
    let mut broken = 0;
    for (index, item) in file.items().iter().enumerate() {
        if let ItemKind::Broken(error) = item.kind() {
            let (line, column) = place(file, file.start_of(index) + error.span.start);
            let cause = &error.message;
            output::note(&format!(
                "warning: {name}:{line}:{column}: this broken item is left alone: {cause}"
            ));
            broken += 1;
        }
    }
    broken
}
