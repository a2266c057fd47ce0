//! Formulations as mathematics, side by side, under two rectangles and indicators that can be moved by hand.

mod picture;
mod rows;

use super::explanation;
use super::page::compact;
use crate::formulation::{Formulation, WAYS, Way};
use crate::ideal::Variant;
use crate::ideal::bench::{Bench, LONGEST_SIDE, Side, State};
use crate::ideal::notation::{decimal, place};
use crate::layout::AXES;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::{notation, widgets};
use egui::{Button, Label, ScrollArea, Slider, Ui, vec2};

/// The order of the Gray code: neighbours differ in one digit.
const GRAY_ORDER: [Way; 4] = [WAYS[0], WAYS[2], WAYS[1], WAYS[3]];
const CONTROLS_WIDTH: f32 = 168.0;
const INDICATOR_STEP: f64 = 0.05;
/// The least height of the rows. In a smaller window the whole bench scrolls.
const LEAST_SHEET_HEIGHT: f32 = 150.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Writing {
    /// Each kind of row once.
    Compact,
    #[default]
    Symbols,
    Numbers,
}

#[derive(Default)]
pub struct BenchView {
    writing: Writing,
    rows: rows::Sheet,
    /// The object in hand, and its centre's offset from the pointer.
    held: Option<(usize, [f64; 2])>,
}

impl BenchView {
    pub fn new(writing: Writing) -> Self {
        Self { writing, ..Self::default() }
    }

    /// In a lesson the formulations are `fixed`, since its conclusions name them.
    pub fn ui(&mut self, ui: &mut Ui, bench: &mut Bench, fixed: bool) {
        let before = bench.clone();
        let [width, height] = ui.available_size().into();
        ScrollArea::vertical().id_salt("bench").auto_shrink(false).show(ui, |ui| {
            if bench.sides.len() == 1 && width >= 2.0 * (CONTROLS_WIDTH + 60.0) {
                // One formulation leaves half the stage for its rows.
                let [mut left, mut right] = widgets::columns(ui, [1.0, 1.0]);
                self.side(&mut left, bench, 0, fixed, (width / 2.0 - 20.0).min(height - 210.0).clamp(120.0, 420.0));
                self.sheet(&mut right, bench);
                ui.advance_cursor_after_rect(left.min_rect().union(right.min_rect()));
            } else {
                let length = (width / 2.0 - CONTROLS_WIDTH - 20.0).min(height - 500.0).clamp(124.0, 300.0);
                ui.columns(bench.sides.len(), |uis| {
                    uis.iter_mut().enumerate().for_each(|(at, ui)| self.side(ui, bench, at, fixed, length))
                });
                self.sheet(ui, bench);
            }
        });
        if *bench != before {
            ui.ctx().request_repaint();
        }
    }

    /// The controls go beside the picture if they fit there.
    fn side(&mut self, ui: &mut Ui, bench: &mut Bench, index: usize, fixed: bool, length: f32) {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.horizontal_wrapped(|ui| {
            heading(ui, &mut bench.sides[index], index, fixed);
            if fixed {
                verdict(ui, bench, &bench.sides[index]);
            }
        });
        if !fixed {
            verdict(ui, bench, &bench.sides[index]);
        }
        let beside = ui.available_width() >= length + CONTROLS_WIDTH + 6.0;
        let contents = |ui: &mut Ui| {
            picture::show(ui, bench, index, length, &mut self.held);
            ui.vertical(|ui| controls(ui, &mut bench.sides[index], index));
        };
        let _ = if beside { ui.horizontal_top(contents) } else { ui.vertical(contents) };
    }

    fn sheet(&mut self, ui: &mut Ui, bench: &Bench) {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.horizontal_wrapped(|ui| {
            let writings =
                [(Writing::Compact, "Compact"), (Writing::Symbols, "Symbols"), (Writing::Numbers, "Numbers")];
            widgets::segmented(ui, &mut self.writing, &writings);
            if self.writing != Writing::Compact {
                rows::legend(ui, bench.sides.len() > 1);
            }
        });
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(LEAST_SHEET_HEIGHT);
        area.show(ui, |ui| match self.writing {
            Writing::Compact => ui.columns(bench.sides.len(), |columns| {
                columns.iter_mut().zip(&bench.sides).for_each(|(ui, side)| compact(ui, side.variant(), 14.0));
            }),
            writing => {
                ui.add(Label::new(notation::math(&values(bench), 12.0, ui.visuals().weak_text_color())).wrap());
                self.rows.ui(ui, bench, writing == Writing::Numbers);
            }
        });
    }
}

/// The centres, and the parameters that the rows are made of.
fn values(bench: &Bench) -> String {
    let data = bench.data();
    let point = |name: &str, [x, y]: [f64; 2]| format!("{name} = ({}, {})", decimal(x), decimal(y));
    let each = |names: [&str; 2], values: [[f64; 2]; 2]| [0, 1].map(|k| point(names[k], values[k])).to_vec();
    let parameter = |(symbol, names, values): (&str, [&str; 2], [[f64; 2]; 2])| {
        let is_uniform = values.as_flattened().iter().all(|it| *it == values[0][0]);
        if is_uniform { vec![format!("{symbol} = {}", decimal(values[0][0]))] } else { each(names, values) }
    };
    let parameters =
        [("LB", ["LB_1", "LB_2"], data.lb), ("UB", ["UB_1", "UB_2"], data.ub), ("P", ["P_1_2", "P_2_1"], data.margin)];
    let all = each(["c_1", "c_2"], bench.centres).into_iter().chain(parameters.into_iter().flat_map(parameter));
    all.map(|text| text.replace(' ', "\u{a0}")).collect::<Vec<_>>().join("      ")
}

