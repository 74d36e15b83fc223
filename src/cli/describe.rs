//! `posetgen stats --per-problem`.

use std::path::PathBuf;

use super::args::Stats;
use super::problems::{self, for_each_in_order, problems_in};
use super::terminal::{say, write_to};
use crate::Result;
use crate::error::ensure;
use crate::instances::sets::Columns;
use crate::text::rows::{Rows, Value};

pub fn run(args: &Stats) -> Result<()> {
    ensure!(
        !args.input.files.is_empty(),
        Invalid,
        "--per-problem needs files of problems, or folders of them"
    );
    // Each with whether it was named itself, and so must be a problem.
    let mut files = Vec::new();
    for path in &args.input.files {
        match path.is_dir() {
            true => files.extend(problems_in(path)?.iter().map(|name| (path.join(name), false))),
            false => files.push((path.clone(), true)),
        }
    }
    let columns = Columns {
        has_resources: true,
        has_modes: true,
        has_lags: true,
        has_optima: false,
        has_traits: false,
    };
    let describe = |(path, is_named): (PathBuf, bool)| {
        let values =
            problems::read(&path, args.input.reading.problem_format()).and_then(|problem| {
                let [before, after] = columns.values(&problem.poset()?, &problem);
                Ok([vec![Value::Path(path.display().to_string())], before, after].concat())
            });
        (values, is_named)
    };
    write_to(None, &args.writing, |out| {
        let names = format!("file,{}", columns.measures("")).split(',').map(String::from).collect();
        let (mut rows, mut count) = (Rows::new(args.table.style(), names, out)?, 0);
        for_each_in_order(
            args.input.run.runtime()?,
            files.into_iter(),
            describe,
            &mut |(values, is_named)| match values {
                Err(reason) if !is_named => {
                    say(format_args!("warning: left out: {reason}"));
                    Ok(())
                }
                values => rows.write(&values?).map(|()| count += 1),
            },
        )?;
        ensure!(count > 0, Data, "no file could be read as a problem");
        Ok(())
    })
}
