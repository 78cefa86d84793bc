//! A proof as LaTeX. Like all of `cn`'s LaTeX, it needs `amsmath` and nothing else.

use super::{Proof, ProofPart};
use crate::render::{aligned_blocks, fit_in_small_columns, latex_text, rows_after, widest};

/// A table in columns cannot be broken across pages.
const MOST_ROWS_IN_COLUMNS: usize = 20;

/// A proof that was made in [`Notation::Latex`](crate::Notation::Latex), as paragraphs and
/// displays.
pub fn latex_of_proof(proof: &Proof) -> String {
    let mut latex = format!(
        "\\par\\medskip\\noindent\\textbf{{Claim.}} \\texttt{{{}}}\n\n",
        latex_text(&proof.claim)
    );
    for part in &proof.parts {
        let paragraphs: Vec<String> = part.text.lines().map(prose).collect();
        let (heading, text) = (prose(&part.heading), paragraphs.join("\n"));
        latex += &format!("\\smallskip\\noindent\\textit{{{heading}.}}\n{text}\n{}\n", table(part));
    }
    format!("{{\\sloppy\n{latex}}}\n")
}

/// Code between backticks becomes mathematics.
fn prose(text: &str) -> String {
    let pieces = text.split('`').enumerate();
    pieces
        .map(|(index, it)| if index % 2 == 0 { latex_text(it) } else { format!("${it}$") })
        .collect()
}

/// In columns if they fit the page, and otherwise with each cell below its rule.
fn table(ProofPart { columns, rows, .. }: &ProofPart) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let headings: Vec<String> =
        columns.iter().map(|it| format!(r"\text{{{}}}", latex_text(it))).collect();
    let all = || [&headings].into_iter().chain(rows.iter().map(|row| &row.cells));
    let widest: Vec<&str> =
        (0..columns.len()).map(|column| widest(all().map(|it| &it[column]))).collect();
    if rows.len() <= MOST_ROWS_IN_COLUMNS && fit_in_small_columns(&widest) {
        let lines: Vec<String> = all().map(|cells| cells.join(" & ")).collect();
        let (layout, body) = ("l".repeat(columns.len()), lines[1..].join(" \\\\\n"));
        let array = format!(
            "\\begin{{array}}{{@{{}}{layout}@{{}}}}\n{} \\\\ \\hline\n{body}\n\\end{{array}}",
            lines[0]
        );
        return format!("{{\\small\n\\[\n{array}\n\\]\n}}\n");
    }
    let lines = rows.iter().flat_map(|row| {
        let others = row.cells.iter().zip(&headings).skip(1);
        let others = others.flat_map(|(cell, heading)| {
            rows_after(r"& \qquad", &format!(r"{heading}\colon {cell}"))
        });
        rows_after("&", &row.cells[0]).into_iter().chain(others)
    });
    aligned_blocks(&lines.collect::<Vec<_>>())
}
