//! Instances from files.

use std::fs::File;
use std::path::Path;
use std::sync::OnceLock;

use super::{InstanceFormat, listed, psplib, schedules};
use crate::error::Shown;
use crate::instances::instance::Provenance;
use crate::instances::model::Problem;
use crate::instances::model::assemble::{Assembled, Layout, assemble};
use crate::instances::solve::exact;
use crate::read::problems::{Contents, Extras, Source, Terms};
use crate::{Error, InputFormat, Instance, Result, Schedule};

/// The steps of the search for a planted optimum, which take a few tenths of a second at most.
const CERTIFICATE_STEPS: u64 = 40_000_000;

/// What a problem's file says beside the problem.
#[derive(Clone)]
pub struct FileNotes {
    pub format: InstanceFormat,
    /// What it calls each job; None for a dummy that it does not have.
    pub names: Vec<Option<String>>,
    pub has_cycle_time: bool,
    pub extras: Extras,
    /// A schedule that meets the lower bound, which is sought when it is first needed.
    certificate: OnceLock<Option<Schedule>>,
}

impl FileNotes {
    /// What also holds for a problem that is shrunk from this one.
    pub fn manner(&self) -> Self {
        let extras = Extras {
            terms: self.extras.terms,
            lists_modes: self.extras.lists_modes,
            ..Extras::default()
        };
        Self { names: Vec::new(), extras, certificate: None.into(), ..*self }
    }

    pub fn certificate(&self, problem: &Problem) -> Option<&Schedule> {
        let seek = || {
            problem
                .may_be_planted()
                .then(|| exact::filling_schedule(problem, CERTIFICATE_STEPS))
                .flatten()
        };
        self.certificate.get_or_init(seek).as_ref()
    }
}

pub fn read(path: &Path, format: Option<InstanceFormat>) -> Result<Instance> {
    let (mut format, mut contents) = contents(path, format)?;
    (contents.arrays.keep_repeated_arcs, contents.arrays.allow_positive_cycles) = (true, true);
    let Contents { arrays, first, may_be_dummy, mut extras, .. } = contents;
    let names = extras.names.take();
    let name = |job: usize| {
        names.as_ref().map_or_else(|| (first + job).to_string(), |names| names[job].clone())
    };
    let Assembled { problem, had_dummies, closing_lags } =
        assemble(&arrays, Layout::OfFile(may_be_dummy), &name)
            .map_err(|why| Error::Data(format!("{}: {why}", path.shown())))?;
    if format == InstanceFormat::Sm && problem.has_modes() {
        format = InstanceFormat::Mm;
    }
    extras.terms.take_if(|terms| *terms == psplib::usual_terms(&problem));
    if problem.has_positive_cycle() {
        extras
            .warnings
            .push("no schedule meets the lags, which add up to more than 0 around a cycle".into());
    } else if had_dummies[1] && closing_lags > 0 {
        extras.warnings.push(format!(
            "the lags let {closing_lags} of the jobs end after the last dummy starts, so each gets a lag of its duration to it"
        ));
    }
    let own = |job: usize| {
        job.checked_sub(usize::from(!had_dummies[0])).filter(|&job| job < arrays.jobs())
    };
    let names = Vec::from_iter((0..problem.jobs()).map(|job| own(job).map(name)));
    let mut instance = Instance::given(problem);
    let certificate = saved_certificate(&instance, &names, path)
        .map_or_else(OnceLock::new, |saved| Some(saved).into());
    let has_cycle_time = arrays.cycle_time.is_some();
    instance.file.0 = Some(FileNotes { format, names, has_cycle_time, extras, certificate }.into());
    Ok(instance)
}

/// The schedule that a set has beside a problem's file, if that proves a planted optimum.
fn saved_certificate(
    instance: &Instance,
    names: &schedules::Names,
    path: &Path,
) -> Option<Schedule> {
    let path = schedules::path_in(path.parent()?, path.file_name()?.to_str()?);
    let file =
        (path.is_file() && instance.problem.may_be_planted()).then(|| File::open(path).ok())??;
    let saved =
        schedules::read(file, "", &instance.problem, names, &Default::default()).ok()?.judged?;
    let is_optimal =
        saved.judgement.is_feasible() && saved.judgement.makespan() == instance.lower_bound();
    if is_optimal { saved.schedule } else { None }
}

/// Unless the format is given, it is told from the content, then from the name, and last by trying.
fn contents(path: &Path, given: Option<InstanceFormat>) -> Result<(InstanceFormat, Contents)> {
    let refuse = |is: &str| {
        let known = listed(InstanceFormat::ALL.iter());
        Error::Data(format!("{} is {is}. Whole problems come from {known}", path.shown()))
    };
    let named = InstanceFormat::of_path(path);
    let of_reader = |reader: InputFormat| match reader {
        InputFormat::Psplib if named == Some(InstanceFormat::Mm) => Ok(InstanceFormat::Mm),
        InputFormat::Psplib => Ok(InstanceFormat::Sm),
        _ => reader
            .name()
            .parse()
            .map_err(|_| refuse(&format!("{reader}, of which only the order is read"))),
    };
    let mut source = Source::open(path)?;
    let format = match (given, source.signature()?.or(InputFormat::by_extension(path)), named) {
        (Some(format), _, _) | (None, None, Some(format)) => format,
        (None, Some(reader), _) => of_reader(reader)?,
        (None, None, None) => {
            let unknown = || refuse("in no known format of problems");
            let (reader, contents) = source.read_unnamed()?.ok_or_else(unknown)?;
            return Ok((of_reader(reader)?, contents));
        }
    };
    Ok((format, (format.row().read)(source)?))
}

/// How a problem is written, in plain values that the Python package can pickle: whether it is exact, and if it was
/// read, the format, PSPLIB's terms, whether the file lists modes, and whether it has a cycle time.
pub type Manner = (bool, Option<(String, Option<[u64; 4]>, bool, bool)>);

/// Of any problem.
pub fn manner_of(instance: &Instance) -> Manner {
    let plain = |FileNotes { format, has_cycle_time, extras, .. }: &FileNotes| {
        let terms = extras
            .terms
            .map(|own| [own.horizon, own.release_date, own.due_date, own.tardiness_cost]);
        (format.name().into(), terms, extras.lists_modes, *has_cycle_time)
    };
    (instance.is_exact(), instance.file_notes().map(plain))
}

/// Gives a problem that was built the manner of another.
pub fn set_manner(instance: &mut Instance, (is_exact, file): Manner) -> Result<()> {
    instance.origin = Provenance::Given { is_exact };
    let Some((format, terms, lists_modes, has_cycle_time)) = file else { return Ok(()) };
    let terms = terms.map(|[horizon, release_date, due_date, tardiness_cost]| Terms {
        horizon,
        release_date,
        due_date,
        tardiness_cost,
    });
    let (extras, certificate) =
        (Extras { terms, lists_modes, ..Extras::default() }, OnceLock::new());
    instance.file.0 = Some(
        FileNotes {
            format: format.parse()?,
            names: Vec::new(),
            has_cycle_time,
            extras,
            certificate,
        }
        .into(),
    );
    Ok(())
}
