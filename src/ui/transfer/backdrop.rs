//! The dialog that scales a floor-plan picture and lays it under the room.

use super::drawing::Purpose;
use super::marking::{Marking, Tool};
use super::{Request, height_for, verdict_buttons};
use crate::app::editing::edit::Edit;
use crate::layout::{Backdrop, Layout, Length, Picture, Pixel, X, Y};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use egui::{Context, Ui, vec2};
use std::path::PathBuf;

const SIDE: f32 = 240.0;

pub struct BackdropDialog {
    picture: Picture,
    /// The backdrop as it was, whose scale holds until a new distance is marked.
    before: Option<Backdrop>,
    marking: Marking,
    distance: String,
    opacity: u8,
    pages: Option<Pages>,
}

/// The PDF that a picture or a drawing is a page of.
pub struct Pages {
    pub path: PathBuf,
    pub shown: usize,
    pub count: usize,
}

impl Pages {
    /// Returns the file with another page that is wanted.
    pub fn ui(&self, ui: &mut Ui) -> Option<(PathBuf, usize)> {
        (self.count > 1).then_some(())?;
        let (mut page, pages) =
            (self.shown, (1..=self.count).map(|page| (page, format!("Page {page} of {}", self.count))));
        let is_turned = super::choice(ui, "Page of the PDF", SIDE - 4.0, &mut page, pages);
        ui.add_space(12.0);
        is_turned.then(|| (self.path.clone(), page))
    }
}

/// Where a point of the room lies in a backdrop's picture.
fn pixel_of(backdrop: &Backdrop, [x, y]: [Length; 2]) -> Pixel {
    let (rect, across) = (backdrop.rect(), f64::from(backdrop.picture.pixels[X]));
    [x - rect.min[X], rect.max[Y] - y].map(|length| length.ratio(backdrop.width) * across)
}

impl BackdropDialog {
    pub fn new(ctx: &Context, picture: Picture, pages: Option<Pages>) -> Self {
        let marking = Marking::new(ctx, &picture);
        Self { picture, before: None, marking, distance: String::new(), opacity: Backdrop::USUAL_OPACITY, pages }
    }

    pub fn editing(ctx: &Context, backdrop: &Backdrop) -> Self {
        let mut dialog = Self {
            before: Some(backdrop.clone()),
            opacity: backdrop.opacity,
            ..Self::new(ctx, backdrop.picture.clone(), None)
        };
        dialog.marking.marks[2] = Some(pixel_of(backdrop, [Length::ZERO; 2]));
        dialog
    }

    fn backdrop(&self, layout: &Layout) -> Result<Backdrop, String> {
        let [across, up] = self.picture.pixels.map(f64::from);
        let origin = self.marking.marks[2].unwrap_or([0.0, up]);
        let scaled = |marks, distance| Backdrop::scaled(self.picture.clone(), marks, distance, origin);
        let placed = match (self.marking.marks, &self.before) {
            ([Some(_), Some(_), _], _) if self.distance.trim().is_empty() => {
                Err("type the real distance from A to B".to_owned())
            }
            ([Some(a), Some(b), _], _) => {
                scaled([a, b], layout.unit.parse(&self.distance).map_err(|error| error.to_string())?)
            }
            ([None, ..], Some(before)) if origin == pixel_of(before, [Length::ZERO; 2]) => Ok(before.clone()),
            ([None, ..], Some(before)) => scaled([[0.0; 2], [across, 0.0]], before.width),
            _ => Err("click both ends of a distance that you know".to_owned()),
        };
        Ok(Backdrop { opacity: self.opacity, ..placed? })
    }

