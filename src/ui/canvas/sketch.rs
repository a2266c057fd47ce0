//! New walls, drawn corner by corner with clicks or with typed lengths.

use crate::app::assist::catches::Catches;
use crate::app::assist::snap::{Edges, Pull};
use crate::app::editing::edit::Selection;
use crate::app::editing::walls::Corner;
use crate::layout::{AXES, Layout, Length, Outline, Rect, Unit, X, Y};
use crate::ui::kit::widgets;
use crate::ui::plan::Plan;
use crate::ui::shell::messages;
use egui::{Align2, Id, Key, Margin, Stroke, TextEdit, Ui, vec2};

pub struct Sketch {
    corners: Vec<Corner>,
    /// Where the next corner would go.
    next: Corner,
    typed: String,
}

pub enum Outcome {
    Open,
    Closed(Vec<Corner>),
    Abandoned,
}

/// To the building's drawing, or else to an edge in the room or the grid.
fn snapped(point: Corner, layout: &Layout, view: &Rect, pull: Pull) -> Corner {
    let (edges, catches) = (
        Edges::of(layout, &Selection::new(), view, false),
        Catches::near(layout.drawing.as_ref(), [point], pull.reach),
    );
    AXES.map(|s| catches.nearest(s, point[s]).unwrap_or_else(|| edges.snap(s, point[s], pull).0))
}

impl Sketch {
    pub fn starting_near(point: Corner, layout: &Layout, view: &Rect, pull: Pull) -> Self {
        let first = snapped(point, layout, view, pull);
        Self { corners: vec![first], next: first, typed: String::new() }
    }

    fn last(&self) -> Corner {
        self.corners[self.corners.len() - 1]
    }

    /// The next wall is level or upright, whichever brings it nearer to the pointer.
    pub fn aim(&mut self, pointer: Corner, layout: &Layout, view: &Rect, pull: Pull) {
        let [across, up] = Rect::spanning(self.last(), pointer).size();
        let axis = if across >= up { X } else { Y };
        let own = Edges::none().with(&self.corners).snap(axis, pointer[axis], pull).1;
        self.next = self.last();
        self.next[axis] = own.unwrap_or_else(|| snapped(pointer, layout, view, pull)[axis]);
    }

    /// A click on the first corner closes the outline, and so does a wall that ends there.
    pub fn click(&mut self, pointer: Corner, reach: Length, unit: Unit) -> Result<Outcome, String> {
        let on_first = Rect::point(self.corners[0]).grown(reach).holds(&Rect::point(pointer));
        if on_first && self.corners.len() > 2 { self.close(unit) } else { self.add(self.next, unit) }
    }

    fn add(&mut self, corner: Corner, unit: Unit) -> Result<Outcome, String> {
        if corner == self.corners[0] && self.corners.len() > 2 {
            return self.close(unit);
        }
        self.corners.extend((corner != self.last()).then_some(corner));
        self.next = corner;
        Ok(Outcome::Open)
    }

    /// The last corner may be left out, since only one makes a room of it.
    fn close(&self, unit: Unit) -> Result<Outcome, String> {
        let (first, last) = (self.corners[0], self.last());
        let mut closings = [[first[X], last[Y]], [last[X], first[Y]]];
        if self.corners.len() > 1 && self.corners[self.corners.len() - 2][Y] == last[Y] {
            closings.reverse();
        }
        let [turning, straight_on] = closings.map(|corner| Outline::new([&self.corners[..], &[corner]].concat(), unit));
        let outline = turning.or_else(|cause| straight_on.or(Err(cause)));
        outline
            .map(|outline| Outcome::Closed(outline.corners().to_vec()))
            .map_err(|cause| format!("The outline is not a room: {cause}"))
    }

    fn enter(&mut self, unit: Unit) -> Result<Outcome, String> {
        if self.typed.trim().is_empty() {
            return self.close(unit);
        }
        let length = unit.parse(self.typed.trim()).map_err(|error| error.to_string())?;
        let direction = AXES.map(|s| (self.next[s] - self.last()[s]).ticks().signum());
        if direction == [0; 2] || !length.is_positive() {
            return Err("Point the way that the wall runs, and give a length above zero".to_owned());
        }
        self.typed.clear();
        self.add(AXES.map(|s| self.last()[s] + length * direction[s]), unit)
    }

    /// The field for the next wall's length, which has the keyboard for as long as the sketch lasts.
    pub fn ui(&mut self, ui: &Ui, viewport: egui::Rect, unit: Unit) -> Outcome {
        let (id, ctx) = (Id::unique("next wall"), ui.ctx());
        let has_keyboard = ctx.memory(|memory| memory.top_modal_layer().is_none());
        let [enter, escape, back] =
            [Key::Enter, Key::Escape, Key::Backspace].map(|key| has_keyboard && ctx.input(|it| it.key_pressed(key)));
        if back && self.typed.is_empty() && self.corners.len() > 1 {
            self.corners.pop();
        }
        let area = egui::Area::new(Id::unique("sketch")).pivot(Align2::CENTER_BOTTOM).fade_in(false);
        area.fixed_pos(viewport.center_bottom() - vec2(0.0, 4.0)).show(ctx, |ui| {
            widgets::island(ui).inner_margin(Margin::symmetric(10, 2)).show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.label("Next wall");
                    let pointed = unit.format(Rect::spanning(self.last(), self.next).size().into_iter().sum());
                    let field = TextEdit::singleline(&mut self.typed).id(id).hint_text(pointed).desired_width(84.0);
                    let field =
                        ui.add(field.margin(Margin::symmetric(6, 4))).accessible_name("Length of the next wall");
                    if has_keyboard && !field.has_focus() {
                        field.request_focus();
                    }
                    ui.weak(if self.typed.is_empty() { "Enter closes the room" } else { "Enter adds the wall" });
                });
            });
        });
        match (escape, enter) {
            (true, _) => Outcome::Abandoned,
            (_, true) => self.enter(unit).map_err(|cause| messages::remark(ctx, cause)).unwrap_or(Outcome::Open),
            _ => Outcome::Open,
        }
    }

    pub fn draw(&self, plan: &Plan, unit: Unit) {
        let (accent, corners) = (plan.palette.accent, [&self.corners[..], &[self.next]].concat());
        for wall in corners.windows(2).filter(|wall| wall[0] != wall[1]) {
            let [from, to] = [wall[0], wall[1]].map(|corner| plan.camera.point(corner));
            plan.painter.line_segment([from, to], Stroke::new(2.5, accent));
            let length = unit.format(Rect::spanning(wall[0], wall[1]).size().into_iter().sum());
            plan.tag(from.lerp(to, 0.5), Align2::CENTER_CENTER, &length, accent);
        }
        for (index, &corner) in corners.iter().enumerate() {
            let radius = if index == 0 { 6.0 } else { 3.5 };
            plan.painter.circle(plan.camera.point(corner), radius, plan.palette.floor, Stroke::new(1.5, accent));
        }
    }
}
