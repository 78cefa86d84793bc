//! Writes the derivation of one way. It goes through the term in the order in which the machine
//! evaluates it, so at each call the machine's next match is the one to use.

use cn_kernel::{Law, Operator, Tail, Term};
use cn_syntax::Name;

use super::draft::{Draft, Extent, Observer, Proposal, Written};
use super::exchanges::Arrangement;
use super::matching::fits;
use super::step::{below, term_at};
use super::tail_laws::{components, copy_of, put_in, require_room, takes_copies};
use super::way::{Guide, Way};
use crate::budget::Interrupted;
use crate::compile::{Bytecode, CompiledRule, EXPANSION, FunctionId};
use crate::machine::Context;
use crate::meter::Budgeted;
use crate::number::BlockId;
use crate::program::{Plain, Program};

/// The side of the query that `block` evaluates, as it is written.
pub(crate) fn starting_term(
    program: &Program,
    block: BlockId,
    context: &mut Context,
) -> Budgeted<Term> {
    let side = context.code.side(block).expect("only the sides of a query are run");
    let free: Vec<_> = context.code.free.iter().copied().zip(context.free).collect();
    Plain::new(program, &mut context.meter).with_free(&free).term(side)
}

/// Hands each step to `observer`. Those of the one result end in that result, as it is printed.
///
/// Call it inside `with_kernel_stack`.
pub(crate) fn derive(
    program: &Program,
    block: BlockId,
    guide: Guide,
    context: &mut Context,
    observer: Observer,
) -> Written {
    let start = starting_term(program, block, context)?;
    let (draft, way) = (Draft::new(start, context, observer)?, Way::new(block, guide));
    let mut derivation = Derivation { program, draft, way };
    derivation.evaluate(&[])?;
    derivation.draft.drop_inverse_pairs(&[])?;
    if derivation.way.is_one_result() { derivation.end_in_result() } else { Ok(()) }
}

struct Derivation<'a, 'c, 'g> {
    program: &'a Program,
    draft: Draft<'a, 'c>,
    way: Way<'g>,
}

fn function_of(operator: &Operator, code: &Bytecode) -> Option<FunctionId> {
    match operator {
        Operator::Expansion => Some(EXPANSION),
        Operator::Call(name) => code.function_named(Name::new(name)),
        _ => None,
    }
}

/// The places of the operands that are evaluated before the operation itself.
fn strict_operands(term: &Term, code: &Bytecode) -> Vec<usize> {
    let Tail::Operation(operator, operands) = &term.tail else { return Vec::new() };
    let function = function_of(operator, code).map(|it| code.function(it));
    let is_strict = |&index: &usize| match operator {
        Operator::Where(_) => index == 0,
        _ => function.is_none_or(|it| it.strict[index]),
    };
    (0..operands.len()).filter(is_strict).collect()
}

