//! Says which call of a result is stuck, and on what.

use super::Warning;
use super::code::{EXPANSION, Function, Pattern};
use super::session::Session;
use crate::Code;
use crate::number::{Number, Tail, Term, Value};
use crate::text::count;

impl Session<'_> {
    /// The warning for the innermost call that no rule can match. A call that only waits for a free
    /// variable is not at fault.
    pub(super) fn stuck_warning(self, result: &Value) -> Option<Warning> {
        let (function, term) = self.stuck_call(result)?;
        let arguments = term.operands();
        let (message, call) = match term {
            Term::Call(name, _) => {
                let shapes = function.inspected.iter().map(|&index| {
                    let shape = shape(&arguments[index]);
                    if arguments.len() == 1 {
                        format!("its argument {shape}")
                    } else {
                        format!("argument {} {shape}", index + 1)
                    }
                });
                let shapes = shapes.collect::<Vec<_>>().join(" and ");
                let message = if function.rules.is_empty() {
                    format!("stuck: `{name}` has no rules")
                } else {
                    format!("stuck: no rule of `{name}` matches when {shapes}")
                };
                (message, Term::Call(*name, arguments.to_vec().into()))
            }
            _ => (
                "stuck: `=>` has no law for a tuple".to_owned(),
                Term::Expansion(arguments.to_vec().into()),
            ),
        };
        let details = vec![self.brief().print(&call.into()).labelled("stuck call")];
        Some(Warning { code: Code::Stuck, message, details })
    }

    fn stuck_call<'v>(&self, result: &'v Value) -> Option<(&Function, &'v Term)> {
        let function_of = |term: &Term| match term {
            // The functions after the first are sorted by name.
            Term::Call(name, _) => {
                let defined = &self.code.functions[1..];
                defined.binary_search_by_key(name, |it| it.name).ok().map(|index| &defined[index])
            }
            Term::Expansion(_) => Some(&self.code.functions[EXPANSION as usize]),
            _ => None,
        };
        let open_tails =
            |value: &'v Value| value.components().iter().rev().filter_map(Value::open_tail);
        let mut visited = rustc_hash::FxHashSet::default();
        let mut waiting: Vec<(&Term, bool)> =
            open_tails(result).map(|term| (term, false)).collect();
        while let Some((term, operands_are_done)) = waiting.pop() {
            let function = function_of(term);
            if operands_are_done {
                let can_match = |it: &&Function| {
                    it.rules.iter().any(|rule| rule.all_patterns(term.operands(), could_fit))
                };
                if let Some(function) = function.filter(|it| !can_match(it)) {
                    return Some((function, term));
                }
            } else if visited.insert(std::ptr::from_ref(term)) {
                waiting.push((term, true));
                for (index, operand) in term.operands().iter().enumerate().rev() {
                    if function.is_none_or(|function| function.strict[index]) {
                        waiting.extend(open_tails(operand).map(|term| (term, false)));
                    }
                }
            }
        }
        None
    }
}

/// Whether the pattern fits, or could once the number's open tail is known.
fn could_fit(pattern: &Pattern, number: &Number) -> bool {
    match number.tail {
        Tail::Zero(_) => pattern.fits(number),
        Tail::Open(_) => !pattern.zero || number.suc_count() <= pattern.sucs,
    }
}

fn shape(argument: &Value) -> String {
    let Some(number) = argument.as_number() else { return "is a tuple".to_owned() };
    let (sucs, anns) = (number.suc_count(), number.ann_count());
    match (&number.tail, sucs + anns) {
        (Tail::Zero(_), 0) => "is a zero".to_owned(),
        (Tail::Open(_), 0) => "is not known".to_owned(),
        (tail, _) => {
            let at_least = if matches!(tail, Tail::Open(_)) { "at least " } else { "" };
            let kinds = [(sucs, "suc"), (anns, "ann")].into_iter().filter(|kind| kind.0 > 0);
            format!(
                "has {at_least}{}",
                kinds.map(|(n, noun)| count(n, noun)).collect::<Vec<_>>().join(", ")
            )
        }
    }
}
