//! Layer 10: a sample of posets from any source, and one parallel pass over it.

mod listed;
mod pass;
mod write;

use std::fmt;
use std::io::Read;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

pub(crate) use pass::Sink;
pub(crate) use write::file_name;

use crate::batch::pieces;
use crate::bits::matrix::Matrix;
use crate::error::printable;
use crate::read::Graphs;
use crate::{
    Dag, Generator, InputFormat, Poset, PosetFile, ReadOptions, Relation, Result, Runtime, Spec,
};
use listed::{Listed, Selection};

/// Numbered posets, from a generator, binary files or text.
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
    /// Where in its design it begins, if a design made it.
    pub(crate) place: Option<u64>,
    /// The fingerprint of all that design's networks.
    pub(crate) design_networks: Option<u32>,
    /// The memory that a pass's work on one poset of so many elements takes, if that may be much.
    pub(crate) work_bytes: Box<dyn Fn(usize) -> usize + 'a>,
    progress: Box<dyn FnMut(u64, u64) -> ControlFlow<()> + 'a>,
}

enum Source {
    Generated(Box<Generator>, std::ops::Range<u64>),
    /// Its generator is made when the pass begins.
    Planned(Box<Spec>, std::ops::Range<u64>),
    File(Arc<PosetFile>),
    Listed(Box<Listed>),
}

impl<'a> Sample<'a> {
    fn new(source: Source, runtime: Runtime) -> Self {
        let progress = Box::new(|_, _| ControlFlow::Continue(()));
        Self {
            source,
            first: None,
            count: None,
            runtime,
            place: None,
            design_networks: None,
            work_bytes: Box::new(|_| 0),
            progress,
        }
    }

    /// The generator's next `count` posets, drawn when they are needed.
    pub fn generate(generator: Generator, count: u64) -> Result<Self> {
        let (numbers, runtime) =
            (pieces::numbers(generator.next_number(), count)?, generator.runtime);
        Ok(Self::new(Source::Generated(Box::new(generator), numbers), runtime))
    }

    pub(crate) fn planned(
        spec: Spec,
        numbers: std::ops::Range<u64>,
        place: u64,
        runtime: Runtime,
    ) -> Self {
        Self { place: Some(place), ..Self::new(Source::Planned(Box::new(spec), numbers), runtime) }
    }

