//! What can be proved of a function without being asked.

use cn_kernel::proof::{Claim, Contract, Finding, Polynomial, Statement, Value};
use cn_syntax::{Keyword, Name, Spelling};

use super::proving::SHARE_UNASKED;
use super::statement::call_on;
use crate::algebra;
use crate::answer::{Options, Wording};
use crate::meter::Meter;
use crate::program::{Program, plain_program, with_kernel_stack};
use crate::prove::{Attempt, Runs, attempt, guess_contracts};
use crate::render::Notation;

/// What the kernel has accepted of a function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    /// Such as "plain value `|x| + |y|`" and "confluent".
    pub phrases: Vec<Phrase>,
    /// Such as "every result of `x + y` has plus `P(x) P(y)`, …".
    pub closed_form: Option<Phrase>,
    /// The same facts as claims for `#prove`, in ASCII and without that keyword.
    pub claims: Vec<String>,
}

/// Words with code between backticks, in both spellings, since a file may mix them.
#[derive(Clone, Debug)]
pub(crate) struct Phrase {
    ascii: String,
    unicode: String,
}

impl Phrase {
    fn new(wording: Wording, words: impl Fn(Wording) -> String) -> Self {
        let [ascii, unicode] = [Notation::Ascii, Notation::Unicode]
            .map(|notation| words(Wording { notation, ..wording }));
        Self { ascii, unicode }
    }

    pub(crate) fn spelled(&self, spelling: Spelling) -> &str {
        if spelling == Spelling::Unicode { &self.unicode } else { &self.ascii }
    }
}

/// `variables` name the arguments. What is not proved within a small part of the budget, or before
/// the run is cancelled, is left out.
pub(crate) fn facts_of(
    program: &Program,
    function: Name,
    variables: &[String],
    options: &Options,
) -> Facts {
    let budget = options.budget.with_work_at_most(options.budget.work / SHARE_UNASKED);
    let meter = &|| Meter::new(budget, &options.cancel);
    with_kernel_stack(|| {
        algebra::scoped(|| match &plain_program(program, &mut meter()) {
            Ok(plain) => {
                Inquiry { program, plain, function: function.as_str(), variables, meter }.facts()
            }
            Err(_) => Facts::default(),
        })
    })
}

struct Inquiry<'a> {
    program: &'a Program,
    plain: &'a cn_kernel::proof::Program,
    function: &'a str,
    variables: &'a [String],
    /// Gives each attempt a budget of its own.
    meter: &'a dyn Fn() -> Meter,
}

impl Inquiry<'_> {
    fn claim(&self, statement: fn(cn_kernel::Term) -> Statement, sucs_only: bool) -> Claim {
        let statement = statement(call_on(self.function, self.variables));
        Claim {
            variables: self.variables.to_vec(),
            preconditions: Vec::new(),
            sucs_only,
            statement,
        }
    }

    /// Hands the proof to `read`, if there is one.
    fn with_proof<T>(
        &self,
        claim: &Claim,
        read: impl FnOnce(Wording, &[Finding]) -> T,
    ) -> Option<T> {
        let Attempt { proof, outcome } = attempt(self.plain, claim, &mut (self.meter)()).ok()?;
        let (program, plain, notation) = (self.program, self.plain, Notation::Ascii);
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
                facts.phrases.push(Phrase::new(wording, |_| keyword.to_string()));
                facts.claims.push(format!("{keyword} {}", wording.name(self.function)));
                for finding in findings {
                    if let Finding::Closed(_, shapes) = finding {
                        facts.closed_form = Some(Phrase::new(wording, |wording| {
                            let call = wording.call(self.function, self.variables);
                            format!("every result of `{call}` has {}", wording.shapes(shapes))
                        }));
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
            let phrase = Phrase::new(wording, |wording| self.phrase(wording, own));
            Some(Facts {
                phrases: vec![phrase],
                closed_form: None,
                claims: self.claims(wording, own),
            })
        })?
    }

    fn claims(&self, wording: Wording, contract: &Contract) -> Vec<String> {
        let Claim { preconditions, sucs_only, .. } = wording.claim;
        let (values, call) =
            (wording.plain_values(self.variables), wording.call(self.function, self.variables));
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
        for (index, component) in contract.components.iter().enumerate() {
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
                    wording.sides(&difference, &[std::slice::from_ref(&result), &values].concat());
                claims.push(format!("{left} == {right}{}", clauses(guard.as_ref())));
            }
        }
        claims
    }

    fn phrase(&self, wording: Wording, contract: &Contract) -> String {
        let Claim { preconditions, sucs_only, .. } = wording.claim;
        let values = wording.plain_values(self.variables);
        let components = contract.components.iter();
        let described = components.map(|it| Some(wording.value(it.value.as_ref()?, &values)));
        let what = match described.collect::<Option<Vec<String>>>() {
            Some(all) if all.len() == 1 => format!("plain value {}", all[0]),
            Some(all) => format!("plain values {}", all.join(" and ")),
            None => Keyword::Total.to_string(),
        };
        let anns = if *sucs_only { ", on numbers without anns" } else { "" };
        format!("{what}{}{anns}", wording.wherever(preconditions, &values))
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
