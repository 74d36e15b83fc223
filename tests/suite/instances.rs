//! Scheduling instances. `tests/clients` has real solvers read them.

use posetgen::*;

use crate::common::*;

#[test]
fn instances_hold_their_poset_and_meet_their_options() {
    for (n, factor, strength) in
        [(1, 1.0, 0.5), (12, 0.0, 0.5), (30, 0.25, 0.0), (30, 0.5, 1.0), (70, 0.8, 0.3)]
    {
        let options = InstanceOptions::default().durations(2..=5).demands(3..=7).resources(4);
        let options = options.resource_factor(factor).resource_strength(strength);
        for (k, poset) in generator(&Request::new(n, 1)).take(20).enumerate() {
            let instance = Instance::new(&poset, &options, 1, k as u64).unwrap();
            let (order, durations) = (poset.linear_extension(), instance.durations());
            let job = |x| 1 + order.iter().position(|&y| y == x).unwrap();
            let mut expected: Vec<_> =
                poset.covers().into_iter().map(|(i, j)| (job(i), job(j))).collect();
            expected.extend(poset.minimal_elements().into_iter().map(|x| (0, job(x))));
            expected.extend(poset.maximal_elements().into_iter().map(|x| (job(x), n + 1)));
            expected.sort_unstable();
            let arcs: Vec<_> = (0..n + 2)
                .flat_map(|i| instance.successors(i).iter().map(move |&j| (i, j as usize)))
                .collect();
            assert_eq!(arcs, expected);
            assert!(arcs.iter().all(|(i, j)| i < j));
            assert!(
                durations[0] + durations[n + 1] == 0
                    && durations[1..=n].iter().all(|d| (2..=5).contains(d))
            );

            let demands: Vec<u32> = (0..n + 2)
                .flat_map(|job| instance.demands(job).to_vec())
                .filter(|&d| d > 0)
                .collect();
            assert_eq!(demands.len(), (factor * 4.0 * n as f64).round() as usize);
            assert!(demands.iter().all(|demand| (3..=7).contains(demand)));
            assert!(
                factor == 0.0
                    || (1..=n).all(|job| instance.demands(job).iter().any(|&demand| demand > 0))
            );

            let mut starts = vec![0; n + 2];
            arcs.iter().for_each(|&(i, j)| starts[j] = starts[j].max(starts[i] + durations[i]));
            assert_eq!(instance.critical_path(), u64::from(starts[n + 1]));
            for (resource, &capacity) in instance.capacities().iter().enumerate() {
                let needs = |job: usize| instance.demands(job)[resource];
                let in_use = |time| {
                    (0..n + 2)
                        .filter(|&j| (starts[j]..starts[j] + durations[j]).contains(&time))
                        .map(needs)
                        .sum::<u32>()
                };
                let (largest, peak) = (
                    (0..n + 2).map(needs).max().unwrap(),
                    (0..starts[n + 1]).map(in_use).max().unwrap(),
                );
                assert_eq!(
                    capacity,
                    (largest + (strength * f64::from(peak - largest)).round() as u32).max(1)
                );
            }
        }
    }
}

#[test]
fn stg_lists_predecessors_in_fields_of_eleven() {
    let options = InstanceOptions::default().durations(4..=4);
    let instance = Instance::new(&Poset::from_edges(2, [(1, 0)]).unwrap(), &options, 7, 0).unwrap();
    let rows: [&[u32]; 5] = [&[2], &[0, 0, 0], &[1, 4, 1, 0], &[2, 4, 1, 1], &[3, 0, 1, 2]];
    let line =
        |row: &[u32]| row.iter().map(|field| format!("{field:11}")).collect::<String>() + "\n";
    assert_eq!(
        instance.render(InstanceFormat::Stg),
        rows.map(line).concat() + "# posetgen: seed 7, number 0\n# critical path: 8\n"
    );
}

#[test]
fn bad_options_are_refused() {
    let (poset, options) = (Poset::from_edges(3, []).unwrap(), InstanceOptions::default);
    let refusals = [
        (options().resources(0), "resources"),
        (options().durations(0..=3), "durations"),
        (options().demands(1..=u32::MAX), "demands"),
        (options().resource_factor(1.5), "factor"),
        (options().resource_strength(f64::NAN), "strength"),
    ];
    for (options, cause) in refusals {
        assert_fails(Instance::new(&poset, &options, 1, 0), cause);
    }
    assert_fails(
        Instance::new(&Poset::from_edges(0, []).unwrap(), &options(), 1, 0),
        "at least one job",
    );
}

#[test]
fn task_graphs_have_their_ratio_and_lines_their_cycle_time() {
    let poset = generator(&Request::new(20, 1).covers(30..=30)).next().unwrap();
    let render = |options: InstanceOptions, format| {
        Instance::new(&poset, &options, 1, 0).unwrap().render(format)
    };
    for ccr in [0.0, 0.1, 10.0] {
        let text = render(InstanceOptions::default().ccr(ccr), InstanceFormat::Dot);
        let mean = |edges: bool| {
            let lines =
                text.lines().filter(|line| line.contains("size") && line.contains("->") == edges);
            let sizes: Vec<f64> =
                lines.map(|line| line.split('"').nth(1).unwrap().parse().unwrap()).collect();
            assert_eq!(sizes.len(), if edges { 30 } else { 20 });
            sizes.iter().sum::<f64>() / sizes.len() as f64
        };
        assert!((mean(true) / mean(false) - ccr).abs() < 1e-5);
    }
    let line = render(InstanceOptions::default().cycle_time(17), InstanceFormat::Alb);
    assert!(line.starts_with(&format!(
        "<number of tasks>\n20\n\n<cycle time>\n17\n\n<order strength>\n{:.3}\n",
        poset.order_strength()
    )));
    assert_fails(
        Instance::new(&poset, &InstanceOptions::default().cycle_time(9), 1, 0),
        "cannot hold",
    );
}
