//! Chooses among the readings of a table. One that leads clearly is used. A close rival matters only if it gives other
//! flows, and then the user is asked.

use super::candidates::{CLEAR, Candidate, Context, Given, STRONG};
use super::known::Known;
use super::{Answers, FlowImport, FlowReading, Form, Role};
use crate::files::reading::text::excerpt;
use crate::files::table::Table;
use crate::layout::Layout;

const MOST_OFFERED: usize = 4;
/// Each is read in full, so their number is limited.
const MOST_COMPARED: usize = 24;

/// A reading, and what follows from it.
pub struct Offer {
    pub reading: FlowReading,
    pub import: FlowImport,
    /// What speaks for it.
    pub reasons: Vec<String>,
}

pub struct Decision {
    /// The likeliest first, and then its rivals. There is at least one.
    pub offers: Vec<Offer>,
    /// Why the first cannot simply be used.
    pub question: Option<String>,
    /// Whether the table looks like flows at all.
    pub is_credible: bool,
    /// The other sheets that do.
    pub other_sheets: Vec<usize>,
}

impl Decision {
    /// `None` if no reading agrees with what is given.
    pub fn new(table: &Table, layout: &Layout, given: &Given, answers: &Answers) -> Option<Self> {
        let known = Known::of(layout);
        let ranked = ranked(table, &known, given, answers);
        let (best_rank, best) = ranked.first()?;
        let offer = |candidate: &Candidate| Offer {
            import: FlowImport::read(table, &candidate.reading, answers, &known),
            reading: candidate.reading.clone(),
            reasons: candidate.evidence.reasons.iter().map(|reason| reason.to_string()).collect(),
        };
        let mut offers = vec![offer(best)];
        let close = ranked[1..].iter().take_while(|(rank, _)| best_rank - rank < CLEAR);
        for (_, candidate) in close.take(MOST_COMPARED) {
            if offers.len() == MOST_OFFERED || offers.iter().any(|it| it.reading == candidate.reading) {
                continue;
            }
            let rival = offer(candidate);
            if rival.import.says_anything() && offers.iter().all(|it| !it.import.says_the_same(&rival.import)) {
                offers.push(rival);
            }
        }
        let rivalry = (offers.len() > 1).then(|| "the table can be read in more than one way".to_owned());
        let mut other_sheets: Vec<usize> =
            ranked.iter().filter(|(_, it)| is_credible(it)).map(|(_, it)| it.reading.sheet).collect();
        other_sheets.sort_unstable();
        other_sheets.dedup();
        other_sheets.retain(|&sheet| sheet != best.reading.sheet);
        Some(Self { offers, question: best.doubt.clone().or(rivalry), is_credible: is_credible(best), other_sheets })
    }

    /// What sets one offer apart from the others, or all of it if it is alone.
    pub fn describe(&self, offer: usize, table: &Table) -> String {
        let reading = &self.offers[offer].reading;
        let all = || self.offers.iter().map(|other| &other.reading);
        let is_alone = self.offers.len() == 1;
        let mut parts = Vec::new();
        if is_alone || all().any(|other| other.form != reading.form) {
            parts.push(reading.form.title().to_lowercase());
        }
        if table.sheets.len() > 1 && (is_alone || all().any(|other| other.sheet != reading.sheet)) {
            parts.push(format!("sheet `{}`", excerpt(&table.sheets[reading.sheet].name)));
        }
        if all().any(|other| other.sheet == reading.sheet && other.rows != reading.rows) {
            let rows = &table.sheets[reading.sheet].rows;
            parts.push(format!("rows {} to {}", rows[reading.rows.start].number, rows[reading.rows.end - 1].number));
        }
        for &role in reading.form.roles() {
            let differs = all().any(|other| !other.columns_of(role).eq(reading.columns_of(role)));
            match reading.whereabouts(role) {
                Some(whereabouts) if is_alone || differs => parts.push(whereabouts),
                None if differs && reading.form != Form::Chart => parts.extend(lack(role, reading).map(str::to_owned)),
                _ => {}
            }
        }
        parts.join(", ")
    }
}

/// What it means that no column has a role.
fn lack(role: Role, reading: &FlowReading) -> Option<&'static str> {
    match role {
        Role::Amount if reading.column_of(Role::Rating).is_none() => Some("each move counts 1"),
        Role::Batch => Some("no batch size"),
        Role::Order => Some("steps in the order of the rows"),
        Role::Part if reading.form == Form::Steps => Some("all rows are one routing"),
        _ => None,
    }
}

fn is_credible(candidate: &Candidate) -> bool {
    let is_of_items = candidate.doubt.is_some() && candidate.reading.form != Form::Chart;
    candidate.evidence.points - candidate.title_points > STRONG && !is_of_items
}

/// The best first. A long list earns more points than a chart, so each sheet's best counts as 0, and only titles and
/// doubts rank the sheets.
fn ranked(table: &Table, known: &Known<'_>, given: &Given, answers: &Answers) -> Vec<(i32, Candidate)> {
    let mut ranked = Vec::new();
    for (index, sheet) in table.sheets.iter().enumerate() {
        if given.sheet.is_some_and(|chosen| chosen != index) || sheet.require_within_limits().is_err() {
            continue;
        }
        let candidates = Context { index, sheet, known, given, skipped: &answers.skipped }.candidates();
        let Some(best) = candidates.iter().rev().max_by_key(|candidate| candidate.evidence.points) else { continue };
        let mut offset = best.title_points - best.evidence.points;
        if best.doubt.is_some() {
            offset -= 3 * STRONG;
        }
        if !is_credible(best) {
            offset -= 6 * STRONG;
        }
        ranked.extend(candidates.into_iter().map(|candidate| (candidate.evidence.points + offset, candidate)));
    }
    ranked.sort_by_key(|(rank, _)| -rank);
    ranked
}
