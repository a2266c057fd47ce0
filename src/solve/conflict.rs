//! Names the few planning rules that make a room impossible, by dropping all those that the proof can do without.

use super::supervisor::search;
use super::{Event, Method, Request, Settings, Status};
use crate::layout::{DistanceRule, Layout, Objective};
use crate::stop::Stop;
use std::time::Duration;

const MOST_NAMED: usize = 6;
/// One trial may take this share of the time.
const TRIAL_SHARE: u32 = 8;

#[derive(Clone, Copy, PartialEq)]
enum PlanningRule {
    Walkway,
    MostMoves(usize),
    Wall { item: usize },
    AtLeast { rule: usize },
    AtMost { rule: usize },
}

/// The request must be proven infeasible. `None` if it is so without any planning rule.
pub fn name_rules(request: &Request, allowance: Duration, stop: &Stop) -> Option<String> {
    let mut rules = rules_of(request);
    let stop = &stop.within(Some(allowance));
    let (mut chunk, mut easing_helps) = (rules.len(), false);
    // The rules that are left are always proven impossible, so running out of time only makes the list longer.
    while chunk > 0 {
        let mut first = 0;
        while first < rules.len() && !stop.requested() {
            let mut fewer = rules.clone();
            fewer.drain(first..rules.len().min(first + chunk));
            match verdict(under(request, &fewer), allowance / TRIAL_SHARE, stop) {
                Status::Infeasible => rules = fewer,
                Status::Unknown => first += chunk,
                Status::Feasible | Status::Optimal => (first, easing_helps) = (first + chunk, true),
            }
        }
        chunk = if chunk == 1 { 0 } else { chunk.div_ceil(2) };
    }
    let mut named: Vec<String> = rules.iter().take(MOST_NAMED).map(|rule| rule.describe(&request.layout)).collect();
    named.extend((rules.len() > MOST_NAMED).then(|| format!("and {} more", rules.len() - MOST_NAMED)));
    match &named[..] {
        [] => None,
        _ if !easing_helps => Some(format!(
            "The items do not fit. The room may be too small, or these rules too tight: {}.",
            named.join("; ")
        )),
        [only] => Some(format!("No layout of this room obeys the rule that {only}. Ease it, or make more room.")),
        _ => Some(format!("These rules cannot all hold in this room: {}. Ease one of them.", named.join("; "))),
    }
}

fn rules_of(Request { layout, settings }: &Request) -> Vec<PlanningRule> {
    let mut rules = Vec::from_iter(layout.demanded_walkway().map(|_| PlanningRule::Walkway));
    rules.extend(settings.most_moves.map(PlanningRule::MostMoves));
    let at_walls = (0..layout.items.len()).filter(|&item| layout.items[item].wall.is_some());
    rules.extend(at_walls.map(|item| PlanningRule::Wall { item }));
    for (rule, limits) in layout.distances.iter().enumerate() {
        rules.extend(limits.at_least.map(|_| PlanningRule::AtLeast { rule }));
        rules.extend(limits.at_most.map(|_| PlanningRule::AtMost { rule }));
    }
    rules
}

/// The request with these planning rules alone, for Auto.
fn under(Request { layout, settings }: &Request, rules: &[PlanningRule]) -> Request {
    let (mut layout, has) = (layout.clone(), |rule: PlanningRule| rules.contains(&rule));
    layout.walkway.take_if(|_| !has(PlanningRule::Walkway));
    for (item, it) in layout.items.iter_mut().enumerate() {
        it.wall.take_if(|_| !has(PlanningRule::Wall { item }));
        it.rotations = it.choices(settings.method == Method::Auto);
    }
    for (rule, limits) in layout.distances.iter_mut().enumerate() {
        limits.at_least.take_if(|_| !has(PlanningRule::AtLeast { rule }));
        limits.at_most.take_if(|_| !has(PlanningRule::AtMost { rule }));
    }
    layout.distances.retain(|limits| limits.at_least.or(limits.at_most).is_some());
    let settings = Settings {
        rule: settings.rule,
        objective: Some(Objective::Height),
        most_moves: settings.most_moves.filter(|&most| has(PlanningRule::MostMoves(most))),
        threads: settings.threads,
        ..Settings::new(Method::Auto)
    };
    Request { layout, settings }
}

fn verdict(mut request: Request, time: Duration, stop: &Stop) -> Status {
    let found = stop.within(None);
    request.settings.time_limit = Some(time);
    let outcome = search(&request, &found, &mut |event| {
        if let Event::Incumbent(_) = event {
            found.request();
        }
    });
    outcome.map_or(Status::Unknown, |outcome| outcome.status)
}

impl PlanningRule {
    fn describe(self, layout: &Layout) -> String {
        let apart = |rule: usize, words: &str, limit: fn(&DistanceRule) -> Option<crate::layout::Length>| {
            let [first, second] = layout.distances[rule].between.map(|target| layout.name(target));
            let gap = layout.unit.format(limit(&layout.distances[rule]).unwrap_or_default());
            format!("{first} and {second} are {words} {gap} apart")
        };
        match self {
            Self::Walkway => {
                format!("a walkway of {} leads to every item", layout.unit.format(layout.walkway.unwrap_or_default()))
            }
            Self::MostMoves(0) => "no item moves".to_owned(),
            Self::MostMoves(1) => "at most one item moves".to_owned(),
            Self::MostMoves(most) => format!("at most {most} items move"),
            Self::Wall { item } => format!("{} stands against a wall", layout.items[item].name),
            Self::AtLeast { rule } => apart(rule, "at least", |rule| rule.at_least),
            Self::AtMost { rule } => apart(rule, "at most", |rule| rule.at_most),
        }
    }
}
