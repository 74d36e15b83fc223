//! What a user may say about the texts that are read.

use super::InputFormat;

/// How texts are read. By default everything is told from their content and their names.
///
/// A column is given by its heading, or else by its number from 1.
///
/// ```
/// use posetgen::{ReadOptions, Sample};
///
/// let options = ReadOptions::default().key("tehtävä").predecessors("edeltäjät");
/// let text = "tehtävä;edeltäjät\nkatto;seinät\nseinät;\n";
/// let (poset, names) = Sample::from_text_with(text.as_bytes(), "plan", &options)?.into_named_poset()?;
/// assert_eq!(names[poset.minimal_elements()[0]], "seinät");
/// # Ok::<(), posetgen::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<InputFormat>,
    pub(crate) key: Option<String>,
    pub(crate) predecessors: Option<String>,
    pub(crate) successors: Option<String>,
    pub(crate) allow_missing: bool,
}

impl ReadOptions {
    /// The format of every text. For an edge list it also lets odd names stand.
    pub fn format(self, format: InputFormat) -> Self {
        Self { format: Some(format), ..self }
    }

    /// The column of a task table that the others name. `"0"` stands for the rows' own numbers, from 1.
    pub fn key(self, column: &str) -> Self {
        Self { key: Some(column.into()), ..self }
    }

    /// The column that lists a task's predecessors, or has the lower end of an edge.
    pub fn predecessors(self, column: &str) -> Self {
        Self { predecessors: Some(column.into()), ..self }
    }

    /// The column that lists a task's successors, or has the upper end of an edge.
    pub fn successors(self, column: &str) -> Self {
        Self { successors: Some(column.into()), ..self }
    }

    /// Whether a name that has no row in a task table is an element, and not an error.
    pub fn allow_missing(self, allow_missing: bool) -> Self {
        Self { allow_missing, ..self }
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        [&self.key, &self.predecessors, &self.successors].into_iter().flatten().map(String::as_str)
    }
}

impl From<Option<InputFormat>> for ReadOptions {
    fn from(format: Option<InputFormat>) -> Self {
        Self { format, ..Self::default() }
    }
}
