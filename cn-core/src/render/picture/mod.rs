//! A result's history as SVG: the inputs' constructors on the left, the result's on the right, and
//! a line from each leaf to where it came from.
//!
//! Text stands only on filled boxes and lines have middle tones, so it reads on any background.
//! Colours are attributes and parts have classes, so a page can restyle it without inline CSS.

mod canvas;
mod history;
mod style;

use std::cmp::Reverse;

use cn_syntax::Name;
use unicode_width::UnicodeWidthStr;

use canvas::{Canvas, escaped};
use history::{History, Input, Row, Source, source_of};
use style::{
    BAR, CHARACTER, COLOURS, DEEPEST_SHOWN, FAINT, GAP, KIND_WIDTH, LINES_WIDTH, LONGEST_LABEL,
    MARGIN, ROW,
};

use crate::algebra::DeepLeaf;
use crate::number::Value;
use crate::render::bound_names::TakenNames;
use crate::text::shortened;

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
pub(crate) fn picture(
    title: &str,
    term: &Value,
    result: &Value,
    taken_names: Option<TakenNames>,
) -> String {
    let mut history = History { taken_names, ..History::default() };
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
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"13\">\n\
         <title>History of {}</title>\n{}</svg>\n",
        escaped(&title),
        canvas.svg
    )
}
