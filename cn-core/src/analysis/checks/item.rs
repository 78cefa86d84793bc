//! The checks of one item. Spans count from the start of its text.

use cn_syntax::{
    Claim, ClaimSubject, Item, ItemKind, Name, Node, NodeKind, Spanned, Spelling, misspellings,
};
use rustc_hash::FxHashSet;

use super::bound_names::{check_preconditions, check_repeated_names, check_unused_names};
use super::conditions::check_conditions;
use super::copies::{SideOf, check_unique_copy_exponents, occurrences};
use super::directives::check_directives;
use super::joined_names::check_joined_variables;
use super::rules::check_rule;
use super::similar_names::check_similar_names;
use super::types::{check_types, look_up, mismatch, width_mismatch};
use crate::analysis::scope::{Scope, type_name};
use crate::analysis::store::WrittenSymbol;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::variable;

pub(crate) fn check_item(item: &Item, scope: &Scope) -> Vec<Diagnostic> {
    let mut found = check_code(item, scope);
    let has_error = found.iter().any(Diagnostic::is_error);
    if let Some(error) = has_error.then(|| misspelling(item)).flatten() {
        found = vec![error];
    } else {
        if !matches!(item.kind(), ItemKind::Rule { .. }) {
            check_joined_variables(item, &mut found);
        }
        if !has_error {
            check_similar_names(item, scope, &mut found);
            check_unused_names(item, &mut found);
        }
    }
    check_directives(item, &mut found);
    found
}

/// A misspelling that parses, as `(Xsuc)Y 0` does. The item's other errors only follow from it.
fn misspelling(item: &Item) -> Option<Diagnostic> {
    if matches!(item.kind(), ItemKind::Broken(_)) {
        return None;
    }
    let first = misspellings(item).into_iter().next()?;
    Some(Diagnostic {
        help: first.help,
        ..Diagnostic::new(Code::Syntax, first.span, first.message)
    })
}

/// The syntax error of an item that is known to have some error.
pub(crate) fn syntax_error(item: &Item) -> Option<Diagnostic> {
    let ItemKind::Broken(error) = item.kind() else { return misspelling(item) };
    let fault = Diagnostic::new(Code::Syntax, error.span, &error.message);
    let fault = Diagnostic { help: error.help.clone(), ..fault };
    Some(match error.unclosed {
        Some(open) if open != error.span => fault.label(open, "this is still open"),
        _ => fault,
    })
}

fn check_code(item: &Item, scope: &Scope) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    match item.kind() {
        ItemKind::Broken(_) => found.extend(syntax_error(item)),
        ItemKind::Rule { left, right } => {
            check_rule(item, [item.node(*left), item.node(*right)], scope, &mut found)
        }
        ItemKind::Declaration { function, arity, .. }
            if function.value.is_operator() && arity.value != 2 =>
        {
            found.push(
                Diagnostic::new(Code::Arity, arity.span, "an infix function takes 2 arguments")
                    .help("write `nat * nat`"),
            );
        }
        ItemKind::Claim { claim, .. } => check_claim(item, **claim, scope, &mut found),
        _ => found.extend(item.sides().flat_map(|side| check_selection(side, scope, true))),
    }
    found
}

/// The errors of a part of an item, taken as a term of its own.
pub(crate) fn check_selection(node: Node, scope: &Scope, sees_lets: bool) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    check_side(node, SideOf::Other, scope, sees_lets, &mut Symbols::default(), &mut found);
    found
}

/// What the sides of a claim have in common.
struct Symbols {
    /// How many more may be written out.
    room: usize,
    /// Collected only for a claim with a precondition.
    free: Option<FxHashSet<Name>>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self { room: limits::WRITTEN_OUT_SYMBOLS, free: None }
    }
}

