use super::branching::is_fractional;
use crate::formulation::{Formulation, Model, ModelOptions, Scale};
use crate::layout::{Layout, X, generate};
use crate::problem::{ClearanceRule, Demands, Problem, obvious_conflict};
use crate::solve::experiment::{Findings, Instance, Run, Start, Study};
use crate::solve::task::{Message, Task};
use crate::solve::tests::{FORMULATIONS, assert_proves, run};
use crate::solve::{Conflict, Event, Fate, Insight, Method, Outcome, Settings, Source, Toggle, Toggles};
use crate::stop::Stop;
use crate::testing::{brute_force, random_room};
use std::sync::Mutex;

const UNSCALED: Scale = Scale { length: 1.0, weight: 1.0 };

fn limited(layout: &Layout, method: Method, toggle: Toggle, on: bool) -> (Outcome, Vec<Event>) {
    run(
        layout,
        &Settings { toggles: Toggles::default().with(toggle, on), node_limit: Some(60), ..Settings::new(method) },
    )
}

fn incumbents(events: &[Event]) -> Vec<&crate::solve::Incumbent> {
    events
        .iter()
        .filter_map(|event| if let Event::Incumbent(incumbent) = event { Some(incumbent) } else { None })
        .collect()
}

#[test]
fn all_128_combinations_agree_with_brute_force() {
    for seed in 100..124 {
        let layout = random_room(seed, 3 + seed as usize % 3, false);
        let optimum = brute_force(&layout, ClearanceRule::Separation, false);
        for method in FORMULATIONS {
            for toggles in Toggles::every_combination() {
                assert_proves(&layout, &Settings { toggles, ..Settings::new(method) }, optimum);
            }
        }
    }
}

#[test]
fn cuts_are_added_only_when_on() {
    for method in FORMULATIONS {
        let cuts = |on| limited(&generate(9, 1), method, Toggle::Cuts, on).0.last.stats.cuts.unwrap();
        assert!(cuts(true) > 0 && cuts(false) == 0, "{method:?}");
    }
}

#[test]
fn heuristics_find_incumbents_only_when_on() {
    for method in FORMULATIONS {
        let found = |on| {
            incumbents(&limited(&generate(12, 1), method, Toggle::Heuristics, on).1)
                .iter()
                .any(|it| it.source == Source::Heuristic)
        };
        assert!(found(true) && !found(false), "{method:?}");
    }
}

#[test]
fn static_bounds_and_sequence_pairs_change_the_row_count() {
    let rows = |method, toggle| limited(&generate(6, 1), method, toggle, true).0.size.unwrap().rows;
    assert_eq!(
        [Toggle::Cuts, Toggle::StaticBounds, Toggle::SequencePairs].map(|it| rows(Method::Su, it)),
        [201, 201 - 8 * 15, 201 + 12 * 20]
    );
    assert_eq!(
        [Toggle::Cuts, Toggle::StaticBounds, Toggle::SequencePairs].map(|it| rows(Method::SbL, it)),
        [186, 186 - 8 * 15, 186 + 4 * 20]
    );
}

#[test]
fn with_priorities_the_branch_is_on_the_highest_fractional_indicator() {
    use super::{
        Program, branching::Brancher, domain::Domain, domain::Rows, relaxation::Relaxation, relaxation::Verdict,
    };
    let layout = generate(9, 2);
    let problem = Problem::new(&layout, Demands::height(false, ClearanceRule::Separation)).unwrap();
    let mut differences = 0;
    for (method, formulation) in FORMULATIONS.into_iter().zip(Formulation::ALL) {
        let options = ModelOptions { formulation, static_bounds: false, sequence_pairs: false };
        let model = Model::new(&problem, options, problem.height(&problem.greedy()), UNSCALED).unwrap();
        let program = Program::of(&model);
        let domain = Domain::new(&program, Rows::of(&program));
        let Verdict::Point(point, _) = Relaxation::new(&program, &Stop::default()).unwrap().solve(Some(&domain)) else {
            panic!()
        };
        let fractional =
            (0..point.len()).filter(|&column| model.columns[column].binary && is_fractional(point[column]));
        let highest = fractional.map(|column| model.columns[column].priority).fold(0.0, f64::max);
        let chosen = Brancher::new(point.len(), true, 0).choose(&model.columns, &domain, Some(&point)).unwrap();
        assert!(is_fractional(point[chosen]) && model.columns[chosen].priority == highest);

        let first_branch = |on| {
            let column = |event: &Event| {
                if let Event::Insight(Insight::Node(node)) = event { Some(node.branch?.column) } else { None }
            };
            model.columns[limited(&layout, method, Toggle::Branching, on).1.iter().find_map(column).unwrap()].priority
        };
        assert!(first_branch(true) >= first_branch(false));
        differences += usize::from(first_branch(true) > first_branch(false));
    }
    assert!(differences > 0);
}

