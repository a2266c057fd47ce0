//! The canvas's picture, layer by layer from the floor up.

use super::gesture::{Gesture, Kind};
use super::handles::target_at;
use super::{Canvas, FlowStyle, Tool, overlays, rulers};
use crate::app::editing::editor::Editor;
use crate::app::editing::relations;
use crate::app::runs::run::Shown;
use crate::layout::{Layout, Target, Y};
use crate::scene::{Building, Scene};
use crate::ui::kit::camera::{WorldRect, world};
use crate::ui::plan::Plan;
use crate::ui::plan::flows::{self, Focus};
use crate::ui::transfer;
use egui::Ui;

impl Canvas {
    /// `result` is a solver's layout that is shown in place of the document.
    pub(super) fn draw(&mut self, ui: &Ui, editor: &Editor, result: Option<(Shown<'_>, &Layout)>, show_grid: bool) {
        let layout = result.map_or(editor.layout(), |(_, layout)| layout);
        let Scene { building, walkable, machines, traffic, rules, faults, ghosts, annotations, key } =
            &self.survey.scene;
        let plan = Plan::new(ui, self.camera);
        let selection = editor.selection();
        let mut floor = world(&building.floor);
        if building.is_open {
            floor.max[Y] = floor.max[Y].max(self.camera.view().max[Y].metres());
        }
        let figures = self.glide.figures(ui.ctx(), layout, machines, result.is_some());
        self.draw_floor(&plan, layout, building, &floor, show_grid);
        plan.clearances(&figures, if walkable.is_empty() { 1.0 } else { 0.55 });
        let pointer = self.pointer.filter(|_| self.gesture.is_none() && self.tool == Tool::Select);
        let hovered = pointer.and_then(|point| target_at(&self.camera, layout, selection, point));
        if !self.glide.is_moving() {
            let is_at_hand = |target: Target| hovered == Some(target) || selection.contains(&target);
            let at_hand = figures.iter().filter(|figure| is_at_hand(Target::Item(figure.machine.item)));
            plan.hatch(&at_hand.copied().collect::<Vec<_>>());
        }
        plan.walls(building, &floor);
        if !self.glide.is_moving() {
            plan.ghosts(ghosts, machines);
        }
        plan.bodies(&figures);

        let pointed = self.pointed_flow.or(self.picked_flow()).filter(|&it| relations::amount(layout, it).is_some());
        let legs = self.product.and_then(|product| layout.products.get(product)).into_iter().flat_map(|it| &it.legs);
        let hauls = pointed.into_iter().chain(legs.map(|leg| leg.haul()).filter(|_| pointed.is_none()));
        let shares: Vec<_> = hauls.flat_map(|it| layout.hauls(it)).collect();
        let focus = Focus { selection, hovered, shares: &shares };
        let is_hidden = self.flow_style(layout) == FlowStyle::Hidden;
        let arrows = if is_hidden { &[] } else { &traffic.arrows[..] };
        self.arrows = flows::on_screen(&self.camera, arrows, |end| self.glide.lag(end));
        plan.arrows(&self.arrows, focus);
        // Routes cannot glide with the machines, so they wait for them.
        plan.routes(traffic, focus, if self.glide.is_moving() { 0.25 } else { 1.0 });
        plan.names(&figures, !self.arrows.is_empty());
        overlays::levels(&plan, layout, result.map(|(shown, _)| shown));
        if !self.glide.is_moving() {
            overlays::ports(&plan, machines);
            plan.faults(faults);
            plan.rules(rules, machines, layout.unit, selection);
            if !is_hidden && self.product.is_none() {
                plan.loads(traffic);
            }
            plan.annotations(annotations, machines);
            if self.gesture.is_none() && self.picked_flow().is_none() {
                plan.amounts(&self.arrows, focus);
            }
            self.draw_overlays(&plan, layout, selection);
            plan.gaps(layout, self.survey.gaps());
            self.draw_transport(&plan, editor);
        }
        plan.key(key);
        rulers::rulers(&plan, layout.unit, &self.grid(layout.unit), self.pointer);
    }

    fn draw_floor(&self, plan: &Plan, layout: &Layout, building: &Building, floor: &WorldRect, show_grid: bool) {
        let walkable = &self.survey.scene.walkable;
        plan.painter.rect_filled(self.camera.viewport, 0, plan.palette.canvas);
        plan.floor(floor);
        plan.walkway(walkable);
        if let Some(Kind::Move(snap) | Kind::Carry(snap, _)) = self.gesture.as_ref().and_then(Gesture::kind) {
            overlays::forbidden_ground(plan, snap, floor, walkable.iter().map(|rect| self.camera.rect(rect)));
        }
        match self.glide.lanes() {
            Some(lanes) => plan.lanes(lanes.iter().copied()),
            None => plan.aisles(building),
        }
        if show_grid {
            rulers::grid(plan, floor, &self.grid(layout.unit));
        }
        plan.cut_outs(&building.outside);
        transfer::paint_backdrop(plan, layout.backdrop.as_ref());
        transfer::paint_drawing(plan, layout.drawing.as_ref(), "canvas", 1.0);
        plan.areas(building);
    }
}
