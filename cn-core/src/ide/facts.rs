//! What is proved of a function, as a hover says it and as `#prove` lines.

use cn_syntax::{File, Item, Keyword, Name, NodeKind, Span, Spelling, replaced, respell};
use indexmap::IndexSet;

use super::edit::Fix;
use super::item_context::ItemContext;
use super::markup::Paragraph;
use crate::analysis::{Scope, check_item, current_facts};
use crate::diagnostic::Diagnostic;
use crate::text::count;

/// In bytes. A longer one is left to the proof of `confluent`.
const LONGEST_CLOSED_FORM: usize = 600;
/// How many of the file's `#prove`s on a function are compared with its facts.
const MOST_COMPARED: usize = 200;
const LEGEND: &str = "`P` and `M` are an argument's plus and minus pools.";

pub(super) fn describe_facts(context: &ItemContext, function: Name) -> Vec<Paragraph> {
    let Some(facts) = current_facts(&context.scope, function) else { return Vec::new() };
    let phrases: Vec<&str> = facts.phrases.iter().map(|it| it.spelled(context.spelling)).collect();
    let proved = (!phrases.is_empty()).then(|| format!("Proved: {}.", phrases.join("; ")));
    let form = facts.closed_form.as_ref().map(|it| it.spelled(context.spelling));
    let form = form.filter(|it| it.len() <= LONGEST_CLOSED_FORM);
    let form = form.map(|it| format!("In normal form, {it}. {LEGEND}"));
    proved.into_iter().chain(form).map(Paragraph::Message).collect()
}

/// Writes the facts of the item's function below its last rule.
pub(super) fn write_facts(context: &ItemContext) -> Option<Fix> {
    let (scope, function) = (&context.scope, context.entry.summary.defines?.value);
    let facts = current_facts(scope, function)?;
    let last = scope.document.definitions(function).filter(|it| it.item.head().is_some()).last()?;
    let naming = scope.document.index.naming(function).filter_map(|id| scope.document.entry(id));
    let written = naming.filter(|it| it.item.first_keyword() == Some(Keyword::Prove));
    let written: Vec<_> = written.take(MOST_COMPARED).map(|it| gist(it.item, scope)).collect();
    let lines = facts.claims.iter().filter_map(|claim| {
        let file = File::parse(&format!("{} {claim}", Keyword::Prove));
        let item = file.items().first()?;
        let is_wanted = !written.contains(&gist(item, scope))
            && !check_item(item, scope).iter().any(Diagnostic::is_error);
        is_wanted.then(|| replaced(item.text(), respell(item, context.spelling)))
    });
    let lines: Vec<String> = lines.collect();
    if lines.is_empty() {
        return None;
    }
    let line_break = context.file().line_break();
    let end = last.start + last.item.text().trim_end_matches(['\r', '\n']).len() as u32;
    let mut text = format!("{line_break}{line_break}{}", lines.join(line_break));
    let next = scope.document.at_offset(last.start + last.item.text().len() as u32);
    if next.is_some_and(|it| {
        it.id != last.id && !it.item.is_query() && !it.item.text().starts_with(['\r', '\n'])
    }) {
        text += line_break;
    }
    let title = format!(
        "Write what is proved of `{}` as {}",
        context.spelling.symbol(function.as_str()),
        count(lines.len(), "`#prove` line")
    );
    Some(context.fix_in_file(title, [(Span::empty(end), text)]))
}

/// A claim's tokens, whatever their spelling and whatever its variables are called.
fn gist(item: &Item, scope: &Scope) -> Vec<String> {
    let in_ascii = respell(item, Spelling::Ascii);
    let mut variables = IndexSet::new();
    let word = |span: Span| match item.node_covering(span).map(|it| it.kind()) {
        Some(NodeKind::Variable(name)) if !scope.has_let(name) => {
            format!("#{}", variables.insert_full(name).0)
        }
        _ => match in_ascii.binary_search_by_key(&span, |it| it.0) {
            Ok(index) => in_ascii[index].1.clone(),
            Err(_) => item.slice(span).to_owned(),
        },
    };
    item.code().map(|token| token.span).map(word).collect()
}
