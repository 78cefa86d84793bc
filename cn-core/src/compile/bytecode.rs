//! Compiled rules and terms.
//!
//! Each right side is a block of operations on a stack. `(X suc)x + y -> (X suc)(x + y)` becomes
//! `HoldSuc(X), Move(x), Move(y), Call { +, tail }, Return`.

use std::rc::Rc;

use cn_syntax::{Name, Shape};

use super::counts::MayMake;
use super::rule_table::RuleTable;
use super::written_names::WrittenNames;
use crate::algebra::{Formula, Word};
use crate::number::{BlockId, Number, OpenTerm, Value};
use crate::program::{ConstructorKind, Pattern, Term};
use crate::render::TakenNames;

pub(crate) struct Bytecode {
    pub limit: u32,
    /// Blocks of operations, each ended by `Return`.
    pub ops: Vec<Op>,
    /// [`EXPANSION`], and then the program's functions sorted by name.
    pub functions: Vec<CompiledFunction>,
    /// The free number variables, by the index in `Op::Free`.
    pub free: Vec<Name>,
    /// Whether the text alone shows that no result has clashing copies.
    pub has_disjoint_copies: bool,
    pub may_make: MayMake,
    pub written: WrittenNames,
    /// The terms of the query, each with its block.
    pub sides: Vec<(BlockId, Term)>,
    /// `None` if there is no `where`.
    pub taken_names: Option<TakenNames>,
}

/// A function, known by its place in [`Bytecode::functions`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FunctionId(pub u32);

/// The function that stands for `=>`. Its rules are the three laws of copy expansion.
pub(crate) const EXPANSION: FunctionId = FunctionId(0);
/// A block that only returns.
pub(crate) const RETURN: BlockId = BlockId(0);
/// A block that evaluates its second value, and puts the constructors of its first on top.
pub(crate) const STACKED: BlockId = BlockId(1);
/// The operations of [`RETURN`] and [`STACKED`], with which all code starts.
pub(super) const BUILT_IN: [Op; 6] =
    [Op::Return, Op::Move(0), Op::HoldAll, Op::Move(1), Op::Force { tail: true }, Op::Return];

/// Operations work on a stack of values. A rule's number variables are the first values of its
/// frame: matching takes constructors off the arguments, and what is left is the variable.
#[repr(u8)] // A tag of its own is quicker to read.
pub(crate) enum Op {
    /// The last use of a variable.
    Move(u32),
    /// Any other use of a variable.
    Share(u32),
    Operand(Operand),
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
        block: BlockId,
        values: u32,
        conditions: Box<[u32]>,
        /// Whether the next operation calls a function that only puts the sucs of its first
        /// argument on top of this one.
        is_appended_to: bool,
    },
    /// Evaluates the top value if it is a thunk.
    Force {
        tail: bool,
    },
    Let(BlockId),
    /// Makes this many slots after the frame's variables, for the names of its `where`s.
    Reserve(u32),
    /// Moves the top value, or its components, into the slots of some names.
    Bind(Box<Binding>),
    Call {
        function: FunctionId,
        tail: bool,
    },
    Return,
}

/// A `Move` or a `Share`, with what the next operations do to it, as in `(X suc)x^1`. On sucs on a
/// zero, the machine does those too and skips them.
pub(crate) struct Operand {
    pub slot: u32,
    pub is_last_use: bool,
    pub has_copy: bool,
    /// That of the `Copy`, or else empty.
    pub exponent: Word,
    /// The slot of the condition of a `Suc` after that.
    pub suc: Option<u32>,
}

/// One binding of a `where`.
pub(crate) struct Binding {
    pub names: Rc<[Name]>,
    /// The slot of the first name. The others follow it.
    pub slot: u32,
    /// How many of the next operations are the later bindings and the body.
    pub length: u32,
}

impl Binding {
    /// Several names need a tuple. On anything else the `where` is stuck.
    pub(crate) fn takes(&self, value: &Value) -> bool {
        value.components().len() == self.names.len()
    }
}

pub(crate) struct CompiledFunction {
    pub name: Name,
    pub arity: usize,
    /// Which arguments are evaluated before the call.
    pub strict: Vec<bool>,
    /// The arguments in which some rule has a constructor.
    pub inspected: Vec<usize>,
    pub rules: Vec<CompiledRule>,
    pub table: RuleTable,
}

