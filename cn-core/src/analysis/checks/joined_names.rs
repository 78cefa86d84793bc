//! Names that the paper's notation runs together: there `XY` is a product, and here it is one name.

use cn_syntax::{Item, Name, Node, NodeKind, Span};
use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{any_variable, variable};
use crate::text::shortened;

/// In bytes. The search for a name's parts is quadratic in this.
const LONGEST_SPLIT: usize = 60;
const MOST_READINGS: usize = 3;
/// At most this many joined names of an item are reported, and this many of its nodes are read
/// to explain each.
const MOST_LOOKED_AT: usize = 200;

const JOINED_HELP: &str = "a space separates the factors of a product";

/// The parts of a name, cut before each capital.
fn at_capitals(name: &str) -> Vec<&str> {
    let cuts = name.char_indices().filter(|(at, letter)| *at > 0 && letter.is_uppercase());
    let cuts: Vec<usize> = [0].into_iter().chain(cuts.map(|it| it.0)).chain([name.len()]).collect();
    cuts.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect()
}

/// Whether this is a capital with at most an index and primes, as the paper's variables are.
fn is_one_capital(part: &str) -> bool {
    let mut letters = part.chars();
    letters.next().is_some_and(char::is_uppercase)
        && !part.ends_with('_')
        && letters.all(|it| !it.is_alphabetic())
}

/// The variables that a name like `AB` or `X1X2` reads as. `Left` and `MyName` read as one.
pub(crate) fn joined_variables(node: Node<'_>) -> Option<Vec<&str>> {
    let name = node.text();
    if !matches!(node.kind(), NodeKind::ConditionVariable(_)) || name.len() > LONGEST_SPLIT {
        return None;
    }
    let parts = at_capitals(name);
    (parts.len() > 1 && parts.iter().all(|part| is_one_capital(part))).then_some(parts)
}

/// `A^0 A^1` for `A0A1`, as a PDF copies exponents, if the item gives a reason to read it so: it
/// also has a plain `A`, or an `I` for the copies to cancel to.
pub(crate) fn as_copies(node: Node) -> Option<String> {
    let parts = joined_variables(node)?;
    let stems: Vec<&str> = parts.iter().map(|part| part.trim_end_matches(['0', '1'])).collect();
    let is_copied =
        |name: &str| parts.iter().zip(&stems).any(|(part, stem)| part != stem && *stem == name);
    let gives_reason = |other: Node| match other.kind() {
        NodeKind::Neutral => true,
        NodeKind::ConditionVariable(_) => {
            joined_variables(other).unwrap_or(vec![other.text()]).into_iter().any(is_copied)
        }
        _ => false,
    };
    let has_reason = stems != parts && node.item().nodes().take(MOST_LOOKED_AT).any(gives_reason);
    let copies = parts.iter().zip(&stems).map(|(part, stem)| match &part[stem.len()..] {
        "" => (*stem).to_owned(),
        letters => format!("{stem}^{letters}"),
    });
    has_reason.then(|| copies.collect::<Vec<_>>().join(" "))
}

/// `joined-variables`, for a query or a `let`.
pub(super) fn check_joined_variables(item: &Item, found: &mut Vec<Diagnostic>) {
    let joined = item.nodes().filter_map(|node| Some((node, joined_variables(node)?)));
    for (node, parts) in joined.take(MOST_LOOKED_AT) {
        let (name, product) = (node.text(), parts.join(" "));
        let message = format!("`{name}` is one variable, and not the product `{product}`");
        let help = match as_copies(node) {
            Some(copies) => format!("write `{product}`, or `{copies}` if the digits are exponents"),
            None => format!("write `{product}` for the product, or choose another name"),
        };
        found.push(Diagnostic::new(Code::JoinedVariables, node.span(), message).help(help));
    }
}

/// The variables of the two sides of a rule.
pub(crate) struct RuleNames {
    function: Option<Name>,
    pub left: FxHashSet<Name>,
    pub right: FxHashSet<Name>,
    /// The names that its `where`s bind.
    pub of_wheres: FxHashSet<Name>,
}