fn check_side(
    side: Node,
    side_of: SideOf,
    scope: &Scope,
    sees_lets: bool,
    symbols: &mut Symbols,
    found: &mut Vec<Diagnostic>,
) -> Option<u32> {
    for node in side
        .subtree()
        .filter(|node| matches!(node.kind(), NodeKind::Variable(name) if name.is_wildcard()))
    {
        found.push(
            Diagnostic::new(
                Code::UnboundVariable,
                node.span(),
                "`_` stands for a number only on a left side",
            )
            .help("give the variable a name"),
        );
    }
    check_conditions(side, scope.limit, found);
    check_repeated_names(side, |name| (sees_lets && scope.has_let(name)).then_some(None), found);
    match occurrences(side, scope, sees_lets, &mut symbols.room) {
        Ok(all) => {
            if let Some(free) = &mut symbols.free {
                free.extend(all.iter().filter_map(|it| match it.symbol {
                    WrittenSymbol::Variable(name) => Some(name),
                    _ => None,
                }));
            }
            check_unique_copy_exponents(all, side_of, found)
        }
        Err(too_large) => {
            (symbols.room, symbols.free) = (0, None);
            found.push(*too_large)
        }
    }
    check_types(side, scope, sees_lets, found)
}

fn check_claim(item: &Item, claim: Claim, scope: &Scope, found: &mut Vec<Diagnostic>) {
    let free = (!item.preconditions().is_empty()).then(FxHashSet::default);
    let mut symbols = Symbols { free, ..Symbols::default() };
    let mut sides = Vec::new();
    for side in item.sides() {
        // A comparison of plain values can have any number of terms, so they share one limit.
        if claim != Claim::Values {
            symbols.room = limits::WRITTEN_OUT_SYMBOLS;
        }
        sides.push((side, check_side(side, SideOf::Claim, scope, true, &mut symbols, found)));
    }
    // A faulty `let` hides its variables.
    let is_sound = |node: Node| {
        variable(node)
            .and_then(|it| scope.document.lets.get(&it))
            .is_none_or(|it| it.occurrences.is_some())
    };
    if let Some(free) = &symbols.free
        && item.nodes().all(is_sound)
    {
        check_preconditions(item, free, scope, found);
    }
    if item.claimed_values().is_some() {
        let faults =
            sides.iter().filter_map(|(term, width)| width_mismatch(term.span(), Some(1), *width));
        let help = "only one number has a plain value; select it, as in `|1!a|`";
        return found.extend(faults.map(|fault| fault.help(help)));
    }
    let sort =
        |side: Node| if side.kind().is_condition() { "a condition" } else { "a number term" };
    let fault = match (claim, &sides[..]) {
        (Claim::Property { function, .. }, _) => {
            look_up(function.value, function.span, scope, found);
            None
        }
        (Claim::Termination { subject: ClaimSubject::Function(function), .. }, _) => {
            check_lone_name(function, scope, found);
            None
        }
        (Claim::Algorithms { left, right, .. }, _) => {
            let [f, g] = [left, right].map(|it| look_up(it.value, it.span, scope, found));
            let arities = f.arity.zip(g.arity).filter(|(a, b)| a != b).map(|(a, b)| {
                [a, b].map(|it| format!("a function of `{}`", type_name(it, Spelling::Ascii)))
            });
            arities
                .map(|[a, b]| mismatch(right.span, &a, &b))
                .or_else(|| width_mismatch(right.span, f.width, g.width))
        }
        (_, [(left, _), (right, _)]) if sort(*left) != sort(*right) => {
            Some(mismatch(right.span(), sort(*left), sort(*right)))
        }
        (_, [(_, expected), (right, width)]) => width_mismatch(right.span(), *expected, *width),
        _ => None,
    };
    let may_lack_space = |side: Node| side.kind().is_condition() && side.text().ends_with('0');
    let help = if item.sides().any(may_lack_space) {
        "both sides of a claim must have one type; a zero has a space, as in `X 0`"
    } else {
        "both sides of a claim must have one type"
    };
    found.extend(fault.map(|fault| fault.help(help)));
}

/// The function after `terminates` or `total`, which may have been meant as a term.
fn check_lone_name(function: Spanned<Name>, scope: &Scope, found: &mut Vec<Diagnostic>) {
    let (name, before) = (function.value, found.len());
    look_up(name, function.span, scope, found);
    if let Some(unknown) = found.get_mut(before).filter(|_| !name.is_operator()) {
        let lone = format!("a lone name is a function here, and `({name})` is a term");
        unknown.help = Some(match unknown.help.take().filter(|_| !scope.has_let(name)) {
            Some(help) => format!("{lone}. For the function, {help}"),
            None => lone,
        });
    }
}
