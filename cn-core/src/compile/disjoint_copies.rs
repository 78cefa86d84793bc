//! A test of the text that spares most results the check for unique copy exponents.
//!
//! A term has *disjoint copies* if, wherever it repeats a symbol, the exponents written directly on
//! the occurrences are incomparable. `(x^0, f(x^1))` has them. `(x^0, f(x)^1)` has not, since `f`
//! may add letters inside the `1`.
//!
//! Suppose that the query and all right sides have disjoint copies, and that no rule has an atom.
//! Then the leaves that a run holds at any moment have incomparable exponents, even without the
//! letters that are still to be put on them. Adding letters keeps that, and so do cancelling,
//! merging, a bracket pattern's split and copy expansion. A `where` is like a call
//! whose right side is its body. Debug builds check every result anyway.

use cn_syntax::{Name, NodeId, Sign};

use crate::program::{Bottom, ConditionTerm, Term};

/// A name, and for an atom its number. Without a number it may stand for all atoms of that name,
/// since a claim replaces a variable by a ground number.
type Repeatable = (Name, Option<(u32, Option<Sign>)>);

pub(super) fn has_disjoint_copies(term: &Term, is_right_side: bool) -> bool {
    let (mut occurrences, mut of_locals) = (Vec::new(), Vec::new());
    let (mut terms, mut conditions) = (vec![term], Vec::new());
    while let Some(term) = terms.pop() {
        conditions.extend(term.conditions());
        let (mut bottom, mut exponents) = (&term.bottom, Vec::new());
        while let Bottom::Copy(exponent, operand) = bottom
            && operand.constructors.is_empty()
        {
            conditions.extend(operand.conditions());
            exponents.push(*exponent);
            bottom = &operand.bottom;
        }
        match *bottom {
            Bottom::Ground(..) if is_right_side => return false,
            Bottom::Let(_) => return false,
            Bottom::Local(local) => of_locals.push((local.binder, copy_exponent_of(&exponents))),
            Bottom::Variable(name) | Bottom::Ground(name, _) => {
                occurrences.push(((name, None), copy_exponent_of(&exponents)))
            }
            _ => terms.extend(bottom.operands()),
        }
    }
    while let Some(mut condition) = conditions.pop() {
        let mut exponents = Vec::new();
        while let ConditionTerm::Raised(exponent, operand) = condition {
            exponents.push(*exponent);
            condition = operand;
        }
        let symbol = match *condition {
            ConditionTerm::Atom(_) if is_right_side => return false,
            ConditionTerm::Atom(atom) => (atom.name, Some((atom.index, atom.sign))),
            ConditionTerm::Variable(name) => (name, None),
            _ => {
                conditions.extend(condition.operands());
                continue;
            }
        };
        occurrences.push((symbol, copy_exponent_of(&exponents)));
    }
    of_locals.sort_unstable();
    let clash =
        |pair: &[(NodeId, String)]| pair[0].0 == pair[1].0 && pair[1].1.starts_with(&pair[0].1);
    !of_locals.windows(2).any(clash) && are_incomparable(occurrences)
}

/// `exponents` has the outermost first.
fn copy_exponent_of(exponents: &[Name]) -> String {
    let letters = exponents.iter().rev().flat_map(|exponent| exponent.as_str().chars());
    letters.filter(|&letter| letter != '-').collect()
}

fn are_incomparable(mut occurrences: Vec<(Repeatable, String)>) -> bool {
    occurrences.sort_unstable();
    occurrences.windows(2).all(|pair| {
        let [(a, shorter), (b, longer)] = [&pair[0], &pair[1]];
        let may_hold_the_atom = a.0 == b.0 && a.1.is_none() && b.1.is_some();
        !may_hold_the_atom && (a != b || !longer.starts_with(shorter))
    })
}
