//! Which column holds which field, as far as the headings and the values show it.

use super::heading::Heading;
use super::words::{self, Meaning, among};
use crate::files::reading::fields;
use crate::files::table::cells::numbers::looks_numeric;
use crate::files::table::cells::units::{Stated, lone_unit};
use crate::files::table::cells::values::Kind;
use crate::files::table::cells::{size, values};
use crate::files::table::field::Field;
use crate::files::table::problem::Remedy;
use crate::files::table::reading::Reading;
use crate::files::table::sheet::Row;
use std::collections::HashSet;

/// The cells of a column that say anything.
pub fn values(items: &[Row], column: usize) -> impl Iterator<Item = &str> + Clone {
    items.iter().map(move |row| row.text(column)).filter(|text| !values::is_placeholder(text))
}

/// Whether at least half of a column's first values pass.
pub fn mostly(items: &[Row], column: usize, passes: impl Fn(&str) -> bool) -> bool {
    let sample = values(items, column).take(200);
    let passed = sample.clone().filter(|text| passes(text)).count();
    passed > 0 && 2 * passed >= sample.count()
}

pub fn assign(reading: &mut Reading, headings: &[Heading], items: &[Row]) {
    assign_sure_fields(reading, headings, items);
    assign_likely_fields(reading, headings, items);
    set_vertical_clearances_aside(reading, headings, items);
    lay_length_along_front(reading, items);
    if reading.column_of(Field::Name).is_none()
        && let Some(index) = likeliest_names(reading, headings, items)
    {
        reading.columns[index].field = Some(Field::Name);
    }
}

fn holds_sizes(items: &[Row], column: usize) -> bool {
    mostly(items, column, |text| size::count(text) > 0)
}

fn assign_sure_fields(reading: &mut Reading, headings: &[Heading], items: &[Row]) {
    let has = |meaning: Meaning| headings.iter().any(|heading| heading.means(meaning));
    let (width, length, depth) = (has(Meaning::Is(Field::Width)), has(Meaning::Length), has(Meaning::Depth));
    let in_one_cell = !width && !length && (0..headings.len()).any(|index| holds_sizes(items, index));
    for (index, (column, heading)) in reading.columns.iter_mut().zip(headings).enumerate() {
        let Some((_, meaning)) = heading.meaning else { continue };
        // Beside two sizes on the floor, a height is how tall the machine is.
        let is_third_size = meaning == Meaning::Is(Field::Height) && (depth || (width && length) || in_one_cell);
        column.is_vertical = is_third_size || meaning == Meaning::Tallness;
        let is_yes_or_no = |text: &str| text != "0" && values::yes_or_no(text).is_ok();
        column.is_length = meaning == Meaning::Length && width;
        column.field = match meaning {
            _ if column.is_vertical => None,
            Meaning::Length if width => Some(Field::Height),
            Meaning::Length => Some(Field::Width),
            Meaning::Depth => Some(Field::Height),
            Meaning::Is(Field::Rotation) if mostly(items, index, is_yes_or_no) => Some(Field::Rotations),
            Meaning::Is(field) => Some(field),
            Meaning::Perhaps(_) | Meaning::Tallness => None,
        };
    }
}

fn assign_likely_fields(reading: &mut Reading, headings: &[Heading], items: &[Row]) {
    let kinds = headings.iter().position(|heading| heading.means(Meaning::Perhaps(Field::Kind)));
    let has_kinds = |is: fn(Kind) -> bool| kinds.is_some_and(|at| values(items, at).flat_map(values::kind).any(is));
    let (has_flows, has_more_than_items) = (has_kinds(|kind| kind == Kind::Flow), has_kinds(|kind| kind != Kind::Item));
    let likely = headings.iter().enumerate().filter_map(|(index, heading)| match heading.meaning {
        Some((rank, _)) if has_flows && heading.key == "amount" => Some((rank, index, Field::Amount)),
        Some((rank, _)) if among(words::FRONTS, &heading.key) && mostly(items, index, looks_numeric) => {
            Some((rank, index, Field::Bottom))
        }
        Some((rank, Meaning::Perhaps(field))) => Some((rank, index, field)),
        // Sizes in one cell and units show what they are, under any heading.
        None if heading.is_clearance || heading.mentions(words::SPACE) => None,
        None if holds_sizes(items, index) && !heading.mentions(words::OTHER_DATA) => {
            Some((usize::MAX, index, Field::Size))
        }
        None if mostly(items, index, |text| text.len() > 1 && Stated::alone(text).is_some()) => {
            Some((usize::MAX, index, Field::Unit))
        }
        _ => None,
    });
    let mut likely: Vec<_> = likely.collect();
    likely.sort_by_key(|&(rank, index, field)| (field == Field::Size && !holds_sizes(items, index), rank, index));
    for (_, index, field) in likely {
        let any = |passes: fn(&str) -> bool| values(items, index).any(passes);
        let fits = match field {
            Field::Name => false,
            Field::Quantity => values(items, index).all(values::is_count),
            Field::Size => reading.column_of(Field::Width).is_none(),
            Field::Area => !reading.columns.iter().any(|it| it.field.is_some_and(Field::is_size)) && any(looks_numeric),
            Field::Bottom => true,
            Field::Facing => values(items, index).all(|text| values::facing(text).is_ok()),
            Field::Color => any(|text| fields::color(text).is_ok()),
            Field::Kind => any(|text| values::kind(text).is_ok()),
            Field::Unit => any(|text| lone_unit(text).is_some() || Stated::alone(text).is_some()),
            Field::Access => values(items, index).all(|text| values::access(text).is_ok()),
            Field::Wall => values(items, index).all(|text| values::wall(text).is_ok()),
            Field::Within | Field::InGroup => true,
            _ if field.switch().is_some() && !field.needs_kind() => {
                values(items, index).all(|text| values::yes_or_no(text).is_ok())
            }
            _ => has_more_than_items,
        };
        if fits && reading.column_of(field).is_none() {
            reading.columns[index].field = Some(field);
        }
    }
}

