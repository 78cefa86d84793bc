//! Breaks LaTeX formulas into rows that fit a page. TeX breaks no displayed formula by itself, and
//! the packages that do so disturb others. So widths are estimated here, a little too high.

use std::fmt::Write;

/// In points, at a size of 10. The class `article` has 345, and a row may start with a relation.
const ROW_WIDTH: f32 = 300.0;
/// `amsmath` holds a whole block in memory twice, so a long one would end the run.
const ROWS_IN_A_BLOCK: usize = 100;
const LETTERS_IN_AN_EXPONENT: usize = 30;
/// How much of a row may stay empty so that it ends at a better place.
const SLACK: f32 = 120.0;

fn command_width(command: &str) -> f32 {
    match command {
        "," => 1.7,
        ";" => 2.8,
        "langle" | "rangle" => 3.9,
        "mathsf" | "mathit" | "textit" | "text" | "texttt" | "ensuremath" | "mathbin" => 0.0,
        "to" | "simeq" | "dots" => 15.6,
        "times" | "%" => 13.0,
        "qquad" => 20.0,
        _ => 10.0,
    }
}

fn character_width(character: char) -> f32 {
    match character {
        ' ' | '{' | '}' | '^' | '_' => 0.0,
        '(' | ')' | '[' | ']' | '.' | '\'' => 3.9,
        ',' | '0'..='9' => 5.0,
        '+' | '-' | '=' => 12.3,
        'M' | 'W' => 11.0,
        'm' | 'w' | 'A'..='Z' => 9.1,
        _ => 6.0,
    }
}

/// The commands and the other characters of a formula.
fn tokens(mut formula: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let letters = |it: &str| it.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(it.len());
        let length = match formula.strip_prefix('\\') {
            Some(rest) => 1 + letters(rest).max(rest.len().min(1)),
            None => formula.chars().next()?.len_utf8(),
        };
        let (token, rest) = formula.split_at(formula.ceil_char_boundary(length));
        formula = rest;
        Some(token)
    })
}

fn token_width(token: &str) -> f32 {
    token.strip_prefix('\\').map_or_else(|| token.chars().map(character_width).sum(), command_width)
}

pub(crate) fn fit_one_row(parts: &[&str]) -> bool {
    parts.iter().map(|part| estimated_width(part)).sum::<f32>() <= ROW_WIDTH
}

/// Whether the parts fit across the page in an `array` of the size `\small`.
pub(crate) fn fit_in_small_columns(parts: &[&str]) -> bool {
    const PAGE_WIDTH: f32 = 345.0;
    const GAP: f32 = 10.0;
    parts.iter().map(|part| 0.93 * estimated_width(part) + GAP).sum::<f32>() - GAP <= PAGE_WIDTH
}

pub(super) fn estimated_width(formula: &str) -> f32 {
    tokens(formula).map(token_width).sum()
}

/// `^{0101…}` as several exponents side by side, between which a row can end.
fn with_short_exponents(formula: &str) -> String {
    let mut parts = formula.split("^{");
    let mut short = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (word, rest) = part.split_at(part.find(|it| !"01-".contains(it)).unwrap_or(part.len()));
        let pieces = word.as_bytes().chunks(LETTERS_IN_AN_EXPONENT).map(String::from_utf8_lossy);
        let _ = write!(short, "^{{{}{rest}", pieces.collect::<Vec<_>>().join("}{}^{"));
    }
    short
}

/// How well a row can end between two parts of a formula: 0 between constructors or operands, 1
/// between factors, and 2 within a run of parentheses or exponents.
fn break_rank(done: &str, rest: &str) -> Option<usize> {
    let ends = |ends: &[&str]| ends.iter().any(|end| done.ends_with(end));
    let starts = |starts: &[&str]| starts.iter().any(|start| rest.starts_with(start));
    let ends_constructor = ends(&["suc})", "ann})"]) && !starts(&["^", ")"]);
    if ends_constructor || starts(&[" + ", " - ", r" \times"]) {
        Some(0)
    } else if ends(&[r"\,", ", ", r"{\rightarrow}"]) && !starts(&[r"\mathsf"]) {
        Some(1)
    } else {
        starts(&["(", ")", "[", r"\langle", r"\rangle", "{}^"]).then_some(2)
    }
}

/// A formula as rows that fit. A row never ends within braces.
fn rows(formula: &str) -> Vec<String> {
    if fit_one_row(&[formula]) {
        return vec![formula.to_owned()];
    }
    let formula = with_short_exponents(formula);
    let (mut rows, mut rest) = (Vec::new(), formula.as_str());
    while let Some(end) = row_end(rest) {
        rows.push(rest[..end].to_owned());
        rest = &rest[end..];
    }
    rows.push(rest.to_owned());
    rows
}

/// `None` if all the rest goes into one row.
fn row_end(formula: &str) -> Option<usize> {
    let (mut offset, mut width, mut braces) = (0, 0.0, 0usize);
    // By rank, the last place so far, with the width up to it.
    let mut breaks = [None::<(usize, f32)>; 3];
    for token in tokens(formula) {
        let (done, rest) = formula.split_at(offset);
        if braces == 0
            && width > 0.0
            && let Some(rank) = break_rank(done, rest)
        {
            breaks[rank] = Some((offset, width));
        }
        match token {
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            _ => {}
        }
        (offset, width) = (offset + token.len(), width + token_width(token));
        if width > ROW_WIDTH {
            let near = breaks.iter().flatten().find(|(_, before)| width - before < SLACK);
            if let Some((end, _)) = near.or(breaks.iter().flatten().last()) {
                return Some(*end);
            }
        }
    }
    None
}

/// Rows, each with its `&`, as one `align*` or several.
pub(crate) fn aligned_blocks(rows: &[String]) -> String {
    let block =
        |rows: &[String]| format!("\\begin{{align*}}\n{}\n\\end{{align*}}\n", rows.join(" \\\\\n"));
    rows.chunks(ROWS_IN_A_BLOCK).map(block).collect()
}

/// The rows of a formula after `start`, which holds the `&`. Those after the first are indented.
pub(crate) fn rows_after(start: &str, formula: &str) -> Vec<String> {
    let starts = [start].into_iter().chain(std::iter::repeat(r"& \quad{}"));
    starts.zip(rows(formula)).map(|(start, row)| format!("{start} {}", row.trim())).collect()
}

/// A term in LaTeX for math mode, on one line of text. If it is too wide, it becomes an `aligned`.
pub fn latex_formula(term: &str) -> String {
    if fit_one_row(&[term]) {
        return term.to_owned();
    }
    format!(r"\begin{{aligned}} {} \end{{aligned}}", rows_after("&", term).join(r" \\ "))
}

/// A term in LaTeX as a displayed formula, which may run over lines and pages.
pub fn latex_display(term: &str) -> String {
    if fit_one_row(&[term]) {
        format!("\\[ {term} \\]\n")
    } else {
        aligned_blocks(&rows_after("&", term))
    }
}
