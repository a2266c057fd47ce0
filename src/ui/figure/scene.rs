//! The scene as a figure, for Compare.

use super::{Block, Floor, Ink, Sketch};
use crate::layout::Rect;
use crate::scene::{Building, Machine, RuleMark, Scene, Traffic, nearest_points};
use crate::ui::kit::camera::world;
use egui::pos2;

/// Of paper, in points. A figure is small, and its arrows are slim.
const MILLIMETRE: f64 = 2.6;

impl Block {
    pub fn of(machine: &Machine) -> Self {
        let [body, envelope] = [&machine.body, &machine.envelope].map(world);
        Self { body, envelope, ink: Ink::Fixed(machine.tint), label: machine.name.clone() }
    }
}

impl Floor {
    /// `blocks` are the scene's machines. Only checked layouts are compared, so there are no faults to draw,
    /// and a planner's remarks are left out.
    pub fn scene(&self, sketch: &mut Sketch, scene: &Scene, blocks: &[Block]) {
        let Scene { building, walkable, machines, traffic, rules, faults: _, ghosts: _, annotations: _, key: _ } =
            scene;
        walkable.iter().filter_map(|rect| self.within(rect)).for_each(|rect| sketch.fill(rect, Ink::Walkway));
        self.building(sketch, building);
        self.blocks(sketch, blocks);
        for machine in machines {
            for bar in machine.front_bars() {
                sketch.line(bar.map(|end| self.camera.point(end)), Ink::Fixed(machine.tint).pen(4.0));
            }
        }
        self.traffic(sketch, traffic);
        rules.iter().for_each(|ruling| self.rule(sketch, &ruling.mark));
    }

    /// The part that lies in the room, on the screen.
    fn within(&self, rect: &Rect) -> Option<egui::Rect> {
        Some(self.camera.rect(rect).intersect(self.room)).filter(egui::Rect::is_positive)
    }

    pub fn building(&self, sketch: &mut Sketch, building: &Building) {
        building.outside.iter().filter_map(|rect| self.within(rect)).for_each(|rect| sketch.fill(rect, Ink::Line));
        for ground in building.areas_from_below() {
            let Some(rect) = self.within(&ground.area.rect) else { continue };
            let look = ground.look();
            let tint = Ink::Fixed(look.tint);
            sketch.fill(rect, tint.faded(look.wash));
            if look.is_hatched {
                sketch.hatch(rect, tint.faded(0.5).pen(1.0));
            }
            sketch.outline(rect, if look.is_dashed { tint.pen(1.0).dashed() } else { tint.pen(1.0) });
        }
        sketch.outline(self.room, Ink::Weak.pen(1.2));
        for leaf in building.swings.iter().flat_map(|swing| &swing.leaves) {
            let arc = leaf.arc().map(|at| self.camera.screen_from_world(at));
            sketch.line(arc.chain([self.camera.point(leaf.hinge)]), Ink::Weak.pen(1.0));
        }
    }

    fn traffic(&self, sketch: &mut Sketch, traffic: &Traffic) {
        for stretch in &traffic.stretches {
            sketch.fill(self.camera.rect(&stretch.line).expand(0.5 + 2.0 * stretch.weight as f32), Ink::Accent);
        }
        for arrow in traffic.carrying_arrows() {
            let ends = arrow.ends.map(|end| <[f32; 2]>::from(self.camera.screen_from_world(end)).map(f64::from));
            let corners = arrow.outline(ends, MILLIMETRE).map(|[x, y]| pos2(x as f32, y as f32));
            // A patch must be convex, so the shaft and the head are one each.
            for part in [&[0, 1, 5, 6][..], &[2, 3, 4]] {
                sketch.patch(part.iter().map(|&corner| corners[corner]), Ink::Accent.faded(0.55));
            }
        }
    }

    /// Without words, for which the figure is too small.
    fn rule(&self, sketch: &mut Sketch, mark: &RuleMark) {
        let line = |ends: [_; 2]| ends.map(|end| self.camera.point(end));
        let dashed = Ink::Rule.faded(0.7).pen(1.0).dashed();
        match mark {
            RuleMark::Edge { edge, .. } => sketch.line(line([edge.min, edge.max]), Ink::Rule.pen(2.5).dashed()),
            RuleMark::Gap { bodies, .. } => sketch.line(line(nearest_points(*bodies)), dashed),
            RuleMark::Reserved(rect) => sketch.fill(self.camera.rect(rect), Ink::Rule.faded(0.14)),
            RuleMark::Hull { rect, .. } => sketch.outline(self.camera.rect(rect).expand(3.0), dashed),
            RuleMark::Tag { .. } | RuleMark::Tether { .. } => {}
        }
    }
}
