//! The canvas's picture, layer by layer from the floor up.

use super::gesture::{Gesture, Kind};
use super::handles::target_at;
use super::{Canvas, FlowStyle, Tool, guidance, overlays, rulers};
use crate::app::editor::Editor;
use crate::app::run::Shown;
use crate::layout::{Layout, Share, Y};
use crate::ui::camera::{WorldRect, world};
use crate::ui::plan::flows::{Focus, arrows};
use crate::ui::plan::{Figure, Plan};
use crate::ui::transfer;
use egui::Ui;

/// A result that moves no more items than this shows where they stood.
const FEW_MOVES: usize = 8;

impl Canvas {
    /// `result` is a solver's layout that is shown in place of the document.
    pub(super) fn draw(&mut self, ui: &Ui, editor: &Editor, result: Option<(Shown<'_>, &Layout)>, show_grid: bool) {
        let layout = result.map_or(editor.layout(), |(_, layout)| layout);
        let (plan, selection) = (Plan::new(ui, self.camera), editor.selection());
        let mut floor = world(&layout.floor());
        if layout.room.height.is_none() {
            floor.max[Y] = floor.max[Y].max(self.camera.view().max[Y].metres());
        }
        let figures = self.glide.figures(ui.ctx(), layout, result.is_some());
        self.draw_floor(&plan, layout, &floor, show_grid);
        plan.clearances(&figures, if self.survey.walkable.is_empty() { 1.0 } else { 0.55 });
        plan.hatch(&self.figures_at_hand(editor, layout));
        plan.walls_and_doors(layout, &floor);
        plan.bodies(&figures, 1.0);
        for (item, figure) in layout.items.iter().filter(|item| item.position.is_some()).zip(&figures) {
            plan.sides(item, figure);
        }

        let focus = Focus { selection, flow: self.pointed_flow.or(self.picked_flow()) };
        let routes = self.survey.walked();
        let is_hidden = self.flow_style == FlowStyle::Hidden && self.tool != Tool::Flow;
        let is_straight = |share: &Share| match routes {
            Some(walked) => walked.between(share.ends()).is_some_and(|way| way.route.is_err()),
            None => !is_hidden,
        };
        let straight: Vec<Share> = self.survey.ways.iter().map(|way| way.share).filter(is_straight).collect();
        self.arrows = arrows(&self.camera, layout, &straight, |item| self.glide.body(item));
        plan.arrows(&self.arrows, focus);
        routes.inspect(|routes| plan.routes(routes, focus));
        plan.names(&figures, !self.arrows.is_empty());
        overlays::levels(&plan, layout, result.map(|(shown, _)| shown));
        if !self.glide.is_moving() {
            self.draw_ghosts(&plan, editor.layout(), layout);
            overlays::ports(&plan, layout);
            plan.findings(self.survey.preview_report.as_ref().unwrap_or(editor.report()));
            plan.distance_rules(layout, selection);
            routes.inspect(|routes| plan.loads(routes));
            if self.gesture.is_none() && self.picked_flow().is_none() {
                plan.amounts(&self.arrows, focus);
            }
            self.draw_overlays(&plan, layout, selection);
            plan.gaps(layout, self.survey.gaps());
            self.draw_transport(&plan, editor);
        }
        rulers::rulers(&plan, layout.unit, &self.grid(layout.unit), self.pointer);
    }

    fn draw_floor(&self, plan: &Plan, layout: &Layout, floor: &WorldRect, show_grid: bool) {
        plan.painter.rect_filled(self.camera.viewport, 0, plan.palette.canvas);
        plan.floor(floor);
        plan.walkway(&self.survey.walkable);
        if let Some(Kind::Move(snap) | Kind::Carry(snap, _)) = self.gesture.as_ref().and_then(Gesture::kind) {
            overlays::forbidden_ground(
                plan,
                snap,
                floor,
                self.survey.walkable.iter().map(|rect| self.camera.rect(rect)),
            );
        }
        if show_grid {
            rulers::grid(plan, floor, &self.grid(layout.unit));
        }
        plan.cut_outs(layout);
        transfer::paint_backdrop(plan, layout.backdrop.as_ref());
        transfer::paint_drawing(plan, layout.drawing.as_ref(), "canvas");
        plan.zones_and_obstacles(layout);
    }

    /// The selected items, and the one under the pointer.
    fn figures_at_hand<'a>(&self, editor: &Editor, layout: &'a Layout) -> Vec<Figure<'a>> {
        let pointer = self.pointer.filter(|_| self.gesture.is_none() && self.tool == Tool::Select);
        let hovered = pointer.and_then(|point| target_at(&self.camera, layout, editor.selection(), point));
        let targets = editor.selection().iter().copied().chain(hovered.filter(|it| !editor.selection().contains(it)));
        targets.filter(|_| !self.glide.is_moving()).filter_map(|it| Figure::of(&layout.items[it.item()?])).collect()
    }

    fn draw_ghosts(&self, plan: &Plan, document: &Layout, shown: &Layout) {
        if let Some(variant) = self.ghost_variant.and_then(|index| shown.variants.get(index)) {
            guidance::ghosts(plan, shown, &variant.arrangement.placements);
        } else if !std::ptr::eq(document, shown) {
            let before = document.placements();
            if shown.moves(&before) <= FEW_MOVES.min(before.len() / 2) {
                guidance::ghosts(plan, shown, &before);
            }
        }
    }
}
