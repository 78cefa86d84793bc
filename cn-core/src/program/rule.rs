//! Lowered rules and functions.

use std::sync::Arc;

use cn_syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::RuleSource;
use super::pattern::{ConstructorKind, Pattern};
use super::term::{Bottom, ConditionTerm, Term};

/// The functions and `let`s that a query can reach.
pub(crate) struct Program {
    pub limit: u32,
    /// Sorted by name.
    pub functions: Vec<Function>,
    pub lets: FxHashMap<Name, Term>,
    /// Also of the `let`s that are not reached.
    pub let_names: Arc<FxHashSet<Name>>,
}

pub(crate) struct Function {
    pub name: Name,
    pub arity: usize,
    /// In the order of the text.
    pub rules: Vec<Rule>,
}

pub(crate) struct Rule {
    pub parameters: Vec<Parameter>,
    pub right: Term,
    pub source: RuleSource,
}

/// One argument of a left side, such as `(X suc)(Y, Z ann)x`.
pub(crate) struct Parameter {
    pub pattern: Pattern,
    /// From the top. If there is a zero, it is the last.
    pub constructors: Vec<ConstructorPattern>,
    /// The variable below the constructors. `None` for a zero and for `_`.
    pub rest: Option<Name>,
}

pub(crate) struct ConstructorPattern {
    pub kind: ConstructorKind,
    /// For each condition its one variable, or the variables of its bracket.
    pub conditions: Vec<Vec<Name>>,
}

impl Program {
    pub(crate) fn function(&self, name: Name) -> Option<&Function> {
        let index = self.functions.binary_search_by_key(&name, |it| it.name).ok()?;
        Some(&self.functions[index])
    }
}

impl Function {
    /// Whether some rule has a constructor in this argument.
    pub(crate) fn inspects(&self, argument: usize) -> bool {
        self.rules.iter().any(|rule| !rule.parameters[argument].constructors.is_empty())
    }

    /// For each argument, whether it is evaluated before the call. It is if some rule inspects it
    /// or uses it twice.
    pub(crate) fn strict_arguments(&self) -> Vec<bool> {
        let mut strict: Vec<bool> = (0..self.arity).map(|index| self.inspects(index)).collect();
        for rule in &self.rules {
            let mut uses = FxHashMap::<Name, usize>::default();
            for term in rule.right.subterms() {
                if let Bottom::Variable(name) = term.bottom {
                    *uses.entry(name).or_default() += 1;
                }
            }
            for (is_strict, parameter) in strict.iter_mut().zip(&rule.parameters) {
                *is_strict |= parameter.rest.is_some_and(|name| uses.get(&name) > Some(&1));
            }
        }
        strict
    }
}

impl ConstructorPattern {
    /// Whether a right side's constructor is this one again, with each variable where it was.
    pub(crate) fn is_rebuilt_by(
        &self,
        kind: ConstructorKind,
        conditions: &[ConditionTerm],
    ) -> bool {
        let is_same = |(bound, written): (&Vec<Name>, &ConditionTerm)| match written {
            ConditionTerm::Variable(name) => bound[..] == [*name],
            _ => false,
        };
        self.kind == kind && self.conditions.iter().zip(conditions).all(is_same)
    }
}
