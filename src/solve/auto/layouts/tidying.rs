//! Makes a plan look deliberate, at no cost: what no flow holds stays where it was or backs onto a wall, and nothing is
//! turned for nothing.

use super::floor::{Floor, Passages};
use super::pulls::Pulls;
use crate::layout::{AXES, Side};
use crate::problem::Spot;
use crate::solve::auto::board::Board;

/// In the floor's work: about a twentieth of a second.
const BUDGET: usize = 50_000_000;

pub fn tidy(board: &Board<'_>) {
    let (problem, Some(plan)) = (board.problem, board.best()) else { return };
    let (mut floor, best) = (Floor::with_detours(problem), &plan.spots);
    floor.load(&plan);
    if problem.objective.is_height() {
        floor.ceiling = problem.height(best);
    }
    for item in problem.free() {
        if floor.work > BUDGET || board.stop.requested() {
            break;
        }
        let mark = floor.mark();
        floor.set(item, None);
        let wishes = wishes(&mut floor, item, best[item]);
        floor.undo_to(mark);
        for spot in wishes.into_iter().take_while(|&spot| spot != best[item]) {
            floor.set(item, Some(spot));
            let is_allowed = !floor.moves_too_many() && floor.is_legal(item, spot);
            if is_allowed && floor.settle(mark.excess + 0.5) && floor.cut_off().is_empty() {
                floor.commit();
                break;
            }
            floor.undo_to(mark);
        }
    }
    floor.plan().into_iter().for_each(|plan| board.restate(plan));
}

/// Where a lifted item would rather stand than `now`, the dearest wish first.
fn wishes(floor: &mut Floor<'_>, item: usize, now: Spot) -> Vec<Spot> {
    let (problem, object) = (floor.problem, &floor.problem.objects[item]);
    let mut wishes = Vec::from_iter(object.home);
    if problem.objective.counts_transport() && floor.ties[item].is_empty() && !object.poses[0].is_held() {
        let (mut pulls, mut at_walls) = (Pulls::default(), Vec::new());
        for (pose, side) in (0..object.poses.len()).flat_map(|pose| Side::ALL.map(|side| (pose, side))) {
            let footprint = &object.poses[pose].footprint;
            let mut point = now.at.map(|at| at as f64);
            point[side.axis] = side.edge(&problem.corner_range(footprint, floor.ceiling)) as f64;
            pulls.clear();
            pulls.add(point, AXES.map(|s| if s == side.axis { 100.0 } else { 1.0 }));
            pulls.balance();
            // Its back is the side opposite its deepest clearance.
            let depth = side.opposite().clearance(footprint) - side.clearance(footprint);
            let found = floor.cheapest(item, pose, &pulls, f64::INFINITY, Passages::NONE);
            at_walls.extend(found.map(|(spot, cost)| (-depth, cost as i64, spot)));
        }
        at_walls.sort_by_key(|&(depth, cost, _)| (depth, cost));
        wishes.extend(at_walls.into_iter().map(|(.., spot)| spot));
    }
    let centred = AXES.map(|s| now.at[s] + (problem.footprint(item, now).size[s] - object.footprint().size[s]) / 2);
    wishes.push(Spot { at: centred, pose: 0 });
    wishes
}
