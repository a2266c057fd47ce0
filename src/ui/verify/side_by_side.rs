//! For lessons: two relaxations on the same axes, each with one vertex drawn out.

use super::case::{Case, Question};
use super::projection::{self, AxisNames};
use super::{columns, drawing, notation};
use crate::app::runs::derived::Derived;
use crate::files::teaching::lesson::Model;
use crate::ideal::statement::CENTRES;
use crate::ideal::{Projection, Variant, Vertex};
use crate::stop::Stop;
use crate::ui::figure::Scale;
use crate::ui::kit::widgets;
use egui::{Label, Ui, vec2};

type Key = ([Topic; 2], AxisNames);
type Shadow = (Case, ([usize; 2], Projection));

#[derive(Clone, PartialEq)]
pub enum Topic {
    Pair(Box<Question>, Variant),
    Model(Model),
}

#[derive(Default)]
pub struct SideBySide {
    shadows: Derived<Key, [Shadow; 2]>,
    /// The vertex of each that was clicked.
    chosen: [Option<usize>; 2],
}

fn cast((topics, axes): &Key, stop: &Stop) -> [Shadow; 2] {
    topics.each_ref().map(|topic| {
        let case = match topic {
            Topic::Pair(question, variant) => question.judge(*variant, stop),
            Topic::Model(model) => Case::of_model(model.title.clone(), model.system.clone(), stop),
        };
        (case.clone(), projection::project(&(case, axes.clone()), stop))
    })
}

impl SideBySide {
    pub fn ui(&mut self, ui: &mut Ui, topics: [Topic; 2], axes: AxisNames) {
        let Some(((topics, _), shadows)) = self.shadows.get(ui.ctx(), (topics, axes), cast) else { return };
        let scales = projection::scales(&shadows.each_ref().map(|(case, (_, shadow))| (case, shadow)));
        for (index, ui) in columns(ui, [1.0; 2]).iter_mut().enumerate() {
            column(ui, &topics[index], &shadows[index], scales, &mut self.chosen[index]);
        }
    }
}

/// The lowest fractional mark, and of those the one furthest right. Without any, the first vertex.
fn most_telling_vertex(case: &Case, shadows: &Projection) -> usize {
    let fractional = shadows.spots.iter().filter(|(_, index)| case.found.vertices[*index].is_fractional());
    fractional.min_by(|(a, _), (b, _)| a[1].total_cmp(&b[1]).then(b[0].total_cmp(&a[0]))).map_or(0, |spot| spot.1)
}

fn values(ui: &mut Ui, case: &Case, vertex: &Vertex, skipped: usize) {
    let variables = case.system.variables.iter().zip(&vertex.point).skip(skipped);
    let values: Vec<_> = variables.map(|(it, value)| format!("{}\u{a0}=\u{a0}{value}", it.name)).collect();
    ui.add(Label::new(notation::variables(ui, case, &format!("The ringed vertex: {}", values.join(",  ")))).wrap());
}

fn column(
    ui: &mut Ui,
    topic: &Topic,
    (case, (axes, shadows)): &Shadow,
    scales: [Scale; 2],
    chosen: &mut Option<usize>,
) {
    let found = &case.found;
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.horizontal_wrapped(|ui| {
        ui.label(widgets::strong(&case.title));
        ui.label(notation::verdict_text(ui, found.verdict(), found.verdict().title()));
    });
    let counts = format!("{} vertices, {} fractional", found.vertices.len(), found.fractional_count());
    ui.add(Label::new(egui::RichText::new(counts).size(12.0).weak()).truncate());
    let index = chosen.unwrap_or_else(|| most_telling_vertex(case, shadows));
    let Some(vertex) = found.vertices.get(index) else { return };
    let side = (ui.available_height() * 0.32).min(ui.available_width() * 0.42);
    let size = vec2(ui.available_width(), (ui.available_height() - side - 10.0).min(ui.available_width()));
    if let Some(clicked) = projection::plot(ui, size, case, *axes, shadows, scales, Some(index)) {
        *chosen = Some(clicked);
        ui.ctx().request_repaint();
    }
    ui.add_space(4.0);
    match topic {
        Topic::Pair(question, variant) => drop(ui.horizontal_top(|ui| {
            drawing::picture(ui, question, *variant, vertex, vec2(side, side));
            ui.vertical(|ui| {
                values(ui, case, vertex, CENTRES);
                widgets::hint(ui, drawing::caption(question, variant.formulation, vertex));
            });
        })),
        Topic::Model(model) => {
            values(ui, case, vertex, 0);
            widgets::section(ui, "The constraints of this formulation");
            let printed = |row: &String| row.replace("<=", "≤").replace(">=", "≥").replace('-', "−");
            model.rows.iter().for_each(|row| drop(ui.label(egui::RichText::new(printed(row)).size(15.0))));
        }
    }
}
