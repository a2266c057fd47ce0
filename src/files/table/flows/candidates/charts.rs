//! Tables with names along the top: from-to charts, charts of ratings, and part-by-machine matrices. A sheet may hold
//! several, side by side or one below the other.

use super::columns::Columns;
use super::{CLEAR, Candidate, Choice, Context, HEADING, HINT, Outline, STRONG, combined};
use crate::files::reading::limits;
use crate::files::reading::text::counted;
use crate::files::table::cells::values::{is_amount, is_placeholder, is_total};
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::ratings::Rating;
use crate::files::table::flows::{Form, Role};
use crate::files::table::sheet::{Row, SEARCHED_ROWS};
use std::collections::HashSet;
use std::ops::Range;

const MOST_CHARTS: usize = 50;
/// So many rows above a chart may hold its title.
const TITLE_ROWS: usize = 3;
/// Any three numbers are likely to obey the triangle inequality.
const FEWEST_FOR_DISTANCES: usize = 4;

/// Where a chart lies. All but `across` index into the sheet's rows.
struct Frame {
    header: usize,
    rows: Range<usize>,
    across: Range<usize>,
    /// The column that says what each row is.
    side: usize,
}

/// What may stand inside a chart.
fn is_entry(text: &str) -> bool {
    is_amount(text) || Rating::of(text).is_some()
}

fn cells(rows: &[Row], column: usize) -> impl Iterator<Item = &str> + Clone {
    rows.iter().map(move |row| row.text(column)).filter(|text| !is_placeholder(text))
}

fn mostly(rows: &[Row], column: usize, passes: impl Fn(&str) -> bool) -> bool {
    let sample = cells(rows, column).take(SEARCHED_ROWS);
    2 * sample.clone().filter(|text| passes(text)).count() > sample.count()
}

pub fn candidates(context: &Context<'_>) -> Vec<Candidate> {
    let frames = frames(context);
    let mut all = Vec::from_iter(bare_matrix(context));
    for frame in &frames {
        let titles = titles(context, frame, &frames);
        let Some(mut outline) = context.outline(Some(frame.header), frame.rows.clone(), &titles) else { continue };
        all.extend(matrices(context, frame, &outline));
        resolve_numbers(context, frame, &mut outline);
        all.extend(charts(context, frame, &outline));
    }
    all
}

fn frames(context: &Context<'_>) -> Vec<Frame> {
    let rows = &context.sheet.rows;
    let mut frames: Vec<Frame> = Vec::new();
    for header in 0..rows.len() {
        // Headings come first, or after a gap or a title, or have no numbers themselves.
        let has_numbers = |index: usize| rows[index].filled().any(is_amount);
        let follows = header > 0 && rows[header - 1].number + 1 == rows[header].number;
        let is_under_headings = frames.last().is_some_and(|frame| frame.header + 1 == header);
        if (follows && has_numbers(header) && (is_under_headings || has_numbers(header - 1)))
            || frames.len() >= MOST_CHARTS
        {
            continue;
        }
        let mut start = 0;
        while start < rows[header].width() {
            let frame = frame_at(context, header, start);
            start = frame.as_ref().map_or(start + 1, |frame| frame.across.end);
            frames.extend(frame);
        }
    }
    for index in 0..frames.len() {
        let frame = &frames[index];
        let overlaps = |other: &&Frame| other.across.start < frame.across.end && frame.side < other.across.end;
        let below = frames.iter().filter(overlaps).find(|other| other.header > frame.header);
        let is_of_chart = |row: &Row| {
            context.known.has(row.text(frame.side)) || frame.across.clone().any(|at| is_entry(row.text(at)))
        };
        let last = (frame.rows.start..below.map_or(rows.len(), |it| it.header)).rfind(|&at| is_of_chart(&rows[at]));
        frames[index].rows.end = last.map_or(frames[index].rows.start, |last| last + 1);
    }
    frames
}

