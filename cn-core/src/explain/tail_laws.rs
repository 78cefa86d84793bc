//! What the laws of copies, selection, `=>` and `where` make of the tail of a term.
//!
//! The kernel has its own version of each, so that a slip here is refused there.

use cn_kernel::Letter::{One, Zero};
use cn_kernel::{Condition, Constructor, Letter, Operator, Tail, Term};
use rustc_hash::FxHashMap;

use super::draft::{Draft, Proposal};
use super::step::{Mark, term_at_mut};
use crate::budget::Interrupted;
use crate::limits;
use crate::meter::Budgeted;

impl Draft<'_, '_> {
    /// The step that replaces the tail at each path. No path may lie below another.
    pub(super) fn replacing_tails(&self, reducts: Vec<(Vec<usize>, Term)>) -> Proposal {
        let (mut after, mut marks) = (self.next_term(), [Vec::new(), Vec::new()]);
        for (path, reduct) in reducts {
            let term = term_at_mut(&mut after, &path);
            let first = term.constructors.len();
            *term = reduct.below(std::mem::take(&mut term.constructors));
            marks[0].push(Mark { path: path.clone(), places: first..first + 1 });
            marks[1].push(Mark { path, places: first..term.constructors.len() + 1 });
        }
        Proposal { marks: Some(marks), ..after.into() }
    }
}

/// Whether a copy law applies to a copy of this term.
pub(super) fn takes_copies(term: &Term) -> bool {
    !term.constructors.is_empty()
        || matches!(term.tail, Tail::Zero(_) | Tail::Operation(Operator::Tuple, _))
}

pub(super) fn copy_of(term: &Term, exponent: &[Letter]) -> Term {
    let raise = |condition: Condition| condition.raised(exponent);
    let tail = match &term.tail {
        Tail::Zero(condition) => Tail::Zero(raise(condition.clone())).into(),
        Tail::Operation(Operator::Tuple, all) => {
            Term::operation(Operator::Tuple, all.iter().map(|it| copy_of(it, exponent)).collect())
        }
        open => Term::from(open.clone()).copied(exponent),
    };
    tail.below(term.constructors.iter().map(|it| it.clone().mapped(&raise)).collect())
}

/// The components of an evaluated term. A number has one, and a stuck term has none that are known.
pub(super) fn components(term: &Term) -> &[Term] {
    let mut uncopied = term;
    while let Tail::Operation(Operator::Copy(_), operand) = &uncopied.tail
        && uncopied.constructors.is_empty()
    {
        uncopied = &operand[0];
    }
    match &uncopied.tail {
        _ if !term.constructors.is_empty() => std::slice::from_ref(term),
        Tail::Operation(Operator::Tuple, components) => components,
        Tail::Operation(..) => &[],
        _ => std::slice::from_ref(term),
    }
}

/// For the operands of a `=>` whose number starts with a constructor: the right side of its law,
/// and what the law's variables stand for.
pub(super) fn copy_expansion(operands: &[Term]) -> (Term, Vec<(String, Term)>) {
    let (number, a) = (&operands[1], operands[0].conditions());
    let own = 1 + usize::from(number.constructors.first().is_some_and(|it| it.minus().is_some()));
    let conditions: Vec<&Condition> = a.chain(number.conditions().take(own)).collect();
    let named = ["A", "B", "C"].into_iter().zip(&conditions);
    let mut substitution: Vec<(String, Term)> =
        named.map(|(name, &it)| (name.to_owned(), Tail::Condition(it.clone()).into())).collect();
    let a = |exponent: &[Letter]| conditions[0].clone().raised(exponent);
    let joined = |exponent: &[Letter], index: usize| {
        Condition::product([a(exponent), conditions[index].clone()]).bracketed()
    };
    let top = match number.constructors.first() {
        None => return (Tail::Zero(joined(&[], 1)).into(), substitution),
        Some(Constructor::Suc(_)) => Constructor::Suc(joined(&[Zero], 1)),
        Some(Constructor::Ann(..)) => {
            Constructor::Ann(joined(&[Zero, Zero], 1), joined(&[Zero, One], 2))
        }
    };
    let rest = Term { constructors: number.constructors[1..].to_vec(), tail: number.tail.clone() };
    substitution.push(("a".to_owned(), rest.clone()));
    let operands = vec![Tail::Condition(a(&[One])).into(), rest];
    (Term::operation(Operator::Expansion, operands).below(vec![top]), substitution)
}

/// Puts values in for the names of a `where`, as far as no inner one hides them.
pub(super) fn put_in(body: &mut Term, values: &[(String, Term)]) {
    match &mut body.tail {
        Tail::Bound(name) => {
            if let Some((_, value)) = values.iter().find(|it| it.0 == *name) {
                *body = value.clone().below(std::mem::take(&mut body.constructors));
            }
        }
        Tail::Operation(Operator::Where(names), operands) => {
            put_in(&mut operands[0], values);
            if values.iter().any(|it| names.contains(&it.0)) {
                let visible = values.iter().filter(|it| !names.contains(&it.0)).cloned();
                put_in(&mut operands[1], &visible.collect::<Vec<_>>());
            } else {
                put_in(&mut operands[1], values);
            }
        }
        Tail::Operation(_, operands) => operands.iter_mut().for_each(|it| put_in(it, values)),
        _ => {}
    }
}

/// Fails if the term would be too large with values of these sizes put in for these names.
pub(super) fn require_room<'a>(
    term: &Term,
    sizes: impl Iterator<Item = (&'a str, usize)>,
) -> Budgeted<()> {
    let sizes: FxHashMap<&str, usize> = sizes.collect();
    let size_of = |name: &String| sizes.get(name.as_str()).copied().unwrap_or(0);
    let (terms, mut symbols) = (term.subterms(), 0);
    for term in &terms {
        if let Tail::Variable(name) | Tail::Bound(name) = &term.tail {
            symbols += size_of(name);
        }
    }
    let mut conditions: Vec<&Condition> = terms.iter().flat_map(|it| it.conditions()).collect();
    while let Some(condition) = conditions.pop() {
        conditions.extend(condition.operands());
        if let Condition::Variable(name) = condition {
            symbols += size_of(name);
        }
    }
    if symbols > limits::KERNEL_SYMBOLS { Err(Interrupted::KernelSize) } else { Ok(()) }
}
