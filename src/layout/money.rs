//! What transport costs in hours and in money.

use super::{Amount, Cost, Layout, Unit, in_thousands};

/// The flows' amounts are trips in one period.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rates {
    pub periods_a_year: Amount,
    pub metres_an_hour: Amount,
    pub hourly_rate: Amount,
    pub currency: String,
    /// Each trip is made twice, once without a load.
    pub returns_empty: bool,
    /// What a period is called, such as `week`. It may be empty.
    pub period: String,
}

impl Rates {
    /// A person with a pallet truck, as a start for the planner's own figures.
    pub fn usual(unit: Unit) -> Self {
        Self {
            periods_a_year: Amount::whole(48),
            metres_an_hour: Amount::whole(3600),
            hourly_rate: Amount::whole(40),
            currency: if unit.is_imperial() { "USD" } else { "EUR" }.to_owned(),
            returns_empty: true,
            period: "week".to_owned(),
        }
    }

    pub fn period(&self) -> &str {
        if self.period.is_empty() { "period" } else { &self.period }
    }

    pub fn trips_a_load(&self) -> i128 {
        1 + i128::from(self.returns_empty)
    }

    /// A year's travel for one period's transport.
    pub fn travel(&self, transport: Cost) -> Cost {
        transport.times(self.trips_a_load()).times_fraction(self.periods_a_year.number())
    }

    pub fn hours(&self, transport: Cost) -> f64 {
        self.travel(transport).number(Unit::M) / self.metres_an_hour.number()
    }

    /// In a year.
    pub fn money(&self, transport: Cost) -> f64 {
        self.hours(transport) * self.hourly_rate.number()
    }

    /// Such as `12 480 EUR`.
    pub fn format(&self, money: f64) -> String {
        let sign = if money <= -0.5 { "−" } else { "" };
        format!("{sign}{} {}", in_thousands(&format!("{:.0}", money.abs())), self.currency).trim_end().to_owned()
    }
}

impl Layout {
    /// The transport with its period, where that has a name.
    pub fn transport_in_period(&self, cost: Cost) -> String {
        let period = self.costs.as_ref().filter(|rates| !rates.period.is_empty());
        self.transport_text(cost) + &period.map(|rates| format!(" a {}", rates.period)).unwrap_or_default()
    }

    /// What is missing to weigh moves against transport, with the remedy.
    pub fn lack_for_payback(&self) -> Option<String> {
        let Some(rates) = &self.costs else {
            let remedy =
                "give the periods a year, the speed and the hourly rate, under \"Costs of transport\" or with --costs";
            return Some(format!("a payback needs the cost of transport; {remedy}"));
        };
        if rates.hourly_rate == Amount::ZERO {
            return Some("at an hourly rate of zero no move can pay; give a rate".to_owned());
        }
        let mut unpriced = self.items.iter().filter(|it| it.position.is_some() && !it.pinned && it.move_cost.is_none());
        let names = match (&unpriced.next()?.name, unpriced.count()) {
            (name, 0) => format!("{name} has"),
            (name, more) => format!("{name} and {more} more have"),
        };
        Some(format!("{names} no move cost; give one, even if it is 0, or pin what must stay"))
    }
}
