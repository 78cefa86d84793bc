//! The paper's notation in LaTeX. It needs `amsmath` and nothing else, and any name stays a name.

use cn_syntax::{Atom, File, Item, Keyword, Name, NodeKind, Sign, Span, TokenKind};
use rustc_hash::FxHashMap;

use super::latex_lines::{aligned_blocks, estimated_width, fit_one_row, rows_after};
use crate::syntax::body_of;

/// Each letter with the name of its command.
const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa \
    λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi \
    ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi \
    ΩOmega";

/// A character for text mode. One that pdfLaTeX may not have is shown by its code point.
fn character(character: char) -> String {
    let greek = GREEK.split(' ').find_map(|entry| entry.strip_prefix(character));
    match (character, greek) {
        (_, Some(command)) => format!(r"\ensuremath{{\{command}}}"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!(r"\{character}"),
        ('\\' | '^' | '~' | '<' | '>' | '|' | '"', _) => {
            format!(r"\texttt{{\char{}}}", character as u32)
        }
        (' '..='~', _) => character.to_string(),
        ('À'..='ÿ', _) if !"ÐðÞþ×÷".contains(character) => character.to_string(),
        _ => format!("[U+{:04X}]", character as u32),
    }
}

/// Any words, for text mode.
pub(crate) fn latex_text(plain: &str) -> String {
    plain.chars().map(character).collect()
}

fn letters(letters: &str) -> String {
    match letters {
        "*" => r"\times ".to_owned(),
        "%" => r"\mathbin{\%}".to_owned(),
        _ if letters.len() == 1 && letters != "_" => letters.to_owned(),
        _ if letters.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
            format!(r"\mathit{{{letters}}}")
        }
        _ => format!(r"\textit{{{}}}", latex_text(letters)),
    }
}

/// A variable or a function, with final digits as a subscript and final primes as primes.
pub(crate) fn latex_name(name: Name) -> String {
    let unprimed = name.as_str().trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let (digits, primes) = (&unprimed[stem.len()..], &name.as_str()[unprimed.len()..]);
    let subscript = if digits.is_empty() { String::new() } else { format!("_{{{digits}}}") };
    let written = format!("{}{subscript}", letters(stem));
    // Braces keep a prime from meeting an exponent.
    if primes.is_empty() { written } else { format!("{{{written}{primes}}}") }
}

/// The paper writes `x.2+` as (x2+), so that the zero `x.0 0` does not read as x00. The dot stays
/// after a name that ends in a digit.
pub(super) fn atom(atom: Atom) -> String {
    let dot = if atom.name.as_str().ends_with(|c: char| c.is_ascii_digit()) { "." } else { "" };
    let sign = match atom.sign {
        None => "",
        Some(Sign::Plus) => "{+}",
        Some(Sign::Minus) => "{-}",
    };
    format!("({{{}}}{dot}{}{sign})", letters(atom.name.as_str()), atom.index)
}

/// The paper writes `a where v = b` as `a[v = b]`. This gives by offset the number of parentheses
/// that open a body, and the signs that close a body or its bindings.
fn marks_of_sharing(item: &Item) -> (FxHashMap<u32, usize>, FxHashMap<u32, String>) {
    let (mut before, mut after) = (FxHashMap::default(), FxHashMap::<u32, String>::default());
    for sharing in item.nodes().filter(|node| node.kind() == NodeKind::Where) {
        let body = body_of(sharing);
        let is_primary = match body.kind() {
            NodeKind::Call(function) => !function.is_operator(),
            NodeKind::Expansion | NodeKind::Selection(_) => false,
            kind => !kind.is_constructor(),
        };
        if !is_primary {
            *before.entry(body.span().start).or_default() += 1;
            after.entry(body.span().end).or_default().push(')');
        }
        after.entry(sharing.span().end).or_default().push(']');
    }
    (before, after)
}

