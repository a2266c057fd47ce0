//! Turns pointer and key events into gestures.

use super::gesture::{Carried, Drag, Gesture, Intent, Kind};
use super::handles::{annotation_handles, handle_at, handles, station_at, target_at};
use super::{Canvas, Framing, Tool};
use crate::app::assist::grid::step_at_least;
use crate::app::assist::lanes::LaneSnap;
use crate::app::assist::snap::Pull;
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::editing::walls;
use crate::app::runs::run::Run;
use crate::layout::{AreaKind, Layout, Length, Target, Unit};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::design::keep_result;
use crate::ui::shell::messages;
use egui::{Context, CursorIcon, DragAndDrop, Event, Key, Modifiers, PointerButton, Pos2, Response, Ui};

const DRAG_THRESHOLD: f32 = 3.0;
const SNAP_REACH: f32 = 8.0;

/// What an event may act on.
pub(super) struct Scene<'a> {
    pub ctx: &'a Context,
    pub editor: &'a mut Editor,
    run: &'a mut Option<Run>,
    /// The solver's layout, while that is shown in place of the document.
    preview: Option<&'a Layout>,
}

impl Scene<'_> {
    pub fn shown(&self) -> &Layout {
        self.preview.unwrap_or(self.editor.layout())
    }

    pub fn is_of_result(&self, target: Target) -> bool {
        self.run.as_ref().and_then(|run| run.shown(self.editor)).is_some_and(|shown| shown.replaces(target))
    }

    /// Grabbing what the solver shows keeps it first, so that nothing jumps.
    pub fn adopt_preview(&mut self) {
        if self.preview.take().is_some() {
            keep_result(self.ctx, self.run, self.editor);
        }
    }
}

