//! MiniZinc's data for projects, with one mode or several. Every task is a job, even if it looks like a dummy.

use std::cell::RefCell;

use super::contents::{Contents, Extent};
use super::numbers::amount;
use crate::error::printable;
use crate::read::graph::{Fault, Graph, LIMIT, MAX_ARCS};
use crate::read::lines::Lent;
use crate::read::words::whole;

struct Data {
    /// The assignments of a text: the line, the name in lower case, and the value without comments.
    items: Vec<(u64, String, String)>,
    /// Whether each of them was asked for.
    is_read: RefCell<Vec<bool>>,
}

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
        Self { is_read: vec![false; items.len()].into(), items }
    }

    /// The first name is that of the single-mode benchmarks.
    fn value(&self, names: &[&str]) -> Result<(u64, &str), Fault> {
        let found =
            names.iter().find_map(|name| self.items.iter().position(|item| item.1 == *name));
        let found = found.ok_or_else(|| {
            let line = self.items.last().map_or(1, |item| item.0);
            (line, format!("the file has no {}", names.join(" or ")))
        })?;
        self.is_read.borrow_mut()[found] = true;
        let (line, _, value) = &self.items[found];
        Ok((*line, value))
    }

    /// The names that were never asked for.
    fn unread(&self) -> Vec<String> {
        let items = self.items.iter().zip(self.is_read.take()).filter(|(_, is_read)| !is_read);
        items.map(|(item, _)| printable(&format!("{:.60}", item.1))).collect()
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

    fn numbers(&self, names: &[&str], count: usize, extent: Extent) -> Result<Vec<u32>, Fault> {
        let (line, items) = self.items(names)?;
        let numbers = items.and_then(|items| {
            let words = items.split([',', '|', ' ', '\t']).filter(|word| !word.is_empty());
            words.map(whole).collect::<Option<Vec<_>>>().filter(|numbers| numbers.len() == count)
        });
        let wrong = || (line, format!("expected {count} whole numbers in {}", names.join(" or ")));
        numbers.ok_or_else(wrong)?.into_iter().map(|value| amount(line, value, extent)).collect()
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

pub fn read(lines: &[Lent], extent: Extent) -> Result<Contents, Fault> {
    let data = Data::new(lines);
    let (line, jobs) = data.count("n_tasks")?;
    let mut file = Contents::new(line, 1, Graph::new(line, jobs)?.n);
    data.sets(&["suc", "succ"], jobs, jobs)?.into_iter().try_for_each(|arc| file.add_arc(arc))?;
    let whole = complete(&data, &mut file, extent);
    file.leave_out("fields", &data.unread());
    let is_idle = |duration: Option<&u32>| duration == Some(&0);
    if jobs > 2
        && is_idle(file.arrays.durations.first())
        && is_idle(file.arrays.durations.last())
        && file.arrays.arcs.iter().all(|&(i, j)| j != 0 && i as usize + 1 != jobs)
    {
        file.remark = Some(format!(
            "MiniZinc's data, with tasks 1 and {jobs} counted though they look like dummies"
        ));
    }
    if extent == Extent::Whole { whole.map(|()| file) } else { Ok(file) }
}

fn complete(data: &Data, file: &mut Contents, extent: Extent) -> Result<(), Fault> {
    let mut rows: Vec<usize> = (0..file.jobs).collect();
    file.extras.lists_modes = data.value(&["modes"]).is_ok();
    let options = if file.extras.lists_modes { data.count("n_opt")?.1 } else { file.jobs };
    let durations = data.numbers(&["d", "dur"], options, extent)?;
    if file.extras.lists_modes {
        (rows, file.arrays.modes) = (Vec::new(), vec![0; file.jobs]);
        for (line, task, mode) in data.sets(&["modes"], file.jobs, options)? {
            let row = mode.checked_sub(1).filter(|&row| row < options);
            rows.push(
                row.ok_or_else(|| (line, format!("there is no mode {mode} among 1 to {options}")))?,
            );
            file.arrays.modes[task - 1] += 1;
        }
    }
    let mut is_listed = vec![false; options];
    rows.iter().for_each(|&row| is_listed[row] = true);
    let strays = (1..).zip(is_listed).filter(|(_, is_listed)| !is_listed);
    file.leave_out(
        "modes of no task",
        &Vec::from_iter(strays.map(|(mode, _): (usize, _)| mode.to_string())),
    );
    file.arrays.durations = rows.iter().map(|&row| durations[row]).collect();
    let (line, resources) = data.count("n_res")?;
    let limits = data.numbers(&["rc", "rcap"], resources, extent)?;
    let needs = data.numbers(&["rr", "rreq"], resources.saturating_mul(options), extent)?;
    let kinds = if data.value(&["rtype"]).is_ok() {
        data.numbers(&["rtype"], resources, extent)?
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
    [file.arrays.capacities, file.arrays.budgets] =
        [&renewable, &others].map(|kind| kind.iter().map(|&r| limits[r]).collect());
    for row in rows {
        file.arrays.demands.extend(
            renewable.iter().chain(&others).map(|resource| needs[resource * options + row]),
        );
    }
    Ok(())
}
