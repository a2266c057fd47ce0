//! The verdicts at the top of the view: eight cards for a pair, or one for a model file.

use super::case::{Case, Question};
use super::notation;
use crate::files::FileError;
use crate::formulation::Formulation;
use crate::ideal::{Variant, Verdict, hypotheses, second_hypothesis};
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::widgets;
use crate::ui::shell::background::Task;
use egui::{Align2, FontId, Rect, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

const ROW_TITLE_WIDTH: f32 = 54.0;
/// With less height than this, as on a projector, the cards leave more of it to the tabs.
const ROOMY: f32 = 520.0;

fn heading(ui: &mut Ui, title: &str) {
    ui.horizontal(|ui| {
        ui.heading(title);
        ui.add_space(6.0);
        let meaning = "It is when no vertex of its relaxation has a fractional binary.";
        ui.add(egui::Label::new(egui::RichText::new(meaning).size(12.0).weak()).truncate());
    });
}

/// `cases` is None until the first verdicts are in.
pub fn grid(ui: &mut Ui, cases: Option<&[Case; 8]>, chosen: &mut Variant) {
    let height = if ui.available_height() < ROOMY { 42.0 } else { 52.0 };
    if ui.available_height() >= ROOMY {
        heading(ui, "Is it ideal for this pair?");
    }
    let palette = Palette::of(ui.ctx());
    let width = ((ui.available_width() - ROW_TITLE_WIDTH) / 4.0 - ui.spacing().item_spacing.x).floor().max(40.0);
    for (row, title) in ["Dynamic\nbounds", "Static\nbounds"].into_iter().enumerate() {
        ui.horizontal(|ui| {
            let (rect, response) = ui.allocate_exact_size(vec2(ROW_TITLE_WIDTH, height), Sense::hover());
            ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, title, FontId::proportional(12.0), palette.weak);
            response.on_hover_text(
                ["Eight rows move the bounds with the indicators", "Plain bounds replace those eight rows"][row],
            );
            for index in 4 * row..4 * row + 4 {
                let variant = Variant::all()[index];
                if card(ui, vec2(width, height), variant, cases.map(|cases| &cases[index]), *chosen == variant) {
                    *chosen = variant;
                }
            }
        });
    }
}

/// Says why a card may differ from the proof for all sizes.
pub fn failed_hypothesis(ui: &mut Ui, question: &Question) {
    let failed: Vec<_> = hypotheses(&question.data).into_iter().filter(|it| it.margin > it.room).collect();
    let cause = match failed.first() {
        Some(first) => {
            let way = first.way;
            let place =
                format!("{} has no room {} {}", way.leader + 1, ["left of", "below"][way.axis], way.follower() + 1);
            let [margin, room] = [&first.margin, &first.room].map(notation::number);
            let others =
                if failed.len() > 1 { format!(" ({} of the 4 hypotheses fail)", failed.len()) } else { String::new() };
            format!("the theorems: {place}, as P = {margin} exceeds UB − LB = {room}{others}")
        }
        None if !second_hypothesis(&question.data) => {
            "RU's theorem: no sizes give these values of LB, UB and P".to_owned()
        }
        None => return,
    };
    widgets::warning(ui, format!("This pair is outside {cause}. So a card may differ from “All sizes”."));
}

fn full_name(formulation: Formulation) -> &'static str {
    match formulation {
        Formulation::Su => "Standard unary",
        Formulation::Ru => "Refined unary",
        Formulation::SbL => "Simple binary, linear",
        Formulation::SbM => "Simple binary, multilinear",
    }
}

