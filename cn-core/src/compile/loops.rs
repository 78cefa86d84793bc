//! Rules whose form lets the machine take many steps at once, and the search follow fewer ways.
//!
//! A *loop rule* takes constructors off its arguments, puts constructors on the result, and calls
//! its own function with just what is left:
//!
//! ```text
//! half((X suc)(Y suc)x) -> (<X Y> suc) half(x)
//! ```
//!
//! Two applications of such a rule commute. It *carries* a constructor if it only moves that one
//! out of the call, as `(X suc)x + y -> (X suc)(x + y)` does.

use cn_syntax::Name;

use super::bytecode::Carry;
use crate::program::{
    Bottom, Constructor, ConstructorKind, ConstructorPattern, Parameter, Pattern, Rule, Term,
};

pub(crate) struct LoopRule<'a> {
    /// Each with the index of its argument.
    taken: Vec<(usize, &'a ConstructorPattern)>,
    made: &'a [Constructor],
}

impl<'a> LoopRule<'a> {
    pub(crate) fn of(function: Name, rule: &'a Rule) -> Option<Self> {
        let Bottom::Call(callee, arguments) = &rule.right.bottom else { return None };
        if *callee != function || !rule.parameters.iter().zip(arguments).all(is_passed_on) {
            return None;
        }
        let taken = rule.parameters.iter().enumerate().flat_map(|(index, parameter)| {
            let above_zero = |it: &&ConstructorPattern| it.kind != ConstructorKind::Zero;
            parameter.constructors.iter().filter(above_zero).map(move |it| (index, it))
        });
        let taken: Vec<_> = taken.collect();
        (!taken.is_empty()).then_some(Self { taken, made: &rule.right.constructors })
    }

    /// What the rule carries, if it does. `earlier` are the function's rules above it.
    pub(crate) fn carry(&self, earlier: &[Rule]) -> Option<Carry> {
        let (&[(argument, taken)], [made]) = (&self.taken[..], self.made) else { return None };
        if !taken.is_rebuilt_by(made.kind(), made.conditions()) {
            return None;
        }
        // Such a pattern may not fit now, and come to fit as the argument gets shorter.
        let can_come_to_fit = |rule: &Rule| {
            let Pattern { sucs, anns, ends_in_zero } = rule.parameters[argument].pattern;
            ends_in_zero && if taken.kind == ConstructorKind::Suc { sucs > 0 } else { anns > 0 }
        };
        let stays_first = !earlier.iter().any(can_come_to_fit);
        Some(Carry { argument, constructor: taken.kind, stays_first })
    }
}

/// Whether none of the `earlier` rules fits where `rule` does. Among many it says no, which is
/// safe and keeps compiling linear.
pub(super) fn has_no_rival(rule: &Rule, earlier: &[Rule]) -> bool {
    let overlaps = |other: &Rule| {
        rule.parameters.iter().zip(&other.parameters).all(|(a, b)| a.pattern.overlaps(b.pattern))
    };
    earlier.len() <= 16 && !earlier.iter().any(overlaps)
}

/// Whether `argument` is just what `parameter` leaves: its variable, or its bare zero.
fn is_passed_on((parameter, argument): (&Parameter, &Term)) -> bool {
    argument.constructors.is_empty()
        && match &argument.bottom {
            Bottom::Variable(name) => parameter.rest == Some(*name),
            _ => is_rebuilt(parameter, argument),
        }
}

/// Whether `term` is the whole of `parameter` again, and that is sucs on a zero.
fn is_rebuilt(parameter: &Parameter, term: &Term) -> bool {
    let (Bottom::Zero(zero), [sucs @ .., last]) = (&term.bottom, &parameter.constructors[..])
    else {
        return false;
    };
    let is_same_suc = |(taken, made): (&ConstructorPattern, &Constructor)| {
        taken.kind == ConstructorKind::Suc && taken.is_rebuilt_by(made.kind(), made.conditions())
    };
    last.is_rebuilt_by(ConstructorKind::Zero, std::slice::from_ref(zero))
        && sucs.len() == term.constructors.len()
        && sucs.iter().zip(&term.constructors).all(is_same_suc)
}

/// The argument of a rule like `f((X suc) Y 0) -> (X suc) Y 0`, which need not be taken apart.
pub(super) fn rebuilt_argument(rule: &Rule) -> Option<usize> {
    rule.parameters.iter().position(|parameter| is_rebuilt(parameter, &rule.right))
}
