//! `--like`: the flags that a network stands for.

use std::path::Path;

use super::flags::{Reading, Run};
use super::input::open;
use super::shape::Shape;
use super::terminal::say;
use crate::error::Shown;
use crate::{Constraint, Dag, Error, Factor, Result, Sample};

/// The file's network, its size and its constraints as a poset or as a DAG, with `n` and `given`
/// overriding them.
fn resolve(
    path: &Path,
    sample: Sample,
    as_dag: bool,
    n: Option<usize>,
    given: &Shape,
) -> Result<(Dag, usize, Shape)> {
    let mut networks = Vec::new();
    let taken = sample.for_each_dag(|_, dag| {
        networks.push(dag);
        if networks.len() > 1 { Err(Error::Cancelled) } else { Ok(()) }
    });
    let network = match (taken, networks.pop()) {
        (Ok(()), Some(network)) => network,
        (Ok(()) | Err(Error::Cancelled), last) => {
            let found = last.map_or("none", |_| "several; export one with --first K --count 1");
            return Err(Error::Invalid(format!(
                "--like takes one network, and {} has {found}",
                path.shown()
            )));
        }
        (Err(error), _) => return Err(error),
    };
    let is_overridden = |constraint| {
        given.0.iter().any(|factor| match factor {
            Factor::Constraint(which, _) => *which == constraint,
            _ => constraint == Constraint::Relations,
        })
    };
    let own = if as_dag { network.shape() } else { network.poset().shape() };
    let own = own.into_iter().filter(|(constraint, _)| !is_overridden(*constraint));
    let own = own.map(|(constraint, range)| Factor::Constraint(constraint, vec![range]));
    let (n, shape) =
        (n.unwrap_or(network.poset().n()), Shape::sorted(own.chain(given.0.iter().cloned())));
    Ok((network, n, shape))
}

/// Tells how to go on if nothing like the file can be drawn.
pub fn advise(is_like: bool) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::Unsatisfiable(reason) if is_like => Error::Unsatisfiable(format!(
            "{reason}. Give the flags above in place of --like, and leave out the constraints that were missed"
        )),
        other => other,
    }
}

/// The network of `--like`, which is a file and whether DAGs are drawn; the size; and the constraints. It prints
/// them as flags, and `more` after them.
pub fn shape_of(
    like: Option<(&Path, bool)>,
    n: Option<usize>,
    shape: &Shape,
    reading: &Reading,
    run: &Run,
    more: &[Factor],
) -> Result<(Option<Dag>, Option<usize>, Shape)> {
    let Some((path, as_dag)) = like else { return Ok((None, n, shape.clone())) };
    let (network, n, shape) = resolve(path, open(&[path.into()], reading, run)?, as_dag, n, shape)?;
    let flags: Vec<_> = shape.0.iter().chain(more).map(Factor::to_string).collect();
    say(format_args!("like {}: -n {n} {}", path.shown(), flags.join(" ")));
    Ok((Some(network), Some(n), shape))
}
