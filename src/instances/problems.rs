//! A design's instances in memory, one at a time.

use super::{Design, Instance, InstanceOptions};
use crate::{Dag, Generator, Method, Relation, Request, Result, Runtime, Spec};

/// The instances of a [`Design`] in order, made by [`Design::problems`]. It holds one generator at a time.
#[derive(Debug)]
pub struct Problems {
    design: Design,
    specs: Vec<Spec>,
    runtime: Runtime,
    first: u64,
    /// The instances of each spec, of all, and so far.
    each: u64,
    total: u64,
    done: u64,
    generator: Option<Generator>,
    options: InstanceOptions,
}

impl Design {
    /// The instances that [`Design::write`] would write for [`Design::networks`], on the calling thread. The
    /// one at place `i` lies in cell `i / count`.
    ///
    /// ```
    /// use posetgen::{Preset, Request, Runtime};
    ///
    /// let request = Request::new(Preset::J30.n(), 1).natural(true);
    /// for problem in Preset::J30.design().problems(&request, 0, Runtime::default())? {
    ///     let problem = problem?;
    ///     assert!(problem.schedule().unwrap().makespan() >= problem.critical_path());
    /// }
    /// # Ok::<(), posetgen::Error>(())
    /// ```
    pub fn problems(&self, request: &Request, first: u64, runtime: Runtime) -> Result<Problems> {
        let ((specs, each), total) = (self.specs(request, first)?, self.instances()?);
        let (design, options) = (self.clone(), InstanceOptions::default());
        Ok(Problems {
            design,
            specs,
            runtime,
            first,
            each,
            total,
            done: 0,
            generator: None,
            options,
        })
    }
}

impl Problems {
    /// What the networks are drawn from, each with its [`Spec::caveat`].
    pub fn specs(&self) -> &[Spec] {
        &self.specs
    }

    fn draw(&mut self) -> Result<Instance> {
        let (count, k) = (self.design.count.unwrap_or(1), self.first + self.done);
        if self.done.is_multiple_of(count) {
            self.options = self.design.options_of((self.done / count) as usize);
            self.generator.take_if(|_| self.done.is_multiple_of(self.each));
        }
        let generator = match &mut self.generator {
            Some(generator) => generator,
            idle => idle.insert(Generator::with_runtime(
                &self.specs[(self.done / self.each) as usize],
                self.runtime,
            )?),
        };
        generator.seek(k);
        let seed = generator.spec().seed();
        match generator.spec().method() {
            Method::Dag => {
                let (n, mut rows) = (generator.spec().n(), vec![0; generator.words_per_poset()]);
                generator.fill(1, Relation::Edges, &mut rows)?;
                Instance::of_dag(&Dag::from_rows(n, &rows)?, &self.options, seed, k)
            }
            _ => Ok(Instance::draw(generator.next_poset()?, &self.options, seed, k)),
        }
    }
}

impl Iterator for Problems {
    type Item = Result<Instance>;

    fn next(&mut self) -> Option<Result<Instance>> {
        let drawn = (self.done < self.total).then(|| self.draw())?;
        self.done += 1;
        Some(drawn)
    }
}
