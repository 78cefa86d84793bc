//! Number terms as they are written.

use crate::condition::{Condition, Letter};

/// Sucs and anns, on top of something that is neither.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    /// From the top.
    pub constructors: Vec<Constructor>,
    /// What stands below them.
    pub tail: Tail,
}

/// A suc or an ann.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constructor {
    /// `(A suc)`
    Suc(Condition),
    /// `(A, B ann)`
    Ann(Condition, Condition),
}

/// What stands below the sucs and anns of a term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tail {
    /// `A 0`
    Zero(Condition),
    /// A free variable, or one of a rule's left side.
    Variable(String),
    /// A name of the nearest `where` around it that has this name.
    Bound(String),
    /// The `A` of `A => a`, or a condition that is reduced by itself.
    Condition(Condition),
    /// An operator with its operands.
    Operation(Operator, Vec<Term>),
}

/// What makes a term from other terms.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    /// `a^01`
    Copy(Vec<Letter>),
    /// `(a, b)`
    Tuple,
    /// `i!a`, with `i` from 1.
    Selection(u32),
    /// `A => a`
    Expansion,
    /// `f(a, b)`
    Call(String),
    /// `b where (v, w) = a`. The operands are `a` and `b`.
    Where(Vec<String>),
}

impl From<Tail> for Term {
    fn from(tail: Tail) -> Self {
        Self { constructors: Vec::new(), tail }
    }
}

impl Constructor {
    /// The condition of a suc, or the first of an ann.
    pub fn plus(&self) -> &Condition {
        let (Self::Suc(plus) | Self::Ann(plus, _)) = self;
        plus
    }

    /// The second condition of an ann.
    pub fn minus(&self) -> Option<&Condition> {
        match self {
            Self::Suc(_) => None,
            Self::Ann(_, minus) => Some(minus),
        }
    }

    /// The same kind of constructor, with each condition changed.
    pub fn mapped(self, change: &impl Fn(Condition) -> Condition) -> Self {
        match self {
            Self::Suc(plus) => Self::Suc(change(plus)),
            Self::Ann(plus, minus) => Self::Ann(change(plus), change(minus)),
        }
    }
}

impl Term {
    /// An operator on its operands.
    pub fn operation(operator: Operator, operands: Vec<Self>) -> Self {
        Tail::Operation(operator, operands).into()
    }

    /// This term with more constructors on top.
    pub fn below(self, mut constructors: Vec<Constructor>) -> Self {
        constructors.extend(self.constructors);
        Self { constructors, tail: self.tail }
    }

    /// This term under a copy exponent, which is written as one with any that it has.
    pub fn copied(self, exponent: &[Letter]) -> Self {
        match self.tail {
            Tail::Operation(Operator::Copy(inner), operand) if self.constructors.is_empty() => {
                Self::operation(Operator::Copy([&inner, exponent].concat()), operand)
            }
            _ => Self::operation(Operator::Copy(exponent.to_vec()), vec![self]),
        }
    }

    /// The terms directly inside this one.
    pub fn operands(&self) -> &[Self] {
        match &self.tail {
            Tail::Operation(_, operands) => operands,
            _ => &[],
        }
    }

    /// The conditions of its own constructors and tail, from the top.
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let of_tail = match &self.tail {
            Tail::Zero(condition) | Tail::Condition(condition) => Some(condition),
            _ => None,
        };
        let above = self.constructors.iter().flat_map(|it| [Some(it.plus()), it.minus()]);
        above.chain([of_tail]).flatten()
    }

    /// This term and all terms inside it, from the left.
    pub fn subterms(&self) -> Vec<&Self> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(term) = waiting.pop() {
            all.push(term);
            waiting.extend(term.operands().iter().rev());
        }
        all
    }

    /// Applies `change` to every subterm, from the inside out.
    pub fn rewritten(self, change: &impl Fn(Self) -> Self) -> Self {
        let below = match self.tail {
            Tail::Operation(operator, operands) => {
                let mut operands: Vec<_> =
                    operands.into_iter().map(|it| it.rewritten(change)).collect();
                match operator {
                    Operator::Copy(exponent) if operands.len() == 1 => {
                        operands.remove(0).copied(&exponent)
                    }
                    _ => Self::operation(operator, operands),
                }
            }
            tail => tail.into(),
        };
        change(below.below(self.constructors))
    }

    /// Applies `change` to every condition.
    pub(crate) fn with_conditions(self, change: &impl Fn(Condition) -> Condition) -> Self {
        self.rewritten(&|term| Self {
            constructors: term.constructors.into_iter().map(|it| it.mapped(change)).collect(),
            tail: match term.tail {
                Tail::Zero(condition) => Tail::Zero(change(condition)),
                Tail::Condition(condition) => Tail::Condition(change(condition)),
                tail => tail,
            },
        })
    }

    /// One form for all terms that differ only in what goes without saying: the order and grouping
    /// of factors, and the spelling of bound names.
    pub(crate) fn canonical(mut self) -> Self {
        self.number_bound_names(&mut Vec::new());
        self.with_conditions(&Condition::sorted)
    }

    /// Calls each bound name by its place in `scope`, which has the outermost first.
    fn number_bound_names(&mut self, scope: &mut Vec<String>) {
        match &mut self.tail {
            Tail::Bound(name) => {
                if let Some(place) = scope.iter().rposition(|it| it == name) {
                    *name = place.to_string();
                }
            }
            Tail::Operation(Operator::Where(names), operands) if operands.len() == 2 => {
                operands[0].number_bound_names(scope);
                let outer = scope.len();
                for name in names {
                    let place = scope.len().to_string();
                    scope.push(std::mem::replace(name, place));
                }
                operands[1].number_bound_names(scope);
                scope.truncate(outer);
            }
            Tail::Operation(_, operands) => {
                operands.iter_mut().for_each(|it| it.number_bound_names(scope))
            }
            _ => {}
        }
    }
}
