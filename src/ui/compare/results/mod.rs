//! The runs of a comparison: together as a table, curves and a summary, and one at a time from the inside.

mod node;
mod picture;
mod plots;
mod relaxation;
mod summary;
mod table;
mod tree;

use crate::app::runs::comparison::Comparison;
use crate::files::models::model_writer;
use crate::files::teaching::lesson::{Subject, View};
use crate::files::teaching::results;
use crate::solve::experiment::{Metric, Run, Study, Summary};
use crate::solve::{Engine, Method, Settings};
use crate::ui::figure::{self, Ink};
use crate::ui::kit::widgets;
use egui::{Align, CentralPanel, ComboBox, Context, Frame, Layout, Margin, Panel, Ui};
use plots::{Grouping, Quantity};
use std::sync::Arc;

/// With less height than this, the table is seen in its own tab only.
const HEIGHT_FOR_TABLE: f32 = 560.0;
const VIEWS: [(View, &str); 7] = [
    (View::Table, "Table"),
    (View::Curves, "Curves"),
    (View::Summary, "Summary"),
    (View::Profile, "Profile"),
    (View::Layout, "Layout"),
    (View::Relaxation, "Relaxation"),
    (View::Tree, "Tree"),
];

#[derive(Default)]
pub struct Results {
    view: View,
    /// The run that the user chose. Without one, the view follows the latest to start.
    picked: Option<usize>,
    /// The run that a lesson wants picked.
    wanted: Option<Subject>,
    /// How many runs there were. Queueing more lets go of the picked one.
    known: usize,
    table: table::Table,
    grouping: Grouping,
    quantity: Quantity,
    against_nodes: bool,
    metric: Metric,
    inside: Option<Inside>,
}

/// One run's model, and what is picked in it.
struct Inside {
    run: Run,
    study: Arc<Study>,
    pair: relaxation::PairPicker,
    tree: tree::TreeView,
}

/// Each method has one colour everywhere.
fn ink(settings: &Settings) -> Ink {
    Ink::Series((settings.method as usize + 4) % 5)
}

impl Results {
    pub fn showing(view: View, wanted: Option<Subject>) -> Self {
        Self { view, wanted, ..Self::default() }
    }

    pub fn ui(&mut self, ui: &mut Ui, comparison: &mut Comparison, with_table: bool) {
        let count = comparison.runs().len();
        if std::mem::replace(&mut self.known, count) != count {
            let wanted = self.wanted.take();
            self.picked = wanted.and_then(|it| comparison.runs().iter().position(|run| it.covers(&run.settings)));
        }
        let shown = self.picked.or(comparison.latest_started()).unwrap_or(0);
        ui.horizontal(|ui| {
            widgets::segmented(ui, &mut self.view, &VIEWS);
            ui.with_layout(Layout::right_to_left(Align::Center), figure::export_button);
        });
        if with_table && self.view != View::Table && ui.available_height() >= HEIGHT_FOR_TABLE {
            let frame = Frame::new().inner_margin(Margin { top: 6, ..Margin::ZERO });
            let panel = Panel::bottom("runs table").frame(frame).resizable(true).default_size(180.0);
            panel.size_range(90.0..=ui.available_height() - 260.0).show(ui, |ui| self.table(ui, comparison, shown));
        }
        let frame = Frame::new().inner_margin(Margin { bottom: 4, ..Margin::ZERO });
        CentralPanel::default().frame(frame).show(ui, |ui| match self.view {
            View::Table => self.table(ui, comparison, shown),
            View::Curves => self.curves(ui, comparison.runs(), shown),
            View::Summary | View::Profile => self.summary(ui, comparison.runs()),
            View::Layout | View::Relaxation | View::Tree => self.one_run(ui, comparison.runs(), shown),
        });
        offer_files(ui.ctx(), comparison.runs(), &comparison.runs()[shown]);
    }

    fn table(&mut self, ui: &mut Ui, comparison: &mut Comparison, shown: usize) {
        self.picked = self.table.ui(ui, comparison, shown).or(self.picked);
    }

    fn curves(&mut self, ui: &mut Ui, runs: &[Run], shown: usize) {
        ui.horizontal(|ui| {
            widgets::menu(ui, "Quantity", &mut self.quantity, &Quantity::ALL);
            widgets::menu(ui, "Across", &mut self.against_nodes, &[(false, "against time"), (true, "against nodes")]);
            widgets::menu(ui, "Grouping", &mut self.grouping, &Grouping::ALL);
            self.case_menu(ui, runs, shown);
        });
        self.picked = plots::curves(ui, runs, shown, self.grouping, self.quantity, self.against_nodes).or(self.picked);
    }

    /// Curves of different instances or seeds would only tangle, so one case is shown at a time.
    fn case_menu(&mut self, ui: &mut Ui, runs: &[Run], shown: usize) {
        if runs.iter().all(|run| run.shares_case(&runs[0])) {
            return;
        }
        let case_name = case_namer(runs);
        let menu = ComboBox::from_id_salt("case").width(ui.available_width().min(240.0)).truncate();
        let menu = menu.selected_text(case_name(&runs[shown])).show_ui(ui, |ui| {
            let firsts = (0..runs.len()).filter(|&at| !runs[..at].iter().any(|run| run.shares_case(&runs[at])));
            for place in firsts {
                if ui.selectable_label(runs[place].shares_case(&runs[shown]), case_name(&runs[place])).clicked() {
                    self.picked = Some(place);
                }
            }
        });
        menu.response.accessible_name("Case");
    }

