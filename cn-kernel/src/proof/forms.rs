//! Closed forms of functions, and the check that each rule keeps its function's form.
//!
//! Pools do not care which member a pattern picks. So if both sides of every rule have the same
//! form, then by induction on the run every result has it, whatever the choices on the way.

use std::collections::BTreeMap;

use super::program::{RuleId, function, reachable};
use super::shape::{Formula, Member, Pool, Shape};
use super::{Checked, Checker, Finding, Flaw, Obstacle, require};
use crate::condition::{Condition, Letter};
use crate::rule::Rule;
use crate::term::{Operator, Tail, Term};

const LARGEST_SHAPE: usize = 4000;

/// On finished arguments, of which the marked ones have no inverse pair, every result is these
/// shapes less some inverse pairs. It does not promise that there is a result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// The function.
    pub function: String,
    /// The names by which the shapes speak of the arguments.
    pub parameters: Vec<String>,
    /// For each argument, whether it is marked.
    pub marked: Vec<bool>,
    /// One for each component of the result.
    pub components: Vec<Shape>,
}

impl Form {
    /// Whether an inverse pair of the argument is one of the form too, or else has left no trace.
    fn carries(&self, parameter: &String) -> bool {
        self.components.iter().all(|shape| {
            let families = shape.members().filter_map(|(stands_in, member)| match member {
                Member::Family(name, pool, exponent) if name == parameter => {
                    Some((stands_in, *pool, exponent.is_empty()))
                }
                _ => None,
            });
            match families.collect::<Vec<_>>()[..] {
                [] => true,
                [(Pool::Plus, first, true), (Pool::Minus, second, true)] => first != second,
                _ => false,
            }
        })
    }

    pub(super) fn applied_to(&self, arguments: &[Shape]) -> Checked<Vec<Shape>> {
        let by_name: BTreeMap<&String, &Shape> = self.parameters.iter().zip(arguments).collect();
        let fits =
            [by_name.len(), self.parameters.len(), self.marked.len()] == [arguments.len(); 3];
        let is_closed = std::cell::Cell::new(fits);
        let argument = |name: &String| {
            is_closed.set(is_closed.get() && by_name.contains_key(name));
            by_name.get(name)
        };
        let put_in = |formula: &Formula| {
            formula.finished_with(&|variable| match variable {
                Formula::ZeroOf(name) => argument(name).map_or(variable, |it| &it.zero).clone(),
                _ => {
                    is_closed.set(false);
                    variable.clone()
                }
            })
        };
        let members = |member: &Member| match member {
            Member::Single(formula) => vec![Member::Single(put_in(formula))],
            Member::Family(name, pool, exponent) => argument(name)
                .iter()
                .flat_map(|it| it.pool(*pool))
                .map(|it| it.raised(exponent))
                .collect(),
        };
        let shapes = self.components.iter().map(|Shape { plus, minus, zero }| {
            let [plus, minus] = [plus, minus].map(|pool| pool.iter().flat_map(members).collect());
            Shape { plus, minus, zero: put_in(zero) }.sorted()
        });
        let shapes = shapes.collect();
        require(is_closed.get(), || Obstacle::Malformed).map(|()| shapes)
    }
}

/// How a rule, or a claim, makes sure that a number has no inverse pair.
pub(super) trait PairFree {
    fn for_copy(&self, shape: Shape, checker: &mut Checker) -> Checked<Shape>;
    fn for_marked_argument(&self, shape: Shape, checker: &mut Checker) -> Checked<Shape>;
}

/// The shapes of the variables and of the bound names in scope, the innermost last.
pub(super) type Scope = Vec<(Tail, Shape)>;

impl<'a> Checker<'a> {
    pub(super) fn form_of(&self, function: &str) -> Checked<(usize, &'a Form)> {
        let found = self.proof.forms.iter().enumerate().find(|it| it.1.function == function);
        found.ok_or_else(|| Obstacle::NoForm(function.to_owned()))
    }

