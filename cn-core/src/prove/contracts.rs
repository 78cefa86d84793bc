//! Guesses a function's contract from its runs on small counts.

use std::collections::{BTreeMap, BTreeSet};

use cn_kernel::proof::{Component, Contract, Polynomial, Program};
use cn_kernel::{Operator, Tail, Term};

use super::fitting::{Point, fit_value, holds_at};
use super::runs_on_counts::{Counts, Failure, Results, Runs};
use crate::meter::{Budgeted, Meter};

/// What the runs have shown, by the plain values of their arguments.
#[derive(Default)]
struct Samples {
    total: BTreeMap<Vec<i128>, Results>,
    not_total: BTreeSet<Vec<i128>>,
    /// These runs were given up, and may or may not be endless.
    too_large: BTreeSet<Vec<i128>>,
}

/// At least one contract. They differ in their domains, and the likeliest comes first.
pub(crate) fn guess_contracts(
    runs: &mut Runs,
    function: &str,
    ann_free: &[bool],
    meter: &mut Meter,
) -> Budgeted<Vec<Contract>> {
    let (samples, arity) = (Samples::of(runs, function, ann_free, meter)?, ann_free.len());
    let first_result = samples.total.values().flatten().next();
    let width = first_result.map_or_else(|| width_of(runs.program, function), Vec::len);
    let mut contracts = Vec::new();
    let mut domains = samples.domains(&samples.not_total, arity, meter)?;
    if !samples.too_large.is_empty() {
        let cautious = samples.domains(&(&samples.not_total | &samples.too_large), arity, meter)?;
        domains.extend(Vec::from_iter(cautious.into_iter().filter(|it| !domains.contains(it))));
    }
    for domain in domains {
        let rows = samples.rows(&domain);
        let mut contract = Contract {
            function: function.to_owned(),
            ann_free: ann_free.to_vec(),
            is_general: false,
            domain,
            components: Vec::new(),
            bounds: Vec::new(),
        };
        for place in 0..width {
            let points = rows
                .iter()
                .map(|(arguments, result)| ((*arguments).clone(), result[place][0].into()));
            let value = fit_value(&points.collect::<Vec<Point>>(), arity, meter)?;
            let has_no_anns = rows.iter().all(|(_, result)| result[place][1] == 0);
            contract.components.push(Component { has_no_anns, value });
        }
        for place in 0..width {
            if contract.components[place].value.is_none() {
                samples.add_bounds(&mut contract, place, meter)?;
            }
        }
        contracts.push(contract);
    }
    Ok(contracts)
}

/// Adds the bounds on a component whose exact value has been given up.
pub(super) fn add_bounds(
    contract: &mut Contract,
    component: usize,
    runs: &mut Runs,
    meter: &mut Meter,
) -> Budgeted<()> {
    Samples::of(runs, &contract.function, &contract.ann_free, meter)?
        .add_bounds(contract, component, meter)
}

/// `a - b - gap`, which is at least 0 if `a` is at least `b + gap`.
fn exceeds(a: &Polynomial, b: &Polynomial, gap: i32) -> Polynomial {
    a.minus(b).minus(&Polynomial::constant(gap))
}

impl Samples {
    /// Tries few enough sucs for the number of arguments, with an ann in none, in one or in all.
    fn of(runs: &mut Runs, function: &str, ann_free: &[bool], meter: &mut Meter) -> Budgeted<Self> {
        const MOST_POINTS: usize = 750;
        let arity = ann_free.len();
        let points = |sucs: usize| sucs.checked_pow(arity as u32).filter(|&it| it <= MOST_POINTS);
        let (base, points) = (1..=5).rev().find_map(|it| Some((it, points(it)?))).unwrap_or((1, 1));
        let with_anns: Vec<usize> = (0..arity).filter(|&it| !ann_free[it]).collect();
        let mut choices = BTreeSet::from([&[][..], &with_anns]);
        choices.extend(with_anns.chunks(1));
        let mut samples = Self::default();
        for point in 0..points {
            let sucs: Vec<u32> =
                (0..arity).map(|it| (point / base.pow(it as u32) % base) as u32).collect();
            let values: Vec<i128> = sucs.iter().map(|&it| it.into()).collect();
            for anns in &choices {
                let counts =
                    sucs.iter().enumerate().map(|(it, &sucs)| [sucs, anns.contains(&it).into()]);
                meter.spend(arity * (1 + anns.len()))?;
                match runs.run(function, &counts.collect::<Vec<_>>(), meter)? {
                    Ok(results) => samples.total.entry(values.clone()).or_default().extend(results),
                    Err(Failure::NotTotal) => _ = samples.not_total.insert(values.clone()),
                    Err(Failure::TooLarge) => _ = samples.too_large.insert(values.clone()),
                }
            }
        }
        Ok(samples)
    }

    /// The arguments in the domain, each with each of its results.
    fn rows(&self, domain: &[Polynomial]) -> Vec<(&Vec<i128>, &Vec<Counts>)> {
        let inside = self.total.iter().filter(|it| admits(domain, it.0));
        inside
            .flat_map(|(arguments, results)| results.iter().map(move |it| (arguments, it)))
            .collect()
    }