    fn summary(&mut self, ui: &mut Ui, runs: &[Run]) {
        let summary = Summary::of(runs.iter().filter(|run| !run.hidden));
        let metrics = [Metric::Nodes, Metric::Seconds, Metric::Gap].map(|metric| (metric, metric.title()));
        let metrics = &metrics[..if self.view == View::Profile { 2 } else { 3 }];
        if !metrics.iter().any(|(metric, _)| *metric == self.metric) {
            self.metric = Metric::Nodes;
        }
        ui.horizontal(|ui| {
            widgets::segmented(ui, &mut self.metric, metrics);
            widgets::menu(ui, "Grouping", &mut self.grouping, &Grouping::ALL);
            summary::scope(ui, &summary);
        });
        match self.view {
            _ if summary.lines.is_empty() => drop(widgets::hint(ui, "The summary grows as runs finish.")),
            View::Profile => plots::profile(ui, &summary, self.grouping, self.metric),
            _ => summary::spreads(ui, &summary, self.grouping, self.metric),
        }
    }

    fn one_run(&mut self, ui: &mut Ui, runs: &[Run], shown: usize) {
        let run = &runs[shown];
        let same = |inside: &Inside| inside.run.shares_case(run) && inside.run.settings == run.settings;
        if self.view != View::Layout && !self.inside.as_ref().is_some_and(same) {
            self.inside = Study::of(run).map(|study| Inside {
                run: run.clone(),
                study: Arc::new(study),
                pair: Default::default(),
                tree: Default::default(),
            });
        }
        ui.horizontal(|ui| {
            self.run_menu(ui, runs, shown);
            match (self.view, &mut self.inside) {
                (View::Relaxation, Some(inside)) => inside.pair.menu(ui, run, &inside.study),
                (View::Tree, Some(inside)) => inside.tree.stepper(ui, run),
                _ => {}
            }
        });
        match (self.view, &mut self.inside) {
            (View::Layout, _) => picture::best_layout(ui, run),
            (_, None) => drop(widgets::hint(ui, why_not(run))),
            (View::Tree, Some(inside)) => inside.tree.ui(ui, run, &inside.study),
            (_, Some(inside)) => inside.pair.ui(ui, run, &inside.study),
        }
        // Someone who is looking into a run is not moved on to the next.
        if ui.ui_contains_pointer() && ui.input(|input| input.pointer.any_click()) {
            self.picked.get_or_insert(shown);
        }
    }

    fn run_menu(&mut self, ui: &mut Ui, runs: &[Run], shown: usize) {
        let case_name = case_namer(runs);
        let one_case = runs.iter().all(|run| run.shares_case(&runs[0]));
        let name = |run: &Run| if one_case { run.title() } else { format!("{} · {}", run.title(), case_name(run)) };
        let menu = ComboBox::from_id_salt("run").width(if one_case { 150.0 } else { 230.0 }).truncate().height(320.0);
        let menu = menu.selected_text(name(&runs[shown])).show_ui(ui, |ui| {
            for (place, run) in runs.iter().enumerate() {
                if ui.selectable_label(place == shown, name(run)).clicked() {
                    self.picked = Some(place);
                }
            }
        });
        menu.response.accessible_name("Run");
    }
}

/// Names a case by its instance, and by whatever else differs among the runs.
fn case_namer(runs: &[Run]) -> impl Fn(&Run) -> String {
    let parts: [fn(&Run) -> String; 4] = [
        |run| format!("seed {}", run.settings.seed),
        |run| format!("{} start", run.instance.start.key()),
        |run| run.objective().key().to_owned(),
        table::limit_text,
    ];
    let differs = |part: &fn(&Run) -> String| runs.windows(2).any(|pair| part(&pair[0]) != part(&pair[1]));
    let telling: Vec<_> = parts.into_iter().filter(differs).collect();
    move |run| telling.iter().fold(run.instance.name.clone(), |name, part| format!("{name}, {}", part(run)))
}

fn why_not(run: &Run) -> &'static str {
    match (run.settings.method, run.settings.engine) {
        (Method::Auto, _) => "Auto solves no MILP, so it has no relaxation and no such tree.",
        (_, Engine::Highs) => "HiGHS keeps its relaxation and its tree to itself. Run the tree engine to see them.",
        _ if run.findings.end.is_none() => "The root relaxation is not solved yet.",
        _ => "There is nothing to draw: the root relaxation was not solved, or it has too many items to show.",
    }
}

fn offer_files(ctx: &Context, runs: &[Run], shown: &Run) {
    let runs: Arc<[Run]> = runs.into();
    if runs.iter().any(|run| run.status().is_some()) {
        let all = runs.clone();
        figure::offer_file(ctx, "The runs, as CSV".into(), "runs.csv", move |path| results::save_runs(path, &all));
        figure::offer_file(ctx, "The summary, as CSV".into(), "summary.csv", move |path| {
            results::save_summary(path, &Summary::of(runs.iter().filter(|run| !run.hidden)))
        });
    }
    let Some(options) = shown.settings.model_options() else { return };
    for (format, name) in [("LP", "model.lp"), ("MPS", "model.mps")] {
        let (run, title) = (shown.clone(), format!("The model of {}, as {format} with priorities", shown.title()));
        figure::offer_file(ctx, title, name, move |path| {
            model_writer::export(path, &[], &run.instance.layout, options, Some(run.objective()))
        });
    }
}
