//! From lowered terms and from values to the kernel's plain terms. Ground numbers and `let`s are
//! abbreviations, and are written out.
//!
//! The kernel's terms are trees that are copied and compared by recursion. So their size is
//! bounded, and whoever handles them does so inside [`with_kernel_stack`].

use cn_kernel as kernel;
use cn_kernel::Operator;
use cn_syntax::{Name, Shape};

use super::pattern::ConstructorKind;
use super::rule::{Parameter, Program, Rule};
use super::term::{Bottom, ConditionTerm, Constructor, Term};
use crate::algebra::{Condition, plain_atom, plain_exponent};
use crate::budget::Interrupted;
use crate::limits;
use crate::meter::{Budgeted, Meter};
use crate::number::{Number, OpenTerm, Tail, Value};
use crate::render::Constructors;

/// Runs `body` with enough stack for any term within the limits.
pub(crate) fn with_kernel_stack<T>(body: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(24 << 20, 32 << 20, body)
}

/// All rules of a program.
pub(crate) fn plain_program(
    program: &Program,
    meter: &mut Meter,
) -> Budgeted<kernel::proof::Program> {
    let functions = program.functions.iter().map(|function| {
        let rules =
            function.rules.iter().map(|it| Plain::new(program, meter).rule(function.name, it));
        let rules = rules.collect::<Budgeted<_>>()?;
        Ok((function.name.to_string(), kernel::proof::Function { arity: function.arity, rules }))
    });
    functions.collect()
}

/// Makes one plain term or rule.
pub(crate) struct Plain<'a> {
    program: &'a Program,
    /// What to put in for free variables. One that is not listed stays.
    free: &'a [(Name, &'a Value)],
    meter: &'a mut Meter,
    depth: usize,
    symbols: usize,
}

impl<'a> Plain<'a> {
    pub(crate) fn new(program: &'a Program, meter: &'a mut Meter) -> Self {
        Self { program, free: &[], meter, depth: 0, symbols: 0 }
    }

