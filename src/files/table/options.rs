//! Reading a table without a preview: the command line's options answer what the window would ask.

use super::problem::listed;
use super::{Decimal, Field, Import, Problem, Reading, Remedy, Sheet, SizeOrder, Table, column_letter};
use crate::files::Opened;
use crate::files::reading::fields::Fields;
use crate::files::reading::text::{counted, excerpt};
use crate::layout::{Layout, Length, Room, Unit};
use clap::ValueEnum;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// What `--column` says of a column.
#[derive(Clone, Copy, Debug)]
pub enum Answer {
    Holds(Field),
    Ignore,
    IsIn(Unit),
}

#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[group(id = "table")]
pub struct Options {
    /// The room's width, such as 12 or "12 m"
    #[arg(long, value_name = "LENGTH", help_heading = Options::HEADING, allow_hyphen_values = true)]
    pub room_width: Option<String>,
    /// The room's height [default: an open strip]
    #[arg(long, value_name = "LENGTH", help_heading = Options::HEADING, allow_hyphen_values = true)]
    pub room_height: Option<String>,
    /// The unit of the layout and of plain numbers: mm, cm, m, in, ft or none [default: as the table says]
    #[arg(long, help_heading = Options::HEADING, value_parser = unit)]
    pub unit: Option<Unit>,
    /// The sheet of a workbook, or the section of a Markdown file [default: the first with an item list]
    #[arg(long, value_name = "NAME", help_heading = Options::HEADING)]
    pub sheet: Option<String>,
    /// What a column holds, by heading or letter, such as Service=clearance or F=ignore; or its unit, as in B=mm
    #[arg(long = "column", value_name = "COLUMN=FIELD", help_heading = Options::HEADING, value_parser = column)]
    pub columns: Vec<(String, Answer)>,
    /// Leave out every column that would be asked about
    #[arg(long, help_heading = Options::HEADING)]
    pub ignore_other_columns: bool,
    /// The order of the sizes in one cell, such as WxDxH [default: as the heading says]
    #[arg(long, value_name = "ORDER", help_heading = Options::HEADING, value_parser = SizeOrder::parse)]
    pub size_order: Option<SizeOrder>,
    /// The decimal mark, for numbers such as 1,200
    #[arg(long, value_name = "MARK", help_heading = Options::HEADING)]
    pub decimal: Option<Decimal>,
    /// Rows to leave out, such as 7,12,24-45
    #[arg(long, value_name = "ROWS", help_heading = Options::HEADING, value_delimiter = ',')]
    pub skip_rows: Vec<Rows>,
    /// Leave out every row that has no sizes
    #[arg(long, help_heading = Options::HEADING)]
    pub skip_unmeasured: bool,
}

/// One row's number, or a range such as `24-45`.
#[derive(Clone, Debug)]
pub struct Rows(RangeInclusive<usize>);

impl Rows {
    pub fn numbers(&self) -> RangeInclusive<usize> {
        self.0.clone()
    }
}

impl FromStr for Rows {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        /// No spreadsheet has more rows.
        const LAST: usize = 1 << 20;
        let (first, last) = text.split_once(['-', ':']).unwrap_or((text, text));
        match [first, last].map(|number| number.trim().parse::<usize>()) {
            [Ok(first), Ok(last)] if first <= last => Ok(Self(first..=last.min(first.max(LAST)))),
            _ => Err("expected the number of a row, or a range such as 24-45"),
        }
    }
}

fn unit(text: &str) -> Result<Unit, &'static str> {
    Unit::from_word(text).ok_or("expected mm, cm, m, in, ft or none")
}

fn column(text: &str) -> Result<(String, Answer), String> {
    let (column, word) = text.rsplit_once('=').ok_or("expected COLUMN=FIELD")?;
    let answer = match (<Field as ValueEnum>::from_str(word.trim(), true), Unit::from_word(word)) {
        (Ok(field), _) => Answer::Holds(field),
        (_, Some(unit)) if unit != Unit::None => Answer::IsIn(unit),
        _ if word.trim() == "ignore" => Answer::Ignore,
        _ => return Err(format!("the field must be one of {}, a unit or ignore", value_names::<Field>())),
    };
    Ok((column.trim().to_owned(), answer))
}

