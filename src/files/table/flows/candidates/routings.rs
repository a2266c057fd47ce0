//! Routings with a row for each step. The parts and the order are told by how they group and sort the rows.

use super::columns::{Columns, Profile};
use super::{CLEAR, Choice, Evidence, HEADING, HINT, STRONG, combined};
use crate::files::table::flows::Role;
use crate::files::table::flows::rows::{Parts, step_number};
use std::collections::HashMap;

/// A column's cells as numbers: equal where the texts are, and for a blank that of the row above.
struct Groups {
    of_row: Vec<usize>,
    count: usize,
    /// How many stretches of equal rows there are.
    runs: usize,
}

impl Groups {
    fn of(columns: &Columns<'_>, column: usize) -> Self {
        let mut parts = Parts::default();
        let of_row: Vec<usize> = columns.outline.body.iter().map(|row| parts.index_of(row.text(column))).collect();
        Self { count: parts.count(), runs: of_row.chunk_by(|a, b| a == b).count(), of_row }
    }

    fn are_scattered(&self) -> bool {
        self.runs > self.count
    }
}

pub fn choices(columns: &Columns<'_>) -> Vec<Choice> {
    let steps = columns.choices(Role::Step, as_steps);
    if columns.outline.pinned_as(Role::Step).len() > 1 || steps.is_empty() {
        return Vec::new();
    }
    let groups: Vec<Groups> = (0..columns.profiles.len()).map(|column| Groups::of(columns, column)).collect();
    let parts = columns.optional(Role::Part, |profile| as_parts(columns, profile, &groups[profile.index]));
    let orders = columns.optional(Role::Order, |profile| as_order(columns, profile));
    let numbers_in = |column: usize| -> Vec<f64> {
        columns.outline.body.iter().map(|row| step_number(row.text(column)).unwrap_or(f64::MAX)).collect()
    };
    let order_columns = orders.iter().filter_map(|choice| choice.column_of(Role::Order));
    let numbers: HashMap<usize, Vec<f64>> = order_columns.map(|column| (column, numbers_in(column))).collect();

    let best = steps[0].evidence.points;
    let steps: Vec<Choice> = steps.into_iter().filter(|choice| choice.evidence.points >= best - HEADING).collect();
    let mut all = Vec::new();
    for mut choice in combined(&combined(&steps, &parts), &orders) {
        let routings = Routings {
            places: &groups[choice.roles[0].0],
            parts: choice.column_of(Role::Part).map(|column| &groups[column]),
            numbers: choice.column_of(Role::Order).map(|column| &numbers[&column][..]),
        };
        let is_headed = |column: usize| columns.profiles[column].words.name_a_step();
        let is_one_sure_routing =
            routings.weigh(&mut choice.evidence) && choice.column_of(Role::Order).is_some_and(is_headed);
        let is_sure_part = |column: usize| {
            // Amounts, and the alternative routes of one part, come in runs too.
            let has_other_meaning = columns.profiles[column].words.name_any_measure()
                || columns.profiles.iter().any(|other| other.index != column && other.words.name_a_part());
            let is_plain = groups[column].count > 1 && !groups[column].are_scattered() && !has_other_meaning;
            columns.outline.is_pinned(column) || columns.profiles[column].words.name_a_part() || is_plain
        };
        let is_sure = is_one_sure_routing || choice.column_of(Role::Part).is_some_and(is_sure_part);
        choice.evidence.weigh(-STRONG, !is_sure);
        columns.weigh_unused_names(&mut choice);
        choice.doubt = (!is_sure).then_some("no column plainly tells one part's steps from the next one's");
        all.push(choice);
    }
    combined(&all, &columns.amounts(false))
}

fn as_steps(profile: &Profile) -> Option<Evidence> {
    let mut evidence = profile.as_places();
    evidence.weigh(-STRONG, profile.words.end().is_some() || profile.words.series().is_some());
    (profile.is_used && !profile.has_lists).then_some(evidence)
}

