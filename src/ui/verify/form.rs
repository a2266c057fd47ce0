//! The left panel: the numbers to judge, the hypotheses, and the known counterexamples.

use super::case::Question;
use super::notation;
use crate::files::teaching::verify_setup::Source;
use crate::formulation::PairData;
use crate::ideal::rational::{self, LARGEST, approximate};
use crate::ideal::{self, Body, Example, MOST_ROWS, MOST_VARIABLES, Pair, Rational};
use crate::layout::{AXES, Layout, Length, X, Y};
use crate::ui::kit::notation::math;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use egui::{Atom, Button, DragValue, Grid, Label, RichText, Ui, vec2};
use std::cell::RefCell;
use std::path::{Path, PathBuf};

const FIELD_WIDTH: f32 = 80.0;

pub enum Request {
    Example(Example),
    ChooseModel,
    ReadModel(PathBuf),
}

pub struct Form {
    pub source: Source,
    pub pair: Pair,
    pub names: [String; 2],
    /// Once edited, they no longer follow the sizes, until those change.
    pub parameters: Option<PairData<Rational>>,
}

#[derive(Clone, Copy)]
enum Allowed {
    Positive,
    NotNegative,
    Any,
}

impl Default for Form {
    fn default() -> Self {
        Self::of(Example::two_squares())
    }
}

impl Form {
    fn of(pair: Pair) -> Self {
        Self { source: Source::Sizes, pair, names: ["1", "2"].map(str::to_owned), parameters: None }
    }

    pub fn set_pair(&mut self, pair: Pair) {
        *self = Self::of(pair);
    }

    pub fn set_parameters(&mut self, parameters: PairData<Rational>) {
        (self.source, self.parameters) = (Source::Parameters, Some(parameters));
    }

    /// None while the subject is a model file.
    pub fn question(&self) -> Option<Question> {
        let (data, pair) = match (self.source, &self.parameters) {
            (Source::Model, _) => return None,
            (Source::Parameters, Some(parameters)) => (parameters.clone(), None),
            _ => (self.pair.data(), Some(self.pair.clone())),
        };
        Some(Question { data, pair, names: self.names.clone() })
    }

    pub fn ui(&mut self, ui: &mut Ui, layout: &Layout, selection: &[usize], model: Option<&Path>) -> Option<Request> {
        ui.horizontal(|ui| {
            for (source, title, tip) in [
                (Source::Sizes, "Sizes", "Judge two objects, given their sizes and clearances"),
                (Source::Parameters, "LB, UB, P", "Advanced: give the formulations' parameters directly"),
                (Source::Model, "Model file", "Judge any small mixed-binary model in LP or MPS form"),
            ] {
                ui.selectable_value(&mut self.source, source, title).on_hover_text(tip);
            }
        });
        ui.separator();
        ui.spacing_mut().interact_size.y = 22.0;
        match self.source {
            Source::Sizes => {
                self.sizes(ui);
                self.selection_button(ui, layout, selection);
            }
            Source::Parameters => self.parameters(ui),
            Source::Model => return model_form(ui, model),
        }
        ui.add_space(8.0);
        hypotheses(ui, &self.question()?.data);
        ui.add_space(8.0);
        examples(ui).map(Request::Example)
    }

    fn sizes(&mut self, ui: &mut Ui) {
        let before = self.pair.clone();
        let Pair { region, bodies } = &mut self.pair;
        let speed = drag_speed(&region[X]);
        table("region").show(ui, |ui| {
            heads(ui, ["Width", "Height"]);
            ui.label("Region");
            for (length, side) in region.iter_mut().zip(["width", "height"]) {
                field(ui, &format!("Region {side}"), length, Allowed::Positive, speed);
            }
        });
        table("objects").show(ui, |ui| {
            let titles = [0, 1].map(|k| {
                if self.names[k] == (k + 1).to_string() {
                    format!("Object {}", k + 1)
                } else {
                    format!("{}: {}", k + 1, self.names[k])
                }
            });
            heads(ui, titles.each_ref().map(String::as_str));
            for (title, part, axis) in
                [("Width", 0, X), ("Height", 0, Y), ("Left", 1, X), ("Right", 2, X), ("Bottom", 1, Y), ("Top", 2, Y)]
            {
                let (kind, allowed) =
                    if part == 0 { ("", Allowed::Positive) } else { (" clearance", Allowed::NotNegative) };
                if (part, axis) == (1, X) {
                    ui.label(RichText::new("Clearances").size(12.0).weak());
                    ui.end_row();
                }
                ui.label(title);
                for (index, Body { size, low, high }) in bodies.iter_mut().enumerate() {
                    let name = format!("{title}{kind} of object {}", index + 1);
                    field(ui, &name, &mut [size, low, high][part][axis], allowed, speed);
                }
                ui.end_row();
            }
        });
        if self.pair != before {
            self.parameters = None;
        }
    }

