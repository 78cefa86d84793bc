//! Incomparable exponents for clashing copies.

use cn_syntax::{Node, NodeKind, Span};

use crate::Code;
use crate::ide::Fix;
use crate::ide::site::{Replacements, Site};

/// `0`, `10`, …, `1…1` grow with their number, so past this many all get one length.
const MOST_OF_GROWING_LENGTH: usize = 16;

fn exponent_of_copy(index: usize, copies: usize) -> String {
    if copies > MOST_OF_GROWING_LENGTH {
        format!("{index:0width$b}", width = (copies - 1).ilog2() as usize + 1)
    } else {
        "1".repeat(index) + if index + 1 < copies { "0" } else { "" }
    }
}

impl Site<'_> {
    /// The innermost letters decide, so it is enough to give each occurrence its own.
    pub(super) fn separate_copies(&self, clashing: Span, other: Span) -> Option<Fix> {
        let [clashing, other] = [clashing, other].map(|span| self.item.node_covering(span));
        let (clashing, other) = clashing.zip(other)?;
        let side = clashing.ancestors().last()?;
        let copies: Vec<Node> = side
            .subtree()
            .filter(|it| [clashing.kind(), other.kind()].contains(&it.kind()))
            .collect();
        // With a further `0`, no two of the copies can cancel.
        let mut candidates = ["", "0"].into_iter().map(|outer| self.with_exponents(&copies, outer));
        let sound = candidates.find(|it| self.is_sound(it, Some(Code::CopyClash)))?;
        Some(
            self.fix(
                format!("Give the copies of `{}` incomparable exponents", clashing.text()),
                sound,
            ),
        )
    }

    /// Replaces the copy letters written right on each occurrence, and keeps an inverse.
    fn with_exponents(&self, copies: &[Node], outer: &str) -> Replacements {
        let replace = |(index, copy): (usize, &Node)| {
            let (end, written) = match copy
                .parent()
                .map(|parent| (parent.span().end, parent.kind()))
            {
                Some((end, NodeKind::Copy(word) | NodeKind::Raised(word))) => (end, word.as_str()),
                _ => (copy.span().end, ""),
            };
            let inverse = if written.matches('-').count() % 2 == 1 { "-" } else { "" };
            let word = format!("{}{outer}{inverse}", exponent_of_copy(index, copies.len()));
            let next = &self.item.text()[end as usize..];
            let would_join = next.starts_with(['0', '1'])
                || (copy.kind().is_condition() && next.starts_with('-'));
            let exponent = self.spelling.exponent(&word) + if would_join { " " } else { "" };
            (Span { start: copy.span().end, end }, exponent)
        };
        copies.iter().enumerate().map(replace).collect()
    }
}
