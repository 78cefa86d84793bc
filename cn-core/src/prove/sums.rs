//! Looks for a sum of counts that descends along some calls.

use cn_kernel::proof::{Change, Counted, Edge};

use super::on_budget;
use crate::meter::{Budgeted, Meter};

const MOST_SUMS: usize = 1000;

/// A sum that no call raises and some lower. One that all of them lower is the easiest to follow.
pub(super) fn descending(
    edges: &[Edge],
    arity: usize,
    meter: &mut Meter,
) -> Budgeted<Option<Vec<Counted>>> {
    let mut lowered_by_some = None;
    'sums: for sum in sums(arity) {
        let mut lowering = 0;
        for edge in edges {
            meter.spend(16 * sum.len())?;
            match on_budget(meter, |fuel| edge.change(&sum, fuel))? {
                Ok(Change::Lowers) => lowering += 1,
                Ok(Change::DoesNotRaise) => {}
                _ => continue 'sums,
            }
        }
        if lowering == edges.len() {
            return Ok(Some(sum));
        }
        lowered_by_some = lowered_by_some.or((lowering > 0).then_some(sum));
    }
    Ok(lowered_by_some)
}

/// That of all counts, then those of all sucs and of all anns, and then the others by their length.
fn sums(arity: usize) -> Vec<Vec<Counted>> {
    let all: Vec<Counted> =
        (0..arity).flat_map(|it| [Counted::Sucs(it), Counted::Anns(it)]).collect();
    let (mut chosen, mut next) = (vec![Vec::new()], 0);
    while next < chosen.len() && chosen.len() < MOST_SUMS {
        let shorter: Vec<usize> = chosen[next].clone();
        let first = shorter.last().map_or(0, |last| last + 1);
        chosen.extend((first..all.len()).map(|place| [&shorter[..], &[place]].concat()));
        next += 1;
    }
    let of_kind = [Counted::Sucs, Counted::Anns].map(|kind| (0..arity).map(kind).collect());
    let others = chosen[1..].iter().map(|places| places.iter().map(|&it| all[it]).collect());
    [all.clone()].into_iter().chain(of_kind).chain(others).collect()
}
