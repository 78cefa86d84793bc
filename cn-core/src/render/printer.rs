//! Prints values as source text that parses back, or as LaTeX.

use cn_syntax::{Name, Sign, deeper};

use super::bound_names::{BoundNames, TakenNames};
use super::notation::{Notation, Signs, append};
use super::operations::{Level, Operand};
use super::order::{Constructors, Next};
use super::plain::Marks;
use super::suc_heads::SucHeads;
use crate::algebra::{Condition, Leaf, Packing, Piece, Word};
use crate::diagnostic::Detail;
use crate::number::{Member, Members, Number, OpenTerm, Role, Tail, Value};

#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub text: String,
    /// Starts and ends, in characters.
    pub marks: Vec<[usize; 2]>,
    pub elided: bool,
}

impl Text {
    pub(crate) fn labelled(self, label: impl Into<String>) -> Detail {
        Detail { label: label.into(), term: self.text, marks: self.marks }
    }

    /// The text, unless part of it is left out.
    pub(crate) fn whole(self) -> Option<String> {
        (!self.elided).then_some(self.text)
    }
}

/// Says whether to mark a condition, given the component of the tuple that it is in and its role.
type Marker<'a> = &'a dyn Fn(usize, Role, &Condition) -> bool;

/// Takes the next piece of text, and says whether it wants more.
type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> bool;

pub(crate) struct Printer<'a> {
    pub(super) notation: Notation,
    pub(super) signs: &'static Signs,
    limit: u32,
    max_length: usize,
    in_natural_order: bool,
    marker: Option<Marker<'a>>,
    pub(super) plain_marks: Marks,
    write: Option<Sink<'a>>,
    component: usize,
    pub(super) bound_names: BoundNames,
    families: [Option<Family>; KNOWN_FAMILIES],
    bytes: Vec<u8>,
    marks: Vec<[usize; 2]>,
    elided: bool,
    is_stopped: bool,
}

/// Constructors are left out past the greatest length. The zero may take this many bytes more.
const GRACE: usize = 100;
/// From this many on, a number is worth a loop of its own.
const MANY_SUCS: usize = 64;
const WRITE_AT: usize = 1 << 16;

/// A cached spelling of the symbols that share a name and a sign. For a variable the sign is
/// `None`.
type Family = (u32, Name, Option<Option<Sign>>);
const KNOWN_FAMILIES: usize = 16;

impl<'a> Printer<'a> {
    pub(crate) fn new(notation: Notation, limit: u32, max_length: usize) -> Self {
        Self {
            notation,
            signs: notation.signs(),
            limit,
            max_length,
            in_natural_order: false,
            marker: None,
            plain_marks: Marks::default(),
            write: None,
            component: 0,
            bound_names: BoundNames::default(),
            families: [None; KNOWN_FAMILIES],
            bytes: Vec::with_capacity(128),
            marks: Vec::new(),
            elided: false,
            is_stopped: false,
        }
    }

    pub(crate) fn at_most(self, length: usize) -> Self {
        Self { max_length: self.max_length.min(length), ..self }
    }

    pub(crate) fn in_natural_order(self) -> Self {
        Self { in_natural_order: true, ..self }
    }

    pub(crate) fn avoiding(self, taken: Option<TakenNames>) -> Self {
        Self { bound_names: BoundNames::avoiding(taken), ..self }
    }

    pub(crate) fn marking(self, marker: Marker<'a>) -> Self {
        Self { marker: Some(marker), ..self }
    }

    pub(crate) fn writing_to(self, write: Sink<'a>) -> Self {
        Self { write: Some(write), max_length: usize::MAX, ..self }
    }

    pub(crate) fn print(mut self, value: &Value) -> Text {
        if self.in_natural_order {
            self.value(&value.in_natural_order(), Level::Where);
        } else {
            self.value(value, Level::Where);
        }
        self.finish()
    }

