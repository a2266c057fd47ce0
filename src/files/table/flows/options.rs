//! Reading a flow table without a preview.

use super::decision::Offer;
use super::{Answers, Decision, FlowImport, FlowReading, Form, Given, Role, Scale};
use crate::files::reading::directory::Directory;
use crate::files::reading::text::{counted, excerpt};
use crate::files::table::options::{Rows, column_argument, find_column, value_name, value_names};
use crate::files::table::problem::{Problem, Remedy, listed};
use crate::files::table::{Decimal, Table};
use crate::layout::Layout;
use clap::ValueEnum;
use std::path::PathBuf;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[group(id = "flow_table")]
pub struct FlowOptions {
    /// A table of flows to add: rows of from, to and amount, a from-to chart, part routings, or closeness ratings
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    pub flows: Option<PathBuf>,
    /// Drop the layout's own flows first
    #[arg(long, help_heading = HEADING, requires = "flows")]
    pub replace_flows: bool,
    /// What a name in the table means, such as "Lathe A=Lathe 1". With nothing after the =, its flows are left out
    #[arg(long = "flow-name", value_name = "NAME=NAME", help_heading = HEADING, requires = "flows")]
    pub flow_names: Vec<String>,
    /// The form of the table [default: detected]
    #[arg(long, value_name = "FORM", help_heading = HEADING, requires = "flows")]
    pub flow_form: Option<Form>,
    /// What a column holds, by heading or letter: from, to, amount, batch, rating, part, step, order or ignore
    #[arg(long = "flow-column", value_name = "COLUMN=ROLE", help_heading = HEADING, requires = "flows", value_parser = column)]
    pub flow_columns: Vec<(String, Option<Role>)>,
    /// The sheet of a workbook [default: the one with flows]
    #[arg(long, value_name = "NAME", help_heading = HEADING, requires = "flows")]
    pub flow_sheet: Option<String>,
    /// Of several charts on a sheet, the one that includes this row
    #[arg(long, value_name = "ROW", help_heading = HEADING, requires = "flows")]
    pub flow_row: Option<usize>,
    /// The decimal mark, for amounts such as 1,200
    #[arg(long, value_name = "MARK", help_heading = HEADING, requires = "flows")]
    pub flow_decimal: Option<Decimal>,
    /// Rows to leave out, such as 7,12,24-45
    #[arg(long, value_name = "ROWS", help_heading = HEADING, requires = "flows", value_delimiter = ',')]
    pub flow_skip_rows: Vec<Rows>,
    /// The amounts for the ratings A, E, I, O and U [default: 64,16,4,1,0]
    #[arg(long, value_name = "A,E,I,O,U", help_heading = HEADING, requires = "flows")]
    pub flow_scale: Option<Scale>,
    /// The least gap between two things that are rated X
    #[arg(long, value_name = "LENGTH", help_heading = HEADING, requires = "flows")]
    pub flow_apart: Option<String>,
}

const HEADING: &str = "Flow tables";

fn column(text: &str) -> Result<(String, Option<Role>), String> {
    let (column, word) = text.rsplit_once('=').ok_or("expected COLUMN=ROLE")?;
    match Role::from_str(word.trim(), true).ok() {
        None if word.trim() != "ignore" => Err(format!("the role must be one of {} or ignore", value_names::<Role>())),
        role => Ok((column.trim().to_owned(), role)),
    }
}

impl FlowOptions {
    /// Returns how the table was read, and the notes.
    pub fn add_flows(&self, table: &Table, layout: &mut Layout) -> Result<Vec<String>, String> {
        let sheet = self.flow_sheet.as_ref().map(|name| table.sheet_named(name)).transpose();
        let sheet = sheet.map_err(|cause| format!("--flow-sheet: {cause}"))?;
        let given = Given { sheet, form: self.flow_form, columns: self.flow_columns.clone(), row: self.flow_row };
        let answers = self.answers(layout)?;
        let decision = Decision::new(table, layout, &given, &answers);
        let decision = decision.ok_or_else(|| why_no_reading(table, layout, &given, &answers))?;
        if let Some(question) = &decision.question {
            return Err(asked(question, &decision, table));
        }
        let Offer { reading, import, reasons } = &decision.offers[0];
        if !import.problems.is_empty() {
            let problems = listed(&import.problems, |problem| advice(problem, reading, import, layout));
            return Err(format!(
                "{}{problems}\n  It was read as {}",
                table.place(reading.sheet),
                decision.describe(0, table)
            ));
        }

        let mut notes = vec![format!("Read as {}", decision.describe(0, table))];
        notes.extend((!reasons.is_empty()).then(|| format!("The evidence: {}", reasons.join("; "))));
        let largest: Vec<String> = import.largest(layout).iter().map(|(ends, it)| format!("{ends} {it}")).collect();
        notes.push(format!("{}. The largest: {}", import.total(), largest.join(", ")));
        notes.extend(table.encoding_guess.as_ref().map(|guess| format!("{guess} (see --encoding)")));
        for &other in &decision.other_sheets {
            notes.push(format!(
                "Sheet `{}` is not read; choose it with --flow-sheet",
                excerpt(&table.sheets[other].name)
            ));
        }
        if !layout.flows.is_empty() && !self.replace_flows {
            let own = counted(layout.flows.len(), "flow");
            notes.push(format!("These are added to the layout's {own}; --replace-flows drops those"));
        }
        notes.extend_from_slice(&import.notes);
        *layout = import.applied_to(layout, self.replace_flows)?;
        Ok(notes)
    }

