//! Compiled code with the options of a run, and the printing of what it gives.

use std::sync::Arc;

use super::code::Code;
use super::machine::Context;
use super::tracer::{RawStep, Reason};
use super::{Detail, PlainValue, RulePlace, RuleSource, Step, Substitution};
use crate::algebra::{Condition, Law, Placed, Simplification, Simplifier};
use crate::meter::Meter;
use crate::number::{Role, Term, Value};
use crate::render::{Notation, Printer, Text};
use crate::{Budget, Cancel};

/// Is told how many of a claim's arguments are done, and how many there are.
pub type Progress = Arc<dyn Fn(u64, u64) + Send + Sync>;

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    pub budget: Budget,
    pub cancel: Cancel,
    pub notation: Notation,
    /// Direct reduction: nothing cancels or merges, and no inverse pair is dropped.
    pub direct: bool,
    /// A printed term is elided past about this many bytes.
    pub max_length: usize,
    /// How many results of a search, or steps of a trace, are printed.
    pub max_listed: usize,
    /// The threads for a claim over many arguments. `None` is one for each core.
    pub threads: Option<usize>,
    pub progress: Option<Progress>,
    /// The length at which a term is elided in a message.
    pub(crate) detail_length: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            budget: Budget::default(),
            cancel: Cancel::default(),
            notation: Notation::Ascii,
            direct: false,
            max_length: usize::MAX,
            max_listed: usize::MAX,
            threads: None,
            progress: None,
            detail_length: 400,
        }
    }
}

/// Explanations are extras, and are left out if they would take longer than this.
const EXPLANATION_WORK: u64 = 8_000_000;

#[derive(Clone, Copy)]
pub(super) struct Session<'a> {
    pub code: &'a Code,
    pub free: &'a [Value],
    pub options: &'a Options,
}

/// The free variables, each standing for itself.
pub(super) fn opaque_variables(code: &Code) -> Vec<Value> {
    code.free.iter().map(|&name| Term::Variable(name).into()).collect()
}

pub(super) fn plain_value(value: &Value) -> Option<PlainValue> {
    let sucs = |value: &Value| value.as_number().map(|number| number.suc_count() as u64);
    match value {
        _ if !value.is_constructor_number() => None,
        Value::Tuple(components) => {
            components.iter().map(sucs).collect::<Option<_>>().map(PlainValue::Tuple)
        }
        _ => sucs(value).map(PlainValue::Number),
    }
}

impl Text {
    pub(super) fn labelled(self, label: impl Into<String>) -> Detail {
        Detail { label: label.into(), term: self.text, marks: self.marks }
    }
}

impl<'a> Session<'a> {
    pub(super) fn context_with(self, budget: Budget) -> Context<'a> {
        let meter = Meter::new(budget, &self.options.cancel);
        Context {
            code: self.code,
            free: self.free,
            simplifier: Simplifier::new(self.options.direct),
            meter,
        }
    }

    pub(super) fn context(self) -> Context<'a> {
        self.context_with(self.options.budget)
    }

    pub(super) fn explanation_context(self) -> Context<'a> {
        self.context_with(Budget {
            steps: u64::MAX,
            ..self.options.budget.with_work_at_most(EXPLANATION_WORK)
        })
    }

    pub(super) fn printer<'p>(self) -> Printer<'p> {
        Printer::new(self.options.notation, self.code.limit, self.options.max_length)
    }

    /// A printer for the terms in a message.
    pub(super) fn brief<'p>(self) -> Printer<'p> {
        self.printer().at_most(self.options.detail_length)
    }

    /// Both values, each with the constructors marked that the other has not.
    pub(super) fn differences(self, values: [&Value; 2]) -> [Text; 2] {
        [(values[0], values[1]), (values[1], values[0])].map(|(value, other)| {
            let members = other
                .components()
                .iter()
                .enumerate()
                .filter_map(|(index, it)| Some((index, it.as_number()?)));
            let members: rustc_hash::FxHashSet<(usize, Role, Condition)> = members
                .flat_map(|(index, number)| {
                    number.conditions().map(move |(role, it)| (index, role, it))
                })
                .collect();
            let is_missing = |index, role, condition: &Condition| {
                !members.contains(&(index, role, condition.clone()))
            };
            self.brief().marking(&is_missing).print(value)
        })
    }

    pub(super) fn step(self, step: &RawStep, max_length: usize) -> Step {
        let printer = || self.printer().at_most(max_length);
        let print = |value: &Value, marked: &[Condition]| {
            self.printer()
                .at_most(max_length)
                .marking(&|_, _, condition| marked.contains(condition))
                .print(value)
        };
        let (marked_before, marked_after) = match &step.reason {
            Reason::Conditions { before, after, .. } => (&before[..], &after[..]),
            _ => (&[][..], &[][..]),
        };
        let (before, after) =
            (print(&step.before, marked_before), print(&step.after, marked_after));
        let substitution = match &step.reason {
            Reason::Rule(_, bindings) | Reason::CopyExpansion(bindings) => &bindings[..],
            _ => &[],
        };
        let substitution = substitution.iter().map(|(name, value)| Substitution {
            variable: printer().print(&Term::Variable(*name).into()).text,
            value: printer().print(value).text,
        });
        let (law, rule, equations) = match &step.reason {
            Reason::Rule(source, _) => ("rule", Some(self.rule_place(source)), Vec::new()),
            Reason::CopyExpansion(_) => ("copy-expansion", None, Vec::new()),
            Reason::Exchange => ("exchange", None, Vec::new()),
            Reason::Copy => ("copy", None, Vec::new()),
            Reason::TupleSelection => ("tuple-selection", None, Vec::new()),
            Reason::InversionSimplification(pairs) => {
                let equations =
                    pairs.iter().take(LISTED_EQUATIONS).map(|pair| printer().inverse_pair(pair));
                ("inversion-simplification", None, equations.collect())
            }
            Reason::Conditions { laws, .. } => (
                law_name(laws),
                None,
                laws.iter().take(LISTED_EQUATIONS).map(|law| self.equation(law)).collect(),
            ),
        };
        Step {
            law,
            rule,
            equations,
            substitution: substitution.collect(),
            before: before.text,
            redex: before.marks,
            term: after.text,
            reduct: after.marks,
        }
    }

    pub(super) fn rule_place(self, source: &RuleSource) -> RulePlace {
        let text = crate::render::item_on_one_line(&source.item, self.options.notation);
        RulePlace { path: source.path.to_string(), line: source.line, text }
    }

    /// One use of a law, such as `A^0 A^1- = I`.
    pub(super) fn equation(self, law: &Simplification) -> String {
        let side = |leaves: &mut [_]| {
            let placed = Placed { depth: 0, ..Placed::of(leaves) };
            self.brief().print(&Value::Condition(Box::new(placed))).text
        };
        format!("{} = {}", side(&mut law.pair.clone()), side(law.merged.clone().as_mut_slice()))
    }
}

const LISTED_EQUATIONS: usize = 8;

pub(super) fn law_name(laws: &[Simplification]) -> &'static str {
    let uses = |law| laws.iter().any(|it| it.law() == law);
    match (uses(Law::Cancel), uses(Law::Merge)) {
        (true, true) => "cancel and merge",
        (true, false) => "cancel",
        _ => "merge",
    }
}