fn heading(ui: &mut Ui, side: &mut Side, index: usize, fixed: bool) {
    if fixed {
        ui.label(widgets::strong(side.variant().title())).on_hover_text(explanation(side.formulation));
        return;
    }
    let (mut formulation, place) = (side.formulation, ["left", "right"][index]);
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.spacing_mut().button_padding.x = 6.0;
    for choice in Formulation::ALL {
        let button = ui.selectable_value(&mut formulation, choice, choice.title());
        button.accessible_name(format!("{} on the {place}", choice.title())).on_hover_text(explanation(choice));
    }
    ui.add_space(6.0);
    (ui.checkbox(&mut side.static_bounds, "Static bounds").accessible_name(format!("Static bounds on the {place}")))
        .on_hover_text("Plain bounds replace the eight rows that move with the indicators");
    if formulation != side.formulation {
        let switches = side.switches();
        let way = WAYS.into_iter().rev().max_by(|a, b| switches[a.index()].total_cmp(&switches[b.index()]));
        *side = Side::choosing(Variant { formulation, ..side.variant() }, way.unwrap_or(WAYS[0]));
    }
}

fn controls(ui: &mut Ui, side: &mut Side, index: usize) {
    let (formulation, place_name) = (side.formulation, ["left", "right"][index]);
    let spacing = ui.spacing_mut();
    (spacing.item_spacing, spacing.interact_size.y, spacing.slider_width) = (vec2(3.0, 2.0), 18.0, 88.0);
    spacing.button_padding = vec2(3.0, 1.0);
    // Laid out as the unit square of the two digits, with the first along x.
    for row in [[GRAY_ORDER[3], GRAY_ORDER[2]], [GRAY_ORDER[0], GRAY_ORDER[1]]] {
        ui.horizontal(|ui| {
            for way in row {
                let choice = Side::choosing(side.variant(), way);
                let code: String = choice.binaries().iter().map(f64::to_string).collect();
                let word = place(way).trim_end_matches(" of");
                let text = egui::RichText::new(format!("{code} {word}")).size(12.0);
                let button = ui.add(Button::new(text).selected(choice == *side).min_size(vec2(80.0, 20.0)));
                if button.accessible_name(format!("Choose {word} on the {place_name}")).clicked() {
                    *side = choice;
                }
            }
        });
    }
    let palette = Palette::of(ui.ctx());
    for (number, variable) in formulation.auxiliaries().enumerate() {
        let (name, value) = (formulation.variable_name(variable, ["1", "2"]), &mut side.indicators[number]);
        let row = ui.horizontal(|ui| {
            let flip = Button::new(notation::math(&name, 13.0, palette.text)).min_size(vec2(38.0, 18.0));
            let flipped = ui.add(flip).accessible_name(format!("Flip {name} on the {place_name}")).clicked();
            if flipped {
                *value = 1.0 - value.round();
            }
            let slider = Slider::new(value, 0.0..=1.0).step_by(INDICATOR_STEP).show_value(false).smart_aim(false);
            let slid = ui.add(slider).accessible_name(format!("{name} on the {place_name}")).changed();
            ui.label(egui::RichText::new(decimal(*value)).size(12.0));
            flipped || slid
        });
        if row.inner && number < formulation.indicator_count() {
            side.settle_product();
        }
    }
}

/// What the rows say to the two as they stand. It is shown above the picture, where no tooltip covers it.
fn verdict(ui: &mut Ui, bench: &Bench, side: &Side) {
    let (broken, palette) = (bench.count(side, State::Broken), Palette::of(ui.ctx()));
    let text = match (broken, bench.overlap()) {
        (0, 0.0) => "Accepted: all rows hold".to_owned(),
        (0, depth) => format!("Accepted: all rows hold, though the two overlap by {}", decimal(depth)),
        _ => format!("Refused: {}", widgets::counted(broken, "broken row")),
    };
    let color = if broken == 0 { palette.good } else { palette.broken };
    ui.add(Label::new(egui::RichText::new(text).size(12.0).color(color)).truncate());
}

/// The region's and the objects' sizes.
pub fn sizes(ui: &mut Ui, bench: &mut Bench) {
    let before = bench.clone();
    egui::Grid::new("bench sizes").show(ui, |ui| {
        let mut row = |name: &str, lengths: &mut [i32; 2], range: &dyn Fn(usize) -> std::ops::RangeInclusive<i32>| {
            ui.label(name);
            for s in AXES {
                let field = widgets::whole_number(ui, &mut lengths[s]).range(range(s));
                ui.add(field).accessible_name(format!("{name} {}", ["width", "height"][s]));
            }
            ui.end_row();
        };
        row("Region", &mut bench.region, &|s| before.sizes[0][s].max(before.sizes[1][s])..=LONGEST_SIDE);
        for (name, size) in ["Object 1", "Object 2"].into_iter().zip(&mut bench.sizes) {
            row(name, size, &|s| 1..=before.region[s]);
        }
    });
    if *bench != before {
        (0..2).for_each(|object| bench.place(object, bench.centres[object]));
    }
}
