//! Simple assembly line balancing.

use super::contents::{Contents, Extent};
use super::numbers::{amount, from_keyword, numbers, pair};
use crate::error::printable;
use crate::read::graph::{Fault, Graph};
use crate::read::lines::Lent;
use crate::read::words::{folded, words};

/// The order strength follows from the relations.
const KNOWN_SECTIONS: [&str; 6] = [
    "<number of tasks>",
    "<cycle time>",
    "<order strength>",
    "<task times>",
    "<precedence relations>",
    "<end>",
];

pub fn read(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let is_heading = |line: &Lent| line.text.trim_start().starts_with('<');
    let section = |name: &str| {
        let rest = &from_keyword(lines, &[name])?[1..];
        Ok::<_, Fault>(&rest[..rest.iter().position(is_heading).unwrap_or(rest.len())])
    };
    let filled = |line: &&Lent| words(line.text).next().is_some();
    let jobs = numbers(section("<number of tasks>")?).next("the number of tasks")?;
    let pairs = section("<precedence relations>")?;
    // Without it, a file that was cut short would pass for one with fewer relations.
    section("<end>")?;
    let line = pairs.first().unwrap_or(&lines[0]).number;
    let mut file = Contents::new(line, 1, Graph::new(line, jobs)?.n);
    for row in pairs.iter().filter(filled) {
        file.add_arc(pair(row, "two tasks, like 1,2")?)?;
    }
    if extent == Extent::Network {
        return Ok(file);
    }
    if let Ok(rows) = section("<cycle time>") {
        let mut cells = numbers(rows);
        let what = format!("a cycle time of at most {}", u32::MAX);
        let fitting = |word: &str| crate::read::words::whole(word)?.try_into().ok();
        file.arrays.cycle_time = Some(cells.read(&what, &fitting)?);
        cells.end().map_err(|(line, _)| (line, "there are several cycle times".into()))?;
    }
    let mut times = vec![None; jobs];
    for row in section("<task times>")?.iter().filter(filled) {
        let (line, task, time) = pair(row, "a task and its time")?;
        let slot = task.checked_sub(1).and_then(|task| times.get_mut(task));
        let wrong = || (line, format!("task {task} is not among 1 to {jobs}, or has two times"));
        *slot.filter(|slot| slot.is_none()).ok_or_else(wrong)? = Some(amount(line, time, extent)?);
    }
    for (task, time) in (1..).zip(times) {
        file.arrays.durations.push(time.ok_or_else(|| (line, format!("task {task} has no time")))?);
    }
    // Only the first section of each name is read.
    let (mut unseen, mut others) = (KNOWN_SECTIONS.to_vec(), Vec::new());
    for heading in lines.iter().filter(|line| is_heading(line)) {
        match unseen.iter().position(|known| folded(heading.text).starts_with(known)) {
            Some(known) => drop(unseen.remove(known)),
            None => others.push(printable(&format!("{:.60}", heading.text.trim()))),
        }
    }
    file.leave_out("sections", &others);
    Ok(file)
}
