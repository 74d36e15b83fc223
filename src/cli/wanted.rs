//! The flags that say which posets to draw, shared by `generate` and `instances`.

use std::ops::RangeInclusive;

use clap::Args;
use posetgen::{Error, Generator, Method, Request, Result, Runtime, Simd};
use rand::TryRng;
use rand::rngs::SysRng;

use crate::args::{choice, range};
use crate::terminal::say;

#[derive(Args)]
#[group(id = "law", multiple = true)]
#[command(next_help_heading = "Which posets")]
pub struct Wanted {
    /// The law to draw from [default: uniform]
    #[arg(long, value_parser = choice(Method::ALL))]
    method: Option<Method>,
    /// Make isomorphism classes equally likely, not labelled posets
    #[arg(long, alias = "unlabeled")]
    unlabelled: bool,
    /// Exactly R comparable pairs
    #[arg(long, value_name = "R")]
    relations: Option<usize>,
    /// The number of relations nearest to this share of all pairs, from 0 to 1
    #[arg(long, value_name = "X", conflicts_with = "relations")]
    order_strength: Option<f64>,
    /// Only connected posets
    #[arg(long)]
    connected: bool,
    /// Elements in a longest chain: 5, 4..6, 4.. or ..6, ends included
    #[arg(long, value_name = "RANGE", value_parser = range)]
    height: Option<RangeInclusive<u32>>,
    /// Elements in a largest antichain, written like --height
    #[arg(long, value_name = "RANGE", value_parser = range)]
    width: Option<RangeInclusive<u32>>,
    /// For uniform: sweeps, in place of the calibrated default
    #[arg(long)]
    sweeps: Option<u64>,
    /// For metropolis and dag: steps [default: n² and 20 n²]
    #[arg(long)]
    steps: Option<u64>,
    /// For graph-order: the edge probability
    #[arg(long)]
    p: Option<f64>,
    /// For linear-orders: how many are intersected
    #[arg(long, value_name = "K")]
    dimension: Option<u64>,
    /// Force a vector tier; all give the same posets [default: the widest that the CPU has]
    #[arg(long, value_parser = choice(Simd::ALL))]
    simd: Option<Simd>,
}

/// Calls a builder's method if its flag was given.
pub fn with<Builder, T>(
    builder: Builder,
    flag: Option<T>,
    set: fn(Builder, T) -> Builder,
) -> Builder {
    match flag {
        Some(value) => set(builder, value),
        None => builder,
    }
}

impl Wanted {
    /// Makes the generator, and tells the user what was chosen for them and what to beware of.
    pub fn generator(&self, n: usize, seed: Option<u64>, runtime: Runtime) -> Result<Generator> {
        let runtime = self.simd.map_or(Ok(runtime), |simd| runtime.simd(simd))?;
        let sizes = |range: &Option<RangeInclusive<u32>>| {
            range.as_ref().map(|r| *r.start() as usize..=*r.end() as usize)
        };
        let mut request = Request::new(n, seed.map_or_else(fresh_seed, Ok)?);
        request = with(request, self.method, Request::method);
        request = with(request, self.sweeps, Request::sweeps);
        request = with(request, self.steps, Request::steps);
        request = with(request, self.p, Request::p);
        request = with(request, self.dimension, Request::dimension);
        request = with(request, self.relations, Request::relations);
        request = with(request, self.order_strength, Request::order_strength);
        request = with(request, sizes(&self.height), Request::height);
        request = with(request, sizes(&self.width), Request::width);
        let spec = request.connected(self.connected).unlabelled(self.unlabelled).build()?;
        let generator = Generator::with_runtime(&spec, runtime)?;

        if seed.is_none() {
            say(format_args!("seed {}", spec.seed()));
        }
        if let (Some(wanted), Some(relations)) = (self.order_strength, spec.relations()) {
            let pairs = n * n.saturating_sub(1) / 2;
            let strength = relations as f64 / pairs.max(1) as f64;
            say(format_args!(
                "order strength {wanted}: {relations} relations of {pairs} pairs ({strength:.4})"
            ));
        }
        if let Some(caveat) = spec.caveat() {
            say(format_args!("warning: {caveat}"));
        }
        Ok(generator)
    }
}

pub fn fresh_seed() -> Result<u64> {
    SysRng.try_next_u64().map_err(|error| {
        Error::Invalid(format!("cannot draw a seed ({error}); give one with --seed"))
    })
}
