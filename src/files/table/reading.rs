//! How a sheet is to be read.

use super::cells::numbers::Decimal;
use super::cells::size::SizeOrder;
use super::field::Field;
use super::problem::{Problem, Remedy};
use super::sheet::{Row, Sheet, column_place};
use crate::layout::Unit;
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub heading: String,
    /// Without one, the column is left out.
    pub field: Option<Field>,
    /// The unit of its plain numbers, where its heading or the user states it.
    pub unit: Option<Unit>,
    /// The unit that a title or a footnote gives it.
    pub announced: Option<Unit>,
    /// Why its unit must be chosen before it is read as lengths.
    pub unit_doubt: Option<String>,
    /// Why the guess needs an answer before anything is imported.
    pub doubt: Option<(Remedy, String)>,
    /// Of several sizes in one cell, where that is stated.
    pub order: Option<SizeOrder>,
    /// Whether it is left out because it measures up or down.
    pub is_vertical: bool,
    /// Whether its heading says "length", and another's "width".
    pub is_length: bool,
}

impl Column {
    /// Whether nothing in it shapes the layout.
    pub fn is_remark(&self) -> bool {
        matches!(self.field, None | Some(Field::Asset | Field::Note))
    }

    pub fn is_length_beside_width(&self) -> bool {
        match self.field {
            Some(Field::Size) => self.order.is_some_and(|order| order.is_length_deep),
            Some(Field::Width | Field::Height) => self.is_length,
            _ => false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// Indexes into the sheet's rows.
    pub header: Option<usize>,
    pub first_item: usize,
    /// The rows above the first item that have sizes, and so are no titles.
    pub strays: Vec<usize>,
    pub columns: Vec<Column>,
    /// The layout's unit, and that of plain numbers for which the table states none.
    pub unit: Option<Unit>,
    pub decimal: Option<Decimal>,
    /// The numbers of the rows that the user leaves out.
    pub skipped: BTreeSet<usize>,
    /// Of the layout that the items go to. Rows may name them.
    pub regions: Vec<crate::layout::Area>,
}

impl Reading {
    pub fn column_of(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|column| column.field == Some(field))
    }

    /// Whether the table itself says what may turn.
    pub fn settles_turning(&self) -> bool {
        self.column_of(Field::Rotations).or(self.column_of(Field::Oriented)).is_some()
    }

    /// Whether the table gives its items a front, a back or sides.
    pub fn tells_sides_apart(&self) -> bool {
        let is_sided = |field: Field| field.is_clearance() || matches!(field, Field::Access | Field::Wall);
        self.columns.iter().filter_map(|column| column.field).any(|field| is_sided(field) && field != Field::Clearance)
    }

    fn has_sides(&self) -> bool {
        self.columns.iter().any(|column| column.field.is_some_and(Field::is_size))
    }

    /// Whether it gives areas in place of sizes.
    pub fn is_of_areas(&self) -> bool {
        !self.has_sides() && self.column_of(Field::Area).is_some()
    }

    /// Whether it only says where items stand that a layout has already.
    pub fn is_of_positions(&self) -> bool {
        let has = |field: Field| self.column_of(field).is_some();
        !self.has_sides() && !has(Field::Area) && has(Field::Name) && has(Field::X) && has(Field::Y)
    }

    /// The rows that are taken, refused or left out one by one.
    pub fn rows<'a>(&self, sheet: &'a Sheet) -> Vec<&'a Row> {
        self.strays.iter().map(|&index| &sheet.rows[index]).chain(&sheet.rows[self.first_item..]).collect()
    }

    /// Settles what a column holds. The column that held the field before gives it up.
    pub fn assign(&mut self, index: usize, field: Option<Field>) {
        // Choosing between two columns for one side drops the other. Otherwise a clearance must not just vanish.
        let is_displaced = field.is_some_and(Field::is_clearance) && self.columns[index].field != field;
        let question = format!("{} has taken its side; which is it on now?", self.place(index));
        for column in self.columns.iter_mut().filter(|column| field.is_some() && column.field == field) {
            (column.field, column.doubt) = (None, is_displaced.then(|| (Remedy::Side, question.clone())));
        }
        let column = &mut self.columns[index];
        (column.field, column.doubt, column.is_vertical) = (field, None, false);
    }

    pub fn set_unit(&mut self, index: usize, unit: Option<Unit>) {
        let column = &mut self.columns[index];
        column.unit = unit;
        column.doubt.take_if(|(remedy, _)| *remedy == Remedy::ColumnUnit);
    }

    /// The columns that are asked about, and that no field was guessed for.
    pub fn unknown_columns(&self) -> Vec<usize> {
        let is_unknown = |&index: &usize| self.columns[index].field.is_none() && self.columns[index].doubt.is_some();
        (0..self.columns.len()).filter(is_unknown).collect()
    }

    /// `column B (Width)`
    pub fn place(&self, column: usize) -> String {
        column_place(column, self.columns.get(column).map_or("", |column| &column.heading))
    }

    pub(super) fn problem(&self, row: Option<usize>, column: Option<usize>, cause: impl Into<String>) -> Problem {
        Problem::new(row, column.map(|index| (index, self.place(index))), cause)
    }
}
