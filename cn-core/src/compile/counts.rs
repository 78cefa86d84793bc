//! When a plain value can be found without conditions.
//!
//! No pattern looks at a condition. Conditions decide only which anns drop out as inverse pairs. So
//! a run without anns takes the same steps, and has the same plain value, if every condition is
//! left blank. Its numbers then stay as small as their counts, however long their history is.

use cn_syntax::Shape;

use crate::program::{Bottom, ConditionTerm, ConstructorKind, Rule, Term};

/// What a run can come to make, if its free variables hold no ann.
#[derive(Clone, Copy, Default)]
pub(crate) struct MayMake {
    pub ann: bool,
    /// The condition `I`. It must be written, or come from cancelling, which needs an inverse.
    pub neutral: bool,
}

impl MayMake {
    /// A rule that needs an ann cannot make the first one.
    pub(super) fn add_rule(&mut self, rule: &Rule) {
        if rule.parameters.iter().all(|it| it.pattern.anns == 0) {
            self.add_term(&rule.right);
        }
    }

    pub(super) fn add_term(&mut self, term: &Term) {
        self.ann |= term.subterms().any(|term| {
            term.constructors.iter().any(|it| it.kind() == ConstructorKind::Ann)
                || matches!(term.bottom, Bottom::Ground(_, Shape::Letters(letters))
                    if letters.as_str().contains('a'))
        });
        self.neutral |= term.condition_parts().any(|part| match part {
            ConditionTerm::Product(factors) => factors.is_empty(),
            ConditionTerm::Raised(exponent, _) => exponent.as_str().contains('-'),
            _ => false,
        });
    }
}
