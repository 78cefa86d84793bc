//! Editor features, as plain data.

mod hover;
mod selection;

pub use hover::Hover;
