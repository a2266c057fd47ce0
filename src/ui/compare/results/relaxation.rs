//! The root relaxation drawn as a floor plan, why its bound is what it is, and one pair's rows with their values.

use super::picture;
use crate::files::teaching::latex::Rows;
use crate::formulation::{ModelPair, PairVariable, Row};
use crate::ideal::notation::decimal;
use crate::layout::{AXES, Objective, Y};
use crate::solve::experiment::{Run, Study};
use crate::ui::figure::{self, Block, Ink, Sketch};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::{notation, widgets};
use egui::{ComboBox, Frame, Label, Margin, Panel, Rect, RichText, ScrollArea, Sense, Ui, vec2};

/// In a larger model the menu lists only the pairs of the first picked item.
const MOST_PAIRS_LISTED: usize = 300;
const ROW_WIDTH: f32 = 300.0;

/// Up to two objects.
#[derive(Default)]
pub struct PairPicker(Vec<usize>);

fn name(run: &Run, study: &Study, object: usize) -> String {
    picture::label(&run.instance.layout, study.problem.objects[object].target, object)
}

impl PairPicker {
    fn pair<'a>(&self, study: &'a Study) -> Option<&'a ModelPair> {
        if let [a, b] = self.0[..] { study.model.pair(a, b) } else { None }
    }

    pub fn menu(&mut self, ui: &mut Ui, run: &Run, study: &Study) {
        let pairs = &study.model.pairs;
        if self.0.is_empty() {
            self.0.extend(study.fractional_pairs().next().or(pairs.first()).iter().flat_map(|pair| pair.objects));
        }
        let title = |pair: &ModelPair| {
            let [i, j] = pair.objects.map(|object| name(run, study, object));
            format!("{i} and {j}{}", if study.is_fractional(pair) { ", fractional" } else { "" })
        };
        let menu = ComboBox::from_id_salt("pair").width(ui.available_width().min(260.0)).truncate();
        let menu =
            menu.selected_text(self.pair(study).map_or("Pick a second item".to_owned(), title)).show_ui(ui, |ui| {
                let first = self.0.first().copied().unwrap_or(0);
                let listed = |it: &&ModelPair| pairs.len() <= MOST_PAIRS_LISTED || it.objects.contains(&first);
                for pair in pairs.iter().filter(|pair| pair.spacing.is_none()).filter(listed) {
                    ui.selectable_value(&mut self.0, pair.objects.to_vec(), title(pair));
                }
            });
        menu.response.accessible_name("Pair");
    }

    pub fn ui(&mut self, ui: &mut Ui, run: &Run, study: &Study) {
        let frame = Frame::new().inner_margin(Margin { top: 6, ..Margin::ZERO });
        let panel = Panel::bottom("pair rows").frame(frame).resizable(true).default_size(178.0);
        panel.size_range(60.0..=(ui.available_height() - 130.0).max(60.0)).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.pair(study).map(|pair| rows(ui, study, pair)));
        });
        let words = format!("{} Click two items for their rows.", story(run, study));
        ui.add(Label::new(RichText::new(words).size(12.0)).wrap());
        self.plan(ui, run, study);
    }

    /// Clicking two items picks their pair.
    fn plan(&mut self, ui: &mut Ui, run: &Run, study: &Study) {
        let title = format!("The root relaxation of {}", run.title());
        let mut sketch = Sketch::new(ui, &title, ui.available_size() - vec2(0.0, 6.0), Sense::CLICK);
        let (blocks, bound) = (picture::blocks_at(run, study, &study.values), study.values[study.model.cost_column()]);
        let top = match run.objective() {
            Objective::Height => study.cost(bound).length(),
            Objective::Flow => study.problem.length(study.ceiling),
        };
        let floor = picture::draw(&mut sketch, &run.instance.layout, top, &blocks);
        let bodies: Vec<Rect> = blocks.iter().map(|block| floor.camera.screen_rect(&block.body)).collect();
        for body in self.0.iter().filter_map(|&object| bodies.get(object)) {
            sketch.outline(*body, Ink::Text.pen(2.2));
        }
        floor.labels(&mut sketch, &blocks);
        picture::mark_cost(&mut sketch, &floor, run, "bound", study.cost(bound), true);
        let response = sketch.finish(&story(run, study)).on_hover_cursor(egui::CursorIcon::PointingHand);
        if let Some(point) = response.interact_pointer_pos().filter(|_| response.clicked()) {
            if self.0.len() == 2 {
                self.0.clear();
            }
            let distance = |object: &usize| bodies[*object].center().distance(point) as u32;
            let under = (0..bodies.len()).filter(|object| bodies[*object].contains(point) && !self.0.contains(object));
            self.0.extend(under.min_by_key(distance));
            ui.ctx().request_repaint();
        }
    }
}

