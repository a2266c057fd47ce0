//! The dialog that finds a room in a building's drawing, and lays the drawing under it.

mod choices;
mod preview;

use super::{Request, height_for, verdict_buttons};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::runs::job::Job;
use crate::files::cad::{CadDrawing, with_texts};
use crate::layout::{AreaKind, Drawing, Layout, Target, Unit};
use crate::tracing::{self, FoundRoom, Search};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use choices::Choices;
use egui::{Context, Ui, vec2};
use preview::Preview;

const SIDE: f32 = 280.0;

pub struct DrawingDialog {
    purpose: Purpose,
    choices: Choices,
    texts: Vec<(kurbo::Point, String)>,
    /// What the file holds that is not drawn.
    notes: Vec<String>,
    preview: Preview,
    /// What the latest search was asked for.
    asked: Option<(Drawing, Search)>,
    searching: Option<Job<Result<FoundRoom, String>>>,
    found: Option<Result<FoundRoom, String>>,
}

#[derive(Clone, PartialEq)]
pub enum Purpose {
    /// With its name.
    NewLayout(String),
    /// A new drawing for the open layout, whose machines stay.
    NewRoom,
    /// The open layout's own drawing.
    Change,
}

impl DrawingDialog {
    pub fn new(CadDrawing { drawing, texts, notes }: CadDrawing, purpose: Purpose) -> Self {
        let choices = Choices::new(drawing, purpose == Purpose::Change);
        Self { purpose, choices, texts, notes, preview: Preview::default(), asked: None, searching: None, found: None }
    }

    /// One search at a time, so that typing a width does not start a thread for every key.
    fn follow_search(&mut self, ctx: &Context) {
        if let Some(job) = &mut self.searching {
            let failed = || Err("the search stopped unexpectedly; try another point".to_owned());
            if let Some(result) = job.poll().pop().or_else(|| job.is_finished().then(failed)) {
                (self.found, self.searching) = (Some(result), None);
                self.choices.left_out.clear();
            }
        }
        let wanted = self.choices.search().ok().flatten().map(|search| (self.choices.drawing.clone(), search));
        if let Some((drawing, search)) = wanted.filter(|it| self.searching.is_none() && self.asked.as_ref() != Some(it))
        {
            self.asked = Some((drawing.clone(), search));
            self.searching = Some(Job::spawn(ctx, move |_, send| send(tracing::find_room(&drawing, &search))));
        }
    }

    /// The room to take, or why there is none.
    fn room(&self) -> Result<FoundRoom, String> {
        self.choices.search()?;
        match &self.found {
            _ if self.choices.doubt.is_some() => Err("choose the unit first".to_owned()),
            _ if self.searching.is_some() => Err("looking for the room…".to_owned()),
            Some(found) => found.as_ref().map(|room| self.choices.taken(room)).map_err(String::clone),
            None => Err("click inside a room".to_owned()),
        }
    }

    pub fn show(&mut self, ctx: &Context, editor: &Editor, actions: &mut Actions) -> Option<Request> {
        let (request, escaped) = widgets::dialog(ctx, "Building drawing", 1180.0, |ui| {
            ui.horizontal_top(|ui| {
                let size = vec2(ui.available_width() - SIDE - 16.0, height_for(ui, 190.0, 640.0));
                let room = self.found.as_ref().and_then(|found| found.as_ref().ok());
                self.preview.ui(ui, size, &mut self.choices, room);
                ui.add_space(8.0);
                ui.allocate_ui(vec2(SIDE, size.y), |ui| ui.vertical(|ui| self.settings(ui)));
            });
            self.follow_search(ctx);
            widgets::button_row(ui, |ui| self.buttons(ui, editor.layout(), actions))
        });
        request.or(escaped.then_some(Request::Close))
    }

