//! Decides a claim for one choice of arguments.

use cn_syntax::{Item, Name};
use rustc_hash::FxHashMap;

use super::arguments::Ground;
use super::assertion::ClaimKind;
use super::case::{Case, Evidence};
use super::objection::{Objection, Side};
use super::plain_values::{plain_value, values};
use super::termination::termination;
use crate::answer::{Options, Session, differences, print_fork};
use crate::budget::{Budget, Interrupted};
use crate::compile::{Bytecode, Compiler};
use crate::explain::find_fork;
use crate::meter::{Budgeted, Meter};
use crate::number::{BlockId, Value};
use crate::program::{Program, with_kernel_stack};
use crate::prove;
use crate::search::{Interned, Results};

#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Holds,
    /// It holds because the function has no result.
    Vacuous,
    Fails(Objection),
    Unknown(Objection),
    Interrupted(Interrupted),
}

/// What the judge finds for one choice of arguments. It can cross threads.
#[derive(Clone, Copy)]
pub(crate) struct Judgement {
    pub outcome: Outcome,
    pub is_ill_formed: bool,
    pub work: u64,
}

pub(crate) struct Judge<'a> {
    program: &'a Program,
    item: &'a Item,
    claim: ClaimKind,
    code: Bytecode,
    /// One for each side of the claim.
    blocks: Vec<BlockId>,
    /// The same for runs on counts, if the claim is about plain values and makes no ann.
    on_counts: Option<(Bytecode, Vec<BlockId>)>,
    /// The free variables, in the order of the arguments.
    pub variables: Vec<Name>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(program: &'a Program, item: &'a Item, claim: ClaimKind) -> Self {
        let functions = claim.functions();
        let parameters = functions.first().map(|&function| parameters(program, function));
        let compile = |mut compiler: Compiler| {
            let blocks = match &parameters {
                Some(names) => {
                    functions.iter().map(|&it| compiler.application(it, names)).collect()
                }
                None => item.sides().map(|side| compiler.side(program.lower_side(side))).collect(),
            };
            (compiler.finish(), blocks)
        };
        let (code, blocks) = compile(Compiler::new(program));
        let is_of_values = matches!(claim, ClaimKind::PlainValue(_) | ClaimKind::Values);
        let on_counts =
            (is_of_values && !code.may_make.ann).then(|| compile(Compiler::on_counts(program)));
        let variables = parameters.unwrap_or_else(|| {
            let mut sorted = code.free.clone();
            sorted.sort();
            sorted
        });
        Self { program, item, claim, blocks, code, on_counts, variables }
    }

    /// Whether only the numbers of sucs and anns in each argument matter. A search treats `x[sa]`
    /// and `x[as]` alike, as they differ only in the order of constructors and the names of atoms.
    /// The one result does not.
    pub(super) fn goes_by_kind(&self) -> bool {
        let only_searches = matches!(
            self.claim,
            ClaimKind::Algorithms { .. }
                | ClaimKind::Direct(_)
                | ClaimKind::Confluent(_)
                | ClaimKind::Termination { .. }
        );
        only_searches && !self.variables.iter().any(|&name| self.code.written.has_atom(name))
    }

    pub(super) fn judge(
        &self,
        arguments: &[Ground],
        budget: Budget,
        options: &Options,
    ) -> Judgement {
        self.run(arguments, budget, None, options)
    }

    pub(crate) fn explain(&self, arguments: &[Ground], options: &Options) -> (Outcome, Evidence) {
        let mut evidence = Evidence::default();
        (self.run(arguments, options.budget, Some(&mut evidence), options).outcome, evidence)
    }

    fn run(
        &self,
        arguments: &[Ground],
        budget: Budget,
        evidence: Option<&mut Evidence>,
        options: &Options,
    ) -> Judgement {
        let work_before = Meter::work_of_thread();
        let by_name: FxHashMap<Name, Ground> =
            self.variables.iter().copied().zip(arguments.iter().copied()).collect();
        let free: Vec<Value> =
            self.code.free.iter().map(|name| by_name[name].value(*name)).collect();
        let session = Session { program: self.program, code: &self.code, free: &free, options };
        let mut case = Case::new(session, budget, evidence);
        let outcome = self.decide(&mut case);
        Judgement {
            outcome: outcome.unwrap_or_else(Outcome::Interrupted),
            is_ill_formed: case.is_ill_formed,
            work: 100 + Meter::work_of_thread() - work_before,
        }
    }

    fn decide(&self, case: &mut Case) -> Budgeted<Outcome> {
        let blocks = &self.blocks;
        let measure = |case: &mut Case, side: usize| {
            let on_counts = self.on_counts.as_ref().map(|(code, blocks)| (code, blocks[side]));
            case.measure(blocks[side], on_counts)
        };
        match self.claim {
            ClaimKind::Comparison { equal } => comparison(case, [blocks[0], blocks[1]], equal),
            ClaimKind::PlainValue(claimed) => plain_value(case, measure, claimed),
            ClaimKind::Values => values(case, self.item, measure),
            ClaimKind::Reaches => reaches(case, blocks[0], blocks[1]),
            ClaimKind::Algorithms { functions: [f, g], equal } => {
                algorithms(case, [(blocks[0], f), (blocks[1], g)], equal)
            }
            ClaimKind::Confluent(_) => confluent(case, blocks[0]),
            ClaimKind::Direct(_) => direct(case, blocks[0]),
            ClaimKind::Termination { total, .. } => termination(case, blocks[0], total),
        }
    }
}

