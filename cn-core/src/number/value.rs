//! What a term evaluates to.

use std::ops::Deref;
use std::rc::Rc;

use cn_syntax::{Name, deeper};
use smallvec::SmallVec;

use super::{Number, Role, Tail};
use crate::algebra::{Placed, Simplifier, Word};
use crate::meter::{Budgeted, Charge, Meter, Metered};

#[derive(Clone, Default)]
pub(crate) enum Value {
    Number(Box<Number>),
    Tuple(Rc<Operands>),
    Condition(Box<Placed>),
    /// An argument that was passed unevaluated.
    Thunk(Rc<Thunk>),
    /// A variable after its last use.
    #[default]
    Moved,
}

/// A block of compiled code, known by the place of its first operation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BlockId(pub u32);

/// A block of code with the variables that it uses.
#[derive(Clone)]
pub(crate) struct Thunk {
    pub block: BlockId,
    pub values: Metered<Value>,
    pub conditions: Metered<Placed>,
    pub _charge: Charge<96>,
}

impl Drop for Thunk {
    #[inline]
    fn drop(&mut self) {
        if !self.values.is_empty() {
            deeper(|| self.values.truncate(0));
        }
    }
}

/// A term that is no constructor: stuck, or an argument that a stuck call has left unevaluated.
pub(crate) enum OpenTerm {
    Variable(Name),
    Call(Name, Operands),
    /// The condition and the number.
    Expansion(Operands),
    Selection(u32, Operands),
    Copy(Word, Operands),
    /// `body where names = bound`. The operands are the bound term and the unevaluated body.
    Where(Rc<[Name]>, Operands),
    /// A name that the nearest `Where` around it with that name binds.
    Bound(Name),
    /// A value that stands where a number should. It prints as its operand.
    Below(Operands),
}

/// The children of a term. Terms nest without bound, so dropping them watches the stack.
pub(crate) struct Operands(Metered<Value>, Charge<256>);

impl Operands {
    pub(crate) fn one(value: Value) -> Self {
        vec![value].into()
    }
}

impl From<Vec<Value>> for Operands {
    fn from(values: Vec<Value>) -> Self {
        Self(values.into(), Charge::default())
    }
}

impl Deref for Operands {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl Drop for Operands {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            deeper(|| self.0.truncate(0));
        }
    }
}

impl OpenTerm {
    pub(crate) fn operands(&self) -> &[Value] {
        match self {
            Self::Variable(_) | Self::Bound(_) => &[],
            Self::Call(_, operands)
            | Self::Expansion(operands)
            | Self::Selection(_, operands)
            | Self::Copy(_, operands)
            | Self::Where(_, operands)
            | Self::Below(operands) => operands,
        }
    }

    pub(super) fn copy_of(term: &Rc<Self>, exponent: Word) -> Rc<Self> {
        Rc::new(match &**term {
            Self::Copy(inner, operand) => Self::Copy(inner.then(exponent), operand.to_vec().into()),
            _ => Self::Copy(
                exponent,
                Operands::one(Value::Number(Number::new(Tail::Open(term.clone())))),
            ),
        })
    }
}

impl From<Box<Number>> for Value {
    #[inline(always)]
    fn from(number: Box<Number>) -> Self {
        Self::Number(number)
    }
}

impl From<OpenTerm> for Value {
    fn from(term: OpenTerm) -> Self {
        Self::Number(Number::new(Tail::Open(Rc::new(term))))
    }
}

impl Value {
    pub(crate) fn tuple(components: Vec<Self>) -> Self {
        Self::Tuple(Rc::new(components.into()))
    }

    /// Like [`Value::components`], but moved out where nothing else holds them.
    pub(crate) fn into_components(self) -> SmallVec<[Self; 2]> {
        let Self::Tuple(mut tuple) = self else { return smallvec::smallvec![self] };
        match Rc::get_mut(&mut tuple) {
            Some(only) => only.0.iter_mut().map(std::mem::take).collect(),
            None => tuple.iter().cloned().collect(),
        }
    }

    /// The components of a tuple, or else this value alone.
    pub(crate) fn components(&self) -> &[Self] {
        match self {
            Self::Tuple(components) => components,
            other => std::slice::from_ref(other),
        }
    }

