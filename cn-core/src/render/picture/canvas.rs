//! The shapes of the picture, as SVG.

use std::fmt::Write;

use super::style::{BAR, DEEPEST_SHOWN, FAINT, MARGIN, ROW};

const CARD: &str = "#f3f4f6";
const INK: &str = "#1f2430";

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

pub(crate) struct Canvas {
    pub svg: String,
}

impl Canvas {
    pub(super) fn card(&mut self, class: &str, [x, y, width, height]: [usize; 4], stroke: &str) {
        let dashes = if class == "unused" { r#" stroke-dasharray="3 3""# } else { "" };
        let _ = writeln!(
            self.svg,
            "<rect class=\"card {class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" \
             height=\"{height}\" rx=\"5\" fill=\"{CARD}\" stroke=\"{stroke}\" \
             stroke-width=\"1.5\"{dashes}/>"
        );
    }

    /// `y` is the top of the row.
    pub(crate) fn text(&mut self, x: usize, y: usize, text: &str, faint: bool) {
        let (class, fill) = if faint { ("faint", "#5d6470") } else { ("ink", INK) };
        let _ = writeln!(
            self.svg,
            r#"<text class="{class}" x="{x}" y="{}" fill="{fill}">{}</text>"#,
            y + 16,
            escaped(text)
        );
    }

    pub(crate) fn line(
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
            "<path class=\"{class}{inverse}\" \
             d=\"M{from_x} {from_y}C{middle} {from_y} {middle} {to_y} {to_x} {to_y}\" \
             fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>"
        );
    }

    pub(crate) fn brackets(&mut self, x: usize, y: usize, depth: usize) {
        for bar in 0..depth.min(DEEPEST_SHOWN) {
            let (x, top) = (x + bar * BAR, y + 4);
            let _ = writeln!(
                self.svg,
                "<path class=\"bracket\" d=\"M{} {top}l-5 8l5 8\" fill=\"none\" stroke=\"{FAINT}\" \
             stroke-width=\"1.5\"/>",
                x + 5
            );
        }
    }

    pub(super) fn legend(&mut self, y: usize, width: usize) -> usize {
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
