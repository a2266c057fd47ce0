//! The canvas: the room, and everything that the pointer can do in it.

mod building;
mod clicks;
mod gesture;
mod glide;
mod guidance;
mod handles;
mod input;
mod overlays;
mod rulers;
mod scene;
mod sketch;
mod toolbar;

pub use gesture::Carried;
pub use guidance::cost_change;

use super::commands::actions::Actions;
use super::commands::command::Command;
use super::commands::modes::{FlowStyle, Tool};
use super::kit::camera::{Camera, WorldRect, world};
use super::plan::flows::Arrow;
use crate::app::assist::grid::step_at_least;
use crate::app::assist::legal::{Freedom, nearest_place};
use crate::app::assist::spots::Cheapest;
use crate::app::assist::survey::{Survey, Wanted};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::editing::relations;
use crate::app::editing::walls;
use crate::app::runs::derived::Derived;
use crate::app::runs::run::{Run, Shown};
use crate::formulation::Way;
use crate::layout::Annotation;
use crate::layout::{AXES, AreaKind, Footprint, Haul, Item, Layout, Length, Measure, Rect, Room, Rotation, Unit, Y};
use crate::scene::{Layer, Presentation};
use egui::{Pos2, Sense, Ui, vec2};
use gesture::{Gesture, Kind};
use glide::Glide;
use sketch::Sketch;

pub struct Canvas {
    pub tool: Tool,
    pub camera: Camera,
    /// Which of the four ways to separate two selected items the inspector points at.
    pub pointed_way: Option<Way>,
    /// The flow that a list, the chart or the plot points at.
    pub pointed_flow: Option<Haul>,
    /// The product whose route stands out.
    pub product: Option<usize>,
    pub presentation: Presentation,
    /// The variant whose places are outlined.
    pub ghost_variant: Option<usize>,
    /// Without one, flows are drawn as the layout measures them.
    pub chosen_flow_style: Option<FlowStyle>,
    pub prompt: Option<Prompt>,
    /// Whether the prompt's field is still to get the keyboard.
    pub prompt_is_new: bool,
    pub survey: Survey,
    /// As last drawn.
    arrows: Vec<Arrow>,
    cheapest: Derived<(), Option<Cheapest>>,
    sketch: Option<Sketch>,
    aisle_width: toolbar::AisleWidth,
    framing: Framing,
    gesture: Option<Gesture>,
    measurement: Option<[[Length; 2]; 2]>,
    glide: Glide,
    /// Where the pointer is, while it is over the canvas.
    pointer: Option<Pos2>,
}

/// What is being edited in a small box on the canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompt {
    Flow(Haul),
    /// Of the wall with this index.
    WallLength(usize),
    Annotation(usize),
}

#[derive(Clone, Copy)]
enum Framing {
    Room,
    /// Stays fitted while panels and the window change size.
    Around(WorldRect),
    /// The same for all of a room, for as long as that keeps its size.
    Whole(Room, WorldRect),
    Free,
}

/// The round steps that suit the present zoom.
pub struct Grid {
    pub snap: Length,
    pub drawn: Length,
    pub numbered: Length,
}

impl Default for Canvas {
    fn default() -> Self {
        let viewport = egui::Rect::from_min_size(Pos2::ZERO, vec2(800.0, 600.0));
        Self {
            tool: Tool::Select,
            camera: Camera::fitting(viewport, viewport, &Rect { min: [0.0; 2], max: [10.0; 2] }),
            pointed_way: None,
            pointed_flow: None,
            product: None,
            presentation: Presentation::default(),
            ghost_variant: None,
            chosen_flow_style: None,
            prompt: None,
            prompt_is_new: false,
            survey: Survey::default(),
            arrows: Vec::new(),
            cheapest: Derived::default(),
            sketch: None,
            aisle_width: Default::default(),
            framing: Framing::Room,
            gesture: None,
            measurement: None,
            glide: Glide::default(),
            pointer: None,
        }
    }
}

