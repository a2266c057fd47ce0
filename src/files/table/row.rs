//! One row of a table, read as a thing in the room.

use super::heading::lone_unit;
use super::import::{Problem, Remedy};
use super::numbers::Numeral;
use super::{CellKind, Decimal, Field, Reading, Row, limits, names};
use crate::files::fields;
use crate::files::text::excerpt;
use crate::layout::{AreaKind, Footprint, Item, Length, Rotation, Unit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Item,
    Area(AreaKind),
    /// Only carries the room's size, for a layout with nothing in it.
    Room,
}

pub fn kind(text: &str) -> Result<Kind, String> {
    match text.to_lowercase().as_str() {
        "item" | "machine" => Ok(Kind::Item),
        "obstacle" => Ok(Kind::Area(AreaKind::Obstacle)),
        "zone" => Ok(Kind::Area(AreaKind::Zone)),
        "room" => Ok(Kind::Room),
        _ => Err(format!("`{}` is not item, obstacle or zone", excerpt(text))),
    }
}

/// How people write "nothing here".
pub fn is_dash(text: &str) -> bool {
    text.chars().all(|c| matches!(c, '-' | '–' | '—' | ':'))
}

fn yes_or_no(text: &str) -> Result<bool, String> {
    match text.to_lowercase().as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "wahr" | "oui" | "vrai" | "sí" | "si" => Ok(true),
        "no" | "n" | "false" | "0" | "nein" | "falsch" | "non" | "faux" => Ok(false),
        _ => Err(format!("`{}` is not yes or no", excerpt(text))),
    }
}

fn rotations(text: &str) -> Result<Vec<Rotation>, String> {
    if let Some(may_turn) = yes_or_no(text).ok().filter(|_| text != "0") {
        return Ok(if may_turn { Rotation::ALL.to_vec() } else { Vec::new() });
    }
    let listed = text.split([' ', ',', ';', '/', '|']).filter(|part| !part.is_empty());
    let rotations = listed.map(fields::rotation).collect::<Result<std::collections::BTreeSet<_>, _>>()?;
    Ok(rotations.into_iter().collect())
}

fn quantity(text: &str) -> Result<usize, String> {
    let lower = text.to_lowercase();
    let bare = ["x", "×", "pcs", "pcs.", "pc", "ea", "stk", "stk."].iter().find_map(|word| lower.strip_suffix(word));
    let plain = Numeral::new(bare.unwrap_or(&lower)).plain(None)?;
    let count = fields::whole_number(&plain).and_then(|count| usize::try_from(count).ok());
    let count = count.ok_or_else(|| format!("`{}` is not a whole number of items", excerpt(text)))?;
    limits::contents(count, 0).map(|()| count)
}

/// The numbers in a cell: two in `2.4 x 1.1`, otherwise one.
pub fn parts(field: Field, text: &str) -> impl Iterator<Item = &str> {
    text.split(move |c| field == Field::Size && matches!(c, 'x' | 'X' | '×' | '*'))
}

/// What the whole sheet says about numbers that do not speak for themselves.
pub struct Conventions {
    /// Of plain numbers. `None` if the table has units, but these are not covered by them.
    pub unit: Option<Unit>,
    /// How to read `1.200`, if it is clear.
    pub doubtful_point: Option<Decimal>,
    /// How to read `1,200`, if it is clear.
    pub doubtful_comma: Option<Decimal>,
}

pub struct RowReader<'a> {
    pub row: &'a Row,
    pub reading: &'a Reading,
    pub conventions: &'a Conventions,
}

