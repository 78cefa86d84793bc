//! From checked syntax to the lowered form.

use cn_syntax::{Name, Node, NodeKind, deeper};

use super::definitions::{Definitions, RuleSource};
use super::pattern::{ConstructorKind, Pattern};
use super::rule::{ConstructorPattern, Function, Parameter, Program, Rule};
use super::term::{Bottom, ConditionTerm, Constructor, Local, Term};
use crate::syntax::{Spine, conditions_of, spine, variable};

impl Program {
    pub(crate) fn lower(definitions: &Definitions) -> Self {
        let functions = definitions.functions.iter().map(|(&name, function)| Function {
            name,
            arity: function.arity as usize,
            rules: function.rules.iter().filter_map(lower_rule).collect(),
        });
        let mut functions: Vec<Function> = functions.collect();
        functions.sort_by_key(|function| function.name);
        let is_let = |name| definitions.lets.contains_key(&name);
        let lets = definitions.lets.iter();
        let lets = lets
            .filter_map(|(&name, item)| Some((name, lower_term(item.sides().next()?, &is_let))));
        Self {
            limit: definitions.limit,
            functions,
            lets: lets.collect(),
            let_names: definitions.let_names.clone(),
        }
    }

    /// A term or condition of a query. It sees the program's `let`s.
    pub(crate) fn lower_side(&self, side: Node) -> Term {
        lower_term(side, &|name| self.lets.contains_key(&name))
    }
}

fn lower_rule(source: &RuleSource) -> Option<Rule> {
    let (_, head) = source.item.head()?;
    Some(Rule {
        parameters: head.children().into_iter().map(lower_parameter).collect(),
        right: lower_term(source.item.sides().nth(1)?, &|_| false),
        source: source.clone(),
    })
}

fn lower_parameter(pattern: Node) -> Parameter {
    let Spine { mut constructors, bottom } = spine(pattern);
    constructors.extend((bottom.kind() == NodeKind::Zero).then_some(bottom));
    let constructors = constructors.into_iter().map(|node| ConstructorPattern {
        kind: match node.kind() {
            NodeKind::Suc { .. } => ConstructorKind::Suc,
            NodeKind::Ann { .. } => ConstructorKind::Ann,
            _ => ConstructorKind::Zero,
        },
        conditions: conditions_of(node)
            .map(|condition| condition.subtree().filter_map(variable).collect())
            .collect(),
    });
    Parameter {
        pattern: Pattern::of(pattern),
        constructors: constructors.collect(),
        rest: variable(bottom).filter(|name| !name.is_wildcard()),
    }
}

fn lower_term(root: Node, is_let: &dyn Fn(Name) -> bool) -> Term {
    lower_part(root, root, is_let)
}

/// A name whose `where` lies outside `root` becomes a free variable.
fn lower_part(node: Node, root: Node, is_let: &dyn Fn(Name) -> bool) -> Term {
    let Spine { constructors, bottom } = spine(node);
    let lower = |operand| deeper(|| lower_part(operand, root, is_let));
    let operand = || Box::new(lower(bottom.operand()));
    let operands = || bottom.children().into_iter().map(lower).collect();
    let bottom = match bottom.kind() {
        NodeKind::Zero => Bottom::Zero(lower_condition(bottom.operand())),
        NodeKind::Ground(name, shape) => Bottom::Ground(name, shape),
        NodeKind::Variable(name) if is_let(name) => Bottom::Let(name),
        NodeKind::Variable(name) => Bottom::Variable(name),
        NodeKind::Bound { name, binder } if root.contains(root.item().node(binder)) => {
            Bottom::Local(Local { name, binder })
        }
        NodeKind::Bound { name, .. } => Bottom::Variable(name),
        NodeKind::Where => {
            let children = bottom.children();
            let (body, bindings) = (children[0], &children[1..]);
            let terms = bindings.iter().map(|binding| binding.operand()).chain([body]);
            Bottom::Where(
                bindings.iter().copied().map(locals_of).collect(),
                terms.map(lower).collect(),
            )
        }
        NodeKind::Copy(exponent) => Bottom::Copy(exponent, operand()),
        NodeKind::Selection(index) => Bottom::Selection(index, operand()),
        NodeKind::Tuple => Bottom::Tuple(operands()),
        NodeKind::Expansion => Bottom::Expansion(lower_condition(bottom.children()[0]), operand()),
        NodeKind::Call(function) => Bottom::Call(function, operands()),
        _ => Bottom::Condition(lower_condition(bottom)),
    };
    Term { constructors: constructors.into_iter().map(lower_constructor).collect(), bottom }
}

fn locals_of(binding: Node) -> Vec<Local> {
    let locals = binding.children().into_iter().filter_map(|child| match child.kind() {
        NodeKind::Binder { name, .. } => Some(Local { name, binder: child.id() }),
        _ => None,
    });
    locals.collect()
}

/// `(A suc)^1` becomes `(A^1 suc)`.
fn lower_constructor(node: Node) -> Constructor {
    let children = node.children();
    let condition = |index: usize, copy: Option<Name>| match copy {
        Some(copy) => ConditionTerm::Raised(copy, Box::new(lower_condition(children[index]))),
        None => lower_condition(children[index]),
    };
    match node.kind() {
        NodeKind::Suc { copy } => Constructor::Suc(condition(0, copy)),
        NodeKind::Ann { copy } => Constructor::Ann([condition(0, copy), condition(1, copy)]),
        _ => unreachable!("a spine holds only sucs and anns"),
    }
}

pub(crate) fn lower_condition(node: Node) -> ConditionTerm {
    let node = node.without_parentheses();
    let lower = |operand| deeper(|| lower_condition(operand));
    match node.kind() {
        NodeKind::ConditionVariable(name) => ConditionTerm::Variable(name),
        NodeKind::Atom(atom) => ConditionTerm::Atom(atom),
        NodeKind::Bracket => ConditionTerm::Bracket(Box::new(lower(node.operand()))),
        NodeKind::Raised(word) => ConditionTerm::Raised(word, Box::new(lower(node.operand()))),
        // `I` has no factors.
        _ => ConditionTerm::Product(node.children().into_iter().map(lower).collect()),
    }
}