    pub fn show(&mut self, ctx: &Context, layout: &Layout, actions: &mut Actions) -> Option<Request> {
        let backdrop = self.backdrop(layout).map_err(|cause| widgets::sentence(&cause));
        let mut change = |name: &str, backdrop: Option<Backdrop>| {
            actions.push(Action::Edit(Edit::Replace(name.to_owned(), Box::new(Layout { backdrop, ..layout.clone() }))));
            Some(Request::Close)
        };
        let mut page = None;
        let (request, escaped) = widgets::dialog(ctx, "Backdrop", 1040.0, |ui| {
            ui.horizontal_top(|ui| {
                let size = vec2(ui.available_width() - SIDE - 16.0, height_for(ui, 190.0, 620.0));
                let floor = layout.floor();
                let room = backdrop
                    .as_ref()
                    .ok()
                    .map(|backdrop| [floor.min, floor.max].map(|corner| pixel_of(backdrop, corner)));
                let completed = self.marking.ui(ui, size, room);
                ui.add_space(8.0);
                ui.vertical(|ui| {
                    page = self
                        .pages
                        .as_ref()
                        .and_then(|pages| pages.ui(ui))
                        .map(|(path, page)| Request::Page(path, page));
                    self.steps(ui, layout, &backdrop, completed);
                });
            });
            widgets::button_row(ui, |ui| {
                let [apply, cancel] = verdict_buttons(ui, "Apply", backdrop.as_ref().err().map(String::as_str));
                let [other, remove, lines] = ui
                    .with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                        [
                            ui.button("Another picture…").clicked(),
                            layout.backdrop.is_some() && ui.button("Remove the backdrop").clicked(),
                            self.pages.is_some() && ui.button("Find a room in its lines").clicked(),
                        ]
                    })
                    .inner;
                match () {
                    _ if apply && layout.backdrop.is_some() => change("Change the backdrop", backdrop.clone().ok()),
                    _ if apply => change("Add the backdrop", backdrop.clone().ok()),
                    _ if remove => change("Remove the backdrop", None),
                    _ if lines => {
                        self.pages.as_ref().map(|it| Request::Lines(it.path.clone(), it.shown, Purpose::NewRoom))
                    }
                    _ => other.then_some(Request::Picture).or(cancel.then_some(Request::Close)),
                }
            })
        });
        request.or(page).or(escaped.then_some(Request::Close))
    }

    fn steps(&mut self, ui: &mut Ui, layout: &Layout, backdrop: &Result<Backdrop, String>, wants_distance: bool) {
        ui.radio_value(&mut self.marking.tool, Tool::Distance, widgets::strong("Mark a known distance"));
        widgets::hint(ui, "Click its two ends. A long wall gives the truest scale.");
        let is_marked = self.marking.marks[1].is_some();
        ui.horizontal(|ui| {
            ui.label("From A to B");
            let field = ui
                .add_enabled_ui(is_marked, |ui| widgets::text_field(ui, "Real distance", &mut self.distance, 100.0))
                .inner;
            if wants_distance {
                field.request_focus();
            }
            field.on_disabled_hover_text("Click both ends in the picture first");
            super::unit_suffix(ui, layout.unit, &self.distance);
        });
        ui.add_space(12.0);
        ui.radio_value(&mut self.marking.tool, Tool::Corner, widgets::strong("Mark the room's corner"));
        widgets::hint(
            ui,
            "Click the inside of the bottom-left corner. The dashed outline is the room at its present size.",
        );
        ui.add_space(12.0);
        ui.label(widgets::strong("Opacity"));
        ui.spacing_mut().slider_width = 160.0;
        ui.horizontal(|ui| {
            ui.add(egui::Slider::new(&mut self.opacity, 0..=100).show_value(false)).accessible_name("Backdrop opacity");
            ui.label(format!("{}%", self.opacity));
        });
        ui.add_space(12.0);
        match backdrop {
            Ok(backdrop) => {
                let size = backdrop.rect().size();
                let step = (0..20)
                    .map(|power| layout.unit.one() * 10i128.pow(power) / 1000)
                    .find(|&step| step * 5000 > size[X]);
                let size = size.map(|side| step.map_or(side, |step| side.rounded_to(step)));
                ui.label(format!("The picture covers {}.", layout.unit.format_size(size)))
            }
            Err(cause) => widgets::warning(ui, cause),
        };
        widgets::hint(ui, "Scroll to zoom, and drag to pan or to move a mark.");
    }
}
