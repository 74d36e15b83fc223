//! Layer 5: a sample of posets from any source, and one parallel pass over it.

mod scan;
mod text_pieces;

use std::fmt;
use std::fs::File;
use std::io::{Read, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::OnceLock;

pub(crate) use scan::Sink;

use crate::batch::pieces;
use crate::bits::matrix::Matrix;
use crate::file::MAGIC;
use crate::text::Formatter;
use crate::text::lines::Lines;
use crate::{Error, Format, Generator, Poset, PosetFile, Relation, Result, Runtime, Spec};

/// Numbered posets of one size, from a generator, a binary file or digraph6 text.
///
/// Each method that consumes the sample makes one pass over it, on several threads and in bounded
/// memory.
///
/// ```
/// use posetgen::{Format, Generator, Request, Sample, Statistic};
///
/// let generator = Generator::new(&Request::new(6, 1).build()?)?;
/// let mut text = Vec::new();
/// Sample::generate(generator, 100)?.write_text(Format::Digraph6, None, &mut text)?;
///
/// let summary = Sample::from_digraph6(std::io::Cursor::new(text), "text").summary()?;
/// assert_eq!(summary.count(), 100);
/// assert!(summary.histogram(Statistic::Height).mean() > 2.0);
/// # Ok::<(), posetgen::Error>(())
/// ```
pub struct Sample<'a> {
    source: Source,
    first: Option<u64>,
    count: Option<u64>,
    pub(crate) runtime: Runtime,
    progress: Box<dyn FnMut(u64, u64) -> ControlFlow<()> + 'a>,
}

enum Source {
    Generated(Box<Generator>, std::ops::Range<u64>),
    File(Box<PosetFile>),
    Text(Lines),
}

impl<'a> Sample<'a> {
    fn new(source: Source, runtime: Runtime) -> Self {
        let progress = Box::new(|_, _| ControlFlow::Continue(()));
        Self { source, first: None, count: None, runtime, progress }
    }

    /// The generator's next `count` posets, drawn when they are needed.
    pub fn generate(generator: Generator, count: u64) -> Result<Self> {
        let (numbers, runtime) =
            (pieces::numbers(generator.next_number(), count)?, generator.runtime);
        Ok(Self::new(Source::Generated(Box::new(generator), numbers), runtime))
    }

    /// A binary file or a digraph6 file, told apart by how it begins.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut file = File::open(path).map_err(Error::io("open", path))?;
        let mut start = Vec::new();
        (&mut file)
            .take(MAGIC.len() as u64)
            .read_to_end(&mut start)
            .map_err(Error::io("read", path))?;
        // A binary file that was cut very short must not pass for an empty sample.
        if start == MAGIC || (MAGIC.starts_with(&start) && path.is_file()) {
            return PosetFile::open(path).map(Self::from);
        }
        Ok(Self::from_digraph6(
            std::io::Cursor::new(start).chain(file),
            &path.display().to_string(),
        ))
    }

    /// digraph6 text, numbered from 0. Each line may be any DAG, and stands for its closure. `name`
    /// is for error messages.
    pub fn from_digraph6(reader: impl Read + Send + 'static, name: &str) -> Self {
        Self::new(Source::Text(Lines::new(reader, name.into())), Runtime::default())
    }

    /// Starts at poset number `first`.
    #[must_use]
    pub fn first(self, first: u64) -> Self {
        Self { first: Some(first), ..self }
    }

    /// Takes only `count` posets. It is an error if there are fewer.
    #[must_use]
    pub fn count(self, count: u64) -> Self {
        Self { count: Some(count), ..self }
    }

    /// The threads for the pass. A generator keeps the vector tier that it was made with.
    #[must_use]
    pub fn runtime(self, runtime: Runtime) -> Self {
        Self { runtime, ..self }
    }

    /// A callback as for [`Generator::write_file`]. The total is 0 if it is not known.
    #[must_use]
    pub fn on_progress(self, progress: impl FnMut(u64, u64) -> ControlFlow<()> + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// What the posets were drawn from. Text does not say.
    pub fn spec(&self) -> Option<&Spec> {
        match &self.source {
            Source::Generated(generator, _) => Some(generator.spec()),
            Source::File(file) => Some(file.spec()),
            Source::Text(_) => None,
        }
    }

    /// The first poset.
    pub fn into_poset(self) -> Result<Poset> {
        let mut found = Poset::empty();
        self.count(1).map_posets(
            |_, poset| poset.clone(),
            |poset| {
                found = poset;
                Ok(())
            },
        )?;
        Ok(found)
    }

    /// Writes the posets as text. Without a `relation` it holds a DAG's own edges if the sample has
    /// them, and else the covers.
    pub fn write_text(
        self,
        format: Format,
        relation: Option<Relation>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let default =
            if self.held() == Relation::Edges { Relation::Edges } else { Relation::Covers };
        let (relation, formatter) = (relation.unwrap_or(default), OnceLock::new());
        let write = |k, rows: &mut Matrix, sink: &mut Sink<u8>| {
            let formatter = formatter.get_or_init(|| Formatter::new(format, relation, rows.n()));
            formatter.write(k, rows, &mut sink.items, |text| sink.outlet.pass_on_if_large(text))
        };
        self.scan(relation, write, |text| out.write_all(&text).map_err(Error::output))
    }

    /// The number of the first poset.
    pub(crate) fn first_number(&self) -> u64 {
        self.first.unwrap_or(match &self.source {
            Source::Generated(_, numbers) => numbers.start,
            Source::File(file) => file.numbers().start,
            Source::Text(_) => 0,
        })
    }

    /// The relation that the source yields.
    pub(crate) fn held(&self) -> Relation {
        match &self.source {
            Source::Generated(generator, _) => generator.spec().natural_relation(),
            Source::File(file) => file.relation(),
            Source::Text(_) => Relation::Closure,
        }
    }
}

impl From<PosetFile> for Sample<'_> {
    fn from(file: PosetFile) -> Self {
        Self::new(Source::File(Box::new(file)), Runtime::default())
    }
}

impl fmt::Debug for Sample<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample").field("spec", &self.spec()).finish_non_exhaustive()
    }
}
