//! A solve started from the Design view, and its result until that is kept or discarded.

use super::job::{Job, Wake};
use super::trace::{News, Trace, start_solving};
use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::files::reading::soundness;
use crate::layout::Today;
use crate::layout::{Arrangement, Balance, Cost, Item, Layout, Length, Objective, Placement, Report, Target, Unit};
use crate::problem::Pricing;
use crate::solve::{Alternative, Incumbent, Progress, Request, Settings, Status, by_moves_variants};
use std::cell::Cell;

/// It gives out no item's index. Only [`Shown`] does.
pub struct Run {
    pub settings: Settings,
    pub objective: Objective,
    /// The incumbent picked with the scrubber; otherwise the latest is shown.
    pub scrubbed: Option<usize>,
    /// Which of the result's alternatives is shown in its place.
    pub alternative: Option<usize>,
    trace: Trace,
    /// What mattered of the document when the solve began.
    problem: Layout,
    /// The document's index of each item in the request.
    items: Vec<usize>,
    job: Job<News>,
    /// The editor's revision that was last compared with the problem, and whether it differed.
    compared: Cell<(u64, bool)>,
}

/// A run's layout, together with the document that it is known to belong to. It borrows the editor, so no edit can
/// come between the comparison and its use.
#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub run: &'a Run,
    incumbent: &'a Incumbent,
    document: &'a Layout,
    report: &'a Report,
}

/// How a solve ended.
pub struct Ending<'a> {
    pub status: Status,
    pub cost: Option<Cost>,
    pub is_partial: bool,
    pub reason: Option<&'a str>,
    pub notes: &'a [String],
}

impl Run {
    /// Solves from `start`: the document, or a result shown in its place. With `only`, all other items stay as they are.
    pub fn start(
        window: &impl Wake,
        editor: &Editor,
        start: &Layout,
        settings: Settings,
        only: Option<&[usize]>,
    ) -> Self {
        let chosen = |index: usize| only.is_none_or(|only| only.contains(&index));
        let (items, absent): (Vec<usize>, Vec<usize>) =
            (0..start.items.len()).partition(|&index| chosen(index) || start.items[index].position.is_some());
        let mut layout = start.clone();
        layout.items.iter_mut().enumerate().for_each(|(index, item)| item.pinned |= !chosen(index));
        layout.remove(&absent.into_iter().map(Target::Item).collect());
        let objective = settings.objective_for(&layout);
        let problem = problem_in(editor.layout(), &settings);
        let job = start_solving(window, Request { layout, settings: settings.clone() });
        Self {
            settings,
            objective,
            scrubbed: None,
            alternative: None,
            trace: Trace::default(),
            problem,
            items,
            job,
            compared: Cell::new((editor.revision(), false)),
        }
    }

    /// Call it every frame. An edit to the problem stops the solve.
    pub fn follow(&mut self, editor: &Editor) {
        self.trace.follow(&mut self.job);
        if self.is_stale(editor) {
            self.stop();
        }
    }

    pub fn stop(&self) {
        if self.is_running() {
            self.job.stop();
        }
    }

    pub fn is_running(&self) -> bool {
        self.trace.end.is_none()
    }

    pub fn was_stopped(&self) -> bool {
        self.job.is_stopped()
    }

    /// Whether the document now poses another problem. Undoing the edit brings the result back.
    pub fn is_stale(&self, editor: &Editor) -> bool {
        if self.compared.get().0 != editor.revision() {
            self.compared.set((editor.revision(), self.problem != problem_in(editor.layout(), &self.settings)));
        }
        self.compared.get().1
    }

    /// `None` while there is no layout, or it is stale.
    pub fn shown<'a>(&'a self, editor: &'a Editor) -> Option<Shown<'a>> {
        let incumbents = &self.trace.incumbents;
        let incumbent = self.scrubbed.and_then(|index| incumbents.get(index)).or(incumbents.last())?;
        (!self.is_stale(editor)).then_some(Shown {
            run: self,
            incumbent,
            document: editor.layout(),
            report: editor.report(),
        })
    }