    fn selection_button(&mut self, ui: &mut Ui, layout: &Layout, selection: &[usize]) {
        let items: Vec<_> = selection.iter().filter_map(|&index| layout.items.get(index)).collect();
        ui.add_space(4.0);
        let button = Button::new((Atom::grow(), "Use the two selected items", Atom::grow()))
            .min_size(vec2(ui.available_width(), 24.0));
        let response = (ui.add_enabled(items.len() == 2, button))
            .on_hover_text("Copy their sizes and clearances, as they are turned, and the room")
            .on_disabled_hover_text("Select exactly two items in Design first");
        if let (true, &[first, second]) = (response.clicked(), &items[..]) {
            let exact = |length: Length| Rational::from(length.ticks()) / Rational::from(layout.unit.one().ticks());
            let footprints = [first, second].map(|item| item.standing());
            // An open strip is given enough height for either object to stand above the other.
            let stacked = footprints[0].extent(Y) + footprints[1].extent(Y);
            let height = layout.room.height.unwrap_or(layout.height().max(stacked * 2));
            let bodies = footprints.map(|it| Body {
                size: it.size.map(exact),
                low: it.low.map(exact),
                high: it.high.map(exact),
            });
            self.set_pair(Pair { region: [layout.room.width, height].map(exact), bodies });
            self.names = [first.name.clone(), second.name.clone()];
            ui.ctx().request_repaint();
        }
    }

    fn parameters(&mut self, ui: &mut Ui) {
        let before = self.parameters.clone().unwrap_or_else(|| self.pair.data());
        let mut data = before.clone();
        let speed = drag_speed(&self.pair.region[X]);
        table("parameters").show(ui, |ui| {
            heads(ui, ["s = x", "s = y"]);
            for (symbol, values) in [("LB", &mut data.lb), ("UB", &mut data.ub), ("P", &mut data.margin)] {
                for (k, values) in values.iter_mut().enumerate() {
                    let index = if symbol == "P" { ["1_2", "2_1"][k] } else { ["1", "2"][k] };
                    ui.label(math(&format!("{symbol}_{index}_s"), 13.0, ui.visuals().text_color()));
                    for s in AXES {
                        let name = format!("{symbol} {}{}", index.replace('_', ""), ["x", "y"][s]);
                        field(ui, &name, &mut values[s], Allowed::Any, speed);
                    }
                    ui.end_row();
                }
            }
        });
        widgets::hint(
            ui,
            "LB and UB bound each centre. P is the least distance between the centres when one object precedes the \
             other.",
        );
        if data != before {
            self.parameters = Some(data);
        }
    }
}

fn table(name: &str) -> Grid {
    Grid::new(name).min_col_width(74.0).spacing([6.0, 4.0]).min_row_height(20.0)
}

fn heads(ui: &mut Ui, titles: [&str; 2]) {
    ui.label("");
    for title in titles {
        ui.add_sized([FIELD_WIDTH, 16.0], Label::new(RichText::new(title).size(12.0).weak()).truncate());
    }
    ui.end_row();
}

/// A few hundred points of dragging cross the region, in round steps.
fn drag_speed(width: &Rational) -> f64 {
    10f64.powf((approximate(width) / 100.0).log10().round()) / 2.0
}