    pub(crate) fn with_free(self, free: &'a [(Name, &'a Value)]) -> Self {
        Self { free, ..self }
    }

    /// Counts `symbols`, and makes what stands below them.
    fn nested<T>(
        &mut self,
        symbols: usize,
        inside: impl FnOnce(&mut Self) -> Budgeted<T>,
    ) -> Budgeted<T> {
        (self.depth, self.symbols) = (self.depth + 1, self.symbols + symbols);
        if self.depth > limits::KERNEL_DEPTH || self.symbols > limits::KERNEL_SYMBOLS {
            return Err(Interrupted::KernelSize);
        }
        self.meter.spend(4 * symbols)?;
        let made = inside(self);
        self.depth -= 1;
        made
    }

    pub(crate) fn rule(&mut self, function: Name, rule: &Rule) -> Budgeted<kernel::Rule> {
        Ok(kernel::Rule {
            function: function.to_string(),
            patterns: rule.parameters.iter().map(plain_pattern).collect(),
            right: self.term(&rule.right)?,
        })
    }

    pub(crate) fn term(&mut self, term: &Term) -> Budgeted<kernel::Term> {
        self.nested(1, |this| {
            let constructors = term.constructors.iter().map(|constructor| {
                Ok(match constructor {
                    Constructor::Suc(plus) => kernel::Constructor::Suc(this.condition(plus)?),
                    Constructor::Ann([plus, minus]) => {
                        kernel::Constructor::Ann(this.condition(plus)?, this.condition(minus)?)
                    }
                })
            });
            let constructors = constructors.collect::<Budgeted<_>>()?;
            Ok(this.bottom(&term.bottom)?.below(constructors))
        })
    }

    fn bottom(&mut self, bottom: &Bottom) -> Budgeted<kernel::Term> {
        let operands = bottom.operands().iter().map(|it| self.term(it));
        let mut operands = operands.collect::<Budgeted<Vec<_>>>()?;
        let operator = match bottom {
            Bottom::Zero(it) => return Ok(kernel::Tail::Zero(self.condition(it)?).into()),
            Bottom::Condition(it) => return Ok(kernel::Tail::Condition(self.condition(it)?).into()),
            Bottom::Ground(_, Shape::Sucs(count)) if *count as usize > limits::KERNEL_SYMBOLS => {
                return Err(Interrupted::KernelSize);
            }
            Bottom::Ground(name, shape) => return self.number(&Number::ground(*name, *shape)),
            Bottom::Variable(name) => {
                return match self.free.iter().find(|it| it.0 == *name) {
                    Some((_, value)) => self.value(value),
                    None => Ok(kernel::Tail::Variable(name.to_string()).into()),
                };
            }
            Bottom::Let(name) => return self.term(&self.program.lets[name]),
            Bottom::Local(local) => return Ok(kernel::Tail::Bound(local.name.to_string()).into()),
            Bottom::Copy(exponent, _) => {
                let exponent = self.exponent(exponent.as_str().as_bytes())?;
                return Ok(operands.remove(0).copied(&exponent));
            }
            Bottom::Where(bindings, _) => {
                if self.depth + bindings.len() > limits::KERNEL_DEPTH {
                    return Err(Interrupted::KernelSize);
                }
                let body = operands.remove(bindings.len());
                return Ok(bindings.iter().zip(operands).rfold(body, |body, (locals, bound)| {
                    let names = locals.iter().map(|local| local.name.to_string()).collect();
                    kernel::Term::operation(Operator::Where(names), vec![bound, body])
                }));
            }
            Bottom::Expansion(condition, _) => {
                operands.insert(0, kernel::Tail::Condition(self.condition(condition)?).into());
                Operator::Expansion
            }
            Bottom::Selection(index, _) => Operator::Selection(*index),
            Bottom::Tuple(_) => Operator::Tuple,
            Bottom::Call(function, _) => Operator::Call(function.to_string()),
        };
        Ok(kernel::Term::operation(operator, operands))
    }

    fn exponent(&mut self, letters: &[u8]) -> Budgeted<Vec<kernel::Letter>> {
        self.nested(letters.len() / 16, |_| Ok(plain_exponent(letters)))
    }

    fn condition(&mut self, condition: &ConditionTerm) -> Budgeted<kernel::Condition> {
        self.nested(1, |this| {
            Ok(match condition {
                ConditionTerm::Variable(name) => kernel::Condition::Variable(name.to_string()),
                ConditionTerm::Atom(atom) => plain_atom(*atom),
                ConditionTerm::Product(factors) if factors.is_empty() => kernel::Condition::Neutral,
                ConditionTerm::Product(factors) => kernel::Condition::Product(
                    factors.iter().map(|it| this.condition(it)).collect::<Budgeted<_>>()?,
                ),
                ConditionTerm::Bracket(inner) => this.condition(inner)?.bracketed(),
                ConditionTerm::Raised(exponent, base) => {
                    this.condition(base)?.raised(&this.exponent(exponent.as_str().as_bytes())?)
                }
            })
        })
    }

    /// The value as it is printed.
    pub(crate) fn value(&mut self, value: &Value) -> Budgeted<kernel::Term> {
        match value {
            Value::Number(number) => self.number(number),
            Value::Tuple(components) => self.operation(Operator::Tuple, components),
            Value::Condition(placed) => {
                Ok(kernel::Tail::Condition(self.packed(&placed.condition, placed.depth)?).into())
            }
            Value::Thunk(_) | Value::Moved => unreachable!("a result has been read back"),
        }
    }

    fn packed(&mut self, condition: &Condition, depth: u32) -> Budgeted<kernel::Condition> {
        let deepest = condition.leaves().map(|it| it.depth).max().unwrap_or(0);
        if (deepest + depth) as usize > limits::KERNEL_DEPTH {
            return Err(Interrupted::KernelSize);
        }
        let symbols = condition.leaves().map(|it| 1 + it.leaf.word.length() as usize / 16).sum();
        self.nested(symbols, |this| Ok(condition.plain(depth, this.program.limit)))
    }

    fn member(&mut self, condition: &Condition) -> Budgeted<kernel::Condition> {
        self.packed(condition, condition.brackets_needed(self.program.limit))
    }

    fn number(&mut self, number: &Number) -> Budgeted<kernel::Term> {
        let (mut shown, mut constructors) = (Constructors::of(number), Vec::new());
        while let Some(conditions) = shown.next_conditions() {
            let plus = self.member(&conditions[0])?;
            constructors.push(match conditions.get(1) {
                Some(minus) => kernel::Constructor::Ann(plus, self.member(minus)?),
                None => kernel::Constructor::Suc(plus),
            });
        }
        let tail = match &number.tail {
            Tail::Zero(condition) => kernel::Tail::Zero(self.member(condition)?).into(),
            Tail::Open(term) => self.open_term(term)?,
        };
        Ok(tail.below(constructors))
    }

    fn open_term(&mut self, term: &OpenTerm) -> Budgeted<kernel::Term> {
        let operator = match term {
            OpenTerm::Variable(name) => return Ok(kernel::Tail::Variable(name.to_string()).into()),
            OpenTerm::Bound(name) => return Ok(kernel::Tail::Bound(name.to_string()).into()),
            OpenTerm::Below(operand) => return self.nested(1, |this| this.value(&operand[0])),
            OpenTerm::Copy(word, _) => Operator::Copy(self.exponent(&word.spelled())?),
            OpenTerm::Call(function, _) => Operator::Call(function.to_string()),
            OpenTerm::Expansion(_) => Operator::Expansion,
            OpenTerm::Selection(index, _) => Operator::Selection(*index),
            OpenTerm::Where(names, _) => {
                Operator::Where(names.iter().map(Name::to_string).collect())
            }
        };
        self.operation(operator, term.operands())
    }

    fn operation(&mut self, operator: Operator, operands: &[Value]) -> Budgeted<kernel::Term> {
        let operands = operands.iter().map(|it| self.nested(1, |this| this.value(it)));
        let mut operands = operands.collect::<Budgeted<Vec<_>>>()?;
        if let kernel::Tail::Condition(neutral @ kernel::Condition::Neutral) = &mut operands[0].tail
        {
            *neutral = kernel::Condition::Neutral.bracketed();
        }
        Ok(kernel::Term::operation(operator, operands))
    }
}

fn plain_pattern(parameter: &Parameter) -> kernel::Term {
    let rest = parameter.rest.map_or("_".to_owned(), |name| name.to_string());
    let mut term = kernel::Term::from(kernel::Tail::Variable(rest));
    for constructor in &parameter.constructors {
        let condition = |index: usize| {
            let names = &constructor.conditions[index];
            let variables = names.iter().map(|it| kernel::Condition::Variable(it.to_string()));
            let product = kernel::Condition::product(variables);
            if names.len() > 1 { product.bracketed() } else { product }
        };
        match constructor.kind {
            ConstructorKind::Suc => term.constructors.push(kernel::Constructor::Suc(condition(0))),
            ConstructorKind::Ann => {
                term.constructors.push(kernel::Constructor::Ann(condition(0), condition(1)))
            }
            ConstructorKind::Zero => term.tail = kernel::Tail::Zero(condition(0)),
        }
    }
    term
}
