//! The floor round a point. A square as wide as the gaps to be closed slides wherever it can, and so stops flush at
//! every doorway. The recesses that it is too large for are added afterwards.

use super::grid::{Cell, QUARTERS, area, rounded};
use crate::layout::geometry::rect_set::{RectSet, TooIntricate, hull};
use crate::layout::{AXES, Rect, X, Y};

pub type Ground = RectSet<i64>;

/// A crack up to twice this wide is a slip of the pen.
pub const HAIR: i64 = 5 * QUARTERS;

/// Where the middle of the square can be.
pub struct Places {
    half: i64,
    own: Ground,
    /// In other rooms, and out of doors.
    others: Vec<Cell>,
}

pub struct Floor {
    pub cells: Vec<Cell>,
    /// Where it ends at no wall.
    pub openings: Vec<Cell>,
    /// A recess runs on beyond the window.
    pub is_cut_short: bool,
}

impl Places {
    /// `None` if a square that reaches `half` from its middle fits nowhere near the point, round one corner at most.
    pub fn around(point: [i64; 2], half: i64, walls: &[Cell], window: Cell) -> Result<Option<Self>, TooIntricate> {
        let mut parts = RectSet::around(window, walls.iter().map(|wall| wall.grown(half)))?.parts();
        let nearest = |(index, part): (usize, &Ground)| -> Vec<_> {
            part.rects().map(|places| (places.gap(&Rect::point(point)), places.clamp(point), index)).collect()
        };
        let mut near: Vec<_> = parts.iter().enumerate().flat_map(nearest).filter(|it| it.0 <= 2 * half).collect();
        near.sort_unstable();
        let is_free = |from, to| !walls.iter().any(|wall| wall.overlaps(&Rect::spanning(from, to)));
        let is_reached = |to: [i64; 2]| {
            [[point[X], to[Y]], [to[X], point[Y]]].into_iter().any(|by| is_free(point, by) && is_free(by, to))
        };
        let Some(&(.., own)) = near.iter().find(|it| is_reached(it.1)) else {
            return Ok(None);
        };
        Ok(Some(Self { half, own: parts.swap_remove(own), others: parts.iter().flat_map(RectSet::rects).collect() }))
    }

    /// Of all that the square sweeps.
    pub fn bounds(&self) -> Cell {
        self.own.bounds().grown(self.half)
    }

    /// Recesses are sought in `window`. One that `is_doorway` is left out, so that the wall stays straight.
    pub fn floor(
        &self,
        walls: &[Cell],
        window: Cell,
        is_doorway: impl Fn(&Cell) -> bool,
    ) -> Result<Floor, TooIntricate> {
        let swept = RectSet::covering(self.own.grown(self.half))?;
        let solids = || walls.iter().copied().chain(swept.rects());
        let beyond = RectSet::around(window, swept.grown(1))?;
        let open_edges = RectSet::around(window, solids().chain(beyond.rects()))?;
        let mut floor = Floor { cells: swept.rects().collect(), openings: Vec::new(), is_cut_short: false };
        for part in RectSet::around(window, solids().map(|solid| solid.grown(HAIR)))?.parts() {
            let bounds = part.bounds().grown(HAIR);
            let near = open_edges.rects().filter(|edge| edge.overlaps(&bounds));
            let mouths: Vec<Cell> =
                near.flat_map(|edge| part.grown(HAIR).filter_map(move |it| it.intersection(&edge))).collect();
            let Some(mouth) = hull(mouths.iter().copied()).map(|mouth| mouth.grown(4 * HAIR)) else { continue };
            // Behind a doorway the space widens, and behind the mouth of a recess it does not.
            let is_recess = AXES.iter().any(|&s| mouth.min[s] <= bounds.min[s] && bounds.max[s] <= mouth.max[s])
                && !self.others.iter().any(|other| bounds.holds(other) && part.touches(other));
            floor.is_cut_short |= is_recess && !window.holds(&bounds);
            if is_recess && window.holds(&bounds) && !is_doorway(&bounds) {
                floor.cells.extend(part.grown(HAIR));
            } else {
                floor.openings.extend(RectSet::covering(mouths)?.parts().iter().map(RectSet::bounds));
            }
        }
        Ok(floor)
    }
}

impl Floor {
    /// On whole grains, with its holes filled, and without slits narrower than twice `half`. It has one boundary.
    pub fn shape(&self, half: i64) -> Result<Ground, TooIntricate> {
        let whole = filled(&RectSet::covering(self.cells.iter().copied().map(rounded))?)?;
        let roomy = filled_and_shrunk(&whole, half)?.parts();
        let size = |part: &&Ground| part.rects().map(area).sum::<f64>() as i128;
        filled(&RectSet::covering(roomy.iter().max_by_key(size).into_iter().flat_map(|part| part.grown(half)))?)
    }

    /// What stands in the shape: columns, and walls that end in the room.
    pub fn islands(&self, shape: &Ground) -> Result<Vec<Ground>, TooIntricate> {
        Ok(RectSet::around(shape.bounds(), outside(shape)?.grown(1).chain(self.cells.iter().copied()))?.parts())
    }
}

/// All round a region, up to a little beyond its bounds, but not in its holes.
fn outside(region: &Ground) -> Result<Ground, TooIntricate> {
    let frame = region.bounds().grown(QUARTERS);
    Ok(RectSet::around(frame, region.rects())?
        .parts()
        .into_iter()
        .find(|part| part.bounds() == frame)
        .unwrap_or_default())
}

pub fn filled_and_shrunk(region: &Ground, by: i64) -> Result<Ground, TooIntricate> {
    RectSet::around(region.bounds(), outside(region)?.grown(by))
}

fn filled(region: &Ground) -> Result<Ground, TooIntricate> {
    RectSet::around(region.bounds(), outside(region)?.rects())
}
