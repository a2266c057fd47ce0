//! A homework's three files: the runs to do, the student's sheet, and the answer key.

use super::comparison::{Grid, SavedComparison};
use crate::files::export::{Cell, Table, tables_as_pdf};
use crate::formulation::Formulation;
use crate::ideal::rational::readable;
use crate::ideal::{Pair, Variant, enumerate, hypotheses};
use crate::layout::{Cost, Item, Unit, Y};
use crate::solve::experiment::{Homework, Metric, Run};
use crate::stop::Stop;

const TOGGLES: [&str; 3] = ["Static bounds", "Branching", "Sequence pairs"];

/// The same sheet with or without its answers.
struct Sheet<'a> {
    homework: &'a Homework,
    is_key: bool,
}

pub fn runs_name(seed: u32) -> String {
    format!("homework-{seed}.json")
}

/// A comparison whose runs are all still to do.
pub fn runs_file(homework: &Homework) -> String {
    let runs = homework.runs.iter().map(|run| Run::new(&run.instance, run.settings.clone())).collect();
    let toggles = [Some(false); 5];
    SavedComparison { grid: Grid { toggles, ..Grid::default() }, runs }.write()
}

pub fn sheet(homework: &Homework) -> Result<Vec<u8>, String> {
    let sheet = Sheet { homework, is_key: false };
    let tables = vec![sheet.items(), sheet.nodes(), sheet.questions()];
    tables_as_pdf("Homework", &[(format!("Homework {}: four ways to keep rectangles apart", homework.seed), tables)])
}

/// One page for each homework.
pub fn key(all: &[Homework]) -> Result<Vec<u8>, String> {
    let page = |homework| {
        let sheet = Sheet { homework, is_key: true };
        (format!("Answers to homework {}", homework.seed), vec![sheet.nodes(), sheet.questions()])
    };
    tables_as_pdf("Answer key", &all.iter().map(page).collect::<Vec<_>>())
}

fn nodes(run: &Run) -> f64 {
    Metric::Nodes.of(run).unwrap_or(1.0)
}

/// Width, height, left, bottom, right and top.
fn lengths(item: &Item) -> [i32; 6] {
    let it = item.footprint.map(|length| Unit::None.number(length) as i32);
    [it.size[0], it.size[1], it.low[0], it.low[1], it.high[0], it.high[1]]
}

fn headings<const N: usize>(titles: [&str; N]) -> Vec<(String, f64)> {
    titles.map(|title| (title.to_owned(), 1.0)).into()
}

