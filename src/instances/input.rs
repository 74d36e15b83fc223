//! Instances from files.

use std::path::Path;

use super::{Arrays, Instance, InstanceFormat, Lag};
use crate::read::Project;
use crate::{Error, InputFormat, Result};

/// An instance with what else its file says.
#[cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "only the command looks past the instance")
)]
pub struct ProblemFile {
    pub instance: Instance,
    pub format: InstanceFormat,
    /// What it calls each job; None for a dummy that it does not have.
    pub names: Vec<Option<String>>,
}

impl Instance {
    /// The whole problem in a file of any [`InstanceFormat`], which is told from its content or its name.
    ///
    /// Jobs keep their order, and count from 0. Dummies are added where the file has none.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        ProblemFile::read(path.as_ref(), None).map(|file| file.instance)
    }
}

impl InstanceFormat {
    fn reader(self) -> InputFormat {
        self.name().parse().unwrap_or(InputFormat::Psplib)
    }
}

impl ProblemFile {
    pub fn read(path: &Path, format: Option<InstanceFormat>) -> Result<Self> {
        let (project, reader) = Project::read(path, format.map(InstanceFormat::reader))?;
        let name = |job: usize| {
            project.names.get(job).cloned().unwrap_or_else(|| (project.first + job).to_string())
        };
        let build = || {
            let arrays = arrays(&project)?;
            arrays.check()?;
            let dummies = [0, 1].map(|end| project.idle[end] && arrays.idle_ends()[end]);
            Ok((Instance::assemble(&arrays, dummies, &name)?, usize::from(!dummies[0])))
        };
        let (instance, added) = build().map_err(|error| match error {
            Error::Invalid(why) | Error::Data(why) => {
                Error::Data(format!("{}: {why}", path.display()))
            }
            other => other,
        })?;
        let psplib = match format.or(InstanceFormat::of_path(path)) {
            _ if instance.modes.is_some() => InstanceFormat::Mm,
            Some(InstanceFormat::Mm) => InstanceFormat::Mm,
            _ => InstanceFormat::Sm,
        };
        let own = |job: usize| job.checked_sub(added).filter(|&job| job < project.jobs).map(name);
        Ok(Self {
            format: reader.name().parse().unwrap_or(psplib),
            names: (0..instance.jobs()).map(own).collect(),
            instance,
        })
    }
}

fn arrays(project: &Project) -> Result<Arrays> {
    let too_large = |value: &dyn std::fmt::Display| {
        Error::Data(format!("{value} is past {}, the most that solvers read", i32::MAX))
    };
    let narrow = |value: &usize| {
        i32::try_from(*value).map(|value| value as u32).map_err(|_| too_large(value))
    };
    let all = |values: &[usize]| values.iter().map(narrow).collect::<Result<Vec<_>>>();
    let ends =
        |&(_, i, j): &(u64, usize, usize)| ((i - project.first) as u32, (j - project.first) as u32);
    let lag = |((from, to), lag): ((u32, u32), &i64)| {
        Ok(Lag { from, to, lag: i32::try_from(*lag).map_err(|_| too_large(lag))? })
    };
    Ok(Arrays {
        durations: all(&project.durations)?,
        demands: all(&project.demands)?,
        capacities: all(&project.capacities)?,
        arcs: project.arcs.iter().skip(project.lags.len()).map(ends).collect(),
        modes: all(&project.modes)?,
        budgets: all(&project.budgets)?,
        lags: project.arcs.iter().map(ends).zip(&project.lags).map(lag).collect::<Result<_>>()?,
        cycle_time: project.cycle_time.as_ref().map(narrow).transpose()?,
        data: project.data.clone(),
    })
}
