//! When posets with one minimal or one maximal element are drawn as a core with caps.

use super::{Method, Request, Spec};
use crate::constraints::Caps;
use crate::error::ensure;
use crate::samplers::Version;
use crate::samplers::shaped::{self, Findings, Mixing};
use crate::{Error, Result};

/// Under one cap alone, and under two, the general chain's starts were seen to agree at some sizes up to
/// these, and at none of those tried beyond.
const MIXES_UP_TO: [usize; 2] = [256, 80];

impl Request {
    /// The labelled law in streams 1 and 2 keeps every sampler that is right for it, since its seeds
    /// are promised. Everything else takes caps wherever it can.
    pub(super) fn capped_or_routed(&self, spec: Spec) -> Result<Spec> {
        let Some(core) = self.core(&spec).filter(|_| self.steps.is_none()) else {
            return self.route(spec);
        };
        let capped = || core.route(core.checked()?).map(|core| spec.around(core));
        if spec.natural || spec.version >= Version::Three || spec.n > shaped::MAX_ELEMENTS {
            return capped().map_err(|error| spec.of_its_core(error));
        } else if spec.outgrows_the_chain() && self.sweeps.is_none() && !spec.unlabelled {
            return capped();
        }
        match self.route(spec.clone()) {
            Ok(whole) if whole.chain.is_some_and(|found| found.mixing != Mixing::Agreed) => {
                Ok(capped().ok().filter(|spec| spec.caveat().is_none()).unwrap_or(whole))
            }
            Err(Error::Unsatisfiable(_)) => capped().map_err(|error| spec.of_its_core(error)),
            whole => whole,
        }
    }

    /// The request for the core of its checked spec.
    fn core(&self, spec: &Spec) -> Option<Self> {
        let (_, core) = spec.split()?;
        Some(Self {
            n: core.n,
            constraints: core.constraints,
            strength: None,
            witness: None,
            ..self.clone()
        })
    }

    /// As [`Request::restore`], for a header that says that its posets have caps.
    pub(crate) fn restore_capped(
        &self,
        chain: Option<Findings>,
        drawn_layers: bool,
    ) -> Result<Spec> {
        let spec = self.checked()?;
        let core = self
            .core(&spec)
            .ok_or_else(|| Error::Invalid("its constraints give no caps".into()))?;
        let core = core.restore(chain, drawn_layers)?;
        ensure!(!core.superseded, Invalid, "its layers were not drawn");
        Ok(spec.around(core))
    }
}

impl Spec {
    /// The caps that its constraints give, and the same spec for the core within them.
    pub(super) fn split(&self) -> Option<(Caps, Self)> {
        let (caps, constraints) =
            self.constraints.core(self.n).filter(|_| self.method == Method::Uniform)?;
        Some((caps, Self { n: self.n - caps.count(), constraints, capped: false, ..self.clone() }))
    }

    /// That split, if it is how the posets are drawn.
    pub(super) fn core(&self) -> Option<(Caps, Self)> {
        self.capped.then(|| self.split()).flatten()
    }

    pub(super) fn around(&self, core: Self) -> Self {
        Self { n: self.n, constraints: self.constraints.clone(), capped: true, ..core }
    }

    pub(super) fn outgrows_the_chain(&self) -> bool {
        let is_past = |caps: Caps| self.n > MIXES_UP_TO[caps.count() - 1];
        !self.natural
            && self.split().is_some_and(|(caps, core)| is_past(caps) && core.constraints.is_empty())
    }

    fn of_its_core(&self, error: Error) -> Error {
        match error {
            Error::Unsatisfiable(reason) => Error::Unsatisfiable(format!(
                "{} is drawn without its least or greatest element, and then: {reason}",
                self.constraints
            )),
            other => other,
        }
    }
}
