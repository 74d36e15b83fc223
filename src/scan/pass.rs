//! The pass: threads turn posets into items, and the calling thread takes the items in order.

use std::ops::Range;
use std::sync::Arc;

use super::listed::{Piece, Selection};
use super::{Sample, Source};
use crate::batch::pieces::{self, count};
use crate::batch::worker::Worker;
use crate::batch::{Emit, run_in_order};
use crate::bits::layout::Layout;
use crate::bits::matrix::Matrix;
use crate::bits::memory;
use crate::file::{Buffer, report};
use crate::read::Graph;
use crate::{Generator, Poset, Relation, Result};

/// A thread passes its items on at this size, and may have a dozen such lots in flight.
const LOT_BYTES: usize = 1 << 20;
const COPIES_IN_FLIGHT: usize = 12;

/// Items, and the posets that were finished since the last lot.
type Lot<T> = (Vec<T>, u64);

/// Gets the poset in a slot of a piece, and lends the graph that it was read from, if it is listed.
type Load<'a, 'g> = &'a dyn Fn(usize, &mut Matrix) -> Result<Option<&'g Graph>>;

/// Where a thread puts its items.
pub struct Sink<'a, T> {
    pub items: Vec<T>,
    pub outlet: Outlet<'a, T>,
    /// The file of the poset at hand, if it is one of several or a text.
    pub file: Option<Arc<str>>,
    /// What that calls its elements, unless those are the numbers from 0.
    pub names: Vec<String>,
}

pub struct Outlet<'a, T> {
    emit: Emit<'a, Lot<T>>,
    posets: u64,
}

impl<T> Outlet<'_, T> {
    pub fn pass_on_if_large(&mut self, items: &mut Vec<T>) -> Result<()> {
        if size_of_val(items.as_slice()) < LOT_BYTES {
            return Ok(());
        }
        let full = std::mem::replace(items, Vec::with_capacity(items.capacity()));
        (self.emit)((full, std::mem::take(&mut self.posets)))
    }
}

