//! Runs the rules on the numbers of sucs and anns alone, along every way.
//!
//! No pattern looks at a condition, so this shows where a function gets stuck and which plain
//! values it has. As in the check of a contract, every argument is evaluated first.

use std::collections::BTreeSet;

use cn_kernel::proof::Program;
use cn_kernel::{Operator, Rule, Tail, Term};
use cn_syntax::deeper;
use rustc_hash::FxHashMap;

use crate::meter::{Budgeted, Meter};

/// A run is given up past these.
const DEEPEST_CALL: usize = 200;
const MOST_NEW_CALLS: usize = 1500;
const MOST_RESULTS: usize = 64;

/// The numbers of sucs and of anns.
pub(super) type Counts = [u32; 2];

/// Each result, with the counts of its components.
pub(super) type Results = BTreeSet<Vec<Counts>>;

/// Why a run has no results to learn from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    /// Some way gets stuck or goes round in a circle.
    NotTotal,
    TooLarge,
}

pub(super) type Outcome = Result<Results, Failure>;

pub(crate) struct Runs<'a> {
    pub(super) program: &'a Program,
    known: FxHashMap<(&'a str, Vec<Counts>), Outcome>,
    depth: usize,
    new_calls: usize,
    work: usize,
}

type Scope<'a> = Vec<(&'a String, Counts)>;

fn own_counts(term: &Term) -> Counts {
    let anns = term.constructors.iter().filter(|it| it.minus().is_some()).count();
    [(term.constructors.len() - anns) as u32, anns as u32]
}

impl<'a> Runs<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        Self { program, known: FxHashMap::default(), depth: 0, new_calls: 0, work: 0 }
    }

    pub(super) fn run(
        &mut self,
        function: &str,
        arguments: &[Counts],
        meter: &mut Meter,
    ) -> Budgeted<Outcome> {
        (self.new_calls, self.work) = (0, 0);
        let outcome = self.call(function, arguments.to_vec());
        meter.spend(self.work).map(|()| outcome)
    }

    fn call(&mut self, name: &str, arguments: Vec<Counts>) -> Outcome {
        let (name, function) = self.program.get_key_value(name).ok_or(Failure::NotTotal)?;
        let key = (name.as_str(), arguments);
        self.work += 8;
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        if self.depth == DEEPEST_CALL || self.new_calls == MOST_NEW_CALLS {
            return Err(Failure::TooLarge);
        }
        // A call that meets this entry is inside itself.
        self.known.insert(key.clone(), Err(Failure::NotTotal));
        (self.depth, self.new_calls) = (self.depth + 1, self.new_calls + 1);
        self.work += 16 + 2 * function.rules.len();
        let mut matches =
            function.rules.iter().filter_map(|rule| Some((rule, bind(rule, &key.1)?)));
        let outcome = matches.try_fold(Results::new(), |mut all, (rule, mut scope)| {
            all.extend(self.evaluate(&rule.right, &mut scope)?);
            Ok(all)
        });
        let outcome =
            outcome.and_then(|all| if all.is_empty() { Err(Failure::NotTotal) } else { Ok(all) });
        self.depth -= 1;
        self.known.insert(key, outcome.clone());
        outcome
    }

    fn evaluate(&mut self, term: &'a Term, scope: &mut Scope<'a>) -> Outcome {
        const MOST_WORK: usize = 1_000_000;
        self.work += 8 + term.constructors.len() + scope.len() / 4;
        let below = match &term.tail {
            _ if self.work > MOST_WORK => return Err(Failure::TooLarge),
            Tail::Zero(_) | Tail::Condition(_) => Results::from([vec![[0, 0]]]),
            Tail::Variable(name) | Tail::Bound(name) => Results::from([vec![
                scope.iter().rfind(|it| it.0 == name).ok_or(Failure::NotTotal)?.1,
            ]]),
            Tail::Operation(operator, operands) => {
                deeper(|| self.operation(operator, operands, scope))?
            }
        };
        if term.constructors.is_empty() {
            return Ok(below);
        }
        let [sucs, anns] = own_counts(term);
        Ok(below.iter().map(|it| vec![[it[0][0] + sucs, it[0][1] + anns]]).collect())
    }

    fn operation(
        &mut self,
        operator: &'a Operator,
        operands: &'a [Term],
        scope: &mut Scope<'a>,
    ) -> Outcome {
        let first = if matches!(operator, Operator::Where(_)) { &operands[..1] } else { operands };
        let mut choices = vec![Vec::new()];
        for operand in first {
            let results = self.evaluate(operand, scope)?;
            if choices.len() * results.len() > MOST_RESULTS {
                return Err(Failure::TooLarge);
            }
            let longer = |chosen: &Vec<Counts>| {
                Vec::from_iter(results.iter().map(|it| [&chosen[..], it].concat()))
            };
            choices = choices.iter().flat_map(longer).collect();
        }
        let mut all = Results::new();
        for values in choices {
            match operator {
                Operator::Copy(_) | Operator::Tuple => _ = all.insert(values),
                Operator::Expansion if values.len() == 2 => _ = all.insert(vec![values[1]]),
                Operator::Expansion => return Err(Failure::NotTotal),
                Operator::Selection(index) => {
                    all.insert(vec![
                        *values.get((*index as usize).wrapping_sub(1)).ok_or(Failure::NotTotal)?,
                    ]);
                }
                Operator::Call(name) => all.extend(self.call(name, values)?),
                Operator::Where(names) => {
                    let outer = scope.len();
                    scope.extend(names.iter().zip(values));
                    all.extend(self.evaluate(&operands[1], scope)?);
                    scope.truncate(outer);
                }
            }
        }
        Ok(all)
    }
}

/// The counts of the rule's variables, if it matches.
fn bind<'a>(rule: &'a Rule, arguments: &[Counts]) -> Option<Scope<'a>> {
    let mut scope = Scope::new();
    for (pattern, [sucs, anns]) in rule.patterns.iter().zip(arguments) {
        let taken = own_counts(pattern);
        let rest = [sucs.checked_sub(taken[0])?, anns.checked_sub(taken[1])?];
        match &pattern.tail {
            Tail::Variable(name) => scope.push((name, rest)),
            _ if rest != [0, 0] => return None,
            _ => {}
        }
    }
    Some(scope)
}
