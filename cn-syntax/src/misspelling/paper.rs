//! The paper's notation. It tells symbols apart by their type faces, where CN needs spaces and
//! dots.

use std::collections::HashSet;

use super::places::{Enclosure, Places, atom_parts};
use super::words::MINUS;
use super::{Candidate, Certainty};
use crate::expected::{BINDING_HELP, WHERE_HELP, excerpt};
use crate::{Keyword, Name, Span, TokenKind as T};

const SPACE_HELP: &str = "a space separates a condition from its constructor";
const DOT_HELP: &str = "the paper's atoms x3, x2+ and f1 are written `x.3`, `x.2+` and `f.1`";

pub(super) fn candidates(places: &Places) -> Vec<Candidate> {
    if let Some(declaration) = declaration(places) {
        return vec![declaration];
    }
    let all = || 0..places.words.len();
    let is_variable = |index: usize| match places.words[index].kind {
        T::ConditionVariable => !is_number(places, index) && !is_whole_side(places, index),
        T::Name => !is_atom(places, index),
        _ => false,
    };
    let variables: HashSet<&str> =
        all().filter(|&it| is_variable(it)).map(|it| places.written(it)).collect();
    let atoms = all().filter(|&it| places.kind(it) == Some(T::Name) && is_atom(places, it));
    let atom_names: HashSet<&str> =
        atoms.filter_map(|it| Some(atom_parts(places.written(it))?.0)).collect();
    let mut lacks_separator = if places.is_rule() {
        !places.words.iter().any(|word| word.kind == T::Arrow)
    } else {
        places.lacks_relation()
    };

    let mut found: Vec<Candidate> = places.joined.iter().map(|it| joined(places, *it)).collect();
    for index in all() {
        let is_variable_too = variables.contains(places.written(index));
        let separator = lacks_separator.then(|| wrong_separator(places, index)).flatten();
        lacks_separator &= separator.is_none();
        found.extend(separator.or_else(|| {
            match places.words[index].kind {
                T::ConditionVariable | T::Atom | T::Exponent => {
                    zero(places, index, is_variable_too)
                }
                T::Name => atom(places, index, is_variable_too)
                    .or_else(|| ground_zero(places, index, &atom_names)),
                T::Operator => operator_atom(places, index).or_else(|| inverse(places, index)),
                T::Arrow => expansion(places, index),
                _ => None,
            }
        }));
    }
    found
}

/// `+ : ι × ι → ι` for `fun + : ι × ι → ι`
fn declaration(places: &Places) -> Option<Candidate> {
    let span = places.words[0].span;
    (matches!(places.kind(0)?, T::Name | T::Operator) && places.kind(1)? == T::Colon).then(|| {
        let fun = Keyword::Fun;
        let right = format!("{fun} {}", excerpt(places.written(0)));
        let message = format!("a function's type starts with `{fun}`; write `{right}`");
        let found = Candidate::new(span, message, Certainty::IfTheItemParses);
        found.spelled(&right, Span::empty(span.start), &format!("{fun} "))
    })
}

fn one_name(span: Span, written: &str, right: &str, certainty: Certainty) -> Candidate {
    let message = format!("`{}` is one name; write `{}`", excerpt(written), excerpt(right));
    Candidate::new(span, message, certainty)
}

/// `(Xsuc)` for `(X suc)`
fn joined(places: &Places, (index, constructor): (usize, Span)) -> Candidate {
    let span = places.words[index].span.to(constructor);
    let right = format!("{} {}", places.written(index), &places.text[constructor.range()]);
    one_name(span, &places.text[span.range()], &right, Certainty::IfTheItemParses)
        .help(SPACE_HELP)
        .spelled(&right, Span::empty(constructor.start), " ")
}

/// Whether the word is all of a side that may be a condition, as in `#assert X0 == Y0`.
fn is_whole_side(places: &Places, index: usize) -> bool {
    let start = places.before_exponents(index + 1).unwrap_or(index);
    matches!(places.kind_before(start), Some(T::QueryWord | T::Equal | T::Unequal))
        && matches!(places.kind(index + 1), None | Some(T::Equal | T::Unequal | T::Keyword))
}

