//! What a user may say about the texts that are read.

use std::path::Path;

use crate::names::named_enum;

named_enum! {
    /// A text format that posets are read from. Any DAG stands for its closure.
    pub enum InputFormat ("input format") {
        /// An edge list, ours or as people type it, or a table of tasks. A first row whose names come again is an edge.
        Edges = 0, "edges";
        /// nauty's digraph6, a graph a line.
        Digraph6 = 1, "digraph6";
        /// JSON objects with `n` and `edges`.
        Jsonl = 2, "jsonl";
        /// Graphviz digraphs.
        Dot = 3, "dot";
        /// GraphML.
        Graphml = 4, "graphml";
        /// Square matrices, in which zero is no arc.
        Matrix = 5, "matrix";
        /// An edge list whose first row is a header, or begins with the number of elements.
        HeadedEdges = 6, "headed-edges";
        /// PSPLIB's `.sm` and `.mm`, and MMLIB's dialect.
        Psplib = 7, "psplib";
        /// Patterson's format.
        Rcp = 8, "rcp";
        /// The Standard Task Graph format.
        Stg = 9, "stg";
        /// Line balancing.
        Alb = 10, "alb";
        /// Task Graphs For Free, with a poset for each graph.
        Tgff = 11, "tgff";
        /// Scholl's line balancing.
        In2 = 12, "in2";
        /// TSPLIB's sequential ordering.
        Sop = 13, "sop";
        /// networkx's node-link JSON.
        NodeLink = 14, "node-link";
        /// A row for each element, with its successors.
        Adjacency = 15, "adjacency";
        /// ProGen/max's projects with time lags. The order is that of the lags above zero.
        Sch = 16, "sch";
        /// MiniZinc's data for projects.
        Dzn = 17, "dzn";
    }
}

impl InputFormat {
    pub(crate) fn by_extension(path: &Path) -> Option<Self> {
        use InputFormat::*;
        Some(match &*path.extension()?.to_str()?.to_lowercase() {
            "d6" | "digraph6" => Digraph6,
            "jsonl" | "ndjson" => Jsonl,
            "dot" | "gv" => Dot,
            "graphml" => Graphml,
            "matrix" => Matrix,
            "sm" | "mm" => Psplib,
            "rcp" => Rcp,
            "stg" => Stg,
            "alb" => Alb,
            "tgff" => Tgff,
            "in2" => In2,
            "sop" => Sop,
            "adjlist" => Adjacency,
            "sch" => Sch,
            "dzn" => Dzn,
            _ => return None,
        })
    }
}

/// After a column that lists tasks, this says that the list runs on through all later columns.
pub const AND_ALL_THAT_FOLLOW: &str = "..";

/// How texts are read. By default everything is told from their content and their names.
///
/// A column is given by its heading, or else by its number from 1. For predecessors and successors, `"3.."` means
/// the third column and all that follow.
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

    pub(super) fn has_columns(&self) -> bool {
        self.columns().next().is_some()
    }

    /// Whether the user has said what the text is, and so lets odd names stand.
    pub(super) fn vouches(&self) -> bool {
        self.format.is_some() || self.has_columns()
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
