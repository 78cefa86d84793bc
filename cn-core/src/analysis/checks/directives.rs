//! `unknown-code`: a name in `// cn: allow(…)` that silences nothing.

use cn_syntax::Item;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::syntax::allowed_codes;
use crate::text::shortened;

/// The warning or hint that `name` could be a slip for.
pub(crate) fn nearest_code(name: &str) -> Option<Code> {
    Code::nearest(name, |code| code.severity() != Severity::Error)
}

pub(super) fn check_directives(item: &Item, found: &mut Vec<Diagnostic>) {
    for span in allowed_codes(item) {
        let name = item.slice(span);
        let (message, help) = match Code::named(name) {
            Some(code) if code.severity() != Severity::Error => continue,
            Some(_) => (
                format!("`{name}` is an error, and cannot be silenced"),
                "only warnings and hints can".to_owned(),
            ),
            None => (
                format!("there is no diagnostic code `{}`", shortened(name, 40)),
                nearest_code(name).map_or("`cn explain` lists the codes".to_owned(), |code| {
                    format!("did you mean `{}`?", code.as_str())
                }),
            ),
        };
        found.push(Diagnostic::new(Code::UnknownCode, span, message).help(help));
    }
}
