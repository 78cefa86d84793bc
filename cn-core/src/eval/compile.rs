//! From checked syntax to [`Code`].

use cn_syntax::{ItemKind, Name, Node, NodeKind, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use super::apart::keeps_copies_apart;
use super::code::{BUILT_IN, Carry, Code, Constructor, EXPANSION, Op, Pattern, Rule, Slot, Take};
use super::copy_expansion::copy_expansion;
use super::rule_shape::{alignment_of, constructor_of, patterns_of, signature};
use super::shortcuts::{Peeling, returned_argument};
use super::symmetry::Written;
use super::{Program, RuleSource};
use crate::algebra::{Formula, Word};
use crate::syntax::{Spine, spine};

pub(super) struct Compiler<'a> {
    program: &'a Program,
    code: Code,
    function_ids: FxHashMap<Name, u32>,
    let_blocks: FxHashMap<Name, u32>,
    free: Slots,
    /// The variables of the rule being compiled, and whether each may be unevaluated.
    bound: FxHashMap<Name, bool>,
}

/// Numbers names in the order of their first use.
#[derive(Default)]
struct Slots(indexmap::IndexSet<Name, rustc_hash::FxBuildHasher>);

impl Slots {
    fn of(&mut self, name: Name) -> u32 {
        self.0.insert_full(name).0 as u32
    }
}

#[derive(Default)]
struct Block {
    ops: Vec<Op>,
    /// The slots that matching has given. A thunk has none, and captures what it uses.
    arguments: FxHashMap<Name, u32>,
    captured: Slots,
    conditions: Slots,
}

fn word(letters: Name) -> Word {
    Word::parse(letters.as_str().as_bytes())
}