impl RuleNames {
    pub(crate) fn of(item: &Item) -> Self {
        let mut sides = item.sides().map(|side| side.subtree().filter_map(variable).collect());
        let (left, right) = (sides.next().unwrap_or_default(), sides.next().unwrap_or_default());
        let binders = item.nodes().filter(|node| matches!(node.kind(), NodeKind::Binder { .. }));
        let of_wheres = binders.filter_map(any_variable).filter(|it| !it.is_wildcard()).collect();
        Self { function: item.head().map(|(function, _)| function), left, right, of_wheres }
    }

    /// The variables of a name in a pattern's bracket, if it must be meant as several: it is alone
    /// in the bracket, or the right side uses a part of it.
    pub(crate) fn parts_in_pattern<'a>(&self, node: Node<'a>) -> Option<Vec<&'a str>> {
        let parent = variable(node).and(node.parent())?;
        let is_alone = parent.kind() == NodeKind::Bracket;
        let is_factor = parent.kind() == NodeKind::Product
            && parent.parent().is_some_and(|it| it.kind() == NodeKind::Bracket);
        if !(is_alone || is_factor) || node.text().len() > LONGEST_SPLIT {
            return None;
        }
        let parts = at_capitals(node.text());
        let is_missed = |part: &&str| {
            self.right.contains(&Name::new(part)) && !self.left.contains(&Name::new(part))
        };
        let are_variables = parts.iter().all(|it| it.starts_with(char::is_uppercase) && *it != "I");
        let is_meant =
            parts.iter().any(is_missed) || (is_alone && joined_variables(node).is_some());
        (parts.len() > 1 && are_variables && is_meant).then_some(parts)
    }

    /// The ways to read an unbound condition variable as a product of factors that the rule has.
    pub(crate) fn products(&self, node: Node) -> Vec<String> {
        let name = node.text();
        if !node.kind().is_condition() || name.len() > LONGEST_SPLIT {
            return Vec::new();
        }
        // `readings[end]` are those of `name[..end]`.
        let mut readings = vec![Vec::<String>::new(); name.len() + 1];
        readings[0].push(String::new());
        let cuts = || (0..=name.len()).filter(|&at| name.is_char_boundary(at));
        for end in cuts() {
            for start in cuts().take_while(|&start| start < end) {
                if !readings[start].is_empty()
                    && let Some(factor) = self.factor(&name[start..end])
                {
                    let longer = readings[start].iter().map(|it| format!("{it} {factor}"));
                    let longer: Vec<String> = longer.collect();
                    readings[end].extend(longer);
                    readings[end].truncate(MOST_READINGS);
                }
            }
        }
        readings[name.len()].iter().map(|it| it.trim_start().to_owned()).collect()
    }

    /// A bound condition variable, `I`, or an atom of the rule without its dot.
    fn factor(&self, part: &str) -> Option<String> {
        let is_upper = part.trim_start_matches('_').starts_with(char::is_uppercase);
        if part == "I" || (is_upper && self.left.contains(&Name::new(part))) {
            return Some(part.to_owned());
        }
        self.dotted_atom(part)
    }

    /// `f.1` for `f1`, in a rule of `f`.
    pub(crate) fn dotted_atom(&self, name: &str) -> Option<String> {
        let function = self.function?;
        let digits = name.strip_prefix(function.as_str())?;
        (!digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit()))
            .then(|| format!("{function}.{digits}"))
    }

    /// `X^0` for an unbound `X0`, as a PDF copies an exponent.
    pub(crate) fn copy_of_bound(&self, name: &str) -> Option<String> {
        let stems = name.char_indices().rev().take_while(|(_, it)| matches!(it, '0' | '1'));
        let mut splits = stems.take(LONGEST_SPLIT).map(|(at, _)| name.split_at(at));
        let (stem, letters) = splits.find(|(stem, _)| self.left.contains(&Name::new(stem)))?;
        Some(format!("{stem}^{letters}"))
    }
}

pub(super) fn one_name(code: Code, span: Span, written: &str, readings: &[String]) -> Diagnostic {
    let readings: Vec<String> = readings.iter().map(|it| format!("`{it}`")).collect();
    let (written, readings) = (shortened(written, LONGEST_SPLIT), readings.join(" or "));
    let unbound = if code == Code::UnboundVariable { ", and is not bound" } else { "" };
    Diagnostic::new(code, span, format!("`{written}` is one name{unbound}; write {readings}"))
        .help(JOINED_HELP)
}
