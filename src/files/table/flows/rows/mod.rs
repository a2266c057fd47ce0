//! What a table holds under one reading. Every row gives flows, is left out with a note, or is a problem.

mod collector;
mod forms;
mod notes;
mod steps;

pub use steps::{Parts, step_number};

use super::known::Known;
use super::{Answers, FlowReading, Form, Role};
use crate::files::reading::soundness;
use crate::files::reading::text::{counted, excerpt};
use crate::files::table::cells::values::is_amount;
use crate::files::table::problem::{Problem, Remedy};
use crate::files::table::{Outcome, Sheet, Table};
use crate::layout::{Amount, DistanceRule, Flow, Layout, Target};
use collector::Collector;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unknown {
    pub name: String,
    pub nearest: Option<Target>,
    /// Whether the two look like one name, misspelt or cut short.
    pub is_close: bool,
    /// Indexes into the problems.
    pub problem: usize,
}

#[derive(Clone, Debug, Default)]
pub struct FlowImport {
    /// One for each pair, with repeats added up.
    pub flows: Vec<Flow>,
    /// From routings that name their parts.
    pub products: Vec<crate::layout::Product>,
    /// From the pairs that are rated X.
    pub distances: Vec<DistanceRule>,
    /// For each of the reading's rows. Empty while the columns have problems.
    pub outcomes: Vec<Outcome>,
    /// Nothing may be imported while there are any.
    pub problems: Vec<Problem>,
    pub unknown: Vec<Unknown>,
    pub notes: Vec<String>,
    /// Whether any amount depends on the choice of decimal mark.
    pub has_doubtful_numbers: bool,
}

impl FlowImport {
    pub fn new(table: &Table, reading: &FlowReading, answers: &Answers, layout: &Layout) -> Self {
        Self::read(table, reading, answers, &Known::of(layout))
    }

    pub(super) fn read(table: &Table, reading: &FlowReading, answers: &Answers, known: &Known<'_>) -> Self {
        let sheet = &table.sheets[reading.sheet];
        let problems = column_problems(sheet, reading);
        if !problems.is_empty() {
            return Self { problems, ..Self::default() };
        }
        let mut collector = Collector::new(sheet, reading, answers, known);
        forms::read(&mut collector, sheet);
        let mut import = collector.finish();
        import.notes.splice(..0, notes::about(sheet, reading, &import.outcomes));
        import
    }

    /// A reading that finds neither flows nor names is no rival to any other.
    pub(super) fn says_anything(&self) -> bool {
        !self.flows.is_empty() || !self.distances.is_empty() || !self.unknown.is_empty()
    }

    pub(super) fn says_the_same(&self, other: &Self) -> bool {
        let flows = |import: &Self| -> HashSet<_> { import.flows.iter().map(|it| (it.haul(), it.amount)).collect() };
        let unknown = |import: &Self| -> HashSet<_> { import.unknown.iter().map(|it| it.name.clone()).collect() };
        flows(self) == flows(other) && self.distances == other.distances && unknown(self) == unknown(other)
    }

    /// `4 flows, 100 in all`
    pub fn total(&self) -> String {
        let amount: Amount = self.flows.iter().map(|flow| flow.amount).sum();
        let flows = format!("{}, {amount} in all", counted(self.flows.len(), "flow"));
        match self.distances.len() {
            0 => flows,
            rules => format!("{flows}, and {}", counted(rules, "distance rule")),
        }
    }

    /// The ten largest flows, each as `Saw → Lathe` and its amount.
    pub fn largest(&self, layout: &Layout) -> Vec<(String, Amount)> {
        let mut flows = self.flows.clone();
        flows.sort_by_key(|flow| std::cmp::Reverse(flow.amount));
        let name = |end: Target| excerpt(layout.name(end));
        flows.iter().take(10).map(|it| (format!("{} → {}", name(it.from), name(it.to)), it.amount)).collect()
    }

    /// The layout with these flows, in place of its own or added to them. Of two least distances the greater holds.
    pub fn applied_to(&self, layout: &Layout, replace: bool) -> Result<Layout, String> {
        let mut all = layout.clone();
        if replace {
            all.flows.clear();
            all.products.clear();
        }
        all.products.retain(|own| self.products.iter().all(|new| new.name != own.name));
        all.products
            .extend(self.products.iter().take(crate::files::reading::limits::PRODUCTS - all.products.len()).cloned());
        let hauls: HashMap<_, _> = (0..).zip(&all.flows).map(|(index, flow)| (flow.haul(), index)).collect();
        for flow in &self.flows {
            match hauls.get(&flow.haul()).map(|&index: &usize| &mut all.flows[index]) {
                Some(present) => present.amount = present.amount + flow.amount,
                None => all.flows.push(*flow),
            }
        }
        for rule in &self.distances {
            match all.distances.iter_mut().find(|own| rule.between.iter().all(|end| own.between.contains(end))) {
                Some(present) => present.at_least = present.at_least.max(rule.at_least),
                None => all.distances.push(*rule),
            }
        }
        soundness::require(&all).map(|()| all)
    }
}

fn column_problems(sheet: &Sheet, reading: &FlowReading) -> Vec<Problem> {
    let problem = |column, cause: &str| reading.problem(None, column, cause).settled_by(Remedy::Column);
    let has = |role: Role| reading.column_of(role).is_some();
    let lack = match reading.form {
        Form::Pairs if !has(Role::From) || !has(Role::To) => Some("a column for From and one for To are needed"),
        Form::Pairs if has(Role::Amount) && has(Role::Rating) => Some("a flow has an amount or a rating, not both"),
        Form::Chart if reading.header.is_some() && has(Role::From) == has(Role::To) => {
            Some("a chart has one column of names, either From or To")
        }
        Form::Chart if reading.columns_of(Role::Amount).any(|column| reading.columns[column].name().is_empty()) => {
            Some("a column of amounts has no name; write one above it")
        }
        Form::Routes | Form::Steps if !has(Role::Step) => Some("no column holds the steps"),
        Form::Matrix if !has(Role::Order) => Some("no column holds the numbers of steps"),
        _ => None,
    };
    // An unquoted decimal comma leaves its digits in a cell past the headings.
    let past = reading.columns.iter().rposition(|column| !column.heading.is_empty()).map(|last| last + 1);
    let is_spilt = |&column: &usize| {
        let is_unread = reading.columns.get(column).is_some_and(|it| it.role.is_none() && !it.is_given);
        let has_digits = sheet.rows[reading.rows.clone()].iter().any(|row| is_amount(row.text(column)));
        sheet.separator == Some(',') && has(Role::Amount) && is_unread && has_digits
    };
    let spilt = past.filter(is_spilt).map(|column| {
        problem(Some(column), "it has no heading; if a decimal comma has made it, put quotes round the number")
    });
    spilt.into_iter().chain(lack.map(|cause| problem(None, cause))).collect()
}
