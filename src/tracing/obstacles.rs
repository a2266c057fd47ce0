//! A few rectangles that cover an island.

use super::floor::Ground;
use super::grid::{Cell, Grid, area, rounded};
use crate::layout::geometry::rect_set::hull;
use crate::layout::{AXES, X, Y};

/// In metres. A shorter line with floor on both sides is a tick.
const SHORTEST_WALL: f64 = 0.15;
/// What a wall that is drawn as one line gets on each side.
const THICKNESS: f64 = 0.005;
/// Square metres of floor that one rectangle may cover needlessly; four times that if it is mostly full. The first that
/// leaves few rectangles is taken, since each is work for a solver and for whoever edits the plan.
const WASTES: [f64; 3] = [0.3, 0.8, 2.0];
const FEW: usize = 5;
const DEEPEST_SPLIT: usize = 7;
const CUTS_TRIED: usize = 24;

pub fn covering(island: &Ground, grid: Grid) -> Vec<Cell> {
    let wasting = |square_metres: f64| {
        let mut boxes = Vec::new();
        split(island.rects().collect(), square_metres * (grid.quarters(1.0) as f64).powi(2), 0, &mut boxes);
        boxes
    };
    let few = WASTES.into_iter().map(wasting).find(|boxes| boxes.len() <= FEW);
    let boxes = few.unwrap_or_else(|| wasting(WASTES[1]));
    let solid = |mut cell: Cell| {
        let (size, by) = (cell.size(), grid.quarters(THICKNESS));
        for s in AXES.into_iter().filter(|&s| size[s] < by) {
            (cell.min[s], cell.max[s]) = (cell.min[s] - by, cell.max[s] + by);
        }
        (size[X].min(size[Y]) > by || size[X].max(size[Y]) >= grid.quarters(SHORTEST_WALL)).then_some(cell)
    };
    boxes.into_iter().map(rounded).filter_map(solid).collect()
}

fn split(cells: Vec<Cell>, waste: f64, depth: usize, boxes: &mut Vec<Cell>) {
    let Some(all) = hull(cells.iter().copied()) else { return };
    let unused = area(all) - cells.iter().copied().map(area).sum::<f64>();
    if unused <= waste.max((area(all) / 4.0).min(4.0 * waste)) || depth == DEEPEST_SPLIT {
        return boxes.push(all);
    }
    let cuts = AXES.into_iter().flat_map(|axis| {
        let mut edges: Vec<i64> = cells.iter().flat_map(|cell| [cell.min[axis], cell.max[axis]]).collect();
        edges.retain(|&at| all.min[axis] < at && at < all.max[axis]);
        edges.sort_unstable();
        edges.dedup();
        let every = edges.len().div_ceil(CUTS_TRIED).max(1);
        edges.into_iter().step_by(every).map(move |at| {
            let [mut low, mut high] = [all; 2];
            (low.max[axis], high.min[axis]) = (at, at);
            [low, high]
        })
    });
    let within = |half: Cell| cells.iter().filter_map(move |cell| cell.intersection(&half));
    let covered =
        |halves: &[Cell; 2]| halves.iter().filter_map(|&half| hull(within(half))).map(area).sum::<f64>() as i128;
    match cuts.min_by_key(covered) {
        Some(halves) => halves.into_iter().for_each(|half| split(within(half).collect(), waste, depth + 1, boxes)),
        None => boxes.push(all),
    }
}