fn as_parts(columns: &Columns<'_>, profile: &Profile, groups: &Groups) -> Option<Evidence> {
    let words = &profile.words;
    let mut evidence = Evidence::default();
    if words.name_a_part() {
        evidence.note(HEADING, format!("the heading of column {} is that of a part", profile.letter()));
    } else {
        evidence.points = if words.name_an_identifier() { 0 } else { -HINT };
        evidence.weigh(-STRONG, words.name_any_measure() || words.name_a_remark() || words.name_a_place());
        evidence.weigh(-CLEAR, words.name_a_step());
    }
    let starts_at_the_top = !columns.outline.body[0].text(profile.index).is_empty();
    if 3 * groups.count > 2 * groups.of_row.len() {
        evidence.points -= STRONG;
    } else if groups.count > 1 && !groups.are_scattered() && starts_at_the_top {
        evidence.note(HEADING, format!("rows with the same value in column {} follow each other", profile.letter()));
    }
    profile.is_used.then_some(evidence)
}

fn as_order(columns: &Columns<'_>, profile: &Profile) -> Option<Evidence> {
    let mut cells = columns.outline.body.iter().take(3).map(|row| row.text(profile.index));
    let is_numbered = profile.is_numeric || (profile.words.name_a_step() && cells.all(|it| step_number(it).is_some()));
    let evidence = Evidence { points: if profile.words.name_a_step() { 2 * HINT } else { -2 * HINT }, reasons: vec![] };
    (is_numbered && !profile.words.name_any_measure()).then_some(evidence)
}

/// One way to group and sort the rows.
struct Routings<'a> {
    places: &'a Groups,
    parts: Option<&'a Groups>,
    numbers: Option<&'a [f64]>,
}

impl Routings<'_> {
    /// Adds what the routings that result say of this way. Returns whether the step numbers show all rows to be one.
    fn weigh(&self, evidence: &mut Evidence) -> bool {
        let part = |row: usize| self.parts.map_or(0, |parts| parts.of_row[row]);
        let number = |row: usize| self.numbers.map_or(row as f64, |numbers| numbers[row]);
        let place = |row: usize| self.places.of_row[row];
        let mut rows: Vec<usize> = (0..self.places.of_row.len()).collect();
        rows.sort_by(|&a, &b| part(a).cmp(&part(b)).then(number(a).total_cmp(&number(b))));
        let routings: Vec<&[usize]> = rows.chunk_by(|&a, &b| part(a) == part(b)).collect();

        let moves = || routings.iter().flat_map(|routing| routing.windows(2));
        let ties = moves().filter(|pair| number(pair[0]) == number(pair[1])).count();
        let stays = moves().filter(|pair| place(pair[0]) == place(pair[1])).count();
        evidence.weigh(-STRONG, 2 * ties > moves().count());
        evidence.weigh(-2 * STRONG, 2 * stays > moves().count());
        // A routing that passes its first place again on the way is more likely two.
        let starts_again = |routing: &&&[usize]| {
            routing.windows(3).any(|three| place(three[1]) == place(routing[0]) && place(three[0]) != place(three[1]))
        };
        evidence.weigh(-HEADING, routings.iter().any(|routing| starts_again(&routing)));
        if self.numbers.is_none() {
            evidence.weigh(-CLEAR, self.parts.is_some_and(Groups::are_scattered));
            return false;
        }

        // Steps are numbered 1, 2, 3 or 10, 20, 30, with a few between.
        let is_regular = |routing: &&&[usize]| {
            let first = number(routing[0]);
            let is_multiple = |&row: &usize| number(row) % first.max(1.0) == 0.0;
            [0.0, 1.0, 5.0, 10.0, 100.0].contains(&first) && routing.iter().all(is_multiple)
        };
        let are_regular = 2 * routings.iter().filter(is_regular).count() > routings.len();
        if are_regular && 2 * ties <= moves().count() {
            evidence.note(CLEAR, "each part's steps are numbered from the start");
        }
        routings.len() == 1 && are_regular && ties == 0
    }
}
