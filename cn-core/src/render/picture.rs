//! A result's history as SVG: the inputs' constructors on the left, the result's on the right, and
//! a line from each leaf to where it came from.
//!
//! Text stands only on filled boxes and lines have middle tones, so it reads on any background.
//! Colours are attributes and parts have classes, so a page can restyle it without inline CSS.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use cn_syntax::{Name, Sign, Spelling};
use unicode_width::UnicodeWidthStr;

use super::order::Constructors;
use super::{Notation, Printer};
use crate::algebra::{Condition, DeepLeaf, Symbol};
use crate::number::{Number, Tail, Value};
use crate::text::{count, shortened};

/// More rows than this are summed up.
const MOST_ROWS: usize = 48;
const MOST_LEAVES_OF_A_CONDITION: usize = 12;
const DEEPEST_SHOWN: usize = 12;
const LONGEST_LABEL: usize = 40;

const ROW: usize = 24;
const GAP: usize = 6;
const MARGIN: usize = 12;
const CHARACTER: usize = 8;
const BAR: usize = 9;
const LINES_WIDTH: usize = 170;
const KIND_WIDTH: usize = 62;
const COLOURS: [&str; 6] = ["#3b82d6", "#d9772b", "#2f9e6b", "#a566cf", "#cf5577", "#8a8f2c"];
const CARD: &str = "#f3f4f6";
const INK: &str = "#1f2430";
const FAINT: &str = "#8b919c";

/// An input constructor, by its name and number. A variable has no number.
type Source = (Name, Reverse<Option<u32>>);

fn source_of(symbol: Symbol) -> (Source, Option<Sign>) {
    let (name, number) = symbol.spelled();
    ((name, Reverse(number.map(|it| it.0))), number.and_then(|it| it.1))
}

#[derive(Default)]
struct Input {
    kind: &'static str,
    signed: bool,
    used: bool,
    y: usize,
}

struct Row {
    /// The constructor's kind, in its first row, and `+` or `−` in an `ann`.
    kind: String,
    label: String,
    leaf: Option<DeepLeaf>,
}

#[derive(Default)]
struct History {
    inputs: BTreeMap<Source, Input>,
    /// Whether there are inputs beyond those collected.
    more_inputs: bool,
    cards: Vec<Vec<Row>>,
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

