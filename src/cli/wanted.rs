//! The flags that say which posets to draw, shared by `generate` and `instances`.

use clap::Args;
use rand::TryRng;
use rand::rngs::SysRng;

use super::flags::with;
use super::terminal::{piloting, say};
use super::values::choice;
use crate::request::streams::STREAMS;
use crate::{Dag, Error, Method, Request, Result, Runtime, Simd, Spec};

#[derive(Args)]
#[group(id = "law", multiple = true)]
#[command(next_help_heading = "Which posets")]
pub struct Wanted {
    /// The stream version; each draws other posets of the same distribution, and 5 is the fastest [default: 1]
    #[arg(long, value_name = "V")]
    stream: Option<u32>,
    /// The distribution to draw from [default: uniform]
    #[arg(long, value_parser = choice(Method::ALL))]
    method: Option<Method>,
    /// Make isomorphism classes equally likely, not labelled posets
    #[arg(long, alias = "unlabeled")]
    unlabelled: bool,
    /// Make naturally labelled posets equally likely: every relation goes up in number, as in PSPLIB
    #[arg(long)]
    natural: bool,
    /// The sweeps of the Markov chain, in place of the calibrated default
    #[arg(long)]
    sweeps: Option<u64>,
    /// The steps of the Markov chain [default: n² for metropolis, 20 n² for dag, and measured under constraints]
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

impl Wanted {
    pub fn runtime(&self, runtime: Runtime) -> Result<Runtime> {
        self.simd.map_or(Ok(runtime), |simd| runtime.simd(simd))
    }

    pub fn is_dag(&self) -> bool {
        self.method == Some(Method::Dag)
    }

    /// The request, without its constraints.
    pub fn request(&self, n: usize, seed: u64, witness: Option<&Dag>) -> Request {
        let mut request = Request::new(n, seed).unlabelled(self.unlabelled).natural(self.natural);
        request = with(request, witness, Request::witness);
        request = with(request, self.stream, Request::stream);
        request = with(request, self.method, Request::method);
        request = with(request, self.sweeps, Request::sweeps);
        request = with(request, self.steps, Request::steps);
        request = with(request, self.p, Request::p);
        with(request, self.dimension, Request::dimension)
    }
}

/// Tells the user what was chosen for them, and what to beware of.
pub fn announce(specs: &[&Spec], drawn_seed: Option<u64>, strengths: &[f64]) {
    drawn_seed.into_iter().for_each(|seed| say(format_args!("seed {seed}")));
    let n = specs.first().map_or(0, |spec| spec.n());
    let pairs = n * n.saturating_sub(1) / 2;
    for wanted in strengths {
        let relations = (wanted * pairs as f64).round();
        let strength = relations / pairs.max(1) as f64;
        say(format_args!(
            "order strength {wanted}: {relations} relations of {pairs} pairs ({strength:.4})"
        ));
    }
    for spec in specs {
        let Some(caveat) = spec.caveat() else { continue };
        let which = if specs.len() > 1 {
            format!("with {}: ", spec.describe_constraints())
        } else {
            String::new()
        };
        say(format_args!("warning: {which}{caveat}"));
    }
}

/// Says if a long job, of `count` posets of each spec, has a way that is several times faster.
pub fn suggest_a_faster_way(specs: &[&Spec], count: u64) {
    const LONG_NANOS: f64 = 1e10;
    // Only chains on Hasse diagrams at their default length have much to gain.
    let nanos = |spec: &Spec| {
        let is_default = spec.findings().is_some_and(|found| found.length == spec.length);
        if is_default { Some(spec.cost(Simd::widest()).ok()?.frozen.nanos) } else { None }
    };
    let slow: Vec<_> = specs.iter().filter_map(|&spec| Some((spec, nanos(spec)?))).collect();
    let now: f64 = slow.iter().map(|(_, nanos)| nanos).sum();
    if now * count as f64 <= LONG_NANOS {
        return;
    }
    let latest = STREAMS.len() as u32;
    let later = |&(spec, now): &(&Spec, f64)| {
        let other = (spec.stream() < latest).then(|| spec.in_stream(latest)?.cost(Simd::widest()));
        other.and_then(Result::ok).map_or(now, |cost| cost.frozen.nanos)
    };
    let gain = now / piloting(false, || slow.iter().map(later).sum::<f64>());
    let is_unwarned_dag =
        |spec: &&Spec| spec.method() == Method::Dag && !spec.natural() && spec.caveat().is_none();
    if gain >= 3.0 {
        say(format_args!(
            "note: --stream {latest} draws other posets of the same distribution roughly {gain:.0} times as fast"
        ));
    } else if specs.iter().any(is_unwarned_dag) {
        say(format_args!(
            "note: --natural is far faster. It has another distribution, of DAGs whose edges all go up in number"
        ));
    }
}

/// It has at most 15 digits, so JSON readers and spreadsheets keep it whole.
pub fn fresh_seed() -> Result<u64> {
    SysRng.try_next_u64().map(|word| word >> 15).map_err(|error| {
        Error::Invalid(format!("cannot draw a seed ({error}); give one with --seed"))
    })
}
