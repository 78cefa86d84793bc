//! Finds the call that keeps a result from being a constructor number.

use rustc_hash::FxHashSet;

use crate::compile::{Bytecode, CompiledRule, EXPANSION, FunctionId};
use crate::number::{Number, OpenTerm, Tail, Value};
use crate::program::Pattern;

/// A call to which no rule applies.
pub(crate) struct StuckCall<'a> {
    pub function: FunctionId,
    pub arguments: &'a [Value],
}

/// The innermost call that no rule can match. A call that only waits for a free variable is not at
/// fault.
pub(crate) fn stuck_call<'a>(result: &'a Value, code: &Bytecode) -> Option<StuckCall<'a>> {
    let open_tails =
        |value: &'a Value| value.components().iter().rev().filter_map(Value::open_tail);
    let mut visited = FxHashSet::default();
    let mut waiting: Vec<(&OpenTerm, bool)> =
        open_tails(result).map(|term| (term, false)).collect();
    while let Some((term, operands_are_done)) = waiting.pop() {
        let function = match term {
            OpenTerm::Call(name, _) => code.function_named(*name),
            OpenTerm::Expansion(_) => Some(EXPANSION),
            _ => None,
        };
        let arguments = term.operands();
        if operands_are_done {
            let can_match = |rule: &CompiledRule| {
                rule.all_patterns(arguments, |_, pattern, number| could_fit(pattern, number))
            };
            if let Some(function) = function
                && !code.function(function).rules.iter().any(can_match)
            {
                return Some(StuckCall { function, arguments });
            }
        } else if visited.insert(std::ptr::from_ref(term)) {
            waiting.push((term, true));
            for (index, argument) in arguments.iter().enumerate().rev() {
                let is_body = matches!(term, OpenTerm::Where(..)) && index == 1;
                if !is_body && function.is_none_or(|it| code.function(it).strict[index]) {
                    waiting.extend(open_tails(argument).map(|term| (term, false)));
                }
            }
        }
    }
    None
}

/// Whether the pattern fits, or could once the number's open tail is known.
fn could_fit(pattern: &Pattern, number: &Number) -> bool {
    match number.tail {
        Tail::Zero(_) => pattern.fits(number),
        Tail::Open(_) => !pattern.ends_in_zero || number.suc_count() <= pattern.sucs,
    }
}
