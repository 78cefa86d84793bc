//! Numbers modulo the exchange laws: two pools of conditions and a tail.
//!
//! `(A suc)(B, C ann) Z 0` has the *plus* pool `A`, `B`, the *minus* pool `C`, and the tail `Z 0`.
//! The exchange laws say that any arrangement of the same pools is the same number.

mod free_list;
mod inverse_pairs;
mod members;
mod pool;
mod segments;
mod size;
mod value;
mod well_formed;

use std::rc::Rc;

use cn_syntax::{Atom, Name, Shape, Sign};

pub(crate) use free_list::FreeList;
pub(crate) use inverse_pairs::inverse_pairs;
pub(crate) use members::{Member, Members};
pub(crate) use pool::Pool;
pub(crate) use size::Size;
pub(crate) use value::{BlockId, OpenTerm, Operands, Thunk, Value};
pub(crate) use well_formed::{Fault, Occurrences};

use crate::algebra::{Condition, Leaf, Placed, Symbol, Word};
use crate::budget::Interrupted;
use crate::meter::{Budgeted, Charge, Metered};
use crate::{limits, meter};

/// Where in a number a condition stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// On a `suc`, or first on an `ann`.
    Plus,
    Minus,
    Zero,
}

/// The sucs and the anns each keep their order, which decides the one result. How the two kinds
/// interleave decides nothing, so it is not kept.
#[derive(Clone)]
pub(crate) struct Number {
    sucs: Pool,
    /// `None` if there is no `ann`.
    anns: Option<Box<Anns>>,
    pub tail: Tail,
    _charge: Charge<112>,
}

#[derive(Clone)]
pub(crate) enum Tail {
    Zero(Condition),
    /// A variable or a term that cannot be reduced.
    Open(Rc<OpenTerm>),
}

#[derive(Clone, Default)]
struct Anns {
    /// Two members for each `ann`, the first condition on top.
    pool: Pool,
    /// How many of the topmost constructors may still belong to an inverse pair.
    unchecked_sucs: usize,
    unchecked_anns: usize,
    seen: Option<inverse_pairs::Seen>,
    _charge: Charge<96>,
}

impl Number {
    #[inline]
    pub(crate) fn new(tail: Tail) -> Box<Self> {
        Box::new(Self { sucs: Pool::default(), anns: None, tail, _charge: Charge::default() })
    }

    /// For constructors that are to go onto another number. Its zero means nothing.
    pub(crate) fn only_constructors() -> Box<Self> {
        Self::new(Tail::Zero(Placed::of(&mut []).condition))
    }

    /// The paper's ground number for the variable `name`.
    pub(crate) fn ground(name: Name, shape: Shape) -> Box<Self> {
        match shape {
            Shape::Sucs(count) => {
                let mut number = Self::ground_of_letters(name, "");
                number.sucs =
                    Pool::ground(Symbol::atom(Atom { name, index: 0, sign: None }), count);
                number
            }
            Shape::Letters(letters) => Self::ground_of_letters(name, letters.as_str()),
        }
    }

    /// `letters` are `s` and `a`, from the top.
    pub(crate) fn ground_of_letters(name: Name, letters: &str) -> Box<Self> {
        let [unsigned, plus, minus] = [None, Some(Sign::Plus), Some(Sign::Minus)]
            .map(|sign| Symbol::atom(Atom { name, index: 0, sign }));
        let atom = |symbol: Symbol, index| Condition::Leaf(Leaf::bare(symbol.with_index(index)));
        let mut number = Self::new(Tail::Zero(atom(unsigned, 0)));
        meter::work(letters.len());
        for (letter, index) in letters.bytes().rev().zip(1..) {
            match letter {
                b's' => number.push_suc(atom(unsigned, index)),
                _ => number.push_ann(atom(plus, index), atom(minus, index)),
            }
        }
        number
    }

    /// The plain value.
    #[inline]
    pub(crate) fn suc_count(&self) -> usize {
        self.sucs.len()
    }

    #[inline]
    pub(crate) fn ann_count(&self) -> usize {
        self.anns.as_ref().map_or(0, |anns| anns.pool.len() / 2)
    }

    #[inline]
    pub(crate) fn is_bare_tail(&self) -> bool {
        self.sucs.len() == 0 && self.anns.is_none()
    }

    #[inline(always)]
    pub(crate) fn is_sucs_on_zero(&self) -> bool {
        self.anns.is_none() && matches!(self.tail, Tail::Zero(_))
    }

