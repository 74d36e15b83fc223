//! A design's instances in memory, one at a time.

use std::ops::Range;

use super::Design;
use super::design::Runs;
use crate::bits::memory;
use crate::instances::random::{self, corner};
use crate::{
    Dag, Error, Generator, Instance, InstanceOptions, Method, Poset, Relation, Request, Result,
    Runtime, Spec,
};

/// The most memory of the networks that [`Problems::with_network`] draws ahead.
const AHEAD_BYTES: usize = 4 << 20;

/// The selected instances of a [`Design`] in order, made by [`Design::problems`]. It holds one generator at a time.
#[derive(Debug)]
pub struct Problems {
    design: Design,
    runs: Runs,
    runtime: Runtime,
    first: u64,
    /// The run of the next instance, and a place in the design that it does not lie before.
    run: usize,
    place: u64,
    /// With the index of its spec.
    generator: Option<(usize, Generator)>,
    /// With the index of their cell.
    options: Option<(usize, InstanceOptions)>,
    /// The networks that were drawn ahead: their places, and their rows.
    ahead: (Range<u64>, Vec<u64>),
    is_drawing: bool,
}

impl Design {
    /// The instances that [`Design::write`] would write for [`Design::networks`], on the calling thread.
    ///
    /// They are numbered from `first`. It moves the whole design to other networks: the one at place `i` lies in
    /// cell `i / count`, whatever its number. To get a part, see [`Design::only`] and [`Design::shard`].
    ///
    /// ```
    /// use posetgen::{Preset, Request, Runtime};
    ///
    /// let request = Request::new(Preset::J30.n(), 1).natural(true);
    /// for problem in Preset::J30.design().problems(&request, 0, Runtime::default())? {
    ///     let problem = problem?;
    ///     let known = problem.schedule().unwrap();
    ///     let judgement = problem.judge(known.starts(), known.modes())?;
    ///     assert!(judgement.is_feasible() && judgement.makespan() >= problem.lower_bound());
    /// }
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn problems(&self, request: &Request, first: u64, runtime: Runtime) -> Result<Problems> {
        Ok(Problems::new(self.clone(), self.runs(request, first, runtime)?, first, runtime))
    }

    /// The one of all its instances that has this number. It costs its own cell's pilot, and one group of networks.
    pub fn problem(
        &self,
        request: &Request,
        first: u64,
        number: u64,
        runtime: Runtime,
    ) -> Result<Instance> {
        let mut alone =
            self.clone().shard(0, 1).only(&[number]).problems(request, first, runtime)?;
        alone.next().expect("one is selected")
    }
}

impl Problems {
    /// What the networks are drawn from, each with its [`Spec::caveat`].
    pub fn specs(&self) -> &[Spec] {
        &self.runs.specs
    }

    /// For the Python package: a function that any thread may call for the same problems, with no pilot to wait for.
    #[doc(hidden)]
    pub fn maker(&self) -> Box<dyn Fn() -> Self + Send + Sync> {
        let (design, runs, first, runtime) =
            (self.design.clone(), self.runs.clone(), self.first, self.runtime);
        Box::new(move || Self::new(design.clone(), runs.clone(), first, runtime))
    }

    fn new(design: Design, runs: Runs, first: u64, runtime: Runtime) -> Self {
        let (generator, options, ahead, is_drawing) = Default::default();
        Self {
            design,
            runs,
            runtime,
            first,
            run: 0,
            place: 0,
            generator,
            options,
            ahead,
            is_drawing,
        }
    }

    /// Makes the instance with this number the next one, in constant time. It must be among those selected.
    pub fn seek(&mut self, number: u64) -> Result<()> {
        let (place, runs) = (number.wrapping_sub(self.first), &self.runs.runs);
        let run = runs.partition_point(|(_, places)| places.end <= place);
        if number < self.first || runs.get(run).is_none_or(|(_, places)| places.start > place) {
            return Err(Error::Invalid(format!("there is no instance {number} among these")));
        }
        (self.run, self.place) = (run, place);
        Ok(())
    }

    /// Moves on, and returns the place that it passed.
    fn advance(&mut self) -> Option<u64> {
        while self.runs.runs.get(self.run)?.1.end <= self.place {
            self.run += 1;
        }
        self.place = self.place.max(self.runs.runs[self.run].1.start) + 1;
        Some(self.place - 1)
    }

