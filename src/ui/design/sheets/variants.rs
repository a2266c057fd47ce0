//! The variants one below the other, each measured against the baseline, or else the arrangement in view.

use super::Desk;
use crate::app::assist::survey::Stamp;
use crate::app::editing::edit::Edit;
use crate::app::runs::derived::Derived;
use crate::layout::{Arrangement, Cost, FindingKind, Item, Layout, Length, Measure, Today, Variant};
use crate::stop::Stop;
use crate::ui::canvas::cost_change;
use crate::ui::commands::command::Command;
use crate::ui::design::field::Field;
use crate::ui::kit::camera::{Camera, world};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use crate::ui::plan::Plan;
use egui::{Button, Color32, Label, RichText, ScrollArea, Sense, Stroke, Ui, vec2};

const CARD_WIDTH: f32 = 194.0;
const PICTURE_HEIGHT: f32 = 84.0;

#[derive(Default)]
pub struct Variants {
    /// The name of the one whose ghosts stay on. A name outlasts the removal of others.
    ghost: Option<String>,
    /// The arrangement in view first, and then each variant.
    figures: Derived<Stamp, Vec<Figures>>,
}

#[derive(Clone, Copy)]
struct Figures {
    cost: Option<Cost>,
    /// Another than the layout's, where some flows have no way under that.
    measure: Option<Measure>,
    height: Length,
    moved: usize,
    broken: usize,
    unplaced: usize,
}

/// Moves count from `today`.
fn figures(layout: &Layout, today: &Layout, arrangement: &Arrangement) -> Figures {
    let Today { report, measure, cost, .. } = Today::of(layout.arranged(arrangement));
    let unplaced = report.violations.iter().filter(|finding| finding.kind == FindingKind::Unplaced).count();
    let cost = (!layout.flows.is_empty() && unplaced == 0).then_some(cost);
    let measure = Some(measure).filter(|&it| it != layout.measure);
    let moved = today.moves(&arrangement.placements);
    Figures { cost, measure, height: report.height, moved, broken: report.violations.len() - unplaced, unplaced }
}

impl Variants {
    pub fn ghost(&self, layout: &Layout) -> Option<usize> {
        layout.variants.iter().position(|variant| Some(&variant.name) == self.ghost.as_ref())
    }

    /// Returns the variant whose picture the pointer is on.
    pub fn ui(&mut self, ui: &mut Ui, desk: &mut Desk<'_>) -> Option<usize> {
        let layout = desk.layout;
        self.figures.follow(ui.ctx(), desk.stamp, || {
            let mut layout = layout.clone();
            move |stop: &Stop, send: &dyn Fn(Vec<Figures>)| {
                let today = layout.today();
                let variants = std::mem::take(&mut layout.variants);
                let now = layout.arrangement();
                let all = [&now].into_iter().chain(variants.iter().map(|variant| &variant.arrangement));
                send(all.take_while(|_| !stop.requested()).map(|it| figures(&layout, &today, it)).collect());
            }
        });
        let known =
            self.figures.latest().filter(|all| all.len() == layout.variants.len() + 1).cloned().unwrap_or_default();
        let baseline = layout.variants.iter().position(|variant| Some(&variant.name) == layout.baseline.as_ref());
        let reference = baseline.map_or(0, |index| index + 1);
        let against = |own: usize| known.get(reference).filter(|_| own != reference);
        let mut pointed = None;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.vertical(|ui| {
                card(ui, |ui| {
                    ui.horizontal(|ui| ui.label(widgets::strong("Now")));
                    picture(ui, layout, &layout.moving(Vec::new()));
                    facts(ui, layout, known.first(), against(0));
                    let keep = widgets::primary_button(ui, "Keep as a variant").min_size(vec2(CARD_WIDTH, 0.0));
                    desk.actions.button(ui, Command::KeepVariant, keep);
                });
                for (index, variant) in layout.variants.iter().enumerate() {
                    card(ui, |ui| {
                        title(ui, desk, index);
                        pointed = pointed.or(picture(ui, layout, &variant.arrangement).then_some(index));
                        facts(ui, layout, known.get(index + 1), against(index + 1));
                        self.buttons(ui, desk, index);
                    });
                }
                if layout.variants.is_empty() {
                    let advice = "Keep this arrangement, try another, and compare the two here. Variants are saved with the layout.";
                    widgets::hint(ui, advice);
                }
            });
        });
        pointed
    }

    fn buttons(&mut self, ui: &mut Ui, desk: &mut Desk<'_>, index: usize) {
        let (layout, name) = (desk.layout, &desk.layout.variants[index].name);
        let differs = !layout.is_arranged_as(&layout.variants[index].arrangement);
        ui.horizontal(|ui| {
            (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 5.0);
            let mut button = |title: &str, on: bool, about: String| {
                let button = ui.add_enabled(differs || on, Button::new(RichText::new(title).size(12.0)).selected(on));
                button
                    .accessible_name(&about)
                    .on_hover_text(about)
                    .on_disabled_hover_text("This is the arrangement in view")
                    .clicked()
            };
            if button("Switch", false, format!("Switch to {name}")) {
                desk.edit(Edit::SwitchToVariant(index));
            }
            let haunting = self.ghost.as_ref() == Some(name);
            if button("Ghosts", haunting, format!("Outline where things stand in {name}")) {
                self.ghost = (!haunting).then(|| name.clone());
            }
            if button("Update", false, format!("Give {name} the arrangement in view")) {
                desk.edit(Edit::ChangeVariant(
                    index,
                    Variant { name: name.clone(), arrangement: layout.arrangement() },
                ));
            }
        });
        let mut is_baseline = layout.baseline.as_ref() == Some(name);
        let check_box = ui.checkbox(&mut is_baseline, RichText::new("This is today").size(12.0));
        let about = "Moves, savings and the proposal are counted from this variant";
        if check_box.accessible_name(format!("Make {name} the baseline")).on_hover_text(about).changed() {
            desk.edit(Edit::Baseline(is_baseline.then(|| name.clone())));
        }
    }
}

