//! The styles of reports and tables.

use crate::names::named_enum;

named_enum! {
    /// How a description or a table is printed.
    pub enum Style ("style") {
        /// For a terminal.
        Text = 0, "text";
        /// One JSON object, or for a row of each poset one a line.
        Json = 1, "json";
        /// Comma-separated values with a header.
        Csv = 2, "csv";
    }
}