pub(crate) struct CompiledRule {
    /// Its bit in the sets of the [`RuleTable`], or 0 past the last.
    pub bit: u64,
    /// For the arguments in which this rule has a constructor.
    pub patterns: Vec<ArgumentPattern>,
    pub takes: Vec<Take>,
    /// Present if no pattern has an ann or a bracket, and the alignment is invisible.
    pub quick_takes: Option<Vec<QuickTake>>,
    pub alignment: Alignment,
    /// Whether it is a loop rule, as `loops.rs` defines them.
    pub is_loop: bool,
    /// Whether it is a loop rule, and no earlier rule fits where it does.
    pub has_no_rival: bool,
    /// Present if it is a loop rule that only moves a constructor out of the call.
    pub carry: Option<Carry>,
    /// Present if the right side is an argument again or what is left of it, with at most one suc.
    pub returned: Option<Returned>,
    pub body: BlockId,
    /// The effort of one application.
    pub cost: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct ArgumentPattern {
    pub argument: usize,
    pub pattern: Pattern,
}

/// A constructor of a pattern, with the number of variables in each of its conditions.
#[derive(Clone, Copy)]
pub(crate) struct Take {
    pub argument: usize,
    pub constructor: ConstructorKind,
    pub parts: [u32; 2],
}

/// A [`Take`] of the one result.
#[derive(Clone)]
pub(crate) struct QuickTake {
    pub argument: usize,
    pub action: QuickAction,
}

#[derive(Clone, Copy)]
pub(crate) enum QuickAction {
    BindSuc,
    BindZero,
    /// The right side uses neither its condition nor any later one.
    DropSuc,
}

/// How the conditions that a match has bound get their outer brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alignment {
    /// Pushing all variables down by the same amount would not show in the right side.
    Invisible,
    /// All variables are pushed down by the least amount that gives each size 1.
    Together,
    /// The laws of `A => a` push the conditions of `a` down to the depth of `A`.
    Expansion,
}

/// How to get the result of a rule like `previous((_X suc)x) -> x`, which needs no frame.
pub(crate) struct Returned {
    pub argument: usize,
    pub takes: Vec<QuickTake>,
    /// The slot of the condition of a suc that goes on top.
    pub suc: Option<u32>,
}

/// A rule like `(X suc)x + y -> (X suc)(x + y)`, which only moves a constructor out of the call.
#[derive(Clone, Copy)]
pub(crate) struct Carry {
    pub argument: usize,
    pub constructor: ConstructorKind,
    /// Whether it stays the first rule that matches until no such constructor is left.
    pub stays_first: bool,
}

impl Bytecode {
    #[inline(always)]
    pub(crate) fn function(&self, id: FunctionId) -> &CompiledFunction {
        &self.functions[id.0 as usize]
    }

    pub(crate) fn function_named(&self, name: Name) -> Option<FunctionId> {
        let index = self.functions[1..].binary_search_by_key(&name, |it| it.name).ok()?;
        Some(FunctionId(index as u32 + 1))
    }

    /// The term of the query that `block` evaluates.
    pub(crate) fn side(&self, block: BlockId) -> Option<&Term> {
        self.sides.iter().find(|side| side.0 == block).map(|side| &side.1)
    }

    /// The call as a term that is not reduced.
    pub(crate) fn call_term(&self, function: FunctionId, arguments: Vec<Value>) -> Value {
        match function {
            EXPANSION => OpenTerm::Expansion(arguments.into()).into(),
            _ => OpenTerm::Call(self.function(function).name, arguments.into()).into(),
        }
    }
}

impl Op {
    /// The conditions that this operation computes.
    pub(crate) fn formulas(&self) -> &[Formula] {
        match self {
            Self::Condition(one) | Self::Zero(one) | Self::Suc(one) | Self::HoldSuc(one) => {
                std::slice::from_ref(one)
            }
            Self::Ann(both) | Self::HoldAnn(both) => &**both,
            _ => &[],
        }
    }

    /// The condition variables that this operation reads.
    pub(super) fn condition_slots(&self) -> impl Iterator<Item = u32> {
        let captured = if let Self::Delay { conditions, .. } = self { &**conditions } else { &[] };
        self.formulas().iter().flat_map(Formula::slots).chain(captured.iter().copied())
    }
}

impl CompiledRule {
    /// Whether each inspected argument is a number that passes `test`, which is told its index.
    #[inline]
    pub(crate) fn all_patterns(
        &self,
        arguments: &[Value],
        test: impl Fn(usize, &Pattern, &Number) -> bool,
    ) -> bool {
        self.patterns.iter().all(|ArgumentPattern { argument, pattern }| {
            arguments[*argument].as_number().is_some_and(|number| test(*argument, pattern, number))
        })
    }

    #[inline]
    pub(crate) fn fits(&self, arguments: &[Value]) -> bool {
        self.all_patterns(arguments, |_, pattern, number| pattern.fits(number))
    }

    /// Whether it fits, or would if inverse pairs were dropped.
    #[inline]
    pub(crate) fn may_fit(&self, arguments: &[Value]) -> bool {
        self.all_patterns(arguments, |_, pattern, number| pattern.may_fit(number))
    }
}
