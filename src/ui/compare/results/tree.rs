//! The search tree, from its root on the left, to step through in the order in which it was searched.

use super::node::{self, NodePanel};
use crate::solve::experiment::{Run, Study};
use crate::solve::{Branch, Fate, TreeNode};
use crate::ui::figure::{Ink, Paint, Sketch, Type};
use crate::ui::kit::widgets;
use egui::{
    Button, Color32, FontId, Frame, Key, Margin, Modifiers, Panel, Pos2, Rect, ScrollArea, Sense, Ui, pos2, vec2,
};
use std::sync::Arc;

const RADIUS: f32 = 9.0;
/// For the words after a leaf.
const FATE_WIDTH: f32 = 92.0;
/// Of an edge, beside its words.
const EDGE_PADDING: f32 = 2.0 * RADIUS + 9.0;
/// With less, the symbols under an edge would run into the bound of the node before it.
const ROOM_FOR_SYMBOLS: f32 = 95.0;
const WORDS: Type = Type { size: 11.0, paint: Paint(Ink::Text, 1.0), bold: false, anchor: 1.0, turned: false };

#[derive(Default)]
pub struct TreeView {
    picked: usize,
    /// Whether the nodes after the picked one are still to come.
    stepping: bool,
    reveal: bool,
    panel: NodePanel,
}

/// A node's place in the drawing.
struct Spot {
    /// None for a child that the search has not visited.
    node: Option<usize>,
    branch: Option<Branch>,
    depth: usize,
    row: usize,
    parent_row: usize,
}

/// The child that is searched first stays on its parent's row, and each leaf ends a row.
fn spots(nodes: &[TreeNode]) -> Vec<Spot> {
    let (mut spots, mut row) = (Vec::new(), 0);
    let mut waiting = vec![Spot { node: Some(0), branch: None, depth: 0, row, parent_row: row }];
    while let Some(spot) = waiting.pop() {
        spots.push(Spot { row, ..spot });
        let Some((parent, Fate::Branched { column, .. })) = spot.node.map(|node| (node, nodes[node].fate)) else {
            row += 1;
            continue;
        };
        for branch in [false, true].map(|value| Some(Branch { parent, column, value })) {
            let node = nodes.iter().position(|node| node.branch == branch);
            waiting.push(Spot { node, branch, depth: spot.depth + 1, row, parent_row: row });
        }
    }
    spots
}

impl TreeView {
    pub fn stepper(&mut self, ui: &mut Ui, run: &Run) {
        let (count, mut step) = (run.findings.nodes.len(), self.picked + 1);
        let free = !ui.ctx().egui_wants_keyboard_input() && ui.memory(|memory| memory.top_modal_layer().is_none());
        for (sign, name, key, next) in
            [("◀", "Previous node", Key::ArrowLeft, step - 1), ("▶", "Next node", Key::ArrowRight, step + 1)]
        {
            let possible = (1..=count).contains(&next);
            let button = ui.add_enabled(possible, Button::new(sign)).accessible_name(name).on_hover_text(name);
            let pressed = free && ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
            if (button.on_disabled_hover_text("The search ends here").clicked() || pressed) && possible {
                step = next;
            }
        }
        ui.spacing_mut().slider_width = (ui.available_width() - 230.0).clamp(40.0, 260.0);
        ui.add(egui::Slider::new(&mut step, 1..=count.max(1)).show_value(false)).accessible_name("Step");
        if step != self.picked + 1 {
            (self.picked, self.stepping, self.reveal) = (step - 1, true, true);
        }
        let cut_off = count == TreeNode::MOST && run.latest().stats.nodes > count as u64;
        ui.weak(format!("{step} of {}{count}", if cut_off { "the first " } else { "" }));
        if self.stepping && ui.button("Whole tree").clicked() {
            self.stepping = false;
        }
    }

