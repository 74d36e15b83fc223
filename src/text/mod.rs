//! Layer 5: posets as text.

pub(crate) mod digraph6;
mod format;
pub(crate) mod lines;
mod style;

pub use format::Format;
pub(crate) use format::Formatter;
pub use style::Style;
