//! Prints the kernel's plain terms just as they stand, with no law applied.

use std::ops::Range;

use cn_kernel::{Condition, Letter, Operator, Tail, Term};
use cn_syntax::{Name, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use super::operations::{Level, Operand};
use super::printer::{Printer, Text};
use crate::algebra::{Word, spelled, written_sign};

/// The parts of a term to mark, known by their addresses.
#[derive(Default)]
pub(crate) struct Marks {
    /// Constructors by their places. The tail has the place after the last.
    ranges: FxHashMap<*const Term, Vec<Range<usize>>>,
    conditions: FxHashSet<*const Condition>,
}

impl Marks {
    /// The ranges of one term must come in their order.
    pub(crate) fn add(&mut self, term: &Term, places: Range<usize>) {
        self.ranges.entry(term).or_default().push(places);
    }

    pub(crate) fn add_condition(&mut self, condition: &Condition) {
        self.conditions.insert(condition);
    }

    fn of(&self, term: &Term) -> &[Range<usize>] {
        self.ranges.get(&std::ptr::from_ref(term)).map_or(&[], Vec::as_slice)
    }
}

impl Printer<'_> {
    pub(crate) fn print_plain(mut self, term: &Term, marks: Marks) -> Text {
        self.plain_marks = marks;
        term.print(&mut self, Level::Where);
        self.finish()
    }

    /// For a place in a list. There a `where` needs parentheses.
    pub(crate) fn print_plain_in_list(mut self, term: &Term) -> String {
        term.print(&mut self, Level::Sum);
        self.finish().text
    }

    fn plain_number(&mut self, term: &Term, marked: &[Range<usize>]) {
        let (count, mut start) = (term.constructors.len(), self.length());
        let mut marked = marked.iter().peekable();
        let mut place = 0;
        while place <= count && !self.must_stop() {
            if place < count && self.elides_constructors(count - place) {
                place = count;
            }
            if place == count && count > 0 && !starts_tight(&term.tail) {
                self.push(self.signs.space);
            }
            while marked.next_if(|range| range.end <= place).is_some() {}
            if marked.peek().is_some_and(|range| range.start == place) {
                start = self.length();
            }
            match term.constructors.get(place) {
                Some(constructor) => {
                    self.push("(");
                    self.plain_condition(constructor.plus());
                    if let Some(minus) = constructor.minus() {
                        self.push(", ");
                        self.plain_condition(minus);
                    }
                    self.push(constructor.minus().map_or(self.signs.suc, |_| self.signs.ann));
                }
                None => self.plain_tail(&term.tail, Level::Prefix),
            }
            place += 1;
            self.mark_if(marked.peek().is_some_and(|range| range.end == place), start);
        }
    }

    fn plain_tail(&mut self, tail: &Tail, level: Level) {
        match tail {
            Tail::Zero(condition) => {
                self.plain_condition(condition);
                self.push(self.signs.zero);
            }
            Tail::Condition(condition) => self.plain_condition(condition),
            Tail::Variable(name) => self.name(Name::new(name)),
            Tail::Bound(name) => self.name(self.bound_names.printed(Name::new(name))),
            Tail::Operation(operator, operands) => match operator {
                Operator::Copy(exponent) => self.plain_copy(&operands[0], exponent),
                Operator::Tuple => {
                    self.list(operands.len(), |it, index| operands[index].print(it, Level::Sum))
                }
                Operator::Selection(index) => self.selection(*index, &operands[0], level),
                Operator::Expansion => {
                    self.expansion(|it| operands[0].print(it, Level::Sum), &operands[1], level)
                }
                Operator::Call(name) => self.call(Name::new(name), operands, level),
                Operator::Where(names) => self.sharing(&interned(names), operands, level),
            },
        }
    }

    /// `(a^0)^1` is written `a^01`.
    fn plain_copy(&mut self, mut operand: &Term, exponent: &[Letter]) {
        let (start, mut exponents, mut is_marked) = (self.length(), vec![exponent], false);
        while let Tail::Operation(Operator::Copy(inner), below) = &operand.tail
            && operand.constructors.is_empty()
        {
            is_marked |= !self.plain_marks.of(operand).is_empty();
            exponents.push(inner);
            operand = &below[0];
        }
        operand.print(self, Level::Primary);
        let letters: Vec<u8> = exponents.into_iter().rev().flat_map(spelled).collect();
        self.outer_exponent(Word::EMPTY, &letters);
        self.mark_if(is_marked, start);
    }

    fn plain_condition(&mut self, condition: &Condition) {
        let start = self.length();
        let part = |printer: &mut Self, part: &Condition| {
            let is_product = matches!(part, Condition::Product(_));
            printer.parenthesized(is_product, |it| deeper(|| it.plain_condition(part)))
        };
        match condition {
            _ if self.must_stop() => {}
            Condition::Neutral => self.push("I"),
            Condition::Variable(name) => self.name(Name::new(name)),
            Condition::Atom(atom) => {
                self.atom(Name::new(&atom.name), atom.index, atom.sign.map(written_sign))
            }
            Condition::Product(factors) => {
                for (index, factor) in factors.iter().enumerate() {
                    self.push(if index > 0 { self.signs.space } else { "" });
                    part(self, factor);
                }
            }
            Condition::Bracket(inner) => {
                self.push(self.signs.open_bracket);
                deeper(|| self.plain_condition(inner));
                self.push(self.signs.close_bracket);
            }
            Condition::Raised(base, exponent) => {
                part(self, base);
                self.exponent(Word::EMPTY, &Vec::from_iter(spelled(exponent)));
            }
        }
        self.mark_if(self.plain_marks.conditions.contains(&std::ptr::from_ref(condition)), start);
    }
}

impl Operand for Term {
    fn print(&self, printer: &mut Printer, level: Level) {
        let (start, marked) = (printer.length(), printer.plain_marks.of(self).to_vec());
        if !self.constructors.is_empty() || matches!(self.tail, Tail::Zero(_)) {
            printer.parenthesized(level > Level::Prefix, |printer| {
                deeper(|| printer.plain_number(self, &marked))
            });
        } else if !printer.must_stop() {
            deeper(|| printer.plain_tail(&self.tail, level));
            printer.mark_if(!marked.is_empty(), start);
        }
    }

    fn as_where(&self) -> Option<(Vec<Name>, &[Self])> {
        match &self.tail {
            Tail::Operation(Operator::Where(names), operands) if self.constructors.is_empty() => {
                Some((interned(names), operands))
            }
            _ => None,
        }
    }
}

fn interned(names: &[String]) -> Vec<Name> {
    names.iter().map(|name| Name::new(name)).collect()
}

/// Whether the tail follows a constructor without a space, as `x` and `(x + y)` do.
fn starts_tight(mut tail: &Tail) -> bool {
    let mut is_copied = false;
    loop {
        match tail {
            Tail::Operation(Operator::Copy(_), operand) if operand[0].constructors.is_empty() => {
                (tail, is_copied) = (&operand[0].tail, true);
            }
            Tail::Operation(Operator::Call(name), _) => return Name::new(name).is_operator(),
            Tail::Zero(_) | Tail::Operation(Operator::Expansion | Operator::Selection(_), _) => {
                return is_copied;
            }
            _ => return true,
        }
    }
}
