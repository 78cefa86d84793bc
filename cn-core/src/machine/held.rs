//! Constructors that are kept back until the call below them has returned.

use super::frames::Machine;
use crate::algebra::Condition;
use crate::meter::Budgeted;
use crate::number::{Number, Pool};
use crate::program::ConstructorKind;

/// Up to this many sucs are quicker to hold one by one than as a pool.
const FEW_TO_HOLD: usize = 4;

/// Constructors that wait for a frame's result.
#[derive(Clone)]
pub(crate) enum Held {
    Suc(Condition),
    Ann(Box<[Condition; 2]>),
    Carried(ConstructorKind),
}

impl<T: Into<Condition>> From<T> for Held {
    #[inline(always)]
    fn from(condition: T) -> Self {
        Self::Suc(condition.into())
    }
}

impl Machine {
    #[inline(always)]
    pub(super) fn release_held_on_top(&mut self) -> Budgeted<()> {
        let mut result = self.values.pop().unwrap_or_default();
        self.release_held(result.number_mut())?;
        self.values.push(result);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn release_held(&mut self, number: &mut Number) -> Budgeted<()> {
        while self.held.len() > self.frame.held as usize {
            self.release_one(number)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn release_one(&mut self, number: &mut Number) -> Budgeted<()> {
        match self.held.pop() {
            Some(Held::Suc(condition)) => number.push_suc(condition),
            Some(Held::Ann(conditions)) => {
                let [plus, minus] = *conditions;
                number.push_ann(plus, minus);
            }
            Some(Held::Carried(ConstructorKind::Ann)) => {
                number.push_anns(self.carried.pop().unwrap_or_default())?
            }
            Some(Held::Carried(_)) => number.push_sucs(self.carried.pop().unwrap_or_default())?,
            None => {}
        }
        Ok(())
    }

    /// Moves every suc or every ann of the value at `place` out of the frame's tail call, and says
    /// how many there were.
    #[inline(always)]
    pub(crate) fn carry(&mut self, place: usize, constructor: ConstructorKind) -> usize {
        let number = self.values[place].number_mut();
        let sucs = number.suc_count();
        if constructor == ConstructorKind::Suc && sucs <= FEW_TO_HOLD {
            for _ in 0..sucs {
                number.move_suc_onto(&mut self.held);
            }
            return sucs;
        }
        let (count, pool) = match constructor {
            ConstructorKind::Ann => (number.ann_count(), number.take_anns()),
            _ => (number.suc_count(), number.take_sucs()),
        };
        self.hold(constructor, pool);
        count
    }

    /// Holds a whole pool of constructors, to go on top of the frame's result.
    #[inline]
    pub(crate) fn hold(&mut self, constructor: ConstructorKind, pool: Pool) {
        if pool.len() > 0 {
            self.held.push(Held::Carried(constructor));
            self.carried.push(pool);
        }
    }
}
