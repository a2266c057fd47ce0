//! The drawer under the canvas: the flows as a list, a plot and a chart, and the variants.

mod chart;
mod list;
mod plot;
mod variants;

use super::fields::Fields;
use crate::app::assist::survey::{Stamp, Survey};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::files::reading::text::capitalised;
use crate::layout::{Cost, Flow, Haul, Layout, Length, Ways};
use crate::ui::canvas::{Canvas, cost_change};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::commands::command::Command;
use crate::ui::commands::modes::{FlowStyle, Sheet};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Button, Label, Margin, Panel, RichText, Ui};

#[derive(Default)]
pub struct Sheets {
    pub open: Option<Sheet>,
    list: list::FlowList,
    chart: chart::Chart,
    variants: variants::Variants,
}

/// What every sheet works with.
struct Desk<'a> {
    /// The layout in view.
    layout: &'a Layout,
    stamp: Stamp,
    /// One for each haul.
    flows: &'a [Flow],
    ways: &'a Ways,
    fields: &'a mut Fields,
    actions: &'a mut Actions,
    /// The flow that the pointer is on.
    pointed: Option<Haul>,
}

impl Sheets {
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        shown: &Layout,
        canvas: &mut Canvas,
        fields: &mut Fields,
        actions: &mut Actions,
    ) {
        let (frame, survey) = (widgets::panel_frame(ui), &canvas.survey);
        let unknown = Ways::default();
        let mut desk = Desk {
            layout: shown,
            stamp: survey.stamp(),
            flows: &survey.flows,
            ways: survey.ways().unwrap_or(&unknown),
            fields,
            actions,
            pointed: None,
        };
        let mut ghost = self.variants.ghost(shown);
        if let Some(sheet) = self.open {
            let tallest = (ui.available_height() * 0.6).max(200.0);
            let panel = Panel::bottom("sheet").frame(frame.inner_margin(Margin::symmetric(12, 6)));
            panel.resizable(true).default_size(206.0).size_range(200.0..=tallest).show(ui, |ui| {
                ui.set_min_size(ui.available_size());
                match sheet {
                    Sheet::Flows => self.list.ui(ui, &mut desk, editor.selection()),
                    Sheet::Chart => self.chart.ui(ui, &mut desk),
                    Sheet::Variants => ghost = self.variants.ui(ui, &mut desk).or(ghost),
                }
            });
        }
        Panel::bottom("sheet tabs").frame(frame.inner_margin(Margin::symmetric(8, 3))).resizable(false).show(
            ui,
            |ui| {
                ui.horizontal(|ui| {
                    self.tabs(ui, &mut desk);
                    if !shown.flows.is_empty() {
                        ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
                            styles(ui, canvas.flow_style(shown), desk.actions);
                            transport(ui, shown, survey);
                        });
                    }
                });
            },
        );
        (canvas.pointed_flow, canvas.ghost_variant) = (desk.pointed, ghost);
    }

    fn tabs(&self, ui: &mut Ui, desk: &mut Desk<'_>) {
        ui.spacing_mut().item_spacing.x = 2.0;
        let counted =
            |title: &str, count: usize| if count == 0 { title.to_owned() } else { format!("{title} {count}") };
        for (sheet, title) in [
            (Sheet::Flows, counted("Flows", desk.flows.len())),
            (Sheet::Chart, "Chart".to_owned()),
            (Sheet::Variants, counted("Variants", desk.layout.variants.len())),
        ] {
            let command = Command::ToggleSheet(sheet);
            desk.actions
                .button(ui, command, Button::selectable(self.open == Some(sheet), title))
                .accessible_name(command.title());
        }
    }
}

fn styles(ui: &mut Ui, active: FlowStyle, actions: &mut Actions) {
    for (style, title) in [(FlowStyle::Hidden, "Off"), (FlowStyle::Routes, "Routes"), (FlowStyle::Straight, "Arrows")] {
        let button = Button::selectable(style == active, RichText::new(title).size(12.0));
        actions.button(ui, Command::DrawFlows(style), button).accessible_name(Command::DrawFlows(style).title());
    }
    ui.add_space(6.0);
}

/// The transport, its change during a drag, and beside a direct figure the walked one.
fn transport(ui: &mut Ui, shown: &Layout, survey: &Survey) {
    let Some(ways) = survey.ways() else { return };
    let (cost, unit) = (ways.cost_so_far(), shown.unit);
    let lost = |ways: &Ways| {
        Some(ways.cut_off().count()).filter(|&count| count > 0).map(|it| format!(", and {it} with no way"))
    };
    let mut text = capitalised(&shown.transport_text(cost));
    text.extend(lost(ways).or(ways.cost().is_none().then(|| " so far".to_owned())));
    if let Some(before) = survey.transport_before_gesture().filter(|_| lost(ways).is_none()) {
        let (change, _) = cost_change(cost - before, unit, &Palette::of(ui.ctx()));
        text += &format!(" ({change})");
    }
    if let Some(walked) =
        survey.walked_instead().filter(|walked| walked.routes().next().is_some() || lost(walked).is_some())
    {
        text += &format!(" · walked {}{}", walked.cost_so_far().format(unit), lost(walked).unwrap_or_default());
    }
    let about = format!("Each flow's amount times its length, added up. {}", super::solver::about(shown.measure));
    ui.add(Label::new(RichText::new(text).size(12.0)).truncate()).on_hover_text(about);
}

impl Desk<'_> {
    fn cost(&self, flow: &Flow) -> Option<Cost> {
        self.ways.cost_of(self.layout, flow)
    }

    fn length(&self, flow: &Flow) -> Option<Length> {
        self.ways.length_of(self.layout, flow)
    }

    fn edit(&mut self, edit: Edit) {
        self.actions.push(Action::Edit(edit));
    }
}
