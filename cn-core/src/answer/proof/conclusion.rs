//! The last part of a proof: what follows for the claim from what holds of its functions.

use cn_kernel::Term;
use cn_kernel::proof::{Finding, Polynomial, Statement};

use super::mathematics::Wording;

impl Wording<'_> {
    /// One sentence a line.
    pub(super) fn conclusion(self, findings: &[Finding]) -> String {
        let has_descent = findings.iter().any(|it| matches!(it, Finding::Descent { .. }));
        let sentences = findings.iter().filter_map(|it| self.consequence(it, has_descent));
        Vec::from_iter(sentences.chain([self.last_sentence().to_owned()])).join("\n")
    }

    fn consequence(self, finding: &Finding, has_descent: bool) -> Option<String> {
        let code = |term| format!("`{}`", self.term(term));
        Some(match finding {
            Finding::Unfolded(call, term) => {
                format!("{} can only reduce to {}.", code(call), code(term))
            }
            Finding::CopiesNothing => "No rule makes a copy, so nothing cancels, merges or drops \
                out."
                .to_owned(),
            Finding::KeepsSigns => {
                "The second condition of an ann never goes anywhere else, so no \
                                    inverse pair arises."
                    .to_owned()
            }
            Finding::Terminates(term) | Finding::Total(term, _) if term.operands().is_empty() => {
                return None;
            }
            Finding::Terminates(term) if has_descent => {
                format!("By descent, every way of {} ends.", code(term))
            }
            Finding::Terminates(term) => {
                format!("Nothing in {} is recursive, so every way ends.", code(term))
            }
            Finding::Total(term, assumed) => self.totality(term, assumed),
            Finding::Closed(term, shapes) => {
                let shapes = self.shapes(shapes);
                format!("In normal form, every result of {} has {shapes}.", code(term))
            }
            Finding::Simulated(term, other) => {
                format!("Every result of {} is one of {}.", code(term), code(other))
            }
            _ => return None,
        })
    }

    fn totality(self, term: &Term, assumed: &[Polynomial]) -> String {
        let (variables, anns) =
            (&self.claim.variables, self.spelled(["anns", "anns", r"\mathit{anns}"]));
        let mut unknowns = self.plain_values(variables);
        unknowns.extend(variables.iter().map(|it| format!("{anns}({})", self.name(it))));
        let wherever = self.wherever(&[&self.claim.preconditions[..], assumed].concat(), &unknowns);
        let elsewhere = match assumed {
            [] => "",
            _ => " Elsewhere the closed form is no number, so neither side has a result.",
        };
        format!("Every way of `{}` ends in a result{wherever}.{elsewhere}", self.term(term))
    }

    fn last_sentence(self) -> &'static str {
        match self.claim.statement {
            Statement::Values(..) => {
                "So no term of the claim is stuck. With the plain values put in, the comparison \
                 follows by linear arithmetic."
            }
            Statement::Direct(_) => "So every way is a direct one.",
            Statement::Confluent(_) => "So there is at most one result.",
            Statement::Equal(_) => "So both sides have the same normal form.",
            Statement::Different(_) => "The zeros differ, and so do the normal forms.",
            Statement::Reaches(_) => "So the right side is among the results of the left side.",
            Statement::Included(_) => "So every result of the first function is one of the second.",
            Statement::SameAlgorithm(_) => "So both functions have the same results.",
            _ => "That is the claim.",
        }
    }
}
