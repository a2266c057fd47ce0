//! Findings in plain words.

use crate::layout::{AXES, Finding, FindingKind, Item, Layout, Length, Rect, Side, Target, X, Y};

impl Finding {
    /// One sentence without a full stop, such as "Mill stands 0.3 m into Lathe's bottom clearance".
    /// Sides are named as they lie in the room.
    pub fn describe(&self, layout: &Layout) -> String {
        if let Some(rule) = self.rule {
            return rule.explain(layout, self);
        }
        let Some(item) = self.subject.and_then(Target::item).map(|item| &layout.items[item]) else {
            return self.kind.key().to_owned();
        };
        match (self.kind, self.other) {
            (kind, Some(other)) => pair(layout, kind, item, other),
            (FindingKind::Outside, None) => outside(layout, item),
            (_, None) => format!("{} is not placed yet", item.name),
        }
    }
}

fn outside(layout: &Layout, item: &Item) -> String {
    let (body, envelope) = item.body().zip(item.envelope()).unwrap_or_default();
    let subject = match layout.parts_outside(&body).next() {
        None => format!("{}'s clearance", item.name),
        Some(_) => item.name.clone(),
    };
    let floor = layout.floor();
    let reach = [-envelope.min[X], -envelope.min[Y], envelope.max[X] - floor.max[X], envelope.max[Y] - floor.max[Y]];
    let walls = reach.into_iter().zip(["left", "bottom", "right", "top"]).filter(|(by, _)| by.is_positive());
    let walls: Vec<String> =
        walls.map(|(by, wall)| format!("{} past the {wall} wall", layout.unit.format(by))).collect();
    match layout.parts_outside(&envelope).reduce(|all, part| all.union(&part)).filter(|_| walls.is_empty()) {
        Some(part) => {
            format!("{subject} reaches {} past a wall", layout.unit.format(part.size()[X].min(part.size()[Y])))
        }
        None => format!("{subject} reaches {}", walls.join(" and ")),
    }
}

fn pair(layout: &Layout, kind: FindingKind, item: &Item, other: Target) -> String {
    let (body, envelope) = item.body().zip(item.envelope()).unwrap_or_default();
    let (name, other_name, other_body) = (&item.name, layout.name(other), layout.body(other).unwrap_or_default());
    let deep = |a: &Rect, b: &Rect| layout.unit.format(depth(a, b));
    match (kind, other) {
        (FindingKind::Crossing, _) => format!("The clearances of {name} and {other_name} cross"),
        (FindingKind::Occlusion, Target::Item(index)) => {
            let clearance = layout.items[index].envelope().unwrap_or(other_body);
            let side = side_of(&other_body, &body);
            format!("{name} stands {} into {other_name}'s {side} clearance", deep(&body, &clearance))
        }
        (FindingKind::Obstacle, _) if !body.overlaps(&other_body) => {
            let side = side_of(&body, &other_body);
            format!("{other_name} stands {} into {name}'s {side} clearance", deep(&envelope, &other_body))
        }
        (FindingKind::Zone, _) if !body.overlaps(&other_body) => {
            let side = side_of(&body, &other_body);
            format!("{name}'s {side} clearance reaches {} into {other_name}", deep(&envelope, &other_body))
        }
        (FindingKind::Zone, _) => format!("{name} stands {} into {other_name}", deep(&body, &other_body)),
        _ => format!("{name} overlaps {other_name} by {}", deep(&body, &other_body)),
    }
}

/// The shortest straight move that parts two overlapping rectangles.
fn depth(a: &Rect, b: &Rect) -> Length {
    let [across, up] = AXES.map(|s| (a.max[s] - b.min[s]).min(b.max[s] - a.min[s]));
    across.min(up)
}

/// The side or corner of `owner` on which `visitor` lies.
fn side_of(owner: &Rect, visitor: &Rect) -> String {
    let side = |axis: usize| {
        (!owner.overlaps_along(visitor, axis)).then(|| Side { axis, high: visitor.min[axis] >= owner.max[axis] }.key())
    };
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
