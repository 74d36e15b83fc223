//! Layer 9: graphs from the files that users have. `docs/reference/input.md` describes what is accepted.

mod detect;
mod dot;
mod dot_tokens;
mod files;
mod foreign;
pub(crate) mod graph;
mod graphml;
pub(crate) mod lines;
mod matrix;
mod node_link;
mod options;
mod own;
pub(crate) mod problems;
mod sequencing;
mod signature;
pub(crate) mod table;
mod tgff;
pub(crate) mod words;

use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[cfg(feature = "cli")]
pub(crate) use files::in_folder;
#[cfg(feature = "cli")]
pub(crate) use files::{names_in_folder, natural_order};
pub(crate) use graph::Graph;
pub use options::{InputFormat, ReadOptions};
pub use problems::{Arrays, Lag};

use crate::error::{Shown, ensure};
use crate::file::MAGIC;
use crate::{Error, Poset, PosetFile, Result};
use dot_tokens::Tokens;
use graph::Fault;
use lines::{Lent, Lines};

enum Input {
    Path(PathBuf),
    Stream(Box<dyn Read + Send>, Arc<str>),
}

/// What is left of the input that is being read.
enum Open {
    Streamed(Lines, fn(&mut Lines) -> Result<Option<Graph>>),
    Dot(Tokens),
    Whole(std::vec::IntoIter<Graph>, Arc<str>),
    Binary(Box<PosetFile>, Range<u64>),
    Posets(Box<dyn Iterator<Item = Result<Poset>> + Send>),
}

/// The graphs of some inputs, in order.
pub struct Graphs {
    inputs: VecDeque<Input>,
    options: ReadOptions,
    open: Option<Open>,
    /// Graphs that were read ahead.
    ahead: VecDeque<Graph>,
    /// All inputs, if they are files that can be read again.
    files: Option<Vec<PathBuf>>,
    /// Whether there may be more than one file.
    pub several: bool,
    /// Why each file of a folder that is in no known format was left out.
    pub skipped: Vec<String>,
    /// Each different way in which a table was seen to be read, with the first file that is read so.
    pub readings: Vec<(Arc<str>, String)>,
}

impl Graphs {
    fn new(inputs: VecDeque<Input>, options: &ReadOptions) -> Self {
        Self {
            several: inputs.len() > 1,
            inputs,
            options: options.clone(),
            readings: Vec::new(),
            open: None,
            ahead: VecDeque::new(),
            files: None,
            skipped: Vec::new(),
        }
    }

    pub fn of_stream(
        reader: impl Read + Send + 'static,
        name: &str,
        options: &ReadOptions,
    ) -> Self {
        Self::new([Input::Stream(Box::new(reader), name.into())].into(), options)
    }

    pub fn of_posets(posets: impl Iterator<Item = Result<Poset>> + Send + 'static) -> Self {
        Self {
            open: Some(Open::Posets(Box::new(posets))),
            ..Self::new(VecDeque::new(), &ReadOptions::default())
        }
    }

    pub fn of_paths(paths: &[&Path], options: &ReadOptions) -> Result<Self> {
        ensure!(!paths.is_empty(), Invalid, "there are no files to read");
        let mut all = Self { several: paths.len() > 1, ..Self::new(VecDeque::new(), options) };
        for &path in paths {
            if !path.metadata().map_err(Error::io("open", path))?.is_dir() {
                if all.several
                    && path.is_file()
                    && InputFormat::by_extension(path).is_none_or(has_remarks)
                {
                    all.try_out(path)?;
                }
                all.inputs.push_back(Input::Path(path.into()));
                continue;
            }
            let before = all.inputs.len();
            for file in files::in_folder(path)? {
                // Folders hold notes and tables of results too. A file that says what it is must be right.
                let is_named = InputFormat::by_extension(&file).is_some()
                    || (PosetFile::is_binary(&file)?
                        && file.metadata().is_ok_and(|found| found.len() > 0));
                let is_plain =
                    is_named && !InputFormat::by_extension(&file).is_some_and(has_remarks);
                match if is_plain { Ok(()) } else { all.try_out(&file) } {
                    Err(Error::Data(reason)) if !is_named => all.skipped.push(reason),
                    other => other.map(|()| all.inputs.push_back(Input::Path(file)))?,
                }
            }
            let why = all.skipped.last().map_or(String::new(), |reason| format!(": {reason}"));
            ensure!(all.inputs.len() > before, Data, "{} has no file to read{why}", path.shown());
            all.several = true;
        }
        let regular = |input: &Input| match input {
            Input::Path(path) if path.is_file() => Some(path.clone()),
            _ => None,
        };
        all.files = all.inputs.iter().map(regular).collect();
        Ok(all)
    }

    /// Reads a file's first graph, to see that it can be read, and how.
    fn try_out(&mut self, path: &Path) -> Result<()> {
        let first = Self::new([Input::Path(path.into())].into(), &self.options).next()?;
        self.note(first.as_ref());
        Ok(())
    }

    fn note(&mut self, graph: Option<&Graph>) {
        let reading = graph.and_then(|graph| Some((graph.file.clone(), graph.reading.clone()?)));
        let new = reading.filter(|(_, how)| self.readings.iter().all(|(_, known)| known != how));
        self.readings.extend(new);
    }

    /// The first graph, before any was taken.
    pub fn peek(&mut self) -> Result<Option<&Graph>> {
        let first = self.next()?;
        self.note(first.as_ref());
        self.ahead.extend(first);
        Ok(self.ahead.front())
    }

    /// The elements of a graph that was peeked at.
    pub fn first_size(&self) -> usize {
        self.ahead.front().map_or(0, |graph| graph.n)
    }

