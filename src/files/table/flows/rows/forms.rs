//! The rows of each form of flow table.

use super::collector::{Collector, Place, Refusal};
use super::steps::Routings;
use crate::files::reading::text::counted;
use crate::files::table::Outcome;
use crate::files::table::cells::names;
use crate::files::table::cells::values::{is_amount, is_dash, is_total};
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::{FlowReading, Form, Role};
use crate::files::table::problem::Remedy;
use crate::files::table::sheet::{Row, Sheet};
use crate::layout::Amount;

/// The longest route in one cell.
const MOST_ROUTE_BYTES: usize = 20_000;

pub fn read(collector: &mut Collector<'_>, sheet: &Sheet) {
    let reading = collector.reading;
    let header = reading.header.map(|index| &sheet.rows[index]);
    let steps = step_columns(reading);
    let mut routings = Routings::default();
    for (index, row) in sheet.rows[reading.rows.clone()].iter().enumerate() {
        if collector.is_full() {
            return;
        }
        if matches!(reading.form, Form::Routes | Form::Matrix) {
            collector.begin_part(row);
        }
        let outcome = match (reason_to_leave_out(collector, header, row), reading.form) {
            (Some(reason), _) => Ok(Outcome::LeftOut(reason)),
            (None, Form::Pairs) => pair(collector, row),
            (None, Form::Chart) => chart_row(collector, header.unwrap_or(row), row, index),
            (None, Form::Routes) => route(collector, row, &steps),
            (None, Form::Steps) => routings.note_step(collector, row),
            (None, Form::Matrix) => matrix_row(collector, header.unwrap_or(row), row),
        };
        collector.import.outcomes.push(outcome.unwrap_or_else(Outcome::Refused));
    }
    routings.follow(collector);
}

