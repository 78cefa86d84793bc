//! Evaluates every argument, and follows every choice on its own.

use std::collections::{BTreeMap, BTreeSet};

use super::condition::Condition;
use super::number::{Number, Tail, Value};
use super::random::Case;
use super::syntax::{Binding, Formula, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    OneResult,
    AllResults,
    Direct,
}

#[derive(Clone, Default)]
struct Match {
    conditions: BTreeMap<String, Condition>,
    numbers: BTreeMap<String, Number>,
}

struct Run<'a> {
    case: &'a Case,
    mode: Mode,
    fuel: usize,
}

/// The normal forms of the results. `None` if the run is too large, or if it meets something that
/// the semantics leave open: an ill-formed term, or for the one result the order after a dropping.
pub(super) fn results(case: &Case, mode: Mode) -> Option<BTreeSet<Value>> {
    let ends = Run { case, mode, fuel: 4000 }.term(&case.term, &Match::default())?;
    let results = ends.iter().filter(|end| end.iter().all(|it| it.tail != Tail::Stuck));
    Some(results.map(|result| result.iter().map(Number::normal_form).collect()).collect())
}

fn stuck() -> Value {
    vec![Number::default()]
}

/// A ground number or a free variable.
fn unbound(written: &str) -> Number {
    let Some((name, shape)) = written.trim_end_matches(']').split_once('[') else {
        return Number::free(written);
    };
    let letters = shape.parse().map_or(shape.to_owned(), |count| "s".repeat(count));
    let atom = |index, sign| Condition::symbol(&format!("{name}.{index}{sign}"));
    letters.chars().rev().zip(1..).fold(Number::zero(&atom(0, "")), |below, (letter, index)| {
        let signs = if letter == 's' { &[""][..] } else { &["+", "-"] };
        below.under(&Vec::from_iter(signs.iter().map(|sign| atom(index, sign))))
    })
}

