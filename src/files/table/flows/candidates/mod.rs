//! Every way to read a sheet as flows, each with the evidence for it.

mod charts;
mod columns;
mod lists;
mod routings;

pub use lists::header_score;

use super::headings::Words;
use super::known::Known;
use super::{FlowColumn, FlowReading, Form, Role};
use crate::files::reading::text::excerpt;
use crate::files::table::options::find_column;
use crate::files::table::sheet::{Row, Sheet};
use std::collections::BTreeSet;
use std::ops::{Add, Range};
use std::rc::Rc;

/// What a sign weighs. A winner must lead by `CLEAR`, so a `HINT` never decides, and anything stronger does alone.
pub const HINT: i32 = 1;
pub const CLEAR: i32 = 3;
pub const HEADING: i32 = 4;
pub const STRONG: i32 = 6;

/// Points for a reading, and the reasons for those in its favour.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    pub points: i32,
    pub reasons: Vec<Rc<str>>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub reading: FlowReading,
    pub evidence: Evidence,
    /// The points that titles give. They alone can be compared between sheets.
    pub title_points: i32,
    /// Why it must be confirmed even without a rival.
    pub doubt: Option<String>,
}

/// What the user has said of the table. Only readings that agree with it are candidates.
#[derive(Clone, Debug, Default)]
pub struct Given {
    pub sheet: Option<usize>,
    /// It also confirms a reading that is in doubt.
    pub form: Option<Form>,
    /// Columns by heading or letter.
    pub columns: Vec<(String, Option<Role>)>,
    /// The number of a row that the table includes.
    pub row: Option<usize>,
}

/// One sheet, with all that is known before it is read.
pub struct Context<'a> {
    pub index: usize,
    pub sheet: &'a Sheet,
    pub known: &'a Known<'a>,
    pub given: &'a Given,
    pub skipped: &'a BTreeSet<usize>,
}

/// Where a table lies in its sheet, before its columns have roles.
struct Outline<'a> {
    blank: FlowReading,
    /// Its rows, without those that the user leaves out.
    body: Vec<&'a Row>,
    /// The columns whose roles are given.
    pins: Vec<(usize, Option<Role>)>,
    title: Evidence,
}

/// Roles for some columns, and the evidence for them.
#[derive(Clone, Default)]
struct Choice {
    roles: Vec<(usize, Role)>,
    evidence: Evidence,
    doubt: Option<&'static str>,
}

impl Evidence {
    fn note(&mut self, points: i32, reason: impl Into<String>) {
        self.points += points;
        self.reasons.push(reason.into().into());
    }

    /// For what counts against a reading, or is not worth saying.
    fn weigh(&mut self, points: i32, applies: bool) {
        if applies {
            self.points += points;
        }
    }
}

impl Add<&Self> for Evidence {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        self.points += other.points;
        self.reasons.extend_from_slice(&other.reasons);
        self
    }
}

impl Choice {
    fn column_of(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(_, own)| *own == role).map(|&(column, _)| column)
    }

    fn uses(&self, column: usize) -> bool {
        self.roles.iter().any(|&(own, _)| own == column)
    }
}

/// Each of the first with each of the second that uses other columns.
fn combined(first: &[Choice], second: &[Choice]) -> Vec<Choice> {
    let mut both = Vec::new();
    for a in first {
        for b in second.iter().filter(|b| b.roles.iter().all(|&(column, _)| !a.uses(column))) {
            let evidence = a.evidence.clone() + &b.evidence;
            both.push(Choice { roles: [&a.roles[..], &b.roles].concat(), evidence, doubt: a.doubt.or(b.doubt) });
        }
    }
    both
}

impl<'a> Context<'a> {
    pub fn candidates(&self) -> Vec<Candidate> {
        let mut all = charts::candidates(self);
        all.extend(lists::candidates(self));
        all.retain(|candidate| self.given.form.is_none_or(|form| form == candidate.reading.form));
        if self.given.form.is_some() {
            all.iter_mut().for_each(|candidate| candidate.doubt = None);
        }
        all
    }

    /// `None` if the table is not the one that the user speaks of. `titles` are the texts round it.
    fn outline(&self, header: Option<usize>, rows: Range<usize>, titles: &[&str]) -> Option<Outline<'a>> {
        let all = &self.sheet.rows;
        let heading = |index: usize| header.map_or("", |header| all[header].text(index)).to_owned();
        let column = |index: usize| FlowColumn { heading: heading(index), ..FlowColumn::default() };
        let columns: Vec<FlowColumn> = (0..self.sheet.width()).map(column).collect();
        let body: Vec<&Row> = all[rows.clone()].iter().filter(|row| !self.skipped.contains(&row.number)).collect();
        let numbers = all[header.unwrap_or(rows.start)].number..=body.last()?.number;
        if self.given.row.is_some_and(|number| !numbers.contains(&number)) {
            return None;
        }
        let pin = |(name, role): &(String, Option<Role>)| {
            let index = find_column(name, columns.iter().map(|column| column.heading.as_str()));
            Some((index.ok()?, *role))
        };
        let pins = self.given.columns.iter().map(pin).collect::<Option<_>>()?;
        let blank = FlowReading { sheet: self.index, form: Form::default(), header, rows, columns };
        Some(Outline { blank, body, pins, title: title_evidence(titles, &self.sheet.name) })
    }
}

/// The nearest title that says anything decides.
fn title_evidence(titles: &[&str], sheet_name: &str) -> Evidence {
    let mut evidence = Evidence::default();
    for title in titles.iter().chain([&sheet_name]) {
        let words = Words::of(title);
        if words.name_another_measure() {
            evidence.note(-STRONG, format!("its title is `{}`", excerpt(title)));
            break;
        }
        if words.announce_flows() {
            evidence.note(HEADING, format!("its title is `{}`", excerpt(title)));
            break;
        }
    }
    evidence
}

impl Outline<'_> {
    fn is_pinned(&self, column: usize) -> bool {
        self.pins.iter().any(|&(own, _)| own == column)
    }

    fn pinned_as(&self, role: Role) -> Vec<usize> {
        self.pins.iter().filter(|(_, own)| *own == Some(role)).map(|&(column, _)| column).collect()
    }

    /// Those of the choices that the best does not lead clearly.
    fn candidates(&self, form: Form, choices: Vec<Choice>) -> Vec<Candidate> {
        let best = choices.iter().map(|choice| choice.evidence.points).max().unwrap_or(0);
        let close = choices.iter().filter(|choice| best - choice.evidence.points < CLEAR);
        close.filter_map(|choice| self.candidate(form, choice)).collect()
    }

    /// The reading with these roles, and with those that the user has given. `None` if the form has no such role.
    fn candidate(&self, form: Form, choice: &Choice) -> Option<Candidate> {
        let mut reading = FlowReading { form, ..self.blank.clone() };
        for &(column, role) in &choice.roles {
            reading.suppose(column, Some(role));
        }
        for &(column, role) in &self.pins {
            if role.is_some_and(|role| !form.roles().contains(&role)) {
                return None;
            }
            reading.assign(column, role);
        }
        let evidence = choice.evidence.clone() + &self.title;
        Some(Candidate { reading, evidence, title_points: self.title.points, doubt: choice.doubt.map(str::to_owned) })
    }
}
