//! What to compare: the lessons, and a grid of the user's own.

use super::explanation;
use crate::app::comparison::Comparison;
use crate::app::editor::Editor;
use crate::files::samples::TEACHING;
use crate::solve::experiment::{Experiment, grid};
use crate::solve::{Engine, Method, Settings, Toggle, Toggles};
use crate::ui::actions::Actions;
use crate::ui::command::Command;
use crate::ui::design::{engine_picker, toggle_tooltip};
use crate::ui::widgets;
use egui::{Button, DragValue, Ui, vec2};
use std::time::Duration;

const LESSON_SECONDS: u64 = 10;

pub struct Setup {
    methods: [bool; 5],
    /// For each toggle: on, off, or with neither, both.
    toggles: [Option<bool>; 5],
    engine: Engine,
    seconds: u64,
}

impl Default for Setup {
    fn default() -> Self {
        let methods = Method::ALL.map(|method| method != Method::Auto);
        Self {
            methods,
            toggles: Toggle::ALL.map(|toggle| Some(Toggles::default()[toggle])),
            engine: Engine::Tree,
            seconds: 10,
        }
    }
}

fn limited(engine: Engine, seconds: u64) -> Settings {
    Settings { engine, time_limit: Some(Duration::from_secs(seconds)), ..Settings::new(Method::Su) }
}

impl Setup {
    pub fn ui(&mut self, ui: &mut Ui, editor: &Editor, comparison: &mut Comparison, actions: &mut Actions) {
        let wide = vec2(ui.available_width(), 26.0);
        ui.heading("Lessons");
        widgets::hint(ui, "The paper's two experiments, on ten items.");
        for (experiment, title, about) in [
            (
                Experiment::Cuts,
                "Cuts by heuristics",
                "Each formulation with cuts on and off, and heuristics on and off: 16 runs.",
            ),
            (
                Experiment::Variants,
                "Static, branch, sequence, both",
                "Each formulation plain and with each enhancement, without cuts or heuristics: 20 runs.",
            ),
        ] {
            if ui.add(Button::new(title).min_size(wide)).on_hover_text(about).clicked() {
                comparison.queue(
                    TEACHING.title,
                    &TEACHING.layout(),
                    grid(&Method::ALL[1..], &experiment.toggles(), &limited(Engine::Tree, LESSON_SECONDS)),
                );
                ui.ctx().request_repaint();
            }
        }
        ui.add_space(6.0);
        ui.separator();
        ui.heading("Your own runs");
        widgets::hint(
            ui,
            format!("On the open layout: {}, {}.", editor.name, widgets::counted(editor.layout().items.len(), "item")),
        );
        actions.button(ui, Command::Generate, Button::new("Generate an instance…").min_size(wide));
        ui.add_space(2.0);
        self.choices(ui);

        let methods: Vec<Method> = Method::ALL.into_iter().filter(|&method| self.methods[method as usize]).collect();
        let wanted = |toggles: &Toggles| {
            Toggle::ALL.into_iter().all(|toggle| self.toggles[toggle as usize].is_none_or(|on| on == toggles[toggle]))
        };
        let runs = grid(
            &methods,
            &Toggles::every_combination().filter(wanted).collect::<Vec<_>>(),
            &limited(self.engine, self.seconds),
        );
        let queue = widgets::primary_button(ui, &format!("Queue {}", widgets::counted(runs.len(), "run")))
            .min_size(vec2(wide.x, 30.0));
        if ui.add_enabled(!runs.is_empty(), queue).on_disabled_hover_text("Choose at least one method").clicked() {
            comparison.queue(&editor.name, editor.layout(), runs);
            ui.ctx().request_repaint();
        }
    }

    fn choices(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for (method, on) in Method::ALL.into_iter().zip(&mut self.methods) {
                let button = ui.add(Button::new(method.title()).selected(*on).min_size(vec2(43.0, 0.0)));
                *on ^= button
                    .on_hover_text(
                        method.formulation().map_or("The fast solver, as a yardstick. It has no toggles.", explanation),
                    )
                    .clicked();
            }
        });
        for (toggle, choice) in Toggle::ALL.into_iter().zip(&mut self.toggles) {
            let fixed = self.engine.cannot_switch(toggle);
            if fixed.is_some() {
                *choice = Some(Toggles::default()[toggle]);
            }
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 1.0;
                ui.spacing_mut().button_padding.x = 6.0;
                let label = ui.label(toggle.title()).on_hover_text(toggle_tooltip(toggle));
                ui.add_space((112.0 - label.rect.width()).max(0.0));
                for (value, word) in [(Some(false), "off"), (Some(true), "on"), (None, "both")] {
                    let button = ui.add_enabled(fixed.is_none(), Button::selectable(*choice == value, word));
                    let button = button
                        .accessible_name(format!("{} {word}", toggle.title()))
                        .on_hover_text(toggle_tooltip(toggle));
                    if button.on_disabled_hover_text(widgets::sentence(fixed.unwrap_or_default())).clicked() {
                        *choice = value;
                    }
                }
            });
        }
        engine_picker(ui, &mut self.engine);
        ui.horizontal(|ui| {
            let label = ui.weak("Time for each run");
            ui.add(DragValue::new(&mut self.seconds).range(1..=36_000).suffix(" s")).labelled_by(label.id);
        });
    }
}
