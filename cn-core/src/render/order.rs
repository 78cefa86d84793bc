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
    pub(super) fn next_conditions(&mut self) -> Option<Vec<Condition>> {
        let (members, count) = match self.peek()? {
            Next::Suc => (&mut self.sucs, 1),
            Next::Ann => (&mut self.anns, 2),
        };
        (0..count).map(|_| members.next().map(|member| member.to_condition())).collect()
    }
}

/// The conditions of the first `count` constructors as they are shown, the zero included.
pub(crate) fn top_conditions(number: &Number, count: usize) -> Vec<Vec<Condition>> {
    let mut constructors = Constructors::of(number);
    let zero = match &number.tail {
        Tail::Zero(condition) => Some(vec![condition.clone()]),
        Tail::Open(_) => None,
    };
    std::iter::from_fn(|| constructors.next_conditions()).chain(zero).take(count).collect()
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
        pool.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| natural_order(&a.1, &b.1)));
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

/// The order in which the results of a search show their constructors, from the top.
pub(crate) fn natural_order(a: &Condition, b: &Condition) -> std::cmp::Ordering {
    a.rank().cmp(&b.rank()).then_with(|| spelled(a).cmp(&spelled(b)))
}

fn spelled(condition: &Condition) -> Vec<impl Ord + use<>> {
    let leaves = condition.leaves_in_natural_order().into_iter();
    leaves.map(|it| (it.depth, it.leaf.symbol.spelled(), it.leaf.word.spelled())).collect()
}
