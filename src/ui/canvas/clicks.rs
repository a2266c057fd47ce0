//! What a press does that never became a drag, and what the end of a flow's drag does.

use super::building::drawn_door;
use super::gesture::Intent;
use super::handles::{Handle, station_at, target_at};
use super::input::Scene;
use super::sketch::{Outcome, Sketch};
use super::{Canvas, Prompt, Tool};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::editing::{relations, walls};
use crate::layout::{Amount, AreaKind, Layout, Rect, Target};
use crate::ui::shell::messages;
use egui::{Modifiers, Pos2};

const ARROW_REACH: f32 = 8.0;

impl Canvas {
    pub(super) fn click(&mut self, scene: &mut Scene<'_>, intent: Intent, point: Pos2, modifiers: Modifiers) {
        let locked = target_at(&self.camera, scene.shown(), scene.editor.selection(), point);
        match intent {
            Intent::Marquee if let Some(area) = locked => {
                if scene.is_of_result(area) {
                    scene.adopt_preview();
                }
                scene.editor.toggle_selected(area);
            }
            Intent::Move(target) if modifiers.shift => {
                scene.editor.toggle_selected(scene.editor.layout().picked_with(target));
            }
            Intent::Move(target) | Intent::Flow(target) => scene.editor.select([target]),
            Intent::Handle(Handle::Length(wall)) => self.ask(Prompt::WallLength(wall.index), true),
            Intent::Handle(Handle::Annotation(index, _)) => self.ask(Prompt::Annotation(index), false),
            Intent::Marquee | Intent::Tool(Tool::Flow) if !modifiers.shift => {
                scene.editor.select([]);
                let near = self.arrows.iter().filter(|arrow| arrow.distance(point) < ARROW_REACH);
                if let Some(arrow) = near.min_by(|a, b| a.distance(point).total_cmp(&b.distance(point))) {
                    self.ask(Prompt::Flow(relations::source_of(scene.editor.layout(), arrow.flow.haul())), false);
                }
            }
            Intent::Tool(Tool::Area(AreaKind::Door)) => {
                if let Some(door) = self.door_at(scene.shown(), point, modifiers) {
                    scene.adopt_preview();
                    scene.editor.apply(&Edit::AddArea(AreaKind::Door, door));
                    self.tool = Tool::Select;
                }
            }
            Intent::Tool(Tool::Walls) | Intent::Recess(_) => self.add_corner(scene, point, modifiers),
            _ => {}
        }
    }

    /// The door that a click here would add.
    pub(super) fn door_at(&self, layout: &Layout, point: Pos2, modifiers: Modifiers) -> Option<Rect> {
        let at = self.camera.lengths_at(point);
        let wall = walls::nearest(&walls::walls(layout), at)?;
        Some(drawn_door(&wall, [at; 2], layout.unit, self.pull(layout.unit, modifiers)))
    }

    fn add_corner(&mut self, scene: &mut Scene<'_>, point: Pos2, modifiers: Modifiers) {
        let (layout, at, view) = (scene.editor.layout(), self.camera.lengths_at(point), self.camera.view());
        let pull = self.pull(layout.unit, modifiers);
        let Some(sketch) = &mut self.sketch else {
            return self.sketch = Some(Sketch::starting_near(at, layout, &view, pull));
        };
        sketch.aim(at, layout, &view, pull);
        match sketch.click(at, pull.reach, layout.unit) {
            Ok(outcome) => self.follow_sketch(outcome, scene.editor),
            Err(cause) => messages::remark(scene.ctx, cause),
        }
    }

    pub(super) fn follow_sketch(&mut self, outcome: Outcome, editor: &mut Editor) {
        match outcome {
            Outcome::Open => {}
            Outcome::Abandoned => self.sketch = None,
            Outcome::Closed(corners) => {
                editor.apply(&Edit::Outline(corners));
                editor.select([]);
                (self.sketch, self.tool) = (None, Tool::Select);
                self.fit_room();
            }
        }
    }

    /// A new flow has an amount of one, which is offered for typing over.
    pub(super) fn join(&mut self, scene: &mut Scene<'_>, source: Target, point: Pos2) {
        let Some(sink) = station_at(&self.camera, scene.shown(), &Default::default(), point).filter(|&it| it != source)
        else {
            return messages::remark(scene.ctx, "A flow ends on another machine, door or zone");
        };
        let haul = relations::haul_between(scene.editor.layout(), [source, sink]);
        if relations::amount(scene.editor.layout(), haul).is_none() {
            scene.editor.apply(&Edit::Flow(haul, Some(Amount::ONE)));
        }
        scene.editor.select([]);
        self.ask(Prompt::Flow(haul), true);
    }
}
