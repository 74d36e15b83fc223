//! MiniZinc's data for projects, with one mode or several. Every task is a job, even if it looks like a dummy.

use super::project::{Extent, Project};
use crate::read::graph::{Fault, Graph, LIMIT, MAX_ARCS};
use crate::read::lines::Lent;
use crate::read::words::whole;

/// The assignments of a text: the line, the name in lower case, and the value without comments.
struct Data(Vec<(u64, String, String)>);

impl Data {
    fn new(lines: &[Lent]) -> Self {
        let (mut items, mut item, mut start, mut is_comment) =
            (Vec::new(), String::new(), 1, false);
        let mut close = |item: &mut String, start| {
            let parts = item
                .split_once('=')
                .map(|(name, value)| (start, name.trim().to_lowercase(), value.trim().into()));
            items.extend(parts);
            item.clear();
        };
        for line in lines {
            let mut rest = line.text.chars();
            while let Some(c) = rest.next() {
                if rest.as_str().starts_with(if is_comment { '/' } else { '*' })
                    && c == if is_comment { '*' } else { '/' }
                {
                    is_comment = !is_comment;
                    rest.next();
                    item.push(' ');
                    continue;
                }
                match c {
                    _ if is_comment => {}
                    '%' => break,
                    ';' => close(&mut item, start),
                    _ => {
                        start = if c == '=' { line.number } else { start };
                        item.push(c);
                    }
                }
            }
            item.push(' ');
        }
        close(&mut item, start);
        Self(items)
    }

    /// The first name is that of the single-mode benchmarks.
    fn value(&self, names: &[&str]) -> Result<(u64, &str), Fault> {
        let found = names.iter().find_map(|name| self.0.iter().find(|item| item.1 == *name));
        let missing = || {
            (
                self.0.last().map_or(1, |item| item.0),
                format!("the file has no {}", names.join(" or ")),
            )
        };
        found.map(|(line, _, value)| (*line, &**value)).ok_or_else(missing)
    }

    fn count(&self, name: &str) -> Result<(u64, usize), Fault> {
        let (line, value) = self.value(&[name])?;
        Ok((line, whole(value).ok_or_else(|| (line, format!("expected a number for {name}")))?))
    }

    /// What an array holds, in square brackets alone or within `array1d(…)` or `array2d(…)`.
    fn items(&self, names: &[&str]) -> Result<(u64, Option<&str>), Fault> {
        let (line, value) = self.value(names)?;
        let is_call = value.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("array"));
        let list = if is_call {
            value.find('[').and_then(|at| value[at..].strip_suffix(')'))
        } else {
            Some(value)
        };
        Ok((line, list.and_then(|list| list.trim_end().strip_prefix('[')?.strip_suffix(']'))))
    }

    fn numbers(&self, names: &[&str], count: usize) -> Result<Vec<usize>, Fault> {
        let (line, items) = self.items(names)?;
        let numbers = items.and_then(|items| {
            let words = items.split([',', '|', ' ', '\t']).filter(|word| !word.is_empty());
            words.map(whole).collect::<Option<Vec<_>>>().filter(|numbers| numbers.len() == count)
        });
        numbers.ok_or_else(|| {
            (line, format!("expected {count} whole numbers in {}", names.join(" or ")))
        })
    }

    /// A set for each task, as its line, the task and a member.
    fn sets(
        &self,
        names: &[&str],
        tasks: usize,
        most: usize,
    ) -> Result<Vec<(u64, usize, usize)>, Fault> {
        let (line, items) = self.items(names)?;
        let malformed =
            || (line, format!("expected {} = [ {{ 2, 3 }}, … ] with {tasks} sets", names[0]));
        let (mut rest, mut members) = (items.ok_or_else(malformed)?, Vec::new());
        for task in 1..=tasks {
            rest = rest.trim_start_matches([',', ' ', '\t']);
            let set;
            (set, rest) = match rest.strip_prefix('{') {
                Some(open) => open.split_once('}').ok_or_else(malformed)?,
                None => Some(rest.split_once(',').unwrap_or((rest, "")))
                    .filter(|(range, _)| range.contains(".."))
                    .ok_or_else(malformed)?,
            };
            for item in set.split(',').map(str::trim).filter(|item| !item.is_empty()) {
                let (low, high) = item.split_once("..").unwrap_or((item, item));
                let [Ok(low), Ok(high)] = [low, high].map(|end| end.trim().parse::<usize>()) else {
                    return Err(malformed());
                };
                if members.len() > MAX_ARCS {
                    return Err((line, format!("{LIMIT} {MAX_ARCS} arcs")));
                }
                members.extend((low..=high).take(most + 1).map(|member| (line, task, member)));
            }
        }
        rest.trim_matches([',', ' ', '\t']).is_empty().then_some(members).ok_or_else(malformed)
    }
}

pub fn read(lines: &[Lent], extent: Extent) -> Result<Project, Fault> {
    let data = Data::new(lines);
    let (line, jobs) = data.count("n_tasks")?;
    let arcs = data.sets(&["suc", "succ"], Graph::new(line, jobs)?.n, jobs)?;
    let mut project = Project { line, first: 1, jobs, arcs, ..Project::default() };
    let whole = complete(&data, &mut project);
    let is_idle = |duration: Option<&usize>| duration == Some(&0);
    if jobs > 2
        && is_idle(project.durations.first())
        && is_idle(project.durations.last())
        && project.arcs.iter().all(|&(_, i, j)| j != 1 && i != jobs)
    {
        project.remark = Some(format!(
            "MiniZinc's data, with tasks 1 and {jobs} counted though they look like dummies"
        ));
    }
    if extent == Extent::Whole { whole.map(|()| project) } else { Ok(project) }
}

fn complete(data: &Data, project: &mut Project) -> Result<(), Fault> {
    let mut rows: Vec<usize> = (0..project.jobs).collect();
    let options =
        if data.value(&["modes"]).is_ok() { data.count("n_opt")?.1 } else { project.jobs };
    let durations = data.numbers(&["d", "dur"], options)?;
    if data.value(&["modes"]).is_ok() {
        (rows, project.modes) = (Vec::new(), vec![0; project.jobs]);
        for (line, task, mode) in data.sets(&["modes"], project.jobs, options)? {
            let row = mode.checked_sub(1).filter(|&row| row < options);
            rows.push(
                row.ok_or_else(|| (line, format!("there is no mode {mode} among 1 to {options}")))?,
            );
            project.modes[task - 1] += 1;
        }
    }
    project.durations = rows.iter().map(|&row| durations[row]).collect();
    let (line, resources) = data.count("n_res")?;
    let limits = data.numbers(&["rc", "rcap"], resources)?;
    let needs = data.numbers(&["rr", "rreq"], resources.saturating_mul(options))?;
    let kinds = if data.value(&["rtype"]).is_ok() {
        data.numbers(&["rtype"], resources)?
    } else {
        vec![1; resources]
    };
    let [renewable, others] =
        [1, 2].map(|kind| Vec::from_iter((0..resources).filter(|&r| kinds[r] == kind)));
    if renewable.len() + others.len() < resources
        || rows.len().saturating_mul(resources) > 4 * MAX_ARCS
    {
        return Err((
            line,
            "expected an rtype of 1 or 2 for each resource, and modes of one task each".into(),
        ));
    }
    [project.capacities, project.budgets] =
        [&renewable, &others].map(|kind| kind.iter().map(|&r| limits[r]).collect());
    for row in rows {
        project.demands.extend(
            renewable.iter().chain(&others).map(|resource| needs[resource * options + row]),
        );
    }
    Ok(())
}