/// The chart whose first name along the top is in this cell, if there is one.
fn frame_at(context: &Context<'_>, header: usize, start: usize) -> Option<Frame> {
    let (known, heading) = (context.known, &context.sheet.rows[header]);
    let first = heading.text(start);
    if first.is_empty() {
        return None;
    }
    let below = &context.sheet.rows[header + 1..];
    let is_word_name = |text: &str| !is_entry(text) && known.has(text);
    let height = below.iter().take(limits::TABLE_COLUMNS).take_while(|row| !is_word_name(row.text(start))).count();
    let body = &below[..height];
    let is_down_the_side = |text: &str| (start.saturating_sub(3)..start).any(|at| cells(body, at).any(|it| it == text));
    let is_label = |text: &str| !text.is_empty() && (known.has(text) || is_down_the_side(text));
    if body.is_empty() || !(first == "1" || is_label(first)) {
        return None;
    }

    let holds_names = |column: usize| {
        let distinct = cells(body, column).take(SEARCHED_ROWS).collect::<HashSet<_>>().len();
        2 * distinct > cells(body, column).take(SEARCHED_ROWS).count() && mostly(body, column, |text| known.has(text))
    };
    let holds_words = |column: usize| mostly(body, column, |text| !is_entry(text));
    let mut seen = HashSet::new();
    let goes_on = |&column: &usize| match heading.text(column) {
        "" => !holds_names(column),
        text => seen.insert(text) && !(holds_words(column) && holds_names(column)),
    };
    let across = start..start + (start..context.sheet.width()).take_while(goes_on).count();
    let headed = across.clone().filter(|&column| !heading.text(column).is_empty() && !holds_words(column));
    let labels = (1..)
        .zip(headed.clone())
        .filter(|&(number, column)| is_label(heading.text(column)) || heading.text(column).parse() == Ok(number));
    let has_entries = across.clone().any(|column| cells(body, column).any(is_entry));
    if holds_words(start) || !has_entries || 2 * labels.count() < headed.count() {
        return None;
    }

    let sides = || (0..start).rev().chain([across.end]);
    let in_words = sides().find(|&column| holds_words(column) && holds_names(column));
    let side = in_words.or_else(|| sides().find(|&column| holds_names(column)));
    let side = side.or_else(|| (0..start).rev().find(|&column| holds_words(column))).or(start.checked_sub(1))?;
    let corner = heading.text(side);
    let has_corner = !is_amount(corner) && !known.has(corner) && cells(body, side).next().is_some();
    has_corner.then_some(Frame { header, rows: header + 1..header + 1 + height, across, side })
}

/// The corner, and then what stands above the chart and belongs to no other, the nearest first.
fn titles<'a>(context: &Context<'a>, frame: &Frame, frames: &[Frame]) -> Vec<&'a str> {
    let rows = &context.sheet.rows;
    let on_the_left = frames.iter().filter(|it| it.header == frame.header && it.across.end <= frame.across.start);
    let first = on_the_left.map(|other| other.across.end.min(frame.across.start)).max().unwrap_or(0);
    let first = if frame.side < frame.across.start && frame.side + 2 > first { first.min(frame.side) } else { first };
    let is_free = |index: &usize| !frames.iter().any(|other| other.rows.contains(index));
    let above = (0..frame.header).rev().take(TITLE_ROWS).take_while(is_free);
    let above = above.flat_map(|index| (first..frame.across.end).map(move |column| rows[index].text(column)));
    let corner = (first..frame.across.start).map(|column| rows[frame.header].text(column));
    corner.chain(above).filter(|text| !text.is_empty()).collect()
}

/// Numbers along the top stand for the rows that have them beside their names, or else for the rows in order.
fn resolve_numbers(context: &Context<'_>, frame: &Frame, outline: &mut Outline<'_>) {
    let body = &context.sheet.rows[frame.rows.clone()];
    if mostly(body, frame.side, is_amount) {
        return;
    }
    let keys: Vec<usize> = (0..frame.across.start).rev().take(3).filter(|&column| column != frame.side).collect();
    let named: Vec<&Row> = body.iter().filter(|row| !row.text(frame.side).is_empty()).collect();
    for column in &mut outline.blank.columns[frame.across.clone()] {
        let heading = column.heading.as_str();
        if heading.is_empty() || context.known.has(heading) {
            continue;
        }
        let keyed = named.iter().find(|row| keys.iter().any(|&key| row.text(key) == heading));
        let counted = || named.get(heading.parse::<usize>().ok()?.checked_sub(1)?);
        column.stands_for = keyed.or_else(counted).map(|row| row.text(frame.side).to_owned());
    }
}

