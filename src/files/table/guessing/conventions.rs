//! What the whole sheet says about numbers that do not speak for themselves.

use crate::files::table::cells::numbers::{Decimal, Numeral};
use crate::files::table::cells::size::Sizes;
use crate::files::table::cells::units::lone_unit;
use crate::files::table::field::Field;
use crate::files::table::reading::Reading;
use crate::files::table::sheet::{Cell, CellKind, Sheet};
use crate::layout::Unit;

/// The decimal marks that a table's numbers show.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    point: bool,
    comma: bool,
    /// Among semicolons or hundreds, 1.200 is as likely to be twelve hundred.
    may_group: bool,
    pub chosen: Option<Decimal>,
    /// Whether any number depends on the choice of mark.
    pub are_doubtful: bool,
}

impl Marks {
    pub fn new(sheet: &Sheet, chosen: Option<Decimal>) -> Self {
        Self { may_group: sheet.separator == Some(';'), chosen, ..Self::default() }
    }

    pub fn observe(&mut self, cell: &Cell, numeral: &Numeral) {
        self.may_group |= numeral.is_hundred_or_more();
        if cell.kind == CellKind::Text {
            self.point |= numeral.proven_mark() == Some(Decimal::Point);
            self.comma |= numeral.proven_mark() == Some(Decimal::Comma);
            self.are_doubtful |= numeral.doubtful_mark().is_some();
        }
    }

    /// The decimal mark to read a number with, if it is clear.
    pub fn of(&self, cell: &Cell, numeral: &Numeral) -> Option<Decimal> {
        let Self { point, comma, may_group, chosen, .. } = *self;
        match numeral.doubtful_mark() {
            _ if cell.kind == CellKind::Number => Some(Decimal::Point),
            Some(Decimal::Comma) => chosen.or((comma && !point).then_some(Decimal::Comma)),
            _ => chosen.or((!comma && (point || !may_group)).then_some(Decimal::Point)),
        }
    }

    pub fn note(&self) -> Option<String> {
        let is_guessed = self.are_doubtful && self.chosen.is_none() && self.comma && !self.point;
        is_guessed.then(|| "Commas are read as decimal marks, as the other numbers show".to_owned())
    }
}

pub struct Conventions {
    pub marks: Marks,
    /// The first unit that the table states.
    pub stated: Option<Unit>,
    /// Of plain numbers. `None` if the table has units, but these are not covered by them.
    pub plain: Option<Unit>,
    /// The unit that the last subheading gave the rows below it.
    pub section: Option<Unit>,
}

impl Conventions {
    pub fn of(sheet: &Sheet, reading: &Reading) -> Self {
        let rows = sheet.rows[reading.first_item..].iter().filter(|row| !reading.skipped.contains(&row.number));
        let lengths: Vec<(usize, Field, Option<Unit>)> = (0..)
            .zip(&reading.columns)
            .filter_map(|(index, it)| {
                Some((index, it.field.filter(|&f| f.is_length() || f == Field::Area)?, it.unit.or(it.announced)))
            })
            .collect();
        let (mut marks, mut in_rows, mut in_cells) = (Marks::new(sheet, reading.decimal), None, None);
        let unit_column = reading.column_of(Field::Unit);
        for row in rows {
            in_rows = in_rows.or(unit_column.and_then(|column| lone_unit(row.text(column))));
            if let Some(cell) = reading.column_of(Field::Amount).and_then(|column| row.cells.get(column)) {
                marks.observe(cell, &Numeral::new(cell.text()));
            }
            in_cells = in_cells.or_else(|| row.subheading_unit());
            for (cell, field) in lengths.iter().filter_map(|&(index, field, _)| Some((row.cells.get(index)?, field))) {
                let parts = if field == Field::Size { Sizes::of(cell.text()).parts } else { vec![cell.text().into()] };
                for numeral in parts.iter().map(|part| Numeral::new(part)) {
                    in_cells = in_cells.or(numeral.unit());
                    marks.observe(cell, &numeral);
                }
            }
        }
        let headed: Vec<Unit> = lengths.iter().filter_map(|&(.., unit)| unit).collect();
        let stated = headed.first().copied().or(in_rows).filter(|&unit| unit != Unit::None).or(in_cells);
        marks.may_group |= reading.unit.or(stated) == Some(Unit::Mm);
        // Sizes speak for the other columns, but a clearance in millimetres says nothing about sizes.
        let of_sizes = lengths.iter().find_map(|&(_, field, unit)| unit.filter(|_| field.is_size()));
        let agreed = of_sizes.filter(|&first| headed.iter().all(|&unit| unit == first));
        let plain = reading.unit.or(agreed).or(stated.is_none().then_some(Unit::None));
        Self { marks, stated, plain, section: None }
    }
}
