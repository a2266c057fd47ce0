//! Flow tables: rows of pairs, from-to charts, part routings and closeness ratings, read against a layout's names.
//!
//! `candidates` lists every way to read a table, each with its evidence. `decision` takes a clear winner or asks.
//! `rows` turns one reading into flows.

mod candidates;
mod decision;
mod headings;
mod known;
mod options;
mod ratings;
mod rows;
#[cfg(test)]
mod tests;

pub use candidates::{Given, header_score};
pub use decision::{Decision, Offer};
pub use options::FlowOptions;
pub use ratings::Scale;
pub use rows::{FlowImport, Unknown};

use super::cells::numbers::Decimal;
use super::problem::Problem;
use super::sheet::{column_letter, column_place};
use crate::layout::{Length, Target};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Form {
    /// A row for each flow: from, to, and an amount or a rating
    #[default]
    Pairs,
    /// A from-to chart, or a chart of ratings
    Chart,
    /// A row for each part, with its steps in columns or in one cell
    Routes,
    /// A row for each step of each part
    Steps,
    /// A row for each part and a column for each machine, which holds the number of the step
    Matrix,
}

/// What a column holds. In a chart, the names are `From` or `To`, and the other columns are amounts or ratings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Role {
    From,
    To,
    #[value(aliases = ["quantity", "demand"])]
    Amount,
    /// How much one trip carries.
    Batch,
    Rating,
    Part,
    /// The place of a step, or a list of them.
    Step,
    /// The number that puts a part's steps in order.
    Order,
}

impl Form {
    pub fn title(self) -> &'static str {
        match self {
            Self::Pairs => "A row for each flow",
            Self::Chart => "A from-to chart",
            Self::Routes => "A row for each part",
            Self::Steps => "A row for each step",
            Self::Matrix => "A part-by-machine matrix",
        }
    }

    pub fn roles(self) -> &'static [Role] {
        match self {
            Self::Pairs => &[Role::From, Role::To, Role::Amount, Role::Batch, Role::Rating],
            Self::Chart => &[Role::From, Role::To, Role::Amount, Role::Rating],
            Self::Routes => &[Role::Part, Role::Step, Role::Amount, Role::Batch],
            Self::Steps => &[Role::Part, Role::Order, Role::Step, Role::Amount, Role::Batch],
            Self::Matrix => &[Role::Part, Role::Order, Role::Amount, Role::Batch],
        }
    }

    fn has_many(self, role: Role) -> bool {
        matches!(
            (self, role),
            (Self::Chart, Role::Amount | Role::Rating) | (Self::Routes, Role::Step) | (Self::Matrix, Role::Order)
        )
    }
}

impl Role {
    pub fn title(self) -> &'static str {
        match self {
            Self::From => "From",
            Self::To => "To",
            Self::Amount => "Amount",
            Self::Batch => "Batch size",
            Self::Rating => "Rating",
            Self::Part => "Part",
            Self::Step => "Step",
            Self::Order => "Order",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FlowColumn {
    pub heading: String,
    /// Without one, the column is left out.
    pub role: Option<Role>,
    /// In a chart or a matrix, the name of the thing that the column stands for, if its heading is not that.
    stands_for: Option<String>,
    /// Whether the user has chosen the role.
    is_given: bool,
}

/// One way to read a table as flows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FlowReading {
    pub sheet: usize,
    pub form: Form,
    /// Indexes into the sheet's rows.
    pub header: Option<usize>,
    pub rows: Range<usize>,
    pub columns: Vec<FlowColumn>,
}

/// What the user has said of the cells, whichever way they are read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers {
    pub decimal: Option<Decimal>,
    /// The numbers of the rows that are left out.
    pub skipped: BTreeSet<usize>,
    /// What a name means. The flows of a name that means nothing are left out.
    pub names: BTreeMap<String, Option<Target>>,
    pub scale: Scale,
    /// The least gap between two things that are rated X.
    pub apart: Option<Length>,
}

impl FlowColumn {
    fn name(&self) -> &str {
        self.stands_for.as_deref().unwrap_or(&self.heading)
    }
}

impl FlowReading {
    pub fn column_of(&self, role: Role) -> Option<usize> {
        self.columns_of(role).next()
    }

    fn columns_of(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.columns.len()).filter(move |&index| self.columns[index].role == Some(role))
    }

    /// Settles what a column holds. Where only one column can hold that, the one that did gives it up.
    pub fn assign(&mut self, index: usize, role: Option<Role>) {
        self.suppose(index, role);
        self.columns[index].is_given = true;
    }

    /// Takes every role away, so that the user can give those of another form.
    pub fn start_over_as(&mut self, form: Form) {
        self.form = form;
        self.columns.iter_mut().for_each(|column| column.role = None);
    }

    fn suppose(&mut self, index: usize, role: Option<Role>) {
        if role.is_some_and(|role| !self.form.has_many(role)) {
            for column in &mut self.columns {
                column.role.take_if(|own| Some(*own) == role);
            }
        }
        self.columns[index].role = role;
    }

    fn place(&self, column: usize) -> String {
        column_place(column, &self.columns[column].heading)
    }

    /// `From in column A (Source)`, `Step in columns C to F`; `None` if no column has the role.
    fn whereabouts(&self, role: Role) -> Option<String> {
        let columns: Vec<usize> = self.columns_of(role).collect();
        let place = match columns[..] {
            [] => return None,
            [only] => self.place(only),
            [first, .., last] if last - first + 1 == columns.len() => {
                format!("columns {} to {}", column_letter(first), column_letter(last))
            }
            _ => format!("columns {}", columns.into_iter().map(column_letter).collect::<Vec<_>>().join(", ")),
        };
        Some(format!("{} in {place}", role.title()))
    }

    fn problem(&self, row: Option<usize>, column: Option<usize>, cause: impl Into<String>) -> Problem {
        Problem::new(row, column.map(|index| (index, self.place(index))), cause)
    }
}
