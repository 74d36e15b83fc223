//! MiniZinc's data. Its benchmarks with one mode and with several have different names for the fields.

use super::text::Text;
use super::writing::credit;
use crate::{Instance, Result};

pub fn write(instance: &Instance, text: &mut Text) -> Result<()> {
    let (problem, tasks) = (&instance.problem, instance.problem.real_jobs());
    let lists_modes = instance.file_notes().is_some_and(|notes| notes.extras.lists_modes);
    let [limits, durations, demands, successors] =
        if lists_modes { ["rcap", "dur", "rreq", "succ"] } else { ["rc", "d", "rr", "suc"] };
    let modes = || tasks.clone().flat_map(|task| problem.modes.of(task));
    let (resources, options) = (problem.modes.width, modes().count());
    credit(instance, "%", text);
    text.format(format_args!("n_res = {resources};\n"));
    list(limits, &mut problem.capacities.iter().chain(&problem.budgets).copied(), text);
    text.format(format_args!("n_tasks = {};\n", tasks.len()));
    if lists_modes {
        list(
            "rtype",
            &mut (0..resources).map(|r| if r < problem.resources() { 1 } else { 2 }),
            text,
        );
        let mut numbers = 1..;
        let own = |task| numbers.by_ref().take(problem.modes.count(task)).collect();
        sets("modes", &mut tasks.clone().map(own), text);
        text.format(format_args!("n_opt = {options};\n"));
    }
    list(durations, &mut modes().map(|mode| mode.0), text);
    if resources == 0 || options == 0 {
        text.format(format_args!("{demands} = array2d(1..{resources}, 1..{options}, []);\n"));
    } else {
        text.put(demands).put(" = [");
        for resource in 0..resources {
            text.put(if resource == 0 { "| " } else { "\n      | " });
            text.joined(&mut modes().map(|mode| mode.1[resource]), ", ");
        }
        text.put(" |];\n");
    }
    let is_task = |next: &u32| tasks.contains(&(*next as usize));
    let after = |task| instance.successors(task).iter().copied().filter(is_task).collect();
    sets(successors, &mut tasks.clone().map(after), text);
    Ok(())
}

fn list(name: &str, values: &mut dyn Iterator<Item = u32>, text: &mut Text) {
    text.put(name).put(" = [ ").joined(values, ", ").put(" ];\n");
}

fn sets(name: &str, sets: &mut dyn Iterator<Item = Vec<u32>>, text: &mut Text) {
    text.put(name).put(" = [ ");
    for (place, set) in sets.enumerate() {
        text.put(if place == 0 { "{ " } else { ",\n        { " });
        text.joined(&mut set.into_iter(), ", ").put(" }");
    }
    text.put(" ];\n");
}
