//! Finds arguments that no rule of a function matches, and left sides that would match them.

use super::pattern::{Counts, Pattern};

/// The search for unmatched arguments gives up after this many tests.
const MOST_TESTS: usize = 100_000;
const MOST_NEW_RULES: usize = 64;

/// For each argument, the counts above which no pattern tells numbers apart.
fn bounds(rules: &[&[Pattern]]) -> Vec<Counts> {
    let bound = |index: usize| {
        rules.iter().map(|rule| rule[index]).fold((0, 0), |(sucs, anns), it| {
            let past = usize::from(it.ends_in_zero);
            (sucs.max(it.sucs + past), anns.max(it.anns + past))
        })
    };
    (0..rules[0].len()).map(bound).collect()
}

/// The first arguments that no rule matches. The rules must have one arity.
pub(crate) fn unmatched(rules: &[&[Pattern]]) -> Option<Vec<Counts>> {
    let (arity, bounds) = (rules.first()?.len(), bounds(rules));
    let mut arguments = vec![(0, 0); arity];
    for _ in 0..MOST_TESTS / (rules.len() * arity) {
        let matches = |rule: &&[Pattern]| {
            rule.iter().zip(&arguments).all(|(it, counts)| it.fits_counts(*counts))
        };
        if !rules.iter().any(matches) {
            return Some(arguments);
        }
        let index = (0..arity).rfind(|&index| arguments[index] != bounds[index])?;
        let (sucs, anns) = arguments[index];
        arguments[index] = if sucs < bounds[index].0 { (sucs + 1, anns) } else { (0, anns + 1) };
        arguments[index + 1..].fill((0, 0));
    }
    None
}

/// Left sides that leave no case missing, unless that takes too many. A rule that overlaps another
/// adds to all results, so each is made general only as far as that adds no overlap.
pub(crate) fn missing_patterns(rules: &[&[Pattern]]) -> Option<Vec<Vec<Pattern>>> {
    let mut added: Vec<Vec<Pattern>> = Vec::new();
    while added.len() <= MOST_NEW_RULES {
        let all: Vec<&[Pattern]> =
            rules.iter().copied().chain(added.iter().map(Vec::as_slice)).collect();
        let Some(arguments) = unmatched(&all) else { return Some(added) };
        let least = arguments.into_iter().zip(bounds(&all)).map(|((sucs, anns), bound)| {
            let is_open =
                bound == (0, 0) || (sucs > 0 && sucs == bound.0) || (anns > 0 && anns == bound.1);
            Pattern { sucs, anns, ends_in_zero: !is_open }
        });
        let mut left: Vec<Pattern> = least.collect();
        let overlapped = |left: &[Pattern]| {
            all.iter().filter(|rule| rule.iter().zip(left).all(|(a, b)| a.overlaps(*b))).count()
        };
        for index in (0..left.len()).rev() {
            let (before, least) = (overlapped(&left), left[index]);
            for pattern in [Pattern::default(), Pattern { ends_in_zero: false, ..least }, least] {
                left[index] = pattern;
                if overlapped(&left) == before {
                    break;
                }
            }
        }
        added.push(left);
    }
    None
}