    pub(crate) fn suc(mut self, condition: &Condition) -> String {
        self.push("(");
        self.member(Some(Member::from(condition)), Role::Plus);
        self.push(self.signs.suc);
        self.finish().text
    }

    pub(crate) fn zero_below_constructors(mut self, condition: &Condition) -> String {
        self.push(self.signs.space);
        self.member(Some(Member::from(condition)), Role::Zero);
        self.push(self.signs.zero);
        self.finish().text
    }

    pub(super) fn finish(mut self) -> Text {
        if self.write.is_some() {
            self.flush();
        }
        let text = String::from_utf8(self.bytes).expect("only whole characters are printed");
        self.marks.sort_unstable();
        self.marks.dedup_by(|inner, outer| inner[0] < outer[1]);
        let (mut byte, mut character) = (0, 0);
        for end in self.marks.as_flattened_mut() {
            character += text[byte..*end].chars().count();
            (byte, *end) = (*end, character);
        }
        Text { text, marks: self.marks, elided: self.elided }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, text: &str) {
        if !self.is_stopped {
            append(&mut self.bytes, text);
        }
    }

    fn flush(&mut self) {
        if let Some(write) = &mut self.write {
            self.is_stopped |= !write(&self.bytes);
            self.bytes.clear();
        }
    }

    /// Whether there is no room for anything more. The first time, that is shown.
    #[inline(always)]
    pub(super) fn must_stop(&mut self) -> bool {
        if self.bytes.len() >= WRITE_AT && self.write.is_some() {
            self.flush();
        }
        if self.bytes.len().saturating_sub(GRACE) > self.max_length {
            self.push(self.signs.elision);
            (self.elided, self.is_stopped) = (true, true);
        }
        self.is_stopped
    }

    #[inline]
    pub(super) fn mark_if(&mut self, marked: bool, start: usize) {
        if marked && self.write.is_none() && start < self.bytes.len() {
            self.marks.push([start, self.bytes.len()]);
        }
    }

    pub(super) fn parenthesized(&mut self, needed: bool, inside: impl FnOnce(&mut Self)) {
        self.push(if needed { "(" } else { "" });
        inside(self);
        self.push(if needed { ")" } else { "" });
    }

    fn value(&mut self, value: &Value, level: Level) {
        match value {
            _ if self.must_stop() => {}
            Value::Number(number) => match &number.tail {
                Tail::Open(term) if number.is_bare_tail() => deeper(|| self.term(term, level)),
                _ => self.parenthesized(level > Level::Prefix, |printer| printer.number(number)),
            },
            Value::Tuple(components) => self.list(components.len(), |printer, index| {
                printer.component = index;
                printer.value(&components[index], Level::Sum);
            }),
            Value::Condition(placed) => self.condition(&placed.condition, placed.depth, &[]),
            // Thunks are read back before anything is printed.
            Value::Thunk(_) | Value::Moved => self.push(self.signs.elision),
        }
    }

    /// Leaves out the next `count` constructors if there is no room for them, and says whether it
    /// has.
    #[inline(always)]
    pub(super) fn elides_constructors(&mut self, count: usize) -> bool {
        let is_full = self.bytes.len() > self.max_length;
        if is_full {
            self.elided = true;
            self.push(&match self.notation {
                Notation::Latex => self.signs.elision.to_owned(),
                _ => format!(" … {count} more …"),
            });
        }
        is_full
    }

    pub(super) fn length(&self) -> usize {
        self.bytes.len()
    }

    /// Whether nothing is marked, left out or respelled.
    fn prints_in_full(&self) -> bool {
        self.notation == Notation::Ascii && self.max_length == usize::MAX && self.marker.is_none()
    }

