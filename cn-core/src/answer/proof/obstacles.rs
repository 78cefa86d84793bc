//! Says what stands in the way of a proof, and what might help. None of it says that the claim is
//! false.

use cn_kernel::proof::{Contract, Flaw, Obstacle, RuleId};

use super::mathematics::{Wording, listed};
use crate::diagnostic::Detail;
use crate::render::item_on_one_line;

const MOST_RULES: usize = 4;

impl Wording<'_> {
    /// A clause without a full stop, and the rules that it is about.
    pub(crate) fn obstacle(self, obstacle: &Obstacle) -> (String, Vec<Detail>) {
        let mut rules = Vec::new();
        let cause = self.cause(obstacle, &mut rules);
        rules.sort();
        rules.dedup();
        let details = rules.iter().take(MOST_RULES).map(|rule| Detail {
            label: "rule".to_owned(),
            term: item_on_one_line(&self.rule(rule).source.item, self.notation),
            marks: Vec::new(),
        });
        (cause, details.collect())
    }

    fn cause(self, obstacle: &Obstacle, rules: &mut Vec<RuleId>) -> String {
        match obstacle {
            Obstacle::Neither(both) => self.cause_of_both(both, rules),
            Obstacle::Uncovered(index, counts) => {
                self.uncovered(&self.proof.contracts[*index], counts)
            }
            Obstacle::OutsideDomain(rule, call, index) => {
                let contract = &self.proof.contracts[*index];
                let variables = self.parameters(&contract.function);
                rules.extend(rule.clone());
                let advice =
                    if rule.is_none() { "; a precondition after `if` may help" } else { "" };
                format!(
                    "`{}` is known to have a result only{}, and that could not be shown for the \
                     call `{}`{}{advice}",
                    self.call(&contract.function, &variables),
                    self.wherever(&contract.domain, &self.plain_values(&variables)),
                    self.term(call),
                    rule.as_ref().map_or(String::new(), |it| format!(
                        " in a rule of `{}`",
                        self.name(&it.0)
                    )),
                )
            }
            Obstacle::NoDescent(edges) => {
                rules.extend(edges.iter().map(|edge| edge.rule.clone()));
                let functions: std::collections::BTreeSet<_> =
                    edges.iter().map(|it| &it.rule.0).collect();
                format!(
                    "no sum of counts of sucs and anns was found that falls on every round of the \
                     recursion of {}, and that no call in it raises",
                    listed(functions.iter().map(|it| format!("`{}`", self.name(it))))
                )
            }
            Obstacle::ValuesDoNotFollow(contracts) => {
                let contracts = contracts.iter().map(|&it| &self.proof.contracts[it]);
                let inexact =
                    contracts.filter(|it| it.components.iter().any(|it| it.value.is_none()));
                let inexact: std::collections::BTreeSet<_> =
                    inexact.map(|it| format!("`{}`", self.name(&it.function))).collect();
                match inexact.is_empty() {
                    true => "the plain values are known, but the comparison does not follow from \
                        them by linear arithmetic"
                        .to_owned(),
                    false => format!(
                        "no polynomial was found for the plain value of {}, and the \
                        comparison does not follow from its bounds",
                        listed(inexact)
                    ),
                }
            }
            Obstacle::NoForm(function) => format!(
                "no closed form was found for `{}`; that needs a sample run that has a result, in \
                 which the conditions of the arguments' sucs and anns go into no product",
                self.name(function)
            ),
            Obstacle::Flawed(rule, flaw) => {
                rules.extend(rule.clone());
                let subject = rule.as_ref().map_or("the claim".to_owned(), |it| {
                    format!("a rule of `{}`", self.name(&it.0))
                });
                format!("{subject} {}", described(*flaw))
            }
            Obstacle::ClosedForms(both) if both[0] == both[1] => {
                "both sides have the same closed form".to_owned()
            }
            Obstacle::ClosedForms(both) => format!(
                "the closed forms do not settle it: one side has {}, and the other {}",
                self.shapes(&both[0]),
                self.shapes(&both[1])
            ),
            Obstacle::Unrelated | Obstacle::Pairing(..) => {
                "the rules of the two sides could not be paired one to one".to_owned()
            }
            Obstacle::TooLarge => "a closed form is too large for the kernel".to_owned(),
            _ => "the methods do not apply to this program".to_owned(),
        }
    }

    /// Where the second method only stands in for the first, one cause is enough.
    fn cause_of_both(self, [first, second]: &[Obstacle; 2], rules: &mut Vec<RuleId>) -> String {
        match (first, second) {
            (
                Obstacle::NoDescent(_),
                Obstacle::Uncovered(..) | Obstacle::NoDescent(_) | Obstacle::OutsideDomain(..),
            ) => self.cause(first, rules),
            (Obstacle::Flawed(_, Flaw::Copies), Obstacle::Flawed(_, Flaw::MixesSigns)) => {
                "inverse pairs may arise, so the rules of the two sides cannot be paired".to_owned()
            }
            _ => format!("{}; and {}", self.cause(first, rules), self.cause(second, rules)),
        }
    }

    fn uncovered(self, contract: &Contract, counts: &[[usize; 2]]) -> String {
        let grounds = self.parameters(&contract.function).into_iter().zip(counts).map(
            |(name, &[sucs, anns])| match anns {
                0 => format!("{name}[{sucs}]"),
                _ => format!("{name}[{}{}]", "s".repeat(sucs), "a".repeat(anns)),
            },
        );
        let call = self.call(&contract.function, &grounds.collect::<Vec<_>>());
        let advice = match counts.iter().any(|it| it[1] > 0) {
            true if self.claim.sucs_only || self.claim.variables.is_empty() => {
                "add a rule for `ann`, since anns may arise on the way"
            }
            true => {
                "add a rule for `ann`, or claim it only for numbers without anns, by `upto 3 suc`"
            }
            false if self.claim.preconditions.is_empty() => "add a rule for that case",
            false => "no domain was found that leaves this case out, so add a rule for it",
        };
        format!("no rule of `{}` matches `{call}`; {advice}", self.name(&contract.function))
    }
}

fn described(flaw: Flaw) -> &'static str {
    match flaw {
        Flaw::ExpandsTuple => "has `=>` before a tuple, which is stuck",
        Flaw::Expansion => "has `=>`, and closed forms do not cover that",
        Flaw::BracketPattern => "has a bracket pattern, and closed forms do not cover those",
        Flaw::NotStrict => {
            "has a selection, or a call whose result may be used only in part, so a stuck term \
             could go unnoticed"
        }
        Flaw::MixedCondition => "joins an atom with a variable, and closed forms do not cover that",
        Flaw::ChangesForm => "does not keep the closed form that a sample run suggests",
        Flaw::MayHoldPair => {
            "copies a number that may hold an inverse pair, or hands it to a function that \
             treats pairs differently"
        }
        Flaw::IllFormed => "may have a result with clashing copies or the condition `I`",
        Flaw::AtomOfVariable => {
            "has an atom that is named after a variable of the claim; rename the variable"
        }
        Flaw::Copies => "makes a copy, and `direct` is proved only where nothing is copied",
        Flaw::OnConditions => "is about conditions; `#assert` decides that exactly",
        _ => "does not meet the side conditions of simulation",
    }
}
