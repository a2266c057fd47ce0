//! The lines in a window, sorted into walls, door swings and marks.

use super::grid::{Cell, Grid};
use super::site::{Site, curves, turn};
use super::swings::{self, Swing};
use crate::layout::geometry::rect_set::TooIntricate;
use crate::layout::underlay::linework::{clipped, lines_through};
use kurbo::{Line, Point, Rect};
use std::collections::HashSet;

pub const MOST_LINES: usize = 150_000;
pub const MOST_CELLS: usize = 400_000;

pub struct Walls {
    /// Each with how far the true wall may stand out from it.
    lines: Vec<(Line, f64)>,
    pub swings: Vec<Swing>,
    /// Where marks were passed over.
    pub marks: Vec<Point>,
}

impl Walls {
    pub fn within(site: &Site, window: Rect) -> Result<Self, TooIntricate> {
        if site.lines(window).nth(MOST_LINES).is_some() {
            return Err(TooIntricate);
        }
        let swings_of = |(stroke, points): (usize, Vec<Point>)| {
            curves(&points).into_iter().filter_map(move |curve| swings::of(site, stroke, &points, &curve))
        };
        let swings: Vec<Swing> = site.strokes(window).flat_map(swings_of).collect();
        let swung: HashSet<_> = swings.iter().flat_map(|swing| swing.lines.iter().copied()).collect();
        let (mut lines, mut marks) = (Vec::new(), Vec::new());
        for (stroke, points) in site.strokes(window) {
            if site.is_mark(stroke, &points, &swung) {
                marks.push(points[0]);
                continue;
            }
            let mut own: Vec<(Line, f64)> = lines_through(&points).map(|line| (line, 0.0)).collect();
            for curve in curves(&points) {
                // A curve bulges beyond the lines that stand for it.
                for place in curve.clone() {
                    own[place].1 = own[place].0.length() * turn(&points, place.min(curve.end - 2)).abs() / 8.0;
                }
            }
            let walls = own.into_iter().enumerate().filter(|(place, _)| !swung.contains(&(stroke, *place)));
            lines.extend(walls.filter_map(|(_, (line, margin))| Some((clipped(line, window)?, margin))));
        }
        Ok(Self { lines, swings, marks })
    }

    /// Whether a recess is only the thickness of a wall, with a door in it.
    pub fn has_door_in(&self, recess: &Cell, grid: Grid) -> bool {
        let near = recess.grown(grid.quarters(0.1));
        let is_in = |swing: &Swing| near.holds(&Cell::spanning(grid.point(swing.shut.p0), grid.point(swing.shut.p1)));
        recess.size().into_iter().any(|side| side < grid.quarters(0.5)) && self.swings.iter().any(is_in)
    }

    /// Doors that are wider than the `gap` that is closed anyway are shut.
    pub fn cells(&self, grid: Grid, gap: f64, step: f64) -> Result<Vec<Cell>, TooIntricate> {
        let is_wide = |swing: &Swing| swing.shut.length() + 0.15 > gap || self.swings.iter().any(|it| it.meets(swing));
        let shut = self.swings.iter().filter(|swing| swing.is_open && is_wide(swing)).map(|swing| (swing.shut, 0.0));
        let cells = self.lines.iter().copied().chain(shut).flat_map(|(line, margin)| grid.cover(line, margin, step));
        Some(Vec::from_iter(cells.take(MOST_CELLS))).filter(|cells| cells.len() < MOST_CELLS).ok_or(TooIntricate)
    }
}