    /// How many there are, up to `most`, before any was taken. Files are read twice for that. Of a stream it is
    /// None, if they do not fit a bounded memory.
    pub fn count(&mut self, most: u64) -> Result<Option<u64>> {
        if let Some(files) = &self.files {
            let mut again =
                Self::new(files.iter().cloned().map(Input::Path).collect(), &self.options);
            let mut count = 0;
            while count < most && again.next()?.is_some() {
                count += 1;
            }
            return Ok(Some(count));
        }
        let mut bytes = 0;
        while (self.ahead.len() as u64) < most && bytes < lines::MAX_BYTES {
            let Some(graph) = self.read()? else { break };
            bytes += graph.bytes();
            self.ahead.push_back(graph);
        }
        Ok((bytes < lines::MAX_BYTES).then_some(self.ahead.len() as u64))
    }

    pub fn next(&mut self) -> Result<Option<Graph>> {
        self.ahead.pop_front().map_or_else(|| self.read(), |graph| Ok(Some(graph)))
    }

    fn read(&mut self) -> Result<Option<Graph>> {
        loop {
            if let Some(graph) = self.open.as_mut().map_or(Ok(None), Open::next)? {
                return Ok(Some(graph));
            }
            self.open = None;
            let Some(input) = self.inputs.pop_front() else { return Ok(None) };
            self.open = Some(Open::new(input, &self.options)?);
        }
    }
}

impl Open {
    fn new(input: Input, options: &ReadOptions) -> Result<Self> {
        let (mut lines, by_name) = match input {
            Input::Path(path) if PosetFile::is_binary(&path)? => {
                let file = PosetFile::open(path)?;
                let numbers = file.numbers();
                return Ok(Self::Binary(Box::new(file), numbers));
            }
            Input::Path(path) => {
                let file = File::open(&path).map_err(Error::io("open", &path))?;
                (Lines::open(file, path.shown().into())?, InputFormat::by_extension(&path))
            }
            Input::Stream(reader, name) => (Lines::open(reader, name)?, None),
        };
        let name = lines.name.clone();
        let (head, is_all) = lines.head()?;
        ensure!(
            !head.first().is_some_and(|line| line.text.as_bytes().starts_with(&MAGIC)),
            Data,
            "{name} is a binary posetgen file, which must be opened by its name"
        );
        if let Some(format) = foreign::certain(&head) {
            return Err(detect::unknown(&name, format!("it looks like {format}")));
        }
        let is_ours = signature::has_own_heading(&head);
        let signature = || {
            signature::by_content(&head, is_all).filter(|&format| {
                format != InputFormat::Matrix || (by_name.is_none() && !options.has_columns())
            })
        };
        let streamed = match options.format.or_else(signature).or(by_name) {
            Some(InputFormat::Edges) if is_ours => own::edges,
            Some(InputFormat::Digraph6) => own::digraph6,
            Some(InputFormat::Jsonl) => own::jsonl,
            Some(InputFormat::Dot) => return Ok(Self::Dot(Tokens::new(lines))),
            Some(InputFormat::Matrix) => matrix::read,
            format => {
                let text = lines.rest()?;
                let graphs = match format {
                    Some(format) => whole(format, &text.lines(), options)
                        .map_err(|(line, error)| lines.fail(line, error))?,
                    None => detect::by_trying(&text.lines(), &name, options)?.into_iter().collect(),
                };
                return Ok(Self::Whole(graphs.into_iter(), name));
            }
        };
        Ok(Self::Streamed(lines, streamed))
    }

    fn next(&mut self) -> Result<Option<Graph>> {
        Ok(match self {
            Self::Streamed(lines, read) => {
                read(lines)?.map(|graph| Graph { file: lines.name.clone(), ..graph })
            }
            Self::Dot(tokens) => {
                dot::read(tokens)?.map(|graph| Graph { file: tokens.lines.name.clone(), ..graph })
            }
            Self::Whole(graphs, name) => {
                graphs.next().map(|graph| Graph { file: name.clone(), ..graph })
            }
            Self::Binary(file, numbers) => {
                let Some(k) = numbers.next() else { return Ok(None) };
                let (graph, own_edges) =
                    (Graph::of_rows(file.rows(k)?), file.relation() == crate::Relation::Edges);
                let file = file.path.shown().into();
                Some(Graph { file, number: Some(k), own_edges, ..graph })
            }
            Self::Posets(posets) => {
                posets.next().transpose()?.map(|poset| Graph::of_rows(poset.into_order()))
            }
        })
    }
}

/// Whether a reading of it may count what its author did not mean as part of the order.
fn has_remarks(format: InputFormat) -> bool {
    matches!(format, InputFormat::Dot | InputFormat::Dzn)
}

/// The formats that are read at one go.
fn whole(format: InputFormat, lines: &[Lent], options: &ReadOptions) -> Result<Vec<Graph>, Fault> {
    let graph = match format {
        InputFormat::Graphml => return graphml::read(lines),
        InputFormat::Tgff => return tgff::read(lines),
        InputFormat::NodeLink => return node_link::read(lines),
        InputFormat::In2 => sequencing::in2(lines),
        InputFormat::Sop => sequencing::sop(lines),
        InputFormat::Edges | InputFormat::HeadedEdges | InputFormat::Adjacency => {
            return detect::as_table(lines, &options.clone().format(format));
        }
        _ => problems::read(format, lines, problems::Extent::Network)
            .expect("the others are read as they stream")?
            .graph(),
    };
    graph.map(|graph| vec![graph])
}
