//! From the paper's spelling to CN's: one misspelling at a time, or all that have only one reading.

use cn_syntax::{File, Item, ItemKind, Node, NodeKind, Span, misspellings, replaced};

use super::block_comments::block_comment;
use crate::analysis::{RuleNames, Scope, as_copies, check_item, joined_variables};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::edit::Fix;
use crate::ide::item_context::{ItemContext, LONGEST_CHANGED, Replacements};
use crate::syntax::allows;
use crate::text::{count, shortened};

/// One spelling can hide another: `⟨XY⟩0` shows only once `X0 + Y0` parses.
const MOST_ROUNDS: usize = 8;

const CODES_OF_SPELLING: [Code; 5] = [
    Code::Syntax,
    Code::PatternForm,
    Code::UnboundVariable,
    Code::JoinedVariables,
    Code::TypeMismatch,
];

/// The readings of a diagnostic's text, each with its title.
#[derive(Default)]
struct Readings {
    all: Vec<(String, Replacements)>,
    is_certain: bool,
}

impl Readings {
    fn of_name(node: Node, texts: Vec<String>, is_certain: bool) -> Self {
        let all = texts.into_iter().map(|it| (format!("Write `{it}`"), vec![(node.span(), it)]));
        let all: Vec<_> = all.collect();
        Self { is_certain: is_certain && all.len() == 1, all }
    }

    /// A product on a constructor needs a bracket, which the text does not show to be meant.
    fn of_product(node: Node, products: Vec<String>) -> Self {
        let is_bare = |whole: &Node| {
            let mut between = node.ancestors().take_while(|it| it.kind().is_condition());
            whole.parent().is_some() && between.all(|it| it.kind() != NodeKind::Bracket)
        };
        let Some(whole) = node.whole_condition().filter(is_bare) else {
            return Self::of_name(node, products, true);
        };
        let bracketed = products.into_iter().map(|product| {
            let before = node.item().slice(Span { end: node.span().start, ..whole.span() });
            let after = node.item().slice(Span { start: node.span().end, ..whole.span() });
            let text = format!("<{before}{product}{after}>");
            (format!("Write `{}`", shortened(&text, 40)), vec![(whole.span(), text)])
        });
        Self { all: bracketed.collect(), is_certain: false }
    }
}

/// The readings of a name in an item that parses. `span` counts in the item.
fn name_readings(item: &Item, names: &RuleNames, code: Code, span: Span) -> Option<Readings> {
    let node = item.node_covering(span).filter(|node| node.span() == span)?;
    match (code, node.kind()) {
        (Code::JoinedVariables, _) => {
            let products = as_copies(node).into_iter().chain([joined_variables(node)?.join(" ")]);
            Some(Readings::of_product(node, products.collect()))
        }
        (Code::PatternForm, _) => {
            Some(Readings::of_product(node, vec![names.parts_in_pattern(node)?.join(" ")]))
        }
        (Code::UnboundVariable, _) if item.head().is_some() => {
            let products = names.products(node);
            if !products.is_empty() {
                return Some(Readings::of_product(node, products));
            }
            let zero = names.dotted_atom(node.text()).map(|atom| format!("{atom} 0"));
            let guesses = names.copy_of_bound(node.text()).into_iter().chain(zero);
            Some(Readings::of_name(node, guesses.collect(), false))
        }
        (Code::TypeMismatch, _) => {
            let zero = item.sides().find_map(zero_beside_term)?;
            let condition = zero.text().strip_suffix('0')?;
            let is_variable_too = item.nodes().filter(|it| it.kind() == zero.kind()).count() > 1;
            Some(Readings::of_name(zero, vec![format!("{condition} 0")], !is_variable_too))
        }
        _ => None,
    }
}