    /// What all good runs have in common, and one more inequality if that keeps out the `bad`.
    fn domains(
        &self,
        bad: &BTreeSet<Vec<i128>>,
        arity: usize,
        meter: &mut Meter,
    ) -> Budgeted<Vec<Vec<Polynomial>>> {
        let good: Vec<&Vec<i128>> = self.total.keys().filter(|it| !bad.contains(*it)).collect();
        if bad.is_empty() || good.is_empty() {
            return Ok(vec![Vec::new()]);
        }
        let all: Vec<&Vec<i128>> = good.iter().copied().chain(bad).collect();
        meter.spend(8 * all.len() * (arity + 2).pow(2))?;
        let (zero, mut candidates) = (Polynomial::constant(0), Vec::new());
        for a in (0..arity).map(Polynomial::unknown) {
            candidates.extend([
                exceeds(&a, &zero, 1),
                exceeds(&a, &zero, 2),
                exceeds(&a, &zero, 3),
                exceeds(&a, &zero, 4),
                zero.minus(&a),
            ]);
        }
        for (a, b) in
            (0..arity).flat_map(|a| (0..arity).map(move |b| (a, b))).filter(|it| it.0 != it.1)
        {
            candidates.extend(
                [0, 1].map(|gap| exceeds(&Polynomial::unknown(a), &Polynomial::unknown(b), gap)),
            );
        }
        let (common, others): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|it| good.iter().all(|point| holds_at(it, point)));
        let is_safe = |domain: &Vec<Polynomial>| !bad.iter().any(|it| admits(domain, it));
        let admitted = |domain: &[Polynomial]| all.iter().filter(|it| admits(domain, it)).count();
        let narrower = others.into_iter().map(|it| [&common[..], &[it]].concat());
        let mut domains: Vec<_> = narrower.filter(|it| is_safe(it) && admitted(it) > 0).collect();
        domains.sort_by_key(|it| std::cmp::Reverse(admitted(it)));
        domains.truncate(4);
        if is_safe(&common) || domains.is_empty() {
            domains = vec![common];
        } else if 2 * admitted(&domains[0]) < good.len() {
            // A missing case explains the lack of a proof better than so small a domain does.
            domains.insert(0, common);
        }
        for domain in &mut domains {
            let size = admitted(domain);
            for place in (0..domain.len()).rev() {
                meter.spend(all.len() * domain.len())?;
                let inequality = domain.remove(place);
                if admitted(domain) > size {
                    domain.insert(place, inequality);
                }
            }
        }
        Ok(domains)
    }

    fn add_bounds(
        &self,
        contract: &mut Contract,
        component: usize,
        meter: &mut Meter,
    ) -> Budgeted<()> {
        let (arity, zero) = (contract.ann_free.len(), Polynomial::constant(0));
        let result = Polynomial::unknown(arity + component);
        let sum = |unknowns: std::ops::Range<usize>| {
            unknowns.fold(zero.clone(), |sum, it| sum.plus(&Polynomial::unknown(it)))
        };
        let (inputs, outputs) = (sum(0..arity), sum(arity..arity + contract.components.len()));
        let mut candidates = vec![exceeds(&result, &zero, 1), exceeds(&zero, &result, -1)];
        let twice = result.plus(&result);
        for a in (0..arity).map(Polynomial::unknown) {
            candidates.extend(
                [0, 1]
                    .into_iter()
                    .flat_map(|gap| [exceeds(&a, &result, gap), exceeds(&result, &a, gap)]),
            );
            candidates.extend(
                [0, -1]
                    .into_iter()
                    .flat_map(|gap| [exceeds(&a, &twice, gap), exceeds(&twice, &a, gap)]),
            );
        }
        candidates.extend([exceeds(&inputs, &outputs, 0), exceeds(&outputs, &inputs, 0)]);
        let rows = self.rows(&contract.domain).into_iter().map(|(arguments, result)| {
            Vec::from_iter(arguments.iter().copied().chain(result.iter().map(|it| it[0].into())))
        });
        let rows: Vec<Vec<i128>> = rows.collect();
        meter.spend(rows.len() * candidates.len())?;
        for bound in candidates {
            if rows.iter().all(|row| holds_at(&bound, row)) && !contract.bounds.contains(&bound) {
                contract.bounds.push(bound);
            }
        }
        Ok(())
    }
}

fn admits(domain: &[Polynomial], arguments: &[i128]) -> bool {
    domain.iter().all(|inequality| holds_at(inequality, arguments))
}

/// How many components its results have, for a function of which no run has given one.
fn width_of(program: &Program, function: &str) -> usize {
    let rights =
        |name: &str| program.get(name).into_iter().flat_map(|it| &it.rules).map(|it| &it.right);
    let (mut seen, mut waiting) = (BTreeSet::new(), rights(function).collect::<Vec<&Term>>());
    while let Some(term) = waiting.pop() {
        match &term.tail {
            Tail::Operation(Operator::Tuple, components) => return components.len(),
            Tail::Operation(Operator::Call(name), _) if seen.insert(name) => {
                waiting.extend(rights(name))
            }
            Tail::Operation(Operator::Copy(_) | Operator::Where(_), operands) => {
                waiting.extend(operands.last())
            }
            _ => {}
        }
    }
    1
}