pub fn value_name(value: impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

pub fn value_names<T: ValueEnum>() -> String {
    T::value_variants().iter().cloned().map(value_name).collect::<Vec<_>>().join(", ")
}

/// The column with this heading, or else with this letter.
pub fn find_column<'a>(name: &str, mut headings: impl ExactSizeIterator<Item = &'a str>) -> Result<usize, String> {
    let lettered = (0..headings.len()).find(|&index| column_letter(index).eq_ignore_ascii_case(name));
    let headed = headings.position(|heading| heading.to_lowercase() == name.to_lowercase());
    headed.or(lettered).ok_or_else(|| format!("there is no column `{name}`; give its heading or its letter"))
}

/// The column's letter, unless a heading such as `D` would be found in its place.
pub fn column_argument<'a>(index: usize, headings: impl Iterator<Item = &'a str>) -> String {
    let (letter, headings) = (column_letter(index), headings.collect::<Vec<_>>());
    let is_clear = find_column(&letter, headings.iter().copied()) == Ok(index);
    headings.get(index).filter(|_| !is_clear).map_or(letter, |heading| format!("\"{heading}\""))
}

impl Options {
    pub const HEADING: &str = "Item tables";

    /// The width and height that were given, in a layout of this unit.
    pub fn room(&self, unit: Unit) -> Result<[Option<Length>; 2], String> {
        let fields = Fields { unit, owner: "room".to_owned() };
        let size = |flag: &str, text: &Option<String>| {
            let needs_unit =
                |text: &str| unit == Unit::None && unit.parse(text).is_err() && Unit::M.parse(text).is_ok();
            let read = |text: &str| match needs_unit(text) {
                true => Err(format!("{flag} has a unit, but the file's numbers have none; name theirs with --unit")),
                false => fields.size(flag, text),
            };
            text.as_deref().map(read).transpose()
        };
        Ok([size("--room-width", &self.room_width)?, size("--room-height", &self.room_height)?])
    }

    /// The first option that was given and only means something for an item table.
    pub fn only_for_tables(&self) -> Option<&'static str> {
        let given = [
            ("--sheet", self.sheet.is_some()),
            ("--column", !self.columns.is_empty()),
            ("--ignore-other-columns", self.ignore_other_columns),
            ("--size-order", self.size_order.is_some()),
            ("--decimal", self.decimal.is_some()),
            ("--skip-rows", !self.skip_rows.is_empty()),
            ("--skip-unmeasured", self.skip_unmeasured),
        ];
        given.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }

    fn import(&self, sheet: &Sheet, regions: &[crate::layout::Area]) -> Result<Import, String> {
        sheet.require_within_limits()?;
        let mut reading = Reading { regions: regions.to_vec(), ..Reading::guess(sheet) };
        (reading.unit, reading.decimal) = (self.unit, self.decimal);
        reading.skipped.extend(self.skip_rows.iter().flat_map(Rows::numbers));
        for (name, answer) in &self.columns {
            let headings = reading.columns.iter().map(|column| column.heading.as_str());
            let index = find_column(name, headings).map_err(|cause| format!("--column: {cause}"))?;
            match *answer {
                Answer::Holds(field) => reading.assign(index, Some(field)),
                Answer::Ignore => reading.assign(index, None),
                Answer::IsIn(unit) => reading.set_unit(index, Some(unit)),
            }
        }
        if self.ignore_other_columns {
            reading.unknown_columns().into_iter().for_each(|index| reading.assign(index, None));
        }
        reading.columns.iter_mut().for_each(|column| column.order = self.size_order.or(column.order));
        let mut import = Import::new(sheet, &reading);
        if self.skip_unmeasured {
            reading.skipped.extend(import.unmeasured_rows());
            import = Import::new(sheet, &reading);
        }
        if import.problems.is_empty() { Ok(import) } else { Err(refusal(&import, &reading)) }
    }
}

impl Table {
    pub fn open(&self, options: &Options) -> Result<Opened, String> {
        let index = self.chosen_sheet(options)?;
        let import = options.import(&self.sheets[index], &[]).map_err(|cause| {
            let is_of_flows =
                !self.has_item_headings() && self.looks_like_flows(&Layout::new(Unit::None, Length::ZERO, None));
            let pointer = "\n  This looks like a table of flows. Give the layout first, and this file with --flows";
            self.place(index) + &cause + if is_of_flows { pointer } else { "" }
        })?;
        if !import.positions.is_empty() {
            return Err(
                "this table has positions and no sizes; give the layout first, and it with --positions".to_owned()
            );
        }
        let [width, height] = options.room(import.unit)?;
        let width =
            width.or(import.room_width).ok_or("an item table needs the room's width; give it with --room-width")?;
        let layout = import.layout(Room { width, height: height.or(import.room_height) })?;
        let mut notes = Vec::from_iter(self.encoding_guess.as_ref().map(|guess| format!("{guess} (see --encoding)")));
        for (_, other) in self.sheets.iter().enumerate().filter(|&(other, _)| other != index && options.sheet.is_none())
        {
            if other.has_sizes() || other.has_item_headings() {
                notes.push(format!("Sheet `{}` is not read; choose it with --sheet", excerpt(&other.name)));
            }
        }
        notes.extend(import.notes);
        Ok(Opened { layout, is_document: false, notes })
    }

