//! The sortable table of runs. It never cuts a column off: what all runs share is said once, and the rest is paged.

use super::ink;
use crate::app::runs::comparison::Comparison;
use crate::layout::Cost;
use crate::solve::experiment::Run;
use crate::ui::figure;
use crate::ui::kit::theme::Palette;
use crate::ui::kit::widgets;
use egui::{Align, Button, FontId, Label, Layout, RichText, Sense, Ui, vec2};
use egui_extras::TableBuilder;

const ROW_HEIGHT: f32 = 21.0;
const TEXT_SIZE: f32 = 12.0;
const GAP: f32 = 10.0;
/// The tick box and the colour before a run's name.
const MARKS_WIDTH: f32 = 38.0;
const WIDEST_COLUMN: f32 = 150.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Column {
    Run,
    Instance,
    Minimise,
    Limit,
    Seed,
    Status,
    Start,
    Root,
    Best,
    Gap,
    Nodes,
    Time,
    Rows,
    Columns,
    Binaries,
    Cuts,
}

/// These set the task. One that is the same for all runs moves to the caption.
const CASE: [Column; 4] = [Column::Instance, Column::Minimise, Column::Limit, Column::Seed];
const FINDINGS: [Column; 11] = {
    use Column::*;
    [Status, Start, Root, Best, Gap, Nodes, Time, Binaries, Rows, Columns, Cuts]
};

#[derive(Default)]
pub struct Table {
    /// The column, and whether it falls.
    order: Option<(Column, bool)>,
    page: usize,
    /// The row that was last scrolled to.
    followed: Option<usize>,
}

/// The text, and the number that it sorts by.
type Cell = (String, Option<f64>);

pub fn limit_text(run: &Run) -> String {
    let seconds = run.settings.time_limit.map(|limit| format!("{} s", limit.as_secs_f64()));
    let nodes = run.settings.node_limit.map(widgets::nodes);
    seconds.into_iter().chain(nodes).collect::<Vec<_>>().join(" or ")
}

impl Column {
    fn title(self) -> String {
        format!("{self:?}")
    }

    fn about(self) -> &'static str {
        match self {
            Self::Start => "What the first layout cost. It is the one to beat, and its height sets the big-M values",
            Self::Root => {
                "The bound at the root, after propagation and cuts. The Relaxation tab shows where it comes from"
            }
            Self::Best => "What the best layout costs",
            Self::Gap => "How far the bound is below the best layout",
            Self::Cuts => "The cutting planes that were added",
            _ => "Click to sort",
        }
    }

    fn is_text(self) -> bool {
        matches!(self, Self::Run | Self::Instance | Self::Minimise | Self::Limit | Self::Status)
    }

    fn cell(self, run: &Run, is_running: bool) -> Cell {
        let (found, last) = (&run.findings, run.findings.curve.last());
        let count = |count: Option<u64>| count.map(|count| (count.to_string(), count as f64));
        let cost = |cost: Option<Cost>, text: fn(&Run, Cost) -> String| {
            cost.map(|cost| (text(run, cost), cost.number(run.instance.layout.unit)))
        };
        let waiting = if is_running { "running" } else { "waiting" };
        let number = match self {
            Self::Run => return (run.title(), None),
            Self::Instance => return (format!("{}, {} start", run.instance.name, run.instance.start.key()), None),
            Self::Minimise => return (run.objective().key().to_owned(), None),
            Self::Limit => return (limit_text(run), None),
            Self::Status => return (found.end.map_or(waiting, |end| end.key()).to_owned(), None),
            Self::Seed => count(Some(run.settings.seed)),
            Self::Start => cost(found.start, Run::cost_text),
            Self::Root => cost(last.and_then(|it| it.stats.root_bound), Run::bound_text),
            Self::Best => cost(last.and_then(|it| it.cost), Run::cost_text),
            Self::Gap => last.and_then(|it| it.gap()).map(|gap| (format!("{:.1}%", 100.0 * gap), gap)),
            Self::Nodes => count(last.map(|it| it.stats.nodes)),
            Self::Time => last.map(|it| (format!("{:.2} s", it.seconds), it.seconds)),
            Self::Rows => count(found.size.map(|size| size.rows)),
            Self::Columns => count(found.size.map(|size| size.columns)),
            Self::Binaries => count(found.size.map(|size| size.binaries)),
            Self::Cuts => count(last.and_then(|it| it.stats.cuts)),
        };
        number.map_or((String::new(), None), |(text, value)| (text, Some(value)))
    }
}