    /// The generator at a place of the current run, and the index and the options of its cell.
    fn at(&mut self, place: u64) -> Result<(&mut Generator, usize, &InstanceOptions)> {
        let (spec, cell) =
            (self.runs.runs[self.run].0, (place / self.design.count.unwrap_or(1)) as usize);
        self.generator.take_if(|(own, _)| *own != spec);
        self.options.take_if(|(own, _)| *own != cell);
        let (_, generator) = match &mut self.generator {
            Some(generator) => generator,
            idle => {
                idle.insert((spec, Generator::with_runtime(&self.runs.specs[spec], self.runtime)?))
            }
        };
        generator.seek(self.first + place);
        Ok((
            generator,
            cell,
            &self.options.get_or_insert_with(|| (cell, self.design.options_of(cell))).1,
        ))
    }

    fn corner_case(&self, place: u64) -> Option<Instance> {
        let (kind, seed) = (self.design.corner?, self.runs.specs[0].seed());
        Some(in_cell(corner::draw(kind, &self.design.without, seed, self.first + place), 0))
    }

    fn draw(&mut self, place: u64) -> Result<Instance> {
        if let Some(instance) = self.corner_case(place) {
            return Ok(instance);
        }
        let (generator, cell, options) = self.at(place)?;
        let (seed, k) = (generator.spec().seed(), generator.next_number());
        if generator.spec().method() == Method::Dag {
            return self.draw_with_network(place, 1).map(|(_, instance)| instance);
        }
        Ok(in_cell(random::draw(generator.next_poset()?, options, seed, k)?, cell))
    }

    /// If its network is not at hand, `count` of them are drawn.
    fn draw_with_network(&mut self, place: u64, count: u64) -> Result<(Dag, Instance)> {
        // An interrupted generator must not be used again.
        if self.is_drawing {
            self.generator = None;
        }
        self.is_drawing = true;
        let (mut held, mut rows) = std::mem::take(&mut self.ahead);
        let left = self.runs.runs[self.run].1.end - place;
        let (generator, cell, options) = self.at(place)?;
        let (spec, k, words) =
            (generator.spec(), generator.next_number(), generator.words_per_poset());
        let (n, seed, relation) = (spec.n(), spec.seed(), spec.natural_relation());
        if !held.contains(&place) {
            let count = count.min(left).min((AHEAD_BYTES / (8 * words)) as u64).max(1);
            (held, rows) = (place..place + count, memory::zeroed(count as usize * words)?);
            generator.fill(count as usize, relation, &mut rows)?;
        }
        let own = &rows[(place - held.start) as usize * words..][..words];
        let dag = match relation {
            Relation::Edges => Dag::from_rows(n, own)?,
            _ => Poset::from_rows(n, own)?.into(),
        };
        let instance = in_cell(Instance::of_dag(&dag, options, seed, k)?, cell);
        (self.ahead, self.is_drawing) = ((held, rows), false);
        Ok((dag, instance))
    }

    /// For the Python package: an instance with its network. While the numbers follow each other, ever more networks
    /// are drawn ahead, on the runtime's threads.
    #[doc(hidden)]
    pub fn with_network(&mut self, number: u64) -> Result<(Dag, Instance)> {
        self.seek(number)?;
        if let Some(instance) = self.corner_case(self.place) {
            return Ok((instance.poset()?.into(), instance));
        }
        let held = &self.ahead.0;
        self.draw_with_network(
            self.place,
            if held.end == self.place { 4 * (held.end - held.start) } else { 1 },
        )
    }
}

impl Iterator for Problems {
    type Item = Result<Instance>;

    fn next(&mut self) -> Option<Result<Instance>> {
        self.advance().map(|place| self.draw(place))
    }

    /// Skips without drawing.
    fn nth(&mut self, skipped: usize) -> Option<Result<Instance>> {
        (0..skipped).try_for_each(|_| self.advance().map(drop))?;
        self.next()
    }
}

fn in_cell(mut instance: Instance, cell: usize) -> Instance {
    instance.cell.0 = Some(cell);
    instance
}
