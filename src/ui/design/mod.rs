//! The Design view: the canvas, with lists on its left, the inspector and the solver on its right.

mod catalogue;
mod field;
mod fields;
mod inspector;
mod items;
mod pair;
mod problems;
mod progress;
mod prompt;
mod sheets;
mod solver;
mod status;
mod worth;

pub use pair::{is_crossing, separations};
pub use solver::{engine_picker, toggle_tooltip};

use super::canvas::Canvas;
use super::commands::actions::{Action, Actions};
use super::commands::modes::Sheet;
use super::kit::widgets;
use super::shell::messages;
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::app::runs::derived::Derived;
use crate::app::runs::run::{Run, Shown};
use crate::app::storage::catalogue::Catalogue;
use crate::layout::{Layout, Target, Today, Variant};
use crate::solve::Method;
use crate::stop::Stop;
use egui::{CentralPanel, Context, Frame, Panel, ScrollArea, Ui};
use std::borrow::Cow;
use std::path::Path;

pub struct DesignView {
    pub canvas: Canvas,
    pub run: Option<Run>,
    pub catalogue: Catalogue,
    pub solver: solver::SolverPanel,
    pub sheets: sheets::Sheets,
    fields: fields::Fields,
    items: items::ItemList,
    problems: problems::Problems,
    catalogue_open: bool,
    catalogue_query: String,
    held_solve: Option<HeldSolve>,
    /// What a result is set against, for a revision of the document.
    today: Derived<u64, Today>,
    wants_curves: Option<bool>,
}

/// A solve that waits to hear what becomes of the result that it would replace.
struct HeldSolve {
    only: Option<Vec<usize>>,
}

/// Makes the shown result one undo step, and ends the run. Does nothing if no result is shown.
pub fn keep_result(ctx: &Context, run: &mut Option<Run>, editor: &mut Editor) {
    let Some(shown) = run.as_ref().and_then(|run| run.shown(editor)) else { return };
    let remark = format!("Kept the result: {}", shown.change());
    let (edit, note) = shown.keep();
    editor.apply(&edit);
    if editor.refusal.is_none() {
        messages::remark(ctx, [remark].into_iter().chain(note).collect::<Vec<_>>().join(". "));
        *run = None;
    }
}

impl DesignView {
    pub fn new(config_folder: &Path) -> Self {
        Self {
            canvas: Canvas::default(),
            run: None,
            catalogue: Catalogue::load(config_folder),
            sheets: sheets::Sheets::default(),
            solver: solver::SolverPanel::default(),
            fields: fields::Fields::default(),
            items: items::ItemList::default(),
            problems: problems::Problems::default(),
            catalogue_open: false,
            catalogue_query: String::new(),
            held_solve: None,
            today: Derived::default(),
            wants_curves: None,
        }
    }

    /// Forgets everything that belonged to the previous layout.
    pub fn reset(&mut self) {
        (self.canvas, self.run, self.fields, self.held_solve, self.sheets) = Default::default();
    }

    pub fn follow(&mut self, editor: &Editor) {
        self.run.iter_mut().for_each(|run| run.follow(editor));
    }

    /// With `only`, just those items move.
    pub fn solve(&mut self, ctx: &Context, editor: &Editor, only: Option<Vec<usize>>) {
        // Auto goes on from the result in view. The formulations start from the document, so that they start alike,
        // and moves are counted from there.
        let settings = self.solver.settings(editor.layout());
        let goes_on = settings.method == Method::Auto && !settings.counts_moves();
        match self.result(editor).filter(|shown| shown.unkept().is_some()) {
            Some(shown) if !goes_on || shown.run.scrubbed.is_some() => self.held_solve = Some(HeldSolve { only }),
            _ => {
                let is_from_today = settings.counts_moves() && only.is_none();
                let start =
                    if is_from_today { Cow::Owned(editor.layout().today_with_pins()) } else { self.shown(editor) };
                self.run = Some(Run::start(ctx, editor, &start, settings, only.as_deref()));
                self.make_room_for_the_run();
            }
        }
    }

