//! Why people cannot get from one place to another: the narrowest gap on the widest way.

use crate::layout::{
    AreaKind, Constraint, Finding, FindingKind, Layout, Length, Measure, Port, Rect, Side, Target, Walk, X, Y,
};
use std::collections::HashMap;

/// People must get from the middle of one of the first places to the middle of one of the second.
pub type Errand = [Vec<Rect>; 2];

impl Finding {
    /// If the fault is that people cannot get to an item: that item, and the doors that they start from.
    pub fn missed_item(&self, layout: &Layout) -> Option<(usize, Vec<usize>)> {
        let item = self.cut_off?;
        let Constraint::Reach { doors } = self.rule?.constraints(layout).pop()? else { return None };
        Some((item, doors))
    }

    /// What people cannot do, if that is the fault.
    pub fn errand(&self, layout: &Layout) -> Option<Errand> {
        if self.kind == FindingKind::NoWay && layout.measure == Measure::Walked {
            let places = |end: Target, port: Port| layout.handover_points(end, port).into_iter().map(Rect::point);
            return Some([places(self.subject?, Port::Out).collect(), places(self.other?, Port::In).collect()]);
        }
        let (item, doors) = self.missed_item(layout)?;
        let body = layout.items[item].body()?;
        let fronts = layout.items[item].working_sides().map(|side| side.of(&body));
        Some([layout.door_floors(doors).collect(), fronts.collect()])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gap {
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
        let walkway = layout.walkway.unwrap_or_default();
        let is_solid = |target: &Target| matches!(target, Target::Item(_) | Target::Area(AreaKind::Obstacle, _));
        let things = layout.targets().filter(is_solid).filter_map(|it| Some((Some(it), layout.body(it)?)));
        let mut solids: Vec<_> = things.chain(layout.walls().into_iter().map(|wall| (None, wall))).collect();
        solids.sort_by_key(|(_, rect)| rect.min[X]);
        let mut gaps = Vec::new();
        for (index, (first, a)) in solids.iter().enumerate() {
            for (second, b) in solids[index + 1..].iter().take_while(|(_, b)| b.min[X] < a.max[X] + walkway) {
                let width = a.gap(b);
                if width.is_positive() && width < walkway {
                    gaps.push(Gap { between: [*first, *second], area: a.between(b), width });
                }
            }
        }
        gaps.sort_by_key(|gap| gap.width);
        let mut widths: Vec<Length> = gaps.iter().map(|gap| gap.width).chain([walkway]).collect();
        widths.dedup();
        Self { layout, gaps, widths, walks: HashMap::new() }
    }

    /// `None` if the errand can be run, or its end is shut in with no gap at all.
    pub fn blocking(&mut self, [starts, goals]: &Errand) -> Option<Gap> {
        let (layout, walks) = (self.layout, &mut self.walks);
        let mut passes = |width: Length| {
            let walk = walks.entry(width).or_insert_with(|| Walk::with_width(layout, width));
            walk.start_at(starts.iter().copied());
            goals.iter().any(|goal| walk.touches(goal))
        };
        let passing = self.widths.partition_point(|&width| passes(width));
        let (widest, too_wide) = (self.widths[passing.checked_sub(1)?], *self.widths.get(passing)?);
        // Of the gaps of that width, the right one has the goal's floor on one side and the start's on the other.
        let pocket: Vec<Rect> = Walk::starting_at(layout, too_wide, goals.iter().copied()).floor().collect();
        let rank = |gap: &&Gap| {
            let borders = |floor: Rect| floor.contact(&gap.area.grown(widest / 2)).is_some();
            let on_the_way = walks.get(&widest).is_some_and(|walk| walk.touches(&gap.area));
            let from_start = walks.get(&too_wide).is_some_and(|walk| walk.floor().any(borders));
            let to_goal = goals.iter().map(|goal| Rect::point(goal.centre()).gap(&gap.area)).min();
            (!on_the_way, !pocket.iter().copied().any(borders), !from_start && !pocket.is_empty(), to_goal)
        };
        self.gaps.iter().filter(|gap| gap.width == widest).min_by_key(rank).copied()
    }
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
    use crate::layout::check;
    use crate::testing::document;

    fn reason(items: &str) -> Option<String> {
        let layout = document(&format!(
            r#""room": {{"width": 10, "height": 10, "walkway": 1}}, "items": [{items}],
            "doors": [{{"name": "Door", "x": 0, "y": 0, "width": 1, "height": 1}}]"#
        ));
        let errand = check(&layout).violations.iter().find_map(|finding| finding.errand(&layout))?;
        GapFinder::new(&layout).blocking(&errand).map(|gap| gap.describe(&layout))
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
