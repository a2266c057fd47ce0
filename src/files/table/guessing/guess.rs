//! A first guess at a sheet: where its headings and items are, and what the text round them says.

use super::heading::Heading;
use super::words::{self, Meaning};
use super::{columns, doubts};
use crate::files::reading::limits;
use crate::files::table::cells::numbers::looks_numeric;
use crate::files::table::cells::units::{Stated, announced_units, announces_for_all, is_about_clearances, lone_unit};
use crate::files::table::cells::{size, values};
use crate::files::table::field::Field;
use crate::files::table::problem::Remedy;
use crate::files::table::reading::{Column, Reading};
use crate::files::table::sheet::{Cell, CellKind, Row, SEARCHED_ROWS, Sheet};

/// The columns of a table without headings, after the name and the sizes.
const PLAIN_ORDER: [Field; 5] = [Field::Left, Field::Right, Field::Bottom, Field::Top, Field::Quantity];

/// How many cells are known headings, if that is enough to be a header at all.
pub fn header_score(row: &Row) -> usize {
    let headings: Vec<Heading> = row.filled().take(limits::TABLE_COLUMNS).map(Heading::new).collect();
    let meanings: Vec<Meaning> = headings.iter().filter_map(|heading| Some(heading.meaning?.1)).collect();
    let is_size = |meaning: &Meaning| match *meaning {
        Meaning::Is(field) | Meaning::Perhaps(field) => field.is_size(),
        other => other != Meaning::Tallness,
    };
    // `W x D` and `Area (m2)` say as much as two headings do.
    let is_ordered = |heading: &Heading| heading.meaning.is_some() && heading.order.is_some();
    let is_area = |heading: &Heading| heading.means(Meaning::Perhaps(Field::Area)) && heading.unit.is_some();
    let says_more = headings.len() > 1 && headings.iter().any(|heading| is_ordered(heading) || is_area(heading));
    let score = meanings.len() + usize::from(says_more);
    let has_positions = [Field::X, Field::Y].iter().all(|&field| meanings.contains(&Meaning::Is(field)));
    let measures = meanings.iter().any(is_size) || headings.iter().any(is_area) || has_positions;
    if score >= 2 && measures && row.numbers() < meanings.len() { score } else { 0 }
}

pub fn find_header(rows: &[Row]) -> Option<usize> {
    let mut scores = rows.iter().take(SEARCHED_ROWS).map(header_score).enumerate().skip_while(|&(_, score)| score == 0);
    let (first, score) = scores.next()?;
    // Group headings may stand right above the real ones.
    Some(scores.next().filter(|&(_, below)| below > score).map_or(first, |(index, _)| index))
}

/// A row under the header that finishes it, with units or with the headings of a group.
fn continues_header(row: &Row) -> bool {
    let is_unit = |text: &str| Stated::alone(text).is_some() || lone_unit(text).is_some();
    let is_heading = |text: &&str| Heading::new(text).meaning.is_some();
    let only_units =
        row.filled().all(|text| values::is_dash(text) || is_unit(text) || Heading::new(text).order.is_some());
    let units = row.filled().filter(|text| is_unit(text)).count();
    row.numbers() == 0 && (units >= 2 || only_units || row.filled().filter(is_heading).count() >= 2)
}

/// The header, if there is one, and the first item, where no heading is known.
fn find_by_numbers(rows: &[Row]) -> (Option<usize>, usize) {
    let looks_like_item = |row: &Row| row.numbers() >= 2 || (row.numbers() == 1 && row.filled().count() >= 3);
    let first_item = rows.iter().position(looks_like_item).unwrap_or(0);
    // Headings in an unknown language still stand above the first item, or above its units.
    let is_passed_over = |row: &Row| continues_header(row) || row.filled().any(|text| text.starts_with('?'));
    let header = rows[..first_item].iter().rposition(|row| !is_passed_over(row));
    let least = rows[first_item].filled().count().clamp(2, 3);
    match header.filter(|&index| rows[index].filled().count() >= least) {
        Some(header) => (Some(header), header + 1),
        None => (None, first_item),
    }
}

