//! The three laws of copy-expansion, as the rules of a function that stands for `=>`.

use cn_syntax::Name;

use super::bytecode::{
    Alignment, ArgumentPattern, CompiledFunction, CompiledRule, EXPANSION, Op, Take,
};
use super::rule_table::RuleTable;
use crate::algebra::{Formula, Word};
use crate::number::BlockId;
use crate::program::{ConstructorKind, Pattern};

/// `add_block` puts operations into the code, and says where they start.
pub(super) fn copy_expansion(
    is_on_counts: bool,
    mut add_block: impl FnMut(Vec<Op>) -> BlockId,
) -> CompiledFunction {
    let mut rules = Vec::new();
    for constructor in [ConstructorKind::Zero, ConstructorKind::Suc, ConstructorKind::Ann] {
        // `A` is bound after the constructor's own conditions.
        let a = if constructor == ConstructorKind::Ann { 2 } else { 1 };
        let joined = |exponent: &str, b| match is_on_counts {
            true => Formula::Bound(b, Word::EMPTY),
            false => Formula::expansion(a, Word::parse(exponent.as_bytes()), b),
        };
        let mut ops = vec![match constructor {
            ConstructorKind::Zero => Op::Zero(joined("", 0)),
            ConstructorKind::Suc => Op::HoldSuc(joined("0", 0)),
            ConstructorKind::Ann => Op::HoldAnn(Box::new([joined("00", 0), joined("01", 1)])),
        }];

        if constructor != ConstructorKind::Zero {
            let exponent = if is_on_counts { Word::EMPTY } else { Word::parse(b"1") };
            let rest = Op::Condition(Formula::Bound(a, exponent));
            ops.extend([rest, Op::Share(1), Op::Call { function: EXPANSION, tail: true }]);
        }
        let takes = vec![Take { argument: 1, constructor, parts: [1, 1] }];
        let pattern = Pattern {
            sucs: usize::from(constructor == ConstructorKind::Suc),
            anns: usize::from(constructor == ConstructorKind::Ann),
            ends_in_zero: constructor == ConstructorKind::Zero,
        };
        rules.push(CompiledRule {
            bit: 0,
            patterns: vec![ArgumentPattern { argument: 1, pattern }],
            takes,
            quick_takes: None,
            alignment: Alignment::Expansion,
            is_loop: false,
            has_no_rival: false,
            carry: None,
            returned: None,
            body: add_block(ops),
            cost: 4,
        });
    }
    let name = Name::new("=>");
    CompiledFunction {
        name,
        arity: 2,
        strict: vec![true; 2],
        inspected: vec![1],
        rules,
        table: RuleTable::default(),
    }
}
