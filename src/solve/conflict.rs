//! Names the few planning rules that make a room impossible, by dropping all those that the proof can do without.

use super::supervisor::search;
use super::{Event, Method, Request, Settings, Status};
use crate::layout::{Layout, Objective, Rule};
use crate::stop::Stop;
use std::time::Duration;

const MOST_NAMED: usize = 6;
/// One trial may take this share of the time.
const TRIAL_SHARE: u32 = 8;

/// What a user could ease.
#[derive(Clone, Copy, PartialEq)]
enum Demand {
    Rule(Rule),
    MostMoves(usize),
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

fn rules_of(Request { layout, settings }: &Request) -> Vec<Demand> {
    let rules = layout.rules().filter(|rule| !rule.constraints(layout).is_empty()).map(Demand::Rule);
    settings.most_moves.map(Demand::MostMoves).into_iter().chain(rules).collect()
}

/// The request with these demands alone, for Auto.
fn under(request: &Request, kept: &[Demand]) -> Request {
    let Request { layout: whole, settings } = request;
    let mut layout = whole.clone();
    whole.rules().filter(|&rule| !kept.contains(&Demand::Rule(rule))).for_each(|rule| rule.lift(&mut layout));
    for item in &mut layout.items {
        item.rotations = item.choices(settings.method == Method::Auto);
    }
    let settings = Settings {
        rule: settings.rule,
        most_moves: settings.most_moves.filter(|&most| kept.contains(&Demand::MostMoves(most))),
        threads: settings.threads,
        ..Settings::new(Method::Auto)
    };
    Request { layout, settings }
}

/// Of a search that ends at its first layout.
pub fn verdict(mut request: Request, time: Duration, stop: &Stop) -> Status {
    request.settings =
        Settings { objective: Some(Objective::Height), partial: false, alternatives: false, ..request.settings };
    let found = stop.within(None);
    request.settings.time_limit = Some(time);
    let outcome = search(&request, &found, &mut |event| {
        if let Event::Incumbent(_) = event {
            found.request();
        }
    });
    outcome.map_or(Status::Unknown, |outcome| outcome.status)
}

impl Demand {
    fn describe(self, layout: &Layout) -> String {
        match self {
            Self::Rule(rule) => rule.sentence(layout),
            Self::MostMoves(0) => "no item moves".to_owned(),
            Self::MostMoves(1) => "at most one item moves".to_owned(),
            Self::MostMoves(most) => format!("at most {most} items move"),
        }
    }
}
