//! From a selection, or a term given as text, to something that can be reduced.

use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind, Node, NodeKind, Span};

use crate::analysis::{Scope, check_selection};
use crate::{Code, Diagnostic, Subject, Workspace};

pub(super) fn subject(
    item: &Arc<Item>,
    node: Node,
    scope: &Scope,
) -> Result<Subject, Vec<Diagnostic>> {
    let sees_lets = !matches!(item.kind(), ItemKind::Rule { .. });
    let faults = check_selection(node, scope, sees_lets);
    if !faults.is_empty() {
        return Err(faults);
    }
    let program = scope.program(Vec::new(), vec![node], sees_lets);
    let program = program
        .map_err(|reason| vec![Diagnostic::new(Code::UnknownFunction, node.span(), reason)])?;
    Ok(Subject { program, item: item.clone(), node: node.id() })
}

/// The side of a query, or else the smallest term worth reducing, at a cursor.
fn at_cursor(item: &Item, cursor: Span) -> Option<Node<'_>> {
    let Some(node) = item.node_covering(cursor) else {
        let after = item.sides().find(|side| cursor.start < side.span().start);
        return after.or(item.sides().last()).filter(|_| item.span().start <= cursor.start);
    };
    let reduces = |node: &Node| {
        matches!(node.kind(), NodeKind::Call(_) | NodeKind::Expansion | NodeKind::Selection(_))
    };
    node.ancestors().find(|node| !item.is_query() && reduces(node)).or(node.ancestors().last())
}

/// The smallest term around the selected tokens. Words like `#eval` may be selected with it.
fn around(item: &Item, selection: Span) -> Option<Node<'_>> {
    let in_a_side = |span: &Span| item.sides().any(|side| side.span().covers(*span));
    let selected = item
        .code()
        .map(|token| token.span)
        .filter(|span| span.start < selection.end && selection.start < span.end);
    item.node_covering(selected.filter(in_a_side).reduce(Span::to)?)
}

impl Workspace {
    /// The term that `selection` snaps to. An empty one means the query or term at the cursor.
    pub fn subject_at(&self, key: &str, selection: Span) -> Result<(Span, Subject), String> {
        const NO_TERM: &str = "the selection is not a term; select one term or condition";
        let (file, scope) = self.file(key).zip(self.scope(key)).ok_or("the file is not open")?;
        let first = file.index_at(selection.start).ok_or(NO_TERM)?;
        let last = file.index_at(selection.end).unwrap_or(first);
        let mut touched = (first..=last).filter(|&index| {
            let code = file.items()[index].span().shifted(file.start_of(index));
            selection.is_empty() || (code.start < selection.end && selection.start < code.end)
        });
        let index = touched.next().filter(|_| touched.next().is_none()).ok_or(NO_TERM)?;
        let (item, start) = (&file.items()[index], file.start_of(index));
        if let ItemKind::Broken(error) = item.kind() {
            return Err(format!("this item has a syntax error: {}", error.message));
        }
        let local = Span {
            start: selection.start.saturating_sub(start),
            end: selection.end.saturating_sub(start),
        };
        let node = if local.is_empty() { at_cursor(item, local) } else { around(item, local) }
            .ok_or(NO_TERM)?;
        let subject = subject(item, node, scope)
            .map_err(|faults| format!("cannot reduce this term: {}", faults[0].message))?;
        Ok((node.span().shifted(start), subject))
    }

    /// A term given as text, in the scope of a file. The spans of its faults count in `term`.
    pub fn subject_of(&self, key: &str, term: &str) -> Result<Subject, Vec<Diagnostic>> {
        const QUERY: &str = "#eval ";
        let whole =
            |message: &str| vec![Diagnostic::new(Code::Syntax, Span::new(0, term.len()), message)];
        let scope = self.scope(key).ok_or_else(|| whole("the file is not open"))?;
        let text =
            if term.contains("//") { term.to_owned() } else { term.replace(['\n', '\r'], " ") };
        let file = File::parse(&format!("{QUERY}{text}"));
        let mut items = file.items().iter().filter(|item| *item.kind() != ItemKind::Comments);
        let item = items
            .next()
            .filter(|_| items.next().is_none())
            .ok_or_else(|| whole("expected one term"))?;
        let made = match item.kind() {
            ItemKind::Eval(node) => subject(item, item.node(*node), scope),
            ItemKind::Broken(error) if !term.trim().is_empty() => {
                Err(vec![Diagnostic::new(Code::Syntax, error.span, &error.message)])
            }
            _ => return Err(whole("expected a term")),
        };
        let in_term = |offset: u32| offset.saturating_sub(QUERY.len() as u32);
        made.map_err(|faults| {
            faults
                .into_iter()
                .map(|it| {
                    it.moved(|span| Span { start: in_term(span.start), end: in_term(span.end) })
                })
                .collect()
        })
    }
}