    fn settings(&mut self, ui: &mut Ui) {
        self.choices.unit_ui(ui);
        ui.add_space(6.0);
        if self.choices.doubt.is_none() {
            widgets::section(ui, "Room");
            let room = self.found.as_ref().and_then(|found| found.as_ref().ok());
            self.choices.search_ui(ui, room);
            match (self.choices.search().err().map(Err).as_ref().or(self.found.as_ref()), self.searching.is_some()) {
                (Some(Ok(room)), _) => {
                    ui.add(egui::Label::new(widgets::sentence(&self.choices.taken(room).summary())).wrap());
                    if room.doors.len() + room.obstacles.len() > 0 {
                        widgets::hint(ui, "Doors are green and obstacles grey. Click one to leave it out.");
                    }
                    room.notes.iter().for_each(|note| _ = widgets::hint(ui, widgets::sentence(note)));
                }
                (_, true) => _ = ui.spinner(),
                (Some(Err(cause)), _) => _ = widgets::warning(ui, widgets::sentence(cause)),
                (None, _) => {
                    ui.label(widgets::strong("Click inside a room."));
                    widgets::hint(ui, "Scroll to zoom, and drag to pan. Right-click a line to switch its layer off.");
                }
            }
            ui.add_space(6.0);
        }
        self.notes.iter().for_each(|note| _ = widgets::hint(ui, widgets::sentence(note)));
        self.choices.layers_ui(ui);
    }

    fn buttons(&self, ui: &mut Ui, open: &Layout, actions: &mut Actions) -> Option<Request> {
        let (room, drawing, is_change) = (self.room(), &self.choices.drawing, self.purpose == Purpose::Change);
        let only_layers = is_change && self.choices.at.is_none();
        let obstacle = room.as_ref().err().filter(|_| !only_layers).map(|cause| widgets::sentence(cause));
        let [take, cancel] =
            verdict_buttons(ui, if only_layers { "Apply" } else { "Use this room" }, obstacle.as_deref());
        let left = ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| match is_change {
            true => [ui.button("Another drawing…").clicked(), ui.button("Remove the drawing").clicked(), false],
            false => {
                let whole = ui.add_enabled(self.choices.doubt.is_none(), egui::Button::new("Use the whole drawing"));
                let whole = whole.on_hover_text("A rectangle round all of it, to trace by hand");
                [false, false, whole.on_disabled_hover_text("Choose the unit first").clicked()]
            }
        });
        let [other, remove, whole] = left.inner;
        if remove || (take && only_layers) {
            let name = if remove { "Remove the drawing" } else { "Change the drawing" };
            let layout = Layout { drawing: (!remove).then(|| drawing.clone()), ..open.clone() };
            actions.push(Action::Edit(Edit::Replace(name.to_owned(), Box::new(layout))));
        } else if take || whole {
            let room = if whole { tracing::whole(drawing) } else { room };
            let room = room.map_err(|cause| messages::remark(ui.ctx(), widgets::sentence(&cause))).ok()?;
            actions.push(self.taking(ui.ctx(), with_texts(room.layout(drawing), &self.texts), open));
        } else {
            return other.then_some(Request::Drawing).or(cancel.then_some(Request::Close));
        }
        Some(Request::Close)
    }

    fn taking(&self, ctx: &Context, room: Layout, open: &Layout) -> Action {
        let step = |layout: Layout| Edit::Replace("Take the room from the drawing".to_owned(), Box::new(layout));
        if let Purpose::NewLayout(name) = &self.purpose {
            let mut editor = Editor::new(Layout::new(room.unit, room.room.width, room.room.height), name.clone(), None);
            editor.apply(&step(room));
            return Action::Start(Box::new(editor));
        }
        let layout = moved_into(open, room);
        let lost = open.flows.len() + open.distances.len() - layout.flows.len() - layout.distances.len();
        if lost > 0 {
            messages::remark(
                ctx,
                format!("Flows and rules that named the old doors and obstacles were removed: {lost}"),
            );
        }
        Action::Edit(step(layout))
    }
}

/// The machines and zones of a layout, in another room with its own doors and obstacles.
fn moved_into(open: &Layout, room: Layout) -> Layout {
    let mut kept = open.clone();
    let of_the_building = |target: &Target| matches!(target, Target::Area(AreaKind::Door | AreaKind::Obstacle, _));
    kept.remove(&open.targets().filter(of_the_building).collect());
    let Layout { room, outline, obstacles, doors, drawing, unit, annotations, .. } = room;
    kept.annotations.extend(annotations.into_iter().filter(|it| !open.annotations.contains(it)));
    let unit = if open.unit == Unit::None { unit } else { open.unit };
    Layout { room, outline, obstacles, doors, drawing, unit, ..kept }
}