impl Canvas {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        run: &mut Option<Run>,
        show_grid: bool,
        actions: &mut Actions,
    ) {
        let viewport = ui.available_rect_before_wrap();
        let response = ui.allocate_rect(viewport, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Floor plan"));
        let mut preview = run.as_ref().and_then(|run| run.shown(editor)).map(Shown::layout);
        self.frame(viewport, preview.as_ref().unwrap_or(editor.layout()), preview.is_some());
        self.take_input(ui, &response, editor, run, preview.as_ref(), actions);
        self.sketch.take_if(|_| self.tool != Tool::Walls);
        if let Some(outcome) = self.sketch.as_mut().map(|sketch| sketch.ui(ui, viewport, editor.layout().unit)) {
            self.follow_sketch(outcome, editor);
        }
        // The input may have kept the result, or made it stale.
        let shown = run.as_ref().and_then(|run| run.shown(editor));
        preview.take_if(|_| shown.is_none());
        self.follow_cheapest(ui.ctx(), editor);
        self.follow(ui.ctx(), editor, run.as_ref(), preview.as_ref());
        self.draw(ui, editor, shown.zip(preview.as_ref()), show_grid);
        toolbar::show(ui, viewport, self.tool, actions);
        if self.tool == Tool::Area(AreaKind::Aisle) {
            self.aisle_width.show(ui, viewport, editor.layout());
        }
        if self.measurement().is_some() && self.gesture.is_none() {
            toolbar::offer(ui, viewport, Command::KeepMeasurement, actions);
        }

        response.context_menu(|ui| {
            use Command::*;
            ui.set_min_width(230.0);
            ui.spacing_mut().item_spacing.y = 1.0;
            let commands: &[Command] = match editor.selection().len() {
                0 => &[Paste, AddNote, SelectAll, Fit, Solve],
                2 => &[Swap, KeepTogether, TogglePin, SolveSelection, Copy, Duplicate, SetAside, Delete],
                _ => &[TurnLeft, TogglePin, SolveSelection, Copy, Duplicate, SaveToCatalogue, SetAside, Delete],
            };
            commands.iter().for_each(|&command| actions.menu_entry(ui, command));
        });
    }

    /// Brings the survey up to date with the layout in view.
    pub fn follow(&mut self, ctx: &egui::Context, editor: &Editor, run: Option<&Run>, preview: Option<&Layout>) {
        let shown = run.and_then(|run| run.shown(editor));
        let (stamp, layout) = ((editor.report_revision(), shown.map(Shown::mark)), preview.unwrap_or(editor.layout()));
        self.survey.follow(ctx, stamp, editor, preview, self.wanted(editor.layout(), layout, shown));
        self.product.take_if(|product| *product >= layout.products.len());
        self.prompt.take_if(|prompt| match *prompt {
            Prompt::Flow(haul) => !editor.selection().is_empty() || relations::amount(layout, haul).is_none(),
            Prompt::WallLength(index) => index >= walls::walls(layout).len(),
            Prompt::Annotation(index) => index >= layout.annotations.len(),
        });
    }

    /// Ghosts show a variant that is pointed at, or where a result's few or costed moves come from.
    fn wanted(&self, document: &Layout, in_view: &Layout, result: Option<Shown<'_>>) -> Wanted {
        const FEW_MOVES: usize = 8;
        let pointed = self.ghost_variant.and_then(|index| document.variants.get(index));
        let before = match pointed.or(document.baseline_variant()) {
            Some(variant) => variant.arrangement.placements.clone(),
            None => result.map(|_| document.placements()).unwrap_or_default(),
        };
        let are_few = || in_view.moves(&before) <= FEW_MOVES.min(before.len() / 2);
        let mut presentation = self.presentation.clone();
        let has_ghosts = result.is_some_and(|it| it.run.settings.weighs_moves() || are_few());
        presentation.show(Layer::Ghosts, pointed.is_some() || (has_ghosts && presentation.shows(Layer::Ghosts)));
        Wanted { routes: self.flow_style(in_view) == FlowStyle::Routes, presentation, before }
    }

    /// Adds a note under the pointer, or else in the middle of the view, and asks for its text.
    pub fn add_note(&mut self, editor: &mut Editor) {
        let step = self.grid(editor.layout().unit).snap;
        let at = self.camera.lengths_at(self.pointer.unwrap_or(self.camera.viewport.center()));
        let notes = editor.layout().annotations.iter().filter(|it| matches!(it, Annotation::Note(..))).count();
        editor
            .apply(&Edit::Annotate(None, Some(Annotation::Note(at.map(|it| it.rounded_to(step)), "Note".to_owned()))));
        self.ask(Prompt::Annotation(notes), true);
    }

    /// What the Measure tool shows.
    pub fn measurement(&self) -> Option<Annotation> {
        self.measurement.filter(|[from, to]| self.tool == Tool::Measure && from != to).map(Annotation::Dimension)
    }

    pub fn keep_measurement(&mut self, editor: &mut Editor) {
        editor.apply(&Edit::Annotate(None, self.measurement()));
        self.measurement = None;
    }

    /// The Flow tool needs arrows, since they are what it clicks.
    pub fn flow_style(&self, layout: &Layout) -> FlowStyle {
        let usual = if layout.measure == Measure::Direct { FlowStyle::Straight } else { FlowStyle::Routes };
        if self.tool == Tool::Flow { FlowStyle::Straight } else { self.chosen_flow_style.unwrap_or(usual) }
    }

    pub fn ask(&mut self, prompt: Prompt, typing: bool) {
        (self.prompt, self.prompt_is_new) = (Some(prompt), typing);
    }

    pub fn picked_flow(&self) -> Option<Haul> {
        if let Some(Prompt::Flow(haul)) = self.prompt { Some(haul) } else { None }
    }

    /// Where on the screen the prompt belongs.
    pub fn prompt_anchor(&self, layout: &Layout) -> Option<Pos2> {
        match self.prompt? {
            Prompt::Flow(haul) => {
                let [from, to] = haul.ends.map(|end| layout.body(end).map(|body| self.camera.rect(&body).center()));
                Some(from?.lerp(to?, 0.5) + vec2(0.0, 34.0))
            }
            Prompt::WallLength(index) => Some(handles::beside(&self.camera, walls::walls(layout).get(index)?)),
            Prompt::Annotation(index) => {
                Some(self.camera.point(layout.annotations.get(index)?.centre()) + vec2(0.0, 30.0))
            }
        }
    }

    fn frame(&mut self, viewport: egui::Rect, layout: &Layout, previewing: bool) {
        // The view must hold still under the hand, even if a panel closes.
        let in_hand = matches!(self.gesture, Some(Gesture::Drag(_)));
        let mut bounds = match self.framing {
            Framing::Free => return self.camera.viewport = viewport,
            _ if in_hand => return self.camera.viewport = viewport,
            Framing::Around(bounds) => bounds,
            Framing::Whole(room, bounds) if room == layout.room => bounds,
            Framing::Room | Framing::Whole(..) => {
                let mut bounds = layout.bounds();
                bounds.max[Y] = bounds.max[Y].max(layout.room.height.unwrap_or(layout.room.width / 3));
                world(&bounds)
            }
        };
        if previewing && bounds.min[Y] <= 0.0 {
            bounds.max[Y] = bounds.max[Y].max(layout.height().metres());
        }
        // Leaves room for the rulers, the toolbar and the walls' lengths.
        let frame = egui::Rect::from_min_max(viewport.min + vec2(56.0, 92.0), viewport.max - vec2(32.0, 28.0));
        self.camera = Camera::fitting(viewport, frame, &bounds);
        if !matches!(self.framing, Framing::Around(_)) {
            self.framing = Framing::Whole(layout.room, bounds);
        }
    }

    /// What the pointer can do now, for the status line.
    pub fn advice(&self) -> &'static str {
        match self.gesture.as_ref().and_then(Gesture::kind) {
            Some(Kind::Move(snap) | Kind::Carry(snap, _)) if snap.freedom.rails.is_some() => {
                "It belongs on a wall: keep the dot on a line, or turn it first · Esc cancels"
            }
            Some(Kind::Move(_) | Kind::Carry(..)) => {
                "Keep the dot off the grey floor · Shift drags straight · Ctrl suspends snapping · Esc cancels"
            }
            _ if self.sketch.is_some() => {
                "Click the next corner, or point and type a length · Backspace takes one back"
            }
            _ => self.tool.advice(),
        }
    }

    pub fn fit_room(&mut self) {
        self.framing = Framing::Room;
    }

    /// Zooms to a rectangle, with some of its surroundings.
    pub fn reveal(&mut self, rect: &Rect) {
        let [width, height] = rect.size().map(Length::metres);
        let (rect, margin) = (world(rect), 0.4 * width.max(height));
        self.framing =
            Framing::Around(Rect { min: rect.min.map(|at| at - margin), max: rect.max.map(|at| at + margin) });
    }

    pub fn zoom(&mut self, factor: f32) {
        self.camera.zoom_at(self.pointer.unwrap_or(self.camera.viewport.center()), factor);
        self.framing = Framing::Free;
    }

    pub fn grid(&self, unit: Unit) -> Grid {
        let [snap, drawn, numbered] =
            [3.0, 11.0, 36.0].map(|points| step_at_least(unit, self.camera.length_of(points)));
        Grid { snap, drawn, numbered }
    }

    /// A rectangle of a handy size in the middle of the view.
    pub fn starter_rect(&self, layout: &Layout) -> Rect {
        let step = self.grid(layout.unit).drawn;
        let size = [72.0, 48.0].map(|points| self.camera.length_of(points).rounded_to(step).max(step));
        let centre = self.camera.lengths_at(self.camera.viewport.center());
        Rect::at(AXES.map(|s| (centre[s] - size[s] / 2).rounded_to(step)), size)
    }

    /// Adds an item, or a plain new one, at the free spot nearest to the middle of the view.
    pub fn add_in_view(&self, layout: &Layout, item: Option<Item>) -> Edit {
        let starter = self.starter_rect(layout);
        let mut item = item.unwrap_or_else(|| new_item(&starter));
        let mut trial = layout.clone();
        trial.items.push(item.clone());
        item.position =
            Some(nearest_place(&trial, layout.items.len(), starter.min).map_or(starter.min, |place| place.position));
        Edit::AddItem(item.into())
    }

    /// Puts pasted things under the pointer, or else a little beside where they came from, and inside the walls.
    pub fn paste_offset(&self, part: &Layout, room: Room) -> [Length; 2] {
        let hull = part.targets().filter_map(|target| part.body(target)).reduce(|all, body| all.union(&body));
        let step = self.grid(part.unit).drawn;
        let wanted = self.pointer.zip(hull).map_or([step, -step], |(pointer, hull)| {
            let at = self.camera.lengths_at(pointer);
            AXES.map(|s| (at[s] - (hull.min[s] + hull.max[s]) / 2).rounded_to(step))
        });
        let inside =
            Freedom::of(&Layout { room, distances: Vec::new(), ..part.clone() }, &Vec::from_iter(0..part.items.len()))
                .inside;
        AXES.map(|s| wanted[s].min(inside.max[s]).max(inside.min[s]))
    }

    /// Ends a drag where it stands, before something else changes the layout under it.
    pub fn end_gesture(&mut self, editor: &mut Editor) {
        self.gesture = None;
        editor.finish_gesture();
    }
}

fn new_item(body: &Rect) -> Item {
    Item {
        position: Some(body.min),
        rotations: Rotation::ALL.to_vec(),
        ..Item::new("Machine", Footprint::bare(body.size()))
    }
}
