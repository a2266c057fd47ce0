//! Routings with a row for each step. A part's rows may lie anywhere in the table.

use super::collector::{Collector, Place, Refusal};
use crate::files::table::cells::names;
use crate::files::table::cells::numbers::{Decimal, Numeral};
use crate::files::table::flows::Role;
use crate::files::table::guessing::words::narrow;
use crate::files::table::problem::Remedy;
use crate::files::table::{Outcome, Row};
use crate::layout::Amount;
use std::collections::HashMap;

/// Numbers the parts as their rows come. A row without a part goes on with the one above.
#[derive(Default)]
pub struct Parts<'a> {
    by_name: HashMap<String, usize>,
    /// Saves tidying a name that has come before.
    by_text: HashMap<&'a str, usize>,
    present: Option<usize>,
}

impl<'a> Parts<'a> {
    pub fn index_of(&mut self, text: &'a str) -> usize {
        if let Some(present) = self.present.filter(|_| text.is_empty() || text == "\"") {
            return present;
        }
        let index = *self.by_text.entry(text).or_insert_with(|| {
            let name: String = names::from_cell(text).trim_end_matches('.').chars().map(narrow).collect();
            let next = self.by_name.len();
            *self.by_name.entry(name.to_lowercase()).or_insert(next)
        });
        *self.present.insert(index)
    }

    pub fn count(&self) -> usize {
        self.by_name.len()
    }
}

/// `Op 20` and `20.` are 20.
pub fn step_number(text: &str) -> Option<f64> {
    let digits = text.trim_start_matches(|c: char| !c.is_numeric());
    digits.parse().ok().or_else(|| Numeral::new(digits).plain(Some(Decimal::Point)).ok()?.parse().ok())
}

struct Step<'a> {
    row: &'a Row,
    /// Indexes into the outcomes.
    outcome: usize,
    order: f64,
    place: Place,
    amount: Option<Amount>,
    batch: Option<Amount>,
}

#[derive(Default)]
pub struct Routings<'a> {
    parts: Parts<'a>,
    steps: Vec<Vec<Step<'a>>>,
}

impl<'a> Routings<'a> {
    pub fn note_step(&mut self, collector: &mut Collector<'_>, row: &'a Row) -> Result<Outcome, Refusal> {
        let column = |role: Role| collector.reading.column_of(role);
        let [part, order, step, amount, batch] =
            [Role::Part, Role::Order, Role::Step, Role::Amount, Role::Batch].map(column);
        let place = collector.place_in(row, step.expect("a routing has its steps"))?;
        let amount = amount.map_or(Ok(Some(Amount::ONE)), |column| collector.amount(row, column))?;
        let batch = batch.map_or(Ok(Some(Amount::ONE)), |column| collector.batch(row, column))?;
        let order = match order {
            Some(column) => step_number(row.text(column)).ok_or_else(|| collector.refuse_step_number(row, column))?,
            None => row.number as f64,
        };
        let part = match part {
            Some(column) => self.parts.index_of(row.text(column)),
            None => self.unnamed_part(collector, order),
        };
        self.steps.resize_with(self.steps.len().max(part + 1), Vec::new);
        self.steps[part].push(Step { row, outcome: collector.import.outcomes.len(), order, place, amount, batch });
        Ok(Outcome::Described("The last step".to_owned()))
    }

    /// Without a column of parts, a new one begins where the steps' numbers start again.
    fn unnamed_part(&self, collector: &mut Collector<'_>, order: f64) -> usize {
        let Some([first, .., last]) = self.steps.last().map(Vec::as_slice) else { return self.steps.len().max(1) - 1 };
        if order == first.order && order < last.order {
            collector.remark("A new part begins wherever the steps' numbers start again");
            return self.steps.len();
        }
        self.steps.len() - 1
    }

    pub fn follow(self, collector: &mut Collector<'_>) {
        // What a part lacks may stand in a row that was refused.
        let is_whole = collector.import.problems.is_empty();
        for mut steps in self.steps.into_iter().filter(|steps| !steps.is_empty()) {
            steps.sort_by(|a, b| a.order.total_cmp(&b.order));
            collector.begin_part(steps[0].row);
            if let Err((step, role, cause)) = follow_part(collector, &steps)
                && is_whole
            {
                let column = collector.reading.column_of(role).unwrap_or_default();
                let refusal = collector.refuse(step.row, column, cause, Remedy::Cell);
                collector.import.outcomes[step.outcome] = Outcome::Refused(refusal);
            }
        }
    }
}

/// The step that is at fault, the role of its cell, and the cause.
type Fault<'a> = (&'a Step<'a>, Role, String);

/// What leaves a step is its own amount, or else the one before it, or else the part's only one; and so with the batch.
/// Rows with one number are machines of which either does the step.
fn follow_part<'a>(collector: &mut Collector<'_>, steps: &'a [Step<'a>]) -> Result<(), Fault<'a>> {
    let stages: Vec<&[Step<'_>]> = steps.chunk_by(|a, b| a.order == b.order).collect();
    let lack = |role: Role, noun: &str| (&steps[0], role, format!("no step of this part has {noun}"));
    let alone = stages.iter().filter(|stage| stage.len() == 1).flat_map(|stage| stage.iter());
    let mut amount = alone.chain(steps).find_map(|step| step.amount).ok_or_else(|| lack(Role::Amount, "an amount"))?;
    let mut batch = steps.iter().find_map(|step| step.batch).ok_or_else(|| lack(Role::Batch, "a batch size"))?;
    if stages.len() == 1 {
        steps.iter().for_each(|it| collector.import.outcomes[it.outcome] = Outcome::LeftOut("its part has one step"));
    }
    let places: Vec<Place> = stages.iter().map(|stage| place_of(stage)).collect::<Result<_, _>>()?;
    for (index, stage) in stages.iter().enumerate() {
        let own = amount_of(stage, amount)?;
        if own != amount {
            collector.remark("Where a part's amount changes, each move takes that of the step which it leaves");
        }
        amount = own;
        batch = stage.iter().find_map(|step| step.batch).unwrap_or(batch);
        if let Some(ends) = places.get(index..index + 2) {
            let trips = collector.divided(amount, batch);
            let outcome = collector.follow(ends, trips);
            stage.iter().for_each(|step| collector.import.outcomes[step.outcome] = outcome.clone());
        }
    }
    Ok(())
}

fn place_of<'a>(stage: &'a [Step<'a>]) -> Result<Place, Fault<'a>> {
    let mut place = Place::new();
    for step in stage {
        if step.place.iter().any(|target| place.contains(target)) {
            let cause = format!(
                "row {} gives this part a step of the same number; give each alternative route a part",
                stage[0].row.number
            );
            return Err((step, Role::Order, cause));
        }
        place.extend(&step.place);
    }
    Ok(place)
}

/// Machines that share a step each give the part's whole amount, or an equal share of it.
fn amount_of<'a>(stage: &'a [Step<'a>], before: Amount) -> Result<Amount, Fault<'a>> {
    let amounts = || stage.iter().filter_map(|step| step.amount);
    let Some(first) = amounts().next() else { return Ok(before) };
    match stage.iter().find(|step| step.amount.is_some_and(|amount| amount != first)) {
        Some(step) => {
            let other = stage[0].row.number;
            Err((step, Role::Amount, format!("row {other} gives this step another amount; give each route a part")))
        }
        None if amounts().sum::<Amount>() == before => Ok(before),
        None => Ok(first),
    }
}
