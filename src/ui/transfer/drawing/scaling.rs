//! The drawing's scale: chosen among the likely ones, typed, or measured between two clicks.

use crate::files::cad::CadDrawing;
use crate::files::cad::units::{self, Candidate, Evidence};
use crate::layout::{Length, Unit};
use crate::ui::kit::widgets;
use crate::ui::transfer::choice;
use egui::{Button, Ui};
use kurbo::Point;

pub struct Scaling {
    /// Why the scale is in doubt, until the user has chosen one.
    pub doubt: Option<String>,
    /// While the user measures, the ends that have been clicked, in the drawing's numbers.
    pub ends: Option<Vec<Point>>,
    /// The candidate under the pointer, which the preview tries out.
    pub tried: Option<Length>,
    evidence: Evidence,
    candidates: Vec<Candidate>,
    typed: String,
}

impl Scaling {
    /// Unless the scale `is_settled`, the drawing gets the best guess.
    pub fn new(source: &mut CadDrawing, is_settled: bool) -> Self {
        let evidence = source.evidence();
        if !is_settled {
            source.drawing.frame.scale = evidence.best_guess();
        }
        let (doubt, candidates) = (evidence.doubt().filter(|_| !is_settled), evidence.candidates());
        Self { doubt, ends: None, tried: None, evidence, candidates, typed: String::new() }
    }

    /// After a layer was switched.
    pub fn reconsider(&mut self, source: &CadDrawing) {
        self.evidence = source.evidence();
        self.candidates = self.evidence.candidates();
    }

    pub fn ui(&mut self, ui: &mut Ui, scale: &mut Length) {
        self.tried = None;
        let chosen = match self.doubt.clone() {
            Some(doubt) => self.ask(ui, &doubt),
            None => self.menu(ui, *scale),
        };
        if let Some(chosen) = chosen.or(self.by_hand(ui)) {
            (*scale, self.doubt, self.ends) = (chosen, None, None);
            self.typed.clear();
        }
    }

    fn title(&self, candidate: &Candidate) -> String {
        format!("{}: {}", candidate.name, self.evidence.size_text(candidate.scale))
    }

    fn ask(&mut self, ui: &mut Ui, doubt: &str) -> Option<Length> {
        ui.label(widgets::strong("Which unit or scale is it drawn in?"));
        widgets::warning(ui, widgets::sentence(doubt));
        let mut chosen = None;
        for (place, candidate) in self.candidates.iter().enumerate() {
            let title = self.title(candidate);
            let button = if place == 0 { widgets::primary_button(ui, &title) } else { Button::new(title) };
            let response = ui.add_sized([ui.available_width(), 24.0], button.truncate());
            self.tried = self.tried.or(response.hovered().then_some(candidate.scale));
            chosen = chosen.or(response.clicked().then_some(candidate.scale));
        }
        chosen
    }

    fn menu(&self, ui: &mut Ui, mut scale: Length) -> Option<Length> {
        widgets::section(ui, "Scale, and the size that it gives");
        let own =
            Candidate { scale, name: format!("1 is {}", Unit::Mm.format(scale.rounded_to(Unit::Mm.one() / 1000))) };
        let own = Some(&own).filter(|_| self.candidates.iter().all(|it| it.scale != scale));
        let all = own.into_iter().chain(&self.candidates).map(|it| (it.scale, self.title(it)));
        choice(ui, "Scale of the drawing", ui.available_width() - 4.0, &mut scale, all).then_some(scale)
    }

    /// What the typed text makes the scale.
    fn typed_scale(&self) -> Result<Length, String> {
        let Some([from, to]) = self.ends.as_deref() else {
            return units::parse_scale(&self.typed, self.evidence.paper_unit());
        };
        let length = units::with_unit(&self.typed).ok_or("type the distance with its unit, such as 12.5 m")?;
        units::scale_of(length.metres() / from.distance(*to))
            .ok_or("click two points that lie further apart".to_owned())
    }

    fn by_hand(&mut self, ui: &mut Ui) -> Option<Length> {
        let (clicks, mut is_entered) = (self.ends.as_ref().map(Vec::len), false);
        ui.horizontal(|ui| {
            if ui
                .selectable_label(clicks.is_some(), "Measure")
                .on_hover_text("Click two points, and type their distance")
                .clicked()
            {
                self.ends = clicks.is_none().then(Vec::new);
            }
            let (name, hint) =
                if clicks.is_some() { ("Real distance", "12.5 m") } else { ("Any scale", "1:100, or 25 mm") };
            let field =
                egui::TextEdit::singleline(&mut self.typed).hint_text(hint).margin(egui::Margin::symmetric(6, 4));
            let field =
                ui.add_enabled(clicks.is_none_or(|count| count == 2), field.desired_width(120.0)).accessible_name(name);
            if clicks == Some(2) && ui.memory(|memory| memory.focused().is_none()) && self.typed.is_empty() {
                field.request_focus();
            }
            let set = ui.add_enabled(!self.typed.trim().is_empty(), Button::new("Set"));
            is_entered = set.on_disabled_hover_text("Type a scale or a distance first").clicked()
                || (field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter)));
        });
        match self.typed_scale() {
            _ if clicks.is_some_and(|count| count < 2) => {
                _ = widgets::hint(ui, "Click both ends of a distance that you know.")
            }
            Err(cause) if !self.typed.trim().is_empty() => _ = widgets::hint(ui, widgets::sentence(&cause)),
            Err(_) => {}
            Ok(scale) => {
                self.tried = Some(scale);
                return is_entered.then_some(scale);
            }
        }
        None
    }
}
