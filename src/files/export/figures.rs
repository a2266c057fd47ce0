//! A proposal's figures as tables, which the PDF and the spreadsheet both show.

use super::wording::{LONGEST_NAME, area_tag, rule_sentences};
use crate::files::reading::text::{capitalised, shortened};
use crate::layout::{
    AreaKind, Cost, Layout, Length, Measure, Move, Proposal, Reason, Report, Rule, Target, Unit, in_thousands,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// With the decimals that it is shown to.
    Number(f64, usize),
}

pub struct Table {
    pub title: &'static str,
    pub remark: String,
    /// Each heading with its share of the width.
    pub columns: Vec<(String, f64)>,
    pub rows: Vec<Vec<Cell>>,
}

impl Cell {
    pub fn text(&self) -> String {
        match *self {
            Self::Text(ref text) => shortened(text, 3 * LONGEST_NAME),
            Self::Number(number, decimals) => {
                let digits = format!("{:.decimals$}", number.abs());
                let sign =
                    if number < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "−" } else { "" };
                let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
                format!("{sign}{}{fraction}", in_thousands(whole))
            }
        }
    }
}

fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

fn columns<const N: usize>(headings: [(&str, f64); N]) -> Vec<(String, f64)> {
    headings.map(|(heading, share)| (heading.to_owned(), share)).into()
}

/// Such as `Cost (EUR)`.
fn in_unit(heading: &str, unit: &str) -> String {
    if unit.is_empty() || unit == Unit::None.key() { heading.to_owned() } else { format!("{heading} ({unit})") }
}

pub struct Figures<'a> {
    pub layout: &'a Layout,
    pub proposal: &'a Proposal,
}