    /// `None` while it runs. The error is why it could not be solved at all.
    pub fn ending(&self) -> Option<Result<Ending<'_>, &str>> {
        Some(match self.trace.end.as_ref()? {
            Ok(outcome) => Ok(Ending {
                status: outcome.status,
                cost: outcome.last.cost,
                is_partial: !outcome.left_out.is_empty(),
                reason: outcome.reason.as_deref(),
                notes: &outcome.notes,
            }),
            Err(cause) => Err(cause),
        })
    }

    pub fn curve(&self) -> &[Progress] {
        &self.trace.curve
    }

    pub fn incumbent_count(&self) -> usize {
        self.trace.incumbents.len()
    }

    pub fn alternative_costs(&self) -> impl Iterator<Item = Cost> {
        self.alternatives().iter().map(|alternative| alternative.cost)
    }

    fn alternatives(&self) -> &[Alternative] {
        self.trace.outcome().map_or(&[], |outcome| &outcome.alternatives)
    }

    /// Whether the method leaves items unturned that might save floor by turning.
    pub fn forgoes_turns(&self) -> bool {
        self.settings.method.formulation().is_some() && self.problem.items.iter().any(Item::may_turn)
    }

    #[cfg(test)]
    pub fn trace(&self) -> &Trace {
        &self.trace
    }
}