struct Filled {
    column: Column,
    cells: Vec<Cell>,
    width: f32,
}

impl Filled {
    fn new(ui: &Ui, column: Column, comparison: &Comparison) -> Self {
        let runs = comparison.runs();
        let mut cells: Vec<Cell> =
            runs.iter().enumerate().map(|(at, run)| column.cell(run, comparison.running() == Some(at))).collect();
        let one_start = runs.iter().all(|run| run.instance.start == runs[0].instance.start);
        if column == Column::Instance && one_start {
            cells.iter_mut().zip(runs).for_each(|(cell, run)| cell.0.clone_from(&run.instance.name));
        }
        let width = |text: String| {
            ui.painter().layout_no_wrap(text, FontId::proportional(TEXT_SIZE), egui::Color32::PLACEHOLDER).size().x
        };
        // Digits count as the widest one, so that a column keeps still while its numbers run.
        let longest = cells.iter().map(|cell| &cell.0).max_by_key(|text| text.len()).cloned().unwrap_or_default();
        let longest = width(longest.replace(|letter: char| letter.is_ascii_digit(), "0")) + 4.0;
        let marks = if column == Column::Run { MARKS_WIDTH } else { 0.0 };
        Self { column, cells, width: marks + longest.min(WIDEST_COLUMN).max(width(column.title() + "↓")) }
    }
}

/// Each page has the `fixed` columns, and as many of the others as fit.
fn pages<'a>(fixed: &'a [Filled], others: &'a [Filled], width: f32) -> Vec<Vec<&'a Filled>> {
    let mut pages: Vec<Vec<&Filled>> = Vec::new();
    for filled in others {
        let fits = |page: &&mut Vec<&Filled>| page.iter().map(|it| it.width + GAP).sum::<f32>() + filled.width <= width;
        match pages.last_mut().filter(fits) {
            Some(page) => page.push(filled),
            None => pages.push(fixed.iter().chain([filled]).collect()),
        }
    }
    pages
}