/// A number to drag or type. What is typed is kept exactly, even `1/3`.
fn field(ui: &mut Ui, name: &str, value: &mut Rational, allowed: Allowed, speed: f64) {
    let (shown, typed) = (rational::readable(value), RefCell::new(None));
    let before = approximate(value);
    let mut dragged = before;
    let drag = DragValue::new(&mut dragged).speed(speed).update_while_editing(false).clip_text(true);
    let drag = drag.custom_formatter(|_, _| shown.clone()).custom_parser(|text| {
        typed.replace(Some(rational::parse(&text.replace(',', "."))).filter(|_| text != shown));
        None
    });
    // A long number must not widen the table.
    let (rect, _) = ui.allocate_exact_size(vec2(FIELD_WIDTH, 22.0), egui::Sense::hover());
    let layout = egui::Layout::centered_and_justified(egui::Direction::LeftToRight);
    let mut cell = ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(rect).layout(layout));
    cell.shrink_clip_rect(rect.expand(1.0));
    cell.add(drag)
        .accessible_name(name)
        .on_hover_text(format!("{name}: {shown}. Drag, or type a number such as 2.5 or 7/3"));

    let admit = |new: Rational| match allowed {
        Allowed::Positive if new <= Rational::ZERO => Err("it must be more than zero".to_owned()),
        Allowed::NotNegative if new < Rational::ZERO => Err("it cannot be negative".to_owned()),
        _ if rational::magnitude(&new) > LARGEST.into() => Err("the number is too large".to_owned()),
        _ => Ok(new),
    };
    match typed.take().map(|parsed| parsed.and_then(admit)) {
        Some(Ok(new)) => *value = new,
        Some(Err(cause)) => messages::remark(ui.ctx(), format!("{name} was not changed: {cause}.")),
        None if dragged != before => {
            let floor = if matches!(allowed, Allowed::NotNegative) { 0.0 } else { f64::MIN };
            if let Ok(new) = rational::parse(&dragged.max(floor).to_string()).and_then(admit) {
                *value = new;
            }
        }
        None => return,
    }
    ui.ctx().request_repaint();
}

fn hypotheses(ui: &mut Ui, data: &PairData<Rational>) {
    let palette = Palette::of(ui.ctx());
    widgets::section(ui, "Hypotheses: P < UB − LB")
        .on_hover_text("Each says that one object has room to precede the other");
    ui.scope(|ui| {
        (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing.y) = (18.0, 2.0);
        for hypothesis in ideal::hypotheses(data) {
            let (way, relation) = (hypothesis.way, hypothesis.relation());
            let (sign, color, state) = match relation {
                '<' => ("✓", palette.good, "holds"),
                '=' => ("=", palette.weak, "just fits"),
                _ => ("✗", palette.notice, "fails"),
            };
            let place = format!("{} {} {}", way.leader + 1, ["left of", "below"][way.axis], way.follower() + 1);
            let numbers =
                format!("{} {relation} {}", notation::number(&hypothesis.margin), notation::number(&hypothesis.room));
            ui.horizontal(|ui| {
                ui.label(&place);
                ui.add_space(74.0 - ui.min_rect().width());
                let verdict = ui.label(RichText::new(format!("{sign} {state}")).color(color));
                if relation == '=' {
                    verdict
                        .on_hover_text("The strict hypothesis fails, but the proof for all sizes covers equality too");
                }
                ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                    ui.add(Label::new(RichText::new(numbers).weak()).truncate());
                });
            });
        }
    });
    if !ideal::second_hypothesis(data) {
        widgets::warning(
            ui,
            "No sizes give these numbers: here a precedence loosens a bound. RU's theorem needs that never to happen.",
        );
    }
}

fn examples(ui: &mut Ui) -> Option<Example> {
    widgets::section(ui, "Load a counterexample");
    let button = |ui: &mut Ui, example: Example| {
        let (title, tip) = match example {
            Example::SbL => ("SB-L", "The paper's fractional vertex for two 2 × 2 squares"),
            Example::StaticBounds => {
                ("Static bounds", "The same squares: plain bounds cost every formulation its idealness")
            }
            Example::Ru => ("RU", "Parameters that meet all four hypotheses, for which RU is still not ideal"),
        };
        let response = ui.add(Button::new(title).min_size(vec2(64.0, 24.0)));
        response
            .accessible_name(format!("Load the {title} counterexample"))
            .on_hover_text(tip)
            .clicked()
            .then_some(example)
    };
    ui.horizontal(|ui| Example::ALL.map(|example| button(ui, example))).inner.into_iter().flatten().next()
}

fn model_form(ui: &mut Ui, model: Option<&Path>) -> Option<Request> {
    widgets::hint(
        ui,
        format!(
            "A mixed-binary model in LP or MPS form, of at most {MOST_VARIABLES} variables and {MOST_ROWS} rows. \
             Its numbers are read exactly, and its objective is ignored."
        ),
    );
    let mut request = None;
    ui.horizontal(|ui| {
        if ui.add(widgets::primary_button(ui, "Open a model…")).on_hover_text("Choose an LP or MPS file").clicked() {
            request = Some(Request::ChooseModel);
        }
        let again = (ui.add_enabled(model.is_some(), Button::new("Read again")))
            .on_hover_text("Judge the file as it is now")
            .on_disabled_hover_text("Open a model from a file first");
        if again.clicked() {
            request = model.map(|path| Request::ReadModel(path.to_owned()));
        }
    });
    if let Some(path) = model {
        widgets::hint(ui, path.display().to_string());
    }
    request
}
