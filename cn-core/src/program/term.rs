//! Terms and conditions as they are written, but without parentheses.
//!
//! `(X suc)(Y suc) f(x)` is a [`Term`] with two constructors and the bottom `f(x)`.

use cn_syntax::{Atom, Name, NodeId, Shape, deeper};
use smallvec::SmallVec;

use super::pattern::ConstructorKind;

/// Sucs and anns on top of something else. They are a list, since there may be millions.
pub(crate) struct Term {
    /// From the top.
    pub constructors: Vec<Constructor>,
    pub bottom: Bottom,
}

pub(crate) enum Constructor {
    Suc(ConditionTerm),
    Ann([ConditionTerm; 2]),
}

/// What stands below the sucs and anns of a term.
pub(crate) enum Bottom {
    Zero(ConditionTerm),
    Ground(Name, Shape),
    /// In a rule it is bound by the left side, and elsewhere it is free.
    Variable(Name),
    Let(Name),
    /// A name that a `where` binds.
    Local(Local),
    /// A number under a copy exponent.
    Copy(Name, Box<Term>),
    Selection(u32, Box<Term>),
    Tuple(Vec<Term>),
    /// `A => a`
    Expansion(ConditionTerm, Box<Term>),
    Call(Name, Vec<Term>),
    /// The names of each binding; and the bound terms, with the body as the last.
    Where(Vec<Vec<Local>>, Vec<Term>),
    /// The whole side of a query about conditions.
    Condition(ConditionTerm),
}

/// A name of a `where`. Two in one term may be spelled alike, but never share a binder.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Local {
    pub name: Name,
    pub binder: NodeId,
}

/// A condition before any law has been applied to it.
pub(crate) enum ConditionTerm {
    Variable(Name),
    Atom(Atom),
    /// Without factors, it is `I`.
    Product(Vec<Self>),
    Bracket(Box<Self>),
    /// A condition under an exponent.
    Raised(Name, Box<Self>),
}

impl Term {
    /// A function applied to variables.
    pub(crate) fn application(function: Name, variables: &[Name]) -> Self {
        let bare = |bottom| Self { constructors: Vec::new(), bottom };
        bare(Bottom::Call(
            function,
            variables.iter().map(|&it| bare(Bottom::Variable(it))).collect(),
        ))
    }

    /// This term and all terms inside it, parents first.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        descendants(self, |term| term.bottom.operands())
    }

    /// The conditions of this term's own constructors and bottom.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &ConditionTerm> {
        let of_bottom = match &self.bottom {
            Bottom::Zero(it) | Bottom::Expansion(it, _) | Bottom::Condition(it) => Some(it),
            _ => None,
        };
        self.constructors.iter().flat_map(Constructor::conditions).chain(of_bottom)
    }

    /// Every part of every condition, at any depth.
    pub(crate) fn condition_parts(&self) -> impl Iterator<Item = &ConditionTerm> {
        self.subterms().flat_map(Self::conditions).flat_map(ConditionTerm::parts)
    }
}

impl Constructor {
    pub(crate) fn kind(&self) -> ConstructorKind {
        match self {
            Self::Suc(_) => ConstructorKind::Suc,
            Self::Ann(_) => ConstructorKind::Ann,
        }
    }

    pub(crate) fn conditions(&self) -> &[ConditionTerm] {
        match self {
            Self::Suc(only) => std::slice::from_ref(only),
            Self::Ann(both) => both,
        }
    }
}

impl Bottom {
    pub(crate) fn operands(&self) -> &[Term] {
        match self {
            Self::Copy(_, it) | Self::Selection(_, it) | Self::Expansion(_, it) => {
                std::slice::from_ref(it)
            }
            Self::Tuple(all) | Self::Call(_, all) | Self::Where(_, all) => all,
            _ => &[],
        }
    }
}

impl ConditionTerm {
    pub(crate) fn operands(&self) -> &[Self] {
        match self {
            Self::Product(factors) => factors,
            Self::Bracket(inner) | Self::Raised(_, inner) => std::slice::from_ref(inner),
            Self::Variable(_) | Self::Atom(_) => &[],
        }
    }

    /// This condition and all conditions inside it, parents first.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        descendants(self, Self::operands)
    }
}

fn descendants<T>(root: &T, children: fn(&T) -> &[T]) -> impl Iterator<Item = &T> {
    let mut waiting = SmallVec::<[&T; 8]>::from_elem(root, 1);
    std::iter::from_fn(move || {
        let next = waiting.pop()?;
        waiting.extend(children(next).iter().rev());
        Some(next)
    })
}

// Both kinds nest without bound, so dropping them has to watch the stack.
impl Drop for Term {
    fn drop(&mut self) {
        if !self.bottom.operands().is_empty() {
            deeper(|| self.bottom = Bottom::Tuple(Vec::new()));
        }
    }
}

impl Drop for ConditionTerm {
    fn drop(&mut self) {
        match self {
            Self::Product(factors) => deeper(|| factors.clear()),
            Self::Bracket(inner) | Self::Raised(_, inner) => {
                deeper(|| **inner = Self::Product(Vec::new()))
            }
            Self::Variable(_) | Self::Atom(_) => {}
        }
    }
}
