//! Reading a table without a preview: the command line's options answer what the window would ask.

use super::{Decimal, Field, Import, Problem, Reading, Remedy, Table, column_letter, reading};
use crate::files::Opened;
use crate::files::fields::Fields;
use crate::files::text::excerpt;
use crate::layout::{Length, Room, Unit};
use clap::ValueEnum;

/// A long list would hide the first problem, which often explains the rest.
const PROBLEMS_SHOWN: usize = 10;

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
    /// The sheet of a workbook [default: the first with an item list]
    #[arg(long, value_name = "NAME", help_heading = Options::HEADING)]
    pub sheet: Option<String>,
    /// What a column holds, by heading or letter, such as Service=clearance or F=ignore
    #[arg(long = "column", value_name = "COLUMN=FIELD", help_heading = Options::HEADING, value_parser = column)]
    pub columns: Vec<(String, Option<Field>)>,
    /// The decimal mark, for numbers such as 1,200
    #[arg(long, value_name = "MARK", help_heading = Options::HEADING)]
    pub decimal: Option<Decimal>,
    /// Rows to leave out, such as 7,12
    #[arg(long, value_name = "ROWS", help_heading = Options::HEADING, value_delimiter = ',')]
    pub skip_rows: Vec<usize>,
}

fn unit(text: &str) -> Result<Unit, &'static str> {
    Unit::from_word(text).ok_or("expected mm, cm, m, in, ft or none")
}

fn column(text: &str) -> Result<(String, Option<Field>), String> {
    let (column, field) = text.rsplit_once('=').ok_or("expected COLUMN=FIELD")?;
    let known = Field::from_str(field.trim(), true).ok();
    if known.is_none() && field.trim() != "ignore" {
        let fields =
            Field::value_variants().iter().filter_map(|field| Some(field.to_possible_value()?.get_name().to_owned()));
        return Err(format!("the field must be one of {} or ignore", fields.collect::<Vec<_>>().join(", ")));
    }
    Ok((column.trim().to_owned(), known))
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

    fn correct(&self, reading: &mut Reading) -> Result<(), String> {
        (reading.unit, reading.decimal) = (self.unit, self.decimal);
        reading.skipped.extend(&self.skip_rows);
        for (name, field) in &self.columns {
            let headed = reading.columns.iter().position(|column| column.heading.to_lowercase() == name.to_lowercase());
            let lettered = || (0..reading.columns.len()).find(|&index| column_letter(index).eq_ignore_ascii_case(name));
            let index = headed.or_else(lettered).ok_or_else(|| format!("--column: there is no column `{name}`"))?;
            reading.assign(index, *field);
        }
        Ok(())
    }
}

impl Table {
    pub fn open(&self, options: &Options) -> Result<Opened, String> {
        let index = match &options.sheet {
            None => self.likeliest_sheet(),
            Some(name) => {
                self.sheets.iter().position(|it| it.name.to_lowercase() == name.to_lowercase()).ok_or_else(|| {
                    let names: Vec<String> =
                        self.sheets.iter().map(|sheet| format!("`{}`", excerpt(&sheet.name))).collect();
                    format!("--sheet: there is no sheet `{name}` among {}", names.join(", "))
                })?
            }
        };
        let sheet = &self.sheets[index];
        let place = if self.sheets.len() > 1 { format!("sheet `{}`, ", excerpt(&sheet.name)) } else { String::new() };
        sheet.require_within_limits().map_err(|cause| format!("{place}{cause}"))?;
        let mut reading = Reading::guess(sheet);
        options.correct(&mut reading)?;
        let import = Import::new(sheet, &reading);
        if !import.problems.is_empty() {
            return Err(place + &listed(&import.problems));
        }
        let [width, height] = options.room(import.unit)?;
        let width =
            width.or(import.room_width).ok_or("an item table needs the room's width; give it with --room-width")?;
        let layout = import.layout(Room { width, height: height.or(import.room_height) });
        let mut notes = Vec::from_iter(self.encoding_guess.as_ref().map(|guess| format!("{guess} (see --encoding)")));
        let others = self.sheets[index + 1..]
            .iter()
            .filter(|it| options.sheet.is_none() && reading::find_header(&it.rows).is_some());
        notes.extend(
            others.map(|other| format!("Sheet `{}` is not read; choose it with --sheet", excerpt(&other.name))),
        );
        notes.extend(import.notes);
        Ok(Opened { layout, is_document: false, notes })
    }
}

fn listed(problems: &[Problem]) -> String {
    let line = |problem: &Problem| {
        let advice = match (problem.remedy, problem.row) {
            (Some(Remedy::Decimal), _) => "choose with --decimal point or --decimal comma".to_owned(),
            (Some(Remedy::Unit), _) => "name the unit with --unit".to_owned(),
            (Some(Remedy::Column), _) => match problem.column.map(column_letter) {
                Some(letter) => {
                    format!("correct the heading, or use --column {letter}=FIELD or --column {letter}=ignore")
                }
                None => "give it that heading, or point it out as in --column B=width --column C=height".to_owned(),
            },
            (Some(Remedy::SkipRow), Some(row)) => format!("if the row is no item, use --skip-rows {row}"),
            _ => return problem.message.clone(),
        };
        format!("{} ({advice})", problem.message)
    };
    let more =
        problems.len().checked_sub(PROBLEMS_SHOWN).filter(|&more| more > 0).map(|more| format!("and {more} more"));
    problems.iter().take(PROBLEMS_SHOWN).map(line).chain(more).collect::<Vec<_>>().join("\n  ")
}
