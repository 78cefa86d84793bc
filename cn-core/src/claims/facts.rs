//! What can be proved of a function without being asked.

use cn_kernel::proof::{Claim, Contract, Finding, Polynomial, Statement, Value};
use cn_syntax::{Keyword, Name};

use super::proving::SHARE_UNASKED;
use super::statement::call_on;
use crate::algebra;
use crate::answer::{Options, Wording};
use crate::budget::Interrupted;
use crate::meter::{Budgeted, Meter};
use crate::program::{Program, plain_program, with_kernel_stack};
use crate::prove::{Attempt, Runs, attempt, guess_contracts, parameters};

/// What the kernel has accepted of a function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    /// Such as "plain value `|x| + |y|`" and "confluent", with code between backticks.
    pub phrases: Vec<String>,
    /// Such as "every result of `x + y` has plus `P(x) P(y)`, …".
    pub closed_form: Option<String>,
    /// The same facts as claims that `#prove` accepts, each without that keyword.
    pub claims: Vec<String>,
}

/// What cannot be proved within a small part of the budget is left out. It fails only if it is
/// cancelled.
pub(crate) fn facts_of(program: &Program, function: Name, options: &Options) -> Budgeted<Facts> {
    let budget = options.budget.with_work_at_most(options.budget.work / SHARE_UNASKED);
    let facts = with_kernel_stack(|| {
        algebra::scoped(|| {
            let Ok(plain) = &plain_program(program, &mut Meter::new(budget, &options.cancel))
            else {
                return Facts::default();
            };
            let is_taken = |name: &str| {
                plain.contains_key(name) || program.let_names.contains(&Name::new(name))
            };
            let variables = parameters(plain[function.as_str()].arity, is_taken);
            let meter = &|| Meter::new(budget, &options.cancel);
            Survey { program, plain, function: function.as_str(), variables, options, meter }
                .facts()
        })
    });
    if options.cancel.is_cancelled() { Err(Interrupted::Cancelled) } else { Ok(facts) }
}

struct Survey<'a> {
    program: &'a Program,
    plain: &'a cn_kernel::proof::Program,
    function: &'a str,
    variables: Vec<String>,
    options: &'a Options,
    /// Gives each attempt a budget of its own.
    meter: &'a dyn Fn() -> Meter,
}

impl Survey<'_> {
    fn claim(&self, statement: fn(cn_kernel::Term) -> Statement, sucs_only: bool) -> Claim {
        let statement = statement(call_on(self.function, &self.variables));
        Claim { variables: self.variables.clone(), preconditions: Vec::new(), sucs_only, statement }
    }

    /// Hands the proof to `read`, if there is one.
    fn with_proof<T>(
        &self,
        claim: &Claim,
        read: impl FnOnce(Wording, &[Finding]) -> T,
    ) -> Option<T> {
        let Attempt { proof, outcome } = attempt(self.plain, claim, &mut (self.meter)()).ok()?;
        let (program, plain, notation) = (self.program, self.plain, self.options.notation);
        Some(read(Wording { program, plain, claim, proof: &proof, notation }, &outcome.ok()?))
    }

    fn facts(&self) -> Facts {
        let mut facts =
            [false, true].into_iter().find_map(|it| self.results(it)).unwrap_or_default();
        let properties: [(Keyword, fn(_) -> _); 3] = [
            (Keyword::Terminates, Statement::Terminates),
            (Keyword::Confluent, Statement::Confluent),
            (Keyword::Direct, Statement::Direct),
        ];
        for (keyword, statement) in properties {
            self.with_proof(&self.claim(statement, false), |wording, findings| {
                facts.phrases.push(keyword.to_string());
                facts.claims.push(format!("{keyword} {}", wording.name(self.function)));
                let call = wording.call(self.function, &self.variables);
                for finding in findings {
                    if let Finding::Closed(_, shapes) = finding {
                        facts.closed_form = Some(format!(
                            "every result of `{call}` has {}",
                            wording.shapes(shapes)
                        ));
                    }
                }
            });
        }
        facts
    }

    /// Where it is total, and its plain values there.
    fn results(&self, sucs_only: bool) -> Option<Facts> {
        let ann_free = vec![sucs_only; self.variables.len()];
        let guesses = guess_contracts(
            &mut Runs::new(self.plain),
            self.function,
            &ann_free,
            &mut (self.meter)(),
        );
        let claim = Claim {
            preconditions: guesses.ok()?.swap_remove(0).domain,
            ..self.claim(Statement::Total, sucs_only)
        };
        self.with_proof(&claim, |wording, _| {
            let mut contracts = wording.proof.contracts.iter();
            let own =
                contracts.find(|it| it.function == self.function && it.ann_free == ann_free)?;
            Some(self.worded(wording, own))
        })?
    }

    fn worded(&self, wording: Wording, contract: &Contract) -> Facts {
        let Claim { preconditions, sucs_only, .. } = wording.claim;
        let (values, call) =
            (wording.plain_values(&self.variables), wording.call(self.function, &self.variables));
        let clauses = |guard: Option<&Polynomial>| {
            let all: Vec<String> = preconditions
                .iter()
                .chain(guard)
                .map(|it| wording.inequality(it, &values))
                .collect();
            let precondition =
                if all.is_empty() { String::new() } else { format!(" if {}", all.join(", ")) };
            precondition + if *sucs_only { " upto 3 suc" } else { "" }
        };
        let mut claims = vec![format!("{} {call}{}", Keyword::Total, clauses(None))];
        let mut described = Vec::new();
        for (index, component) in contract.components.iter().enumerate() {
            described.push(component.value.as_ref().map(|value| wording.value(value, &values)));
            let result = match contract.components.len() {
                1 => format!("|{call}|"),
                _ if Name::new(self.function).is_operator() => format!("|{}!({call})|", index + 1),
                _ => format!("|{}!{call}|", index + 1),
            };
            // The result is unknown 0, so that it stands first.
            let shifted: Vec<Polynomial> = (1..=values.len()).map(Polynomial::unknown).collect();
            for (guard, value) in component.value.iter().flat_map(cases) {
                let difference = Polynomial::unknown(0).minus(&value.substituted(&shifted));
                let [left, right] =
                    wording.sides(&difference, &[&[result.clone()], &values[..]].concat());
                let relation = wording.spelled(["==", "≃", "="]);
                claims.push(format!("{left} {relation} {right}{}", clauses(guard.as_ref())));
            }
        }
        let what = match described.into_iter().collect::<Option<Vec<String>>>() {
            Some(all) if all.len() == 1 => format!("plain value {}", all[0]),
            Some(all) => format!("plain values {}", all.join(" and ")),
            None => Keyword::Total.to_string(),
        };
        let anns = if *sucs_only { ", on numbers without anns" } else { "" };
        let phrase = format!("{what}{}{anns}", wording.wherever(preconditions, &values));
        Facts { phrases: vec![phrase], closed_form: None, claims }
    }
}

/// Each case of a value, with its guard. A guessed guard has whole coefficients.
fn cases(value: &Value) -> Vec<(Option<Polynomial>, &Polynomial)> {
    match value {
        Value::Always(value) => vec![(None, value)],
        Value::Split([guard, then, otherwise]) => {
            vec![
                (Some(guard.clone()), then),
                (Some(Polynomial::constant(-1).minus(guard)), otherwise),
            ]
        }
    }
}
