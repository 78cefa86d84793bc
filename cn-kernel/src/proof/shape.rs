//! Numbers that are described without knowing how long their parts are.
//!
//! `x - y` has the plus pool P(x) M(y), the minus pool M(x) P(y), and the zero `<Z(x) Z(y)^->`.

use crate::condition::{Condition, Letter, without_double_inverses};

/// The plus pool has the condition of each suc and the first of each ann. The minus pool has the
/// second of each ann.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pool {
    /// P
    Plus,
    /// M
    Minus,
}

/// Two pools and a zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The plus pool.
    pub plus: Vec<Member>,
    /// The minus pool.
    pub minus: Vec<Member>,
    /// The condition of the zero.
    pub zero: Formula,
}

/// A part of a pool.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    /// One condition.
    Single(Formula),
    /// Each member of one pool of a number variable, under an exponent.
    Family(String, Pool, Vec<Letter>),
}

/// How a condition is computed. Two are the same only if they are the same as terms, since no law
/// of conditions holds of every choice of their variables.
///
/// The evaluator simplifies leaves only before a copy and at the end, all together and whatever
/// their order. So grouping and `^--` make no difference, even where copies clash.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Formula {
    /// A condition variable.
    Variable(String),
    /// Z(x): the condition of the zero of a number variable.
    ZeroOf(String),
    /// A condition that depends on nothing, with least depth 0.
    Constant(Condition),
    /// Without factors, it is `I`.
    Product(Vec<Self>),
    /// A bracket.
    Bracket(Box<Self>),
    /// An exponent.
    Raised(Box<Self>, Vec<Letter>),
    /// A product that has been a constructor's condition: it is simplified, and then loses its
    /// outer brackets. So `<X Y>` put in for A in `<A Z>` is neither `<<X Y> Z>` nor `<X Y Z>`.
    Finished(Box<Self>),
}

impl From<&Condition> for Formula {
    fn from(condition: &Condition) -> Self {
        match condition {
            Condition::Variable(name) => Self::Variable(name.clone()),
            Condition::Atom(_) => Self::Constant(condition.clone()),
            Condition::Neutral | Condition::Product(_) => {
                Self::Product(condition.operands().iter().map(Self::from).collect())
            }
            Condition::Bracket(inner) => Self::Bracket(Box::new((&**inner).into())),
            Condition::Raised(base, exponent) => {
                Self::Raised(Box::new((&**base).into()), exponent.clone())
            }
        }
    }
}

impl Formula {
    /// As the condition of a constructor, with each variable and zero replaced by what `value`
    /// gives for it. The result is one term for all that differ only in the order of factors, in
    /// outer brackets, and in how consecutive exponents are joined.
    pub fn finished_with(&self, value: &dyn Fn(&Self) -> Self) -> Self {
        self.substituted(value).without_outer_brackets()
    }

    /// The same with nothing replaced.
    pub fn finished(&self) -> Self {
        self.finished_with(&Self::clone)
    }

    /// This formula under an exponent.
    pub fn raised(self, exponent: &[Letter]) -> Self {
        let (base, letters) = match self {
            Self::Raised(base, inner) => (base, [&inner, exponent].concat()),
            other => (Box::new(other), exponent.to_vec()),
        };
        let letters = without_double_inverses(&letters);
        if letters.is_empty() { *base } else { Self::Raised(base, letters) }
    }

    fn substituted(&self, value: &dyn Fn(&Self) -> Self) -> Self {
        match self {
            Self::Variable(_) | Self::ZeroOf(_) => value(self),
            Self::Constant(_) => self.clone(),
            Self::Product(factors) => {
                let factors = factors.iter().flat_map(|factor| match factor.substituted(value) {
                    Self::Product(inner) => inner,
                    other => vec![other],
                });
                let mut factors: Vec<Self> = factors.collect();
                factors.sort();
                if factors.len() == 1 { factors.remove(0) } else { Self::Product(factors) }
            }
            Self::Bracket(inner) => Self::Bracket(Box::new(inner.substituted(value))),
            Self::Raised(base, exponent) => base.substituted(value).raised(exponent),
            Self::Finished(inner) => inner.finished_with(value),
        }
    }

    fn without_outer_brackets(self) -> Self {
        match self {
            Self::Bracket(inner) => inner.without_outer_brackets(),
            Self::Raised(base, exponent) => base.without_outer_brackets().raised(&exponent),
            Self::Product(_) => Self::Finished(Box::new(self)),
            other => other,
        }
    }

    /// How many symbols and letters it has.
    pub fn size(&self) -> usize {
        match self {
            Self::Variable(_) | Self::ZeroOf(_) => 1,
            Self::Constant(condition) => condition.parts().len(),
            Self::Product(factors) => factors.iter().map(Self::size).fold(1, usize::saturating_add),
            Self::Bracket(inner) | Self::Finished(inner) => inner.size().saturating_add(1),
            Self::Raised(base, exponent) => base.size().saturating_add(exponent.len()),
        }
    }
}

impl Member {
    pub(super) fn raised(&self, outer: &[Letter]) -> Self {
        match self {
            Self::Single(formula) => Self::Single(formula.clone().raised(outer)),
            Self::Family(variable, pool, inner) => Self::Family(
                variable.clone(),
                *pool,
                without_double_inverses(&[inner, outer].concat()),
            ),
        }
    }
}

impl Shape {
    /// Any number at all, under the name of a variable.
    pub(super) fn of_variable(name: &str) -> Self {
        let [plus, minus] = [Pool::Plus, Pool::Minus]
            .map(|pool| vec![Member::Family(name.to_owned(), pool, Vec::new())]);
        Self { plus, minus, zero: Formula::ZeroOf(name.to_owned()) }
    }

    pub(super) fn pool(&self, pool: Pool) -> &[Member] {
        if pool == Pool::Plus { &self.plus } else { &self.minus }
    }

    /// Each member, with the pool that it is in.
    pub(super) fn members(&self) -> impl Iterator<Item = (Pool, &Member)> {
        [Pool::Plus, Pool::Minus]
            .into_iter()
            .flat_map(|pool| self.pool(pool).iter().map(move |it| (pool, it)))
    }

    pub(super) fn copied(&self, exponent: &[Letter]) -> Self {
        let [plus, minus] = [&self.plus, &self.minus]
            .map(|pool| pool.iter().map(|it| it.raised(exponent)).collect());
        Self { plus, minus, zero: self.zero.clone().raised(exponent) }
    }

    /// Pools are multisets, so shapes are compared in this form.
    pub(super) fn sorted(mut self) -> Self {
        self.plus.sort();
        self.minus.sort();
        self
    }

    pub(super) fn size(&self) -> usize {
        let sizes = self.members().map(|(_, member)| match member {
            Member::Single(formula) => formula.size(),
            Member::Family(_, _, exponent) => exponent.len().saturating_add(1),
        });
        sizes.fold(self.zero.size(), usize::saturating_add)
    }
}