impl Table {
    /// Returns the run that was clicked.
    pub fn ui(&mut self, ui: &mut Ui, comparison: &mut Comparison, shown: usize) -> Option<usize> {
        let fill = |column: Column| Filled::new(ui, column, comparison);
        let (shared, telling): (Vec<_>, Vec<_>) =
            CASE.map(fill).into_iter().partition(|it| it.cells.iter().all(|cell| *cell == it.cells[0]));
        let fixed: Vec<Filled> = [fill(Column::Run)].into_iter().chain(telling).collect();
        let findings = FINDINGS.map(fill);
        let pages = pages(&fixed, &findings, ui.available_width() - 16.0);
        self.page = self.page.min(pages.len() - 1);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let next = (self.page + 1) % pages.len();
                let first = pages[next][fixed.len()].column.title();
                if pages.len() > 1 && ui.small_button(format!("{first}… ›")).accessible_name("Other columns").clicked()
                {
                    self.page = next;
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| caption(ui, &shared, comparison.runs()));
            });
        });
        let mut order: Vec<usize> = (0..comparison.runs().len()).collect();
        let sorted = fixed.iter().chain(&findings).find(|it| self.order.is_some_and(|order| order.0 == it.column));
        if let Some((Filled { cells, .. }, (_, falling))) = sorted.zip(self.order) {
            order.sort_by(|&a, &b| {
                let rising =
                    cells[a].1.unwrap_or(0.0).total_cmp(&cells[b].1.unwrap_or(0.0)).then(cells[a].0.cmp(&cells[b].0));
                cells[a].0.is_empty().cmp(&cells[b].0.is_empty()).then(if falling { rising.reverse() } else { rising })
            });
        }
        ui.push_id(self.page, |ui| self.grid(ui, &pages[self.page], &order, comparison, shown)).inner
    }

    fn grid(
        &mut self,
        ui: &mut Ui,
        columns: &[&Filled],
        order: &[usize],
        comparison: &mut Comparison,
        shown: usize,
    ) -> Option<usize> {
        let spacing = ui.spacing_mut();
        (spacing.item_spacing, spacing.button_padding) = (vec2(GAP, 0.0), vec2(0.0, 0.0));
        (spacing.interact_size, spacing.scroll) = (vec2(14.0, ROW_HEIGHT), egui::style::ScrollStyle::thin());
        let spare = ui.available_width() - 16.0 - columns.iter().map(|it| it.width + GAP).sum::<f32>() + GAP;
        let extra = (spare / columns.len() as f32).clamp(0.0, 40.0);
        let mut table = TableBuilder::new(ui).striped(true).sense(Sense::CLICK).min_scrolled_height(0.0);
        for filled in columns {
            table = table.column(egui_extras::Column::exact(filled.width + extra).clip(true));
        }
        if self.followed.replace(shown) != Some(shown) {
            table = table.scroll_to_row(order.iter().position(|&place| place == shown).unwrap_or(0), None);
        }
        let mut clicked = None;
        let table = table.auto_shrink(false).header(ROW_HEIGHT, |mut header| {
            for filled in columns {
                header.col(|ui| aligned(ui, filled.column, |ui| self.heading(ui, filled.column)));
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, order.len(), |mut row| {
                let (place, mut named) = (order[row.index()], false);
                row.set_selected(place == shown);
                row.col(|ui| aligned(ui, Column::Run, |ui| named = name(ui, comparison, place)));
                for Filled { column, cells, .. } in &columns[1..] {
                    let text = RichText::new(&cells[place].0).size(TEXT_SIZE);
                    row.col(|ui| aligned(ui, *column, |ui| drop(ui.add(Label::new(text).truncate()))));
                }
                clicked = clicked.or((named || row.response().clicked()).then_some(place));
            });
        });
        clicked
    }

    fn heading(&mut self, ui: &mut Ui, column: Column) {
        let falling = self.order.filter(|order| order.0 == column).map(|order| order.1);
        let text = column.title() + falling.map_or("", |falling| if falling { "↓" } else { "↑" });
        let button = ui.add(Button::new(RichText::new(text).size(TEXT_SIZE).weak()).frame_when_inactive(false));
        let button = button.accessible_name(format!("Sort by {}", column.title().to_lowercase()));
        if button.on_hover_text(column.about()).clicked() {
            self.order = Some((column, falling == Some(false)));
        }
    }
}

fn aligned(ui: &mut Ui, column: Column, contents: impl FnOnce(&mut Ui)) {
    let layout = if column.is_text() { Layout::left_to_right } else { Layout::right_to_left };
    ui.with_layout(layout(Align::Center), contents);
}

fn caption(ui: &mut Ui, shared: &[Filled], runs: &[Run]) {
    let phrase = |Filled { column, cells, .. }: &Filled| match column {
        Column::Minimise => format!("least {}", cells[0].0),
        Column::Limit => format!("at most {}", cells[0].0),
        Column::Seed => format!("seed {}", cells[0].0),
        _ => cells[0].0.clone(),
    };
    let start = runs[0].instance.start;
    let start = runs.iter().all(|run| run.instance.start == start).then(|| format!("{} start", start.key()));
    let text = shared.iter().map(phrase).chain(start).collect::<Vec<_>>().join(" · ");
    ui.add(Label::new(RichText::new(text).size(TEXT_SIZE).weak()).truncate());
}

/// Returns whether the name was clicked.
fn name(ui: &mut Ui, comparison: &mut Comparison, place: usize) -> bool {
    let run = comparison.runs()[place].clone();
    ui.spacing_mut().item_spacing.x = 4.0;
    let mut visible = !run.hidden;
    let tick = ui.add(egui::Checkbox::without_text(&mut visible)).accessible_name(format!("Show {}", run.title()));
    if tick.on_hover_text("Show it in the plots and the summary. With Shift, all runs of this name").changed() {
        let all = ui.input(|input| input.modifiers.shift);
        for other in 0..comparison.runs().len() {
            if other == place || (all && comparison.runs()[other].title() == run.title()) {
                comparison.hide(other, !visible);
            }
        }
    }
    let (swatch, _) = ui.allocate_exact_size(vec2(8.0, 8.0), Sense::hover());
    ui.painter().circle_filled(swatch.center(), 4.0, figure::color(&Palette::of(ui.ctx()), ink(&run.settings)));
    ui.add(Button::new(RichText::new(run.title()).size(TEXT_SIZE)).frame_when_inactive(false).truncate()).clicked()
}
