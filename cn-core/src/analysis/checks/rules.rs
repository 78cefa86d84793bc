//! The paper's restrictions on the two sides of a rule.

use std::cell::LazyCell;

use cn_syntax::{Item, Name, Node, NodeKind, Span};
use rustc_hash::FxHashMap;

use super::bound_names::check_repeated_names;
use super::conditions::{check_condition, check_conditions};
use super::copies::{SideOf, check_unique_copy_exponents, occurrences};
use super::joined_names::{RuleNames, one_name};
use super::similar_names::{two_names, without_underscore};
use super::types::{check_types, width_mismatch, wrong_arity};
use crate::analysis::scope::Scope;
use crate::analysis::store::{WrittenSymbol, own_atoms};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::{conditions_of, spine, variable};

/// Past this many faults in a rule, no more time goes into guessing what was meant.
const MOST_EXPLAINED: usize = 100;

struct Binding<'a> {
    node: Node<'a>,
    is_repeated: bool,
    is_used: bool,
}

type Bindings<'a> = FxHashMap<Name, Binding<'a>>;

pub(super) fn check_rule(
    item: &Item,
    [left, right]: [Node; 2],
    scope: &Scope,
    found: &mut Vec<Diagnostic>,
) {
    let mut bindings = bind(left, found);
    let names = LazyCell::new(|| RuleNames::of(item));
    let head = item.head();
    match head {
        Some((_, head)) => {
            head.children().into_iter().for_each(|it| check_pattern(it, scope.limit, found));
            split_joined_variables(head, &names, &mut bindings, found);
        }
        None => found
            .push(bad_pattern(left.span(), "a left side must be a function applied to patterns")),
    }
    let left_is_sound = found.is_empty();
    for node in right.subtree() {
        if let Some(name) = variable(node) {
            match bindings.get_mut(&name) {
                Some(binding) => binding.is_used = true,
                None if found.len() > MOST_EXPLAINED => found.push(unbound(node, name)),
                None => found.push(explain_unbound(node, name, &names)),
            }
        } else if let (Some((function, _)), NodeKind::Atom(_) | NodeKind::Ground(..)) =
            (head, node.kind())
            && own_atoms(node, function).is_none()
        {
            let message =
                format!("an atom in a rule of `{function}` must have the form `{function}.i`");
            found.push(
                Diagnostic::new(Code::AtomName, node.span(), message)
                    .help(format!("write `{function}.1`, or another number that is still free")),
            );
        }
    }
    check_repeated_names(right, |name| Some(Some(bindings.get(&name)?.node.span())), found);
    check_conditions(right, scope.limit, found);
    match occurrences(right, scope, false, &mut { limits::WRITTEN_OUT_SYMBOLS }) {
        Ok(mut all) => {
            let is_bound_once = |name| bindings.get(&name).is_some_and(|it| !it.is_repeated);
            all.retain(|it| match it.symbol {
                WrittenSymbol::Variable(name) => is_bound_once(name),
                WrittenSymbol::Bound(..) => true,
                WrittenSymbol::Atom(_) => false,
            });
            check_unique_copy_exponents(all, SideOf::Rule, found);
        }
        Err(too_large) => found.push(*too_large),
    }
    let width = check_types(right, scope, false, found);
    if let Some((function, head)) = head {
        let signature = scope.signature(function).unwrap_or_default();
        found.extend(wrong_arity(function, head.token(), signature.arity, head.children().len()));
        let fault = width_mismatch(right.span(), signature.width, width);
        found.extend(fault.map(|it| {
            it.help(format!(
                "all rules of `{function}` must have the type of its `fun` line, or else of its \
                 first rule"
            ))
        }));
    }
    if left_is_sound {
        check_anns(right, &bindings, found);
    }
    if !found.iter().any(Diagnostic::is_error) {
        for (name, binding) in
            bindings.iter().filter(|(name, it)| !it.is_used && !name.as_str().starts_with('_'))
        {
            let lost = Diagnostic::new(
                Code::LostCondition,
                binding.node.span(),
                format!("the right side drops `{name}`, and its history with it"),
            );
            found.push(lost.help(format!("use it, or call it `_{name}` if that is meant")));
        }
    }
}

fn bind<'a>(left: Node<'a>, found: &mut Vec<Diagnostic>) -> Bindings<'a> {
    let mut bindings = Bindings::default();
    for (name, node) in left
        .subtree()
        .filter_map(|node| Some((variable(node)?, node)))
        .filter(|(name, _)| !name.is_wildcard())
    {
        let binding =
            bindings.entry(name).or_insert(Binding { node, is_repeated: false, is_used: false });
        if binding.node.id() != node.id() {
            binding.is_repeated = true;
            let repeated = Diagnostic::new(
                Code::NonLinear,
                node.span(),
                format!("`{name}` occurs twice on the left side"),
            );
            found.push(
                repeated
                    .label(binding.node.span(), "the first occurrence")
                    .help("rename one of them; a rule cannot compare two parts of its arguments"),
            );
        }
    }
    bindings
}

