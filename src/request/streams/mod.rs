//! Stream versions. Each is an ordered list of rules, in a file that is frozen once it is released, but for the
//! correction of a wrong distribution. The first rule that applies to a request, and whose sampler serves it, gives its
//! [`Route`](super::Route).
//!
//! The rules' conditions are in [`when`] and their samplers in [`by`]. None of those asks which stream it
//! is in, and a stream that needs another gets a new one.

mod by;
mod v1;
mod v2;
mod v3;
mod v4;
mod v5;
mod when;

use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

pub(super) use when::{has_thick_levels, is_common_among_dags, outgrows_metropolis};

use super::{Request, Route, Spec};
use crate::samplers::{Cost, Effort, Starts, hasse_metropolis};
use crate::{Error, Result, Simd};

pub static STREAMS: [&StreamVersion; 5] =
    [&v1::STREAM, &v2::STREAM, &v3::STREAM, &v4::STREAM, &v5::STREAM];

pub struct StreamVersion {
    pub version: u32,
    /// The stream whose random numbers it uses.
    pub numbers_of: u32,
    /// Where the sweeps of the bit-sliced chain begin.
    pub starts: Starts,
    pub effort: Effort,
    /// Whether it has samplers for natural networks past the Metropolis chain's largest `n`.
    pub has_large_networks: bool,
    rules: &'static [Rule],
}

/// The requests that it is for, in words and as a condition; and their spec, if its sampler serves.
struct Rule(&'static str, fn(&Choice) -> bool, fn(&Choice) -> Result<Option<Spec>>);

impl StreamVersion {
    pub fn numbered(version: u32) -> Result<&'static Self> {
        let unknown =
            || format!("there is no stream {version}: choose from 1 to {}", STREAMS.len());
        let found = STREAMS.into_iter().find(|stream| stream.version == version);
        found.ok_or_else(|| Error::Invalid(unknown()))
    }
}

impl PartialEq for StreamVersion {
    fn eq(&self, other: &Self) -> bool {
        self.version == other.version
    }
}

impl fmt::Debug for StreamVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.version.fmt(f)
    }
}

/// A request on its way through the rules.
pub struct Choice<'a> {
    request: &'a Request,
    /// Checked, and on its method's own route.
    spec: Spec,
    /// Whether it is the core of another, to which no more ends are added.
    is_core: bool,
    /// Several rules look at these pilots, and each runs once.
    metropolis: OnceCell<Arc<hasse_metropolis::Pilot>>,
    rejection: OnceCell<Option<Cost>>,
}

impl<'a> Choice<'a> {
    pub fn new(request: &'a Request) -> Result<Self> {
        let (metropolis, rejection) = Default::default();
        Ok(Self { request, spec: request.checked()?, is_core: false, metropolis, rejection })
    }

    pub fn make(&self) -> Result<Spec> {
        for Rule(words, applies, route) in self.spec.stream.rules {
            if applies(self)
                && let Some(mut spec) = route(self)?
            {
                spec.rules.0.insert(0, words);
                return Ok(spec);
            }
        }
        Err(Error::Unsatisfiable(format!(
            "no sampler can draw posets with {}",
            self.spec.constraints
        )))
    }

    fn metropolis_pilot(&self) -> Result<Arc<hasse_metropolis::Pilot>> {
        if let Some(pilot) = self.metropolis.get() {
            return Ok(pilot.clone());
        }
        let pilot = hasse_metropolis::Pilot::run(&self.spec.target(), Simd::widest())?;
        Ok(self.metropolis.get_or_init(|| pilot.into()).clone())
    }
}

impl Spec {
    /// The same request in another stream, at that stream's default length. It runs that stream's pilots.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "for advice"))]
    pub(crate) fn in_stream(&self, version: u32) -> Result<Self> {
        let request = self.request().stream(version);
        let mut choice = Choice::new(&request)?;
        if let Route::HasseMetropolis(_, memo) = &self.route {
            choice.metropolis = self.metropolis_pilot(memo, Simd::widest())?.into();
        }
        choice.make()
    }
}
