//! Reduction rules, and their use under a substitution.

use std::collections::BTreeMap;

use crate::condition::Condition;
use crate::term::{Operator, Tail, Term};

/// `function(patterns) -> right`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The function that it defines.
    pub function: String,
    /// One for each argument. The variable `_` stands for any number.
    pub patterns: Vec<Term>,
    /// The right side.
    pub right: Term,
}

/// What the variables of a rule stand for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution {
    /// By the names of the condition variables.
    pub conditions: BTreeMap<String, Condition>,
    /// By the names of the number variables.
    pub numbers: BTreeMap<String, Term>,
}

impl Rule {
    /// The right side under the substitution, if the left side under it is the canonical `redex`.
    pub(crate) fn reduct(&self, substitution: &Substitution, redex: &Tail) -> Option<Term> {
        let Tail::Operation(Operator::Call(function), arguments) = redex else { return None };
        let stands_there = |(pattern, argument): (&Term, &Term)| {
            let instance = substitution.applied_to(pattern).canonical();
            match &pattern.tail {
                Tail::Variable(name) if name == "_" => {
                    argument.constructors.starts_with(&instance.constructors)
                }
                _ => instance == *argument,
            }
        };
        let matches = *function == self.function
            && arguments.len() == self.patterns.len()
            && self.patterns.iter().zip(arguments).all(stands_there);
        matches.then(|| substitution.applied_to(&self.right))
    }
}

impl Substitution {
    /// The term with each variable replaced, and no law applied.
    pub fn applied_to(&self, term: &Term) -> Term {
        let in_condition = |part: Condition| match &part {
            Condition::Variable(name) => self.conditions.get(name).cloned().unwrap_or(part),
            _ => part,
        };
        let in_term = |term: Term| match &term.tail {
            Tail::Variable(name) if self.numbers.contains_key(name) => {
                self.numbers[name].clone().below(term.constructors)
            }
            _ => term,
        };
        term.clone().with_conditions(&|it| it.rewritten(&in_condition)).rewritten(&in_term)
    }
}