#[test]
fn priorities_follow_the_papers_formulas() {
    let layout = crate::testing::document(
        r#""room": {"width": 20}, "items": [{"name": "A", "width": 2, "height": 3, "clearance": {"left": 1, "right": 2}},
        {"name": "B", "width": 5, "height": 4, "clearance": {"right": 1, "top": 6}}]"#,
    );
    let problem = Problem::new(&layout, Demands::height(false, ClearanceRule::Separation)).unwrap();
    let priorities = |formulation| {
        let model = Model::new(
            &problem,
            ModelOptions { formulation, static_bounds: false, sequence_pairs: false },
            20,
            UNSCALED,
        )
        .unwrap();
        model.columns.iter().filter(|column| column.binary).map(|column| column.priority as i64).collect::<Vec<_>>()
    };
    let (across, up) = (1 + 4 * (2 + 6 * 6), 7 * (3 + 5 * 6));
    assert_eq!(priorities(Formulation::Su), [across, across, up, up]);
    assert_eq!(priorities(Formulation::SbM), [3 + 8 * 6; 2]);
}

#[test]
fn a_run_with_a_seed_and_a_node_limit_repeats_exactly() {
    let settings = Settings { node_limit: Some(300), threads: Some(1), seed: 5, ..Settings::new(Method::Ru) };
    let [first, second] = [0; 2].map(|_| {
        let (outcome, events) = run(&generate(14, 3), &settings);
        (
            outcome.arrangement,
            outcome.last.bound,
            outcome.last.stats,
            incumbents(&events).iter().map(|it| it.height).collect::<Vec<_>>(),
        )
    });
    assert_eq!((first.2.nodes, &first), (300, &second));
}

#[test]
fn an_lp_that_fails_never_prunes_a_node() {
    for seed in 200..230 {
        let mut layout = random_room(seed, 4, false);
        layout.room.height = None;
        if obvious_conflict(&layout, false).is_none() {
            let problem = Problem::new(&layout, Demands::height(false, ClearanceRule::Separation)).unwrap();
            let task = Task {
                start: Some(problem.greedy().into()),
                problem,
                settings: Settings::new(FORMULATIONS[seed as usize % 4]),
            };
            let ends = Mutex::new((task.ceiling(), 0));
            let listen = |message| match message {
                Message::Layout(plan, _) => ends.lock().unwrap().0 = task.problem.height(&plan.spots),
                Message::Bound(bound) => ends.lock().unwrap().1 = bound as i64,
                _ => {}
            };
            super::run_limited(&task, &Stop::default(), &listen, Some(seed as i32 % 3)).unwrap();
            let (height, bound) = ends.into_inner().unwrap();
            assert_eq!(
                [height, bound].map(|steps| Some(task.problem.length(steps))),
                [brute_force(&layout, ClearanceRule::Separation, false); 2]
            );
        }
    }
}

#[test]
fn the_whole_tree_of_four_items_is_reported_with_each_nodes_true_fate() {
    let mut fates = std::collections::HashSet::new();
    for (seed, method) in (0..48).zip(FORMULATIONS.into_iter().cycle()) {
        let mut layout = generate(4, seed);
        layout.room.width = layout.items.iter().map(|item| item.footprint.extent(X)).max().unwrap() * 3 / 2;
        let toggles = Toggles::default().with(Toggle::Cuts, false).with(Toggle::Heuristics, seed % 3 == 0);
        let settings = Settings { toggles, ..Settings::new(method) };
        let (outcome, events) = run(&layout, &settings);
        let mut found = Findings::default();
        events.into_iter().for_each(|event| found.absorb(event));
        let instance = Instance::new("", &layout, Start::Drawn).into();
        let run = Run { findings: found.into(), ..Run::new(&instance, settings) };
        let (nodes, study) = (&run.findings.nodes, Study::of(&run).unwrap());
        let mut best = run.findings.start.map(|cost| cost.ratio(study.problem.exact_cost(1)));
        for (index, node) in nodes.iter().enumerate() {
            let children = nodes.iter().filter_map(|other| other.branch).filter(|branch| branch.parent == index);
            let children: Vec<_> = children.map(|branch| (branch.column, branch.value)).collect();
            let has_room = node.bound < node.found.or(best).unwrap() - 1.0 + 1e-4;
            match node.fate {
                Fate::Branched { column, .. } => assert_eq!(children, [(column, true), (column, false)]),
                Fate::Outbid | Fate::Inherited | Fate::Layout => assert!(!has_room && children.is_empty()),
                Fate::Conflict(Conflict::Row(row)) => assert!(row < study.model.rows.len() && children.is_empty()),
                _ => assert!(children.is_empty()),
            }
            assert_eq!(node.incumbent, best);
            best = node.found.or(best);
            fates.insert(std::mem::discriminant(&node.fate));
        }
        assert_eq!(best.map(|best| study.problem.fractional_cost(best)), outcome.last.cost);
    }
    assert!(fates.len() >= 4);
}
