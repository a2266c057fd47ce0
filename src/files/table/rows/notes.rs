//! What a reading assumes or leaves out, beyond single rows.

use super::import::Outcome;
use crate::files::reading::text::{counted, excerpt};
use crate::files::table::field::Field;
use crate::files::table::guessing::conventions::Conventions;
use crate::files::table::reading::{Column, Reading};
use crate::files::table::sheet::{Row, Sheet};
use crate::layout::Unit;

pub fn about(sheet: &Sheet, reading: &Reading, conventions: &Conventions) -> Vec<String> {
    let mut notes = Vec::from_iter(orientation(reading));
    notes.extend(assumed_units(reading, conventions));
    notes.extend(conventions.marks.note());
    let above = (0..reading.header.unwrap_or(reading.first_item)).filter(|index| !reading.strays.contains(index));
    if let Some(first) = above.clone().next() {
        let (rows, start) = (counted(above.count(), "row"), excerpt(&sheet.rows[first].line()));
        notes.push(format!("Not read as items: {rows} above the table, from `{start}`"));
    }
    if reading.header.is_none() {
        let titles: Vec<&str> = reading.columns.iter().filter_map(|column| Some(column.field?.title())).collect();
        notes.push(format!("There are no headings; the columns are read as {}", titles.join(", ")));
    }
    let is_used = |index: usize| sheet.rows[reading.first_item..].iter().any(|row| !row.text(index).is_empty());
    for (is_vertical, start) in
        [(false, "Not read"), (true, "Not read, being heights or overhead and not on the floor")]
    {
        let is_unread = |it: &Column| it.field.is_none() && it.doubt.is_none() && it.is_vertical == is_vertical;
        let unread = places(reading, |index, column| is_unread(column) && is_used(index));
        notes.extend(unread.map(|places| format!("{start}: {places}")));
    }
    if reading.is_of_areas() {
        notes.push("The table gives areas and no sides, so each item is a square of its area".to_owned());
    }
    if reading.column_of(Field::Name).is_none() {
        notes.push("No column holds names, so items are named after their rows".to_owned());
    }
    notes
}

/// `Row 7 is`, `Rows 7, 12 and 30 more are`
pub fn rows_are(numbers: &[usize]) -> String {
    const MOST_LISTED: usize = 8;
    let listed: Vec<String> = numbers.iter().take(MOST_LISTED).map(usize::to_string).collect();
    match numbers.len() {
        1 => format!("Row {} is", listed[0]),
        count if count > MOST_LISTED => format!("Rows {} and {} more are", listed.join(", "), count - MOST_LISTED),
        _ => format!("Rows {} are", listed.join(", ")),
    }
}

/// Of the rows that count although their spreadsheet does not show them.
pub fn hidden<'a>(rows: impl Iterator<Item = (&'a Row, &'a Outcome)>) -> Option<String> {
    let counted = rows.filter(|(row, outcome)| row.is_hidden && !matches!(outcome, Outcome::LeftOut(_)));
    let numbers: Vec<usize> = counted.map(|(row, _)| row.number).collect();
    (!numbers.is_empty()).then(|| format!("{} hidden in the spreadsheet, and read all the same", rows_are(&numbers)))
}

fn places(reading: &Reading, is_listed: impl Fn(usize, &Column) -> bool) -> Option<String> {
    let listed = reading.columns.iter().enumerate().filter(|&(index, column)| is_listed(index, column));
    Some(listed.map(|(index, _)| reading.place(index)).collect::<Vec<_>>().join(", ")).filter(|it| !it.is_empty())
}

/// Says which way round an item lies that has a length and a width.
fn orientation(reading: &Reading) -> Option<String> {
    let column = reading.columns.iter().position(|column| column.is_length_beside_width())?;
    let way = match reading.columns[column].field? {
        Field::Height => "from front to back",
        Field::Size if !reading.tells_sides_apart() => "from front to back",
        _ => "along the front",
    };
    Some(format!("The length in {} runs {way}", reading.place(column)))
}

fn assumed_units(reading: &Reading, conventions: &Conventions) -> Vec<String> {
    let is_length = |column: &Column| column.field.is_some_and(Field::is_length);
    let is_any_stated = reading.columns.iter().any(|it| is_length(it) && it.unit.or(it.announced).is_some());
    if !is_any_stated || reading.column_of(Field::Unit).is_some() {
        return Vec::new();
    }
    let note = |unit: Unit| {
        let is_assumed = |it: &Column| it.unit.is_none() && it.announced.or(conventions.plain) == Some(unit);
        let places = places(reading, |_, column| is_length(column) && is_assumed(column))?;
        Some(format!("Plain numbers in {places} are read as {}", unit.key()))
    };
    Unit::ALL.into_iter().filter_map(note).collect()
}
