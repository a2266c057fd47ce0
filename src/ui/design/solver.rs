//! The method, its toggles, and the Solve button.

use super::field::Field;
use super::fields::Fields;
use crate::app::assist::lanes::usual_laying;
use crate::app::editing::edit::Edit;
use crate::app::runs::run::Run;
use crate::layout::{Amount, Layout, Measure, Objective};
use crate::problem::{ClearanceRule, Pricing};
use crate::solve::{Engine, Method, Settings, Toggle, Toggles};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::commands::command::Command;
use crate::ui::compare::explanation;
use crate::ui::kit::widgets;
use egui::{Button, Checkbox, DragValue, Ui, vec2};
use std::time::Duration;

/// It is kept among the preferences.
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct SolverPanel {
    method: Method,
    engine: Engine,
    toggles: Toggles,
    crossing: bool,
    /// For layouts that have flows.
    objective: Objective,
    limits_moves: bool,
    most_moves: usize,
    must_pay: bool,
    years: f64,
    alternatives: bool,
    time_limit: Option<Duration>,
}

pub fn toggle_tooltip(toggle: Toggle) -> &'static str {
    match toggle {
        Toggle::Cuts => "Adds cutting planes that tighten the relaxation before branching.",
        Toggle::Heuristics => "Looks for whole layouts near the relaxation's solution.",
        Toggle::StaticBounds => "Replaces each pair's eight bound rows by plain bounds: a smaller but weaker model.",
        Toggle::SequencePairs => {
            "Adds rows that make precedence transitive; they grow with the cube of the item count."
        }
        Toggle::Branching => "Branches on pairs of large items first, by the paper's priorities.",
    }
}

pub fn engine_picker(ui: &mut Ui, engine: &mut Engine) {
    ui.horizontal(|ui| {
        ui.weak("Engine").on_hover_text(
            "Tree is Elbowroom's branch and cut, which honours every toggle. HiGHS's own is a reference.",
        );
        widgets::segmented(ui, engine, &Engine::ALL.map(|engine| (engine, engine.title())));
    });
}

pub fn about(measure: Measure) -> &'static str {
    match measure {
        Measure::Direct => "A flow goes straight through machines and walls, as under a crane.",
        Measure::Walked => "A flow goes round machines and walls, from front to front, where the walkway fits.",
        Measure::Aisles => "A flow goes straight out from a machine's front to an aisle, and keeps to the aisles.",
    }
}

/// The measure belongs to the layout, so a choice is an edit.
fn measure_picker(ui: &mut Ui, layout: &Layout, actions: &mut Actions) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 4.0;
        ui.weak("Measured");
        for (measure, title) in
            [(Measure::Aisles, "in aisles"), (Measure::Walked, "as walked"), (Measure::Direct, "straight")]
        {
            let lack =
                (measure == Measure::Walked && layout.walkway.is_none()).then_some("Give the room a walkway first");
            let button = ui.add_enabled(lack.is_none(), Button::selectable(measure == layout.measure, title));
            let button = button.accessible_name(format!("Measure transport {title}")).on_hover_text(about(measure));
            if button.on_disabled_hover_text(lack.unwrap_or_default()).clicked() {
                let lacks_aisles = measure == Measure::Aisles && layout.aisles.is_empty();
                let edit = if lacks_aisles { Edit::Laying(Some(usual_laying(layout))) } else { Edit::Measure(measure) };
                actions.push(Action::Edit(edit));
            }
        }
    });
}

fn aisles_to_lay(ui: &mut Ui, layout: &Layout, fields: &mut Fields, actions: &mut Actions) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let mut lays = layout.laying().is_some();
        let about = "Auto chooses where the aisles run, beside those that you draw. Untick it to keep the laid ones.";
        if ui.checkbox(&mut lays, "Lay up to").accessible_name("Lay aisles").on_hover_text(about).changed() {
            actions.push(Action::Edit(Edit::Laying(lays.then(|| usual_laying(layout)))));
        }
        fields.plain(ui, Field::MostAisles, layout, 32.0, actions);
        ui.label("aisles of");
        fields.plain(ui, Field::AisleWidth, layout, 70.0, actions);
    });
}

impl Default for SolverPanel {
    fn default() -> Self {
        let Settings { method, engine, toggles, time_limit, .. } = Settings::new(Method::Auto);
        Self {
            method,
            engine,
            toggles,
            crossing: false,
            objective: Objective::Flow,
            limits_moves: false,
            most_moves: 3,
            must_pay: false,
            years: 3.0,
            alternatives: false,
            time_limit,
        }
    }
}

impl SolverPanel {
    /// Only the controls in view count.
    pub fn settings(&self, layout: &Layout) -> Settings {
        let objective = (!layout.flows.is_empty()).then_some(self.objective);
        let base = Settings { time_limit: self.time_limit, objective, ..Settings::new(self.method) };
        match self.method {
            Method::Auto => Settings {
                rule: if self.crossing { ClearanceRule::Occlusion } else { ClearanceRule::Separation },
                most_moves: self.limits_moves.then_some(self.most_moves),
                pricing: match self.must_pay && Self::can_pay(layout) && self.objective.counts_transport() {
                    true => Pricing::Payback(Amount::from_millionths((self.years * 10.0).round() as i64 * 100_000)),
                    false => Pricing::Free,
                },
                alternatives: self.alternatives && objective.is_some_and(Objective::counts_transport),
                ..base
            },
            _ => Settings { engine: self.engine, toggles: self.toggles, ..base },
        }
    }

    fn can_pay(layout: &Layout) -> bool {
        layout.costs.is_some() && !layout.flows.is_empty()
    }

