//! Decides a claim for one choice of arguments.

use cn_syntax::{Claim, Item, Name, Property};

use super::arguments::Ground;
use super::code::Code;
use super::compile::Compiler;
use super::forms::{Form, Forms};
use super::machine::Context;
use super::one_result::one_result;
use super::results::Results;
use super::session::Session;
use super::{Detail, Options, Program, Warning};
use crate::meter::{Meter, Run};
use crate::number::Value;
use crate::text::count;
use crate::{Budget, Interrupted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Holds,
    /// It holds because the function has no result.
    Vacuous,
    Fails,
    /// A side is stuck, or normal forms cannot compare direct results.
    Unknown,
    Interrupted(Interrupted),
}

/// Only the outcome and the flag are filled in, unless an explanation is asked for.
pub(super) struct Judgement {
    pub outcome: Outcome,
    pub is_ill_formed: bool,
    pub work: u64,
    /// Why the claim fails or is unknown.
    pub reason: String,
    pub details: Vec<Detail>,
    pub unknown: Option<Warning>,
    pub ill_formed: Option<Warning>,
}

pub(super) struct Judge {
    claim: Claim,
    code: Code,
    blocks: [u32; 2],
    /// The free variables, in the order of the arguments.
    pub variables: Vec<Name>,
}

impl Judge {
    pub(super) fn new(program: &Program, item: &Item, claim: Claim) -> Self {
        let mut compiler = Compiler::new(program);
        let functions = match claim {
            Claim::Algorithms { left, right, .. } => Some([left.value, right.value]),
            Claim::Property { function, .. } => Some([function.value; 2]),
            _ => None,
        };
        let parameters = functions.map(|[function, _]| parameters(program, function));
        let blocks: Vec<u32> = match functions.zip(parameters.as_ref()) {
            Some((functions, parameters)) => {
                functions.map(|it| compiler.application(it, parameters)).into()
            }
            None => item.sides().map(|side| compiler.side(side)).collect(),
        };
        let code = compiler.finish();
        let variables = parameters.unwrap_or_else(|| {
            let mut sorted = code.free.clone();
            sorted.sort();
            sorted
        });
        Self { claim, blocks: [blocks[0], blocks[blocks.len() - 1]], code, variables }
    }

    pub(super) fn judge(
        &self,
        arguments: &[Ground],
        budget: Budget,
        explain: bool,
        options: &Options,
    ) -> Judgement {
        let work_before = Meter::work_of_thread();
        let by_name: rustc_hash::FxHashMap<Name, Ground> =
            self.variables.iter().copied().zip(arguments.iter().copied()).collect();
        let free: Vec<Value> =
            self.code.free.iter().map(|name| by_name[name].value(*name)).collect();
        let session = Session { code: &self.code, free: &free, options };
        let found = Judgement {
            outcome: Outcome::Holds,
            is_ill_formed: false,
            work: 0,
            reason: String::new(),
            details: Vec::new(),
            unknown: None,
            ill_formed: None,
        };
        let mut case = Case {
            session,
            context: session.context_with(budget),
            forms: Forms::default(),
            explain,
            found,
        };
        case.context.simplifier.direct = false;
        let outcome = case.decide(self.claim, self.blocks).unwrap_or_else(Outcome::Interrupted);
        Judgement { outcome, work: 100 + Meter::work_of_thread() - work_before, ..case.found }
    }
}

/// Names for a function's ground arguments, which no atom of a rule can have.
fn parameters(program: &Program, function: Name) -> Vec<Name> {
    let names = ["x", "y", "z", "w"]
        .map(String::from)
        .into_iter()
        .chain((5..).map(|index| format!("x{index}")));
    let names =
        names.map(|name| Name::new(&name)).filter(|name| !program.functions.contains_key(name));
    names.take(program.functions[&function].arity as usize).collect()
}

/// The outcome of a claim that is true of all these results.
fn holds_for(found: &Results) -> Outcome {
    if found.results.is_empty() { Outcome::Vacuous } else { Outcome::Holds }
}

struct Case<'a> {
    session: Session<'a>,
    context: Context<'a>,
    forms: Forms,
    explain: bool,
    found: Judgement,
}

