//! What the form of a function's rules says about how to call and match them.

use cn_syntax::{Name, Node, NodeKind};
use rustc_hash::FxHashMap;

use super::code::{Alignment, Constructor, Function, Pattern, Take};

pub(super) fn constructor_of(node: Node) -> Constructor {
    match node.kind() {
        NodeKind::Suc { .. } => Constructor::Suc,
        NodeKind::Ann { .. } => Constructor::Ann,
        _ => Constructor::Zero,
    }
}

/// An argument is evaluated before the call if some rule inspects it or uses it twice.
pub(super) fn signature(name: Name, function: &super::Function) -> Function {
    let arity = function.arity as usize;
    let (mut strict, mut inspected) = (vec![false; arity], vec![false; arity]);
    for item in function.rules.iter().map(|rule| &rule.item) {
        let mut occurrences = FxHashMap::<Name, usize>::default();
        for node in item.nodes() {
            if let NodeKind::Variable(variable) = node.kind()
                && !variable.is_wildcard()
            {
                *occurrences.entry(variable).or_default() += 1;
            }
        }
        for (index, pattern) in item.head().iter().flat_map(|(_, head)| head.children()).enumerate()
        {
            match pattern.without_parentheses().kind() {
                NodeKind::Variable(variable) => {
                    strict[index] |= occurrences.get(&variable) > Some(&2)
                }
                _ => (strict[index], inspected[index]) = (true, true),
            }
        }
    }
    let inspected = (0..arity).filter(|&index| inspected[index]).collect();
    Function { name, arity, strict, inspected, rules: Vec::new() }
}

pub(super) fn patterns_of(takes: &[Take]) -> Vec<Pattern> {
    let patterns = takes.chunk_by(|a, b| a.argument == b.argument).map(|takes| {
        let count =
            |constructor| takes.iter().filter(|take| take.constructor == constructor).count();
        Pattern {
            argument: takes[0].argument,
            sucs: count(Constructor::Suc),
            anns: count(Constructor::Ann),
            zero: count(Constructor::Zero) > 0,
        }
    });
    patterns.collect()
}

/// How far the variables are pushed down shows only next to an atom, or before `=>`.
pub(super) fn alignment_of(right: Node) -> Alignment {
    let shows = |node: Node| match node.kind() {
        NodeKind::Expansion => true,
        NodeKind::Atom(_) => node.parent().is_some_and(|parent| parent.kind().is_condition()),
        _ => false,
    };
    if right.subtree().any(shows) { Alignment::Together } else { Alignment::Invisible }
}
