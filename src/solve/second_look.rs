//! A search that ends without a layout is followed by short, easier ones. They explain the verdict, or overturn it.

use super::supervisor::search;
use super::{Method, Outcome, Request, Settings, Status, conflict};
use crate::layout::{Cost, Footprint, Item, Laying, Layout, Length, Measure, Objective, check};
use crate::problem::{ClearanceRule, Pricing};
use crate::stop::Stop;
use std::time::Duration;

const LONGEST: Duration = Duration::from_secs(2);

/// What a second look may take of the time that is left.
fn allowance(settings: &Settings, stop: &Stop) -> Duration {
    let left = stop.time_left().map_or(LONGEST, |left| left.min(LONGEST));
    if settings.partial { left / 4 } else { left }
}

fn look(mut request: Request, stop: &Stop) -> Option<Outcome> {
    let time_limit = Some(allowance(&request.settings, stop));
    let objective = Some(Objective::Height);
    request.settings = Settings { time_limit, objective, partial: false, alternatives: false, ..request.settings };
    search(&request, stop, &mut |_| {}).ok()
}

pub fn explain(request: &Request, outcome: &mut Outcome, stop: &Stop) {
    let Request { layout, settings } = request;
    let is_refuted = outcome.status == Status::Infeasible;
    if is_refuted && settings.method != Method::Auto && layout.items.iter().any(Item::may_turn) {
        with_turns(request, outcome, stop);
        return;
    }
    if outcome.reason.is_none() && !is_refuted {
        outcome.reason = enough_moves(request, stop).map(|advice| format!("No layout was found. {advice}"));
    }
    if outcome.reason.is_none() && is_refuted {
        let advice = enough_moves(request, stop);
        let rules = conflict::name_rules(request, allowance(settings, stop), stop);
        outcome.reason = rules.into_iter().chain(advice).reduce(|rules, advice| format!("{rules} {advice}"));
    }
    if outcome.reason.is_none() && layout.measure == Measure::Aisles && !layout.trips().is_empty() {
        outcome.reason = Some(advise_on_aisles(request, is_refuted, stop));
    }
    if outcome.reason.is_none() {
        let mut open = request.clone();
        let may_open = open.layout.room.height.take().is_some() && open.layout.outline.is_none();
        let found = if may_open && is_refuted { look(open, stop) } else { None };
        conclude(request, outcome, found);
    }
}

/// Where the moves are limited, how many would do.
fn enough_moves(Request { layout, settings }: &Request, stop: &Stop) -> Option<String> {
    let allowed = settings.most_moves.filter(|_| !layout.flows.is_empty())?;
    let time_limit = Some(allowance(settings, stop) / 2);
    let fewest = Settings {
        pricing: Pricing::FewestMoves,
        time_limit,
        threads: settings.threads,
        ..Settings::new(Method::Auto)
    };
    let found = search(
        &Request { layout: layout.clone(), settings: Settings { rule: settings.rule, ..fewest } },
        stop,
        &mut |_| {},
    );
    let moves = layout.moves(&found.ok().filter(Outcome::has_layout)?.arrangement.placements);
    (moves > allowed).then(|| format!("It would do to move {moves}."))
}

/// Tries one more aisle, narrower ones, and then both.
fn advise_on_aisles(request: &Request, is_refuted: bool, stop: &Stop) -> String {
    if is_refuted {
        return "The items do not fit in the room beside the drawn aisles. Ease a rule, or make more room.".to_owned();
    }
    let layout = &request.layout;
    let narrowest = layout.aisles.iter().map(|aisle| aisle.rect.width()).min().unwrap_or_default();
    let Laying { width, most } = layout.laying().unwrap_or(Laying { width: narrowest, most: 0 });
    let narrower = width * 3 / 4;
    let trials =
        [(width, most + 1), (narrower, most), (narrower, most + 2)].map(|(width, most)| Laying { width, most });
    let each = allowance(&request.settings, stop) / trials.len() as u32;
    let would_do = |laying: &Laying| {
        let mut trial = request.clone();
        trial.layout.lay_aisles = Some(*laying);
        laying.most > 0 && conflict::verdict(trial, each, stop).has_layout()
    };
    let aisles = |Laying { width, most }: Laying| {
        format!("{most} {} of {}", if most == 1 { "aisle" } else { "aisles" }, layout.unit.format(width))
    };
    let remedy = match trials.into_iter().find(would_do) {
        Some(laying) => format!("It would do to let the solver lay {}.", aisles(laying)),
        None => "Try more aisles or narrower ones, or give it more time.".to_owned(),
    };
    let allowed = layout.laying().map_or("the drawn aisles".to_owned(), |laying| format!("up to {}", aisles(laying)));
    format!("No layout was found in which every machine with a flow faces an aisle, given {allowed}. {remedy}")
}