    fn answers(&self, layout: &Layout) -> Result<Answers, String> {
        let apart = self.flow_apart.as_ref().map(|text| match layout.unit.parse(text) {
            Ok(length) if length.is_positive() => Ok(length),
            Ok(_) => Err("--flow-apart must be more than zero".to_owned()),
            Err(error) => Err(format!("--flow-apart: {error}")),
        });
        let mut answers = Answers {
            decimal: self.flow_decimal,
            skipped: self.flow_skip_rows.iter().flat_map(Rows::numbers).collect(),
            scale: self.flow_scale.unwrap_or_default(),
            apart: apart.transpose()?,
            ..Answers::default()
        };
        let directory = Directory::of(layout);
        for answer in &self.flow_names {
            let (name, meant) = answer.rsplit_once('=').ok_or("--flow-name: expected NAME=NAME")?;
            let meant = Some(meant.trim()).filter(|meant| !meant.is_empty()).map(|meant| directory.find(meant));
            answers.names.insert(name.trim().to_owned(), meant.transpose().map_err(|it| format!("--flow-name: {it}"))?);
        }
        Ok(answers)
    }
}

/// Names the option that rules every reading out.
fn why_no_reading(table: &Table, layout: &Layout, given: &Given, answers: &Answers) -> String {
    let index = given.sheet.unwrap_or(0);
    if let Err(cause) = table.sheets[index].require_within_limits() {
        return table.place(index) + &cause;
    }
    let Some(free) = Decision::new(table, layout, &Given { sheet: given.sheet, ..Given::default() }, answers) else {
        return "the table has no flows; it needs rows of from, to and amount, a from-to chart, or routings".to_owned();
    };
    let headings = || free.offers[0].reading.columns.iter().map(|column| column.heading.as_str());
    if let Some(cause) = given.columns.iter().find_map(|(name, _)| find_column(name, headings()).err()) {
        return format!("--flow-column: {cause}");
    }
    let lacked = |form: Form| given.columns.iter().filter_map(|it| it.1).find(|role| !form.roles().contains(role));
    match given.form.and_then(|form| Some((form, lacked(form)?))) {
        Some((form, role)) => {
            format!("--flow-column: the form `{}` has no {}; choose another", value_name(form), role.title())
        }
        None => format!(
            "no reading agrees with --flow-form, --flow-column and --flow-row. Without them it is {}",
            free.describe(0, table)
        ),
    }
}

/// The question, and for each reading its flows and the options that choose it.
fn asked(question: &str, decision: &Decision, table: &Table) -> String {
    let mut text = format!("{question}. Choose a reading:");
    for (index, Offer { reading, import, .. }) in decision.offers.iter().enumerate() {
        let result = import.problems.first().map_or_else(|| import.total(), |problem| problem.message.clone());
        let flags = flags_for(reading, decision, table).join(" ");
        text += &format!("\n  {flags}\n    {}: {result}", decision.describe(index, table));
    }
    text
}

fn flags_for(reading: &FlowReading, decision: &Decision, table: &Table) -> Vec<String> {
    let sheet = &table.sheets[reading.sheet];
    let mut flags = vec![format!("--flow-form {}", value_name(reading.form))];
    if table.sheets.len() > 1 {
        flags.push(format!("--flow-sheet \"{}\"", sheet.name));
    }
    let all = || decision.offers.iter().map(|offer| &offer.reading).filter(|other| other.sheet == reading.sheet);
    if all().any(|other| other.rows != reading.rows) {
        flags.push(format!("--flow-row {}", sheet.rows[reading.rows.start].number));
    }
    for (index, column) in reading.columns.iter().enumerate() {
        let is_rival = |other: &&FlowReading| other.form == reading.form && other.rows == reading.rows;
        if all().filter(is_rival).any(|other| other.columns[index].role != column.role) {
            let name = column_argument(index, reading.columns.iter().map(|column| column.heading.as_str()));
            flags.push(format!("--flow-column {name}={}", column.role.map_or("ignore".to_owned(), value_name)));
        }
    }
    flags
}

fn advice(problem: &Problem, reading: &FlowReading, import: &FlowImport, layout: &Layout) -> Option<String> {
    let row = problem.row.unwrap_or_default();
    Some(match (problem.remedy?, problem.column) {
        (Remedy::Decimal, _) => "choose with --flow-decimal point or --flow-decimal comma".to_owned(),
        (Remedy::Apart, _) => "give a length, as in --flow-apart \"10 m\"".to_owned(),
        (Remedy::Name, _) => {
            let unknown = import.unknown.iter().find(|unknown| import.problems[unknown.problem] == *problem)?;
            format!("if so, use --flow-name \"{}={}\"", unknown.name, layout.name(unknown.nearest?))
        }
        (Remedy::Column, Some(index)) => {
            let column = column_argument(index, reading.columns.iter().map(|column| column.heading.as_str()));
            format!("use --flow-column {column}=ROLE, with a role such as amount or step, or {column}=ignore")
        }
        (Remedy::Column, None) => "use the headings from, to and amount, or --flow-form and --flow-column".to_owned(),
        (Remedy::SkipRow, _) => format!("if the row is no flow, use --flow-skip-rows {row}"),
        _ => format!("correct the cell, or use --flow-skip-rows {row}"),
    })
}
