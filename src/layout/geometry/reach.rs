//! Where an upright square can slide to among solid rectangles, in exact whole numbers.
//!
//! It follows the square's bottom-left corner, with every coordinate doubled. An even number then stands for a line
//! and an odd one for the open stretch between two lines, so a passage exactly as wide as the square is one cell wide,
//! and the middle of any edge is whole.

use crate::layout::{AXES, Rect, Scalar, X, Y};

/// The solvers' grid steps, or the checker's picometres.
pub trait Whole: Scalar + From<i8> {}
impl Whole for i64 {}
impl Whole for i128 {}

/// It keeps its buffers, since a solver surveys many layouts.
#[derive(Clone, Default)]
pub struct Reach<T> {
    side: T,
    /// The free places in rising order of their left edge. Each includes its `min`, and ends just short of its `max`.
    cells: Vec<Rect<T>>,
    /// Cells that are joined lead to one root, and after a survey straight to it.
    parents: Vec<usize>,
    /// For each cell.
    reached: Vec<bool>,
    /// The roots that were started from, in rising order.
    sources: Vec<usize>,
    closed: Vec<Rect<T>>,
    /// Of the sweep line: the closed regions that it meets, by bottom edge, and its cells before and after a stop.
    met: Vec<Rect<T>>,
    before: Vec<usize>,
    after: Vec<usize>,
}

/// The middle of a rectangle or edge, doubled.
pub fn middle<T: Scalar>(rect: &Rect<T>) -> [T; 2] {
    AXES.map(|s| rect.min[s] + rect.max[s])
}

impl<T: Whole> Reach<T> {
    /// Finds where a square with this `side` can go in a room from the origin to `walls`, from any place that
    /// touches one of the [`middle`]s in `starts`.
    pub fn survey(
        &mut self,
        side: T,
        walls: [T; 2],
        solids: impl Iterator<Item = Rect<T>>,
        starts: impl Iterator<Item = [T; 2]>,
    ) {
        let (one, twice) = (T::from(1), |at: T| at + at);
        self.side = twice(side);
        self.closed.clear();
        self.closed
            .extend(solids.map(|it| Rect { min: it.min.map(|at| twice(at - side) + one), max: it.max.map(twice) }));
        self.closed.sort_unstable_by_key(|rect| rect.min[X]);
        self.sweep(walls.map(|wall| twice(wall - side) + one));
        for cell in 0..self.cells.len() {
            self.parents[cell] = self.root(cell);
        }
        self.sources.clear();
        self.reached.clear();
        self.reached.resize(self.cells.len(), false);
        self.start_from(starts);
    }

    /// Takes other starts on the same floor. Returns whether they reach other places than the last ones.
    pub fn start_from(&mut self, starts: impl Iterator<Item = [T; 2]>) -> bool {
        let mut sources = Vec::new();
        for places in starts.map(|start| self.touching(start)) {
            let touched = self.cells.iter().zip(&self.parents).filter(|(cell, _)| cell.overlaps(&places));
            sources.extend(touched.map(|(_, &root)| root));
        }
        self.set_sources(sources)
    }

    pub fn start_everywhere(&mut self) {
        self.set_sources(self.parents.clone());
    }

    fn set_sources(&mut self, mut sources: Vec<usize>) -> bool {
        sources.sort_unstable();
        sources.dedup();
        if sources == self.sources {
            return false;
        }
        for (reached, root) in self.reached.iter_mut().zip(&self.parents) {
            *reached = sources.binary_search(root).is_ok();
        }
        self.sources = sources;
        true
    }

    /// Whether the square can touch a [`middle`].
    pub fn touches(&self, point: [T; 2]) -> bool {
        self.pieces_at(point).next().is_some()
    }

    /// The root of each reached cell from which it can.
    fn pieces_at(&self, point: [T; 2]) -> impl Iterator<Item = usize> {
        let places = self.touching(point);
        let near = self.cells.partition_point(|cell| cell.min[X] < places.max[X]);
        let cells = self.cells[..near].iter().zip(&self.reached).zip(&self.parents).rev();
        cells.filter(move |((cell, reached), _)| **reached && cell.overlaps(&places)).map(|(_, &root)| root)
    }

    /// Whether one piece of what is reached touches one of each of two sets of [`middle`]s.
    pub fn joins(&self, [mut first, mut second]: [impl Iterator<Item = [T; 2]>; 2]) -> bool {
        if self.sources.len() == 1 {
            return first.any(|point| self.touches(point)) && second.any(|point| self.touches(point));
        }
        let pieces: Vec<usize> = first.flat_map(|point| self.pieces_at(point)).collect();
        second.flat_map(|point| self.pieces_at(point)).any(|piece| pieces.contains(&piece))
    }

    /// The doubled places of the corner that can be reached. Each includes its `min` and its `max`.
    pub fn reached_cells(&self) -> impl Iterator<Item = Rect<T>> {
        let reached = self.cells.iter().zip(&self.reached).filter(|(_, reached)| **reached);
        reached.map(|(cell, _)| Rect { min: cell.min, max: cell.max.map(|end| end - T::from(1)) })
    }

