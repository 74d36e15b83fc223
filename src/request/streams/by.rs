//! The samplers that rules offer. Each runs its pilot, and gives None if it does not serve after all.
//! Those that a released stream uses are frozen with it.

use std::sync::Arc;

use super::Choice;
use crate::error::ensure;
use crate::request::memo::Memo;
use crate::request::{Request, Route};
use crate::samplers::heat_bath::{self, Moves};
use crate::samplers::{Cost, Mixing, arc_lists, hasse_metropolis, only, out_of_reach, rejection};
use crate::{Error, Result, Simd, Spec};

type Offer = Result<Option<Spec>>;

pub fn own_sampler(choice: &Choice) -> Offer {
    Ok(Some(choice.spec.clone()))
}

pub fn the_only_one(Choice { spec, .. }: &Choice) -> Offer {
    let Some(layers) = only::layers(&spec.target()) else { return Ok(None) };
    for (constraint, range) in spec.constraints.iter() {
        let value = only::measure(&layers, constraint);
        ensure!(
            range.contains(&value),
            Unsatisfiable,
            "nothing on {} elements has {}: the other constraints leave only one network, and its \
             {constraint} is {value}",
            spec.n,
            spec.constraints
        );
    }
    Ok(Some(Spec { route: Route::Only, length: 0, ..spec.clone() }))
}

pub fn bounded_degree(Choice { spec, .. }: &Choice) -> Offer {
    Ok(Some(Spec { route: Route::BoundedDegree(Memo::empty()), length: 0, ..spec.clone() }))
}

/// Where another sampler could take the request, only if the chains mix.
pub fn arc_lists(Choice { request, spec, .. }: &Choice) -> Offer {
    let is_last_resort = spec.n > hasse_metropolis::MAX_ELEMENTS;
    let pilot = arc_lists::Pilot::run(&spec.target());
    let Some(pilot) =
        pilot.filter(|pilot| is_last_resort || pilot.findings.mixing == Mixing::Agreed)
    else {
        ensure!(
            !is_last_resort,
            Unsatisfiable,
            "found no network on {} elements with {}, and there may be none. Widen the ranges, or allow \
             higher degrees",
            spec.n,
            spec.constraints
        );
        return Ok(None);
    };
    let length = given_sweeps(request)?.unwrap_or(pilot.findings.length);
    let route = Route::ArcLists(pilot.findings, Memo::of(Arc::new(pilot)));
    Ok(Some(Spec { route, length, ..spec.clone() }))
}

fn given_sweeps(request: &Request) -> Result<Option<u64>> {
    ensure!(
        request.sweeps != Some(0),
        Invalid,
        "with 0 sweeps the chains would only repeat a few posets: give at least 1"
    );
    Ok(request.sweeps)
}

pub fn unpiloted_rejection(Choice { spec, .. }: &Choice) -> Offer {
    Ok(Some(spec.by(&spec.rejection(Memo::empty()))))
}

pub fn rejection(Choice { request, spec, rejection, .. }: &Choice) -> Offer {
    let cost = rejection.get().map_or_else(|| rejection_cost(request, spec), |&known| Ok(known))?;
    Ok(cost.map(|cost| spec.by(&spec.rejection(Memo::of(cost)))))
}

/// For a model that no chain keeps.
pub fn rejection_alone(Choice { spec, .. }: &Choice) -> Offer {
    let cost = spec.rejection_cost(rejection::PILOT_NANOS, Simd::widest())?;
    ensure!(
        cost.is_some(),
        Unsatisfiable,
        "method {} meets constraints other than relations only by rejection, and {} is too rare for that at \
         n = {}. Widen the ranges, or use method uniform with natural labels",
        spec.method,
        spec.constraints,
        spec.n
    );
    Ok(cost.map(|cost| spec.by(&spec.rejection(Memo::of(cost)))))
}

/// What a poset costs by rejection, if that shows within its time that it serves.
fn rejection_cost(request: &Request, spec: &Spec) -> Result<Option<Cost>> {
    let (n, simd, is_forced) =
        (spec.n, Simd::widest(), spec.unlabelled || request.sweeps.is_some());
    if !spec.allows_rejection() || !is_forced && out_of_reach::is_out_of_reach(n, &spec.constraints)
    {
        return Ok(None);
    } else if is_forced || spec.constraints.are_on_the_order_alone() {
        return spec.rejection_cost(rejection::PILOT_NANOS, simd);
    }
    // The Metropolis chain is quick on small posets, and gets slow on large dense ones.
    let (nanos, candidate) = ((1e4 * (n * n) as f64).clamp(2e6, 5e8), spec.cost(simd)?.frozen);
    let is_affordable = candidate.group as f64 * candidate.nanos <= 4.0 * nanos;
    if is_affordable && spec.target().is_dense() {
        spec.rejection_cost(nanos, simd)
    } else {
        Ok(None)
    }
}

