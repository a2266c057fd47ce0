//! Each strategy alone. Together, a quick layout or bound would hide another's mistake, or that it does nothing.

use super::tests::{RULES, settings, varied_room};
use super::turns::Strategy;
use super::*;
use crate::layout::{Area, Footprint, Item, Layout, Rect, Rotation, Unit, check, generate};
use crate::problem::{ClearanceRule, Demands, GridCost, Problem, TrueCost, obvious_conflict};
use crate::solve::planning_tests::shop;
use crate::solve::task::Message;
use crate::solve::{Method, Settings};
use crate::testing::plans::{Rules, least_cost, random_plan};
use crate::testing::{brute_force, document, units};
use strip::Packer;

/// A problem with its greedy start, where that is valid. The checker judges every layout that is offered.
struct Bench {
    layout: Layout,
    task: Task,
}

/// Where a strategy left the board.
#[derive(Debug, PartialEq)]
struct Ending {
    bound: GridCost,
    cost: Option<GridCost>,
}

impl Bench {
    fn new(layout: &Layout, demands: Demands) -> Self {
        let problem = Problem::new(layout, demands).unwrap();
        let start = Some(problem.greedy()).filter(|start| problem.admits(start)).map(Into::into);
        let settings = Settings { node_limit: Some(u64::MAX), ..settings(demands.rule) };
        Self { layout: layout.clone(), task: Task { problem, settings, start } }
    }

    fn strip(layout: &Layout, rule: ClearanceRule) -> Self {
        Self::new(layout, Demands::height(true, rule))
    }

    fn start_cost(&self) -> Option<GridCost> {
        self.task.start_cost().map(TrueCost::on_grid)
    }

