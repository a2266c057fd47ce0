//! A page of a lesson, and a formulation in its compact form.

use crate::files::teaching::latex::Rows;
use crate::files::teaching::lesson::Block;
use crate::ideal::Variant;
use crate::ideal::bench::Bench;
use crate::ideal::compact::{Line, compact_form, theorem};
use crate::ideal::notation::decimal;
use crate::layout::{X, Y};
use crate::ui::figure::{self, Floor, Ink, PAIR_INKS, Sketch};
use crate::ui::kit::camera::WorldRect;
use crate::ui::kit::theme::{self, Palette};
use crate::ui::kit::{notation, widgets};
use egui::{Frame, Label, Margin, RichText, ScrollArea, Sense, Ui, pos2, vec2};

/// Longer lines are hard to read.
const WIDEST: f32 = 900.0;
const TEXT_SIZE: f32 = 14.0;
const FORMULA_SIZE: f32 = 17.0;

pub fn show(ui: &mut Ui, title: &str, blocks: &[Block<String>]) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.set_max_width((ui.available_width() - 8.0).min(WIDEST));
        ui.spacing_mut().item_spacing.y = 10.0;
        for block in blocks {
            match block {
                Block::Heading(text) => drop(ui.label(RichText::new(text).font(theme::bold(15.0)))),
                Block::Text(text) => paragraph(ui, text),
                Block::Math(lines) => formulas(ui, title, lines, FORMULA_SIZE),
                Block::Table(rows) => table(ui, rows),
                Block::Form(formulation) => compact(ui, Variant::plain(*formulation), FORMULA_SIZE),
                Block::Margin(bench) => margin(ui, bench),
            }
        }
    });
}

fn paragraph(ui: &mut Ui, text: &str) {
    ui.add(Label::new(notation::math(text, TEXT_SIZE, ui.visuals().text_color())).wrap());
}

fn formulas(ui: &mut Ui, title: &str, lines: &[Line], size: f32) {
    notation::aligned(ui, lines, size);
    let rows = lines.iter().map(|[formula, remark]| (remark.replace('_', ""), formula.clone())).collect();
    figure::offer_rows(ui.ctx(), Rows { title: title.to_owned(), rows, verbatim: false });
}

pub fn compact(ui: &mut Ui, variant: Variant, size: f32) {
    let title = format!("{} in compact form", variant.title());
    ui.label(RichText::new(&title).font(theme::bold(size - 1.0)));
    widgets::hint(ui, "A row in k, l and s stands for four: k and l are 1 and 2 in either order, and s is x or y.");
    formulas(ui, &title, &compact_form(variant), size);
    widgets::card(ui).inner_margin(8).show(ui, |ui| paragraph(ui, &format!("Theorem. {}", theorem(variant))));
}

/// Each column is as wide as its longest cell, or else the long ones share what the short ones leave.
fn column_widths(wanted: &[f32], room: f32) -> Vec<f32> {
    let mut rising = wanted.to_vec();
    rising.sort_by(f32::total_cmp);
    let (mut left, mut most) = (room, f32::INFINITY);
    for (done, width) in rising.iter().enumerate() {
        let share = left / (rising.len() - done) as f32;
        most = if *width > share { most.min(share) } else { most };
        left -= width.min(share);
    }
    wanted.iter().map(|width| width.min(most)).collect()
}

fn table(ui: &mut Ui, rows: &[Vec<String>]) {
    const GAP: f32 = 18.0;
    const PADDING: Margin = Margin::symmetric(8, 4);
    let palette = Palette::of(ui.ctx());
    let cell = |row: usize, text: &str| notation::math(text, 13.0, if row == 0 { palette.weak } else { palette.text });
    let longest = |column: usize| {
        let widths = rows.iter().map(|cells| ui.painter().layout_job(cell(0, &cells[column])).size().x);
        widths.fold(0.0, f32::max).ceil() + 1.0
    };
    let wanted: Vec<f32> = (0..rows[0].len()).map(longest).collect();
    let widths = column_widths(&wanted, ui.available_width() - PADDING.sum().x - GAP * (wanted.len() - 1) as f32);
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (vec2(GAP, 0.0), 0.0);
        for (row, cells) in rows.iter().enumerate() {
            let fill = if row % 2 == 1 { palette.well } else { palette.panel };
            Frame::new().fill(fill).corner_radius(3).inner_margin(PADDING).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    for (text, &width) in cells.iter().zip(&widths) {
                        ui.vertical(|ui| {
                            ui.set_width(width.max(1.0));
                            ui.add(Label::new(cell(row, text)).wrap());
                        });
                    }
                });
            });
        }
    });
}

/// The first object stands at the left wall, and the second as near to it as the margin allows.
fn margin(ui: &mut Ui, bench: &Bench) {
    let size = vec2(ui.available_width().min(620.0), 240.0);
    let mut sketch = Sketch::new(ui, "The margin and the bounds of a pair", size, Sense::hover());
    let (data, region) = (bench.data(), WorldRect { min: [0.0; 2], max: bench.region.map(f64::from) });
    let across = [data.lb[0][X], data.lb[0][X] + data.margin[0][X]];
    let block = |k: usize| {
        figure::Block::around([across[k], bench.centres[k][Y]], bench.lengths(k), PAIR_INKS[k], ["1", "2"][k])
    };
    let (blocks, area) = ([0, 1].map(block), sketch.area - Margin { left: 17, right: 5, top: 7, bottom: 58 });
    let floor = Floor::draw(&mut sketch, area, &region, &blocks);
    floor.scale(&mut sketch, bench.region);
    floor.blocks(&mut sketch, &blocks);
    let at = |x: f64, y: f64| floor.camera.screen_from_world([x, y]);
    let [upper, lower] = [30.0, 50.0].map(|drop| floor.room.bottom() + drop);
    for (k, x) in across.into_iter().enumerate() {
        let centre = at(x, bench.centres[k][Y]);
        sketch.disc(centre, 2.5, Ink::Text);
        sketch.math(centre - vec2(0.0, 12.0), ["c_1", "c_2"][k], Ink::Text.text(13.0).centred());
        sketch.line([centre, pos2(centre.x, upper + 4.0)], Ink::Weak.pen(1.0).dashed());
    }
    let dimensions =
        [("LB_1_x", [0.0, across[0]], upper), ("P_1_2_x", across, upper), ("UB_2_x", [0.0, data.ub[1][X]], lower)];
    for (name, ends, y) in dimensions {
        let [from, to] = ends.map(|x| pos2(at(x, 0.0).x, y));
        sketch.line([from, to], Ink::Text.pen(1.0));
        for end in [from, to] {
            sketch.line([end - vec2(0.0, 4.0), end + vec2(0.0, 4.0)], Ink::Text.pen(1.0));
        }
        let text = format!("{name} = {}", decimal(ends[1] - ends[0]));
        sketch.tag(from.lerp(to, 0.5), &text, Ink::Text.text(12.0).centred());
    }
    sketch.finish("Hatched floor is clearance. Clearances may overlap each other, but no body.");
}
