//! Where each word of a rule, query or `let` stands: in a condition or in a number.

use super::words::MINUS;
use crate::{Keyword, Name, Span, Token, TokenKind as T};

/// The role of a pair of brackets or parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Enclosure {
    Call,
    /// A term in parentheses, or a tuple.
    Term,
    Constructor,
    /// A bracket, or a condition in parentheses.
    Condition,
    /// The square brackets of a ground number.
    Shape,
    /// A bracket or parenthesis that is never closed, so its role is unknown.
    Open,
}

/// An item's words, and the brackets around each.
pub(super) struct Places<'a> {
    pub text: &'a str,
    /// The words. One that joins a condition and a constructor, as `Xsuc` does, is cut down to the
    /// condition.
    pub words: Vec<Token>,
    /// The index of each word that was cut down, and the span of its constructor.
    pub joined: Vec<(usize, Span)>,
    /// The index of the arrow between the sides of a rule, or of a claim that has no relation.
    pub middle_arrow: Option<usize>,
    /// The function of a rule.
    pub function: Option<Name>,
    /// For each word, the index of the innermost opening word around it. A closing word is inside.
    openers: Vec<Option<usize>>,
    /// By the index of the opening word.
    enclosures: Vec<Enclosure>,
}

impl<'a> Places<'a> {
    /// `None` for an item without terms.
    pub(super) fn of(text: &'a str, words: Vec<Token>) -> Option<Self> {
        let first = words.first()?;
        if first.kind == T::Keyword && &text[first.span.range()] != Keyword::Let.as_str() {
            return None;
        }
        let (openers, closers) = pair_up(&words);
        let enclosures = vec![Enclosure::Open; words.len()];
        let joined = Vec::new();
        let mut places =
            Self { text, words, joined, middle_arrow: None, function: None, openers, enclosures };
        if places.is_rule() || places.lacks_relation() {
            places.middle_arrow = places.outermost(T::Arrow);
        }
        if places.is_rule() {
            let is_prefix =
                (places.kind(0), places.kind(1)) == (Some(T::Name), Some(T::OpenParenthesis));
            let function = if is_prefix { Some(0) } else { places.outermost(T::Operator) };
            places.function = function.map(|it| Name::new(places.written(it)));
        }
        for (opener, closer) in closers.into_iter().enumerate() {
            if let Some((closer, commas)) = closer {
                places.enclosures[opener] = places.classify(opener, closer, commas);
            }
        }
        Some(places)
    }

    fn outermost(&self, kind: T) -> Option<usize> {
        (0..self.words.len()).find(|&it| self.words[it].kind == kind && self.openers[it].is_none())
    }

    pub(super) fn is_rule(&self) -> bool {
        !matches!(self.words[0].kind, T::QueryWord | T::Keyword)
    }

    pub(super) fn is_claim(&self) -> bool {
        Keyword::named(self.written(0)).is_some_and(Keyword::is_claim)
    }

    /// Whether this is a claim that needs a relation and has none.
    pub(super) fn lacks_relation(&self) -> bool {
        // Before anything else, `total` may be a name whose relation is misspelt.
        let needs_none = Keyword::named(self.written(1)).is_some_and(Keyword::claims_termination)
            && matches!(self.kind(2), Some(T::Name | T::ConditionVariable | T::OpenBracket));
        self.is_claim() && !needs_none && !self.words.iter().any(|word| word.kind.is_relation())
    }

    pub(super) fn is_on_left_side(&self, index: usize) -> bool {
        self.is_rule() && self.middle_arrow.is_none_or(|arrow| index < arrow)
    }

    pub(super) fn kind(&self, index: usize) -> Option<T> {
        self.words.get(index).map(|word| word.kind)
    }

    pub(super) fn kind_before(&self, index: usize) -> Option<T> {
        self.kind(index.checked_sub(1)?)
    }

