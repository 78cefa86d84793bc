//! The check of one step of a derivation.

use std::fmt;

use crate::condition::Condition;
use crate::laws::{Law, conditions, exchange, numbers};
use crate::normal_form::{CANCEL, CopyLaw, MERGE};
use crate::rule::{Rule, Substitution};
use crate::term::{Operator, Tail, Term};

/// The parameters of system CN.
#[derive(Clone, Copy, Debug)]
pub struct System {
    /// The greatest size of a condition.
    pub limit: usize,
    /// In direct reduction nothing cancels or merges, and no inverse pair is dropped.
    pub direct: bool,
}

/// What a step claims to do.
#[derive(Clone, Copy, Debug)]
pub enum Reason<'a> {
    /// One use of a rule.
    Rule(&'a Rule, &'a Substitution),
    /// One or more uses of one kind of law.
    Law(Law),
}

/// Why a step is not accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// A condition is larger than its place allows.
    TooLarge,
    /// Direct reduction does not have the law.
    NotDirect,
    /// The law is not used at all.
    NoChange,
    /// The rule or law does not lead from the one term to the other.
    DoesNotFollow,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::TooLarge => "a condition is too large",
            Self::NotDirect => "direct reduction does not have this law",
            Self::NoChange => "nothing changes",
            Self::DoesNotFollow => "the second term does not follow from the first",
        })
    }
}

impl std::error::Error for Refusal {}

/// Checks that `reason` leads from `before` to `after`. Only the order and grouping of factors, and
/// the spelling of bound names, go without saying.
///
/// It does not ask that the terms have unique copy exponents, or that no constructor has the
/// condition `I`, since reduction does not keep that.
pub fn check_step(
    system: System,
    before: &Term,
    reason: Reason,
    after: &Term,
) -> Result<(), Refusal> {
    let (before, after) = (&before.clone().canonical(), &after.clone().canonical());
    if !has_right_sizes(before, system.limit) || !has_right_sizes(after, system.limit) {
        return Err(Refusal::TooLarge);
    }
    let follows = match reason {
        Reason::Rule(_, given) if given.conditions.values().any(|it| it.size() > 1) => {
            return Err(Refusal::TooLarge);
        }
        Reason::Rule(rule, given) => by_one_use(before, after, &|redex| rule.reduct(given, redex)),
        Reason::Law(Law::Cancel | Law::Merge | Law::InversionSimplification) if system.direct => {
            return Err(Refusal::NotDirect);
        }
        Reason::Law(Law::Commutativity | Law::Associativity) if before == after => true,
        Reason::Law(_) if before == after => return Err(Refusal::NoChange),
        Reason::Law(law) => by_law(law, before, after, system.direct),
    };
    if follows { Ok(()) } else { Err(Refusal::DoesNotFollow) }
}

/// The paper asks for size 1 in a constructor and before `=>`. Size 0 is let through, so that a
/// derivation can show how the ill-formed `I 0` comes about.
fn has_right_sizes(term: &Term, limit: usize) -> bool {
    let most = if matches!(term.tail, Tail::Condition(_)) { limit } else { 1 };
    let mut all = term.subterms().into_iter().flat_map(Term::conditions);
    all.all(|condition| condition.size() <= most && condition.is_limited(limit))
}

fn by_law(law: Law, before: &Term, after: &Term, direct: bool) -> bool {
    // A law that holds in both directions relates two terms if it takes both to the same one.
    let meet = |law: &dyn Fn(Term) -> Term| {
        let normal = |term: &Term| term.clone().rewritten(&law).canonical();
        normal(before) == normal(after)
    };
    let conditions_meet = |law: &dyn Fn(Condition) -> Condition| {
        let normal = |condition: &Condition| condition.clone().rewritten(&law).sorted();
        by_conditions(before, after, &|a, b| normal(a) == normal(b))
    };
    match law {
        Law::Commutativity | Law::Associativity => false,
        Law::NeutralElement => conditions_meet(&conditions::neutral_element),
        Law::DoubleInverse => conditions_meet(&conditions::double_inverse),
        Law::Distribution => conditions_meet(&|it| conditions::distribution(it, direct)),
        Law::Joining => conditions_meet(&conditions::joining),
        Law::Cancel => by_copy_laws(before, after, &CANCEL),
        Law::Merge => by_copy_laws(before, after, &MERGE),
        Law::Split => by_copy_laws(after, before, &MERGE[..1]),
        Law::Wrapping => by_wrapping(before, after),
        Law::Unwrapping => by_wrapping(after, before),
        Law::Exchange(law) => {
            meet(&|term| Term { constructors: exchange::arranged(term.constructors, law), ..term })
        }
        Law::Copy => meet(&|term| numbers::copy(term, direct)),
        Law::TupleSelection => by_one_use(before, after, &numbers::tuple_selection),
        Law::CopyExpansion => by_one_use(before, after, &numbers::copy_expansion),
        Law::Sharing => by_one_use(before, after, &numbers::sharing),
        Law::InversionSimplification => by_inversion(before, after),
    }
}

