//! Explains numerals such as `3`. CN has none, because every constructor needs a condition.

use std::collections::HashSet;

use super::paper::is_operator_atom;
use super::places::{Enclosure, Places};
use super::{Candidate, Certainty, replaced};
use crate::expected::excerpt;
use crate::{Keyword, Span, TokenKind as T};

pub(crate) const NUMERALS_HELP: &str =
    "there are no plain numerals: write `X 0` for a zero, or `x[3]` for a ground number";

/// Reports the first numeral. Outside a rule, its fix turns every numeral into a ground number with
/// a new name.
pub(super) fn candidate(places: &Places) -> Option<Candidate> {
    let mut numerals = in_terms(places);
    numerals.retain(|&index| is_numeral(places, index));
    let first = *numerals.first()?;
    let message =
        format!("expected a term, found the numeral `{}`", excerpt(places.written(first)));
    let found =
        Candidate::new(places.words[first].span, message, Certainty::Never).help(NUMERALS_HELP);
    if places.is_rule() || numerals.iter().any(|&index| places.is_in_condition(index)) {
        return Some(found);
    }
    let mut replacements = Vec::new();
    // Ground numbers with different names are never equal, so `t == 3` must mean `|t| == 3`.
    if let Some(value) = numerals.pop_if(|index| is_claimed_value(places, *index)) {
        let side = places.words[1].span.to(places.words[value - 2].span);
        replacements.extend([side.start, side.end].map(|it| (Span::empty(it), "|".to_owned())));
    }
    let ground_numbers = numerals.iter().zip(fresh_names(places)).map(|(&index, name)| {
        (places.words[index].span, format!("{name}[{}]", places.written(index)))
    });
    replacements.extend(ground_numbers);
    replacements.sort_by_key(|(span, _)| *span);

    let code = places.words.get(1)?.span.to(places.words.last()?.span);
    let respelled = replaced(&places.text[..code.end as usize], replacements.clone());
    let shown: Vec<&str> = respelled[code.start as usize..].split_whitespace().collect();
    Some(found.reading(&format!("Write `{}`", excerpt(&shown.join(" "))), replacements))
}

/// The indices of the words, without those where a claim has room for whole numbers: outside the
/// bars of a comparison of plain values, and in a precondition.
fn in_terms(places: &Places) -> Vec<usize> {
    let all = 0..places.words.len();
    if !places.is_claim() {
        return all.collect();
    }
    let is_if = |&index: &usize| {
        places.kind(index) == Some(T::Keyword) && places.written(index) == Keyword::If.as_str()
    };
    let claim = 0..all.clone().find(is_if).unwrap_or(all.end);
    let needs_terms = |index: usize| match places.words[index].kind {
        T::Operator => !matches!(places.written(index), "+" | "*" | "×"),
        T::Name | T::ConditionVariable | T::Atom | T::OpenParenthesis => true,
        kind => matches!(kind, T::Reaches | T::Unequal),
    };
    let has_bars = claim.clone().any(|index| places.words[index].kind == T::Bar);
    let is_on_terms = !has_bars && claim.clone().any(needs_terms);
    let mut is_in_bars = false;
    claim
        .filter(|&index| {
            is_in_bars ^= places.words[index].kind == T::Bar;
            is_in_bars || is_on_terms
        })
        .collect()
}

fn is_numeral(places: &Places, index: usize) -> bool {
    if places.kind(index) != Some(T::Integer)
        || places.kind(index + 1) == Some(T::Selection)
        || places.enclosure(index) == Some(Enclosure::Shape)
    {
        return false;
    }
    let Some(before) = places.before_exponents(index) else { return true };
    match places.words[before].kind {
        T::CloseParenthesis => places.enclosure(before) == Some(Enclosure::Constructor),
        T::Operator => !is_operator_atom(places, before),
        T::Equal | T::QueryWord | T::OpenParenthesis | T::Comma | T::Arrow | T::Expansion => true,
        T::Selection | T::Defines | T::Bar | T::Unequal | T::Reaches => true,
        _ => false,
    }
}

fn is_claimed_value(places: &Places, index: usize) -> bool {
    places.is_claim()
        && index > 2
        && places.kind_before(index) == Some(T::Equal)
        && matches!(places.kind(index + 1), None | Some(T::Keyword))
}

fn fresh_names(places: &Places) -> impl Iterator<Item = String> {
    let words = (0..places.words.len()).map(|index| places.written(index));
    let taken: HashSet<&str> = words.filter_map(|word| word.split('.').next()).collect();
    let letters = ["x", "y", "z", "u", "v", "w"].into_iter().map(String::from);
    let names = letters.chain((1..).map(|number| format!("n{number}")));
    names.filter(move |name| !taken.contains(name.as_str()))
}