    pub fn ui(&mut self, ui: &mut Ui, run: &Run, study: &Arc<Study>) {
        let nodes = &run.findings.nodes;
        if nodes.is_empty() {
            widgets::hint(ui, "No node has been searched.");
            return;
        }
        self.picked = self.picked.min(nodes.len() - 1);
        let frame = Frame::new().inner_margin(Margin { top: 6, ..Margin::ZERO });
        let height = (ui.available_height() * 0.38).clamp(130.0, 180.0);
        let panel = Panel::bottom("tree node").frame(frame).resizable(true).default_size(height);
        panel.size_range(80.0..=(ui.available_height() - 80.0).max(80.0)).show(ui, |ui| {
            self.panel.ui(ui, run, study, self.picked);
        });
        let spots = spots(nodes);
        let [depth, rows] = spots.iter().fold([1; 2], |[depth, rows], it| [depth.max(it.depth), rows.max(it.row + 1)]);
        let room = ui.available_size() - vec2(FATE_WIDTH + 2.0 * RADIUS + 14.0, 16.0);
        let width = |text: String| ui.painter().layout_no_wrap(text, FontId::proportional(WORDS.size), Color32::WHITE);
        let branches = spots.iter().filter_map(|spot| spot.branch);
        let widest = branches.map(|it| width(node::brief_meaning(study, it)).size().x).fold(0.0, f32::max);
        let across = (room.x / depth as f32).min(190.0).max(widest + EDGE_PADDING);
        let pitch = vec2(across, (room.y / rows as f32).clamp(27.0, 48.0));
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let size = pitch * vec2(depth as f32, rows as f32) + vec2(FATE_WIDTH + 2.0 * RADIUS + 4.0, 6.0);
            let mut sketch = Sketch::new(ui, &format!("The search tree of {}", run.title()), size, Sense::hover());
            let origin = sketch.area.min + vec2(RADIUS + 4.0, pitch.y / 2.0 + 4.0);
            let path = node::ancestry(nodes, self.picked);
            for spot in &spots {
                let at = origin + pitch * vec2(spot.depth as f32, spot.row as f32);
                let from = origin + pitch * vec2(spot.depth as f32 - 1.0, spot.parent_row as f32);
                let has_come = |node: usize| !self.stepping || node <= self.picked;
                if let Some(branch) = spot.branch {
                    if !has_come(branch.parent) {
                        continue;
                    }
                    let on_path = spot.node.is_some_and(|node| path.contains(&node));
                    edge(&mut sketch, [from, at], on_path);
                    label(&mut sketch, at - vec2(RADIUS + 5.0, 8.0), run, study, branch, pitch.x - EDGE_PADDING);
                }
                match spot.node.filter(|&node| has_come(node)) {
                    Some(node) => self.node(ui, &mut sketch, at, run, study, node),
                    None => {
                        sketch.ring(at, RADIUS - 3.0, Ink::Weak.faded(0.6).pen(1.0));
                        sketch.text(at + vec2(RADIUS + 5.0, 0.0), "open", Ink::Weak.text(11.0));
                    }
                }
            }
            sketch.finish("Nodes are numbered in the order of the search. ≥ gives a bound, ★ a better layout, and ✗ why a node was closed.");
        });
    }

    fn node(&mut self, ui: &mut Ui, sketch: &mut Sketch, at: Pos2, run: &Run, study: &Study, index: usize) {
        let node = &run.findings.nodes[index];
        let (ink, words) = node::outcome(run, study, node);
        sketch.disc(at, RADIUS, Ink::Paper);
        sketch.disc(at, RADIUS, ink.faded(0.22));
        sketch.ring(at, RADIUS, ink.pen(1.2));
        sketch.text(at, &(index + 1).to_string(), Ink::Text.text(if index < 99 { 10.5 } else { 8.5 }).centred());
        let is_leaf = !matches!(node.fate, Fate::Branched { .. });
        sketch.text(
            at + vec2(RADIUS + 5.0, if is_leaf { 0.0 } else { 8.0 }),
            &words,
            ink.text(if is_leaf { 11.0 } else { 10.0 }),
        );
        let rect = Rect::from_center_size(at, vec2(2.0 * RADIUS + 4.0, 2.0 * RADIUS + 4.0));
        let spot = ui.interact(rect, ui.scope_id().with(index), Sense::CLICK);
        spot.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, format!("Node {}", index + 1)));
        if index == self.picked {
            sketch.ring(at, RADIUS + 2.5, Ink::Text.pen(1.6));
            if std::mem::take(&mut self.reveal) {
                ui.scroll_to_rect(rect.expand2(vec2(FATE_WIDTH, 14.0)), None);
            }
        }
        if spot.on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
            self.picked = index;
            ui.ctx().request_repaint();
        }
    }
}

fn edge(sketch: &mut Sketch, [from, to]: [Pos2; 2], on_path: bool) {
    let start = if from.y == to.y {
        vec![from + vec2(RADIUS, 0.0)]
    } else {
        vec![from + vec2(0.0, RADIUS), pos2(from.x, to.y)]
    };
    let pen = if on_path { Ink::Text.pen(1.8) } else { Ink::Weak.faded(0.55).pen(1.0) };
    sketch.line(start.into_iter().chain([to - vec2(RADIUS, 0.0)]), pen);
}

/// The decision in words. The objects go by their names if there is room, and else by their numbers.
fn label(sketch: &mut Sketch, end: Pos2, run: &Run, study: &Study, branch: Branch, room: f32) {
    let named = node::meaning(run, study, branch);
    let words = if sketch.width(&named, WORDS) <= room { named } else { node::brief_meaning(study, branch) };
    sketch.text(end, &words, WORDS);
    if room >= ROOM_FOR_SYMBOLS {
        sketch.math(end + vec2(0.0, 16.0), &node::decision(study, branch), Ink::Weak.text(11.0).ending());
    }
}
