//! `missing-case`: arguments that no rule matches, modulo exchange.

use cn_syntax::{Name, Node, NodeKind};

use crate::syntax::spine;

/// The search for a witness gives up after this many tests.
const MOST_TESTS: usize = 100_000;

#[derive(Clone, Copy)]
pub(super) struct Pattern {
    sucs: usize,
    anns: usize,
    zero: bool,
}

impl Pattern {
    pub(super) fn of(pattern: Node) -> Self {
        let spine = spine(pattern);
        let sucs = spine
            .constructors
            .iter()
            .filter(|it| matches!(it.kind(), NodeKind::Suc { .. }))
            .count();
        Self {
            sucs,
            anns: spine.constructors.len() - sucs,
            zero: spine.bottom.kind() == NodeKind::Zero,
        }
    }

    fn fits(self, (sucs, anns): (usize, usize)) -> bool {
        if self.zero {
            (sucs, anns) == (self.sucs, self.anns)
        } else {
            sucs >= self.sucs && anns >= self.anns
        }
    }
}

/// A call that no rule matches. Counts past those in the patterns all behave alike.
pub(super) fn witness(function: Name, rules: &[&[Pattern]]) -> Option<String> {
    let arity = rules.first()?.len();
    let most = |index: usize, count: fn(Pattern) -> usize| {
        rules
            .iter()
            .map(|rule| count(rule[index]) + usize::from(rule[index].zero))
            .max()
            .unwrap_or(0)
    };
    let bounds: Vec<_> =
        (0..arity).map(|index| (most(index, |it| it.sucs), most(index, |it| it.anns))).collect();
    let mut shapes = vec![(0, 0); arity];
    for _ in 0..MOST_TESTS / (rules.len() * arity) {
        if !rules
            .iter()
            .any(|rule| rule.iter().zip(&shapes).all(|(pattern, shape)| pattern.fits(*shape)))
        {
            return Some(call(function, &shapes));
        }
        let index = (0..arity).rfind(|&index| shapes[index] != bounds[index])?;
        let (sucs, anns) = shapes[index];
        shapes[index] = if sucs < bounds[index].0 { (sucs + 1, anns) } else { (0, anns + 1) };
        shapes[index + 1..].fill((0, 0));
    }
    None
}

fn call(function: Name, shapes: &[(usize, usize)]) -> String {
    let arguments = shapes.iter().enumerate().map(|(index, &(sucs, anns))| {
        let name = ["x", "y", "z"]
            .get(index)
            .map_or_else(|| format!("x{}", index + 1), |name| (*name).to_owned());
        if anns == 0 {
            format!("{name}[{sucs}]")
        } else {
            format!("{name}[{}{}]", "s".repeat(sucs), "a".repeat(anns))
        }
    });
    let arguments: Vec<String> = arguments.collect();
    if function.is_operator() {
        arguments.join(&format!(" {function} "))
    } else {
        format!("{function}({})", arguments.join(", "))
    }
}