fn story(run: &Run, study: &Study) -> String {
    let (layout, value) = (&run.instance.layout, study.values[study.model.cost_column()]);
    let tallest = layout.items.iter().max_by_key(|item| item.standing().extent(Y));
    let tallest = tallest.filter(|item| (layout.unit.number(item.standing().extent(Y)) - value).abs() < 1e-5 * value);
    let reason = match (run.objective(), tallest) {
        (Objective::Height, Some(item)) => format!(", which is just what item {} needs by itself", item.name),
        (Objective::Flow, _) if value < 1e-6 => ", since every flow's two ends can meet".to_owned(),
        _ => String::new(),
    };
    let (fractional, pairs) = (study.fractional_pairs().count(), widgets::counted(study.model.pairs.len(), "pair"));
    let effect = if fractional > 0 { ", and a fractional pair may overlap" } else { "" };
    let blocks = picture::blocks_at(run, study, &study.values);
    let piles = match (0..blocks.len()).any(|index| Block::depth_in_pile(&blocks, index) > 0) {
        true => " Items that lie exactly on one another are drawn one inside the other.",
        false => "",
    };
    let bound = run.bound_text(study.cost(value));
    format!("The bound is {bound}{reason}. Fractional: {fractional} of {pairs}{effect}.{piles}")
}

fn algebra(row: &Row<usize, f64>, symbols: &[(usize, String)]) -> String {
    let term = |&(column, weight): &(usize, f64)| {
        let symbol = symbols.iter().find(|entry| entry.0 == column).map_or("", |entry| &entry.1);
        let factor = if weight.abs() == 1.0 { String::new() } else { format!("{} ", decimal(weight.abs())) };
        format!("{} {factor}{symbol} ", if weight < 0.0 { '−' } else { '+' })
    };
    let sum: String = row.terms.iter().map(term).collect();
    format!("{}{} {}", sum.trim_start_matches("+ "), row.sense.symbol(), decimal(row.rhs))
}

fn rows(ui: &mut Ui, study: &Study, pair: &ModelPair) {
    let (formulation, palette, labels) = (study.model.options.formulation, Palette::of(ui.ctx()), pair.labels());
    let labels = labels.each_ref().map(String::as_str);
    let centres = AXES.into_iter().flat_map(|axis| [0, 1].map(|object| PairVariable::Centre { object, axis }));
    let symbol = |variable: PairVariable| (pair.column(variable), formulation.variable_name(variable, labels));
    let symbols: Vec<(usize, String)> = centres.chain(formulation.auxiliaries()).map(symbol).collect();
    let value = |(column, symbol): &(usize, String)| format!("{symbol}\u{a0}=\u{a0}{}", decimal(study.values[*column]));
    let values = symbols.iter().map(value).collect::<Vec<_>>().join("    ");
    (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (1.0, 16.0);
    ui.add(Label::new(notation::math(&values, 12.0, palette.accent)).wrap());

    let rows = &study.model.rows[pair.rows.clone()];
    let named = rows.iter().map(|row| (row.kind.name(labels), algebra(row, &symbols))).collect();
    let title = format!("The rows of {} for objects {} and {}", formulation.title(), labels[0], labels[1]);
    figure::offer_rows(ui.ctx(), Rows { title, rows: named, verbatim: false });
    let across = ((ui.available_width() / ROW_WIDTH) as usize).clamp(1, 3);
    ui.columns(across, |columns| {
        for (ui, rows) in columns.iter_mut().zip(rows.chunks(rows.len().div_ceil(across))) {
            for row in rows {
                let (state, color) = match row.slack(&study.values) {
                    ..1e-5 => ("● binds".to_owned(), palette.accent),
                    slack => (format!("○ slack {}", decimal((slack * 10.0).round() / 10.0)), palette.weak),
                };
                ui.horizontal_top(|ui| {
                    let state = ui.label(RichText::new(state).size(11.0).color(color).line_height(Some(16.0)));
                    ui.add_space((72.0 - state.rect.width()).max(0.0));
                    let text = Label::new(notation::math(&algebra(row, &symbols), 12.0, palette.text)).wrap();
                    ui.add(text).on_hover_text(row.kind.name(labels));
                });
            }
        }
    });
}