/// The code in `span`, token by token.
pub(super) fn tokens(item: &Item, span: Span) -> String {
    use TokenKind as T;
    let mut atoms =
        item.nodes().filter(|node| span.covers(node.span())).filter_map(|node| match node.kind() {
            NodeKind::Atom(atom) => Some(atom),
            _ => None,
        });
    let (before, after) = marks_of_sharing(item);
    let mut latex = String::new();
    let mut previous = T::OpenParenthesis;
    for token in item.code().filter(|token| span.covers(token.span)) {
        let written = item.slice(token.span);
        let ends_factor = matches!(
            previous,
            T::ConditionVariable
                | T::Atom
                | T::Neutral
                | T::Exponent
                | T::CloseBracket
                | T::CloseParenthesis
        );
        if ends_factor
            && matches!(
                token.kind,
                T::ConditionVariable
                    | T::Atom
                    | T::Neutral
                    | T::OpenBracket
                    | T::Zero
                    | T::Suc
                    | T::Ann
            )
        {
            latex += r"\,";
        }
        latex += &"(".repeat(before.get(&token.span.start).copied().unwrap_or(0));
        latex += &match token.kind {
            T::Keyword if item.keyword(token) == Some(Keyword::Where) => "[".to_owned(),
            T::Defines => " = ".to_owned(),
            T::Name | T::ConditionVariable => latex_name(Name::new(written)),
            T::Operator => format!(" {} ", latex_name(Name::new(written))),
            T::Atom => atoms.next().map(atom).unwrap_or_default(),
            T::Exponent => {
                let word = Name::new(written.trim_matches(['^', '{', '}']));
                format!("{}^{{{word}}}", if previous == T::Exponent { "{}" } else { "" })
            }
            T::Zero | T::Suc | T::Ann | T::Shape => format!(r"\mathsf{{{written}}}"),
            T::Arrow => r" \to ".to_owned(),
            T::Expansion => r"{\rightarrow}".to_owned(),
            T::Selection => r"{\downarrow}".to_owned(),
            T::OpenBracket => r"\langle ".to_owned(),
            T::CloseBracket => r"\rangle ".to_owned(),
            T::Comma => ", ".to_owned(),
            _ => written.to_owned(),
        };
        latex += after.get(&token.span.end).map_or("", String::as_str);
        previous = token.kind;
    }
    latex
}

pub(crate) fn widest<'a>(formulas: impl Iterator<Item = &'a String>) -> &'a str {
    formulas
        .max_by(|a, b| estimated_width(a).total_cmp(&estimated_width(b)))
        .map_or("", String::as_str)
}

/// The rules of a file, as one `align*` for each run of a function's rules.
pub fn latex_of_rules(file: &File) -> String {
    let rules = file.items().iter().filter_map(|item| {
        let mut sides = item.sides().map(|side| tokens(item, side.span()));
        Some((item.head()?.0, sides.next()?, sides.next()?))
    });
    let rules: Vec<(Name, String, String)> = rules.collect();
    let blocks = rules.chunk_by(|a, b| a.0 == b.0).map(|rules| {
        let side_by_side = fit_one_row(&[
            widest(rules.iter().map(|it| &it.1)),
            widest(rules.iter().map(|it| &it.2)),
        ]);
        let rows = rules.iter().flat_map(|(_, left, right)| match side_by_side {
            true => vec![format!(r"{left} &\to {right}")],
            false if fit_one_row(&[left, right]) => vec![format!(r"& {left} \to {right}")],
            false => [rows_after("&", left), rows_after(r"& \quad \to", right)].concat(),
        });
        aligned_blocks(&rows.collect::<Vec<_>>())
    });
    blocks.collect()
}

/// Words as `\text`, in pieces that each fit a row.
pub(crate) fn text_rows(words: &str) -> Vec<String> {
    const CHARACTERS_IN_A_ROW: usize = 36;
    let characters: Vec<char> = words.chars().collect();
    let (mut rest, mut rows) = (&characters[..], Vec::new());
    while !rest.is_empty() {
        let most = rest.len().min(CHARACTERS_IN_A_ROW);
        let space = rest[..most].iter().rposition(|&it| it == ' ');
        let length = if most < rest.len() { space.map_or(most, |it| it + 1) } else { most };
        rows.push(format!(r"\text{{{}}}", latex_text(&String::from_iter(&rest[..length]))));
        rest = &rest[length..];
    }
    rows
}

/// A whole document around displayed formulas.
pub fn latex_document(body: &str) -> String {
    let preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n";
    format!("{preamble}\\begin{{document}}\n\\noindent\\mbox{{}}\n{body}\\end{{document}}\n")
}