impl RowReader<'_> {
    pub fn problem(&self, field: Field, cause: impl Into<String>) -> Problem {
        Problem::new(self.reading, Some(self.row.number), self.reading.column_of(field), cause)
    }

    /// The cell's text, unless it is blank or has no column.
    fn text(&self, field: Field) -> Result<Option<&str>, Problem> {
        let Some(cell) = self.reading.column_of(field).and_then(|column| self.row.cells.get(column)) else {
            return Ok(None);
        };
        match cell.kind {
            CellKind::Faulty(cause) => Err(self.problem(field, format!("`{}` {cause}", excerpt(cell.text())))),
            _ => Ok(Some(cell.text()).filter(|text| !text.is_empty() && (field == Field::Name || !is_dash(text)))),
        }
    }

    fn value<T>(&self, field: Field, read: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, Problem> {
        self.text(field)?.map(read).transpose().map_err(|cause| self.problem(field, cause))
    }

    pub fn kind(&self) -> Result<Option<Kind>, Problem> {
        self.value(Field::Kind, kind)
    }

    pub fn quantity(&self) -> Result<usize, Problem> {
        Ok(self.value(Field::Quantity, quantity)?.unwrap_or(1))
    }

    pub fn length(&self, field: Field) -> Result<Option<Length>, Problem> {
        self.text(field)?.map(|text| self.measure(field, text, None)).transpose()
    }

    fn measure(&self, field: Field, text: &str, shared_unit: Option<Unit>) -> Result<Length, Problem> {
        let column = self.reading.column_of(field).expect("the text came from this field's column");
        let numeral = Numeral::new(text);
        let mark = match numeral.doubtful_mark() {
            _ if self.row.cells[column].kind == CellKind::Number => Some(Decimal::Point),
            Some(Decimal::Comma) => self.conventions.doubtful_comma,
            _ => self.conventions.doubtful_point,
        };
        let plain = numeral.plain(mark).map_err(|cause| Problem {
            remedy: numeral.doubtful_mark().map(|_| Remedy::Decimal),
            ..self.problem(field, cause)
        })?;
        let row_unit = self.value(Field::Unit, |text| {
            lone_unit(text).ok_or_else(|| format!("`{}` is not mm, cm, m, in or ft", excerpt(text)))
        })?;
        let row_unit = row_unit.filter(|&unit| unit != Unit::None);
        let unit = shared_unit.or(self.reading.columns[column].unit).or(row_unit).or(self.conventions.unit);
        let length = unit.unwrap_or(Unit::M).parse(&plain).map_err(|error| self.problem(field, error.to_string()))?;
        if unit.is_none() && numeral.unit().is_none() && length != Length::ZERO {
            let cause = format!("`{}` has no unit, though other values have one", excerpt(text));
            return Err(Problem { remedy: Some(Remedy::Unit), ..self.problem(field, cause) });
        }
        let is_size =
            matches!(field, Field::Width | Field::Height | Field::Size | Field::RoomWidth | Field::RoomHeight);
        if is_size && !length.is_positive() {
            return Err(self.problem(field, format!("must be positive, but is {}", excerpt(text))));
        }
        if length < Length::ZERO && !matches!(field, Field::X | Field::Y) {
            return Err(self.problem(field, format!("must not be negative, but is {}", excerpt(text))));
        }
        Ok(length)
    }

    fn size(&self) -> Result<[Length; 2], Problem> {
        let missing = |field: Field| Problem { remedy: Some(Remedy::SkipRow), ..self.problem(field, "is empty") };
        if self.reading.column_of(Field::Size).is_none() {
            let side = |field: Field| self.length(field)?.ok_or_else(|| missing(field));
            return Ok([side(Field::Width)?, side(Field::Height)?]);
        }
        let text = self.text(Field::Size)?.ok_or_else(|| missing(Field::Size))?;
        let [width, height] = parts(Field::Size, text).take(3).collect::<Vec<_>>()[..] else {
            return Err(self.problem(Field::Size, format!("`{}` is not two lengths like 2.4 x 1.1", excerpt(text))));
        };
        Ok([self.measure(Field::Size, width, Numeral::new(height).unit())?, self.measure(Field::Size, height, None)?])
    }

    fn name(&self) -> Result<String, Problem> {
        let Some(column) = self.reading.column_of(Field::Name) else { return Ok(format!("Row {}", self.row.number)) };
        let name = self.text(Field::Name)?.map(|_| names::from_cell(&self.row.cells[column].raw)).unwrap_or_default();
        if name.trim().is_empty() && !matches!(self.kind()?, Some(Kind::Area(_))) {
            return Err(Problem { remedy: Some(Remedy::SkipRow), ..self.problem(Field::Name, "is empty") });
        }
        limits::count(name.chars().count(), limits::TABLE_NAME_CHARACTERS, "characters")
            .map_err(|cause| self.problem(Field::Name, cause))?;
        Ok(name)
    }

    pub fn item(&self) -> Result<Item, Problem> {
        let (name, size) = (self.name()?, self.size()?);
        let all = self.length(Field::Clearance)?.unwrap_or_default();
        let sides = self.length(Field::Sides)?.unwrap_or(all);
        let low = [self.length(Field::Left)?.unwrap_or(sides), self.length(Field::Bottom)?.unwrap_or(all)];
        let high = [self.length(Field::Right)?.unwrap_or(sides), self.length(Field::Top)?.unwrap_or(all)];
        let pinned = self.value(Field::Pinned, yes_or_no)?.unwrap_or(false);
        let position = match (self.length(Field::X)?, self.length(Field::Y)?) {
            (Some(x), Some(y)) => Some([x, y]),
            (None, None) if pinned => return Err(self.problem(Field::Pinned, "a pinned item needs x and y")),
            (None, None) => None,
            (x, _) => {
                let given = if x.is_some() { Field::X } else { Field::Y };
                return Err(self.problem(given, "give both x and y, or neither"));
            }
        };
        Ok(Item {
            position,
            pinned,
            rotation: self.value(Field::Rotation, fields::rotation)?.unwrap_or_default(),
            rotations: self.value(Field::Rotations, rotations)?.unwrap_or_default(),
            color: self.value(Field::Color, fields::color)?,
            ..Item::new(name, Footprint { size, low, high })
        })
    }
}