/// Names for a function's ground arguments.
pub(super) fn parameters(program: &Program, function: Name) -> Vec<Name> {
    let arity = program.function(function).map_or(0, |it| it.arity);
    let names = prove::parameters(arity, |name| program.function(Name::new(name)).is_some());
    names.iter().map(|name| Name::new(name)).collect()
}

/// The outcome of a claim that is true of all these results.
fn holds_for(found: &Results) -> Outcome {
    if found.results.is_empty() { Outcome::Vacuous } else { Outcome::Holds }
}

fn comparison(case: &mut Case, blocks: [BlockId; 2], equal: bool) -> Budgeted<Outcome> {
    let (left, right) = (case.evaluate(blocks[0])?, case.evaluate(blocks[1])?);
    for (side, value) in [(Side::Left, &left), (Side::Right, &right)] {
        if !value.is_constructor_number() {
            case.show_stuck(value);
            return Ok(Outcome::Unknown(Objection::Stuck(side)));
        }
    }
    if case.are_smoothly_equal(&left, &right)? == equal {
        return Ok(Outcome::Holds);
    }
    case.show(|case| {
        let [left, right] = differences(case.session, [&left, &right]);
        vec![left.labelled("left"), right.labelled("right")]
    });
    if !equal {
        return Ok(Outcome::Fails(Objection::SameNormalForm));
    }
    case.show_other_result(blocks, [&left, &right]);
    Ok(Outcome::Fails(Objection::NormalFormsDiffer))
}

fn reaches(case: &mut Case, from: BlockId, to: BlockId) -> Budgeted<Outcome> {
    let wanted = case.evaluate(to)?;
    if !wanted.is_constructor_number() {
        case.show(|case| vec![case.session.brief().print(&wanted).labelled("right")]);
        return Ok(Outcome::Fails(Objection::StuckTarget));
    }
    let wanted = case.intern(&wanted)?;
    let found = case.search(from, |found| found.results.contains_key(&wanted))?;
    if found.results.contains_key(&wanted) {
        return Ok(Outcome::Holds);
    }
    if let Some(interrupted) = found.interrupted {
        // The search is too large, but the one result may be the one that is wanted.
        case.context.meter = Meter::new(case.context.meter.budget, &case.session.options.cancel);
        let one = case.evaluate(from).and_then(|one| case.intern(&one));
        return if one == Ok(wanted) { Ok(Outcome::Holds) } else { Err(interrupted) };
    }
    case.show(|case| case.beside_nearest(wanted, &found, ["right", "nearest result"]));
    Ok(Outcome::Fails(Objection::NotAmong { results: found.results.len() }))
}

fn algorithms(
    case: &mut Case,
    [(left, f), (right, g)]: [(BlockId, Name); 2],
    equal: bool,
) -> Budgeted<Outcome> {
    let (of_f, of_g) = (case.all(left)?, case.all(right)?);
    let inclusions = [(f, &of_f, g, &of_g), (g, &of_g, f, &of_f)];
    for (f, of_f, g, of_g) in inclusions.into_iter().take(1 + usize::from(equal)) {
        if let Some(extra) = of_f.first_missing_from(of_g) {
            case.show(|case| {
                let labels = [format!("result of {f}"), format!("nearest of {g}")];
                case.beside_nearest(extra, of_g, [&labels[0], &labels[1]])
            });
            let other_has_results = !of_g.results.is_empty();
            return Ok(Outcome::Fails(Objection::ExtraResult {
                of: f,
                other: g,
                other_has_results,
            }));
        }
    }
    Ok(holds_for(&of_f))
}

fn confluent(case: &mut Case, block: BlockId) -> Budgeted<Outcome> {
    let found = case.search(block, |found| found.results.len() > 1)?;
    let mut results = found.results.keys().copied();
    let Some(two) = results.next().zip(results.next()).map(<[Interned; 2]>::from) else {
        return found.complete().map(|found| holds_for(&found));
    };
    case.show(|case| {
        let values = two.map(|result| case.interner.value(result).in_natural_order());
        let [first, second] = differences(case.session, values.each_ref());
        let mut details = vec![first.labelled("first result"), second.labelled("second result")];
        let context = &mut case.session.explanation_context();
        with_kernel_stack(|| {
            let fork = find_fork(case.session.program, block, two, &mut case.interner, context);
            details.extend(fork.iter().flat_map(|fork| print_fork(case.session, fork)));
        });
        details
    });
    Ok(Outcome::Fails(Objection::SeveralResults))
}

fn direct(case: &mut Case, block: BlockId) -> Budgeted<Outcome> {
    let all = case.all(block)?;
    case.context.simplifier.direct = true;
    let direct = Results::all(block, &mut case.interner, &mut case.context);
    let Some(missing) = all.first_missing_from(&direct) else { return Ok(holds_for(&all)) };
    let direct = direct.complete()?;
    case.show(|case| case.beside_nearest(missing, &direct, ["result", "nearest direct result"]));
    let simplifier = &case.context.simplifier;
    Ok(if simplifier.copied_unsimplified {
        Outcome::Unknown(Objection::DirectIncomparable("copied"))
    } else if simplifier.matched_unsimplified && !direct.results.is_empty() {
        Outcome::Unknown(Objection::DirectIncomparable("wrapped or divided"))
    } else {
        Outcome::Fails(Objection::NotDirect)
    })
}
