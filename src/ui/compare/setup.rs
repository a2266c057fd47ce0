//! What to compare: instances, methods, toggles, seeds and limits.

use super::explanation;
use crate::app::editing::editor::Editor;
use crate::app::runs::comparison::Comparison;
use crate::files::teaching::comparison::{Grid, MOST_RUNS};
use crate::layout::{Objective, generate};
use crate::solve::experiment::{self, Instance, Start, with_seeds};
use crate::solve::{Method, Settings, Toggle, Toggles};
use crate::ui::commands::actions::Actions;
use crate::ui::commands::command::Command;
use crate::ui::design::{engine_picker, toggle_tooltip};
use crate::ui::kit::widgets;
use egui::{Button, Checkbox, DragValue, Ui, vec2};
use std::ops::RangeInclusive;
use std::time::Duration;

const LABEL_WIDTH: f32 = 72.0;
const RANDOM_ITEMS: RangeInclusive<usize> = 2..=100;
const COUNTS: RangeInclusive<u64> = 1..=50;

fn has_flows(grid: &Grid, editor: &Editor) -> bool {
    !grid.random && !editor.layout().flows.is_empty()
}

/// For one instance.
fn runs(grid: &Grid, editor: &Editor) -> Vec<Settings> {
    let wanted = |toggles: &Toggles| {
        let choice = |toggle: Toggle| match grid.engine.cannot_switch(toggle) {
            Some(_) => Some(Toggles::default()[toggle]),
            None => grid.toggles[toggle as usize],
        };
        Toggle::ALL.into_iter().all(|toggle| choice(toggle).is_none_or(|on| on == toggles[toggle]))
    };
    let base = Settings {
        engine: grid.engine,
        objective: Some(if has_flows(grid, editor) { grid.objective } else { Objective::Height }),
        time_limit: Some(Duration::from_secs(grid.seconds)),
        node_limit: grid.node_limit,
        ..Settings::new(Method::Su)
    };
    let methods: Vec<Method> = Method::ALL.into_iter().filter(|method| grid.methods.contains(method)).collect();
    let toggles: Vec<Toggles> = Toggles::every_combination().filter(wanted).collect();
    with_seeds(&experiment::grid(&methods, &toggles, &base), grid.seeds.min(*COUNTS.end()))
}

pub fn queue_button(ui: &mut Ui, grid: &Grid, editor: &Editor, comparison: &mut Comparison) {
    let (runs, instances) = (runs(grid, editor), if grid.random { grid.random_count.min(*COUNTS.end()) } else { 1 });
    let count = runs.len() * instances as usize;
    let refusal = match count {
        0 => Some("Choose at least one method".to_owned()),
        _ if count + comparison.runs().len() > MOST_RUNS => {
            Some(format!("A comparison holds at most {MOST_RUNS} runs"))
        }
        _ if grid.random => None,
        _ => runs.iter().find_map(|run| run.refusal_for(editor.layout())).map(|cause| widgets::sentence(&cause)),
    };
    let text = format!("Queue {}", widgets::counted(count, "run"));
    let button = widgets::primary_button(ui, &text).min_size(vec2(ui.available_width(), 26.0));
    if let Some(refusal) = &refusal {
        widgets::warning(ui, refusal);
    }
    if ui.add_enabled(refusal.is_none(), button).on_disabled_hover_text(refusal.unwrap_or_default()).clicked() {
        let items = grid.random_items.min(*RANDOM_ITEMS.end());
        for seed in 1..=instances {
            let instance = match grid.random {
                true => Instance::new(&format!("Random {items}/{seed}"), &generate(items, seed), Start::Greedy),
                false => Instance::new(&editor.name, editor.layout(), grid.start),
            };
            comparison.queue(instance, &runs);
        }
        ui.ctx().request_repaint();
    }
}

fn labelled(ui: &mut Ui, name: &str, tip: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let label = ui.weak(name).on_hover_text(tip);
        ui.add_space((LABEL_WIDTH - 6.0 - label.rect.width()).max(0.0));
        contents(ui);
    });
}

