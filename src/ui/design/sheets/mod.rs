//! The sheets: flows and machines in a drawer under the canvas, and rules and variants beside it.

mod chart;
mod list;
mod machines;
mod plot;
mod rules;
mod variants;

pub use list::stations;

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
use egui::{Align, Button, ComboBox, Label, Margin, Panel, RichText, Ui, vec2};

#[derive(Default)]
pub struct Sheets {
    pub open: Option<Sheet>,
    list: list::FlowList,
    chart: chart::Chart,
    machines: machines::MachineTable,
    variants: variants::Variants,
    /// The variant whose picture the pointer is on.
    pointed_variant: Option<usize>,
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
    /// Fills the panel on the left, if a sheet is open there. Returns whether one is.
    pub fn beside(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        shown: &Layout,
        stamp: Stamp,
        fields: &mut Fields,
        actions: &mut Actions,
    ) -> bool {
        self.pointed_variant = None;
        let Some(sheet) = self.open.filter(|sheet| sheet.is_beside()) else { return false };
        ui.horizontal(|ui| {
            ui.label(widgets::strong(if sheet == Sheet::Rules { "Rules" } else { "Variants" }));
            ui.with_layout(egui::Layout::right_to_left(Align::Center), |ui| {
                if widgets::remove_button(ui, "Back to the list of items").clicked() {
                    self.open = None;
                }
            });
        });
        let desk =
            &mut Desk { layout: shown, stamp, flows: &[], ways: &Ways::default(), fields, actions, pointed: None };
        match sheet {
            Sheet::Rules => rules::show(ui, desk, stamp.1.is_none().then(|| editor.report())),
            _ => self.pointed_variant = self.variants.ui(ui, desk),
        }
        true
    }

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
        let mut product = canvas.product;
        if let Some(sheet) = self.open.filter(|sheet| !sheet.is_beside()) {
            let tallest = (ui.available_height() * 0.6).max(200.0);
            let panel = Panel::bottom("sheet").frame(frame.inner_margin(Margin::symmetric(12, 6)));
            panel.resizable(true).default_size(206.0).size_range(200.0..=tallest).show(ui, |ui| {
                ui.set_min_size(ui.available_size());
                match sheet {
                    Sheet::Flows => self.list.ui(ui, &mut desk, editor.selection()),
                    Sheet::Chart => self.chart.ui(ui, &mut desk),
                    Sheet::Machines => self.machines.ui(ui, &mut desk, editor.selection()),
                    Sheet::Rules | Sheet::Variants => {}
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
                            products(ui, shown, &mut product);
                            transport(ui, shown, survey);
                        });
                    }
                });
            },
        );
        canvas.pointed_flow = desk.pointed;
        canvas.product = product;
        canvas.ghost_variant = self.pointed_variant.or(self.variants.ghost(shown));
    }

    fn tabs(&self, ui: &mut Ui, desk: &mut Desk<'_>) {
        ui.spacing_mut().item_spacing.x = 2.0;
        let counted =
            |title: &str, count: usize| if count == 0 { title.to_owned() } else { format!("{title} {count}") };
        for (sheet, title) in [
            (Sheet::Flows, counted("Flows", desk.flows.len())),
            (Sheet::Chart, "Chart".to_owned()),
            (Sheet::Machines, "Machines".to_owned()),
            (Sheet::Rules, "Rules".to_owned()),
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

fn products(ui: &mut Ui, layout: &Layout, chosen: &mut Option<usize>) {
    if layout.products.is_empty() {
        return;
    }
    let title =
        |product: Option<usize>| product.and_then(|it| layout.products.get(it)).map_or("All products", |it| &it.name);
    let list = ComboBox::from_id_salt("product")
        .selected_text(RichText::new(title(*chosen)).size(12.0))
        .width(96.0)
        .truncate();
    let list = ui.allocate_ui(vec2(104.0, 24.0), |ui| {
        list.show_ui(ui, |ui| {
            for product in [None].into_iter().chain((0..layout.products.len()).map(Some)) {
                ui.selectable_value(chosen, product, title(product));
            }
        })
    });
    list.inner.response.accessible_name("Show one product's route");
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
    let money = shown.costs.as_ref().map(|rates| format!(" It costs {} a year.", rates.format(rates.money(cost))));
    let about = format!("Each flow's amount times its length, added up. {}", super::solver::about(shown.measure));
    ui.add(Label::new(RichText::new(text).size(12.0)).truncate()).on_hover_text(about + &money.unwrap_or_default());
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