/// Whether the word ends a condition that stands where only a number can.
fn is_number(places: &Places, index: usize) -> bool {
    let ends_term = match places.kind(index + 1) {
        Some(T::Operator) => !places.may_be_inverse(index + 1, index + 1),
        None | Some(T::Comma | T::CloseParenthesis | T::Bar | T::Keyword) => true,
        Some(T::Arrow) => !places.is_expansion(index + 1),
        Some(kind) => kind.is_relation(),
    };
    ends_term
        && matches!(places.enclosure(index), None | Some(Enclosure::Call | Enclosure::Term))
        && places.follows_condition(index + 1)
        && !places.follows_condition(places.before_exponents(index + 1).unwrap_or(index))
        && !is_whole_side(places, index)
}

/// `X0` for `X 0`. It may also be a condition whose zero was forgotten.
fn zero(places: &Places, index: usize, is_variable_too: bool) -> Option<Candidate> {
    let (word, written) = (places.words[index], places.written(index));
    let condition = written.strip_suffix('0').filter(|it| !it.ends_with(['_', '^', '.']))?;
    let base = || places.before_exponents(index + 1).and_then(|it| places.kind(it));
    if !is_number(places, index) || base() == Some(T::Name) {
        return None;
    }
    let (split, whole) = (format!("{condition} 0"), format!("{written} 0"));
    let (inside, after) = (Span::empty(word.span.end - 1), Span::empty(word.span.end));
    if word.kind == T::ConditionVariable && !is_variable_too {
        let found = one_name(word.span, written, &split, Certainty::IfTheItemParses);
        return Some(found.help(SPACE_HELP).spelled(&split, inside, " "));
    }
    let [written, shown, other] = [written, &whole, &split].map(excerpt);
    let message = format!("after `{written}` a zero is missing; write `{shown}` or `{other}`");
    let found = Candidate::new(word.span, message, Certainty::Never).help(SPACE_HELP);
    Some(found.spelled(&whole, after, " 0").spelled(&split, inside, " "))
}

/// Whether the name stands where only a condition can.
fn is_atom(places: &Places, index: usize) -> bool {
    let next = places.past_exponents(index);
    let is_condition = match places.kind(next) {
        Some(T::OpenParenthesis | T::OpenSquare) => false,
        Some(T::Operator) => places.is_in_condition(index) && places.touches_next(index),
        Some(T::Integer) => places.written(next).ends_with('0'),
        _ => places.is_in_condition(index) || places.is_expansion(next),
    };
    is_condition && !places.is_on_left_side(index)
}

/// `x3` for `x.3`
fn atom(places: &Places, index: usize, is_variable_too: bool) -> Option<Candidate> {
    let (span, written) = (places.words[index].span, places.written(index));
    let (mut name, mut digits) = atom_parts(written)?;
    if !is_atom(places, index) {
        return None;
    }
    // In a rule of `f2`, `f21` is `f2.1`.
    let own_length = (name.len()..written.len())
        .take(10)
        .find(|&length| Some(Name::new(&written[..length])) == places.function);
    (name, digits) = own_length.map_or((name, digits), |length| written.split_at(length));
    let is_doubtful = is_variable_too || (places.is_rule() && own_length.is_none());
    let certainty = if is_doubtful { Certainty::Never } else { Certainty::IfTheItemParses };
    let right = format!("{name}.{digits}");
    let message = format!("`{}` is no condition; write `{}`", excerpt(written), excerpt(&right));
    let dot = Span::empty(span.start + name.len() as u32);
    Some(Candidate::new(span, message, certainty).help(DOT_HELP).spelled(&right, dot, "."))
}

/// `x00` for `x.0 0`, in a query or `let` that has other atoms of `x`. Anywhere else it is a
/// variable.
fn ground_zero(places: &Places, index: usize, atom_names: &HashSet<&str>) -> Option<Candidate> {
    let (span, written) = (places.words[index].span, places.written(index));
    let name =
        written.strip_suffix("00").filter(|it| atom_names.contains(it) && !places.is_rule())?;
    let right = format!("{name}.0 0");
    Some(
        one_name(span, written, &right, Certainty::IfTheItemParses)
            .help(DOT_HELP)
            .spelled(&right, span, &right),
    )
}

/// Whether the words from `index` on are like `+1` in a condition.
pub(super) fn is_operator_atom(places: &Places, index: usize) -> bool {
    let starts_factor = places.kind_before(index).is_some_and(|it| it.opens() || it == T::Comma)
        || (index > 0 && !places.touches_next(index - 1));
    let is_on_zero = places.written(index + 2) == "0";
    places.kind(index) == Some(T::Operator)
        && places.kind(index + 1) == Some(T::Integer)
        && places.touches_next(index)
        && starts_factor
        && (places.is_in_condition(index) || is_on_zero)
}

