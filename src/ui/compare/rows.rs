//! One pair's rows as the solver has them, with the root relaxation's values filled in.

use super::relaxation::Study;
use crate::formulation::{ModelPair, PairVariable, Row, WAYS};
use crate::layout::AXES;
use crate::ui::theme::Palette;
use crate::ui::widgets;
use egui::{RichText, Ui, vec2};

fn number(value: f64) -> String {
    ((value * 1000.0).round() / 1000.0 + 0.0).to_string().replace('-', "−")
}

pub fn show(ui: &mut Ui, study: &Study, picked: &mut Vec<usize>) {
    let model = &study.model;
    if picked.is_empty() {
        picked.extend(
            model
                .pairs
                .iter()
                .find(|pair| study.is_fractional(pair))
                .or(model.pairs.first())
                .into_iter()
                .flat_map(|pair| pair.objects),
        );
    }
    let pair = if let [a, b] = picked[..] { model.pair(a, b) } else { None };
    let title = |pair: &ModelPair| {
        let [i, j] = pair.objects.map(|object| study.name(object));
        format!("i = {i}, j = {j}{}", if study.is_fractional(pair) { "  (fractional)" } else { "" })
    };
    let menu = egui::ComboBox::from_id_salt("pair")
        .width(240.0)
        .truncate()
        .selected_text(pair.map_or("Pick a second item".to_owned(), title));
    let menu = menu.show_ui(ui, |ui| {
        // Pairs with the first picked item, which keeps the list short in a large room.
        let listed = |other: &&ModelPair| {
            model.pairs.len() <= 300 || picked.first().is_some_and(|first| other.objects.contains(first))
        };
        for other in model.pairs.iter().filter(listed).collect::<Vec<_>>() {
            ui.selectable_value(picked, other.objects.to_vec(), title(other));
        }
    });
    menu.response.accessible_name("Pair");
    let Some(pair) = pair else { return };

    let formulation = model.options.formulation;
    let centres = (0..2).flat_map(|object| AXES.map(|axis| PairVariable::Centre { object, axis }));
    let symbol = |variable: PairVariable| match variable {
        PairVariable::Centre { object, axis } => format!("{}({})", ["x", "y"][axis], ["i", "j"][object]),
        PairVariable::Indicator(index) if formulation.is_unary() => {
            format!("δ({})", WAYS[index].name(["i", "j"]).replace('_', ""))
        }
        PairVariable::Indicator(index) => ["δ(ij)", "δ(ji)"][index].to_owned(),
        PairVariable::Product => "Δ".to_owned(),
    };
    let symbols: Vec<(usize, String)> =
        centres.chain(formulation.auxiliaries()).map(|variable| (pair.column(variable), symbol(variable))).collect();
    let values: Vec<String> = symbols
        .iter()
        .map(|(column, symbol)| format!("{symbol}\u{a0}=\u{a0}{}", number(study.values[*column])))
        .collect();
    let palette = Palette::of(ui.ctx());
    widgets::hint(ui, values.join("    "));
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        egui::Grid::new("rows").striped(true).min_row_height(16.0).spacing(vec2(14.0, 2.0)).show(ui, |ui| {
            for row in &model.rows[pair.rows.clone()] {
                let slack = row.slack(&study.values);
                let (state, color) = if slack < 1e-5 {
                    ("● tight".to_owned(), palette.accent)
                } else {
                    (format!("slack {}", number(slack)), palette.weak)
                };
                let filled =
                    format!("{} {} {}", number(row.activity(&study.values)), row.sense.symbol(), number(row.rhs));
                for (text, color) in [
                    (row.kind.name(["i", "j"]), palette.weak),
                    (algebra(row, &symbols), palette.text),
                    (filled, palette.weak),
                    (state, color),
                ] {
                    ui.label(RichText::new(text).size(12.0).color(color));
                }
                ui.end_row();
            }
        });
    });
}

fn algebra(row: &Row<usize, f64>, symbols: &[(usize, String)]) -> String {
    let term = |&(column, weight): &(usize, f64)| {
        let symbol = symbols.iter().find(|entry| entry.0 == column).map_or("", |entry| &entry.1);
        let factor = if weight.abs() == 1.0 { String::new() } else { format!("{} ", number(weight.abs())) };
        format!("{} {factor}{symbol} ", if weight < 0.0 { '−' } else { '+' })
    };
    let sum: String = row.terms.iter().map(term).collect();
    format!("{}{} {}", sum.trim_start_matches("+ "), row.sense.symbol(), number(row.rhs))
}