    pub fn find_what_is_worth_moving(&mut self, ctx: &Context, editor: &Editor) {
        let settings = self.solver.by_moves_settings(editor.layout());
        self.run = Some(Run::start(ctx, editor, &editor.layout().today_with_pins(), settings, None));
        self.make_room_for_the_run();
    }

    /// Measures today's plan off the frame, while a result is to be set against it.
    fn follow_today(&mut self, ctx: &Context, editor: &Editor) {
        let layout = editor.layout();
        let is_weighed = |run: &Run| run.settings.weighs_moves() || layout.costs.is_some() || layout.baseline.is_some();
        self.today.forget_all_but(editor.revision());
        if self.run.as_ref().is_some_and(is_weighed) && layout.items.iter().any(|item| item.position.is_some()) {
            self.today.follow(ctx, editor.revision(), || {
                let today = layout.today();
                move |_: &Stop, send: &dyn Fn(Today)| send(Today::of(today))
            });
        }
    }

    /// Returns whether there is a curve to show.
    fn worth_moving(&mut self, ui: &mut Ui, editor: &Editor, actions: &mut Actions) -> bool {
        let result = self.result(editor).filter(|shown| shown.run.settings.by_moves);
        let Some((shown, today)) = result.zip(self.today.latest()) else { return false };
        let points = shown.balances(today);
        let picked = worth::show(ui, today, &points, shown.run.scrubbed.unwrap_or(points.len() - 1), actions);
        self.run.iter_mut().for_each(|run| run.scrubbed = picked.or(run.scrubbed));
        true
    }

    pub fn place_what_fits(&mut self, ctx: &Context, editor: &Editor) {
        let settings = self.solver.partial_settings(editor.layout());
        self.run = Some(Run::start(ctx, editor, editor.layout(), settings, None));
        self.make_room_for_the_run();
    }

    fn make_room_for_the_run(&mut self) {
        self.sheets.open = None;
        self.canvas.fit_room();
    }

    /// Call it every frame.
    pub fn ask_about_result(&mut self, ctx: &Context, editor: &mut Editor) {
        if self.held_solve.is_none() {
            return;
        }
        let change = self.result(editor).map(Shown::change).unwrap_or_default();
        let ([keep, discard, cancel], escaped) = widgets::dialog(ctx, "Keep the last result?", 420.0, |ui| {
            ui.label(format!("A new solve replaces the result in view ({change}), which is not kept yet."));
            widgets::button_row(ui, |ui| {
                [widgets::default_button(ui, "Keep and solve"), ui.button("Discard and solve"), ui.button("Cancel")]
                    .map(|it| it.clicked())
            })
        });
        let Some(HeldSolve { only }) = self.held_solve.take_if(|_| keep || discard || cancel || escaped) else {
            return;
        };
        if keep {
            self.keep_result(ctx, editor);
        }
        if keep || discard {
            self.run = None;
            self.solve(ctx, editor, only);
        }
    }

    pub fn result<'a>(&'a self, editor: &'a Editor) -> Option<Shown<'a>> {
        self.run.as_ref()?.shown(editor)
    }