    pub(crate) fn sucs(&self) -> Members<'_> {
        Members::of(Some(&self.sucs))
    }

    /// The first and the second condition of each `ann`, in turn.
    pub(crate) fn anns(&self) -> Members<'_> {
        Members::of(self.anns.as_ref().map(|anns| &anns.pool))
    }

    /// Every condition with its role: the sucs, the anns, and the zero.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = (Role, Condition)> + '_ {
        let zero = match &self.tail {
            Tail::Zero(condition) => Some((Role::Zero, condition.clone())),
            Tail::Open(_) => None,
        };
        let anns = [Role::Plus, Role::Minus].into_iter().cycle().zip(self.anns().conditions());
        self.sucs().conditions().map(|condition| (Role::Plus, condition)).chain(anns).chain(zero)
    }

    pub(crate) fn reserve_sucs(&mut self, count: usize) {
        self.sucs.top.reserve(count);
    }

    #[inline(always)]
    pub(crate) fn push_suc(&mut self, condition: impl Into<Condition>) {
        self.sucs.push(condition);
        if let Some(anns) = &mut self.anns {
            anns.unchecked_sucs += 1;
        }
    }

    pub(crate) fn push_ann(&mut self, plus: Condition, minus: Condition) {
        let anns = self.anns.get_or_insert_default();
        anns.pool.push(minus);
        anns.pool.push(plus);
        anns.unchecked_anns += 1;
    }

    #[inline]
    pub(crate) fn pop_suc(&mut self) -> Option<Condition> {
        self.sucs.pop()
    }

    /// Pushes the topmost suc's condition onto `stack`. A single leaf has a quicker way there.
    #[inline(always)]
    pub(crate) fn move_suc_onto<T: From<Leaf> + From<Condition>>(
        &mut self,
        stack: &mut Metered<T>,
    ) {
        if let Some(leaf) = self.sucs.pop_leaf() {
            stack.push(leaf);
        } else if let Some(condition) = self.sucs.pop() {
            stack.push(condition);
        }
    }

    #[inline]
    pub(crate) fn skip_sucs(&mut self, count: usize) {
        self.sucs.skip(count);
    }

    #[inline(always)]
    pub(crate) fn skip_suc(&mut self) {
        if self.sucs.pop_leaf().is_none() {
            self.sucs.skip(1);
        }
    }

    pub(crate) fn pop_ann(&mut self) -> Option<(Condition, Condition)> {
        let anns = self.anns.as_mut()?;
        let ann = anns.pool.pop().zip(anns.pool.pop());
        if anns.pool.len() == 0 {
            self.anns = None;
        }
        ann
    }

    /// Swaps `held` with the member of plus or minus at `index`, by the last two exchange laws.
    pub(crate) fn exchange(&mut self, held: &mut Condition, role: Role, index: usize) {
        let sucs = if role == Role::Plus { self.sucs.len() } else { 0 };
        if index < sucs {
            std::mem::swap(held, self.sucs.member_mut(index));
        } else if let Some(anns) = &mut self.anns {
            std::mem::swap(
                held,
                anns.pool.member_mut(2 * (index - sucs) + usize::from(role == Role::Minus)),
            );
        }
        if let Some(anns) = &mut self.anns {
            (anns.unchecked_sucs, anns.unchecked_anns) = (self.sucs.len(), anns.pool.len() / 2);
        }
    }

    pub(crate) fn take_sucs(&mut self) -> Pool {
        std::mem::take(&mut self.sucs)
    }

    pub(crate) fn take_anns(&mut self) -> Pool {
        self.anns.take().map(|mut anns| std::mem::take(&mut anns.pool)).unwrap_or_default()
    }

    /// Puts on top what [`Number::take_sucs`] took from another number.
    pub(crate) fn push_sucs(&mut self, sucs: Pool) -> Budgeted<()> {
        if let Some(anns) = &mut self.anns {
            anns.unchecked_sucs += sucs.len();
        }
        self.sucs.push_all(sucs);
        self.check_length()
    }

    pub(crate) fn push_anns(&mut self, pool: Pool) -> Budgeted<()> {
        if pool.len() > 0 {
            let anns = self.anns.get_or_insert_default();
            anns.unchecked_anns += pool.len() / 2;
            anns.pool.push_all(pool);
        }
        self.check_length()
    }

    fn check_length(&self) -> Budgeted<()> {
        let fits = self.suc_count() + self.ann_count() <= limits::CONSTRUCTORS;
        if fits { Ok(()) } else { Err(Interrupted::Constructors) }
    }

    /// A second reference to this number, in constant time.
    pub(crate) fn share(&mut self) -> Box<Self> {
        self.sucs.prepare_to_share();
        if let Some(anns) = &mut self.anns {
            anns.pool.prepare_to_share();
        }
        Box::new(self.clone())
    }

    /// [`Number::share`] and then [`Number::copy`], for sucs on a zero.
    #[inline(always)]
    pub(crate) fn copy_into(&mut self, empty: &mut Self, exponent: Word) {
        if self.suc_count() > 0 {
            self.sucs.copy_into(&mut empty.sucs, exponent);
        }
        match &self.tail {
            Tail::Zero(Condition::Leaf(leaf)) => empty.set_zero(leaf.raised(exponent)),
            Tail::Zero(zero) => empty.tail = Tail::Zero(zero.raised(exponent)),
            Tail::Open(_) => unreachable!("the number ends in a zero"),
        }
    }

    /// [`Number::copy`], for sucs on a zero.
    #[inline(always)]
    pub(crate) fn copy_sucs_on_zero(&mut self, exponent: Word) {
        if let Tail::Zero(zero) = &mut self.tail {
            zero.raise(exponent);
        }
        if self.suc_count() > 0 {
            self.sucs.copy(exponent);
        }
    }

    #[inline(always)]
    pub(crate) fn set_zero(&mut self, leaf: Leaf) {
        match &mut self.tail {
            Tail::Zero(Condition::Leaf(old)) => *old = leaf,
            other => *other = Tail::Zero(leaf.into()),
        }
    }

    /// The copy laws, applied lazily. A copy has no inverse pair: the leaves of one differ in their
    /// last letter, and here all get the same.
    pub(crate) fn copy(&mut self, exponent: Word) {
        self.sucs.copy(exponent);
        if let Some(anns) = &mut self.anns {
            anns.pool.copy(exponent);
            anns.seen = None;
        }
        match &mut self.tail {
            Tail::Zero(condition) => condition.raise(exponent),
            Tail::Open(term) => *term = OpenTerm::copy_of(term, exponent),
        }
    }
}