    /// Checks the form of every function that the term can reach.
    pub(super) fn check_forms(&mut self, term: &Term) -> Checked {
        let needed = self.needed()?;
        let functions = reachable(self.program, &[term])?;
        for (name, function) in &functions {
            for (place, rule) in function.rules.iter().enumerate() {
                let flaw =
                    flaw_of(rule).or((!needed.is_strict(&rule.right)).then_some(Flaw::NotStrict));
                flaw.map_or(Ok(()), |flaw| {
                    Err(Obstacle::Flawed(Some(((*name).clone(), place)), flaw))
                })?;
            }
        }
        functions.into_iter().rev().try_for_each(|(name, _)| self.check_form(name))
    }

    fn check_form(&mut self, name: &str) -> Checked {
        let (index, form) = self.form_of(name)?;
        for (place, (parameter, &is_marked)) in form.parameters.iter().zip(&form.marked).enumerate()
        {
            require(is_marked || form.carries(parameter), || {
                Obstacle::Unmarked(name.to_owned(), place)
            })?;
        }
        let mut table = Vec::new();
        for (place, rule) in function(self.program, name)?.rules.iter().enumerate() {
            let arguments: Vec<Shape> =
                rule.patterns.iter().enumerate().map(shape_of_pattern).collect();
            let variables = rule.patterns.iter().filter_map(Term::variable);
            let mut scope: Scope =
                variables.map(|it| (Tail::Variable(it.clone()), Shape::of_variable(it))).collect();
            let left = form.applied_to(&arguments)?;
            let in_rule = InRule { id: (name.to_owned(), place), form, arguments };
            let right = self.compose(&rule.right, &mut scope, &in_rule)?;
            require(left == right, || Obstacle::Flawed(Some(in_rule.id), Flaw::ChangesForm))?;
            table.push(left);
        }
        self.note(Finding::Form(index, table));
        Ok(())
    }

    /// The shapes of a term's components, from the forms of the functions in it.
    pub(super) fn compose(
        &mut self,
        term: &Term,
        scope: &mut Scope,
        pairs: &dyn PairFree,
    ) -> Checked<Vec<Shape>> {
        let mut shapes = match &term.tail {
            Tail::Zero(zero) => vec![Shape {
                plus: Vec::new(),
                minus: Vec::new(),
                zero: Formula::from(zero).finished(),
            }],
            Tail::Operation(operator, operands) => {
                self.compose_operation(operator, operands, scope, pairs)?
            }
            name => {
                vec![scope.iter().rfind(|it| it.0 == *name).ok_or(Obstacle::Malformed)?.1.clone()]
            }
        };
        require(term.constructors.is_empty() || shapes.len() == 1, || Obstacle::Malformed)?;
        shapes.iter_mut().for_each(|shape| put_constructors_on(shape, term));
        let size = shapes.iter().map(Shape::size).fold(0, usize::saturating_add);
        require(size <= LARGEST_SHAPE, || Obstacle::TooLarge)?;
        self.spend(size.saturating_add(scope.len()).saturating_mul(16))?;
        Ok(shapes.into_iter().map(Shape::sorted).collect())
    }

    fn compose_operation(
        &mut self,
        operator: &Operator,
        operands: &[Term],
        scope: &mut Scope,
        pairs: &dyn PairFree,
    ) -> Checked<Vec<Shape>> {
        if let (Operator::Where(names), [bound, body]) = (operator, operands) {
            let (values, outer) = (self.compose(bound, scope, pairs)?, scope.len());
            require(values.len() == names.len(), || Obstacle::Malformed)?;
            scope.extend(names.iter().cloned().map(Tail::Bound).zip(values));
            let body = self.compose(body, scope, pairs);
            scope.truncate(outer);
            return body;
        }
        let values = operands.iter().map(|it| self.compose(it, scope, pairs));
        let mut values = values.collect::<Checked<Vec<_>>>()?.concat();
        match operator {
            Operator::Tuple => Ok(values),
            Operator::Copy(exponent) => values
                .into_iter()
                .map(|it| Ok(pairs.for_copy(it, self)?.copied(exponent)))
                .collect(),
            Operator::Selection(index) => {
                let selected = (*index as usize).checked_sub(1).and_then(|place| values.get(place));
                Ok(vec![selected.ok_or(Obstacle::Malformed)?.clone()])
            }
            Operator::Call(name) => {
                let form = self.form_of(name)?.1;
                for (value, _) in values.iter_mut().zip(&form.marked).filter(|it| *it.1) {
                    *value = pairs.for_marked_argument(value.clone(), self)?;
                }
                form.applied_to(&values)
            }
            Operator::Expansion | Operator::Where(_) => Err(Obstacle::Malformed),
        }
    }
}

