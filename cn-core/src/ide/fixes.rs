//! Mechanical repairs of diagnostics.

use cn_syntax::{File, Item, ItemKind, Name, Node, NodeKind, Span, Spelling};

use super::Edit;
use super::completion::next_free_atom;
use crate::analysis::Scope;
use crate::syntax::written_sizes;
use crate::{Code, Diagnostic, Severity, Workspace};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// A title, and replacements whose spans count in the file.
type Repair = (String, Vec<(Span, String)>);

struct Site<'a> {
    file: &'a File,
    scope: &'a Scope,
    item: &'a Item,
    start: u32,
    /// The diagnostic's span, in the item.
    span: Span,
}

impl Workspace {
    /// The repairs of one of the file's current diagnostics.
    pub fn fixes(&self, key: &str, diagnostic: &Diagnostic) -> Vec<Fix> {
        let site = || {
            let (file, scope) = self.file(key).zip(self.scope(key))?;
            let index = file.index_at(diagnostic.span.start)?;
            let start = file.start_of(index);
            let span =
                Span { start: diagnostic.span.start - start, end: diagnostic.span.end - start };
            Some(Site { file, scope, item: &file.items()[index], start, span })
        };
        let Some(site) = site() else { return Vec::new() };
        let silence =
            (diagnostic.code.severity() != Severity::Error).then(|| site.silence(diagnostic.code));
        let repairs = site.repair(diagnostic.code).into_iter().chain(silence);
        let edit = |(span, text)| Edit { key: key.to_owned(), span, text };
        repairs
            .map(|(title, edits)| Fix { title, edits: edits.into_iter().map(edit).collect() })
            .collect()
    }
}

fn nearest(name: Name, candidates: impl Iterator<Item = Name>) -> Option<Name> {
    let scored = candidates.map(|it| (strsim::osa_distance(name.as_str(), it.as_str()), it));
    scored.min().filter(|(distance, _)| *distance <= 1 + name.as_str().len() / 3).map(|(_, it)| it)
}

impl Site<'_> {
    fn replace(&self, text: String) -> Option<Repair> {
        Some((
            format!("Write `{}`", crate::text::shortened(&text, 40)),
            vec![(self.span.shifted(self.start), text)],
        ))
    }

    fn silence(&self, code: Code) -> Repair {
        let first = self.start + self.item.span().start;
        let line_start = first - self.file.line_at(first).1.len() as u32;
        let comment = format!("// cn: allow({}){}", code.as_str(), self.file.line_break());
        (format!("Silence `{}` here", code.as_str()), vec![(Span::empty(line_start), comment)])
    }

    fn repair(&self, code: Code) -> Option<Repair> {
        if let ItemKind::Broken(error) = self.item.kind() {
            return self.replace(error.replacement?.to_owned());
        }
        let written = self.item.text().get(self.span.range())?;
        if code == Code::UnknownFunction {
            let name = Name::new(written);
            let functions = self
                .scope
                .functions
                .keys()
                .copied()
                .filter(|it| it.is_operator() == name.is_operator());
            return self.replace(nearest(name, functions)?.to_string());
        }
        let node = self.item.node_covering(self.span)?;
        let limit = self.scope.limit as usize;
        let bracket = |inside: &str| {
            format!(
                "{}{inside}{}",
                Spelling::of(self.item).symbol("<"),
                Spelling::of(self.item).symbol(">")
            )
        };
        match (code, node.kind()) {
            (Code::ConditionSize, _) if (2..=limit).contains(written_sizes(node).last()?) => {
                self.replace(bracket(written))
            }
            (Code::LimitExceeded, _) => self.raise_limit(node),
            (Code::AtomName | Code::AtomDuplicate, NodeKind::Atom(_)) => {
                self.replace(next_free_atom(self.file, self.item.head()?.0))
            }
            (Code::NonLinear, _) => {
                let mut fresh = (1..).map(|number| format!("{written}{number}"));
                self.replace(fresh.find(|it| {
                    self.item
                        .code()
                        .all(|token| Name::new(self.item.slice(token.span)) != Name::new(it))
                })?)
            }
            (Code::LostCondition, _)
                if self.item.code().all(|it| self.item.slice(it.span) != format!("_{written}")) =>
            {
                self.replace(format!("_{written}"))
            }
            (Code::UnboundVariable, _) => self.unused_variable(node),
            (Code::CopyClash, _) => self.separate_copies(node),
            _ => None,
        }
    }

    fn unused_variable(&self, node: Node) -> Option<Repair> {
        let (left, right) = self.item.head().map(|it| it.1).zip(self.item.sides().nth(1))?;
        let unused =
            left.subtree().filter(|it| right.subtree().all(|used| used.kind() != it.kind()));
        let names = unused.filter_map(|it| match (it.kind(), node.kind()) {
            (NodeKind::Variable(name), NodeKind::Variable(_))
            | (NodeKind::ConditionVariable(name), NodeKind::ConditionVariable(_)) => {
                Some(name).filter(|it| !it.is_wildcard())
            }
            _ => None,
        });
        self.replace(nearest(Name::new(node.text()), names)?.to_string())
    }

    fn raise_limit(&self, product: Node) -> Option<Repair> {
        let size =
            written_sizes(product).pop().filter(|&size| size as u64 <= crate::limits::LIMIT)?;
        let existing =
            self.file.items().iter().enumerate().find_map(|(index, item)| match item.kind() {
                ItemKind::Limit(limit) => {
                    Some((limit.span.shifted(self.file.start_of(index)), size.to_string()))
                }
                _ => None,
            });
        let edit = existing
            .unwrap_or_else(|| (Span::empty(0), format!("limit {size}{}", self.file.line_break())));
        Some((format!("Raise the limit to {size}"), vec![edit]))
    }

    /// The innermost letters decide, so each occurrence gets its own in place of a plain copy.
    fn separate_copies(&self, clashing: Node) -> Option<Repair> {
        let side = clashing.ancestors().last()?;
        let copies: Vec<Node> = side.subtree().filter(|it| it.kind() == clashing.kind()).collect();
        // Copies of which one is inverted could cancel, and leave a neutral condition.
        let is_inverted = |it: &Node| {
            it.ancestors().any(
                |it| matches!(it.kind(), NodeKind::Raised(word) if word.as_str().contains('-')),
            )
        };
        if copies.len() < 2 || copies.iter().any(is_inverted) {
            return None;
        }
        let edits = copies.iter().enumerate().map(|(index, copy)| {
            let word = "1".repeat(index) + if index + 1 < copies.len() { "0" } else { "" };
            let is_plain_copy =
                |parent: &Node| matches!(parent.kind(), NodeKind::Copy(_) | NodeKind::Raised(_));
            let end = copy.parent().filter(is_plain_copy).unwrap_or(*copy).span().end;
            let space =
                if self.item.text()[end as usize..].starts_with(['0', '1']) { " " } else { "" };
            (
                Span { start: copy.span().end, end }.shifted(self.start),
                Spelling::of(self.item).exponent(&word) + space,
            )
        });
        Some((
            format!("Give the copies of `{}` incomparable exponents", clashing.text()),
            edits.collect(),
        ))
    }
}