impl Reading {
    pub fn guess(sheet: &Sheet) -> Self {
        let rows = &sheet.rows;
        let (header, first_item) = find_header(rows).map_or_else(|| find_by_numbers(rows), |at| (Some(at), at + 1));
        let mut reading =
            Self { header, first_item, columns: vec![Column::default(); sheet.width()], ..Self::default() };
        reading.strays = (0..header.unwrap_or(first_item)).filter(|&index| rows[index].numbers() >= 2).collect();
        match header {
            Some(header) => {
                let headings = reading.read_headings(rows, header);
                let items = &rows[reading.first_item..];
                columns::assign(&mut reading, &headings, items);
                doubts::raise(&mut reading, &headings, items);
                reading.assign_extras(&headings, items);
                // Among commas, a cell past the headings more likely comes from a decimal comma, and its row says so.
                let unheaded = reading.columns.iter_mut().rev().take_while(|column| column.heading.is_empty());
                unheaded.filter(|_| sheet.separator == Some(',')).for_each(|column| column.doubt = None);
            }
            None => reading.assume_plain_order(rows),
        }
        reading.heed_surrounding_text(sheet);
        reading
    }

    /// A column whose cells would not all do stays unread, with a note, and one that is in doubt is still asked about.
    fn assign_extras(&mut self, headings: &[Heading], items: &[Row]) {
        for (field, keys) in words::EXTRAS {
            let suits = |cell: &Cell| {
                let is_sum = values::is_dash(cell.text()) || !cell.text().contains(char::is_alphabetic);
                !matches!(cell.kind, CellKind::Faulty(_)) && (field != Field::MoveCost || is_sum)
            };
            let takes = |&index: &usize| {
                let key = words::folded(&self.columns[index].heading);
                let key = words::split(key.split(['(', '[']).next().unwrap_or_default()).concat();
                let is_free = self.columns[index].field.is_none() && self.columns[index].doubt.is_none();
                let mut cells = items.iter().filter_map(|row| row.cells.get(index));
                is_free && !key.is_empty() && words::among(keys, &key) && cells.all(suits)
            };
            if let Some(index) = (0..headings.len()).find(takes) {
                self.assign(index, Some(field));
            }
        }
    }

    fn read_headings(&mut self, rows: &[Row], header: usize) -> Vec<Heading> {
        let above = header.checked_sub(1).map(|index| &rows[index]).filter(|row| row.filled().count() > 1);
        let below = rows.get(header + 1).filter(|row| continues_header(row));
        self.first_item += usize::from(below.is_some());
        let stack: Vec<&Row> = [above, Some(&rows[header]), below].into_iter().flatten().collect();
        let mut headings = Vec::new();
        let mut group_units = vec![None; stack.len()];
        for (index, column) in self.columns.iter_mut().enumerate() {
            let texts: Vec<&str> = stack.iter().map(|row| row.text(index)).collect();
            // A group's heading reaches right, up to the next one.
            for (unit, text) in group_units.iter_mut().zip(&texts).filter(|(_, text)| !text.is_empty()) {
                *unit = <[Stated; 1]>::try_from(announced_units(text)).ok().map(|[unit]| unit);
            }
            let (own, under) = (rows[header].text(index), below.map_or("", |row| row.text(index)));
            let known = texts.iter().rev().find(|text| Heading::new(text).meaning.is_some());
            let text = known.filter(|_| own.is_empty() || Heading::new(under).meaning.is_some()).unwrap_or(&own);
            let mut heading = Heading::new(text);
            heading.unit = heading.unit.or(Stated::alone(under));
            heading.has_other_measure |= Heading::new(under).has_other_measure;
            let unit = heading.unit.clone().or_else(|| group_units.iter().rev().find_map(Clone::clone));
            column.heading = (*text).to_owned();
            column.order = texts.iter().rev().find_map(|text| Heading::new(text).order);
            column.unit = unit.as_ref().and_then(Stated::known);
            column.unit_doubt = unit.filter(|_| column.unit.is_none()).map(|unit| unreadable(unit.word()));
            headings.push(heading);
        }
        Heading::mind_initials(&mut headings);
        headings
    }

