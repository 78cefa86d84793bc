//! The laws of numbers, but for the exchange laws.

use crate::condition::Letter::{One, Zero};
use crate::condition::{Condition, Letter};
use crate::normal_form::{are_inverse, lifted, normal_form};
use crate::term::Constructor::{Ann, Suc};
use crate::term::{Constructor, Operator, Tail, Term};

/// Moves the copy exponent of a term's tail inwards, as far as it goes.
///
/// The copy of an inverse pair is no inverse pair, so pairs are dropped first. Direct reduction
/// drops none.
pub(crate) fn copy(term: Term, direct: bool) -> Term {
    let Tail::Operation(Operator::Copy(exponent), operands) = &term.tail else { return term };
    let [Term { constructors, tail }] = &operands[..] else { return term };
    if !direct && has_inverse_pair(constructors) {
        return term;
    }
    let raise = |condition: Condition| condition.raised(exponent);
    let tail = match tail.clone() {
        Tail::Zero(condition) => Tail::Zero(raise(condition)).into(),
        Tail::Operation(Operator::Tuple, components) => {
            let copies = components.into_iter().map(|it| copy(it.copied(exponent), direct));
            Term::operation(Operator::Tuple, copies.collect())
        }
        other => Term::from(other).copied(exponent),
    };
    let copies = constructors.iter().map(|it| it.clone().mapped(&raise)).collect();
    tail.below(copies).below(term.constructors)
}

/// Whether exchange and wrapping could bring an inverse pair onto one ann.
fn has_inverse_pair(constructors: &[Constructor]) -> bool {
    let normal = |condition| lifted(normal_form(condition));
    let minus: Vec<_> = constructors.iter().filter_map(Constructor::minus).map(normal).collect();
    let mut plus = constructors.iter().map(Constructor::plus).map(normal);
    !minus.is_empty() && plus.any(|a| minus.iter().any(|b| are_inverse(&a, b)))
}

/// Whether `after` is `before` without some anns `(A, B ann)` for which `A B^- = I`.
pub(crate) fn drops_inverse_anns(before: &[Constructor], after: &[Constructor]) -> bool {
    let mut kept = after.iter().peekable();
    let is_explained = |constructor: &Constructor| {
        kept.next_if(|it| *it == constructor).is_some()
            || matches!(constructor, Ann(a, b) if are_inverse(&normal_form(a), &normal_form(b)))
    };
    before.iter().all(is_explained) && kept.peek().is_none()
}

/// A number counts as a tuple of one.
pub(crate) fn tuple_selection(redex: &Tail) -> Option<Term> {
    let Tail::Operation(Operator::Selection(index), operands) = redex else { return None };
    let [tuple] = &operands[..] else { return None };
    let components = if is_number(tuple) { operands } else { components_of(tuple)? };
    components.get(usize::try_from(*index).ok()?.checked_sub(1)?).cloned()
}

/// Whether its form shows that the term is no tuple.
fn is_number(term: &Term) -> bool {
    !term.constructors.is_empty()
        || match &term.tail {
            Tail::Zero(_) | Tail::Variable(_) => true,
            Tail::Operation(Operator::Copy(_), operand) => operand.iter().all(is_number),
            _ => false,
        }
}

fn components_of(term: &Term) -> Option<&[Term]> {
    let is_tuple = matches!(term.tail, Tail::Operation(Operator::Tuple, _));
    (is_tuple && term.constructors.is_empty()).then(|| term.operands())
}

pub(crate) fn copy_expansion(redex: &Tail) -> Option<Term> {
    let Tail::Operation(Operator::Expansion, operands) = redex else { return None };
    let [Term { tail: Tail::Condition(a), .. }, number] = &operands[..] else { return None };
    let join = |exponent: &[Letter], b: &Condition| {
        Condition::product([a.clone().raised(exponent), b.clone()]).bracketed()
    };
    let (top, rest) = match (&number.constructors[..], &number.tail) {
        ([], Tail::Zero(b)) => return Some(Tail::Zero(join(&[], b)).into()),
        ([], _) => return None,
        ([Suc(b), rest @ ..], _) => (Suc(join(&[Zero], b)), rest),
        ([Ann(b, c), rest @ ..], _) => (Ann(join(&[Zero, Zero], b), join(&[Zero, One], c)), rest),
    };
    let rest = Term { constructors: rest.to_vec(), tail: number.tail.clone() };
    let second_copy = Tail::Condition(a.clone().raised(&[One])).into();
    Some(Term::operation(Operator::Expansion, vec![second_copy, rest]).below(vec![top]))
}

/// The redex is canonical and stands in no body of a `where`. So no inner `where` has one of its
/// names, and none can capture a name of the bound term.
pub(crate) fn sharing(redex: &Tail) -> Option<Term> {
    let Tail::Operation(Operator::Where(names), operands) = redex else { return None };
    let [bound, body] = &operands[..] else { return None };
    let values = if names.len() == 1 { std::slice::from_ref(bound) } else { components_of(bound)? };
    let put_in = |term: Term| {
        let stands_here = |name: &String| matches!(&term.tail, Tail::Bound(it) if it == name);
        match names.iter().position(stands_here) {
            Some(place) => values[place].clone().below(term.constructors),
            None => term,
        }
    };
    (values.len() == names.len()).then(|| body.clone().rewritten(&put_in))
}