/// Unless it freezes, or rejection or the Metropolis chain is faster. Plain moves keep their posets
/// wherever the audit finds them right, and eager ones correct the rest.
pub fn heat_bath(choice: &Choice) -> Offer {
    let (Choice { request, spec, .. }, simd) = (choice, Simd::widest());
    let target = spec.target();
    let Some(pilot) = heat_bath::Pilot::run(&target, Moves::Plain, simd)? else { return Ok(None) };
    let nanos = heat_bath::cost(&pilot, pilot.findings.length).frozen.nanos;
    // Rejection is compared at its default length, so that given sweeps never change the sampler.
    let plain = Request { sweeps: None, ..(*request).clone() };
    let plain_spec = plain.checked()?;
    if plain_spec.cost(simd)?.frozen.nanos < nanos {
        let cost = rejection_cost(&plain, &plain_spec)?;
        if request.sweeps.is_none() {
            choice.rejection.get_or_init(|| cost);
        }
        if cost.is_some_and(|cost| cost.frozen.nanos < nanos) {
            return Ok(None);
        }
    }
    if request.sweeps.is_none() && 2.0 * nanos > heat_bath::metropolis_nanos(&target) {
        let general = choice.metropolis_pilot()?;
        let cost = hasse_metropolis::cost(spec.n, &general, general.findings.length);
        if general.findings.mixing == Mixing::Agreed && cost.frozen.nanos < nanos {
            return Ok(None);
        }
    }
    match pilot.passes_audit(request.sweeps.unwrap_or(0), simd)? {
        true => on_heat_bath(choice, pilot),
        false => audited_heat_bath(choice, Moves::Eager),
    }
}

pub fn guided_heat_bath(choice: &Choice) -> Offer {
    audited_heat_bath(choice, Moves::Guided)
}

/// With its warning, if it does not mix.
pub fn guided_heat_bath_regardless(choice: &Choice) -> Offer {
    audited_pilot(choice, Moves::Guided)?.map_or(Ok(None), |pilot| on_heat_bath(choice, pilot))
}

fn audited_heat_bath(choice: &Choice, moves: Moves) -> Offer {
    let pilot =
        audited_pilot(choice, moves)?.filter(|pilot| pilot.findings.mixing == Mixing::Agreed);
    pilot.map_or(Ok(None), |pilot| on_heat_bath(choice, pilot))
}

fn audited_pilot(choice: &Choice, moves: Moves) -> Result<Option<heat_bath::Pilot>> {
    let simd = Simd::widest();
    let Some(mut pilot) = heat_bath::Pilot::run(&choice.spec.target(), moves, simd)? else {
        return Ok(None);
    };
    if pilot.findings.mixing == Mixing::Agreed && !pilot.passes_audit(0, simd)? {
        pilot.findings.mixing = Mixing::Apart;
    }
    Ok(Some(pilot))
}

fn on_heat_bath(Choice { request, spec, .. }: &Choice, pilot: heat_bath::Pilot) -> Offer {
    let length = given_sweeps(request)?.unwrap_or(pilot.findings.length);
    let route = Route::HeatBath(pilot.moves(), pilot.findings, Memo::of(Arc::new(pilot)));
    Ok(Some(Spec { route, length, ..spec.clone() }))
}

pub fn levels(Choice { request, spec, .. }: &Choice) -> Offer {
    let spec = spec.by(&Route::levels(spec));
    Ok(Some(Spec { length: request.sweeps.unwrap_or(spec.default_length()), ..spec }))
}

/// Where the Metropolis chain is right it keeps its posets, since their seeds are promised.
pub fn levels_if_metropolis_fails(choice: &Choice) -> Offer {
    match metropolis(choice).and_then(|_| choice.metropolis_pilot()) {
        Ok(pilot) if pilot.keeps_its_posets() => Ok(None),
        Ok(_) | Err(Error::Unsatisfiable(_)) => levels(choice),
        Err(other) => Err(other),
    }
}

/// The last resort, so what it cannot serve is an error.
pub fn metropolis(choice: &Choice) -> Offer {
    let Choice { request, spec, .. } = choice;
    let (n, wanted) = (spec.n, &spec.constraints);
    ensure!(
        !spec.unlabelled,
        Unsatisfiable,
        "unlabelled posets are constrained only by rejection, and {wanted} is too rare for \
         that at n = {n}. Widen the ranges, or ask for labelled posets"
    );
    let obstacle = match spec.natural {
        true => "no sampler that counts sweeps can draw this request".into(),
        false => format!("{wanted} is too rare for sweeps and rejection"),
    };
    ensure!(
        request.sweeps.is_none(),
        Unsatisfiable,
        "{obstacle} at n = {n}. Leave out sweeps: the chain on Hasse diagrams draws it, and its \
         length is set by steps"
    );
    ensure!(
        n <= hasse_metropolis::MAX_ELEMENTS,
        Unsatisfiable,
        "{wanted} needs the chain on Hasse diagrams, and n = {n} is past its limit of {}. Lower n, or draw a sparse network with --natural --stream 5",
        hasse_metropolis::MAX_ELEMENTS
    );
    let pilot = choice.metropolis_pilot()?;
    let length = request.steps.unwrap_or(pilot.findings.length);
    let route = Route::HasseMetropolis(pilot.findings, Memo::of(pilot));
    Ok(Some(Spec { route, length, ..spec.clone() }))
}

/// The core goes through the same rules.
pub fn added_ends(Choice { request, spec, .. }: &Choice) -> Offer {
    let Some(core) = request.core(spec) else { return Ok(None) };
    match (Choice { is_core: true, ..Choice::new(&core)? }).make() {
        Err(Error::Unsatisfiable(reason)) => Err(Error::Unsatisfiable(format!(
            "{} is drawn without its least or greatest element, and then: {reason}",
            spec.constraints
        ))),
        core => Ok(Some(spec.around(core?))),
    }
}

/// Where the Metropolis chain is right it keeps its posets, since their seeds are promised.
pub fn added_ends_if_metropolis_fails(choice: &Choice) -> Offer {
    match metropolis(choice).and_then(|_| choice.metropolis_pilot()) {
        Ok(pilot) if pilot.keeps_its_posets() => Ok(None),
        Ok(_) => Ok(added_ends(choice).ok().flatten().filter(|spec| spec.caveat().is_none())),
        Err(Error::Unsatisfiable(_)) => added_ends(choice),
        Err(other) => Err(other),
    }
}
