//! The rules that a claim can reach.

use std::collections::{BTreeMap, BTreeSet};

use super::{Checked, Obstacle};
use crate::condition::Condition;
use crate::rule::Rule;
use crate::term::{Operator, Tail, Term};

/// Functions by their names.
pub type Program = BTreeMap<String, Function>;

/// A function of a program.
#[derive(Clone, Debug)]
pub struct Function {
    /// The number of its arguments.
    pub arity: usize,
    /// Their order does not matter to a proof.
    pub rules: Vec<Rule>,
}

/// A function, and the place of a rule among its rules.
pub type RuleId = (String, usize);

pub(super) fn function<'a>(program: &'a Program, name: &str) -> Checked<&'a Function> {
    program.get(name).ok_or(Obstacle::Malformed)
}

/// The functions that the terms can lead to, whether or not the calls are ever evaluated.
pub(super) fn reachable<'a>(
    program: &'a Program,
    terms: &[&'a Term],
) -> Checked<Vec<(&'a String, &'a Function)>> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), BTreeSet::new(), terms.to_vec());
    while let Some(term) = waiting.pop() {
        waiting.extend(term.operands());
        if let Tail::Operation(Operator::Call(name), _) = &term.tail
            && seen.insert(name)
        {
            let callee = function(program, name)?;
            found.push((name, callee));
            waiting.extend(callee.rules.iter().map(|rule| &rule.right));
        }
    }
    Ok(found)
}

pub(super) fn reachable_rules<'a>(
    program: &'a Program,
    terms: &[&'a Term],
) -> Checked<Vec<(RuleId, &'a Rule)>> {
    let rules = reachable(program, terms)?.into_iter().flat_map(|(name, function)| {
        function.rules.iter().enumerate().map(|(place, rule)| ((name.clone(), place), rule))
    });
    Ok(rules.collect())
}

impl Rule {
    pub(super) fn has_bracket_pattern(&self) -> bool {
        self.patterns.iter().flat_map(Term::conditions).any(|it| !it.operands().is_empty())
    }
}

impl Term {
    /// The numbers of its own sucs and anns.
    pub(super) fn counts(&self) -> [usize; 2] {
        [false, true]
            .map(|anns| self.constructors.iter().filter(|it| it.minus().is_some() == anns).count())
    }

    /// The variable below the constructors, unless it is `_`.
    pub(super) fn variable(&self) -> Option<&String> {
        match &self.tail {
            Tail::Variable(name) if name != "_" => Some(name),
            _ => None,
        }
    }

    pub(super) fn has_operator(&self, is_wanted: impl Fn(&Operator) -> bool) -> bool {
        self.subterms().iter().any(|it| matches!(&it.tail, Tail::Operation(it, _) if is_wanted(it)))
    }

    /// Every part of every condition, at any depth.
    pub(super) fn condition_parts(&self) -> Vec<&Condition> {
        self.subterms().into_iter().flat_map(Self::conditions).flat_map(Condition::parts).collect()
    }
}

impl Condition {
    pub(super) fn parts(&self) -> Vec<&Self> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(part) = waiting.pop() {
            all.push(part);
            waiting.extend(part.operands().iter().rev());
        }
        all
    }
}