/// Reports a name like the one in `<X1X2>`, and binds the variables that it is meant as.
fn split_joined_variables<'a>(
    head: Node<'a>,
    names: &LazyCell<RuleNames, impl FnOnce() -> RuleNames>,
    bindings: &mut Bindings<'a>,
    found: &mut Vec<Diagnostic>,
) {
    let has_two_capitals = |node: &Node| {
        variable(*node).is_some() && node.text().chars().skip(1).any(char::is_uppercase)
    };
    for node in head.subtree().filter(has_two_capitals).take(MOST_EXPLAINED) {
        let Some(parts) = names.parts_in_pattern(node) else { continue };
        let bracket = node.parent().map(Node::span);
        found.retain(|it| it.code != Code::PatternForm || Some(it.span) != bracket);
        found.push(one_name(Code::PatternForm, node.span(), node.text(), &[parts.join(" ")]));
        for part in parts {
            let binding = Binding { node, is_repeated: false, is_used: false };
            bindings.entry(Name::new(part)).or_insert(binding);
        }
    }
}

fn unbound(node: Node, name: Name) -> Diagnostic {
    let message = format!("`{name}` is not bound on the left side");
    Diagnostic::new(Code::UnboundVariable, node.span(), message)
        .help("use a variable of the left side; rules do not see `let`s")
}

fn explain_unbound(node: Node, name: Name, names: &RuleNames) -> Diagnostic {
    let products = names.products(node);
    if !products.is_empty() {
        return one_name(Code::UnboundVariable, node.span(), node.text(), &products);
    }
    if names.of_wheres.contains(&name) {
        let message = format!("`{name}` is not bound here");
        return Diagnostic::new(Code::UnboundVariable, node.span(), message)
            .help("a `where` binds a name for its own body and for its later bindings");
    }
    let plain = without_underscore(name);
    let fault = unbound(node, name);
    if let Some(&other) = names.left.iter().filter(|&&it| without_underscore(it) == plain).min() {
        let message = format!("{}; {}", fault.message, two_names(name, other));
        Diagnostic { message, ..fault }.help(format!("write `{other}`, as the left side does"))
    } else if let Some(copy) = names.copy_of_bound(node.text()) {
        fault.help(format!("a copy has an exponent, as in `{copy}`"))
    } else if let Some(atom) = names.dotted_atom(node.text()) {
        fault.help(format!("the paper's atom is written `{atom}`, and its zero `{atom} 0`"))
    } else {
        fault
    }
}

fn bad_pattern(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::PatternForm, span, message).help(
        "a pattern is a variable, `X 0`, `(X suc)x` or `(X, Y ann)x`, and `<X Y>` may stand \
         for `X`",
    )
}

fn check_pattern(pattern: Node, limit: u32, found: &mut Vec<Diagnostic>) {
    let spine = spine(pattern);
    let is_variable = |node: &Node| variable(node.without_parentheses()).is_some();
    for node in spine.constructors.into_iter().chain([spine.bottom]) {
        match node.kind() {
            NodeKind::Variable(_) => {}
            NodeKind::Zero | NodeKind::Suc { copy: None } | NodeKind::Ann { copy: None } => {
                for condition in conditions_of(node) {
                    let bare = condition.without_parentheses();
                    let is_bracket = bare.kind() == NodeKind::Bracket
                        && bare.operand().kind() == NodeKind::Product
                        && bare.operand().children().iter().all(is_variable);
                    if is_bracket {
                        found.extend(
                            check_condition(condition, limit)
                                .filter(|it| it.code == Code::LimitExceeded),
                        );
                    } else if !is_variable(&bare) {
                        let message = "a pattern's condition must be a variable, or a bracket of \
                                       two or more variables";
                        found.push(bad_pattern(condition.span(), message));
                    }
                }
            }
            _ => found.push(bad_pattern(
                node.span(),
                "a pattern holds only variables and constructors, without exponents",
            )),
        }
    }
}

fn check_anns(right: Node, bindings: &Bindings, found: &mut Vec<Diagnostic>) {
    let mut faults: Vec<u32> =
        found.iter().filter(|it| it.is_error()).map(|it| it.span.start).collect();
    faults.sort_unstable();
    let has_fault = |span: Span| {
        faults
            .get(faults.partition_point(|&start| start < span.start))
            .is_some_and(|&start| start < span.end)
    };
    for ann in right.subtree() {
        let NodeKind::Ann { copy } = ann.kind() else { continue };
        let conditions: Vec<Node> = conditions_of(ann).collect();
        let span = conditions[0].span().to(conditions[1].span());
        if has_fault(span) {
            continue;
        }
        // The constructor of the left side that a plain variable comes from.
        let source = |condition: Node| {
            if copy.is_some() {
                return None;
            }
            bindings
                .get(&variable(condition.without_parentheses())?)?
                .node
                .whole_condition()?
                .parent()
        };
        match [source(conditions[0]), source(conditions[1])] {
            [Some(a), Some(b)] => {
                let is_suc = |node: Node| matches!(node.kind(), NodeKind::Suc { .. });
                if !((is_suc(a) && is_suc(b)) || (a.id() == b.id() && a.kind() != NodeKind::Zero)) {
                    let odd = Diagnostic::new(
                        Code::AnnSource,
                        span,
                        "these variables come neither from two `suc` patterns nor from one `ann` \
                         pattern",
                    );
                    found.push(
                        odd.label(a.token(), "the first comes from here")
                            .label(b.token(), "the second comes from here")
                            .help("make an `ann` of two matched sucs, or carry on a matched `ann`"),
                    );
                }
            }
            [first, _] => {
                let span = conditions[usize::from(first.is_some())].span();
                let message = "a condition of an `ann` on a right side should be a plain variable";
                let help = "use a variable as it was matched, or write `// cn: allow(ann-form)` \
                            above the rule";
                found.push(Diagnostic::new(Code::AnnForm, span, message).help(help));
            }
        }
    }
}
