//! The picture's limits, its sizes in pixels, and its colours.

pub(super) const DEEPEST_SHOWN: usize = 12;
pub(super) const LONGEST_LABEL: usize = 40;

pub(super) const ROW: usize = 24;
pub(super) const GAP: usize = 6;
pub(super) const MARGIN: usize = 12;
pub(super) const CHARACTER: usize = 8;
/// The indent for one bracket.
pub(super) const BAR: usize = 9;
pub(super) const LINES_WIDTH: usize = 170;
pub(super) const KIND_WIDTH: usize = 62;

pub(super) const COLOURS: [&str; 6] =
    ["#3b82d6", "#d9772b", "#2f9e6b", "#a566cf", "#cf5577", "#8a8f2c"];
pub(super) const FAINT: &str = "#8b919c";
