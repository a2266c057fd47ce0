//! How a door is drawn: the opening in its wall, and the leaves that sweep its floor. No rule depends on it.

use super::underlay::drawing::rect_in_metres;
use super::{Layout, Length, Rect, Side, X, Y};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Swing {
    /// The stretch of wall that the door takes.
    pub opening: Rect,
    /// None for a gate that is too wide for its floor, which slides or rolls, or where the drawing shows them.
    pub leaves: Vec<Leaf>,
}

/// It sweeps a quarter circle about its hinge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    pub hinge: [Length; 2],
    pub shut: [Length; 2],
    pub open: [Length; 2],
}

impl Layout {
    /// In the wall that the door shares most with. `None` if it touches no wall.
    pub fn swing(&self, door: &Rect) -> Option<Swing> {
        let length = |flat: &Rect| flat.size()[X] + flat.size()[Y];
        let opening = self.walls().iter().filter_map(|wall| wall.contact(door)).max_by_key(length)?;
        let (width, axis) = (length(&opening), if opening.size()[X].is_positive() { Y } else { X });
        let (depth, inward) = [false, true].into_iter().find_map(|high| {
            let (mut probe, depth) = (opening, Side { axis, high }.edge(door) - opening.min[axis]);
            let step = Length::from_ticks(if high { 1 } else { -1 });
            probe.max[axis] += step;
            let is_inside = self.parts_outside(&Rect::spanning(probe.min, probe.max)).next().is_none();
            (is_inside && width.is_positive()).then_some((depth.abs(), step.ticks()))
        })?;
        let leaf = |hinge: [Length; 2], towards: i128, radius: Length| {
            let [mut shut, mut open] = [hinge; 2];
            shut[1 - axis] += radius * towards;
            open[axis] += radius * inward;
            Leaf { hinge, shut, open }
        };
        let leaves = match [width, width / 2].map(|radius| radius * 4 <= depth * 5) {
            _ if self.draws_its_own_swing(&opening) => Vec::new(),
            [true, _] => vec![leaf(opening.min, 1, width.min(depth))],
            [_, true] => [(opening.min, 1), (opening.max, -1)].map(|it| leaf(it.0, it.1, depth.min(width / 2))).into(),
            _ => Vec::new(),
        };
        Some(Swing { opening, leaves })
    }

    /// Whether the building's drawing has a curve at an opening. That tells the true way, which may be outwards.
    fn draws_its_own_swing(&self, opening: &Rect) -> bool {
        let near = rect_in_metres(&opening.grown((opening.size()[X] + opening.size()[Y]) / 2));
        let slants = |line: &kurbo::Line| (line.p1.x - line.p0.x).abs().min((line.p1.y - line.p0.y).abs()) > 1e-3;
        self.drawing.as_ref().is_some_and(|drawing| drawing.lines_in(near).filter(slants).nth(2).is_some())
    }
}

impl Leaf {
    /// Points on the arc from shut to open, in metres.
    pub fn arc(&self) -> impl Iterator<Item = [f64; 2]> + use<> {
        const STEPS: u32 = 24;
        let [hinge, shut, open] = [self.hinge, self.shut, self.open].map(|point| point.map(Length::metres));
        (0..=STEPS).map(move |step| {
            let (sin, cos) = (std::f64::consts::FRAC_PI_2 * f64::from(step) / f64::from(STEPS)).sin_cos();
            [X, Y].map(|s| hinge[s] + cos * (shut[s] - hinge[s]) + sin * (open[s] - hinge[s]))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{document, units};

    #[test]
    fn leaves_swing_into_the_room_and_suit_the_doors_floor() {
        let layout = document(
            r#""room": {"width": 12, "height": 9, "outline": [[0, 0], [12, 0], [12, 6], [8, 6], [8, 9], [0, 9]]},
            "items": []"#,
        );
        let tips = |corner: [i64; 2], size: [i64; 2]| {
            let leaves = layout.swing(&Rect::at(corner, size).map(units))?.leaves;
            Some(leaves.iter().map(|leaf| leaf.open.map(|at| at.steps(units(1)))).collect::<Vec<_>>())
        };
        assert_eq!(tips([9, 4], [2, 2]), Some(vec![[9, 4]]));
        assert_eq!(tips([-1, 1], [3, 4]), Some(vec![[2, 1], [2, 5]]));
        assert_eq!(tips([2, 0], [6, 1]), Some(vec![]));
        assert_eq!(tips([2, 2], [1, 1]), None);
    }
}
