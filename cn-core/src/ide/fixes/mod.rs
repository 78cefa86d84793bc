//! Mechanical repairs of diagnostics.

mod block_comments;
mod brackets;
mod copies;
mod missing_cases;
mod names;
mod spelling;

use cn_syntax::{ItemKind, Span};

use super::Fix;
use super::site::Site;
use crate::analysis::nearest_code;
use crate::text::shortened;
use crate::{Code, Diagnostic, Severity, Workspace};

impl Workspace {
    /// The repairs of one of the file's current diagnostics, the likeliest first.
    pub fn fixes(&self, key: &str, diagnostic: &Diagnostic) -> Vec<Fix> {
        let Some(site) = self.site(key, diagnostic.span.start) else { return Vec::new() };
        let mut fixes = site.respellings(diagnostic.code, site.local(diagnostic.span));
        if fixes.is_empty() {
            fixes.extend(site.repair(diagnostic));
        }
        if diagnostic.code == Code::LimitExceeded {
            fixes.extend(site.raise_limit(site.local(diagnostic.span)));
        }
        if diagnostic.code.severity() != Severity::Error && diagnostic.code != Code::UnknownCode {
            fixes.push(site.silence(diagnostic.code));
        }
        fixes
    }
}

impl Site<'_> {
    fn repair(&self, diagnostic: &Diagnostic) -> Option<Fix> {
        let (code, span) = (diagnostic.code, self.local(diagnostic.span));
        if let ItemKind::Broken(error) = self.item.kind() {
            return Some(
                self.write(span, error.replacement.filter(|_| code == Code::Syntax)?.to_owned()),
            );
        }
        let first_sound = |texts: Vec<String>| {
            let mut texts = texts.into_iter();
            let text = texts.find(|it| self.is_sound(&vec![(span, it.clone())], Some(code)))?;
            Some(self.write(span, text))
        };
        match code {
            Code::UnknownFunction if self.item.slice(span) == "%" => {
                let comment = vec![(span, "//".to_owned())];
                self.is_sound(&comment, Some(code))
                    .then(|| self.fix("Make the rest of the line a comment".to_owned(), comment))
            }
            Code::UnknownFunction => first_sound(self.nearest_functions(span)),
            Code::UnboundVariable => self.bound_variable(span),
            Code::SimilarNames => first_sound(vec![self.similar_name(span)?]),
            Code::UnknownCode => {
                Some(self.write(span, nearest_code(self.item.slice(span))?.as_str().to_owned()))
            }
            Code::NonLinear => {
                let name = self.fresh_variable(span)?;
                let title = format!("Make this a variable of its own, `{}`", shortened(&name, 40));
                Some(Fix { title, ..first_sound(vec![name])? })
            }
            Code::LostCondition => first_sound(vec![format!("_{}", self.item.slice(span))]),
            Code::AtomName | Code::AtomDuplicate => Some(self.write(span, self.free_atom(span)?)),
            Code::ConditionSize | Code::LimitExceeded => self.regroup(span, code),
            Code::CopyClash => {
                self.separate_copies(span, self.local(diagnostic.labels.first()?.span))
            }
            Code::MissingCase => self.add_missing_cases(),
            _ => None,
        }
    }

    fn write(&self, span: Span, text: String) -> Fix {
        self.fix(format!("Write `{}`", shortened(&text, 40)), vec![(span, text)])
    }

    fn silence(&self, code: Code) -> Fix {
        let comment = self.line_above(self.entry, &format!("// cn: allow({})", code.as_str()));
        self.fix_in_file(format!("Silence `{}` here", code.as_str()), [comment])
    }
}
