//! The paper's typing rules. The type `nat^n` is the width `n`. `None` is a type that is not known,
//! and fits anywhere.

use cn_syntax::{Name, Node, NodeKind, Span, Spelling};

use crate::analysis::scope::{Scope, Signature, type_name};
use crate::diagnostic::{Code, Diagnostic};
use crate::library::LibraryFile;
use crate::syntax::body_of;
use crate::text::count;

pub(super) fn mismatch(span: Span, expected: &str, found: &str) -> Diagnostic {
    Diagnostic::new(Code::TypeMismatch, span, format!("expected {expected}, found {found}"))
}

pub(super) fn width_mismatch(
    span: Span,
    expected: Option<u32>,
    found: Option<u32>,
) -> Option<Diagnostic> {
    let (expected, found) = expected.zip(found).filter(|(a, b)| a != b)?;
    let [expected, found] =
        [expected, found].map(|it| format!("`{}`", type_name(it, Spelling::Ascii)));
    Some(mismatch(span, &expected, &found))
}

pub(super) fn wrong_arity(
    function: Name,
    span: Span,
    arity: Option<u32>,
    given: usize,
) -> Option<Diagnostic> {
    let arity = arity.filter(|&arity| arity as usize != given)?;
    let wrong = Diagnostic::new(
        Code::Arity,
        span,
        format!("`{function}` takes {}, not {given}", count(arity, "argument")),
    );
    Some(wrong.help("its `fun` line, or else its first rule, fixes the number of arguments"))
}

pub(super) fn look_up(
    function: Name,
    span: Span,
    scope: &Scope,
    found: &mut Vec<Diagnostic>,
) -> Signature {
    let signature = scope.signature(function);
    if signature.is_none() && !scope.document.header.is_incomplete {
        let unknown =
            Diagnostic::new(Code::UnknownFunction, span, format!("`{function}` is not defined"));
        found.push(
            unknown.help(match (function.as_str(), importable(function, scope)) {
                ("%", Some(file)) => format!(
                    "a comment starts with `//`; for the remainder, `import {}` brings `%` in",
                    file.name
                ),
                ("%", _) => {
                    "a comment starts with `//`; as a function, `%` needs a rule or a `fun` line"
                        .to_owned()
                }
                (_, Some(file)) => {
                    format!("`import {}` brings it in; or give it rules of your own", file.name)
                }
                _ => "give it a rule or a `fun` line, or import a file that does; no function is \
                  built in"
                    .to_owned(),
            }),
        );
    }
    signature.unwrap_or_default()
}

pub(crate) fn check_types(
    term: Node,
    scope: &Scope,
    sees_lets: bool,
    found: &mut Vec<Diagnostic>,
) -> Option<u32> {
    let first = term.id().index() + 1 - term.subtree().len();
    let mut widths: Vec<Option<u32>> = Vec::new();
    for node in term.subtree() {
        let known = found.len();
        let width_of = |node: Node| widths[node.id().index() - first];
        if matches!(
            node.kind(),
            NodeKind::Suc { .. } | NodeKind::Ann { .. } | NodeKind::Tuple | NodeKind::Call(_)
        ) {
            let faults = node
                .children()
                .into_iter()
                .filter_map(|it| width_mismatch(it.span(), Some(1), width_of(it)));
            found.extend(faults.map(|fault| {
                fault.help("tuples neither nest nor spread; select a component, as in `1!a`")
            }));
        }
        widths.push(match node.kind() {
            NodeKind::Variable(name) if sees_lets => scope.width_of_variable(name),
            NodeKind::Parenthesized | NodeKind::Copy(_) | NodeKind::Expansion => {
                width_of(node.operand())
            }
            NodeKind::Tuple => Some(node.children().len() as u32),
            NodeKind::Where => width_of(body_of(node)),
            NodeKind::Binding => {
                let (term, names) = (node.operand(), node.children().len() as u32 - 1);
                let fault = width_mismatch(term.span(), Some(names), width_of(term));
                let help = if width_of(term) == Some(1) {
                    "this is one number, and only a tuple has components; bind it to one name"
                } else {
                    "bind one name to each component, as in `where (a, b) = …`; `_` leaves one out"
                };
                found.extend(fault.map(|it| it.help(help)));
                None
            }
            NodeKind::Call(function) => {
                let signature = look_up(function, node.token(), scope, found);
                if let Some(fault) =
                    wrong_arity(function, node.token(), signature.arity, node.children().len())
                {
                    // A tuple that was meant to spread is one fault.
                    found.truncate(known);
                    found.push(fault);
                }
                signature.width
            }
            NodeKind::Selection(index) => {
                let width = width_of(node.operand());
                if index == 0 || width.is_some_and(|width| index > width) {
                    let help = width.map_or("components count from 1".to_owned(), |width| {
                        format!("select a component from 1 to {width}")
                    });
                    found.push(
                        Diagnostic::new(
                            Code::SelectionRange,
                            node.token(),
                            "there is no such component",
                        )
                        .help(help),
                    );
                }
                Some(1)
            }
            _ => Some(1),
        });
    }
    widths.pop().flatten()
}

/// The file of the library that has the function, unless importing it would define another twice.
pub(crate) fn importable(function: Name, scope: &Scope) -> Option<LibraryFile> {
    let file = LibraryFile::providing(function)?;
    let clashes =
        |name| scope.function(name).is_some_and(|it| LibraryFile::with_key(&it.home.key).is_none());
    (!file.functions().any(clashes)).then_some(file)
}