impl Case<'_> {
    fn decide(&mut self, claim: Claim, [left, right]: [u32; 2]) -> Run<Outcome> {
        match claim {
            Claim::Comparison { equal, .. } => self.comparison([left, right], equal),
            Claim::PlainValue { value, .. } => self.plain_value(left, value),
            Claim::Reaches { .. } => self.reaches(left, right),
            Claim::Algorithms { left: f, right: g, equal } => {
                self.algorithms([(left, f.value), (right, g.value)], equal)
            }
            Claim::Property { property: Property::Confluent, .. } => self.confluent(left),
            Claim::Property { property: Property::Direct, .. } => self.direct(left),
            _ => unreachable!("this crate knows every claim of its own version of the syntax"),
        }
    }

    fn fails(&mut self, explain: impl FnOnce(&mut Self) -> (String, Vec<Detail>)) -> Run<Outcome> {
        if self.explain {
            (self.found.reason, self.found.details) = explain(self);
        }
        Ok(Outcome::Fails)
    }

    fn stuck(&mut self, side: &str, value: &Value) -> Run<Outcome> {
        if self.explain {
            self.found.reason = format!("{side} is stuck");
            self.found.unknown = self.session.stuck_warning(value);
        }
        Ok(Outcome::Unknown)
    }

    fn evaluate(&mut self, block: u32) -> Run<Value> {
        let result = one_result(block, &mut self.context)?;
        let fault = self.context.fault_of(&result, &mut self.session.checking_meter())?;
        if let Some(fault) = fault.filter(|_| !self.found.is_ill_formed) {
            self.found.is_ill_formed = true;
            self.found.ill_formed =
                self.explain.then(|| self.session.ill_formed_result(block, &fault));
        }
        Ok(result)
    }

    fn form(&mut self, value: &Value) -> Run<Form> {
        self.forms.of(value, &mut self.context.meter).map_err(Interrupted::while_checking)
    }

    /// The paper's smooth equality, as far as normal forms show it.
    fn are_smoothly_equal(&mut self, left: &Value, right: &Value) -> Run<bool> {
        Ok(self.are_in_step(left, right)? || self.form(left)? == self.form(right)?)
    }

    /// Whether two numbers have the same constructors in the same order, which is quick to see.
    fn are_in_step(&mut self, left: &Value, right: &Value) -> Run<bool> {
        let Some((left, right)) = left.as_number().zip(right.as_number()) else { return Ok(false) };
        for (a, b) in left.conditions().zip(right.conditions()) {
            self.context.meter.spend(2 * a.1.leaf_count()).map_err(Interrupted::while_checking)?;
            if a != b {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn search(&mut self, block: u32, enough: impl Fn(&Results) -> bool) -> Run<Results> {
        let found = Results::until(block, None, enough, &mut self.forms, &mut self.context);
        if !self.found.is_ill_formed
            && let Some((result, fault)) = self.session.first_fault(
                found.results.keys().map(|&it| (it, it)),
                &self.forms,
                &self.context,
            )?
        {
            self.found.is_ill_formed = true;
            self.found.ill_formed = self
                .explain
                .then(|| self.session.ill_formed_among(block, result, &fault, &mut self.forms));
        }
        Ok(found)
    }

    fn all(&mut self, block: u32) -> Run<Results> {
        self.search(block, |_| false)?.complete()
    }

    /// `result`, and the one of `others` that has most in common with it.
    fn beside_nearest(&self, result: Form, others: &Results, labels: [String; 2]) -> Vec<Detail> {
        const CANDIDATES: usize = 200;
        let [label, other_label] = labels;
        let value = self.forms.value(result).in_natural_order();
        let nearest = others.results.keys().take(CANDIDATES).map(|&other| {
            self.session.differences([&value, &self.forms.value(other).in_natural_order()])
        });
        match nearest.min_by_key(|[a, b]| a.marks.len() + b.marks.len()) {
            Some([a, b]) => vec![a.labelled(label), b.labelled(other_label)],
            None => vec![self.session.brief().print(&value).labelled(label)],
        }
    }

    fn comparison(&mut self, [left, right]: [u32; 2], equal: bool) -> Run<Outcome> {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        for (side, value) in [("the left side", &left), ("the right side", &right)] {
            if !value.is_constructor_number() {
                return self.stuck(side, value);
            }
        }
        if self.are_smoothly_equal(&left, &right)? == equal {
            return Ok(Outcome::Holds);
        }
        self.fails(|case| {
            let [left, right] = case.session.differences([&left, &right]);
            let reason = if equal {
                "the normal forms differ"
            } else {
                "both sides have the same normal form"
            };
            (reason.to_owned(), vec![left.labelled("left"), right.labelled("right")])
        })
    }

    fn plain_value(&mut self, block: u32, claimed: u64) -> Run<Outcome> {
        let result = self.evaluate(block)?;
        match result
            .as_number()
            .filter(|_| result.is_constructor_number())
            .map(|number| number.suc_count() as u64)
        {
            None => self.stuck("the term", &result),
            Some(value) if value == claimed => Ok(Outcome::Holds),
            Some(value) => self.fails(|case| {
                let details = vec![case.session.brief().print(&result).labelled("result")];
                (format!("the plain value is {value}, not {claimed}"), details)
            }),
        }
    }

    fn reaches(&mut self, from: u32, to: u32) -> Run<Outcome> {
        let wanted = self.evaluate(to)?;
        if !wanted.is_constructor_number() {
            return self.fails(|case| {
                let details = vec![case.session.brief().print(&wanted).labelled("right")];
                ("the right side is stuck, and a stuck term is no result".to_owned(), details)
            });
        }
        let wanted = self.form(&wanted)?;
        let found = self.search(from, |found| found.results.contains_key(&wanted))?;
        if found.results.contains_key(&wanted) {
            return Ok(Outcome::Holds);
        }
        if let Some(interrupted) = found.interrupted {
            // The search is too large, but the one result may be the one that is wanted.
            self.context.meter =
                Meter::new(self.context.meter.budget, &self.session.options.cancel);
            let one = self.evaluate(from).and_then(|one| self.form(&one));
            return if one == Ok(wanted) { Ok(Outcome::Holds) } else { Err(interrupted) };
        }
        self.fails(|case| {
            let reason = format!(
                "the right side is not among the left side's {}",
                count(found.results.len(), "result")
            );
            (
                reason,
                case.beside_nearest(wanted, &found, ["right", "nearest result"].map(String::from)),
            )
        })
    }

    fn algorithms(
        &mut self,
        [(left, f), (right, g)]: [(u32, Name); 2],
        equal: bool,
    ) -> Run<Outcome> {
        let (of_f, of_g) = (self.all(left)?, self.all(right)?);
        let inclusions = [(f, &of_f, g, &of_g), (g, &of_g, f, &of_f)];
        for (f, of_f, g, of_g) in inclusions.into_iter().take(1 + usize::from(equal)) {
            if let Some(&extra) =
                of_f.results.keys().find(|result| !of_g.results.contains_key(*result))
            {
                return self.fails(|case| {
                    let reason = match of_g.results.len() {
                        0 => format!("`{f}` has a result and `{g}` has none"),
                        _ => format!("`{f}` has a result that `{g}` has not"),
                    };
                    (
                        reason,
                        case.beside_nearest(
                            extra,
                            of_g,
                            [format!("result of {f}"), format!("nearest of {g}")],
                        ),
                    )
                });
            }
        }
        Ok(holds_for(&of_f))
    }

    fn confluent(&mut self, block: u32) -> Run<Outcome> {
        let found = self.search(block, |found| found.results.len() > 1)?;
        let mut results = found.results.keys().copied();
        let Some(two) = results.next().zip(results.next()).map(<[Form; 2]>::from) else {
            return found.complete().map(|found| holds_for(&found));
        };
        self.fails(|case| {
            let values = two.map(|form| case.forms.value(form).in_natural_order());
            let [first, second] = case.session.differences(values.each_ref());
            let mut details =
                vec![first.labelled("first result"), second.labelled("second result")];
            details.extend(case.session.parting(block, two, &mut case.forms).into_iter().flatten());
            ("there is more than one result".to_owned(), details)
        })
    }

    fn direct(&mut self, block: u32) -> Run<Outcome> {
        let all = self.all(block)?;
        self.context.simplifier.direct = true;
        let direct = Results::all(block, &mut self.forms, &mut self.context);
        let Some(&missing) =
            all.results.keys().find(|result| !direct.results.contains_key(*result))
        else {
            return Ok(holds_for(&all));
        };
        let direct = direct.complete()?;
        let labels = ["result", "nearest direct result"].map(String::from);
        if !self.context.simplifier.copied_unsimplified {
            return self.fails(|case| {
                (
                    "a result is not reached by direct reduction".to_owned(),
                    case.beside_nearest(missing, &direct, labels),
                )
            });
        }
        if self.explain {
            self.found.reason =
                "a result was not found among the direct results, but direct reduction copied \
                something that would have simplified first, so normal forms cannot compare the two"
                    .to_owned();
            self.found.details = self.beside_nearest(missing, &direct, labels);
        }
        Ok(Outcome::Unknown)
    }
}
