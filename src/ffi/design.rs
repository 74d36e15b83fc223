//! `posetgen_design` and `posetgen_problems`.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use super::boundary::{
    Status, answer, boundary, given, input, path_from, string, text_from, update,
};
use super::options::Options;
use super::sample::unless_default;
use crate::{
    Design, Existing, Factor, Instance, InstanceFormat, InstanceOptions, Preset, Problems,
};

/// One cell of one instance. `options` hold wherever no factor says otherwise, and may be null for the defaults.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_new(
    options: Option<&InstanceOptions>,
    design: Option<&mut MaybeUninit<Box<Design>>>,
) -> Status {
    answer(design, || Ok(Design::new(options.cloned().unwrap_or_default()).into()))
}

/// The design "j30", "j60", "j90", "j120", "mmlib50-v2", "mmlib100", "rg300", "mmlib50", "corner-cases",
/// "corner-cases-modes" or "corner-cases-lags".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_design_preset(
    name: *const c_char,
    design: Option<&mut MaybeUninit<Box<Design>>>,
) -> Status {
    // SAFETY: the header asks for a null-terminated name.
    answer(design, || Ok(unsafe { text_from(name, "name") }?.parse::<Preset>()?.design().into()))
}

/// The jobs of a preset without the dummies, which is the n of its networks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_preset_size(
    name: *const c_char,
    n: Option<&mut MaybeUninit<usize>>,
) -> Status {
    // SAFETY: the header asks for a null-terminated name.
    answer(n, || Ok(unsafe { text_from(name, "name") }?.parse::<Preset>()?.n()))
}

/// One cell with an instance's ranges, factors, strengths, modes and lags. For networks like its own, pass
/// posetgen_instance_poset to posetgen_options_like.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_like(
    instance: Option<&Instance>,
    design: Option<&mut MaybeUninit<Box<Design>>>,
) -> Status {
    answer(design, || Ok(Design::like(given(instance, "instance")?).into()))
}

/// A copy, which changes on its own.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_clone(
    design: Option<&Design>,
    copy: Option<&mut MaybeUninit<Box<Design>>>,
) -> Status {
    answer(copy, || Ok(given(design, "design")?.clone().into()))
}

/// Frees a design.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_free(design: Option<Box<Design>>) {
    drop(design);
}

/// Adds a factor or replaces its levels, as the command's flag of that name does: "covers" and "42,52", or
/// "minimal-lags" and "0..3". A switch takes "true" or "false", and "n" is the size.
/// Cells are in the order of an odometer, with the network's
/// factors turning slowest, and else the earlier ones; the command adds them in the order of its help.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_design_vary(
    design: Option<&mut Design>,
    name: *const c_char,
    levels: *const c_char,
) -> Status {
    update(design, |design| {
        // SAFETY: the header asks for null-terminated texts.
        let (name, levels) = unsafe { (text_from(name, "name")?, text_from(levels, "levels")?) };
        Ok(design.vary(Factor::parse(&name, &levels)?))
    })
}

/// The instances in each cell.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_set_count(design: Option<&mut Design>, count: u64) -> Status {
    update(design, |design| Ok(design.count(count)))
}

/// Selects the instances with these numbers, as the whole design has them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_design_set_only(
    design: Option<&mut Design>,
    numbers: *const u64,
    length: usize,
) -> Status {
    // SAFETY: the header asks for an array of that length.
    update(design, |design| Ok(design.only(unsafe { input(numbers, length, "numbers") }?)))
}

/// Selects part `index` (from 0) of `shards` equal parts.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_set_shard(
    design: Option<&mut Design>,
    index: u64,
    shards: u64,
) -> Status {
    update(design, |design| Ok(design.shard(index, shards)))
}

/// Unless `on` is 0, posetgen_design_write puts each known schedule into the folder "schedules".
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_set_schedules(design: Option<&mut Design>, on: i32) -> Status {
    update(design, |design| Ok(design.schedules(on != 0)))
}

/// No corner case has any of these traits, like "huge-durations,repeated-arcs", and a test gives no problem one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_design_set_without(
    design: Option<&mut Design>,
    traits: *const c_char,
) -> Status {
    update(design, |design| {
        // SAFETY: the header asks for a null-terminated text.
        let names = unsafe { text_from(traits, "traits") }?.replace('_', "-");
        let traits = names.split([',', ' ']).filter(|name| !name.is_empty()).map(str::parse);
        Ok(design.without(&traits.collect::<crate::Result<Vec<_>>>()?))
    })
}

/// A line for each option that has no effect in any cell; empty if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_warnings(
    design: Option<&Design>,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || Ok(string(given(design, "design")?.warnings(None).join("\n"))))
}

