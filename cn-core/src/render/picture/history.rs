//! What the picture shows: the inputs, and a card for each constructor of the result.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use cn_syntax::{Name, Sign, Spelling};

use super::style::LONGEST_LABEL;
use crate::algebra::{Condition, DeepLeaf, Symbol};
use crate::number::{Number, Tail, Value};
use crate::render::bound_names::TakenNames;
use crate::render::notation::Notation;
use crate::render::order::Constructors;
use crate::render::printer::Printer;
use crate::text::{count, shortened};

/// More rows than this are summed up.
const MOST_ROWS: usize = 48;
const MOST_LEAVES_OF_A_CONDITION: usize = 12;

/// An input constructor, by its name and number. A variable has no number.
pub(crate) type Source = (Name, Reverse<Option<u32>>);

pub(super) fn source_of(symbol: Symbol) -> (Source, Option<Sign>) {
    let (name, number) = symbol.spelled();
    ((name, Reverse(number.map(|it| it.0))), number.and_then(|it| it.1))
}

#[derive(Default)]
pub(crate) struct Input {
    pub kind: &'static str,
    pub signed: bool,
    pub used: bool,
    pub y: usize,
}

pub(crate) struct Row {
    /// The constructor's kind, in its first row, and `+` or `−` in an `ann`.
    pub kind: String,
    pub label: String,
    pub leaf: Option<DeepLeaf>,
}

#[derive(Default)]
pub(crate) struct History {
    pub taken_names: Option<TakenNames>,
    pub inputs: BTreeMap<Source, Input>,
    /// Whether there are inputs beyond those collected.
    pub more_inputs: bool,
    pub cards: Vec<Vec<Row>>,
}

fn note(label: String) -> Row {
    Row { kind: String::new(), label, leaf: None }
}

/// The kind and the conditions of each constructor, from the top.
fn constructors(number: &Number) -> impl Iterator<Item = (&'static str, Vec<Condition>)> {
    let mut above = Constructors::of(number);
    let zero = match &number.tail {
        Tail::Zero(condition) => Some(("0", vec![condition.clone()])),
        Tail::Open(_) => None,
    };
    let above = std::iter::from_fn(move || above.next_conditions());
    above
        .map(|conditions| (if conditions.len() == 1 { "suc" } else { "ann" }, conditions))
        .chain(zero)
}

impl History {
    fn rows(&self) -> usize {
        self.cards.iter().map(Vec::len).sum()
    }

    pub(super) fn add_result(&mut self, result: &Value) {
        let components = result.components();
        let share = (MOST_ROWS / components.len()).max(4);
        for (index, component) in components.iter().enumerate().take(MOST_ROWS / 4) {
            if components.len() > 1 {
                self.cards.push(vec![note(format!(
                    "component {} of {}",
                    index + 1,
                    components.len()
                ))]);
            }
            match component {
                Value::Number(number) => self.add_number(number, self.rows() + share),
                Value::Condition(placed) => {
                    self.add_card("", std::slice::from_ref(&placed.condition), placed.depth)
                }
                _ => {}
            }
        }
    }

    fn add_number(&mut self, number: &Number, most_rows: usize) {
        let total = number.suc_count() + number.ann_count();
        for (index, (kind, conditions)) in constructors(number).take(total).enumerate() {
            if self.rows() >= most_rows {
                self.cards
                    .push(vec![note(format!("… {}", count(total - index, "more constructor")))]);
                break;
            }
            self.add_card(kind, &conditions, 0);
        }
        match &number.tail {
            Tail::Zero(condition) => self.add_card("0", std::slice::from_ref(condition), 0),
            Tail::Open(_) => {
                let tail = Value::Number(Number::new(number.tail.clone()));
                let text = Printer::new(Notation::Unicode, 3, LONGEST_LABEL)
                    .avoiding(self.taken_names.clone())
                    .print(&tail)
                    .text;
                self.cards.push(vec![Row {
                    kind: "open".to_owned(),
                    ..note(shortened(&text, LONGEST_LABEL))
                }]);
            }
        }
    }

    fn add_card(&mut self, kind: &str, conditions: &[Condition], depth: u32) {
        let mut card = Vec::new();
        for (condition, sign) in conditions.iter().zip([" +", " −"]) {
            let first = card.len();
            let leaves = condition.leaves_in_natural_order();
            // A product stands in one bracket at least.
            let depth = depth.max(u32::from(leaves.len() > 1 && !kind.is_empty()));
            for leaf in leaves.iter().take(MOST_LEAVES_OF_A_CONDITION) {
                let (source, atom_sign) = source_of(leaf.leaf.symbol);
                let input = self.inputs.entry(source).or_default();
                (input.used, input.signed) = (true, atom_sign.is_some());
                let word =
                    Spelling::Unicode.exponent(&String::from_utf8_lossy(&leaf.leaf.word.spelled()));
                let label = shortened(&format!("{}{word}", leaf.leaf.symbol), LONGEST_LABEL);
                card.push(Row {
                    leaf: Some(DeepLeaf { depth: leaf.depth + depth, ..*leaf }),
                    ..note(label)
                });
            }
            match leaves.len().checked_sub(MOST_LEAVES_OF_A_CONDITION) {
                Some(more @ 1..) => card.push(note(format!("… {more} more"))),
                _ if leaves.is_empty() => card.push(note("I".to_owned())),
                _ => {}
            }
            card[first].kind = format!("{kind}{}", if conditions.len() == 2 { sign } else { "" });
        }
        self.cards.push(card);
    }

    pub(super) fn add_inputs(&mut self, term: &Value) {
        let mut waiting = vec![term];
        while let Some(value) = waiting.pop() {
            waiting.extend(value.open_tail().into_iter().flat_map(|term| term.operands()));
            match value {
                Value::Tuple(components) => waiting.extend(components.iter()),
                Value::Condition(placed) => self.add_input("", &placed.condition),
                Value::Number(number) => {
                    for (kind, conditions) in constructors(number) {
                        conditions.iter().for_each(|condition| self.add_input(kind, condition));
                    }
                }
                _ => {}
            }
        }
    }

    fn add_input(&mut self, kind: &'static str, condition: &Condition) {
        for leaf in condition.leaves() {
            let (source, sign) = source_of(leaf.leaf.symbol);
            if self.inputs.len() < MOST_ROWS || self.inputs.contains_key(&source) {
                let input = self.inputs.entry(source).or_default();
                (input.kind, input.signed) =
                    (if kind.is_empty() { "⇒" } else { kind }, sign.is_some());
            } else {
                self.more_inputs = true;
            }
        }
    }
}