/// `found` is the result of a search without the room's height.
fn conclude(Request { layout, settings }: &Request, outcome: &mut Outcome, found: Option<Outcome>) {
    if let Some(found) = found.as_ref().filter(|found| found.has_layout()) {
        let solved = layout.arranged(&found.arrangement);
        if check(&solved).is_valid() {
            let bound = if found.objective == outcome.objective { found.last.bound } else { Cost::ZERO };
            outcome.last.cost = solved.cost(outcome.objective);
            outcome.last.height = found.last.height;
            outcome.last.bound = bound;
            outcome.status = if outcome.last.cost == Some(bound) { Status::Optimal } else { Status::Feasible };
            outcome.rule = found.rule;
            outcome.arrangement = found.arrangement.clone();
            let note = "The solver first took the room to be too low, but then found this layout.";
            outcome.notes.push(note.to_owned());
            return;
        }
    }
    let heights = found.and_then(|found| height_that_suits(layout, &found)).into_iter().chain(outcome.enough_height);
    let enough = heights.min().filter(|&enough| layout.room.height.is_some_and(|limit| enough > limit));
    let (room, remedy) = match layout.room.height.zip(enough).map(|both| layout.unit.format_apart(both.into())) {
        Some([limit, enough]) => (format!("the room's height of {limit}"), format!(" A height of {enough} would do.")),
        None => ("the room".to_owned(), String::new()),
    };
    let cleared = layout.items.iter().filter(|item| item.footprint != Footprint::bare(item.footprint.size));
    outcome.reason = Some(match outcome.status {
        Status::Unknown if enough.is_some() => format!("No layout was found within {room}.{remedy}"),
        Status::Unknown => "No layout was found that obeys every rule. Give it more time, or ease a rule.".to_owned(),
        _ if settings.rule == ClearanceRule::Separation && cleared.count() > 1 => format!(
            "The items do not fit in {room} under the separation rule.{remedy} Auto may need less if you let \
             clearances cross."
        ),
        _ => format!("The items do not fit in {room}.{remedy}"),
    });
}

/// In an open strip people pass above everything, which a room's top wall may forbid.
fn height_that_suits(layout: &Layout, found: &Outcome) -> Option<Length> {
    let top = found.last.height?;
    let mut solved = layout.arranged(&found.arrangement);
    [top].into_iter().chain(layout.walkway.map(|width| top + width)).find(|&height| {
        solved.room.height = Some(height);
        check(&solved).is_valid()
    })
}

/// A formulation turns nothing, so where items may turn, only Auto can prove that they do not fit.
fn with_turns(request: &Request, outcome: &mut Outcome, stop: &Stop) {
    let Request { layout, settings } = request;
    let auto = Settings { threads: settings.threads, ..Settings::new(Method::Auto) };
    let auto = Request { layout: layout.clone(), settings: auto };
    let advice = match look(auto.clone(), stop) {
        Some(mut turned) if turned.status == Status::Infeasible => {
            explain(&auto, &mut turned, stop);
            outcome.reason = turned.reason;
            return;
        }
        turned => match turned.and_then(|turned| turned.last.height) {
            Some(height) => format!("Turned, they fit in a height of {}", layout.unit.format(height)),
            None => "Turned, they may fit".to_owned(),
        },
    };
    let title = settings.method.title();
    outcome.reason = Some(format!("The items do not fit as they stand, and {title} turns none. {advice}: use Auto."));
    outcome.status = Status::Unknown;
    outcome.last.bound = Cost::ZERO;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::tests::run;
    use crate::testing::document;

    #[test]
    fn a_layout_that_fits_overturns_infeasible() {
        let layout =
            document(r#""room": {"width": 4, "height": 2}, "items": [{"name": "A", "width": 2, "height": 2}]"#);
        let request = Request { layout, settings: Settings::new(Method::Su) };
        let found = run(&request.layout, &request.settings).0;
        let mut mistaken = Outcome { status: Status::Infeasible, arrangement: Default::default(), ..found.clone() };
        conclude(&request, &mut mistaken, Some(found));
        assert_eq!(
            (mistaken.status, mistaken.arrangement.placements.len(), mistaken.reason),
            (Status::Optimal, 1, None)
        );
    }
}