    fn touching(&self, point: [T; 2]) -> Rect<T> {
        Rect { min: point.map(|at| at - self.side), max: point.map(|at| at + T::from(1)) }
    }

    /// Moves an upright line from the left wall to `ends`, stopping wherever a closed region begins or ends.
    fn sweep(&mut self, ends: [T; 2]) {
        self.cells.clear();
        self.parents.clear();
        self.met.clear();
        self.after.clear();
        let (mut x, mut waiting) = (T::default(), 0);
        while x < ends[X] {
            while let Some(&rect) = self.closed.get(waiting).filter(|rect| rect.min[X] <= x) {
                self.met.insert(self.met.partition_point(|other| other.min[Y] < rect.min[Y]), rect);
                waiting += 1;
            }
            self.met.retain(|rect| rect.max[X] > x);
            let next_start = self.closed.get(waiting).map_or(ends[X], |rect| rect.min[X].min(ends[X]));
            let next_stop = self.met.iter().fold(next_start, |stop, rect| stop.min(rect.max[X]));

            std::mem::swap(&mut self.before, &mut self.after);
            self.after.clear();
            let (mut y, mut passed) = (T::default(), 0);
            for index in 0..=self.met.len() {
                let [bottom, top] = self.met.get(index).map_or([ends[Y]; 2], |rect| [rect.min[Y], rect.max[Y]]);
                if y < bottom.min(ends[Y]) {
                    self.add(Rect { min: [x, y], max: [next_stop, bottom.min(ends[Y])] }, &mut passed);
                }
                y = y.max(top);
            }
            x = next_stop;
        }
    }

    /// Lengthens the cell on the left if that is just as high, or else joins a new cell to all that it borders.
    /// The first `passed` cells of `before` lie wholly below it.
    fn add(&mut self, free: Rect<T>, passed: &mut usize) {
        while self.before.get(*passed).is_some_and(|&cell| self.cells[cell].max[Y] <= free.min[Y]) {
            *passed += 1;
        }
        let just_as_high =
            |cell: &usize| [self.cells[*cell].min[Y], self.cells[*cell].max[Y]] == [free.min[Y], free.max[Y]];
        if let Some(cell) = self.before.get(*passed).copied().filter(just_as_high) {
            self.cells[cell].max[X] = free.max[X];
            return self.after.push(cell);
        }
        let cell = self.cells.len();
        self.cells.push(free);
        self.parents.push(cell);
        self.after.push(cell);
        for place in *passed..self.before.len() {
            if self.cells[self.before[place]].min[Y] >= free.max[Y] {
                break;
            }
            let root = self.root(self.before[place]);
            self.parents[root] = cell;
        }
    }

    fn root(&mut self, mut cell: usize) -> usize {
        while self.parents[cell] != cell {
            self.parents[cell] = self.parents[self.parents[cell]];
            cell = self.parents[cell];
        }
        cell
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    /// The square's corners that a flood fill reaches, in steps of a quarter.
    fn flood(side: i64, walls: [i64; 2], solids: &[Rect<i64>], start: [i64; 2]) -> Vec<Rect<i64>> {
        let square = |corner: [i64; 2]| Rect::at(corner, [4 * side; 2]);
        let room = Rect::at([0; 2], walls.map(|wall| 4 * wall));
        let is_free =
            |it: &Rect<i64>| room.holds(it) && solids.iter().all(|solid| !solid.map(|at| 4 * at).overlaps(it));
        let corners = (0..=4 * side).flat_map(|x| (0..=4 * side).map(move |y| [2 * start[X] - x, 2 * start[Y] - y]));
        let (mut open, mut seen): (Vec<_>, HashSet<_>) = (corners.map(square).collect(), HashSet::new());
        while let Some(next) = open.pop() {
            if is_free(&next) && seen.insert(next) {
                open.extend([[1, 0], [-1, 0], [0, 1], [0, -1]].map(|by| next.moved(by)));
            }
        }
        seen.into_iter().collect()
    }

    #[test]
    fn the_sweep_agrees_with_a_flood_fill_on_a_fine_grid() {
        let (mut random, mut reach, mut verdicts) = (fastrand::Rng::with_seed(1), Reach::default(), [0; 2]);
        for _ in 0..400 {
            let (side, walls) = (random.i64(1..4), [random.i64(2..13), random.i64(2..13)]);
            let mut rect = || Rect::at([0; 2].map(|_| random.i64(-1..12)), [0; 2].map(|_| random.i64(1..5)));
            let (solids, start) = ([0; 7].map(|_| rect()), middle(&rect()));
            reach.survey(side, walls, solids.into_iter(), [start].into_iter());
            let flooded = flood(side, walls, &solids, start);
            for _ in 0..30 {
                let point = walls.map(|wall| random.i64(0..=2 * wall));
                let touched = flooded.iter().any(|square| square.holds(&Rect::point(point.map(|at| 2 * at))));
                assert_eq!(reach.touches(point), touched, "{side} {walls:?} {solids:?} {start:?} {point:?}");
                verdicts[usize::from(touched)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count > 1000));
    }
}