fn reason_to_leave_out(collector: &Collector<'_>, header: Option<&Row>, row: &Row) -> Option<&'static str> {
    let reading = collector.reading;
    let first = row.filled().next().unwrap_or_default();
    let names = reading.column_of(Role::From).or(reading.column_of(Role::To));
    let is_in_chart = reading.form == Form::Chart && names.is_some_and(|column| is_total(row.text(column)));
    let is_read = |column: usize| reading.columns[column].role.is_some() && !row.text(column).is_empty();
    let is_name = |text: &str| !is_amount(text) && collector.known.has_step(text);
    if collector.answers.skipped.contains(&row.number) {
        Some("as chosen")
    } else if header.is_some_and(|header| row.filled().eq(header.filled())) {
        Some("it repeats the headings")
    } else if row.continues((0..reading.columns.len()).filter(|&column| is_read(column))) {
        Some("it is merged with the row above")
    } else if first.starts_with("# ") && !row.filled().any(is_name) {
        Some("it is a comment")
    } else if (is_total(first) && !row.filled().any(is_name))
        || (is_in_chart && !names.is_some_and(|at| is_name(row.text(at))))
    {
        Some("it holds totals")
    } else if reading.form != Form::Chart && (row.filled().all(is_dash) || !(0..reading.columns.len()).any(is_read)) {
        Some("the columns that are read are empty")
    } else {
        None
    }
}

fn pair(collector: &mut Collector<'_>, row: &Row) -> Result<Outcome, Refusal> {
    let reading = collector.reading;
    let [from, to] = [Role::From, Role::To].map(|end| reading.column_of(end).expect("pairs have both ends"));
    if row.text(to).is_empty() && Words::of(&reading.columns[to].heading).mention("next") {
        return Ok(Outcome::LeftOut("nothing comes next"));
    }
    // Both are looked up, so that every unknown name is asked about at once.
    let [from, to] = [from, to].map(|column| collector.place_in(row, column));
    let ends = [from?, to?];
    if let Some(column) = reading.column_of(Role::Rating) {
        collector.rate(&ends, row, column)?;
        return Ok(collector.described(row.text(column), &ends));
    }
    let trips = collector.trips(row)?;
    Ok(collector.follow(&ends, trips))
}

/// `index` counts the chart's rows.
fn chart_row(collector: &mut Collector<'_>, header: &Row, row: &Row, index: usize) -> Result<Outcome, Refusal> {
    let reading = collector.reading;
    let entries = || {
        (0..reading.columns.len()).filter(|&at| matches!(reading.columns[at].role, Some(Role::Amount | Role::Rating)))
    };
    let side = reading.column_of(Role::From).or(reading.column_of(Role::To));
    let own_name = match side {
        Some(side) => row.text(side),
        None => entries().nth(index).map_or("", |column| reading.columns[column].name()),
    };
    let mut cell = |column: usize| {
        let name = reading.columns[column].name();
        let is_rating = reading.columns[column].role == Some(Role::Rating);
        let is_diagonal = own_name.to_lowercase() == name.to_lowercase();
        if is_diagonal && (is_rating || !is_amount(row.text(column))) {
            return Ok(0);
        }
        let amount = if is_rating { Amount::ONE } else { collector.amount(row, column)?.unwrap_or_default() };
        if amount == Amount::ZERO {
            return Ok(0);
        }
        let down = collector.place(own_name, row, side.unwrap_or(column));
        let along = collector.place(name, header, column);
        let ends = if reading.column_of(Role::To).is_some() { [along?, down?] } else { [down?, along?] };
        if is_rating {
            return collector.rate(&ends, row, column).map(|()| 1);
        }
        if ends[0] == ends[1] && !ends[0].is_empty() {
            collector.remark("The numbers on the diagonal move nothing, and are left out");
            return Ok(0);
        }
        collector.follow(&ends, amount);
        Ok(1)
    };
    let cells: Vec<_> = entries().filter(|&column| !is_dash(row.text(column))).map(&mut cell).collect();
    let count = cells.into_iter().sum::<Result<usize, Refusal>>()?;
    Ok(Outcome::Described(counted(count, if reading.column_of(Role::Rating).is_some() { "rating" } else { "flow" })))
}

/// In the order of their headings' numbers, since a sorted export puts `Step 10` before `Step 2`. A column without a
/// number stays behind its neighbour.
fn step_columns(reading: &FlowReading) -> Vec<usize> {
    let mut columns = Vec::new();
    let mut rank = Vec::new();
    for column in reading.columns_of(Role::Step) {
        let numbers = Words::of(&reading.columns[column].heading).numbers();
        rank = if numbers.is_empty() { rank } else { numbers };
        columns.push((rank.clone(), column));
    }
    columns.sort();
    columns.into_iter().map(|(_, column)| column).collect()
}

fn route(collector: &mut Collector<'_>, row: &Row, columns: &[usize]) -> Result<Outcome, Refusal> {
    let mut places = Vec::new();
    for &column in columns.iter().filter(|&&column| !is_dash(row.text(column))) {
        if row.text(column).len() > MOST_ROUTE_BYTES {
            let cause = format!("too many characters; the limit is {MOST_ROUTE_BYTES}");
            return Err(collector.refuse(row, column, cause, Remedy::Cell));
        }
        let whole = names::from_cell(row.text(column));
        let steps = match collector.answers.names.contains_key(&whole) {
            true => vec![whole],
            false => collector.known.steps(row.text(column), columns.len() == 1),
        };
        places.extend(steps.iter().map(|step| collector.place(step, row, column)));
    }
    if places.is_empty() {
        return Err(collector.refuse(row, columns[0], "is empty", Remedy::SkipRow));
    }
    let places: Vec<Place> = places.into_iter().collect::<Result<_, _>>()?;
    let trips = collector.trips(row)?;
    Ok(collector.follow(&places, trips))
}

/// A part that comes back to a machine has several numbers in its cell. Machines with the same number share the step.
fn matrix_row(collector: &mut Collector<'_>, header: &Row, row: &Row) -> Result<Outcome, Refusal> {
    let reading = collector.reading;
    let mut visits: Vec<(u64, Place)> = Vec::new();
    for column in reading.columns_of(Role::Order).filter(|&column| !is_dash(row.text(column))) {
        for number in row.text(column).split([',', ';', '/', ' ']).filter(|number| !number.is_empty()) {
            let number = number.parse().map_err(|_| collector.refuse_step_number(row, column))?;
            if number > 0 {
                visits.push((number, collector.place(reading.columns[column].name(), header, column)?));
            }
        }
    }
    visits.sort();
    let steps = visits.chunk_by(|a, b| a.0 == b.0);
    let places: Vec<Place> = steps.map(|step| step.iter().flat_map(|(_, place)| place.clone()).collect()).collect();
    let trips = collector.trips(row)?;
    Ok(collector.follow(&places, trips))
}
