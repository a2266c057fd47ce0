//! Snapping to legal spots, walls, edges and the grid.

use super::catches::Catches;
use super::legal::Freedom;
use crate::app::editing::edit::Selection;
use crate::layout::{AXES, Layout, Length, Rect, Target};

/// What the zoom makes of a few pixels.
#[derive(Clone, Copy, PartialEq)]
pub struct Pull {
    /// Zero while snapping is suspended.
    pub reach: Length,
    pub grid: Length,
}

/// The edges of the walls and of everything that is not being changed, sorted along each axis.
pub struct Edges([Vec<Length>; 2]);

impl Edges {
    pub fn of(layout: &Layout, except: &Selection, view: &Rect, with_clearances: bool) -> Self {
        let standing = || layout.targets().filter(|target| !except.contains(target));
        let bodies = standing().filter_map(|target| layout.body(target));
        let envelopes = standing().filter_map(Target::item).filter_map(|item| layout.items[item].envelope());
        let rects: Vec<Rect> = bodies
            .chain(envelopes.filter(|_| with_clearances))
            .filter(|rect| rect.overlaps(view))
            .chain([layout.floor()])
            .chain(layout.outside().iter().copied())
            .collect();
        Self(AXES.map(|s| {
            let mut edges: Vec<Length> = rects.iter().flat_map(|rect| [rect.min[s], rect.max[s]]).collect();
            edges.sort_unstable();
            edges
        }))
    }

    /// The same with the lines through some points.
    pub fn with(mut self, points: &[[Length; 2]]) -> Self {
        for (axis, edges) in self.0.iter_mut().enumerate() {
            edges.extend(points.iter().map(|point| point[axis]));
            edges.sort_unstable();
        }
        self
    }

    pub fn none() -> Self {
        Self(Default::default())
    }

    fn near(&self, axis: usize, at: Length, reach: Length) -> Option<Length> {
        let edges = &self.0[axis];
        let after = edges.partition_point(|&edge| edge < at);
        closest(edges[after.saturating_sub(1)..edges.len().min(after + 1)].iter().copied(), at, reach)
    }

    /// The snapped coordinate, and the same again if an edge caught it and deserves a guide.
    pub fn snap(&self, axis: usize, at: Length, pull: Pull) -> (Length, Option<Length>) {
        let edge = self.near(axis, at, pull.reach);
        (edge.unwrap_or(at.rounded_to(pull.grid)), edge)
    }
}

fn closest(candidates: impl Iterator<Item = Length>, at: Length, reach: Length) -> Option<Length> {
    candidates.filter(|&candidate| (candidate - at).abs() < reach).min_by_key(|&candidate| (candidate - at).abs())
}

/// What a moving group can snap to, worked out once when its drag starts.
pub struct MoveSnap {
    pub freedom: Freedom,
    /// Around the moving bodies, where they started.
    pub hull: Rect,
    /// The offset that costs the least transport, once it is known.
    pub cheapest: Option<[Length; 2]>,
    edges: Edges,
    drawing: Option<crate::layout::Drawing>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Snapped {
    pub offset: [Length; 2],
    /// An edge that the group lines up with, on each axis.
    pub guides: [Option<Length>; 2],
}

impl MoveSnap {
    /// `None` if nothing in the selection can move.
    pub fn new(layout: &Layout, selection: &Selection, view: &Rect) -> Option<Self> {
        let free = |target: &Target| target.item().is_none_or(|item| !layout.items[item].pinned);
        let moving: Selection = selection.iter().copied().filter(free).collect();
        let hull = moving.iter().filter_map(|&target| layout.body(target)).reduce(|all, body| all.union(&body))?;
        let items: Vec<usize> = moving.iter().filter_map(|target| target.item()).collect();
        // Areas that come along are in nobody's way, and keep their distances.
        let mut standing = layout.clone();
        standing.remove(&moving.iter().copied().filter(|target| target.item().is_none()).collect());
        Some(Self {
            freedom: Freedom::of(&standing, &items),
            hull,
            cheapest: None,
            edges: Edges::of(layout, &moving, view, items.is_empty()),
            drawing: layout.drawing.clone(),
        })
    }

