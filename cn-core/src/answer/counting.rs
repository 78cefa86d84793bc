//! Plain values, from runs on counts where those show enough. `compile/counts.rs` says why they do.

use super::data::{PlainValue, Reduction};
use super::reduction::plain_value_of;
use super::session::Session;
use crate::budget::{Budget, Interrupted};
use crate::compile::Bytecode;
use crate::machine::one_result;
use crate::meter::Budgeted;
use crate::number::BlockId;

/// What a run on counts finds.
pub(crate) struct Counted {
    pub value: PlainValue,
    pub steps: u64,
}

impl From<Counted> for Reduction {
    fn from(Counted { value, steps }: Counted) -> Self {
        let (result, warnings) = Default::default();
        Self { result, elided: true, value: Some(value), steps, warnings }
    }
}

/// Runs code that [`Compiler::on_counts`](crate::compile::Compiler::on_counts) has made. `None` if
/// the result has no plain value.
pub(crate) fn counted(
    session: Session,
    (code, block): (&Bytecode, BlockId),
    budget: Budget,
) -> Budgeted<Option<Counted>> {
    let mut context = Session { code, ..session }.context_with(budget);
    let value = plain_value_of(&one_result(block, &mut context)?);
    Ok(value.map(|value| Counted { value, steps: context.meter.steps }))
}

/// Chooses between the two runs. The one with conditions goes first if it could give a warning, or
/// if the caller `wants_conditions`. It also words why a term is stuck.
pub(crate) fn on_counts_or_in_full<T>(
    session: Session,
    wants_conditions: bool,
    on_counts: impl FnOnce() -> Budgeted<Option<T>>,
    in_full: impl FnOnce() -> Budgeted<T>,
) -> Budgeted<T> {
    let code = session.code;
    if code.may_make.ann || session.free.iter().any(|it| it.ann_count() > 0) {
        return in_full();
    }
    let is_well_formed =
        code.has_disjoint_copies && !code.may_make.neutral && !session.options.direct;
    if is_well_formed && !wants_conditions {
        return on_counts()?.map_or_else(in_full, Ok);
    }
    in_full().or_else(|reason| match reason {
        Interrupted::Cancelled | Interrupted::Steps { .. } => Err(reason),
        _ => on_counts()?.ok_or(reason),
    })
}
