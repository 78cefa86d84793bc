//! Turns rules and terms into blocks of operations.

use std::rc::Rc;

use cn_syntax::{Name, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{Block, NumberVariable, Slots};
use super::bytecode::{
    Alignment, ArgumentPattern, BUILT_IN, Bytecode, CompiledFunction, CompiledRule, EXPANSION,
    FunctionId, Op, Take,
};
use super::conditions::compile_condition;
use super::copy_expansion::copy_expansion;
use super::counts::MayMake;
use super::disjoint_copies::has_disjoint_copies;
use super::loops::{LoopRule, has_no_rival};
use super::quick_ways::{mark_appending, mark_operands, quick_takes, returned};
use super::rule_table::RuleTable;
use super::written_names::WrittenNames;
use crate::algebra::{Formula, Leaf, Symbol, Word};
use crate::number::BlockId;
use crate::program::{
    Bottom, ConditionTerm, Constructor, ConstructorPattern, Function, Local, Program, Term,
};

pub(crate) struct Compiler<'a> {
    program: &'a Program,
    code: Bytecode,
    let_blocks: FxHashMap<Name, BlockId>,
    free: Slots<Name>,
    /// The variables of the rule being compiled, and whether each may be unevaluated.
    bound: FxHashMap<Name, bool>,
    /// Whether every condition is left blank, and nothing is copied.
    is_on_counts: bool,
}

impl<'a> Compiler<'a> {
    /// Compiles all the program's rules.
    pub(crate) fn new(program: &'a Program) -> Self {
        Self::of(program, false)
    }

    /// Compiles them for runs in which only the numbers of constructors matter.
    pub(crate) fn on_counts(program: &'a Program) -> Self {
        Self::of(program, true)
    }

    fn of(program: &'a Program, is_on_counts: bool) -> Self {
        let code = Bytecode {
            limit: program.limit,
            ops: BUILT_IN.into(),
            functions: Vec::new(),
            free: Vec::new(),
            has_disjoint_copies: true,
            may_make: MayMake::default(),
            written: WrittenNames::default(),
            sides: Vec::new(),
            taken_names: None,
        };
        let mut compiler = Self {
            program,
            code,
            let_blocks: FxHashMap::default(),
            free: Slots::default(),
            bound: FxHashMap::default(),
            is_on_counts,
        };
        let laws = copy_expansion(is_on_counts, |ops| compiler.add_block(ops));
        compiler.code.functions.push(laws);
        // A call is compiled by what its callee evaluates first, so that must be known for all.
        compiler.code.functions.extend(program.functions.iter().map(without_rules));
        for function in &program.functions {
            let id = compiler.function_id(function.name);
            let rules = (0..function.rules.len()).map(|index| compiler.rule(id, function, index));
            compiler.code.functions[id.0 as usize].rules = rules.collect();
        }
        compiler.bound.clear();
        compiler.code.written.first_block_of_query = Some(compiler.next_block());
        compiler
    }

    /// The block that evaluates a term or condition of a query.
    pub(crate) fn side(&mut self, side: Term) -> BlockId {
        let block = self.outside_rules(&side);
        self.code.sides.push((block, side));
        block
    }

    fn outside_rules(&mut self, side: &Term) -> BlockId {
        self.code.written.add_side(side);
        self.code.may_make.add_term(side);
        self.code.has_disjoint_copies &= has_disjoint_copies(side, false);
        let mut block = Block::default();
        self.term(side, true, &mut block);
        self.add_block(block.into_ops())
    }

    /// The block that applies a function to free variables.
    pub(crate) fn application(&mut self, function: Name, variables: &[Name]) -> BlockId {
        let mut ops: Vec<Op> = variables.iter().map(|&name| Op::Free(self.free.of(name))).collect();
        ops.push(Op::Call { function: self.function_id(function), tail: true });
        let block = self.add_block(ops);
        self.code.sides.push((block, Term::application(function, variables)));
        block
    }

    pub(crate) fn finish(mut self) -> Bytecode {
        mark_appending(&mut self.code);

        let free: Vec<Name> = self.free.0.into_iter().collect();
        let has_where = self.code.ops.iter().any(|op| matches!(op, Op::Bind(_)));
        let taken = || Rc::new(free.iter().chain(&*self.program.let_names).copied().collect());
        Bytecode { taken_names: has_where.then(taken), free, ..self.code }
    }

    fn function_id(&self, name: Name) -> FunctionId {
        self.code.function_named(name).expect("a program holds every function that it reaches")
    }

    fn next_block(&self) -> BlockId {
        BlockId(self.code.ops.len() as u32)
    }

