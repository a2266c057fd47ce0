//! How a sheet is to be read, and a first guess at it.

use super::heading::{Heading, Meaning, announced_unit, lone_unit, other_unit};
use super::{Decimal, Field, Row, Sheet, column_letter, numbers, row};
use crate::files::fields;
use crate::files::text::excerpt;
use crate::layout::Unit;
use std::collections::BTreeSet;

/// How far down the headings may be.
pub const SEARCHED_ROWS: usize = 50;

/// The columns of a table without headings.
const PLAIN_ORDER: [Field; 8] =
    [Field::Name, Field::Width, Field::Height, Field::Left, Field::Right, Field::Bottom, Field::Top, Field::Quantity];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Column {
    pub heading: String,
    /// Without one, the column is left out.
    pub field: Option<Field>,
    /// The unit of its plain numbers, where the table states it.
    pub unit: Option<Unit>,
    /// Why the guess needs an answer before anything is imported.
    pub doubt: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading {
    /// Indexes into the sheet's rows.
    pub header: Option<usize>,
    pub first_item: usize,
    pub columns: Vec<Column>,
    /// The layout's unit, and that of plain numbers whose column and row state none.
    pub unit: Option<Unit>,
    pub decimal: Option<Decimal>,
    /// The numbers of the rows that the user leaves out.
    pub skipped: BTreeSet<usize>,
}

/// How many cells are known headings, if that is enough to be a header at all.
pub fn header_score(row: &Row) -> usize {
    let cells = row.filled().take(super::limits::TABLE_COLUMNS);
    let meanings: Vec<Meaning> = cells.filter_map(|text| Some(Heading::new(text).meaning?.1)).collect();
    let is_size = |meaning: &Meaning| {
        use Meaning::{Depth, Is, Length, Perhaps};
        matches!(meaning, Is(Field::Width | Field::Height) | Perhaps(Field::Size) | Length | Depth)
    };
    let is_header = meanings.len() >= 2 && meanings.iter().any(is_size) && row.numbers() < meanings.len();
    if is_header { meanings.len() } else { 0 }
}

pub fn find_header(rows: &[Row]) -> Option<usize> {
    let mut scores = rows.iter().take(SEARCHED_ROWS).map(header_score).enumerate().skip_while(|&(_, score)| score == 0);
    let (first, score) = scores.next()?;
    // Group headings may stand right above the real ones.
    Some(scores.next().filter(|&(_, below)| below > score).map_or(first, |(index, _)| index))
}

/// A row under the header that finishes it, with units or with the headings of a group.
fn continues_header(row: &Row) -> bool {
    let is_heading = |text: &str| Heading::new(text).meaning.is_some();
    let only_units = row.filled().all(|text| row::is_dash(text) || lone_unit(text).is_some());
    let units = row.filled().filter(|text| lone_unit(text).is_some() || other_unit(text).is_some()).count();
    row.numbers() == 0 && (units >= 2 || only_units || row.filled().filter(|text| is_heading(text)).count() >= 2)
}

impl Reading {
    pub fn guess(sheet: &Sheet) -> Self {
        let rows = &sheet.rows;
        let header = find_header(rows);
        let looks_like_item = |row: &Row| row.numbers() >= 2 || (row.numbers() == 1 && row.filled().count() >= 3);
        let first_item = header.map_or_else(|| rows.iter().position(looks_like_item).unwrap_or(0), |index| index + 1);
        // Headings in an unknown language still stand right above the first item.
        let header = header.or(first_item.checked_sub(1).filter(|&index| rows[index].filled().count() >= 3));
        let mut reading =
            Self { header, first_item, columns: vec![Column::default(); sheet.width()], ..Self::default() };
        match header {
            Some(header) => reading.read_headings(rows, header),
            None => reading.assume_plain_order(rows),
        }
        let titles = rows[..header.unwrap_or(first_item)].iter().filter(|row| row.filled().count() <= 2);
        let announced = titles.rev().find_map(|row| announced_unit(&row.filled().collect::<Vec<_>>().join(" ")));
        if reading.column_of(Field::Unit).is_none() {
            let lengths = reading.columns.iter_mut().filter(|column| column.field.is_some_and(Field::is_length));
            lengths.for_each(|column| column.unit = column.unit.or(announced));
        }
        reading
    }

    pub fn column_of(&self, field: Field) -> Option<usize> {
        self.columns.iter().position(|column| column.field == Some(field))
    }

    /// Settles what a column holds. The column that held the field before gives it up.
    pub fn assign(&mut self, index: usize, field: Option<Field>) {
        self.columns.iter_mut().filter(|column| column.field == field).for_each(|column| column.field = None);
        (self.columns[index].field, self.columns[index].doubt) = (field, None);
    }

    /// `column B (Width)`
    pub fn place(&self, column: usize) -> String {
        match self.columns.get(column).filter(|column| !column.heading.is_empty()) {
            Some(found) => format!("column {} ({})", column_letter(column), excerpt(&found.heading)),
            None => format!("column {}", column_letter(column)),
        }
    }

    fn read_headings(&mut self, rows: &[Row], header: usize) {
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
                *unit = announced_unit(text);
            }
            let own = rows[header].text(index);
            let known = texts.iter().rev().find(|text| Heading::new(text).meaning.is_some());
            let is_group = below.is_some_and(|row| Heading::new(row.text(index)).meaning.is_some());
            let text = known.filter(|_| own.is_empty() || is_group).unwrap_or(&own);
            let mut heading = Heading::new(text);

            let lone = below.and_then(|row| lone_unit(row.text(index))).filter(|&unit| unit != Unit::None);
            let inherited = group_units.iter().rev().find_map(|unit| *unit);
            heading.other_unit = heading.other_unit.or(below.and_then(|row| other_unit(row.text(index))));
            (column.heading, column.unit) = ((*text).to_owned(), heading.unit.or(lone).or(inherited));
            headings.push(heading);
        }
        Heading::mind_initials(&mut headings);
        self.assign_fields(&headings, &rows[self.first_item..]);
        self.raise_doubts(&headings);
    }

    fn assign_fields(&mut self, headings: &[Heading], items: &[Row]) {
        let has = |meaning: Meaning| headings.iter().any(|heading| heading.meaning.is_some_and(|it| it.1 == meaning));
        let (width, length, depth) = (has(Meaning::Is(Field::Width)), has(Meaning::Length), has(Meaning::Depth));
        let mut weak = Vec::new();
        for (index, heading) in headings.iter().enumerate() {
            self.columns[index].field = match heading.meaning {
                None => None,
                Some((rank, Meaning::Perhaps(field))) => {
                    weak.push((rank, index, field));
                    None
                }
                Some((_, Meaning::Length)) => Some(if width { Field::Height } else { Field::Width }),
                Some((_, Meaning::Depth)) => Some(Field::Height),
                // Beside two sizes on the floor, a height is how tall the machine is.
                Some((_, Meaning::Is(Field::Height))) if depth || (width && length) => None,
                Some((_, Meaning::Is(field))) => Some(field),
            };
        }
        weak.sort_by_key(|&(rank, index, _)| (rank, index));
        let values = |index: usize| items.iter().map(move |row| row.text(index)).filter(|text| !text.is_empty());
        let is_wordy = |index: usize| values(index).take(SEARCHED_ROWS).any(|text| !numbers::looks_numeric(text));
        // "Item" often heads a running number, with the names under "Description".
        weak.sort_by_key(|&(_, index, _)| !is_wordy(index));
        for (_, index, field) in weak {
            let fits = match field {
                Field::Size => self.column_of(Field::Width).is_none(),
                Field::Color => values(index).any(|text| fields::color(text).is_ok()),
                Field::Kind => values(index).any(|text| row::kind(text).is_ok()),
                Field::Unit => values(index).any(|text| lone_unit(text).is_some() || other_unit(text).is_some()),
                _ => true,
            };
            if fits && self.column_of(field).is_none() {
                self.columns[index].field = Some(field);
            }
        }
        if self.column_of(Field::Name).is_none()
            && let Some(index) = (0..headings.len()).find(|&index| headings[index].meaning.is_none() && is_wordy(index))
        {
            self.columns[index].field = Some(Field::Name);
        }
    }

    /// Leaving such a column out, or reading it as it stands, could give a wrong layout without a word.
    fn raise_doubts(&mut self, headings: &[Heading]) {
        for (index, heading) in headings.iter().enumerate() {
            let is_missing = |meaning: Meaning| match meaning {
                Meaning::Is(field) | Meaning::Perhaps(field) => self.column_of(field).is_none(),
                Meaning::Length | Meaning::Depth => {
                    !headings.iter().any(|it| it.meaning.is_some_and(|it| it.1 == meaning))
                }
            };
            self.columns[index].doubt = match (self.columns[index].field, &heading.other_unit) {
                (Some(field), Some(unit)) if field.is_length() => {
                    Some(format!("the unit `{unit}` is not one of mm, cm, m, in and ft"))
                }
                (None, _) if heading.meaning.is_none() => match heading.resembles().filter(|it| is_missing(it.1)) {
                    Some((word, _)) => Some(format!("is this a misspelling of `{word}`?")),
                    None => heading.is_clearance.then(|| "which side is this clearance on?".to_owned()),
                },
                _ => None,
            };
        }
    }

    fn assume_plain_order(&mut self, rows: &[Row]) {
        let items = &rows[self.first_item..];
        let used: Vec<usize> =
            (0..self.columns.len()).filter(|&index| items.iter().any(|row| !row.text(index).is_empty())).collect();
        let Some(&first) = used.first() else { return };
        let count = self.columns.len() - first;
        let unnamed = usize::from(count == 2 && items.iter().all(|row| row.numbers() == 2));
        for (offset, column) in self.columns[first..].iter_mut().enumerate() {
            if offset < 3 || matches!(count, 7 | 8) {
                column.field = Some(PLAIN_ORDER[offset + unnamed]);
            } else if used.contains(&(first + offset)) {
                column.doubt = Some("it has no heading to say what it holds".to_owned());
            }
        }
    }
}