    fn add_result(&mut self, result: &Value) {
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
                let text = Printer::new(Notation::Unicode, 3, LONGEST_LABEL).print(&tail).text;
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

    fn add_inputs(&mut self, term: &Value) {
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

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

struct Canvas {
    svg: String,
}

impl Canvas {
    fn card(&mut self, class: &str, [x, y, width, height]: [usize; 4], stroke: &str) {
        let dashes = if class == "unused" { r#" stroke-dasharray="3 3""# } else { "" };
        let _ = writeln!(
            self.svg,
            r#"<rect class="card {class}" x="{x}" y="{y}" width="{width}" height="{height}" rx="5" fill="{CARD}" stroke="{stroke}" stroke-width="1.5"{dashes}/>"#
        );
    }

    /// `y` is the top of the row.
    fn text(&mut self, x: usize, y: usize, text: &str, faint: bool) {
        let (class, fill) = if faint { ("faint", "#5d6470") } else { ("ink", INK) };
        let _ = writeln!(
            self.svg,
            r#"<text class="{class}" x="{x}" y="{}" fill="{fill}">{}</text>"#,
            y + 16,
            escaped(text)
        );
    }

    fn line(
        &mut self,
        [from_x, from_y]: [usize; 2],
        [to_x, to_y]: [usize; 2],
        colour: &str,
        copied: bool,
        inverse: bool,
    ) {
        let middle = from_x.midpoint(to_x);
        let (class, width) = if copied { ("copy", "1.2") } else { ("whole", "3") };
        let (inverse, dashes) =
            if inverse { (" inverse", r#" stroke-dasharray="6 4""#) } else { ("", "") };
        let _ = writeln!(
            self.svg,
            r#"<path class="{class}{inverse}" d="M{from_x} {from_y}C{middle} {from_y} {middle} {to_y} {to_x} {to_y}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#
        );
    }

    fn brackets(&mut self, x: usize, y: usize, depth: usize) {
        for bar in 0..depth.min(DEEPEST_SHOWN) {
            let (x, top) = (x + bar * BAR, y + 4);
            let _ = writeln!(
                self.svg,
                r#"<path class="bracket" d="M{} {top}l-5 8l5 8" fill="none" stroke="{FAINT}" stroke-width="1.5"/>"#,
                x + 5
            );
        }
    }

    fn legend(&mut self, y: usize, width: usize) -> usize {
        self.card("legend", [MARGIN, y, width, 2 * ROW], FAINT);
        for (index, (name, copied, inverse)) in
            [("whole", false, false), ("copy", true, false), ("inverse", false, true)]
                .into_iter()
                .enumerate()
        {
            let x = MARGIN + 10 + index * 110;
            self.line([x, y + ROW / 2], [x + 32, y + ROW / 2], FAINT, copied, inverse);
            self.text(x + 40, y, name, true);
        }
        self.brackets(MARGIN + 10, y + ROW, 2);
        self.text(MARGIN + 34, y + ROW, "depth", true);
        self.card("unused", [MARGIN + 120, y + ROW + 5, 32, 14], FAINT);
        self.text(MARGIN + 160, y + ROW, "input with no line shown", true);
        y + 2 * ROW
    }
}

fn input_label(&(name, Reverse(number)): &Source, input: &Input) -> String {
    let number = number.map_or(String::new(), |number| {
        format!(".{number}{}", if input.signed { "±" } else { "" })
    });
    format!("{}{number}", shortened(name.as_str(), LONGEST_LABEL))
}

fn depth_note(row: &Row) -> String {
    row.leaf
        .filter(|it| it.depth as usize > DEEPEST_SHOWN)
        .map_or(String::new(), |it| format!("  depth {}", it.depth))
}

/// The picture of `result`, which `term` was reduced to.
pub(crate) fn picture(title: &str, term: &Value, result: &Value) -> String {
    let mut history = History::default();
    history.add_result(result);
    history.add_inputs(term);
    let mut names: Vec<Name> = history.inputs.keys().map(|source| source.0).collect();
    names.dedup();
    let colour = |name: Name| COLOURS[names.binary_search(&name).unwrap_or(0) % COLOURS.len()];

    let indent = |row: &Row| row.leaf.map_or(0, |it| (it.depth as usize).min(DEEPEST_SHOWN) * BAR);
    let input_width =
        history.inputs.iter().map(|(source, input)| input_label(source, input).width()).max();
    let input_width = KIND_WIDTH + CHARACTER * input_width.unwrap_or(0).max(5);
    let row_widths = history
        .cards
        .iter()
        .flatten()
        .map(|row| indent(row) + CHARACTER * (row.label.width() + depth_note(row).len()));
    let result_width = KIND_WIDTH + 16 + row_widths.max().unwrap_or(0).max(60);
    let result_x = MARGIN + input_width + LINES_WIDTH;
    let width = result_x + result_width - MARGIN;

    let mut canvas = Canvas { svg: String::new() };
    let title = shortened(title, width / CHARACTER - 3);
    canvas.card("title", [MARGIN, MARGIN, width, 2 * ROW], FAINT);
    canvas.text(MARGIN + 8, MARGIN, &title, false);
    canvas.text(MARGIN + 8, MARGIN + ROW, "inputs", true);
    canvas.text(result_x + 8, MARGIN + ROW, "result", true);
    let top = MARGIN + 2 * ROW + 2 * GAP;

    let (mut left, mut previous) = (top, None);
    for (source, input) in &mut history.inputs {
        left +=
            if previous.replace(source.0).is_some_and(|name| name != source.0) { GAP } else { 0 };
        canvas.card(
            if input.used { "input" } else { "unused" },
            [MARGIN, left, input_width, ROW],
            colour(source.0),
        );
        canvas.text(
            MARGIN + 8,
            left,
            if input.kind.is_empty() { "rule" } else { input.kind },
            true,
        );
        canvas.text(MARGIN + KIND_WIDTH - 12, left, &input_label(source, input), !input.used);
        input.y = left + ROW / 2;
        left += ROW + GAP;
    }
    if history.more_inputs {
        canvas.card("unused", [MARGIN, left, input_width, ROW], FAINT);
        canvas.text(MARGIN + 8, left, "… more", true);
        left += ROW + GAP;
    }

    let mut right = top;
    for card in &history.cards {
        canvas.card("result", [result_x, right, result_width, card.len() * ROW], FAINT);
        for row in card {
            canvas.text(result_x + 8, right, &row.kind, true);
            canvas.text(
                result_x + KIND_WIDTH + indent(row),
                right,
                &(row.label.clone() + &depth_note(row)),
                row.leaf.is_none(),
            );
            if let Some(DeepLeaf { depth, leaf }) = row.leaf {
                let (source, _) = source_of(leaf.symbol);
                let inverse =
                    leaf.word.spelled().iter().filter(|&&letter| letter == b'-').count() % 2 == 1;
                let from = [MARGIN + input_width, history.inputs[&source].y];
                canvas.line(
                    from,
                    [result_x, right + ROW / 2],
                    colour(source.0),
                    leaf.word.copies(),
                    inverse,
                );
                canvas.brackets(result_x + KIND_WIDTH - 2, right, depth as usize);
            }
            right += ROW;
        }
        right += GAP;
    }

    let height = canvas.legend(left.max(right) + GAP, width) + MARGIN;
    let width = width + 2 * MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         role=\"img\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"13\">\n\
         <title>History of {}</title>\n{}</svg>\n",
        escaped(&title),
        canvas.svg
    )
}