    fn add_block(&mut self, mut ops: Vec<Op>) -> BlockId {
        let mut used_later = FxHashSet::default();
        for op in ops.iter_mut().rev() {
            if let Op::Share(slot) = *op
                && used_later.insert(slot)
            {
                *op = Op::Move(slot);
            }
        }
        mark_operands(&mut ops);
        let block = self.next_block();
        self.code.ops.extend(ops.into_iter().chain([Op::Return]));
        block
    }

    fn rule(&mut self, id: FunctionId, function: &Function, index: usize) -> CompiledRule {
        let rule = &function.rules[index];
        let mut block = Block::default();
        block.arity = function.arity;
        let (mut patterns, mut takes) = (Vec::new(), Vec::new());
        self.bound.clear();
        for (argument, parameter) in rule.parameters.iter().enumerate() {
            if !parameter.constructors.is_empty() {
                patterns.push(ArgumentPattern { argument, pattern: parameter.pattern });
            }
            for ConstructorPattern { kind, conditions } in &parameter.constructors {
                for &name in conditions.iter().flatten() {
                    block.conditions.of(name);
                    self.bound.insert(name, false);
                }
                let most = if self.is_on_counts { 1 } else { usize::MAX };
                let parts =
                    [0, 1].map(|it| conditions.get(it).map_or(0, Vec::len).min(most) as u32);
                takes.push(Take { argument, constructor: *kind, parts });
            }
            if let Some(name) = parameter.rest {
                block.own.insert(NumberVariable::OfRule(name), argument as u32);

                self.bound.insert(name, !self.code.function(id).strict[argument]);
            }
        }
        self.term(&rule.right, true, &mut block);
        self.code.has_disjoint_copies &= has_disjoint_copies(&rule.right, true);
        self.code.written.add_right_side(&rule.right);
        self.code.may_make.add_rule(rule);
        let as_loop = LoopRule::of(function.name, rule);
        let alignment =
            if self.is_on_counts { Alignment::Invisible } else { alignment_of(&rule.right) };
        let quick_takes =
            quick_takes(&takes, &block.ops).filter(|_| alignment == Alignment::Invisible);
        let cost = 1 + (block.ops.len() + takes.len() + index) / 6;
        let body = self.add_block(block.into_ops());
        CompiledRule {
            bit: 1u64.unbounded_shl(index as u32),
            patterns,
            takes,
            returned: returned(rule, quick_takes.as_deref(), &self.code.ops[body.0 as usize..]),
            quick_takes,
            alignment,
            is_loop: as_loop.is_some(),
            has_no_rival: as_loop.is_some() && has_no_rival(rule, &function.rules[..index]),
            carry: as_loop.and_then(|it| it.carry(&function.rules[..index])),
            body,
            cost,
        }
    }

    fn formula(&self, condition: &ConditionTerm, block: &mut Block) -> Formula {
        if self.is_on_counts {
            return Formula::Leaf(Leaf::bare(Symbol::placeholder()));
        }
        let mut slot_of = |name| self.bound.contains_key(&name).then(|| block.conditions.of(name));
        compile_condition(condition, &mut slot_of)
    }

    /// Leaves the evaluated term on the stack. `tail` says that it is the block's result.
    fn term(&mut self, term: &Term, tail: bool, block: &mut Block) {
        let hold = tail && !self.is_evaluated(&term.bottom);
        if hold {
            term.constructors.iter().for_each(|it| self.constructor(it, true, block));
        }
        deeper(|| self.bottom(&term.bottom, hold, block));
        if !hold {
            term.constructors.iter().rev().for_each(|it| self.constructor(it, false, block));
        }
    }

    fn constructor(&self, constructor: &Constructor, hold: bool, block: &mut Block) {
        let op = match constructor {
            Constructor::Suc(condition) => {
                let formula = self.formula(condition, block);
                if hold { Op::HoldSuc(formula) } else { Op::Suc(formula) }
            }
            Constructor::Ann(conditions) => {
                let formulas = Box::new(conditions.each_ref().map(|it| self.formula(it, block)));
                if hold { Op::HoldAnn(formulas) } else { Op::Ann(formulas) }
            }
        };
        block.ops.push(op);
    }

    /// Whether no rule or law is needed to get its value.
    fn is_evaluated(&self, bottom: &Bottom) -> bool {
        match bottom {
            Bottom::Zero(_) | Bottom::Ground(..) | Bottom::Local(_) => true,
            Bottom::Variable(name) => self.bound.get(name) != Some(&true),
            _ => false,
        }
    }