impl Sheet<'_> {
    fn width(&self) -> i32 {
        Unit::None.number(self.homework.instance().layout.room.width) as i32
    }

    fn height(&self, cost: Option<Cost>) -> String {
        cost.map_or(String::new(), |cost| self.homework.runs[0].bound_text(cost))
    }

    fn items(&self) -> Table {
        let row = |item: &Item| {
            let numbers = lengths(item).map(|length| Cell::Number(length.into(), 0));
            [Cell::Text(item.name.clone())].into_iter().chain(numbers).collect()
        };
        Table {
            title: "Your instance",
            remark: format!(
                "Pack these items into a strip {} wide, as low as can be. The last four columns are their clearances. \
                 Open {} in Elbowroom with File → Open, and press Resume.",
                self.width(),
                runs_name(self.homework.seed)
            ),
            columns: headings(["Item", "Width", "Height", "Left", "Bottom", "Right", "Top"]),
            rows: self.homework.instance().layout.items.iter().map(row).collect(),
        }
    }

    fn nodes(&self) -> Table {
        let row = |runs: &Vec<&Run>| {
            let entry = |(place, run): (usize, &&Run)| match (self.is_key, place) {
                (false, _) => String::new(),
                (true, 0) => nodes(run).to_string(),
                (true, _) => format!("{}, ratio {:.2}", nodes(run), nodes(run) / nodes(runs[0])),
            };
            [runs[0].solver()].into_iter().chain(runs.iter().enumerate().map(entry)).map(Cell::Text).collect()
        };
        Table {
            title: "Nodes",
            remark: "Enter each run's nodes. For a toggle, add the ratio to the plain run of the same formulation."
                .into(),
            columns: headings(["Formulation", "Plain", TOGGLES[0], TOGGLES[1], TOGGLES[2]]),
            rows: self.homework.by_formulation().iter().map(row).collect(),
        }
    }

    fn questions(&self) -> Table {
        let all =
            [self.on_the_bound(), self.on_the_formulations(), self.on_the_toggles(), self.on_a_pair(), on_trust()];
        let shown = if self.is_key { 2 } else { 1 };
        let row = |(number, [question, answer]): (usize, [String; 2])| {
            [format!("{number}. {question}"), answer].into_iter().take(shown).map(Cell::Text).collect()
        };
        let (columns, rows) = (headings(["", ""])[..shown].to_vec(), (1..).zip(all).map(row).collect());
        Table { title: "Questions", remark: String::new(), columns, rows }
    }

    fn on_the_bound(&self) -> [String; 2] {
        let (last, items) = (self.homework.runs[0].latest(), &self.homework.instance().layout.items);
        let tallest = items.iter().map(|item| item.standing().extent(Y)).max().map(Cost::of_height);
        let [best, root, tallest] = [last.cost, last.stats.root_bound, tallest].map(|cost| self.height(cost));
        [
            "What is the least height, and what is SU's root bound without toggles? What height does the tallest item \
             need with its clearances? Why is the root bound weak?"
                .to_owned(),
            format!(
                "The least height is {best}, the root bound is {root}, and the tallest item needs {tallest}. Each row \
                 speaks of one pair, and fractional indicators let the items overlap."
            ),
        ]
    }

    fn on_the_formulations(&self) -> [String; 2] {
        let mut plain = self.homework.by_formulation().map(|runs| runs[0]);
        plain.sort_by(|a, b| nodes(a).total_cmp(&nodes(b)));
        let [fewest, .., most] = plain;
        [
            "Without toggles, rank the formulations by their nodes. How many times the smallest tree is the largest?"
                .into(),
            format!(
                "From the fewest: {}. The factor is {:.1}.",
                plain.map(Run::solver).join(", "),
                nodes(most) / nodes(fewest)
            ),
        ]
    }

    fn on_the_toggles(&self) -> [String; 2] {
        let lines = self.homework.by_formulation();
        let effect = |(place, toggle): (usize, &str)| {
            let helped = lines.iter().filter(|runs| nodes(runs[place]) < nodes(runs[0])).map(|runs| runs[0].solver());
            let helped = Some(helped.collect::<Vec<_>>().join(", ")).filter(|names| !names.is_empty());
            format!("{toggle}: {}.", helped.unwrap_or("none".to_owned()))
        };
        [
            "For each toggle, which formulations need fewer nodes with it?".to_owned(),
            (1..).zip(TOGGLES).map(effect).collect::<Vec<_>>().join(" "),
        ]
    }

    fn on_a_pair(&self) -> [String; 2] {
        let (items, best) = (&self.homework.instance().layout.items, self.homework.runs[0].latest().cost);
        let height = best.map_or(0, |cost| Unit::None.number(cost.length()) as i32);
        let data = Pair::whole([self.width(), height], lengths(&items[0]), lengths(&items[1])).data();
        let all = hypotheses(&data);
        let verdict = |formulation: Formulation| {
            let found = enumerate(&Variant::plain(formulation).relaxation(&data), &Stop::default());
            format!("{} has {} of {}", formulation.title(), found.fractional_count(), found.vertices.len())
        };
        [
            "Take items 1 and 2 in a region as wide as the strip and as high as your least height. Work out the margin P \
             and the room UB − LB for 1 left of 2. In Verify, how many of the four hypotheses P ≤ UB − LB hold, and how \
             many vertices of each formulation are fractional?"
                .to_owned(),
            format!(
                "P is {} and the room is {}. Of the hypotheses, {} hold. Fractional vertices: {}.",
                readable(&all[0].margin),
                readable(&all[0].room),
                all.iter().filter(|it| it.margin <= it.room).count(),
                Formulation::ALL.map(verdict).join(", ")
            ),
        ]
    }
}

fn on_trust() -> [String; 2] {
    [
        "Compare your ranking with that of two other students. What would you need before you recommend a formulation?",
        "Rankings differ between instances. One needs many instances, ratios paired by instance, their spread, times as \
         well as nodes, and the solver that will be used.",
    ]
    .map(str::to_owned)
}
