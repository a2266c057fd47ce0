//! What stands in a room without bounding it: furniture, and columns that touch no wall.

use super::floor::{Ground, HAIR, filled_and_shrunk};
use super::grid::{Cell, Grid};
use super::site::Site;
use crate::layout::geometry::rect_set::{RectSet, TooIntricate};
use crate::layout::underlay::linework::bounds_of;
use kurbo::{Line, Point, Rect};
use std::collections::HashMap;

/// In metres.
const JOINED: f64 = 0.02;
const LARGEST_LOOSE: f64 = 4.0;
/// What is thinner may be a piece of wall between two openings.
const THICKEST_PIER: f64 = 0.38;
const LARGEST_COLUMN: f64 = 1.5;
/// How far a thing's box may stand off its slanted side.
const STEP: f64 = 0.2;
/// Lines of furniture that run along a wall leave slivers inside the room.
const THINNEST: f64 = 0.08;

/// Finds the groups of strokes that touch each other and nothing else.
#[derive(Default)]
pub struct Clusters {
    /// By stroke. `None` for a part of something large.
    known: HashMap<usize, Option<Rect>>,
}

impl Clusters {
    fn around(&mut self, site: &Site<'_>, stroke: usize, points: &[Point]) -> Option<Rect> {
        if let Some(&known) = self.known.get(&stroke) {
            return known;
        }
        let (mut bounds, mut members) = (bounds_of(points), vec![stroke]);
        let cluster = loop {
            if bounds.size().max_side() > LARGEST_LOOSE {
                break None;
            }
            let met: Vec<_> = site.lines(bounds.inflate(JOINED, JOINED)).collect();
            members.extend(met.iter().map(|((stroke, _), _)| *stroke));
            let grown = met.iter().fold(bounds, |all, (_, line)| all.union_pt(line.p0).union_pt(line.p1));
            if met.iter().any(|((stroke, _), _)| self.known.get(stroke) == Some(&None)) {
                break None;
            }
            if std::mem::replace(&mut bounds, grown) == grown {
                break Some(bounds);
            }
        };
        // The box round a corner of the room may take in a part of a column that is already known as a whole.
        members.into_iter().for_each(|member| _ = self.known.entry(member).or_insert(cluster));
        cluster
    }

    /// Whether the stroke is part of something that people walk round. Where gates are closed, a thin column is too.
    pub fn is_loose(
        &mut self,
        site: &Site<'_>,
        (stroke, points): (usize, &[Point]),
        at: Point,
        has_gates: bool,
    ) -> bool {
        self.around(site, stroke, points).is_some_and(|bounds| {
            let is_column = has_gates && bounds.size().max_side() <= LARGEST_COLUMN;
            (is_column || bounds.size().min_side() > THICKEST_PIER) && !bounds.contains(at)
        })
    }
}

/// The floor that these lines enclose or lie on, within the room's `shape`, piece by piece.
pub fn standing_in(shape: &Ground, lines: &[(Line, f64)], grid: Grid) -> Result<Vec<Ground>, TooIntricate> {
    // Grown and shrunk again, an outline has no cracks.
    let cells = lines.iter().flat_map(|&(line, margin)| grid.cover(line, margin, STEP)).map(|cell| cell.grown(HAIR));
    let mut things = Vec::new();
    for outline in RectSet::covering(cells.filter(|cell| cell.overlaps(&shape.bounds())))?.parts() {
        let (solid, bounds) = (filled_and_shrunk(&outline, HAIR)?, outline.bounds());
        let floor: Vec<Cell> = shape.rects().filter(|cell| cell.overlaps(&bounds)).collect();
        let inside = solid.rects().flat_map(|cell| floor.iter().filter_map(move |it| it.intersection(&cell)));
        things.extend(RectSet::covering(inside)?.parts());
    }
    things.retain(|thing| thing.bounds().size().iter().all(|&side| side >= grid.quarters(THINNEST)));
    Ok(things)
}
