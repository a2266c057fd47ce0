//! One node of the search tree: the decisions that lead to it, its relaxation, and why it ended as it did.

use super::picture;
use crate::files::reading::text::shortened;
use crate::formulation::{Formulation, PairVariable, RowKind, WAYS};
use crate::ideal::notation::{Span, decimal, place, spans};
use crate::solve::experiment::{Run, Study};
use crate::solve::{Branch, Conflict, Fate, TreeNode};
use crate::stop::Stop;
use crate::ui::figure::{Ink, Sketch};
use crate::ui::kit::theme::Palette;
use crate::ui::kit::{notation, widgets};
use crate::ui::shell::background::Task;
use egui::text::{LayoutJob, TextFormat};
use egui::{FontId, Label, ScrollArea, Sense, Ui};
use std::sync::Arc;

#[derive(Default)]
pub struct NodePanel {
    /// For a node that was closed without a point: the LP under its decisions alone.
    plain: Option<(usize, Task<Option<Vec<f64>>>)>,
}

/// The nodes from the root down to this one.
pub fn ancestry(nodes: &[TreeNode], node: usize) -> Vec<usize> {
    let mut path: Vec<usize> = std::iter::successors(Some(node), |&it| Some(nodes[it].branch?.parent)).collect();
    path.reverse();
    path
}

fn variable(study: &Study, column: usize) -> String {
    study.indicator(column).map_or(String::new(), |(pair, index)| {
        let [i, j] = pair.labels();
        study.model.options.formulation.variable_name(PairVariable::Indicator(index), [&i, &j])
    })
}

/// `d_1_2_x = 1`
pub fn decision(study: &Study, branch: Branch) -> String {
    format!("{} = {}", variable(study, branch.column), u8::from(branch.value))
}

fn name(run: &Run, study: &Study, object: usize) -> String {
    study.problem.objects[object].target.map_or("a wall".to_owned(), |it| shortened(run.instance.layout.name(it), 20))
}

/// `A left of B`
pub fn meaning(run: &Run, study: &Study, branch: Branch) -> String {
    let Some((pair, index)) = study.indicator(branch.column) else { return String::new() };
    let [i, j] = pair.objects.map(|it| name(run, study, it));
    format!("{i} {} {j}", relation(study, index, branch.value))
}

/// `1 left/above 2`
pub fn brief_meaning(study: &Study, branch: Branch) -> String {
    let Some((pair, index)) = study.indicator(branch.column) else { return String::new() };
    let [i, j] = pair.objects.map(|object| object + 1);
    format!("{i} {} {j}", relation(study, index, branch.value).replace(" of", "").replace(" or ", "/"))
}

/// In SU a zero only withholds a demand, where in RU it denies the precedence.
fn relation(study: &Study, indicator: usize, value: bool) -> String {
    let formulation = study.model.options.formulation;
    if !formulation.is_unary() {
        let ways: Vec<&str> = WAYS.into_iter().filter(|way| way.code()[indicator] == value).map(place).collect();
        return ways.join(" or ");
    }
    let denial = if formulation == Formulation::Su { "not kept " } else { "not " };
    format!("{}{}", if value { "" } else { denial }, place(WAYS[indicator]))
}

/// From a cost on the problem's grid.
fn cost(run: &Run, study: &Study, on_grid: f64) -> String {
    run.bound_text(study.problem.fractional_cost(on_grid))
}

/// A few words for the drawing of the tree.
pub fn outcome(run: &Run, study: &Study, node: &TreeNode) -> (Ink, String) {
    let bound = cost(run, study, node.bound);
    match (node.fate, node.found) {
        (Fate::Branched { .. }, None) => (Ink::Accent, format!("≥ {bound}")),
        (Fate::Branched { .. }, Some(_)) => (Ink::Good, format!("≥ {bound} ★")),
        (_, Some(found)) => (Ink::Good, format!("★ layout: {}", cost(run, study, found))),
        (Fate::Conflict(_), _) => (Ink::Notice, "✗ conflict".to_owned()),
        (Fate::NoPoint, _) => (Ink::Weak, "✗ empty LP".to_owned()),
        (Fate::Outbid | Fate::Inherited, _) => (Ink::Weak, format!("✗ bound {bound}")),
        (Fate::Settled | Fate::Layout, _) => (Ink::Weak, "✗ no better".to_owned()),
    }
}

fn broken_row(run: &Run, study: &Study, row: usize) -> String {
    let pair = study.model.pairs.iter().find(|pair| pair.rows.contains(&row));
    let names = pair.map(|pair| pair.objects.map(|object| name(run, study, object)));
    match (study.model.rows.get(row).map(|row| row.kind), names) {
        (Some(RowKind::Lower(way) | RowKind::Upper(way) | RowKind::Precedence(way)), Some([i, j])) => {
            format!("a row for “{i} {} {j}” cannot hold", place(way))
        }
        (_, Some([i, j])) => format!("{i} and {j} have no way left to be apart"),
        (Some(RowKind::SequencePair), _) => "a sequence-pair row cannot hold".to_owned(),
        (Some(RowKind::Nearness), _) => "two things end up too far apart".to_owned(),
        _ => "the cost comes out too high".to_owned(),
    }
}