/// `+1` for `+.1`
fn operator_atom(places: &Places, index: usize) -> Option<Candidate> {
    is_operator_atom(places, index).then(|| {
        let (operator, digits) = (places.words[index].span, places.words[index + 1].span);
        let right = format!("{}.{}", places.written(index), excerpt(places.written(index + 1)));
        let message = format!("an atom has a dot; write `{right}`");
        let is_own = places.function == Some(Name::new(places.written(index)));
        let certainty = if is_own { Certainty::IfTheItemParses } else { Certainty::Never };
        let found = Candidate::new(operator.to(digits), message, certainty).help(DOT_HELP);
        found.spelled(&right, Span::empty(digits.start), ".")
    })
}

/// `⟨XY −⟩` for `⟨X Y⁻⟩`: copying from a PDF turns a raised minus into a plain one.
fn inverse(places: &Places, index: usize) -> Option<Candidate> {
    let (span, written) = (places.words[index].span, places.written(index));
    // The second minus of `A−−` has the same condition as the first.
    let first = index - usize::from(index > 0 && places.written(index - 1) == "−");
    let is_inverse = written.starts_with(MINUS)
        && (places.is_in_condition(index) || places.may_be_inverse(index, first))
        && places.follows_condition(first)
        && places.kind_before(first) != Some(T::Name);
    is_inverse.then(|| {
        let raised = if written == "-" { "^-" } else { "⁻" };
        let message = "an inverse is an exponent; write `^-`".to_owned();
        let ends_factor = places.kind(index + 1).is_none_or(|it| {
            it.closes()
                || it.is_relation()
                || matches!(it, T::Comma | T::Suc | T::Ann)
                || written != "-"
        });
        let certainty = if ends_factor { Certainty::IfTheItemParses } else { Certainty::Never };
        let gap = Span { start: places.words[index - 1].span.end, end: span.start };
        let is_blank = places.text[gap.range()].trim_matches(' ').is_empty();
        let replaced = if is_blank { gap.to(span) } else { span };
        Candidate::new(span, message, certainty).spelled(raised, replaced, raised)
    })
}

/// `X→y` for `X => y`
fn expansion(places: &Places, index: usize) -> Option<Candidate> {
    (places.is_expansion(index) && places.follows_condition(index)).then(|| {
        let message = "the paper's `X→y` is written `X => y`; write `=>`".to_owned();
        let before = if places.touches_next(index - 1) { " " } else { "" };
        let after = if places.touches_next(index) { " " } else { "" };
        let span = places.words[index].span;
        Candidate::new(span, message, Certainty::IfTheItemParses)
            .help("`->` and `→` stand only between the sides of a rule")
            .spelled("=>", span, &format!("{before}=>{after}"))
    })
}

/// For the `=` at `index`, where a rule has its arrow.
fn help_with_equals_sign(places: &Places, index: usize) -> &'static str {
    let is_in_names =
        |at: usize| matches!(places.words[at].kind, T::Name | T::Comma | T::CloseParenthesis);
    let is_tuple_from = |start| {
        places.kind(start) == Some(T::OpenParenthesis) && (start + 1..index).all(is_in_names)
    };
    if places.written(0) == Keyword::Where.as_str() && is_tuple_from(1) {
        WHERE_HELP
    } else if is_tuple_from(0) {
        BINDING_HELP
    } else {
        "a rule is written `a -> b`"
    }
}

/// Another sign in the place of the arrow of a rule, or of the relation of a claim.
fn wrong_separator(places: &Places, index: usize) -> Option<Candidate> {
    let (span, written) = (places.words[index].span, places.written(index));
    let (right, help, certainty) = match places.words[index].kind {
        _ if places.enclosure(index).is_some() => return None,
        // It may also be a `let` or a claim that lacks its first word.
        T::Defines if places.is_rule() && index > 1 => {
            ("->", help_with_equals_sign(places, index), Certainty::Never)
        }
        T::Defines if places.is_claim() => {
            ("==", "equality is written `==`", Certainty::IfTheItemParses)
        }
        T::Arrow if places.is_claim() => {
            ("~>", "`a ~> b` claims that `a` can be reduced to `b`", Certainty::Never)
        }
        _ => return None,
    };
    let message = format!("expected `{right}`, found `{written}`");
    Some(Candidate::new(span, message, certainty).help(help).spelled(right, span, right))
}