fn charts(context: &Context<'_>, frame: &Frame, outline: &Outline<'_>) -> Vec<Candidate> {
    let known = context.known;
    let body = &context.sheet.rows[frame.rows.clone()];
    let columns = &outline.blank.columns;
    let is_read = |&column: &usize| {
        let name = columns[column].name();
        known.has(name) || (!name.is_empty() && cells(body, column).any(is_entry) && !is_total(name))
    };
    let read: Vec<usize> = frame.across.clone().filter(is_read).collect();
    let entries = || read.iter().flat_map(|&column| cells(body, column));
    let ratings = entries().filter(|text| matches!(Rating::of(text), Some(Rating::Near(_)))).count();
    let role = if ratings > entries().filter(|text| is_amount(text)).count() { Role::Rating } else { Role::Amount };

    let mut chart = Choice { roles: read.iter().map(|&column| (column, role)).collect(), ..Choice::default() };
    let corner = Words::of(&columns[frame.side].heading);
    if mostly(body, frame.side, is_amount) {
        chart.evidence.points = HEADING + CLEAR;
        chart.evidence.weigh(HEADING, columns[frame.side].heading.is_empty() || corner.name_an_end());
    } else if mostly(body, frame.side, |text| known.has(text)) {
        chart.evidence.note(3 * STRONG + CLEAR, "names of the layout run down its side and along its top");
    } else {
        chart
            .evidence
            .weigh(2 * STRONG + CLEAR, cells(body, frame.side).any(|it| columns.iter().any(|at| at.name() == it)));
    }
    chart.evidence.weigh(-STRONG, corner.name_a_part());
    let are_distances = outline.title.points == 0 && is_metric(&square(body, frame.side, &read, outline));
    chart.evidence.weigh(-HEADING, are_distances);
    let doubt = match outline.title.reasons.first() {
        Some(title) if outline.title.points < 0 => Some(format!("this chart may hold no flows, as {title}")),
        _ if are_distances => Some(DISTANCES.to_owned()),
        _ => None,
    };

    let marked = marked_sides(context, frame);
    let mut all = Vec::new();
    for end in [Role::From, Role::To] {
        let mut choice = chart.clone();
        choice.roles.push((frame.side, end));
        // The marks choose between the two ways round, and must not favour this chart over another.
        if marked.contains(&end) {
            choice.evidence.note(0, format!("it is marked that {} runs down its side", end.title()));
        } else {
            choice.evidence.weigh(-STRONG, end == Role::To || !marked.is_empty());
        }
        all.extend(outline.candidate(Form::Chart, &choice).map(|it| Candidate { doubt: doubt.clone(), ..it }));
    }
    all
}

const DISTANCES: &str = "this chart may hold distances, as it has one number for every pair, and no short cuts";

/// The numbers between the things that are both down the side and along the top. A blank is 0.
fn square(body: &[Row], side: usize, read: &[usize], outline: &Outline<'_>) -> Vec<Vec<f64>> {
    let row_of = |column: usize| body.iter().find(|row| row.text(side) == outline.blank.columns[column].name());
    let both: Vec<(usize, &Row)> = read.iter().filter_map(|&column| Some((column, row_of(column)?))).collect();
    numbers(both.iter().map(|&(_, row)| row), &both.iter().map(|&(column, _)| column).collect::<Vec<_>>())
}

fn numbers<'a>(rows: impl Iterator<Item = &'a Row>, columns: &[usize]) -> Vec<Vec<f64>> {
    let number = |row: &Row, column: usize| row.text(column).replace(',', ".").parse().unwrap_or(0.0);
    rows.take(SEARCHED_ROWS).map(|row| columns.iter().map(|&column| number(row, column)).collect()).collect()
}

/// Whether the numbers could be distances: positive, symmetric or one half only, and obeying the triangle inequality.
fn is_metric(written: &[Vec<f64>]) -> bool {
    let all = || 0..written.len();
    let is_empty = |cell: &dyn Fn(usize, usize) -> f64| all().all(|a| (0..a).all(|b| cell(a, b) == 0.0));
    let is_half = is_empty(&|a, b| written[a][b]) || is_empty(&|a, b| written[b][a]);
    let cell = |a: usize, b: usize| written[a][b] + if is_half { written[b][a] } else { 0.0 };
    let square: Vec<Vec<f64>> = all().map(|a| all().map(|b| cell(a, b)).collect()).collect();
    let is_distance = |a: usize, b: usize| {
        let has_no_short_cut = all().all(|via| square[a][b] <= 1.01 * (square[a][via] + square[via][b]));
        square[a][b] > 0.0 && square[a][b] == square[b][a] && has_no_short_cut
    };
    let varies = || all().any(|a| (0..a).any(|b| square[a][b] != square[1][0]));
    square.len() >= FEWEST_FOR_DISTANCES && varies() && all().all(|a| (0..a).all(|b| is_distance(a, b)))
}

/// The ends that words round a chart put down its side.
fn marked_sides(context: &Context<'_>, frame: &Frame) -> Vec<Role> {
    let rows = &context.sheet.rows;
    let down = |text: &str| Words::of(text).end();
    let along = |text: &str| down(text).map(|end| if end == Role::From { Role::To } else { Role::From });
    let mut ends = Vec::new();
    if let Some(above) = frame.header.checked_sub(1) {
        ends.extend(frame.across.clone().filter_map(|column| along(rows[above].text(column))));
    }
    if let Some(beside) = frame.side.checked_sub(1).filter(|_| frame.side < frame.across.start) {
        ends.extend(cells(&rows[frame.header..frame.rows.end], beside).filter_map(down));
    }
    // A lone `From` or `To` in the corner stands there in charts of either kind.
    if let Some((first, second)) = rows[frame.header].text(frame.side).split_once(['\\', '/', '|', '\n']) {
        let is_along = first.contains('→') || second.contains('↓');
        ends.extend(if is_along { along(first) } else { down(first) }.filter(|_| down(second).is_some()));
    }
    ends
}