/// With no atom beside a variable, aligning a match pushes all leaves of a condition down alike,
/// and the constructor takes those brackets off again.
fn flaw_of(rule: &Rule) -> Option<Flaw> {
    let is_mixed = |condition: &Condition| {
        let parts = condition.parts();
        parts.iter().any(|it| matches!(it, Condition::Atom(_)))
            && parts.iter().any(|it| matches!(it, Condition::Variable(_)))
    };
    if rule.has_bracket_pattern() {
        Some(Flaw::BracketPattern)
    } else if rule.right.has_operator(|it| *it == Operator::Expansion) {
        Some(Flaw::Expansion)
    } else if rule.right.subterms().into_iter().flat_map(Term::conditions).any(is_mixed) {
        Some(Flaw::MixedCondition)
    } else {
        None
    }
}

fn put_constructors_on(shape: &mut Shape, term: &Term) {
    let single = |condition| Member::Single(Formula::from(condition).finished());
    shape.plus.extend(term.constructors.iter().map(|it| single(it.plus())));
    shape.minus.extend(term.constructors.iter().filter_map(|it| it.minus().map(single)));
}

fn shape_of_pattern((place, pattern): (usize, &Term)) -> Shape {
    let mut shape = match (&pattern.tail, pattern.variable()) {
        (Tail::Zero(zero), _) => Shape { plus: Vec::new(), minus: Vec::new(), zero: zero.into() },
        (_, Some(name)) => Shape::of_variable(name),
        // Each `_` gets a name that no rule can write.
        (_, None) => Shape::of_variable(&format!("#{}", place.strict_add(1))),
    };
    put_constructors_on(&mut shape, pattern);
    shape
}

struct InRule<'a> {
    id: RuleId,
    form: &'a Form,
    /// The shapes of the patterns.
    arguments: Vec<Shape>,
}

/// A member without its exponent, and the exponent.
fn unraised(member: &Member) -> (Member, &[Letter]) {
    match member {
        Member::Family(name, pool, exponent) => {
            (Member::Family(name.clone(), *pool, Vec::new()), exponent)
        }
        Member::Single(Formula::Raised(base, exponent)) => {
            (Member::Single((**base).clone()), exponent)
        }
        Member::Single(_) => (member.clone(), &[]),
    }
}

impl PairFree for InRule<'_> {
    /// Evidently there is no pair if the minus pool is empty, or if all members come from one
    /// marked argument, each in its original pool and all under one exponent.
    fn for_copy(&self, shape: Shape, _: &mut Checker) -> Checked<Shape> {
        let Some((_, common)) = shape.minus.first().map(unraised) else { return Ok(shape) };
        let is_source = |argument: &Shape| {
            shape.members().all(|(pool, member)| {
                let (original, exponent) = unraised(member);
                exponent == common && argument.pool(pool).contains(&original)
            })
        };
        match self.arguments.iter().position(is_source) {
            Some(place) if self.form.marked[place] => Ok(shape),
            Some(place) => Err(Obstacle::Unmarked(self.id.0.clone(), place)),
            None => Err(Obstacle::Flawed(Some(self.id.clone()), Flaw::MayHoldPair)),
        }
    }

    fn for_marked_argument(&self, shape: Shape, checker: &mut Checker) -> Checked<Shape> {
        self.for_copy(shape, checker)
    }
}
