//! `--like`: the flags that a network stands for.

use std::path::Path;

use super::shape::Shape;
use super::terminal::say;
use crate::{Constraint, Error, Factor, Result, Sample};

/// The size and the constraints of the file's network, with `n` and `given` overriding them. It
/// prints them as flags.
pub fn resolve(
    path: &Path,
    sample: Sample,
    n: Option<usize>,
    given: &Shape,
) -> Result<(usize, Shape)> {
    let mut posets = Vec::new();
    let taken = sample.for_each(|_, poset| {
        posets.push(poset.clone());
        if posets.len() > 1 { Err(Error::Cancelled) } else { Ok(()) }
    });
    let poset = match (taken, &posets[..]) {
        (Ok(()), [poset]) => poset,
        (Ok(()) | Err(Error::Cancelled), _) => {
            let found = if posets.is_empty() {
                "none"
            } else {
                "several; export one with --first K --count 1"
            };
            return Err(Error::Invalid(format!(
                "--like takes one network, and {} has {found}",
                path.display()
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
    let own = poset.shape().into_iter().filter(|(constraint, _)| !is_overridden(*constraint));
    let own = own.map(|(constraint, range)| Factor::Constraint(constraint, vec![range]));
    let (n, shape) = (n.unwrap_or(poset.n()), Shape::sorted(own.chain(given.0.iter().cloned())));
    let flags: Vec<_> = shape.0.iter().map(Factor::to_string).collect();
    say(format_args!("like {}: -n {n} {}", path.display(), flags.join(" ")));
    Ok((n, shape))
}

/// Tells how to go on if nothing like the file can be drawn.
pub fn advise(is_like: bool) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::Unsatisfiable(reason) if is_like => Error::Unsatisfiable(format!(
            "{reason}. Give the flags above in place of --like, and drop those"
        )),
        other => other,
    }
}
