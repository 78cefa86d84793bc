//! Compiled rules and terms.

use cn_syntax::{Name, Shape};

use super::RuleSource;
use super::symmetry::Written;
use crate::algebra::{Formula, Word};
use crate::number::{Number, Tail, Term, Value};

pub(super) struct Code {
    pub limit: u32,
    /// Blocks of operations, each ended by `Return`. A block is known by where it starts.
    pub ops: Vec<Op>,
    pub functions: Vec<Function>,
    /// The free number variables, by the index in `Op::Free`.
    pub free: Vec<Name>,
    /// Whether the text alone shows that no result has clashing copies.
    pub keeps_copies_apart: bool,
    pub written: Written,
}

/// The function that stands for `=>`. Its rules are the three laws of copy expansion.
pub(super) const EXPANSION: u32 = 0;
/// A block that only returns.
pub(super) const RETURN: u32 = 0;
/// The block of a thunk that has the constructors of its first value on top of its second.
pub(super) const STACKED: u32 = 1;
/// Those two blocks, with which all code starts.
pub(super) const BUILT_IN: [Op; 6] =
    [Op::Return, Op::Move(0), Op::HoldAll, Op::Move(1), Op::Force { tail: true }, Op::Return];

/// Operations work on a stack of values. A rule's number variables are the first values of its
/// frame: matching takes constructors off the arguments, and what is left is the variable.
#[repr(u8)] // A tag of its own is quicker to read.
pub(super) enum Op {
    /// The last use of a variable.
    Move(u32),
    Share(u32),
    Free(u32),
    Ground(Name, Shape),
    Condition(Formula),
    Zero(Formula),
    Suc(Formula),
    Ann(Box<[Formula; 2]>),
    /// A constructor that goes onto the frame's result, so that the call below it is a tail call.
    HoldSuc(Formula),
    HoldAnn(Box<[Formula; 2]>),
    /// The same for all sucs and anns of the top value.
    HoldAll,
    Copy(Word),
    Tuple(u32),
    Select(u32),
    /// Makes a thunk of a block, the topmost values and some of the frame's conditions.
    Delay {
        block: u32,
        values: u32,
        conditions: Box<[u32]>,
    },
    /// Evaluates the top value if it is a thunk.
    Force {
        tail: bool,
    },
    Let(u32),
    Call {
        function: u32,
        tail: bool,
    },
    Return,
}

pub(super) struct Function {
    pub name: Name,
    pub arity: usize,
    /// Which arguments are evaluated before the call.
    pub strict: Vec<bool>,
    pub inspected: Vec<usize>,
    pub rules: Vec<Rule>,
}

pub(super) struct Rule {
    pub patterns: Vec<Pattern>,
    pub takes: Vec<Take>,
    pub alignment: Alignment,
    /// Whether it is a [`Peeling`](super::shortcuts::Peeling).
    pub peels: bool,
    pub carry: Option<Carry>,
    /// The argument that the right side only puts together again.
    pub returns: Option<usize>,
    pub body: u32,
    pub cost: usize,
    pub variables: Vec<(Name, Slot)>,
    /// `None` for the laws of copy expansion.
    pub source: Option<RuleSource>,
}

/// What a rule asks of one argument.
#[derive(Clone, Copy, Default)]
pub(super) struct Pattern {
    pub argument: usize,
    pub sucs: usize,
    pub anns: usize,
    pub zero: bool,
}

/// A constructor of a pattern, with the number of variables in each of its conditions.
#[derive(Clone, Copy)]
pub(super) struct Take {
    pub argument: usize,
    pub constructor: Constructor,
    pub parts: [u32; 2],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Constructor {
    Suc,
    Ann,
    Zero,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Alignment {
    /// Pushing all variables down by the same amount would not show in the right side.
    Invisible,
    Together,
    Expansion,
}

/// A rule like `(X suc)x + y -> (X suc)(x + y)`, which only moves a constructor out of the call.
#[derive(Clone, Copy)]
pub(super) struct Carry {
    pub argument: usize,
    pub constructor: Constructor,
    /// Whether it stays the first rule that matches until no such constructor is left.
    pub stays_first: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Number(usize),
    Condition(usize),
}

impl Code {
    /// The call as a term that is not reduced.
    pub(super) fn call_term(&self, function: u32, arguments: Vec<Value>) -> Value {
        match function {
            EXPANSION => Term::Expansion(arguments.into()).into(),
            _ => Term::Call(self.functions[function as usize].name, arguments.into()).into(),
        }
    }
}

impl Pattern {
    #[inline]
    pub(super) fn fits(&self, number: &Number) -> bool {
        if self.zero {
            self.may_fit(number) && number.ann_count() == self.anns
        } else {
            number.suc_count() >= self.sucs && (self.anns == 0 || number.ann_count() >= self.anns)
        }
    }

    /// Whether it fits if the anns that are too many can be dropped as inverse pairs.
    #[inline]
    pub(super) fn may_fit(&self, number: &Number) -> bool {
        let sucs = number.suc_count();
        let ends_right = !self.zero || (sucs == self.sucs && matches!(number.tail, Tail::Zero(_)));
        ends_right && sucs >= self.sucs && number.ann_count() >= self.anns
    }
}

impl Rule {
    #[inline]
    pub(super) fn all_patterns(
        &self,
        arguments: &[Value],
        test: impl Fn(&Pattern, &Number) -> bool,
    ) -> bool {
        self.patterns
            .iter()
            .all(|it| arguments[it.argument].as_number().is_some_and(|number| test(it, number)))
    }

    #[inline]
    pub(super) fn fits(&self, arguments: &[Value]) -> bool {
        self.all_patterns(arguments, Pattern::fits)
    }
}
