//! The columns that must be asked about. One that is not read is passed over only if it plainly holds other data:
//! whatever could be a size, a clearance, a count, a unit or the right to turn needs an answer.

use super::columns::{mostly, values};
use super::heading::Heading;
use super::words::{self, Meaning, among};
use crate::files::table::cells::numbers::{Decimal, Numeral, looks_numeric};
use crate::files::table::cells::size::{self, Sizes};
use crate::files::table::cells::units::{Stated, announces_for_all};
use crate::files::table::cells::values::{is_count, rotations, yes_or_no};
use crate::files::table::field::Field;
use crate::files::table::problem::Remedy;
use crate::files::table::reading::Reading;
use crate::files::table::sheet::Row;
use crate::layout::Unit;
use std::ops::RangeInclusive;

/// A clearance is not this many times larger than the largest machine, or smaller than the smallest.
const SPREAD: [f64; 2] = [10.0, 100.0];

const LENGTHS: (Remedy, &str) = (Remedy::Column, "these could be lengths; which size or clearance are they, if any?");
const CLEARANCES: (Remedy, &str) = (Remedy::Side, "these could be clearances; which side are they on?");
const COUNTS: (Remedy, &str) = (Remedy::Column, "are these numbers the quantity of each item?");
const TURNS: (Remedy, &str) = (Remedy::Column, "does this say whether an item may turn?");

pub fn raise(reading: &mut Reading, headings: &[Heading], items: &[Row]) {
    let survey = Survey { reading, headings, items, clearances: plausible_clearances(reading, items) };
    let doubts: Vec<_> = (0..headings.len()).map(|index| survey.doubt(index)).collect();
    for (column, doubt) in reading.columns.iter_mut().zip(doubts) {
        column.doubt = column.doubt.take().or(doubt);
    }
}

/// As written, whatever its unit.
pub fn magnitude(text: &str) -> Option<f64> {
    let numeral = Numeral::new(text);
    let length = numeral.unit().unwrap_or(Unit::M).parse(&numeral.plain(Some(Decimal::Point)).ok()?).ok()?;
    Some(numeral.unit().unwrap_or(Unit::M).number(length))
}

fn plausible_clearances(reading: &Reading, items: &[Row]) -> RangeInclusive<f64> {
    let columns = (0..reading.columns.len()).filter(|&index| reading.columns[index].field.is_some_and(Field::is_size));
    let cells = columns.flat_map(|index| values(items, index).take(200));
    let sizes: Vec<f64> = cells.flat_map(|text| Sizes::of(text).parts).filter_map(|part| magnitude(&part)).collect();
    let [least, most] = [f64::min, f64::max].map(|pick| sizes.iter().copied().reduce(pick));
    least.map_or(0.0, |least| least / SPREAD[1])..=most.map_or(f64::INFINITY, |most| most * SPREAD[0])
}

/// Whether the text is, or starts with, a length with its unit: `3 ft`, `600 mm each side`.
fn states_length(text: &str) -> bool {
    text.starts_with(|c: char| c.is_numeric() || c == '.')
        && Numeral::new(text).unit().is_some()
        && !text.contains("m/")
}

/// `needs 1 m clearance`, `sizes in inches`
fn remarks_on_lengths(text: &str) -> bool {
    let has_figure = text.contains(char::is_numeric) && text.to_lowercase().contains("clearance");
    has_figure || (text.contains(' ') && announces_for_all(text))
}

struct Survey<'a> {
    reading: &'a Reading,
    headings: &'a [Heading],
    items: &'a [Row],
    clearances: RangeInclusive<f64>,
}

