//! Aisles that are drawn by hand: their usual width, and how they snap to doors, walls and other aisles.

use super::snap::{Edges, Pull};
use crate::layout::{AXES, Laying, Layout, Length, Rect, Unit};

/// That of the aisles so far, or else enough for a forklift.
pub fn usual_width(layout: &Layout) -> Length {
    let for_a_forklift = if layout.unit.is_imperial() { Unit::Ft.one() * 8 } else { Length::METRE * 5 / 2 };
    let known = layout.aisles.last().map(|aisle| aisle.rect.width()).or(layout.lay_aisles.map(|it| it.width));
    known.unwrap_or(for_a_forklift)
}

/// What is set, or else more lanes for more items.
pub fn usual_laying(layout: &Layout) -> Laying {
    let most = (2 + layout.items.len().isqrt() / 2).min(crate::files::reading::limits::LAID_AISLES);
    layout.lay_aisles.filter(|laying| laying.most > 0).unwrap_or(Laying { width: usual_width(layout), most })
}

/// Through the middle of the room, along its longer side.
pub fn starter(layout: &Layout) -> Rect {
    let (floor, width) = (layout.floor(), usual_width(layout));
    let along = floor.lengthwise();
    Rect::lane(along, (floor.max[1 - along] - width) / 2, width, [Length::ZERO, floor.max[along].max(width)])
}

pub struct LaneSnap {
    width: Length,
    room: Rect,
    /// The doors and the other aisles.
    joints: Vec<Rect>,
    edges: Edges,
}

impl LaneSnap {
    pub fn new(layout: &Layout, width: Length, view: &Rect) -> Self {
        Self {
            width,
            room: Rect::at([Length::ZERO; 2], [layout.room.width, layout.room.height.unwrap_or(Length::LIMIT)]),
            joints: layout.doors.iter().chain(&layout.aisles).map(|area| area.rect).collect(),
            edges: Edges::of(layout, &Default::default(), view, true),
        }
    }

    /// The lane whose middle line is dragged from one point towards another.
    pub fn drawn(&self, from: [Length; 2], to: [Length; 2], pull: Pull) -> Rect {
        let span = Rect::spanning(from, to);
        let (along, across) = (span.lengthwise(), 1 - span.lengthwise());
        let ends = [span.min, span.max].map(|end| AXES.map(|s| if s == along { end[s] } else { from[s] }));
        let joints = ends.map(|end| self.joint_at(end, pull));
        // It runs into the middle of a door, and on from an aisle that ends in line with it.
        let in_line = joints.iter().flatten().find(|joint| joint.size()[across] <= self.width * 2);
        let offset = match in_line {
            Some(joint) => joint.centre()[across] - self.width / 2,
            None => self.snapped_offset(across, from[across] - self.width / 2, pull),
        };
        let offset = offset.min(self.room.max[across] - self.width).max(Length::ZERO);
        let [low, high] = [0, 1].map(|end| {
            // It crosses what it meets, so that the two are joined over its whole width.
            let through = joints[end].map(|joint| match joint.size()[along] > self.width * 2 {
                true => [joint.max, joint.min][end][along],
                false => [joint.min, joint.max][end][along],
            });
            let at = through.unwrap_or_else(|| self.edges.snap(along, ends[end][along], pull).0);
            at.clamp(Length::ZERO, self.room.max[along])
        });
        let low = low.min(self.room.max[along] - self.width).max(Length::ZERO);
        Rect::lane(along, offset, self.width, [low, high.max(low + self.width)])
    }

    fn joint_at(&self, point: [Length; 2], pull: Pull) -> Option<Rect> {
        let near = self.joints.iter().filter(|joint| joint.gap(&Rect::point(point)) < pull.reach * 2);
        near.min_by_key(|joint| joint.gap(&Rect::point(point))).copied()
    }

    /// Either edge may catch on something, and otherwise the lower one lies on the grid.
    fn snapped_offset(&self, across: usize, offset: Length, pull: Pull) -> Length {
        let caught =
            [Length::ZERO, self.width].map(|edge| Some(self.edges.snap(across, offset + edge, pull).1? - edge));
        caught.into_iter().flatten().min_by_key(|&at| (at - offset).abs()).unwrap_or(offset.rounded_to(pull.grid))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    #[test]
    fn a_lane_snaps_to_doors_walls_and_other_aisles() {
        let layout = document(
            r#""room": {"width": 30, "height": 20}, "doors": [{"name": "Gate", "x": 0, "y": 4.3, "width": 1, "height": 3}],
            "aisles": [{"name": "Main", "x": 20.2, "y": 0, "width": 3, "height": 12.3}], "items": []"#,
        );
        let read = |text| Unit::None.parse(text).unwrap();
        let snap = LaneSnap::new(&layout, read("2"), &layout.floor());
        let drawn = |from: [&'static str; 2], to: [&'static str; 2]| {
            let lane = snap.drawn(from.map(read), to.map(read), Pull { reach: read("0.3"), grid: read("0.5") });
            [lane.min, lane.max].map(|corner| corner.map(|at| Unit::None.format(at)).join(" ")).join(", ")
        };
        assert_eq!(drawn(["0.8", "5"], ["19.9", "7"]), "0 4.8, 23.2 6.8");
        assert_eq!(drawn(["29.8", "18.8"], ["7.1", "17"]), "7 18, 30 20");
        assert_eq!(drawn(["21", "12"], ["22", "25"]), "20.7 12.3, 22.7 20");
        assert_eq!(drawn(["10.1", "10.1"], ["10.1", "10.6"]), "9 10, 11 12");
    }
}
