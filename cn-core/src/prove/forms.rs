//! Guesses a function's closed form from one run on opaque conditions.
//!
//! `(S suc)(P, M ann) Z 0 - …` gives a result that has `S` in its plus pool. So the guess is that
//! all of the first argument's plus pool goes there.

use std::collections::{BTreeSet, VecDeque};

use cn_kernel::proof::{Form, Formula, Member, Pool, Program, Shape};
use cn_kernel::{Condition, Operator, Rule, Tail, Term};
use cn_syntax::deeper;

use super::parameters;
use crate::meter::{Budgeted, Meter};

/// The numbers of sucs and anns to try in an argument, the most telling first.
const SIZES: [[usize; 2]; 8] = [[1, 1], [2, 1], [1, 0], [2, 0], [0, 1], [0, 0], [4, 1], [4, 0]];
const MOST_RUNS: usize = 600;
/// In symbols, for one run.
const MOST_WORK: usize = 50_000;

/// The topmost constructors come last.
#[derive(Clone)]
struct Opaque {
    sucs: Vec<Formula>,
    anns: Vec<[Formula; 2]>,
    zero: Formula,
}

pub(super) fn guess_form(
    program: &Program,
    function: &str,
    meter: &mut Meter,
) -> Budgeted<Option<Form>> {
    let parameters = parameters(program[function].arity, |name| program.contains_key(name));
    let mut waiting = VecDeque::from([vec![0; parameters.len()]]);
    let mut seen = BTreeSet::new();
    for _ in 0..MOST_RUNS {
        let Some(sizes) = waiting.pop_front() else { break };
        let arguments: Vec<Opaque> =
            parameters.iter().zip(&sizes).map(|(name, &it)| argument(name, SIZES[it])).collect();
        let mut run = Run { program, work: 0 };
        let result = run.call(function, &arguments);
        meter.spend(4 * run.work + sizes.len() * sizes.len())?;
        if let Some(result) = result {
            let components = result.iter().map(|it| generalized(it, &parameters, &arguments));
            let (components, marked) =
                (components.collect::<Option<_>>(), vec![false; parameters.len()]);
            return Ok(components.map(|components| Form {
                function: function.to_owned(),
                parameters,
                marked,
                components,
            }));
        }
        for place in (0..sizes.len()).filter(|&it| sizes[it] + 1 < SIZES.len()) {
            let mut next = sizes.clone();
            next[place] += 1;
            waiting.extend(seen.insert(next.clone()).then_some(next));
        }
    }
    Ok(None)
}

fn argument(name: &str, [sucs, anns]: [usize; 2]) -> Opaque {
    let fresh = |index: usize| Formula::Variable(format!("{name} {index}"));
    Opaque {
        sucs: (0..sucs).map(fresh).collect(),
        anns: (0..anns).map(|it| [fresh(sucs + 2 * it), fresh(sucs + 2 * it + 1)]).collect(),
        zero: Formula::ZeroOf(name.to_owned()),
    }
}

impl Opaque {
    fn members(&self) -> impl Iterator<Item = (Pool, &Formula)> {
        let anns =
            self.anns.iter().flat_map(|[plus, minus]| [(Pool::Plus, plus), (Pool::Minus, minus)]);
        self.sucs.iter().map(|it| (Pool::Plus, it)).chain(anns)
    }

    fn size(&self) -> usize {
        self.zero.size() + self.members().map(|it| it.1.size()).sum::<usize>()
    }
}

/// One member of each pool of an argument stands for all. `None` if a member of an argument has
/// gone into a product or into the zero, which no form can say.
fn generalized(result: &Opaque, parameters: &[String], arguments: &[Opaque]) -> Option<Shape> {
    let only_of_zeros = |formula: &Formula| {
        let has_member = std::cell::Cell::new(false);
        let same = formula.finished_with(&|it| {
            has_member.set(has_member.get() || matches!(it, Formula::Variable(_)));
            it.clone()
        });
        (!has_member.get()).then_some(same)
    };
    let mut shape =
        Shape { plus: Vec::new(), minus: Vec::new(), zero: only_of_zeros(&result.zero)? };
    let mut add = |pool, member| {
        if pool == Pool::Plus { shape.plus.push(member) } else { shape.minus.push(member) }
    };
    for (pool, formula) in result.members() {
        let (base, exponent) = match formula {
            Formula::Raised(base, exponent) => (&**base, &exponent[..]),
            _ => (formula, &[][..]),
        };
        if !matches!(base, Formula::Variable(_)) {
            add(pool, Member::Single(only_of_zeros(formula)?));
        }
        for (name, argument) in parameters.iter().zip(arguments) {
            let stands_for = |source| {
                argument.members().find(|it| it.0 == source).is_some_and(|it| it.1 == base)
            };
            let family = |source| Member::Family(name.clone(), source, exponent.to_vec());
            [Pool::Plus, Pool::Minus]
                .into_iter()
                .filter(|&it| stands_for(it))
                .for_each(|it| add(pool, family(it)));
            // No ann has shown where the minus pool goes, so let it mirror the plus pool.
            if stands_for(Pool::Plus) && argument.anns.is_empty() {
                add(if pool == Pool::Plus { Pool::Minus } else { Pool::Plus }, family(Pool::Minus));
            }
        }
    }
    shape.plus.sort();
    shape.minus.sort();
    Some(shape)
}