fn card(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    widgets::card(ui).stroke(Stroke::new(1.0, Palette::of(ui.ctx()).line)).inner_margin(6).show(ui, |ui| {
        ui.vertical(|ui| {
            ui.set_width(CARD_WIDTH);
            ui.spacing_mut().item_spacing.y = 3.0;
            contents(ui);
        });
    });
}

fn title(ui: &mut Ui, desk: &mut Desk<'_>, index: usize) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        desk.fields.plain(ui, Field::VariantName(index), desk.layout, CARD_WIDTH - 28.0, desk.actions);
        if widgets::remove_button(ui, &format!("Remove {}", desk.layout.variants[index].name)).clicked() {
            desk.edit(Edit::RemoveVariant(index));
        }
    });
}

/// Items that stand as they do now are grey. Returns whether the pointer is on it.
fn picture(ui: &mut Ui, layout: &Layout, Arrangement { placements, aisles }: &Arrangement) -> bool {
    let (area, response) = ui.allocate_exact_size(vec2(CARD_WIDTH, PICTURE_HEIGHT), Sense::hover());
    if !ui.is_rect_visible(area) {
        return false;
    }
    let palette = Palette::of(ui.ctx());
    let moved = || placements.iter().filter(|it| !layout.stands_at(it));
    let grey = moved().next().map(|_| palette.weak.gamma_multiply(0.25));
    let standing = |item: &Item| Some((item.body()?, grey.unwrap_or_else(|| theme::color(item.tint()))));
    let mut bodies: Vec<_> = layout.items.iter().map(standing).collect();
    for placement in moved() {
        let item = &layout.items[placement.item];
        let body = item.footprint.turned(placement.rotation).body(placement.position);
        bodies[placement.item] = Some((body, theme::color(item.tint())));
    }
    let floor = world(&layout.floor());
    let bounds = world(&bodies.iter().flatten().fold(layout.bounds(), |all, (body, _)| all.union(body)));
    let plan = Plan::new(ui, Camera::fitting(area, area.shrink(3.0), &bounds));
    plan.floor(&floor);
    plan.cut_outs(layout.outside());
    plan.lanes(layout.aisles.iter().filter(|aisle| !aisle.laid).map(|aisle| &aisle.rect).chain(aisles).map(world));
    let mut mesh = egui::Mesh::default();
    bodies.iter().flatten().for_each(|(body, tint)| mesh.add_colored_rect(plan.camera.rect(body), *tint));
    plan.painter.add(mesh);
    plan.shade(layout.walls().iter().map(|wall| plan.camera.rect(wall).expand(0.5)), palette.weak);
    response.hovered()
}

/// `now` is what it is compared with.
fn facts(ui: &mut Ui, layout: &Layout, figures: Option<&Figures>, now: Option<&Figures>) {
    let (palette, unit) = (Palette::of(ui.ctx()), layout.unit);
    let mut line = |text: String, aside: Option<(String, Color32)>| {
        ui.spacing_mut().interact_size.y = 15.0;
        ui.horizontal(|ui| {
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                aside.into_iter().for_each(|(text, color)| drop(ui.label(RichText::new(text).size(11.0).color(color))));
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add(Label::new(RichText::new(text).size(11.0)).truncate())
                });
            });
        });
    };
    let Some(figures) = figures else { return (0..3).for_each(|_| line("…".to_owned(), None)) };
    let change = figures.cost.zip(now.and_then(|now| now.cost)).filter(|(own, now)| own != now && *now > Cost::ZERO);
    let change = change.map(|(own, now)| {
        (format!("{:+.1}%", 100.0 * (own - now).ratio(now)).replace('-', "−"), cost_change(own - now, unit, &palette).1)
    });
    line(format!("Transport {}", figures.cost.map_or("–".to_owned(), |cost| cost.format(unit))), change);
    let money = layout
        .costs
        .as_ref()
        .zip(figures.cost)
        .map(|(rates, cost)| format!("{} a year", rates.format(rates.money(cost))));
    let measured = figures.measure.map(|it| if it == Measure::Walked { "as walked" } else { "straight" }.to_owned());
    line(
        money.unwrap_or_else(|| format!("Height {}", unit.format(figures.height))),
        measured.map(|it| (it, palette.notice)),
    );
    let verdict = match (figures.broken, figures.unplaced) {
        (0, 0) => ("✓ Valid".to_owned(), palette.good),
        (0, unplaced) => (format!("{unplaced} not placed"), palette.notice),
        (broken, _) => (format!("× {}", widgets::counted(broken, "problem")), palette.broken),
    };
    line(now.map_or(String::new(), |_| format!("{} moved", figures.moved)), Some(verdict));
    ui.spacing_mut().interact_size.y = 24.0;
}
