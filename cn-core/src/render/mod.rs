//! Results as text, LaTeX and pictures.

mod bound_names;
mod latex;
mod latex_lines;
mod notation;
mod operations;
mod order;
mod picture;
mod plain;
mod printer;
mod source;
mod suc_heads;

pub(crate) use bound_names::{BoundNames, TakenNames};
pub use latex::{latex_document, latex_of_rules};
pub(crate) use latex::{latex_name, latex_text, text_rows, widest};
pub(crate) use latex_lines::{aligned_blocks, fit_in_small_columns, fit_one_row, rows_after};
pub use latex_lines::{latex_display, latex_formula};
pub use notation::Notation;
pub(crate) use notation::is_elided;
pub(crate) use order::Constructors;
pub(crate) use picture::picture;
pub(crate) use plain::Marks;
pub(crate) use printer::{Printer, Text};
pub(crate) use source::{item_on_one_line, source_on_one_line};