    fn with_board(&self, work: impl FnOnce(&Board<'_>)) -> Ending {
        let judge = |message| {
            if let Message::Layout(plan, _) = message {
                assert!(check(&self.layout.arranged(&plan.arrangement(&self.task.problem))).is_valid());
            }
        };
        let stop = Stop::default();
        let board = Board::new(&self.task, &stop, &judge);
        work(&board);
        Ending { bound: board.bound(), cost: board.cost().map(TrueCost::on_grid) }
    }

    fn pack(&self, mut packer: impl Packer, steps: usize) -> Ending {
        self.with_board(|board| {
            let strip = Strip::new(board.problem, board);
            (0..steps).take_while(|_| !strip.is_over() && packer.step(&strip) > 0.0).count();
        })
    }

    fn exhaust<const N: usize>(&self, threads: usize) -> Ending {
        self.with_board(|board| {
            let strip = Strip::new(board.problem, board);
            let pool = Pool::<N>::new(board.problem, strip.worth_finding()).unwrap();
            let work = || {
                let mut search = Exhaustive::new(board.problem, &pool);
                while !strip.is_over() {
                    search.step(&strip);
                }
            };
            std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
        })
    }
}

fn take_steps(board: &Board<'_>, strategy: Option<impl Strategy>, steps: usize) {
    let mut strategy = strategy.unwrap();
    (0..steps).take_while(|_| !board.is_over() && strategy.step(board) > 0.0).count();
}

fn proven(cost: GridCost) -> Ending {
    Ending { bound: cost, cost: Some(cost) }
}

/// Tiny open strips, each with its least height in steps.
fn tiny_strips() -> impl Iterator<Item = (u64, Bench, GridCost)> {
    (150..300).flat_map(|seed| RULES.map(|rule| (seed, rule))).filter_map(|(seed, rule)| {
        let mut layout = varied_room(seed);
        layout.room.height = None;
        let optimum = obvious_conflict(&layout, true).is_none().then(|| brute_force(&layout, rule, true))??;
        let bench = Bench::strip(&layout, rule);
        let steps = optimum.steps(bench.task.problem.step);
        Some((seed, bench, steps))
    })
}

#[test]
fn on_tiny_strips_each_exact_search_proves_the_optimum_and_the_others_mostly_reach_it() {
    let (mut open, mut bounded, mut improvable, mut reached) = (0, 0, 0, 0);
    for (seed, bench, optimum) in tiny_strips() {
        let problem = &bench.task.problem;
        assert_eq!(bench.pack(Learning::new(problem, true), usize::MAX), proven(optimum), "seed {seed}");
        assert_eq!(bench.exhaust::<16>(1), proven(optimum), "seed {seed}");
        let bound = bench.pack(PackingBounds::default(), 100).bound;
        assert!(bound <= optimum, "seed {seed}");
        open += usize::from(problem.plain_bound() < optimum);
        bounded += usize::from(problem.plain_bound() < bound);
        if bench.start_cost() > Some(optimum) {
            improvable += 1;
            reached += usize::from(bench.pack(OverlapSearch::new(problem, seed).unwrap(), 20).cost == Some(optimum));
        }
    }
    assert!(4 * bounded > open && open > 50, "{bounded} of {open}");
    assert!(10 * reached > 9 * improvable && improvable > 50, "{reached} of {improvable}");
}

/// Four items that may turn, among enough blocks for the larger tables.
#[test]
fn the_exhaustive_search_agrees_with_brute_force_on_16_to_23_objects_on_several_threads() {
    let mut tried = 0;
    for seed in 0..32 {
        let (mut layout, mut random) = (crate::testing::random_room(seed, 4, true), fastrand::Rng::with_seed(seed));
        layout.room.height = None;
        layout.items.iter_mut().for_each(|item| (item.pinned, item.position) = (false, None));
        while layout.targets().count() < 16 + seed as usize % 8 {
            let corner = [random.i64(0..6), random.i64(0..22)].map(units);
            layout.zones.push(Area::new(format!("Spot {}", layout.zones.len()), Rect::at(corner, [units(1); 2])));
        }
        let rule = RULES[seed as usize / 8 % 2];
        if let Some(optimum) =
            obvious_conflict(&layout, true).is_none().then(|| brute_force(&layout, rule, true)).flatten()
        {
            assert_eq!(Bench::strip(&layout, rule).exhaust::<24>(3), proven(optimum.steps(units(1))), "seed {seed}");
            tried += 1;
        }
    }
    assert!(tried > 20);
}

#[test]
fn a_item_with_fewer_footprints_is_no_twin() {
    // Only B, turned, fits beside the block. A has two poses as well, but they differ only in its out point.
    let layout = document(
        r#""room": {"width": 300, "height": 400}, "items": [
        {"name": "A", "width": 300, "height": 100, "rotations": [0, 180], "out": [0, 0]},
        {"name": "B", "width": 300, "height": 100, "rotations": [0, 90]}],
        "obstacles": [{"x": 99, "y": 0, "width": 101, "height": 300}], "flows": [{"from": "A", "to": "B", "amount": 1}]"#,
    );
    let mut bench =
        Bench::new(&layout, Demands { objective: Objective::Flow, ..Demands::height(true, ClearanceRule::Separation) });
    bench.task.problem = bench.task.problem.as_strip();
    let lowest = bench.exhaust::<16>(1).cost.map(|steps| bench.task.problem.length(steps as i64));
    assert_eq!(lowest, Some(units(400)));
}

#[test]
fn the_two_exact_searches_agree_beyond_brute_force_with_turns() {
    for (seed, rule) in (0..4).flat_map(|seed| RULES.map(|rule| (seed, rule))) {
        let mut layout = generate(6, seed);
        layout.room.width = units(50);
        layout.items.iter_mut().for_each(|item| item.rotations = Rotation::ALL.to_vec());
        let bench = Bench::strip(&layout, rule);
        assert_eq!(bench.exhaust::<16>(3), bench.pack(Learning::new(&bench.task.problem, true), usize::MAX));
    }
}

