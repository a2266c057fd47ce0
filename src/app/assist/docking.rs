//! A machine that is dragged near an aisle turns to face it, and stands at its edge.

use super::snap::{MoveSnap, Pull};
use crate::app::editing::edit::Selection;
use crate::layout::{AXES, Area, Item, Layout, Length, Placement, Rect, Side};

pub struct Docking {
    item: usize,
    /// The item in each rotation that it may take, its own first, round the centre that it started from.
    turned: Vec<(Item, MoveSnap)>,
    aisles: Vec<Area>,
}

impl Docking {
    /// `None` unless there are aisles, and the selection is one item that is not bound to a wall.
    pub fn new(layout: &Layout, selection: &Selection, view: &Rect) -> Option<Self> {
        let index = selection.first()?.item().filter(|_| selection.len() == 1 && !layout.aisles.is_empty())?;
        let item = Some(&layout.items[index]).filter(|item| item.wall.is_none())?;
        let mut rotations = item.allowed_rotations();
        rotations.sort_by_key(|&rotation| rotation != item.rotation);
        let turned = rotations.into_iter().filter_map(|rotation| {
            let mut trial = layout.with_placements(&[Placement {
                item: index,
                position: item.turned_on_the_spot(rotation)?,
                rotation,
            }]);
            let snap = MoveSnap::new(&trial, selection, view)?;
            Some((trial.items.swap_remove(index), snap))
        });
        Some(Self { item: index, turned: turned.collect(), aisles: layout.aisles.clone() })
    }

    /// Where it goes if it is moved by `wanted`, and is then near an aisle. `must_be_legal` rules out a taken place.
    pub fn dock(&self, wanted: [Length; 2], pull: Pull, must_be_legal: bool) -> Option<Placement> {
        let mut near = Vec::new();
        for (item, snap) in self.turned.iter().filter(|_| pull.reach.is_positive()) {
            for (side, aisle) in item.served_sides().flat_map(|side| self.aisles.iter().map(move |it| (side, it))) {
                near.extend(flush(item, side, aisle, wanted, pull).map(|by| (item, snap, side.axis, by)));
            }
        }
        let (item, snap, axis, by) = near.into_iter().min_by_key(|&(.., axis, by)| (by - wanted[axis]).abs())?;
        let at_edge = |offset: [Length; 2]| AXES.map(|s| if s == axis { by } else { offset[s] });
        let offset = at_edge(snap.snap(at_edge(wanted), pull).offset);
        let placement =
            Placement { item: self.item, position: item.body()?.moved(offset).min, rotation: item.rotation };
        (!must_be_legal || snap.freedom.allows(offset)).then_some(placement)
    }
}

/// The offset across an aisle that brings one side of an item to its long edge, if that is near the one `wanted`.
fn flush(item: &Item, side: Side, aisle: &Area, wanted: [Length; 2], pull: Pull) -> Option<Length> {
    let (body, rect, along) = (item.body()?, &aisle.rect, 1 - side.axis);
    let own = if aisle.strict { item.envelope()? } else { body };
    let by = side.opposite().edge(rect) - side.edge(&own);
    let is_beside = rect.lengthwise() == along
        && (rect.min[along]..=rect.max[along]).contains(&(body.centre()[along] + wanted[along]));
    // It is drawn in from as far as half its depth, and pushed out from as far as the aisle's middle.
    let short = (by - wanted[side.axis]) * if side.high { 1 } else { -1 };
    let most_short = (pull.reach * 2).max(body.size()[side.axis] / 2);
    let most_over = (side.edge(&own) - body.centre()[side.axis]).abs() + rect.width() / 2;
    (is_beside && (-most_over..=most_short).contains(&short)).then_some(by)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::{Target, Unit};
    use crate::testing::document;

    #[test]
    fn a_machine_near_an_aisle_faces_it_from_either_side_and_no_further_off() {
        let layout = document(
            r#""room": {"width": 20, "height": 20}, "aisles": [{"name": "Main", "x": 0, "y": 8, "width": 14, "height": 2}],
            "items": [{"name": "A", "width": 2, "height": 4, "x": 0, "y": 0, "clearance": {"right": 1}, "rotations": [0, 90, 180, 270]}]"#,
        );
        let read = |text| Unit::None.parse(text).unwrap();
        let docking = Docking::new(&layout, &[Target::Item(0)].into(), &layout.floor()).unwrap();
        let dock = |x, y, reach| {
            let docked = docking.dock([read(x), read(y)], Pull { reach: read(reach), grid: read("0.5") }, true);
            docked.map(|it| (it.position.map(|at| Unit::None.format(at)).join(" "), it.rotation.degrees()))
        };
        assert_eq!(dock("5.1", "3.4", "0.2"), Some(("4 5".to_owned(), 90)));
        assert_eq!(dock("5.1", "6.5", "0.2"), Some(("4 5".to_owned(), 90)));
        assert_eq!(dock("5.1", "7.5", "0.2"), Some(("4 11".to_owned(), 270)));
        assert_eq!([dock("5", "2.5", "0.2"), dock("15", "4", "0.2"), dock("5.1", "3.4", "0")], [None, None, None]);
    }
}