    pub fn chosen_sheet(&self, options: &Options) -> Result<usize, String> {
        let chosen = options.sheet.as_ref().map(|name| self.sheet_named(name)).transpose();
        Ok(chosen.map_err(|cause| format!("--sheet: {cause}"))?.unwrap_or_else(|| self.likeliest_sheet()))
    }

    /// Adds a register's items to a layout, or brings those of the same name up to date. Returns the notes.
    pub fn update_items(&self, options: &Options, layout: &mut Layout) -> Result<Vec<String>, String> {
        let index = self.chosen_sheet(options)?;
        let import =
            options.import(&self.sheets[index], &layout.regions).map_err(|cause| self.place(index) + &cause)?;
        if (import.unit == Unit::None) != (layout.unit == Unit::None) {
            return Err("one of the table and the layout has a unit, and the other has none; give --unit".to_owned());
        }
        let update = import.update(layout, true)?;
        let notes = [update.lines(), import.notes].concat();
        *layout = update.layout;
        Ok(notes)
    }

    /// Puts a layout's items where a table without sizes says. Returns the notes.
    pub fn place_items(&self, layout: &mut Layout) -> Result<Vec<String>, String> {
        let index = self.sheet_of_positions();
        let index = index.ok_or("a table of positions has columns for the name, x and y, and none for sizes")?;
        let options = Options { unit: Some(layout.unit), ignore_other_columns: true, ..Options::default() };
        let mut import = options.import(&self.sheets[index], &[]).map_err(|cause| self.place(index) + &cause)?;
        layout.place(&import.placements_in(layout).map_err(|cause| self.place(index) + &cause)?);
        let [placed, all] = [import.positions.len(), layout.items.len()];
        import.notes.insert(0, format!("Placed {placed} of {}, by the bottom-left corner", counted(all, "item")));
        Ok(import.notes)
    }
}

fn refusal(import: &Import, reading: &Reading) -> String {
    /// More numbers than these are not worth copying.
    const MOST_LISTED: usize = 30;
    let mut text = listed(&import.problems, |problem| advice(problem, reading));
    let unmeasured: Vec<String> = import.unmeasured_rows().iter().map(usize::to_string).collect();
    if unmeasured.len() > 1 {
        text += &format!("\n  To leave out all {} rows without sizes, use --skip-unmeasured", unmeasured.len());
        if unmeasured.len() <= MOST_LISTED {
            text += &format!(" or --skip-rows {}", unmeasured.join(","));
        }
    }
    if reading.unknown_columns().len() > 1 {
        text += "\n  Once the columns that matter are named, --ignore-other-columns leaves out the rest";
    }
    text
}

fn advice(problem: &Problem, reading: &Reading) -> Option<String> {
    let headings = || reading.columns.iter().map(|column| column.heading.as_str());
    let flag = problem.column.map(|index| format!("--column {}", column_argument(index, headings())));
    let row = problem.row.unwrap_or_default();
    Some(match (problem.remedy?, flag) {
        (Remedy::Decimal, _) => "choose with --decimal point or --decimal comma".to_owned(),
        (Remedy::Unit, _) => "name the unit with --unit".to_owned(),
        (Remedy::SizeOrder, _) => "give the order, as in --size-order WxDxH".to_owned(),
        (Remedy::SkipRow | Remedy::SkipUnmeasured, _) => format!("if the row is no item, use --skip-rows {row}"),
        (Remedy::Cell | Remedy::Name | Remedy::Apart, _) => format!("correct the cell, or use --skip-rows {row}"),
        (_, None) => "give it that heading, or point it out as in --column B=width --column C=height".to_owned(),
        (Remedy::Column, Some(flag)) => {
            format!("use {flag}=FIELD, with a field such as size, quantity or rotations, or {flag}=ignore")
        }
        (Remedy::Side, Some(flag)) => {
            format!("use {flag}=SIDE, with left, right, front, back, sides or clearance, or {flag}=ignore")
        }
        (Remedy::ColumnUnit, Some(flag)) => format!("name the column's unit, as in {flag}=mm"),
    })
}