    fn assume_plain_order(&mut self, rows: &[Row]) {
        let items = &rows[self.first_item..];
        let is_used = |&index: &usize| items.iter().any(|row| !row.text(index).is_empty());
        let used: Vec<usize> = (0..self.columns.len()).filter(is_used).collect();
        let Some(&first) = used.first() else { return };
        let count = self.columns.len() - first;
        let holds_sizes = |index: usize| size::count(items[0].text(index)) > 0;
        let mut fields = match count {
            1 if holds_sizes(first) => vec![Field::Size],
            _ if holds_sizes(first + 1) => vec![Field::Name, Field::Size],
            2 if items.iter().all(|row| row.filled().all(looks_numeric)) => vec![Field::Width, Field::Height],
            _ => vec![Field::Name, Field::Width, Field::Height],
        };
        if fields.len() == 3 && matches!(count, 7 | 8) {
            fields.extend(PLAIN_ORDER);
        }
        for (offset, column) in self.columns[first..].iter_mut().enumerate() {
            column.field = fields.get(offset).copied();
            if column.field.is_none() && used.contains(&(first + offset)) {
                column.doubt = Some((Remedy::Column, "it has no heading to say what it holds".to_owned()));
            }
        }
    }

    /// Titles, footnotes, prose and the sheet's name may state the unit and the order of the sizes.
    fn heed_surrounding_text(&mut self, sheet: &Sheet) {
        let (titles, items) = (&sheet.rows[..self.header.unwrap_or(self.first_item)], &sheet.rows[self.first_item..]);
        let footnotes = items.iter().rev().take_while(|row| row.numbers() == 0).filter(|row| row.filled().count() <= 2);
        let rows = titles.iter().rev().take(SEARCHED_ROWS).chain(footnotes.take(SEARCHED_ROWS));
        let mut lines: Vec<String> =
            rows.map(Row::line).chain(sheet.prose.clone()).chain([sheet.name.clone()]).collect();
        for (index, column) in self.columns.iter().enumerate().filter(|(_, it)| announces_for_all(&it.heading)) {
            let is_bare = column.field.is_none() && columns::values(items, index).next().is_none();
            lines.extend((is_bare || column.field == Some(Field::Name)).then(|| column.heading.clone()));
        }
        let (mut of_sizes, mut of_clearances, mut order) = (Vec::new(), Vec::new(), None);
        for line in &lines {
            if is_about_clearances(line) { &mut of_clearances } else { &mut of_sizes }.extend(announced_units(line));
            let folded = words::folded(line);
            let stated = size::stated_order(&words::split(&folded)).filter(|_| folded.contains('x'));
            order = order.or(stated.and_then(|(order, _)| order));
        }
        for column in &mut self.columns {
            let is_clearance = column.field.is_none_or(Field::is_clearance) && !of_clearances.is_empty();
            let units = if is_clearance { &of_clearances } else { &of_sizes };
            let doubt = units.first().and_then(|first| match units.iter().find(|other| *other != first) {
                Some(other) => Some(format!("the text round the table names {} and {}", first.word(), other.word())),
                None => first.known().is_none().then(|| unreadable(first.word())),
            });
            column.announced = units.first().and_then(Stated::known).filter(|_| doubt.is_none());
            column.unit_doubt = column.unit_doubt.take().or(doubt);
            column.order = column.order.or(order);
        }
    }
}

fn unreadable(unit: &str) -> String {
    format!("the unit `{unit}` is not one of mm, cm, m, in and ft; convert the values to one of these")
}