impl<'a> Compiler<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        let code = Code {
            limit: program.limit,
            ops: BUILT_IN.into(),
            functions: Vec::new(),
            free: Vec::new(),
            keeps_copies_apart: true,
            written: Written::default(),
        };
        let mut compiler = Self {
            program,
            code,
            function_ids: FxHashMap::default(),
            let_blocks: FxHashMap::default(),
            free: Slots::default(),
            bound: FxHashMap::default(),
        };
        let laws = copy_expansion(|ops| compiler.add_block(ops));
        compiler.code.functions.push(laws);
        let mut functions: Vec<_> = program.functions.iter().collect();
        functions.sort_by_key(|(name, _)| **name);
        for (name, function) in &functions {
            compiler.function_ids.insert(**name, compiler.code.functions.len() as u32);
            compiler.code.functions.push(signature(**name, function));
        }
        for (name, function) in functions {
            let id = compiler.function_ids[name] as usize;
            for source in &function.rules {
                let rule = compiler.rule(id, source);
                compiler.code.functions[id].rules.extend(rule);
            }
        }
        compiler.bound.clear();
        compiler.code.written.first_block_of_query = compiler.code.ops.len() as u32;
        compiler
    }

    /// The block that evaluates a term or condition of a query.
    pub(super) fn side(&mut self, node: Node) -> u32 {
        self.code.written.add_side(node);
        self.code.keeps_copies_apart &= keeps_copies_apart(node, false, self.program);
        let mut block = Block::default();
        self.term(node, true, &mut block);
        self.add_block(block.ops)
    }

    /// The block that applies a function to free variables.
    pub(super) fn application(&mut self, function: Name, variables: &[Name]) -> u32 {
        let mut ops: Vec<Op> = variables.iter().map(|&name| Op::Free(self.free.of(name))).collect();
        ops.push(Op::Call { function: self.function_ids[&function], tail: true });
        self.add_block(ops)
    }

    pub(super) fn finish(self) -> Code {
        Code { free: self.free.0.into_iter().collect(), ..self.code }
    }

    fn add_block(&mut self, mut ops: Vec<Op>) -> u32 {
        let mut used_later = FxHashSet::default();
        for op in ops.iter_mut().rev() {
            if let Op::Share(slot) = *op
                && used_later.insert(slot)
            {
                *op = Op::Move(slot);
            }
        }
        let start = self.code.ops.len() as u32;
        self.code.ops.extend(ops.into_iter().chain([Op::Return]));
        start
    }

    fn rule(&mut self, function: usize, source: &RuleSource) -> Option<Rule> {
        let (name, head) = source.item.head()?;
        let right = source.item.sides().nth(1)?;
        let mut block = Block::default();
        let (mut takes, mut variables) = (Vec::new(), Vec::new());
        self.bound.clear();
        for (argument, pattern) in head.children().into_iter().enumerate() {
            let Spine { constructors, bottom } = spine(pattern);
            for node in
                constructors.into_iter().chain((bottom.kind() == NodeKind::Zero).then_some(bottom))
            {
                let mut parts = [0; 2];
                let conditions = node.children().into_iter().filter(|it| it.kind().is_condition());
                for (count, condition) in parts.iter_mut().zip(conditions) {
                    for part in condition.subtree() {
                        if let NodeKind::ConditionVariable(variable) = part.kind() {
                            variables.push((
                                variable,
                                Slot::Condition(block.conditions.of(variable) as usize),
                            ));
                            self.bound.insert(variable, false);
                            *count += 1;
                        }
                    }
                }
                takes.push(Take { argument, constructor: constructor_of(node), parts });
            }
            if let NodeKind::Variable(variable) = bottom.kind()
                && !variable.is_wildcard()
            {
                block.arguments.insert(variable, argument as u32);
                variables.push((variable, Slot::Number(argument)));
                self.bound.insert(variable, !self.code.functions[function].strict[argument]);
            }
        }
        self.term(right, true, &mut block);
        self.code.keeps_copies_apart &= keeps_copies_apart(right, true, self.program);
        self.code.written.add_right_side(right);
        let peeling = Peeling::of(name, head, right);
        let carry = peeling.as_ref().and_then(Peeling::carried).map(|(argument, carried)| {
            let constructor = constructor_of(carried);
            let mut earlier =
                self.code.functions[function].rules.iter().flat_map(|rule| &rule.patterns);
            let counted =
                |it: &Pattern| if constructor == Constructor::Suc { it.sucs } else { it.anns };
            let stays_first =
                !earlier.any(|it| it.argument == argument && it.zero && counted(it) > 0);
            Carry { argument, constructor, stays_first }
        });
        Some(Rule {
            patterns: patterns_of(&takes),
            cost: 1
                + (block.ops.len() + takes.len() + self.code.functions[function].rules.len()) / 6,
            takes,
            alignment: alignment_of(right),
            peels: peeling.is_some(),
            returns: returned_argument(head, right),
            carry,
            body: self.add_block(block.ops),
            variables,
            source: Some(source.clone()),
        })
    }

    fn formula(&self, node: Node, copy: Option<Name>, block: &mut Block) -> Formula {
        let mut slot_of = |name| self.bound.contains_key(&name).then(|| block.conditions.of(name));
        let formula = Formula::compile(node, &mut slot_of);
        match copy {
            Some(copy) => formula.raised(word(copy)),
            None => formula,
        }
    }

    /// Leaves the evaluated term on the stack. `tail` says that it is the block's result.
    fn term(&mut self, node: Node, tail: bool, block: &mut Block) {
        let Spine { constructors, bottom } = spine(node);
        let hold = tail && !self.is_evaluated(bottom);
        if hold {
            constructors.iter().for_each(|&it| self.constructor(it, true, block));
        }
        deeper(|| self.bottom(bottom, hold, block));
        if !hold {
            constructors.iter().rev().for_each(|&it| self.constructor(it, false, block));
        }
    }

    fn constructor(&self, node: Node, hold: bool, block: &mut Block) {
        let children = node.children();
        let op = match node.kind() {
            NodeKind::Suc { copy } => {
                let formula = self.formula(children[0], copy, block);
                if hold { Op::HoldSuc(formula) } else { Op::Suc(formula) }
            }
            NodeKind::Ann { copy } => {
                let formulas =
                    Box::new([0, 1].map(|index| self.formula(children[index], copy, block)));
                if hold { Op::HoldAnn(formulas) } else { Op::Ann(formulas) }
            }
            _ => Op::Zero(self.formula(children[0], None, block)),
        };
        block.ops.push(op);
    }

    /// Whether no rule or law is needed to get the value of this bottom of a spine.
    fn is_evaluated(&self, bottom: Node) -> bool {
        match bottom.kind() {
            NodeKind::Zero | NodeKind::Ground(..) => true,
            NodeKind::Variable(name) => match self.bound.get(&name) {
                Some(lazy) => !lazy,
                None => !self.program.lets.contains_key(&name),
            },
            _ => false,
        }
    }

    fn bottom(&mut self, node: Node, tail: bool, block: &mut Block) {
        let op = match node.kind() {
            NodeKind::Zero => return self.constructor(node, false, block),
            NodeKind::Ground(name, shape) => Op::Ground(name, shape),
            NodeKind::Variable(name) => match self.bound.get(&name) {
                Some(false) => load(name, block),
                Some(true) => {
                    let load = load(name, block);
                    block.ops.push(load);
                    Op::Force { tail }
                }
                None => self.let_block(name).map_or_else(|| Op::Free(self.free.of(name)), Op::Let),
            },
            NodeKind::Copy(letters) => {
                self.term(node.operand(), false, block);
                Op::Copy(word(letters))
            }
            NodeKind::Selection(index) => {
                self.term(node.operand(), false, block);
                Op::Select(index)
            }
            NodeKind::Tuple => {
                let components = node.children();
                components.iter().for_each(|&it| self.term(it, false, block));
                Op::Tuple(components.len() as u32)
            }
            NodeKind::Expansion => {
                node.children().into_iter().for_each(|it| self.term(it, false, block));
                Op::Call { function: EXPANSION, tail }
            }
            NodeKind::Call(name) => {
                let function = self.function_ids[&name];
                for (index, argument) in node.children().into_iter().enumerate() {
                    if self.code.functions[function as usize].strict[index] {
                        self.term(argument, false, block);
                    } else {
                        self.unevaluated(argument, block);
                    }
                }
                Op::Call { function, tail }
            }
            _ => Op::Condition(self.formula(node, None, block)),
        };
        block.ops.push(op);
    }

    fn unevaluated(&mut self, node: Node, block: &mut Block) {
        let Spine { constructors, bottom } = spine(node);
        if let NodeKind::Variable(name) = bottom.kind()
            && self.bound.contains_key(&name)
        {
            let load = load(name, block);
            block.ops.push(load);
            return constructors.iter().rev().for_each(|&it| self.constructor(it, false, block));
        }
        if self.is_evaluated(bottom) {
            return self.term(node, false, block);
        }
        let mut thunk = Block::default();
        self.term(node, true, &mut thunk);
        for &name in &thunk.captured.0 {
            let load = load(name, block);
            block.ops.push(load);
        }
        let conditions = thunk.conditions.0.iter().map(|&name| block.conditions.of(name)).collect();
        let values = thunk.captured.0.len() as u32;
        block.ops.push(Op::Delay { block: self.add_block(thunk.ops), values, conditions });
    }

    fn let_block(&mut self, name: Name) -> Option<u32> {
        if let Some(&block) = self.let_blocks.get(&name) {
            return Some(block);
        }
        let item = self.program.lets.get(&name)?;
        let ItemKind::Let { term, .. } = item.kind() else { return None };
        let block = self.side(item.node(*term));
        self.let_blocks.insert(name, block);
        Some(block)
    }
}

fn load(name: Name, block: &mut Block) -> Op {
    Op::Share(block.arguments.get(&name).copied().unwrap_or_else(|| block.captured.of(name)))
}
