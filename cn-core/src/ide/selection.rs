//! From a selection, or a term given as text, to something that can be reduced.

use std::cell::LazyCell;
use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind, Keyword, Name, Node, NodeKind, Span, Spelling};

use super::item_context::SpellingChoice;
use crate::analysis::{
    Document, Entry, Scope, check_selection, check_types, reachable, syntax_error, type_name,
};
use crate::answer::Substitution;
use crate::diagnostic::{Code, Diagnostic};
use crate::query::Subject;
use crate::syntax::as_term;

const NO_TERM: &str = "the selection is not a term; select one term or condition";
const QUERY: &str = "#eval ";

/// The term or condition that a selection has snapped to.
#[non_exhaustive]
pub struct Selection {
    /// The term in the file.
    pub span: Span,
    /// The term, ready to reduce.
    pub subject: Subject,
    /// The spelling that suits its place.
    pub spelling: Spelling,
}

pub(super) fn subject(
    item: &Arc<Item>,
    node: Node,
    scope: &Scope,
) -> Result<Subject, Vec<Diagnostic>> {
    subject_within(usize::MAX, item, node, scope)
}

/// For requests that come at every move of the cursor. They must not wait for a large program.
pub(super) fn small_subject(item: &Arc<Item>, node: Node, scope: &Scope) -> Option<Subject> {
    subject_within(1000, item, node, scope).ok()
}

fn subject_within(
    most_functions: usize,
    item: &Arc<Item>,
    node: Node,
    scope: &Scope,
) -> Result<Subject, Vec<Diagnostic>> {
    let sees_lets = !matches!(item.kind(), ItemKind::Rule { .. });
    let faults = check_selection(node, scope, sees_lets);
    if !faults.is_empty() {
        return Err(faults);
    }
    let definitions = reachable(scope, Vec::new(), vec![node], sees_lets, most_functions);
    let definitions = definitions.map_err(|obstacle| {
        vec![Diagnostic::new(Code::UnknownFunction, node.span(), obstacle.to_string())]
    })?;
    Ok(Subject { definitions, item: item.clone(), node: node.id() })
}

fn is_infix(node: Node) -> bool {
    matches!(node.kind(), NodeKind::Call(function) if function.is_operator())
}

/// `result`, in parentheses if it would regroup its neighbours in the place of `node`.
pub(super) fn as_replacement(node: Node, result: &str) -> String {
    let parsed = LazyCell::new(|| File::parse(&format!("{QUERY}{result}")));
    let root = || parsed.items().first().and_then(|item| item.sides().next());
    let may_hold_where = match node.parent() {
        Some(parent) => parent.kind() == NodeKind::Parenthesized,
        None => !matches!(node.item().kind(), ItemKind::Claim { .. }),
    };
    if !may_hold_where
        && result.contains(Keyword::Where.as_str())
        && root().is_some_and(|it| it.kind() == NodeKind::Where)
    {
        return format!("({result})");
    }
    let binds_tightly = |parent: &Node| match parent.kind() {
        NodeKind::Parenthesized | NodeKind::Tuple | NodeKind::Group | NodeKind::Bracket => false,
        NodeKind::Where | NodeKind::Binding => false,
        NodeKind::Call(function) => function.is_operator(),
        _ => true,
    };
    let needs_parentheses = node.parent().filter(binds_tightly).is_some_and(|parent| {
        root().is_none_or(|root| match (parent.kind(), root.kind()) {
            (NodeKind::Raised(_), kind) => kind == NodeKind::Product,
            (NodeKind::Copy(_), NodeKind::Expansion | NodeKind::Selection(_)) => true,
            (NodeKind::Copy(_), kind) if kind.is_constructor() => true,
            _ => is_infix(root),
        })
    });
    if needs_parentheses { format!("({result})") } else { result.to_owned() }
}

impl Selection {
    /// A result of the subject, as it can stand in the subject's place.
    pub fn replacement(&self, result: &str) -> String {
        as_replacement(self.subject.node(), result)
    }
}

/// The side of a query, or else the smallest term worth reducing, at a cursor.
fn at_cursor(item: &Item, cursor: Span) -> Option<Node<'_>> {
    let Some(node) = item.node_covering(cursor) else {
        if cursor.start < item.span().start {
            return None;
        }
        return item.sides().find(|side| cursor.start < side.span().start).or(item.sides().last());
    };
    let reduces = |node: &Node| {
        matches!(
            node.kind(),
            NodeKind::Call(_) | NodeKind::Expansion | NodeKind::Selection(_) | NodeKind::Where
        )
    };
    let node = as_term(node);
    node.ancestors().find(|node| !item.is_query() && reduces(node)).or(node.ancestors().last())
}

/// The smallest term around the selected tokens. Words like `#eval` may be selected with it.
fn around(item: &Item, selection: Span) -> Option<Node<'_>> {
    let sides: Vec<Span> = item.sides().map(Node::span).collect();
    let in_a_side = |span: &Span| {
        sides
            .get(sides.partition_point(|side| side.end < span.end))
            .is_some_and(|it| it.covers(*span))
    };
    let selected = item.code().map(|token| token.span).filter(|span| span.overlaps(selection));
    item.node_covering(selected.filter(in_a_side).reduce(Span::to)?).map(as_term)
}

