//! `cargo bench` prints a table of rates and a table of targets. `cargo bench -- WORD` prints only the
//! parts whose name has that word: `rates`, `targets`, or the name of a target in `targets.rs`.

mod c_abi;
mod first_poset;
mod instances;
#[cfg(target_arch = "x86_64")]
mod peak;
mod python;
mod release;
mod table;
mod targets;
mod work;

use std::process::Command;

use posetgen::{Method, Request, Simd, Spec};
use work::{Run, into_file, into_memory, naive, on, race};

const SIZES: [usize; 9] = [8, 16, 32, 40, 64, 128, 256, 1024, 4096];

/// The naive chain takes minutes a poset beyond this.
const NAIVE_UP_TO: usize = 128;

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    if let [mode, method, stream, n, count] = &words[..]
        && mode == "resident"
    {
        let request = match method.as_str() {
            "natural" => project(30, 52).natural(true),
            "guided" => Request::new(30, 1).natural(true).height(10..=10),
            "rangen" => Request::new(30, 1).method(Method::Rangen).order_strength(0.5),
            _ => Request::new(n.parse().unwrap(), 1).method(method.parse().unwrap()),
        };
        let spec = request.stream(stream.parse().unwrap()).build().unwrap();
        return report_peak(&spec, count.parse().unwrap());
    }
    let wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));
    let cores = std::thread::available_parallelism().unwrap();
    println!("Widest tier: {}. Cores: {cores}.\n", Simd::widest());
    if wanted("rates") {
        rates();
    }
    targets::print(wanted);
}

fn spec(method: Method, n: usize) -> Spec {
    Request::new(n, 1).method(method).build().unwrap()
}

fn project(n: usize, covers: usize) -> Request {
    let degrees = Request::new(n, 1).max_in_degree(3).max_out_degree(3);
    degrees.covers(covers..=covers).minimal(3..=3).maximal(3..=3)
}

/// The fewest posets that fill the vectors of a method's sampler.
fn full_group(spec: &Spec) -> usize {
    match spec.method() {
        Method::Uniform if spec.sweeps().is_none_or(|sweeps| sweeps == 0) => 1,
        Method::Uniform if spec.relations().is_some() && spec.n() > 60 => 1,
        Method::Uniform => 512,
        _ if spec.n() <= 64 => 64,
        _ => 8,
    }
}

/// Three significant digits, with a suffix.
fn short(value: f64) -> String {
    let (scaled, suffix) = match value {
        1e6.. => (value / 1e6, " M"),
        1e3.. => (value / 1e3, " k"),
        _ => (value, ""),
    };
    let decimals = (2.0 - scaled.log10().floor()).max(0.0) as usize;
    format!("{scaled:.decimals$}{suffix}")
}

fn rates() {
    println!(
        "| method | n | naive | scalar | portable | avx2 | avx512 | all threads | file | file, all threads | peak MB |"
    );
    println!("|{}", "---|".repeat(11));
    for (method, stream, most) in
        [(Method::Metropolis, 1, 1024), (Method::Uniform, 1, 4096), (Method::Uniform, 2, 64)]
    {
        for n in SIZES.into_iter().filter(|&n| n <= most && (stream == 1 || n > 8)) {
            let spec = Request::new(n, 1).method(method).stream(stream).build().unwrap();
            let name = if stream == 1 { method.name() } else { "uniform, stream 2" };
            let group = full_group(&spec);
            let has_naive = method == Method::Metropolis && n <= NAIVE_UP_TO;
            let mut columns: Vec<Option<(usize, Run)>> = vec![has_naive.then(|| (1, naive(&spec)))];
            columns
                .extend(Simd::ALL.iter().map(|&simd| simd.is_available().then(|| on(&spec, simd))));
            columns.push(Some((2 * group, into_memory(&spec, Simd::widest(), 0))));
            columns.extend([
                Some((group, into_file(&spec, 1))),
                Some((2 * group, into_file(&spec, 0))),
            ]);

            let present: Vec<bool> = columns.iter().map(Option::is_some).collect();
            let times = race(&mut columns.into_iter().flatten().collect::<Vec<_>>(), n);
            let count = ((0.3 / times[times.len() - 1]) as usize).max(2 * group);
            let mut rates = times.iter().map(|time| short(1.0 / time));
            let cells: Vec<_> = present
                .into_iter()
                .map(|has| if has { rates.next().unwrap() } else { "–".into() })
                .collect();
            println!(
                "| {name} | {n} | {} | {:.0} |",
                cells.join(" | "),
                peak_megabytes(&spec, count)
            );
        }
    }
    println!();
}

/// The peak resident memory of a fresh process that writes a file on all threads; NaN if the system
/// does not say.
fn peak_megabytes(spec: &Spec, count: usize) -> f64 {
    let arguments = [
        "resident".into(),
        match (spec.natural(), spec.height()) {
            (true, Some(_)) => "guided".into(),
            (true, None) => "natural".into(),
            (false, _) => spec.method().to_string(),
        },
        spec.stream().to_string(),
        spec.n().to_string(),
        count.to_string(),
    ];
    let output = Command::new(std::env::current_exe().unwrap()).args(arguments).output().unwrap();
    String::from_utf8_lossy(&output.stdout)
        .trim()
        .parse()
        .map_or(f64::NAN, |kibibytes: f64| kibibytes * 1024.0 / 1e6)
}

fn report_peak(spec: &Spec, count: usize) {
    into_file(spec, 0)(count);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    println!("{}", peak.unwrap_or_default());
}