    /// The loop of [`Printer::number`] for the usual large result, with nothing to decide in it.
    #[inline(never)]
    fn plain_sucs(&mut self, sucs: &mut Members) {
        let mut heads = SucHeads::default();
        while !self.must_stop()
            && let Some(member) = sucs.next()
        {
            let Condition::Leaf(leaf) = *member.condition else {
                self.push("(");
                self.member(Some(member), Role::Plus);
                self.push(self.signs.suc);
                continue;
            };
            heads.write(leaf.symbol, &mut self.bytes);
            if !(leaf.word.is_empty() && member.copy.is_empty()) {
                self.bytes.push(b'^');
                leaf.word.spell_onto(&mut self.bytes);
                self.bytes.extend_from_slice(member.copy);
            }
            self.bytes.extend_from_slice(b" suc)");
        }
    }

    fn number(&mut self, number: &Number) {
        let mut constructors = Constructors::of(number);
        let mut left = number.suc_count() + number.ann_count();
        if number.suc_count() >= MANY_SUCS && number.ann_count() == 0 && self.prints_in_full() {
            self.plain_sucs(&mut constructors.sucs);
        }
        while let Some(next) = constructors.peek()
            && !self.must_stop()
        {
            let start = self.bytes.len();
            if self.elides_constructors(left) {
                break;
            }
            self.push("(");
            let marked = if next == Next::Suc {
                let marked = self.member(constructors.sucs.next(), Role::Plus);
                self.push(self.signs.suc);
                marked
            } else {
                let plus = self.member(constructors.anns.next(), Role::Plus);
                self.push(", ");
                let minus = self.member(constructors.anns.next(), Role::Minus);
                self.push(self.signs.ann);
                plus || minus
            };
            self.mark_if(marked, start);
            left -= 1;
        }
        let follows_constructor = !number.is_bare_tail();
        match &number.tail {
            Tail::Zero(condition) => {
                self.push(if follows_constructor { self.signs.space } else { "" });
                let start = self.bytes.len();
                let marked = self.member(Some(Member::from(condition)), Role::Zero);
                self.push(self.signs.zero);
                self.mark_if(marked, start);
            }
            Tail::Open(term) => {
                self.push(if starts_tight(term) { "" } else { self.signs.space });
                deeper(|| self.term(term, Level::Prefix));
            }
        }
    }

    /// Prints a constructor's condition, wrapped to size 1, and says whether to mark the
    /// constructor.
    #[inline(always)]
    fn member(&mut self, member: Option<Member>, role: Role) -> bool {
        let Some(member) = member else { return false };
        match &*member.condition {
            Condition::Leaf(leaf) => self.leaf(*leaf, member.copy),
            compound => self.condition(compound, compound.brackets_needed(self.limit), member.copy),
        }
        self.marker.is_some_and(|marker| marker(self.component, role, &member.to_condition()))
    }

    fn condition(&mut self, condition: &Condition, depth: u32, copy: &[u8]) {
        if condition.is_neutral() {
            return self.push("I");
        }
        let leaves = condition.leaves_in_natural_order_under(copy);
        if depth == 1 && condition.fits_one_bracket(self.limit) {
            for (index, it) in leaves.iter().enumerate() {
                self.push(if index == 0 { self.signs.open_bracket } else { self.signs.space });
                self.leaf(it.leaf, copy);
            }
            return self.push(self.signs.close_bracket);
        }
        let mut follows_item = false;
        for piece in Packing::of(condition, self.limit).pieces(depth) {
            if self.must_stop() {
                return;
            }
            self.push(if follows_item && !matches!(piece, Piece::Close) {
                self.signs.space
            } else {
                ""
            });
            follows_item = !matches!(piece, Piece::Open);
            match piece {
                Piece::Open => self.push(self.signs.open_bracket),
                Piece::Close => self.push(self.signs.close_bracket),
                Piece::Leaf(index) => self.leaf(leaves[index].leaf, copy),
            }
        }
    }