impl Sample<'_> {
    /// Maps each numbered poset to a value on the threads, and consumes the values in order.
    pub(crate) fn map_posets<T: Send + 'static>(
        self,
        map: impl Fn(u64, &Poset) -> T + Sync,
        mut consume: impl FnMut(T) -> Result<()>,
    ) -> Result<()> {
        let each = |k, poset: &Poset, sink: &mut Sink<T>| {
            sink.items.push(map(k, poset));
            Ok(())
        };
        self.scan_posets(each, |lot| lot.into_iter().try_for_each(&mut consume))
    }

    /// As [`Sample::scan`], for work on the strict order.
    pub(crate) fn scan_posets<T: Send + 'static>(
        self,
        each: impl Fn(u64, &Poset, &mut Sink<T>) -> Result<()> + Sync,
        consume: impl FnMut(Vec<T>) -> Result<()>,
    ) -> Result<()> {
        let each = |k, rows: &mut Matrix, sink: &mut Sink<T>| {
            let mut poset = Poset::from_order(std::mem::replace(rows, Matrix::new(0)));
            let result = each(k, &poset, sink);
            std::mem::swap(rows, poset.order_mut());
            result
        };
        self.scan(Relation::Closure, each, consume)
    }

    /// Calls `each` with every poset's number and `relation`. `consume` gets no empty lot.
    pub(crate) fn scan<T: Send + 'static>(
        mut self,
        relation: Relation,
        each: impl Fn(u64, &mut Matrix, &mut Sink<T>) -> Result<()> + Sync,
        mut consume: impl FnMut(Vec<T>) -> Result<()>,
    ) -> Result<()> {
        if let Source::Planned(spec, numbers) = &self.source {
            self.source = Source::Generated(
                Generator::with_runtime(spec, self.runtime)?.into(),
                numbers.clone(),
            );
        }
        let held = self.held();
        relation.check_within(held)?;
        // What is read is closed anyway, to see that it has no cycle.
        let is_listed = matches!(self.source, Source::Listed(_));
        let held = if is_listed && relation != Relation::Edges { Relation::Closure } else { held };
        // Handles one piece, given the way to get its `slot`th poset.
        let visit = |numbers: Range<u64>, n: usize, load: Load, emit: Emit<Lot<T>>| {
            let (mut rows, mut scratch) = (Matrix::try_new(n)?, Matrix::try_new(n)?);
            let mut sink = Sink {
                items: Vec::new(),
                outlet: Outlet { emit, posets: 0 },
                file: None,
                names: Vec::new(),
            };
            for (slot, k) in numbers.enumerate() {
                let graph = load(slot, &mut rows)?;
                sink.file = graph.map(|graph| graph.file.clone());
                sink.names = graph
                    .filter(|graph| graph.has_names())
                    .map_or(Vec::new(), |graph| graph.names.clone());
                if scratch.n() != rows.n() {
                    scratch = Matrix::try_new(rows.n())?;
                }
                let acyclic = held.convert(relation, &mut rows, &mut scratch);
                assert!(acyclic, "every source validates");
                each(k, &mut rows, &mut sink)?;
                sink.outlet.posets += 1;
                sink.outlet.pass_on_if_large(&mut sink.items)?;
            }
            (sink.outlet.emit)((sink.items, sink.outlet.posets))
        };
        let mut done = 0;
        let mut take = |total: u64, (items, posets): Lot<T>| {
            if !items.is_empty() {
                consume(items)?;
            }
            done += posets;
            report(&mut *self.progress, done, total)
        };
        match self.source {
            Source::Planned(..) => unreachable!("it has its generator by now"),
            Source::Generated(mut generator, numbers) => {
                generator.runtime.threads = self.runtime.threads;
                let pieces = generator.pieces(pieces::select(numbers, self.first, self.count)?);
                let layout = Layout::packed(generator.spec().n());
                let work = |worker: &mut Worker, piece: Range<u64>, emit: Emit<Lot<T>>| {
                    let mut records = memory::zeroed(count(&piece) * layout.record_bytes())?;
                    worker.fill(piece.start, layout, held, &mut records);
                    let load = |slot, rows: &mut Matrix| {
                        layout.load(layout.record(&records, slot), rows);
                        Ok(None)
                    };
                    visit(piece, layout.n, &load, emit)
                };
                let total = pieces.numbers.end - pieces.numbers.start;
                let working = (self.work_bytes)(layout.n) / layout.record_bytes().max(1);
                run_in_order(
                    generator.workers(
                        pieces.len(),
                        COPIES_IN_FLIGHT as u64 * pieces.size + working as u64,
                    )?,
                    pieces.iter(),
                    work,
                    |lot| take(total, lot),
                )
            }
            Source::File(file) => {
                let pieces = file.pieces(pieces::select(file.numbers(), self.first, self.count)?);
                let layout = Layout::packed(file.spec().n());
                let work = |buffer: &mut Buffer, piece: Range<u64>, emit: Emit<Lot<T>>| {
                    let records = file.records(piece.clone(), buffer)?;
                    let load = |slot, rows: &mut Matrix| {
                        file.load(piece.start + slot as u64, layout.record(records, slot), rows)
                            .map(|()| None)
                    };
                    visit(piece.clone(), layout.n, &load, emit).map(|()| file.release(piece))
                };
                let affordable =
                    self.runtime.workers(pieces.len(), layout.n, (self.work_bytes)(layout.n));
                let threads = file.threads(self.runtime, &pieces, COPIES_IN_FLIGHT).min(affordable);
                let mut threads = vec![Buffer::default(); threads];
                let total = pieces.numbers.end - pieces.numbers.start;
                run_in_order(&mut threads, pieces.iter(), work, |lot| take(total, lot))
            }
            Source::Listed(listed) => {
                let work = |(): &mut (), piece: Result<Piece>, emit: Emit<Lot<T>>| {
                    let (first, graphs) = piece?;
                    let load = |slot: usize, rows: &mut Matrix| {
                        std::mem::swap(rows, graphs[slot].poset()?.order_mut());
                        if held == Relation::Edges {
                            *rows = graphs[slot].matrix()?;
                        }
                        Ok(Some(&graphs[slot]))
                    };
                    visit(first..first + graphs.len() as u64, 0, &load, emit)
                };
                let most = self.count.unwrap_or(u64::MAX);
                let bytes =
                    COPIES_IN_FLIGHT * LOT_BYTES + (self.work_bytes)(listed.graphs.first_size());
                let most = if listed.stays { 1 } else { most };
                let mut threads = vec![(); self.runtime.workers(most, 0, bytes)];
                let pieces = Selection::new(*listed, self.first, self.count);
                run_in_order(&mut threads, pieces, work, |lot| take(self.count.unwrap_or(0), lot))
            }
        }
    }
}
