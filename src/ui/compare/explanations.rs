//! One short paragraph for each formulation.

use crate::formulation::Formulation;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;

pub fn explanation(formulation: Formulation) -> &'static str {
    match formulation {
        Formulation::Su => {
            "Standard unary. A pair has four binaries, one each for left, right, below and above, and exactly one is on. \
             It pushes the two centres a margin apart and tightens their bounds. For two objects it is ideal \
             if each has room to precede the other on both axes."
        }
        Formulation::Ru => {
            "Refined unary. The same four binaries, but a zero now says that the precedence has no room to spare, so a diagonal \
             pair turns on two. Only where a precedence holds exactly may it say either. For two objects it is ideal \
             if each has room to precede the other on both axes."
        }
        Formulation::SbL => {
            "Simple binary, linear. Two binaries spell the four cases in a Gray code, and each row relaxes by the number of \
             digits that differ. It is the smallest model, but a difference of two relaxes too far, so it is not ideal."
        }
        Formulation::SbM => {
            "Simple binary, multilinear. The two binaries of SB-L, and a continuous Δ that equals their product at whole digits, \
             which caps the difference at one. Three more rows, and Δ ≥ 0, make it ideal for two objects, \
             if each has room to precede the other on both axes."
        }
    }
}

/// What the Runs page shows before any run.
pub fn overview(ui: &mut egui::Ui) {
    ui.set_max_width(820.0f32.min(ui.available_width()));
    ui.heading("Runs of your own");
    ui.label("Choose formulations and toggles on the left, and queue them. Several instances or seeds give a summary.");
    ui.add_space(6.0);
    let palette = Palette::of(ui.ctx());
    for (row, pair) in Formulation::ALL.chunks(2).enumerate() {
        ui.columns(2, |columns| {
            for (index, (ui, &formulation)) in (2 * row..).zip(columns.iter_mut().zip(pair)) {
                widgets::card(ui).inner_margin(14).show(ui, |ui| {
                    ui.vertical(|ui| {
                        ui.set_min_size(egui::vec2(ui.available_width(), 104.0));
                        ui.label(egui::RichText::new(formulation.title()).heading().color(palette.series(index)));
                        ui.label(explanation(formulation));
                    });
                });
            }
        });
    }
}