/// The text of a side of a claim, with the arguments in place of its variables.
fn instance(side: Node, arguments: &[Substitution]) -> String {
    let (mut text, mut end) = (String::new(), side.span().start);
    for node in side.subtree() {
        if let NodeKind::Variable(name) = node.kind()
            && let Some(argument) = arguments.iter().find(|it| it.variable == name.as_str())
        {
            text.extend([
                side.item().slice(Span { start: end, end: node.span().start }),
                &argument.value,
            ]);
            end = node.span().end;
        }
    }
    text + side.item().slice(Span { start: end, end: side.span().end })
}

pub(super) fn selected_node(
    document: &Document,
    selection: Span,
) -> Result<(Entry<'_>, Node<'_>), String> {
    let entry = if selection.is_empty() {
        document.at_offset(selection.start)
    } else {
        let touched = document.touching(selection).filter(|it| it.span().overlaps(selection));
        only(touched)
    };
    let entry = entry.ok_or(NO_TERM)?;
    if let ItemKind::Broken(error) = entry.item.kind() {
        let help = error.help.as_ref().map_or(String::new(), |help| format!(" ({help})"));
        return Err(format!("this item has a syntax error: {}{help}", error.message));
    }
    let [start, end] = [selection.start, selection.end].map(|it| it.saturating_sub(entry.start));
    let snap = if selection.is_empty() { at_cursor } else { around };
    Ok((entry, snap(entry.item, Span { start, end }).ok_or(NO_TERM)?))
}

/// The term that `selection` snaps to. An empty one means the query or term at the cursor.
pub(crate) fn select(
    scope: &Scope,
    selection: Span,
    spelling: SpellingChoice,
) -> Result<Selection, String> {
    let (entry, node) = selected_node(scope.document, selection)?;
    let subject = subject(entry.item, node, scope)
        .map_err(|faults| format!("cannot reduce this term: {}", faults[0].message))?;
    Ok(Selection {
        span: node.span().shifted(entry.start),
        subject,
        spelling: spelling.for_item(entry.item),
    })
}

pub(crate) fn can_select(scope: &Scope, selection: Span) -> bool {
    selected_node(scope.document, selection).is_ok_and(|(entry, node)| {
        check_selection(node, scope, entry.item.head().is_none()).is_empty()
    })
}

/// Like [`select`], but with the counterexample of a claim in place of its variables.
pub(crate) fn select_instance(
    scope: &Scope,
    selection: Span,
    spelling: SpellingChoice,
) -> Result<Selection, String> {
    let mut selected = select(scope, selection, spelling)?;
    let (entry, node) = selected_node(scope.document, selection)?;
    let answer = scope.document.answer(entry.id);
    if let Some(arguments) = answer.and_then(|it| it.counterexample.as_ref())
        && let Ok(subject) = subject_of(scope, &instance(node, arguments))
    {
        selected.subject = subject;
    }
    Ok(selected)
}

pub(crate) fn type_of(scope: &Scope, text: &str) -> Result<String, Vec<Diagnostic>> {
    let name = Name::new(text.trim());
    if !scope.has_let(name)
        && let Some(signature) = scope.signature(name)
    {
        return Ok(signature.spelled(Spelling::Ascii));
    }
    let subject = subject_of(scope, text)?;
    if subject.node().kind().is_condition() {
        return Ok("a condition".to_owned());
    }
    let width = check_types(subject.node(), scope, true, &mut Vec::new());
    Ok(width.map_or("?".to_owned(), |width| type_name(width, Spelling::Ascii)))
}

/// The element, if there is exactly one.
fn only<T>(mut all: impl Iterator<Item = T>) -> Option<T> {
    match (all.next(), all.next()) {
        (first, None) => first,
        _ => None,
    }
}

/// A term given as text, in the scope of a file. The spans of its faults count in `term`.
pub(crate) fn subject_of(scope: &Scope, term: &str) -> Result<Subject, Vec<Diagnostic>> {
    let whole =
        |message: &str| vec![Diagnostic::new(Code::Syntax, Span::new(0, term.len()), message)];

    let text = if term.contains("//") { term.to_owned() } else { term.replace(['\n', '\r'], " ") };
    let file = File::parse(&format!("{QUERY}{text}"));
    let items = file.items().iter().filter(|item| *item.kind() != ItemKind::Comments);
    let item = only(items).ok_or_else(|| whole("expected one term"))?;
    let made = match item.kind() {
        ItemKind::Eval(node) => subject(item, item.node(*node), scope),
        ItemKind::Broken(_) if !term.trim().is_empty() => Err(Vec::new()),
        _ => return Err(whole("expected a term")),
    };
    let made = made.map_err(|faults| syntax_error(item).map_or(faults, |error| vec![error]));
    let in_term = |offset: u32| offset.saturating_sub(QUERY.len() as u32);
    let in_term = |span: Span| Span { start: in_term(span.start), end: in_term(span.end) };
    made.map_err(|faults| faults.into_iter().map(|it| it.moved(in_term)).collect())
}
