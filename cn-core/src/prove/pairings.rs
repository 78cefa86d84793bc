//! Proposes which functions simulate which. It starts from all that might, and the kernel's
//! refusals leave the largest set of pairings that support each other.

use cn_kernel::proof::{Pairing, Program};
use cn_kernel::{Rule, Tail, Term};

use crate::meter::{Budgeted, Meter};

/// With more arguments than this, only two of them are ever swapped.
const MOST_PERMUTED: usize = 4;

pub(super) fn candidates(program: &Program, meter: &mut Meter) -> Budgeted<Vec<Pairing>> {
    let mut all = Vec::new();
    for (name, function) in program {
        meter.spend(program.len())?;
        for (other_name, other) in program.iter().filter(|it| it.1.arity == function.arity) {
            meter.spend(function.arity.pow(3))?;
            for order in orders(function.arity).into_iter().skip(usize::from(name == other_name)) {
                meter.spend(32 + function.rules.len() * other.rules.len())?;
                let partners =
                    function.rules.iter().map(|rule| partner(rule, &other.rules, &order, 0));
                let rules = partners.collect();
                all.push(Pairing {
                    function: name.clone(),
                    simulator: other_name.clone(),
                    order,
                    rules,
                });
            }
        }
    }
    all.sort_by_key(|pairing| pairing.rules.is_none());
    Ok(all)
}

/// If the rule has no further partner, the pairing is left to rest on equal forms.
pub(super) fn try_next_partner(program: &Program, pairing: &mut Pairing, rule: usize) {
    let (own, others) =
        (&program[&pairing.function].rules[rule], &program[&pairing.simulator].rules);
    pairing.rules = pairing.rules.take().and_then(|mut partners| {
        partners[rule] = partner(own, others, &pairing.order, partners[rule] + 1)?;
        Some(partners)
    });
}

/// The first of the rules from `from` on whose patterns have the same constructors.
fn partner(rule: &Rule, others: &[Rule], order: &[usize], from: usize) -> Option<usize> {
    let outline = |pattern: &Term| {
        (
            pattern.conditions().count(),
            pattern.constructors.len(),
            matches!(pattern.tail, Tail::Zero(_)),
        )
    };
    let is_alike = |other: &Rule| {
        other
            .patterns
            .iter()
            .zip(order)
            .all(|(pattern, &place)| outline(pattern) == outline(&rule.patterns[place]))
    };
    (from..others.len()).find(|&place| is_alike(&others[place]))
}

/// The unchanged order comes first.
fn orders(arity: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::from_iter(0..arity)];
    for later in 1..arity {
        let known = if arity <= MOST_PERMUTED { orders.len() } else { 1 };
        for (index, earlier) in (0..known).flat_map(|index| (0..later).map(move |it| (index, it))) {
            let mut order = orders[index].clone();
            order.swap(earlier, later);
            orders.push(order);
        }
    }
    orders
}
