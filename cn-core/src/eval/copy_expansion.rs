//! The three laws of copy-expansion, as the rules of a function that stands for `=>`.

use cn_syntax::Name;

use super::code::{Alignment, Constructor, EXPANSION, Function, Op, Rule, Slot, Take};
use super::rule_shape::patterns_of;
use crate::algebra::{Formula, Word};

/// `add_block` puts operations into the code, and says where they start.
pub(super) fn copy_expansion(mut add_block: impl FnMut(Vec<Op>) -> u32) -> Function {
    let mut rules = Vec::new();
    for constructor in [Constructor::Zero, Constructor::Suc, Constructor::Ann] {
        // `A` is bound after the constructor's own conditions.
        let names =
            if constructor == Constructor::Ann { &["B", "C", "A"][..] } else { &["B", "A"] };
        let a = names.len() as u32 - 1;
        let joined = |exponent: &str, b| Formula::expansion(a, Word::parse(exponent.as_bytes()), b);
        let mut ops = vec![match constructor {
            Constructor::Zero => Op::Zero(joined("", 0)),
            Constructor::Suc => Op::HoldSuc(joined("0", 0)),
            Constructor::Ann => Op::HoldAnn(Box::new([joined("00", 0), joined("01", 1)])),
        }];
        let mut variables: Vec<_> = names
            .iter()
            .enumerate()
            .map(|(slot, name)| (Name::new(name), Slot::Condition(slot)))
            .collect();
        variables.rotate_right(1);
        if constructor != Constructor::Zero {
            let rest = Op::Condition(Formula::Bound(a, Word::parse(b"1")));
            ops.extend([rest, Op::Share(1), Op::Call { function: EXPANSION, tail: true }]);
            variables.push((Name::new("a"), Slot::Number(1)));
        }
        let takes = vec![Take { argument: 1, constructor, parts: [1, 1] }];
        rules.push(Rule {
            patterns: patterns_of(&takes),
            takes,
            alignment: Alignment::Expansion,
            peels: false,
            carry: None,
            returns: None,
            body: add_block(ops),
            cost: 4,
            variables,
            source: None,
        });
    }
    let name = Name::new("=>");
    Function { name, arity: 2, strict: vec![true; 2], inspected: vec![1], rules }
}