    /// A binary file, a text in any [`InputFormat`], or a folder of those.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(&[path], None)
    }

    /// The posets of some files and folders, in order. Their sizes may differ. Without a `format`,
    /// each text's is told from its content and its name, and a text with two readings is an error.
    ///
    /// They are numbered on from the first one's own number, or from 0 if it has none.
    pub fn read(paths: &[impl AsRef<Path>], format: Option<InputFormat>) -> Result<Self> {
        Self::read_with(paths, &format.into())
    }

    /// As [`Sample::read`], with a say in the columns of tables.
    pub fn read_with(paths: &[impl AsRef<Path>], options: &ReadOptions) -> Result<Self> {
        match paths.iter().map(AsRef::as_ref).collect::<Vec<_>>()[..] {
            [path] if PosetFile::is_binary(path)? => PosetFile::open(path).map(Self::from),
            ref paths => Listed::new(Graphs::of_paths(paths, options)?).map(Self::listed),
        }
    }

    /// As [`Sample::read`], for one text. `name` is for error messages.
    ///
    /// ```
    /// use posetgen::Sample;
    ///
    /// let text = "task;depends on\nroof;walls\nwalls;cellar\n";
    /// let (poset, names) = Sample::from_text(text.as_bytes(), "plan", None)?.into_named_poset()?;
    /// assert_eq!(names[poset.minimal_elements()[0]], "cellar");
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn from_text(
        reader: impl Read + Send + 'static,
        name: &str,
        format: Option<InputFormat>,
    ) -> Result<Self> {
        Self::from_text_with(reader, name, &format.into())
    }

    /// As [`Sample::from_text`], with a say in the columns of a table.
    pub fn from_text_with(
        reader: impl Read + Send + 'static,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        Listed::new(Graphs::of_stream(reader, name, options)).map(Self::listed)
    }

    /// digraph6 text of one size, numbered from 0. Each line may be any DAG, and stands for its
    /// closure. `name` is for error messages.
    pub fn from_digraph6(reader: impl Read + Send + 'static, name: &str) -> Self {
        let graphs = Graphs::of_stream(reader, name, &Some(InputFormat::Digraph6).into());
        Self::listed(Listed {
            graphs,
            start: 0,
            own_edges: false,
            has_names: false,
            strict: true,
            stays: false,
        })
    }

    /// Any posets, such as those of your own generator, numbered from 0. The iterator runs on the
    /// calling thread, and an error from it ends the pass.
    ///
    /// ```
    /// use posetgen::{Poset, Sample, Verdict};
    ///
    /// let chains = (0..1000).map(|_| Poset::from_edges(3, [(0, 1), (1, 2)]));
    /// assert_eq!(Sample::from_posets(chains).check(None)?.verdict(), Verdict::Rejected);
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn from_posets(posets: impl Iterator<Item = Result<Poset>> + Send + 'static) -> Self {
        let graphs = Graphs::of_posets(posets);
        Self::listed(Listed {
            graphs,
            start: 0,
            own_edges: false,
            has_names: false,
            strict: false,
            stays: true,
        })
    }

    fn listed(listed: Listed) -> Self {
        Self::new(Source::Listed(Box::new(listed)), Runtime::default())
    }

    /// The reason for each file in a folder that was left out, being in no known format.
    pub fn skipped(&self) -> &[String] {
        if let Source::Listed(listed) = &self.source { &listed.graphs.skipped } else { &[] }
    }

    /// How its tables are read, like `plan.csv as a task table with key "ID", predecessors "Needs"`. Files
    /// that are read alike are told of once.
    pub fn readings(&self) -> Vec<String> {
        let mut told = Vec::new();
        let brief = self.remarks().map(|(file, how)| (file, how.lines().next().unwrap_or("")));
        let new = brief.filter(|&(_, how)| {
            !told.contains(&how) && {
                told.push(how);
                true
            }
        });
        new.map(|(file, how)| format!("{file} as {how}")).collect()
    }

    /// As [`Sample::readings`], with each table's separator, rows and rule for names.
    pub fn dialects(&self) -> Vec<String> {
        self.remarks().map(|(file, how)| format!("{file} as {}", how.replace('\n', "; "))).collect()
    }

    fn remarks(&self) -> impl Iterator<Item = (String, &str)> {
        let all = if let Source::Listed(listed) = &self.source {
            &listed.graphs.readings[..]
        } else {
            &[]
        };
        all.iter().map(|(file, how)| (printable(file), &**how))
    }

    /// Whether the posets may come from more than one file.
    pub(crate) fn has_several_files(&self) -> bool {
        matches!(&self.source, Source::Listed(listed) if listed.graphs.several)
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

    /// The threads for the pass, and whether the files that it writes are synced. A generator keeps the vector tier
    /// that it was made with.
    #[must_use]
    pub fn runtime(self, runtime: Runtime) -> Self {
        Self { runtime, ..self }
    }

    /// A callback as for [`Generator::write_file`]. The total is 0 if it is not known.
    #[must_use]
    pub fn on_progress(self, progress: impl FnMut(u64, u64) -> ControlFlow<()> + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// What the posets were drawn from. Text and several files do not say.
    pub fn spec(&self) -> Option<&Spec> {
        match &self.source {
            Source::Generated(generator, _) => Some(generator.spec()),
            Source::Planned(spec, _) => Some(spec),
            Source::File(file) => Some(file.spec()),
            Source::Listed(_) => None,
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

    /// The first poset, with what its file calls each element: a name, or else its number.
    pub fn into_named_poset(self) -> Result<(Poset, Vec<String>)> {
        let mut found = (Poset::empty(), Vec::new());
        self.count(1).for_each_named(|poset, names| {
            found = (poset, names);
            Ok(())
        })?;
        Ok(found)
    }

    /// As [`Sample::for_each`], with the names of [`Sample::into_named_poset`] in place of the number.
    pub fn for_each_named(
        self,
        mut visit: impl FnMut(Poset, Vec<String>) -> Result<()>,
    ) -> Result<()> {
        let mut visit = |poset: Poset, mut names: Vec<String>| {
            names.extend((names.len()..poset.n()).map(|x| x.to_string()));
            crate::interrupt::checkpoint();
            visit(poset, names)
        };
        let Source::Listed(listed) = self.source else {
            return self.map_posets(|_, poset| poset.clone(), |poset| visit(poset, Vec::new()));
        };
        let mut selection = Selection::new(*listed, self.first, self.count);
        while let Some(graph) = selection.next_selected()? {
            visit(graph.poset()?, graph.names)?;
        }
        Ok(())
    }

    /// Calls `visit` with each poset and its number, in order and on the calling thread. An error
    /// from it ends the pass.
    pub fn for_each(self, mut visit: impl FnMut(u64, &Poset) -> Result<()>) -> Result<()> {
        self.map_posets(|k, poset| (k, poset.clone()), |(k, poset)| visit(k, &poset))
    }

    /// As [`Sample::for_each`], with the edges that each source has: a DAG's own, or the arcs of a text.
    /// Of posets they are the covers.
    pub fn for_each_dag(self, mut visit: impl FnMut(u64, Dag) -> Result<()>) -> Result<()> {
        let relation =
            if self.held() == Relation::Edges { Relation::Edges } else { Relation::Covers };
        let each = |k, rows: &mut Matrix, sink: &mut Sink<(u64, Dag)>| {
            Dag::from_graph(rows.clone()).map(|dag| sink.items.push((k, dag)))
        };
        self.scan(relation, each, |lot| lot.into_iter().try_for_each(|(k, dag)| visit(k, dag)))
    }

    /// Whether it is of DAGs that have their own edges: drawn by [`Method::Dag`](crate::Method::Dag),
    /// or from a file that says so.
    pub fn has_own_edges(&self) -> bool {
        self.held() == Relation::Edges
            && !matches!(&self.source, Source::Listed(listed) if !listed.own_edges)
    }

    /// The spec, with a poset of the file in place of a witness that it lacks.
    pub(crate) fn spec_with_witness(&self) -> Result<Option<Spec>> {
        let mut spec = self.spec().cloned();
        if let (Source::File(file), Some(spec)) = (&self.source, &mut spec)
            && spec.needs_its_witness()
            && !file.numbers().is_empty()
        {
            spec.witness.0 = Some(Dag::from_graph(file.rows(file.numbers().start)?)?.into());
        }
        Ok(spec)
    }

    /// The number of the first poset.
    pub(crate) fn first_number(&self) -> u64 {
        self.first.unwrap_or(match &self.source {
            Source::Generated(_, numbers) | Source::Planned(_, numbers) => numbers.start,
            Source::File(file) => file.numbers().start,
            Source::Listed(listed) => listed.start,
        })
    }

    /// How many posets it has, up to `most`, if that can be told before a pass.
    pub(crate) fn available(&mut self, most: u64) -> Result<Option<u64>> {
        let (first, most) = (self.first_number(), self.count.map_or(most, |count| count.min(most)));
        let end = match &mut self.source {
            Source::Generated(_, numbers) | Source::Planned(_, numbers) => Some(numbers.end),
            Source::File(file) => Some(file.numbers().end),
            Source::Listed(listed) => {
                let wanted = first.saturating_sub(listed.start).saturating_add(most);
                listed.graphs.count(wanted)?.map(|count| listed.start.saturating_add(count))
            }
        };
        Ok(end.map(|end| end.saturating_sub(first).min(most)))
    }

    /// The relation that the source yields.
    pub(crate) fn held(&self) -> Relation {
        match &self.source {
            Source::Generated(generator, _) => generator.spec().natural_relation(),
            Source::Planned(spec, _) => spec.natural_relation(),
            Source::File(file) => file.relation(),
            Source::Listed(listed) if listed.strict => Relation::Closure,
            Source::Listed(_) => Relation::Edges,
        }
    }
}

impl From<PosetFile> for Sample<'_> {
    fn from(file: PosetFile) -> Self {
        Arc::new(file).into()
    }
}

/// The file that is open, whatever has its name by now.
impl From<Arc<PosetFile>> for Sample<'_> {
    fn from(file: Arc<PosetFile>) -> Self {
        Self::new(Source::File(file), Runtime::default())
    }
}

impl fmt::Debug for Sample<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sample").field("spec", &self.spec()).finish_non_exhaustive()
    }
}