/// A lathe is worked from its long side. Without a front it does not matter, and the width runs along x.
fn lay_length_along_front(reading: &mut Reading, items: &[Row]) {
    let sum = |column: usize| {
        let unit = reading.columns[column].unit.map_or(1.0, |unit| unit.one().metres());
        unit * values(items, column).filter_map(super::doubts::magnitude).sum::<f64>()
    };
    let length = reading.column_of(Field::Height).filter(|&index| reading.columns[index].is_length);
    if let (Some(length), Some(width)) = (length, reading.column_of(Field::Width))
        && reading.tells_sides_apart()
        && sum(length) >= sum(width)
    {
        reading.columns[length].field = Some(Field::Width);
        reading.columns[width].field = Some(Field::Height);
    }
}

/// On a plan, top and bottom are the back and the front. On a data sheet they are above and below the machine.
fn set_vertical_clearances_aside(reading: &mut Reading, headings: &[Heading], items: &[Row]) {
    let is_tall = |index: usize| match reading.columns[index].field {
        Some(Field::Size) => values(items, index).take(200).any(|text| size::count(text) == 3),
        _ => reading.columns[index].is_vertical && headings[index].means(Meaning::Is(Field::Height)),
    };
    let has_tallness = (0..headings.len()).any(is_tall);
    let find = |field: Field, words: &str, is_named_so: bool| {
        headings.iter().position(|it| it.means(Meaning::Is(field)) && among(words, &it.key) == is_named_so)
    };
    let [top, back] = [true, false].map(|is_named_so| find(Field::Top, words::UP, is_named_so));
    let [bottom, front] = [true, false].map(|is_named_so| find(Field::Bottom, words::DOWN, is_named_so));
    let speaks_of_a_machine = front.or(back).is_some();
    let mut settle = |index: Option<usize>, is_vertical: bool, is_doubtful: bool, question: &str| {
        let Some(column) = index.map(|index| &mut reading.columns[index]) else { return };
        if is_vertical {
            (column.field, column.is_vertical) = (None, true);
        } else if is_doubtful {
            (column.field, column.doubt) = (None, Some((Remedy::Side, question.to_owned())));
        }
    };
    let is_overhead = back.is_some() || (has_tallness && (speaks_of_a_machine || bottom.is_none()));
    settle(top, is_overhead, has_tallness || front.is_some(), "is this behind the machine, or overhead?");
    let is_underneath = front.is_some() && (has_tallness || back.is_some());
    settle(bottom, is_underneath, has_tallness, "is this in front of the machine, or underneath?");
}

/// The column that tells the rows apart. A heading such as "Machine" wins unless another does it twice as well.
fn likeliest_names(reading: &Reading, headings: &[Heading], items: &[Row]) -> Option<usize> {
    let rank = |index: usize| headings[index].meaning.filter(|it| it.1 == Meaning::Perhaps(Field::Name)).map(|it| it.0);
    let is_word = |text: &str| !looks_numeric(text) && size::count(text) == 0 && values::yes_or_no(text).is_err();
    let is_free = |index: usize| reading.columns[index].field.is_none() && !headings[index].is_clearance;
    let wordy = (0..headings.len()).filter(|&index| {
        is_free(index) && (headings[index].meaning.is_none() || rank(index).is_some()) && mostly(items, index, is_word)
    });
    let (other_data, wordy): (Vec<usize>, Vec<usize>) =
        wordy.partition(|&index| rank(index).is_none() && headings[index].mentions(words::OTHER_DATA));
    let distinct = |index: usize| values(items, index).collect::<HashSet<_>>().len();
    let most_distinct = |columns: &[usize]| columns.iter().copied().rev().max_by_key(|&index| distinct(index));
    let most = most_distinct(&wordy).map_or(0, distinct);
    let headed = |columns: &mut dyn Iterator<Item = usize>| columns.filter_map(|at| Some((rank(at)?, at))).min();
    let named = headed(&mut wordy.iter().copied().filter(|&index| 2 * distinct(index) > most));
    let numbered = || headed(&mut (0..headings.len()).filter(|&index| is_free(index)));
    // "Item" often heads a running number, so words come first, if every row has them.
    let is_complete = |&index: &usize| numbered().is_none_or(|(_, at)| distinct(index) * 2 > distinct(at));
    let unheaded = || most_distinct(&wordy).or_else(|| most_distinct(&other_data)).filter(is_complete);
    named.map(|(_, index)| index).or_else(unheaded).or_else(|| numbered().map(|(_, index)| index))
}
