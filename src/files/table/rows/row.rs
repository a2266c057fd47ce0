//! One row of a table, read as a thing in the room.

use crate::files::reading::text::excerpt;
use crate::files::reading::{fields, limits};
use crate::files::table::cells::names;
use crate::files::table::cells::numbers::Numeral;
use crate::files::table::cells::size::{SizeOrder, Sizes};
use crate::files::table::cells::units::lone_unit;
use crate::files::table::cells::values::{Kind, access, facing, is_dash, kind, quantity, rotations, wall, yes_or_no};
use crate::files::table::field::Field;
use crate::files::table::guessing::conventions::Conventions;
use crate::files::table::guessing::heading::Heading;
use crate::files::table::guessing::words;
use crate::files::table::problem::{Problem, Remedy};
use crate::files::table::reading::Reading;
use crate::files::table::sheet::{CellKind, Row};
use crate::layout::rules::Switch;
use crate::layout::{Amount, Footprint, Item, Length, Rotation, Side, Unit, Y};

pub struct RowReader<'a> {
    pub row: &'a Row,
    pub reading: &'a Reading,
    pub conventions: &'a Conventions,
}

impl RowReader<'_> {
    pub fn problem(&self, field: Field, cause: impl Into<String>) -> Problem {
        self.reading.problem(Some(self.row.number), self.reading.column_of(field), cause).settled_by(Remedy::Cell)
    }

    /// The cell's text, unless it is blank or has no column.
    fn text(&self, field: Field) -> Result<Option<&str>, Problem> {
        let Some(cell) = self.reading.column_of(field).and_then(|column| self.row.cells.get(column)) else {
            return Ok(None);
        };
        match cell.kind {
            CellKind::Faulty(cause) => Err(self.problem(field, format!("`{}` {cause}", excerpt(cell.text())))),
            _ => Ok(Some(cell.text()).filter(|text| !text.is_empty() && (field.holds_names() || !is_dash(text)))),
        }
    }

    pub fn value<T>(&self, field: Field, read: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, Problem> {
        self.text(field)?.map(read).transpose().map_err(|cause| self.problem(field, cause))
    }

    pub fn kind(&self) -> Result<Option<Kind>, Problem> {
        self.value(Field::Kind, kind)
    }

    pub fn quantity(&self) -> Result<usize, Problem> {
        Ok(self.value(Field::Quantity, quantity)?.unwrap_or(1))
    }

    pub fn length(&self, field: Field) -> Result<Option<Length>, Problem> {
        let text = self.text(field)?.filter(|text| !text.eq_ignore_ascii_case("none"));
        text.map(|text| self.measure(field, text, None)).transpose()
    }

    fn plain(&self, field: Field, column: usize, numeral: &Numeral) -> Result<String, Problem> {
        numeral.plain(self.conventions.marks.of(&self.row.cells[column], numeral)).map_err(|cause| {
            self.problem(field, cause).settled_by(numeral.doubtful_mark().map_or(Remedy::Cell, |_| Remedy::Decimal))
        })
    }

    fn measure(&self, field: Field, text: &str, shared_unit: Option<Unit>) -> Result<Length, Problem> {
        let column = self.reading.column_of(field).expect("the text came from this field's column");
        let numeral = Numeral::new(text);
        let plain = self.plain(field, column, &numeral)?;
        let unit = match shared_unit.or(numeral.unit()) {
            None => self.plain_unit(field, column)?,
            own => own,
        };
        let length = unit.unwrap_or(Unit::M).parse(&plain).map_err(|error| self.problem(field, error.to_string()))?;
        if unit.is_none() && length != Length::ZERO {
            let cause = format!("`{}` has no unit, though other values have one", excerpt(text));
            return Err(self.problem(field, cause).settled_by(Remedy::Unit));
        }
        let is_size = field.is_size() || field.is_of_room();
        if is_size && !length.is_positive() {
            return Err(self.problem(field, format!("must be positive, but is {}", excerpt(text))));
        }
        if length < Length::ZERO && !field.is_coordinate() {
            return Err(self.problem(field, format!("must not be negative, but is {}", excerpt(text))));
        }
        Ok(length)
    }

    /// The nearest statement of a unit counts. Two that cover the same cells must agree.
    fn plain_unit(&self, field: Field, index: usize) -> Result<Option<Unit>, Problem> {
        let column = &self.reading.columns[index];
        let in_row = self.value(Field::Unit, |text| {
            lone_unit(text).ok_or_else(|| format!("`{}` is not mm, cm, m, in or ft", excerpt(text)))
        })?;
        let in_row = in_row.filter(|&unit| unit != Unit::None).or(self.conventions.section);
        match (column.unit, in_row, &column.unit_doubt) {
            (Some(headed), Some(in_row), _) if headed != in_row && field.is_size() => {
                let [headed, in_row] = [headed, in_row].map(Unit::key);
                Err(self.problem(
                    field,
                    format!("the column is in {headed} but the row in {in_row}; write the unit in the cell"),
                ))
            }
            (None, None, Some(doubt)) => Err(self.problem(field, doubt).settled_by(Remedy::ColumnUnit)),
            _ => Ok(column.unit.or(in_row).or(column.announced).or(self.conventions.plain)),
        }
    }

    /// The cell of a size, which must hold a number.
    fn measured(&self, field: Field) -> Result<&str, Problem> {
        let cause = match self.text(field)? {
            Some(text) if text.contains(char::is_numeric) => return Ok(text),
            Some(text) => format!("`{}` is not a length", excerpt(text)),
            None => "is empty".to_owned(),
        };
        Err(self.problem(field, cause).settled_by(Remedy::SkipUnmeasured))
    }

    pub fn size(&self) -> Result<[Length; 2], Problem> {
        if self.reading.is_of_areas() {
            return self.side_of_square().map(|side| [side; 2]);
        }
        let Some(column) = self.reading.column_of(Field::Size) else {
            let [width, height] = [self.measured(Field::Width)?, self.measured(Field::Height)?];
            return Ok([self.measure(Field::Width, width, None)?, self.measure(Field::Height, height, None)?]);
        };
        let text = self.measured(Field::Size)?;
        let problem = |cause: &str| self.problem(Field::Size, format!("`{}` {cause}", excerpt(text)));
        let Sizes { parts, lettered } = Sizes::of(text);
        let order = match (lettered, self.reading.columns[column].order) {
            _ if !matches!(parts.len(), 2 | 3) => return Err(problem("is not two or three lengths like 2.4 x 1.1")),
            (Some(None), _) => return Err(problem("needs a letter for each size, among them the width and the depth")),
            (Some(Some(order)), _) | (None, Some(order)) => order,
            (None, None) => SizeOrder::PLAIN,
        };
        let floor = order.within(parts.len()).ok_or_else(|| match parts.len() {
            3 => problem("has three sizes; which is how tall it is?").settled_by(Remedy::SizeOrder),
            _ => problem(&format!("has two sizes, where the others are {}", order.title())),
        })?;
        let side = |index: usize| {
            if !parts[index].contains(char::is_numeric) {
                return Err(problem("lacks a size").settled_by(Remedy::SkipUnmeasured));
            }
            // A unit holds for the plain numbers before it, or else after it.
            let mut nearest = parts[index..].iter().chain(parts[..index].iter().rev());
            self.measure(Field::Size, &parts[index], nearest.find_map(|part| Numeral::new(part).unit()))
        };
        let [first, second] = [side(floor[0])?, side(floor[1])?];
        Ok(if order.is_length_deep && self.reading.tells_sides_apart() { [second, first] } else { [first, second] })
    }

    /// Rounded up to a thousandth of the unit whose square the area is in.
    fn side_of_square(&self) -> Result<Length, Problem> {
        let text = self.measured(Field::Area)?;
        let column = self.reading.column_of(Field::Area).expect("the text came from this field's column");
        let area = self.plain(Field::Area, column, &Numeral::new(text))?.parse::<f64>().ok();
        let area = area.filter(|&area| area > 0.0 && area < 1e12);
        let area = area.ok_or_else(|| self.problem(Field::Area, format!("`{}` is not an area", excerpt(text))))?;
        let unit = self.plain_unit(Field::Area, column)?;
        let unit = unit.ok_or_else(|| self.problem(Field::Area, "has no unit").settled_by(Remedy::Unit))?;
        Ok(unit.one() / 1000 * (area * 1e6).sqrt().ceil() as i128)
    }

    fn rotations(&self) -> Result<Vec<Rotation>, Problem> {
        match (self.value(Field::Rotations, rotations)?, self.value(Field::Oriented, yes_or_no)?) {
            (Some(listed), Some(true)) if listed.len() > 1 => {
                Err(self.problem(Field::Oriented, "forbids the turns that another column allows"))
            }
            (None, Some(false)) => Ok(Rotation::ALL.to_vec()),
            (listed, _) => Ok(listed.unwrap_or_default()),
        }
    }

    /// Empty for a blank cell.
    pub fn name_in(&self, field: Field) -> Result<String, Problem> {
        let cell = self.text(field)?.and(self.reading.column_of(field)).map(|column| &self.row.cells[column]);
        let name = cell.map(|cell| names::from_cell(&cell.raw)).unwrap_or_default();
        limits::count(name.chars().count(), limits::TABLE_NAME_CHARACTERS, "characters")
            .map_err(|cause| self.problem(field, cause))?;
        Ok(name)
    }

    /// `None` for a blank cell or a dash.
    pub fn optional_name(&self, field: Field) -> Result<Option<String>, Problem> {
        self.has(field).then(|| self.name_in(field)).transpose()
    }

    /// Whether the cell holds more than a dash.
    pub fn has(&self, field: Field) -> bool {
        self.reading.column_of(field).is_some_and(|column| !is_dash(self.row.text(column)))
    }

    /// Calls `turn_on` with each switch whose cell says yes.
    pub fn turn_on_switches(&self, mut turn_on: impl FnMut(&Switch) -> Result<(), String>) -> Result<(), Problem> {
        for (field, switch) in Field::switches() {
            if self.value(field, yes_or_no)? == Some(true) {
                turn_on(switch).map_err(|cause| self.problem(field, cause))?;
            }
        }
        Ok(())
    }

    pub fn name(&self) -> Result<String, Problem> {
        if self.reading.column_of(Field::Name).is_none() {
            return Ok(format!("Row {}", self.row.number));
        }
        let name = self.name_in(Field::Name)?;
        if name.trim().is_empty() && !matches!(self.kind()?, Some(Kind::Area(_))) {
            return Err(self.problem(Field::Name, "is empty").settled_by(Remedy::SkipRow));
        }
        Ok(name)
    }

    pub fn point(&self, [x, y]: [Field; 2]) -> Result<Option<[Length; 2]>, Problem> {
        match (self.length(x)?, self.length(y)?) {
            (Some(x), Some(y)) => Ok(Some([x, y])),
            (None, None) => Ok(None),
            (given, _) => Err(self.problem(if given.is_some() { x } else { y }, "give both x and y, or neither")),
        }
    }

    pub fn amount(&self) -> Result<Amount, Problem> {
        let text = self.text(Field::Amount)?.ok_or_else(|| self.problem(Field::Amount, "a flow needs an amount"))?;
        let column = self.reading.column_of(Field::Amount).expect("the text came from this field's column");
        let plain = self.plain(Field::Amount, column, &Numeral::new(text))?;
        let amount = Amount::parse(&plain);
        amount.map_err(|cause| self.problem(Field::Amount, format!("`{}` {cause}", excerpt(text))))
    }

    fn move_cost(&self) -> Result<Option<Amount>, Problem> {
        let Some((text, column)) = self.text(Field::MoveCost)?.zip(self.reading.column_of(Field::MoveCost)) else {
            return Ok(None);
        };
        let plain = self.plain(Field::MoveCost, column, &Numeral::new(text.trim_matches(['€', '$', '£', '¥', ' '])))?;
        fields::sum(&plain).map(Some).map_err(|cause| self.problem(Field::MoveCost, cause))
    }

    fn remark(&self, field: Field) -> String {
        let cell = self.reading.column_of(field).and_then(|column| self.row.cells.get(column));
        cell.map(|cell| names::from_cell(&cell.raw)).unwrap_or_default()
    }

    pub fn item(&self) -> Result<Item, Problem> {
        let (size, name) = (self.size()?, self.name()?);
        let all = self.length(Field::Clearance)?.unwrap_or_default();
        let sides = self.length(Field::Sides)?.unwrap_or(all);
        let low = [self.length(Field::Left)?.unwrap_or(sides), self.length(Field::Bottom)?.unwrap_or(all)];
        let high = [self.length(Field::Right)?.unwrap_or(sides), self.length(Field::Top)?.unwrap_or(all)];
        let pinned = self.value(Field::Pinned, yes_or_no)?.unwrap_or(false);
        let position = self.point([Field::X, Field::Y])?;
        if pinned && position.is_none() {
            return Err(self.problem(Field::Pinned, "a pinned item needs x and y"));
        }
        let mut item = Item {
            position,
            pinned,
            rotation: self.value(Field::Rotation, fields::rotation)?.unwrap_or_default(),
            rotations: self.rotations()?,
            color: self.value(Field::Color, fields::color)?,
            ports: [self.point([Field::InX, Field::InY])?, self.point([Field::OutX, Field::OutY])?],
            access: self.value(Field::Access, access)?.unwrap_or_default(),
            wall: self.value(Field::Wall, wall)?.flatten(),
            move_cost: self.move_cost()?,
            asset: self.remark(Field::Asset),
            note: self.remark(Field::Note),
            ..Item::new(name, Footprint { size, low, high })
        };
        if self.has_front() && low[Y].is_positive() && self.text(Field::Access)?.is_none() {
            item.work_from(Side::BOTTOM);
        }
        if let Some(way) = self.value(Field::Facing, facing)? {
            item.rotation = item.rotation_facing(way);
        }
        Ok(item)
    }

    /// Whether the clearance at the bottom is called something else, such as the front or the operator's side.
    fn has_front(&self) -> bool {
        let heading = self.reading.column_of(Field::Bottom).map(|column| &self.reading.columns[column].heading);
        heading.is_some_and(|heading| !heading.is_empty() && !Heading::new(heading).mentions(words::DOWN))
    }
}