    #[inline]
    pub(crate) fn as_number(&self) -> Option<&Number> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// This value as the number under a constructor. Typing has made sure that it is one.
    #[inline]
    pub(crate) fn number_mut(&mut self) -> &mut Number {
        if !matches!(self, Self::Number(_)) {
            self.wrap();
        }
        match self {
            Self::Number(number) => number,
            _ => unreachable!("every other value was wrapped in a number"),
        }
    }

    #[cold]
    fn wrap(&mut self) {
        *self = OpenTerm::Below(Operands::one(std::mem::take(self))).into();
    }

    /// The term at the bottom of a number that does not end in a zero.
    pub(crate) fn open_tail(&self) -> Option<&OpenTerm> {
        match &self.as_number()?.tail {
            Tail::Open(term) => Some(term),
            Tail::Zero(_) => None,
        }
    }

    /// Whether this is a constructor number, a tuple of them or a condition.
    pub(crate) fn is_constructor_number(&self) -> bool {
        self.components().iter().all(|component| component.open_tail().is_none())
    }

    /// Whether nothing but number variables, and copies of them, stands below the constructors.
    pub(crate) fn is_free_of_calls(&self) -> bool {
        self.components().iter().all(|component| match component.open_tail() {
            None | Some(OpenTerm::Variable(_)) => true,
            Some(OpenTerm::Copy(_, operand)) => {
                matches!(operand[0].open_tail(), Some(OpenTerm::Variable(_)))
            }
            Some(_) => false,
        })
    }

    pub(crate) fn share(&mut self) -> Self {
        match self {
            Self::Number(number) => Self::Number(number.share()),
            other => other.clone(),
        }
    }

    #[inline(never)]
    fn for_each_number(
        &mut self,
        mut change: impl FnMut(&mut Number) -> Budgeted<()>,
    ) -> Budgeted<()> {
        match self {
            Self::Number(number) => change(number),
            Self::Tuple(tuple) => {
                let mut components = tuple.to_vec();
                components.iter_mut().try_for_each(|it| change(it.number_mut()))?;
                *self = Self::tuple(components);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn drop_inverse_pairs(
        &mut self,
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Budgeted<()> {
        self.for_each_number(|number| number.drop_inverse_pairs(simplifier, meter))
    }

    pub(crate) fn ann_count(&self) -> usize {
        self.as_number().map_or(0, Number::ann_count)
    }

    /// Simplifies and then copies, or in a direct run only copies.
    pub(crate) fn copy(
        &mut self,
        exponent: Word,
        simplifier: &mut Simplifier,
        meter: &mut Meter,
    ) -> Budgeted<()> {
        self.for_each_number(|number| {
            if simplifier.direct {
                simplifier.copied_unsimplified |= !number.is_normal(meter)?;
            } else {
                number.drop_inverse_pairs(simplifier, meter)?;
            }
            number.copy(exponent);
            Ok(())
        })
    }

    /// The normal form of what direct reduction has left as it was.
    pub(crate) fn normalize(&mut self, meter: &mut Meter) -> Budgeted<()> {
        if let Self::Condition(placed) = self {
            let normal = placed.condition.normal_form();
            let depth = if normal.condition.is_neutral() { 0 } else { placed.depth + normal.depth };
            **placed = Placed { depth, ..normal };
        }
        self.for_each_number(|number| {
            *number = *number.normal_form(meter)?;
            Ok(())
        })
    }
}

impl Number {
    fn normal_form(&self, meter: &mut Meter) -> Budgeted<Box<Self>> {
        let mut normal = Self::new(self.tail.clone());
        let conditions: Vec<_> = self.conditions().collect();
        let mut minus = None;
        for (role, condition) in conditions.into_iter().rev() {
            meter.spend(4)?;
            let condition = condition.normal_form().condition;
            match (role, minus.take()) {
                (Role::Zero, _) => normal.tail = Tail::Zero(condition),
                (Role::Minus, _) => minus = Some(condition),
                (Role::Plus, Some(minus)) => normal.push_ann(condition, minus),
                (Role::Plus, None) => normal.push_suc(condition),
            }
        }
        normal.drop_inverse_pairs(&mut Simplifier::new(false, true), meter)?;
        Ok(normal)
    }

    fn is_normal(&self, meter: &mut Meter) -> Budgeted<bool> {
        Ok(self.normal_form(meter)?.ann_count() == self.ann_count()
            && self.conditions().all(|(_, condition)| condition.is_normal()))
    }
}
