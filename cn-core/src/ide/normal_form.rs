//! The normal form of a condition in the text.

use cn_syntax::{Node, Spelling};

use crate::algebra;
use crate::budget::Budget;
use crate::compile::evaluate_condition;
use crate::number::Value;
use crate::render::{Printer, Text};

/// The size and the text of a condition's normal form; on a constructor, wrapped to size 1.
pub(super) fn printed_normal_form(
    whole: Node,
    limit: u32,
    spelling: Spelling,
    max_length: usize,
    is_on_constructor: bool,
) -> Option<(usize, Text)> {
    algebra::scoped(|| {
        let mut placed = evaluate_condition(whole, Budget::GLANCE).ok()?;
        if is_on_constructor {
            placed.depth = placed.condition.brackets_needed(limit);
        }
        let printer = Printer::new(spelling.into(), limit, max_length);
        Some((placed.size(limit), printer.print(&Value::Condition(Box::new(placed)))))
    })
}
