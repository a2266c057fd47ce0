//! Findings in plain words.

use super::{AXES, Finding, FindingKind, Layout, Length, Rect, Target, X, Y};

const SIDES: [[&str; 2]; 2] = [["left", "right"], ["bottom", "top"]];

impl Finding {
    /// One sentence without a full stop, such as "Mill stands 0.3 m into Lathe's bottom clearance".
    /// Sides are named as they lie in the room.
    pub fn describe(&self, layout: &Layout) -> String {
        let item = &layout.items[self.item];
        let name = &item.name;
        let show = |length: Length| layout.unit.format(length);
        let Some((body, envelope)) = item.body().zip(item.envelope()) else {
            return format!("{name} is not placed yet");
        };
        let Some((other, other_body)) = self.other.and_then(|other| Some((other, layout.body(other)?))) else {
            let subject = match layout.beyond_walls(&body) {
                [None, None, None, None] => format!("{name}'s clearance"),
                _ => name.clone(),
            };
            let floor = layout.floor();
            let reach =
                [-envelope.min[X], -envelope.min[Y], envelope.max[X] - floor.max[X], envelope.max[Y] - floor.max[Y]];
            let walls = reach.into_iter().zip(["left", "bottom", "right", "top"]).filter(|(by, _)| by.is_positive());
            let walls: Vec<String> = walls.map(|(by, wall)| format!("{} past the {wall} wall", show(by))).collect();
            return format!("{subject} reaches {}", walls.join(" and "));
        };
        let other_name = layout.name(other);
        match (self.kind, other) {
            (FindingKind::Crossing, _) => format!("The clearances of {name} and {other_name} cross"),
            (FindingKind::Occlusion, Target::Item(index)) => {
                let clearance = layout.items[index].envelope().unwrap_or(other_body);
                let side = side_of(&other_body, &body);
                format!("{name} stands {} into {other_name}'s {side} clearance", show(depth(&body, &clearance)))
            }
            (FindingKind::Obstacle, _) if !body.overlaps(&other_body) => {
                let side = side_of(&body, &other_body);
                format!("{other_name} stands {} into {name}'s {side} clearance", show(depth(&envelope, &other_body)))
            }
            (FindingKind::Zone, _) => format!("{name} stands {} into {other_name}", show(depth(&body, &other_body))),
            _ => format!("{name} overlaps {other_name} by {}", show(depth(&body, &other_body))),
        }
    }
}

/// The shortest straight move that parts two overlapping rectangles.
fn depth(a: &Rect, b: &Rect) -> Length {
    let [across, up] = AXES.map(|s| (a.max[s] - b.min[s]).min(b.max[s] - a.min[s]));
    across.min(up)
}

/// The side or corner of `owner` on which `visitor` lies.
fn side_of(owner: &Rect, visitor: &Rect) -> String {
    let side =
        |s: usize| (!owner.overlaps_along(visitor, s)).then(|| SIDES[s][usize::from(visitor.min[s] >= owner.max[s])]);
    [Y, X].into_iter().filter_map(side).collect::<Vec<_>>().join("-")
}

#[cfg(test)]
mod tests {
    use crate::layout::check;
    use crate::testing::document;

    #[test]
    fn findings_name_the_things_the_side_and_the_distance() {
        let layout = document(
            r#""unit": "m", "room": {"width": 6}, "items": [
            {"name": "Lathe", "width": 2, "height": 1, "x": 0, "y": 2, "clearance": {"bottom": 1.2, "left": 0.5}},
            {"name": "Mill", "width": 1, "height": 1.1, "x": 0.5, "y": 0}]"#,
        );
        let sentences: Vec<String> =
            check(&layout).violations.iter().map(|finding| finding.describe(&layout)).collect();
        assert_eq!(
            sentences,
            ["Mill stands 0.3 m into Lathe's bottom clearance", "Lathe's clearance reaches 0.5 m past the left wall"]
        );
    }
}
