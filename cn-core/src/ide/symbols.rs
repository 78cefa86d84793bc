//! How the paper's symbols are typed. A test keeps this in step with the editors' table.

use cn_syntax::Name;

const SYMBOLS: [(&str, &[&str]); 15] = [
    ("→", &["to", "->", "rightarrow"]),
    ("⇒", &["=>", "Rightarrow"]),
    ("⟨", &["<", "langle"]),
    ("⟩", &[">", "rangle"]),
    ("⟨⟩", &["<>"]),
    ("≃", &["==", "simeq"]),
    ("≠", &["!=", "neq"]),
    ("⇝", &["~>", "leadsto"]),
    ("≺", &["prec"]),
    ("≤", &["le", "leq", "<="]),
    ("↓", &["down", "downarrow"]),
    ("ι", &["iota", "nat"]),
    ("×", &["times", "*"]),
    ("−", &["minus"]),
    ("⁻", &["^-"]),
];

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉";

/// Each abbreviation, with its backslash, and its symbol.
pub(super) fn abbreviations() -> impl Iterator<Item = (String, String)> {
    let named = SYMBOLS.iter().flat_map(|(symbol, names)| {
        names.iter().map(move |name| (format!("\\{name}"), (*symbol).to_owned()))
    });
    let digits = [('^', RAISED), ('_', LOWERED)].into_iter().flat_map(|(sign, symbols)| {
        let pairs = (0..10).zip(symbols.chars());
        pairs.map(move |(digit, symbol)| (format!("\\{sign}{digit}"), symbol.to_string()))
    });
    named.chain(digits)
}

/// A sentence that says how to type the symbol in a token, if it has one.
pub(super) fn how_to_type(token: &str) -> Option<String> {
    if let Some((symbol, names)) = SYMBOLS.iter().find(|(symbol, _)| *symbol == token) {
        let names: Vec<String> = names.iter().map(|name| format!("`\\{name}`")).collect();
        return Some(format!("Type `{symbol}` as {}.", names.join(" or ")));
    }
    [('^', RAISED), ('_', LOWERED)].into_iter().find_map(|(sign, symbols)| {
        let from_first = token[token.find(|it| symbols.contains(it))?..].chars();
        let run: String = from_first.take_while(|it| symbols.contains(*it)).take(40).collect();
        Some(format!("Type `{run}` as `\\{sign}{}`.", Name::new(&run)))
    })
}