    #[inline(always)]
    fn leaf(&mut self, Leaf { symbol, word }: Leaf, copy: &[u8]) {
        let known = &mut self.families[symbol.family() as usize % KNOWN_FAMILIES];
        let (name, number) = match *known {
            Some((family, name, number)) if family == symbol.family() => (name, number),
            _ => {
                let (name, number) = symbol.spelled();
                *known = Some((symbol.family(), name, number.map(|it| it.1)));
                (name, number.map(|it| it.1))
            }
        };
        match number {
            _ if self.is_stopped => return,
            None => self.notation.write_name(name, &mut self.bytes),
            Some(sign) => self.notation.write_atom(name, symbol.index(), sign, &mut self.bytes),
        }
        self.exponent(word, copy);
    }

    #[inline(always)]
    pub(super) fn exponent(&mut self, word: Word, more: &[u8]) {
        if self.is_stopped || (word.is_empty() && more.is_empty()) {
            return;
        }
        let start = self.bytes.len();
        self.bytes.push(b'^');
        word.spell_onto(&mut self.bytes);
        self.bytes.extend_from_slice(more);
        let room = self.max_length.max(start).saturating_add(2 * GRACE);
        self.bytes.truncate(room);
        let is_cut = self.bytes.len() == room;
        self.notation.respell_exponent(start, &mut self.bytes);
        if is_cut {
            self.must_stop();
        }
    }

    /// An exponent on something that may end in one, which TeX would refuse.
    pub(super) fn outer_exponent(&mut self, word: Word, more: &[u8]) {
        self.push(if self.notation == Notation::Latex && self.bytes.ends_with(b"}") {
            "{}"
        } else {
            ""
        });
        self.exponent(word, more);
    }

    pub(super) fn name(&mut self, name: Name) {
        if !self.is_stopped {
            self.notation.write_name(name, &mut self.bytes);
        }
    }

    pub(super) fn atom(&mut self, name: Name, index: u32, sign: Option<Sign>) {
        if !self.is_stopped {
            self.notation.write_atom(name, index, sign, &mut self.bytes);
        }
    }

    fn term(&mut self, term: &OpenTerm, level: Level) {
        match term {
            _ if self.must_stop() => {}
            OpenTerm::Variable(name) => self.name(*name),
            OpenTerm::Bound(name) => self.name(self.bound_names.printed(*name)),
            OpenTerm::Where(names, operands) => self.sharing(names, operands, level),
            OpenTerm::Call(name, arguments) => self.call(*name, arguments, level),
            OpenTerm::Expansion(operands) => match &operands[0] {
                // `I` has size 0, and so cannot stand here.
                Value::Condition(placed) if placed.condition.is_neutral() => {
                    let bracket = [self.signs.open_bracket, "I", self.signs.close_bracket].concat();
                    self.expansion(|printer| printer.push(&bracket), &operands[1], level)
                }
                condition => {
                    self.expansion(|it| it.value(condition, Level::Sum), &operands[1], level)
                }
            },
            OpenTerm::Selection(index, operand) => self.selection(*index, &operand[0], level),
            OpenTerm::Copy(word, operand) => {
                self.value(&operand[0], Level::Primary);
                self.outer_exponent(*word, &[]);
            }
            OpenTerm::Below(operand) => self.value(&operand[0], level),
        }
    }
}

impl Operand for Value {
    fn print(&self, printer: &mut Printer, level: Level) {
        printer.value(self, level);
    }

    fn as_where(&self) -> Option<(Vec<Name>, &[Self])> {
        match self.open_tail() {
            Some(OpenTerm::Where(names, operands)) if self.as_number()?.is_bare_tail() => {
                Some((names.to_vec(), operands))
            }
            _ => None,
        }
    }
}

/// Whether the term follows a constructor without a space, as `x` and `(x + y)` do.
fn starts_tight(term: &OpenTerm) -> bool {
    match term {
        OpenTerm::Call(name, _) => name.is_operator(),
        OpenTerm::Expansion(_) | OpenTerm::Selection(..) => false,
        OpenTerm::Copy(_, operand) => match operand[0].open_tail() {
            Some(OpenTerm::Call(name, _))
                if operand[0].as_number().is_some_and(Number::is_bare_tail) =>
            {
                name.is_operator()
            }
            _ => true,
        },
        _ => true,
    }
}
