//! Why an item is cut off: the narrowest gap on the widest way to it.

use crate::layout::geometry::reach::{Reach, middle};
use crate::layout::{AreaKind, Item, Layout, Length, Rect, Side, Target, Walk, X, Y};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
    /// The item that it cuts off.
    pub item: usize,
    /// `None` is a wall.
    pub between: [Option<Target>; 2],
    /// The space between the two.
    pub area: Rect,
    pub width: Length,
}

/// It keeps its surveys, since the items of one pocket ask for the same widths.
pub struct GapFinder<'a> {
    layout: &'a Layout,
    /// All that are narrower than the walkway, the narrowest first.
    gaps: Vec<Gap>,
    /// Theirs without repeats, and then the walkway's.
    widths: Vec<Length>,
    walks: HashMap<Length, Walk>,
}

impl<'a> GapFinder<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let walkway = layout.demanded_walkway().unwrap_or_default();
        let is_solid = |target: &Target| matches!(target, Target::Item(_) | Target::Area(AreaKind::Obstacle, _));
        let things = layout.targets().filter(is_solid).filter_map(|it| Some((Some(it), layout.body(it)?)));
        let mut solids: Vec<_> = things.chain(layout.walls().into_iter().map(|wall| (None, wall))).collect();
        solids.sort_by_key(|(_, rect)| rect.min[X]);
        let mut gaps = Vec::new();
        for (index, (first, a)) in solids.iter().enumerate() {
            for (second, b) in solids[index + 1..].iter().take_while(|(_, b)| b.min[X] < a.max[X] + walkway) {
                let width = a.gap(b);
                if width.is_positive() && width < walkway {
                    gaps.push(Gap { item: 0, between: [*first, *second], area: a.between(b), width });
                }
            }
        }
        gaps.sort_by_key(|gap| gap.width);
        let mut widths: Vec<Length> = gaps.iter().map(|gap| gap.width).chain([walkway]).collect();
        widths.dedup();
        Self { layout, gaps, widths, walks: HashMap::new() }
    }

    /// `None` if the item can be reached from these doors, or is shut in with no gap at all.
    pub fn blocking(&mut self, item: usize, doors: &[usize]) -> Option<Gap> {
        let (layout, walks) = (self.layout, &mut self.walks);
        let cut_off = &layout.items[item];
        let mut passes = |width: Length| {
            let walk = walks.entry(width).or_insert_with(|| Walk::with_width(layout, width));
            walk.start_from(layout, doors);
            walk.reaches(cut_off)
        };
        let passing = self.widths.partition_point(|&width| passes(width));
        let (widest, too_wide) = (self.widths[passing.checked_sub(1)?], *self.widths.get(passing)?);
        // Of the gaps of that width, the right one has the item's floor on one side and the doors' on the other.
        let (pocket, body) = (pocket(layout, cut_off, too_wide), cut_off.body()?);
        let rank = |gap: &&Gap| {
            let borders = |floor: Rect| floor.contact(&gap.area.grown(widest / 2)).is_some();
            let on_the_way = walks.get(&widest).is_some_and(|walk| walk.touches(&gap.area));
            let from_doors = walks.get(&too_wide).is_some_and(|walk| walk.floor().any(borders));
            let to_front =
                cut_off.working_sides().map(|side| Rect::point(side.of(&body).centre()).gap(&gap.area)).min();
            (!on_the_way, !pocket.iter().copied().any(borders), !from_doors && !pocket.is_empty(), to_front)
        };
        self.gaps.iter().filter(|gap| gap.width == widest).min_by_key(rank).map(|gap| Gap { item, ..*gap })
    }
}

/// The floor that a square can sweep from an item's working sides.
fn pocket(layout: &Layout, item: &Item, width: Length) -> Vec<Rect> {
    let ticks = |rect: Rect| rect.map(Length::ticks);
    let starts = item.working_sides().filter_map(|side| Some(middle(&ticks(side.of(&item.body()?)))));
    let mut reach = Reach::default();
    reach.survey(width.ticks(), ticks(layout.floor()).max, layout.solids().map(ticks), starts);
    let swept =
        |cell: Rect<i128>| Rect { min: cell.min.map(|at| at / 2), max: cell.max.map(|at| at / 2 + width.ticks()) };
    reach.reached_cells().map(|cell| swept(cell).map(Length::from_ticks)).collect()
}

impl Gap {
    /// From one side to the other.
    pub fn span(&self) -> [[Length; 2]; 2] {
        let axis = if self.area.size()[X] == self.width { X } else { Y };
        [false, true].map(|high| Side { axis, high }.of(&self.area).centre())
    }

    pub fn describe(&self, layout: &Layout) -> String {
        let between = match self.between.map(|side| side.map(|target| layout.name(target))) {
            [Some(first), Some(second)] => format!("{first} and {second}"),
            [Some(only), None] | [None, Some(only)] => format!("{only} and the wall"),
            [None, None] => "two walls".to_owned(),
        };
        format!("The gap between {between} is only {}", layout.unit.format(self.width))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::document;

    fn reason(items: &str) -> Option<String> {
        let layout = document(&format!(
            r#""room": {{"width": 10, "height": 10, "walkway": 1}}, "items": [{items}],
            "doors": [{{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 1}}]"#
        ));
        GapFinder::new(&layout).blocking(0, &[0]).map(|gap| gap.describe(&layout))
    }

    #[test]
    fn the_gap_is_the_narrowest_on_the_widest_way_and_not_another_of_its_width() {
        let items = r#"{"name": "Saw", "width": 2, "height": 1, "x": 0, "y": 9, "access": "bottom"},
            {"name": "Rack", "width": 5, "height": 1, "x": 0.3, "y": 5},
            {"name": "Mill", "width": 3.5, "height": 1, "x": 6, "y": 5},
            {"name": "Desk", "width": 1, "height": 1, "x": 2.7, "y": 9},
            {"name": "Sink", "width": 1, "height": 1, "x": 8.3, "y": 0}"#;
        assert_eq!(reason(items).unwrap(), "The gap between Rack and Mill is only 0.7");
        assert_eq!(
            reason(&items.replace(r#""x": 6,"#, r#""x": 5.6,"#)).unwrap(),
            "The gap between Mill and the wall is only 0.9"
        );
        assert_eq!(reason(&items.replace(r#""x": 6,"#, r#""x": 6.3,"#)), None);
    }

    #[test]
    fn a_front_that_faces_a_wall_has_a_gap_until_it_touches() {
        let saw = |y: &str| {
            reason(&format!(r#"{{"name": "Saw", "width": 2, "height": 1, "x": 4, "y": {y}, "access": "bottom"}}"#))
        };
        assert_eq!(
            [saw("0.4").as_deref(), saw("0").as_deref()],
            [Some("The gap between Saw and the wall is only 0.4"), None]
        );
    }
}