    pub(super) fn written(&self, index: usize) -> &'a str {
        self.words.get(index).map_or("", |word| &self.text[word.span.range()])
    }

    pub(super) fn touches_next(&self, index: usize) -> bool {
        self.words.get(index + 1).is_some_and(|next| next.span.start == self.words[index].span.end)
    }

    pub(super) fn enclosure(&self, index: usize) -> Option<Enclosure> {
        self.openers[index].map(|opener| self.enclosures[opener])
    }

    pub(super) fn is_in_condition(&self, index: usize) -> bool {
        matches!(self.enclosure(index), Some(Enclosure::Condition | Enclosure::Constructor))
    }

    /// The index of the next word that is no exponent.
    pub(super) fn past_exponents(&self, index: usize) -> usize {
        let later = self.words[index + 1..].iter();
        index + 1 + later.take_while(|word| word.kind == T::Exponent).count()
    }

    /// The index of the nearest earlier word that is no exponent.
    pub(super) fn before_exponents(&self, index: usize) -> Option<usize> {
        self.words[..index].iter().rposition(|word| word.kind != T::Exponent)
    }

    /// Whether the word is an arrow or `=>` that can only stand between a condition and a number.
    pub(super) fn is_expansion(&self, index: usize) -> bool {
        match self.kind(index) {
            Some(T::Expansion) => true,
            Some(T::Arrow) => !self.is_on_left_side(index) && Some(index) != self.middle_arrow,
            _ => false,
        }
    }

    /// Whether the words before `index` end in a condition.
    pub(super) fn follows_condition(&self, index: usize) -> bool {
        let Some(last) = self.before_exponents(index) else { return false };
        match self.words[last].kind {
            T::ConditionVariable | T::Atom | T::Neutral | T::CloseBracket => true,
            T::CloseParenthesis => self.enclosure(last) == Some(Enclosure::Condition),
            T::Name => atom_parts(self.written(last)).is_some(),
            _ => false,
        }
    }

    /// Whether the word at `index` may be the paper's inverse, as in `A−`. That is a minus outside
    /// a rule, with no space before it. It is a subtraction instead if it has an operand and the
    /// word before `end` could end a number.
    pub(super) fn may_be_inverse(&self, index: usize, end: usize) -> bool {
        let has_operand =
            self.starts_operand(index + 1) || self.kind(index + 1) == Some(T::Integer);
        let may_be_number = end.checked_sub(1).is_none_or(|last| {
            self.written(last).ends_with('0') || self.kind(last) == Some(T::Name)
        });
        !self.is_rule()
            && self.kind(index) == Some(T::Operator)
            && self.written(index).starts_with(MINUS)
            && self.touches_next(index - 1)
            && !(may_be_number && has_operand)
    }

    fn classify(&mut self, opener: usize, closer: usize, commas: usize) -> Enclosure {
        match (self.words[opener].kind, self.kind_before(opener)) {
            (T::OpenBracket, _) => return Enclosure::Condition,
            (T::OpenSquare, _) => return Enclosure::Shape,
            _ if self.is_in_condition(opener) => return Enclosure::Condition,
            (_, Some(T::Name)) => return Enclosure::Call,
            _ => {}
        }
        let next = self.past_exponents(closer);
        let ends_condition = matches!(self.kind(next), Some(T::Integer | T::Suc | T::Ann))
            || ((self.is_expansion(next) || self.may_be_inverse(next, closer))
                && self.follows_condition(closer));
        if matches!(self.kind(closer - 1), Some(T::Suc | T::Ann))
            || (!ends_condition && self.split_constructor(closer - 1, commas, next))
        {
            Enclosure::Constructor
        } else if ends_condition || self.starts_operand(next) {
            Enclosure::Condition
        } else {
            Enclosure::Term
        }
    }

    fn starts_operand(&self, index: usize) -> bool {
        matches!(
            self.kind(index),
            Some(T::Name | T::ConditionVariable | T::Atom | T::OpenParenthesis | T::OpenBracket)
        )
    }

    /// Splits `Xsuc` or `x3suc`, if it is the word at `index`.
    fn split_constructor(&mut self, index: usize, commas: usize, next: usize) -> bool {
        let constructor = if commas == 0 { "suc" } else { "ann" };
        let Some(condition) = self.written(index).strip_suffix(constructor) else { return false };
        let is_condition = match self.words[index].kind {
            T::ConditionVariable => true,
            _ => atom_parts(condition).is_some() && self.starts_operand(next),
        };
        if is_condition {
            let span = &mut self.words[index].span;
            let whole_end = std::mem::replace(&mut span.end, span.start + condition.len() as u32);
            self.joined.push((index, Span { start: span.end, end: whole_end }));
        }
        is_condition
    }
}

/// The name and the digits of a word like `x3`, as the paper writes the atom `x.3`.
pub(super) fn atom_parts(word: &str) -> Option<(&str, &str)> {
    let name = word.trim_end_matches(|it: char| it.is_ascii_digit());
    (name.len() < word.len() && !name.is_empty() && !name.ends_with('_'))
        .then(|| word.split_at(name.len()))
}

/// The index of a closing word, and the number of commas directly inside its pair.
type Closer = (usize, usize);

/// Matches brackets and parentheses. Gives for each word the innermost opening word around it, and
/// for each opening word its closing one.
fn pair_up(words: &[Token]) -> (Vec<Option<usize>>, Vec<Option<Closer>>) {
    let (mut openers, mut closers) = (Vec::new(), vec![None; words.len()]);
    let mut open = Vec::<(usize, usize)>::new();
    for (index, word) in words.iter().enumerate() {
        openers.push(open.last().map(|(opener, _)| *opener));
        if word.kind.opens() {
            open.push((index, 0));
        } else if let (T::Comma, Some((_, commas))) = (word.kind, open.last_mut()) {
            *commas += 1;
        } else if let Some((opener, commas)) = open.pop_if(|_| word.kind.closes()) {
            closers[opener] = Some((index, commas));
        }
    }
    (openers, closers)
}