impl Figures<'_> {
    fn length_unit(&self) -> Unit {
        self.layout.unit.for_transport()
    }

    fn currency(&self) -> &str {
        self.layout.costs.as_ref().map_or("", |rates| &rates.currency)
    }

    fn period(&self) -> &str {
        self.layout.costs.as_ref().map_or("period", |rates| rates.period())
    }

    /// The saving, the cost and the payback, each with its title.
    pub fn headlines(&self) -> Vec<(String, String)> {
        let Proposal { balance, today, .. } = self.proposal;
        let moves = if balance.moves == 1 { "1 move".to_owned() } else { format!("{} moves", balance.moves) };
        let Some(rates) = &self.layout.costs else {
            let share = if today.cost > Cost::ZERO { 100.0 * balance.saving.ratio(today.cost) } else { 0.0 };
            return vec![
                ("Transport saved".to_owned(), balance.saving.format(self.layout.unit)),
                ("Share saved".to_owned(), format!("{share:.0}%")),
                ("Machines to move".to_owned(), balance.moves.to_string()),
            ];
        };
        let at_least = if balance.unpriced > 0 { "≥ " } else { "" };
        vec![
            ("Saving a year".to_owned(), rates.format(rates.money(balance.saving))),
            (format!("Cost of {moves}"), format!("{at_least}{}", rates.format(balance.move_cost.number()))),
            ("Payback".to_owned(), balance.payback_text(rates)),
        ]
    }

    pub fn totals(&self) -> Table {
        let (Proposal { today, after, balance, .. }, unit) = (self.proposal, self.length_unit());
        let row = |title: String, figure: &dyn Fn(Cost) -> f64| {
            let figures = [today.cost, *after, balance.saving].map(|cost| Cell::Number(figure(cost), 0));
            [text(title)].into_iter().chain(figures).collect()
        };
        let mut rows = vec![row(in_unit(&format!("Transport a {}", self.period()), unit.key()), &|it| it.number(unit))];
        if let Some(rates) = &self.layout.costs {
            rows.push(row(in_unit("Travel a year", unit.key()), &|cost| rates.travel(cost).number(unit)));
            rows.push(row("Hours a year".to_owned(), &|cost| rates.hours(cost)));
            rows.push(row(in_unit("Cost a year", &rates.currency), &|cost| rates.money(cost)));
        }
        let columns = columns([("", 2.2), ("Today", 1.0), ("Proposal", 1.0), ("Saving", 1.0)]);
        Table { title: "Summary", remark: String::new(), columns, rows }
    }

    pub fn moves(&self) -> Table {
        let layout = self.layout;
        let place = |plan: &Layout, item: usize| {
            let body = plan.items[item].body().unwrap_or_default();
            let tag = |obstacle: Target| area_tag(AreaKind::Obstacle, obstacle.index());
            let mut words = plan.position_in_words(&body, tag).to_vec();
            if let [side] = plan.items[item].working_sides().collect::<Vec<_>>()[..] {
                words
                    .push(format!("facing {}", [["left", "right"], ["down", "up"]][side.axis][usize::from(side.high)]));
            }
            text(words.join(", "))
        };
        let row = |Move { item, reason, saving }: &Move| {
            let own = &layout.items[*item];
            let why = match reason {
                Reason::Required(fault) => format!("Required: {fault}"),
                Reason::Saves => "Saves transport".to_owned(),
                Reason::MakesRoom => "Makes room".to_owned(),
            };
            let saved = layout.costs.as_ref().map_or(saving.number(self.length_unit()), |rates| rates.money(*saving));
            vec![
                Cell::Number((item + 1) as f64, 0),
                text(if own.asset.is_empty() { own.name.clone() } else { format!("{} ({})", own.name, own.asset) }),
                place(&self.proposal.today.layout, *item),
                place(layout, *item),
                text(why),
                own.move_cost.map_or(text(""), |cost| Cell::Number(cost.number(), 0)),
                Cell::Number(saved, 0),
            ]
        };
        let saves = match &layout.costs {
            Some(rates) => in_unit("Saves a year", &rates.currency),
            None => in_unit("Saves", self.length_unit().key()),
        };
        let cost = in_unit("Cost", self.currency());
        Table {
            title: "Moves",
            remark:
                "Positions are of the body's nearest edge, as drawn. A machine's saving is that of its own flows, and \
                     holds only with the other moves."
                    .to_owned(),
            columns: columns([
                ("No.", 0.3),
                ("Machine", 1.5),
                ("From", 2.5),
                ("To", 2.5),
                ("Why", 2.3),
                (&cost, 0.75),
                (&saves, 1.1),
            ]),
            rows: self.proposal.moves.iter().map(row).collect(),
        }
    }

    pub fn rules(&self, now: &Report) -> Table {
        let [before, after] = [&self.proposal.today.report, now].map(|report| report.broken_rules());
        let state = |is_broken: bool| text(if is_broken { "broken" } else { "kept" });
        let row = |(sentence, rules): (String, Vec<Rule>)| {
            let [before, after] = [&before, &after].map(|broken| state(rules.iter().any(|it| broken.contains(it))));
            vec![text(capitalised(&sentence)), before, after]
        };
        let is_basic = |report: &Report| report.violations.iter().any(|finding| finding.rule.is_none());
        let basic = "No machine stands in another's clearance, on an obstacle, in an aisle or outside the room";
        let basic = vec![text(basic), state(is_basic(&self.proposal.today.report)), state(is_basic(now))];
        let rows = [basic].into_iter().chain(rule_sentences(self.layout).into_iter().map(row)).collect();
        Table {
            title: "Rules",
            remark: String::new(),
            columns: columns([("Rule", 8.0), ("Today", 1.0), ("Proposal", 1.0)]),
            rows,
        }
    }

    pub fn assumptions(&self) -> Table {
        let (layout, Proposal { baseline, today, balance, .. }) = (self.layout, self.proposal);
        let mut lines = vec![format!("Today is the variant \"{baseline}\".")];
        lines.push(format!(
            "Transport is each flow's trips times its length. A flow goes {}.",
            match layout.measure {
                Measure::Direct => "straight, along x plus along y",
                Measure::Walked => "the shortest way that can be walked",
                Measure::Aisles => "straight out to an aisle, and along the aisles",
            }
        ));
        lines.extend(today.caveat());
        if let Some(rates) = &layout.costs {
            let back = if rates.returns_empty {
                "Each trip returns empty, which doubles it"
            } else {
                "Return trips are not counted"
            };
            lines.push(format!(
                "The flows are those of one {}, and a year has {} of them. {back}.",
                rates.period(),
                rates.periods_a_year
            ));
            lines.push(format!(
                "Transport moves at {} m an hour, and an hour costs {} {}.",
                rates.metres_an_hour, rates.hourly_rate, rates.currency
            ));
            lines.push("A machine that is moved or turned costs its move cost once. Painting aisles, lost production and interest are not counted.".to_owned());
        }
        lines.extend((balance.unpriced > 0).then(|| format!("Moves without a known cost: {}.", balance.unpriced)));
        let rows = lines.into_iter().map(|line| vec![text(line)]).collect();
        Table { title: "Assumptions", remark: String::new(), columns: columns([("", 1.0)]), rows }
    }

    pub fn flows(&self) -> Table {
        let (layout, unit) = (self.layout, self.length_unit());
        let length = |length: Option<Length>| length.map_or(text(""), |it| Cell::Number(unit.number(it), 2));
        let ways = layout.ways();
        let rows = ways.iter().zip(self.proposal.today.lengths()).map(|(way, before)| {
            let [from, to] = way.share.ends().map(|end| text(layout.name(end)));
            vec![from, to, Cell::Number(way.share.exact.number(), 2), length(before), length(way.length())]
        });
        let [trips, before, after] =
            [format!("Trips a {}", self.period()), in_unit("Today", unit.key()), in_unit("Proposal", unit.key())];
        let columns = columns([("From", 2.0), ("To", 2.0), (&trips, 1.0), (&before, 1.0), (&after, 1.0)]);
        Table { title: "Flows", remark: String::new(), columns, rows: rows.collect() }
    }
}
