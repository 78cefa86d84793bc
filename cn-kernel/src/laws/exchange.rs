//! The five exchange laws.

use super::Exchange;
use crate::term::Constructor;
use crate::term::Constructor::{Ann, Suc};

/// One arrangement for all that uses of `law` alone can make of the constructors.
///
/// Each law speaks of neighbours. So the first, third and fourth reorder only within a run of sucs
/// or of anns.
pub(crate) fn arranged(mut constructors: Vec<Constructor>, law: Exchange) -> Vec<Constructor> {
    let is_ann = |constructor: &Constructor| matches!(constructor, Ann(..));
    match law {
        Exchange::AnnAndSuc => constructors.sort_by_key(is_ann),
        Exchange::FirstConditions => {
            let suc_on_ann = |upper: &_, lower: &_| !is_ann(upper) && is_ann(lower);
            for neighbours in constructors.chunk_by_mut(suc_on_ann) {
                if let [Suc(upper), Ann(lower, _)] = neighbours
                    && upper > lower
                {
                    std::mem::swap(upper, lower);
                }
            }
        }
        Exchange::Sucs | Exchange::Anns | Exchange::SecondConditions => {
            for run in constructors.chunk_by_mut(|upper, lower| is_ann(upper) == is_ann(lower)) {
                match (law, &run[0]) {
                    (Exchange::Sucs, Suc(_)) | (Exchange::Anns, Ann(..)) => run.sort(),
                    (Exchange::SecondConditions, Ann(..)) => sort_second_conditions(run),
                    _ => {}
                }
            }
        }
    }
    constructors
}

fn sort_second_conditions(anns: &mut [Constructor]) {
    let mut seconds: Vec<_> = anns.iter().filter_map(Constructor::minus).cloned().collect();
    seconds.sort();
    for (ann, second) in anns.iter_mut().zip(seconds) {
        *ann = Ann(ann.plus().clone(), second);
    }
}
