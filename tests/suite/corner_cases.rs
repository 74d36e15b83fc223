//! The presets of corner cases.

use posetgen::{
    Design, Existing, Factor, Instance, InstanceFormat, Preset, Request, Runtime, Trait,
};

use crate::common::{assert_fails, tally};

const PRESETS: [Preset; 3] =
    [Preset::CornerCases, Preset::CornerCasesModes, Preset::CornerCasesLags];

fn problems(design: Design, first: u64) -> Vec<Instance> {
    design
        .problems(&Request::new(1, 1), first, Runtime::default())
        .unwrap()
        .map(Result::unwrap)
        .collect()
}

#[test]
fn each_is_known_to_be_feasible_or_not_and_every_trait_is_common() {
    let all = PRESETS.map(|preset| problems(preset.design(), 0));
    for set in &all {
        let settled =
            set.iter().filter(|each| each.optimum().is_some() || each.is_infeasible()).count();
        let infeasible = set.iter().filter(|each| each.is_infeasible()).count();
        assert!(set.len() == 2000 && settled > 1800 && infeasible < 600, "{settled} {infeasible}");
        for problem in set.iter().filter(|each| !each.is_infeasible()) {
            let known = problem.schedule().unwrap();
            assert!(problem.judge(known.starts(), known.modes()).unwrap().is_feasible());
        }
    }
    let counts = tally(all.iter().flatten().flat_map(Instance::traits));
    assert!(Trait::ALL.iter().all(|each| counts.get(each) > Some(&30.0)), "{counts:?}");
    // A seed keeps its problems.
    let text = |(preset, set): (&Preset, &Vec<Instance>)| {
        String::from_iter(
            set.iter().map(|each| each.try_render(preset.design().usual_format()).unwrap()),
        )
    };
    assert_eq!(
        Vec::from_iter(PRESETS.iter().zip(&all).map(|each| crc32fast::hash(text(each).as_bytes()))),
        [1_491_176_687, 2_320_717_346, 422_223_075]
    );
}

#[test]
fn a_problem_depends_on_its_number_alone_and_its_files_hold_it_exactly() {
    let folder = tempfile::tempdir().unwrap();
    for preset in PRESETS {
        let set = problems(preset.design().count(150), 0);
        assert_eq!(problems(preset.design().count(5), 70), set[70..75]);
        for &format in InstanceFormat::ALL
            .iter()
            .filter(|&&format| preset.design().check_format(1, format).is_ok())
        {
            for problem in &set {
                let path = folder.path().join(format!("a.{format}"));
                problem.save(&path, Existing::Replace).unwrap();
                let (read, own) = (Instance::read(&path).unwrap(), problem.arrays());
                assert_eq!(problem.write_warnings(format), [""; 0]);
                // Lags that are all durations are read as plain arcs.
                if read.lags().is_empty() && !own.lags.is_empty() {
                    assert_eq!(
                        read.try_render(format).unwrap(),
                        problem.try_render(format).unwrap()
                    );
                } else {
                    assert_eq!(read.arrays(), own, "{format}");
                }
            }
        }
    }
}

#[test]
fn any_traits_can_be_left_out() {
    for preset in PRESETS {
        for without in Trait::ALL.chunks(1).chain([Trait::ALL]) {
            let set = problems(preset.design().count(20).without(without), 0);
            assert!(set.iter().flat_map(Instance::traits).all(|each| !without.contains(&each)));
        }
    }
    let varied = Preset::CornerCases.design().vary(Factor::Resources(vec![2]));
    assert_fails(varied.problems(&Request::new(1, 1), 0, Runtime::default()), "take no resources");
    assert_fails(
        Preset::CornerCases.design().check_format(1, InstanceFormat::Stg),
        "holds no resources",
    );
}