    /// The solver's layout while one is in view, and otherwise the document.
    pub fn shown<'a>(&self, editor: &'a Editor) -> Cow<'a, Layout> {
        self.result(editor).map(Shown::layout).map_or(Cow::Borrowed(editor.layout()), Cow::Owned)
    }

    pub fn keep_result(&mut self, ctx: &Context, editor: &mut Editor) {
        keep_result(ctx, &mut self.run, editor);
    }

    /// Selecting one of a result's aisles keeps the result, since only the document's things can be selected.
    pub fn select(&mut self, ctx: &Context, editor: &mut Editor, targets: Vec<Target>) {
        if self.result(editor).is_some_and(|shown| targets.iter().any(|&target| shown.replaces(target))) {
            self.keep_result(ctx, editor);
        }
        editor.select(targets);
    }

    /// Of the arrangement in view, which may be a solver's.
    pub fn keep_variant(&mut self, editor: &mut Editor) {
        let variant = Variant { name: "Variant 1".to_owned(), arrangement: self.shown(editor).arrangement() };
        editor.apply(&Edit::AddVariants(vec![variant]));
        self.sheets.open = Some(Sheet::Variants);
    }

    pub fn is_typing(&self) -> bool {
        self.fields.is_typing()
    }

    pub fn finish_typing(&mut self, ctx: &Context, editor: &Editor) -> Option<Action> {
        self.fields.finish(ctx, editor.layout())
    }

    pub fn ui(&mut self, ui: &mut Ui, editor: &mut Editor, show_grid: bool, actions: &mut Actions) {
        if let Some(shown) = self.result(editor) {
            let shared: Vec<Target> = editor.selection().iter().copied().filter(|&it| !shown.replaces(it)).collect();
            editor.select(shared);
        }
        self.follow_today(ui.ctx(), editor);
        let (frame, shown) = (widgets::panel_frame(ui), self.shown(editor));
        let preview = matches!(shown, Cow::Owned(_)).then_some(&*shown);
        self.canvas.follow(ui.ctx(), editor, self.run.as_ref(), preview);
        Panel::bottom("status").frame(frame.inner_margin(egui::Margin::symmetric(12, 2))).show(ui, |ui| {
            status::show(ui, editor, self.result(editor), &shown, &self.canvas);
        });
        let widths = widgets::pane_widths(ui, [236.0, 480.0], 680.0);
        Panel::left("lists").frame(Frame::new().fill(frame.fill)).default_size(236.0).size_range(widths).show(
            ui,
            |ui| {
                let previewing = preview.is_some();
                if !previewing && problems::any(editor.report()) && !self.sheets.open.is_some_and(Sheet::is_beside) {
                    Panel::bottom("problems")
                        .frame(frame)
                        .resizable(false)
                        .exact_size(ui.available_height() * 0.42)
                        .show(ui, |ui| {
                            self.problems.ui(ui, editor, actions);
                        });
                }
                CentralPanel::default().frame(frame).show(ui, |ui| {
                    let stamp = self.canvas.survey.stamp();
                    if self.sheets.beside(ui, editor, &shown, stamp, &mut self.fields, actions)
                        || self.worth_moving(ui, editor, actions)
                    {
                        return;
                    }
                    widgets::segmented(ui, &mut self.catalogue_open, &[(false, "In this room"), (true, "Catalogue")]);
                    if self.catalogue_open {
                        catalogue::show(
                            ui,
                            &mut self.catalogue,
                            &mut self.catalogue_query,
                            editor.layout(),
                            &self.canvas,
                            actions,
                        );
                    } else {
                        self.items.ui(ui, &shown, editor.selection(), (!previewing).then(|| editor.report()), actions);
                    }
                });
            },
        );
        Panel::right("inspector")
            .frame(Frame::new().fill(frame.fill))
            .default_size(284.0)
            .size_range(widgets::pane_widths(ui, [284.0, 480.0], 390.0))
            .show(ui, |ui| {
                Panel::bottom("solver")
                    .frame(frame)
                    .resizable(false)
                    .show(ui, |ui| self.solver.ui(ui, editor.layout(), self.run.as_ref(), &mut self.fields, actions));
                // The bar shows that there is more below.
                ui.spacing_mut().scroll.dormant_handle_opacity = 0.4;
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    frame.show(ui, |ui| {
                        inspector::show_relations(ui, &shown, editor.selection(), &mut self.fields, actions);
                        self.canvas.pointed_way = pair::show(ui, &shown, &editor.selected_items());
                        inspector::show(ui, &shown, editor.selection(), &mut self.fields, actions);
                    });
                });
            });
        if let Some(run) = &mut self.run {
            Panel::bottom("progress")
                .frame(frame.inner_margin(egui::Margin::symmetric(12, 4)))
                .resizable(false)
                .show(ui, |ui| progress::show(ui, run, editor, self.today.latest(), &mut self.wants_curves, actions));
        }
        self.sheets.ui(ui, editor, &shown, &mut self.canvas, &mut self.fields, actions);
        prompt::show(ui.ctx(), &mut self.canvas, &shown, &mut self.fields, actions);
        CentralPanel::no_frame().show(ui, |ui| self.canvas.ui(ui, editor, &mut self.run, show_grid, actions));
        actions.queue.splice(..0, self.fields.finish_if_left(ui.ctx(), editor.layout()));
    }
}