fn matrices(context: &Context<'_>, frame: &Frame, outline: &Outline<'_>) -> Vec<Candidate> {
    let body = &context.sheet.rows[frame.rows.clone()];
    let is_machine = |&column: &usize| {
        let heading = &outline.blank.columns[column].heading;
        let is_misspelt = !heading.is_empty() && !Words::of(heading).are_usual() && !is_total(heading);
        context.known.has(heading) || (is_misspelt && column + 1 < frame.across.end && mostly(body, column, is_amount))
    };
    let machines: Vec<usize> = frame.across.clone().filter(is_machine).collect();
    let is_numbered = |row: &Vec<f64>| {
        let mut steps: Vec<f64> = row.iter().copied().filter(|&number| number > 0.0).collect();
        steps.sort_by(f64::total_cmp);
        steps.dedup();
        steps.len() > 1 && [1.0, 10.0].iter().any(|unit| (1..).zip(&steps).all(|(at, &it)| it == f64::from(at) * unit))
    };
    let rows = numbers(body.iter(), &machines);
    let are_numbered = 2 * rows.iter().filter(|row| is_numbered(row)).count() > rows.len();

    let roles = machines.iter().map(|&column| (column, Role::Order)).chain([(frame.side, Role::Part)]).collect();
    let mut matrix = Choice { roles, ..Choice::default() };
    let in_words = machines.iter().any(|&column| !is_amount(&outline.blank.columns[column].heading));
    matrix.evidence.points = if in_words { STRONG } else { 2 * HINT };
    if are_numbered {
        matrix.evidence.note(STRONG + 2 * HINT, "each row numbers its cells from the first step on");
    }
    let is_part = |column: usize| Words::of(&outline.blank.columns[column].heading).name_a_part();
    matrix.evidence.weigh(HEADING, (0..frame.across.start).any(is_part));
    matrix.doubt = (!are_numbered).then_some("the rows do not number their steps 1, 2, 3 or 10, 20, 30");
    outline.candidates(Form::Matrix, combined(&[matrix], &Columns::of(outline, context.known).amounts(false)))
}

/// A square of numbers without any names, whose rows and columns are the layout's items in their order.
fn bare_matrix(context: &Context<'_>) -> Option<Candidate> {
    let rows = &context.sheet.rows;
    let is_bare = |row: &Row| row.filled().count() > 1 && row.filled().all(|it| is_amount(it) || is_placeholder(it));
    let first = rows.iter().take(SEARCHED_ROWS).position(is_bare)?;
    let size = rows[first..].iter().take_while(|row| is_bare(row)).count();
    let left = (0..).find(|&column| rows[first..first + size].iter().any(|row| !row.text(column).is_empty()))?;
    let is_headed = first > 0 && rows[first - 1].filled().count() > 1;
    if is_headed || rows[first..first + size].iter().map(Row::width).max() != Some(left + size) {
        return None;
    }
    let titles: Vec<&str> = rows[..first].iter().rev().flat_map(Row::filled).take(TITLE_ROWS).collect();
    let mut outline = context.outline(None, first..first + size, &titles)?;
    let items = &context.known.layout.items;
    let columns: Vec<usize> = (left..left + size).collect();
    for (&column, item) in columns.iter().zip(items) {
        outline.blank.columns[column].stands_for = Some(item.name.clone());
    }
    let square = numbers(rows[first..first + size].iter(), &columns);
    let mut choice =
        Choice { roles: columns.iter().map(|&column| (column, Role::Amount)).collect(), ..Choice::default() };
    choice.evidence.weigh(CLEAR, size == items.len());
    if (0..square.len()).all(|index| square[index][index] == 0.0) {
        choice.evidence.note(2 * STRONG, "it is a square of numbers with nothing on its diagonal");
    }
    let doubt = if size != items.len() {
        let items = counted(items.len(), "item");
        Some(format!("this chart has no names, and its {size} rows are not the layout's {items}; add the names"))
    } else {
        (outline.title.points < 0 || is_metric(&square)).then(|| DISTANCES.to_owned())
    };
    Some(Candidate { doubt, ..outline.candidate(Form::Chart, &choice)? })
}