impl Run<'_> {
    fn spend(&mut self, units: usize) -> Option<()> {
        self.fuel = self.fuel.checked_sub(units)?;
        Some(())
    }

    fn choices<T>(&mut self, mut all: Vec<T>) -> Option<Vec<T>> {
        all.truncate(if self.mode == Mode::OneResult { 1 } else { usize::MAX });
        self.spend(all.len())?;
        Some(all)
    }

    fn bracket(&self, factors: Vec<Condition>) -> Option<Condition> {
        let product = Condition::product(factors).pushed(1);
        let is_fine = product.0.len() <= 8 && product.has_unique_copy_exponents();
        let product = if self.mode == Mode::Direct { product } else { product.simplified() };
        (is_fine && !product.0.is_empty()).then_some(product)
    }

    fn condition(&self, formula: &Formula, bound: &Match) -> Option<Condition> {
        Some(match formula {
            Formula::Symbol(symbol) => {
                bound.conditions.get(symbol).cloned().unwrap_or_else(|| Condition::symbol(symbol))
            }
            Formula::Raised(base, word) => self.condition(base, bound)?.raised(word),
            Formula::Bracket(factors) => self.bracket(self.conditions(factors, bound)?)?,
        })
    }

    fn conditions(&self, formulas: &[Formula], bound: &Match) -> Option<Vec<Condition>> {
        formulas.iter().map(|it| self.condition(it, bound)).collect()
    }

    fn droppings(&self, number: &Number) -> Option<Vec<Number>> {
        let all = if self.mode == Mode::Direct { vec![number.clone()] } else { number.droppings() };
        (self.mode != Mode::OneResult || all.len() == 1).then_some(all)
    }

    fn term(&mut self, term: &Term, bound: &Match) -> Option<BTreeSet<Value>> {
        let mut ends = Vec::new();
        match term {
            Term::Variable(name) => {
                ends.push(vec![bound.numbers.get(name).cloned().unwrap_or_else(|| unbound(name))])
            }
            Term::Zero(formula) => ends.push(vec![Number::zero(&self.condition(formula, bound)?)]),
            Term::Constructor(formulas, below) => {
                let conditions = self.conditions(formulas, bound)?;
                let below = self.term(below, bound)?.into_iter().flatten();
                ends.extend(below.map(|it| vec![it.under(&conditions)]));
            }
            Term::Copy(inner, word) => {
                for value in self.term(inner, bound)? {
                    let copy =
                        |number| Some(self.droppings(number)?.pop()?.map(|it| it.raised(word)));
                    ends.push(value.iter().map(copy).collect::<Option<_>>()?);
                }
            }
            Term::Expansion(formula, inner) => {
                for value in self.term(inner, bound)? {
                    let expanded = match &value[..] {
                        [number] => self.expansion(&self.condition(formula, bound)?, number)?,
                        _ => vec![Number::default()],
                    };
                    ends.extend(expanded.into_iter().map(|it| vec![it]));
                }
            }
            Term::Call(function, arguments) => {
                for list in self.lists(arguments, bound)? {
                    ends.extend(self.call(*function, &list)?);
                }
            }
            Term::Tuple(components) => ends = self.lists(components, bound)?,
            Term::Selection(index, tuple) => {
                ends.extend(self.term(tuple, bound)?.into_iter().map(|value| match value.len() {
                    1 => stuck(),
                    _ => vec![value[index - 1].clone()],
                }));
            }
            Term::Where(body, bindings) => ends = self.sharing(body, bindings, bound)?,
        }
        for end in &ends {
            self.spend(1)?;
            let leaves = Condition::product(end.iter().flat_map(Number::conditions).cloned());
            (leaves.0.len() <= 60 && leaves.has_unique_copy_exponents()).then_some(())?;
        }
        let keeps_order = self.mode == Mode::OneResult;
        let arranged = |it: Number| if keeps_order { it } else { it.sorted() };
        Some(ends.into_iter().map(|end| end.into_iter().map(arranged).collect()).collect())
    }

    /// Every way to take one end of each term.
    fn lists(&mut self, terms: &[Term], bound: &Match) -> Option<Vec<Vec<Number>>> {
        let mut lists = vec![Vec::new()];
        for term in terms {
            let values = self.term(term, bound)?;
            self.spend(lists.len() * values.len())?;
            lists = Vec::from_iter(
                lists.iter().flat_map(|list| values.iter().map(|it| [&list[..], it].concat())),
            );
        }
        Some(lists)
    }

    fn sharing(&mut self, body: &Term, bindings: &[Binding], bound: &Match) -> Option<Vec<Value>> {
        let Some((Binding { names, term }, later)) = bindings.split_first() else {
            return Some(self.term(body, bound)?.into_iter().collect());
        };
        let mut ends = Vec::new();
        for value in self.term(term, bound)? {
            if value.len() == names.len() {
                let mut bound = bound.clone();
                bound.numbers.extend(names.iter().cloned().zip(value));
                ends.extend(self.sharing(body, later, &bound)?);
            } else {
                ends.push(stuck());
            }
        }
        Some(ends)
    }

    fn call(&mut self, function: usize, arguments: &[Number]) -> Option<Vec<Value>> {
        let mut matches = Vec::new();
        for rule in self.case.rules.iter().filter(|rule| rule.function == function) {
            let mut so_far = vec![Match::default()];
            for (pattern, argument) in rule.patterns.iter().zip(arguments) {
                for bound in std::mem::take(&mut so_far) {
                    for number in self.droppings(argument)? {
                        so_far.extend(self.matches(pattern, &number, bound.clone())?);
                    }
                }
            }
            matches.extend(so_far.into_iter().map(|bound| (rule, bound)));
        }
        let mut ends = if matches.is_empty() { vec![stuck()] } else { Vec::new() };
        for (rule, mut bound) in self.choices(matches)? {
            let needs = bound.conditions.values().map(|it| it.brackets_needed(self.case.limit));
            let brackets = needs.max().unwrap_or(0);
            bound.conditions.values_mut().for_each(|it| *it = it.pushed(brackets));
            ends.extend(self.term(&rule.right, &bound)?);
        }
        Some(ends)
    }

    fn matches(&mut self, pattern: &Term, number: &Number, mut bound: Match) -> Option<Vec<Match>> {
        let mut all = Vec::new();
        match (pattern, &number.tail) {
            (Term::Variable(name), _) => {
                bound.numbers.insert(name.clone(), number.clone());
                all.push(bound);
            }
            (Term::Zero(formula), Tail::Zero(zero)) if number.is_bare() => {
                all = self.deal(formula, zero, &[bound])?;
            }
            (Term::Constructor(formulas, below), _) => {
                for (taken, rest) in self.choices(number.picks(formulas.len()))? {
                    let mut dealt = vec![bound.clone()];
                    for (formula, condition) in formulas.iter().zip(&taken) {
                        dealt = self.deal(formula, condition, &dealt)?;
                    }
                    for bound in dealt {
                        all.extend(self.matches(below, &rest, bound)?);
                    }
                }
            }
            _ => {}
        }
        Some(all)
    }

    fn deal(&mut self, pattern: &Formula, given: &Condition, to: &[Match]) -> Option<Vec<Match>> {
        let variables = match pattern {
            Formula::Bracket(variables) => variables,
            variable => std::slice::from_ref(variable),
        };
        let deals = self.choices(given.deals(variables.len()))?;
        self.spend(deals.len() * to.len())?;
        let with = |mut bound: Match, deal: &[Condition]| {
            bound.conditions.extend(variables.iter().map(Formula::to_string).zip(deal.to_vec()));
            bound
        };
        Some(to.iter().flat_map(|bound| deals.iter().map(|it| with(bound.clone(), it))).collect())
    }

    fn expansion(&mut self, a: &Condition, number: &Number) -> Option<Vec<Number>> {
        let joined = |run: &Self, word: &str, b: &Condition| {
            let brackets = a.least_depth().max(b.brackets_needed(run.case.limit));
            run.bracket(vec![a.raised(word), b.pushed(brackets)])
        };
        let mut ends = Vec::new();
        for number in self.droppings(number)? {
            if number.is_bare() {
                ends.push(match &number.tail {
                    Tail::Zero(b) => Number::zero(&joined(self, "", b)?),
                    _ => Number::default(),
                });
            }
            for (taken, rest) in self.choices([number.picks(1), number.picks(2)].concat())? {
                let words = if taken.len() == 1 { &["0"][..] } else { &["00", "01"] };
                let conditions = words.iter().zip(&taken).map(|(word, b)| joined(self, word, b));
                let conditions = conditions.collect::<Option<Vec<_>>>()?;
                let below = self.expansion(&a.raised("1"), &rest)?;
                ends.extend(below.into_iter().map(|it| it.under(&conditions)));
            }
        }
        self.spend(ends.len())?;
        Some(ends)
    }
}