/// The `X0` of `#assert t == X0`.
fn zero_beside_term(side: Node<'_>) -> Option<Node<'_>> {
    let is_zero = matches!(side.kind(), NodeKind::ConditionVariable(_))
        && joined_variables(side).is_none()
        && side.text().strip_suffix('0').is_some_and(|it| !it.ends_with('_'));
    (is_zero && side.item().sides().any(|other| !other.kind().is_condition())).then_some(side)
}

fn errors(text: &str, scope: &Scope) -> usize {
    let file = File::parse(text);
    file.items().iter().flat_map(|it| check_item(it, scope)).filter(Diagnostic::is_error).count()
}

fn certain_replacements(item: &Item, scope: &Scope) -> Replacements {
    let found = check_item(item, scope);
    if found.iter().any(|it| it.code == Code::Syntax) {
        let certain = misspellings(item).into_iter().filter(|it| it.is_certain);
        return certain.flat_map(|mut it| it.readings.swap_remove(0).replacements).collect();
    }
    let names = RuleNames::of(item);
    let readings = found.iter().filter(|it| !allows(item, it.code));
    let readings = readings.filter_map(|it| name_readings(item, &names, it.code, it.span));
    let certain = readings.filter(|it| it.is_certain);
    let replacements: Replacements = certain.flat_map(|mut it| it.all.swap_remove(0).1).collect();
    // A query with `LHS` and `RHS` is right as it is, and as products they would clash.
    let would_break = !replacements.is_empty()
        && !matches!(item.kind(), ItemKind::Rule { .. })
        && errors(&replaced(item.text(), replacements.clone()), scope)
            > found.iter().filter(|it| it.is_error()).count();
    if would_break { Vec::new() } else { replacements }
}

/// The item's text with every certain misspelling mended, if it has one.
fn mended(item: &Item, scope: &Scope) -> Option<String> {
    if item.text().len() > LONGEST_CHANGED {
        return None;
    }
    let once = |item: &Item| replaced(item.text(), certain_replacements(item, scope));
    let mut text = Some(once(item)).filter(|it| it != item.text())?;
    for _ in 1..MOST_ROUNDS {
        let next: String = File::parse(&text).items().iter().map(|item| once(item)).collect();
        if std::mem::replace(&mut text, next) == text {
            break;
        }
    }
    Some(text)
}

/// Each `/*` that is not closed on its line.
fn comment_openings(item: &Item) -> impl Iterator<Item = Span> {
    // Finding misspellings parses the item again.
    let found = if item.text().contains("/*") { misspellings(item) } else { Vec::new() };
    let unread = found.into_iter().filter(|it| it.readings.is_empty());
    unread.map(|it| it.span).filter(|span| item.slice(*span) == "/*")
}

/// One replacement that turns `old` into `new`, without their common start and end.
fn difference(old: &str, new: &str) -> (Span, String) {
    let length = |(a, b): (char, char)| (a == b).then(|| a.len_utf8());
    let start: usize = old.chars().zip(new.chars()).map_while(length).sum();
    let ends = old[start..].chars().rev().zip(new[start..].chars().rev());
    let end: usize = ends.map_while(length).sum();
    (Span::new(start, old.len() - end), new[start..new.len() - end].to_owned())
}

/// A misspelling with one reading is mended together with the item's other such ones.
pub(super) fn respellings(context: &ItemContext, code: Code, span: Span) -> Vec<Fix> {
    if context.item.text().len() > LONGEST_CHANGED || !CODES_OF_SPELLING.contains(&code) {
        return Vec::new();
    }
    let readings = if code == Code::Syntax {
        let found = misspellings(context.item).into_iter().find(|it| it.span == span);
        found.map(|it| Readings {
            all: it.readings.into_iter().map(|it| (it.title, it.replacements)).collect(),
            is_certain: it.is_certain,
        })
    } else {
        name_readings(context.item, &RuleNames::of(context.item), code, span)
    };
    let Readings { mut all, is_certain } = readings.unwrap_or_default();
    if all.is_empty() && context.item.slice(span) == "/*" {
        let start = (context.entry.start + span.start) as usize;
        let comment = block_comment(&context.file().text(), start, context.file().line_break());
        let title = || "Write the comment with `//`".to_owned();
        return Vec::from_iter(comment.map(|it| context.fix_in_file(title(), [it])));
    }
    if let Some(whole) = is_certain.then(|| mended(context.item, &context.scope)).flatten()
        && whole != replaced(context.item.text(), all[0].1.clone())
    {
        all = vec![(title_of(&whole), vec![difference(context.item.text(), &whole)])];
    }
    all.into_iter().map(|(title, replacements)| context.fix(title, replacements)).collect()
}

fn title_of(text: &str) -> String {
    match File::parse(text).items().iter().find(|item| !item.span().is_empty()) {
        Some(item) => format!("Write `{}`", shortened(&item.code_on_one_line(item.span()), 60)),
        None => "Mend the spelling".to_owned(),
    }
}

/// Mends every misspelling of a file that has only one reading, with one edit to an item.
pub(crate) fn fix_all(context: &ItemContext) -> Option<Fix> {
    let (text, line_break) = (context.file().text(), context.file().line_break());
    let last_closing = text.rfind("*/");
    let mut edits = Replacements::new();
    for entry in context.scope.document.with_codes(&CODES_OF_SPELLING) {
        let done = edits.last().map_or(0, |(span, _)| span.end);
        if entry.start < done {
            continue;
        }
        let comment = comment_openings(entry.item)
            .map(|span| (entry.start + span.start) as usize)
            .find(|start| Some(*start) < last_closing)
            .and_then(|start| block_comment(&text, start, line_break));
        edits.extend(comment.or_else(|| {
            let (span, new) = difference(entry.item.text(), &mended(entry.item, &context.scope)?);
            Some((span.shifted(entry.start), new))
        }));
    }
    let title = format!("Mend the spelling of {} in this file", count(edits.len(), "item"));
    (!edits.is_empty()).then(|| context.fix_in_file(title, edits))
}
