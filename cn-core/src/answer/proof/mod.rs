//! A proof as plain data, written for a reader of the paper.

mod conclusion;
mod latex;
mod mathematics;
mod obstacles;
mod parts;

use std::fmt;

pub use latex::latex_of_proof;
pub(crate) use mathematics::Wording;
use serde::Serialize;

use super::trace::RulePlace;

/// A proof that the kernel has accepted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Proof {
    /// The claim as it is written, without its keyword.
    pub claim: String,
    /// In the order of reading. The last one draws the conclusion.
    pub parts: Vec<ProofPart>,
}

/// One argument of a proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProofPart {
    /// With code between backticks.
    pub heading: String,
    /// Paragraphs, one a line, with code between backticks.
    pub text: String,
    /// The headings of the table below the text. There are none if it has no rows.
    pub columns: Vec<String>,
    /// The rows of that table.
    pub rows: Vec<ProofRow>,
}

/// What a proof says of one rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ProofRow {
    /// The rule.
    pub rule: RulePlace,
    /// Code, one piece for each column. The first is the rule's left side.
    pub cells: Vec<String>,
}

/// As plain text, with each table in aligned columns.
impl fmt::Display for Proof {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for (index, ProofPart { heading, text, columns, rows }) in self.parts.iter().enumerate() {
            writeln!(formatter, "{}{heading}", if index > 0 { "\n" } else { "" })?;
            text.lines().flat_map(wrapped).try_for_each(|line| writeln!(formatter, "  {line}"))?;
            let rows = rows.iter().map(|row| (&row.cells, row.rule.short()));
            let table: Vec<_> = [(columns, String::new())].into_iter().chain(rows).collect();
            let width = |column: usize| table.iter().map(|row| row.0[column].chars().count()).max();
            let widths: Vec<usize> = (0..columns.len()).filter_map(width).collect();
            for (cells, place) in table.iter().filter(|_| !columns.is_empty()) {
                let padding =
                    |(cell, width): (&String, &usize)| " ".repeat(width + 3 - cell.chars().count());
                let cells: String = cells
                    .iter()
                    .zip(&widths)
                    .map(|it| format!("{}{}", it.0, padding(it)))
                    .collect();
                writeln!(formatter, "    {}", format!("{cells}{place}").trim_end())?;
            }
        }
        Ok(())
    }
}

/// A paragraph in lines that fit a terminal. Code is not broken.
fn wrapped(paragraph: &str) -> Vec<String> {
    const WIDTH: usize = 88;
    let mut is_in_code = false;
    let words = paragraph.split(|character| {
        is_in_code ^= character == '`';
        character == ' ' && !is_in_code
    });
    let mut lines = Vec::<String>::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                line.extend([" ", word])
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