/// `plain` is the value of the LP under the node's decisions alone.
fn story(run: &Run, study: &Study, node: &TreeNode, plain: Option<f64>) -> Vec<Span> {
    let bound = cost(run, study, node.bound);
    let best = node.incumbent.map(|best| cost(run, study, best));
    let aim = best.as_ref().map_or("To fit the room".to_owned(), |best| format!("To beat {best}"));
    let mut text =
        best.as_ref().map_or("No layout is known yet. ".to_owned(), |it| format!("The best so far is {it}. "));
    text += &match node.fate {
        Fate::Branched { .. } => format!("After propagation the bound is {bound}, so a better layout may follow."),
        Fate::Layout => {
            "Every indicator of its LP is whole, so nothing that follows is better than that point.".to_owned()
        }
        Fate::Outbid => format!("After propagation its LP gives {bound}, which leaves no room to beat that."),
        Fate::Inherited => format!(
            "Its parent's bound after propagation, {bound}, leaves no room to beat that now, so it needs no LP."
        ),
        Fate::NoPoint => format!("{aim}, its LP would need a point within the propagated bounds, and has none."),
        Fate::Settled => "Every indicator is fixed, and they give no better layout.".to_owned(),
        Fate::Conflict(conflict) => {
            let cause = match conflict {
                Conflict::Row(row) => broken_row(run, study, row),
                Conflict::Learned => "they repeat a conflict that the search met earlier".to_owned(),
                Conflict::Implied => "one is forced both ways".to_owned(),
                Conflict::Everywhere => "they fail, as the search has shown that any will".to_owned(),
            };
            format!("{aim}, the decisions force other indicators, until {cause}. No LP is needed.")
        }
    };
    if let Some(found) = node.found {
        text += &format!(" A layout of {} is found here.", cost(run, study, found));
    }
    if let Some(plain) = plain {
        text += &format!(
            " Without propagation, the LP with these decisions is the one drawn here, and gives {}.",
            run.bound_text(study.cost(plain))
        );
    }
    let Fate::Branched { column, value } = node.fate else { return vec![Span::plain(&text)] };
    let state = value.map_or("is still open".to_owned(), |value| format!("is {} in its LP", decimal(value)));
    [vec![Span::plain(&text)], spans(&format!(" {} {state}, and is branched on.", variable(study, column)))].concat()
}

impl NodePanel {
    fn plain_relaxation(&mut self, ui: &Ui, study: &Arc<Study>, node: usize, path: &[Branch]) -> Option<&[f64]> {
        self.plain.take_if(|(known, _)| *known != node);
        let (_, task) = self.plain.get_or_insert_with(|| {
            let (study, path) = (study.clone(), path.to_vec());
            (node, Task::spawn(ui.ctx(), move |stop: &Stop, send| send(study.relaxation_at(&path, stop))))
        });
        task.poll();
        task.latest.as_ref()?.as_deref()
    }

    pub fn ui(&mut self, ui: &mut Ui, run: &Run, study: &Arc<Study>, index: usize) {
        let (nodes, palette, cost_column) = (&run.findings.nodes, Palette::of(ui.ctx()), study.model.cost_column());
        let path: Vec<Branch> = ancestry(nodes, index).into_iter().filter_map(|node| nodes[node].branch).collect();
        let node = &nodes[index];
        let own =
            (node.centres.len() == cost_column).then(|| node.centres.iter().map(|it| it * study.model.scale.length));
        let own: Option<Vec<f64>> = own.map(Iterator::collect);
        let plain = if own.is_none() { self.plain_relaxation(ui, study, index, &path) } else { None };

        let area = ui.available_rect_before_wrap();
        let [mut words, mut decisions, mut drawing] = widgets::columns(ui, [1.5, 1.0, 1.0]);
        ui.advance_cursor_after_rect(area);
        let format = TextFormat::simple(FontId::proportional(12.0), palette.text);
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(&mut words, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            widgets::section(ui, &format!("What became of node {}", index + 1));
            let mut job = LayoutJob::default();
            notation::append(&mut job, &story(run, study, node, plain.map(|values| values[cost_column])), &format);
            ui.add(Label::new(job).wrap());
        });
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show(&mut decisions, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            widgets::section(ui, if path.is_empty() { "The root: no decision yet" } else { "Its path" });
            for &branch in &path {
                let mut job = notation::math(&format!("{}  ", decision(study, branch)), 12.0, palette.weak);
                notation::append(&mut job, &[Span::plain(&meaning(run, study, branch))], &format);
                ui.add(Label::new(job).wrap());
            }
        });
        if let Some(centres) = own.as_deref().or(plain) {
            draw(&mut drawing, run, study, index, centres);
        }
    }
}

fn draw(ui: &mut Ui, run: &Run, study: &Study, index: usize, centres: &[f64]) {
    let mut sketch =
        Sketch::new(ui, &format!("The relaxation at node {}", index + 1), ui.available_size(), Sense::hover());
    let (blocks, node) = (picture::blocks_at(run, study, centres), &run.findings.nodes[index]);
    let best = node.found.or(node.incumbent).map(|best| study.problem.fractional_cost(best));
    let floor = picture::draw(&mut sketch, &run.instance.layout, study.problem.length(study.ceiling), &blocks);
    floor.labels(&mut sketch, &blocks);
    if let Some(best) = best.filter(|_| run.objective().is_height()) {
        picture::mark_cost(&mut sketch, &floor, run, "best", best, false);
    }
    sketch.finish("The items stand where the node's LP puts them. Pairs with fractional indicators may overlap.");
}