impl Survey<'_> {
    fn doubt(&self, index: usize) -> Option<(Remedy, String)> {
        let (column, heading) = (&self.reading.columns[index], &self.headings[index]);
        if let Some(field) = column.field {
            if field.is_length() && heading.has_other_measure && column.unit.is_none() {
                let cause = "its heading has a unit that is no length; convert the values, or say what they are in";
                return Some((Remedy::ColumnUnit, cause.to_owned()));
            }
            let remark = heading.strange_remark.as_ref().filter(|_| field.is_length() && column.unit.is_none());
            return remark.map(|word| (Remedy::ColumnUnit, format!("is `{word}` a unit? It is not a known one")));
        }
        let is_spare_area = heading.means(Meaning::Perhaps(Field::Area)) && heading.unit.is_some();
        if column.is_vertical || is_spare_area || values(self.items, index).next().is_none() {
            return None;
        }
        // Words under `Location` are no rotations.
        let has_figures = mostly(self.items, index, |text| looks_numeric(text) || yes_or_no(text).is_ok());
        if let Some(word) = self.misspelt(heading).filter(|_| has_figures && !heading.mentions(words::OTHER_DATA)) {
            return Some((Remedy::Column, format!("is this a misspelling of `{word}`?")));
        }
        self.question(index).map(|(remedy, question)| (remedy, question.to_owned()))
    }

    fn misspelt(&self, heading: &Heading) -> Option<&'static str> {
        let is_missing = |meaning: Meaning| match meaning {
            Meaning::Is(field) => self.reading.column_of(field).is_none(),
            other => !self.headings.iter().any(|heading| heading.means(other)),
        };
        let resembled = words::resembled(&heading.key).filter(|_| heading.meaning.is_none());
        resembled.filter(|&(_, meaning)| is_missing(meaning)).map(|(word, _)| word)
    }

    fn question(&self, index: usize) -> Option<(Remedy, &'static str)> {
        let heading = &self.headings[index];
        let holds = |passes: &dyn Fn(&str) -> bool| mostly(self.items, index, passes);
        let any = |passes: &dyn Fn(&str) -> bool| values(self.items, index).any(passes);
        let is_number = |text: &str| looks_numeric(text) || text == "=…";
        let is_about = |list: &str| {
            heading.mentions(list) && !heading.has_other_measure && !heading.mentions(words::MONEY_AND_TIME)
        };
        let is_other_data = heading.has_other_measure || heading.mentions(words::OTHER_DATA);
        let has_sizes = self.reading.column_of(Field::Size).or(self.reading.column_of(Field::Width)).is_some();
        let lengths = if has_sizes { CLEARANCES } else { LENGTHS };
        // What the heading or the values state comes first, then known other data, then what bare values could be.
        if heading.is_clearance && !heading.has_other_measure {
            Some((Remedy::Side, "which side is this clearance on?"))
        } else if holds(&|text| size::count(text) > 0) && !(has_sizes && heading.mentions("model type")) {
            Some((Remedy::Column, "are these the sizes of the items?"))
        } else if heading.unit.is_some() || holds(&states_length) || (holds(&is_number) && is_about(words::SPACE)) {
            Some(lengths)
        } else if [Field::Access, Field::Wall].into_iter().any(|field| heading.means(Meaning::Perhaps(field))) {
            Some((Remedy::Column, "which side is meant? Write left, right, front or back in each cell"))
        } else if self.holds_other_units(index) {
            Some((Remedy::Column, "which lengths are these the units of? Write them into those cells"))
        } else if heading.speaks_of_turning() && holds(&|text| !is_number(text) || rotations(text).is_ok()) {
            Some(TURNS)
        } else if holds(&is_number) && is_about(words::COUNTS) {
            Some(COUNTS)
        } else if any(&remarks_on_lengths) {
            Some((
                Remedy::Column,
                "a remark here gives a clearance or a unit; put that in its column, and leave this one out",
            ))
        } else if is_other_data || self.is_running_number(index) {
            None
        } else if self.may_be_counts(index) {
            Some(COUNTS)
        } else if any(&states_length) || (holds(&is_number) && any(&|text| self.may_be_clearance(text))) {
            Some(lengths)
        } else {
            (holds(&|text| text != "0" && yes_or_no(text).is_ok()) && !self.reading.settles_turning()).then_some(TURNS)
        }
    }

    /// Units that the column of units does not give too.
    fn holds_other_units(&self, index: usize) -> bool {
        let read = self.reading.column_of(Field::Unit);
        let differs = |row: &Row| read.is_none_or(|read| !row.text(read).eq_ignore_ascii_case(row.text(index)));
        let is_unit = |text: &str| Stated::alone(text).is_some();
        mostly(self.items, index, is_unit) && self.items.iter().any(|row| is_unit(row.text(index)) && differs(row))
    }

    fn may_be_clearance(&self, text: &str) -> bool {
        text == "=…" || magnitude(text).is_some_and(|number| number > 0.0 && self.clearances.contains(&number))
    }

    fn may_be_counts(&self, index: usize) -> bool {
        let are_counts = values(self.items, index).filter(|text| text.contains(char::is_numeric)).all(is_count);
        self.reading.column_of(Field::Quantity).is_none() && are_counts && mostly(self.items, index, is_count)
    }

    /// 1, 2, 3 could be counts too, so a short run must stand first or have the heading of an index.
    fn is_running_number(&self, index: usize) -> bool {
        let numbers: Vec<usize> =
            values(self.items, index).filter_map(|text| text.trim_end_matches('.').parse().ok()).collect();
        let is_first = self.reading.columns[..index].iter().all(|column| column.heading.is_empty());
        let key = &self.headings[index].key;
        let is_index =
            key.is_empty() || among(words::INDEXES, key) || self.headings[index].means(Meaning::Perhaps(Field::Name));
        let steps_by_one = numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        let rises = numbers.windows(2).all(|pair| pair[0] < pair[1]);
        match numbers[..] {
            [] => false,
            [first, ..] if is_first && is_index => rises && (first <= 1 || numbers.len() > 2),
            [first, ..] => steps_by_one && first <= 1 && numbers.len() >= if is_first || is_index { 3 } else { 5 },
        }
    }
}