/// Whether the terms are the same but for some conditions, which are `related`.
fn by_conditions(
    before: &Term,
    after: &Term,
    related: &dyn Fn(&Condition, &Condition) -> bool,
) -> bool {
    let frame = |term: &Term| term.clone().with_conditions(&|_| Condition::Neutral);
    let [old, new] = [before, after].map(|it| it.subterms().into_iter().flat_map(Term::conditions));
    frame(before) == frame(after) && old.zip(new).all(|(a, b)| a == b || related(a, b))
}

/// Each condition that changes does so by one use.
fn by_copy_laws(before: &Term, after: &Term, laws: &[CopyLaw]) -> bool {
    by_conditions(before, after, &|a, b| {
        conditions::after_one_use(a, laws).into_iter().any(|result| result.sorted() == *b)
    })
}

/// Only the conditions of constructors may be wrapped.
fn by_wrapping(before: &Term, after: &Term) -> bool {
    let mut pairs = before.subterms().into_iter().zip(after.subterms());
    by_conditions(before, after, &|inner, outer| conditions::wraps(outer, inner))
        && pairs.all(|(old, new)| !matches!(old.tail, Tail::Condition(_)) || old == new)
}

fn by_inversion(before: &Term, after: &Term) -> bool {
    let same_tail = match (&before.tail, &after.tail) {
        // Once the anns between them are gone, two copy exponents are written as one.
        (
            Tail::Operation(Operator::Copy(outer), old),
            Tail::Operation(Operator::Copy(both), new),
        ) if both.len() > outer.len() && both.ends_with(outer) && old.len() == 1 => {
            let inner = both.strip_suffix(&outer[..]).unwrap_or_default().to_vec();
            by_inversion(&old[0], &Term::operation(Operator::Copy(inner), new.clone()))
        }
        (Tail::Operation(a, old), Tail::Operation(b, new)) => {
            a == b && old.len() == new.len() && old.iter().zip(new).all(|(a, b)| by_inversion(a, b))
        }
        (a, b) => a == b,
    };
    same_tail && numbers::drops_inverse_anns(&before.constructors, &after.constructors)
}

/// What a rule or law makes of a term's tail, if it applies there.
type Rewrite<'a> = &'a dyn Fn(&Tail) -> Option<Term>;

fn by_one_use(before: &Term, after: &Term, rewrite: Rewrite) -> bool {
    any_use(before, rewrite, &|result| result.canonical() == *after)
}

/// Whether some use of `rewrite` turns the term into one that is `wanted`. The body of a `where`
/// waits for its names, so nothing is rewritten there.
fn any_use(term: &Term, rewrite: Rewrite, wanted: &dyn Fn(Term) -> bool) -> bool {
    let Tail::Operation(operator, operands) = &term.tail else { return false };
    let wanted_as_tail = |tail: Term| wanted(tail.below(term.constructors.clone()));
    let open = if matches!(operator, Operator::Where(_)) { 1 } else { operands.len() };
    let inside = operands.iter().enumerate().take(open).any(|(place, operand)| {
        any_use(operand, rewrite, &|new| {
            let mut new = Some(new);
            let others = operands.iter().enumerate().filter_map(|(index, old)| {
                if index == place { new.take() } else { Some(old.clone()) }
            });
            wanted_as_tail(Term::operation(operator.clone(), others.collect()))
        })
    });
    inside || rewrite(&term.tail).is_some_and(wanted_as_tail)
}