/// Nothing cancels or drops in it. Every function gives `None` if the run is stuck or too long.
struct Run<'a> {
    program: &'a Program,
    work: usize,
}

#[derive(Default)]
struct Scope<'a> {
    conditions: Vec<(&'a String, Formula)>,
    numbers: Vec<(&'a String, Opaque)>,
}

impl<'a> Run<'a> {
    fn call(&mut self, function: &str, arguments: &[Opaque]) -> Option<Vec<Opaque>> {
        self.program.get(function)?.rules.iter().find_map(|rule| {
            self.spend(8 + arguments.len())?;
            let mut scope = bind(rule, arguments)?;
            self.evaluate(&rule.right, &mut scope)
        })
    }

    fn spend(&mut self, work: usize) -> Option<()> {
        self.work += work;
        (self.work < MOST_WORK).then_some(())
    }

    fn condition(&mut self, condition: &Condition, scope: &Scope) -> Option<Formula> {
        let written = Formula::from(condition);
        let largest = scope.conditions.iter().map(|it| it.1.size()).max().unwrap_or(1);
        // This also keeps formulas shallow enough for recursion.
        (written.size() * largest < 4000).then_some(())?;
        let value = |variable: &Formula| {
            let bound = scope
                .conditions
                .iter()
                .find(|it| matches!(variable, Formula::Variable(name) if name == it.0));
            bound.map_or(variable, |it| &it.1).clone()
        };
        Some(written.finished_with(&value))
    }

    fn evaluate(&mut self, term: &'a Term, scope: &mut Scope<'a>) -> Option<Vec<Opaque>> {
        let mut value = match &term.tail {
            Tail::Zero(zero) => vec![Opaque {
                sucs: Vec::new(),
                anns: Vec::new(),
                zero: self.condition(zero, scope)?,
            }],
            Tail::Variable(name) | Tail::Bound(name) => {
                vec![scope.numbers.iter().rfind(|it| it.0 == name)?.1.clone()]
            }
            Tail::Operation(operator, operands) => {
                deeper(|| self.operation(operator, operands, scope))?
            }
            Tail::Condition(_) => return None,
        };
        for constructor in term.constructors.iter().rev() {
            let plus = self.condition(constructor.plus(), scope)?;
            self.spend(plus.size())?;
            match constructor.minus() {
                Some(minus) => value[0].anns.push([plus, self.condition(minus, scope)?]),
                None => value[0].sucs.push(plus),
            }
        }
        self.spend(value.iter().map(Opaque::size).sum()).map(|()| value)
    }

    fn operation(
        &mut self,
        operator: &'a Operator,
        operands: &'a [Term],
        scope: &mut Scope<'a>,
    ) -> Option<Vec<Opaque>> {
        if let Operator::Where(names) = operator {
            let (bound, outer) = (self.evaluate(&operands[0], scope)?, scope.numbers.len());
            scope.numbers.extend(names.iter().zip(bound));
            let body = self.evaluate(&operands[1], scope);
            scope.numbers.truncate(outer);
            return body;
        }
        let values = operands
            .iter()
            .map(|it| self.evaluate(it, scope))
            .collect::<Option<Vec<_>>>()?
            .concat();
        match operator {
            Operator::Tuple => Some(values),
            Operator::Call(name) => self.call(name, &values),
            Operator::Copy(exponent) => {
                let raise = |it: Formula| it.raised(exponent);
                let copy = |it: Opaque| Opaque {
                    sucs: it.sucs.into_iter().map(raise).collect(),
                    anns: it.anns.into_iter().map(|it| it.map(raise)).collect(),
                    zero: raise(it.zero),
                };
                Some(values.into_iter().map(copy).collect())
            }
            Operator::Selection(_) | Operator::Expansion | Operator::Where(_) => None,
        }
    }
}

fn bind<'a>(rule: &'a Rule, arguments: &[Opaque]) -> Option<Scope<'a>> {
    let mut scope = Scope::default();
    for (pattern, argument) in rule.patterns.iter().zip(arguments) {
        let (mut rest, mut taken) = (argument.clone(), Vec::new());
        for constructor in &pattern.constructors {
            match constructor.minus() {
                Some(_) => taken.extend(rest.anns.pop()?),
                None => taken.push(rest.sucs.pop()?),
            }
        }
        match &pattern.tail {
            Tail::Variable(name) => scope.numbers.push((name, rest)),
            _ if rest.members().next().is_some() => return None,
            _ => taken.push(rest.zero),
        }
        for (variable, value) in pattern.conditions().zip(taken) {
            let Condition::Variable(name) = variable else { return None };
            scope.conditions.push((name, value));
        }
    }
    Some(scope)
}
