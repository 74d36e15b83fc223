//! The Python package, timed inside a Python that waits for counts. `PYTHON` names the interpreter.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::work::Run;

const SCRIPT: &str = "
import sys, time, numpy, posetgen
generator = posetgen.Generator(int(sys.argv[1]), seed=1, threads=1)
print(flush=True)
for line in sys.stdin:
    out = numpy.ones((int(line), generator.n, (generator.n + 63) // 64), numpy.uint64)
    start = time.perf_counter()
    generator.fill(out)
    print(time.perf_counter() - start, flush=True)
";

/// None if the package is not installed.
pub fn rows(n: usize) -> Option<Run<'static>> {
    let mut python = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    python.args(["-c", SCRIPT, &n.to_string()]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let child = python.stderr(Stdio::null()).spawn().ok()?;
    let (mut counts, mut times) = (child.stdin?, BufReader::new(child.stdout?).lines());
    times.next()?.ok()?;
    Some(Box::new(move |count| {
        writeln!(counts, "{count}").unwrap();
        times.next().unwrap().unwrap().parse().unwrap()
    }))
}
