//! Tables whose columns have headings and whose rows are records: pairs, and routes with a row for each part.

use super::columns::{Columns, Profile};
use super::{CLEAR, Candidate, Choice, Context, Evidence, HEADING, HINT, STRONG, combined, routings};
use crate::files::reading::limits;
use crate::files::table::cells::values::{is_amount, is_placeholder};
use crate::files::table::flows::headings::Words;
use crate::files::table::flows::{Form, Role};
use crate::files::table::sheet::{Row, SEARCHED_ROWS};
use std::collections::{BTreeMap, HashSet};

/// How many cells are usual headings of a flow table, if that is enough to be its header.
pub fn header_score(row: &Row) -> usize {
    let words: Vec<Words> = row.filled().take(limits::TABLE_COLUMNS).map(Words::of).collect();
    let usual = words.iter().filter(|words| words.are_usual()).count();
    // Step headings may be bare numbers, but then there are several.
    let numbers = row.filled().filter(|text| is_amount(text)).count();
    let is_numbered = numbers > 1 && words.iter().any(|words| words.are_one() && words.are_usual());
    if (usual >= 2 && numbers != 1) || is_numbered { usual } else { 0 }
}

pub fn candidates(context: &Context<'_>) -> Vec<Candidate> {
    let rows = &context.sheet.rows;
    let (header, first) = find_start(context);
    let titles: Vec<&str> = rows[..header.unwrap_or(first)].iter().rev().flat_map(Row::filled).take(8).collect();
    let Some(outline) = context.outline(header, first..rows.len(), &titles) else { return Vec::new() };
    let columns = Columns::of(&outline, context.known);
    let mut all = outline.candidates(Form::Pairs, pairs(&columns));
    all.extend(outline.candidates(Form::Routes, routes(&columns)));
    all.extend(outline.candidates(Form::Steps, routings::choices(&columns)));
    let has_item_headings = context.sheet.has_item_headings();
    for candidate in all.iter_mut().filter(|candidate| candidate.doubt.is_none()) {
        candidate.doubt = doubt(&columns, candidate, has_item_headings);
    }
    all
}

/// The header, if there is one, and the first record.
fn find_start(context: &Context<'_>) -> (Option<usize>, usize) {
    let rows = &context.sheet.rows;
    let has_names = |row: &Row, in_words: bool| {
        let mut cells = row.filled().take(limits::TABLE_COLUMNS);
        cells.any(|text| !(in_words && is_amount(text)) && context.known.has_step(text))
    };
    let is_header = |row: &Row| header_score(row) > 0 && !has_names(row, true);
    let is_record = |row: &Row| {
        let cells = row.filled().count();
        let amounts = row.filled().filter(|text| is_amount(text)).count();
        !is_header(row) && ((cells >= 2 && has_names(row, false)) || (cells >= 3 && amounts == 1))
    };
    let searched = || (0..rows.len()).filter(|&at| !context.skipped.contains(&rows[at].number)).take(SEARCHED_ROWS);
    let first = searched().find(|&index| is_record(&rows[index]));
    let above = searched().take_while(|&index| Some(index) != first);
    let headed = above.filter(|&index| is_header(&rows[index])).max_by_key(|&index| header_score(&rows[index]));
    // Headings in an unknown language still stand right above the first record.
    let is_as_wide = |above: &usize| rows[*above].filled().count() >= rows[above + 1].filled().count().clamp(2, 3);
    match headed.or_else(|| first?.checked_sub(1).filter(is_as_wide)) {
        Some(header) => (Some(header), header + 1),
        None => (None, first.unwrap_or(0)),
    }
}

fn doubt(columns: &Columns<'_>, candidate: &Candidate, has_item_headings: bool) -> Option<String> {
    let reading = &candidate.reading;
    let has_amounts = reading.column_of(Role::Amount).is_some_and(|at| columns.profiles[at].words.name_an_amount());
    if candidate.title_points < 0 && reading.form == Form::Pairs && !has_amounts {
        return Some(format!("these may be no flows, as {}", columns.outline.title.reasons[0]));
    }
    let is_mere_number = |role: &Role| {
        reading.columns_of(*role).map(|column| &columns.profiles[column]).any(|it| {
            let is_explained = it.words.end().is_some() || it.words.name_a_place() || it.words.series().is_some();
            it.is_numeric && it.is_headed && !is_explained && !columns.outline.is_pinned(it.index)
        })
    };
    if [Role::From, Role::To, Role::Step].iter().any(is_mere_number) {
        return Some("no heading says which of the numbers are machines".to_owned());
    }
    let is_an_end = |column: usize| columns.profiles[column].words.end().is_some();
    if reading.form == Form::Steps && reading.columns_of(Role::Step).any(is_an_end) {
        return Some("a heading says From or To, but no column holds the other end".to_owned());
    }
    if reading.header.is_none() && reading.rows.len() == 1 && reading.column_of(Role::Amount).is_none() {
        return Some("this one row of names could be a route, or the headings of an empty chart".to_owned());
    }
    let is_of_items = reading.form != Form::Pairs && has_item_headings;
    is_of_items.then(|| "this looks like a list of machines, and not of flows".to_owned())
}