    /// The cheapest spot comes first, then a legal contact, then an edge in line, then the grid.
    pub fn snap(&self, wanted: [Length; 2], pull: Pull) -> Snapped {
        if let Some(offset) = self.cheapest.filter(|it| Rect::point(*it).grown(pull.reach).surrounds(wanted)) {
            return Snapped { offset, guides: [None; 2] };
        }
        let mut snapped = Snapped::default();
        // Pushing into a neighbour meets twice the pull, so that the tightest legal spot is easy to hit.
        let aim = self.freedom.nearest(wanted, pull.reach * 2).unwrap_or(wanted);
        let catches = Catches::near(self.drawing.as_ref(), self.hull.moved(aim).corners(), pull.reach / 2);
        for s in AXES {
            let alongside = |rect: &&Rect| rect.min[1 - s] < aim[1 - s] && aim[1 - s] < rect.max[1 - s];
            let limits = self.freedom.blocked.iter().filter(alongside).chain([&self.freedom.inside]);
            let limits = limits.chain(self.freedom.rails.iter().flatten());
            let contacts = limits.flat_map(|rect| [rect.min[s], rect.max[s]]).filter(|&at| {
                (at - aim[s]).abs() < pull.reach
                    && self.freedom.allows(AXES.map(|axis| if axis == s { at } else { aim[axis] }))
            });
            let lined_up = [self.hull.min[s], self.hull.max[s]]
                .map(|own| self.edges.near(s, own + aim[s], pull.reach / 2).map(|edge| edge - own));
            let on_grid = (self.hull.min[s] + aim[s]).rounded_to(pull.grid) - self.hull.min[s];
            snapped.offset[s] = (closest(contacts, aim[s], pull.reach))
                .or(closest(lined_up.into_iter().flatten(), aim[s], pull.reach))
                .or(catches.shift(s, &self.hull.moved(aim)).map(|shift| aim[s] + shift))
                .unwrap_or(on_grid);
        }
        if pull.reach.is_positive() {
            snapped.offset = self.freedom.nearest(snapped.offset, pull.reach).unwrap_or(snapped.offset);
            let (hull, exactly) = (self.hull.moved(snapped.offset), Length::from_ticks(1));
            snapped.guides =
                AXES.map(|s| [hull.min[s], hull.max[s]].into_iter().find_map(|own| self.edges.near(s, own, exactly)));
        }
        snapped
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::Unit;
    use crate::testing::document;

    #[test]
    fn a_legal_contact_beats_the_grid_until_snapping_is_suspended() {
        let layout = document(
            r#""room": {"width": 20, "height": 20}, "items": [
            {"name": "A", "width": 2, "height": 2, "x": 0, "y": 5, "clearance": {"right": 1.23}},
            {"name": "B", "width": 2, "height": 1, "x": 10, "y": 10, "clearance": {"left": 0.5}}]"#,
        );
        let read = |text| Unit::None.parse(text).unwrap();
        let snap = MoveSnap::new(&layout, &[Target::Item(1)].into(), &layout.floor()).unwrap();
        let pull = Pull { reach: read("0.2"), grid: read("0.1") };
        let offset =
            |x, y, pull| snap.snap([read(x), read(y)], pull).offset.map(|at| Unit::None.format(at + read("10")));
        assert_eq!(offset("-7.1", "-4.52", pull), ["3.23", "5.5"]);
        assert_eq!(offset("-6.66", "-4.93", pull), ["3.23", "5"]);
        assert_eq!(offset("-2.04", "8.9", pull), ["8", "19"]);
        assert_eq!(offset("-7.1", "-4.52", Pull { reach: Length::ZERO, grid: read("0.01") }), ["2.9", "5.48"]);
    }
}
