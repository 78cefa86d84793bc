//! The wording of `stuck` and `ill-formed-result`.

use super::data::Warning;
use super::session::Session;
use super::steps::{QUOTED_STEP_LENGTH, print_step};
use super::trace::RulePlace;
use crate::algebra::Placed;
use crate::compile::{CompiledFunction, EXPANSION};
use crate::diagnostic::{Code, Detail};
use crate::explain::{StuckCall, TypedStep, blame_in_one_result, blame_in_search, stuck_call};
use crate::number::{BlockId, Fault, Tail, Value};
use crate::program::with_kernel_stack;
use crate::render::{Notation, Printer};
use crate::search::{Interned, Interner};
use crate::text::{count, shortened};

/// Why a term is stuck.
pub(crate) struct Stuck {
    /// A clause such as "`f` has no rules".
    pub cause: String,
    pub call: Detail,
}

impl Stuck {
    /// `None` if every call in `result` only waits for a free variable.
    pub(crate) fn of(session: Session, result: &Value) -> Option<Self> {
        let StuckCall { function: id, arguments } = stuck_call(result, session.code)?;
        let CompiledFunction { name, inspected, rules, .. } = session.code.function(id);
        let cause = if id == EXPANSION {
            "`=>` has no law for a tuple".to_owned()
        } else if rules.is_empty() {
            format!("`{name}` has no rules")
        } else {
            let shapes = inspected.iter().map(|&index| match arguments {
                [only] => format!("its argument {}", shape(only)),
                _ => format!("argument {} {}", index + 1, shape(&arguments[index])),
            });
            format!("no rule of `{name}` matches when {}", shapes.collect::<Vec<_>>().join(" and "))
        };
        let call = session.code.call_term(id, arguments.to_vec());
        Some(Self { cause, call: session.brief().print(&call).labelled("stuck call") })
    }

    pub(crate) fn warning(self) -> Warning {
        Warning::new(Code::Stuck, format!("stuck: {}", self.cause), vec![self.call])
    }
}

fn shape(argument: &Value) -> String {
    let Some(number) = argument.as_number() else { return "is a tuple".to_owned() };
    let (sucs, anns) = (number.suc_count(), number.ann_count());
    match (&number.tail, sucs + anns) {
        (Tail::Zero(_), 0) => "is a zero".to_owned(),
        (Tail::Open(_), 0) => "is not known".to_owned(),
        (tail, _) => {
            let at_least = if matches!(tail, Tail::Open(_)) { "at least " } else { "" };
            let kinds = [(sucs, "suc"), (anns, "ann")].into_iter().filter(|kind| kind.0 > 0);
            format!(
                "has {at_least}{}",
                kinds.map(|(n, noun)| count(n, noun)).collect::<Vec<_>>().join(", ")
            )
        }
    }
}

/// What is wrong with a result, and which step made it so.
pub(crate) struct IllFormed {
    cause: String,
    details: Vec<Detail>,
}

impl IllFormed {
    pub(crate) fn in_one_result(session: Session, block: BlockId, fault: &Fault) -> Self {
        let context = &mut session.explanation_context();
        Self::new(session, fault, || blame_in_one_result(session.program, block, fault, context))
    }

    pub(crate) fn in_search(
        session: Session,
        block: BlockId,
        result: Interned,
        fault: &Fault,
        interner: &mut Interner,
    ) -> Self {
        let context = &mut session.explanation_context();
        let mut ill_formed = Self::new(session, fault, || {
            blame_in_search(session.program, block, (result, fault), interner, context)
        });
        let result = session.brief().in_natural_order().print(&interner.value(result));
        ill_formed.details.insert(0, result.labelled("result"));
        ill_formed
    }

    fn new(session: Session, fault: &Fault, blame: impl FnOnce() -> Option<TypedStep>) -> Self {
        let cause = describe_fault(session, fault);
        with_kernel_stack(|| {
            match (!matches!(fault, Fault::RivalPartners(_))).then(blame).flatten() {
                Some(blamed) => Self::blaming(session, cause, &blamed),
                None => Self { cause, details: Vec::new() },
            }
        })
    }

    fn blaming(session: Session, mut cause: String, blamed: &TypedStep) -> Self {
        let step = print_step(session, blamed, QUOTED_STEP_LENGTH);
        cause += &format!("; step {} made it, by {}", blamed.number + 1, step.reason());
        if let (None, Some(rule)) = (&step.rule, &blamed.last_rule) {
            cause += &format!(
                " after the rule at {}",
                RulePlace::of(rule, session.options.notation).short()
            );
        }
        let details = vec![
            Detail { label: "before that step".to_owned(), term: step.before, marks: step.redex },
            Detail { label: "after it".to_owned(), term: step.term, marks: step.reduct },
        ];
        Self { cause, details }
    }

    /// `for_arguments` is empty, or in a claim like " for x = x[1]".
    pub(crate) fn warning(self, for_arguments: &str) -> Warning {
        let message = format!("ill-formed result{for_arguments}: {}", self.cause);
        Warning::new(Code::IllFormedResult, message, self.details)
    }
}

fn describe_fault(session: Session, fault: &Fault) -> String {
    let (symbol, exponents) = match fault {
        Fault::Clash { symbol, exponents } => (symbol, exponents),
        Fault::Neutral if session.options.direct => {
            return "a constructor has a condition that equals the neutral `I`".to_owned();
        }
        Fault::Neutral => return "a constructor has the neutral condition `I`".to_owned(),
        Fault::RivalPartners(conditions) => {
            let [member, first, second] = conditions.clone().map(|condition| {
                let depth = condition.brackets_needed(session.code.limit);
                let placed = Value::Condition(Box::new(Placed { condition, depth }));
                Printer::new(Notation::Ascii, session.code.limit, 60).print(&placed).text
            });
            return format!(
                "copies clashed on the way, so that `{member}` was the inverse of both `{first}` \
                 and `{second}`; the order of their names chose which pair to drop"
            );
        }
    };
    let [first, second] = exponents.each_ref().map(|exponent| match exponent.as_str() {
        "" => format!("`{symbol}`"),
        _ => format!("`{symbol}^{}`", shortened(exponent, 60)),
    });
    if exponents[0] == exponents[1] {
        format!("{first} occurs twice")
    } else {
        format!("{first} clashes with its copy {second}")
    }
}
