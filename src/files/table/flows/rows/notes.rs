//! What a reading of flows assumes or leaves out.

use crate::files::reading::text::{counted, excerpt};
use crate::files::table::cells::values::{is_amount, is_placeholder};
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::{FlowReading, Form, Role};
use crate::files::table::rows::notes;
use crate::files::table::{Outcome, Row, Sheet};
use std::collections::BTreeMap;

pub fn about(sheet: &Sheet, reading: &FlowReading, outcomes: &[Outcome]) -> Vec<String> {
    let rows = &sheet.rows[reading.rows.clone()];
    let mut notes = Vec::from_iter(assumed_order(reading).map(str::to_owned));
    if reading.column_of(Role::Amount).or(reading.column_of(Role::Rating)).is_none() {
        notes.push("No column holds amounts, so each move counts 1".to_owned());
    } else if reading.column_of(Role::Batch).is_some() {
        notes.push("The flows are trips: each amount divided by its batch size, without rounding up".to_owned());
    }
    notes.extend(unread_columns(rows, reading));

    let above = &sheet.rows[..reading.header.unwrap_or(reading.rows.start)];
    for (outside, side) in [(above, "above"), (&sheet.rows[reading.rows.end..], "below")] {
        if let Some(first) = outside.first() {
            let count = counted(outside.len(), "row");
            notes.push(format!("Not read as flows: {count} {side} the table, from `{}`", excerpt(&first.line())));
        }
    }
    let mut left_out: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (row, outcome) in rows.iter().zip(outcomes) {
        if let Outcome::LeftOut(reason) = outcome {
            left_out.entry(reason).or_default().push(row.number);
        }
    }
    notes.extend(left_out.iter().map(|(reason, numbers)| format!("{} left out: {reason}", notes::rows_are(numbers))));
    notes.extend(notes::hidden(rows.iter().zip(outcomes)));
    notes
}

fn assumed_order(reading: &FlowReading) -> Option<&'static str> {
    let words = |column: usize| Words::of(&reading.columns[column].heading);
    let is_marked = |role: Role| reading.columns_of(role).any(|column| words(column).end().is_some());
    let is_rated = reading.column_of(Role::Rating).is_some();
    match reading.form {
        Form::Pairs if !is_marked(Role::From) && !is_marked(Role::To) && !is_rated => {
            Some("No heading says which way the flows go; check From and To")
        }
        Form::Chart if reading.header.is_none() => {
            Some("The chart has no names, so its rows and columns are taken for the layout's items in their order")
        }
        Form::Chart if reading.columns.iter().any(|column| column.stands_for.is_some()) => {
            Some("The numbers along the top are taken for those of the rows")
        }
        Form::Routes if reading.columns_of(Role::Step).skip(1).any(|column| words(column).numbers().is_empty()) => {
            Some("Not every step's heading has a number, so the steps are taken from left to right")
        }
        Form::Steps if reading.column_of(Role::Order).is_none() => {
            Some("No column numbers the steps, so they are taken in the order of the rows")
        }
        _ => None,
    }
}

fn unread_columns(rows: &[Row], reading: &FlowReading) -> Vec<String> {
    let cells = |column: usize| rows.iter().map(move |row| row.text(column)).filter(|text| !is_placeholder(text));
    let unread = (0..reading.columns.len()).filter(|&at| reading.columns[at].role.is_none() && cells(at).count() > 0);
    let (numeric, other): (Vec<usize>, Vec<usize>) = unread.partition(|&column| cells(column).any(is_amount));
    let note = |start: &str, columns: Vec<usize>| {
        let places: Vec<String> = columns.into_iter().map(|column| reading.place(column)).collect();
        (!places.is_empty()).then(|| format!("{start}: {}", places.join(", ")))
    };
    note("Numbers that are not used", numeric).into_iter().chain(note("Not read", other)).collect()
}