#[test]
fn each_constructive_search_is_far_lower_than_the_greedy_rows() {
    let mut layout = generate(150, 1);
    layout.obstacles.push(Area::new("Column", Rect::at([units(40), units(70)], [units(4); 2])));
    layout.zones.push(Area::new("Aisle", Rect::at([units(0), units(150)], [units(100), units(5)])));
    layout.items.iter_mut().step_by(3).for_each(|item| item.rotations = Rotation::ALL.to_vec());
    let bench = Bench::strip(&layout, ClearanceRule::Separation);
    let (problem, rows) = (&bench.task.problem, bench.start_cost().unwrap());
    let bottom_left = bench.pack(BottomLeft::new(problem, 0), 12).cost.unwrap();
    let stacked = bench.pack(Stacking::new(problem, 0).unwrap(), 40).cost.unwrap();
    assert!(bottom_left < rows * 9 / 10 && stacked < bottom_left * 97 / 100, "{rows} {bottom_left} {stacked}");
}

#[test]
fn the_skyline_search_puts_a_cut_up_rectangle_together() {
    let (mut sizes, mut random) = (vec![[40, 30]], fastrand::Rng::with_seed(4));
    while sizes.len() < 12 {
        sizes.sort_by_key(|size| size[0] * size[1]);
        let mut size = sizes.pop().unwrap();
        let axis = usize::from(size[1] > size[0]);
        let (whole, cut) = (size[axis], random.i64(2..size[axis] - 1));
        for side in [cut, whole - cut] {
            size[axis] = side;
            sizes.push(size);
        }
    }
    let mut layout = Layout::new(Unit::None, units(40), None);
    layout.items = (0..)
        .zip(sizes)
        .map(|(index, size)| Item::new(format!("P{index}"), Footprint::bare(size.map(units))))
        .collect();
    let bench = Bench::strip(&layout, ClearanceRule::Separation);
    assert!(bench.start_cost() > Some(30));
    assert_eq!(bench.pack(SkylineSearch::new(&bench.task.problem, 0).unwrap(), 30).cost, Some(30));
}

