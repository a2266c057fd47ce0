use super::super::floor::Floor;
use super::super::moves::{Move, Mover};
use super::Sketcher;
use super::map::{AisleMap, distance};
use crate::layout::{Rect, check};
use crate::problem::Problem;
use crate::solve::{Method, Settings};
use crate::testing::halls::hall_for_aisles;
use std::collections::{HashMap, VecDeque};

#[test]
fn the_map_agrees_with_a_search_from_point_to_point() {
    let (mut random, mut detours) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..300 {
        let mut lane = || {
            let start = random.i64(0..8);
            Rect::lane(random.usize(..2), random.i64(0..14), random.i64(1..4), [start, start + random.i64(4..14)])
        };
        let lanes: Vec<Rect<i64>> = (0..6).map(|_| lane()).collect();
        let start = lanes[0].min;
        let (mut lengths, mut open) = (HashMap::new(), VecDeque::from([(0, start, 0)]));
        while let Some((lane, at @ [x, y], length)) = open.pop_front() {
            if lanes[lane].holds(&Rect::point(at)) && !lengths.contains_key(&(lane, at)) {
                lengths.insert((lane, at), length);
                let joined = (0..6).filter(|&other| lanes[lane].junction(&lanes[other]).is_some());
                joined.for_each(|other| open.push_front((other, at, length)));
                open.extend([[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]].map(|next| (lane, next, length + 1)));
            }
        }
        let map = AisleMap::new(lanes.clone());
        for (lane, end) in (0..6).flat_map(|lane| lanes[lane].corners().map(|corner| (lane, corner))) {
            let length = map.between(0, lane).iter().map(|passage| passage.length(start, end)).min();
            assert_eq!(length, lengths.get(&(lane, end)).copied(), "{lanes:?}");
            detours += usize::from(length > Some(distance(start, end)));
        }
    }
    assert!(detours > 100);
}

#[test]
fn every_move_leaves_a_valid_plan_that_costs_no_more_than_its_estimate() {
    let mut accepted = HashMap::new();
    for seed in 0..8 {
        let hall = hall_for_aisles(seed, 12, 3);
        let problem = Problem::new(&hall, Settings::new(Method::Auto).demands(&hall)).unwrap();
        let mut sketcher = Sketcher::new(&problem, seed);
        let start = (0..5000).find_map(|_| {
            sketcher.try_one();
            sketcher.pool.first()?.plan()
        });
        let mut mover = Mover::new(Floor::new(&problem), seed);
        mover.floor.load(&start.unwrap());
        for kind in Move::ALL.into_iter().filter(|kind| kind.suits(&problem)).cycle().take(700) {
            let mark = mover.floor.mark();
            if !mover.make(kind, 1.05 * mark.excess, 1.0) || !mover.floor.cut_off().is_empty() {
                mover.floor.undo_to(mark);
                continue;
            }
            mover.floor.commit();
            let plan = mover.floor.plan().unwrap();
            let layout = hall.arranged(&plan.arrangement(&problem));
            assert!(check(&layout).is_valid() && layout.allows_its_laid_aisles(), "seed {seed}, {kind:?}");
            let excess = (problem.true_cost(&plan).unwrap().on_grid() - problem.plain_bound()) as f64;
            assert!(mover.floor.excess > excess - 0.5, "seed {seed}, {kind:?}");
            *accepted.entry(format!("{kind:?}")).or_insert(0) += 1;
        }
    }
    assert!(accepted.len() == 7 && accepted.values().all(|&count| count > 5), "{accepted:?}");
}