impl<'a> Shown<'a> {
    fn alternative(self) -> Option<&'a Alternative> {
        if self.run.scrubbed.is_some() { None } else { self.run.alternatives().get(self.run.alternative?) }
    }

    pub fn figures(self) -> Progress {
        let trace = &self.run.trace;
        match self.alternative() {
            _ if self.run.scrubbed.is_some() => trace.when_found(self.incumbent),
            Some(other) => Progress { cost: Some(other.cost), ..trace.latest() },
            None => trace.latest(),
        }
    }

    /// Against today. `None` unless it has everything placed for the least transport.
    pub fn balance(self, today: &Today) -> Option<Balance> {
        let is_whole = self.run.objective.counts_transport() && self.left_out().next().is_none();
        Some(today.balance(&self.arrangement(), self.figures().cost.filter(|_| is_whole)?))
    }

    /// The same for each incumbent.
    pub fn balances(self, today: &Today) -> Vec<Balance> {
        self.run.trace.incumbents.iter().map(|it| today.balance(&self.in_document(&it.arrangement), it.cost)).collect()
    }

    /// The document's items that a partial result has no room for.
    fn left_out(self) -> impl Iterator<Item = usize> {
        self.run.trace.outcome().into_iter().flat_map(|outcome| &outcome.left_out).map(|&item| self.run.items[item])
    }

    pub fn names_left_out(self) -> Vec<&'a str> {
        self.left_out().map(|item| self.document.items[item].name.as_str()).collect()
    }

    /// The names of the placed items that it moves or turns.
    pub fn names_moved(self) -> Vec<&'a str> {
        let (names, document) = (&self.document.items, self.document.today());
        let has_moved = |it: &Placement| document.items[it.item].position.is_some() && !document.stands_at(it);
        self.arrangement().placements.into_iter().filter(has_moved).map(|it| names[it.item].name.as_str()).collect()
    }

    /// The proven height, where that is what is minimised.
    pub fn least_height(self) -> Option<Length> {
        let applies = self.run.objective.is_height() && self.left_out().next().is_none();
        applies.then(|| self.figures().bound.length())
    }

    /// The document as it would leave it.
    pub fn layout(self) -> Layout {
        let mut layout = self.document.arranged(&self.arrangement());
        self.left_out().for_each(|item| layout.items[item].position = None);
        layout
    }

    /// Whether that is another thing in the result than in the document. It has other aisles in place of the laid ones.
    pub fn replaces(self, target: Target) -> bool {
        target.is_aisle() && target.index() >= self.document.aisles.iter().take_while(|aisle| !aisle.laid).count()
    }

    /// Its layout, if that is another than the document's: work that is lost unless it is kept.
    pub fn unkept(self) -> Option<Layout> {
        Some(self.layout()).filter(|result| result != self.document)
    }

    /// Differs whenever another layout is shown.
    pub fn mark(self) -> (u64, bool) {
        let alternative = self.run.alternative.map_or(0, |index| index as u64 + 1);
        (self.incumbent.seconds.to_bits() + alternative, self.run.is_running())
    }

    fn in_document(self, arrangement: &Arrangement) -> Arrangement {
        arrangement.renumbered(|item| Some(self.run.items[item]))
    }

    fn arrangement(self) -> Arrangement {
        self.in_document(self.alternative().map_or(&self.incumbent.arrangement, |other| &other.arrangement))
    }

    /// `12.1 m → 9.4 m`, or `5 of 7 items` for a partial result.
    pub fn change(self) -> String {
        if self.left_out().next().is_some() {
            return format!("{} of {} items", self.incumbent.arrangement.placements.len(), self.run.items.len());
        }
        let Self { run, document, .. } = self;
        let format = |cost: Cost| run.objective.format(document.unit, cost);
        let after = format(self.figures().cost.unwrap_or(self.incumbent.cost));
        match self.report.cost_under(run.objective) {
            Some(before) if document.items.iter().all(|item| item.position.is_some()) => {
                format!("{} → {after}", format(before))
            }
            _ => after,
        }
    }

    /// The document once it is kept: with its alternatives as variants, and with today's plan as the baseline where
    /// money is counted. The note says if there is no room for all of those.
    pub fn kept(self) -> (Layout, Option<String>) {
        let Self { run, document, .. } = self;
        let mut variants = run.trace.outcome().map(|it| it.variants(document)).unwrap_or_default();
        variants.iter_mut().for_each(|variant| variant.arrangement = self.in_document(&variant.arrangement));
        if run.settings.by_moves {
            variants = by_moves_variants(&document.today(), &run.trace.incumbents);
        }
        let mut before = document.clone();
        if run.settings.weighs_moves() || document.costs.is_some() {
            soundness::keep_today(&mut before);
        }
        let mut layout = Layout { variants: before.variants, baseline: before.baseline, ..self.layout() };
        let note = soundness::add_variants(&mut layout, variants);
        (layout, note)
    }

    /// The edit that keeps it, and that note.
    pub fn keep(self) -> (Edit, Option<String>) {
        let name = format!("Keep the result ({})", self.change());
        let (layout, note) = self.kept();
        let only_moves = layout.variants.len() == self.document.variants.len() && self.left_out().next().is_none();
        (if only_moves { Edit::Place(name, self.arrangement()) } else { Edit::Replace(name, Box::new(layout)) }, note)
    }
}

/// A layout without what is known not to matter to a solve. Whatever is left does, even if it is new.
fn problem_in(layout: &Layout, settings: &Settings) -> Layout {
    let mut layout = Layout { unit: Unit::None, backdrop: None, drawing: None, ..layout.clone() };
    layout.baseline.take_if(|_| !settings.counts_moves());
    layout.variants.retain(|variant| Some(&variant.name) == layout.baseline.as_ref());
    layout.products.clear();
    layout.annotations.clear();
    let is_priced = settings.pricing != Pricing::Free;
    layout.costs.take_if(|_| !is_priced);
    for item in &mut layout.items {
        item.color = None;
        item.move_cost.take_if(|_| !is_priced);
        item.asset.clear();
        item.note.clear();
    }
    layout.named().collect::<Vec<_>>().into_iter().for_each(|target| layout.name_mut(target).clear());
    layout
}
