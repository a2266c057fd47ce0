//! The dialog that finds a room in a building's drawing, and lays the drawing under it.

mod choices;
mod preview;
mod scaling;

use super::backdrop::Pages;
use super::{Request, height_for, verdict_buttons};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::runs::job::Job;
use crate::files::cad::CadDrawing;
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
    pages: Option<Pages>,
    preview: Preview,
    /// What the latest search was asked for.
    asked: Option<(Drawing, Search)>,
    searching: Option<Job<Result<Vec<FoundRoom>, String>>>,
    found: Option<Result<Vec<FoundRoom>, String>>,
    /// Among the rooms that were found.
    chosen: usize,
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

impl Purpose {
    pub fn named_after(path: &std::path::Path) -> Self {
        Self::NewLayout(path.file_stem().unwrap_or_default().to_string_lossy().into_owned())
    }
}

impl DrawingDialog {
    pub fn new(source: CadDrawing, purpose: Purpose, pages: Option<Pages>) -> Self {
        let choices = Choices::new(source, purpose == Purpose::Change);
        Self {
            purpose,
            choices,
            pages,
            preview: Preview::default(),
            asked: None,
            searching: None,
            found: None,
            chosen: 0,
        }
    }

    /// One search at a time, so that typing a width does not start a thread for every key.
    fn follow_search(&mut self, ctx: &Context) {
        if let Some(job) = &mut self.searching {
            let failed = || Err("the search stopped unexpectedly; try another point".to_owned());
            if let Some(result) = job.poll().pop().or_else(|| job.is_finished().then(failed)) {
                (self.found, self.searching, self.chosen) = (Some(result), None, 0);
                self.choices.left_out.clear();
            }
        }
        let wanted = self.choices.search().ok().flatten().map(|search| (self.choices.source.drawing.clone(), search));
        if let Some((drawing, search)) = wanted.filter(|it| self.searching.is_none() && self.asked.as_ref() != Some(it))
        {
            self.asked = Some((drawing.clone(), search.clone()));
            self.searching = Some(Job::spawn(ctx, move |_, send| send(tracing::find_rooms(&drawing, &search))));
        }
    }

    /// The room to take, or why there is none.
    fn room(&self) -> Result<FoundRoom, String> {
        self.choices.search()?;
        match &self.found {
            _ if self.choices.scaling.doubt.is_some() => Err("choose the scale first".to_owned()),
            _ if self.searching.is_some() => Err("looking for the room…".to_owned()),
            Some(found) => found.as_ref().map(|rooms| self.choices.taken(&rooms[self.chosen])).map_err(String::clone),
            None => Err("click inside a room".to_owned()),
        }
    }

    pub fn show(&mut self, ctx: &Context, editor: &Editor, actions: &mut Actions) -> Option<Request> {
        let mut page = None;
        let (request, escaped) = widgets::dialog(ctx, "Building drawing", 1180.0, |ui| {
            ui.horizontal_top(|ui| {
                let size = vec2(ui.available_width() - SIDE - 16.0, height_for(ui, 190.0, 640.0));
                let rooms = self.found.as_ref().and_then(|found| found.as_deref().ok()).unwrap_or_default();
                self.preview.ui(ui, size, &mut self.choices, rooms, rooms.get(self.chosen));
                ui.add_space(8.0);
                ui.vertical(|ui| {
                    ui.set_width(SIDE);
                    ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
                    egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(size.y).show(ui, |ui| {
                        page = self.pages.as_ref().and_then(|pages| pages.ui(ui));
                        self.settings(ui);
                    });
                });
            });
            self.follow_search(ctx);
            widgets::button_row(ui, |ui| self.buttons(ui, editor.layout(), actions))
        });
        let page = page.map(|(path, page)| Request::Lines(path, page, self.purpose.clone()));
        request.or(page).or(escaped.then_some(Request::Close))
    }

    fn settings(&mut self, ui: &mut Ui) {
        self.choices.scaling.ui(ui, &mut self.choices.source.drawing.frame.scale);
        ui.add_space(6.0);
        if self.choices.scaling.doubt.is_none() {
            widgets::section(ui, "Room");
            let room = self.found.as_ref().and_then(|found| found.as_ref().ok()?.get(self.chosen));
            self.choices.search_ui(ui, room);
            match (self.choices.search().err().map(Err).as_ref().or(self.found.as_ref()), self.searching.is_some()) {
                (Some(Ok(rooms)), _) => rooms_ui(ui, rooms, &mut self.chosen, &mut self.choices),
                (_, true) => _ = ui.spinner(),
                (Some(Err(cause)), _) => _ = widgets::warning(ui, widgets::sentence(cause)),
                (None, _) => {
                    ui.label(widgets::strong("Click inside a room."));
                    widgets::hint(ui, "Scroll to zoom, and drag to pan. Right-click a line to hide its layer.");
                }
            }
            let count = self.choices.switched.len();
            if count > 0 && ui.button(format!("Restore {}", widgets::counted(count, "switched line"))).clicked() {
                self.choices.switched.clear();
            }
            ui.add_space(6.0);
        }
        self.choices.source.notes.iter().for_each(|note| _ = widgets::hint(ui, widgets::sentence(note)));
        self.choices.layers_ui(ui);
    }

    fn buttons(&self, ui: &mut Ui, open: &Layout, actions: &mut Actions) -> Option<Request> {
        let (room, drawing, is_change) = (self.room(), &self.choices.source.drawing, self.purpose == Purpose::Change);
        let only_layers = is_change && self.choices.at.is_none();
        let obstacle = room.as_ref().err().filter(|_| !only_layers).map(|cause| widgets::sentence(cause));
        let [take, cancel] =
            verdict_buttons(ui, if only_layers { "Apply" } else { "Use this room" }, obstacle.as_deref());
        let mut backdrop = None;
        let left = ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| match is_change {
            true => [ui.button("Another drawing…").clicked(), ui.button("Remove the drawing").clicked(), false],
            false => {
                let whole =
                    ui.add_enabled(self.choices.scaling.doubt.is_none(), egui::Button::new("Use the whole drawing"));
                let whole = whole.on_hover_text("A rectangle round all of it, to trace by hand");
                backdrop = self.pages.as_ref().filter(|_| ui.button("Use as a backdrop").clicked());
                [false, false, whole.on_disabled_hover_text("Choose the scale first").clicked()]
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
            actions.push(self.taking(ui.ctx(), self.choices.source.layout(&room), open));
        } else {
            let backdrop = backdrop.map(|pages| Request::Page(pages.path.clone(), pages.shown));
            return other.then_some(Request::Drawing).or(backdrop).or(cancel.then_some(Request::Close));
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

fn rooms_ui(ui: &mut Ui, rooms: &[FoundRoom], chosen: &mut usize, choices: &mut Choices) {
    for (index, room) in rooms.iter().enumerate().filter(|_| rooms.len() > 1) {
        let (doors, reading) = (widgets::counted(room.doors.len(), "door"), room.reading.map_or("", |it| it.title()));
        let title = format!("{} and {doors}, {reading}", room.area_text());
        if ui.radio_value(chosen, index, title).changed() {
            choices.left_out.clear();
        }
    }
    let room = &rooms[*chosen];
    ui.add(egui::Label::new(widgets::sentence(&choices.taken(room).summary())).wrap());
    widgets::hint(ui, "Doors are green and obstacles grey. Click one, or any line, to switch it off or on.");
    room.notes.iter().for_each(|note| _ = widgets::hint(ui, widgets::sentence(note)));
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
