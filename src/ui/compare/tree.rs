//! The top of the search tree, and one node's decision, bound and layout.

use super::relaxation::Study;
use crate::app::comparison::Entry;
use crate::formulation::WAYS;
use crate::solve::{Fate, TreeNode};
use crate::ui::theme::Palette;
use crate::ui::widgets;
use egui::{Rect, Sense, Stroke, Ui, vec2};

const LEVELS: f32 = 6.0;

pub fn show(ui: &mut Ui, entry: &Entry, study: &Study, picked: &mut Option<u32>) {
    let (palette, nodes) = (Palette::of(ui.ctx()), &entry.trace.nodes);
    let (area, _) = ui.allocate_exact_size(vec2(ui.available_width(), ui.available_height() * 0.3), Sense::hover());
    let place = |number: u32| {
        let (depth, first) = (number.ilog2(), 1 << number.ilog2());
        area.lerp_inside(vec2(((number - first) as f32 + 0.5) / first as f32, (depth as f32 + 0.5) / LEVELS))
    };
    let shown = picked.unwrap_or(1);
    for node in nodes.iter().filter(|node| node.number > 1) {
        let on_path = std::iter::successors(Some(shown), |number| (*number > 1).then_some(number / 2))
            .any(|number| number == node.number);
        let stroke =
            if on_path { Stroke::new(2.0, palette.accent) } else { Stroke::new(1.0, palette.weak.gamma_multiply(0.6)) };
        ui.painter().line_segment([place(node.number / 2), place(node.number)], stroke);
    }
    for node in nodes {
        let (at, painter) = (place(node.number), ui.painter());
        let spot =
            ui.interact(Rect::from_center_size(at, vec2(15.0, 15.0)), ui.scope_id().with(node.number), Sense::click());
        spot.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Node {}", node.number)));
        match node.fate {
            Fate::Branched => painter.circle_filled(at, 4.5, palette.accent),
            Fate::Pruned => painter.circle(at, 4.0, palette.panel, Stroke::new(1.3, palette.weak)),
            Fate::Integral => painter.rect_filled(Rect::from_center_size(at, vec2(9.0, 9.0)), 0, palette.good),
        };
        if node.number == shown || spot.hovered() || spot.has_focus() {
            painter.circle_stroke(at, 7.5, Stroke::new(1.5, palette.text));
        }
        if spot.on_hover_text(decision(study, node)).clicked() {
            *picked = Some(node.number);
        }
    }
    widgets::hint(ui, "● branched    ○ pruned    ■ a layout    Left sets a binary to 0, right to 1. Click a node.");
    let Some(node) = nodes.iter().find(|node| node.number == shown) else { return };
    ui.separator();
    ui.label(widgets::strong(decision(study, node)));
    let fate = match node.fate {
        Fate::Branched => "Its relaxation is fractional, so it was split again.",
        Fate::Integral => "Its relaxation is a whole layout.",
        Fate::Pruned => "Nothing below it can beat the best layout, so it was pruned.",
    };
    widgets::hint(ui, format!("Bound {}. {fate}", study.show_steps(node.bound)));
    if !node.centres.is_empty() {
        let (area, _) = ui.allocate_exact_size(ui.available_size().max(vec2(60.0, 60.0)), Sense::hover());
        study.draw(ui, area, &node.centres, node.bound);
    }
}

fn decision(study: &Study, node: &TreeNode) -> String {
    let pairs = &study.model.pairs;
    let Some(column) = node.column else { return "The root: nothing is decided yet".to_owned() };
    let pair = &pairs[pairs.partition_point(|pair| pair.first_column <= column) - 1];
    let (index, on, [i, j]) =
        (column - pair.first_column, node.number % 2 == 1, pair.objects.map(|object| study.name(object)));
    let words = |way: usize| ["left of", "right of", "below", "above"][way];
    if !study.model.options.formulation.is_unary() {
        let ways: Vec<&str> =
            WAYS.into_iter().filter(|way| way.code()[index] == on).map(|way| words(way.index())).collect();
        return format!("{i} is {} {j}", ways.join(" or "));
    }
    format!("{i} is {}{} {j}", if on { "" } else { "not kept " }, words(index))
}