impl Canvas {
    pub(super) fn take_input(
        &mut self,
        ui: &Ui,
        response: &Response,
        editor: &mut Editor,
        run: &mut Option<Run>,
        preview: Option<&Layout>,
        actions: &mut Actions,
    ) {
        let ctx = ui.ctx();
        let scene = &mut Scene { ctx, editor, run, preview };
        // The rim belongs to the panels' resize handles.
        let ours = |point: &Pos2| {
            response.rect.shrink(4.0).contains(*point)
                && ctx.layer_id_at(*point).is_none_or(|layer| layer == ui.layer_id())
        };
        let (events, modifiers, latest) =
            ctx.input(|input| (input.events.clone(), input.modifiers, input.pointer.latest_pos()));
        let panning = ctx.input(|input| input.key_down(Key::Space)) && !ctx.text_edit_focused();
        self.pointer = latest.filter(ours);

        // Events are taken in order, so that a press and its release in one frame both count.
        for event in events {
            match event {
                Event::PointerButton { pos, button, pressed: true, modifiers }
                    if ours(&pos) && self.gesture.is_none() =>
                {
                    response.request_focus();
                    match button {
                        PointerButton::Primary if !panning => self.press(scene, pos, modifiers),
                        PointerButton::Secondary => {
                            let hit = target_at(&self.camera, scene.shown(), scene.editor.selection(), pos);
                            if hit.is_none_or(|target| !scene.editor.selection().contains(&target)) {
                                scene.editor.select(hit.map(|target| scene.editor.layout().picked_with(target)));
                            }
                        }
                        _ => self.gesture = Some(Gesture::Pan(pos)),
                    }
                }
                Event::PointerButton { pos, pressed: false, modifiers, .. } => {
                    self.drag(scene, pos, modifiers);
                    self.release(scene, pos, modifiers);
                }
                _ => {}
            }
        }
        self.carry(scene);
        if let Some(point) = latest {
            self.drag(scene, point, modifiers);
        }
        if let Some(point) = self.pointer {
            let pull = self.pull(scene.editor.layout().unit, modifiers);
            if let Some(sketch) = &mut self.sketch {
                sketch.aim(self.camera.lengths_at(point), scene.editor.layout(), &self.camera.view(), pull);
            }
            let factor = ctx.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 300.0).exp());
            if factor != 1.0 {
                self.zoom(factor);
            }
            self.pan(egui::vec2(ctx.input(|input| input.smooth_scroll_delta.x), 0.0));
            ctx.set_cursor_icon(self.cursor(scene, point, panning));
        }
        let elsewhere = |memory: &egui::Memory| {
            memory.top_modal_layer().is_some() || memory.focused().is_some_and(|id| id != response.id)
        };
        if !ctx.memory(elsewhere) && !egui::Popup::is_any_open(ctx) {
            self.keys(scene, actions);
        }
        let filter = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, escape: true, tab: false };
        ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    }

    fn pan(&mut self, by: egui::Vec2) {
        if by != egui::Vec2::ZERO {
            self.camera.pan(by);
            self.framing = Framing::Free;
        }
    }

    fn intent_at(&self, scene: &Scene<'_>, point: Pos2) -> Intent {
        let (layout, selection) = (scene.shown(), scene.editor.selection());
        let mut all = handles(&self.camera, layout, selection, self.tool);
        if self.tool == Tool::Select {
            all.extend(annotation_handles(&self.camera, &self.survey.scene.annotations));
        }
        let handle = handle_at(all, point).map(Intent::Handle);
        let target = || target_at(&self.camera, layout, selection, point);
        let at = self.camera.lengths_at(point);
        let is_near = |wall: &walls::Wall| wall.distance(at) < self.camera.length_of(SNAP_REACH);
        // The building is moved only once a click has picked a part of it.
        let is_unlocked = |target: &Target| target.item().is_some() || selection.contains(target);
        // A first click picks a whole group, and a second one the member under it.
        let widened = |target: Target| if selection.contains(&target) { target } else { layout.picked_with(target) };
        match self.tool {
            Tool::Select => {
                handle.or_else(|| target().filter(is_unlocked).map(widened).map(Intent::Move)).or(Some(Intent::Marquee))
            }
            Tool::Flow => handle.or_else(|| station_at(&self.camera, layout, selection, point).map(Intent::Flow)),
            Tool::Walls if self.sketch.is_none() => {
                handle.or_else(|| walls::nearest(&walls::walls(layout), at).filter(is_near).map(Intent::Recess))
            }
            _ => None,
        }
        .unwrap_or(Intent::Tool(self.tool))
    }

    /// Ctrl and Alt suspend snapping.
    pub(super) fn pull(&self, unit: Unit, modifiers: Modifiers) -> Pull {
        match modifiers.command || modifiers.alt {
            true => Pull { reach: Length::ZERO, grid: step_at_least(unit, self.camera.length_of(0.3)) },
            false => Pull { reach: self.camera.length_of(SNAP_REACH), grid: self.grid(unit).snap },
        }
    }

    fn cursor(&self, scene: &Scene<'_>, point: Pos2, panning: bool) -> CursorIcon {
        match (&self.gesture, self.intent_at(scene, point)) {
            (Some(Gesture::Pan(_)), _) => CursorIcon::Grabbing,
            _ if panning => CursorIcon::Grab,
            (_, Intent::Handle(handle)) => handle.cursor(),
            (_, Intent::Move(_)) => CursorIcon::Move,
            (_, Intent::Tool(_) | Intent::Flow(_) | Intent::Recess(_)) => CursorIcon::Crosshair,
            (_, Intent::Marquee) => CursorIcon::Default,
        }
    }

    fn press(&mut self, scene: &mut Scene<'_>, point: Pos2, modifiers: Modifiers) {
        let intent = self.intent_at(scene, point);
        (self.measurement, self.prompt) = (None, None);
        match intent {
            Intent::Move(target) if !modifiers.shift && !scene.editor.selection().contains(&target) => {
                scene.editor.select([target])
            }
            Intent::Marquee if !modifiers.shift => scene.editor.select([]),
            _ => {}
        }
        self.gesture = Some(Gesture::Pressed(point, intent));
    }

    fn drag(&mut self, scene: &mut Scene<'_>, point: Pos2, modifiers: Modifiers) {
        match self.gesture {
            Some(Gesture::Pan(last)) => {
                self.pan(point - last);
                self.gesture = Some(Gesture::Pan(point));
            }
            Some(Gesture::Pressed(origin, intent)) if intent.can_drag() && origin.distance(point) > DRAG_THRESHOLD => {
                self.begin(scene, origin, intent)
            }
            _ => {}
        }
        let (pull, shift) = (self.pull(scene.editor.layout().unit, modifiers), self.shift());
        if let Some(Gesture::Drag(drag)) = &mut self.gesture {
            let to = self.camera.lengths_at(point);
            drag.update([0, 1].map(|s| to[s] - shift[s]), pull, modifiers.shift, scene.preview, scene.editor);
            if let Kind::Measure(ends) = drag.kind {
                self.measurement = Some(ends);
            }
        }
        self.follow_shift_since(shift);
    }

    pub(super) fn shift(&self) -> [Length; 2] {
        self.gesture.as_ref().map(Gesture::shift).unwrap_or_default()
    }

    fn follow_shift_since(&mut self, before: [Length; 2]) {
        let now = self.shift();
        self.camera.follow_shift([0, 1].map(|s| now[s] - before[s]));
    }

    fn begin(&mut self, scene: &mut Scene<'_>, origin: Pos2, intent: Intent) {
        if intent.edits() {
            scene.adopt_preview();
        }
        if let Intent::Move(target) = intent
            && !scene.editor.selection().contains(&target)
        {
            scene.editor.select(scene.editor.selection().iter().copied().chain([target]).collect::<Vec<_>>());
        }
        let (from, view) = (self.camera.lengths_at(origin), self.camera.view());
        let drag = match intent {
            Intent::Tool(Tool::Area(AreaKind::Aisle)) => {
                let layout = scene.editor.layout();
                self.aisle_width.of(layout).map(|width| Drag::lane(LaneSnap::new(layout, width, &view), from))
            }
            _ => Drag::start(intent, from, scene.editor, &view).ok_or_else(|| messages::PINNED.to_owned()),
        };
        let drag = drag.map_err(|cause| messages::remark(scene.ctx, cause));
        self.gesture = drag.ok().map(|drag| Gesture::Drag(Box::new(drag)));
    }

    fn release(&mut self, scene: &mut Scene<'_>, point: Pos2, modifiers: Modifiers) {
        match self.gesture.take() {
            Some(Gesture::Pressed(_, intent)) => self.click(scene, intent, point, modifiers),
            Some(Gesture::Drag(drag)) => {
                match drag.kind {
                    Kind::Draw(_) | Kind::Lane(_) | Kind::NewDoor(_) => self.tool = Tool::Select,
                    Kind::Flow(source) => self.join(scene, source, point),
                    Kind::Carry(..) => DragAndDrop::clear_payload(scene.ctx),
                    _ => {}
                }
                scene.editor.finish_gesture();
            }
            _ => return,
        }
        scene.ctx.request_repaint();
    }

    /// An item dragged from a list joins the layout while it is over the canvas.
    fn carry(&mut self, scene: &mut Scene<'_>) {
        let carried = DragAndDrop::payload::<Carried>(scene.ctx).filter(|_| self.pointer.is_some());
        match (&self.gesture, carried) {
            (None, Some(carried)) if scene.ctx.input(|input| input.pointer.primary_down()) => {
                scene.adopt_preview();
                let drag = Drag::carry(Carried::clone(&carried), scene.editor.layout(), &self.camera.view());
                self.gesture = drag.map(|drag| Gesture::Drag(Box::new(drag)));
            }
            (Some(Gesture::Drag(drag)), None) if matches!(drag.kind, Kind::Carry(..)) => self.cancel(scene.editor),
            _ => {}
        }
    }

    fn cancel(&mut self, editor: &mut Editor) {
        let shift = self.shift();
        self.gesture = None;
        self.follow_shift_since(shift);
        editor.cancel_gesture();
    }

    fn keys(&mut self, scene: &mut Scene<'_>, actions: &mut Actions) {
        let step = self.grid(scene.editor.layout().unit).snap;
        for event in scene.ctx.input(|input| input.events.clone()) {
            let Event::Key { key, modifiers, pressed: true, .. } = event else { continue };
            let direction = match key {
                Key::ArrowLeft => [-1, 0],
                Key::ArrowRight => [1, 0],
                Key::ArrowDown => [0, -1],
                Key::ArrowUp => [0, 1],
                Key::Escape if self.gesture.is_some() => return self.cancel(scene.editor),
                Key::Escape if self.prompt.is_some() => return self.prompt = None,
                Key::Escape if self.tool != Tool::Select => {
                    return (self.tool, self.measurement) = (Tool::Select, None);
                }
                Key::Escape => return scene.editor.select([]),
                _ => continue,
            };
            if scene.editor.selection().is_empty() {
                self.pan(egui::vec2(-direction[0] as f32, direction[1] as f32) * 40.0);
            } else {
                let steps = if modifiers.shift { 10 } else { 1 };
                actions.push(Action::Edit(Edit::Move(direction.map(|sign: i128| step * (sign * steps)))));
            }
        }
    }
}
