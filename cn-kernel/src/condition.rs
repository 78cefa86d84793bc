//! Conditions as they are written.

/// A letter of an exponent. An exponent lists its innermost letter first: `A^01` is `(A^0)^1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Letter {
    /// The first copy.
    Zero,
    /// The second copy.
    One,
    /// `-`
    Inverse,
}

/// Tells apart the two atoms of a ground ann.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// `+`
    Plus,
    /// `-`
    Minus,
}

/// An atomic condition, such as `x.2+`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    /// Before the dot.
    pub name: String,
    /// After the dot.
    pub index: u32,
    /// After the index.
    pub sign: Option<Sign>,
}

/// A condition, to which no law has been applied.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    /// `I`
    Neutral,
    /// `X`
    Variable(String),
    /// `x.1`
    Atom(Atom),
    /// `A B`
    Product(Vec<Self>),
    /// `<A>`
    Bracket(Box<Self>),
    /// `A^0-`
    Raised(Box<Self>, Vec<Letter>),
}

impl Condition {
    /// The product of the factors, without inner grouping. That of none is `I`.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut factors: Vec<Self> = factors.into_iter().flat_map(Self::into_factors).collect();
        match factors.len() {
            0 | 1 => factors.pop().unwrap_or(Self::Neutral),
            _ => Self::Product(factors),
        }
    }

    /// This condition in a bracket.
    pub fn bracketed(self) -> Self {
        Self::Bracket(Box::new(self))
    }

    /// This condition under an exponent, which is written as one with any that it has.
    pub fn raised(self, exponent: &[Letter]) -> Self {
        match self {
            _ if exponent.is_empty() => self,
            Self::Raised(base, inner) => Self::Raised(base, [&inner, exponent].concat()),
            _ => Self::Raised(Box::new(self), exponent.to_vec()),
        }
    }

    /// The conditions directly inside this one.
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Neutral | Self::Variable(_) | Self::Atom(_) => &[],
            Self::Product(factors) => factors,
            Self::Bracket(inner) | Self::Raised(inner, _) => std::slice::from_ref(inner),
        }
    }

    /// Applies `change` to every part, from the inside out.
    pub fn rewritten(self, change: &impl Fn(Self) -> Self) -> Self {
        change(match self {
            Self::Product(factors) => {
                Self::product(factors.into_iter().map(|it| it.rewritten(change)))
            }
            Self::Bracket(inner) => inner.rewritten(change).bracketed(),
            Self::Raised(base, exponent) => base.rewritten(change).raised(&exponent),
            leaf => leaf,
        })
    }

    /// With the factors of each product sorted. Conditions that differ only by `A B = B A` and
    /// `(A B) C = A (B C)` become the same.
    pub fn sorted(self) -> Self {
        self.rewritten(&|mut part| {
            if let Self::Product(factors) = &mut part {
                factors.sort();
            }
            part
        })
    }

    pub(crate) fn into_factors(self) -> Vec<Self> {
        match self {
            Self::Product(factors) => factors,
            other => vec![other],
        }
    }

    /// The paper's size: how many factors stand outside all brackets.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Neutral => 0,
            Self::Variable(_) | Self::Atom(_) | Self::Bracket(_) => 1,
            Self::Product(_) | Self::Raised(..) => self.operands().iter().map(Self::size).sum(),
        }
    }

    pub(crate) fn is_limited(&self, limit: usize) -> bool {
        self.size() <= limit && self.operands().iter().all(|it| it.is_limited(limit))
    }

    /// How often a variable or an atom occurs.
    pub(crate) fn occurrences(&self) -> usize {
        match self {
            Self::Variable(_) | Self::Atom(_) => 1,
            _ => self.operands().iter().map(Self::occurrences).sum(),
        }
    }
}

/// Whether an exponent has a `0` or a `1`.
pub(crate) fn copies(exponent: &[Letter]) -> bool {
    exponent.iter().any(|&letter| letter != Letter::Inverse)
}

/// The exponent after every use of `A^-- = A`.
pub(crate) fn without_double_inverses(exponent: &[Letter]) -> Vec<Letter> {
    let mut letters = Vec::new();
    for &letter in exponent {
        if letter == Letter::Inverse && letters.last() == Some(&letter) {
            letters.pop();
        } else {
            letters.push(letter);
        }
    }
    letters
}