    /// For every number of moves, whatever else is chosen.
    pub fn by_moves_settings(&self, layout: &Layout) -> Settings {
        let plain = Self {
            method: Method::Auto,
            objective: Objective::Flow,
            limits_moves: false,
            must_pay: false,
            alternatives: false,
            ..*self
        };
        Settings { by_moves: true, ..plain.settings(layout) }
    }

    /// Only Auto can leave items out, whatever method is chosen.
    pub fn partial_settings(&self, layout: &Layout) -> Settings {
        Settings { partial: true, ..Self { method: Method::Auto, ..*self }.settings(layout) }
    }

    pub fn ui(&mut self, ui: &mut Ui, layout: &Layout, run: Option<&Run>, fields: &mut Fields, actions: &mut Actions) {
        if !layout.flows.is_empty() {
            let objectives = [(Objective::Flow, "Least transport"), (Objective::Height, "Shortest floor")];
            ui.horizontal(|ui| widgets::segmented(ui, &mut self.objective, &objectives));
            measure_picker(ui, layout, actions);
            if layout.measure == Measure::Aisles {
                aisles_to_lay(ui, layout, fields, actions);
            }
        }
        if self.method == Method::Auto {
            ui.scope(|ui| self.wishes(ui, layout));
        } else {
            self.toggles(ui);
            engine_picker(ui, &mut self.engine);
        }
        ui.horizontal(|ui| {
            ui.weak("Stop after");
            let title =
                |limit: Option<Duration>| limit.map_or("a proof".to_owned(), |limit| format!("{} s", limit.as_secs()));
            let picker = egui::ComboBox::from_id_salt("time limit")
                .width(80.0)
                .selected_text(title(self.time_limit))
                .show_ui(ui, |ui| {
                    for limit in [2, 10, 30, 60, 300].map(Duration::from_secs).map(Some).into_iter().chain([None]) {
                        ui.selectable_value(&mut self.time_limit, limit, title(limit));
                    }
                });
            picker.response.accessible_name("Time limit");
        });
        // The panel grows upwards, so the methods sit low, where they stay under the pointer.
        if layout.measure == Measure::Direct || self.method != Method::Auto {
            self.methods(ui);
        }
        if !layout.flows.is_empty() && layout.items.iter().any(|item| item.position.is_some()) {
            let button = Button::new(Command::WorthMoving.title()).min_size(vec2(260.0, 0.0));
            actions.button(ui, Command::WorthMoving, button);
        }
        ui.horizontal(|ui| {
            let running = run.is_some_and(Run::is_running);
            let (command, text) = if running { (Command::Stop, "Stop") } else { (Command::Solve, "Solve") };
            actions.button(ui, command, widgets::primary_button(ui, text).min_size(vec2(134.0, 30.0)));
            actions.button(ui, Command::SolveSelection, Button::new("Solve selection").min_size(vec2(118.0, 30.0)));
        });
    }

    /// The formulations measure straight only.
    fn methods(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for method in Method::ALL {
                let about = method
                    .formulation()
                    .map_or("The fastest way to a good layout, and the only one that turns items.", explanation);
                let button = Button::new(method.title()).selected(method == self.method).min_size(vec2(50.0, 0.0));
                if ui.add(button).on_hover_text(about).clicked() {
                    self.method = method;
                }
            }
        });
    }

    fn wishes(&mut self, ui: &mut Ui, layout: &Layout) {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.limits_moves, "Move at most")
                .on_hover_text("Finds which few items are best moved. All others stay exactly where they are.");
            let count = widgets::whole_number(ui, &mut self.most_moves).range(0..=layout.items.len().max(3));
            let count = ui.add_enabled(self.limits_moves, count).accessible_name("Most items to move");
            count.on_disabled_hover_text("Tick the box to limit the moves");
            ui.label(if self.most_moves == 1 { "item" } else { "items" });
        });
        if self.settings(layout).objective.is_some_and(Objective::counts_transport) {
            if Self::can_pay(layout) {
                ui.horizontal(|ui| {
                    ui.checkbox(&mut self.must_pay, "Only what pays in")
                        .on_hover_text("Minimises the move costs plus so many years of transport.");
                    let years = ui.add_enabled(
                        self.must_pay,
                        DragValue::new(&mut self.years).range(0.1..=50.0).speed(0.1).max_decimals(1),
                    );
                    years
                        .accessible_name("Years to pay back")
                        .on_disabled_hover_text("Tick the box to weigh the moves");
                    ui.label("years");
                });
            }
            ui.checkbox(&mut self.alternatives, "Offer up to three variants")
                .on_hover_text("Also looks for layouts that are clearly different and nearly as cheap.");
        }
        ui.checkbox(&mut self.crossing, "Let clearances cross at corners")
            .on_hover_text("Two clearances may cross as long as no body stands in either, which can save floor.");
    }

    fn toggles(&mut self, ui: &mut Ui) {
        egui::Grid::new("toggles").spacing(vec2(14.0, 0.0)).show(ui, |ui| {
            for row in Toggle::ALL.chunks(2) {
                for &toggle in row {
                    let fixed = self.engine.cannot_switch(toggle);
                    if fixed.is_some() {
                        self.toggles[toggle] = Toggles::default()[toggle];
                    }
                    ui.add_enabled(fixed.is_none(), Checkbox::new(&mut self.toggles[toggle], toggle.title()))
                        .on_hover_text(toggle_tooltip(toggle))
                        .on_disabled_hover_text(widgets::sentence(fixed.unwrap_or_default()));
                }
                ui.end_row();
            }
        });
    }
}
