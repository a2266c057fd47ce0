//! What a move costs, on the same grid as the transport that it must save.

use super::{GridCost, Problem, Spot};
use crate::layout::{Amount, Layout, Length};
use dashu_int::UBig;
use dashu_ratio::RBig;

/// The links' weights add up to no more than this, once they are scaled.
const MOST_WEIGHT: i128 = 1_000_000_000_000;
/// No transport comes near it, and ten thousand of them still fit a cost.
const MOST_PRICE: GridCost = 1 << 110;

/// How moves are weighed against transport.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pricing {
    #[default]
    Free,
    /// The move costs, against so many years of transport.
    Payback(Amount),
    /// Any move costs more than any transport.
    FewestMoves,
}

impl Problem {
    /// Scales the weights so that every price is a whole number, or as nearly as they allow.
    pub(super) fn add_prices(&mut self, layout: &Layout, pricing: Pricing) {
        let weight: i128 = self.links.iter().map(|link| i128::from(link.weight)).sum();
        let prices: Vec<RBig> = match (pricing, &layout.costs) {
            (Pricing::FewestMoves, _) => {
                vec![RBig::from(weight * i128::from(self.width + self.ceiling) + 1); layout.items.len()]
            }
            (Pricing::Payback(years), Some(rates)) => {
                let exact = |amount: Amount| RBig::from(amount.millionths()) / RBig::from(Amount::ONE.millionths());
                let [parts, divisor] = self.amount_step.fraction().map(RBig::from);
                let metres = RBig::from(self.step.ticks()) / RBig::from(Length::METRE.ticks());
                let hours =
                    metres * parts / divisor / RBig::from(Amount::ONE.millionths()) / exact(rates.metres_an_hour);
                let times = exact(years) * exact(rates.periods_a_year) * RBig::from(rates.trips_a_load());
                let money = hours * times * exact(rates.hourly_rate);
                layout.items.iter().map(|item| exact(item.move_cost.unwrap_or(Amount::ZERO)) / &money).collect()
            }
            (Pricing::Free, _) | (Pricing::Payback(_), None) => return,
        };
        let most = (MOST_WEIGHT / weight.max(1)).max(1);
        let common = prices.iter().try_fold(1, |scale: i128, price| {
            let rest: UBig = (price * RBig::from(scale)).denominator().clone();
            i128::try_from(rest).ok()?.checked_mul(scale).filter(|&scale| scale <= most)
        });
        self.cost_scale = common.unwrap_or(most);
        self.price_error = common.map_or(1, |_| 0);
        for (object, price) in self.objects.iter_mut().zip(prices) {
            object.price = GridCost::try_from((price * RBig::from(self.cost_scale)).ceil())
                .map_or(MOST_PRICE, |it| it.min(MOST_PRICE));
        }
        self.links.iter_mut().for_each(|link| link.weight *= self.cost_scale as i64);
        self.legs_cost *= self.cost_scale;
    }

    /// Of one item on a spot.
    pub fn price_at(&self, item: usize, spot: Spot) -> GridCost {
        if self.has_moved(item, spot) { self.objects[item].price } else { 0 }
    }

    /// Of all moves in a layout.
    pub fn price_of(&self, spots: &[Spot]) -> GridCost {
        spots.iter().enumerate().map(|(item, &spot)| self.price_at(item, spot)).sum()
    }

    /// A price that had to be rounded up is too high for a bound. This one never is.
    pub fn least_price(&self, item: usize) -> GridCost {
        if self.objects[item].is_placed { (self.objects[item].price - self.price_error).max(0) } else { 0 }
    }
}
