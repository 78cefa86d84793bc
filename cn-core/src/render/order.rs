//! The order in which the constructors of a number are shown.

use cn_syntax::{Sign, deeper};

use crate::algebra::Condition;
use crate::number::{Members, Number, OpenTerm, Role, Tail, Value};

/// The sucs and the anns, each in their own order, merged so that a ground number reads as written.
pub(crate) struct Constructors<'a> {
    pub sucs: Members<'a>,
    pub anns: Members<'a>,
    has_anns: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Next {
    Suc,
    Ann,
}

impl<'a> Constructors<'a> {
    pub(crate) fn of(number: &'a Number) -> Self {
        Self { sucs: number.sucs(), anns: number.anns(), has_anns: number.ann_count() > 0 }
    }

    #[inline(always)]
    pub(crate) fn peek(&mut self) -> Option<Next> {
        if !self.has_anns {
            return self.sucs.peek().map(|_| Next::Suc);
        }
        match (self.sucs.peek(), self.anns.peek()) {
            (Some(suc), Some(ann)) if suc.rank() > ann.rank() => Some(Next::Ann),
            (Some(_), _) => Some(Next::Suc),
            (None, ann) => ann.map(|_| Next::Ann),
        }
    }

    /// The one or two conditions of the next constructor.
    pub(crate) fn next_conditions(&mut self) -> Option<Vec<Condition>> {
        let (members, count) = match self.peek()? {
            Next::Suc => (&mut self.sucs, 1),
            Next::Ann => (&mut self.anns, 2),
        };
        (0..count).map(|_| members.next().map(|member| member.to_condition())).collect()
    }
}

impl Value {
    /// The value with its constructors sorted by their conditions. A search gives them in no order.
    pub(crate) fn in_natural_order(&self) -> Self {
        match self {
            Self::Number(number) => Self::Number(arranged(number)),
            Self::Tuple(components) => {
                Self::tuple(components.iter().map(Self::in_natural_order).collect())
            }
            other => other.clone(),
        }
    }
}

fn arranged(number: &Number) -> Box<Number> {
    let tail = match &number.tail {
        Tail::Open(term) => match &**term {
            OpenTerm::Call(name, arguments) => {
                let arguments: Vec<Value> =
                    deeper(|| arguments.iter().map(Value::in_natural_order).collect());
                Tail::Open(OpenTerm::Call(*name, arguments.into()).into())
            }
            _ => number.tail.clone(),
        },
        other => other.clone(),
    };
    let (mut plus, mut minus) = (Vec::with_capacity(number.suc_count()), Vec::new());
    for (role, condition) in number.conditions() {
        match role {
            Role::Plus => plus.push((condition.rank(), condition)),
            Role::Minus => minus.push((condition.rank(), condition)),
            Role::Zero => {}
        }
    }
    for pool in [&mut plus, &mut minus] {
        pool.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.natural_order(&b.1)));
    }
    // An atom like `x.2+` goes back onto an ann.
    let mut on_ann: Vec<usize> =
        if minus.is_empty() { Vec::new() } else { (0..plus.len()).collect() };
    on_ann.sort_by_key(|&index| plus[index].0.is_none_or(|rank| rank.2 != Some(Sign::Plus)));
    on_ann.truncate(minus.len());
    on_ann.sort_unstable();

    let mut number = Number::new(tail);
    number.reserve_sucs(plus.len() - minus.len());
    for (index, (_, plus)) in plus.into_iter().enumerate().rev() {
        match on_ann.pop_if(|last| *last == index).and_then(|_| minus.pop()) {
            Some((_, minus)) => number.push_ann(plus, minus),
            None => number.push_suc(plus),
        }
    }
    number
}