pub fn show(ui: &mut Ui, grid: &mut Grid, editor: &Editor, actions: &mut Actions) {
    ui.spacing_mut().item_spacing.y = 4.0;
    methods(ui, grid);
    toggles(ui, grid);
    ui.separator();
    instances(ui, grid, editor, actions);
    ui.separator();
    labelled(ui, "Seeds", "Each run is repeated with this many seeds, which break the search's ties", |ui| {
        ui.add(widgets::whole_number(ui, &mut grid.seeds).range(COUNTS)).accessible_name("Seeds");
    });
    labelled(ui, "Stop after", "A run also ends at a proof", |ui| {
        ui.add(widgets::whole_number(ui, &mut grid.seconds).range(1..=36_000).suffix(" s"))
            .accessible_name("Time for each run");
    });
    labelled(ui, "", "", |ui| {
        let (mut limited, mut nodes) = (grid.node_limit.is_some(), grid.node_limit.unwrap_or(10_000));
        (ui.add(Checkbox::new(&mut limited, "or")).accessible_name("Limit the nodes"))
            .on_hover_text("With a node limit, a run repeats exactly");
        let field = DragValue::new(&mut nodes).range(1..=1_000_000_000).speed(50).prefix("nodes: ");
        ui.add_enabled(limited, field).accessible_name("Node limit").on_disabled_hover_text("Tick the box first");
        grid.node_limit = limited.then_some(nodes);
    });
    engine_picker(ui, &mut grid.engine);
}

fn instances(ui: &mut Ui, grid: &mut Grid, editor: &Editor, actions: &mut Actions) {
    labelled(ui, "Instances", "The layout in Design, or several by the paper's recipe", |ui| {
        widgets::segmented(ui, &mut grid.random, &[(false, "This layout"), (true, "Random")]);
    });
    if grid.random {
        return labelled(ui, "", "", |ui| {
            ui.add(widgets::whole_number(ui, &mut grid.random_count).range(COUNTS)).accessible_name("Random instances");
            ui.weak("of");
            let items = widgets::whole_number(ui, &mut grid.random_items).range(RANDOM_ITEMS).suffix(" items");
            ui.add(items).accessible_name("Items in each");
        });
    }
    labelled(ui, "", "", |ui| {
        ui.weak(widgets::counted(editor.layout().items.len(), "item")).on_hover_text(&editor.name);
        actions.button(ui, Command::Generate, Button::new("Generate…"));
    });
    let tip = "The first layout to beat, whose height also sets the big-M values. \
               Greedy rows are the same wherever the items stand; keeping a result in Design changes the drawn start";
    labelled(ui, "Start", tip, |ui| {
        widgets::segmented(ui, &mut grid.start, &[(Start::Greedy, "Greedy"), (Start::Drawn, "As drawn")]);
    });
    if has_flows(grid, editor) {
        labelled(ui, "Minimise", "Each flow's amount times its distance, or the height that the layout uses", |ui| {
            widgets::segmented(
                ui,
                &mut grid.objective,
                &[(Objective::Flow, "Transport"), (Objective::Height, "Height")],
            );
        });
    }
}

fn methods(ui: &mut Ui, grid: &mut Grid) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 5.0;
        for method in Method::ALL {
            let on = grid.methods.contains(&method);
            let about = method.formulation().map_or("The fast solver, as a yardstick. It has no toggles.", explanation);
            if ui.add(Button::new(method.title()).selected(on).min_size(vec2(43.0, 0.0))).on_hover_text(about).clicked()
            {
                grid.methods.retain(|other| *other != method);
                grid.methods.extend((!on).then_some(method));
            }
        }
    });
}

fn toggles(ui: &mut Ui, grid: &mut Grid) {
    for (toggle, choice) in Toggle::ALL.into_iter().zip(&mut grid.toggles) {
        let fixed = grid.engine.cannot_switch(toggle);
        let shown = if fixed.is_some() { Some(Toggles::default()[toggle]) } else { *choice };
        ui.scope(|ui| {
            let spacing = ui.spacing_mut();
            (spacing.item_spacing.x, spacing.button_padding, spacing.interact_size.y) = (1.0, vec2(6.0, 1.0), 20.0);
            ui.horizontal(|ui| {
                let label = ui.label(toggle.title()).on_hover_text(toggle_tooltip(toggle));
                ui.add_space((112.0 - label.rect.width()).max(0.0));
                for (value, word) in [(Some(false), "off"), (Some(true), "on"), (None, "both")] {
                    let button = (ui.add_enabled(fixed.is_none(), Button::selectable(shown == value, word)))
                        .accessible_name(format!("{} {word}", toggle.title()))
                        .on_hover_text(toggle_tooltip(toggle));
                    if button.on_disabled_hover_text(widgets::sentence(fixed.unwrap_or_default())).clicked() {
                        *choice = value;
                    }
                }
            });
        });
    }
}