#[test]
fn the_bars_and_the_rim_each_prove_what_area_alone_cannot() {
    let strip = |width: u8, count: u8, fields: &str| {
        let items: Vec<String> = (0..count).map(|index| format!(r#"{{"name": "P{index}", {fields}}}"#)).collect();
        let layout = document(&format!(r#""room": {{"width": {width}}}, "items": [{}]"#, items.join(",")));
        Bench::strip(&layout, ClearanceRule::Separation).pack(PackingBounds::default(), 200).bound
    };
    // No two fit side by side, though their area would fit under 14.
    assert_eq!(strip(11, 5, r#""width": 6, "height": 5"#), 25);
    // Grown they are 5 by 5, so their area fits under 22; but every wall costs a strip as well. Five by five need 27.
    assert!((26..=27).contains(&strip(29, 25, r#""width": 3, "height": 3, "clearance": 2"#)));
}

#[test]
fn on_tiny_plans_branching_proves_the_optimum_and_the_others_mostly_come_near_it() {
    let (mut fitting, mut filled, mut annealed, mut open, mut bounded) = (0, 0, 0, 0, 0);
    for seed in 500..620 {
        let layout = random_plan(seed, Rules::All);
        let demands = Settings::new(Method::Auto).demands(&layout);
        if obvious_conflict(&layout, true).is_some() {
            continue;
        }
        let (optimum, mut bench) = (least_cost(&layout, demands), Bench::new(&layout, demands));
        let exact = bench.with_board(|board| take_steps(board, Branching::new(board.problem), usize::MAX));
        assert_eq!(exact.cost.map(|cost| bench.task.problem.exact_cost(cost)), optimum, "seed {seed}");
        let Some(optimum) = exact.cost else { continue };
        let bound = |board: &Board<'_>| take_steps(board, TransportBound::new(board.problem, board.stop, 0), 100);
        let bound = bench.with_board(bound).bound;
        assert!(exact.bound == optimum && bound <= optimum, "seed {seed}");
        open += usize::from(bench.task.problem.plain_bound() < optimum);
        bounded += usize::from(2 * bound > bench.task.problem.plain_bound() + optimum);

        let mut first = None;
        bench.task.start = None;
        bench.with_board(|board| {
            take_steps(board, Some(Filling::new(board.problem, seed)), 2);
            first = board.best();
        });
        (fitting, filled, bench.task.start) = (fitting + 1, filled + usize::from(first.is_some()), first);
        if bench.task.start.is_some() {
            annealed += usize::from(
                bench.with_board(|board| take_steps(board, Annealing::new(board, seed), 8)).cost == Some(optimum),
            );
        }
    }
    assert!(fitting > 30 && 10 * filled > 9 * fitting && 10 * annealed > 8 * fitting, "{fitting} {filled} {annealed}");
    assert!(3 * bounded > 2 * open, "{bounded} of {open}");
}

/// Every measure, both clearance rules, and now and then a limit on moves. Returns the number of rooms with a layout,
/// and of those whose plain bound the spreading bound has raised.
fn check_bounds_against_brute_force(seeds: std::ops::Range<u64>) -> [usize; 2] {
    let (mut fitting, mut raised) = (0, 0);
    for seed in seeds {
        let mut random = fastrand::Rng::with_seed(!seed);
        let kinds = [Rules::None, Rules::OfFormulations, Rules::All, Rules::Walked, Rules::Aisles];
        let mut layout = random_plan(seed, kinds[seed as usize % kinds.len()]);
        let most_moves = (random.u8(..6) == 0).then(|| random.usize(1..3));
        for item in layout.items.iter_mut().filter(|item| most_moves.is_some() && !item.pinned) {
            item.position = random.bool().then(|| [random.i64(0..6), random.i64(0..4)].map(units));
        }
        let settings = Settings { most_moves, objective: Some(Objective::Flow), ..settings(RULES[random.usize(..2)]) };
        let demands = settings.demands(&layout);
        let known = obvious_conflict(&layout, true).is_none().then(|| least_cost(&layout, demands)).flatten();
        let Some(known) = known else { continue };
        let bench = Bench::new(&layout, demands);
        let (problem, stop) = (&bench.task.problem, Stop::default());
        let alone = |strategy: Option<Box<dyn Strategy + '_>>, steps: usize| {
            // With no layout on the board, a false bound cannot be hidden by the end of the search.
            let task = Task { start: None, ..bench.task.clone() };
            let board = Board::new(&task, &stop, &|_| {});
            if let Some(mut strategy) = strategy {
                (0..steps).take_while(|_| !board.is_over() && strategy.step(&board) > 0.0).count();
            }
            assert!(problem.exact_cost(board.bound()) <= known, "seed {seed}");
            board.bound()
        };
        raised += usize::from(alone(Spreading::new(problem).map(|it| Box::new(it) as _), 64) > problem.plain_bound());
        alone(TransportBound::new(problem, &stop, seed).map(|it| Box::new(it) as _), 40);
        alone(Branching::new(problem).map(|it| Box::new(it) as _), 20);
        fitting += 1;
    }
    [fitting, raised]
}

#[test]
fn no_bound_on_the_transport_passes_the_brute_force() {
    let [fitting, raised] = check_bounds_against_brute_force(0..200);
    assert!(fitting > 60 && 10 * raised > fitting, "{fitting} {raised}");
}

#[test]
#[ignore = "takes minutes"]
fn no_bound_passes_it_in_ten_thousand_rooms() {
    let [fitting, raised] = check_bounds_against_brute_force(0..20_000);
    assert!(fitting >= 10_000 && 10 * raised > fitting, "{fitting} {raised}");
}

#[test]
fn independent_starts_are_counted_and_agree_in_a_small_shop() {
    let layout = shop(6, 1);
    Bench::new(&layout, Settings::new(Method::Auto).demands(&layout)).with_board(|board| {
        take_steps(board, Annealing::new(board, 0), 80);
        let starts = board.starts();
        assert!(starts.ended >= 3 && starts.agreeing >= 2, "{starts:?}");
    });
}

#[test]
fn annealing_halves_the_transport_of_the_greedy_rows() {
    let layout = shop(20, 1);
    let bench = Bench::new(&layout, Settings::new(Method::Auto).demands(&layout));
    let cost = bench.with_board(|board| take_steps(board, Annealing::new(board, 0), 10)).cost.unwrap();
    assert!(2 * cost < bench.start_cost().unwrap());
}