fn pairs(columns: &Columns<'_>) -> Vec<Choice> {
    let ends = [Role::From, Role::To].map(|end| columns.choices(end, |profile| as_end(profile, end)));
    let mut ends = combined(&ends[0], &ends[1]);
    for choice in &mut ends {
        weigh_ends(columns, choice);
    }
    let mut measures = columns.amounts(true);
    if columns.outline.pinned_as(Role::Amount).is_empty() {
        let ratings = columns.choices(Role::Rating, Profile::as_ratings);
        measures.retain(|_| columns.outline.pinned_as(Role::Rating).is_empty());
        measures.extend(ratings);
    }
    combined(&ends, &measures)
}

fn as_end(profile: &Profile, end: Role) -> Option<Evidence> {
    let mut evidence = profile.as_places();
    match profile.words.end() {
        Some(own) if own == end => {
            evidence.note(STRONG, format!("the heading of column {} says {}", profile.letter(), end.title()));
        }
        Some(_) => evidence.points -= STRONG,
        None if profile.has_lists || !profile.is_used => return None,
        None => evidence.weigh(-STRONG, profile.names == 0.0),
    }
    evidence.weigh(-CLEAR, profile.is_numeric && profile.words.name_a_step() && profile.words.end().is_none());
    evidence.weigh(-STRONG, profile.has_blanks && profile.words.end().is_none());
    Some(evidence)
}

fn weigh_ends(columns: &Columns<'_>, choice: &mut Choice) {
    let [from, to] = [choice.roles[0].0, choice.roles[1].0];
    let body = &columns.outline.body;
    choice.evidence.weigh(CLEAR, from < to);
    // Without headings, the usual order is all there is to go by.
    let used: Vec<usize> = columns.profiles.iter().filter(|it| it.is_used).map(|it| it.index).collect();
    let is_usual = matches!(used[..], [first, second, _] if [first, second] == [from, to]);
    choice.evidence.weigh(CLEAR, is_usual && columns.outline.blank.header.is_none());
    choice.evidence.weigh(-2 * STRONG, columns.sameness([from, to]) > 0.5);
    let series = columns.profiles[from].words.series();
    let members = columns.profiles.iter().filter(|it| series.is_some() && it.words.series() == series);
    choice.evidence.weigh(-2 * STRONG, members.count() > 2);
    let chained = |[here, next]: [usize; 2]| {
        let links = body.windows(2).take(SEARCHED_ROWS);
        let is_link = |rows: &&[&Row]| !rows[0].text(next).is_empty() && rows[0].text(next) == rows[1].text(here);
        body.len() > 2 && 2 * links.clone().filter(is_link).count() >= links.count()
    };
    if chained([from, to]) || chained([to, from]) {
        choice.evidence.note(STRONG, "most rows begin where the one before them ends");
    }
    columns.weigh_unused_names(choice);
}

fn routes(columns: &Columns<'_>) -> Vec<Choice> {
    let is_part = |profile: &&Profile| profile.words.name_a_part() && profile.is_used;
    let mut all = Vec::new();
    for steps in step_sets(columns) {
        let roles = steps.iter().map(|&column| (column, Role::Step)).collect();
        let mut choice = Choice { roles, evidence: as_route(columns, &steps), doubt: None };
        // The part changes no flow here, so one guess at it will do.
        if let Some(part) = columns.free().filter(is_part).find(|profile| !choice.uses(profile.index)) {
            let values = columns.outline.body.iter().map(|row| row.text(part.index));
            let has_own_rows = 2 * values.collect::<HashSet<_>>().len() > columns.outline.body.len();
            choice.evidence.weigh(HEADING, has_own_rows);
            choice.roles.push((part.index, Role::Part));
        }
        all.push(choice);
    }
    combined(&all, &columns.amounts(false))
}