impl Derivation<'_, '_, '_> {
    /// A term that is evaluated already takes no step.
    fn evaluate(&mut self, path: &[usize]) -> Written {
        loop {
            self.draft.normalize_conditions(path)?;
            let Tail::Operation(operator, _) = &self.draft.at(path).tail else { return Ok(()) };
            let operator = operator.clone();
            for index in strict_operands(self.draft.at(path), self.draft.context.code) {
                self.evaluate(&below(path, index))?;
            }
            let has_stepped = match &operator {
                Operator::Tuple => false,
                Operator::Copy(_) => self.copy(path)?,
                Operator::Selection(index) => self.select(path, *index)?,
                Operator::Where(names) => self.share(path, names)?,
                Operator::Expansion | Operator::Call(_) => self.call(path, &operator)?,
            };
            if !has_stepped {
                return Ok(());
            }
        }
    }

    /// Other copies that are ready are carried out in the same step, as in the paper's proofs.
    fn copy(&mut self, path: &[usize]) -> Written<bool> {
        self.draft.drop_inverse_pairs(&below(path, 0))?;
        if !takes_copies(&self.draft.at(path).operands()[0]) {
            return Ok(false);
        }
        let mut paths = vec![path.to_vec()];
        self.add_ready_copies(&mut Vec::new(), &mut paths)?;
        let (root, mut reducts) = (self.draft.term.clone(), Vec::new());
        for path in paths {
            if let Tail::Operation(Operator::Copy(exponent), operand) = &term_at(&root, &path).tail
            {
                reducts.push((path, copy_of(&operand[0], exponent)));
            }
        }
        // The kernel compares each member of plus with each of minus.
        let pairs = root.subterms().into_iter().map(|term| {
            term.constructors.len()
                * term.constructors.iter().filter(|it| it.minus().is_some()).count()
        });
        self.draft.context.meter.spend(pairs.sum())?;
        let proposal = self.draft.replacing_tails(reducts);
        self.draft.by_law(Law::Copy, proposal).map(|()| true)
    }

    /// Adds the copies of finished numbers that will be evaluated, but for the first of `paths`.
    fn add_ready_copies(
        &mut self,
        path: &mut Vec<usize>,
        paths: &mut Vec<Vec<usize>>,
    ) -> Budgeted<()> {
        if *path == paths[0] {
            return Ok(());
        }
        let term = self.draft.at(path);
        if let Tail::Operation(Operator::Copy(_), operand) = &term.tail
            && takes_copies(&operand[0])
            && operand[0].operands().is_empty()
        {
            let operand = below(path, 0);
            if self.draft.has_normal_conditions(&operand)?
                && Arrangement::at(&operand, &self.draft).pairs(&[], &mut self.draft)?.is_empty()
            {
                paths.push(path.clone());
            }
            return Ok(());
        }
        for index in strict_operands(term, self.draft.context.code) {
            path.push(index);
            self.add_ready_copies(path, paths)?;
            path.pop();
        }
        Ok(())
    }

    fn select(&mut self, path: &[usize], index: u32) -> Written<bool> {
        let operand = below(path, 0);
        if !matches!(
            self.draft.at(&operand).tail,
            Tail::Zero(_) | Tail::Operation(Operator::Tuple, _)
        ) {
            self.draft.drop_inverse_pairs(&operand)?;
        }
        let component = components(self.draft.at(&operand)).get((index as usize).wrapping_sub(1));
        let Some(component) = component.cloned() else { return Ok(false) };
        let proposal = self.draft.replacing_tails(vec![(path.to_vec(), component)]);
        self.draft.by_law(Law::TupleSelection, proposal).map(|()| true)
    }

    fn share(&mut self, path: &[usize], names: &[String]) -> Written<bool> {
        let [bound, body] = self.draft.at(path).operands() else { return Ok(false) };
        let values = if names.len() == 1 { std::slice::from_ref(bound) } else { components(bound) };
        if values.len() != names.len() {
            return Ok(false);
        }
        let named = names.iter().cloned().zip(values.iter().cloned());
        let substitution: Vec<_> = named.filter(|it| it.0 != "_").collect();
        require_room(body, substitution.iter().map(|it| (&*it.0, Extent::of(&it.1).symbols)))?;
        let mut reduct = body.clone();
        put_in(&mut reduct, &substitution);
        let proposal =
            Proposal { substitution, ..self.draft.replacing_tails(vec![(path.to_vec(), reduct)]) };
        self.draft.by_law(Law::Sharing, proposal).map(|()| true)
    }

    fn call(&mut self, path: &[usize], operator: &Operator) -> Written<bool> {
        let code = self.draft.context.code;
        let id =
            function_of(operator, code).expect("a program holds every function that it reaches");
        let (function, is_one_result) = (code.function(id), self.way.is_one_result());
        if is_one_result {
            function
                .inspected
                .iter()
                .try_for_each(|&it| self.draft.drop_inverse_pairs(&below(path, it)))?;
        }
        let arguments = self.draft.at(path).operands();
        let may_fit = |rule: &CompiledRule| {
            rule.patterns
                .iter()
                .all(|it| fits(&it.pattern, &arguments[it.argument], !is_one_result))
        };
        if function.rules.iter().any(may_fit) {
            self.way.advance(self.draft.context)?;
            match self.way.next.take_if(|it| it.function == id && self.draft.holds(path, it)) {
                Some(found) => {
                    return self.draft.use_match(path, &found, self.program).map(|()| true);
                }
                None if is_one_result => return Err(Interrupted::Refused.into()),
                None => {}
            }
        }
        (0..function.arity).try_for_each(|it| self.draft.drop_inverse_pairs(&below(path, it)))?;
        Ok(false)
    }

    fn end_in_result(&mut self) -> Written {
        self.way.advance(self.draft.context)?;
        let result = self.way.result.as_ref().ok_or(Interrupted::Refused)?;
        let printed = Plain::new(self.program, &mut self.draft.context.meter).value(result)?;
        self.draft.join_exponents();
        self.draft.arrange_as(&[], &printed)?;
        self.draft.by_law(Law::Commutativity, printed)
    }
}