/// The design's warnings, with what its problems do not keep of these networks. `format` is that of their files, or
/// POSETGEN_DEFAULT for problems in memory.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_warnings_for(
    design: Option<&Design>,
    networks: Option<&Options>,
    format: u32,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || {
        let (request, format) = (
            &given(networks, "networks")?.request,
            unless_default(format, InstanceFormat::from_code)?,
        );
        Ok(string(given(design, "design")?.warnings_for(request, format).join("\n")))
    })
}

/// The number of cells.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_cells(
    design: Option<&Design>,
    cells: Option<&mut MaybeUninit<usize>>,
) -> Status {
    answer(cells, || given(design, "design")?.cells())
}

/// The number of instances in all cells, selected or not. Each cell has as many, one after another.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_instances(
    design: Option<&Design>,
    count: Option<&mut MaybeUninit<u64>>,
) -> Status {
    answer(count, || given(design, "design")?.instances())
}

/// The levels of a cell, counted from 0, like "covers=42,resource_factor=0.25".
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_cell(
    design: Option<&Design>,
    cell: usize,
    text: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(text, || {
        let levels = given(design, "design")?
            .cell(cell)?
            .1
            .into_iter()
            .map(|(name, level)| format!("{name}={level}"));
        Ok(string(levels.collect::<Vec<_>>().join(",")))
    })
}

/// Writes the instances of posetgen_problems_new into the folder `path`, and a manifest.csv.
/// POSETGEN_DEFAULT chooses a format that holds them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn posetgen_design_write(
    design: Option<&Design>,
    networks: Option<&Options>,
    first: u64,
    format: u32,
    path: *const c_char,
    existing: u32,
) -> Status {
    boundary(|| {
        // SAFETY: the header asks for a null-terminated path.
        let (path, design, networks) =
            (unsafe { path_from(path) }?, given(design, "design")?, given(networks, "networks")?);
        let format = unless_default(format, InstanceFormat::from_code)?
            .unwrap_or_else(|| design.usual_format());
        let (request, existing) = (&networks.request, Existing::from_code(existing)?);
        design.check_format(request.n(), format)?;
        design.check_folder(request.n(), first, format, &path, existing)?;
        let samples = design.networks(request, first, networks.runtime)?;
        design.write(samples, request.seed(), format, path, existing, |_, _| {
            ControlFlow::Continue(())
        })
    })
}

/// The instance of posetgen_problems_new that has this number. It costs its own cell's pilot, and one group of
/// networks.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_design_problem(
    design: Option<&Design>,
    networks: Option<&Options>,
    first: u64,
    number: u64,
    instance: Option<&mut MaybeUninit<Box<Instance>>>,
) -> Status {
    answer(instance, || {
        let networks = given(networks, "networks")?;
        given(design, "design")?
            .problem(&networks.request, first, number, networks.runtime)
            .map(Box::new)
    })
}

/// A design's selected instances, with the size, seed and distribution of `networks`. They are those that the command
/// writes. The whole design is numbered from `first`, which gives each cell other networks. Their pilots run here. It
/// keeps neither argument.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_problems_new(
    design: Option<&Design>,
    networks: Option<&Options>,
    first: u64,
    problems: Option<&mut MaybeUninit<Box<Problems>>>,
) -> Status {
    answer(problems, || {
        let networks = given(networks, "networks")?;
        given(design, "design")?.problems(&networks.request, first, networks.runtime).map(Box::new)
    })
}

/// Frees them.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_problems_free(problems: Option<Box<Problems>>) {
    drop(problems);
}

/// Makes the instance with this number the next one, in constant time.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_problems_seek(problems: Option<&mut Problems>, number: u64) -> Status {
    boundary(|| given(problems, "problems")?.seek(number))
}

/// Draws the next instance, on the calling thread. After the last one it gives null.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_problems_next(
    problems: Option<&mut Problems>,
    instance: Option<&mut MaybeUninit<Option<Box<Instance>>>>,
) -> Status {
    answer(instance, || Ok(given(problems, "problems")?.next().transpose()?.map(Box::new)))
}

/// Why some networks may not have the distribution that you expect; empty if there is no such reason.
#[unsafe(no_mangle)]
pub extern "C" fn posetgen_problems_caveat(
    problems: Option<&Problems>,
    caveat: Option<&mut MaybeUninit<*mut c_char>>,
) -> Status {
    answer(caveat, || {
        Ok(string(
            given(problems, "problems")?
                .specs()
                .iter()
                .find_map(|spec| spec.caveat())
                .unwrap_or_default(),
        ))
    })
}
