//! For lessons: the relaxations of two variants on the same axes, each with one vertex drawn out.

use super::case::{Case, Question};
use super::projection::{self, AxisNames};
use super::{columns, drawing, notation};
use crate::app::runs::derived::Derived;
use crate::ideal::statement::CENTRES;
use crate::ideal::{Pair, Projection, Variant};
use crate::stop::Stop;
use crate::ui::kit::widgets;
use egui::{Label, Ui, vec2};

type Key = (Pair, [Variant; 2], AxisNames);
type Shadow = (Case, ([usize; 2], Projection));

#[derive(Default)]
pub struct SideBySide {
    shadows: Derived<Key, [Shadow; 2]>,
    /// A vertex of each. The first has the largest penalty.
    chosen: [usize; 2],
}

fn cast((pair, variants, axes): &Key, stop: &Stop) -> [Shadow; 2] {
    variants.map(|variant| {
        let case = Question::of(pair.clone()).judge(variant, stop);
        (case.clone(), projection::project(&(case, axes.clone()), stop))
    })
}

impl SideBySide {
    pub fn ui(&mut self, ui: &mut Ui, pair: Pair, variants: [Variant; 2], axes: AxisNames) {
        let Some((_, shadows)) = self.shadows.get(ui.ctx(), (pair, variants, axes), cast) else { return };
        for ((ui, shadow), chosen) in columns(ui, [1.0; 2]).iter_mut().zip(shadows).zip(&mut self.chosen) {
            column(ui, shadow, chosen);
        }
    }
}

fn column(ui: &mut Ui, (case, (axes, shadows)): &Shadow, chosen: &mut usize) {
    let (found, Some((variant, question))) = (&case.found, &case.origin) else { return };
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal(|ui| {
        ui.label(widgets::strong(&case.title));
        ui.label(notation::verdict_text(ui, found.verdict(), found.verdict().title()));
    });
    ui.add(Label::new(egui::RichText::new(widgets::sentence(&found.summary())).size(12.0).weak()).truncate());
    let Some(vertex) = found.vertices.get(*chosen) else { return };
    let side = (ui.available_height() * 0.32).min(ui.available_width() * 0.42);
    let size = vec2(ui.available_width(), (ui.available_height() - side - 10.0).min(ui.available_width()));
    if let Some(clicked) = projection::plot(ui, size, case, *axes, shadows, Some(*chosen)) {
        *chosen = clicked;
        ui.ctx().request_repaint();
    }
    ui.add_space(4.0);
    ui.horizontal_top(|ui| {
        drawing::picture(ui, question, *variant, vertex, vec2(side, side));
        ui.vertical(|ui| {
            let indicators = case.system.variables.iter().zip(&vertex.point).skip(CENTRES);
            let values: Vec<_> = indicators.map(|(it, value)| format!("{}\u{a0}=\u{a0}{value}", it.name)).collect();
            ui.add(Label::new(notation::variables(ui, case, &values.join(",  "))).wrap());
            widgets::hint(ui, drawing::caption(question, variant.formulation, vertex));
        });
    });
}
