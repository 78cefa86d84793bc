//! From a selection, or a term given as text, to something that can be reduced.

use std::sync::Arc;

use cn_syntax::{File, Item, ItemKind, Name, Node, NodeKind, Span, Spelling};

use crate::analysis::{Entry, Scope, check_selection, check_types, syntax_error, type_name};
use crate::{Code, Diagnostic, Subject, Substitution, Workspace};

const NO_TERM: &str = "the selection is not a term; select one term or condition";
const QUERY: &str = "#eval ";

/// The term or condition that a selection has snapped to.
#[non_exhaustive]
pub struct Selection {
    pub span: Span,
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

/// For what editors ask at every move of the cursor, which must not wait for a large program.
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
    let program = scope.program(Vec::new(), vec![node], sees_lets, most_functions);
    let program = program
        .map_err(|reason| vec![Diagnostic::new(Code::UnknownFunction, node.span(), reason)])?;
    Ok(Subject { program, item: item.clone(), node: node.id() })
}

fn is_infix(node: Node) -> bool {
    matches!(node.kind(), NodeKind::Call(function) if function.is_operator())
}

/// `result`, in parentheses if it would regroup its neighbours in the place of `node`.
pub(super) fn as_replacement(node: Node, result: &str) -> String {
    let binds_tightly = |parent: &Node| match parent.kind() {
        NodeKind::Parenthesized | NodeKind::Tuple | NodeKind::Group | NodeKind::Bracket => false,
        NodeKind::Call(function) => function.is_operator(),
        _ => true,
    };
    let needs_parentheses = node.parent().filter(binds_tightly).is_some_and(|parent| {
        let parsed = File::parse(&format!("{QUERY}{result}"));
        let root = parsed.items().first().and_then(|item| item.sides().next());
        root.is_none_or(|root| match (parent.kind(), root.kind()) {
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
    let selected = item.code().map(|token| token.span).filter(|span| span.overlaps(selection));
    item.node_covering(selected.filter(in_a_side).reduce(Span::to)?)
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

impl Workspace {
    pub(super) fn selected_node(
        &self,
        key: &str,
        selection: Span,
    ) -> Result<(Entry<'_>, Node<'_>), String> {
        let document = self.document(key).ok_or("the file is not open")?;
        let entry = if selection.is_empty() {
            document.at_offset(selection.start)
        } else {
            let mut touched =
                document.touching(selection).filter(|it| it.span().overlaps(selection));
            touched.next().filter(|_| touched.next().is_none())
        };
        let entry = entry.ok_or(NO_TERM)?;
        if let ItemKind::Broken(error) = entry.item.kind() {
            let help = error.help.as_ref().map_or(String::new(), |help| format!(" ({help})"));
            return Err(format!("this item has a syntax error: {}{help}", error.message));
        }
        let [start, end] =
            [selection.start, selection.end].map(|it| it.saturating_sub(entry.start));
        let snap = if selection.is_empty() { at_cursor } else { around };
        Ok((entry, snap(entry.item, Span { start, end }).ok_or(NO_TERM)?))
    }

    /// The term that `selection` snaps to. An empty one means the query or term at the cursor.
    pub fn select(&self, key: &str, selection: Span) -> Result<Selection, String> {
        let scope = self.scope(key).ok_or("the file is not open")?;
        let (entry, node) = self.selected_node(key, selection)?;
        let subject = subject(entry.item, node, &scope)
            .map_err(|faults| format!("cannot reduce this term: {}", faults[0].message))?;
        Ok(Selection {
            span: node.span().shifted(entry.start),
            subject,
            spelling: self.spelling_of(entry.item),
        })
    }

    /// Whether `selection` snaps to a term that has no fault of its own.
    pub fn can_select(&self, key: &str, selection: Span) -> bool {
        self.scope(key).zip(self.selected_node(key, selection).ok()).is_some_and(
            |(scope, (entry, node))| {
                check_selection(node, &scope, entry.item.head().is_none()).is_empty()
            },
        )
    }

    /// Like [`Workspace::select`], but in a claim that has a counterexample the variables stand for its arguments.
    pub fn select_instance(&self, key: &str, selection: Span) -> Result<Selection, String> {
        let mut selected = self.select(key, selection)?;
        let (entry, node) = self.selected_node(key, selection)?;
        let answer = self.document(key).and_then(|document| document.answer(entry.id));
        if let Some(arguments) = answer.and_then(|it| it.counterexample.as_ref())
            && let Ok(subject) = self.subject_of(key, &instance(node, arguments))
        {
            selected.subject = subject;
        }
        Ok(selected)
    }

    /// The type of a function or a term given as text. The spans of its faults count in `text`.
    pub fn type_of(&self, key: &str, text: &str) -> Result<String, Vec<Diagnostic>> {
        let (scope, name) = (self.scope(key), Name::new(text.trim()));
        let function =
            scope.as_ref().filter(|it| !it.has_let(name)).and_then(|it| it.signature(name));
        if let Some(signature) = function {
            return Ok(signature.spelled(Spelling::Ascii));
        }
        let subject = self.subject_of(key, text)?;
        if subject.node().kind().is_condition() {
            return Ok("a condition".to_owned());
        }
        let width =
            scope.and_then(|scope| check_types(subject.node(), &scope, true, &mut Vec::new()));
        Ok(width.map_or("?".to_owned(), |width| type_name(width, Spelling::Ascii)))
    }

    /// A term given as text, in the scope of a file. The spans of its faults count in `term`.
    pub fn subject_of(&self, key: &str, term: &str) -> Result<Subject, Vec<Diagnostic>> {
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
            ItemKind::Eval(node) => subject(item, item.node(*node), &scope),
            ItemKind::Broken(_) if !term.trim().is_empty() => Err(Vec::new()),
            _ => return Err(whole("expected a term")),
        };
        let made = made.map_err(|faults| syntax_error(item).map_or(faults, |error| vec![error]));
        let in_term = |offset: u32| offset.saturating_sub(QUERY.len() as u32);
        let in_term = |span: Span| Span { start: in_term(span.start), end: in_term(span.end) };
        made.map_err(|faults| faults.into_iter().map(|it| it.moved(in_term)).collect())
    }
}