/// Returns whether it was clicked.
fn card(ui: &mut Ui, size: egui::Vec2, variant: Variant, case: Option<&Case>, chosen: bool) -> bool {
    let palette = Palette::of(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let (fill, stroke) = match (chosen, response.hovered() || response.has_focus()) {
        (true, _) => (palette.panel.lerp_to_gamma(palette.accent, 0.09), Stroke::new(1.5, palette.accent)),
        (false, true) => (palette.well, Stroke::new(1.0, palette.weak)),
        (false, false) => (ui.visuals().faint_bg_color, Stroke::new(1.0, palette.line)),
    };
    let painter = ui.painter_at(rect);
    painter.rect(rect, theme::RADIUS, fill, stroke, StrokeKind::Inside);
    let inner = rect.shrink2((size * vec2(0.05, 0.4) - vec2(0.0, 12.5)).min(vec2(10.0, 8.0)));
    painter.text(inner.left_top(), Align2::LEFT_TOP, variant.formulation.title(), theme::bold(14.0), palette.text);
    let mut summary = "being judged".to_owned();
    if let Some(case) = case {
        counts(&painter, inner, case, &palette);
        summary = format!("{}; {}", case.found.verdict().title().to_lowercase(), case.found.summary());
    }
    response.widget_info(|| {
        WidgetInfo::selected(egui::Role::RadioButton, true, chosen, format!("{}: {summary}", variant.title()))
    });
    let tip =
        format!("{}: {summary}. The penalty Φ sums 1 − |2δ − 1| over the binaries.", full_name(variant.formulation));
    response.on_hover_text(tip).clicked()
}

fn counts(painter: &egui::Painter, inner: Rect, case: &Case, palette: &Palette) {
    let found = &case.found;
    let (sign, color) = notation::verdict_mark(found.verdict(), palette);
    painter.text(
        inner.right_top(),
        Align2::RIGHT_TOP,
        format!("{sign} {}", found.verdict().title()),
        theme::bold(13.0),
        color,
    );
    let (all, fractional) = (found.vertices.len(), found.fractional_count());
    // The longest wording that fits is used.
    let wordings = match found.max_penalty() {
        None => vec!["no vertices".to_owned()],
        Some(penalty) if fractional == 0 => vec![format!("{all} vertices · Φ = {penalty}"), format!("{all} vertices")],
        Some(penalty) => {
            let rounded = crate::ideal::rational::approximate(penalty);
            vec![
                format!("{fractional} of {all} fractional · Φ = {penalty}"),
                format!("{fractional} of {all} · Φ = {penalty}"),
                format!("{fractional} of {all} · Φ ≈ {rounded:.2}"),
                format!("{fractional} of {all}"),
            ]
        }
    };
    let mut galleys =
        wordings.into_iter().map(|text| painter.layout_no_wrap(text, FontId::proportional(12.0), palette.weak));
    if let Some(galley) = galleys.find(|galley| galley.size().x <= inner.width()) {
        painter.galley(inner.left_bottom() - vec2(0.0, galley.size().y), galley, palette.weak);
    }
}

/// Returns the model's case, once there is one.
pub fn model(ui: &mut Ui, task: &Task<Result<Case, FileError>>) -> Option<Case> {
    heading(ui, "Is the model ideal?");
    widgets::card(ui).inner_margin(12).show(ui, |ui| {
        ui.set_width(ui.available_width());
        match &task.latest {
            Some(Ok(case)) => {
                let verdict = case.found.verdict();
                ui.label(notation::verdict_text(ui, verdict, verdict.title()));
                ui.label(widgets::sentence(&case.found.summary()));
                if case.system.binaries().next().is_none() {
                    widgets::warning(ui, "The model has no binary variables, so no vertex can be fractional.");
                }
            }
            Some(Err(error)) => {
                ui.label(notation::verdict_text(ui, Verdict::Unknown, "The model could not be read"));
                widgets::warning(ui, error.to_string());
            }
            None if task.is_running() => {
                ui.horizontal(|ui| {
                    ui.label("Listing the vertices…");
                    task.stop_button(ui);
                });
            }
            None => drop(widgets::hint(ui, "Open an LP or MPS file, and its verdict appears here.")),
        }
    });
    task.latest.as_ref()?.as_ref().ok().cloned()
}
