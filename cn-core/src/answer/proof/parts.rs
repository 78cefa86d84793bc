//! Puts into words what the kernel has checked of each function.

use cn_kernel::Tail;
use cn_kernel::proof::{
    Contract, Counted, Finding, Form, Formula, Member, Pairing, Polynomial, RuleId, Shape, Value,
};

use super::mathematics::{Wording, listed};
use super::{ProofPart, ProofRow};
use crate::answer::trace::RulePlace;

fn part(heading: String, text: String, columns: &[&str], rows: Vec<ProofRow>) -> ProofPart {
    let columns = columns.iter().filter(|_| !rows.is_empty()).map(|it| it.to_string()).collect();
    ProofPart { heading, text, columns, rows }
}

impl Wording<'_> {
    /// What holds of each function comes first, and what follows for the claim last.
    pub(crate) fn parts(self, findings: &[Finding]) -> Vec<ProofPart> {
        let mut lemmas: Vec<(u8, ProofPart)> =
            findings.iter().filter_map(|it| self.lemma(it, findings)).collect();
        lemmas.sort_by_key(|lemma| lemma.0);
        let mut seen = Vec::new();
        let lemmas = lemmas.into_iter().map(|lemma| lemma.1).filter(|lemma| {
            let is_new = !seen.contains(lemma);
            seen.push(lemma.clone());
            is_new
        });

        let conclusion = part("Conclusion".to_owned(), self.conclusion(findings), &[], Vec::new());
        self.legend(findings).into_iter().chain(lemmas).chain([conclusion]).collect()
    }

    fn legend(self, findings: &[Finding]) -> Option<ProofPart> {
        findings.iter().find(|it| matches!(it, Finding::Form(..) | Finding::Closed(..)))?;
        let mut text =
            "Up to the exchange laws, a number is two pools and a zero. Its plus pool has the \
            condition of each suc and the first of each ann, and its minus pool the second of each \
            ann. For a number `x` these three are `P(x)`, `M(x)` and `Z(x)`. The claim's \
            variables are ground numbers, so there `Z(x)` is an atom, numbered 0."
                .to_owned();
        let tables = findings
            .iter()
            .filter_map(|it| if let Finding::Form(_, it) = it { Some(it) } else { None });
        let shapes =
            tables.flatten().flatten().chain(self.proof.forms.iter().flat_map(|it| &it.components));
        if shapes.flat_map(formulas_in).any(|it| has_inner_result(it, false)) {
            text += " Square brackets hold a condition that is simplified, and loses its outer \
                     brackets, before it joins the product around it.";
        }
        Some(part("Notation".to_owned(), text, &[], Vec::new()))
    }

    /// With its place in the order of reading.
    fn lemma(self, finding: &Finding, findings: &[Finding]) -> Option<(u8, ProofPart)> {
        Some(match finding {
            Finding::Form(index, table) => (0, self.form(&self.proof.forms[*index], table)),
            Finding::Pairing(index) => (1, self.pairing(&self.proof.pairings[*index])),
            Finding::Contract(index, rules) => {
                (2, self.contract(&self.proof.contracts[*index], rules))
            }
            Finding::Descent { sum, functions, lowered, all, is_blind } => {
                let leaves_calls = |earlier: &Finding| match earlier {
                    Finding::Descent { functions: group, all, .. } => {
                        !all && group.contains(&functions[0])
                    }
                    _ => false,
                };
                let is_first = !findings.iter().take_while(|it| *it != finding).any(leaves_calls);
                (
                    3,
                    self.descent(
                        &self.proof.sums[*sum],
                        functions,
                        lowered,
                        [*all, is_first, *is_blind],
                    ),
                )
            }
            _ => return None,
        })
    }

    fn row(self, rule: RuleId, cells: impl IntoIterator<Item = String>) -> ProofRow {
        let cells = [self.left_side(&rule)].into_iter().chain(cells).collect();
        ProofRow { rule: RulePlace::of(&self.rule(&rule).source, self.notation), cells }
    }

    /// The variables that are chosen, as code.
    fn chosen(self, variables: &[String], is_chosen: &[bool]) -> Vec<String> {
        let chosen = variables.iter().zip(is_chosen).filter(|it| *it.1);
        chosen.map(|it| format!("`{}`", self.name(it.0))).collect()
    }

    fn form(self, form: &Form, table: &[Vec<Shape>]) -> ProofPart {
        let assumption = match &self.chosen(&form.parameters, &form.marked)[..] {
            [] => "Every".to_owned(),
            marked => format!("If there is no inverse pair in {}, every", listed(marked.to_vec())),
        };
        let text = format!(
            "{assumption} result of `{}` has {}, less some inverse pairs.\nThis is by induction on \
             the run, since both sides of each rule have that form. There it comes to:",
            self.call(&form.function, &form.parameters),
            self.shapes(&form.components)
        );
        let rows = table.iter().enumerate().map(|(place, shapes)| {
            let column = |cell: &dyn Fn(&Shape) -> String| {
                Vec::from_iter(shapes.iter().map(cell)).join("; ")
            };
            let cells = [
                column(&|it| self.pool(&it.plus)),
                column(&|it| self.pool(&it.minus)),
                column(&|it| self.formula(&it.zero)),
            ];
            self.row((form.function.clone(), place), cells)
        });
        let heading = format!("The closed form of `{}`", self.name(&form.function));
        part(heading, text, &["Rule", "Plus", "Minus", "Zero"], rows.collect())
    }

    fn pairing(self, Pairing { function, simulator, order, rules }: &Pairing) -> ProofPart {
        let variables = self.parameters(function);
        let reordered: Vec<String> = order.iter().map(|&it| variables[it].clone()).collect();
        let (own, other) = (self.call(function, &variables), self.call(simulator, &reordered));
        let reason = match rules {
            Some(_) => {
                "Each rule of the first has a rule of the second with the same patterns and a \
                        corresponding right side, so a run of the second can repeat every choice:"
            }
            None => "Both have the same closed form, and the second always has a result.",
        };
        let partners = rules.iter().flatten().enumerate();
        let rows = partners.map(|(place, &partner)| {
            self.row((function.clone(), place), [self.left_side(&(simulator.clone(), partner))])
        });
        let text = format!("Every result of `{own}` is one of `{other}`.\n{reason}");
        part(format!("`{other}` simulates `{own}`"), text, &["Rule", "Its partner"], rows.collect())
    }

    fn contract(self, contract: &Contract, rules: &[usize]) -> ProofPart {
        let (variables, unknowns) =
            (self.parameters(&contract.function), self.unknowns_of(contract));
        let without_anns = match &self.chosen(&variables, &contract.ann_free)[..] {
            [] => String::new(),
            free => format!(", if there is no ann in {}", listed(free.to_vec())),
        };
        let mut text = format!(
            "No way of `{}` gets stuck{}{without_anns}.",
            self.call(&contract.function, &variables),
            self.wherever(&contract.domain, &unknowns)
        );
        for (index, component) in contract.components.iter().enumerate() {
            let subject = match contract.components.len() {
                1 => "Every result".to_owned(),
                _ => format!("Component {} of every result", index + 1),
            };
            let value = component
                .value
                .iter()
                .map(|it| format!("the plain value {}", self.value(it, &unknowns)));
            let facts: Vec<String> = component
                .has_no_anns
                .then(|| "no ann".to_owned())
                .into_iter()
                .chain(value)
                .collect();
            if !facts.is_empty() {
                text += &format!(" {subject} has {}.", listed(facts));
            }
        }
        if !contract.bounds.is_empty() {
            let bounds =
                contract.bounds.iter().map(|it| format!("`{}`", self.inequality(it, &unknowns)));
            text += &format!(" For every result, {}.", listed(bounds));
        }
        text += "\nThese rules cover all such arguments, and each keeps this if the calls on its \
            right side do:";
        let value = match &contract.components[..] {
            [only] => only
                .value
                .as_ref()
                .and_then(|it| if let Value::Always(it) = it { Some(it) } else { None }),
            _ => None,
        };
        let rows = rules.iter().map(|&place| {
            let rule = (contract.function.clone(), place);
            self.row(rule.clone(), value.map(|value| self.value_in_rule(value, &rule)))
        });
        let columns = &["Rule", "Plain value of both sides"][..1 + usize::from(value.is_some())];
        part(
            format!("The results of `{}`{without_anns}", self.name(&contract.function)),
            text,
            columns,
            rows.collect(),
        )
    }

    fn value_in_rule(self, value: &Polynomial, (function, place): &RuleId) -> String {
        let (mut variables, mut arguments) = (Vec::new(), Vec::new());
        for (index, pattern) in self.plain[function].rules[*place].patterns.iter().enumerate() {
            let sucs = Polynomial::constant(
                pattern.constructors.iter().filter(|it| it.minus().is_none()).count(),
            );
            let (name, argument) = match &pattern.tail {
                Tail::Variable(name) => (name.clone(), sucs.plus(&Polynomial::unknown(index))),
                _ => (String::new(), sucs),
            };
            variables.push(if name.is_empty() { "_".to_owned() } else { name });
            arguments.push(argument);
        }
        self.polynomial(&value.substituted(&arguments), &self.plain_values(&variables))
    }

    fn descent(
        self,
        sum: &[Counted],
        functions: &[String],
        lowered: &[RuleId],
        [all, is_first, is_blind]: [bool; 3],
    ) -> ProofPart {
        let arity = functions.iter().map(|it| self.plain[it].arity).max().unwrap_or(0);
        let summands = (0..arity).filter_map(|place| {
            let counted =
                match [Counted::Sucs(place), Counted::Anns(place)].map(|it| sum.contains(&it)) {
                    [true, true] => "sucs and anns",
                    [true, false] => "sucs",
                    [false, true] => "anns",
                    [false, false] => return None,
                };
            Some(format!("{counted} in argument {}", place + 1))
        });
        let counted = if sum.len() == 2 * arity {
            "sucs and anns of all arguments together".to_owned()
        } else {
            Vec::from_iter(summands).join(", plus that of ")
        };
        let names = listed(functions.iter().map(|it| format!("`{}`", self.name(it))));
        let calls = if functions.len() == 1 {
            format!("recursive call of {names}")
        } else {
            format!("call between {names}")
        };
        let other = if is_first { "" } else { "other " };
        let text = match all {
            true => format!(
                "Every {other}{calls} lowers the number of {counted}. So no way makes such calls \
                 for ever."
            ),
            false => format!(
                "No {other}{calls} raises the number of {counted}. Some lower it, and so are \
                 made only finitely often."
            ),
        };
        let scope = if is_blind { "" } else { "This is for the arguments and the rules above. " };
        let rest = "Calls that then lie on no cycle need no argument.";
        let text = if all {
            format!("{scope}{text}")
        } else {
            format!("{scope}{text} {rest} The rules are:")
        };
        let rows =
            lowered.iter().filter(|_| !all).map(|rule| self.row(rule.clone(), None)).collect();
        part(format!("The descent of {names}"), text, &["Rule"], rows)
    }
}

fn formulas_in(shape: &Shape) -> impl Iterator<Item = &Formula> {
    let singles = shape.plus.iter().chain(&shape.minus).filter_map(|member| match member {
        Member::Single(formula) => Some(formula),
        Member::Family(..) => None,
    });
    singles.chain([&shape.zero])
}

/// Whether a finished condition stands inside another.
fn has_inner_result(formula: &Formula, is_inside: bool) -> bool {
    match formula {
        Formula::Finished(inner) => is_inside || has_inner_result(inner, true),
        Formula::Product(factors) => factors.iter().any(|it| has_inner_result(it, is_inside)),
        Formula::Bracket(inner) | Formula::Raised(inner, _) => has_inner_result(inner, is_inside),
        _ => false,
    }
}
