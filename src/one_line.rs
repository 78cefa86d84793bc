//! A diagnostic on one line, for `grep`, an editor's error list or GitHub Actions.

use cn_core::{Diagnostic, Severity};

use crate::report::{Source, place};

/// `path:line:column: severity[code]: message`
pub(crate) fn concise(source: Source, diagnostic: &Diagnostic) -> String {
    let (code, (line, column)) = (diagnostic.code, place(source.file, diagnostic.span.start));
    let (severity, name) = (code.severity().as_str(), code.as_str());
    format!("{}:{line}:{column}: {severity}[{name}]: {}", source.path, diagnostic.message)
        .replace(char::is_control, " ")
}

pub(crate) fn github(source: Source, diagnostic: &Diagnostic) -> String {
    let escaped = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let level = match diagnostic.code.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Hint => "notice",
    };
    let path = source.path.replace(std::path::MAIN_SEPARATOR, "/");
    let path = escaped(path.trim_start_matches("./")).replace(':', "%3A").replace(',', "%2C");
    let [(line, column), (end_line, end_column)] =
        [diagnostic.span.start, diagnostic.span.end].map(|offset| place(source.file, offset));
    // GitHub takes columns only within one line.
    let columns = if line == end_line {
        format!(",col={column},endColumn={end_column}")
    } else {
        String::new()
    };
    let mut message = diagnostic.message.clone();
    message.extend(diagnostic.details.iter().map(|it| format!("\n{}: {}", it.label, it.term)));
    message.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
    let (code, message) = (diagnostic.code.as_str(), escaped(&message));
    format!(
        "::{level} file={path},line={line},endLine={end_line}{columns},title=cn ({code})::{message}"
    )
}