    fn bottom(&mut self, bottom: &Bottom, tail: bool, block: &mut Block) {
        let op = match bottom {
            Bottom::Zero(condition) => Op::Zero(self.formula(condition, block)),
            Bottom::Condition(condition) => Op::Condition(self.formula(condition, block)),
            Bottom::Ground(name, shape) => Op::Ground(*name, *shape),
            Bottom::Variable(name) => match self.bound.get(name) {
                Some(false) => return block.load(NumberVariable::OfRule(*name)),
                Some(true) => {
                    block.load(NumberVariable::OfRule(*name));
                    Op::Force { tail }
                }
                None => Op::Free(self.free.of(*name)),
            },
            Bottom::Local(local) => return block.load(NumberVariable::Local(*local)),
            Bottom::Where(names, terms) => return self.sharing(names, terms, tail, block),
            Bottom::Let(name) => Op::Let(self.let_block(*name)),
            Bottom::Copy(_, operand) if self.is_on_counts => {
                return self.term(operand, false, block);
            }
            Bottom::Copy(exponent, operand) => {
                self.term(operand, false, block);
                Op::Copy(Word::of(*exponent))
            }
            Bottom::Selection(index, operand) => {
                self.term(operand, false, block);
                Op::Select(*index)
            }
            Bottom::Tuple(components) => {
                components.iter().for_each(|it| self.term(it, false, block));
                Op::Tuple(components.len() as u32)
            }
            Bottom::Expansion(condition, operand) => {
                let formula = self.formula(condition, block);
                block.ops.push(Op::Condition(formula));
                self.term(operand, false, block);
                Op::Call { function: EXPANSION, tail }
            }
            Bottom::Call(name, arguments) => {
                let function = self.function_id(*name);
                for (index, argument) in arguments.iter().enumerate() {
                    if self.code.function(function).strict[index] {
                        self.term(argument, false, block);
                    } else {
                        self.unevaluated(argument, block);
                    }
                }
                Op::Call { function, tail }
            }
        };
        block.ops.push(op);
    }

    /// `terms` are the bound terms and then the body.
    fn sharing(&mut self, names: &[Vec<Local>], terms: &[Term], tail: bool, block: &mut Block) {
        let mut places = Vec::new();
        for (locals, bound) in names.iter().zip(terms) {
            self.term(bound, false, block);
            places.push(block.bind(locals));
        }
        self.term(&terms[names.len()], tail, block);
        places.into_iter().for_each(|place| block.end_binding(place));
    }

    /// Leaves the term on the stack as a thunk, unless it needs no evaluation.
    fn unevaluated(&mut self, term: &Term, block: &mut Block) {
        if let Bottom::Variable(name) = term.bottom
            && self.bound.contains_key(&name)
        {
            block.load(NumberVariable::OfRule(name));
            return term
                .constructors
                .iter()
                .rev()
                .for_each(|it| self.constructor(it, false, block));
        }
        if self.is_evaluated(&term.bottom) {
            return self.term(term, false, block);
        }
        let mut thunk = Block::default();
        self.term(term, true, &mut thunk);
        thunk.captured.0.iter().for_each(|&variable| block.load(variable));
        let conditions = thunk.conditions.0.iter().map(|&name| block.conditions.of(name)).collect();
        let values = thunk.captured.0.len() as u32;
        let body = self.add_block(thunk.into_ops());
        block.ops.push(Op::Delay { block: body, values, conditions, is_appended_to: false });
    }

    fn let_block(&mut self, name: Name) -> BlockId {
        if let Some(&block) = self.let_blocks.get(&name) {
            return block;
        }
        let block = self.outside_rules(&self.program.lets[&name]);
        self.let_blocks.insert(name, block);
        block
    }
}

fn without_rules(function: &Function) -> CompiledFunction {
    let inspected = Vec::from_iter((0..function.arity).filter(|&index| function.inspects(index)));
    CompiledFunction {
        name: function.name,
        arity: function.arity,
        strict: function.strict_arguments(),
        table: RuleTable::of(function, &inspected),
        inspected,
        rules: Vec::new(),
    }
}

/// More brackets on all variables change the result only beside an atom, or before `=>`.
fn alignment_of(right: &Term) -> Alignment {
    let holds_atom = |condition: &ConditionTerm| {
        condition.parts().skip(1).any(|part| matches!(part, ConditionTerm::Atom(_)))
    };
    let shows = |term: &Term| {
        matches!(term.bottom, Bottom::Expansion(..)) || term.conditions().any(holds_atom)
    };
    if right.subterms().any(shows) { Alignment::Together } else { Alignment::Invisible }
}