/// The sets of columns that could hold a route between them.
fn step_sets(columns: &Columns<'_>) -> Vec<Vec<usize>> {
    let usable = || columns.free().filter(|it| it.is_used && !it.words.name_an_alternative());
    let in_words = || usable().filter(|it| !it.is_numeric && it.names > 0.0 && !it.words.name_a_part());
    let singles: Vec<usize> = in_words().filter(|it| !it.has_lists).map(|it| it.index).collect();
    let lists: Vec<usize> = usable().filter(|it| it.has_lists).map(|it| it.index).collect();

    let mut series: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for profile in usable().filter(|it| !it.words.name_any_measure()) {
        if let Some(stem) = profile.words.series() {
            series.entry(stem).or_default().push(profile.index);
        }
    }
    series.retain(|_, members| members.len() > 1 && members.iter().filter(|it| lists.contains(it)).count() < 2);
    let mut sets: Vec<Vec<usize>> = series.into_values().collect();
    let is_one_series = sets.iter().any(|set| singles.iter().all(|column| set.contains(column)));
    // Where things are named by numbers, a route may also begin under a heading and run on without one.
    sets.extend(usable().filter(|it| it.words.name_a_step() && it.names > 0.0).map(|it| vec![it.index]));
    sets.extend(lists.iter().map(|&list| vec![list]));
    if !is_one_series {
        sets.push(if let [list] = lists[..] { [&singles[..], &[list]].concat() } else { singles });
    }

    let mut all = Vec::new();
    for mut set in sets {
        set.extend(columns.outline.pinned_as(Role::Step));
        set.sort_unstable();
        set.dedup();
        let Some(&last) = set.last() else { continue };
        let are_numbers = columns.profiles[last].is_numeric;
        let may_go_on = |it: &&Profile| {
            it.is_used && it.is_numeric == are_numbers && !columns.outline.is_pinned(it.index) && !it.has_lists
        };
        let following = || columns.profiles[last + 1..].iter().take_while(may_go_on);
        let spilt = following().take_while(|it| !it.is_headed && columns.outline.blank.header.is_some()).count();
        set.extend(last + 1..=last + spilt);
        // A step must not be lost because it is misspelt, and alone in its column.
        let is_unexplained = |it: &&Profile| !it.is_numeric && !it.words.are_usual() && !it.words.name_a_remark();
        if let Some(next) = following().nth(spilt).filter(is_unexplained).filter(|_| set.len() > 1) {
            all.push([&set[..], &[next.index]].concat());
        }
        all.push(set);
    }
    all.retain(|set| set.len() > 1 || columns.profiles[set[0]].has_lists || columns.outline.is_pinned(set[0]));
    all.sort();
    all.dedup();
    all
}

fn as_route(columns: &Columns<'_>, steps: &[usize]) -> Evidence {
    let profiles: Vec<&Profile> = steps.iter().map(|&index| &columns.profiles[index]).collect();
    let mut evidence = Evidence::default();
    if let Some(list) = profiles.iter().find(|it| it.has_lists) {
        evidence.note(2 * STRONG + CLEAR, format!("column {} lists names of the layout", list.letter()));
        evidence.weigh(CLEAR, list.words.name_a_step());
    } else {
        evidence.points = profiles.iter().take(2).map(|it| it.as_places().points).sum();
        evidence.points += CLEAR * profiles.iter().skip(2).filter(|it| it.holds_names_in_words()).count() as i32;
    }
    let stem = profiles[0].words.series();
    if profiles.len() > 1 && stem.is_some() && profiles.iter().all(|it| it.words.series() == stem) {
        // Bare numbers may as well be names.
        evidence.note(if stem == Some(String::new()) { CLEAR } else { STRONG }, "the steps' headings are numbered");
    }
    evidence.weigh(2 * STRONG, steps.iter().any(|&index| columns.outline.is_pinned(index)));
    evidence.weigh(-HINT, profiles.iter().any(|it| it.names == 0.0));
    evidence.weigh(-STRONG, profiles[0].words.end() == Some(Role::To));
    evidence.weigh(-2 * STRONG, steps.len() == 2 && columns.sameness([steps[0], steps[1]]) > 0.5);
    let has_gap = |row: &&Row| {
        let mut rest = steps.iter().skip_while(|&&index| !is_placeholder(row.text(index)));
        rest.any(|&index| !is_placeholder(row.text(index)))
    };
    evidence.weigh(-2 * HINT, columns.outline.body.iter().take(SEARCHED_ROWS).any(has_gap));
    evidence
}
