//! The lines in a window, sorted into walls, door swings, things and marks.

use super::grid::{Cell, Grid};
use super::site::{BUILT, LineId, Part, Site, curves, turn};
use super::swings::{self, Swing};
use super::things::Clusters;
use crate::layout::geometry::rect_set::TooIntricate;
use crate::layout::underlay::linework::{clipped, lines_through};
use kurbo::{Line, Point, Rect};
use std::collections::HashSet;

pub const MOST_LINES: usize = 150_000;
pub const MOST_CELLS: usize = 400_000;

pub struct Walls {
    /// Each with how far the true wall may stand out from it.
    lines: Vec<(Line, f64)>,
    /// The same for what does not bound the room.
    pub things: Vec<(Line, f64)>,
    pub swings: Vec<Swing>,
    /// Where marks were passed over.
    pub marks: Vec<Point>,
}

fn swings_in(site: &Site<'_>, window: Rect) -> Vec<Swing> {
    let of_curves = |(stroke, points): (usize, Vec<Point>)| {
        curves(&points).into_iter().filter_map(move |curve| swings::of(site, stroke, &points, &curve))
    };
    let mut found: Vec<Swing> = site.strokes(window, BUILT).flat_map(of_curves).collect();
    let mut taken: HashSet<LineId> = found.iter().flat_map(|swing| swing.lines.iter().copied()).collect();
    for (id, line) in site.lines(window) {
        if let Some(swing) = (!taken.contains(&id)).then(|| swings::as_triangle(site, id, line)).flatten() {
            taken.extend(&swing.lines);
            found.push(swing);
        }
    }
    found
}

/// A curve bulges beyond the lines that stand for it.
fn with_margins(points: &[Point]) -> Vec<(Line, f64)> {
    let mut lines: Vec<(Line, f64)> = lines_through(points).map(|line| (line, 0.0)).collect();
    for curve in curves(points) {
        for place in curve.clone() {
            lines[place].1 = lines[place].0.length() * turn(points, place.min(curve.end - 2)).abs() / 8.0;
        }
    }
    lines
}

impl Walls {
    /// `is_loose` says which strokes of walls stand free, and are things.
    pub fn within(
        site: &Site<'_>,
        window: Rect,
        is_loose: impl Fn(&mut Clusters, (usize, &[Point])) -> bool,
    ) -> Result<Self, TooIntricate> {
        if site.lines(window).nth(MOST_LINES).is_some() {
            return Err(TooIntricate);
        }
        let swings = swings_in(site, window);
        let swung: HashSet<_> = swings.iter().flat_map(|swing| swing.lines.iter().copied()).collect();
        let (mut walls, mut clusters) =
            (Self { lines: Vec::new(), things: Vec::new(), swings, marks: Vec::new() }, Clusters::default());
        for (stroke, points) in site.strokes(window, &[Part::Wall, Part::Thing]) {
            let is_wall = site.part(stroke) == Part::Wall;
            if is_wall && site.is_mark(stroke, &points, &swung) {
                walls.marks.push(points[0]);
                continue;
            }
            let bounds_room = is_wall && !is_loose(&mut clusters, (stroke, &points));
            let own =
                with_margins(&points).into_iter().enumerate().filter(|(place, _)| !swung.contains(&(stroke, *place)));
            let own = own.filter_map(|(_, (line, margin))| Some((clipped(line, window)?, margin)));
            if bounds_room { &mut walls.lines } else { &mut walls.things }.extend(own);
        }
        Some(walls).filter(|walls| walls.things.len() <= MOST_LINES).ok_or(TooIntricate)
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
