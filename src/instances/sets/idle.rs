//! A design's warnings: of options that change nothing, and of edges that its problems leave out.

use super::Design;
use crate::InstanceOption::{self, *};
use crate::instances::formats::Part;
use crate::instances::random::BINDING_STRENGTH;
use crate::{InstanceFormat, InstanceOptions, Method, Request};

impl Design {
    /// A sentence for each option that was set or varied, and has no effect on the problems of any cell; with a
    /// `format`, on their files.
    pub fn warnings(&self, format: Option<InstanceFormat>) -> Vec<String> {
        let is_given = |option: &InstanceOption| {
            self.given.contains(option) || self.options.get(*option) != option.default_level()
        };
        let warning = |option: InstanceOption| {
            let is_idle = !self.any(&|options| why_idle(option, options, format).is_none());
            if !is_idle {
                return None;
            }
            let why = why_idle(option, &self.cell(0).ok()?.0, format)?;
            Some(format!("{option} has no effect, since {why}"))
        };
        let mut warnings = Vec::from_iter(
            InstanceOption::ALL.iter().copied().filter(is_given).filter_map(warning),
        );
        let is_mislabelled = |options: &InstanceOptions| {
            options.whole(KnownOptimum) == 1
                && options.fixed_capacity().is_none()
                && options.real(ResourceStrength) > BINDING_STRENGTH
        };
        let is_varied = self.factors.iter().any(|factor| factor.name() == ResourceStrength.name());
        if (is_varied || is_given(&ResourceStrength)) && self.any(&is_mislabelled) {
            warnings.push(format!(
                "resource-strength above {BINDING_STRENGTH} does not hold for the resource that a known optimum fills, \
                 so those problems are tighter than their labels say"
            ));
        }
        warnings
    }

    /// As [`Design::warnings`], and also what its problems do not keep of the networks of this request.
    pub fn warnings_for(&self, request: &Request, format: Option<InstanceFormat>) -> Vec<String> {
        let mut warnings = self.warnings(format);
        if self.corner.is_some() {
            let is_plain = *request == Request::new(request.n(), request.seed());
            warnings.extend((!is_plain).then(|| {
                "corner cases draw their own networks, so only the seed has an effect".into()
            }));
            return warnings;
        }
        if (self.law)(request.clone()).chosen_method() == Method::Dag
            && !format.is_some_and(InstanceFormat::holds_implied_arcs)
        {
            warnings.push(format!(
                "method dag draws edges that other paths imply, which a problem's arcs leave out; a file in the format {} keeps them",
                InstanceFormat::holding(Part::ImpliedArcs)
            ));
        }
        warnings
    }
}

pub(super) fn why_idle(
    option: InstanceOption,
    options: &InstanceOptions,
    format: Option<InstanceFormat>,
) -> Option<&'static str> {
    let lacks = |other| options.real(other) == 0.0;
    let leaves_out = |part| format.is_some_and(|format| !format.holds(part));
    let has_use = options.get(ResourceUse).is_some();
    let is_unused = lacks(if has_use { ResourceUse } else { ResourceFactor });
    let shares_its_demands = !lacks(Nonrenewable) && options.get(NonrenewableDemands).is_none();
    Some(match option {
        Resources
        | Demands
        | ResourceFactor
        | ResourceStrength
        | ResourceUse
        | Capacity
        | ResourceConstrainedness
            if leaves_out(Part::Resources) =>
        {
            "the format holds no resources"
        }
        Ccr if leaves_out(Part::EdgeData) => "only dot holds data on its edges",
        CycleTime if leaves_out(Part::CycleTime) => "only alb holds it",
        ResourceFactor if has_use => "resource-use stands in its place",
        ResourceStrength if options.fixed_capacity().is_some() => {
            "capacity or resource-constrainedness fixes the capacities"
        }
        ResourceStrength | ResourceConstrainedness if is_unused => {
            "no job needs a renewable resource"
        }
        Demands
            if is_unused
                && !shares_its_demands
                && lacks(Capacity)
                && lacks(ResourceConstrainedness) =>
        {
            "no job needs a renewable resource"
        }
        NonrenewableFactor | NonrenewableStrength | NonrenewableDemands if lacks(Nonrenewable) => {
            "there is no non-renewable resource"
        }
        NonrenewableStrength | NonrenewableDemands if lacks(NonrenewableFactor) => {
            "no job needs a non-renewable resource"
        }
        NonrenewableStrength if options.whole(Modes) == 1 => {
            "with one mode every budget is the sum of the demands"
        }
        SwitchingModes if !lacks(SwitchingModes) && !options.has_modes() => "there is one mode",
        Slack if lacks(MaximalLags) => "there is no maximal lag",
        AllowInfeasible if !lacks(AllowInfeasible) && lacks(Nonrenewable) && lacks(MaximalLags) => {
            "only budgets and maximal lags can make a problem infeasible; it just withholds the known schedule"
        }
        _ => return None,
    })
}
