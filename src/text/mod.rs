//! Layer 7: the text formats that posets are written in.

pub(crate) mod digraph6;
mod format;
pub(crate) mod rows;
mod style;

pub use format::Format;
pub(crate) use format::Formatter;
pub use style::Style;
