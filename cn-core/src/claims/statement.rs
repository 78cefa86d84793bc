//! From a written claim to the kernel's.

use std::collections::BTreeSet;

use cn_kernel::proof::{Claim, Polynomial, Statement};
use cn_kernel::{Operator, Tail, Term};
use cn_syntax::{Factor, Item, Name, ValueComparison};

use super::assertion::{Assertion, ClaimKind};
use super::judge::parameters;
use crate::meter::{Budgeted, Meter};
use crate::program::{Plain, Program};
use crate::syntax::variable;

pub(super) fn kernel_claim(
    program: &Program,
    item: &Item,
    assertion: Assertion,
    meter: &mut Meter,
) -> Budgeted<Claim> {
    let functions = assertion.claim.functions();
    let mut terms = Vec::new();
    for side in item.sides() {
        terms.push(Plain::new(program, meter).term(&program.lower_side(side))?);
    }
    let variables: Vec<String> = match functions.first() {
        Some(&function) => parameters(program, function).iter().map(Name::to_string).collect(),
        None => free_variables(&terms),
    };
    terms.extend(functions.iter().map(|it| call_on(it.as_str(), &variables)));

    let both = || [terms[0].clone(), terms[1].clone()];
    let statement = match assertion.claim {
        ClaimKind::Comparison { equal: true } => Statement::Equal(both()),
        ClaimKind::Comparison { equal: false } => Statement::Different(both()),
        ClaimKind::Reaches => Statement::Reaches(both()),
        ClaimKind::Algorithms { equal: true, .. } => Statement::SameAlgorithm(both()),
        ClaimKind::Algorithms { equal: false, .. } => Statement::Included(both()),
        ClaimKind::Direct(_) => Statement::Direct(terms.remove(0)),
        ClaimKind::Confluent(_) => Statement::Confluent(terms.remove(0)),
        ClaimKind::Termination { total: true, .. } => Statement::Total(terms.remove(0)),
        ClaimKind::Termination { total: false, .. } => Statement::Terminates(terms.remove(0)),
        ClaimKind::PlainValue(_) | ClaimKind::Values => {
            let comparison =
                item.claimed_values().expect("a claim on plain values has a comparison");
            let goals = inequalities(comparison, 0..terms.len(), meter)?;
            Statement::Values(terms, goals)
        }
    };
    let mut preconditions = Vec::new();
    for comparison in item.preconditions() {
        let names = comparison.terms().filter_map(|it| variable(item.node(it)));
        let places = names.filter_map(|name| variables.iter().position(|it| it == name.as_str()));
        preconditions.extend(inequalities(comparison, places, meter)?);
    }
    Ok(Claim { variables, preconditions, sucs_only: assertion.upto.sucs_only, statement })
}

pub(super) fn call_on(function: &str, variables: &[String]) -> Term {
    let arguments = variables.iter().map(|it| Tail::Variable(it.clone()).into());
    Term::operation(Operator::Call(function.to_owned()), arguments.collect())
}

fn free_variables(terms: &[Term]) -> Vec<String> {
    let names = terms.iter().flat_map(Term::subterms).filter_map(|term| match &term.tail {
        Tail::Variable(name) => Some(name.clone()),
        _ => None,
    });
    names.collect::<BTreeSet<_>>().into_iter().collect()
}

/// What has to be at least 0 for the comparison to hold. `unknowns` has one for each pair of bars.
fn inequalities(
    comparison: &ValueComparison,
    mut unknowns: impl Iterator<Item = usize>,
    meter: &mut Meter,
) -> Budgeted<Vec<Polynomial>> {
    let mut sum = |products: &[Vec<Factor>]| {
        products.iter().try_fold(Polynomial::constant(0), |sum, factors| {
            meter.spend(8 * (sum.terms().count() + factors.len()))?;
            let factors = factors.iter().map(|factor| match factor {
                Factor::Integer(value) => Polynomial::constant(*value),
                Factor::PlainValue(_) => Polynomial::unknown(
                    unknowns.next().expect("the checks leave a variable in each bar"),
                ),
            });
            Ok(sum.plus(&factors.fold(Polynomial::constant(1), |product, it| product.times(&it))))
        })
    };
    let (left, right) = (sum(&comparison.left)?, sum(&comparison.right)?);
    Ok([right.minus(&left)]
        .into_iter()
        .chain(comparison.equal.then(|| left.minus(&right)))
        .collect())
}
